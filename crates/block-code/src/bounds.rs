//! The Singleton and Hamming bounds, exactly, for any alphabet.

use num_bigint::BigUint;

/// The longest code that the Hamming bound is computed for.
pub const MAX_LEN: usize = 1 << 16;

/// Parameters that no bound is computed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("bounds need 2 <= q and k <= n <= {MAX_LEN}, but q = {q}, n = {n} and k = {k}")]
#[non_exhaustive]
pub struct BoundError {
    /// The alphabet size given.
    pub q: u32,
    /// The length given.
    pub n: usize,
    /// The dimension given.
    pub k: usize,
}

/// The greatest distance that an \[n, k\] code over any alphabet can have: n - k + 1.
pub const fn singleton(n: usize, k: usize) -> usize {
    n.saturating_sub(k).saturating_add(1)
}

/// Whether an \[n, k, d\] code is maximum distance separable: it meets the Singleton bound.
pub const fn is_mds(n: usize, k: usize, d: usize) -> bool {
    d == singleton(n, k)
}

/// The volumes of the spheres of radius 0, 1, ..., n.
fn volumes(q: u32, n: usize) -> impl Iterator<Item = BigUint> {
    let mut shell: BigUint = BigUint::from(1u8);
    let mut volume: BigUint = BigUint::ZERO;
    (0..=n).map(move |radius| {
        volume += &shell;
        shell = &shell * ((n - radius) as u64 * u64::from(q - 1)) / (radius as u64 + 1);
        volume.clone()
    })
}

/// How many words lie within `radius` of a word of length `n`. `None` if that is 2^128 or more,
/// or if `q` is below 2.
pub fn sphere_volume(q: u32, n: usize, radius: usize) -> Option<u128> {
    if q < 2 {
        return None;
    }
    let mut spheres = volumes(q, n).take(radius.saturating_add(1));
    spheres.try_fold(0, |_, volume| u128::try_from(volume).ok())
}

/// As [`packing`], in floating point. `None` if a sphere comes too near to a perfect fit to tell.
/// The exact numbers can have millions of bits.
fn clear_packing(q: u32, n: usize, k: usize) -> Option<usize> {
    /// Far above the rounding of 2^18 operations.
    const DOUBT: f64 = 1e-9;
    let q: f64 = q.into();
    // Both are in units of q^(n - k - scale), so that they never overflow.
    let mut scale: usize = n - k;
    let mut shell: f64 = 1.0;
    let mut volume: f64 = 0.0;
    for radius in 0..=n {
        volume += shell;
        while scale > 0 && volume > 0.5 {
            volume /= q;
            shell /= q;
            scale -= 1;
        }
        if scale == 0 && volume > 1.0 - DOUBT {
            return (volume > 1.0 + DOUBT).then(|| radius - 1);
        }
        shell *= (n - radius) as f64 * (q - 1.0) / (radius + 1) as f64;
    }
    None
}

/// The largest radius whose sphere fits among the syndromes, and whether it fills them.
fn packing(q: u32, n: usize, k: usize) -> Result<(usize, bool), BoundError> {
    if q < 2 || k > n || n > MAX_LEN {
        return Err(BoundError { q, n, k });
    }
    if k == 0 {
        return Ok((n, true));
    }
    if let Some(radius) = clear_packing(q, n, k) {
        return Ok((radius, false));
    }
    let syndromes = BigUint::from(q).pow((n - k) as u32);
    let fitting = volumes(q, n).take_while(|volume| *volume <= syndromes).enumerate();
    Ok(fitting.last().map_or((0, false), |(radius, volume)| (radius, volume == syndromes)))
}

/// The most errors that an \[n, k\] code over `q` symbols can correct, by the Hamming bound.
///
/// # Errors
/// Parameters that describe no code, or `n` above [`MAX_LEN`].
pub fn hamming(q: u32, n: usize, k: usize) -> Result<usize, BoundError> {
    packing(q, n, k).map(|(radius, _)| radius)
}

/// Whether an \[n, k, d\] code is perfect: it meets the Hamming bound with equality.
///
/// # Errors
/// As [`hamming`].
pub fn is_perfect(q: u32, n: usize, k: usize, d: usize) -> Result<bool, BoundError> {
    packing(q, n, k).map(|packing| packing == (d.saturating_sub(1) / 2, true))
}
