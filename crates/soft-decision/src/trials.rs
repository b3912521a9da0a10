//! Decoders that run a hard decoder on several guesses, and keep the codeword that fits best.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use block_code::check::{in_range, word_len};
use block_code::internal::symbol;
use block_code::{Code, Correct, CorrectErasures, Symbol, changes};

use crate::scale::normalise;
use crate::threshold::{Fit, Judge};
use crate::{Decision, Error, SoftDecode, Threshold};

/// The most bits that [`Chase`] tries both ways.
const MAX_TEST_BITS: usize = 16;

fn symbol_bits(code: &impl Code) -> Result<usize, Error> {
    match code.q() > 1 && code.q().is_power_of_two() {
        true => Ok(code.q().ilog2() as usize),
        false => Err(block_code::Error::Build("its symbols are not groups of bits").into()),
    }
}

/// The places of the `count` least sizes, least first.
fn least_sure(sizes: &[f32], count: usize) -> Vec<usize> {
    let by_size = |a: &usize, b: &usize| sizes[*a].abs().total_cmp(&sizes[*b].abs()).then(a.cmp(b));
    let mut places: Vec<usize> = (0..sizes.len()).collect();
    if count < places.len() {
        places.select_nth_unstable_by(count, by_size);
        places.truncate(count);
    }
    places.sort_unstable_by(by_size);
    places
}

/// One word's trials so far.
struct Contest<S> {
    symbol_bits: usize,
    /// With a mean size of one.
    confidences: Vec<f32>,
    /// What the signs say.
    hard: Vec<S>,
    /// Empty until a trial succeeds.
    best: Vec<S>,
    best_cost: f32,
    runner_up_cost: f32,
    /// Whether the best is what the first trial found, which is the hard decoder's.
    is_first_best: bool,
    trials: usize,
}

impl<S: Symbol> Contest<S> {
    fn new(code: &impl Code<Symbol = S>, confidences: &[f32], word: &[S]) -> Result<Self, Error> {
        let symbol_bits: usize = symbol_bits(code)?;
        let mut scaled = alloc::vec![0.0; code.n() * symbol_bits];
        normalise(confidences, code.d(), &mut scaled)?;
        word_len(word.len(), code.n())?;
        let decide = |bits: &[f32]| {
            symbol(
                bits.iter().fold(0, |value, &confidence| value << 1 | u32::from(confidence < 0.0)),
            )
        };
        Ok(Self {
            symbol_bits,
            confidences: scaled,
            hard: confidences.chunks(symbol_bits).map(decide).collect(),
            best: Vec::new(),
            best_cost: f32::INFINITY,
            runner_up_cost: f32::INFINITY,
            is_first_best: false,
            trials: 0,
        })
    }

    fn cost(&self, codeword: &[S]) -> f32 {
        let mut cost: f32 = 0.0;
        for change in changes(&self.hard, codeword) {
            let flipped: u32 = change.received.into() ^ change.corrected.into();
            let bits: &[f32] =
                &self.confidences[change.position * self.symbol_bits..][..self.symbol_bits];
            let contradicted =
                bits.iter().rev().enumerate().filter(|(bit, _)| flipped >> bit & 1 == 1);
            cost += contradicted.map(|(_, confidence)| confidence.abs()).sum::<f32>();
        }
        cost
    }

    /// Takes the outcome of a trial, which left `word`.
    fn enter(
        &mut self,
        outcome: Result<usize, block_code::Error>,
        word: &[S],
    ) -> Result<(), Error> {
        self.trials += 1;
        match outcome {
            Err(error) if !error.is_uncorrectable() => return Err(error.into()),
            Ok(_) if word != self.best => {}
            _ => return Ok(()),
        }
        let cost: f32 = self.cost(word);
        self.runner_up_cost = self.runner_up_cost.min(cost.max(self.best_cost));
        if cost < self.best_cost {
            word.clone_into(&mut self.best);
            self.best_cost = cost;
            self.is_first_best = self.trials == 1;
        }
        Ok(())
    }

    fn decide(self, judge: &Judge, word: &mut [S]) -> Result<Decision, Error> {
        if self.best.is_empty() {
            return Err(block_code::Error::Uncorrectable.into());
        }
        let is_silent: bool = self.confidences.iter().all(|&confidence| confidence == 0.0);
        let margin: f32 = if is_silent { 0.0 } else { self.runner_up_cost - self.best_cost };
        let fit = Fit { cost: self.best_cost, margin, is_within_radius: self.is_first_best };
        judge.check(&self.confidences, &fit)?;
        word.copy_from_slice(&self.best);
        Ok(Decision { changed: changes(&self.hard, word).count(), margin })
    }
}

