//! The results for one code and decoder, and the theory beside them.

use binary_codes::LinearCode;
use block_code::prelude::*;
use error_rates::{Channel, Counts};
use gf_core::Backend;

use crate::codes::{self, AnyCodec, Part};

/// The word error rate at any level of noise, where a formula gives it or bounds it.
pub type Theory = Box<dyn Fn(f64) -> Option<f64>>;

pub struct Point {
    /// The probability or the Eb/N0 that was asked for.
    pub level: f64,
    /// The chance that the channel hits a bit.
    pub p: f64,
    pub counts: Counts,
}

pub struct Curve {
    pub code: String,
    pub decoder: &'static str,
    pub points: Vec<Point>,
    pub theory: Theory,
}

/// The union bound on maximum likelihood, by Eb/N0: the sum of the chances that each other codeword
/// alone is preferred.
pub fn union_bound(name: &str, depth: usize) -> Theory {
    let weights = || -> Option<(Vec<u128>, f64)> {
        let Ok(AnyCodec::Narrow(word)) = codes::build_part(name, Backend::Reference, Part::Word)
        else {
            return None;
        };
        let is_linear: bool = word.code.is_codeword(&vec![0; word.code.n()]).ok()?;
        let code = LinearCode::from_encoder(&word.code).ok().filter(|_| is_linear)?;
        Some((code.weight_distribution().ok()?, word.code.rate()))
    };
    let weights: Option<(Vec<u128>, f64)> = weights();
    Box::new(move |ebn0| {
        let (counts, rate) = weights.as_ref()?;
        let term = |(weight, &count): (usize, &u128)| {
            count as f64 * Channel::Awgn { ebn0 }.p(rate * weight as f64)
        };
        Some((depth as f64 * counts.iter().enumerate().skip(1).map(term).sum::<f64>()).min(1.0))
    })
}

impl Curve {
    /// The points that have a place on a logarithmic axis, by rising level.
    pub fn with_errors(&self) -> Vec<&Point> {
        let mut points: Vec<&Point> =
            self.points.iter().filter(|point| point.counts.errors() > 0).collect();
        points.sort_by(|a, b| a.level.total_cmp(&b.level));
        points
    }

    /// The Eb/N0 at which the word error rate falls to `rate`, between two measured points.
    pub fn level_at(&self, rate: f64) -> Option<f64> {
        self.with_errors().windows(2).find_map(|pair| {
            let [above, below] =
                [pair[0], pair[1]].map(|point| (point.counts.word_error_rate() / rate).ln());
            (above >= 0.0 && below < 0.0)
                .then(|| pair[0].level + (pair[1].level - pair[0].level) * above / (above - below))
        })
    }
}
