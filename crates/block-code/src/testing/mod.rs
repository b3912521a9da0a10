//! The conformance suite: seeded checks that hold any code to the decoder contract.
//!
//! Each function panics with the word and erasures that broke the contract.

mod errors_only;
mod patterns;

use std::{format, vec, vec::Vec};

use fastrand::Rng;

use crate::internal::symbol;
use crate::{BlockCode, Encode, Error, Symbol, changes};
pub use errors_only::check_contract_for_errors;
use patterns::{Pattern, add_modulo, round_count};

/// How far a decoder may move a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// Never past 2e + f < d.
    Bounded,
    /// Further on purpose, as product and interleaved decoders do.
    Extended,
}

/// A repeatable source of messages and damage.
#[derive(Clone, Debug)]
pub struct Noise(Rng);

impl Noise {
    /// Starts from a seed.
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// A number from 0 to `most`, both included.
    pub fn up_to(&mut self, most: usize) -> usize {
        self.0.u64(..=most as u64) as usize
    }

    /// `len` random symbols below `q`.
    pub fn symbols<S: Symbol>(&mut self, len: usize, q: u32) -> Vec<S> {
        (0..len).map(|_| symbol(self.0.u32(..q))).collect()
    }

    /// A random codeword.
    pub fn codeword<C: Encode + ?Sized>(&mut self, code: &C) -> Vec<C::Symbol> {
        code.encode_to_vec(&self.symbols(code.k(), code.q())).expect("a valid message encodes")
    }

    /// `count` different positions below `len`, in random order; fewer if there are not so many.
    pub fn positions(&mut self, count: usize, len: usize) -> Vec<usize> {
        let mut all: Vec<usize> = (0..len).collect();
        for at in 0..count.min(len) {
            all.swap(at, at + self.up_to(len - 1 - at));
        }
        all.truncate(count);
        all
    }

    /// Changes the symbols at `positions` to other symbols below `q`.
    pub fn damage<S: Symbol>(&mut self, word: &mut [S], positions: &[usize], q: u32) {
        for &at in positions {
            word[at] = symbol(add_modulo(word[at].into(), self.0.u32(1..q), q));
        }
    }

    /// Adds `errors` errors and `erased` erasures to a word. The erasures come back unordered and
    /// sometimes repeated; their symbols may be right, wrong or outside the alphabet.
    pub fn corrupt<S: Symbol>(
        &mut self,
        word: &mut [S],
        q: u32,
        errors: usize,
        erased: usize,
    ) -> Vec<usize> {
        let mut erasures = self.positions(errors + erased, word.len());
        let wrong = erasures.split_off(erased.min(erasures.len()));
        self.damage(word, &wrong, q);
        let outside = S::try_from(q).ok().filter(|_| self.up_to(3) == 0);
        for &at in &erasures {
            let inside = symbol(self.0.u32(..q));
            word[at] = outside.filter(|_| self.0.bool()).unwrap_or(inside);
        }
        if self.up_to(3) == 0 {
            erasures.extend(erasures.first().copied());
        }
        erasures
    }
}

fn errors_outside<S: Symbol>(a: &[S], b: &[S], erasures: &[usize]) -> usize {
    changes(a, b).filter(|change| !erasures.contains(&change.position)).count()
}

fn distinct(erasures: &[usize]) -> usize {
    erasures.iter().collect::<std::collections::BTreeSet<_>>().len()
}

/// Decodes one word and checks all that the contract says about any input. Returns the codeword.
pub fn check_outcome<C: BlockCode + ?Sized>(
    code: &C,
    reach: Reach,
    received: &[C::Symbol],
    erasures: &[usize],
    max_errors: usize,
) -> Option<Vec<C::Symbol>> {
    let case = || format!("word {received:?}, erasures {erasures:?}, cap {max_errors}");
    let mut word = received.to_vec();
    let outcome = code.correct_with_erasures_capped(&mut word, erasures, max_errors);
    if erasures.is_empty() {
        let mut again = received.to_vec();
        let plain = code.correct_capped(&mut again, max_errors);
        assert!((plain, &again) == (outcome, &word), "the two calls disagree: {}", case());
    }
    match outcome {
        Ok(changed) => {
            assert_eq!(code.is_codeword(&word), Ok(true), "success without a codeword: {}", case());
            assert_eq!(changed, changes(received, &word).count(), "wrong count: {}", case());
            let errors = errors_outside(received, &word, erasures);
            let within = 2 * errors + distinct(erasures) < code.d() && errors <= max_errors;
            assert!(within || reach == Reach::Extended, "moved past the radius: {}", case());
            Some(word)
        }
        Err(error) => {
            assert!(error.is_uncorrectable(), "{error}: {}", case());
            assert!(word == received, "a failure changed the word: {}", case());
            None
        }
    }
}

