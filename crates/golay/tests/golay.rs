//! Every form against its definition, and the fast decoder against the notes' on all words.

use block_code::testing::{Reach, check_against_search, check_contract};
use golay::standards::*;
use golay::{Error, Golay, prelude::*, textbook};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Each form, a message and its codeword.
const FORMS: [(Golay, u16, u32); 9] = [
    (GOLAY23_C75, 1, 0x000c75),
    (GOLAY24_C75, 0x800, 0x800c75),
    (GOLAY18_C75, 0x2a, 0x2a235),
    (GOLAY24_AE3, 1, 0x0015c7),
    (GOLAY23_AE3_REFLECTED, 1, 0x2e3001),
    (GOLAY24_AX100, 0x046, 0x3ef046),
    (QR_VERSION, 7, 0x07c94),
    (textbook::GOLAY24, 1, 0x001ffe),
    (textbook::GOLAY23, 1, 0x000fff),
];

#[test]
fn every_form_has_its_known_answer_and_keeps_the_contract() {
    for (code, message, codeword) in FORMS {
        assert_eq!(code.encode_word(message), Ok(codeword));
        let weights =
            (1..1 << code.k()).map(|message| code.encode_word(message).unwrap().count_ones());
        assert_eq!(weights.min(), Some(code.d() as u32));
        check_contract(&code, Reach::Bounded, 300);
        check_against_search(&code, 60);
    }
}

#[test]
fn both_decoders_agree_on_all_words_and_sort_patterns_by_weight() {
    let (mut corrected, mut detected) = (0, 0);
    for word in 0..1u32 << 24 {
        assert_eq!(
            textbook::GOLAY24.decode_word(word).map(|decoded| decoded.message),
            textbook::decode(word)
        );
        let outcome = GOLAY24_C75
            .decode_word(word ^ 0x800c75)
            .map(|decoded| (decoded.message, decoded.changed));
        corrected += u32::from(outcome == Ok((0x800, word.count_ones())));
        detected += u32::from(word.count_ones() == 4 && outcome == Err(Error::Uncorrectable));
    }
    assert_eq!((corrected, detected), (2325, 10_626));
}

#[test]
fn the_calls_are_const_and_refuse_stray_bits() {
    const WORD: Result<u32, Error> = GOLAY24_AX100.encode_word(1);
    assert_eq!(WORD, Ok(0xffe001));
    assert_eq!(QR_VERSION.encode_word(64), Err(Error::BitAboveWord { bit: 6, width: 6 }));
    assert_eq!(GOLAY23_C75.decode_word(1 << 23), Err(Error::BitAboveWord { bit: 23, width: 23 }));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), ..Default::default() })]

    #[test]
    fn codewords_are_orthogonal_with_weights_divisible_by_four(a in 0..4096u16, b in 0..4096u16) {
        let [a, b] = [a, b].map(|message| textbook::GOLAY24.encode_word(message).unwrap());
        prop_assert_eq!(((a & b).count_ones() % 2, (a ^ b).count_ones() % 4), (0, 0));
    }
}
