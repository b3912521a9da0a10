//! Chien's search and Forney's formula, by three FFTs.
//!
//! With Λ = 1 + x T, the point 1/X is a root where T has the value X. The error there is
//! X^(1 - e) Ω / Λ', with the e of `roots/bytes`. T, Ω and Λ' all have as many terms as there are errors.

use arrayvec::ArrayVec;

use super::points::{GROUP, lower_terms};
use super::{Batch, Locators, MAX_DEGREE, bytes_of};
use crate::arch::{Gfni, Nibbles};
use crate::field::{AesField, ByteArithmetic, Lookup};
use crate::roots::bits::{Places, list_bits};

/// An arithmetic that may search all lanes at once.
pub trait LaneRoots: ByteArithmetic + Sized {
    /// Mends the words, of the lanes given, whose locators have all their roots in them. Returns
    /// those lanes, or `None` if this arithmetic goes word by word.
    fn mend_lanes(
        batch: &Batch<'_, Self>,
        found: &Locators<Self>,
        lanes: u64,
        words: &mut [u8],
    ) -> Option<u64>;
}

/// Horner's rule on one word has no more instructions than the FFTs and the way back to the words.
impl<S: Gfni> LaneRoots for AesField<S> {
    #[inline(always)]
    fn mend_lanes(_: &Batch<'_, Self>, _: &Locators<Self>, _: u64, _: &mut [u8]) -> Option<u64> {
        None
    }
}

impl<S: Nibbles> LaneRoots for Lookup<S> {
    fn mend_lanes(
        batch: &Batch<'_, Self>,
        found: &Locators<Self>,
        lanes: u64,
        words: &mut [u8],
    ) -> Option<u64> {
        Some(batch.field.simd().enter(
            #[inline(always)]
            move || batch.mend(found, lanes as u32, words).into(),
        ))
    }
}

/// The value of a polynomial at the element of each row.
type Values<V> = ArrayVec<V, 256>;

impl<S: Nibbles> Batch<'_, Lookup<S>> {
    /// Replaces the values by those of a polynomial, whose coefficients start with the constant.
    fn evaluate(&self, coefficients: &[S::Vector], values: &mut Values<S::Vector>) {
        let (field, simd) = (self.field, self.field.simd());
        simd.enter(
            #[inline(always)]
            move || {
                let size = coefficients.len().next_power_of_two().max(GROUP);
                let mut terms = [simd.zero(); MAX_DEGREE];
                terms[..coefficients.len()].copy_from_slice(coefficients);
                // Dividing by each W in turn gives the coefficients in the basis of the FFT.
                for level in (1..size.ilog2()).rev() {
                    let half = 1 << level;
                    for row in (0..coefficients.len()).rev().filter(|row| row & half != 0) {
                        for power in lower_terms(level) {
                            terms[row - half + power] =
                                simd.xor(terms[row - half + power], terms[row]);
                        }
                    }
                }
                values.clear();
                while !values.is_full() {
                    let first = values.len();
                    values.try_extend_from_slice(&terms[..size]).expect("the size divides 256");
                    let block = &mut values[first..];
                    for level in (GROUP.ilog2()..size.ilog2()).rev() {
                        self.points.level::<_, true>(field, block, first, 1 << level);
                    }
                    for (index, target) in block.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
                        let (row, mut group) = (first + index * GROUP, *target);
                        self.points.level::<_, true>(field, &mut group, row, 4);
                        self.points.level::<_, true>(field, &mut group, row, 2);
                        self.points.level::<_, true>(field, &mut group, row, 1);
                        *target = group;
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn mend(&self, found: &Locators<Lookup<S>>, lanes: u32, words: &mut [u8]) -> u32 {
        let (simd, tables, len) = (self.field.simd(), self.field.tables(), self.code.len);
        let mut numerators = Values::new();
        self.evaluate(&found.locator[1..], &mut numerators);

        // For each location, the row of 1/X and the lanes that have it as a root.
        let mut rows = [0; 256];
        let mut roots = [0_u32; 256];
        let mut missing = simd.load(&found.degrees);
        for (location, &log) in self.points.logs(1)[..len].iter().enumerate() {
            rows[location] = self.points.rows[usize::from(tables.power(255 - usize::from(log)))];
            let locator = simd.splat(tables.power(log.into()));
            let is_root = simd.equal(numerators[usize::from(rows[location])], locator);
            roots[location] = simd.nonzero(is_root) as u32;
            missing = simd.add(missing, is_root);
        }
        let mended = lanes & !simd.nonzero(missing) as u32;
        if mended == 0 {
            return 0;
        }

        let mut derivative = [simd.zero(); MAX_DEGREE];
        for half in 0..found.locator.len() / 2 {
            derivative[2 * half] = found.locator[2 * half + 1];
        }
        let mut denominators = Values::new();
        self.evaluate(&derivative[..found.max_degree()], &mut denominators);
        self.evaluate(&found.evaluator, &mut numerators);
        let numerators = &bytes_of::<S>(&numerators)[..256 * 32];
        let denominators = &bytes_of::<S>(&denominators)[..256 * 32];

        let scales = self.points.logs(2 * 255 + 1 - self.code.first - self.code.parity);
        let mut places = Places::new();
        for (group, roots) in roots[..len.next_multiple_of(8)].as_chunks::<8>().0.iter().enumerate()
        {
            let mut bits = [0; 4];
            for pair in 0..4 {
                bits[pair] = u64::from(roots[2 * pair] & mended)
                    | u64::from(roots[2 * pair + 1] & mended) << 32;
            }
            list_bits::<6>(&bits, 256 * group as u32, &mut places);
            for &place in &places {
                let (location, lane) = (usize::from(place) / 32 % 256, usize::from(place) % 32);
                let at = 32 * usize::from(rows[location]) + lane;
                let log = usize::from(scales[location]) + tables.log(numerators[at]) + 255
                    - tables.log(denominators[at]);
                words[(lane + 1) * len - 1 - location] ^= tables.power(log);
            }
        }
        mended
    }
}
