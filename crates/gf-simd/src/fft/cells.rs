//! The symbols that one instruction works on, in either field.
//!
//! GF(2^16) is worked in as pairs u + v β over its subfield of bytes, where β² = β + δ. In a Cantor
//! basis that subfield is the symbols below 256, β is 256 and δ is 128; v is a symbol's high byte,
//! and u its low byte plus a linear map of v. Most skews lie in the subfield, and scale u and v
//! alike. Any other takes three products of bytes, by Karatsuba's method.

use crate::arch::{Immutable, Simd};
use crate::field::{ByteField, Factor, Factors, LinearMap, Logarithms};
use crate::memory::Stored;

/// The most bytes in a cell.
pub const MAX_CELL: usize = 128;

/// The low bytes of this many symbols precede their high bytes.
pub const BLOCK: usize = 32;

/// A row of less than 64 bytes, as a whole block of them.
pub fn pad_block(row: &[u8], is_wide: bool) -> [u8; 2 * BLOCK] {
    let mut block = [0; 2 * BLOCK];
    let (low, high) = row.split_at(if is_wide { row.len() / 2 } else { row.len() });
    block[..low.len()].copy_from_slice(low);
    block[BLOCK..][..high.len()].copy_from_slice(high);
    block
}

/// Undoes [`pad_block`] in place, for a row of `len` bytes of wide symbols.
pub fn unpad_block(block: &mut [u8], len: usize) {
    block.copy_within(BLOCK..BLOCK + len / 2, len / 2);
}

pub trait Cells: Immutable {
    type Simd: Simd;
    type Cell: Copy;
    type Multiplier: Copy;
    /// The same cells, for factors below 256 only.
    type Narrow: Cells;

    /// Bytes in a cell.
    const LEN: usize;
    /// Whether every factor is below 256.
    const HAS_ONLY_BYTES: bool;

    fn simd(&self) -> Self::Simd;
    fn narrow(&self) -> &Self::Narrow;

    /// From a working row.
    fn read(&self, bytes: &[u8]) -> Self::Cell;
    /// To a working row.
    fn write(&self, cell: Self::Cell, bytes: &mut [u8]);
    /// The cell at an offset into the caller's row. If it is partial, its spare lanes take earlier bytes.
    fn import_at(&self, row: &[u8], at: usize, is_whole: bool) -> Self::Cell;
    /// The other way. A partial cell may spoil the one before it.
    fn export_at(&self, cell: Self::Cell, row: &mut [u8], at: usize, is_whole: bool);

    fn sum(&self, a: Self::Cell, b: Self::Cell) -> Self::Cell;
    fn multiplier(&self, factor: u16) -> Self::Multiplier;
    fn times(&self, cell: Self::Cell, multiplier: &Self::Multiplier) -> Self::Cell;
}

/// Visits each cell of a caller's row of `len` bytes once, and says whether it is whole. A partial
/// one comes first, since writing it may spoil the one before it.
#[inline(always)]
pub fn each_cell<C: Cells>(len: usize, mut visit: impl FnMut(usize, bool)) {
    if !len.is_multiple_of(C::LEN) {
        visit(len / C::LEN, false);
    }
    for cell in 0..len / C::LEN {
        visit(cell, true);
    }
}

/// A cell is a vector of symbols.
#[derive(Clone)]
pub struct Bytes<S: Simd> {
    simd: S,
    factors: Stored<Factors<S>>,
}

impl<S: Simd> Bytes<S> {
    pub fn new(simd: S, field: &ByteField) -> Self {
        Self { simd, factors: field.factors() }
    }
}

impl<S: Simd> Cells for Bytes<S> {
    type Simd = S;
    type Cell = S::Vector;
    type Multiplier = S::Factor;
    type Narrow = Self;

    const LEN: usize = S::LANES;
    const HAS_ONLY_BYTES: bool = true;

