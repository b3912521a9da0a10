//! The choice of arithmetic for a field of bytes.
//!
//! A word of bytes takes so little time that its kernels must be inlined into a few functions. So
//! they are generic, and the caller's code is compiled once for each arithmetic.

use crate::arch::{Backend, with_simd};
#[cfg(feature = "batches")]
use crate::batch::LaneProducts;
use crate::field::{AesField, ByteField, Lookup};
use crate::linear::bytes::VectorTimesMatrix;
use crate::roots::bytes::ErrorValues;

/// The kernels for batches are not compiled.
#[cfg(not(feature = "batches"))]
pub trait LaneProducts {}

#[cfg(not(feature = "batches"))]
impl<A> LaneProducts for A {}

/// An arithmetic that has every kernel.
pub trait ByteKernels: VectorTimesMatrix + ErrorValues + LaneProducts {}

impl<A: VectorTimesMatrix + ErrorValues + LaneProducts> ByteKernels for A {}

/// Work that is generic over the arithmetic.
pub trait WithKernels {
    /// Its result.
    type Output;

    /// Does the work.
    fn with<A: ByteKernels>(self, arithmetic: A) -> Self::Output;
}

/// Hands the back end's arithmetic to `work`. `None` if the CPU lacks the back end, or if that has
/// no vectors that multiply.
pub fn with_kernels<W: WithKernels>(
    backend: Backend,
    field: &ByteField,
    work: W,
) -> Option<W::Output> {
    // GFNI multiplies in GF(256) only.
    let backend: Backend = if field.order() == 255 { backend } else { backend.without_gfni() };
    with_simd!(backend, |_simd|
        gfni: Some(work.with(AesField::new(_simd, field))),
        nibbles: Some(work.with(Lookup::new(_simd, field))),
        portable: None)?
}

#[cfg(test)]
mod tests {
    use std::{vec, vec::Vec};

    use super::*;
    use crate::arch::{Aligned, Simd};
    use crate::field::ByteCode;
    use crate::key_equation::bytes::solve;
    use crate::linear::bytes::{ByteMatrix, Thirds};
    use crate::roots::Places;
    use crate::roots::bytes::{Errata, RootMethods};
    use crate::testing::{PlainField, Random};

    fn product<A: ByteKernels>(arithmetic: &A, matrix: &ByteMatrix, input: &[u8]) -> Vec<u8> {
        let mut outputs = Vec::new();
        arithmetic.product(matrix, input, |_, some| outputs.extend(some));
        outputs
    }

