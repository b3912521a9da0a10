//! A vector times a constant matrix, over binary fields of up to 16 bits.
//!
//! **Formula.** `output[j]` is the sum over i of `input[i] * entries[first + i * stride + j]`. With
//! a stride of one the rows are windows of a single sequence, and the product is a correlation.
//!
//! **Layout.** An entry is two bytes, each a binary polynomial. The product of two bytes is linear
//! in one of them, so each half of it is one map, from a table that serves every field. The sums
//! are reduced once, at the end. Up to 11 bits, entries cut at bit 6 leave a symbol's high byte no
//! upper half, which saves a map in four.
//!
//! **Equals** the double loop in the test below.

use alloc::boxed::Box;

use crate::arch::{Aligned, Backend, Immutable, Simd, with_vectors};
use crate::field::Factor;
use crate::memory::{Table, rows_fit};

/// Outputs computed in one pass over the input: 64 bytes.
pub const GROUP: usize = 32;

/// Entries of GF(2^m), prepared for one back end.
pub trait WideMatrix: Immutable {
    /// Overwrites `output` with the product.
    fn product(&self, first: usize, stride: usize, input: &[u16], output: &mut [u16]);
}

impl dyn WideMatrix {
    /// Prepares entries of the field of `polynomial`. `None` if the CPU lacks the back end, or if
    /// plain code is faster on it.
    pub fn new(backend: Backend, polynomial: u32, entries: &[u16]) -> Option<Box<Self>> {
        with_vectors!(backend, |simd| match polynomial.ilog2() {
            ..=11 => Box::new(Entries::<_, 6>::new(simd, polynomial, entries)) as Box<Self>,
            _ => Box::new(Entries::<_, 8>::new(simd, polynomial, entries)),
        })
    }
}

/// `LOW_BITS` of an entry lie in the first of its two bytes.
struct Entries<S, const LOW_BITS: u32> {
    simd: S,
    polynomial: u32,
    /// With a group of zeros after them.
    entries: Table,
}

impl<S: Simd, const LOW_BITS: u32> Entries<S, LOW_BITS> {
    fn new(simd: S, polynomial: u32, symbols: &[u16]) -> Self {
        let mut entries = Table::zeroed(2 * (symbols.len() + GROUP));
        for (entry, &symbol) in entries.as_chunks_mut().0.iter_mut().zip(symbols) {
            *entry = [(symbol % (1 << LOW_BITS)) as u8, (symbol >> LOW_BITS) as u8];
        }
        Self { simd, polynomial, entries }
    }

    /// Adds a row times a symbol to the sums for each byte of the products.
    #[inline(always)]
    fn add_row<const V: usize>(&self, by_byte: &mut [[S::Vector; V]; 3], symbol: u16, row: &[u8]) {
        let simd: S = self.simd;
        let halves: &[[S::Factor; 2]; 256] = Factor::carryless();
        let low: &[S::Factor; 2] = &halves[usize::from(symbol & 0xff)];
        let high: &[S::Factor; 2] = &halves[usize::from(symbol >> 8)];
        let mut entries: [S::Split; V] = [simd.split(simd.load(row)); V];
        for at in 1..V {
            entries[at] = simd.split(simd.load(&row[at * S::LANES..]));
        }
        // Map by map, so that few of their tables are in registers at once.
        let maps: [(usize, &S::Factor); 4] =
            [(0, &low[0]), (1, &low[1]), (1, &high[0]), (2, &high[1])];
        for &(byte, map) in &maps[..if LOW_BITS == 8 { 4 } else { 3 }] {
            for (sum, entries) in by_byte[byte].iter_mut().zip(&entries) {
                *sum = simd.xor(*sum, simd.map(entries, map));
            }
        }
    }

