//! The engines on the models of AVX-512 and GFNI, and with their methods forced: what no public
//! call can choose.

use std::vec::Vec;

use algebraic_decoder::choice::{Method, force};
use block_code::testing::{Noise, Reach, check_agreement, check_contract, check_erased_rows};
use gf_core::{Field, Gf};
use gf_simd::arch::Backend;

use crate::prelude::*;
use crate::{Builder, Interleaved, ReedSolomon, standards};

const MODELS: [Backend; 2] = [Backend::Avx512Model, Backend::Avx2GfniModel];

fn pair<F: Field>(builder: Builder<F>, model: Backend) -> [ReedSolomon<F>; 2] {
    let build = |kernels| builder.clone().build_on(crate::Backend::Reference, kernels).unwrap();
    [build(None), build(Some(model))]
}

#[test]
fn words_of_bytes_agree_with_the_reference() {
    let mut noise = Noise::new(3);
    for model in MODELS {
        for parity in [1, 2, 15, 16, 17, 32, 33, 43, 64, 65, 130] {
            let base =
                [standards::DVB, standards::CCSDS_E16, standards::DATA_MATRIX][parity % 3].clone();
            let [reference, code] = pair(base.lengths(255, 255 - parity), model);
            for k in [255 - parity, 1, 1 + noise.up_to(254 - parity)] {
                check_agreement(&reference.shortened(k).unwrap(), &code.shortened(k).unwrap(), 6);
            }
            check_contract(&code, Reach::Bounded, 3);
        }
    }
}

#[test]
fn wide_words_agree_with_the_reference() {
    let long = Builder::new(Gf::<u16>::new(1 << 13).unwrap(), 2300, 2260);
    for (builder, model) in
        [standards::KP4, long].into_iter().flat_map(|b| MODELS.map(|m| (b.clone(), m)))
    {
        let [reference, code] = pair(builder, model);
        for k in [code.k(), 70] {
            check_agreement(&reference.shortened(k).unwrap(), &code.shortened(k).unwrap(), 4);
        }
    }
}

#[test]
fn blocks_agree_with_the_reference() {
    for (model, depth) in
        MODELS.into_iter().flat_map(|model| [3, 16, 20, 65].map(|depth| (model, depth)))
    {
        let [reference, code] =
            pair(standards::CCSDS_E8, model).map(|code| code.shortened(70).unwrap());
        check_erased_rows(&code, depth, 2);
        check_agreement(
            &Interleaved::new(reference, depth).unwrap(),
            &Interleaved::new(code, depth).unwrap(),
            2,
        );
    }
}

/// Words with any number of errors, beyond capacity too, and some with theirs in the same places.
fn check_batch<F: Field>([reference, code]: &[ReedSolomon<F>; 2], words: usize, noise: &mut Noise) {
    let (n, t) = (code.n(), code.t());
    let shared = noise.positions(t, n);
    let most = [1, t, t + 2][noise.up_to(2)].min(n);
    let mut expected = Vec::new();
    for _ in 0..words {
        let (mut word, errors) = (noise.codeword(code), noise.up_to(most));
        let positions =
            if noise.up_to(3) == 0 { shared.clone() } else { noise.positions(errors, n) };
        noise.damage(&mut word, &positions, code.q());
        expected.extend(word);
    }
    let mut found = expected.clone();
    let outcomes: Vec<_> =
        expected.chunks_mut(n).map(|word| reference.correct(word)).enumerate().collect();
    let mut reports = Vec::new();
    let failed =
        code.correct_many(&mut found, &mut |index, outcome| reports.push((index, outcome)));
    assert_eq!(reports, outcomes, "{code:?}");
    assert_eq!(failed, Ok(outcomes.iter().filter(|(_, outcome)| outcome.is_err()).count()));
    assert!(found == expected, "{code:?}");
}

#[test]
fn batches_have_the_outcomes_of_one_word_at_a_time() {
    let mut noise = Noise::new(27);
    let shapes = [
        (255, 32),
        (255, 64),
        (204, 16),
        (254, 33),
        (16, 1),
        (17, 2),
        (31, 7),
        (129, 9),
        (200, 47),
        (255, 65),
    ];
    for backend in Backend::testable() {
        for (index, (n, parity)) in shapes.into_iter().enumerate() {
            let base =
                [standards::DVB, standards::CCSDS_E16, standards::DATA_MATRIX][index % 3].clone();
            let codes = pair(base.lengths(n, n - parity), backend);
            check_batch(&codes, 100, &mut noise);
            for method in [Method::Lanes, Method::LaneSolver] {
                let words = [1, 33, 64, 70][noise.up_to(3)];
                force(method, true, || check_batch(&codes, words, &mut noise));
            }
        }
    }
}

