//! The symbols that one instruction works on, in either field.
//!
//! GF(2^16) is worked in as pairs u + v β over its subfield of bytes, where β² = β + δ. In a Cantor
//! basis that subfield is the symbols below 256, β is 256 and δ is 128; v is a symbol's high byte,
//! and u its low byte plus a linear map of v. Most skews lie in the subfield, and scale u and v
//! alike. Any other takes three products of bytes, by Karatsuba's method.

use alloc::vec::Vec;

use crate::arch::Simd;
use crate::field::{ByteField, Factor, Factors, LinearMap, Logarithms};
use crate::memory::Stored;

/// The most bytes in a cell.
pub const MAX_CELL: usize = 128;

/// The low bytes of this many symbols precede their high bytes.
const BLOCK: usize = 32;

pub trait Cells: Copy {
    type Simd: Simd;
    type Cell: Copy;
    type Multiplier: Copy;

    /// Bytes in a cell.
    const LEN: usize;
    /// Whether every factor is below 256.
    const HAS_ONLY_BYTES: bool;

    fn simd(self) -> Self::Simd;
    /// The arithmetic for factors below 256, on the same working rows.
    fn subfield(&self) -> Bytes<'_, Self::Simd>;

    /// From a working row.
    fn read(self, bytes: &[u8]) -> Self::Cell;
    /// To a working row.
    fn write(self, cell: Self::Cell, bytes: &mut [u8]);
    /// From the caller's row.
    fn import(self, bytes: &[u8]) -> Self::Cell;
    /// To the caller's row.
    fn export(self, cell: Self::Cell, bytes: &mut [u8]);
    /// The end of the caller's row, which is less than a cell, as a whole one.
    fn pad(end: &[u8]) -> [u8; MAX_CELL];
    /// Undoes [`pad`](Self::pad) in place, for an end of `len` bytes.
    fn unpad(cell: &mut [u8; MAX_CELL], len: usize);

    fn add(self, a: Self::Cell, b: Self::Cell) -> Self::Cell;
    fn multiplier(self, factor: u16) -> Self::Multiplier;
    fn times(self, cell: Self::Cell, multiplier: &Self::Multiplier) -> Self::Cell;
}

/// A cell is a vector of symbols.
#[derive(Clone, Copy)]
pub struct Bytes<'a, S: Simd> {
    pub simd: S,
    pub factors: &'a [S::Factor; 256],
}

impl<S: Simd> Cells for Bytes<'_, S> {
    type Simd = S;
    type Cell = S::Vector;
    type Multiplier = S::Factor;

    const LEN: usize = S::LANES;
    const HAS_ONLY_BYTES: bool = true;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn subfield(&self) -> Bytes<'_, S> {
        *self
    }

    #[inline(always)]
    fn read(self, bytes: &[u8]) -> S::Vector {
        self.simd.load(bytes)
    }

    #[inline(always)]
    fn write(self, cell: S::Vector, bytes: &mut [u8]) {
        self.simd.store(cell, bytes);
    }

    #[inline(always)]
    fn import(self, bytes: &[u8]) -> S::Vector {
        self.read(bytes)
    }

    #[inline(always)]
    fn export(self, cell: S::Vector, bytes: &mut [u8]) {
        self.write(cell, bytes);
    }

    fn pad(end: &[u8]) -> [u8; MAX_CELL] {
        let mut cell: [u8; MAX_CELL] = [0; MAX_CELL];
        cell[..end.len()].copy_from_slice(end);
        cell
    }

    fn unpad(_: &mut [u8; MAX_CELL], _: usize) {}

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.xor(a, b)
    }

    #[inline(always)]
    fn multiplier(self, factor: u16) -> S::Factor {
        self.factors[usize::from(factor as u8)]
    }

    #[inline(always)]
    fn times(self, cell: S::Vector, multiplier: &S::Factor) -> S::Vector {
        self.simd.map(&self.simd.split(cell), multiplier)
    }
}

/// The tables of GF(2^16) over its subfield.
pub struct Tower<S: Simd> {
    factors: Stored<Factors<S>>,
    /// From v to the low byte of v β, as a map and for each v.
    spill: S::Factor,
    spills: [u8; 256],
    times_delta: [u8; 256],
}

impl<S: Simd> Tower<S> {
    pub fn new(field: Logarithms<'_>) -> Self {
        let subfield_powers: Vec<u8> = (0..255).map(|log| field.exp(257 * log) as u8).collect();
        let spills: [u8; 256] = core::array::from_fn(|v| field.mul(v as u16, 256) as u8);
        Self {
            factors: ByteField::new(&subfield_powers).factors(),
            spill: Factor::of(&LinearMap::from_fn(|v| spills[usize::from(v)])),
            spills,
            times_delta: core::array::from_fn(|v| field.mul(v as u16, 128) as u8),
        }
    }
}

