//! A polynomial at consecutive powers of β, as one correlation (Bluestein, 1970).
//!
//! With T(k) = k (k - 1) / 2, the exponent i j is T(i + j) - T(i) - T(j). So the value at β^j is
//! β^-T(j) times the sum over i of c_i β^-T(i) times β^T(i + j).

use alloc::vec::Vec;

use gf_core::{Field, FieldRef, Gf};
use gf_simd::arch::Backend;
use gf_simd::memory::Scratch;

use crate::correlation::{Correlator, Prepare};
use crate::logs::add_logs;

/// On the stack for up to 1,600 parity symbols.
type Work = Scratch<u16, 8192>;

pub struct Chirp {
    /// The logarithm of β.
    step: u32,
    /// The logarithm of β^-T(k), from 1 to q - 1.
    weights: Vec<u16>,
    correlator: Correlator,
}

impl Chirp {
    /// Prepares for terms and points that are at most `len` + 1 together.
    pub fn new(field: &Gf<u16>, step: u32, len: usize, backend: Backend, prepare: Prepare) -> Self {
        let order: u32 = field.q() - 1;
        let mut triangle: u32 = 0;
        let mut side: u32 = 0;
        let next = || {
            let present: u16 = triangle as u16;
            triangle = add_logs(triangle, side, order);
            side = add_logs(side, step, order);
            present
        };
        let logarithms: Vec<u16> = core::iter::repeat_with(next).take(len).collect();
        let weights: Vec<u16> = logarithms.iter().map(|&log| order as u16 - log).collect();
        Self { step, weights, correlator: prepare(field, logarithms, backend) }
    }

    /// The values at α^first β^j, each times β^T(j).
    #[inline]
    fn scaled_values(
        &self,
        field: &FieldRef<'_, u16>,
        coefficients: impl ExactSizeIterator<Item = u16>,
        first: u32,
        values: &mut [u16],
    ) {
        let order: u32 = field.q() - 1;
        let mut scratch = Work::new();
        let terms: &mut [u16] = scratch.zeroed(coefficients.len());
        let mut power_of_first: u32 = 0;
        for ((term, coefficient), &weight) in terms.iter_mut().zip(coefficients).zip(&self.weights)
        {
            if let Some(log) = field.log(coefficient) {
                *term = field.exp(add_logs(log, power_of_first, order) + u32::from(weight));
            }
            power_of_first = add_logs(power_of_first, first, order);
        }
        self.correlator.correlate(terms, values);
    }

    /// Overwrites `values[j]` with the value at α^first β^j. The coefficients start with the constant.
    #[inline(never)]
    pub fn values(
        &self,
        field: &FieldRef<'_, u16>,
        coefficients: impl ExactSizeIterator<Item = u16>,
        first: u32,
        values: &mut [u16],
    ) {
        self.scaled_values(field, coefficients, first, values);
        for (value, &weight) in values.iter_mut().zip(&self.weights) {
            *value = field.log(*value).map_or(0, |log| field.exp(log + u32::from(weight)));
        }
    }

    /// Lists the locations below `len` that the locator names, and returns their number.
    #[inline(never)]
    pub fn roots(
        &self,
        field: &FieldRef<'_, u16>,
        locator: &[u16],
        len: usize,
        locations: &mut [u16],
    ) -> usize {
        /// The locations in one correlation, whose values fit on the stack.
        const BLOCK: usize = 4096;
        let mut scratch = Work::new();
        let values: &mut [u16] = scratch.zeroed(len.min(BLOCK));
        let mut found: usize = 0;
        for start in (0..len).step_by(BLOCK) {
            let values: &mut [u16] = &mut values[..BLOCK.min(len - start)];
            let first: u32 = self.step * start as u32 % (field.q() - 1);
            self.scaled_values(field, locator.iter().rev().copied(), first, values);
            for (location, _) in (start..).zip(values.iter()).filter(|&(_, &value)| value == 0) {
                locations[found] = location as u16;
                found += 1;
            }
        }
        found
    }
}
