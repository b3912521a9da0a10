//! Many words of GF(256) at once, with one word to a lane.
//!
//! **Formula.** The stages are those of one word: its syndromes, and Berlekamp-Massey. As all lanes
//! have the same locations, the syndromes are an additive FFT. The roots are then sought word by word,
//! which fills the vectors too: three more FFTs were no faster.
//!
//! **Layout.** A vector, here called a row, holds one symbol or one coefficient of every word.
//!
//! **Equals** the decoder for one word, as the tests of `reed-solomon` check.

mod massey;
mod points;
mod products;
mod syndromes;

use arrayvec::ArrayVec;

pub use massey::Locators;
pub use products::LaneProducts;

use crate::arch::{ByteLanes, Simd};
use crate::field::{ByteCode, Vector};
use points::Points;
use syndromes::Places;

/// The most parity symbols.
pub const MAX_PARITY: usize = 64;

/// The shortest word.
pub const MIN_LEN: usize = 16;

/// The most errors.
pub const MAX_DEGREE: usize = MAX_PARITY / 2;

/// The tables and the working space for words of one length.
pub struct Batch<'a, A: LaneProducts> {
    field: &'a A,
    code: ByteCode,
    points: Points,
    places: Places,
    /// Built for the first damaged words.
    tables: Option<A::Tables>,
    /// The symbols, in the rows of their locators. Other rows stay zero.
    symbols: [Vector<A>; 256],
    syndromes: ArrayVec<Vector<A>, MAX_PARITY>,
}

impl<'a, A: LaneProducts> Batch<'a, A> {
    /// Whether the kernels take words of `code.len` symbols.
    #[inline]
    pub fn accepts(field: &A, code: ByteCode) -> bool {
        field.order() == 255 && code.parity <= MAX_PARITY && code.len >= MIN_LEN
    }

    /// Prepares for a code that it [`accepts`](Self::accepts).
    #[inline(always)]
    pub fn new(field: &'a A, code: ByteCode) -> Self {
        let points = Points::new(field.tables(), field.power(code.step));
        let places = Places::new(field.tables(), &points, code);
        Self {
            field,
            code,
            points,
            places,
            tables: None,
            symbols: [field.simd().zero(); 256],
            syndromes: ArrayVec::new(),
        }
    }
}

/// Transposes each 16 x 16 block of bytes.
#[inline(always)]
fn transpose<S: ByteLanes>(simd: S, mut vectors: [S::Vector; 16]) -> [S::Vector; 16] {
    // A round rotates the eight bits of a byte's row and column by one, so four exchange them.
    for _ in 0..4 {
        let before = vectors;
        for at in 0..8 {
            [vectors[2 * at], vectors[2 * at + 1]] = simd.zip_blocks(before[at], before[at + 8]);
        }
    }
    vectors
}

/// The bytes of some rows.
#[inline(always)]
fn bytes_of<S: ByteLanes>(rows: &[S::Vector]) -> &[u8] {
    const { assert!(size_of::<S::Vector>() == <S as Simd>::LANES) };
    // SAFETY: the vectors of every back end are plain bytes, in the order of their lanes.
    unsafe { core::slice::from_raw_parts(rows.as_ptr().cast(), size_of_val(rows)) }
}
