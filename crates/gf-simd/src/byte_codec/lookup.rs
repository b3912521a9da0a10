//! Arithmetic on the symbols as they are, with a prepared factor for each field element.

use alloc::boxed::Box;

use super::ByteCode;
use super::arithmetic::{Arithmetic, Evaluated, Vector};
use super::planes::Planes;
use crate::aligned::{Aligned, Table};
use crate::buckets::sums_by_bit;
use crate::vector::{Nibbles, Simd};
use crate::{Immutable, LinearMap};

type Factors<S> = [<S as Simd>::Factor; 256];

/// A way to multiply a vector by a matrix of 32 bytes per input and group of outputs.
pub trait Product: Immutable {
    type Simd: Simd;
    /// Outputs in a group.
    const GROUP: usize;
    /// Whether roots are better searched on bit planes.
    const BY_PLANES: bool = false;

    fn simd(&self) -> Self::Simd;
    fn place(row: &mut [u8], output: usize, entry: u8);
    fn product(
        &self,
        factors: &Factors<Self::Simd>,
        matrix: &[u8],
        input: &[u8],
        output: &mut [[u8; 16]],
    );
}

/// Rows hold 16 low nibbles and 16 high nibbles, so one shuffle of an input's tables does both.
#[allow(dead_code, reason = "some targets have no shuffles")]
pub struct ByShuffles<S>(pub S);

#[allow(dead_code, reason = "some targets have no shuffles")]
impl<S: Nibbles> ByShuffles<S> {
    #[inline(always)]
    fn groups<const N: usize>(
        &self,
        factors: &Factors<S>,
        rows: &[[u8; 32]],
        input: &[u8],
        output: &mut [[u8; 16]; N],
    ) {
        let simd = self.0;
        let mut groups = [rows; N];
        for (at, group) in groups.iter_mut().enumerate() {
            *group = &rows[at * input.len()..][..input.len()];
        }
        let mut sums = [simd.zero(); N];
        for (at, &symbol) in input.iter().enumerate() {
            let tables = simd.load(&factors[usize::from(symbol)]);
            for (sum, group) in sums.iter_mut().zip(groups) {
                *sum = simd.xor(*sum, simd.lookup(tables, simd.load(&group[at])));
            }
        }
        for (block, sum) in output.iter_mut().zip(sums) {
            *block = simd.fold(sum);
        }
    }
}

impl<S: Nibbles> Product for ByShuffles<S> {
    type Simd = S;
    const GROUP: usize = 16;

    #[inline(always)]
    fn simd(&self) -> S {
        self.0
    }

    fn place(row: &mut [u8], output: usize, entry: u8) {
        (row[output], row[16 + output]) = (entry & 15, entry >> 4);
    }

    #[inline(always)]
    fn product(&self, factors: &Factors<S>, matrix: &[u8], input: &[u8], output: &mut [[u8; 16]]) {
        let mut rows = matrix.as_chunks().0;
        let (pairs, last) = output.as_chunks_mut::<2>();
        for pair in pairs {
            self.groups(factors, rows, input, pair);
            rows = &rows[2 * input.len()..];
        }
        if let [last] = last {
            self.groups(factors, rows, input, core::array::from_mut(last));
        }
    }
}

/// Rows hold 32 entries, and are only added.
pub struct ByBuckets<S>(pub S);

impl<S: Simd> Product for ByBuckets<S> {
    type Simd = S;
    const GROUP: usize = 32;
    const BY_PLANES: bool = true;

    #[inline(always)]
    fn simd(&self) -> S {
        self.0
    }

    fn place(row: &mut [u8], output: usize, entry: u8) {
        row[output] = entry;
    }

    #[inline(always)]
    fn product(&self, factors: &Factors<S>, matrix: &[u8], input: &[u8], output: &mut [[u8; 16]]) {
        let simd = self.0;
        for (blocks, rows) in output.chunks_mut(2).zip(matrix.chunks_exact(32 * input.len())) {
            let sums = sums_by_bit::<S, 1, 2, 16>(simd, input, rows);
            let mut total = simd.zero();
            for (bit, [sum]) in sums.into_iter().take(8).enumerate() {
                total = simd.xor(total, simd.map(&simd.split(sum), &factors[1 << bit]));
            }
            simd.store_partial(total, blocks.as_flattened_mut());
        }
    }
}

