//! The wrapping of headers and checksum records: a tag that ties the contents to their place in
//! the recovery file, and Reed-Solomon parity over both.

use block_code::{Code, Correct, Encode, Interleaved};
use reed_solomon::ReedSolomon;

pub const TAG_LEN: usize = 8;

pub struct Seal(Interleaved<ReedSolomon>);

fn tag(offset: u64, contents: &[u8]) -> [u8; TAG_LEN] {
    let hash = blake3::Hasher::new().update(&offset.to_le_bytes()).update(contents).finalize();
    std::array::from_fn(|at| hash.as_bytes()[at])
}

impl Seal {
    pub fn new(contents_len: usize, sealed_len: usize, depth: usize) -> Self {
        let code = ReedSolomon::new(sealed_len / depth, (contents_len + TAG_LEN) / depth).ok();
        Self(
            code.and_then(|code| Interleaved::new(code, depth).ok())
                .expect("the shape is constant"),
        )
    }

    pub fn close(&self, offset: u64, contents: &[u8]) -> Vec<u8> {
        let message = [contents, &tag(offset, contents)].concat();
        self.0.encode_to_vec(&message).expect("the contents have their constant length")
    }

    /// Corrects the bytes in place, and returns their contents.
    pub fn open<'a>(&self, offset: u64, sealed: &'a mut [u8]) -> Option<&'a [u8]> {
        // The contents may be whole even if the parity is not, and the tag decides.
        let _ = self.0.correct(sealed);
        let (contents, found) = sealed.get(..self.0.k())?.split_last_chunk()?;
        (*found == tag(offset, contents)).then_some(contents)
    }
}
