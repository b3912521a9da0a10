//! Inputs and outputs whose errors name them, and that never replace a file by half a result.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;
use tempfile::TempPath;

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
        let name =
            as_file(path).map_or("standard input".to_owned(), |path| path.display().to_string());
        let handle = as_file(path).map_or_else(Handle::stdin, Handle::from_path);
        Ok(Self { handle: handle.with_context(|| format!("cannot read {name}"))?, name })
    }

    pub fn ensure_is_not(&self, output: Option<&Path>) -> Result<()> {
        // Opening a pipe to compare it would block.
        let other = match as_file(output) {
            Some(path) if !path.is_file() => return Ok(()),
            Some(path) => Handle::from_path(path),
            None => Handle::stdout(),
        };
        let is_regular = self.handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file());
        let is_same = is_regular && other.is_ok_and(|other| other == self.handle);
        ensure!(!is_same, "the output is the same file as the input, {}", self.name);
        Ok(())
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.handle.as_file_mut().read(buffer).map_err(|error| named(&self.name, error))
    }
}

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write + Send>>,
    /// A regular file is written under another name, and takes its place when finished.
    pending: Option<(TempPath, PathBuf)>,
}

fn beside(target: &Path) -> io::Result<(File, TempPath)> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().prefix(".ecc-").make_in(folder, create)?;
    if let Ok(metadata) = fs::metadata(target) {
        // Renaming would succeed even over a file that may not be written.
        File::options().write(true).open(target)?;
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(temporary.into_parts())
}

impl Output {
    pub fn standard() -> Self {
        Self::new("standard output".to_owned(), io::stdout(), None)
    }

    fn new(
        name: String,
        sink: impl Write + Send + 'static,
        pending: Option<(TempPath, PathBuf)>,
    ) -> Self {
        Self { name, writer: BufWriter::new(Box::new(sink)), pending }
    }

    pub fn create(path: Option<&Path>, input: Option<&Input>) -> Result<Self> {
        input.map_or(Ok(()), |input| input.ensure_is_not(path))?;
        let Some(path) = as_file(path) else { return Ok(Self::standard()) };
        let name = path.display().to_string();
        let failure = || format!("cannot write {}", path.display());
        if path.exists() && !path.is_file() {
            return Ok(Self::new(
                name,
                File::options().write(true).open(path).with_context(failure)?,
                None,
            ));
        }
        let target =
            fs::canonicalize(path).or_else(|_| std::path::absolute(path)).with_context(failure)?;
        let (file, temporary) = beside(&target).with_context(failure)?;
        Ok(Self::new(name, file, Some((temporary, target))))
    }

    pub fn has_target_of(&self, other: &Self) -> bool {
        match (&self.pending, &other.pending) {
            (Some((_, target)), Some((_, other))) => target == other,
            _ => self.name == other.name,
        }
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((temporary, target)) = self.pending else { return Ok(()) };
        temporary.persist(target).with_context(|| format!("cannot write {}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| named(&self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| named(&self.name, error))
    }
}

/// Writes to standard output, where `print!` would panic on a closed pipe.
pub fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::standard();
    output.write_all(text.as_ref())?;
    output.finish()
}
