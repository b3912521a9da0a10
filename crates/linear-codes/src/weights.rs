//! Weight distributions.

use alloc::{vec, vec::Vec};
use core::fmt;

use block_code::check::in_range;
use block_code::internal::macwilliams;
use gf_core::{Element, Field};
use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive};

use crate::code::span;
use crate::error::{bits, within};
use crate::{Error, Linear};

/// The counts of a longer MDS code have too many digits to be of use.
const MAX_MDS_LEN: usize = 4096;

/// How many codewords have each weight, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights(Vec<BigInt>);

impl Weights {
    /// Those of any code over `q` symbols that meets the Singleton bound, as Reed-Solomon codes do:
    /// A_w = C(n, w) (q - 1) Σ (-1)^j C(w - 1, j) q^(w - d - j), for j from 0 to w - d.
    ///
    /// # Errors
    /// A length above 4,096, a `k` outside 1 to n, or a `q` below 2.
    pub fn of_mds(q: u32, n: usize, k: usize) -> Result<Self, Error> {
        let checked = in_range("the length of an MDS code with weights", n, 1, MAX_MDS_LEN)
            .and(in_range("k", k, 1, n))
            .and(in_range("q", q as usize, 2, usize::MAX));
        checked.map_err(block_code::Error::from)?;
        let d = n - k + 1;
        let mut counts = vec![BigInt::from(1)];
        // From one w to the next, the sum is multiplied by q - 1 and gains ± C(w - 2, w - d).
        let (mut supports, mut sum, mut term) = (BigInt::from(1), BigInt::ZERO, BigInt::from(1));
        for w in 1..=n {
            supports = supports * (n + 1 - w) / w;
            if w >= d {
                sum = sum * (q - 1) + &term;
                term = -term * (w - 1) / (w + 1 - d);
            }
            counts.push(&supports * (q - 1) * &sum);
        }
        Ok(Self(counts))
    }

    /// The length of the code, and so the greatest weight.
    pub fn n(&self) -> usize {
        self.0.len() - 1
    }

    /// The codewords of a weight, in decimal. There may be more than any integer type holds.
    pub fn count(&self, weight: usize) -> impl fmt::Display + use<> {
        self.0.get(weight).cloned().unwrap_or_default()
    }

    /// The natural logarithm of that count; minus infinity for none.
    pub fn ln_count(&self, weight: usize) -> f64 {
        let count = self.0.get(weight).cloned().unwrap_or_default();
        let excess = count.bits().saturating_sub(64);
        Float::ln((count >> excess).to_f64().unwrap_or(0.0))
            + excess as f64 * core::f64::consts::LN_2
    }

    /// The least weight above zero that a codeword has.
    pub fn distance(&self) -> Option<usize> {
        (1..self.0.len()).find(|&weight| self.0[weight] != BigInt::ZERO)
    }
}

impl<F: Field> Linear<F> {
    /// The weights of the code without its offset, by listing it or its dual, whichever is smaller.
    ///
    /// # Errors
    /// More than 2^24 words or 2^30 symbols in both.
    pub fn weights(&self) -> Result<Weights, Error> {
        let (n, q) = (self.n(), self.field().q());
        let through_dual = n - self.k() < self.k();
        let rows = if through_dual { self.check_matrix() } else { self.generator_matrix() };
        within("words in the smaller of the code and its dual", bits(q, rows.shape().0, 1), 24)?;
        within("symbols in the smaller of the code and its dual", bits(q, rows.shape().0, n), 30)?;
        let mut counts = vec![0; n + 1];
        span(rows, &vec![F::Element::ZERO; n], |word| {
            let weight: u16 =
                word.iter().map(|&symbol| u16::from(symbol != F::Element::ZERO)).sum();
            counts[usize::from(weight)] += 1;
        });
        Ok(Weights(match through_dual {
            true => macwilliams(q, &counts).collect(),
            false => counts.into_iter().map(BigInt::from).collect(),
        }))
    }
}
