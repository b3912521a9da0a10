//! Where the inner loop finds the factor for an entry of the matrix.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::Coefficients;
use crate::arch::Aligned;
use crate::field::{ByteField, Factor};
use crate::memory::{Stored, rows_fit};

/// The factors of a field, and perhaps the lists of one matrix.
pub struct Tables<F: Factor> {
    pub by_symbol: Stored<Aligned<[F; 256]>>,
    /// The list of each group of outputs, end to end; or nothing.
    pub kept: Vec<F>,
}

impl<F: Factor> Tables<F> {
    pub fn new(field: &ByteField) -> Self {
        Self { by_symbol: field.factors(), kept: Vec::new() }
    }
}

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
        assert!((1..=8).contains(&outputs));
        let (mut slots, mut start) = (&mut *room, 0);
        while !slots.is_empty() {
            let row;
            (row, slots) = slots.split_at_mut(outputs);
            let symbols = &self.matrix.entries[start..start + outputs];
            // Eight is the most, and a constant bound spares the loop its setting up.
            for output in (0..8).take_while(|&output| output < outputs) {
                row[output].write(self.table[usize::from(symbols[output])]);
            }
            start += self.matrix.stride;
        }
        // SAFETY: every slot was just written, and `MaybeUninit` has the layout of what it holds.
        unsafe { core::slice::from_raw_parts(room.as_ptr().cast(), room.len()) }
    }
}
