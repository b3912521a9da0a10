//! Arithmetic in the field of 0x11b, where GFNI multiplies whole vectors.
//!
//! All fields of 256 elements are isomorphic by a linear map, so one affine instruction carries a
//! vector of symbols there and one carries it back.

use super::ByteCode;
use super::arithmetic::{Arithmetic, Evaluated};
use crate::LinearMap;
use crate::aligned::{Aligned, Table};
use crate::vector::Gfni;

pub struct AesField<S> {
    simd: S,
    images: [u8; 256],
    enter: u64,
    leave: u64,
    /// The power of each position's locator in Forney's formula.
    scales: Aligned<[u8; 256]>,
}

fn aes_product(a: u8, b: u8) -> u8 {
    (0..8).rev().fold(0, |sum: u8, bit| (sum << 1) ^ ((sum >> 7) * 0x1b) ^ ((b >> bit & 1) * a))
}

fn aes_powers(base: u8) -> impl Iterator<Item = u8> {
    core::iter::successors(Some(1), move |&power| Some(aes_product(power, base)))
}

/// The image of each symbol: α goes to an element that satisfies the same equation of degree 8.
fn isomorphism(powers: &[u8]) -> [u8; 256] {
    let basis = LinearMap(core::array::from_fn(|at| powers[at]));
    let equation = (0..=255).find(|&terms| basis.apply(terms) == powers[8]).unwrap_or(0);
    let is_root = |&candidate: &u8| {
        let mut powers = aes_powers(candidate);
        let basis = LinearMap(core::array::from_fn(|_| powers.next().unwrap_or(0)));
        powers.next() == Some(basis.apply(equation))
    };
    let mut images = [0; 256];
    for (&symbol, image) in powers.iter().zip(aes_powers((2..=255).find(is_root).unwrap_or(0))) {
        images[usize::from(symbol)] = image;
    }
    images
}

impl<S: Gfni> AesField<S> {
    pub fn new(simd: S, code: &ByteCode<'_>) -> Self {
        let images = isomorphism(code.powers);
        let preimage =
            |image: u8| images.iter().position(|&other| other == image).unwrap_or(0) as u8;
        let enter = LinearMap::from_fn(|symbol| images[usize::from(symbol)]).affine_matrix();
        let leave = LinearMap::from_fn(preimage).affine_matrix();
        let mut scales = Aligned([0; 256]);
        for position in 0..code.locators.len() {
            scales.0[position] = images[usize::from(code.power(position, code.value_exponent()))];
        }
        Self { simd, images, enter, leave, scales }
    }

    /// The product for an input of `N` vectors, by diagonals: after each, the sums rotate one lane
    /// within their block of 16, so that every input meets every output and none is broadcast.
    #[inline(always)]
    fn diagonals<const N: usize, const SYMBOLS: bool>(
        &self,
        matrix: &[u8],
        input: &[u8],
        output: &mut [[u8; 16]],
    ) {
        let simd = self.simd;
        let mut vectors = [simd.zero(); N];
        for (at, vector) in vectors.iter_mut().enumerate() {
            let bytes = &input[at * S::LANES..];
            let symbols = if at + 1 < N { simd.load(bytes) } else { simd.load_partial(bytes) };
            *vector = simd.map(&simd.split(symbols), &self.enter);
        }
        for (block, table) in output.iter_mut().zip(matrix.chunks_exact(16 * N * S::LANES)) {
            let mut sum = simd.zero();
            for diagonal in 0..16 {
                let mut terms = simd.zero();
                for (at, &vector) in vectors.iter().enumerate() {
                    let entries = simd.load(&table[(diagonal * N + at) * S::LANES..]);
                    terms = simd.xor(terms, simd.mul(vector, entries));
                }
                sum = simd.xor(simd.rotate_blocks(sum), terms);
            }
            *block = simd.fold(if SYMBOLS { simd.map(&simd.split(sum), &self.leave) } else { sum });
        }
    }
}

impl<S: Gfni> Arithmetic for AesField<S> {
    type Simd = S;
    type Matrix = Table;
    type Scalar<'a> = S::Vector;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    fn to_working(&self, symbol: u8) -> u8 {
        self.images[usize::from(symbol)]
    }

    fn matrix(&self, inputs: usize, outputs: usize, entry: &dyn Fn(usize, usize) -> u8) -> Table {
        let width = inputs.next_multiple_of(S::LANES);
        let mut table = Table::zeroed(outputs.next_multiple_of(16) * width);
        for output in 0..outputs {
            for input in 0..inputs {
                let diagonal = output / 16 * 16 + (output + 15 - input % 16) % 16;
                table[diagonal * width + input] = self.to_working(entry(input, output));
            }
        }
        table
    }

    #[inline(always)]
    fn product<const SYMBOLS: bool>(&self, matrix: &Table, input: &[u8], output: &mut [[u8; 16]]) {
        match input.len().div_ceil(S::LANES) {
            5 if S::LANES == 32 => self.diagonals::<5, SYMBOLS>(matrix, input, output),
            6 if S::LANES == 32 => self.diagonals::<6, SYMBOLS>(matrix, input, output),
            7 if S::LANES == 32 => self.diagonals::<7, SYMBOLS>(matrix, input, output),
            8 if S::LANES == 32 => self.diagonals::<8, SYMBOLS>(matrix, input, output),
            1 => self.diagonals::<1, SYMBOLS>(matrix, input, output),
            2 => self.diagonals::<2, SYMBOLS>(matrix, input, output),
            3 => self.diagonals::<3, SYMBOLS>(matrix, input, output),
            _ => self.diagonals::<4, SYMBOLS>(matrix, input, output),
        }
    }

    #[inline(always)]
    fn scalar(&self, element: u8) -> S::Vector {
        self.simd.splat(element)
    }

    #[inline(always)]
    fn first_scalar(&self, vector: S::Vector) -> S::Vector {
        self.simd.splat_first(vector)
    }

    #[inline(always)]
    fn times(&self, vector: S::Vector, scalar: S::Vector) -> S::Vector {
        self.simd.mul(vector, scalar)
    }

    #[inline(always)]
    fn mend(&self, values: &Evaluated<S::Vector>, word: &mut [u8], start: usize) -> usize {
        let simd = self.simd;
        let scaled = simd.mul(values.evaluator, simd.load(&self.scales.0[start..]));
        let errors = simd.where_zero(values.locator, simd.mul(scaled, simd.inverse(values.odd)));
        let symbols = &mut word[start..];
        let corrected =
            simd.xor(simd.load_partial(symbols), simd.map(&simd.split(errors), &self.leave));
        simd.store_partial(corrected, symbols);
        simd.nonzero(errors).count_ones() as usize
    }
}
