//! Chien's search and Forney's formula over a field of bytes, at all locations at once.
//!
//! **Formula.** With X = β^l, location l is in error if Λ(1/X) = 0, and its value is then
//! X^-e Ω(1/X) over the odd terms of Λ(1/X), for a constant exponent e.
//!
//! **Layout.** Row j of the table has X^-j, in vectors that count from the end of the word. Within
//! a vector the lanes are in the order of the word, so any shorter word uses the first vectors.
//!
//! **Equals** the errors that the tests of `byte_kernels.rs` put in.

mod quotients;
mod shuffles;

use core::marker::PhantomData;

use crate::arch::Simd;
use crate::field::{ByteArithmetic, Split, Vector};
use crate::memory::Table;

/// The powers of the locators, for words of up to some length.
pub struct RootTable<A: ByteArithmetic> {
    /// The vectors in a row.
    width: usize,
    rows: Rows,
    /// X^-e, with location l at 255 - l.
    scales: [u8; 256],
    /// β^-85, which is a cube root of one if the word is long.
    third: u8,
    /// Whether β is α, so that a locator's logarithm is its location.
    has_unit_step: bool,
    arithmetic: PhantomData<A>,
}

/// Row after row.
enum Rows {
    Constant(&'static [u8]),
    Built(Table),
}

/// What the key equation has given.
#[derive(Clone, Copy)]
pub struct Errata<'a> {
    /// One term longer than the evaluator.
    pub locator: &'a [u8],
    /// Constant first, like the locator.
    pub evaluator: &'a [u8],
    /// Distinct locations that are among the locator's roots.
    pub erased: &'a [u8],
}

/// The kernel, for one way to multiply.
pub trait ErrorValues: ByteArithmetic + Sized {
    /// The bytes that a vector of a row takes.
    const STORED_LEN: usize;

    /// Writes a vector of a row.
    fn store_powers(&self, powers: Vector<Self>, bytes: &mut [u8]);

    /// Reads it, ready to be multiplied.
    fn load_powers(&self, bytes: &[u8]) -> Split<Self>;

    /// The rows for the longest word, if the compiler has built them.
    fn constant_rows(&self, _step: usize, _degree: usize) -> Option<&'static [u8]> {
        None
    }

    /// The vectors of each row that a word of `len` symbols, or any shorter one, reads.
    fn row_width(len: usize) -> usize;

    /// Mends the word if the locator has all its roots there, which makes the result a codeword.
    /// Returns how many symbols changed.
    fn mend(&self, table: &RootTable<Self>, errata: Errata<'_>, word: &mut [u8]) -> Option<usize>;
}

/// Hands `count` vectors of X^-j, from the end of the word, to `take`. β^j is α^log, and its power
/// -`LANES` is α^per_vector.
#[inline(always)]
fn each_vector_of_powers<A: ByteArithmetic>(
    field: &A,
    [log, per_vector]: [usize; 2],
    count: usize,
    mut take: impl FnMut(usize, Vector<A>),
) {
    let mut powers: Vector<A> = field.powers(field.wrap(per_vector + log), log);
    take(0, powers);
    for index in 1..count {
        powers = field.times(&field.simd().split(powers), field.scalar(field.power(per_vector)));
        take(index, powers);
    }
}

/// `steps` are the logarithms of [`each_vector_of_powers`] for row 1.
#[inline(always)]
fn build_rows<A: ErrorValues>(field: &A, steps: [usize; 2], width: usize, degree: usize) -> Table {
    let mut rows = Table::zeroed((degree + 1) * width * A::STORED_LEN);
    let mut logs: [usize; 2] = [0; 2];
    for row in rows.chunks_exact_mut(width * A::STORED_LEN) {
        each_vector_of_powers(
            field,
            logs,
            width,
            #[inline(always)]
            |index, vector| field.store_powers(vector, &mut row[index * A::STORED_LEN..]),
        );
        logs = [field.wrap(logs[0] + steps[0]), field.wrap(logs[1] + steps[1])];
    }
    rows
}