    operations! {
        simd(&self) -> S = self.simd;
        narrow(&self) -> &Self = self;
        read(&self, bytes: &[u8]) -> S::Vector = self.simd.load(bytes);
        write(&self, cell: S::Vector, bytes: &mut [u8]) = self.simd.store(cell, bytes);
        import_at(&self, row: &[u8], at: usize, is_whole: bool) -> S::Vector = {
            let at = if is_whole { at } else { row.len() - S::LANES };
            self.simd.load(&row[at..at + S::LANES])
        };
        export_at(&self, cell: S::Vector, row: &mut [u8], at: usize, is_whole: bool) = {
            let at = if is_whole { at } else { row.len() - S::LANES };
            self.simd.store(cell, &mut row[at..at + S::LANES]);
        };
        sum(&self, a: S::Vector, b: S::Vector) -> S::Vector = self.simd.xor(a, b);
        multiplier(&self, factor: u16) -> S::Factor = self.factors.0[usize::from(factor as u8)];
        times(&self, cell: S::Vector, multiplier: &S::Factor) -> S::Vector =
            self.simd.map(&self.simd.split(cell), multiplier);
    }
}

/// A cell is a vector of u, and then one of v. Factors lie in the subfield.
pub struct Planes<S: Simd> {
    bytes: Bytes<S>,
    /// From v to the low byte of v β.
    spill: S::Factor,
}

/// The same cells, with any factor.
pub struct Pairs<S: Simd> {
    planes: Planes<S>,
    /// The spill of each v.
    spills: [u8; 256],
    times_delta: [u8; 256],
}

/// The low byte of each byte's product with an element.
fn low_products(field: Logarithms<'_>, element: u16) -> [u8; 256] {
    core::array::from_fn(|byte| field.mul(byte as u16, element) as u8)
}

/// For each block of a cell, where its 32 low bytes start in the caller's row, and its high bytes.
type Starts = [[usize; 2]; 2];

const WHOLE_CELL: Starts = [[0, BLOCK], [2 * BLOCK, 3 * BLOCK]];

/// The starts for the partial cell at the end of a row. The bytes of a short block are the last of
/// their 32, and a missing block repeats the one before it.
#[inline(always)]
fn starts_of_end(len: usize, cell_len: usize) -> Starts {
    let last_block = (len - 1) / (2 * BLOCK) * (2 * BLOCK);
    let of_block = |start: usize| {
        let symbols = BLOCK.min((len - start) / 2);
        [start + symbols - BLOCK, start + 2 * symbols - BLOCK]
    };
    [of_block(len - len % cell_len), of_block(last_block)]
}

impl<S: Simd> Pairs<S> {
    pub fn new(bytes: Bytes<S>, field: Logarithms<'_>) -> Self {
        let spills = low_products(field, 256);
        let spill = Factor::of(&LinearMap([1, 2, 4, 8, 16, 32, 64, 128].map(|bit| spills[bit])));
        Self { planes: Planes { bytes, spill }, spills, times_delta: low_products(field, 128) }
    }
}

impl<S: Simd> Planes<S> {
    /// Turns low bytes into u, or back.
    #[inline(always)]
    fn exchange(&self, [low, high]: [S::Vector; 2]) -> [S::Vector; 2] {
        [self.bytes.sum(low, self.bytes.times(high, &self.spill)), high]
    }

    #[inline(always)]
    fn gather(&self, row: &[u8], starts: Starts) -> [S::Vector; 2] {
        let mut planes = [[[0; BLOCK]; 2]; 2];
        for block in 0..S::LANES / BLOCK {
            for plane in 0..2 {
                planes[plane][block].copy_from_slice(&row[starts[block][plane]..][..BLOCK]);
            }
        }
        self.exchange([
            self.bytes.read(planes[0].as_flattened()),
            self.bytes.read(planes[1].as_flattened()),
        ])
    }

    /// Writes from the end back, since the spare lanes of a short block land on earlier bytes.
    #[inline(always)]
    fn scatter(&self, cell: [S::Vector; 2], row: &mut [u8], starts: Starts) {
        let [low, high] = self.exchange(cell);
        let mut planes = [[[0; BLOCK]; 2]; 2];
        self.bytes.write(low, planes[0].as_flattened_mut());
        self.bytes.write(high, planes[1].as_flattened_mut());
        for block in (0..S::LANES / BLOCK).rev() {
            row[starts[block][1]..][..BLOCK].copy_from_slice(&planes[1][block]);
            row[starts[block][0]..][..BLOCK].copy_from_slice(&planes[0][block]);
        }
    }
}

