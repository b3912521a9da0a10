//! What `identify` prints is a code that takes the words.

use crate::{ecc, random};

/// Random words of a code, in hex.
fn words(code: &str, count: u64) -> String {
    let info = ecc(&format!("info {code} --json"), "").ends(0).json();
    let [n, k, q] = ["n", "k", "q"].map(|key| info[key].as_u64().unwrap());
    let mut rng = fastrand::Rng::with_seed(n);
    let mut symbol = |at: u64| if code == "cdrom-mode2" && at == 18 { 8 } else { rng.u64(..q) };
    let messages = String::from_iter(
        (0..count).map(|_| String::from_iter((0..k).map(|at| format!("{} ", symbol(at)))) + "\n"),
    );
    let decimal = ecc(&format!("encode {code} --format dec"), messages).ends(0);
    let in_hex = |line: &str| {
        let symbols = Vec::from_iter(line.split(',').map(|symbol| symbol.parse::<u16>().unwrap()));
        let digit =
            |bits: &[u16]| format!("{:x}", bits.iter().fold(0, |digit, bit| digit << 1 | bit));
        match q {
            2 => String::from_iter(symbols.rchunks(4).rev().map(digit)) + "\n",
            _ => {
                String::from_iter(symbols.iter().map(|symbol| {
                    format!("{symbol:0digits$x}", digits = if q > 256 { 4 } else { 2 })
                })) + "\n"
            }
        }
    };
    decimal.text().lines().map(in_hex).collect()
}

/// Returns the codes found, the first of which must take other words of `code` too.
fn found_for(code: &str, count: u64) -> String {
    let all = words(code, count + 1);
    let given = &all[..all.trim_end().rfind('\n').unwrap()];
    let outcome = ecc("identify", given);
    let best =
        outcome.text().lines().next().unwrap_or_else(|| panic!("{code}: {}", outcome.messages));
    let decoded = |code: &str| {
        ecc(&format!("decode {code} --format hex --max-errors 0"), &all).ends(0).output
    };
    assert!(decoded(best) == decoded(code), "{code} is not {best}");
    outcome.text().to_owned()
}

#[test]
fn every_standard_is_found_by_name() {
    let list = ecc("list", "");
    let rows = list
        .text()
        .lines()
        .skip_while(|line| !line.starts_with("ccsds-rs"))
        .take_while(|line| !line.is_empty());
    for code in
        rows.map(|row| row.split(' ').next().unwrap()).filter(|code| !code.starts_with("nand"))
    {
        let is_short = ["golay", "teletext", "p25-hamming", "qr-", "secded", "ccsds-tc", "pocsag"]
            .iter()
            .any(|name| code.starts_with(name));
        let (found, name) =
            (found_for(code, if is_short { 30 } else { 2 }), code.split(':').next().unwrap());
        assert!(found.contains(name) || name == "qr-rs", "{code}: {found}");
    }
}

#[test]
fn conventions_are_spelled_out() {
    for code in [
        "rs:n=40,k=30,poly=0x171,first=7,step=13,depth=3",
        "rs:n=30,k=20,poly=0x11b,generator=3",
        "rs:n=30,k=22,basis=reflected",
        "rs:n=60,k=50,poly=0x187,basis=dual",
        "rs:n=15,k=9,poly=0x19,first=1",
        "ccsds-rs:e=8,basis=conventional,k=100,depth=4",
        "ccsds-rs:k=100,randomize=1",
        "dmr-rs-12-9:mask=header",
        "ccsds-rs:depth=2,randomize=long",
        "rs:n=48,k=32,first=1,zeros=after",
        "rs:n=40,k=30,poly=0x171,first=7,parity-at=0",
        "rs:n=40,k=30,first=1,order=low-first,parity-at=0",
        "rs:n=255,k=239,parity-at=100",
        "rs:n=60,k=50,poly=0x409,first=1,order=low-first",
        "rs:n=30,k=22,swap=nibbles",
        "rs:n=30,k=26,xor=0x12345678",
        "bch:m=6,t=3,k=30,order=low-first",
        "bch:m=7,t=4,k=60,zeros=after",
        "linux-bch:m=13,t=4,bytes=512,parity-at=0",
        "linux-bch:m=15,t=16,bytes=2080,swap=nibbles",
        "bch:m=5,t=3,k=16",
        "bch:m=8,t=6,k=204,poly=0x12b",
        "linux-bch:m=13,t=4,bytes=512,swap=1,mask=1",
        "linux-bch:m=14,t=24,bytes=1024,poly=0x4443",
        "linux-bch:m=10,t=4,bytes=32,xor=0x123456789a",
    ] {
        assert_eq!(found_for(code, 4).lines().next(), Some(code));
    }
}

#[test]
fn one_long_word_is_enough_and_so_is_a_stream() {
    let word = format!("{}ffffAD71A91FC9C927A591F5EB49F8C1", "00".repeat(512));
    let expected = "linux-bch:m=14,t=8,bytes=514,poly=0x5803\n";
    assert!(
        ecc("identify --format hex --data-len 514", &word).ends(0).text().starts_with(expected)
    );
    assert!(ecc("identify", hex::decode(&word).unwrap()).ends(0).text().starts_with(expected));
    for (code, options) in [("dvb-rs", ""), ("rs:n=100,k=80,first=1", "--data-len 80")] {
        let stream = ecc(&format!("encode {code}"), random(1001)).output;
        assert_eq!(
            ecc(&format!("identify {options}"), stream).ends(0).text().lines().next(),
            Some(code)
        );
    }
    for (code, data_bytes) in [("kp4-rs", 1285), ("p25-rs-36-20", 60)] {
        let packed = ecc(&format!("encode {code}"), random(data_bytes)).output;
        assert_eq!(ecc("identify", packed).ends(0).text().lines().next(), Some(code));
    }
}

#[test]
fn noise_and_scraps_give_no_code() {
    assert!(ecc("identify", random(1020)).ends(1).says("no code fits").output.is_empty());
    assert!(ecc("identify", "7a89c197").ends(1).says("too little evidence").output.is_empty());
    ecc("identify", "").ends(1).says("too little evidence");
    ecc("identify", "0102??04").ends(2).says("line 1");
}
