//! A vector times a constant matrix, over binary fields of up to 16 bits.

use crate::aligned::{Aligned, Table};
use crate::arch::{portable::Portable, with_simd};
use crate::buckets::sums_by_bit;
use crate::vector::Simd;
use crate::{Backend, Immutable, LinearMap, Shared};

/// Outputs computed in one pass over the input: 64 bytes.
const GROUP: usize = 32;

/// The field's polynomial, the inputs and the outputs.
type Shape = (u32, usize, usize);

/// A matrix over GF(2^m), prepared for one back end.
#[derive(Clone)]
pub struct WideMatrix(Shared<dyn Kernel>);
crate::opaque_debug!(WideMatrix);

impl WideMatrix {
    /// Prepares the matrix with the entries `entry(input, output)` over the field of `polynomial`.
    /// `None` if the CPU lacks the back end.
    pub fn new(
        backend: Backend,
        polynomial: u32,
        inputs: usize,
        outputs: usize,
        entry: &dyn Fn(usize, usize) -> u16,
    ) -> Option<Self> {
        let shape = (polynomial, inputs, outputs);
        with_simd!(backend, |simd|
            gfni: Self::by_maps(simd, shape, entry),
            nibbles: Self::by_maps(simd, shape, entry),
            portable: Self::with(ByBuckets(simd), shape, entry))
    }

    #[allow(dead_code, reason = "some targets have no shuffles")]
    fn by_maps<S: Simd>(simd: S, shape: Shape, entry: &dyn Fn(usize, usize) -> u16) -> Self {
        match shape.0.ilog2() {
            ..=11 => Self::with(ByMaps::<S, 6>::new(simd), shape, entry),
            _ => Self::with(ByMaps::<S, 8>::new(simd), shape, entry),
        }
    }

    fn with<M: Method>(
        method: M,
        (polynomial, inputs, outputs): Shape,
        entry: &dyn Fn(usize, usize) -> u16,
    ) -> Self {
        let mut rows = Table::zeroed(outputs.div_ceil(GROUP) * inputs * 2 * GROUP);
        for input in 0..inputs {
            for output in 0..outputs {
                let at = 2 * ((output / GROUP * inputs + input) * GROUP + output % GROUP);
                let (entry, low_bits) = (entry(input, output), M::LOW_BITS);
                (rows[at], rows[at + 1]) =
                    ((entry % (1 << low_bits)) as u8, (entry >> low_bits) as u8);
            }
        }
        Self(Shared::new(Prepared { method, polynomial, inputs, rows }))
    }

    /// Adds to `output` the product of `input` with the rows from `first_row` on.
    #[inline]
    pub fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]) {
        self.0.add_product(first_row, input, output);
    }
}

trait Kernel: Immutable {
    fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]);
}

/// A way to add up scaled rows, with the symbols multiplied as plain binary polynomials.
trait Method: Immutable {
    type Simd: Simd;
    /// The bits of an entry that lie in the first of its two bytes.
    const LOW_BITS: u32 = 8;

    fn simd(&self) -> Self::Simd;

    /// `bits` is the width of a symbol.
    fn unreduced(&self, input: &[u16], rows: &[u8], bits: u32) -> [u32; GROUP];
}

#[inline(always)]
fn symbols<S: Simd>(simd: S, vectors: &[S::Vector], low_bits: u32) -> [u32; GROUP] {
    let (mut bytes, mut symbols) = (Aligned([0; 2 * GROUP]), [0; GROUP]);
    for (index, &vector) in vectors.iter().enumerate() {
        simd.store(vector, &mut bytes.0[index * S::LANES..]);
    }
    for (symbol, &[low, high]) in symbols.iter_mut().zip(bytes.0.as_chunks().0) {
        *symbol = u32::from(low) ^ u32::from(high) << low_bits;
    }
    symbols
}

#[inline(always)]
fn add_shifted(sums: &mut [u32; GROUP], terms: [u32; GROUP], shift: usize) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum ^= term << shift;
    }
}

/// The product of two bytes is linear in one of them, so each half of it is one map. Up to 11
/// bits, entries cut at bit 6 leave a symbol's high byte no upper half, which saves a map in four.
#[allow(dead_code, reason = "some targets have no shuffles")]
struct ByMaps<S: Simd, const LOW_BITS: u32> {
    simd: S,
    /// By the other byte: the maps to the low and to the high half.
    halves: [[S::Factor; 2]; 256],
}

#[allow(dead_code, reason = "some targets have no shuffles")]
impl<S: Simd, const LOW_BITS: u32> ByMaps<S, LOW_BITS> {
    fn new(simd: S) -> Self {
        let half = |byte: usize, shift: u32| {
            S::factor(&LinearMap::from_fn(|bit| ((byte * usize::from(bit)) >> shift) as u8))
        };
        Self { simd, halves: core::array::from_fn(|byte| [half(byte, 0), half(byte, 8)]) }
    }

