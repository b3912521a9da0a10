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

    pub fn is_whole_bytes(self) -> bool {
        (self.data | self.parity).is_multiple_of(8)
    }

    /// The bits that must follow a block to show that it is not a shortened last one.
    pub fn lookahead(self) -> usize {
        if self.is_whole_bytes() || self.is_fixed && self.block() >= 8 { 0 } else { 8 }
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