pub struct Lookup<P: Product> {
    product: P,
    factors: Box<Aligned<Factors<P::Simd>>>,
    order: usize,
    logarithms: [u8; 256],
    /// Three periods, so that a product over a quotient needs no reduction.
    powers: [u8; 768],
    /// The logarithm of the power of each position's locator in Forney's formula.
    scales: [u8; 256],
    planes: Option<Planes>,
}

impl<P: Product> Lookup<P> {
    pub fn new(product: P, code: &ByteCode<'_>) -> Self {
        let order = code.powers.len();
        let powers: [u8; 768] = core::array::from_fn(|log| code.powers[log % order]);
        let (mut logarithms, mut scales) = ([0; 256], [0; 256]);
        for (log, &power) in code.powers.iter().enumerate() {
            logarithms[usize::from(power)] = log as u8;
        }
        for (position, scale) in scales[..code.locators.len()].iter_mut().enumerate() {
            *scale = code.log(position, code.value_exponent()) as u8;
        }
        let mul = |a: usize, b: usize| match (1..=order).contains(&a) && (1..=order).contains(&b) {
            true => powers[usize::from(logarithms[a]) + usize::from(logarithms[b])],
            false => 0,
        };
        let times = |element: usize| LinearMap::from_fn(|bit| mul(element, bit.into()));
        let factors =
            Box::new(Aligned(core::array::from_fn(|element| P::Simd::factor(&times(element)))));
        let planes = P::BY_PLANES.then(|| Planes::new(code, times));
        Self { product, factors, order, logarithms, powers, scales, planes }
    }
}

impl<P: Product> Arithmetic for Lookup<P> {
    type Simd = P::Simd;
    type Matrix = Table;
    type Scalar<'a> = &'a <P::Simd as Simd>::Factor;

    #[inline(always)]
    fn simd(&self) -> P::Simd {
        self.product.simd()
    }

    fn to_working(&self, symbol: u8) -> u8 {
        symbol
    }

    fn matrix(&self, inputs: usize, outputs: usize, entry: &dyn Fn(usize, usize) -> u8) -> Table {
        let mut table = Table::zeroed(outputs.div_ceil(P::GROUP) * inputs * 32);
        for output in 0..outputs {
            for input in 0..inputs {
                let row = &mut table[(output / P::GROUP * inputs + input) * 32..];
                P::place(row, output % P::GROUP, entry(input, output));
            }
        }
        table
    }

    #[inline(always)]
    fn product<const SYMBOLS: bool>(&self, matrix: &Table, input: &[u8], output: &mut [[u8; 16]]) {
        self.product.product(&self.factors.0, matrix, input, output);
    }

    #[inline(always)]
    fn scalar(&self, element: u8) -> Self::Scalar<'_> {
        &self.factors.0[usize::from(element)]
    }

    #[inline(always)]
    fn first_scalar(&self, vector: Vector<Self>) -> Self::Scalar<'_> {
        self.scalar(self.simd().first(vector))
    }

    #[inline(always)]
    fn times(&self, vector: Vector<Self>, scalar: Self::Scalar<'_>) -> Vector<Self> {
        self.simd().map(&self.simd().split(vector), scalar)
    }

    #[inline(always)]
    fn evaluate_all(&self, locator: &[u8], evaluator: &[u8]) -> Option<Evaluated<[u8; 256]>> {
        self.planes
            .as_ref()
            .filter(|_| P::BY_PLANES)
            .map(|planes| planes.evaluate(locator, evaluator))
    }

    #[inline(always)]
    fn mend(&self, values: &Evaluated<Vector<Self>>, word: &mut [u8], start: usize) -> usize {
        let simd = self.simd();
        let [mut numerators, mut denominators] = [[0; 64]; 2];
        simd.store(values.evaluator, &mut numerators);
        simd.store(values.odd, &mut denominators);
        let mut errors = simd.nonzero(values.evaluator) & !simd.nonzero(values.locator);
        let changed = errors.count_ones() as usize;
        let log = |element: u8| usize::from(self.logarithms[usize::from(element)]);
        while errors != 0 {
            let lane = errors.trailing_zeros() as usize;
            let scale = usize::from(self.scales[start + lane]);
            word[start + lane] ^=
                self.powers[scale + log(numerators[lane]) + self.order - log(denominators[lane])];
            errors &= errors - 1;
        }
        changed
    }
}
