//! From a description to the places of the data and of each step's word.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use block_code::check::in_range;

use crate::error::require;
use crate::pieces::Piece;
use crate::{BuildError, Builder, Ecc, Filler, MAX_PAGE_BYTES, Mark};

/// A step's word is its message and then its ECC, each whole bytes.
#[derive(Clone, Debug)]
pub struct Step {
    pub message: Vec<Piece>,
    pub ecc: Vec<Piece>,
    pub message_bytes: usize,
    /// The bits in front that make the message whole bytes. They are zeros of the code, and not stored.
    pub lead: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Placement {
    pub steps: Vec<Step>,
    pub data: Vec<Piece>,
    /// The bytes between each ECC and the end of its stride.
    pub gaps: Vec<Range<usize>>,
}

/// Lays fields down one after another. All positions are in bits, and do not count skipped bytes.
struct Planner {
    /// The bytes of the page that are passed over, rising.
    skipped: Vec<usize>,
    ecc_bits: usize,
    filler: Filler,
    data_bits: usize,
    placement: Placement,
}

impl Planner {
    fn pieces(&self, bits: Range<usize>, own: usize) -> Vec<Piece> {
        let mut rest = Piece { raw: bits.start, own, len: bits.len() };
        let mut pieces = Vec::new();
        for at in self.skipped.iter().map(|byte| 8 * byte) {
            let [before, _, after] = rest.cut(at..at);
            pieces.push(before);
            rest = Piece { raw: after.raw + 8, ..after };
            if after.len == 0 {
                break;
            }
        }
        pieces.push(rest);
        pieces.retain(|piece| piece.len > 0);
        pieces
    }

    fn stored_ecc_bits(&self) -> usize {
        match self.filler {
            Filler::None => self.ecc_bits,
            _ => self.ecc_bits.next_multiple_of(8),
        }
    }

    fn add_data(&mut self, bits: Range<usize>) {
        self.placement.data.extend(self.pieces(bits.clone(), self.data_bits));
        self.data_bits += bits.len();
    }

    /// Adds a step whose ECC covers `apart` and then `adjacent`, which it follows. Returns its end.
    fn add_step(&mut self, apart: Range<usize>, mut adjacent: Range<usize>) -> usize {
        let end = adjacent.end + self.stored_ecc_bits();
        if self.filler == Filler::Before {
            adjacent.end = end - self.ecc_bits;
        }
        let message_bytes = (apart.len() + adjacent.len()).div_ceil(8);
        let lead = 8 * message_bytes - apart.len() - adjacent.len();
        let ecc = self.pieces(adjacent.end..end, 8 * message_bytes);
        let message = [self.pieces(apart.clone(), lead), self.pieces(adjacent, lead + apart.len())];
        self.placement.steps.push(Step { message: message.concat(), ecc, message_bytes, lead });
        end
    }

    fn add_gap(&mut self, bits: Range<usize>) {
        let whole_bytes = bits.start.next_multiple_of(8)..bits.end / 8 * 8;
        let pieces = self.pieces(whole_bytes, 0);
        self.placement
            .gaps
            .extend(pieces.iter().map(|piece| piece.raw / 8..piece.in_page().end / 8));
    }
}

impl Builder {
    fn bits(&self, name: &'static str, bytes: Option<usize>) -> Result<usize, BuildError> {
        Ok(8 * in_range(name, bytes.unwrap_or(0), 0, MAX_PAGE_BYTES)?)
    }

    /// The stride in bits, which is `least` unless one is given.
    fn stride_bits(&self, least: usize) -> Result<usize, BuildError> {
        let Some(stride) = self.stride else { return Ok(least) };
        Ok(8 * in_range("the stride", stride, least.div_ceil(8), 2 * MAX_PAGE_BYTES)?)
    }

