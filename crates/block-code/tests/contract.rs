//! The suite passes a sound code, catches unsound ones, and the bounds match known codes.

use block_code::testing::{Reach, check_against_search, check_contract};
use block_code::{Error, Interleaved, WordCode, bounds, impl_word_code, prelude::*};

/// A five-fold repetition whose decoder says 1 above `threshold` ones.
struct Vote {
    threshold: u32,
}

impl WordCode for Vote {
    fn word_bits(&self) -> u32 {
        5
    }
    fn message_bits(&self) -> u32 {
        1
    }
    fn distance(&self) -> u32 {
        5
    }
    fn codeword_of(&self, message: u128) -> u128 {
        message * 31
    }
    fn message_of(&self, word: u128) -> u128 {
        word >> 4
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        Some(if word.count_ones() > self.threshold { 31 } else { 0 })
    }
}
impl_word_code!(Vote);

const SOUND: Vote = Vote { threshold: 2 };

#[test]
fn a_sound_code_passes() {
    check_contract(&SOUND, Reach::Bounded, 200);
    check_against_search(&SOUND, 32);
    check_contract(&Interleaved::new(SOUND, 7).unwrap(), Reach::Extended, 200);
}

#[test]
#[should_panic(expected = "not restored")]
fn a_weak_decoder_is_caught() {
    check_contract(&Vote { threshold: 1 }, Reach::Bounded, 200);
}

#[test]
fn a_failed_column_leaves_the_block_alone_unless_asked_per_column() {
    let code = Interleaved::new(SOUND, 2).unwrap();
    let received = [1, 1, 0, 1, 0, 0, 0, 0, 0, 0];
    let mut block = received;
    assert_eq!(code.correct_capped(&mut block, 1), Err(Error::Uncorrectable));
    assert_eq!(block, received);
    let mut outcomes = vec![];
    assert_eq!(
        code.correct_columns(&mut block, &[], 1, |_, outcome| outcomes.push(outcome)),
        Ok(1)
    );
    assert_eq!(outcomes, [Ok(1), Err(Error::Uncorrectable)]);
    assert_eq!(block, [0, 1, 0, 1, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn many_words_are_reported_one_by_one() {
    let mut words = [1, 0, 0, 0, 0, 7, 0, 0, 0, 0, 1, 1, 0, 1, 0];
    let mut outcomes = vec![];
    assert_eq!(
        SOUND.correct_many(&mut words, &mut |_, outcome| outcomes.push(outcome.ok())),
        Ok(1)
    );
    assert_eq!(outcomes, [Some(1), None, Some(2)]);
    assert_eq!(
        SOUND.encode_many(&mut words[..7]),
        Err(Error::PartialWord { word_len: 5, actual: 7 })
    );
}

#[test]
fn absurd_depths_are_refused() {
    for depth in [0, usize::MAX] {
        assert!(matches!(Interleaved::new(SOUND, depth), Err(Error::Depth { .. })));
    }
}

#[test]
fn bounds_know_the_perfect_codes() {
    for (q, n, k, d) in [(2, 23, 12, 7), (3, 11, 6, 5), (2, 65_535, 65_519, 3), (2, 999, 1, 999)] {
        assert_eq!(bounds::is_perfect(q, n, k, d), Ok(true));
        assert_eq!(bounds::hamming(q, n, k), Ok(d / 2));
    }
    assert_eq!(bounds::is_perfect(2, 24, 12, 8), Ok(false));
    assert_eq!(bounds::sphere_volume(2, 24, 3), Some(2325));
    assert_eq!(bounds::sphere_volume(256, 255, 16), None);
    assert!(bounds::hamming(2, usize::MAX, 1).is_err());
}

#[test]
fn noise_damages_symbols_of_the_largest_alphabets() {
    const Q: u32 = 4_294_967_291;
    let mut word = [Q - 1; 40];
    block_code::testing::Noise::new(1).damage(&mut word, &Vec::from_iter(0..40), Q);
    assert!(word.iter().all(|&symbol| symbol < Q - 1));
}
