//! The parity over any field, as one correlation.
//!
//! Lagrange interpolation gives the parity at location j as the sum over the data's locations l of
//! u_l v_j d_l / f(l - j), where f(i) = β^i - 1. With F(i) the product of f(1) to f(i), p parity
//! symbols and the first root β^b:
//!
//! - u_l = β^(l b + p (p - 1) / 2) F(l) / F(l - p);
//! - 1 / v_j = (-1)^(p - j) β^(j (b + p) - j (j + 1) / 2) F(j) F(p - 1 - j).
//!
//! So the tables are three sequences, and serve any parity.

use alloc::vec::Vec;

use gf_core::{Field, Gf};
use gf_simd::arch::Backend;
use gf_simd::memory::Scratch;

use super::{Divide, Generator, Symbol};
use crate::basis::{Basis, narrow, widen};
use crate::correlation::{Correlator, Prepare};

pub struct ByLagrange {
    field: Gf<u16>,
    basis: Basis,
    /// The logarithms of u, from the end of the data back.
    data_scales: Vec<u16>,
    /// The logarithms of v, in the order of the word.
    parity_scales: Vec<u16>,
    correlator: Correlator,
}

impl ByLagrange {
    pub fn new(code: &Generator<'_>, backend: Backend, prepare: Prepare) -> Self {
        let (field, n) = (code.field, code.data + code.taps.len());
        let order = field.q() - 1;
        let (step, b, p) =
            (u64::from(code.checks.step), u64::from(code.checks.first), code.taps.len() as u64);
        let reduced = |log: u64| (log % u64::from(order)) as u16;
        let inverse = |log: u64| u64::from(order) - u64::from(reduced(log));
        let log = |element: u16| u64::from(field.log(element).expect("β^i is not 1 within a word"));

        // The logarithms of 1 / f(i) from i = 1, and of F(i) from i = 0.
        let mut reciprocals: Vec<u16> = Vec::with_capacity(n);
        let mut products: Vec<u64> = alloc::vec![0; n];
        for i in 1..n {
            let f: u64 = log(field.sub(field.exp(step as u32 * i as u32), 1));
            reciprocals.push(reduced(u64::from(order) - f));
            products[i] = products[i - 1] + f;
        }
        let product = |i: u64| products[i as usize];
        let u = |l: u64| reduced(step * (l * b + p * (p - 1) / 2) + product(l) - product(l - p));
        let v = |j: u64| {
            let sign: u64 = (p - j) * log(field.neg(1));
            let power: u64 = step * (j * (b + p) - j * (j + 1) / 2);
            reduced(inverse(sign + power + product(j) + product(p - 1 - j)))
        };
        Self {
            field: field.clone(),
            basis: code.basis,
            data_scales: (p..n as u64).map(u).collect(),
            parity_scales: (0..p).rev().map(v).collect(),
            correlator: prepare(field, reciprocals, backend),
        }
    }
}

impl<E: Symbol> Divide<E> for ByLagrange {
    fn parity(&self, data: &[E], parity: &mut [E]) {
        let field = self.field.borrowed();
        let scaled = |element: u16, scale: u16| {
            field.log(element).map_or(0, |log| field.exp(log + u32::from(scale)))
        };
        let mut terms: Scratch<u16, 4096> = Scratch::new();
        let terms: &mut [u16] = terms.zeroed(data.len());
        for ((term, &symbol), &scale) in
            terms.iter_mut().zip(data.iter().rev()).zip(&self.data_scales)
        {
            *term = scaled(self.basis.element(narrow(symbol)), scale);
        }
        let mut sums: Scratch<u16, 1600> = Scratch::new();
        let sums: &mut [u16] = sums.zeroed(parity.len());
        self.correlator.correlate(terms, sums);
        for ((symbol, &sum), &scale) in parity.iter_mut().zip(sums.iter()).zip(&self.parity_scales)
        {
            *symbol = widen(self.basis.symbol(scaled(sum, scale)));
        }
    }
}
