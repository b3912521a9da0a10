//! Each layout against a page that is put together here, from the plain codes.

use bch::{BinaryBch, BinaryBuilder, gf_core::Gf, nand::PageLayout, standards};
use block_code::prelude::*;
use block_code::testing::{Noise, Reach, check_outcome};
use flash_pages::{Builder, Controller, Ecc, Filler, Layout, Mark, Swap};

fn random(len: usize) -> Vec<u8> {
    Noise::new(len as u64).symbols(len, 256)
}

fn encoded(layout: &Layout) -> Vec<u8> {
    let mut raw = vec![0xff; layout.raw_bytes()];
    layout.encode_page(&random(layout.page_bytes()), &mut raw).unwrap();
    raw
}

fn with(controller: Controller, page: usize, spare: usize) -> Builder {
    Builder::new(page, spare).controller(controller)
}

fn bch(polynomial: u32, t: usize) -> BinaryBuilder {
    BinaryBuilder::new(Gf::with_polynomial(1 << polynomial.ilog2(), polynomial).unwrap(), t)
}

fn ecc(code: &BinaryBch, message: &[u8]) -> Vec<u8> {
    let mut ecc = vec![0; code.parity_bytes()];
    code.encode_bytes(message, &mut ecc).unwrap();
    ecc
}

/// Highest first.
fn bits(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect()
}

fn reversed(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|byte| byte.reverse_bits()).collect()
}

/// A message of bits, and its parity.
fn word(code: &BinaryBch, message: &[u8]) -> Vec<u8> {
    let mut word = [message, &vec![0; code.parity_len()]].concat();
    code.encode_shortened(&mut word).unwrap();
    word
}

fn all_layouts() -> Vec<Builder> {
    use Controller::*;
    vec![
        Builder::new(2048, 64).t(4),
        Builder::new(2048, 64).t(4).masked(false).swap(Some(Swap::Bits)).xor(&[1, 2, 3]),
        Builder::new(2048, 64).ecc(Ecc::Hamming),
        Builder::new(512, 16).ecc(Ecc::SmartMedia),
        Builder::new(2048, 64).t(6).filler(Filler::None).offset(2),
        Builder::new(1024, 64).t(8).m(14).inline(true).user(2),
        with(Ti, 2048, 64).t(8),
        with(Imx, 2048, 64),
        with(Imx, 4096, 224),
        with(Imx, 2048, 112).mark(Mark::Keep),
        with(Broadcom, 2048, 64).t(8),
        with(Broadcom, 2048, 64).t(4).m(13),
        with(Broadcom, 2048, 64).t(4).m(13).masked(true),
        with(Qualcomm, 2048, 64).t(4),
        with(Qualcomm, 4096, 224).t(8),
        with(Qualcomm, 2048, 64).ecc(Ecc::ReedSolomon),
        with(Marvell, 2048, 64),
        with(Marvell, 4096, 224).step(1024),
    ]
}

#[test]
fn the_default_is_the_layout_of_linux() {
    for (masked, reflected) in [(true, false), (false, false), (false, true), (true, true)] {
        let code = standards::linux_nand(512, 4).unwrap().inverted(masked).reflected(reflected);
        let plain = PageLayout::new(code.build().unwrap(), 2048, 64).unwrap();
        let layout =
            Builder::new(2048, 64).t(4).masked(masked).swap(reflected.then_some(Swap::Bits));
        let layout = layout.build().unwrap();
        let mut sent = [random(2048), vec![0xff; 64]].concat();
        plain.encode_page(&mut sent).unwrap();
        assert_eq!(encoded(&layout), sent);
        let mut noise = Noise::new(1);
        for errors in 0..200 {
            let mut ours = if errors % 2 == 0 { sent.clone() } else { vec![0xff; 2112] };
            for at in noise.positions(errors / 8, 8 * 2112) {
                ours[at / 8] ^= 1 << (at % 8);
            }
            let mut theirs = ours.clone();
            assert_eq!(layout.correct_page(&mut ours, 9), plain.correct_page(&mut theirs, 9));
            assert_eq!(ours, theirs);
        }
    }
}

