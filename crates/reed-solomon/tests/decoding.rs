//! The three solvers against brute force, the contract, and the faults that recur in this field.

use block_code::testing::{
    Noise, Reach, all_words, check_against_search, check_agreement, check_contract,
};
use gf_poly::Poly;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use reed_solomon::gf_core::{Field, Gf};
use reed_solomon::{BuildError, Builder, Error, Order, ReedSolomon, Solver, prelude::*};

const SOLVERS: [Solver; 3] = [Solver::BerlekampMassey, Solver::Peterson, Solver::Euclid];
const W: [u8; 8] = [1, 2, 3, 4, 0x75, 0xa3, 0xb2, 0x60];

fn small(q: u32, n: usize, k: usize) -> Builder {
    Builder::new(Gf::new(q).unwrap(), n, k).first_root(1)
}

fn any_code() -> impl Strategy<Value = Builder<Gf<u16>>> {
    let fields = prop::sample::select(
        &[(4u32, 1u32), (7, 1), (9, 3), (16, 3), (25, 2), (27, 1), (64, 7), (256, 5), (929, 1)][..],
    );
    (fields, any::<[u8; 4]>()).prop_map(|((q, step), [n, k, first, order])| {
        let field = Gf::<u16>::new(q).unwrap();
        let n = 2 + usize::from(n) % (field.order(field.exp(step)).unwrap().min(40) as usize - 1);
        let order = [Order::HighFirst, Order::LowFirst][usize::from(order % 2)];
        Builder::new(field, n, 1 + usize::from(k) % (n - 1))
            .first_root(first.into())
            .root_step(step)
            .order(order)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(4), ..Default::default() })]

    #[test]
    fn every_solver_keeps_the_contract_and_all_agree(builder in any_code()) {
        let inline = builder.clone().build_inline::<40>().unwrap();
        check_contract(&inline, Reach::Bounded, 12);
        for solver in SOLVERS {
            check_agreement(&inline, &builder.clone().solver(solver).build().unwrap(), 20);
        }
    }

    #[test]
    fn traces_formulas_and_split_calls_agree_with_the_decoder(builder in any_code(), seed: u64) {
        let (code, mut noise) = (builder.build().unwrap(), Noise::new(seed));
        let mut received = code.encode_by_product(&noise.symbols(code.k(), code.q())).unwrap();
        prop_assert_eq!(code.is_codeword(&received), Ok(true));
        let (errors, erased) = (noise.up_to(3), noise.up_to(2).min(code.d() - 1));
        let erasures = noise.corrupt(&mut received, code.q(), errors, erased);
        let run = |decode: &dyn Fn(&mut [u16]) -> Result<usize, Error>| {
            let mut word = received.clone();
            (decode(&mut word), word)
        };
        let expected = run(&|word| code.correct_with_erasures(word, &erasures));
        for solver in SOLVERS {
            prop_assert_eq!(&run(&|word| code.trace(word, &erasures, solver)?.outcome), &expected);
        }
        let split = |word: &mut [u16]| {
            let (data, parity) = word.split_at_mut(code.k());
            code.correct_split(data, parity, &erasures, usize::MAX)
        };
        prop_assert_eq!(run(&split), expected);
        prop_assert_eq!(run(&|word| code.correct_by_formula(word)), run(&|word| code.correct_capped(word, 2)));
    }

    #[test]
    fn the_key_equation_holds_and_larger_matrices_are_singular(builder in any_code(), seed: u64) {
        let (code, mut noise) = (builder.build().unwrap(), Noise::new(seed));
        let erased = noise.up_to(code.d() - 1);
        let (errors, mut word) = (noise.up_to((code.d() - 1 - erased) / 2), noise.codeword(&code));
        let erasures = noise.corrupt(&mut word, code.q(), errors, erased);
        let trace = code.trace(&mut word, &erasures, Solver::Peterson).unwrap();
        let product = &trace.locator * &Poly::new(code.field().clone(), trace.syndromes).unwrap();
        prop_assert_eq!(product.truncated(code.parity_len()), -trace.evaluator);
        let cyclic::algebraic::Steps::Determinants(tried) = trace.steps else { panic!("another solver ran") };
        prop_assert!(tried.iter().all(|&(size, determinant)| (determinant == 0) == (size > errors)));
    }

    #[test]
    fn powers_of_an_element_sum_as_a_geometric_series(q in prop::sample::select(&[8u32, 9, 11, 256][..]), log in 0..300u32, terms in 0..40u32) {
        let field = Gf::<u8>::new(q).unwrap();
        let ratio = field.exp(log);
        let sum = |terms: u32| (0..terms).fold(0, |sum, power| field.add(sum, field.pow(ratio, power)));
        prop_assert_eq!(field.mul(sum(terms), field.sub(1, ratio)), field.sub(1, field.pow(ratio, terms)));
        prop_assert_eq!(sum(q - 1) == 0, ratio != 1);
    }
}

