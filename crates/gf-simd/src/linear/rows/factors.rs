//! Where the inner loop finds the factor for an entry of the matrix.

use core::mem::MaybeUninit;

use super::MAX_ROWS;
use crate::arch::Aligned;
use crate::memory::rows_fit;

/// The factors of `G` outputs.
pub trait Factors<T, const G: usize> {
    fn cover(&self, inputs: usize) -> bool;

    /// # Safety
    /// They [`cover`](Self::cover) more than `input` inputs, and `output` is below `G`.
    unsafe fn entry(&self, input: usize, output: usize) -> &T;
}

/// Looked up in the field's table at each use.
pub struct BySymbol<'a, T> {
    pub table: &'a [T; 256],
    /// `G` for each input, `stride` apart.
    pub coefficients: &'a [u8],
    pub stride: usize,
}

impl<T, const G: usize> Factors<T, G> for BySymbol<'_, T> {
    #[inline(always)]
    fn cover(&self, inputs: usize) -> bool {
        rows_fit(inputs, self.stride, G, self.coefficients.len())
    }

    #[inline(always)]
    unsafe fn entry(&self, input: usize, output: usize) -> &T {
        // SAFETY: the caller has checked that the last input has its coefficients.
        let coefficient: u8 =
            unsafe { *self.coefficients.get_unchecked(input * self.stride + output) };
        &self.table[usize::from(coefficient)]
    }
}

impl<T, const G: usize> Factors<T, G> for &[[T; G]] {
    #[inline(always)]
    fn cover(&self, inputs: usize) -> bool {
        inputs <= self.len()
    }

    #[inline(always)]
    unsafe fn entry(&self, input: usize, output: usize) -> &T {
        // SAFETY: the caller has checked that there is a row for the input.
        unsafe { &self.get_unchecked(input)[output] }
    }
}

/// Room for factors in their order of use, which spares the loop an eighth of its instructions.
pub struct List<T, const G: usize>(Aligned<[[MaybeUninit<T>; G]; MAX_ROWS]>);

impl<T: Copy, const G: usize> List<T, G> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(Aligned([[MaybeUninit::uninit(); G]; MAX_ROWS]))
    }

    /// Copies the factors of up to [`MAX_ROWS`] inputs.
    #[inline(always)]
    pub fn of(&mut self, factors: &BySymbol<'_, T>, inputs: usize) -> &[[T; G]] {
        let rows: &mut [[MaybeUninit<T>; G]] = &mut self.0.0[..inputs];
        for (input, row) in rows.iter_mut().enumerate() {
            let symbols: &[u8] = &factors.coefficients[input * factors.stride..][..G];
            for (slot, &symbol) in row.iter_mut().zip(symbols) {
                slot.write(factors.table[usize::from(symbol)]);
            }
        }
        // SAFETY: every row was just written, and `MaybeUninit` has the layout of what it holds.
        unsafe { core::slice::from_raw_parts(rows.as_ptr().cast(), inputs) }
    }
}
