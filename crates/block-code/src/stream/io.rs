//! Streams through `std::io`.

use alloc::{vec, vec::Vec};
use std::io::{self, BufRead, ErrorKind, Read, Write};

use super::decoder::{Decoder, Options};
use super::encoder::Encoder;
use super::{BlockReport, CHUNK, Erasures, Tally};
use crate::{Error, Shorten};

/// Adds parity to all that is written to it.
///
/// The last block is written by [`finish`](Self::finish). Dropping the writer does the same, but
/// cannot report an error. `flush` sends every whole block.
#[derive(Debug)]
pub struct Writer<C: Shorten, W: Write> {
    code: C,
    /// `None` once it is finished.
    sink: Option<W>,
    encoder: Result<Encoder<C::Symbol>, Error>,
}

impl<C: Shorten, W: Write> Writer<C, W> {
    /// A code whose alphabet does not pack into bytes makes every write fail.
    pub fn new(code: C, sink: W) -> Self {
        Self { encoder: Encoder::new(&code), code, sink: Some(sink) }
    }

    /// Sends what is ready. After an error, the rest is still there to send.
    fn send(&mut self) -> io::Result<()> {
        let ready: &mut Vec<u8> = self.encoder.as_mut().map_err(|error| *error)?.output();
        let Some(sink) = &mut self.sink else { return Ok(()) };
        while !ready.is_empty() {
            match sink.write(ready) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(len) => drop(ready.drain(..len)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn end(&mut self) -> io::Result<()> {
        let last_block = self.encoder.as_mut().map_err(|error| *error)?.finish(&self.code);
        self.flush()?;
        Ok(last_block?)
    }

    /// Writes the last block, flushes, and returns the sink.
    ///
    /// # Errors
    /// Those of the sink, or a partial block for a code with a fixed frame.
    pub fn finish(mut self) -> io::Result<W> {
        let outcome: io::Result<()> = self.end();
        let sink: W = self.sink.take().expect("only this takes the sink");
        outcome.map(|()| sink)
    }
}

impl<C: Shorten, W: Write> Write for Writer<C, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Sending first means that an error has taken none of these bytes, as `Write` promises.
        self.send()?;
        let taken: &[u8] = &bytes[..bytes.len().min(CHUNK)];
        self.encoder.as_mut().map_err(|error| *error)?.push(&self.code, taken)?;
        Ok(taken.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.sink.as_mut().map_or(Ok(()), W::flush)
    }
}

impl<C: Shorten, W: Write> Drop for Writer<C, W> {
    fn drop(&mut self) {
        if self.sink.is_some() && !std::thread::panicking() {
            let _ = self.end();
        }
    }
}

/// Corrects what a [`Writer`] wrote, and strips the parity.
///
/// At a block with too much damage, one read fails with [`ErrorKind::InvalidData`], around an
/// [`Error::UncorrectableBlock`] that says which. Reading can go on: next come that block's bytes
/// as they were received, so that later data keeps its place.
#[derive(Debug)]
pub struct Reader<C: Shorten, R> {
    code: C,
    source: R,
    decoder: Result<Decoder<C::Symbol>, Error>,
    chunk: Vec<u8>,
    /// The bytes of the decoder's output that have been read.
    consumed: usize,
    has_ended: bool,
}

impl<C: Shorten, R: Read> Reader<C, R> {
    /// A code whose alphabet does not pack into bytes makes every read fail.
    pub fn new(code: C, source: R) -> Self {
        let decoder: Result<Decoder<C::Symbol>, Error> = Decoder::new(&code);
        Self { code, source, decoder, chunk: vec![0; CHUNK], consumed: 0, has_ended: false }
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        if let Ok(decoder) = &mut self.decoder {
            change(&mut decoder.options);
        }
        self
    }

    /// Names the symbols that are known to be bad. One past the end is an error there.
    #[must_use]
    pub fn with_erasures(self, erasures: Erasures) -> Self {
        self.with(|options| options.erasures = erasures)
    }

    /// Fails a block rather than correct more errors than this.
    #[must_use]
    pub fn with_max_errors(self, max_errors: usize) -> Self {
        self.with(|options| options.max_errors = max_errors)
    }

    /// Gives whole corrected blocks, and not their data alone.
    #[must_use]
    pub fn with_parity(self, keeps_parity: bool) -> Self {
        self.with(|options| options.keeps_parity = keeps_parity)
    }

    /// Keeps a report on every block, until [`take_reports`](Self::take_reports) is called.
    #[must_use]
    pub fn with_reports(self, reports: bool) -> Self {
        self.with(|options| options.reports = reports)
    }

    /// The reports since the last call. They may run ahead of the bytes that have been read.
    pub fn take_reports(&mut self) -> impl Iterator<Item = BlockReport> {
        self.decoder.iter_mut().flat_map(|decoder| decoder.reports.drain(..))
    }

    /// The counts of all blocks decoded so far.
    pub fn tally(&self) -> Tally {
        self.decoder.as_ref().map_or(Tally::default(), |decoder| decoder.tally)
    }

    /// The source, which may have been read past the bytes that were given out.
    pub fn into_inner(self) -> R {
        self.source
    }
}

impl<C: Shorten, R: Read> BufRead for Reader<C, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let decoder: &mut Decoder<C::Symbol> = self.decoder.as_mut().map_err(|error| *error)?;
        loop {
            if let Some(failure) =
                decoder.failures.front().filter(|next| next.offset <= self.consumed)
            {
                let error = Error::UncorrectableBlock { block: failure.block };
                decoder.failures.pop_front();
                return Err(error.into());
            }
            if self.consumed < decoder.output().len() || self.has_ended {
                break;
            }
            decoder.output().clear();
            self.consumed = 0;
            let len: usize = self.source.read(&mut self.chunk)?;
            self.has_ended = len == 0;
            match len {
                0 => decoder.finish(&self.code)?,
                _ => decoder.push(&self.code, &self.chunk[..len])?,
            }
        }
        let next_failure: Option<usize> = decoder.failures.front().map(|failure| failure.offset);
        let ready: &[u8] = decoder.output();
        Ok(&ready[self.consumed.min(ready.len())..next_failure.unwrap_or(ready.len())])
    }

    fn consume(&mut self, len: usize) {
        self.consumed = self.consumed.saturating_add(len);
    }
}

impl<C: Shorten, R: Read> Read for Reader<C, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len: usize = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}

/// Damage and a stream of the wrong length are [`ErrorKind::InvalidData`], and the rest
/// [`ErrorKind::InvalidInput`].
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let is_data: bool = error.is_uncorrectable() || matches!(error, Error::StreamLength { .. });
        Self::new(if is_data { ErrorKind::InvalidData } else { ErrorKind::InvalidInput }, error)
    }
}
