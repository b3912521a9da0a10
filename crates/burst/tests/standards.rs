//! Mode 2 sectors, DAB+, and burst codes from a given generator.

use std::collections::HashSet;

use block_code::testing::{Noise, Reach, check_contract};
use burst::standards::{cdrom_mode2, dab_fire};
use burst::{Fire, prelude::*};

/// Sectors with the submode byte, data length and CRC-32 of those that VCDImager 2.0.1 writes.
fn sectors() -> [Vec<u8>; 2] {
    [(0x08, 2048, 0x1d49_8e2f), (0x64, 2324, 0xe094_40fa)].map(|(submode, len, checksum)| {
        let mut sector =
            [&[0][..], &[0xff; 10], &[0, 0, 0x18, 0x34, 2], &[1, 2, submode, 3].repeat(2)].concat();
        sector.extend((0..len).map(|at: usize| (at * 7 + at / 256) as u8));
        assert_eq!(cdrom_mode2().message_len(&sector), Some(sector.len()));
        sector.resize(2352, 0x55);
        cdrom_mode2().encode(&mut sector).unwrap();
        assert_eq!(crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&sector), checksum);
        sector
    })
}

#[test]
fn form_1_is_mended_whatever_became_of_its_subheader() {
    let ([sent, _], mut noise) = (sectors(), Noise::new(1));
    for (code, start) in [(cdrom_mode2(), 0), (cdrom_mode2().without_header(), 16)] {
        for at in (16..2352 - 60).step_by(3) {
            let mut sector = sent.clone();
            noise.damage(&mut sector, &Vec::from_iter(at..at + 60), 256);
            (sector[18], sector[22]) = (sector[18] | ((at as u8 & 1) << 5), sector[22] | 0x20);
            assert!(code.correct(&mut sector[start..]).is_ok() && sector == sent, "{at}");
        }
    }
}

#[test]
fn form_2_is_checked_and_never_taken_for_form_1() {
    let ([_, sent], code) = (sectors(), cdrom_mode2());
    for at in 16..2352 {
        let mut sector = sent.clone();
        sector[at] ^= 0x20;
        assert_eq!(code.correct(&mut sector).is_ok(), at < 24);
        assert_eq!(sector == sent, at < 24);
    }
    let mut empty = [0; 2352];
    (empty[18], empty[22]) = (0x20, 0x20);
    assert_eq!(code.correct(&mut empty), Ok(0), "the EDC may be left out");
    code.encode(&mut empty).unwrap();
    empty[99] = 1;
    assert!(code.correct(&mut empty).is_err());
}

/// The checks are those of the Python package crcmod.
#[test]
fn the_dab_header_has_its_checks_first_and_survives_each_burst() {
    let bits = |bytes: &[u8]| {
        Vec::from_iter((0..8 * bytes.len()).map(|at| bytes[at / 8] >> (7 - at % 8) & 1))
    };
    let sent = dab_fire().encode_to_vec(&bits(b"123456789")).unwrap();
    assert_eq!(sent, bits(b"\xf8\xfa123456789"));
    for (start, pattern) in
        (0..12).chain(16..84).flat_map(|start| (1..32).map(move |bits| (start, bits)))
    {
        let mut word = sent.clone();
        (0..5).for_each(|bit| word[start + bit] ^= pattern >> bit & 1);
        assert!(dab_fire().correct(&mut word).is_ok() && word == sent);
    }
    check_contract(&dab_fire(), Reach::Extended, 300);
}

#[test]
fn a_generator_is_accepted_exactly_when_all_bursts_have_distinct_syndromes() {
    let distinct = |generator: u128, n: usize, len: usize| {
        let remainder = |word: u128| {
            (0..n).rev().fold(0, |rest, bit| {
                let rest: u128 = rest << 1 | word >> bit & 1;
                rest.min(rest ^ generator)
            })
        };
        let all =
            (0..=n - len).flat_map(|start| (0..1 << len).map(move |bits: u128| bits << start));
        let bursts: HashSet<u128> = all.collect();
        bursts.iter().map(|&burst| remainder(burst)).collect::<HashSet<_>>().len() == bursts.len()
    };
    let mut accepted = 0;
    for generator in (0x41..0x200).step_by(2) {
        for (n, len) in [(9, 2), (10, 4), (15, 3), (19, 4), (21, 2), (31, 1), (40, 3)] {
            let code = Fire::with_generator(generator, n, len);
            assert_eq!(code.is_ok(), distinct(generator, n, len), "{generator:#x} {n} {len}");
            if let Ok(code) = code {
                check_contract(&code, Reach::Extended, 10);
                accepted += 1;
            }
        }
    }
    assert!(accepted > 100);
    assert!(
        Fire::with_generator(0x1782f, 88, 5).is_ok()
            && Fire::with_generator(0x1782f, 88, 6).is_err()
    );
}