fn check_bad_input<C: BlockCode + ?Sized>(code: &C, noise: &mut Noise) {
    let (n, q) = (code.n(), code.q());
    for actual in [0, n - 1, n + 1] {
        let mut word = vec![C::Symbol::default(); actual];
        let refusal = Some(Error::WordLength { expected: n, actual });
        assert_eq!(code.encode(&mut word).err(), refusal);
        assert_eq!(code.is_codeword(&word).err(), refusal);
        assert_eq!(code.correct(&mut word).err(), refusal);
    }
    let mut word = noise.codeword(code);
    for position in [n, usize::MAX] {
        let refusal = Error::ErasureOutOfRange { position, len: n };
        assert_eq!(code.correct_with_erasures(&mut word, &[0, position]), Err(refusal));
    }
    if let Ok(outside) = C::Symbol::try_from(q) {
        let position = code.k() - 1;
        word[position] = outside;
        let before = word.clone();
        let refusal = Some(Error::SymbolOutOfRange { position, value: q, q });
        assert_eq!(code.encode(&mut word).err(), refusal);
        assert_eq!(code.is_codeword(&word).err(), refusal);
        assert_eq!(code.correct(&mut word).err(), refusal);
        assert!(word == before, "a refusal changed the word");
    }
}

/// Runs and strides of errors and of erasures: a round count, the most that is promised, and one more.
fn check_patterns<C: BlockCode + ?Sized>(
    code: &C,
    reach: Reach,
    sent: &[C::Symbol],
    trial: usize,
    with_erasures: bool,
) {
    let (n, d, q) = (code.n(), code.d(), code.q());
    let mut noise = Noise::new((trial * 65_537 + n) as u64);
    for (most, are_erased) in [((d - 1) / 2, false), (d - 1, true)] {
        if are_erased && !with_erasures {
            continue;
        }
        for count in [round_count(trial, most), most + trial % 2] {
            let pattern = Pattern::new(&mut noise, trial, count, n, q);
            let word = pattern.apply(sent, q);
            let erasures = if are_erased { &pattern.positions[..] } else { &[] };
            let decoded = check_outcome(code, reach, &word, erasures, usize::MAX);
            let is_restored = decoded.as_deref() == Some(sent);
            assert!(is_restored || count > most, "not restored: {word:?}, {erasures:?}");
        }
    }
}

/// Holds a code to the whole contract on `trials` random words, within and beyond its capacity.
/// The damage is uniform noise, and also runs and strides in which the same bit of each symbol flips.
pub fn check_contract<C: BlockCode + ?Sized>(code: &C, reach: Reach, trials: usize) {
    check_words(code, reach, trials, true);
}

fn check_words<C: BlockCode + ?Sized>(code: &C, reach: Reach, trials: usize, with_erasures: bool) {
    let (n, d, q) = (code.n(), code.d(), code.q());
    let mut noise = Noise::new((n * 65_537 + code.k()) as u64);
    check_bad_input(code, &mut noise);
    for trial in 0..trials {
        let message = noise.symbols(code.k(), q);
        let sent = code.encode_to_vec(&message).expect("a valid message encodes");
        let mut extracted = vec![C::Symbol::default(); code.k()];
        assert_eq!(code.extract_message(&sent, &mut extracted), Ok(()));
        assert!(extracted == message, "the message does not come back: {message:?}");
        assert!(!code.starts_with_message() || sent.starts_with(&message));
        assert_eq!(code.is_codeword(&sent), Ok(true), "message {message:?}");
        check_patterns(code, reach, &sent, trial, with_erasures);

        let erased = if trial % 2 == 0 || !with_erasures { 0 } else { noise.up_to(d - 1) };
        let radius = (d - 1 - erased) / 2;
        let errors = if trial % 4 < 2 { radius } else { noise.up_to(radius) };
        let mut word = sent.clone();
        let erasures = noise.corrupt(&mut word, q, errors, erased);
        for cap in [usize::MAX, errors] {
            let decoded = check_outcome(code, reach, &word, &erasures, cap);
            assert!(decoded.as_ref() == Some(&sent), "not restored: {word:?}, {erasures:?}");
        }
        if errors > 0 {
            let cap = if reach == Reach::Bounded { errors - 1 } else { 0 };
            let decoded = check_outcome(code, reach, &word, &erasures, cap);
            let may_fill = reach == Reach::Extended && erased > 0;
            assert!(decoded.is_none() || may_fill, "cap {cap} ignored: {word:?}, {erasures:?}");
            assert!(erased > 0 || code.is_codeword(&word) == Ok(false), "unnoticed: {word:?}");
        }

        let (extra, erased) = (1 + noise.up_to(d), erased + noise.up_to(with_erasures.into()));
        let mut word = sent;
        let erasures = noise.corrupt(&mut word, q, radius + extra, erased);
        check_outcome(code, reach, &word, &erasures, usize::MAX);
    }
}

