//! The rates against exact fractions, enumeration and the simulator.

use binary_codes::Hamming;
use block_code::testing::{Reach, check_contract, check_contract_for_errors};
use block_code::{Error, Interleaved, Punctured, check, prelude::*};
use error_rates::{
    Accuracy, Channel, Model, Rates, Simulation, Weights, cheapest_codes, fewest_parity_shards,
};
use linear_codes::Linear;
use linear_codes::gf_core::{Gf, Gf2};
use reed_solomon::{Builder, ReedSolomon};

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance * expected, "{value}, not {expected}");
}

fn with_weights(code: &impl Encode<Symbol = u8>) -> Model {
    Model::bounded(code)
        .with_weights(Linear::from_encoder(Gf2::new(), code).unwrap().weights().unwrap())
}

fn rs(q: u32, n: usize, k: usize) -> ReedSolomon {
    Builder::new(Gf::new(q).unwrap(), n, k).build().unwrap()
}

#[test]
fn the_hamming_code_has_its_exact_fractions() {
    // At p = 1/10, a pattern of weight w has the chance 9^(7 - w) / 10^7.
    let chance = |counts: [u64; 8]| {
        (0..8).map(|w| counts[w] * 9u64.pow(7 - w as u32)).sum::<u64>() as f64 / 1e7
    };
    let rates = Rates::by_enumeration(&Hamming::new(3).unwrap(), 0.1).unwrap();
    assert_near(rates.word_error.value, chance([0, 0, 21, 35, 35, 21, 7, 1]), 1e-12);
    assert_near(rates.miscorrection.value, rates.word_error.value, 1e-12);
    assert_near(rates.bit_error.value, chance([0, 0, 9, 19, 16, 12, 7, 1]), 1e-12);
}

#[test]
fn the_formulas_agree_with_enumeration_down_to_tiny_rates() {
    let bch = bch::BinaryBuilder::new(Gf::new(16).unwrap(), 2).build().unwrap();
    let codes: [&dyn BlockCode<Symbol = u8>; 3] =
        [&Hamming::new(3).unwrap().extended(), &Hamming::for_message(8).unwrap(), &bch];
    for code in codes {
        for p in [0.0, 1e-99, 1e-9, 0.01, 0.5, 1.0] {
            let exact = Rates::by_enumeration(code, p).unwrap();
            let computed = with_weights(&code).rates(Channel::Bsc { p }).unwrap();
            assert_eq!(computed.miscorrection.accuracy, Accuracy::Exact);
            assert_near(computed.word_error.value, exact.word_error.value, 1e-9);
            assert_near(computed.miscorrection.value, exact.miscorrection.value, 1e-9);
            assert!(computed.bit_error.value >= exact.bit_error.value * (1.0 - 1e-9));
            assert!(computed.bit_error.value <= exact.bit_error.value * 2.0);
        }
    }
    let code = Hamming::new(3).unwrap().extended();
    let exact = Rates::by_enumeration(&Interleaved::new(code, 2).unwrap(), 0.05).unwrap();
    let computed = with_weights(&code).interleaved(2).rates(Channel::Bsc { p: 0.05 }).unwrap();
    assert_near(computed.word_error.value, exact.word_error.value, 1e-9);
    assert_near(computed.miscorrection.value, exact.miscorrection.value, 1e-9);
}

#[test]
fn the_simulator_measures_what_is_computed() {
    let word = rs(16, 15, 11);
    let model =
        Model::bounded(&word).with_weights(Weights::of_mds(16, 15, 11).unwrap()).interleaved(3);
    let code = Interleaved::new(word, 3).unwrap();
    for channel in [
        Channel::Bsc { p: 0.02 },
        Channel::Erasure { p: 0.04 },
        Channel::SymbolErasure { p: 0.15 },
        Channel::Awgn { ebn0: 5.0 },
    ] {
        let counts = Simulation::new(channel).max_errors(20_000).run(&code).unwrap();
        let rates = model.rates(channel).unwrap();
        assert_near(counts.word_error_rate(), rates.word_error.value, 0.03);
        assert_near(
            counts.miscorrected as f64 / counts.words as f64,
            rates.miscorrection.value,
            0.15,
        );
        assert!(counts.bit_error_rate() < 1.05 * rates.bit_error.value);
        assert_near(
            counts.bit_error_rate(),
            rates.bit_error.value,
            if counts.miscorrected == 0 { 0.05 } else { 0.5 },
        );
    }
    for len in [1, 5, 12, 30] {
        let channel = Channel::Burst { p: 0.01, len };
        let measured = Simulation::new(channel).run(&code).unwrap().word_error_rate();
        let bound = model.word_error_rate(channel).unwrap().value;
        assert!(measured < bound && bound < 30.0 * measured, "{measured} {bound}");
    }
}