    fn place_apart(&self, step: usize, planner: &mut Planner) -> Result<(), BuildError> {
        let has_more = [self.meta, self.tail, self.extra].into_iter().any(|bytes| bytes > Some(0));
        let keeps_mark = self.mark.unwrap_or_default() == Mark::Keep;
        require(!has_more && keeps_mark, "`meta`, `tail`, `extra` and `mark` need `inline`")?;
        require(
            self.page.is_multiple_of(step),
            "unless `inline`, the `page` must be whole `step`s",
        )?;
        let steps = self.page / step;
        let user = self.bits("user", self.user)?;
        let stride = self.stride_bits(user + planner.stored_ecc_bits())?;
        let is_hamming = matches!(self.ecc, Some(Ecc::Hamming | Ecc::SmartMedia));
        let offset = match (self.offset, self.spare) {
            (None, 64) if is_hamming && self.stride.is_none() && steps <= 8 => 8 * 40,
            (None, 128) if is_hamming && self.stride.is_none() && steps <= 16 => 8 * 80,
            (None, ..=16) if is_hamming && self.stride.is_none() => {
                // Small pages have their mark, and a status byte, amid the ECC.
                planner.skipped = vec![self.page + 4, self.page + 5];
                0
            }
            (None, spare) => 8 * spare.saturating_sub(steps.saturating_mul(stride).div_ceil(8)),
            (offset, _) => self.bits("the offset", offset)?,
        };
        in_range(
            "the bytes of all strides",
            (steps - 1).saturating_mul(stride) / 8,
            0,
            MAX_PAGE_BYTES,
        )?;
        for index in 0..steps {
            let data = 8 * step * index..8 * step * (index + 1);
            let start = 8 * self.page + offset + index * stride;
            planner.add_data(data.clone());
            let end = planner.add_step(data, start..start + user);
            planner.add_gap(end..start + stride);
        }
        Ok(())
    }

    fn place_inline(&self, step: usize, planner: &mut Planner) -> Result<(), BuildError> {
        require(
            self.offset.is_none(),
            "`offset` is for ECC in the spare area, so not with `inline`",
        )?;
        let (meta, user) = (self.bits("meta", self.meta)?, self.bits("user", self.user)?);
        let (tail, extra) = (self.bits("tail", self.tail)?, self.bits("extra", self.extra)?);
        let steps = self.page.div_ceil(step);
        let skip = if self.mark == Some(Mark::Skip) { 8 } else { 0 };
        let stride = self.stride_bits(8 * step + user + planner.stored_ecc_bits() + skip)?;
        in_range(
            "the bytes of all strides",
            (steps - 1).saturating_mul(stride) / 8,
            0,
            2 * MAX_PAGE_BYTES,
        )?;
        if skip > 0 {
            require(
                stride.is_multiple_of(8),
                "a `mark` that is skipped needs a `stride` of whole bytes",
            )?;
            let all = self.page % (stride / 8)..self.page + self.spare;
            planner.skipped = all.step_by(stride / 8).collect();
        }
        let mut next = meta;
        for index in 0..steps {
            let data = next..next + 8 * step.min(self.page - index * step);
            let start = if index == 0 { 0 } else { data.start };
            let after = if index + 1 == steps { user + tail } else { user };
            planner.add_data(data.clone());
            let end = planner.add_step(0..0, start..data.end + after);
            next = end.max(data.start + stride - skip);
            if index + 1 == steps && extra > 0 {
                planner.add_step(0..0, end..end + extra);
            } else {
                planner.add_gap(end..next);
            }
        }
        if self.mark == Some(Mark::Swap) {
            require(meta > 0, "a `mark` that is swapped needs `meta`")?;
            let mark = 8 * self.page;
            let moved = |piece: &Piece| {
                let [before, within, after] = piece.cut(mark..mark + 8);
                [before, Piece { raw: within.raw.saturating_sub(mark), ..within }, after]
            };
            let pieces = planner.placement.data.iter().flat_map(moved);
            planner.placement.data = pieces.filter(|piece| piece.len > 0).collect();
        }
        Ok(())
    }

    pub(crate) fn place(&self, step: usize, ecc_bits: usize) -> Result<Placement, BuildError> {
        let filler = self.filler.unwrap_or_default();
        let is_bch = self.ecc.unwrap_or_default() == Ecc::Bch;
        require(
            is_bch || filler == Filler::After || ecc_bits.is_multiple_of(8),
            "this `ecc` has its `filler` after it",
        )?;
        let placement = Placement::default();
        let mut planner =
            Planner { skipped: Vec::new(), ecc_bits, filler, data_bits: 0, placement };
        match self.inline {
            Some(true) => self.place_inline(step, &mut planner)?,
            _ => self.place_apart(step, &mut planner)?,
        }
        let mut placement = planner.placement;
        let ends =
            placement.steps.iter().flat_map(|step| &step.ecc).map(|piece| piece.in_page().end);
        let needed = ends.max().unwrap_or(0).div_ceil(8).saturating_sub(self.page);
        if needed > self.spare {
            return Err(BuildError::SpareTooSmall { needed, actual: self.spare });
        }
        let raw = self.page + self.spare;
        placement.gaps.iter_mut().for_each(|gap| *gap = gap.start.min(raw)..gap.end.min(raw));
        Ok(placement)
    }
}