    /// One group of sums as binary polynomials, from rows that lie `stride` bytes apart.
    #[inline(always)]
    fn unreduced<const V: usize>(&self, input: &[u16], rows: &[u8], stride: usize) -> [u32; GROUP] {
        let simd: S = self.simd;
        let mut by_byte: [[S::Vector; V]; 3] = [[simd.zero(); V]; 3];
        assert!(rows_fit(input.len(), stride, 2 * GROUP, rows.len()));
        // SAFETY: the indices below are those of the input, and the last one's row was just checked.
        let row = |index: usize| unsafe {
            rows.get_unchecked(index * stride..index * stride + 2 * GROUP)
        };
        // Two rows per turn let three-way sums halve the chain of additions.
        let paired: usize = if S::THREE_WAY_XOR { input.len() & !1 } else { 0 };
        for (pair, &[left, right]) in input[..paired].as_chunks().0.iter().enumerate() {
            self.add_row(&mut by_byte, left, row(2 * pair));
            self.add_row(&mut by_byte, right, row(2 * pair + 1));
        }
        for (index, &symbol) in input.iter().enumerate().skip(paired) {
            self.add_row(&mut by_byte, symbol, row(index));
        }

        let mut sums: [u32; GROUP] = [0; GROUP];
        for (byte, vectors) in by_byte.iter().enumerate() {
            let mut bytes = Aligned([0u8; 2 * GROUP]);
            for (index, &vector) in vectors.iter().enumerate() {
                simd.store(vector, &mut bytes.0[index * S::LANES..]);
            }
            for (sum, &pair) in sums.iter_mut().zip(bytes.0.as_chunks().0) {
                let pair = u16::from_le_bytes(pair);
                *sum ^= u32::from(pair & 0xff ^ pair >> 8 << LOW_BITS) << (8 * byte);
            }
        }
        sums
    }

    #[inline(always)]
    fn reduce(&self, sums: &mut [u32; GROUP]) {
        for shift in (0..self.polynomial.ilog2() - 1).rev() {
            let multiple: u32 = self.polynomial << shift;
            for sum in sums.iter_mut() {
                *sum = (*sum).min(*sum ^ multiple);
            }
        }
    }
}

impl<S: Simd, const LOW_BITS: u32> WideMatrix for Entries<S, LOW_BITS> {
    fn product(&self, first: usize, stride: usize, input: &[u16], output: &mut [u16]) {
        self.simd.enter(
            #[inline(always)]
            || {
                for (group, output) in output.chunks_mut(GROUP).enumerate() {
                    let rows: &[u8] = &self.entries[2 * (first + group * GROUP)..];
                    let mut sums: [u32; GROUP] = match S::LANES {
                        64 => self.unreduced::<1>(input, rows, 2 * stride),
                        _ => self.unreduced::<2>(input, rows, 2 * stride),
                    };
                    self.reduce(&mut sums);
                    for (output, sum) in output.iter_mut().zip(sums) {
                        *output = sum as u16;
                    }
                }
            },
        );
    }
}

#[cfg(test)]
#[test]
fn products_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(8);
    for polynomial in [0x13, 0x211, 0x409, 0x805, 0x1053, 0x1002d] {
        let field = crate::testing::PlainField::new(polynomial);
        for (len, count, stride) in [(1, 1, 1), (7, 31, 32), (40, 33, 1), (9, 70, 71)] {
            let input = random.symbols(len, field.q);
            let entries = random.symbols(3 + (len - 1) * stride + count, field.q);
            let term = |i: usize, j: usize| field.mul(input[i], entries[3 + i * stride + j]);
            let plain = |j| (0..len).fold(0, |sum, i| sum ^ term(i, j));
            for backend in Backend::testable().filter(|&backend| backend != Backend::Portable) {
                let mut output = std::vec![9; count];
                let matrix = <dyn WideMatrix>::new(backend, polynomial, &entries).unwrap();
                matrix.product(3, stride, &input, &mut output);
                assert!(output.into_iter().eq((0..count).map(plain)), "{backend:?} {polynomial:x}");
            }
        }
    }
}