#[test]
fn ti_has_a_zero_after_each_ecc() {
    let code = bch(0x201b, 8).build().unwrap();
    let eccs =
        random(2048).chunks(512).flat_map(|step| [ecc(&code, step), vec![0]].concat()).collect();
    let expected = [random(2048), vec![0xff; 2], eccs, vec![0xff; 6]].concat();
    assert_eq!(encoded(&with(Controller::Ti, 2048, 64).t(8).build().unwrap()), expected);
}

#[test]
fn imx_packs_its_bits_and_trades_the_mark() {
    for (page, spare, t) in [(2048, 64, 8), (2048, 128, 18), (4096, 218, 16), (2048, 80, 10)] {
        let code = bch(0x201b, t).build().unwrap();
        let mut stream = bits(&reversed(&[vec![0xff; 10], random(page)].concat()));
        let on_mark = 8 * page - (page / 512 - 1) * 13 * t;
        (0..8).for_each(|bit| stream.swap(bit, on_mark + bit));
        let (first, rest) = stream.split_at(8 * 522);
        let steps = [first].into_iter().chain(rest.chunks(8 * 512));
        let mut expected: Vec<u8> = steps.flat_map(|step| word(&code, step)).collect();
        expected.resize(8 * (page + spare), 1);
        let raw = encoded(&with(Controller::Imx, page, spare).build().unwrap());
        assert_eq!(bits(&reversed(&raw)), expected, "t = {t}");
        assert_eq!(raw[page], 0xff);
    }
}

#[test]
fn broadcom_covers_all_of_a_share_before_its_ecc() {
    for (polynomial, t) in [(0x5803u32, 8), (0x201b, 4)] {
        let code = bch(polynomial, t).build().unwrap();
        let share = |step: &[u8]| {
            let message = [bits(step), vec![1; 128 - code.parity_len()]].concat();
            word(&code, &message).split_off(4096)
        };
        let expected =
            [bits(&random(2048)), random(2048).chunks(512).flat_map(share).collect()].concat();
        let layout = with(Controller::Broadcom, 2048, 64).t(t).m(polynomial.ilog2() as usize);
        assert_eq!(bits(&encoded(&layout.build().unwrap())), expected);
    }
}

#[test]
fn qualcomm_leaves_a_byte_out_of_each_unit() {
    for (page, spare, t, stride) in [(2048, 64, 4, 528), (4096, 224, 8, 532)] {
        let code = bch(0x201b, t).build().unwrap();
        let data = [random(page), vec![0xff; page / 128]].concat();
        let unit = |step: &[u8]| {
            let mut unit = [step, &ecc(&code, step)].concat();
            unit.insert(page % stride, 0xff);
            unit.resize(stride, 0xff);
            unit
        };
        let mut expected: Vec<u8> = data.chunks(516).flat_map(unit).collect();
        expected.resize(page + spare, 0xff);
        assert_eq!(
            encoded(&with(Controller::Qualcomm, page, spare).t(t).build().unwrap()),
            expected
        );
    }
}

#[test]
fn marvell_exchanges_nibbles_and_may_have_a_step_of_spare_bytes() {
    let code = bch(0x8003, 16).build().unwrap();
    let swapped = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| byte.rotate_left(4)));
    let chunk = |message: &[u8]| [message, &swapped(&ecc(&code, &swapped(message)))].concat();
    let one = [chunk(&[random(2048), vec![0xff; 32]].concat()), vec![0xff; 2]].concat();
    assert_eq!(encoded(&with(Controller::Marvell, 2048, 64).build().unwrap()), one);
    let five =
        [random(4096).chunks(1024).flat_map(chunk).collect(), chunk(&[0xff; 64]), vec![0xff; 10]];
    let layout = with(Controller::Marvell, 4096, 224).step(1024).build().unwrap();
    assert_eq!(encoded(&layout), five.concat());
    assert!(!layout.is_marked_bad(&[0; 4320]), "data lies on the mark");
}

