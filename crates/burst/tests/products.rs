//! Product codes against brute force, and the standards built from them.

use binary_codes::{Hamming, LinearCode};
use block_code::testing::{Noise, Reach, all_words, check_contract, check_outcome};
use block_code::{WordCode, changes, impl_word_code};
use burst::{
    BlockError, BuildError, Interleaved, Product, Readout, Strategy, prelude::*, standards,
};
use proptest::prelude::{ProptestConfig, prop_assert_eq, proptest};
use proptest::test_runner::RngSeed;
use reed_solomon::ReedSolomon;

/// A user's own code: two bits, each sent three times.
#[derive(Clone, Debug)]
struct Thrice;

impl WordCode for Thrice {
    fn word_bits(&self) -> u32 {
        6
    }
    fn message_bits(&self) -> u32 {
        2
    }
    fn distance(&self) -> u32 {
        3
    }
    fn codeword_of(&self, message: u128) -> u128 {
        message * 0b010101
    }
    fn message_of(&self, word: u128) -> u128 {
        word & 3
    }
    fn nearest(&self, word: u128) -> Option<u128> {
        let [a, b, c] = [word >> 4, word >> 2 & 3, word & 3];
        Some(self.codeword_of(a & b | a & c | b & c))
    }
}
impl_word_code!(Thrice);

fn rs(n: usize, k: usize) -> ReedSolomon {
    ReedSolomon::new(n, k).unwrap()
}

#[test]
fn full_distance_decoding_finds_what_a_search_finds() {
    let code = Product::new(Hamming::new(3).unwrap().extended(), Thrice)
        .unwrap()
        .with_strategy(Strategy::FullDistance);
    assert_eq!(LinearCode::from_encoder(&code).unwrap().minimum_distance(), Ok(12));
    let codewords: Vec<_> =
        all_words(code.k(), 2).map(|message| code.encode_to_vec(&message).unwrap()).collect();
    let mut noise = Noise::new(1);
    for trial in 0..6000 {
        // Errors that crowd into few rows are the hard case.
        let mut word = noise.codeword(&code);
        let positions = noise.positions(3 + trial % 6, [16, 24, 48][trial / 6 % 3]);
        noise.damage(&mut word, &positions, 2);
        let nearest = codewords.iter().find(|codeword| changes(codeword, &word).count() <= 5);
        let decoded = check_outcome(&code, Reach::Extended, &word, &[], usize::MAX);
        assert!(nearest.is_none() || decoded.as_ref() == nearest, "{word:?}");
    }
}

#[test]
fn products_keep_the_contract() {
    for readout in [Readout::Rows, Readout::Diagonals] {
        for strategy in [Strategy::FullDistance, Strategy::Strongest] {
            check_contract(
                &Product::new(rs(7, 3), rs(6, 3))
                    .unwrap()
                    .with_readout(readout)
                    .with_strategy(strategy),
                Reach::Extended,
                1500,
            );
        }
        check_contract(
            &Product::new(Thrice, Hamming::new(3).unwrap().in_counting_order())
                .unwrap()
                .with_readout(readout),
            Reach::Extended,
            500,
        );
    }
    check_contract(&standards::dvd(), Reach::Extended, 4);
    check_contract(&standards::dmr_bptc(), Reach::Extended, 100);
    check_contract(&standards::cdrom_mode1(), Reach::Extended, 200);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(7), ..Default::default() })]

    #[test]
    fn row_and_column_encoding_commute(seed: u64) {
        let message = Noise::new(seed).symbols::<u8>(5 * 3, 256);
        let columns_first = Interleaved::new(rs(6, 3), 5).unwrap().encode_to_vec(&message).unwrap();
        let block: Vec<u8> = columns_first.chunks(5).flat_map(|row| rs(9, 5).encode_to_vec(row).unwrap()).collect();
        prop_assert_eq!(Product::new(rs(9, 5), rs(6, 3)).unwrap().encode_to_vec(&message), Ok(block));
    }
}