/// Chase's second algorithm: the hard decoder is run with every value of the least sure bits.
///
/// [`SoftDecode`] has an example. The runner-up is the best that these trials find, so the margin
/// may be larger than the true one.
#[derive(Clone, Debug)]
pub struct Chase<C> {
    code: C,
    test_bits: usize,
    judge: Judge,
}

impl<C: Correct> Chase<C> {
    /// Runs 2^`test_bits` trials for each word. For a binary code, d / 2 bits come near the best
    /// that can be done, and a few more give a truer margin.
    ///
    /// # Errors
    /// More than 16 test bits, or an alphabet whose size is no power of two.
    pub fn new(code: C, test_bits: usize) -> Result<Self, Error> {
        symbol_bits(&code)?;
        in_range("the number of test bits", test_bits, 0, MAX_TEST_BITS)?;
        Ok(Self { judge: Judge::new(&code), code, test_bits })
    }

    /// Sets when to refuse a word.
    #[must_use]
    pub fn with_threshold(mut self, threshold: Threshold) -> Self {
        self.judge.threshold = threshold;
        self
    }
}

impl<C: Correct> SoftDecode for Chase<C> {
    type Symbol = C::Symbol;

    fn decode_soft(&self, confidences: &[f32], word: &mut [C::Symbol]) -> Result<Decision, Error> {
        let mut contest = Contest::new(&self.code, confidences, word)?;
        let width: usize = contest.symbol_bits;
        let test_bits: Vec<usize> = least_sure(confidences, self.test_bits);
        let mut guess: Vec<C::Symbol> = contest.hard.clone();
        let mut trial: Vec<C::Symbol> = guess.clone();
        for step in 1..=1usize << test_bits.len() {
            trial.copy_from_slice(&guess);
            contest.enter(self.code.correct(&mut trial), &trial)?;
            // In Gray's order, each guess is one bit away from the last.
            if let Some(&bit) = test_bits.get(step.trailing_zeros() as usize) {
                guess[bit / width] =
                    symbol(guess[bit / width].into() ^ 1 << (width - 1 - bit % width));
            }
        }
        contest.decide(&self.judge, word)
    }
}

/// Forney's generalised minimum distance (GMD) decoding: the hard decoder is run with ever more of
/// the least sure symbols erased. A symbol is as sure as its least sure bit.
///
/// With all its checks spent on erasures, a Reed-Solomon code takes any word. The threshold refuses
/// those, so turn it off only where a checksum follows.
///
/// ```
/// use soft_decision::{ErasureTrials, SoftDecode};
///
/// let decoder = ErasureTrials::new(reed_solomon::standards::ccsds())?;
/// let mut confidences = [1.0; 8 * 255];
/// confidences[..8 * 20].iter_mut().step_by(8).for_each(|bit| *bit = -0.1); // 20 wrong bytes
/// assert_eq!(decoder.decode_soft(&confidences, &mut [0; 255])?.changed, 20);
/// # Ok::<(), soft_decision::Error>(())
/// ```
#[doc(alias = "GMD")]
#[derive(Clone, Debug)]
pub struct ErasureTrials<C> {
    code: C,
    judge: Judge,
}

impl<C: CorrectErasures> ErasureTrials<C> {
    /// Runs about d / 2 trials for each word.
    ///
    /// # Errors
    /// An alphabet whose size is no power of two.
    pub fn new(code: C) -> Result<Self, Error> {
        symbol_bits(&code)?;
        Ok(Self { judge: Judge::new(&code), code })
    }

    /// Sets when to refuse a word.
    #[must_use]
    pub fn with_threshold(mut self, threshold: Threshold) -> Self {
        self.judge.threshold = threshold;
        self
    }
}

impl<C: CorrectErasures> SoftDecode for ErasureTrials<C> {
    type Symbol = C::Symbol;

    fn decode_soft(&self, confidences: &[f32], word: &mut [C::Symbol]) -> Result<Decision, Error> {
        let mut contest = Contest::new(&self.code, confidences, word)?;
        let sureness = |bits: &[f32]| bits.iter().fold(f32::MAX, |least, bit| least.min(bit.abs()));
        let sizes: Vec<f32> = confidences.chunks(contest.symbol_bits).map(sureness).collect();
        let erasable: Vec<usize> = least_sure(&sizes, self.code.d().saturating_sub(1));
        // One erasure fewer than these would reach no further.
        let counts =
            (1..=erasable.len()).filter(|count| (erasable.len() - count).is_multiple_of(2));
        let mut trial: Vec<C::Symbol> = contest.hard.clone();
        for count in [0].into_iter().chain(counts) {
            trial.copy_from_slice(&contest.hard);
            contest
                .enter(self.code.correct_with_erasures(&mut trial, &erasable[..count]), &trial)?;
        }
        contest.decide(&self.judge, word)
    }
}
