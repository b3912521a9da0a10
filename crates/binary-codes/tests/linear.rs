//! The theorems of linear codes on random ones, against brute force.

use binary_codes::bitvec::prelude::*;
use binary_codes::*;
use block_code::testing::{Reach, check_against_search, check_contract};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn word(number: u32, n: usize) -> BitVec {
    (0..n).map(|bit| number >> bit & 1 == 1).collect()
}

fn any_code() -> impl Strategy<Value = LinearCode> {
    (3..11usize, prop::collection::vec(any::<u32>(), 1..8)).prop_filter_map(
        "dependent rows",
        |(n, rows)| {
            let matrix =
                BitMatrix::from_rows(rows.iter().take(n - 1).map(|&row| word(row, n))).unwrap();
            LinearCode::from_generator(matrix).ok()
        },
    )
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 120, rng_seed: RngSeed::Fixed(5), ..Default::default() })]

    #[test]
    fn distance_is_a_metric(numbers: [u32; 3]) {
        let [a, b, c] = numbers.map(|number| word(number, 32));
        let d = |x: &BitVec, y: &BitVec| distance(x, y).unwrap();
        prop_assert_eq!((d(&a, &a), d(&a, &b)), (0, d(&b, &a)));
        prop_assert!(d(&a, &c) <= d(&a, &b) + d(&b, &c));
    }

    #[test]
    fn distance_is_least_weight_and_obeys_the_bounds(code in any_code()) {
        let (words, d): (Vec<_>, _) = (code.codewords().unwrap().collect(), code.minimum_distance().unwrap());
        let pairs = words.iter().enumerate().flat_map(|(i, a)| words[..i].iter().map(move |b| distance(a, b).unwrap()));
        prop_assert_eq!(pairs.min(), Some(d));
        let counted = (0..=code.n()).map(|weight| words.iter().filter(|word| word.count_ones() == weight).count() as u128);
        prop_assert_eq!(code.weight_distribution().unwrap(), counted.collect::<Vec<_>>());
        let dependent_columns = (1..1 << code.n()).filter(|&set| code.syndrome(&word(set, code.n())).unwrap().not_any());
        prop_assert_eq!(dependent_columns.map(u32::count_ones).min(), Some(d as u32));
        prop_assert!(d <= bounds::singleton(code.n(), code.k()));
        prop_assert!((d - 1) / 2 <= bounds::hamming(2, code.n(), code.k()).unwrap());
        prop_assert_eq!(code.extended().unwrap().minimum_distance(), Ok(d + d % 2));
    }

    #[test]
    fn duals_and_derived_codes(code in any_code()) {
        prop_assert!(code.generator_matrix().rows().all(|row| code.syndrome(row).unwrap().not_any()));
        prop_assert_eq!(code.dual().k(), code.n() - code.k());
        prop_assert!(LinearCode::from_check(code.check_matrix().clone()).unwrap().has_same_words(&code.dual().dual()));
        prop_assert!(code.punctured(&[1]).unwrap().dual().has_same_words(&code.dual().shortened(&[1]).unwrap()));
        let (systematic, columns) = code.systematic();
        for row in code.generator_matrix().rows() {
            let moved: BitVec = columns.iter().map(|&column| row[column]).collect();
            prop_assert_eq!(systematic.encode_bits(&moved[..code.k()]).unwrap(), moved);
        }
    }

    #[test]
    fn cosets_partition_the_space_and_leaders_are_lightest(code in any_code()) {
        let (code, _) = code.systematic();
        let (array, t) = (SyndromeTable::new(code.clone()).unwrap().standard_array().unwrap(), (code.minimum_distance().unwrap() - 1) / 2);
        let mut seen = std::collections::BTreeSet::new();
        for (syndrome, words) in array.rows() {
            prop_assert!(words.iter().all(|word| code.syndrome(word).unwrap() == syndrome && seen.insert(word.clone())));
            prop_assert!(words.iter().all(|word| word.count_ones() >= words[0].count_ones()));
            prop_assert!(syndrome.count_ones() > t || words[0][..code.k()].not_any());
        }
        prop_assert_eq!(seen.len(), 1 << code.n());
    }

    #[test]
    fn decoders_keep_the_contract(code in any_code()) {
        check_contract(&code.codec().unwrap(), Reach::Bounded, 8);
        check_against_search(&code.codec().unwrap(), 64);
    }

    #[test]
    fn counting_and_summing_give_the_same_probabilities(code in any_code(), cap in 0..4usize, p in prop::sample::select(&[1e-12, 0.01, 0.4][..])) {
        let table = SyndromeTable::new(code.clone()).unwrap();
        let (counts, exact) = (table.error_counts(cap).unwrap(), table.probabilities(cap, p).unwrap());
        prop_assert!(close(channel::probability(&counts.word_errors, p), exact.word_error));
        prop_assert!(close(channel::probability(&counts.detections, p), exact.detection));
        let bits = counts.bit_errors.iter().map(|counts| channel::probability(counts, p)).sum::<f64>() / code.k() as f64;
        prop_assert!(close(bits, table.bit_error_probability(cap, p).unwrap()));
        prop_assert!(bits <= exact.word_error * (1.0 + 1e-9));
    }
}

#[test]
fn the_bound_is_exact_for_perfect_codes_even_long_ones_at_tiny_p() {
    let code = LinearCode::from_encoder(&Hamming::new(11).unwrap()).unwrap();
    assert_eq!(code.is_perfect(), Ok(true));
    let exact = SyndromeTable::new(code).unwrap().probabilities(1, 1e-12).unwrap();
    assert!(close(exact.word_error, channel::word_error_bound(2047, 1, 1e-12)));
    assert!((exact.word_error / (2047.0 * 1023.0 * 1e-24) - 1.0).abs() < 1e-8);
    assert_eq!(
        [channel::word_error_bound(9, 2, 0.0), channel::capacity(0.0), channel::capacity(0.5)],
        [0.0, 1.0, 0.0]
    );
    assert!(channel::word_error_bound(9, 2, 1.5).is_nan());
}

#[test]
fn long_low_rate_codes_are_decoded_by_search() {
    check_contract(&LinearCode::simplex(7).unwrap().codec().unwrap(), Reach::Bounded, 8);
    check_contract(&LinearCode::repetition(101).unwrap().codec().unwrap(), Reach::Bounded, 8);
}

#[test]
fn bad_matrices_and_absurd_jobs_are_refused() {
    assert_eq!(
        "101; 11".parse::<BitMatrix>(),
        Err(BuildError::Ragged { row: 1, expected: 3, actual: 2 })
    );
    assert_eq!("101; 12".parse::<BitMatrix>(), Err(BuildError::NotABit { offset: 6 }));
    assert_eq!(
        LinearCode::from_check("110; 011; 101".parse().unwrap()),
        Err(BuildError::Dependent { row: 2 })
    );
    let rows = (0..40).map(|row| (0..100).map(|at| at % 40 == row).collect::<BitVec>());
    let code = LinearCode::from_generator(BitMatrix::from_rows(rows).unwrap()).unwrap();
    assert!(matches!(
        code.minimum_distance(),
        Err(BuildError::TooLarge { log_size: 41, log_limit: 32, .. })
    ));
    assert!(matches!(code.codec(), Err(BuildError::TooLarge { log_size: 60, .. })));
}
