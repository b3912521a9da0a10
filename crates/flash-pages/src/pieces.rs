//! Runs of bits that are copied between a raw page and a buffer.
//!
//! Positions count the bits of each byte in the order in which the code takes them.

use core::ops::Range;

use block_code::Swap;

/// `len` bits that lie at `raw` in the page, and at `own` in a buffer.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub raw: usize,
    pub own: usize,
    pub len: usize,
}

impl Piece {
    pub fn in_page(&self) -> Range<usize> {
        self.raw..self.raw + self.len
    }

    pub fn is_aligned(&self) -> bool {
        (self.raw | self.own | self.len).is_multiple_of(8)
    }

    /// The parts that lie before, within and after some bits of the page. They may be empty.
    pub fn cut(self, bits: Range<usize>) -> [Self; 3] {
        let [start, end] = [bits.start, bits.end].map(|at| at.clamp(self.raw, self.raw + self.len));
        [self.raw..start, start..end, end..self.raw + self.len].map(|part| Self {
            raw: part.start,
            own: self.own + part.start - self.raw,
            len: part.len(),
        })
    }
}

fn copy_bits(source: &[u8], from: usize, target: &mut [u8], to: usize, len: usize) {
    let head = len.min(to.next_multiple_of(8) - to);
    let bytes = (len - head) / 8;
    for at in (0..head).chain(head + 8 * bytes..len) {
        let bit = source[(from + at) / 8] << ((from + at) % 8) & 0x80;
        let (byte, shift) = (&mut target[(to + at) / 8], (to + at) % 8);
        *byte = *byte & !(0x80 >> shift) | bit >> shift;
    }
    if bytes == 0 {
        return;
    }
    let (source, shift) = (&source[(from + head) / 8..], (from + head) % 8);
    let target = &mut target[(to + head) / 8..][..bytes];
    if shift == 0 {
        return target.copy_from_slice(&source[..bytes]);
    }
    for (slot, (high, low)) in target.iter_mut().zip(source.iter().zip(&source[1..])) {
        *slot = high << shift | low >> (8 - shift);
    }
}

pub fn gather(pieces: &[Piece], page: &[u8], buffer: &mut [u8]) {
    pieces.iter().for_each(|piece| copy_bits(page, piece.raw, buffer, piece.own, piece.len));
}

pub fn scatter(pieces: &[Piece], buffer: &[u8], page: &mut [u8]) {
    pieces.iter().for_each(|piece| copy_bits(buffer, piece.own, page, piece.raw, piece.len));
}

/// Changes between the stored order of bits and the code's.
pub fn reorder(swap: Option<Swap>, bytes: &mut [u8]) {
    // With the swap known, these loops go in vectors.
    match swap {
        None => {}
        Some(Swap::Bits) => bytes.iter_mut().for_each(|byte| *byte = Swap::Bits.of_byte(*byte)),
        Some(_) => bytes.iter_mut().for_each(|byte| *byte = Swap::Nibbles.of_byte(*byte)),
    }
}
