//! A known answer for each standard.

use gf_poly::Poly;
use reed_solomon::gf_core::{Field, Gf};
use reed_solomon::standards::*;
use reed_solomon::{Builder, prelude::*};

#[test]
fn the_examples_of_the_standards_encode_as_printed() {
    let examples = [
        (QR, "10200c566180ec11ec11ec11ec11ec11", "a524d4c1ed36c7872c55"),
        (DATA_MATRIX, "8ea4ba", "7219055866"),
        (AZTEC_4, "0009", "0c02030109"),
        (AZTEC_6, "093201292f022725011b", "263208100a1428"),
        (P25_24_12, "000000000000000100000001", "2d17142d28010b2b133e0216"),
        (P25_24_16, "00000000000000000000000020000000", "2b0b2224263d3135"),
    ];
    for (builder, message, parity) in examples {
        let word = builder.build().unwrap().encode_to_vec(&hex::decode(message).unwrap()).unwrap();
        assert_eq!(hex::encode(word), [message, parity].concat());
    }
    let word = pdf417(6, 1).unwrap().encode_to_vec(&[6, 453, 178, 121, 239, 900]).unwrap();
    assert_eq!(word[6..], [21, 820, 818, 393]);
}

/// The parity of the message 0, ..., 0, 1, which is the generator without its leading one.
fn check_value<F: Field>(builder: Builder<F>) -> Vec<F::Element> {
    let code = builder.build().unwrap();
    let mut message = vec![Default::default(); code.k()];
    message[code.k() - 1] = code.field().exp(0);
    code.encode_to_vec(&message).unwrap().split_off(code.k())
}

#[test]
fn the_generators_are_the_published_ones() {
    assert_eq!(check_value(CCSDS_E16_CONVENTIONAL)[..5], [0x5b, 0x7f, 0x56, 0x10, 0x1e]);
    assert_eq!(
        check_value(DVB),
        [59, 13, 104, 189, 68, 209, 30, 8, 163, 65, 41, 229, 98, 50, 36, 59]
    );
    assert_eq!(check_value(G709), check_value(DVB));
    assert_eq!(check_value(ATSC)[..3], [0x98, 0xb9, 0xf0]);
    assert_eq!(check_value(QR)[..3], [0xd8, 0xc2, 0x9f]);
    assert_eq!(check_value(DATA_MATRIX)[..3], [0x3e, 0x6f, 0x0f]);
    assert_eq!(check_value(PDF417), [809, 723, 568, 522]);
    assert_eq!(check_value(KP4)[..10], [575, 552, 187, 230, 552, 1, 108, 565, 282, 249]);
    assert_eq!(
        check_value(KR4),
        [904, 6, 701, 32, 656, 925, 900, 614, 391, 592, 265, 945, 290, 432]
    );
}

#[test]
fn the_other_codes_vanish_at_their_published_roots() {
    fn check<F: Field>(builder: Builder<F>, polynomial: u32, exponents: impl Iterator<Item = u32>) {
        let field = Gf::<u32>::with_polynomial(1 << polynomial.ilog2(), polynomial).unwrap();
        let generator =
            Poly::from_roots(field.clone(), exponents.map(|exponent| field.exp(exponent))).unwrap();
        assert!(
            check_value(builder).into_iter().map(Into::<u32>::into).eq(generator
                .coefficients()
                .iter()
                .copied()
                .rev()
                .skip(1))
        );
    }
    check(CCSDS_E8_CONVENTIONAL, 0x187, (120..136).map(|j| 11 * j));
    check(P25_36_20, 0x43, 1..=16);
    check(AZTEC_8, 0x12d, 1..=5);
    check(AZTEC_10, 0x409, 1..=54);
    check(AZTEC_12, 0x1069, 1..=216);
}

#[test]
fn ccsds_dual_bytes_are_traces_and_interleave_by_byte() {
    let conventional = CCSDS_E16_CONVENTIONAL.build().unwrap();
    let field = conventional.field();
    let trace = |element: u8| (0..8).fold(0, |sum, power| sum ^ field.pow(element, 1 << power));
    let dual = |&element: &u8| {
        (0..8).fold(0, |byte, j| byte << 1 | trace(field.mul(element, field.exp(117 * j))))
    };
    let word: Vec<u8> = conventional
        .encode_to_vec(&(0..223).collect::<Vec<_>>())
        .unwrap()
        .iter()
        .map(dual)
        .collect();
    assert_eq!(ccsds().encode_to_vec(&word[..223]).unwrap(), word);

    let block: Vec<u8> = word.iter().flat_map(|&byte| [0, 0, byte, 0, 0]).collect();
    assert_eq!(
        ccsds_interleaved(CCSDS_E16, 5).unwrap().encode_to_vec(&block[..5 * 223]).unwrap(),
        block
    );
    assert!(ccsds_interleaved(CCSDS_E16, 6).is_err());
    assert_eq!((g709().n(), g709().k()), (4080, 3824));
}

#[test]
fn qr_blocks_take_turns_and_skip_finished_ones() {
    let positions = |block| qr_block_positions(8, 3, 2, block).map(Iterator::collect::<Vec<_>>);
    assert_eq!(
        [0, 1, 2, 3].map(positions),
        [Some(vec![0, 3, 8, 11]), Some(vec![1, 4, 6, 9, 12]), Some(vec![2, 5, 7, 10, 13]), None]
    );
}