#[test]
fn small_codes_are_mds_and_match_brute_force() {
    let codes = [
        (4, 3, 1, 1),
        (4, 3, 2, 1),
        (5, 4, 1, 1),
        (5, 4, 2, 1),
        (5, 3, 1, 1),
        (7, 6, 3, 1),
        (7, 5, 1, 1),
        (8, 7, 2, 1),
        (8, 5, 2, 3),
        (9, 4, 2, 2),
        (16, 3, 1, 5),
        (16, 5, 2, 3),
    ];
    for (q, n, k, step) in codes {
        for (solver, (order, first)) in SOLVERS
            .into_iter()
            .flat_map(|s| [(s, (Order::HighFirst, 0)), (s, (Order::LowFirst, 2))])
        {
            let code = small(q, n, k)
                .root_step(step)
                .first_root(first)
                .order(order)
                .solver(solver)
                .build()
                .unwrap();
            let weight = |message: Vec<u8>| {
                code.encode_to_vec(&message).unwrap().iter().filter(|&&s| s != 0).count()
            };
            assert_eq!(all_words(k, q).skip(1).map(weight).min(), Some(n - k + 1));
            check_against_search(&code, if k < 3 { 17_000 } else { 2000 });
        }
    }
}

/// The outcome for a word in the notes' order, given by logarithms with trailing zeros left out.
fn in_the_notes(
    q: u32,
    n: usize,
    k: usize,
    logs: &[Option<u32>],
    erasures: &[usize],
    cap: usize,
) -> Result<usize, Error> {
    let outcomes = SOLVERS.map(|solver| {
        let code = small(q, n, k).order(Order::LowFirst).solver(solver).build().unwrap();
        let mut word: Vec<u8> =
            logs.iter().map(|log| log.map_or(0, |log| code.field().exp(log))).collect();
        word.resize(n, 0);
        let outcome = code.correct_with_erasures_capped(&mut word, erasures, cap);
        assert!(outcome.is_err() || word.iter().all(|&symbol| symbol == 0));
        outcome
    });
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]));
    outcomes[0]
}

#[test]
fn the_counter_examples_to_the_printed_algorithms_fail_cleanly() {
    let (any, fails) = (usize::MAX, Err(Error::Uncorrectable));
    let word = |logs: &[u32]| logs.iter().copied().map(Some).collect::<Vec<_>>();
    // An odd number of checks must not allow one more error.
    assert_eq!(in_the_notes(5, 4, 1, &word(&[0, 2]), &[], any), fails);
    assert_eq!(in_the_notes(7, 6, 3, &word(&[0, 0]), &[], any), fails);
    assert_eq!(in_the_notes(4, 3, 1, &word(&[0, 0]), &[0], any), fails);
    // A cap must be kept, and Euclid must test before it divides.
    assert_eq!(in_the_notes(8, 7, 3, &word(&[0, 0, 3]), &[], 1), fails);
    assert_eq!(in_the_notes(9, 8, 4, &word(&[0, 7, 1]), &[], any), fails);
    // Repeated roots must not divide by zero.
    assert_eq!(in_the_notes(5, 4, 1, &word(&[0, 1, 3]), &[], any), fails);
    assert_eq!(in_the_notes(7, 6, 2, &word(&[0, 1, 1]), &[], any), fails);
    assert_eq!(in_the_notes(8, 7, 3, &word(&[0, 0, 5]), &[], any), fails);
    assert_eq!(in_the_notes(4, 3, 1, &word(&[0, 1]), &[0], any), fails);
    // A root in the padding, and one zero syndrome of two.
    assert_eq!(in_the_notes(5, 3, 1, &word(&[0, 1]), &[], any), fails);
    assert_eq!(in_the_notes(4, 3, 1, &word(&[0, 1]), &[], any), fails);
    // Erasures alone, and a modified syndrome of low degree, are within capacity.
    assert_eq!(in_the_notes(4, 3, 1, &word(&[0]), &[0], any), Ok(1));
    assert_eq!(in_the_notes(5, 4, 1, &word(&[0, 3]), &[0], any), Ok(2));
}

