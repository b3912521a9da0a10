//! From the coefficients of a polynomial to the rows that its planes add.
//!
//! In plane b, the term c x^(2^h k) has the trace of r x^k, where r is the 2^h-th root of α^b c.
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
pub struct Merger(Vec<Roots>);

fn tabulate(field: Logarithms<'_>, halvings: u32) -> Roots {
    let bits: u32 = field.order().count_ones();
    let mut roots: Roots = [[[0; MAX_BITS]; 16]; 4];
    for bit in 0..bits as usize {
        let logs: Planes<u32> = multiples(field, 1 << bit);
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

/// The logarithms of α^b times an element, for each plane b.
#[inline(always)]
fn multiples(field: Logarithms<'_>, element: u16) -> Planes<u32> {
    let log: u32 = field.logarithms[usize::from(element)].into();
    let mut logs: Planes<u32> = [0; MAX_BITS];
    for (plane, multiple) in (0..).zip(&mut logs) {
        *multiple = reduced(log + plane, field.order() as u32);
    }
    logs
}

impl Merger {
    pub fn new(field: Logarithms<'_>, degree: usize) -> Self {
        Self((0..=degree.max(1).ilog2()).map(|halvings| tabulate(field, halvings)).collect())
    }

    /// For each plane b, α^b times the coefficient, after some square roots.
    #[inline(always)]
    pub fn roots(&self, coefficient: u16, halvings: usize) -> Planes<u16> {
        let mut sum: Planes<u16> = [0; MAX_BITS];
        for (nibble, sums) in self.0[halvings].iter().enumerate() {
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
                coefficient => term.rows(multiples(field, coefficient)),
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
        for (log, merged) in logs.iter_mut().zip(merged) {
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
