//! The correlation with a constant sequence, over any field.
//!
//! A matrix whose entries depend only on row plus column needs one sequence for a table, and that
//! serves every size. Syndromes, the search for roots and the parity are all such products, once
//! their inputs and outputs are scaled.

use alloc::{boxed::Box, vec::Vec};

use gf_core::{Field, Gf, with_view};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::linear::prime;
use gf_simd::linear::wide::WideMatrix;

/// Up to this length, the multiples of a sequence take at most 256 KiB.
const MAX_LEN_BY_MULTIPLES: usize = 2048;

/// A sequence, prepared for the fastest way that its field and back end have.
pub struct Correlator(Box<dyn Correlate>);

trait Correlate: Immutable {
    fn correlate(&self, input: &[u16], output: &mut [u16]);
}

impl Correlator {
    /// Prepares the sequence that has these logarithms.
    pub fn new(field: &Gf<u16>, logarithms: Vec<u16>, backend: Backend) -> Self {
        let elements = || -> Vec<u16> {
            let powers: &[u16] = field.borrowed().tables().powers;
            let sequence = logarithms.iter().map(|&log| powers[usize::from(log)]);
            sequence.chain([0; prime::GROUP]).collect()
        };
        if field.characteristic() == 2 {
            if let Some(kernel) = WideMatrix::new(backend, field.polynomial(), &elements()) {
                return Self(Box::new(kernel));
            }
            if logarithms.len() <= MAX_LEN_BY_MULTIPLES {
                return Self(Box::new(ByMultiples::new(field, &elements())));
            }
        } else if field.degree() == 1 {
            return Self(Box::new(ByIntegers { backend, prime: field.q(), sequence: elements() }));
        }
        Self(Box::new(ByLogarithms { field: field.clone(), logarithms }))
    }

    /// Sets `output[j]` to the sum over i of `input[i] * sequence[i + j]`.
    #[inline]
    pub fn correlate(&self, input: &[u16], output: &mut [u16]) {
        self.0.correlate(input, output);
    }
}

impl Correlate for WideMatrix {
    fn correlate(&self, input: &[u16], output: &mut [u16]) {
        self.product(0, 1, input, output);
    }
}

/// In a binary field, a product is the sum of one stored multiple for each nibble of the input.
struct ByMultiples {
    len: usize,
    /// For each nibble, lowest first, and each of its values: the sequence times that.
    rows: Vec<u16>,
}

impl ByMultiples {
    fn new(field: &Gf<u16>, sequence: &[u16]) -> Self {
        let len: usize = sequence.len();
        // Nibbles are taken in pairs.
        let nibbles: usize = 2 * field.degree().div_ceil(8) as usize;
        let mut rows: Vec<u16> = alloc::vec![0; 16 * nibbles * len];
        for (index, row) in rows.chunks_exact_mut(len).enumerate() {
            let factor: u16 = (index as u16 % 16) << (4 * (index / 16));
            if field.contains(factor) {
                field.add_scaled(row, factor, sequence);
            }
        }
        Self { len, rows }
    }
}

impl Correlate for ByMultiples {
    fn correlate(&self, input: &[u16], output: &mut [u16]) {
        output.fill(0);
        for (byte, rows) in self.rows.chunks_exact(32 * self.len).enumerate() {
            for (index, &element) in input.iter().enumerate() {
                let value: usize = usize::from(element.to_le_bytes()[byte]);
                let low: &[u16] = &rows[value % 16 * self.len + index..];
                let high: &[u16] = &rows[(16 + value / 16) * self.len + index..];
                for (sum, (low, high)) in output.iter_mut().zip(low.iter().zip(high)) {
                    *sum ^= low ^ high;
                }
            }
        }
    }
}

struct ByIntegers {
    backend: Backend,
    prime: u32,
    sequence: Vec<u16>,
}

impl Correlate for ByIntegers {
    fn correlate(&self, input: &[u16], output: &mut [u16]) {
        prime::correlate(self.backend, self.prime, input, &self.sequence, output);
    }
}

struct ByLogarithms {
    field: Gf<u16>,
    logarithms: Vec<u16>,
}

impl Correlate for ByLogarithms {
    fn correlate(&self, input: &[u16], output: &mut [u16]) {
        output.fill(0);
        with_view!(&self.field, |field| {
            let powers: &[u16] = field.borrowed().tables().powers;
            for (index, &element) in input.iter().enumerate() {
                let Some(log) = field.log(element) else { continue };
                for (sum, &entry) in output.iter_mut().zip(&self.logarithms[index..]) {
                    let product: u32 = crate::stages::add_logs(log, entry.into(), field.q() - 1);
                    *sum = field.add(*sum, powers[product as usize]);
                }
            }
        });
    }
}