#[test]
fn bursts_flip_the_share_that_is_asked_for() {
    let code = rs(256, 255, 223);
    for p in [0.01, 0.3, 0.5] {
        let simulation = Simulation::new(Channel::Burst { p, len: 32 }).max_errors(5000);
        assert_near(simulation.run_with(&code, |_, _| false).unwrap().bit_error_rate(), p, 0.03);
    }
    assert!(Simulation::new(Channel::Burst { p: 0.6, len: 32 }).run(&code).is_err());
}

#[test]
fn a_design_is_the_cheapest_of_its_family() {
    let (channel, target) = (Channel::Bsc { p: 1e-3 }, 1e-12);
    let meets = |n, k, depth| {
        Model::bounded(&rs(256, n, k)).interleaved(depth).word_error_rate(channel).unwrap().value
            <= target
    };
    for bytes in [1usize, 100, 223, 1000] {
        let cost = |k: usize| {
            Some(bytes.div_ceil(k) * (k + 1..256).find(|&n| meets(n, k, bytes.div_ceil(k)))?)
        };
        let least = (1..254).filter_map(cost).min().unwrap();
        let designs = cheapest_codes(bytes, channel, target).unwrap();
        let on_bytes = designs.iter().find(|design| design.symbol_bits == 8).unwrap();
        assert_eq!(on_bytes.n * on_bytes.depth, least);
        assert!(designs.is_sorted_by_key(|design| design.overhead));
    }
    assert!(cheapest_codes(100, Channel::Bsc { p: 0.5 }, 1e-3).unwrap().is_empty());
    // 1 - 0.99^3 - 3 * 0.01 * 0.99^2
    let (parity, loss) = fewest_parity_shards(2, 0.01, 1e-3).unwrap().unwrap();
    assert_eq!(parity, 1);
    assert_near(loss, 298e-6, 1e-12);
}

/// One symbol of a huge alphabet, sent three times. It knows nothing of erasures.
struct Thrice;

impl Code for Thrice {
    type Symbol = u32;

    fn n(&self) -> usize {
        3
    }

    fn k(&self) -> usize {
        1
    }

    fn d(&self) -> usize {
        3
    }

    fn q(&self) -> u32 {
        4_294_967_291
    }
}

impl Encode for Thrice {
    fn encode(&self, word: &mut [u32]) -> Result<(), Error> {
        check::word_len(word.len(), 3)?;
        check::symbols(&word[..1], self.q())?;
        word.fill(word[0]);
        Ok(())
    }
}

impl Correct for Thrice {
    fn correct_capped(&self, word: &mut [u32], max_errors: usize) -> Result<usize, Error> {
        check::received(word, 3, self.q(), &[])?;
        let most = if word[0] == word[1] { word[0] } else { word[2] };
        let errors = word.iter().filter(|&&symbol| symbol != most).count();
        if errors > max_errors.min(1) {
            return Err(Error::Uncorrectable);
        }
        word.fill(most);
        Ok(errors)
    }
}

#[test]
fn the_traits_compose() {
    check_contract_for_errors(&Thrice, Reach::Bounded, 200);
    check_contract_for_errors(&Interleaved::new(Thrice, 4).unwrap(), Reach::Extended, 200);

    let punctured = Punctured::new(rs(16, 15, 7), &[14, 8, 9, 8]).unwrap();
    assert_eq!((punctured.n(), punctured.d()), (12, 6));
    check_contract(&punctured, Reach::Bounded, 400);
    let mut whole = rs(16, 15, 7).encode_to_vec(&[1; 7]).unwrap();
    [14, 9, 8].into_iter().for_each(|at| _ = whole.remove(at));
    assert_eq!(punctured.encode_to_vec(&[1; 7]).unwrap(), whole);
    assert!(Punctured::new(rs(16, 15, 7), &[6]).is_err());

    let mut block = [1, 2, 3, 4, 0, 0, 0, 0];
    Interleaved::new(rs(256, 20, 18), 2).unwrap().encode_shortened(&mut block).unwrap();
    assert_eq!(
        block[..],
        Interleaved::new(rs(256, 4, 2), 2).unwrap().encode_to_vec(&[1, 2, 3, 4]).unwrap()
    );
}
