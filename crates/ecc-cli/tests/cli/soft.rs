//! Confidences, joint decoding, and Gaussian noise.

use std::collections::HashMap;

use crate::{ecc, random};

/// The bits of some bytes as confidences, with the sign wrong and the size small at `weak`.
fn line(bytes: &[u8], weak: &[usize], scale: f64) -> String {
    let sure = |at: usize| scale * (1.0 - 2.0 * f64::from(bytes[at / 8] >> (7 - at % 8) & 1));
    (0..8 * bytes.len())
        .map(|at| format!("{:e} ", sure(at) * if weak.contains(&at) { -0.1 } else { 1.0 }))
        .collect()
}

#[test]
fn confidences_mend_more_than_the_distance_allows_at_any_scale() {
    for scale in [1.0, 1e-60, 1e200] {
        let text = line(&[0x80, 0x0c, 0x75], &[0, 5, 9, 13, 22], scale);
        assert_eq!(
            ecc("decode golay24-c75 --format llr", text).ends(0).says("changed: 5").text(),
            "800\n"
        );
    }
    let text = line(&[0x7c, 0xd2, 0x15, 0xd8], &[1, 2, 3, 31], 127.0);
    assert_eq!(ecc("decode pocsag --format llr --codeword", text).ends(0).text(), "7cd215d8\n");
    let code = "ccsds-rs:depth=2,randomize=1";
    let text = line(
        &ecc(&format!("encode {code}"), random(446)).output,
        &Vec::from_iter((0..40).map(|at| 8 * at)),
        1.0,
    );
    assert_eq!(
        ecc(&format!("decode {code} --format llr --method gmd"), text).ends(0).text().trim(),
        hex::encode(random(446))
    );
}

#[test]
fn doubtful_words_fail_and_bad_lines_are_refused() {
    let tie = "-1 ".repeat(4) + &"1 ".repeat(20);
    ecc("decode golay24-c75 --format llr", &tie).ends(1);
    ecc("decode golay24-c75 --format llr --threshold off", &tie).ends(0);
    for (text, cause) in [
        ("1 nan 1", "column 3"),
        ("1 (1) 1", "negative"),
        ("1 1", "2 confidences"),
        ("1,5;2,5", "decimals"),
    ] {
        ecc("decode repetition:n=3 --format llr", text).ends(2).says(cause);
    }
    assert_eq!(
        ecc("decode repetition:n=3 --format llr --read-as decimals", "-1,5;0,5;0,5").text(),
        "1\n"
    );
    ecc("encode pocsag --format llr", "").ends(2).says("decode");
}

#[test]
fn joint_decoding_mends_a_longer_burst_in_whole_and_short_blocks() {
    let mut encoded = ecc("encode ccsds-rs:depth=5", random(1500)).output;
    for start in [333, 1400] {
        encoded[start..start + 120].copy_from_slice(&random(start)[..120]);
    }
    ecc("decode ccsds-rs:depth=5", &encoded).ends(1);
    assert_eq!(ecc("decode ccsds-rs:depth=5 --joint", &encoded).ends(0).output, random(1500));
    ecc("decode ccsds-rs --joint", "").ends(2).says("depth");
    ecc("decode pocsag:depth=4 --joint", "").ends(2).says("Reed-Solomon");
}

#[test]
fn soft_decisions_gain_what_the_manual_says() {
    for (code, levels, least) in
        [("golay:n=24", "4,4.5,6,6.5", 1.8), ("pocsag", "4.5,5,6.5,7", 1.5)]
    {
        let outcome = ecc(
            &format!("simulate {code} --channel awgn --ebn0 {levels} --soft --words 80000"),
            "",
        )
        .ends(0);
        let gain = outcome.text().rsplit(": ").next().unwrap().split(' ').next().unwrap();
        assert!(gain.parse::<f64>().is_ok_and(|gain| gain >= least), "{}", outcome.text());
    }
}

#[test]
fn hard_decisions_meet_their_formula_and_soft_ones_their_union_bound() {
    let csv = ecc("simulate golay:n=24 --channel awgn --ebn0 4.5 --soft --errors 400 --csv -", "")
        .ends(0)
        .output;
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(&csv[..]).deserialize().map(Result::unwrap).collect();
    let number = |row: usize, key: &str| rows[row][key].parse::<f64>().unwrap();
    assert!((number(0, "word_error_rate") / number(0, "theory") - 1.0).abs() < 0.15);
    // 759 Q(sqrt(8 g)) + 2576 Q(sqrt(12 g)) + 759 Q(sqrt(16 g)), for g = 10^0.45.
    assert!((number(1, "theory") / 7.87e-4 - 1.0).abs() < 0.01, "{rows:?}");
    assert!(
        (0.65..1.0).contains(&(number(1, "word_error_rate") / number(1, "theory"))),
        "{rows:?}"
    );
}

#[test]
fn every_curve_has_its_own_colour() {
    let codes = String::from_iter((2..12).map(|r| format!("hamming:r={r} ")));
    let svg = ecc(&format!("simulate {codes} --channel awgn --ebn0 -1,1 --words 50 --plot -"), "")
        .ends(0);
    let document = roxmltree::Document::parse(svg.text()).unwrap();
    let circles = document.descendants().filter(|node| node.has_tag_name("circle"));
    assert_eq!(
        std::collections::HashSet::<_>::from_iter(circles.map(|node| node.attribute("fill"))).len(),
        10
    );
}

#[test]
fn confidences_are_read_rightly_or_refused() {
    let llr = |code: &str, text: &str| ecc(&format!("decode {code} --format llr"), text);
    for separator in [" ", ", ", ";"] {
        let text = ["-1,5"; 7].join(separator);
        llr("hamming:r=3", &text).ends(2).says("column 3").says("decimals");
        assert_eq!(llr("hamming:r=3 --read-as decimals", &text).text(), "f\n");
    }
    assert_eq!(llr("hamming:r=3", "-1,-1,-1,-1,-1,-1,-1").text(), "f\n");
    llr("hamming:r=3", "1,1,1,1,1,1,").ends(2).says("empty field");
    for large in ["1000", "1e300", "inf"] {
        assert_eq!(llr("hamming:r=3", &format!("{large} 1 1 1 1 1 1")).ends(0).text(), "0\n");
        let rest = line(&[0xab, 0xc2, 0x3c], &[], 1.0).split_once(' ').unwrap().1.to_owned();
        assert_eq!(llr("golay24-c75 --threshold off", &format!("-{large} {rest}")).text(), "abc\n");
    }
}

#[test]
fn shortened_words_may_be_confidences() {
    for (code, len) in [
        ("ccsds-rs:randomize=long", 50),
        ("rs:n=40,k=30,order=low-first,depth=3", 31),
        ("dvb-rs:depth=4", 2),
        ("rs:n=40,k=30,parity-at=0", 9),
    ] {
        let text =
            line(&ecc(&format!("encode {code}"), random(len)).output, &[1, 9, 17, 25, 33, 41], 1.0);
        assert_eq!(
            ecc(&format!("decode {code} --format llr"), text).ends(0).text().trim(),
            hex::encode(random(len))
        );
    }
}
