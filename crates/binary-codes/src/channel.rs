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

/// The chances of exactly 0, 1, ..., n errors.
fn binomial_terms(n: usize, p: f64) -> impl Iterator<Item = f64> {
    (0..=n).scan(0.0, move |log_choices, weight| {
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
/// and the exact chance that a bounded decoder fails or errs. Takes n steps.
pub fn word_error_bound(n: usize, t: usize, p: f64) -> f64 {
    binomial_terms(n, p).skip(t.saturating_add(1)).fold(0.0, |sum, term| sum + term)
}

/// The first term of [`word_error_bound`], the chance of exactly t + 1 errors. It is a little
/// below the bound, and close to it for small p.
pub fn first_term(n: usize, t: usize, p: f64) -> f64 {
    binomial_terms(n, p).nth(t.saturating_add(1)).unwrap_or(0.0)
}

/// The chance of a set of error patterns, given how many have each weight from 0 to n.
pub fn probability(counts: &[u64], p: f64) -> f64 {
    let term = |(weight, &count): (usize, &u64)| {
        count as f64 * pattern_probability(counts.len() - 1, weight, p)
    };
    counts.iter().enumerate().map(term).sum()
}
