//! The fast codec against the general one, on every back end and in every packed form.

use bch::gf_core::Gf;
use bch::standards::*;
use bch::{Backend, BinaryBch, BinaryBuilder, Builder, ByteLayout, Error, WordBch};
use bch::{prelude::*, stream};
use bitvec::prelude::*;
use block_code::testing::{Noise, Reach, check_against_search, check_agreement, check_contract};
use block_code::{Padded, Padding};

fn builder(m: u32, t: usize) -> BinaryBuilder {
    BinaryBuilder::new(Gf::new(1 << m).unwrap(), t)
}

#[test]
fn every_back_end_matches_the_general_decoder() {
    let sizes = [
        (3, 1),
        (4, 3),
        (5, 3),
        (6, 7),
        (7, 9),
        (8, 6),
        (9, 20),
        (10, 2),
        (11, 64),
        (12, 65),
        (13, 8),
        (14, 40),
        (15, 5),
        (16, 128),
    ];
    for (m, t) in sizes {
        let general = Builder::new(Gf::<u8>::new(2).unwrap(), Gf::<u16>::new(1 << m).unwrap())
            .build_for_errors(t)
            .unwrap();
        let general = general.shortened(general.k().min(2000 + m as usize)).unwrap();
        for backend in Backend::available() {
            let code = builder(m, t).data_bits(general.k()).backend(backend).build().unwrap();
            assert_eq!(code.generator().to_string(), general.generator().to_string());
            check_agreement(&general, &code, if m < 11 { 40 } else { 5 });
        }
    }
    check_contract(&builder(16, 256).build().unwrap(), Reach::Bounded, 1);
    check_contract(&builder(13, 256).data_bits(4096).build().unwrap(), Reach::Bounded, 3);
    check_contract(
        &builder(8, 4).inverted(true).data_bits(77).build().unwrap(),
        Reach::Bounded,
        50,
    );
    check_against_search(&builder(4, 2).build().unwrap(), 1 << 15);
}

#[test]
fn bytes_of_every_length_match_single_bits() {
    let mut noise = Noise::new(1);
    for (len, backend) in
        (1..=140).flat_map(|len| Backend::available().map(move |backend| (len, backend)))
    {
        let (reflected, inverted, t) = (len % 2 == 0, len % 3 == 0, [2, 7, 13][len / 6 % 3]);
        let base = builder(11, t).reflected(reflected).inverted(inverted);
        let code = base.clone().data_bits(8 * (len + len % 5)).backend(backend).build().unwrap();
        let bits = |bytes: &[u8]| -> Vec<u8> {
            bytes
                .iter()
                .flat_map(|byte| {
                    (0..8).map(move |bit| byte >> if reflected { bit } else { 7 - bit } & 1)
                })
                .collect()
        };
        let (data, mut parity) = (noise.symbols::<u8>(len, 256), vec![0; code.parity_bytes()]);
        code.encode_bytes(&data, &mut parity).unwrap();
        let mut expected =
            base.data_bits(8 * len).build_inline().unwrap().encode_to_vec(&bits(&data)).unwrap();
        let (n, sent) = (expected.len(), [data, parity].concat());
        expected.resize(8 * sent.len(), inverted.into());
        assert_eq!(bits(&sent), expected);

        let mut word = sent.clone();
        noise.positions(t, n).iter().for_each(|at| {
            word[at / 8] ^= if reflected { 1 << (at % 8) } else { 0x80 >> (at % 8) }
        });
        let (data, parity) = word.split_at_mut(len);
        let allocations = allocation_counter::measure(|| {
            assert_eq!(code.correct_bytes(data, parity, t - 1), Err(Error::Uncorrectable));
            assert_eq!(code.correct_bytes(data, parity, usize::MAX), Ok(t));
        });
        assert_eq!((word, allocations.count_total), (sent, 0));
    }
}

