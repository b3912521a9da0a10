//! Hamming and SECDED codes: the contract, every single and double error, and known answers.

use binary_codes::bitvec::prelude::*;
use binary_codes::secded::*;
use binary_codes::standards::*;
use binary_codes::{Error, Hamming, LinearCode, prelude::*};
use block_code::testing::{Noise, Reach, check_against_search, check_contract};

#[test]
fn every_hamming_form_keeps_the_contract() {
    for r in 2..=16 {
        let full = Hamming::new(r).unwrap();
        assert_eq!(Hamming::for_message(full.k()), Ok(full));
        for code in [full, full.shortened(full.k().div_ceil(3)).unwrap()] {
            for code in [
                code,
                code.extended(),
                code.in_counting_order(),
                code.extended().in_counting_order(),
            ] {
                check_contract(&code, Reach::Bounded, if r < 10 { 40 } else { 2 });
                if r <= 4 {
                    check_against_search(&code, 300);
                }
                let sent = Noise::new(1).codeword(&code);
                let mut packed: BitVec<u8, Msb0> = sent.iter().map(|&bit| bit == 1).collect();
                let last = packed.pop().unwrap();
                packed.push(!last);
                assert_eq!(code.correct_bits(&mut packed), Ok(1));
                assert!(packed.iter().by_vals().map(u8::from).eq(sent));
            }
        }
    }
}

fn check_secded<W: Word + TryFrom<u64> + PartialEq + std::fmt::Debug>(code: &Secded<W>)
where
    Secded<W>: BlockCode<Symbol = u8>,
{
    check_contract(code, Reach::Bounded, 200);
    assert_eq!(LinearCode::from_encoder(code).unwrap().minimum_distance(), Ok(4));
    let (n, k) = (code.n(), code.k());
    let narrow = |value: u64| W::try_from(value >> (64 - k) << (64 - k) >> (64 - k)).ok().unwrap();
    let flips: Vec<u128> =
        (0..n).flat_map(|a| (0..=a).map(move |b| 1 << a | 1 << b)).chain([0]).collect();
    let sent: Vec<W> =
        (1..=flips.len() as u64).map(|at| narrow(at.wrapping_mul(0x9e37_79b9_7f4a_7c15))).collect();
    let mut sent_checks = vec![0; sent.len()];
    code.encode_slice(&sent, &mut sent_checks).unwrap();
    assert!(sent.iter().zip(&sent_checks).all(|(&word, &check)| code.check_bits(word) == check));

    let damage = |at: usize| {
        (
            narrow((sent[at].into() ^ flips[at] as u64) << (64 - k)),
            sent_checks[at] ^ (flips[at] >> k) as u8,
        )
    };
    let (mut data, mut checks): (Vec<W>, Vec<u8>) = (0..flips.len()).map(damage).unzip();
    let mut failed = vec![];
    let tally = code.correct_slice(&mut data, &mut checks, |at| failed.push(at)).unwrap();
    assert_eq!((tally.corrected, tally.failed), (n, n * (n - 1) / 2));
    for (at, flip) in flips.iter().enumerate() {
        assert_eq!(failed.binary_search(&at).is_ok(), flip.count_ones() == 2);
        assert_eq!(
            (data[at], checks[at]),
            if flip.count_ones() == 2 { damage(at) } else { (sent[at], sent_checks[at]) }
        );
    }
}

#[test]
fn secded_corrects_every_single_and_detects_every_double_error() {
    check_secded(&SECDED_8);
    check_secded(&SECDED_16);
    check_secded(&SECDED_32);
    [&SECDED_64, &OPENPOWER, &LIQUID].into_iter().for_each(check_secded);
    assert_eq!(
        SECDED_8.correct_word(&mut 0, &mut 0x20),
        Err(Error::BitAboveWord { bit: 5, width: 5 })
    );
}

#[test]
fn known_answers() {
    assert_eq!(OPENPOWER.check_bits(0x6dd4_b78a_7c7c_d829), 0xb9);
    assert_eq!(LIQUID.check_bits(0xa16c_0b42_4153_c690), 0xaf);
    assert_eq!([1, 1 << 55, 1 << 56].map(|word| SECDED_64.check_bits(word)), [0x07, 0xe0, 0x1f]);
    let teletext = [
        0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd,
        0xea,
    ];
    assert!((0..16).map(|nibble| TELETEXT_8_4.encode_word(nibble).unwrap()).eq(teletext));
    assert_eq!([1, 32].map(|message| P25_10_6.encode_word(message)), [Ok(0x01c), Ok(0x20e)]);
    assert!(P25_10_6.starts_with_message() && !TELETEXT_8_4.starts_with_message());
    for code in [TELETEXT_8_4, P25_10_6] {
        check_contract(&code, Reach::Bounded, 100);
        check_against_search(&code, 1024);
    }
}
