//! Words as they lie on the wire.

use block_code::testing::{Reach, check_contract};
use catalogue::{Part, Settings, with_codec};

use crate::{ecc, random};

fn encoded(code: &str, data: &[u8]) -> Vec<u8> {
    ecc(&format!("encode {code}"), data).ends(0).output
}

fn in_hex(job: &str, code: &str, word: &str) -> String {
    ecc(&format!("{job} {code} --format hex"), word).ends(0).text().trim().to_owned()
}

#[test]
fn every_layout_keeps_the_contract() {
    let codes = [
        "rs:n=40,k=30",
        "rs:n=12,k=6,q=16,order=low-first",
        "rs:n=30,k=24,m=10",
        "bch:m=6,t=3,k=22",
        "hamming:k=19",
        "cyclic:n=24,g=0x5b9,t=1",
        "fire:burst=3,poly=0x13,k=5",
    ];
    let layouts = [
        "parity-at=0",
        "parity-at=3",
        "zeros=after",
        "zeros=before",
        "xor=15",
        "zeros=after,xor=3,parity-at=2",
        "parity-at=0,depth=3",
    ];
    let swapped = [
        "rs:n=40,k=30",
        "rs:n=20,k=16,m=16",
        "golay:n=24",
        "linux-bch:m=8,t=3,bytes=9",
        "pocsag:xor=5",
    ];
    let swaps = ["swap=1", "swap=nibbles", "swap=1,parity-at=1"];
    let pairs = codes
        .iter()
        .flat_map(|code| layouts.map(|keys| (code, keys)))
        .chain(swapped.iter().flat_map(|code| swaps.map(|keys| (code, keys))));
    for name in pairs.map(|(code, keys)| format!("{code},{keys}")) {
        let codec = catalogue::build(&name, Settings::default(), Part::Block)
            .unwrap_or_else(|error| panic!("{name}: {error:#}"));
        let is_extended = ["fire", "depth", "linux"].iter().any(|part| name.contains(part));
        println!("{name}");
        with_codec!(codec, |codec| check_contract(
            &codec.code,
            if is_extended { Reach::Extended } else { Reach::Bounded },
            40
        ));
    }
}

#[test]
fn each_key_moves_what_it_says() {
    let data = random(32);
    let plain = encoded("rs:n=48,k=32,first=1", &data);
    let parity = &plain[32..];
    assert_eq!(
        encoded("rs:n=48,k=32,first=1,parity-at=5", &data),
        [&data[..5], parity, &data[5..]].concat()
    );
    // FX.25 fills the data of RS(255,239) with zeros, and sends none of them.
    let whole = encoded("rs:n=255,k=239,first=1", &[&data[..], &[0; 207]].concat());
    assert_eq!(encoded("rs:n=48,k=32,first=1,zeros=after", &data), [&data, &whole[239..]].concat());
    for (key, swap) in
        [("1", u8::reverse_bits as fn(u8) -> u8), ("nibbles", |byte| byte.rotate_left(4))]
    {
        let swapped = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|&byte| swap(byte)));
        for code in ["rs:n=48,k=32", "linux-bch:m=10,t=4,bytes=32"] {
            assert_eq!(
                encoded(&format!("{code},swap={key}"), &data),
                swapped(&encoded(code, &swapped(&data)))
            );
        }
    }
    let masked = encoded("rs:n=48,k=32,first=1,xor=1ff", &data);
    assert_eq!(masked, [&plain[..46], &[plain[46] ^ 1, !plain[47]]].concat());
    for code in [
        "rs:n=48,k=32,parity-at=0",
        "rs:n=48,k=32,zeros=after,swap=1",
        "bch:m=7,t=3,k=50,parity-at=0",
    ] {
        let mut stream = encoded(code, &random(101));
        stream[1] ^= 0x10;
        assert_eq!(ecc(&format!("decode {code}"), stream).ends(0).output, random(101), "{code}");
    }
    let mut word = encoded("rs:n=48,k=32,parity-at=0", &data);
    word[..16].fill(0);
    assert_eq!(ecc("decode rs:n=48,k=32,parity-at=0 --erasures 0-15", word).ends(0).output, data);
    ecc("info golay:n=24,zeros=after", "").ends(2).says("`zeros`");
    ecc("info rs:n=8,k=4,parity-at=5", "").ends(2).says("`parity-at`");
}

#[test]
fn real_words_of_rds_and_mode_s_decode() {
    assert_eq!(in_hex("decode", "cyclic:n=26,g=0x5b9,burst=5,xor=0fc", "1a80ec7"), "6203");
    let mode_s = "cyclic:n=112,g=0x1fff409,t=2";
    assert_eq!(in_hex("encode", mode_s, "8d4840d6202cc371c32ce0"), "8d4840d6202cc371c32ce0576098");
    assert_eq!(in_hex("decode", mode_s, "8c4840d6202cc371c32ce0576099"), "8d4840d6202cc371c32ce0");
    ecc("info cyclic:n=26,g=0x5b9,t=2", "").ends(2).says("only 1");
    ecc("info cyclic:n=9,g=0xb", "").ends(2).says("7");
}

#[test]
fn the_long_randomiser_begins_as_the_standard_says() {
    assert_eq!(hex::encode(&encoded("ccsds-rs:randomize=long", &[0; 223])[..4]), "1c71b91b");
}

#[test]
fn identify_finds_layouts_and_says_what_words_cannot_show() {
    let words = "110c1e070804081b1703170c111904130503\n02050208041f001a01090a1d0505150f051e\n";
    let found = ecc("identify", words).ends(0);
    assert_eq!(found.text().lines().next(), Some("rs:n=18,k=10,poly=0x25,first=1,zeros=after"));
    let first = ecc("identify", encoded("rs:n=255,k=223,parity-at=0", &random(3 * 223))).ends(0);
    first.says("rs:n=255,k=223\n").says("rs:n=255,k=223,parity-at=0\n").says("which end is parity");
    for noise in [[1, 2, 3].repeat(99), b"pattern".repeat(300)] {
        assert!(ecc("identify --format raw", noise).ends(1).output.is_empty());
    }
}
