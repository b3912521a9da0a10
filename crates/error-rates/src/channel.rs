//! The channels. Each acts on the bits of a word, first sent first.

use block_code::internal::symbol;
use block_code::{Error, Symbol};
use fastrand::Rng;

/// What damages the words.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// The binary symmetric channel.
    Bsc {
        /// The chance that a bit flips.
        p: f64,
    },
    /// Bits are lost, and with each its symbol.
    Erasure {
        /// The chance that a bit is lost.
        p: f64,
    },
    /// Whole symbols are lost, as packets are.
    SymbolErasure {
        /// The chance that a symbol is lost.
        p: f64,
    },
    /// Runs of bits turn to noise. They may overlap.
    Burst {
        /// The share of all bits that flip, which is at most one half.
        p: f64,
        /// The bits in a run, up to 2^24.
        len: usize,
    },
    /// Each bit is sent as +1 or -1, and Gaussian noise is added.
    Awgn {
        /// The energy of a data bit, in dB over the noise's density.
        ebn0: f64,
    },
}

/// The chance that any of `count` trials succeeds.
pub(crate) fn any_of(count: f64, p: f64) -> f64 {
    if count == 0.0 { 0.0 } else { -(count * (-p.min(1.0)).ln_1p()).exp_m1() }
}

/// The bits in each of `q` symbols.
pub(crate) fn symbol_bits(q: u32) -> Result<usize, Error> {
    match q > 1 && q.is_power_of_two() {
        true => Ok(q.ilog2() as usize),
        false => {
            Err(Error::Build("the channels carry bits, and its symbols are not groups of bits"))
        }
    }
}

/// The signal's amplitude over the noise's deviation.
fn amplitude(ebn0: f64, rate: f64) -> f64 {
    (2.0 * rate * 10f64.powf(ebn0 / 10.0)).sqrt()
}

/// Two independent values of Gaussian noise, by the method of Box and Muller.
fn gaussian_pair(rng: &mut Rng) -> [f32; 2] {
    let radius = (-2.0 * (1.0 - rng.f64()).ln()).sqrt() as f32;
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

/// Sends a word through Gaussian noise. Leaves what a receiver sees of each bit in `samples`, and
/// what their signs say in `word`.
pub(crate) fn add_gaussian_noise<S: Symbol>(
    rng: &mut Rng,
    (ebn0, rate): (f64, f64),
    word: &mut [S],
    width: usize,
    samples: &mut Vec<f32>,
) {
    let amplitude = amplitude(ebn0, rate) as f32;
    samples.clear();
    samples
        .extend(std::iter::repeat_with(|| gaussian_pair(rng)).flatten().take(word.len() * width));
    for (slot, samples) in word.iter_mut().zip(samples.chunks_mut(width)) {
        for (bit, sample) in samples.iter_mut().rev().enumerate() {
            *sample += amplitude * (1.0 - 2.0 * ((*slot).into() >> bit & 1) as f32);
        }
        *slot =
            symbol(samples.iter().fold(0, |value, &sample| value << 1 | u32::from(sample < 0.0)));
    }
}

impl Channel {
    /// Its p; or for Gaussian noise, the chance that a bit of a code of this rate has the wrong sign.
    pub fn p(self, rate: f64) -> f64 {
        match self {
            Self::Bsc { p }
            | Self::Erasure { p }
            | Self::SymbolErasure { p }
            | Self::Burst { p, .. } => p,
            Self::Awgn { ebn0 } => {
                libm::erfc(amplitude(ebn0, rate) / std::f64::consts::SQRT_2) / 2.0
            }
        }
    }

    /// The greatest rate at which codes can fail as seldom as one likes, in bits per bit sent. For
    /// bursts it is a bound: that of a receiver which knows where they are. `None` for Gaussian noise,
    /// whose strength depends on the rate.
    pub fn capacity(self) -> Option<f64> {
        match self {
            Self::Bsc { p } => Some(binary_codes::channel::capacity(p)),
            Self::Erasure { p } | Self::SymbolErasure { p } => Some(1.0 - p),
            Self::Burst { p, .. } => Some(1.0 - 2.0 * p),
            Self::Awgn { .. } => None,
        }
    }

    /// Checks its numbers.
    ///
    /// # Errors
    /// One that is out of its range.
    pub fn check(self) -> Result<(), Error> {
        match self {
            Self::Burst { p, .. } if p > 0.5 => Err(Error::Build(
                "bursts of noise flip at most half of all bits, so p is at most 0.5",
            )),
            _ if !(0.0..=1.0).contains(&self.p(1.0)) => {
                Err(Error::Build("a probability is a number from 0 to 1"))
            }
            Self::Burst { len, .. } => {
                Ok(block_code::check::in_range("the length of a burst", len, 1, 1 << 24)
                    .map(drop)?)
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn erases(self) -> bool {
        matches!(self, Self::Erasure { .. } | Self::SymbolErasure { .. })
    }

    /// The chance that a burst ends at a given bit. Then 2p of all bits lie in one burst or more.
    pub(crate) fn burst_rate(p: f64, len: usize) -> f64 {
        any_of(1.0 / len as f64, 2.0 * p)
    }

    /// Damages a word whose symbols have `width` bits, and lists the erased ones.
    pub(crate) fn transmit<S: Symbol>(
        self,
        rng: &mut Rng,
        word: &mut [S],
        width: usize,
        erasures: &mut Vec<usize>,
    ) {
        let len = word.len() * width;
        let mut flip = |at: usize| {
            word[at / width] = symbol(word[at / width].into() ^ 1 << (width - 1 - at % width))
        };
        // A hit spoils `span` bits that end with it, and hits fall on the last of each `unit` bits.
        let (span, unit, rate) = match self {
            Self::Burst { p, len } => (len, 1, Self::burst_rate(p, len)),
            Self::SymbolErasure { p } => (width, width, p),
            _ => (1, 1, self.p(1.0)),
        };
        erasures.clear();
        let mut hit = next_hit(rng, rate, 0);
        let mut noisy_until = 0;
        // A burst may begin before the word, or end after it.
        while hit < (len + span - 1) / unit {
            let end = (hit + 1) * unit;
            let bits = end.saturating_sub(span).max(noisy_until)..len.min(end);
            noisy_until = bits.end;
            bits.filter(|_| matches!(self, Self::Bsc { .. }) || rng.bool()).for_each(&mut flip);
            if self.erases() && erasures.last() != Some(&((end - 1) / width)) {
                erasures.push((end - 1) / width);
            }
            hit = next_hit(rng, rate, hit + 1);
        }
    }
}
