//! Where the inner loop finds the factor for an entry of the matrix.

use core::mem::MaybeUninit;

use super::Coefficients;
use crate::memory::rows_fit;

/// The factors of some outputs.
pub trait Factors<F>: Copy {
    const IS_LIST: bool;

    fn cover(self, inputs: usize, outputs: usize) -> bool;

    /// # Safety
    /// They [`cover`](Self::cover) more than `input` inputs of `G` outputs, and `output` is below `G`.
    unsafe fn entry<const G: usize>(&self, input: usize, output: usize) -> &F;
}

/// Looked up in the field's table at each use.
#[derive(Clone, Copy)]
pub struct BySymbol<'a, F> {
    pub table: &'a [F; 256],
    pub matrix: Coefficients<'a>,
}

impl<F: Copy> Factors<F> for BySymbol<'_, F> {
    const IS_LIST: bool = false;

    #[inline(always)]
    fn cover(self, inputs: usize, outputs: usize) -> bool {
        rows_fit(inputs, self.matrix.stride, outputs, self.matrix.entries.len())
    }

    #[inline(always)]
    unsafe fn entry<const G: usize>(&self, input: usize, output: usize) -> &F {
        // SAFETY: the caller has checked that the last input has its coefficients.
        let symbol =
            unsafe { *self.matrix.entries.as_ptr().add(input * self.matrix.stride + output) };
        &self.table[usize::from(symbol)]
    }
}

/// A list, by input and then by output, spares the loop an eighth of its instructions or more.
impl<F> Factors<F> for &[F] {
    const IS_LIST: bool = true;

    #[inline(always)]
    fn cover(self, inputs: usize, outputs: usize) -> bool {
        inputs.saturating_mul(outputs) <= self.len()
    }

    #[inline(always)]
    unsafe fn entry<const G: usize>(&self, input: usize, output: usize) -> &F {
        // SAFETY: the caller has checked that the list has all outputs of this input.
        unsafe { &*self.as_ptr().add(input * G + output) }
    }
}

impl<F: Copy> BySymbol<'_, F> {
    /// Lists the factors of the first `outputs` outputs, for as many inputs as fill the room.
    #[inline]
    pub fn list<'r>(&self, outputs: usize, room: &'r mut [MaybeUninit<F>]) -> &'r [F] {
        assert!(outputs > 0);
        // Rows with no gap between them are one long row.
        let width = if self.matrix.stride == outputs { room.len() } else { outputs };
        let (mut slots, mut start) = (&mut *room, 0);
        while !slots.is_empty() {
            let row;
            (row, slots) = slots.split_at_mut(width);
            for (slot, &symbol) in row.iter_mut().zip(&self.matrix.entries[start..start + width]) {
                slot.write(self.table[usize::from(symbol)]);
            }
            start += self.matrix.stride;
        }
        // SAFETY: every slot was just written, and `MaybeUninit` has the layout of what it holds.
        unsafe { core::slice::from_raw_parts(room.as_ptr().cast(), room.len()) }
    }
}