#[test]
fn a_dvd_block_survives_a_long_burst_and_scattered_errors() {
    let (dvd, mut noise) = (standards::dvd(), Noise::new(2));
    let sent = noise.codeword(&dvd);
    for start in (0..dvd.n() - 2700).step_by(97).chain([dvd.n() - 2700]) {
        let mut block = sent.clone();
        let positions: Vec<_> =
            (start..start + 2700).chain(noise.positions(100, dvd.n())).collect();
        noise.damage(&mut block, &positions, 256);
        assert!(dvd.correct(&mut block).is_ok() && block == sent, "burst at {start}");
    }
}

#[test]
fn a_dvd_block_survives_a_sixteen_row_burst_and_one_more_failed_row() {
    let (dvd, mut noise) = (standards::dvd(), Noise::new(4));
    let sent = noise.codeword(&dvd);
    for offset in 31..182 {
        let mut block = sent.clone();
        let (start, stray) = (40 * 182 + offset, noise.positions(7, 182));
        let positions: Vec<_> = (start..start + 2700).chain(stray).collect();
        noise.damage(&mut block, &positions, 256);
        assert!(dvd.correct(&mut block).is_ok() && block == sent, "offset {offset}");
    }
}

#[test]
fn only_careful_strategies_survive_a_miscorrected_row() {
    let mut noise = Noise::new(3);
    let sent = noise.codeword(&standards::dvd());
    let mut received = sent.clone();
    noise.damage(&mut received, &(182 * 10..182 * 25).collect::<Vec<_>>(), 256);
    // The sixteenth row of the burst is five bytes from a wrong inner codeword.
    received[182 * 25..][..182].copy_from_slice(&noise.codeword(&rs(182, 172)));
    noise.damage(&mut received, &[0, 1, 2, 3, 4].map(|at| 182 * 25 + at), 256);
    for (strategy, survives) in [
        (Strategy::InnerOuter, false),
        (Strategy::Iterative, false),
        (Strategy::Capped(3), true),
        (Strategy::Strongest, true),
    ] {
        let decoded = check_outcome(
            &standards::dvd().with_strategy(strategy),
            Reach::Extended,
            &received,
            &[],
            usize::MAX,
        );
        assert_eq!(decoded.as_ref() == Some(&sent), survives, "{strategy:?}");
    }
}

#[test]
fn failures_say_where_and_bad_components_are_refused() {
    let code = Product::new(rs(12, 9), rs(10, 7)).unwrap();
    let mut block = vec![0; 120];
    Noise::new(4).damage(
        &mut block,
        &(0..16).map(|at| 12 * (at / 4 + 1) + at % 4 + 5).collect::<Vec<_>>(),
        256,
    );
    let expected = BlockError::Uncorrectable { rows: vec![1, 2, 3, 4], columns: vec![5, 6, 7, 8] };
    assert_eq!(code.correct_block(&mut block, &[], usize::MAX), Err(expected));
    assert_eq!(
        Product::new(rs(7, 3), Thrice).err(),
        Some(BuildError::Alphabets { rows: 256, columns: 2 })
    );
}

#[test]
fn a_cd_sector_regains_its_sync_and_a_run_of_data() {
    let code = standards::cdrom_mode1();
    let mut message = Noise::new(5).symbols(code.k(), 256);
    message[..12].copy_from_slice(&[0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 0]);
    let sent = code.encode_to_vec(&message).unwrap();
    let mut sector = sent.clone();
    sector[..12 + 86].fill(0x55);
    assert!(code.correct(&mut sector).is_ok() && sector == sent);
    let mut sector = code.encode_to_vec(&[9; 2064]).unwrap();
    (sector[1], sector[10]) = (0, 0);
    assert_eq!(code.correct_with_erasures(&mut sector, &[1, 10]), Ok(2));
}