#[test]
fn allwinner_and_amlogic_need_no_name() {
    let code = bch(0x5803, 16).reflected(true).build().unwrap();
    let share = |step: &[u8]| [&[0xff; 4][..], &ecc(&code, &[step, &[0xff; 4]].concat())].concat();
    let layout = Builder::new(2048, 64).step(1024).t(16).polynomial(0x5803).masked(false).user(4);
    let expected = [random(2048), random(2048).chunks(1024).flat_map(share).collect()].concat();
    assert_eq!(encoded(&layout.swap(Some(Swap::Bits)).build().unwrap()), expected);

    let code = bch(0x402b, 8).inverted(true).build().unwrap();
    let unit = |step: &[u8]| [step, &[0xff; 2], &ecc(&code, &[step, &[0xff; 2]].concat())].concat();
    let layout = Builder::new(2048, 64).t(8).m(14).inline(true).user(2).build().unwrap();
    assert_eq!(encoded(&layout), Vec::from_iter(random(2048).chunks(512).flat_map(unit)));
}

#[test]
fn hamming_has_its_known_values_and_places() {
    let squares = Vec::from_iter((0..512).map(|at| (at * at % 251) as u8));
    let digits = [&b"123456789"[..], &[0; 503]].concat();
    for (data, linux, smart_media) in [
        (&squares[..256], "665667", "566667"),
        (&squares[..], "9aa6aa", "a69aaa"),
        (&digits[..256], "aaa5a7", "a5aaa7"),
        (&digits[..], "aaa5a6", "a5aaa6"),
    ] {
        for (ecc, expected) in [(Ecc::Hamming, linux), (Ecc::SmartMedia, smart_media)] {
            let layout = Builder::new(data.len(), 3).ecc(ecc).step(data.len()).build().unwrap();
            let mut raw = vec![0; data.len() + 3];
            layout.encode_page(data, &mut raw).unwrap();
            assert_eq!(hex::encode(&raw[data.len()..]), expected);
        }
    }
    let mut raw = [0xff; 528];
    let small = Builder::new(512, 16).ecc(Ecc::Hamming).build().unwrap();
    small.encode_page(&[&squares[..256], &digits[..256]].concat(), &mut raw).unwrap();
    assert_eq!(hex::encode(&raw[512..521]), "665667aaffffa5a7ff");
    let large = Builder::new(2048, 64).ecc(Ecc::Hamming).build().unwrap();
    assert_eq!(large.ecc_start(), 8 * (2048 + 40));
}

#[test]
fn hamming_mends_every_bit_and_notices_two() {
    for step in [256, 512] {
        let layout = Builder::new(step, 3).ecc(Ecc::Hamming).step(step).build().unwrap();
        let (sent, mut noise) = (encoded(&layout), Noise::new(1));
        for bit in 0..8 * sent.len() {
            let mut raw = sent.clone();
            raw[bit / 8] ^= 1 << (bit % 8);
            let mut twice = raw.clone();
            assert_eq!(layout.correct_page(&mut raw, 1).unwrap().corrected_bits, 1);
            assert_eq!(raw, sent);
            for other in [8 * step + 16, noise.up_to(8 * sent.len() - 1)]
                .into_iter()
                .filter(|&at| at != bit)
                .skip(bit % 2)
                .take(1)
            {
                twice[other / 8] ^= 1 << (other % 8);
                assert_eq!(layout.correct_page(&mut twice, 1).unwrap().failed_steps, 1);
            }
        }
    }
}

