//! How the words lie on the wire.

use core::fmt;
use core::ops::Range;

use reed_solomon::Order;

use crate::sample::Word;

/// How the words of a code lie on the wire. It is displayed as the keys of the `ecc` command, each
/// after a comma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// Which power comes first.
    pub order: Order,
    /// Where the parity begins, unless it comes last.
    pub parity_at: Option<usize>,
    /// Whether a shortened word's missing zeros are not where its order has them: in front for the
    /// highest power first, and otherwise after the data.
    pub moves_zeros: bool,
    /// Whether the halves of each byte are exchanged.
    pub swaps_nibbles: bool,
}

impl Layout {
    /// The bits that it takes to name it, for words of `n` symbols.
    pub(crate) fn naming_bits(self, n: usize) -> usize {
        let place = self.parity_at.map_or(0, |at| if at == 0 { 2 } else { 3 + n.ilog2() as usize });
        place
            + 2 * usize::from(self.order == Order::LowFirst)
            + 3 * usize::from(self.moves_zeros)
            + 6 * usize::from(self.swaps_nibbles)
    }

    /// The same words with their parity read first, where the missing zeros lie outside them.
    pub(crate) fn turned(self, is_shortened: bool) -> Option<Self> {
        let has_zeros_outside =
            !is_shortened || (self.order == Order::HighFirst) != self.moves_zeros;
        let moves_zeros = is_shortened && !self.moves_zeros;
        (self.parity_at.is_none() && has_zeros_outside).then_some(Self {
            parity_at: Some(0),
            moves_zeros,
            ..self
        })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_low_first = self.order == Order::LowFirst;
        if is_low_first {
            f.write_str(",order=low-first")?;
        }
        if self.moves_zeros {
            f.write_str(if is_low_first { ",zeros=before" } else { ",zeros=after" })?;
        }
        if self.swaps_nibbles {
            f.write_str(",swap=nibbles")?;
        }
        self.parity_at.map_or(Ok(()), |at| write!(f, ",parity-at={at}"))
    }
}

/// A guess at where the parity and the missing zeros are.
#[derive(Clone, Copy)]
pub struct Arrangement {
    pub parity: usize,
    pub parity_at: Option<usize>,
    pub has_zeros_after: bool,
}

impl Arrangement {
    /// The parts of a word of `len` symbols, in the order in which no zeros are missing between
    /// them. The code is cyclic, so the parity may lead.
    pub fn parts(self, len: usize) -> Option<[Range<usize>; 3]> {
        let data = len.checked_sub(self.parity)?;
        let start = self.parity_at.unwrap_or(data).min(data);
        let [before, parity, after] =
            [0..start, start..start + self.parity, start + self.parity..len];
        Some(if self.has_zeros_after { [parity, before, after] } else { [before, after, parity] })
    }

    pub fn undo(self, word: &[u16]) -> Option<Word> {
        Some(self.parts(word.len())?.map(|part| &word[part]).concat())
    }

    /// Its keys, with the roots taken in this order.
    pub fn layout(self, order: Order, is_shortened: bool) -> Layout {
        let moves_zeros = is_shortened && self.has_zeros_after == (order == Order::HighFirst);
        Layout { order, parity_at: self.parity_at, moves_zeros, swaps_nibbles: false }
    }
}

/// Writes the key `xor` for a constant of these bits, if there are any.
pub fn write_mask<B: Copy + Into<u16>>(f: &mut fmt::Formatter<'_>, bits: &[B]) -> fmt::Result {
    if !bits.is_empty() {
        f.write_str(",xor=0x")?;
    }
    let digit = |bits: &[B]| bits.iter().fold(0, |digit, &bit| digit << 1 | bit.into());
    bits.rchunks(4).rev().try_for_each(|bits| write!(f, "{:x}", digit(bits)))
}
