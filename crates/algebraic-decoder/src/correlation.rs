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
#[cfg(feature = "wide")]
use gf_simd::linear::wide::WideMatrix;

use crate::choice::wide;

/// A sequence, prepared for the fastest way that its field and back end have.
pub struct Correlator(Box<dyn Correlate>);

trait Correlate: Immutable {
    fn correlate(&self, input: &[u16], output: &mut [u16]);
}

/// Prepares the sequence that has these logarithms, for one family of codes.
pub type Prepare = fn(&Gf<u16>, Vec<u16>, Backend) -> Correlator;

/// The sequence, and then the zeros that the kernels read past its end.
fn elements(field: &Gf<u16>, logarithms: &[u16]) -> Vec<u16> {
    let powers = field.borrowed().tables().powers;
    logarithms.iter().map(|&log| powers[usize::from(log)]).chain([0; prime::GROUP]).collect()
}

impl Correlator {
    /// Serves any field, and is the fastest way for all but binary fields on a back end with vectors.
    pub fn for_bytes(field: &Gf<u16>, logarithms: Vec<u16>, backend: Backend) -> Self {
        if field.characteristic() == 2 {
            let mut unpadded = elements(field, &logarithms);
            unpadded.truncate(logarithms.len());
            let multiples = Multiples::new(field.polynomial(), unpadded);
            let narrow = ByLogarithms { field: field.clone(), logarithms };
            Self(Box::new(ByMultiples { multiples, narrow }))
        } else if field.degree() == 1 {
            let sequence = elements(field, &logarithms);
            Self(Box::new(ByIntegers { backend, prime: field.q(), sequence }))
        } else {
            Self(Box::new(ByLogarithms { field: field.clone(), logarithms }))
        }
    }

    /// Also has a kernel for those.
    pub fn for_wide_symbols(field: &Gf<u16>, logarithms: Vec<u16>, backend: Backend) -> Self {
        #[cfg(feature = "wide")]
        if field.characteristic() == 2
            && let Some(kernel) =
                <dyn WideMatrix>::new(backend, field.polynomial(), &elements(field, &logarithms))
        {
            return Self(Box::new(kernel));
        }
        Self::for_bytes(field, logarithms, backend)
    }

    /// Sets `output[j]` to the sum over i of `input[i] * sequence[i + j]`.
    #[inline]
    pub fn correlate(&self, input: &[u16], output: &mut [u16]) {
        self.0.correlate(input, output);
    }
}

#[cfg(feature = "wide")]
impl Correlate for Box<dyn WideMatrix> {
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
        match wide::multiples(self.multiples.are_kept(), input.len(), output.len()) {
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
                    let product: u32 = crate::logs::add_logs(log, entry.into(), field.q() - 1);
                    *sum = field.add(*sum, powers[product as usize]);
                }
            }
        });
    }
}
