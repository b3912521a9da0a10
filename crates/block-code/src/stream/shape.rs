//! The sizes of blocks, and where a stream's data ends.

use crate::{Error, Shorten};

/// The sizes of a block, in bits.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub symbol: usize,
    pub data: usize,
    pub parity: usize,
    is_fixed: bool,
}

impl Shape {
    pub fn of(code: &(impl Shorten + ?Sized)) -> Result<Self, Error> {
        if code.q() < 2 || !code.q().is_power_of_two() {
            return Err(Error::SymbolsDoNotPack { q: code.q() });
        }
        let symbol: usize = code.q().ilog2() as usize;
        let data: usize = crate::check::in_range("k", code.k(), 1, usize::MAX / 64)? * symbol;
        Ok(Self {
            symbol,
            data,
            parity: code.parity_len() * symbol,
            is_fixed: code.min_message_len() > 1,
        })
    }

    pub fn block(self) -> usize {
        self.data + self.parity
    }

    /// How many blocks in the next `bits` bits, after `done` blocks, are surely not a shortened last
    /// one with its padding. A message is whole bytes, so one that ends in a block lacks at least the
    /// data bits after the block's last byte boundary.
    pub fn whole_blocks(self, done: u64, bits: usize) -> usize {
        let is_sure = |&blocks: &usize| {
            let odd_bits: usize = ((done + blocks as u64) % 8) as usize * self.data % 8;
            let is_only_length: bool = odd_bits == 0 || self.is_fixed && self.block() >= 8;
            is_only_length || blocks * self.block() + 8 - odd_bits <= bits
        };
        (1..=bits / self.block()).rev().find(is_sure).unwrap_or(0)
    }

    /// Checks the data bits of a last block that is not whole.
    pub fn check_partial(self, bits: usize) -> Result<(), Error> {
        match bits == 0 || !self.is_fixed {
            true => Ok(()),
            false => Err(Error::PartialBlock { bits, block_bits: self.data }),
        }
    }

    /// The data bits in the last `left` bits of a stream, after `blocks` whole blocks.
    pub fn data_in_tail(self, blocks: u64, left: usize) -> Result<usize, Error> {
        if self.is_fixed && left < 8 {
            return Ok(0);
        }
        let done: usize = (blocks % 8) as usize * self.data;
        let to_whole_byte: usize = done.next_multiple_of(8) - done;
        let fills_the_tail = |&data: &usize| {
            let with_parity: usize = data + data.div_ceil(self.data) * self.parity;
            (left.saturating_sub(7)..=left).contains(&with_parity)
        };
        let cut_short =
            Error::StreamLength { bits: left, block_bits: self.block(), parity_bits: self.parity };
        let data: usize =
            (to_whole_byte..=left).step_by(8).find(fills_the_tail).ok_or(cut_short)?;
        self.check_partial(data % self.data)?;
        Ok(data)
    }
}