#[test]
fn past_capacity_a_word_fails_or_becomes_another_codeword() {
    let code = small(8, 7, 5).build().unwrap();
    assert_eq!(code.correct(&mut [0, 0, 0, 0, 0, 1, 2]), Err(Error::Uncorrectable));
    let mut word = [0, 0, 0, 0, 0, 1, 1];
    assert_eq!(code.correct_capped(&mut word, 0), Err(Error::Uncorrectable));
    assert_eq!((code.correct(&mut word), word), (Ok(1), [0, 0, 0, 1, 0, 1, 1]));
}

#[test]
fn roots_in_the_padding_and_odd_parity_are_not_miscorrected() {
    for (k, word) in [
        (4, &[0, 0, 0, 0, 0x3f, 0x3e][..]),
        (4, &[0xff; 8]),
        (4, &[0, 0, 0, 0, 0, 3, 2]),
        (2, &[1, 2, 1]),
    ] {
        assert_eq!(
            ReedSolomon::new(word.len(), k).unwrap().correct(&mut word.to_vec()),
            Err(Error::Uncorrectable)
        );
    }
}

#[test]
fn noise_and_short_frames_get_typed_errors() {
    check_against_search(&ReedSolomon::new(3, 1).unwrap(), 500);
    let (code, mut noise) = (ReedSolomon::new(6, 4).unwrap(), Noise::new(4));
    for _ in 0..20_000 {
        block_code::testing::check_outcome(
            &code,
            Reach::Bounded,
            &noise.symbols(6, 256),
            &[],
            usize::MAX,
        );
    }
    for actual in [0, 5, 22, 256] {
        let outcome = ReedSolomon::new(255, 223).unwrap().correct(&mut vec![1; actual]);
        assert_eq!(outcome, Err(Error::WordLength { expected: 255, actual }));
    }
    let overlong = BuildError::Code(cyclic::BuildError::Length { n: 256, limit: 255 });
    assert_eq!(ReedSolomon::new(256, 248).err(), Some(overlong));
}

#[test]
fn counts_and_erasures_on_a_known_word() {
    let code = ReedSolomon::new(8, 4).unwrap();
    let run = |zeroed: &[usize], erasures: &[usize]| {
        let mut word = W;
        zeroed.iter().for_each(|&at| word[at] = 0);
        let changes = code.correct_and_list(&mut word, erasures, usize::MAX)?;
        assert_eq!(word, W);
        Ok(changes.iter().map(|change| change.position).collect::<Vec<_>>())
    };
    for (zeroed, erasures) in [
        (&[][..], &[][..]),
        (&[6], &[]),
        (&[0, 7], &[]),
        (&[1, 5], &[1, 5, 1]),
        (&[2, 3, 6], &[2, 6]),
        (&[0, 1, 2, 3], &[0, 1, 2, 3]),
    ] {
        assert_eq!(run(zeroed, erasures).as_deref(), Ok(zeroed));
    }
    assert_eq!(run(&[], &[8]), Err(Error::ErasureOutOfRange { position: 8, len: 8 }));
    assert_eq!(run(&[0], &[0, 1, 2, 3, 4]), Err(Error::TooManyErasures { limit: 4 }));
    let (mut data, mut parity) = ([1, 2, 0, 4], [0x75, 0, 0xb2, 0x60]);
    assert_eq!(code.correct_split(&mut data, &mut parity, &[], 2), Ok(2));
    assert_eq!([data, parity].concat(), W);
}

#[test]
fn codes_of_other_fields_do_not_disturb_each_other() {
    let code = small(16, 15, 11).first_root(0).build().unwrap();
    let _others =
        (ReedSolomon::new(255, 223), Builder::new(Gf::<u16>::new(512).unwrap(), 511, 499).build());
    assert_eq!(
        code.encode_to_vec(&[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]).unwrap()[11..],
        [3, 3, 12, 12]
    );
}
