//! Symbols of any width, packed end to end in bytes with the highest bit first.

use alloc::vec::Vec;

use super::groups::{SLACK, join, read_numbers, spread, write_numbers};
use crate::Symbol;
use crate::internal::{fill_lanes, in_lanes, pack_byte, symbol, unpack_byte};

/// The most bits that one unaligned word holds, wherever in a byte they start.
const WINDOW: usize = 56;

/// The groups of symbols that go through each stage together.
const STAGED: usize = 128;

/// With fewer groups, stages do not pay.
const MIN_STAGED: usize = 16;

/// Longer copies use `rep movsb`, which on some CPUs crawls between buffers that are allocated alike.
const MAX_COPY: usize = 2048;

#[derive(Debug, Default)]
pub struct Unpacker {
    /// With [`SLACK`] zeros after the bytes, so that a word can be read anywhere.
    buffer: Vec<u8>,
    /// The unread bits of the buffer lie between these.
    start: usize,
    end: usize,
}

#[inline(always)]
fn bits_at(buffer: &[u8], start: usize, count: usize) -> u64 {
    let word = u64::from_be_bytes(buffer[start / 8..start / 8 + 8].as_chunks().0[0]);
    (word << (start % 8)) >> (64 - count)
}

/// The symbols, of `len`, after which groups of `N` all start on a byte, when the first is at `bit`.
#[inline(always)]
fn singles_to_byte<const N: usize>(bit: usize, width: usize, len: usize) -> Option<usize> {
    let is_worth_it: bool = (N * width).is_multiple_of(8) && len >= MIN_STAGED * N;
    (0..N).find(|singles| is_worth_it && (bit + singles * width).is_multiple_of(8))
}

impl Unpacker {
    pub fn bits(&self) -> usize {
        self.end - self.start
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.truncate(self.end / 8);
        self.buffer.drain(..self.start / 8);
        bytes.chunks(MAX_COPY).for_each(|piece| self.buffer.extend_from_slice(piece));
        self.start %= 8;
        self.end = 8 * self.buffer.len();
        self.buffer.extend_from_slice(&[0; SLACK]);
    }

    /// The next bytes, where the unread bits start on one.
    #[inline]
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

    /// As [`take_groups`](Self::take_groups), and faster if single symbols can reach a whole byte.
    #[inline(always)]
    fn take_lanes<'a, S: Symbol, const N: usize>(
        &mut self,
        width: usize,
        symbols: &'a mut [S],
    ) -> &'a mut [S] {
        let Some(singles) = singles_to_byte::<N>(self.start, width, symbols.len()) else {
            return self.take_groups(width, symbols, |number| spread::<S, N>(width, number));
        };
        let (head, body) = symbols.split_at_mut(singles);
        self.take_groups(width, head, |number| [symbol(number as u32)]);
        let (groups, rest) = body.as_chunks_mut::<N>();
        let mut numbers: [u64; STAGED] = [0; STAGED];
        for groups in groups.chunks_mut(STAGED) {
            let fours: &mut [[u64; 4]] = &mut numbers.as_chunks_mut().0[..groups.len().div_ceil(4)];
            read_numbers(&self.buffer[self.start / 8..], N * width / 8, fours);
            self.start += groups.len() * N * width;
            for (group, &number) in groups.iter_mut().zip(&numbers) {
                *group = spread::<S, N>(width, number >> (64 - N * width));
            }
        }
        rest
    }

    /// Fills `symbols` with the next ones of `width` bits.
    #[inline]
    pub fn take<S: Symbol>(&mut self, width: usize, symbols: &mut [S]) {
        if width != 8 || !self.start.is_multiple_of(8) {
            return self.take_unaligned(width, symbols);
        }
        let bytes: &[u8] = self.take_bytes(symbols.len());
        symbols.iter_mut().zip(bytes).for_each(|(slot, &byte)| *slot = symbol(byte.into()));
    }

    #[inline(never)]
    fn take_unaligned<S: Symbol>(&mut self, width: usize, symbols: &mut [S]) {
        let rest: &mut [S] = match width {
            1 => self.take_groups(1, symbols, |byte| {
                unpack_byte(byte as u8).map(|bit| symbol(bit.into()))
            }),
            2..=7 => self.take_lanes::<S, 8>(width, symbols),
            8..=14 => self.take_lanes::<S, 4>(width, symbols),
            _ => symbols,
        };
        self.take_groups(width, rest, |number| [symbol(number as u32)]);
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

    /// Appends whole groups of `N` symbols, and returns the symbols that are left.
    #[inline(always)]
    fn put_groups<'a, S: Symbol, const N: usize>(
        &mut self,
        width: usize,
        symbols: &'a [S],
    ) -> &'a [S] {
        let joined = |group: &[S; N]| join::<N>(width, in_lanes(group));
        let Some(singles) = singles_to_byte::<N>(self.held, width, symbols.len()) else {
            let (groups, rest) = symbols.as_chunks::<N>();
            self.put_all(N * width, groups.iter().map(joined));
            return rest;
        };
        let (head, body) = symbols.split_at(singles);
        self.put_all(width, head.iter().map(|&symbol| u64::from(symbol.into())));
        let (groups, rest) = body.as_chunks::<N>();
        let group_bytes: usize = N * width / 8;
        let mut end: usize = self.bytes.len();
        self.bytes.resize(end + groups.len() * group_bytes + SLACK, 0);
        let mut lanes: [[u8; 8]; STAGED] = [[0; 8]; STAGED];
        let mut numbers: [u64; STAGED] = [0; STAGED];
        for groups in groups.chunks(STAGED) {
            fill_lanes::<S, N>(groups.as_flattened(), lanes.as_flattened_mut());
            for (number, &lanes) in numbers.iter_mut().zip(&lanes[..groups.len()]) {
                *number = join::<N>(width, u64::from_le_bytes(lanes)) << (64 - N * width);
            }
            let fours: &[[u64; 4]] = &numbers.as_chunks().0[..groups.len().div_ceil(4)];
            write_numbers(fours, group_bytes, &mut self.bytes[end..]);
            end += groups.len() * group_bytes;
        }
        self.bytes.truncate(end);
        rest
    }

    #[inline]
    pub fn put<S: Symbol>(&mut self, width: usize, symbols: &[S]) {
        match width == 8 && self.held == 0 {
            true => self.bytes.extend(symbols.iter().map(|&symbol| symbol.into() as u8)),
            false => self.put_unaligned(width, symbols),
        }
    }

    #[inline(never)]
    fn put_unaligned<S: Symbol>(&mut self, width: usize, symbols: &[S]) {
        let number = |symbol: S| u64::from(symbol.into());
        let rest: &[S] = match width {
            1 => {
                let (groups, rest) = symbols.as_chunks::<8>();
                let gather =
                    |bits: &[S; 8]| u64::from(pack_byte(bits.map(|bit| number(bit) as u8)));
                self.put_all(8, groups.iter().map(gather));
                rest
            }
            2..=7 => self.put_groups::<S, 8>(width, symbols),
            8..=14 => self.put_groups::<S, 4>(width, symbols),
            _ => symbols,
        };
        self.put_all(width, rest.iter().map(|&symbol| number(symbol)));
    }

    /// Fills the last byte with zeros.
    pub fn finish(&mut self) {
        self.put_number((8 - self.held) % 8, 0);
    }
}

