//! The soft decoders against brute force, against the hard ones, and on noise.

use binary_codes::{Hamming, LinearCode, secded::SECDED_8};
use block_code::prelude::*;
use block_code::testing::{Noise, all_words};
use fastrand::Rng;
use golay::{standards::*, textbook};
use soft_decision::{Chase, ErasureTrials, Error, MaximumLikelihood, SoftDecode, Threshold};

type Binary = dyn BlockCode<Symbol = u8>;

/// A word sent with this amplitude through Gaussian noise of deviation one.
fn samples(code: &Binary, word: &[u8], amplitude: f32, rng: &mut Rng) -> Vec<f32> {
    let bits = word
        .iter()
        .flat_map(|symbol| (0..code.q().ilog2()).rev().map(move |bit| symbol >> bit & 1));
    let mut normal =
        || (-2.0 * (1.0 - rng.f32()).ln()).sqrt() * (std::f32::consts::TAU * rng.f32()).cos();
    bits.map(|bit| amplitude * (1.0 - 2.0 * f32::from(bit)) + normal()).collect()
}

#[test]
fn maximum_likelihood_has_the_word_and_the_margin_of_brute_force() {
    let codes: [&Binary; 12] = [
        &GOLAY24_C75,
        &GOLAY23_C75,
        &GOLAY24_AX100,
        &GOLAY23_AE3_REFLECTED,
        &textbook::GOLAY24,
        &GOLAY20_C75,
        &bch::standards::qr_format(),
        &Hamming::new(4).unwrap().in_counting_order(),
        &Hamming::new(5).unwrap().shortened(12).unwrap().extended(),
        &Hamming::new(11).unwrap().shortened(12).unwrap(),
        &SECDED_8,
        &LinearCode::repetition(5).unwrap().codec().unwrap(),
    ];
    let (mut rng, mut noise) = (Rng::with_seed(1), Noise::new(1));
    for code in codes {
        let decoder = MaximumLikelihood::new(code).unwrap().with_threshold(Threshold::OFF);
        let all = Vec::from_iter(
            all_words(code.k(), 2).map(|message| code.encode_to_vec(&message).unwrap()),
        );
        for trial in 0..300 {
            let mut received = samples(code, &noise.codeword(code), (trial % 3) as f32, &mut rng);
            if trial % 5 == 0 {
                received.iter_mut().for_each(|sample| *sample = sample.round() + 0.5);
            }
            let mean = received.iter().map(|sample| sample.abs()).sum::<f32>() / code.n() as f32;
            let cost = |word: &Vec<u8>| -> f32 {
                let against = word
                    .iter()
                    .zip(&received)
                    .filter(|(bit, sample)| (**bit == 1) != (**sample < 0.0));
                against.map(|(_, sample)| sample.abs() / mean).sum()
            };
            let mut costs = Vec::from_iter(all.iter().map(cost));
            costs.select_nth_unstable_by(1, f32::total_cmp);
            let mut word = vec![0; code.n()];
            let decision = decoder.decode_soft(&received, &mut word).unwrap();
            assert!(code.is_codeword(&word).unwrap() && (cost(&word) - costs[0]).abs() < 1e-4);
            assert!((decision.margin - (costs[1] - costs[0])).abs() < 1e-4);
        }
    }
}

/// The shares of right and of wrong answers: of the hard decoder, and then of the soft one.
fn shares(
    code: &Binary,
    decoder: &dyn SoftDecode<Symbol = u8>,
    amplitude: f32,
    trials: usize,
) -> [[f64; 2]; 2] {
    let (mut rng, mut noise, mut counts) = (Rng::with_seed(2), Noise::new(2), [[0.0; 2]; 2]);
    for _ in 0..trials {
        let sent = noise.codeword(code);
        let received = samples(code, &sent, amplitude, &mut rng);
        let symbols = received.chunks(code.q().ilog2() as usize);
        let mut word = Vec::from_iter(
            symbols.map(|bits| bits.iter().fold(0, |s, &bit| s << 1 | u8::from(bit < 0.0))),
        );
        if code.correct(&mut word).is_ok() {
            counts[0][usize::from(word != sent)] += 1.0 / trials as f64;
        }
        let before = word.clone();
        match decoder.decode_soft(&received, &mut word) {
            Ok(_) => counts[1][usize::from(word != sent)] += 1.0 / trials as f64,
            Err(error) => assert!(error.is_uncorrectable() && word == before),
        }
        assert!(word == before || code.is_codeword(&word).unwrap());
    }
    counts
}