/// Runs a check with each method forced on and off, which must have been a choice somewhere.
fn check_methods(methods: &[Method], check: impl Fn(Backend)) {
    let backends = [Backend::best(), Backend::best().without_gfni(), Backend::Portable, MODELS[0]];
    for (&method, is_on) in methods.iter().flat_map(|method| [(method, true), (method, false)]) {
        let is_new = |&at: &usize| {
            !backends[..at].contains(&backends[at]) && (at < 3 || backends[0] == Backend::Portable)
        };
        let check_all = || (0..4).filter(is_new).for_each(|at| check(backends[at]));
        assert!(force(method, is_on, check_all), "{method:?}");
    }
}

/// Any number of erasures with no errors allowed, beside none or one that is there.
fn check_erasures_alone(reference: &ReedSolomon, code: &ReedSolomon) {
    let (parity, mut noise) = (code.parity_len(), Noise::new(5));
    for (erased, errors) in
        [1, parity / 2, parity - 1, parity].into_iter().flat_map(|f| [(f, 0), (f, 1)])
    {
        let mut word = noise.codeword(reference);
        let erasures = noise.corrupt(&mut word, 256, errors, erased);
        let mut expected = word.clone();
        let outcome = reference.correct_with_erasures_capped(&mut expected, &erasures, 0);
        assert_eq!(code.correct_with_erasures_capped(&mut word, &erasures, 0), outcome);
        assert_eq!(word, expected);
    }
}

#[test]
fn every_method_for_bytes_agrees_with_the_plain_one() {
    use Method::*;
    check_methods(
        &[
            ShortParity,
            // It is an unrolled loop, which WebAssembly does without.
            #[cfg(not(target_family = "wasm"))]
            Halves,
            SyndromesByThirds,
            DoubleSteps,
            RootsByThirds,
            ConstantPowers,
            OneError,
        ],
        |backend| {
            for (n, parity) in
                [(3, 2), (33, 3), (64, 20), (86, 32), (170, 5), (171, 48), (255, 17), (255, 32)]
            {
                let [reference, code] = pair(standards::DVB.lengths(n, n - parity), backend);
                check_agreement(&reference, &code, 4);
            }
        },
    );
    for (model, is_on) in MODELS.into_iter().flat_map(|model| [(model, true), (model, false)]) {
        let check = || {
            for (base, n, parity) in [
                (standards::DVB, 3, 2),
                (standards::CCSDS_E16, 255, 32),
                (standards::DATA_MATRIX, 99, 64),
            ] {
                let [reference, code] = pair(base.lengths(n, n - parity), model);
                check_erasures_alone(&reference, &code);
            }
        };
        assert!(force(Filling, is_on, check));
    }
    check_methods(&[Rows, Gather, ErasedRows, Lists], |backend| {
        let [reference, code] = pair(standards::DVB.lengths(12, 6), backend);
        for depth in [2, 31, 64, 130] {
            check_erased_rows(&code, depth, 2);
            let blocks = [&reference, &code].map(|code| Interleaved::new(code, depth).unwrap());
            check_agreement(&blocks[0], &blocks[1], 1);
        }
    });
}

#[test]
fn every_method_for_wide_symbols_agrees_with_the_plain_one() {
    use Method::*;
    let methods = [
        Slices,
        WideDigits,
        Pairs,
        Matrix,
        SyndromeMatrix,
        Chirp,
        Multiples,
        VectorSolver,
        DoubleSteps,
        Formulas,
        Traces,
        VectorValues,
    ];
    check_methods(&methods, |backend| {
        for (q, n, parity) in [
            (4, 3, 2),
            (16, 15, 1),
            (49, 40, 9),
            (929, 60, 16),
            (512, 9, 4),
            (1024, 200, 30),
            (4096, 2100, 34),
        ] {
            let codes = pair(Builder::new(Gf::<u16>::new(q).unwrap(), n, n - parity), backend);
            check_agreement(&codes[0], &codes[1], 2);
            check_batch(&codes, 3, &mut Noise::new(q.into()));
        }
    });
    // Only AVX-512 has this method, so its model stands in on every CPU.
    for is_on in [true, false] {
        let check = || {
            for (backend, n) in [(MODELS[0], 80), (MODELS[0], 200), (Backend::best(), 200)] {
                let codes = pair(Builder::new(Gf::<u16>::new(1024).unwrap(), n, n - 30), backend);
                check_agreement(&codes[0], &codes[1], 2);
            }
        };
        assert!(force(Phases, is_on, check));
    }
}
