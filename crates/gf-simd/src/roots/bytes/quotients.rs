//! With GFNI, which divides whole vectors: every location gets its value, and most get zero.

use super::{Errata, ErrorValues, RootTable};
use crate::arch::Gfni;
use crate::field::{AesField, ByteArithmetic};

impl<S: Gfni> ErrorValues for AesField<S> {
    const STORED_LEN: usize = S::LANES;

    #[inline(always)]
    fn store_powers(&self, powers: S::Vector, bytes: &mut [u8]) {
        self.simd().store(powers, bytes);
    }

    #[inline(always)]
    fn load_powers(&self, bytes: &[u8]) -> S::Vector {
        self.simd().load(bytes)
    }

    #[inline(always)]
    fn row_width(len: usize) -> usize {
        // Each count is code of its own.
        match len.div_ceil(S::LANES) {
            count @ ..=2 => count,
            count => count.next_multiple_of(2),
        }
    }

    #[inline(always)]
    fn mend(&self, table: &RootTable<Self>, errata: Errata<'_>, word: &mut [u8]) -> Option<usize> {
        match Self::row_width(word.len()) {
            6 if S::LANES == 32 => self.mend_in::<6>(table, errata, word),
            8 if S::LANES == 32 => self.mend_in::<8>(table, errata, word),
            1 => self.mend_in::<1>(table, errata, word),
            2 => self.mend_in::<2>(table, errata, word),
            _ => self.mend_in::<4>(table, errata, word),
        }
    }
}

impl<S: Gfni> AesField<S> {
    #[inline(always)]
    fn mend_in<const V: usize>(
        &self,
        table: &RootTable<Self>,
        errata: Errata<'_>,
        word: &mut [u8],
    ) -> Option<usize> {
        let simd: S = self.simd();
        let search = table.search(self);
        let mut odd: [S::Vector; V] = [simd.zero(); V];
        search.add_terms(errata.locator, [1, 2], &mut odd);
        let mut locator: [S::Vector; V] = odd;
        search.add_terms(errata.locator, [0, 2], &mut locator);

        let all_lanes: u64 = u64::MAX >> (64 - S::LANES);
        let mut roots: u32 = 0;
        for (at, &values) in locator.iter().enumerate() {
            let mut zero_lanes: u64 = !simd.nonzero(values) & all_lanes;
            if at + 2 >= V {
                let outside: usize = ((at + 1) * S::LANES).saturating_sub(word.len());
                zero_lanes &= all_lanes.unbounded_shl(outside as u32);
            }
            roots += zero_lanes.count_ones();
        }
        if roots as usize != errata.evaluator.len() {
            return None;
        }
        let mut evaluator: [S::Vector; V] = [simd.zero(); V];
        search.add_terms(errata.evaluator, [0, 1], &mut evaluator);

        let mut changed: usize = 0;
        let mut parts = word.rchunks_mut(S::LANES);
        for at in 0..V {
            let Some(symbols) = parts.next() else { break };
            let scales: S::Vector = simd.load(&search.scales[256 - S::LANES * (at + 1)..]);
            let quotients: S::Vector =
                simd.mul(simd.mul(evaluator[at], scales), simd.inverse(odd[at]));
            let errors: S::Vector = self.to_symbols(simd.where_zero(locator[at], quotients));
            changed += (simd.nonzero(errors) >> (S::LANES - symbols.len())).count_ones() as usize;
            if symbols.len() == S::LANES {
                simd.store(simd.xor(simd.load(symbols), errors), symbols);
            } else {
                simd.store_from_end(simd.xor(simd.load_at_end(symbols), errors), symbols);
            }
        }
        Some(changed)
    }
}
