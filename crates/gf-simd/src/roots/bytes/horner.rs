//! With GFNI, which multiplies and divides lane by lane: Horner's rule needs no table of powers,
//! and every location gets its value, which for most is zero.

use super::{Errata, ErrorValues, RootMethods, inverse_powers};
use crate::arch::{Aligned, Gfni};
use crate::field::{AesField, ByteArithmetic, ByteCode};
use crate::roots::Places;

/// An element for each location l, at 255 - l.
type Lanes = [u8; 256];

pub struct Points {
    /// 1/X.
    points: Lanes,
    /// X^-e.
    scales: Lanes,
}

/// The sum of the even terms of a polynomial at some points, and that of the odd terms.
#[inline(always)]
fn even_and_odd<S: Gfni, const V: usize>(
    simd: S,
    coefficients: &[u8],
    points: &[S::Vector; V],
) -> [[S::Vector; V]; 2] {
    let (pairs, top) = coefficients.as_chunks::<2>();
    let (mut even, mut odd) = ([simd.zero(); V], [simd.zero(); V]);
    let mut left = pairs.len();
    if let [top] = *top {
        even = [simd.splat(top); V];
    } else if let Some(&[low, high]) = pairs.last() {
        (even, odd, left) = ([simd.splat(low); V], [simd.splat(high); V], left - 1);
    }
    let mut squares = *points;
    for at in 0..V {
        squares[at] = simd.mul(points[at], points[at]);
    }
    for &[low, high] in pairs[..left].iter().rev() {
        let (low, high) = (simd.splat(low), simd.splat(high));
        for at in 0..V {
            even[at] = simd.xor(simd.mul(even[at], squares[at]), low);
            odd[at] = simd.xor(simd.mul(odd[at], squares[at]), high);
        }
    }
    for at in 0..V {
        odd[at] = simd.mul(odd[at], points[at]);
    }
    [even, odd]
}

impl<S: Gfni> AesField<S> {
    /// Writes the errors of a word of `len` symbols, `V` vectors at a time, and counts the roots.
    #[inline(always)]
    fn errors<const V: usize>(
        &self,
        table: &Points,
        errata: Errata<'_>,
        len: usize,
        errors: &mut Lanes,
    ) -> usize {
        let simd = self.simd();
        let mut roots = 0;
        for group in 1..len.div_ceil(V * S::LANES) + 1 {
            let start = 256 - group * V * S::LANES;
            let mut points = [simd.zero(); V];
            for at in 0..V {
                points[at] = simd.load(&table.points[start + at * S::LANES..]);
            }
            let [even, odd] = even_and_odd(simd, errata.locator, &points);
            let evaluator = even_and_odd(simd, errata.evaluator, &points);
            for at in 0..V {
                let lane = start + at * S::LANES;
                let is_root = simd.equal(even[at], odd[at]);
                let outside = (256 - len).saturating_sub(lane);
                roots += simd.nonzero(is_root).unbounded_shr(outside as u32).count_ones() as usize;
                let scale = simd.mul(simd.load(&table.scales[lane..]), simd.inverse(odd[at]));
                let values = simd.mul(simd.xor(evaluator[0][at], evaluator[1][at]), scale);
                simd.store(self.to_symbols(simd.and(is_root, values)), &mut errors[lane..]);
            }
        }
        roots
    }
}

impl<S: Gfni> ErrorValues for AesField<S> {
    type Table = Points;
    const MAX_FILLED: usize = S::LANES;

    #[inline(always)]
    fn fill(
        &self,
        code: &ByteCode,
        syndromes: S::Vector,
        erased: &[u8],
        word: &mut [u8],
    ) -> Option<usize> {
        super::erasures::fill(self, code, syndromes, erased, word)
    }

    #[inline(always)]
    fn root_table(&self, code: ByteCode, _: RootMethods) -> Points {
        Points {
            points: inverse_powers(self, code, 1),
            scales: inverse_powers(self, code, code.first + code.parity),
        }
    }

    #[inline(always)]
    fn mend(
        &self,
        table: &Points,
        errata: Errata<'_>,
        word: &mut [u8],
        _: &mut Places,
    ) -> Option<usize> {
        let simd = self.simd();
        let mut errors = Aligned([0; 256]);
        let roots = match word.len() > 2 * S::LANES {
            true if const { S::LANES == 64 } => {
                self.errors::<4>(table, errata, word.len(), &mut errors.0)
            }
            true if const { S::LANES == 32 } => {
                self.errors::<2>(table, errata, word.len(), &mut errors.0)
            }
            _ => self.errors::<1>(table, errata, word.len(), &mut errors.0),
        };
        if roots != errata.evaluator.len() {
            return None;
        }
        let mut changed = 0;
        let (head, body) = word.split_at_mut((word.len() - 1) % S::LANES + 1);
        let (first, errors) = errors.0[256 - body.len() - S::LANES..].split_at(S::LANES);
        let first = simd.load(first);
        changed += (simd.nonzero(first) >> (S::LANES - head.len())).count_ones();
        simd.store_from_end(simd.xor(simd.load_at_end(head), first), head);
        for vector in 0..body.len() / S::LANES {
            let (symbols, errors) =
                (&mut body[vector * S::LANES..], simd.load(&errors[vector * S::LANES..]));
            changed += simd.nonzero(errors).count_ones();
            simd.store(simd.xor(simd.load(symbols), errors), symbols);
        }
        Some(changed as usize)
    }
}
