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
    /// Each bit is sent as +1 or -1, and Gaussian noise is added; takes --ebn0 in place of --p
    Awgn,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bsc => "bsc",
            Self::Erasure => "erasure",
            Self::Burst => "burst",
            Self::Awgn => "awgn",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub kind: Kind,
    pub p: f64,
    pub burst_len: usize,
    /// With Gaussian noise: the signal's amplitude over the noise's deviation.
    pub amplitude: f64,
}

/// The chance that Gaussian noise exceeds so many deviations.
pub fn gaussian_tail(deviations: f64) -> f64 {
    libm::erfc(deviations / std::f64::consts::SQRT_2) / 2.0
}

/// The amplitude that gives each data bit this energy, in dB over the noise's density.
pub fn amplitude(ebn0: f64, rate: f64) -> f64 {
    (2.0 * rate * 10f64.powf(ebn0 / 10.0)).sqrt()
}

/// Two independent values of Gaussian noise, by the method of Box and Muller.
fn gaussian_pair(rng: &mut Rng) -> [f32; 2] {
    let radius: f32 = (-2.0 * (1.0 - rng.f64()).ln()).sqrt() as f32;
    let (sine, cosine) = (std::f32::consts::TAU * rng.f32()).sin_cos();
    [radius * sine, radius * cosine]
}

/// The next of the places from `from` on, where each is hit with probability `p`.
fn next_hit(rng: &mut Rng, p: f64, from: usize) -> usize {
    if p <= 0.0 {
        return usize::MAX;
    }
    from.saturating_add(((1.0 - rng.f64()).ln() / (-p).ln_1p()) as usize)
}

impl Channel {
    /// The channel at a probability, or for Gaussian noise at an Eb/N0 and the code's `rate`.
    pub fn new(kind: Kind, level: f64, burst_len: usize, rate: f64) -> Self {
        let amplitude: f64 = amplitude(level, rate);
        let p: f64 = if kind == Kind::Awgn { gaussian_tail(amplitude) } else { level };
        Self { kind, p, burst_len, amplitude }
    }

    /// What a receiver sees of each bit through Gaussian noise.
    pub fn sample<S: Element>(
        self,
        rng: &mut Rng,
        word: &[S],
        width: usize,
        samples: &mut Vec<f32>,
    ) {
        samples.clear();
        samples.extend(
            std::iter::repeat_with(|| gaussian_pair(rng)).flatten().take(word.len() * width),
        );
        for (&symbol, samples) in word.iter().zip(samples.chunks_mut(width)) {
            for (bit, sample) in samples.iter_mut().rev().enumerate() {
                *sample += self.amplitude as f32
                    * (1.0 - 2.0 * (Into::<u32>::into(symbol) >> bit & 1) as f32);
            }
        }
    }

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
        let mut hit: usize = next_hit(rng, rate, 0);
        let mut noisy_until: usize = 0;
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
        let any_of = |count: usize, p: f64| -(count as f64 * (-p.min(1.0)).ln_1p()).exp_m1();
        let reach = match self.kind {
            Kind::Bsc | Kind::Awgn => (d - 1) / 2,
            Kind::Erasure => d - 1,
            Kind::Burst => return None,
        };
        Some(any_of(
            depth,
            binary_codes::channel::word_error_bound(n, reach, any_of(width, self.p)),
        ))
    }
}
