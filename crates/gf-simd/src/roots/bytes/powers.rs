//! The table of a search with byte shuffles. Row j has X^-j for each location, split into nibbles.

use super::{RootMethods, inverse_powers};
use crate::arch::{Aligned, Nibbles};
use crate::field::{ByteArithmetic, ByteCode, COMMON, Lookup};
use crate::memory::Table;

/// The bytes that a vector of a row takes: its low nibbles, and then its high ones.
const STORED_LEN: usize = 64;

/// The most vectors of locations that are summed at once.
pub const MAX_GROUP: usize = 4;

pub const THIRD: usize = 85;

const MAX_CONSTANT_DEGREE: usize = 32;

/// The first vectors of the rows of the common field for β = α, which most codes have.
static CONSTANT_ROWS: Aligned<[[u8; STORED_LEN * MAX_GROUP]; MAX_CONSTANT_DEGREE + 1]> = {
    let powers = &COMMON.powers;
    let mut rows = [[0; _]; _];
    let mut power = 0;
    while power <= MAX_CONSTANT_DEGREE {
        let row = &mut rows[power];
        let mut location = 0;
        while location < 32 * MAX_GROUP {
            let element = powers[255 - power * location % 255];
            let at = location / 32 * STORED_LEN + 31 - location % 32;
            (row[at], row[at + 32]) = (element % 16, element / 16);
            location += 1;
        }
        power += 1;
    }
    Aligned(rows)
};

enum Rows {
    Constant,
    Built(Table),
}

pub struct Powers {
    rows: Rows,
    /// The bytes in a row.
    row_len: usize,
    /// X^-e, with location l at 255 - l.
    pub scales: [u8; 256],
    /// β^-85, which in GF(256) is a cube root of one.
    pub omega: u8,
    pub min_len_by_thirds: usize,
    /// The formula for one error needs β = α, so that a locator's logarithm is its location.
    pub takes_one_error: bool,
}

/// A row of the table is whole groups of this many vectors in a word of `len` symbols, unless it goes by thirds.
#[inline(always)]
pub fn group<S: Nibbles>(len: usize) -> usize {
    if S::IS_TUNED { len.div_ceil(32).min(MAX_GROUP) } else { 2 }
}

#[inline(always)]
fn build_rows<S: Nibbles>(field: &Lookup<S>, code: ByteCode, width: usize) -> Table {
    let mut rows = Table::zeroed((code.parity + 1) * width * STORED_LEN);
    let mut vectors = rows.as_chunks_mut::<STORED_LEN>().0.iter_mut();
    let mut log = 0;
    for _ in 0..code.parity + 1 {
        field.by_location(
            log,
            width,
            #[inline(always)]
            |_, powers| {
                let (low, high) = vectors.next().expect("room for each").split_at_mut(32);
                field.simd().store(powers, low);
                for lane in 0..32 {
                    (low[lane], high[lane]) = (low[lane] % 16, low[lane] / 16);
                }
            },
        );
        log = field.wrap(log + field.order() - code.step);
    }
    rows
}

impl Powers {
    #[inline(always)]
    pub fn new<S: Nibbles>(field: &Lookup<S>, code: ByteCode, methods: RootMethods) -> Self {
        let has_thirds = S::IS_TUNED && field.order() == 3 * THIRD;
        let min_len_by_thirds = if has_thirds { methods.min_len_by_thirds } else { usize::MAX };
        let longest_direct = code.len.min(min_len_by_thirds.saturating_sub(1)).max(1);
        let width = longest_direct.div_ceil(32).next_multiple_of(group::<S>(longest_direct));
        let width =
            if code.len >= min_len_by_thirds { width.max(THIRD.div_ceil(32)) } else { width };

        let is_common = field.is_common() && code.step == 1;
        let fits = code.parity <= MAX_CONSTANT_DEGREE && width <= MAX_GROUP;
        let (rows, width) = match methods.constant_powers && is_common && fits {
            true => (Rows::Constant, MAX_GROUP),
            false => (Rows::Built(build_rows(field, code, width)), width),
        };
        Self {
            rows,
            row_len: width * STORED_LEN,
            scales: inverse_powers(field, code, code.first + code.parity),
            omega: field.power(field.reduce((field.order() - code.step) * THIRD)),
            min_len_by_thirds,
            takes_one_error: methods.one_error && code.step == 1,
        }
    }

    /// A polynomial at `V` vectors of locations, from the vector `first` on.
    #[inline(always)]
    pub fn terms<'a, const V: usize>(
        &'a self,
        coefficients: &'a [u8],
        first: usize,
    ) -> Terms<'a, V> {
        let rows: &[u8] = match &self.rows {
            Rows::Constant => CONSTANT_ROWS.0.as_flattened(),
            Rows::Built(rows) => rows,
        };
        assert!(first < 256 && (first + V) * STORED_LEN <= self.row_len);
        assert!(coefficients.len().saturating_mul(self.row_len) <= rows.len());
        Terms { rows: &rows[first * STORED_LEN..], row_len: self.row_len, coefficients }
    }
}

/// A polynomial for whose every term the table has `V` vectors of locations.
pub struct Terms<'a, const V: usize> {
    rows: &'a [u8],
    row_len: usize,
    coefficients: &'a [u8],
}

impl<const V: usize> Terms<'_, V> {
    /// Adds the term of one power to the values, if there is such a term.
    #[inline(always)]
    pub fn add<S: Nibbles>(
        &self,
        field: &Lookup<S>,
        power: usize,
        sums: &mut [S::Vector; V],
    ) -> bool {
        let Some(&coefficient) = self.coefficients.get(power) else { return false };
        let (simd, scalar) = (field.simd(), field.scalar(coefficient));
        let start = power * self.row_len;
        // SAFETY: `Powers::terms` checked that each coefficient has a row with this many bytes left.
        let row = unsafe { self.rows.get_unchecked(start..start + V * STORED_LEN) };
        for at in 0..V {
            let [low, high] = [&row[at * STORED_LEN..], &row[at * STORED_LEN + 32..]];
            let powers = simd.of_nibbles(simd.load(low), simd.load(high));
            sums[at] = simd.xor(sums[at], field.times(&powers, scalar));
        }
        true
    }
}