/// A cell is a vector of u, and then one of v.
#[derive(Clone, Copy)]
pub struct Pairs<'a, S: Simd> {
    pub simd: S,
    pub tower: &'a Tower<S>,
}

impl<S: Simd> Pairs<'_, S> {
    /// Turns low bytes into u, or back.
    #[inline(always)]
    fn exchange(self, [low, high]: [S::Vector; 2]) -> [S::Vector; 2] {
        let spill: S::Vector = self.simd.map(&self.simd.split(high), &self.tower.spill);
        [self.simd.xor(low, spill), high]
    }

    /// The low (0) or the high (1) bytes of a cell in the caller's row.
    #[inline(always)]
    fn gather(self, bytes: &[u8], plane: usize) -> S::Vector {
        let mut lanes: [[u8; BLOCK]; 2] = [[0; BLOCK]; 2];
        for (block, lanes) in lanes[..S::LANES / BLOCK].iter_mut().enumerate() {
            lanes.copy_from_slice(&bytes[(2 * block + plane) * BLOCK..][..BLOCK]);
        }
        self.simd.load(lanes.as_flattened())
    }

    #[inline(always)]
    fn scatter(self, vector: S::Vector, bytes: &mut [u8], plane: usize) {
        let mut lanes: [[u8; BLOCK]; 2] = [[0; BLOCK]; 2];
        self.simd.store(vector, lanes.as_flattened_mut());
        for (block, lanes) in lanes[..S::LANES / BLOCK].iter().enumerate() {
            bytes[(2 * block + plane) * BLOCK..][..BLOCK].copy_from_slice(lanes);
        }
    }
}

/// For an end of `len` bytes: where its last, short block starts, and the symbols in that.
fn short_block(len: usize) -> (usize, usize) {
    (len - len % (2 * BLOCK), len % (2 * BLOCK) / 2)
}

impl<S: Simd> Cells for Pairs<'_, S> {
    type Simd = S;
    type Cell = [S::Vector; 2];
    /// For c + d β: c, d δ, and c + d.
    type Multiplier = [S::Factor; 3];

    const LEN: usize = 2 * S::LANES;
    const HAS_ONLY_BYTES: bool = false;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn subfield(&self) -> Bytes<'_, S> {
        Bytes { simd: self.simd, factors: &self.tower.factors.0 }
    }

    #[inline(always)]
    fn read(self, bytes: &[u8]) -> Self::Cell {
        [self.simd.load(bytes), self.simd.load(&bytes[S::LANES..])]
    }

    #[inline(always)]
    fn write(self, [u, v]: Self::Cell, bytes: &mut [u8]) {
        self.simd.store(u, bytes);
        self.simd.store(v, &mut bytes[S::LANES..]);
    }

    #[inline(always)]
    fn import(self, bytes: &[u8]) -> Self::Cell {
        self.exchange([self.gather(bytes, 0), self.gather(bytes, 1)])
    }

    #[inline(always)]
    fn export(self, cell: Self::Cell, bytes: &mut [u8]) {
        let [low, high] = self.exchange(cell);
        self.scatter(low, bytes, 0);
        self.scatter(high, bytes, 1);
    }

    fn pad(end: &[u8]) -> [u8; MAX_CELL] {
        let (start, symbols) = short_block(end.len());
        let mut cell: [u8; MAX_CELL] = Bytes::<S>::pad(&end[..start + symbols]);
        cell[start + BLOCK..][..symbols].copy_from_slice(&end[start + symbols..][..symbols]);
        cell
    }

    fn unpad(cell: &mut [u8; MAX_CELL], len: usize) {
        let (start, symbols) = short_block(len);
        cell.copy_within(start + BLOCK..start + BLOCK + symbols, start + symbols);
    }

    #[inline(always)]
    fn add(self, a: Self::Cell, b: Self::Cell) -> Self::Cell {
        [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn multiplier(self, factor: u16) -> Self::Multiplier {
        let [low, d] = factor.to_le_bytes();
        let c: u8 = low ^ self.tower.spills[usize::from(d)];
        let d_delta: u8 = self.tower.times_delta[usize::from(d)];
        let factors: &[S::Factor; 256] = &self.tower.factors.0;
        [factors[usize::from(c)], factors[usize::from(d_delta)], factors[usize::from(c ^ d)]]
    }

    #[inline(always)]
    fn times(self, [u, v]: Self::Cell, [c, d_delta, sum]: &Self::Multiplier) -> Self::Cell {
        let bytes: Bytes<'_, S> = self.subfield();
        let low_product: S::Vector = bytes.times(u, c);
        let cross_product: S::Vector = bytes.times(bytes.add(u, v), sum);
        [bytes.add(low_product, bytes.times(v, d_delta)), bytes.add(low_product, cross_product)]
    }
}
