//! Raw pages, with all that a real chip holds.

use bch::nand::PageLayout;
use bch::{prelude::*, standards};
use block_code::testing::Noise;

fn layout(inverted: bool) -> PageLayout {
    let code = standards::linux_nand(512, 4).unwrap().inverted(inverted).build().unwrap();
    PageLayout::new(code, 2048, 64).unwrap()
}

fn page(layout: &PageLayout) -> Vec<u8> {
    let mut raw = Noise::new(1).symbols(2048, 256);
    raw.resize(2112, 0xff);
    raw[2050..2058].copy_from_slice(b"\x85\x19\x03\x20\x08\0\0\0");
    layout.encode_page(&mut raw).unwrap();
    raw
}

#[test]
fn each_step_has_its_ecc_where_the_layout_says() {
    for (layout, offset, stride) in
        [(layout(true), 36, 7), (layout(true).with_ecc_at(12, 14).unwrap(), 12, 14)]
    {
        let raw = page(&layout);
        for (step, data) in raw[..2048].chunks(512).enumerate() {
            let mut ecc = [0; 7];
            layout.code().encode_bytes(data, &mut ecc).unwrap();
            assert_eq!(raw[2048 + offset + step * stride..][..7], ecc);
        }
        assert_eq!(raw[2048..2052], [0xff, 0xff, 0x85, 0x19]);
    }
    for (offset, stride) in [(37, 7), (0, 6), (0, 20), (usize::MAX, 7), (0, usize::MAX)] {
        assert!(layout(true).with_ecc_at(offset, stride).is_err());
    }
    for (page, spare) in [(2000, 64), (2048, 27), (0, 64)] {
        assert!(PageLayout::new(layout(true).code().clone(), page, spare).is_err());
    }
}

#[test]
fn a_failed_step_stays_and_the_others_are_mended() {
    let layout = layout(true);
    let mut expected = page(&layout);
    expected[600..640].fill(0);
    let mut raw = expected.clone();
    [0, 1, 511, 2084, 2047].into_iter().for_each(|at| raw[at] ^= 0x10);
    let report = layout.correct_page(&mut raw, usize::MAX).unwrap();
    assert_eq!([report.corrected_bits, report.worst_step_bits, report.failed_steps], [5, 4, 1]);
    assert!(raw == expected && !report.is_erased && !report.is_marked_bad);
}

#[test]
fn erased_unprotected_and_bad_pages_are_told_apart() {
    for layout in [layout(true), layout(false)] {
        let mut noise = Noise::new(2);
        for _ in 0..2000 {
            let mut raw = [0xff; 2112];
            noise.positions(4, 4096).into_iter().for_each(|bit| raw[bit / 8] ^= 1 << (bit % 8));
            let report = layout.correct_page(&mut raw, usize::MAX).unwrap();
            assert!(report.is_erased && report.corrected_bits == 4 && raw == [0xff; 2112]);
        }
        let mut raw = page(&layout);
        raw[2048..].fill(0xff);
        assert_eq!(layout.correct_page(&mut raw, usize::MAX).unwrap().steps_without_ecc, 4);
        assert!(layout.correct_page(&mut [0; 2112], usize::MAX).unwrap().is_marked_bad);
    }
}

#[test]
fn erased_bits_cost_half_as_much() {
    let (layout, mut noise) = (layout(true), Noise::new(3));
    let sent = noise.codeword(&layout);
    let (mut word, erasures) = (sent.clone(), Vec::from_iter(4096..4104));
    noise.damage(&mut word, &[&erasures[..], &[7, 9000]].concat(), 2);
    assert!(layout.correct(&mut word).is_err());
    assert_eq!((layout.correct_with_erasures(&mut word, &erasures), word), (Ok(10), sent));
}
