//! One row added to several sums. Rows of unequal length need no filling up to the longest this way.

use core::slice::ChunksMut;

use super::RowKernel;
use crate::arch::{Simd, with_simd};
use crate::memory::CACHE_LINE;

/// Whole vectors of every back end.
pub type Line = [u8; CACHE_LINE];

impl RowKernel {
    /// Adds the row times each symbol to the sum of the same index. The sums start `stride` lines apart.
    pub fn spread(&self, row: &[Line], symbols: &[u8], sums: &mut [Line], stride: usize) {
        with_simd!(self.backend, |simd| self.spread_with(
            simd,
            row,
            symbols,
            sums.chunks_mut(stride)
        ))
        .expect("the CPU has the back end");
    }

    fn spread_with<S: Simd>(
        &self,
        simd: S,
        row: &[Line],
        mut symbols: &[u8],
        mut sums: ChunksMut<'_, Line>,
    ) {
        let table = self.table::<S::Factor>();
        simd.enter(
            #[inline(always)]
            move || {
                while const { S::IS_TUNED && S::ROW_GROUP >= 4 } && symbols.len() >= 4 {
                    add_to::<S, 4>(simd, row, take_factors(table, &mut symbols), &mut sums);
                }
                while symbols.len() >= 2 {
                    add_to::<S, 2>(simd, row, take_factors(table, &mut symbols), &mut sums);
                }
                if !symbols.is_empty() {
                    add_to::<S, 1>(simd, row, take_factors(table, &mut symbols), &mut sums);
                }
            },
        );
    }
}

#[inline(always)]
fn take_factors<F: Copy, const G: usize>(table: &[F; 256], symbols: &mut &[u8]) -> [F; G] {
    let first;
    (first, *symbols) = symbols.split_at(G);
    core::array::from_fn(|at| table[usize::from(first[at])])
}

/// Adds to the next `G` sums.
#[inline(always)]
fn add_to<S: Simd, const G: usize>(
    simd: S,
    row: &[Line],
    factors: [S::Factor; G],
    sums: &mut ChunksMut<'_, Line>,
) {
    let mut targets: [&mut [Line]; G] = core::array::from_fn(|_| Default::default());
    for target in &mut targets {
        *target = &mut sums.next().expect("each symbol has a sum")[..row.len()];
    }
    for line in 0..row.len() {
        for vector in 0..CACHE_LINE / S::LANES {
            let split = simd.split(simd.load(&row[line][vector * S::LANES..]));
            for target in 0..G {
                let bytes = &mut targets[target][line][vector * S::LANES..];
                simd.store(simd.xor(simd.load(bytes), simd.map(&split, &factors[target])), bytes);
            }
        }
    }
}

#[cfg(test)]
#[test]
fn each_sum_gains_its_multiple_and_nothing_else_changes() {
    use crate::arch::Backend;
    use crate::testing::{PlainField, Random};

    let mut random = Random::new(5);
    for (backend, trial) in Backend::testable().flat_map(|b| (0..40).map(move |trial| (b, trial))) {
        let field = PlainField::new(0x187);
        let (count, len) = (trial % 10, trial / 10);
        let stride = len + 1;
        let (row, symbols) = (random.bytes(len * CACHE_LINE), random.bytes(count));
        let mut found = random.bytes(count * stride * CACHE_LINE);
        let mut expected = found.clone();
        for (sum, &symbol) in expected.chunks_mut(stride * CACHE_LINE).zip(&symbols) {
            for (byte, &term) in sum.iter_mut().zip(&row) {
                *byte ^= field.mul(symbol.into(), term.into()) as u8;
            }
        }
        let methods = super::RowMethods { min_listed: 0, min_staggered: 0, min_aligned: 0 };
        let kernel = RowKernel::new(backend, &field.as_bytes(), methods);
        kernel.spread(row.as_chunks().0, &symbols, found.as_chunks_mut().0, stride);
        assert_eq!(found, expected, "{backend:?}");
    }
}
