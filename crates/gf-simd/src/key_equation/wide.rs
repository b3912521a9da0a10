//! The key equation over binary fields of up to 16 bits. See `massey.rs`.
//!
//! **Layout.** A vector is two planes: the low bytes of its elements, and the high bytes. A product
//! is then four maps, one to each plane from each. They are linear in the scalar, so they are the
//! sum of those for its low bits and those for its high bits.

use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

use super::lanes::{Lanes, MAX_LANES};
use super::massey::{Equation, Solution};
use crate::arch::{Aligned, Backend, Immutable, Simd, with_vectors};
use crate::field::{Factor, LinearMap, Logarithms};

/// The solver, with the tables to multiply by any element of one field.
pub trait WideSolver: Immutable {
    /// Writes a multiple of the errata locator, constant first, and returns its degree. After it
    /// come as many terms of its product with the syndromes: those just above the last syndrome.
    /// `None` if it needs more than `max_errors` errors beside the erasures.
    fn solve(
        &self,
        field: Logarithms<'_>,
        syndromes: &[u16],
        erasure_locators: &[u16],
        max_errors: usize,
        polynomials: &mut [u16],
    ) -> Option<usize>;
}

impl dyn WideSolver {
    /// `None` if the CPU lacks the back end, or if plain code is faster on it.
    #[cfg(feature = "wide")]
    pub fn new(backend: Backend, field: Logarithms<'_>, in_pairs: bool) -> Option<Box<Self>> {
        with_vectors!(backend, |simd| Box::new(Planes::new(simd, field, in_pairs)) as _)
    }

    /// Whether a problem with this many syndromes and at most this many errata fits.
    #[inline]
    pub fn accepts(&self, syndromes: usize, max_degree: usize) -> bool {
        syndromes + max_degree < MAX_LANES
    }
}

/// Multiplication by one element: to the low plane from each plane, and then to the high one.
type Multiplier<S> = [<S as Simd>::Factor; 4];

#[inline(always)]
fn sum<F: Factor>(a: &[F; 4], b: &[F; 4]) -> [F; 4] {
    [a[0].plus(&b[0]), a[1].plus(&b[1]), a[2].plus(&b[2]), a[3].plus(&b[3])]
}

struct Planes<S: Simd> {
    simd: S,
    takes_double_steps: bool,
    low_bits: u32,
    /// For each value of an element's low bits, and of its high bits.
    multipliers: [Vec<Multiplier<S>>; 2],
}

/// Multiplication by each element whose bits lie in a range.
fn multipliers<F: Factor>(field: Logarithms<'_>, bits: Range<u32>) -> Vec<[F; 4]> {
    let mut table = vec![[F::ZERO; 4]; 1 << bits.len()];
    for (index, bit) in bits.enumerate() {
        // The low bytes of the products with each bit, and then the high bytes.
        let mut images = [[0; 16]; 2];
        for other in 0..field.order().count_ones() as usize {
            [images[0][other], images[1][other]] = field.mul(1 << bit, 1 << other).to_le_bytes();
        }
        let maps = images.as_flattened().as_chunks().0;
        let single = core::array::from_fn(|map| F::of(&LinearMap(maps[map])));
        for lower in 0..1 << index {
            table[(1 << index) + lower] = sum(&table[lower], &single);
        }
    }
    table
}

impl<S: Simd> Planes<S> {
    fn new(simd: S, field: Logarithms<'_>, takes_double_steps: bool) -> Self {
        let bits = field.order().count_ones();
        let low_bits = bits.div_ceil(2);
        let multipliers = [multipliers(field, 0..low_bits), multipliers(field, low_bits..bits)];
        Self { simd, takes_double_steps, low_bits, multipliers }
    }

    #[inline(always)]
    fn scalar(&self, element: u16) -> Multiplier<S> {
        let [low, high] = &self.multipliers;
        let element: usize = element.into();
        sum(&low[element & ((1 << self.low_bits) - 1)], &high[element >> self.low_bits])
    }
}

#[derive(Clone, Copy)]
struct WideField<'a, S: Simd> {
    simd: S,
    planes: &'a Planes<S>,
    tables: Logarithms<'a>,
}

