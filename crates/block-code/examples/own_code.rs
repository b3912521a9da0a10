//! Defines a code of one's own, and interleaves it against a burst.

use block_code::{Interleaved, WordCode, impl_word_code, prelude::*};

/// Each bit three times.
struct Thrice;

impl WordCode for Thrice {
    fn word_bits(&self) -> u32 {
        3
    }
    fn message_bits(&self) -> u32 {
        1
    }
    fn distance(&self) -> u32 {
        3
    }
    fn codeword_of(&self, message: u128) -> u128 {
        0b111 * message
    }
    fn message_of(&self, word: u128) -> u128 {
        word >> 2
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        Some(self.codeword_of((word.count_ones() > 1).into()))
    }
}

impl_word_code!(Thrice);

fn main() -> Result<(), block_code::Error> {
    let code: Interleaved<Thrice> = Interleaved::new(Thrice, 8)?;
    let sent: Vec<u8> = code.encode_to_vec(&[0, 1, 0, 0, 0, 0, 0, 1])?;

    let mut received: Vec<u8> = sent.clone();
    received[5..13].iter_mut().for_each(|bit| *bit ^= 1);
    let mended: usize = code.correct(&mut received)?;

    assert_eq!(received, sent);
    println!("mended a burst of {mended} bits");
    Ok(())
}
