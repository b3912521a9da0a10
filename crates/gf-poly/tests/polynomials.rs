//! Ring laws, Euclid's invariants, and counts known from number theory.

use gf_core::{Embedding, Field, Gf, Gf2, Notation};
use gf_poly::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type P = Poly<Gf<u8>>;

fn gf(q: u32) -> Gf<u8> {
    Gf::new(q).unwrap()
}

fn pair() -> impl Strategy<Value = (P, P)> {
    prop::sample::select(&[2u32, 3, 4, 9, 11, 16, 256][..]).prop_flat_map(|q| {
        let poly = || {
            prop::collection::vec(0..=(q - 1) as u8, 0..70)
                .prop_map(move |c| Poly::new(gf(q), c).unwrap())
        };
        (poly(), poly())
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    #[test]
    fn arithmetic_commutes_with_evaluation((a, b) in pair(), seed: u32) {
        let (f, x) = (a.field(), (seed % a.field().q()) as u8);
        prop_assert_eq!((&a * &b).evaluate(x), f.mul(a.evaluate(x), b.evaluate(x)));
        prop_assert_eq!((&a - &b).evaluate(x), f.sub(a.evaluate(x), b.evaluate(x)));
        prop_assert_eq!(&(&(&a / &b) * &b) + &(&a % &b), a.clone());
        prop_assert!(b.is_zero() || (&a % &b).degree() < b.degree());
        prop_assert_eq!((&a * &b).derivative(), &a.derivative() * &b + &a * &b.derivative());
        let power = seed as usize % 150;
        prop_assert_eq!(slices::product_coefficient(f, a.coefficients(), b.coefficients(), power), (&a * &b).coefficient(power));
    }

    #[test]
    fn every_euclid_row_is_a_combination((a, b) in pair(), stop in 0..8usize) {
        let rows = a.euclid(&b, stop);
        prop_assert!(rows.iter().all(|row| row.r == &row.s * &a + &row.t * &b));
        prop_assert_eq!(rows[1..].iter().position(|row| row.r.degree() < Some(stop)), Some(rows.len() - 2));
        prop_assert!(stop > 0 || rows[rows.len() - 2].r.monic() == a.gcd(&b));
    }

    #[test]
    fn integer_rows_do_not_overflow(a in 0..=i8::MAX, b in 0..=i8::MAX) {
        for row in euclid_integers(a, b).unwrap() {
            prop_assert_eq!(i32::from(row.r), i32::from(row.s) * i32::from(a) + i32::from(row.t) * i32::from(b));
        }
    }

    #[test]
    fn interpolation_and_text_give_the_polynomial_back((a, _) in pair(), junk in "[0-9ax^+* -]{0,10}") {
        let f = a.field().clone();
        let low = a.truncated(f.q() as usize);
        let points: Vec<_> = f.elements().map(|x| (x, low.evaluate(x))).collect();
        prop_assert_eq!(Poly::interpolate(f.clone(), &points), Ok(low));
        for notation in [Notation::Integer, Notation::Power] {
            prop_assert_eq!(Poly::parse(f.clone(), &a.display(notation).to_string()), Ok(a.clone()));
        }
        prop_assert!(Poly::parse(f, &junk).iter().all(|poly| poly.degree() <= Some(MAX_DEGREE)));
    }

    #[test]
    fn packed_polynomials_match_plain_ones(a: [u64; 3], b: u128) {
        let (a, b) = (BinaryPoly::from_words(a), BinaryPoly::from(b));
        let (plain_a, plain_b) = (Poly::<Gf2>::from(&a), Poly::from(&b));
        prop_assert_eq!(&a * &b, BinaryPoly::from(&(&plain_a * &plain_b)));
        prop_assert_eq!(&a / &b, BinaryPoly::from(&(&plain_a / &plain_b)));
        prop_assert_eq!(&a % &b + b, BinaryPoly::from(&(&plain_a % &plain_b + plain_b)));
    }

    #[test]
    fn a_minimal_polynomial_is_irreducible_and_has_its_root(sizes in prop::sample::select(&[(2, 256), (4, 64), (16, 256), (3, 81), (9, 81)][..]), seed: u32) {
        let embedding = Embedding::new(gf(sizes.0), gf(sizes.1)).unwrap();
        let element = (seed % sizes.1) as u8;
        let minimal = minimal_polynomial(&embedding, element).unwrap();
        let lifted: Vec<u8> = minimal.coefficients().iter().map(|&c| embedding.image(c)).collect();
        prop_assert_eq!(slices::evaluate(embedding.large(), &lifted, element), 0);
        prop_assert_eq!(minimal.is_irreducible(), Ok(true));
    }
}

#[test]
fn the_counts_match_gauss_and_euler() {
    for (q, degree, irreducible, primitive) in
        [(2, 1, 2, 1), (2, 8, 30, 16), (2, 10, 99, 60), (3, 4, 18, 8), (4, 3, 20, 12)]
    {
        assert_eq!(irreducible_polynomials(gf(q), degree).unwrap().count(), irreducible);
        assert_eq!(primitive_polynomials(gf(q), degree).unwrap().count(), primitive);
    }
}

#[test]
fn the_factors_are_irreducible_and_multiply_to_x_n_minus_1() {
    for (q, n) in
        [2, 3, 4, 5, 9, 256].into_iter().flat_map(|q| (1..50).chain([255]).map(move |n| (q, n)))
    {
        let mut product = Poly::one(gf(q));
        for (factor, multiplicity) in factor_x_n_minus_1(&gf(q), n).unwrap() {
            assert_eq!(factor.is_irreducible(), Ok(true), "{factor} over GF({q})");
            product = (0..multiplicity).fold(product, |product, _| &product * &factor);
        }
        assert_eq!(Ok(product), Poly::x_n_minus_1(gf(q), n));
    }
}

#[test]
fn bad_input_and_absurd_sizes_are_refused() {
    assert_eq!(Poly::new(gf(4), [4]), Err(PolyError::NotInField { value: 4, q: 4 }));
    assert_eq!(Poly::parse(gf(3), "1 + y"), Err(PolyError::Syntax { offset: 2 }));
    assert_eq!(Poly::parse(gf(3), "-x^2 - 1").unwrap().coefficients(), [2, 0, 2]);
    assert_eq!(
        Poly::interpolate(gf(5), &[(1, 1), (1, 2)]),
        Err(PolyError::RepeatedPoint { value: 1 })
    );
    assert_eq!(Cosets::new(2, 6), Err(PolyError::NotCoprime { q: 2, n: 6 }));
    assert!(matches!(
        Poly::parse(gf(2), "x^99999999999"),
        Err(PolyError::Limit { .. } | PolyError::Syntax { .. })
    ));
    assert!(matches!(factor_x_n_minus_1(&gf(2), usize::MAX), Err(PolyError::Limit { .. })));
    assert!(irreducible_polynomials(gf(2), 64).is_err());
}
