//! Without the feature `batches`, every interleaved block goes a word at a time.

use gf_core::Field;

use super::ReedSolomon;

impl<F: Field> ReedSolomon<F> {
    pub(super) fn encode_block(&self, _: &mut [F::Element], _: usize) -> Option<()> {
        None
    }

    pub(super) fn check_block(&self, _: &[F::Element], _: &mut [bool]) -> Option<()> {
        None
    }

    pub(super) fn fill_block(&self, _: &mut [F::Element], _: usize, _: &[usize]) -> Option<usize> {
        None
    }
}