#[test]
fn by_default_wrong_answers_are_as_rare_as_hard_ones_and_right_ones_more_frequent() {
    let (pocsag, nid) = (bch::standards::pocsag(), bch::standards::p25_nid());
    let long = bch::standards::linux(8, 6).unwrap().build().unwrap();
    let (ccsds, short) = (reed_solomon::standards::ccsds(), reed_solomon::standards::p25_24_16());
    let cases: [(&Binary, &dyn SoftDecode<Symbol = u8>, f32, usize); 8] = [
        (&GOLAY24_C75, &MaximumLikelihood::new(&GOLAY24_C75).unwrap(), 1.4, 20_000),
        (&nid, &MaximumLikelihood::new(&nid).unwrap(), 0.95, 300),
        (&pocsag, &MaximumLikelihood::new(&pocsag).unwrap(), 1.7, 500),
        (&pocsag, &Chase::new(&pocsag, 5).unwrap(), 1.7, 10_000),
        (&long, &Chase::new(&long, 6).unwrap(), 2.0, 500),
        (&short, &Chase::new(&short, 6).unwrap(), 1.9, 2000),
        (&ccsds, &Chase::new(&ccsds, 6).unwrap(), 2.42, 200),
        (&ccsds, &ErasureTrials::new(&ccsds).unwrap(), 2.42, 500),
    ];
    for (code, decoder, weak, trials) in cases {
        for amplitude in [0.0, weak / 2.0, weak] {
            let [[hard_right, hard_wrong], [right, wrong]] =
                shares(code, decoder, amplitude, trials);
            println!(
                "n = {}, amplitude {amplitude}: {hard_right:.4} {hard_wrong:.4}, {right:.4} {wrong:.4}",
                code.n()
            );
            assert!(wrong <= 1.2 * hard_wrong + 2.5 / trials as f64);
            assert!(amplitude < weak || 1.0 - right < 0.9 * (1.0 - hard_right));
        }
    }
    let trusting = Chase::new(&pocsag, 5).unwrap().with_threshold(Threshold::OFF);
    assert!(shares(&pocsag, &trusting, 0.0, 1000)[1][1] > 0.99);
}

#[test]
fn the_scale_does_not_matter_and_bad_input_is_refused() {
    let code = GOLAY24_C75;
    let decoders: [&dyn SoftDecode<Symbol = u8>; 3] = [
        &MaximumLikelihood::new(&code).unwrap(),
        &Chase::new(code, 4).unwrap(),
        &ErasureTrials::new(code).unwrap(),
    ];
    let mut rng = Rng::with_seed(3);
    for decoder in decoders {
        let decode = |samples: &[f32]| {
            let mut word = [9; 24];
            (decoder.decode_soft(samples, &mut word), word)
        };
        for _ in 0..500 {
            let received = samples(&code, &[0; 24], 1.0, &mut rng);
            for scale in [2f32.powi(-90), 2f32.powi(124)] {
                assert_eq!(
                    decode(&Vec::from_iter(received.iter().map(|sample| sample * scale))),
                    decode(&received)
                );
            }
        }
        assert!(matches!(decode(&[0.0; 24]), (Err(Error::Doubtful { .. }), [9, ..])));
        assert!(matches!(
            decode(&[1.0; 23]).0,
            Err(Error::Length { expected: 24, actual: 23, .. })
        ));
        for bad in [f32::NAN, -f32::NAN] {
            let received = Vec::from_iter((0..24).map(|at| if at == 7 { bad } else { 1.0 }));
            assert!(matches!(decode(&received).0, Err(Error::NotFinite { position: 7, .. })));
        }
        assert!(decoder.decode_soft(&[1.0; 24], &mut [0; 12]).is_err());
    }
    assert!(
        MaximumLikelihood::new(&bch::standards::linux(6, 3).unwrap().build().unwrap()).is_err()
    );
    assert!(Chase::new(reed_solomon::standards::pdf417(9, 1).unwrap(), 4).is_err());
}

#[test]
fn confidences_that_tower_over_the_rest_only_fix_their_bits() {
    let code = golay::standards::GOLAY24_C75;
    let decoders: [Box<dyn SoftDecode<Symbol = u8>>; 2] =
        [Box::new(MaximumLikelihood::new(&code).unwrap()), Box::new(Chase::new(code, 6).unwrap())];
    let mut noise = block_code::testing::Noise::new(9);
    for large in [1e3, 1e9, 1e30, f32::INFINITY] {
        for known in [1, 2, 8, 15, 19, 24] {
            let sent = noise.codeword(&code);
            let mut received = Vec::from_iter(sent.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
            for (rank, at) in noise.positions(24, 24).into_iter().enumerate().take(known + 4) {
                received[at] *= if rank < known { large } else { -0.3 };
            }
            for decoder in &decoders {
                let mut word = [0; 24];
                decoder.decode_soft(&received, &mut word).unwrap();
                assert_eq!(word[..], sent, "{received:?}");
            }
        }
    }
}
