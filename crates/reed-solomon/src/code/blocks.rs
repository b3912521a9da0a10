//! The engine's own ways with an interleaved block. Each is `None`, with nothing done, if it has
//! none or the block is not well formed.

use block_code::{Code, check};
use gf_core::{Element, Field};

use super::ReedSolomon;
use crate::engine::prepared::Columns;

impl<F: Field> ReedSolomon<F> {
    fn columns(
        &self,
        block: &[F::Element],
        depth: usize,
        checked_rows: usize,
    ) -> Option<Columns<'_>> {
        let has_shape = depth > 0 && self.n().checked_mul(depth) == Some(block.len());
        self.engine
            .columns()
            .filter(|_| has_shape && check::in_alphabet(&block[..checked_rows * depth], self.q()))
    }

    pub(super) fn encode_block(&self, block: &mut [F::Element], depth: usize) -> Option<()> {
        self.columns(block, depth, self.k())?.encode(F::Element::as_u8_mut(block)?, depth);
        Some(())
    }

    pub(super) fn check_block(&self, block: &[F::Element], intact: &mut [bool]) -> Option<()> {
        self.columns(block, intact.len(), self.n())?.check(F::Element::as_u8(block)?, intact);
        Some(())
    }

    pub(super) fn fill_block(
        &self,
        block: &mut [F::Element],
        depth: usize,
        rows: &[usize],
    ) -> Option<usize> {
        check::erasures(rows, self.n()).ok()?;
        self.columns(block, depth, self.n())?.fill_rows(F::Element::as_u8_mut(block)?, depth, rows)
    }
}
