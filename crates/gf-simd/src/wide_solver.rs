//! The key equation over binary fields of up to 16 bits, with each vector held as two planes: the
//! low bytes of its elements and the high bytes.

use alloc::vec::Vec;

use crate::aligned::Aligned;
use crate::arch::with_simd;
use crate::solver::{Lanes, MAX_LANES, Problem, solve};
use crate::vector::Simd;
use crate::{Backend, Immutable, LinearMap, Shared};

/// The tables to multiply by any element of one field.
#[derive(Clone)]
pub struct WideSolver(Shared<dyn Kernel>);
crate::opaque_debug!(WideSolver);

impl WideSolver {
    /// Prepares the field of `q` elements with the product `mul`. `None` if the CPU lacks the back
    /// end, or if plain code is faster on it.
    pub fn new(backend: Backend, q: usize, mul: &dyn Fn(u16, u16) -> u16) -> Option<Self> {
        with_simd!(backend, |simd|
            gfni: Some(Self(Shared::new(Planes::new(simd, q, mul)))),
            nibbles: Some(Self(Shared::new(Planes::new(simd, q, mul)))),
            portable: { let _ = (simd, q, mul); None })?
    }

    /// Whether a problem with this many syndromes and at most this many errata fits.
    #[inline]
    pub fn accepts(&self, syndromes: usize, max_degree: usize) -> bool {
        syndromes + max_degree < MAX_LANES
    }

    /// Writes a multiple of the errata locator, constant first, and returns its number of terms.
    /// `None` if it needs more than `max_errors` errors beside the erasures, given by their locators.
    #[inline]
    pub fn locator(
        &self,
        syndromes: &[u16],
        erasures: &[u16],
        max_errors: usize,
        locator: &mut [u16],
    ) -> Option<usize> {
        self.0.locator(syndromes, erasures, max_errors, locator)
    }
}

trait Kernel: Immutable {
    fn locator(
        &self,
        syndromes: &[u16],
        erasures: &[u16],
        max_errors: usize,
        locator: &mut [u16],
    ) -> Option<usize>;
}

/// Multiplication by one element: the map to each plane from each plane.
type Multiplier<S> = [[<S as Simd>::Factor; 2]; 2];

struct Planes<S: Simd> {
    simd: S,
    /// For the elements that have only a low byte, then for those that have only a high one.
    multipliers: Vec<Multiplier<S>>,
}

#[allow(dead_code, reason = "some targets have no shuffles")]
impl<S: Simd> Planes<S> {
    fn new(simd: S, q: usize, mul: &dyn Fn(u16, u16) -> u16) -> Self {
        let product = |a: usize, b: usize| if a.max(b) < q { mul(a as u16, b as u16) } else { 0 };
        let multiplier = |element: usize| {
            let map = |to: u32, from: u32| {
                LinearMap::from_fn(|bit| (product(element, usize::from(bit) << from) >> to) as u8)
            };
            [0, 8].map(|to| [0, 8].map(|from| S::factor(&map(to, from))))
        };
        Self { simd, multipliers: (0..256).chain((0..q).step_by(256)).map(multiplier).collect() }
    }

    #[inline(always)]
    fn scalar(&self, [low, high]: [u8; 2]) -> [&Multiplier<S>; 2] {
        [&self.multipliers[usize::from(low)], &self.multipliers[256 + usize::from(high)]]
    }
}

impl<'a, S: Simd> Lanes for &'a Planes<S> {
    type Vector = [S::Vector; 2];
    type Scalar = [&'a Multiplier<S>; 2];
    type Buffer = [[u8; MAX_LANES]; 2];

    const LANES: usize = S::LANES;

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn load(self, [low, high]: &Self::Buffer, lane: usize) -> Self::Vector {
        [self.simd.load(&low[lane..]), self.simd.load(&high[lane..])]
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector, [low, high]: &mut Self::Buffer, lane: usize) {
        self.simd.store(vector[0], &mut low[lane..]);
        self.simd.store(vector[1], &mut high[lane..]);
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn times(self, vector: Self::Vector, scalar: Self::Scalar) -> Self::Vector {
        let (simd, mut product) = (self.simd, self.zero());
        let (low, high) = (simd.split(vector[0]), simd.split(vector[1]));
        for multiplier in scalar {
            for (plane, [from_low, from_high]) in product.iter_mut().zip(multiplier) {
                *plane = simd
                    .xor(*plane, simd.xor(simd.map(&low, from_low), simd.map(&high, from_high)));
            }
        }
        product
    }

    #[inline(always)]
    fn shift_down(self, vector: Self::Vector, next: Self::Vector) -> Self::Vector {
        [self.simd.shift_down(vector[0], next[0]), self.simd.shift_down(vector[1], next[1])]
    }

    #[inline(always)]
    fn nonzero(self, [low, high]: Self::Vector) -> u64 {
        self.simd.nonzero(self.simd.or(low, high))
    }

    #[inline(always)]
    fn first(self, [low, high]: Self::Vector) -> (Self::Scalar, bool) {
        let bytes = [self.simd.first(low), self.simd.first(high)];
        (self.scalar(bytes), bytes[0] | bytes[1] == 0)
    }
}

impl<S: Simd> Kernel for Planes<S> {
    fn locator(
        &self,
        syndromes: &[u16],
        erasures: &[u16],
        max_errors: usize,
        locator: &mut [u16],
    ) -> Option<usize> {
        self.simd.enter(
            #[inline(always)]
            || {
                let planes = &mut Aligned([[0; MAX_LANES]; 2]).0;
                let (max_degree, [low, high]) = (erasures.len() + max_errors, &mut *planes);
                for ((low, high), syndrome) in low.iter_mut().zip(high).zip(syndromes) {
                    [*low, *high] = syndrome.to_le_bytes();
                }
                low[syndromes.len() + max_degree] = 1;
                let erasures = erasures.iter().map(|locator| self.scalar(locator.to_le_bytes()));
                let problem = Problem {
                    syndromes: syndromes.len(),
                    erasures,
                    max_degree,
                    one: self.scalar([1, 0]),
                };
                let solution = solve(self, problem, planes)?;
                let start = solution.evaluator + max_degree;
                let terms = planes[0][start..].iter().zip(&planes[1][start..]);
                for (term, (&low, &high)) in locator[..=solution.degree].iter_mut().zip(terms) {
                    *term = u16::from_le_bytes([low, high]);
                }
                Some(solution.degree + 1)
            },
        )
    }
}