impl<A: ErrorValues> RootTable<A> {
    /// Prepares for β = α^step, locators of up to `degree`, and Forney's exponent e.
    #[inline(always)]
    pub fn new(field: &A, step: usize, len: usize, degree: usize, exponent: usize) -> Self {
        let simd: A::Simd = field.simd();
        let lanes: usize = A::Simd::LANES;
        // Logarithms are small, and a short division is faster.
        let times =
            |log: usize, factor: usize| ((log * factor) as u32 % field.order() as u32) as usize;
        let inverse_step: usize = field.order() - step;
        let steps: [usize; 2] = [step, times(inverse_step, lanes)];
        let constant: Option<&[u8]> = field.constant_rows(step, degree);
        let width: usize = A::row_width(if constant.is_some() { field.order() } else { len });
        let rows: Rows = match constant {
            Some(rows) => Rows::Constant(rows),
            None => Rows::Built(build_rows(field, steps, width, degree)),
        };
        let mut scales: [u8; 256] = [0; 256];
        each_vector_of_powers(
            field,
            [times(steps[0], exponent), times(steps[1], exponent)],
            len.div_ceil(lanes),
            #[inline(always)]
            |index, vector| simd.store(vector, &mut scales[256 - lanes * (index + 1)..]),
        );
        let third: u8 = field.power(times(inverse_step, 85));
        Self { width, rows, scales, third, has_unit_step: step == 1, arithmetic: PhantomData }
    }

    #[inline(always)]
    fn search<'a>(&'a self, field: &'a A) -> Search<'a, A> {
        let rows: &[u8] = match &self.rows {
            Rows::Constant(rows) => rows,
            Rows::Built(rows) => rows,
        };
        Search {
            field,
            rows,
            row_len: self.width * A::STORED_LEN,
            scales: &self.scales,
            third: self.third,
        }
    }
}

/// A table in use.
struct Search<'a, A> {
    field: &'a A,
    rows: &'a [u8],
    row_len: usize,
    scales: &'a [u8; 256],
    third: u8,
}

/// A polynomial for whose every term the table has `V` vectors of locations.
struct Terms<'a, A, const V: usize> {
    search: &'a Search<'a, A>,
    coefficients: &'a [u8],
}

impl<A: ErrorValues> Search<'_, A> {
    #[inline(always)]
    fn terms<'a, const V: usize>(&'a self, coefficients: &'a [u8]) -> Terms<'a, A, V> {
        assert!(V * A::STORED_LEN <= self.row_len);
        assert!(coefficients.len().saturating_mul(self.row_len) <= self.rows.len());
        Terms { search: self, coefficients }
    }

    /// Adds the terms `first`, `first + stride` and so on of a polynomial.
    #[inline(always)]
    fn add_terms<const V: usize>(
        &self,
        coefficients: &[u8],
        [first, stride]: [usize; 2],
        sums: &mut [Vector<A>; V],
    ) {
        let terms: Terms<'_, A, V> = self.terms(coefficients);
        let mut power: usize = first;
        while terms.add(power, sums) {
            power += stride;
        }
    }
}

impl<A: ErrorValues, const V: usize> Terms<'_, A, V> {
    /// Adds the term of one power to the values, if there is such a term.
    #[inline(always)]
    fn add(&self, power: usize, sums: &mut [Vector<A>; V]) -> bool {
        let Some(&coefficient) = self.coefficients.get(power) else { return false };
        let Search { field, rows, row_len, .. } = *self.search;
        let scalar: A::Scalar<'_> = field.scalar(coefficient);
        let start: usize = power * row_len;
        // SAFETY: `Search::terms` checked that each coefficient has a row of this many bytes.
        let row: &[u8] = unsafe { rows.get_unchecked(start..start + V * A::STORED_LEN) };
        for at in 0..V {
            let powers: Split<A> = field.load_powers(&row[at * A::STORED_LEN..]);
            sums[at] = field.simd().xor(sums[at], field.times(&powers, scalar));
        }
        true
    }
}
