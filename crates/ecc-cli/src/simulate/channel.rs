//! The channels. Each acts on the bits of a word, first sent first.

use fastrand::Rng;
use gf_core::Element;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// Each bit flips with probability p
    Bsc,
    /// Each bit is lost with probability p, and with it its symbol
    Erasure,
    /// Bursts of --burst-length bits turn to noise, so often that about p of all bits flip
    Burst,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bsc => "bsc",
            Self::Erasure => "erasure",
            Self::Burst => "burst",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub kind: Kind,
    pub p: f64,
    pub burst_len: usize,
}

/// The next of the places from `from` on, where each is hit with probability `p`.
fn next_hit(rng: &mut Rng, p: f64, from: usize) -> usize {
    if p <= 0.0 {
        return usize::MAX;
    }
    from.saturating_add(((1.0 - rng.f64()).ln() / (-p).ln_1p()) as usize)
}

impl Channel {
    /// Damages a word whose symbols have `width` bits, and lists the erased ones.
    pub fn transmit<S: Element>(
        self,
        rng: &mut Rng,
        word: &mut [S],
        width: usize,
        erasures: &mut Vec<usize>,
    ) {
        let len = word.len() * width;
        let mut flip = |at: usize| {
            let symbol = &mut word[at / width];
            *symbol = S::truncate(Into::<u32>::into(*symbol) ^ 1 << (width - 1 - at % width));
        };
        let (span, rate) = match self.kind {
            Kind::Burst => (self.burst_len, (2.0 * self.p / self.burst_len as f64).min(1.0)),
            _ => (1, self.p),
        };
        erasures.clear();
        // A hit is the last bit of a burst, which may begin before the word or end after it.
        let (mut hit, mut noisy_until) = (next_hit(rng, rate, 0), 0);
        while hit < len + span - 1 {
            let bits = (hit + 1).saturating_sub(span).max(noisy_until)..len.min(hit + 1);
            noisy_until = bits.end;
            bits.filter(|_| self.kind == Kind::Bsc || rng.bool()).for_each(&mut flip);
            if self.kind == Kind::Erasure && erasures.last() != Some(&(hit / width)) {
                erasures.push(hit / width);
            }
            hit = next_hit(rng, rate, hit + 1);
        }
    }

    /// The chance that one of `depth` columns of `n` symbols gets more damage than distance `d` covers.
    pub fn word_error_rate(self, n: usize, d: usize, depth: usize, width: usize) -> Option<f64> {
        let any_of = |count: usize, p: f64| -(count as f64 * (-p).ln_1p()).exp_m1();
        let reach = match self.kind {
            Kind::Bsc => (d - 1) / 2,
            Kind::Erasure => d - 1,
            Kind::Burst => return None,
        };
        Some(any_of(
            depth,
            binary_codes::channel::word_error_bound(n, reach, any_of(width, self.p)),
        ))
    }
}
