//! From the coefficients of a polynomial to the rows that its planes add.
//!
//! In plane b, the term c x^(2^h k) has the trace of r x^k, where r is the 2^h-th root of γ^b c.
//! That root is linear in c, so one table for each nibble of c gives it for all planes at once.

use alloc::vec::Vec;

use super::sequences::{Term, ZERO_ROW, reduced};
use super::{MAX_BITS, Planes};
use crate::field::Logarithms;
use crate::linear::digits::complete_sums;
use crate::memory::bytes_of_mut;

/// The roots for each value of each nibble, lowest first.
type Roots = [[Planes<u16>; 16]; 4];

/// The tables of one field, for each number of halvings.
pub struct Merger {
    /// The logarithms of γ^b.
    basis: Planes<u32>,
    roots: Vec<Roots>,
}

fn tabulate(field: Logarithms<'_>, basis: &Planes<u32>, halvings: u32) -> Roots {
    let bits: u32 = field.order().count_ones();
    let mut roots: Roots = [[[0; MAX_BITS]; 16]; 4];
    for bit in 0..bits as usize {
        let logs: Planes<u32> = multiples(field, basis, 1 << bit);
        for (root, log) in roots[bit / 4][1 << (bit % 4)][..bits as usize].iter_mut().zip(logs) {
            // A square root halves the logarithm, which rotates its bits.
            let halved: u32 = log >> halvings | log << (bits - halvings);
            *root = field.powers[halved as usize & field.order()];
        }
    }
    for sums in &mut roots {
        complete_sums(bytes_of_mut(sums.as_flattened_mut()), 2 * MAX_BITS);
    }
    roots
}

/// The logarithms of γ^b times an element, for each plane b.
#[inline(always)]
fn multiples(field: Logarithms<'_>, basis: &Planes<u32>, element: u16) -> Planes<u32> {
    let log: u32 = field.logarithms[usize::from(element)].into();
    let mut logs: Planes<u32> = [0; MAX_BITS];
    for (plane, multiple) in basis.iter().zip(&mut logs) {
        *multiple = reduced(log + plane, field.order() as u32);
    }
    logs
}

/// Any γ of degree m gives m independent traces. With this one, the rows of the two highest odd
/// terms move only a few bytes from plane to plane, and so stay in the first cache.
fn basis(field: Logarithms<'_>, step: usize, degree: usize) -> Planes<u32> {
    let (order, highest) = (field.order() as u64, (degree.max(3) as u64 - 1) | 1);
    let log = 8 * step as u64 * highest * (highest - 2) % order;
    let has_full_degree =
        (1..order.count_ones()).all(|squarings| (log << squarings) % order != log);
    let log = if has_full_degree { log } else { 1 };
    core::array::from_fn(|plane| (plane as u64 * log % order) as u32)
}

impl Merger {
    pub fn new(field: Logarithms<'_>, step: usize, degree: usize) -> Self {
        let basis = basis(field, step, degree);
        let roots = (0..=degree.max(1).ilog2()).map(|halvings| tabulate(field, &basis, halvings));
        Self { roots: roots.collect(), basis }
    }

    /// For each plane b, γ^b times the coefficient, after some square roots.
    #[inline(always)]
    pub fn roots(&self, coefficient: u16, halvings: usize) -> Planes<u16> {
        let mut sum: Planes<u16> = [0; MAX_BITS];
        for (nibble, sums) in self.roots[halvings].iter().enumerate() {
            add(&mut sum, &sums[usize::from(coefficient >> (4 * nibble)) % 16]);
        }
        sum
    }

    /// For each plane, the start of the row that one odd power and its doubles add.
    #[inline(always)]
    pub fn rows(
        &self,
        field: Logarithms<'_>,
        term: &Term,
        coefficients: &[u16],
        odd: usize,
    ) -> Planes<u32> {
        if 2 * odd >= coefficients.len() {
            return match coefficients[odd] {
                0 => [ZERO_ROW; MAX_BITS],
                coefficient => term.rows(multiples(field, &self.basis, coefficient)),
            };
        }
        let mut merged: Planes<u16> = [0; MAX_BITS];
        let mut halvings: usize = 0;
        while let Some(&coefficient) = coefficients.get(odd << halvings) {
            add(&mut merged, &self.roots(coefficient, halvings));
            halvings += 1;
        }
        let logarithms: &[u16] = &field.logarithms[..=field.order()];
        let mut logs: Planes<u32> = [0; MAX_BITS];
        // From memory, each lane takes one instruction to reach; from a vector, three.
        for (log, &merged) in logs.iter_mut().zip(core::hint::black_box(&merged)) {
            *log = logarithms[usize::from(merged) & field.order()].into();
        }
        let mut rows: Planes<u32> = term.rows(logs);
        for (row, merged) in rows.iter_mut().zip(merged) {
            *row = if merged == 0 { ZERO_ROW } else { *row };
        }
        rows
    }
}

#[inline(always)]
fn add(sum: &mut Planes<u16>, term: &Planes<u16>) {
    for plane in 0..MAX_BITS {
        sum[plane] ^= term[plane];
    }
}