#[test]
fn filler_bits_are_ignored_and_left_alone() {
    let (mut data, mut parity) = ([0xab ^ 0x40, 0xcd ^ 1], [0x50, 0xe9]);
    assert_eq!(builder(5, 3).build().unwrap().correct_bytes(&mut data, &mut parity, 3), Ok(2));
    assert_eq!([data, parity], [[0xab, 0xcd], [0x50, 0xe9]]);
}

#[test]
fn lengths_need_not_be_whole_bytes() {
    let (code, mut noise): (BinaryBch, _) = (builder(8, 6).build().unwrap(), Noise::new(2));
    let plain = builder(8, 6).data_bits(202).build().unwrap();
    for offset in 0..40 {
        let sent = noise.codeword(&plain);
        let mut buffer = bitvec![u8, Msb0; 1; offset + 260];
        let word = &mut buffer[offset..][..250];
        (0..202).for_each(|at| word.set(at, sent[at] == 1));
        code.encode_bits(word).unwrap();
        for at in noise.positions(4, 248).into_iter().map(|at| at + 1).chain([0, 249]) {
            word.set(at, sent[at] == 0);
        }
        assert_eq!(code.correct_bits(word, 6), Ok(6));
        assert!(
            word.iter().by_vals().map(u8::from).eq(sent)
                && buffer[..offset].all()
                && buffer[offset + 250..].all()
        );
    }
}

#[test]
fn bad_lengths_are_refused_with_the_numbers() {
    let code = linux(13, 8).unwrap().build().unwrap();
    assert_eq!(
        code.encode_bytes(&[0; 1011], &mut [0; 13]),
        Err(Error::MessageTooLong { limit: 1010, actual: 1011 })
    );
    assert_eq!(
        code.correct_bytes(&mut [0; 9], &mut [0; 12], 8),
        Err(Error::ParityLength { expected: 13, actual: 12 })
    );
    assert!(
        builder(5, 16).build().is_err()
            && builder(16, 257).build().is_err()
            && dvb_s2(Frame::Short, (9, 10)).is_err()
    );
}

#[test]
fn standards_have_their_known_answers() {
    let words = [
        (pocsag(), 0x0f_9a42, 0x7cd2_15d8),
        (qr_format(), 0, 0x5412),
        (p25_nid(), 0x2935, 0x2935_55ef_2c65_3437),
        (ccsds_telecommand(), 0x22_f600_ff00_421a, 0x22f6_00ff_0042_1a12),
    ];
    for (code, message, codeword) in words {
        assert_eq!(code.encode_word(message), Ok(codeword));
        check_contract(&code, Reach::Bounded, 200);
    }
    check_against_search(&qr_format(), 1 << 15);
    check_contract(&WordBch::new(builder(7, 5).build().unwrap()).unwrap(), Reach::Bounded, 50);

    let (nand, mut parity) = (linux_nand(512, 4).unwrap().build().unwrap(), [0; 7]);
    nand.encode_bytes(&[0; 512], &mut parity).unwrap();
    assert_eq!(parity, [0x28, 0x13, 0xcc, 0x39, 0x96, 0xac, 0x7f]);
    assert_eq!(nand.correct_bytes(&mut [0xff; 512], &mut [0xff; 7], 4), Ok(0));
    for (frame, rate, n, k) in
        [(Frame::Normal, (2, 3), 43_200, 43_040), (Frame::Short, (1, 4), 3240, 3072)]
    {
        let code = dvb_s2(frame, rate).unwrap().build().unwrap();
        assert_eq!((code.n(), code.k()), (n, k));
        check_contract(&code, Reach::Bounded, 2);
    }
}

/// `decode` takes whole numbers or bytes where it can, and `recover` always takes bits.
fn check_stream(code: &(impl Shorten + ?Sized), t: usize) {
    let message = Noise::new(3).symbols::<u8>(5 * code.k() / 8 + 3, 256);
    let mut received = stream::encode(code, &message).unwrap();
    let mut flips: Vec<usize> = (0..t).map(|error| 2 * code.n() + 5 * error).collect();
    flips.push(8 * received.len() - 9);
    flips.iter().for_each(|&bit| received[bit / 8] ^= 0x80 >> (bit % 8));
    assert_eq!(stream::decode(code, &received), Ok(message));
    assert_eq!(stream::recover(code, &received, &[]).unwrap().positions, flips);

    let bit = 2 * code.n() + 1;
    received[bit / 8] ^= 0x80 >> (bit % 8);
    let error = stream::decode(code, &received).unwrap_err();
    assert!(matches!(error, Error::UncorrectableBlock { block: 2, .. }), "{error}");
    assert_eq!(stream::recover(code, &received, &[]), Err(error));
}

