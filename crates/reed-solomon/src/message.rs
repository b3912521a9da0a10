//! Byte strings of any length.

use alloc::vec::Vec;

use block_code::Error;
use block_code::stream::{self, Recovered};

use crate::{BuildError, ReedSolomon};

/// Protects a byte string of any length, block by block, with the last block shortened.
///
/// The bytes are those of `ecc encode`, and of `RSCodec(parity)` in Python's `reedsolo`.
///
/// ```
/// let codec = reed_solomon::MessageCodec::new(10)?; // ten parity bytes a block
/// let mut sent = codec.encode(b"hello world");
/// sent[4] = b'X';
/// assert_eq!(codec.decode(&sent)?, b"hello world");
/// assert_eq!(codec.recover(&sent, &[])?.positions, [4]);
/// # Ok::<(), reed_solomon::Error>(())
/// ```
///
/// With `std`, its [`code`](Self::code) does the same for streams, in constant memory:
///
/// ```
/// use reed_solomon::{MessageCodec, stream::{Reader, Writer}};
/// use std::io;
///
/// let codec = MessageCodec::new(10)?;
/// let mut writer = Writer::new(codec.code(), Vec::new());
/// io::copy(&mut &b"hello world"[..], &mut writer)?;
/// let sent = writer.finish()?;
/// assert_eq!(io::read_to_string(Reader::new(codec.code(), &sent[..]))?, "hello world");
/// # Ok::<(), io::Error>(())
/// ```
#[doc(alias = "RSCodec")]
#[derive(Clone, Debug)]
pub struct MessageCodec {
    code: ReedSolomon,
}

impl MessageCodec {
    /// Blocks of 255 bytes, `parity` of them parity. A block survives half that many errors.
    ///
    /// # Errors
    /// Unless `parity` is from 1 to 254.
    pub fn new(parity: usize) -> Result<Self, BuildError> {
        let parity: usize = block_code::check::in_range("the parity", parity, 1, 254)?;
        ReedSolomon::new(255, 255 - parity).map(|code| Self { code })
    }

    /// The code of each block.
    pub fn code(&self) -> &ReedSolomon {
        &self.code
    }

    /// Adds the parity.
    pub fn encode(&self, message: &[u8]) -> Vec<u8> {
        stream::encode(&self.code, message).expect("the code is binary, and can be shortened")
    }

    /// Corrects what was received, and strips the parity.
    ///
    /// # Errors
    /// [`Error::UncorrectableBlock`] for the first block with too much damage, or a length that no
    /// message gives.
    pub fn decode(&self, received: &[u8]) -> Result<Vec<u8>, Error> {
        stream::decode(&self.code, received)
    }

    /// As [`decode`](Self::decode), and says where it mended. The erasures are bytes known to be
    /// bad, counted from the start of `received`.
    ///
    /// # Errors
    /// As there, or an erasure past the end.
    pub fn recover(&self, received: &[u8], erasures: &[usize]) -> Result<Recovered, Error> {
        stream::recover(&self.code, received, erasures)
    }

    /// Blocks of any code over a binary field, such as a standard's. Where symbols are narrower
    /// than bytes, positions count symbols.
    ///
    /// # Errors
    /// A field whose size is no power of two.
    pub fn with_code(code: ReedSolomon) -> Result<Self, Error> {
        stream::encode(&code, &[]).map(|_| Self { code })
    }
}