/// Compares [`correct_erased_rows`](crate::CorrectErasures::correct_erased_rows) with the known
/// outcome, on blocks where some columns have one more error.
pub fn check_erased_rows<C: BlockCode + ?Sized>(code: &C, depth: usize, trials: usize) {
    let (n, d, q, mut noise) = (code.n(), code.d(), code.q(), Noise::new(depth as u64));
    for _ in 0..trials {
        let mut sent = noise.symbols(n * depth, q);
        code.encode_columns(&mut sent, depth).expect("a valid block encodes");
        let count = noise.up_to(d - 1);
        let mut rows = noise.positions(count + 1, n);
        let (other, mut block) = (rows.pop().unwrap_or(0), sent.clone());
        let cells: Vec<usize> =
            rows.iter().flat_map(|row| row * depth..(row + 1) * depth).collect();
        noise.damage(&mut block, &cells, q);
        let spoiled = if count + 1 < d { noise.positions(3, depth) } else { Vec::new() };
        for &column in &spoiled {
            noise.damage(&mut block, &[other * depth + column], q);
            (column..n * depth).step_by(depth).for_each(|cell| sent[cell] = block[cell]);
        }
        rows.extend(rows.first().copied());
        assert_eq!(code.correct_erased_rows(&mut block, depth, &rows), Ok(spoiled.len()));
        assert!(block == sent, "rows {rows:?} at depth {depth}");
    }
}

/// Every word of `len` symbols below `q`, in counting order.
pub fn all_words<S: Symbol>(len: usize, q: u32) -> impl Iterator<Item = Vec<S>> {
    let digit =
        move |index: u64, place: usize| index / u64::from(q).pow(place as u32) % u64::from(q);
    (0..u64::from(q).pow(len as u32))
        .map(move |index| (0..len).rev().map(|place| symbol(digit(index, place) as u32)).collect())
}

/// Compares a bounded decoder with a search of all codewords: on every word of the space if there
/// are at most `limit`, otherwise on `limit` random ones. Each is tried plain, and with random
/// erasures and a random cap.
pub fn check_against_search<C: BlockCode + ?Sized>(code: &C, limit: usize) {
    let (n, d, q) = (code.n(), code.d(), code.q());
    let encode = |message: Vec<C::Symbol>| code.encode_to_vec(&message).expect("a valid message");
    let codewords: Vec<_> = all_words(code.k(), q).map(encode).collect();
    let mut noise = Noise::new(n as u64);
    let words: Vec<Vec<C::Symbol>> = match (q as usize).checked_pow(n as u32) {
        Some(space) if space <= limit => all_words(n, q).collect(),
        _ => (0..limit).map(|_| noise.symbols(n, q)).collect(),
    };
    for word in words {
        let erased = noise.up_to(d);
        let random = (noise.positions(erased, n), noise.up_to(d));
        for (erasures, cap) in [(vec![], usize::MAX), random] {
            let expected = codewords.iter().find(|codeword| {
                let errors = errors_outside(&word, codeword, &erasures);
                errors <= cap && 2 * errors + erasures.len() < d
            });
            let decoded = check_outcome(code, Reach::Bounded, &word, &erasures, cap);
            assert_eq!(
                decoded.as_ref(),
                expected,
                "word {word:?}, erasures {erasures:?}, cap {cap}"
            );
        }
    }
}

/// Checks that two implementations of one code give the same outcome, beyond capacity too.
pub fn check_agreement<A, B>(a: &A, b: &B, trials: usize)
where
    A: BlockCode + ?Sized,
    B: BlockCode<Symbol = A::Symbol> + ?Sized,
{
    let (d, q) = (a.d(), a.q());
    let mut noise = Noise::new(a.n() as u64);
    for trial in 0..trials {
        let message = noise.symbols(a.k(), q);
        let mut word = a.encode_to_vec(&message).expect("a valid message encodes");
        assert_eq!(b.encode_to_vec(&message).as_ref(), Ok(&word));
        let erased = if trial % 2 == 0 { 0 } else { noise.up_to(d) };
        let errors = noise.up_to((d - erased) / 2 + 2);
        if trial % 4 == 2 {
            word = Pattern::new(&mut noise, trial / 4, errors, a.n(), q).apply(&word, q);
        }
        let uniform = if trial % 4 == 2 { 0 } else { errors };
        let erasures = noise.corrupt(&mut word, q, uniform, erased);
        let cap = if trial % 5 == 0 { noise.up_to(d / 2) } else { usize::MAX };
        // An odd offset, so that no kernel can count on alignment.
        let offset = trial % 67;
        let mut padded = vec![symbol::<A::Symbol>(1); offset];
        padded.extend(&word);
        padded.resize(offset + word.len() + 64, symbol(1));
        let (left, rest) = padded.split_at_mut(offset);
        let (other, right) = rest.split_at_mut(word.len());
        assert_eq!(a.is_codeword(&word), b.is_codeword(other));
        let outcome = a.correct_with_erasures_capped(&mut word, &erasures, cap);
        assert_eq!(b.correct_with_erasures_capped(other, &erasures, cap), outcome, "trial {trial}");
        assert!(word == other, "the words differ in trial {trial}");
        assert!(left.iter().chain(&*right).all(|&s| s == symbol(1)), "a neighbour was written");
    }
}
