//! Symbols of any width, packed end to end in bytes with the highest bit first.

use alloc::vec::Vec;

use crate::Symbol;
use crate::internal::{pack_byte, unpack_byte};
use crate::traits::symbol;

/// The most bits that one unaligned word holds, wherever in a byte they start.
const WINDOW: usize = 56;

#[derive(Debug, Default)]
pub struct Unpacker {
    /// With eight zeros after the bytes, so that a word can be read anywhere.
    buffer: Vec<u8>,
    /// The unread bits of the buffer lie between these.
    start: usize,
    end: usize,
}

#[inline(always)]
fn bits_at(buffer: &[u8], start: usize, count: usize) -> u64 {
    let word = u64::from_be_bytes(*buffer[start / 8..].first_chunk().expect("eight spare bytes"));
    (word << (start % 8)) >> (64 - count)
}

impl Unpacker {
    pub fn bits(&self) -> usize {
        self.end - self.start
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.truncate(self.end / 8);
        self.buffer.drain(..self.start / 8);
        self.buffer.extend_from_slice(bytes);
        self.start %= 8;
        self.end = 8 * self.buffer.len();
        self.buffer.extend_from_slice(&[0; 8]);
    }

    /// The next bytes, where the unread bits start on one.
    pub fn take_bytes(&mut self, len: usize) -> &mut [u8] {
        self.start += 8 * len;
        &mut self.buffer[self.start / 8 - len..self.start / 8]
    }

    /// The next 1 to 128 bits.
    #[inline]
    pub fn take_number(&mut self, mut bits: usize) -> u128 {
        let mut number: u128 = 0;
        while bits > 0 {
            let part: usize = bits.min(WINDOW);
            number = number << part | u128::from(bits_at(&self.buffer, self.start, part));
            self.start += part;
            bits -= part;
        }
        number
    }

    /// Fills whole groups of `N` symbols, and returns the symbols that are left.
    #[inline(always)]
    fn take_groups<'a, S: Symbol, const N: usize>(
        &mut self,
        width: usize,
        symbols: &'a mut [S],
        split: impl Fn(u64) -> [S; N],
    ) -> &'a mut [S] {
        let (groups, rest) = symbols.as_chunks_mut::<N>();
        let mut start: usize = self.start;
        for group in groups {
            *group = split(bits_at(&self.buffer, start, N * width));
            start += N * width;
        }
        self.start = start;
        rest
    }

    /// Fills `symbols` with the next ones of `width` bits.
    pub fn take<S: Symbol>(&mut self, width: usize, symbols: &mut [S]) {
        let mask: u64 = (1 << width) - 1;
        let rest: &mut [S] = match width {
            8 if self.start.is_multiple_of(8) => {
                let bytes: &[u8] = self.take_bytes(symbols.len());
                return symbols
                    .iter_mut()
                    .zip(bytes)
                    .for_each(|(slot, &byte)| *slot = symbol(byte.into()));
            }
            1 => self.take_groups(1, symbols, |byte| {
                unpack_byte(byte as u8).map(|bit| symbol(bit.into()))
            }),
            2..=14 => self.take_groups(width, symbols, |bits| {
                [3, 2, 1, 0].map(|place| symbol((bits >> (place * width) & mask) as u32))
            }),
            _ => symbols,
        };
        self.take_groups(width, rest, |bits| [symbol(bits as u32)]);
    }
}

#[derive(Debug, Default)]
pub struct Packer {
    /// The whole bytes so far.
    pub bytes: Vec<u8>,
    /// Its lowest `held` bits, fewer than eight, come next.
    window: u64,
    held: usize,
}

impl Packer {
    /// Appends numbers of 1 to [`WINDOW`] bits.
    #[inline(always)]
    fn put_all(&mut self, bits: usize, numbers: impl ExactSizeIterator<Item = u64>) {
        let mut len: usize = self.bytes.len();
        let Self { mut window, mut held, .. } = *self;
        self.bytes.resize(len + numbers.len() * bits / 8 + 9, 0);
        let bytes: &mut [u8] = &mut self.bytes;
        for number in numbers {
            window = window << bits | number;
            held += bits;
            bytes[len..len + 8].copy_from_slice(&(window << (64 - held)).to_be_bytes());
            len += held / 8;
            held %= 8;
        }
        self.bytes.truncate(len);
        self.window = window;
        self.held = held;
    }

    /// Appends up to 128 bits.
    #[inline]
    pub fn put_number(&mut self, mut bits: usize, number: u128) {
        while bits > 0 {
            let part: usize = bits.min(WINDOW);
            bits -= part;
            self.window = self.window << part | (number >> bits) as u64 & ((1 << part) - 1);
            self.held += part;
            let len: usize = self.bytes.len() + self.held / 8;
            self.bytes.extend_from_slice(&(self.window << (64 - self.held)).to_be_bytes());
            self.bytes.truncate(len);
            self.held %= 8;
        }
    }

    pub fn put<S: Symbol>(&mut self, width: usize, symbols: &[S]) {
        let number = |symbol: S| u64::from(symbol.into());
        let rest: &[S] = match width {
            8 if self.held == 0 => {
                return self.bytes.extend(symbols.iter().map(|&s| number(s) as u8));
            }
            1 => {
                let (groups, rest) = symbols.as_chunks::<8>();
                let gather =
                    |bits: &[S; 8]| u64::from(pack_byte(bits.map(|bit| number(bit) as u8)));
                self.put_all(8, groups.iter().map(gather));
                rest
            }
            2..=14 => {
                let (groups, rest) = symbols.as_chunks::<4>();
                let join =
                    |group: &[S; 4]| group.iter().fold(0, |bits, &s| bits << width | number(s));
                self.put_all(4 * width, groups.iter().map(join));
                rest
            }
            _ => symbols,
        };
        self.put_all(width, rest.iter().map(|&symbol| number(symbol)));
    }

    /// Fills the last byte with zeros.
    pub fn finish(&mut self) {
        self.put_number((8 - self.held) % 8, 0);
    }
}

/// Fills a block whose first symbol has only `first_bits` bits in the stream.
pub fn take_block<S: Symbol>(
    input: &mut Unpacker,
    width: usize,
    first_bits: usize,
    symbols: &mut [S],
) {
    input.take(first_bits, &mut symbols[..1]);
    input.take(width, &mut symbols[1..]);
}

/// The inverse of [`take_block`].
pub fn put_block<S: Symbol>(output: &mut Packer, width: usize, first_bits: usize, symbols: &[S]) {
    output.put(first_bits, &symbols[..1]);
    output.put(width, &symbols[1..]);
}