    /// Adds a row times a symbol to the sums for each byte of the products.
    #[inline(always)]
    fn add_row<const V: usize>(
        &self,
        by_byte: &mut [[S::Vector; V]; 3],
        symbol: u16,
        row: &[u8; 2 * GROUP],
    ) {
        let simd = self.simd;
        let (low, high) =
            (&self.halves[usize::from(symbol & 0xff)], &self.halves[usize::from(symbol >> 8)]);
        for at in 0..V {
            let row = simd.split(simd.load(&row[at * S::LANES..]));
            let middle = simd.xor(simd.map(&row, &low[1]), simd.map(&row, &high[0]));
            let top = if LOW_BITS == 8 { simd.map(&row, &high[1]) } else { simd.zero() };
            let terms = [simd.map(&row, &low[0]), middle, top];
            for (sum, term) in by_byte.iter_mut().zip(terms) {
                sum[at] = simd.xor(sum[at], term);
            }
        }
    }

    #[inline(always)]
    fn sums<const V: usize>(&self, input: &[u16], rows: &[u8]) -> [u32; GROUP] {
        let (simd, rows) = (self.simd, &rows.as_chunks().0[..input.len()]);
        let mut by_byte = [[simd.zero(); V]; 3];
        // Two rows per turn let three-way sums halve the chain of additions.
        let ((pairs, last), (row_pairs, last_row)) =
            (input.as_chunks::<2>(), rows.as_chunks::<2>());
        for (symbols, rows) in pairs.iter().zip(row_pairs) {
            self.add_row(&mut by_byte, symbols[0], &rows[0]);
            self.add_row(&mut by_byte, symbols[1], &rows[1]);
        }
        if let ([symbol], [row]) = (last, last_row) {
            self.add_row(&mut by_byte, *symbol, row);
        }
        let mut sums = [0; GROUP];
        for (byte, vectors) in by_byte.iter().enumerate() {
            add_shifted(&mut sums, symbols(simd, vectors, LOW_BITS), 8 * byte);
        }
        sums
    }
}

impl<S: Simd, const LOW_BITS: u32> Method for ByMaps<S, LOW_BITS> {
    type Simd = S;
    const LOW_BITS: u32 = LOW_BITS;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn unreduced(&self, input: &[u16], rows: &[u8], _: u32) -> [u32; GROUP] {
        if S::LANES == 64 { self.sums::<1>(input, rows) } else { self.sums::<2>(input, rows) }
    }
}

struct ByBuckets(Portable);

impl Method for ByBuckets {
    type Simd = Portable;

    fn simd(&self) -> Portable {
        self.0
    }

    fn unreduced(&self, input: &[u16], rows: &[u8], bits: u32) -> [u32; GROUP] {
        const VECTORS: usize = 2 * GROUP / Portable::LANES;
        let by_bit = match bits {
            ..=10 if input.len() > 64 => sums_by_bit::<_, VECTORS, 2, 32>(self.0, input, rows),
            ..=12 => sums_by_bit::<_, VECTORS, 3, 16>(self.0, input, rows),
            _ => sums_by_bit::<_, VECTORS, 4, 16>(self.0, input, rows),
        };
        let mut sums = [0; GROUP];
        for (bit, vectors) in by_bit[..bits as usize].iter().enumerate() {
            add_shifted(&mut sums, symbols(self.0, vectors, Self::LOW_BITS), bit);
        }
        sums
    }
}

struct Prepared<M> {
    method: M,
    polynomial: u32,
    inputs: usize,
    /// By group of outputs, then by input.
    rows: Table,
}

impl<M: Method> Kernel for Prepared<M> {
    fn add_product(&self, first_row: usize, input: &[u16], output: &mut [u16]) {
        let bits = self.polynomial.ilog2();
        self.method.simd().enter(
            #[inline(always)]
            || {
                for (group, output) in output.chunks_mut(GROUP).enumerate() {
                    let rows = &self.rows[(group * self.inputs + first_row) * 2 * GROUP..];
                    let mut sums = self.method.unreduced(input, rows, bits);
                    for shift in (0..bits - 1).rev() {
                        let (top, multiple) = (1 << (bits + shift), self.polynomial << shift);
                        for sum in &mut sums {
                            *sum ^= if *sum & top == 0 { 0 } else { multiple };
                        }
                    }
                    for (output, sum) in output.iter_mut().zip(sums) {
                        *output ^= sum as u16;
                    }
                }
            },
        );
    }
}