impl<S: Simd> Cells for Planes<S> {
    type Simd = S;
    type Cell = [S::Vector; 2];
    type Multiplier = S::Factor;
    type Narrow = Self;

    const LEN: usize = 2 * S::LANES;
    const HAS_ONLY_BYTES: bool = true;

    operations! {
        simd(&self) -> S = self.bytes.simd;
        narrow(&self) -> &Self = self;
        read(&self, bytes: &[u8]) -> Self::Cell =
            [self.bytes.read(bytes), self.bytes.read(&bytes[S::LANES..])];
        write(&self, [u, v]: Self::Cell, bytes: &mut [u8]) = {
            self.bytes.write(u, bytes);
            self.bytes.write(v, &mut bytes[S::LANES..]);
        };
        import_at(&self, row: &[u8], at: usize, is_whole: bool) -> Self::Cell = {
            match is_whole {
                true => self.gather(&row[at..at + Self::LEN], WHOLE_CELL),
                false => self.gather(row, starts_of_end(row.len(), Self::LEN)),
            }
        };
        export_at(&self, cell: Self::Cell, row: &mut [u8], at: usize, is_whole: bool) = {
            match is_whole {
                true => self.scatter(cell, &mut row[at..at + Self::LEN], WHOLE_CELL),
                false => self.scatter(cell, row, starts_of_end(row.len(), Self::LEN)),
            }
        };
        sum(&self, a: Self::Cell, b: Self::Cell) -> Self::Cell =
            [self.bytes.sum(a[0], b[0]), self.bytes.sum(a[1], b[1])];
        multiplier(&self, factor: u16) -> S::Factor = self.bytes.multiplier(factor);
        times(&self, [u, v]: Self::Cell, multiplier: &S::Factor) -> Self::Cell =
            [self.bytes.times(u, multiplier), self.bytes.times(v, multiplier)];
    }
}

impl<S: Simd> Cells for Pairs<S> {
    type Simd = S;
    type Cell = [S::Vector; 2];
    /// For c + d β: c, d δ, and c + d.
    type Multiplier = [S::Factor; 3];
    type Narrow = Planes<S>;

    const LEN: usize = 2 * S::LANES;
    const HAS_ONLY_BYTES: bool = false;

    operations! {
        simd(&self) -> S = self.planes.simd();
        narrow(&self) -> &Planes<S> = &self.planes;
        read(&self, bytes: &[u8]) -> Self::Cell = self.planes.read(bytes);
        write(&self, cell: Self::Cell, bytes: &mut [u8]) = self.planes.write(cell, bytes);
        import_at(&self, row: &[u8], at: usize, is_whole: bool) -> Self::Cell =
            self.planes.import_at(row, at, is_whole);
        export_at(&self, cell: Self::Cell, row: &mut [u8], at: usize, is_whole: bool) =
            self.planes.export_at(cell, row, at, is_whole);
        sum(&self, a: Self::Cell, b: Self::Cell) -> Self::Cell = self.planes.sum(a, b);
        multiplier(&self, factor: u16) -> Self::Multiplier = {
            let [low, d] = factor.to_le_bytes();
            let c = low ^ self.spills[usize::from(d)];
            let d_delta = self.times_delta[usize::from(d)];
            let bytes = &self.planes.bytes;
            [
                bytes.multiplier(c.into()),
                bytes.multiplier(d_delta.into()),
                bytes.multiplier((c ^ d).into()),
            ]
        };
        times(&self, [u, v]: Self::Cell, [c, d_delta, sum]: &Self::Multiplier) -> Self::Cell = {
            let bytes = &self.planes.bytes;
            let low_product = bytes.times(u, c);
            let cross_product = bytes.times(bytes.sum(u, v), sum);
            [bytes.sum(low_product, bytes.times(v, d_delta)), bytes.sum(low_product, cross_product)]
        };
    }
}