/// The first data symbol of a block, of which a stream may hold only the low bits.
#[derive(Clone, Copy)]
pub struct First {
    pub position: usize,
    pub bits: usize,
}

/// Fills a block of symbols of `width` bits.
pub fn take_block<S: Symbol>(input: &mut Unpacker, width: usize, first: First, symbols: &mut [S]) {
    input.take(width, &mut symbols[..first.position]);
    input.take(first.bits, &mut symbols[first.position..][..1]);
    input.take(width, &mut symbols[first.position + 1..]);
}

/// The inverse of [`take_block`].
pub fn put_block<S: Symbol>(output: &mut Packer, width: usize, first: First, symbols: &[S]) {
    output.put(width, &symbols[..first.position]);
    output.put(first.bits, &symbols[first.position..][..1]);
    output.put(width, &symbols[first.position + 1..]);
}

#[cfg(test)]
#[test]
fn symbols_are_runs_of_bits_at_every_width_and_phase() {
    let bytes: Vec<u8> =
        (0..2600u32).map(|at| (at.wrapping_mul(0x9e37_79b9) >> 21) as u8).collect();
    let bit = |at: usize| u16::from(bytes[at / 8] >> (7 - at % 8) & 1);
    for (width, phase) in (1..=16).flat_map(|width| (1..=8).map(move |phase| (width, phase))) {
        for len in [3, 70, 1203].into_iter().chain(128..168) {
            let (mut input, mut output) = (Unpacker::default(), Packer::default());
            let bits: usize = phase + len * width + 7;
            input.push(&bytes[..bits.div_ceil(8)]);
            let mut symbols = alloc::vec![0u16; len + 1];
            take_block(&mut input, width, First { position: 0, bits: phase }, &mut symbols);
            let run =
                |at: usize| (0..width).fold(0, |run, i| run << 1 | bit(phase + at * width + i));
            assert!((0..len).map(run).eq(symbols[1..].iter().copied()), "{width} {phase}");
            put_block(&mut output, width, First { position: 0, bits: phase }, &symbols);
            output.put_number(7, input.take_number(7));
            assert_eq!(output.bytes, bytes[..bits / 8], "{width} {phase}");
        }
    }
}
