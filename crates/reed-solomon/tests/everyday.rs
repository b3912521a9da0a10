//! Words of any length, whole messages, streams, and codes built by the compiler.

use std::io::{self, Read, Write};

use block_code::testing::{Noise, check_agreement};
use reed_solomon::gf_core::Gf;
use reed_solomon::stream::{Reader, Writer};
use reed_solomon::{
    Backend, Error, InlineReedSolomon, MessageCodec, ReedSolomon, prelude::*, standards,
};

#[test]
fn messages_have_the_bytes_of_reedsolo() {
    // The length, the parity, and the length and last parity that reedsolo 1.7 gives.
    for (len, parity, sent_len, last_parity) in [
        (1, 2, 3, "0302"),
        (11, 10, 21, "766310680916692fd4ee"),
        (245, 10, 255, "278eacb3c00877934403"),
        (246, 10, 266, "4c7f61e721df6b3e14be"),
        (1000, 7, 1035, "d11bbc4031e295"),
    ] {
        let message: Vec<u8> = (0..len).map(|at| (7 * at + 1) as u8).collect();
        let sent = MessageCodec::new(parity).unwrap().encode(&message);
        assert_eq!(
            (sent.len(), &*hex::encode(&sent[sent_len - parity..])),
            (sent_len, last_parity)
        );
    }
}

#[test]
fn recovery_says_where_it_mended_or_which_block_failed() {
    let (codec, message) = (MessageCodec::new(10).unwrap(), Noise::new(1).symbols::<u8>(600, 256));
    let mut sent = codec.encode(&message);
    let erased: Vec<usize> = (300..310).collect();
    let positions = [&[0, 254][..], &erased, &[629]].concat();
    positions.iter().for_each(|&at| sent[at] ^= 0x55);
    let recovered = codec.recover(&sent, &erased).unwrap();
    assert_eq!((recovered.message, recovered.positions), (message, positions));
    assert!(matches!(codec.decode(&sent), Err(Error::UncorrectableBlock { block: 1, .. })));
    assert!(matches!(codec.decode(&[0; 265]), Err(Error::StreamLength { .. })));
    assert!(matches!(codec.recover(&[0; 20], &[20]), Err(Error::ErasurePastEnd { .. })));
}

#[test]
fn a_reader_names_a_failed_block_and_goes_on() {
    let (codec, message) = (MessageCodec::new(10).unwrap(), Noise::new(2).symbols::<u8>(900, 256));
    let mut writer = Writer::new(codec.code(), Vec::new());
    message.chunks(7).for_each(|part| writer.write_all(part).unwrap());
    let mut sent = writer.finish().unwrap();
    assert_eq!(sent, codec.encode(&message));

    sent[500..510].iter_mut().for_each(|byte| *byte ^= 0x33);
    sent[600] ^= 1;
    let (mut reader, mut read) = (Reader::new(codec.code(), &sent[..]), Vec::new());
    let error = reader.read_to_end(&mut read).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::InvalidData);
    assert_eq!((&*error.to_string(), read.len()), ("block 1 has too much damage to correct", 245));
    reader.read_to_end(&mut read).unwrap();
    assert_eq!(read, message);
}

#[test]
fn a_root_outside_a_short_word_is_a_failure() {
    let inline = standards::QR.lengths(255, 251).build_inline::<4>().unwrap();
    // One symbol from a codeword of full length, and that symbol lies before the packet.
    let mut long = [0; 255];
    long[100] = 9;
    inline.encode(&mut long).unwrap();
    assert_eq!(inline.correct_shortened(&mut long[240..]), Err(Error::Uncorrectable));
    for backend in Backend::available() {
        let code = standards::QR.lengths(255, 251).backend(backend).build().unwrap();
        assert_eq!(code.correct_shortened(&mut long[240..]), Err(Error::Uncorrectable));
        assert_eq!(code.correct_shortened(&mut long[101..]), Err(Error::Uncorrectable));
        assert!(
            code.correct(&mut long[240..]).unwrap_err().to_string().contains("correct_shortened")
        );
    }
}

#[test]
fn static_codes_agree_with_the_reference() {
    static CCSDS: InlineReedSolomon<Gf<u8>, 32> = standards::CCSDS_E16.build_const();
    static KP4: InlineReedSolomon<Gf<u16>, 30> = standards::KP4.build_const();
    check_agreement(&standards::CCSDS_E16.backend(Backend::Reference).build().unwrap(), &CCSDS, 20);
    check_agreement(&standards::KP4.backend(Backend::Reference).build().unwrap(), &KP4, 10);
}

#[test]
fn a_code_is_small_and_so_is_its_debug_text() {
    for backend in Backend::available() {
        let build = || drop(standards::QR.lengths(255, 223).backend(backend).build());
        assert!(allocation_counter::measure(build).bytes_max < 64 << 10, "{backend}");
    }
    assert!(format!("{:#?}", ReedSolomon::new(255, 223).unwrap()).lines().count() < 12);
}

#[test]
fn layouts_give_many_words_the_outcomes_of_single_ones() {
    use block_code::{Masked, ParityAt, Swap, Swapped, testing::Noise};

    fn check(code: &impl block_code::BlockCode<Symbol = u8>) {
        let mut noise = Noise::new(4);
        let mut words: Vec<u8> = (0..150).flat_map(|_| noise.codeword(code)).collect();
        for (index, word) in words.chunks_mut(code.n()).enumerate() {
            noise.corrupt(word, code.q(), index % (code.t() + 3), 0);
        }
        let mut singly = words.clone();
        let expected: Vec<_> =
            singly.chunks_mut(code.n()).map(|word| code.correct(word)).enumerate().collect();
        let mut outcomes = vec![];
        let failed =
            code.correct_many(&mut words, &mut |index, outcome| outcomes.push((index, outcome)));
        assert_eq!(failed, Ok(expected.iter().filter(|(_, outcome)| outcome.is_err()).count()));
        assert_eq!((outcomes, words), (expected, singly));
    }

    let code = &reed_solomon::ReedSolomon::new(255, 223).unwrap();
    check(&ParityAt::new(code, 7).unwrap());
    check(&Swapped::new(code, Swap::Bits).unwrap());
    check(&Masked::word(ParityAt::new(code, 0).unwrap(), &[1, 2, 3]).unwrap());
}
