//! Field laws, and agreement with arithmetic done the long way.

use gf_core::*;
use num_traits::{CheckedDiv, Inv, One, Pow, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SIZES: [u32; 16] =
    [2, 3, 4, 8, 9, 11, 16, 25, 27, 64, 256, 929, 1024, 59_049, 65_521, 65_536];

fn fields() -> &'static [Gf<u16>] {
    static FIELDS: std::sync::OnceLock<Vec<Gf<u16>>> = std::sync::OnceLock::new();
    FIELDS.get_or_init(|| {
        let mut fields = SIZES.map(|q| Gf::new(q).unwrap()).to_vec();
        fields.extend(
            [0x11b, 0x12d, 0x187].map(|polynomial| Gf::with_polynomial(256, polynomial).unwrap()),
        );
        fields
    })
}

/// Schoolbook multiplication and division of digit lists.
fn long_product(field: &impl Field, a: u32, b: u32) -> u32 {
    let (p, m) = (u64::from(field.characteristic()), field.degree() as usize);
    let digit = |value: u32, at: usize| u64::from(value) / p.pow(at as u32) % p;
    let mut product = vec![0; 2 * m];
    for (i, j) in (0..m).flat_map(|i| (0..m).map(move |j| (i, j))) {
        product[i + j] = (product[i + j] + digit(a, i) * digit(b, j)) % p;
    }
    for top in (m..2 * m).rev() {
        for at in 0..m {
            product[top - m + at] += (p - product[top] % p) * digit(field.polynomial(), at);
        }
    }
    product[..m].iter().rev().fold(0, |value, digit| value * p + digit % p) as u32
}

fn matrix(field: &Gf<u16>, rows: usize, columns: usize, seeds: &[u32]) -> Matrix<Gf<u16>> {
    Matrix::from_fn(field.clone(), rows, columns, |i, j| {
        (seeds[i * columns + j] % field.q()) as u16
    })
    .unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_axioms_hold(f in prop::sample::select(fields()), seeds: [u32; 3]) {
        let [a, b, c] = seeds.map(|seed| (seed % f.q()) as u16);
        prop_assert_eq!(u32::from(f.mul(a, b)), long_product(&f, a.into(), b.into()));
        prop_assert_eq!(f.add(a, b), f.add(b, a));
        prop_assert_eq!(f.add(f.add(a, b), c), f.add(a, f.add(b, c)));
        prop_assert_eq!(f.mul(f.mul(a, b), c), f.mul(a, f.mul(b, c)));
        prop_assert_eq!(f.mul(a, f.add(b, c)), f.add(f.mul(a, b), f.mul(a, c)));
        prop_assert_eq!(f.add(f.sub(a, b), b), a);
        prop_assert_eq!(f.add(a, f.neg(a)), 0);
        prop_assert_eq!(f.div(a, b).map(|ratio| f.mul(ratio, b)), (b != 0).then_some(a));
        prop_assert_eq!((0..f.characteristic()).fold(0, |sum, _| f.add(sum, a)), 0);
    }

    #[test]
    fn orders_subfields_and_frobenius(f in prop::sample::select(fields()), seeds: [u32; 2]) {
        let [a, b] = seeds.map(|seed| (seed % f.q()) as u16);
        let p = f.characteristic();
        prop_assert_eq!(f.pow(f.add(a, b), p), f.add(f.pow(a, p), f.pow(b, p)));
        prop_assert_eq!(f.order(a), (1..f.q()).find(|&power| f.pow(a, power) == 1));
        for small in f.subfield_sizes() {
            let is_member = f.subfield_elements(small).unwrap().any(|member| member == a);
            prop_assert_eq!(is_member, f.pow(a, small) == a);
            prop_assert_eq!(is_member, f.conjugates(a, small).unwrap().count() == 1);
        }
    }

    #[test]
    fn every_notation_reads_back(f in prop::sample::select(fields()), seed: u32, junk in "[0-9ax^+. -]{0,12}") {
        let a = (seed % f.q()) as u16;
        for notation in [Notation::Integer, Notation::Vector, Notation::Polynomial, Notation::Power] {
            prop_assert_eq!(f.parse(&f.display(a, notation).to_string(), notation), Ok(a));
            prop_assert!(f.parse(&junk, notation).iter().all(|&a| f.contains(a)));
        }
    }

    #[test]
    fn matrices_obey_linear_algebra(f in prop::sample::select(fields()), rows in 1..5usize, seeds: [u32; 32]) {
        let (a, b, wide) = (matrix(&f, rows, rows, &seeds), matrix(&f, rows, rows, &seeds[16..]), matrix(&f, rows, 6, &seeds));
        let determinant = a.determinant().unwrap();
        prop_assert_eq!(a.mul(&b).unwrap().determinant(), Ok(f.mul(determinant, b.determinant().unwrap())));
        match a.inverse() {
            Ok(inverse) => prop_assert_eq!(a.mul(&inverse), Matrix::identity(f.clone(), rows)),
            Err(error) => prop_assert_eq!((error, determinant), (MatrixError::Singular, 0)),
        }
        let kernel = wide.null_space().unwrap();
        prop_assert_eq!(kernel.rank() + wide.rank(), 6);
        prop_assert_eq!(wide.mul(&kernel.transpose()).unwrap().rank(), 0);
        let target = wide.mul_vector(&[1, 0, 1, 1, 0, 1]).unwrap();
        prop_assert_eq!(wide.mul_vector(&wide.solve(&target).unwrap()), Ok(target));
    }

    #[test]
    fn the_vandermonde_determinant_is_the_product_of_differences(f in prop::sample::select(fields()), seeds: [u32; 4]) {
        let points = seeds.map(|seed| (seed % f.q()) as u16);
        let pairs = (0..4).flat_map(|j| (0..j).map(move |i| (i, j)));
        let product = pairs.fold(1, |product, (i, j)| f.mul(product, f.sub(points[j], points[i])));
        prop_assert_eq!(Matrix::vandermonde(f, &points, 4).unwrap().determinant(), Ok(product));
    }
}

