//! Inputs and outputs whose errors name them, and that never replace a file by half a result.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::time::SystemTime;

use anyhow::{Context, Result};
use same_file::Handle;
use staged_file::{Finished, Origin, StagedFile, shown};

use crate::inputs::{ensure_is_no_input, note_input};
use crate::interrupt::clean_up_when_stopped;

fn as_file(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| *path != Path::new("-"))
}

fn named(name: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{name}: {error}"))
}

pub struct Input {
    name: String,
    handle: Handle,
}

impl Input {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let name = as_file(path).map_or("standard input".to_owned(), shown);
        let handle = as_file(path).map_or_else(Handle::stdin, Handle::from_path);
        let handle = handle.with_context(|| format!("cannot read {name}"))?;
        note_input(handle.as_file(), &name);
        Ok(Self { handle, name })
    }

    /// The bytes that have not been read. Unless it is a regular file, they are read and dropped.
    pub fn rest_len(&mut self) -> io::Result<u64> {
        if !self.is_regular() {
            return io::copy(self, &mut io::sink());
        }
        let file = self.handle.as_file_mut();
        Ok(file.metadata()?.len().saturating_sub(file.stream_position()?))
    }

    fn is_regular(&self) -> bool {
        self.handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file())
    }

    fn as_origin(&self) -> Origin<'_> {
        if self.is_regular() { Origin::Input(self.handle.as_file()) } else { Origin::None }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.handle.as_file_mut().read(buffer).map_err(|error| named(&self.name, error))
    }
}

enum Sink {
    Standard(io::Stdout),
    /// A pipe or a device.
    Direct(File),
    /// A regular file is written under another name, and takes its place when finished.
    Staged(StagedFile),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard(stream) => stream.write(bytes),
            Self::Direct(file) => file.write(bytes),
            Self::Staged(staged) => staged.as_file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Standard(stream) => stream.flush(),
            Self::Direct(_) | Self::Staged(_) => Ok(()),
        }
    }
}

/// Closes a duplicate, which draws out the errors that a redirected file holds back.
fn check_standard_output() -> io::Result<()> {
    match Handle::stdout().and_then(|handle| handle.as_file().try_clone()) {
        Ok(duplicate) => staged_file::close(duplicate),
        Err(_) => Ok(()),
    }
}

impl Sink {
    fn open(path: &Path, origin: Origin<'_>) -> io::Result<Self> {
        if path.exists() {
            // Renaming would succeed even over a file that may not be written.
            let existing: File = File::options().write(true).open(path)?;
            if !path.is_file() {
                return Ok(Self::Direct(existing));
            }
        }
        clean_up_when_stopped();
        StagedFile::create(path, origin).map(Self::Staged)
    }

    fn finish(self) -> io::Result<()> {
        match self {
            Self::Standard(_) => check_standard_output(),
            Self::Direct(file) if cfg!(unix) => staged_file::sync_and_close(file),
            Self::Direct(file) => staged_file::close(file),
            Self::Staged(staged) => staged.finish().and_then(Finished::replace),
        }
    }
}

pub struct Output {
    name: String,
    writer: BufWriter<Sink>,
    /// Whether what follows is dropped in silence once the reader of a pipe has left.
    outlives_reader: bool,
}

impl Output {
    pub fn standard() -> Self {
        let writer = BufWriter::new(Sink::Standard(io::stdout()));
        Self { name: "standard output".to_owned(), writer, outlives_reader: false }
    }

    /// A file is no more readable than the `input` that it is made from.
    pub fn create(path: Option<&Path>, input: Option<&Input>) -> Result<Self> {
        ensure_is_no_input(path)?;
        let Some(path) = as_file(path) else { return Ok(Self::standard()) };
        let name: String = shown(path);
        let sink: Sink = Sink::open(path, input.map_or(Origin::None, Input::as_origin))
            .with_context(|| format!("cannot write {name}"))?;
        Ok(Self { name, writer: BufWriter::new(sink), outlives_reader: false })
    }

    pub fn outlive_reader(&mut self) {
        self.outlives_reader = true;
    }

    pub fn is_file(&self) -> bool {
        match self.writer.get_ref() {
            Sink::Standard(_) => Handle::stdout()
                .and_then(|handle| handle.as_file().metadata())
                .is_ok_and(|metadata| metadata.is_file()),
            sink => matches!(sink, Sink::Staged(_)),
        }
    }

    pub fn is_discarded(&self) -> bool {
        let handle = match self.writer.get_ref() {
            Sink::Standard(_) => Handle::stdout(),
            Sink::Direct(file) => file.try_clone().and_then(Handle::from_file),
            Sink::Staged(_) => return false,
        };
        handle.is_ok_and(|handle| Handle::from_path("/dev/null").is_ok_and(|null| handle == null))
    }

    /// Names an error, or takes `unread` for the outcome if nobody is left to read.
    fn settle<T>(&self, outcome: io::Result<T>, unread: T) -> io::Result<T> {
        match outcome {
            Err(error) if self.outlives_reader && error.kind() == io::ErrorKind::BrokenPipe => {
                Ok(unread)
            }
            outcome => outcome.map_err(|error| named(&self.name, error)),
        }
    }

    pub fn has_target_of(&self, other: &Self) -> bool {
        match (self.writer.get_ref(), other.writer.get_ref()) {
            (Sink::Staged(own), Sink::Staged(other)) => own.target() == other.target(),
            _ => self.name == other.name,
        }
    }

    pub fn finish(self) -> Result<()> {
        self.finish_dated(None)
    }

    /// Gives a regular file a modification time, as far as the user may.
    pub fn finish_dated(mut self, date: Option<SystemTime>) -> Result<()> {
        self.flush()?;
        if let (Sink::Staged(staged), Some(date)) = (self.writer.get_ref(), date) {
            let _ = staged.as_file().set_modified(date);
        }
        let (sink, _) = self.writer.into_parts();
        sink.finish().with_context(|| format!("cannot write {}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.writer.write(bytes);
        self.settle(outcome, bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.writer.flush();
        self.settle(outcome, ())
    }
}

/// Writes to standard output, where `print!` would panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::standard();
    output.write_all(text.as_ref())?;
    output.finish()
}
