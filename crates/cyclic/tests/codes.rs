//! Every cyclic code of some small lengths, against its definition and a brute-force decoder.

use block_code::bounds;
use block_code::testing::{Reach, all_words, check_against_search, check_contract};
use cyclic::{BuildError, CyclicCode, Order, prelude::*};
use gf_core::{Field, Gf, Gf2};
use gf_poly::Poly;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn codes() -> Vec<CyclicCode<Gf<u8>>> {
    let lengths = [(2, 6), (2, 7), (2, 15), (3, 6), (3, 8), (3, 11), (4, 5), (5, 4)];
    let all =
        lengths.into_iter().flat_map(|(q, n)| CyclicCode::all(&Gf::new(q).unwrap(), n).unwrap());
    all.filter(|code| code.k() > 0).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn shifts_of_codewords_are_codewords(code in prop::sample::select(codes()), seeds: [u8; 16]) {
        let field = code.field().clone();
        let message: Vec<u8> = seeds[..code.k()].iter().map(|seed| seed % field.q() as u8).collect();
        let mut word = code.encode_systematic(&message).unwrap();
        word.rotate_right(usize::from(seeds[15]) % code.n());
        prop_assert!(code.syndrome(&word).unwrap().is_zero());
        let product = &Poly::new(field.clone(), word).unwrap() * code.check_polynomial();
        prop_assert!((product % Poly::x_n_minus_1(field, code.n()).unwrap()).is_zero());
    }

    #[test]
    fn g_and_h_describe_the_code_also_when_shortened(code in prop::sample::select(codes()), cut in 0..3usize) {
        prop_assert_eq!(&code.dual().dual(), &code);
        let dual = code.dual().generator_matrix().unwrap();
        prop_assert_eq!(code.generator_matrix().unwrap().mul(&dual.transpose()).unwrap().rank(), 0);
        let code = code.shortened(code.k().saturating_sub(cut).max(1)).unwrap();
        let (g, h) = (code.generator_matrix().unwrap(), code.check_matrix().unwrap());
        prop_assert_eq!((g.rank(), h.rank()), (code.k(), code.parity_len()));
        prop_assert_eq!(g.mul(&h.transpose()).unwrap().rank(), 0);
        let ones = vec![1; code.k()];
        for word in [code.encode_by_product(&ones).unwrap(), code.encode_systematic(&ones).unwrap()] {
            prop_assert!(h.mul_vector(&word).unwrap().iter().all(|&check| check == 0));
            prop_assert!(code.syndrome(&word).unwrap().is_zero());
        }
    }
}

#[test]
fn distances_and_decoders_match_brute_force() {
    for code in codes().iter().filter(|code| code.field().q().pow(code.k() as u32) < 3000) {
        let q = code.field().q();
        let weight = |message: Vec<u8>| {
            code.encode_by_product(&message).unwrap().iter().filter(|&&s| s != 0).count()
        };
        let d = all_words(code.k(), q).skip(1).map(weight).min().unwrap();
        assert_eq!(code.minimum_distance(), Ok(d), "{}", code.generator());
        assert!(d <= bounds::singleton(code.n(), code.k()));
        assert!((d - 1) / 2 <= bounds::hamming(q, code.n(), code.k()).unwrap());
        for order in [Order::HighFirst, Order::LowFirst] {
            let codec = code.codec(order).unwrap();
            check_contract(&codec, Reach::Bounded, 20);
            check_against_search(&codec, 100);
        }
    }
}

#[test]
fn a_long_code_is_decoded_by_table() {
    let code = CyclicCode::new(63, Poly::from_integer(Gf2::new(), 0x1539)).unwrap();
    let codec = code.shortened(40).unwrap().codec(Order::HighFirst).unwrap();
    assert_eq!((codec.n(), codec.d()), (52, 5));
    check_contract(&codec, Reach::Bounded, 50);
}

#[test]
fn impossible_and_oversized_jobs_are_refused() {
    let field = Gf2::new();
    assert_eq!(
        CyclicCode::new(8, Poly::from_integer(field, 0xb)),
        Err(BuildError::NotCyclic { n: 8 })
    );
    assert_eq!(CyclicCode::new(7, Poly::zero(field)), Err(BuildError::NotCyclic { n: 7 }));
    assert!(matches!(
        CyclicCode::all(&field, 255),
        Err(BuildError::TooLarge { what: "codes", .. })
    ));
    let factors = gf_poly::factor_x_n_minus_1(&field, 255).unwrap();
    let generator =
        factors[..18].iter().fold(Poly::one(field), |product, (factor, _)| &product * factor);
    assert!(matches!(
        CyclicCode::new(255, generator).unwrap().minimum_distance(),
        Err(BuildError::TooLarge { .. })
    ));
}
