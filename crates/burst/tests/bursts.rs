//! Bursts at the promised length at every offset, and one bit longer.

use binary_codes::{BitMatrix, LinearCode, bitvec::prelude::*};
use block_code::testing::{Noise, Reach, check_contract};
use burst::measures::*;
use burst::{Convolutional, Fire, Interleaved, prelude::*, standards};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn interleaving_corrects_its_bit_burst_and_not_one_bit_more() {
    for depth in [1, 3, 40] {
        let code = Interleaved::new(reed_solomon::ReedSolomon::new(12, 8).unwrap(), depth).unwrap();
        let (sent, promised) = (Noise::new(1).codeword(&code), bit_burst(2, depth, 8));
        let survives = |len: usize, start: usize| {
            let mut block = sent.clone();
            (start..start + len).for_each(|bit| block[bit / 8] ^= 0x80 >> (bit % 8));
            code.correct(&mut block).is_ok() && block == sent
        };
        for start in 0..8 * code.n() - promised {
            assert!(survives(promised, start));
            assert_eq!(survives(promised + 1, start), start % 8 != 7);
        }
        assert_eq!(
            [promised, promised + 1].map(|bits| least_depth(2, 8, bits)),
            [Some(depth), Some(depth + 1)]
        );
    }
}

#[test]
fn fire_codes_correct_every_burst_at_every_offset() {
    for code in [Fire::new(3, 0b1011).unwrap(), Fire::new(5, 0x25).unwrap(), standards::gsm_fire()]
    {
        check_contract(&code, Reach::Extended, 100);
        let (sent, len) = (Noise::new(2).codeword(&code), code.burst_len());
        let survives = |pattern: usize, start: usize| {
            let mut word = sent.clone();
            word[start..]
                .iter_mut()
                .take(len + 1)
                .enumerate()
                .for_each(|(bit, symbol)| *symbol ^= (pattern >> bit & 1) as u8);
            code.correct(&mut word).is_ok() && word == sent
        };
        assert!(
            (0..code.n())
                .all(|start| (1..1 << len).step_by(2).all(|pattern| survives(pattern, start)))
        );
        assert!((0..code.n() - len).all(|start| !survives(1 << len | 1, start)));
    }
    assert!(
        Fire::new(4, 0b10101).is_err()
            && Fire::new(3, 0b11111).is_err()
            && Fire::new(9, 0x25).is_err()
    );
}

#[test]
fn gsm_has_its_generator_and_inverted_checks() {
    let (code, mut word) = (standards::gsm_fire(), [0; 28]);
    word[22] = 1;
    code.encode_bytes(&mut word).unwrap();
    assert_eq!(
        (code.generator(), &word[23..]),
        (0x100_0482_0009, &[0xff, 0xfb, 0x7d, 0xff, 0xf6][..])
    );
    (word[3], word[4]) = (0x3f, 0xfc);
    assert_eq!((code.correct_bytes(&mut word), word[3], word[4]), (Ok(12), 0, 0));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(8), ..Default::default() })]

    #[test]
    fn the_forney_interleaver_ignores_chunking(chunk in 1..700usize, seed: u64) {
        let sent = Noise::new(seed).symbols::<u8>(5000, 256);
        let (mut stream, mut interleaver, mut deinterleaver) = (sent.clone(), standards::dvb_interleaver(), standards::dvb_deinterleaver());
        stream.chunks_mut(chunk).for_each(|part| interleaver.process(part));
        prop_assert!((0..5000usize).all(|at| stream[at] == at.checked_sub(204 * (at % 12)).map_or(0, |from| sent[from])));
        stream.chunks_mut(701 - chunk).for_each(|part| deinterleaver.process(part));
        prop_assert_eq!(&stream[deinterleaver.delay()..], &sent[..5000 - 2244]);
        prop_assert!(Convolutional::<u8>::interleaver(12, usize::MAX).is_err());
    }

    #[test]
    fn no_code_beats_the_reiger_bound(rows in prop::collection::vec(1..1024u32, 1..6)) {
        let word = |number: u32| (0..10).map(|bit| number >> bit & 1 == 1).collect::<BitVec>();
        let matrix = BitMatrix::from_rows(rows.into_iter().map(word)).unwrap();
        let code = LinearCode::from_generator(matrix.reduced().0).unwrap();
        let too_long = reiger_bound(10, code.k()) + 1;
        let bursts: Vec<_> = (0..1024).map(word).filter(|word| burst_len(&word.iter().by_vals().collect::<Vec<_>>()) <= too_long).collect();
        let syndromes: std::collections::BTreeSet<_> = bursts.iter().map(|burst| code.syndrome(burst).unwrap()).collect();
        prop_assert!(syndromes.len() < bursts.len());
    }
}
