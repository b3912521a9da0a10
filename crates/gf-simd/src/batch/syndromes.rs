//! The syndromes, by the transpose of the FFT.
//!
//! Each symbol c goes, times X^first, into the row of its locator X. The transposed butterflies give
//! the sums of c P(X) for the first polynomials P of `points.rs`. A change of basis, which has only
//! additions, turns those into the sums of c X^j.

use super::points::{GROUP, Points, lower_terms};
use super::{Batch, LaneProducts, MAX_PARITY, transpose};
use crate::arch::{ByteLanes, Simd};
use crate::field::{ByteCode, ByteTables, Vector};

/// Where each symbol of a word goes.
pub struct Places {
    /// By position.
    rows: [u8; 256],
    /// X^first, unless all are 1.
    scales: Option<[u8; 256]>,
}

impl Places {
    pub fn new(field: &ByteTables, points: &Points, code: ByteCode) -> Self {
        let by_position = |exponent: usize| {
            let mut elements = [0; 256];
            for (element, &log) in elements[..code.len].iter_mut().rev().zip(&points.logs(exponent))
            {
                *element = field.power(log.into());
            }
            elements
        };
        let rows = by_position(1).map(|locator| points.rows[usize::from(locator)]);
        Self { rows, scales: (code.first > 0).then(|| by_position(code.first)) }
    }
}

impl<A: LaneProducts> Batch<'_, A> {
    /// Takes in up to a vector of words, which lie end to end. Bit i of the result is set if word i
    /// is no codeword.
    pub fn load(&mut self, words: &[u8]) -> u64 {
        self.field.simd().enter(
            #[inline(always)]
            move || {
                let count = words.len() / self.code.len;
                self.transpose_words(words, count);
                self.transform() & (u64::MAX >> (64 - count))
            },
        )
    }

    #[inline(always)]
    fn transpose_words(&mut self, words: &[u8], count: usize) {
        let (field, simd, len) = (self.field, self.field.simd(), self.code.len);
        assert!(len >= 16 && (1..=A::Simd::LANES).contains(&count) && count * len <= words.len());
        // Spare lanes repeat the last word.
        let mut starts = [words.as_ptr(); 64];
        for lane in 0..A::Simd::LANES {
            starts[lane] = words[lane.min(count - 1) * len..].as_ptr();
        }
        for group in 0..len.div_ceil(16) {
            let position = (16 * group).min(len - 16);
            let mut vectors = [simd.zero(); 16];
            for at in 0..16 {
                // SAFETY: each start has a whole word after it, and the block ends within that.
                let block =
                    |lane: usize| unsafe { &*starts[lane].add(position).cast::<[u8; 16]>() };
                vectors[at] =
                    simd.load_blocks([block(at), block(16 + at), block(32 + at), block(48 + at)]);
            }
            let columns = transpose(simd, vectors);
            let rows = &self.places.rows[position..position + 16];
            for at in 0..16 {
                self.symbols[usize::from(rows[at])] = field.to_elements(columns[at]);
            }
        }
        if let Some(scales) = &self.places.scales {
            for position in 0..len {
                let row = &mut self.symbols[usize::from(self.places.rows[position])];
                *row = field.times(&simd.split(*row), field.scalar(scales[position]));
            }
        }
    }

    /// Leaves the syndromes, and returns the lanes in which any is not zero.
    #[inline(always)]
    fn transform(&mut self) -> u64 {
        let (field, simd) = (self.field, self.field.simd());
        let size = self.code.parity.next_power_of_two().max(GROUP);
        let mut work = [simd.zero(); MAX_PARITY];
        let work = &mut work[..size];
        self.syndromes.clear();
        for _ in 0..size {
            self.syndromes.push(simd.zero());
        }
        let sums = &mut self.syndromes[..size];
        let mut first = 0;
        while first < 256 {
            for (index, target) in work.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
                let row = first + index * GROUP;
                let mut group: [Vector<A>; GROUP] = self.symbols.as_chunks().0[row / GROUP];
                self.points.level(field, &mut group, row, 1);
                self.points.level(field, &mut group, row, 2);
                self.points.level(field, &mut group, row, 4);
                *target = group;
            }
            for level in GROUP.ilog2()..size.ilog2() {
                self.points.level(field, work, first, 1 << level);
            }
            for at in 0..size {
                sums[at] = simd.xor(sums[at], work[at]);
            }
            first += size;
        }

        // The sum for W x^j is that for x^(half + j), plus those for lower powers.
        for level in 1..size.ilog2() {
            let half = 1 << level;
            for row in (0..self.code.parity).filter(|row| row & half != 0) {
                for power in lower_terms(level) {
                    sums[row] = simd.xor(sums[row], sums[row - half + power]);
                }
            }
        }
        self.syndromes.truncate(self.code.parity);
        let mut any = simd.zero();
        for &syndrome in &self.syndromes {
            any = simd.or(any, syndrome);
        }
        simd.nonzero(any)
    }
}