    struct Check<'a>(&'a PlainField, ByteCode);

    impl Check<'_> {
        /// With zeros up to a multiple of 32.
        fn syndromes(&self, word: &[u8]) -> Vec<u8> {
            let Self(field, ByteCode { first, step, parity, .. }) = *self;
            let low_first: Vec<u16> = word.iter().rev().map(|&symbol| symbol.into()).collect();
            let at_root = |j| field.evaluate(&low_first, field.exp((step * (first + j)) as isize));
            let padded = 0..parity.next_multiple_of(32);
            padded.map(|j| if j < parity { at_root(j) as u8 } else { 0 }).collect()
        }

        fn parity<A: ByteKernels>(&self, arithmetic: &A, random: &mut Random) {
            let Self(field, code @ ByteCode { first, step, parity, len }) = *self;
            let taps =
                field.locator((first..first + parity).map(|j| field.exp((step * j) as isize)));
            let matrix = arithmetic.parity_matrix(code, taps[1..].iter().map(|&tap| tap as u8));
            let stride = parity.next_multiple_of(32);
            let shift_register = |data: &[u8]| {
                let mut register = vec![0; stride];
                for &symbol in data {
                    let feedback = symbol ^ register.remove(0);
                    register.push(0);
                    (0..parity).for_each(|at| {
                        register[at] ^= field.mul(feedback.into(), taps[at + 1]) as u8
                    });
                }
                register
            };
            for used in (1..=len - parity).rev().take(17).chain([1 + random.below(len - parity)]) {
                let data: Vec<u8> = (0..used).map(|_| random.below(field.q) as u8).collect();
                assert_eq!(product(arithmetic, &matrix, &data), shift_register(&data));
            }
        }

        fn thirds<A: ByteKernels>(&self, arithmetic: &A, random: &mut Random) {
            let Some(thirds) = arithmetic.thirds(self.1) else { return };
            for used in Thirds::MIN_LEN..=self.1.len {
                let word = random.bytes(used);
                let found = arithmetic.syndromes_by_thirds(&thirds, &word);
                assert!(found.as_flattened().starts_with(&self.syndromes(&word)));
            }
        }

        /// From the syndromes of some errors back to the errors.
        fn errors_come_back<A: ByteKernels>(
            &self,
            arithmetic: &A,
            random: &mut Random,
            is_plain: bool,
        ) {
            let Self(field, code @ ByteCode { parity, len, .. }) = *self;
            let matrix = arithmetic.syndrome_matrix(code, len);
            let min_len_by_thirds = if is_plain { usize::MAX } else { 0 };
            let methods =
                RootMethods { min_len_by_thirds, constant_powers: !is_plain, one_error: !is_plain };
            let table = arithmetic.root_table(code, methods);
            for erased in [0, random.below(parity), parity] {
                let used = parity + random.below(len - parity + 1);
                let mut locations: Vec<usize> = (0..used).collect();
                (0..used).for_each(|at| locations.swap(at, random.below(used)));
                let errata = erased + (parity - erased) / 2;
                let mut word = vec![0; used];
                for &location in &locations[..errata] {
                    word[used - 1 - location] = 1 + random.below(field.q - 1) as u8;
                }
                let mut syndromes = product(arithmetic, &matrix, &word);
                let mut state = Aligned([0; 512]);
                state.0[..syndromes.len()].copy_from_slice(&syndromes);
                let simd = arithmetic.simd();
                for chunk in syndromes.chunks_mut(A::Simd::LANES) {
                    simd.store_partial(arithmetic.to_symbols(simd.load_partial(chunk)), chunk);
                }
                assert_eq!(syndromes, self.syndromes(&word));

                let erased: Vec<u8> = locations[..erased].iter().map(|&at| at as u8).collect();
                let found =
                    solve(arithmetic, &mut state, &code, &erased, errata - erased.len(), !is_plain)
                        .unwrap();
                let (locator, evaluator) = (&state.0[found.locator], &state.0[found.evaluator]);
                let found = Errata { locator, evaluator, erased: &erased };
                assert_eq!(
                    arithmetic.mend(&table, found, &mut word, &mut Places::new()),
                    Some(errata)
                );
                assert_eq!(word, vec![0; used]);
            }
        }
    }

    impl WithKernels for Check<'_> {
        type Output = ();

        fn with<A: ByteKernels>(self, arithmetic: A) {
            let mut random = Random::new(self.1.len as u64);
            self.parity(&arithmetic, &mut random);
            self.thirds(&arithmetic, &mut random);
            for is_plain in [false, true] {
                self.errors_come_back(&arithmetic, &mut random, is_plain);
            }
        }
    }

    #[test]
    fn every_byte_kernel_equals_its_plain_function() {
        let shapes = [
            (9, 2),
            (15, 7),
            (33, 16),
            (64, 17),
            (100, 32),
            (136, 20),
            (161, 45),
            (170, 30),
            (200, 64),
            (255, 17),
            (255, 32),
            (255, 33),
            (255, 48),
            (255, 130),
        ];
        for polynomial in [0x13, 0x43, 0x11d, 0x12d, 0x187] {
            let field = PlainField::new(polynomial);
            let bytes = if polynomial == 0x11d { ByteField::common() } else { field.as_bytes() };
            for backend in Backend::testable() {
                for (len, count) in shapes.into_iter().filter(|shape| shape.0 < field.q) {
                    let code = ByteCode {
                        first: len % 7,
                        step: [1, 2, 1, 11][count % 4],
                        parity: count,
                        len,
                    };
                    let ran = with_kernels(backend, &bytes, Check(&field, code));
                    assert!(ran.is_some() || backend.without_gfni() == Backend::Portable);
                }
            }
        }
    }
}
