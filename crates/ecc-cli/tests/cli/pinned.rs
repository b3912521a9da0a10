//! The encoded bytes of every listed code, which no release may change. The values are checksums
//! of this program's own output; the tests of each crate tie that output to the standards.

use crate::ecc;

const PINNED: &str = include_str!("pinned.txt");

fn checksum(code: &str) -> String {
    let info = ecc(&format!("info {code} --json"), "").ends(0).json();
    let [k, q] = ["k", "q"].map(|key| info[key].as_u64().unwrap());
    let symbol = |at: u64| ((at + 1).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) % q;
    let mut message: Vec<String> = (0..k).map(|at| symbol(at).to_string()).collect();
    if code == "cdrom-mode1" {
        message[..12]
            .iter_mut()
            .enumerate()
            .for_each(|(at, byte)| *byte = if at % 11 == 0 { "0" } else { "255" }.into());
    }
    if code == "cdrom-mode2" {
        message[18] = "8".into();
    }
    let word = ecc(&format!("encode {code} --format dec"), message.join(",")).ends(0);
    format!("{code} {:08x}", crc32fast::hash(&word.output))
}

#[test]
fn encoded_words_never_change() {
    let actual: Vec<String> =
        PINNED.lines().map(|line| checksum(line.split(' ').next().unwrap())).collect();
    assert!(actual.iter().eq(PINNED.lines()), "now:\n{}", actual.join("\n"));
}

#[test]
fn every_listed_code_is_pinned() {
    let list = ecc("list", "").ends(0);
    let rows = list.text().lines().skip(1).take_while(|line| !line.is_empty());
    for code in rows.map(|row| row.split(' ').next().unwrap()).filter(|code| !code.contains("FILE"))
    {
        assert!(
            PINNED.lines().any(|line| line.split(' ').next() == Some(code)),
            "{code} is not pinned"
        );
    }
}