#[test]
fn streams_decode_alike_with_and_without_positions() {
    check_stream(&ByteLayout::new(linux_nand(512, 8).unwrap().build().unwrap()).unwrap(), 8);
    check_stream(&Padded::new(pocsag(), Padding::ZerosInFront), 2);
}

#[test]
fn words_that_start_with_their_message_can_be_shortened() {
    assert!(!qr_format().starts_with_message(), "its mask covers the message");
    for code in [pocsag(), p25_nid(), ccsds_telecommand()] {
        let whole = code.encode_to_vec(&[vec![0; code.k() - 3], vec![1, 0, 1]].concat()).unwrap();
        let mut short = [vec![1, 0, 1], vec![0; code.parity_len()]].concat();
        Padded::new(code.clone(), Padding::ZerosInFront).encode_shortened(&mut short).unwrap();
        assert_eq!(short, whole[code.k() - 3..]);
    }
}

#[test]
fn one_bit_in_each_of_256_bytes_is_corrected() {
    for backend in Backend::available() {
        let code = bch::standards::linux_nand(512, 256).unwrap().backend(backend).build().unwrap();
        let (mut data, mut parity) = ([0; 512], vec![0; code.parity_bytes()]);
        code.encode_bytes(&data, &mut parity).unwrap();
        data[8..264].fill(1);
        assert_eq!(code.correct_bytes(&mut data, &mut parity, 256), Ok(256), "{backend}");
        assert_eq!(data, [0; 512]);
    }
}

#[test]
fn pieces_differences_and_syndromes_agree_with_whole_words() {
    let mut noise = block_code::testing::Noise::new(8);
    for (m, t, variant) in [(6, 7, 0), (8, 3, 1), (13, 4, 2), (14, 40, 3)] {
        let builder = bch::standards::linux(m, t).unwrap().reflected(variant % 2 == 1);
        let code = builder.inverted(variant > 1).build().unwrap();
        let mut word = noise.symbols::<u8>(code.k() / 8 + code.parity_bytes(), 256);
        let (data, parity) = word.split_at_mut(code.k() / 8);
        code.encode_bytes(data, parity).unwrap();
        let mut flips = Vec::from_iter(
            noise.positions(t, 8 * data.len()).iter().map(|bit| (bit / 8, 1 << (bit % 8))),
        );
        flips.iter().for_each(|&(byte, mask)| data[byte] ^= mask);
        flips.sort_unstable();

        let mut difference = vec![if variant > 1 { 0xff } else { 0 }; parity.len()];
        let (first, rest) = data.split_at(data.len() / 2);
        first
            .chunks(3)
            .chain([rest])
            .for_each(|piece| code.encode_more_bytes(piece, &mut difference).unwrap());
        difference.iter_mut().zip(&*parity).for_each(|(computed, received)| *computed ^= received);
        let mut syndromes = vec![0; 2 * t];
        code.syndromes_of_difference(&difference, &mut syndromes).unwrap();
        let mut found = [Vec::new(), Vec::new(), Vec::new()];
        code.locate_bytes(data, parity, t, &mut |byte, mask| found[2].push((byte, mask))).unwrap();
        code.locate_by_difference(&difference, data.len(), t, &mut |byte, mask| {
            found[0].push((byte, mask))
        })
        .unwrap();
        code.locate_by_syndromes(&syndromes, data.len(), t, &mut |byte, mask| {
            found[1].push((byte, mask))
        })
        .unwrap();
        found.iter_mut().for_each(|found| found.sort_unstable());
        assert_eq!(found, [flips.clone(), flips.clone(), flips]);
    }
}
