//! The choice of arithmetic for a field of bytes.
//!
//! A word of bytes takes so little time that its kernels must be inlined into one function. So
//! they are generic, and the caller's code is compiled once for each arithmetic.

use crate::arch::{Backend, with_simd};
use crate::field::{AesField, ByteField, Lookup};
use crate::linear::bytes::VectorTimesMatrix;
use crate::roots::bytes::ErrorValues;

/// An arithmetic that has every kernel.
pub trait ByteKernels: VectorTimesMatrix + ErrorValues {}

impl<A: VectorTimesMatrix + ErrorValues> ByteKernels for A {}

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
    use crate::division::remainders::fill_remainders;
    use crate::key_equation::bytes::{solve, solve_pair};
    use crate::linear::rows::Coefficients;
    use crate::roots::bytes::{Errata, RootTable};
    use crate::testing::{PlainField, Random};

    fn convert<A: ByteKernels>(arithmetic: &A, bytes: &mut [u8], to_elements: bool) {
        let simd = arithmetic.simd();
        for chunk in bytes.chunks_mut(A::Simd::LANES) {
            let vector = simd.load_partial(chunk);
            let image = if to_elements {
                arithmetic.to_elements(vector)
            } else {
                arithmetic.to_symbols(vector)
            };
            simd.store_partial(image, chunk);
        }
    }

    struct Check<'a>(&'a PlainField, usize, usize);

    impl Check<'_> {
        fn remainders_and_products<A: ByteKernels>(&self, arithmetic: &A, random: &mut Random) {
            let Self(field, len, count) = *self;
            let stride = count.next_multiple_of(A::Simd::LANES);
            let taps = random.symbols(count, field.q);
            let mut rows = vec![0; len * stride];
            (0..count).for_each(|at| rows[(len - 1) * stride + at] = taps[at] as u8);
            convert(arithmetic, &mut rows, true);
            fill_remainders(arithmetic, &mut rows, stride);
            let matrix = arithmetic.matrix(Coefficients { entries: &rows, stride }, len, count);
            for used in (1..=len).rev().take(17).chain([1 + random.below(len)]) {
                let input = random.symbols(used, field.q);
                let mut register = vec![0; count];
                for &symbol in &input {
                    let feedback = symbol ^ register.remove(0);
                    register.push(0);
                    (0..count).for_each(|at| register[at] ^= field.mul(feedback, taps[at]));
                }
                let input: Vec<u8> = input.iter().map(|&symbol| symbol as u8).collect();
                let mut blocks = vec![[0; 16]; count.div_ceil(16)];
                arithmetic.remainder(&matrix, &input, &mut blocks);
                assert!((0..count).all(|at| u16::from(blocks[at / 16][at % 16]) == register[at]));
            }
        }

        fn thirds<A: ByteKernels>(&self, arithmetic: &A, random: &mut Random) {
            let Self(field, len, count) = *self;
            for step in [1, 3, 11] {
                let first = random.below(field.q - 1);
                let Some(thirds) = arithmetic.thirds([first, step], len, count) else { return };
                for used in (0..=len).filter(|&used| thirds.serves(used)) {
                    let low_first = random.symbols(used, field.q);
                    let word: Vec<u8> =
                        low_first.iter().rev().map(|&symbol| symbol as u8).collect();
                    let found = arithmetic.product_by_thirds(&thirds, &word);
                    for (j, &value) in found.as_flattened().iter().enumerate() {
                        let plain =
                            field.evaluate(&low_first, field.exp((first + step * j) as isize));
                        assert_eq!(u16::from(value), if j < count { plain } else { 0 });
                    }
                }
            }
        }

        /// From the syndromes of some errors, at the roots β^3, β^4 and so on, back to the errors.
        fn errors_come_back<A: ByteKernels>(&self, arithmetic: &A, random: &mut Random) {
            let Self(field, len, count) = *self;
            let step = if len % 2 == 0 || len == 255 { 1 } else { 2 };
            let matrix = arithmetic.vandermonde([3 * step, step], len, count);
            let table = RootTable::new(arithmetic, step, len, count, 3 + count);
            for erased in [0, random.below(count), count] {
                let used = count + random.below(len - count + 1);
                let mut locations: Vec<usize> = (0..used).collect();
                (0..used).for_each(|at| locations.swap(at, random.below(used)));
                let errata = erased + (count - erased) / 2;
                let mut word = vec![0; used];
                for &location in &locations[..errata] {
                    word[used - 1 - location] = 1 + random.below(field.q - 1) as u8;
                }
                let mut state = Aligned([0; 512]);
                let blocks = &mut state.0.as_chunks_mut().0[..2 * count.div_ceil(32)];
                arithmetic.product::<false>(&matrix, &word, blocks);
                let (mut syndromes, mut pair) = (state.0, [state; 2]);
                convert(arithmetic, &mut syndromes, false);
                let low_first: Vec<u16> = word.iter().rev().map(|&symbol| symbol.into()).collect();
                let plain =
                    |j: usize| field.evaluate(&low_first, field.exp((step * (3 + j)) as isize));
                assert!((0..count).all(|j| u16::from(syndromes[j]) == plain(j)));

                let locator = |&location: &usize| arithmetic.power(step * location % (field.q - 1));
                let erasures = locations[..erased].iter().map(locator);
                let found =
                    solve(arithmetic, &mut state, count, erasures, errata - erased).unwrap();
                if erased == 0 {
                    assert!(
                        solve_pair(arithmetic, &mut pair, count, errata)
                            .iter()
                            .all(Option::is_some)
                    );
                    assert!(pair.iter().all(|solved| solved.0 == state.0));
                }
                let (locator, evaluator) = (&state.0[found.locator], &state.0[found.evaluator]);
                let erased: Vec<u8> = locations[..erased].iter().map(|&at| at as u8).collect();
                let found = Errata { locator, evaluator, erased: &erased };
                let changed = arithmetic.mend(&table, found, &mut word);
                assert_eq!(changed, Some(errata));
                assert_eq!(word, vec![0; used]);
            }
        }
    }

    impl WithKernels for Check<'_> {
        type Output = ();

        fn with<A: ByteKernels>(self, arithmetic: A) {
            let mut random = Random::new(self.1 as u64);
            self.remainders_and_products(&arithmetic, &mut random);
            self.thirds(&arithmetic, &mut random);
            self.errors_come_back(&arithmetic, &mut random);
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
                    let ran = with_kernels(backend, &bytes, Check(&field, len, count));
                    assert!(ran.is_some() || backend.without_gfni() == Backend::Portable);
                }
            }
        }
    }
}
