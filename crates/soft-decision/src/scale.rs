//! Bringing confidences to a mean size of one.
//!
//! Some may tower over the rest, as those of bits that are known do. They are left out of the mean,
//! and are brought down to where they still outweigh the rest but no longer round it away.

use alloc::vec::Vec;

use crate::Error;

/// Sizes tower if they are this many times the next smaller one, or the square of it times the median.
const GAP: f32 = 16.0;
/// What the least towering size is worth, as a multiple of all the ordinary ones together.
const OUTWEIGHING: f64 = 64.0;

/// The mean and the number of the ordinary sizes, and the least that towers, if any does. Codewords
/// differ in `d` bits, so fewer small sizes than that decide nothing.
fn split(confidences: &[f32], d: usize) -> Option<(f64, usize, f32)> {
    let mut sizes: Vec<f32> = confidences.iter().map(|confidence| confidence.abs()).collect();
    sizes.sort_unstable_by(f32::total_cmp);
    let given = &sizes[sizes.partition_point(|&size| size == 0.0)..];
    let median = *given.get(given.len() / 2)?;
    let towers = |&rank: &usize| {
        let size = given[rank];
        size.is_infinite() && given[rank - 1].is_finite()
            || size > GAP * given[rank - 1]
            || size > GAP * GAP * median
    };
    let rank = (d.max(1)..given.len()).find(towers)?;
    let count = sizes.len() - given.len() + rank;
    Some((
        given[..rank].iter().map(|&size| f64::from(size)).sum::<f64>() / count as f64,
        count,
        given[rank],
    ))
}

#[cold]
fn normalise_uneven(confidences: &[f32], d: usize, scaled: &mut [f32]) -> bool {
    let Some((unit, ordinary, least)) = split(confidences, d) else { return false };
    let floor = (f64::from(least) / unit).min(OUTWEIGHING * ordinary as f64);
    for (slot, &given) in scaled.iter_mut().zip(confidences) {
        let size = match given.abs() {
            size if size < least => f64::from(size) / unit,
            size if size == least => floor,
            size => (floor * f64::from(size / least))
                .min(f64::from(GAP) * OUTWEIGHING * ordinary as f64),
        };
        *slot = (size as f32).copysign(given);
    }
    true
}

/// Checks the confidences for a code of distance `d`, and writes them to `scaled`.
#[inline]
pub fn normalise(confidences: &[f32], d: usize, scaled: &mut [f32]) -> Result<(), Error> {
    if confidences.len() != scaled.len() {
        return Err(Error::Length { expected: scaled.len(), actual: confidences.len() });
    }
    let sizes = || confidences.iter().map(|confidence| confidence.abs());
    let total: f64 = sizes().map(f64::from).sum();
    if total.is_nan() {
        let position = confidences.iter().take_while(|confidence| !confidence.is_nan()).count();
        return Err(Error::NotFinite { position });
    }
    // The bits of sizes are in their order, and compare in vectors.
    let largest = f32::from_bits(sizes().map(f32::to_bits).max().unwrap_or(0));
    let small = sizes().map(|size| u32::from(size < largest / GAP)).sum::<u32>();
    if small as usize >= d && normalise_uneven(confidences, d, scaled) {
        return Ok(());
    }
    if total.is_infinite() {
        let sure = sizes().filter(|size| size.is_finite()).fold(f32::MIN_POSITIVE, f32::max);
        let sure = (sure * GAP * GAP).min(f32::MAX);
        let finite: Vec<f32> =
            confidences.iter().map(|confidence| confidence.clamp(-sure, sure)).collect();
        return normalise(&finite, usize::MAX, scaled);
    }
    let scale = if total > 0.0 { scaled.len() as f64 / total } else { 0.0 };
    for (slot, &given) in scaled.iter_mut().zip(confidences) {
        *slot = (f64::from(given) * scale) as f32;
    }
    Ok(())
}
