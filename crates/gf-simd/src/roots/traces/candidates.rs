//! The roots among a few locations, by evaluating the polynomial at each.

use crate::arch::Simd;
use crate::field::Logarithms;
use crate::roots::points::horner;

/// Copies the candidates l for which α^(-step l) is a root to `found`, and counts them. It takes two
/// vectors of points at once, since the steps for one would wait for each other.
#[inline(never)]
pub fn keep_roots<S: Simd, const POINTS: usize>(
    simd: S,
    field: Logarithms<'_>,
    step: usize,
    coefficients: &[u16],
    candidates: &[u16],
    found: &mut [u16],
) -> usize {
    let modulus: u32 = modulus(field);
    let order: u32 = field.order() as u32;
    let mut count: usize = 0;
    for group in candidates.chunks(POINTS) {
        let mut points: [u16; POINTS] = [0; POINTS];
        for (point, &location) in points.iter_mut().zip(group) {
            let log: u32 = match step {
                1 => location.into(),
                _ => step as u32 * u32::from(location) % order,
            };
            *point = field.powers[(order - log) as usize];
        }
        let [values]: [[u16; POINTS]; 1] = simd.enter(
            #[inline(always)]
            || horner(modulus, [coefficients], &points),
        );
        // About half are roots, so a branch on the value would often be mispredicted.
        for (&location, value) in group.iter().zip(values) {
            if let Some(slot) = found.get_mut(count) {
                *slot = location;
            }
            count += usize::from(value == 0);
        }
    }
    count
}

/// The polynomial of the field: x^m, plus the element that it equals.
fn modulus(field: Logarithms<'_>) -> u32 {
    let q: u32 = field.order() as u32 + 1;
    q | u32::from(field.mul((q / 2) as u16, 2))
}