impl<S: Simd> Lanes for WideField<'_, S> {
    type Vector = [S::Vector; 2];
    type Operand = [S::Split; 2];
    type Scalar = Multiplier<S>;
    type Buffer = [[u8; MAX_LANES]; 2];

    const LANES: usize = S::LANES;
    const IS_TUNED: bool = S::IS_TUNED;
    const DIVIDES: bool = size_of::<S::Factor>() > 8;

    operations! {
        zero(self) -> Self::Vector = [self.simd.zero(); 2];
        load(self, [low, high]: &Self::Buffer, lane: usize) -> Self::Vector =
            [self.simd.load(&low[lane..]), self.simd.load(&high[lane..])];
        store(self, vector: Self::Vector, [low, high]: &mut Self::Buffer, lane: usize) = {
            self.simd.store(vector[0], &mut low[lane..]);
            self.simd.store(vector[1], &mut high[lane..]);
        };
        add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector =
            [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])];
        operand(self, [low, high]: Self::Vector) -> Self::Operand =
            [self.simd.split(low), self.simd.split(high)];
        times(self, [low, high]: &Self::Operand, maps: &Multiplier<S>) -> Self::Vector = {
            let simd: S = self.simd;
            [
                simd.xor(simd.map(low, &maps[0]), simd.map(high, &maps[1])),
                simd.xor(simd.map(low, &maps[2]), simd.map(high, &maps[3])),
            ]
        };
        shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector =
            [self.simd.shift_down(vector[0], next[0]), self.simd.shift_down(vector[1], next[1])];
        shift_down_two(self, [low, high]: Self::Vector, next: Self::Vector) -> Self::Vector =
            [self.simd.shift_down_two(low, next[0]), self.simd.shift_down_two(high, next[1])];
        first_scalar(self, vector: Self::Vector) -> Multiplier<S> =
            self.multiplier(self.first_two(vector)[0]);
        nonzero(self, [low, high]: Self::Vector) -> u64 =
            self.simd.nonzero(self.simd.or(low, high));
        first_two(self, [low, high]: Self::Vector) -> [usize; 2] = {
            let low: usize = self.simd.first_word(low) as usize;
            let high: usize = self.simd.first_word(high) as usize;
            [low & 0xff | (high & 0xff) << 8, low >> 8 & 0xff | high & 0xff00]
        };
        multiplier(self, element: usize) -> Multiplier<S> = self.planes.scalar(element as u16);
        log(self, element: usize) -> usize = self.tables.logarithms[element].into();
        quotient(self, [above, below]: [usize; 2]) -> usize = {
            let difference: usize = above.wrapping_sub(below);
            self.tables.powers[difference.min(difference.wrapping_add(self.tables.order()))].into()
        };
    }
}

impl<S: Simd> WideSolver for Planes<S> {
    fn solve(
        &self,
        field: Logarithms<'_>,
        syndromes: &[u16],
        erasures: &[u16],
        max_errors: usize,
        output: &mut [u16],
    ) -> Option<usize> {
        self.simd.enter(
            #[inline(always)]
            || {
                let max_degree: usize = erasures.len() + max_errors;
                let mut planes = Aligned([[0u8; MAX_LANES]; 2]);
                let [low, high] = &mut planes.0;
                for ((low, high), syndrome) in low.iter_mut().zip(high).zip(syndromes) {
                    [*low, *high] = syndrome.to_le_bytes();
                }
                low[syndromes.len() + max_degree] = 1;

                let equation = Equation {
                    lanes: WideField { simd: self.simd, planes: self, tables: field },
                    syndromes: syndromes.len(),
                    max_degree,
                    one: 1,
                    takes_double_steps: self.takes_double_steps,
                };
                let erasures = erasures.iter().map(
                    #[inline(always)]
                    |&locator| self.scalar(locator),
                );
                let Solution { locator, evaluator } = equation.solve(erasures, &mut planes.0)?;

                let degree: usize = evaluator.len();
                let (first, second) = output.split_at_mut(degree + 1);
                for (terms, lanes) in [(first, locator), (&mut second[..degree], evaluator)] {
                    let [low, high] = &planes.0;
                    for ((term, &low), &high) in
                        terms.iter_mut().zip(&low[lanes.clone()]).zip(&high[lanes])
                    {
                        *term = u16::from_le_bytes([low, high]);
                    }
                }
                Some(degree)
            },
        )
    }
}

#[cfg(test)]
#[test]
fn locators_are_multiples_of_the_products_over_the_errata() {
    use crate::testing::{PlainField, Random};
    let mut random = Random::new(12);
    for polynomial in [0x11d, 0x409, 0x201b, 0x1002d] {
        let field = PlainField::new(polynomial);
        for (count, errors, erased) in
            [(2, 1, 0), (16, 3, 2), (30, 15, 0), (40, 5, 30), (100, 45, 9)]
        {
            let start = random.below(field.q) as isize;
            let locators: Vec<u16> =
                (0..errors + erased).map(|i| field.exp(start + 2 * i as isize)).collect();
            let (mut terms, mut syndromes) = (locators.clone(), vec![]);
            for _ in 0..count {
                syndromes.push(terms.iter().fold(0, |sum, term| sum ^ term));
                terms.iter_mut().zip(&locators).for_each(|(term, &x)| *term = field.mul(*term, x));
            }
            for backend in Backend::testable().filter(|&backend| backend != Backend::Portable) {
                let solver = <dyn WideSolver>::new(backend, field.tables(), true).unwrap();
                let mut found = vec![0; 2 * count + 1];
                assert_eq!(
                    solver.solve(
                        field.tables(),
                        &syndromes,
                        &locators[..erased],
                        errors - 1,
                        &mut found
                    ),
                    None
                );
                let degree = solver
                    .solve(field.tables(), &syndromes, &locators[..erased], errors, &mut found)
                    .unwrap();
                let expected =
                    field.locator(locators.clone()).into_iter().map(|c| field.mul(c, found[0]));
                assert!(
                    found[0] != 0 && expected.eq(found[..=degree].iter().copied()),
                    "{backend:?}"
                );
            }
        }
    }
}