#[test]
fn a_field_exists_for_exactly_the_prime_powers() {
    let sizes: Vec<u32> = (0..70_000).filter(|&q| default_polynomial(q).is_ok()).collect();
    assert_eq!(sizes.len(), 6542 + 93, "primes below 2^16, and their higher powers");
    for q in sizes.into_iter().filter(|&q| q < 2000 || default_polynomial(q) != Ok(q)) {
        let field = Gf::<u32>::new(q).unwrap();
        assert!(
            field.degree() == 1 || field.generator() == field.characteristic(),
            "x is primitive in GF({q})"
        );
    }
}

#[test]
fn bad_polynomials_and_generators_are_refused_with_the_reason() {
    let build = Gf::<u8>::with_generator;
    assert_eq!(build(256, 0x101, 2), Err(FieldError::Reducible { polynomial: 0x101, factor: 3 }));
    assert_eq!(
        build(256, 0x11b, 2),
        Err(FieldError::NotPrimitive { generator: 2, order: 51, needed: 255 })
    );
    assert_eq!(build(256, 0x1d, 2), Err(FieldError::Degree { polynomial: 0x1d, degree: 8 }));
    assert_eq!(build(256, 0x11d, 0), Err(FieldError::GeneratorOutOfRange { generator: 0, q: 256 }));
    assert_eq!(build(512, 0x211, 2), Err(FieldError::ElementTooNarrow { q: 512, bits: 8 }));
    assert_eq!(build(256, 0x11b, 3).unwrap().mul(0x57, 0x83), 0xc1);
    assert_eq!(
        (256..512).filter(|&polynomial| Gf::<u8>::with_polynomial(256, polynomial).is_ok()).count(),
        30
    );
    assert_eq!(
        (27..54).filter(|&polynomial| Gf::<u8>::with_polynomial(27, polynomial).is_ok()).count(),
        8
    );
}

#[test]
fn compile_time_fields_equal_run_time_ones() {
    fn check(fixed: Gf<u16>) {
        let dynamic = Gf::<u16>::new(fixed.q()).unwrap();
        assert!(
            fixed
                .elements()
                .all(|a| fixed.log(a) == dynamic.log(a) && fixed.inv(a) == dynamic.inv(a))
        );
    }
    check(ConstField::<u16, 9, 14, 3>::new().into());
    check(ConstField::<u16, 929, 929, 3>::new().into());
    check(ConstField::<u16, 65_536, 0x1002d>::new().into());
}

#[test]
fn embeddings_keep_sums_and_products() {
    for (small, large) in fields().iter().flat_map(|a| fields().iter().map(move |b| (a, b))) {
        let Ok(maps) = Embedding::all(small, large) else {
            assert!(large.subfield_sizes().all(|size| size != small.q()));
            continue;
        };
        let maps: Vec<_> = maps.collect();
        assert_eq!(maps.len() as u32, small.degree());
        for (map, a) in maps.iter().cycle().zip(small.elements().take(300)) {
            let b = small.exp(u32::from(a) * 7);
            assert_eq!(map.image(small.add(a, b)), large.add(map.image(a), map.image(b)));
            assert_eq!(map.image(small.mul(a, b)), large.mul(map.image(a), map.image(b)));
            assert_eq!(map.preimage(map.image(a)), Some(a));
        }
    }
}

#[test]
fn slices_match_single_elements_at_every_length() {
    let field = Gf256::new();
    for len in 0..200 {
        let source: Vec<u8> = (0..len).map(|at| (at * 37 + len) as u8).collect();
        let mut target = vec![9; len + 3];
        field.add_scaled(&mut target[1..], 0x53, &source);
        field.scale(&mut target[1..=len], 7);
        let expected = source.iter().map(|&byte| field.mul(7, 9 ^ field.mul(0x53, byte)));
        assert_eq!(target, [9].into_iter().chain(expected).chain([9, 9]).collect::<Vec<_>>());
    }
}

#[test]
fn operators_follow_the_field() {
    type V = Value<ConstField<u8, 7, 7, 3>>;
    let [three, five] = [3, 5].map(|value| V::new(value).unwrap());
    assert_eq!(
        [three + five, three - five, three * five, three / five, -three].map(V::get),
        [1, 5, 1, 2, 4]
    );
    assert_eq!(
        (three.inv(), three.pow(6), three.checked_div(&V::zero())),
        (Some(five), V::one(), None)
    );
    assert_eq!(V::new(7), None);
}

#[test]
fn integers_outside_the_field_do_not_panic() {
    for field in [9, 16, 65_521].map(|q| Gf::<u32>::new(q).unwrap()) {
        let big = u32::MAX;
        let results =
            [field.mul(big, big), field.pow(big, big), field.exp(big), field.sub(big, big)];
        assert!(results.iter().all(|&result| field.contains(result)));
    }
}
