//! The algebra against searches of all words.

use block_code::testing::{Noise, all_words};
use gf_core::{Field, Gf, Gf2, Matrix};
use linear_codes::{Error, Linear, Weights};

fn distance(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}

fn counts(weights: &Weights) -> Vec<u128> {
    (0..=weights.n()).map(|weight| weights.count(weight).to_string().parse().unwrap()).collect()
}

#[test]
fn random_codes_agree_with_a_search_of_all_words() {
    let mut noise = Noise::new(1);
    for (q, n) in [(2, 12), (3, 8), (4, 6), (5, 5), (9, 4)] {
        for k in 1..=n {
            let rows = Vec::from_iter((0..k).map(|_| noise.symbols::<u8>(n, q)));
            let matrix = Matrix::from_rows(Gf::<u8>::new(q).unwrap(), rows).unwrap();
            let Ok(code) = Linear::from_generator(matrix.clone()) else {
                assert!(matrix.rank() < k);
                continue;
            };
            let codewords = Vec::from_iter(
                all_words(k, q).map(|message| matrix.transpose().mul_vector(&message).unwrap()),
            );
            assert_eq!(code.codewords().unwrap(), codewords);
            let zero = vec![0; n];
            let of_weight = |weight| {
                codewords.iter().filter(|word| distance(word, &zero) == weight).count() as u128
            };
            assert_eq!(counts(&code.weights().unwrap()), Vec::from_iter((0..=n).map(of_weight)));

            let array = code.standard_array().unwrap();
            assert!(array.iter().all(|row| {
                row.iter().all(|word| distance(word, &zero) >= distance(&row[0], &zero))
            }));
            let mut words = array.concat();
            words.sort();
            assert!(words.into_iter().eq(all_words::<u8>(n, q)));

            for word in (0..10).map(|_| noise.symbols(n, q)) {
                let least = codewords.iter().map(|codeword| distance(codeword, &word)).min();
                let mut nearest = codewords.clone();
                nearest.retain(|codeword| Some(distance(codeword, &word)) == least);
                nearest.sort();
                assert_eq!(code.nearest(&word).unwrap(), nearest);
            }
        }
    }
}

#[test]
fn the_formula_for_mds_codes_agrees_with_listing() {
    for (q, n) in [(8, 7), (9, 8), (11, 9)] {
        for k in 1..n {
            let field = Gf::<u8>::new(q).unwrap();
            let code = reed_solomon::Builder::new(field.clone(), n, k).build().unwrap();
            assert_eq!(
                Linear::from_encoder(field, &code).unwrap().weights(),
                Weights::of_mds(q, n, k)
            );
        }
    }
    assert_eq!(counts(&Weights::of_mds(3, 3, 3).unwrap()), [1, 6, 12, 8]);
    let ccsds = Weights::of_mds(256, 255, 223).unwrap();
    assert!((ccsds.ln_count(255) - (255.0 * 255f64.ln() - 32.0 * 256f64.ln())).abs() < 1e-9);
}

#[test]
fn the_golay_code_has_its_weights_and_its_sextets() {
    let code = Linear::from_encoder(Gf2::new(), &golay::textbook::GOLAY24).unwrap();
    let weights = counts(&code.weights().unwrap());
    assert_eq!([0, 8, 12, 16, 24].map(|weight| weights[weight]), [1, 759, 2576, 759, 1]);
    assert_eq!(code.nearest(&[&[1; 4][..], &[0; 20]].concat()).unwrap().len(), 6);
}

#[test]
fn what_is_too_large_or_not_linear_is_refused() {
    let field = Gf::<u8>::with_polynomial(256, 0x187).unwrap();
    assert_eq!(
        Linear::from_encoder(field.clone(), &reed_solomon::standards::ccsds()),
        Err(Error::NotLinear)
    );
    let plain = reed_solomon::standards::CCSDS_E16_CONVENTIONAL.build().unwrap();
    let code = Linear::from_encoder(field.clone(), &plain).unwrap();
    assert!(matches!(code.weights(), Err(Error::TooMany { bits: 256, limit: 24, .. })));
    assert!(code.codewords().is_err() && code.coset_leaders().is_err());
    assert!(code.nearest(&Noise::new(1).symbols(255, field.q())).is_err());
}
