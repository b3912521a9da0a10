//! BCH codes over several subfields, against brute force and published tables.

use bch::gf_core::{Field, Gf};
use bch::{BuildError, Builder, Error, Order, Solver, prelude::*};
use block_code::testing::{Reach, check_against_search, check_agreement, check_contract};

const SOLVERS: [Solver; 3] = [Solver::BerlekampMassey, Solver::Peterson, Solver::Euclid];

fn builder(small: u32, large: u32) -> Builder {
    Builder::new(Gf::new(small).unwrap(), Gf::new(large).unwrap())
}

#[test]
fn every_small_code_matches_brute_force_with_every_solver() {
    for (small, large, n) in [
        (2, 8, 7),
        (2, 16, 15),
        (2, 64, 21),
        (2, 2048, 23),
        (3, 9, 8),
        (3, 27, 13),
        (4, 16, 15),
        (4, 16, 5),
        (5, 25, 6),
    ] {
        for (first, order) in [(1, Order::HighFirst), (0, Order::LowFirst), (2, Order::HighFirst)] {
            let builder = builder(small, large).length(n).first_root(first).order(order);
            for design in builder.designs().unwrap() {
                let build =
                    |solver| builder.clone().solver(solver).build_for_distance(design.d).unwrap();
                let code = build(Solver::BerlekampMassey);
                assert_eq!((code.k(), code.d()), (design.k, design.d));
                check_contract(&code, Reach::Bounded, 10);
                SOLVERS.iter().for_each(|&solver| check_agreement(&code, &build(solver), 20));
                check_against_search(
                    &code.shortened(design.k.min(if small == 2 { 7 } else { 3 })).unwrap(),
                    150,
                );
            }
        }
    }
}

#[test]
fn the_codes_of_length_63_are_the_known_ones() {
    let designs: Vec<_> =
        builder(2, 64).designs().unwrap().iter().map(|design| (design.k, design.d / 2)).collect();
    assert_eq!(
        designs,
        [
            (57, 1),
            (51, 2),
            (45, 3),
            (39, 4),
            (36, 5),
            (30, 6),
            (24, 7),
            (18, 10),
            (16, 11),
            (10, 13),
            (7, 15),
            (1, 31)
        ]
    );
    assert_eq!(
        builder(2, 64).build_for_lengths(63, 16).unwrap().generator().to_integer(),
        Some(0xcd93_0bdd_3b2b)
    );
    assert_eq!(builder(2, 256).build_for_lengths(250, 202).unwrap().t(), 6);
}

#[test]
fn impossible_parameters_name_what_is_possible() {
    assert_eq!(
        builder(2, 32).build_for_lengths(31, 17).err(),
        Some(BuildError::NoSuchDimension { n: 31, k: 17, below: 16, above: 21 })
    );
    assert_eq!(
        builder(2, 16).length(7).designs(),
        Err(BuildError::NotADivisor { n: 7, order: 15 })
    );
    assert!(matches!(builder(4, 32).designs(), Err(BuildError::Field(_))));
    assert!(matches!(
        builder(2, 16).build_for_errors(usize::MAX),
        Err(BuildError::Range(block_code::RangeError { most: 15, .. }))
    ));
    assert!(matches!(
        builder(2, 32).build_for_lengths(4, 1),
        Err(BuildError::Range(block_code::RangeError { least: 6, .. }))
    ));
}

#[test]
fn corrections_that_leave_the_subfield_fail() {
    for (small, large, first, d, start) in
        [(3, 9, 1, 3, &[1, 1][..]), (4, 16, 1, 3, &[1, 2]), (2, 8, 2, 3, &[1, 1])]
    {
        let (field, roots) =
            (Gf::<u16>::new(large).unwrap(), cyclic::algebraic::Roots::new(first, 1, 2));
        let code = builder(small, large)
            .first_root(first)
            .order(Order::LowFirst)
            .build_for_distance(d)
            .unwrap();
        let mut word = start.to_vec();
        word.resize(code.n(), 0);
        // Over the large field the same word is within reach of a codeword.
        let embedding = bch::gf_core::Embedding::new(code.field().clone(), field.clone()).unwrap();
        let mut lifted: Vec<u16> = word.iter().map(|&symbol| embedding.image(symbol)).collect();
        let decoder = cyclic::algebraic::Decoder::new(
            field.clone(),
            roots,
            code.n(),
            code.k(),
            Order::LowFirst,
        )
        .unwrap();
        assert_eq!(decoder.correct(&field, [&mut lifted, &mut []], &[], 1, &mut [0; 12]), Ok(1));
        assert!(lifted.iter().any(|&element| field.pow(element, small) != element));
        assert_eq!(code.correct_capped(&mut word, 1), Err(Error::Uncorrectable));
    }
}