#[test]
fn every_layout_mends_written_and_erased_pages() {
    let mut noise = Noise::new(2);
    for builder in all_layouts() {
        let layout = builder.clone().build().unwrap();
        let (page, raw_len) = (layout.page_bytes(), layout.raw_bytes());
        for (sent, data) in
            [(encoded(&layout), random(page)), (vec![0xff; raw_len], vec![0xff; page])]
        {
            for _ in 0..50 {
                let (mut raw, mut read) = (sent.clone(), vec![0; page]);
                for at in noise.positions(layout.t(), 8 * raw_len) {
                    raw[at / 8] ^= 1 << (at % 8);
                }
                let report = layout.correct_page(&mut raw, usize::MAX).unwrap();
                layout.read_data(&raw, &mut read).unwrap();
                assert_eq!((report.failed_steps, report.is_erased), (0, data[..9] == [0xff; 9]));
                assert!(read == data, "{builder:?}");
            }
        }
    }
}

#[test]
fn every_layout_keeps_the_contract_within_a_step() {
    let mut noise = Noise::new(3);
    for builder in all_layouts() {
        let layout = builder.clone().build().unwrap();
        let d = layout.d();
        for trial in 0..20 {
            let sent = noise.codeword(&layout);
            let erased = noise.up_to(d - 1) * (trial % 2);
            let excess = trial % 4 / 2 * (1 + noise.up_to(d));
            let mut word = sent.clone();
            let erasures =
                noise.corrupt(&mut word[..2048], 2, (d - 1 - erased) / 2 + excess, erased);
            let decoded = check_outcome(&layout, Reach::Extended, &word, &erasures, usize::MAX);
            assert!(excess > 0 || decoded == Some(sent), "{builder:?}");
        }
    }
}

#[test]
fn settings_at_odds_are_named() {
    let page = || Builder::new(2048, 64);
    for (builder, phrase) in [
        (page(), "needs `t`"),
        (Builder::new(2048, 60).t(9).offset(1), "needs a spare area of 61"),
        (page().t(4).meta(10), "need `inline`"),
        (page().t(4).inline(true).offset(2), "not with `inline`"),
        (page().t(4).inline(true).mark(Mark::Swap), "needs `meta`"),
        (page().t(4).stride(6), "the stride is 6"),
        (page().t(4).m(13).polynomial(0x5803), "is not `m`"),
        (page().ecc(Ecc::Hamming).offset(0).user(2), "`user`"),
        (page().ecc(Ecc::Hamming).m(13), "`ecc`"),
        (page().t(4).xor(&[1; 8]), "xor is 8"),
    ] {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
}

#[test]
fn whatever_builds_carries_its_data() {
    let mut noise = Noise::new(4);
    let mut built = 0;
    for _ in 0..4000 {
        let mut builder = all_layouts().swap_remove(noise.up_to(17));
        for _ in 0..2 {
            let number = [0, 1, 3, 16, 32, 256, 530, 704, 65_536, usize::MAX][noise.up_to(9)];
            builder = match noise.up_to(11) {
                0 => builder.t(number),
                1 => builder.m(number),
                2 => builder.step(number),
                3 => builder.offset(number),
                4 => builder.stride(number),
                5 => builder.meta(number),
                6 => builder.user(number),
                7 => builder.tail(number),
                8 => builder.extra(number),
                9 => builder.inline(number % 2 == 0).pad(0),
                10 => builder.filler([Filler::After, Filler::Before, Filler::None][number % 3]),
                _ => builder.mark([Mark::Keep, Mark::Swap, Mark::Skip][number % 3]),
            };
        }
        let Ok(layout) = builder.clone().build() else { continue };
        let (mut raw, mut data) = (encoded(&layout), vec![0; layout.page_bytes()]);
        let report = layout.correct_page(&mut raw, 0).unwrap();
        layout.read_data(&raw, &mut data).unwrap();
        assert!(report.failed_steps == 0 && data == random(data.len()), "{builder:?}");
        built += 1;
    }
    assert!(built > 200, "{built}");
}
