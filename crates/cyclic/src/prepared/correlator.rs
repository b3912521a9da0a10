//! The correlation with a constant sequence, over any field.
//!
//! A matrix whose entries depend only on row plus column needs one sequence for a table, and that
//! serves every size. Syndromes, the search for roots and the parity are all such products, once
//! their inputs and outputs are scaled.

use alloc::{boxed::Box, vec::Vec};

use gf_core::{Field, Gf, with_view};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::linear::multiples::Multiples;
use gf_simd::linear::prime;
use gf_simd::linear::wide::WideMatrix;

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
            let mut unpadded: Vec<u16> = elements();
            unpadded.truncate(logarithms.len());
            let multiples = Multiples::new(field.polynomial(), unpadded);
            let narrow = ByLogarithms { field: field.clone(), logarithms };
            return Self(Box::new(ByMultiples { multiples, narrow }));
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

struct ByMultiples {
    multiples: Multiples,
    /// For a few inputs or outputs.
    narrow: ByLogarithms,
}

impl Correlate for ByMultiples {
    fn correlate(&self, input: &[u16], output: &mut [u16]) {
        match self.multiples.pays(input.len(), output.len()) {
            true => self.multiples.correlate(input, output),
            false => self.narrow.correlate(input, output),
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
