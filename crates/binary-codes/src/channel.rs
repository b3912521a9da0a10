//! Probabilities on a channel that damages each symbol independently with probability p.
//!
//! Terms are formed from logarithms and only added, so results stay accurate for tiny p and long
//! words. A p outside 0 to 1 gives NaN.

use num_traits::Float;

/// The logarithm of p^weight (1 - p)^(n - weight), with 0^0 = 1.
fn log_pattern(n: usize, weight: usize, p: f64) -> f64 {
    if !(0.0..=1.0).contains(&p) {
        return f64::NAN;
    }
    let power = |log: f64, exponent: usize| if exponent == 0 { 0.0 } else { log * exponent as f64 };
    power(Float::ln(p), weight) + power(Float::ln_1p(-p), n - weight)
}

pub(crate) fn pattern_probability(n: usize, weight: usize, p: f64) -> f64 {
    Float::exp(log_pattern(n, weight, p))
}

/// Up to this, a sum of logarithms is quick; past it, Stirling's series is exact to the last bit.
const SUMMED: usize = 1 << 16;

/// The widest spread of the number of errors, in standard deviations, that is summed over.
const MAX_DEVIATION: f64 = 1e5;

/// The logarithm of n choose `weight`.
fn log_choices(n: usize, weight: usize) -> f64 {
    let fewer: usize = weight.min(n - weight);
    if fewer <= SUMMED {
        return (0..fewer).map(|at| Float::ln((n - at) as f64 / (at as f64 + 1.0))).sum();
    }
    let [n, a, b] = [n, fewer, n - fewer].map(|count| count as f64);
    let entropy: f64 = -a * Float::ln(a / n) - b * Float::ln_1p(-a / n);
    let spread: f64 = Float::ln(core::f64::consts::TAU * a * b / n) / 2.0;
    entropy - spread + (1.0 / n - 1.0 / a - 1.0 / b) / 12.0
}

/// The chances of exactly `first` errors, one more, and so on up to n.
fn binomial_terms(n: usize, first: usize, p: f64) -> impl Iterator<Item = f64> {
    (first..=n).scan(log_choices(n, first.min(n)), move |log_choices, weight| {
        let term = Float::exp(*log_choices + log_pattern(n, weight, p));
        *log_choices += Float::ln((n - weight) as f64 / (weight as f64 + 1.0));
        Some(term)
    })
}

/// The capacity of the binary symmetric channel, in bits per bit sent.
pub fn capacity(p: f64) -> f64 {
    let term = |share: f64| if share == 0.0 { 0.0 } else { share * Float::log2(share) };
    1.0 + term(p) + term(1.0 - p)
}

/// The chance of more than `t` errors among `n` symbols: a bound on the word error probability,
/// and the exact chance that a bounded decoder fails or errs. NaN if n p (1 - p) is above 10^10.
pub fn word_error_bound(n: usize, t: usize, p: f64) -> f64 {
    let deviation: f64 = Float::sqrt(n as f64 * p * (1.0 - p));
    if t >= n {
        return 0.0;
    } else if deviation.is_nan() || deviation > MAX_DEVIATION {
        return f64::NAN;
    }
    // Further than this from the largest term, the terms add nothing.
    let reach: usize = (20.0 * deviation) as usize + 200;
    let first: usize = ((n as f64 * p) as usize).saturating_sub(reach).max(t + 1);
    binomial_terms(n, first, p).take(2 * reach).fold(0.0, |sum, term| sum + term)
}

/// The first term of [`word_error_bound`], the chance of exactly t + 1 errors. It is a little
/// below the bound, and close to it for small p.
pub fn first_term(n: usize, t: usize, p: f64) -> f64 {
    binomial_terms(n, t.saturating_add(1), p).next().filter(|_| t < n).unwrap_or(0.0)
}

/// The share of random words that a decoder takes for damaged codewords, if it corrects up to `t`
/// errors among `n` symbols of which `parity` are checks, over an alphabet of `q`. NaN if `t` is
/// above 65,536.
///
/// ```
/// let share = binary_codes::channel::noise_accepted(24, 12, 3, 2); // the extended Golay code
/// assert!((share - 2325.0 / 4096.0).abs() < 1e-12);
/// ```
pub fn noise_accepted(n: usize, parity: usize, t: usize, q: u32) -> f64 {
    if t > SUMMED {
        return f64::NAN;
    }
    let wrong_values: f64 = f64::from(q) - 1.0;
    let mut log_term: f64 = -(parity as f64) * Float::ln(f64::from(q));
    let mut share: f64 = 0.0;
    for weight in 0..=t.min(n) {
        share += Float::exp(log_term);
        log_term += Float::ln(wrong_values * (n - weight) as f64 / (weight as f64 + 1.0));
    }
    share.min(1.0)
}

/// The chance of a set of error patterns, given how many have each weight from 0 to n.
pub fn probability(counts: &[u64], p: f64) -> f64 {
    let term = |(weight, &count): (usize, &u64)| {
        count as f64 * pattern_probability(counts.len() - 1, weight, p)
    };
    counts.iter().enumerate().map(term).sum()
}
