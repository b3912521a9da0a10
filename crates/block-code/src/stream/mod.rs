//! Byte strings of any length, protected block by block.
//!
//! Blocks lie end to end, with no header and no gaps between their bits. The last is shortened to
//! the data that is left, if need be by part of its first symbol, and zeros fill the last byte. A
//! longer message thus always gives a longer stream, whose length alone tells where the data ends.
//! These are the bytes of `ecc encode`, and for Reed-Solomon codes those of Python's `reedsolo`.
//!
//! [`encode`], [`decode`] and [`recover`] work in memory. With `std`, `Writer` and `Reader` do the
//! same in constant memory. The crate `reed-solomon` has examples.

mod decoder;
mod encoder;
mod erasures;
mod groups;
#[cfg(feature = "std")]
mod io;
mod packing;
mod report;
mod shape;

use alloc::vec::Vec;

use crate::{Error, Shorten};
use decoder::{Decoder, Options};
use encoder::Encoder;

pub use erasures::Erasures;
#[cfg(feature = "std")]
pub use io::{Reader, Writer};
pub use report::{BlockReport, Tally};

/// The bytes that are taken in at once, few enough to stay in the cache.
const CHUNK: usize = 64 << 10;

/// A message, and what it took to get it back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovered {
    /// The bytes that were encoded.
    pub message: Vec<u8>,
    /// The symbols that were mended, rising, from 0 at the start of what was received.
    pub positions: Vec<usize>,
}

/// Adds parity to a message of any length.
///
/// # Errors
/// An alphabet whose size is no power of two, or a partial block for a code with a fixed frame.
pub fn encode(code: &(impl Shorten + ?Sized), message: &[u8]) -> Result<Vec<u8>, Error> {
    let mut encoder = Encoder::new(code)?;
    for chunk in message.chunks(CHUNK) {
        encoder.push(code, chunk)?;
    }
    encoder.finish(code)?;
    Ok(core::mem::take(encoder.output()))
}

/// Corrects what [`encode`] made, and strips the parity.
///
/// # Errors
/// [`Error::UncorrectableBlock`] for the first block with too much damage, or a length that no
/// message gives.
pub fn decode(code: &(impl Shorten + ?Sized), received: &[u8]) -> Result<Vec<u8>, Error> {
    decode_with(code, received, Options::default()).map(|recovered| recovered.message)
}

/// As [`decode`], and says where it mended. Erasures are symbols, counted from the start.
///
/// # Errors
/// As there, or an erasure past the end.
pub fn recover(
    code: &(impl Shorten + ?Sized),
    received: &[u8],
    erasures: &[usize],
) -> Result<Recovered, Error> {
    let erasures: Erasures = erasures.iter().map(|&position| position as u64).collect();
    decode_with(code, received, Options { erasures, reports: true, ..Options::default() })
}

/// Positions are listed only if the options ask for reports, which take longer than decoding.
fn decode_with(
    code: &(impl Shorten + ?Sized),
    received: &[u8],
    options: Options,
) -> Result<Recovered, Error> {
    let mut decoder = Decoder::new(code)?;
    decoder.options = options;
    decoder.output().reserve(received.len());
    let mut positions: Vec<usize> = Vec::new();
    for chunk in received.chunks(CHUNK).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => decoder.push(code, chunk)?,
            None => decoder.finish(code)?,
        }
        if let Some(failure) = decoder.failures.front() {
            return Err(Error::UncorrectableBlock { block: failure.block });
        }
        for report in decoder.reports.drain(..) {
            positions.extend(report.positions.iter().map(|&at| report.start as usize + at));
        }
    }
    Ok(Recovered { message: core::mem::take(decoder.output()), positions })
}
