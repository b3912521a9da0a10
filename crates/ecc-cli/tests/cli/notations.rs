//! The ways in which people paste words.

use fastrand::Rng;

use crate::{command, ecc, run};

fn join(bytes: &[u8], each: impl Fn(u8) -> String, mark: &str) -> String {
    bytes.iter().map(|&byte| each(byte)).collect::<Vec<_>>().join(mark)
}

fn wrapped(bytes: &[u8], width: usize, row: impl Fn(usize, &[u8]) -> String) -> String {
    bytes.chunks(width).enumerate().map(|(index, chunk)| row(index * width, chunk) + "\n").collect()
}

/// A dump that squeezes repeated lines, and ends with the length.
fn squeezed(bytes: &[u8], offset: fn(usize) -> String, cells: impl Fn(&[u8]) -> String) -> String {
    let rows = Vec::from_iter(bytes.chunks(16));
    let line = |at: usize| match [1, 2].map(|back| at >= back && rows[at - back] == rows[at]) {
        [true, true] => String::new(),
        [true, false] => "*\n".to_owned(),
        _ => format!("{}{}\n", offset(16 * at), cells(rows[at])),
    };
    (0..rows.len()).map(line).collect::<String>() + &offset(bytes.len())
}

/// One message in every notation, each with its format.
fn notations(bytes: &[u8]) -> Vec<(&'static str, String)> {
    let (two, dec, c) =
        (|byte| format!("{byte:02x}"), |byte| format!("{byte}"), |byte| format!("{byte:#x}"));
    let text = |row: &[u8]| {
        join(
            row,
            |byte| if (32..127).contains(&byte) { char::from(byte) } else { '.' }.to_string(),
            "",
        )
    };
    let pairs = |row: &[u8]| {
        Vec::from_iter(
            row.chunks(2)
                .map(|pair| usize::from(pair[0]) + 256 * usize::from(*pair.get(1).unwrap_or(&0))),
        )
    };
    let python = |byte: u8| byte.escape_ascii().to_string();
    let len = bytes.len();
    let names = Vec::from_iter((0..len).map(|at| format!("byte{at}"))).join(",");
    vec![
        (
            "hex",
            wrapped(bytes, 16, |at, row| {
                format!(
                    "{at:08x}: {:<40} {}",
                    Vec::from_iter(row.chunks(2).map(hex::encode)).join(" "),
                    text(row)
                )
            }),
        ),
        (
            "hex",
            wrapped(bytes, 6, |at, row| {
                format!(
                    "{at:08x}: {:<54} {}",
                    join(row, |byte| format!("{byte:08b}"), " "),
                    text(row)
                )
            }),
        ),
        (
            "hex",
            squeezed(
                bytes,
                |at| format!("{at:08x}"),
                |row| format!("  {:<49} |{}|", join(row, two, " "), text(row)),
            ),
        ),
        (
            "hex",
            squeezed(bytes, |at| format!("{at:06x}"), |row| format!(" {}", join(row, two, " "))),
        ),
        (
            "hex",
            squeezed(bytes, |at| format!("{at:07o}"), |row| format!(" {}", join(row, two, " "))),
        ),
        (
            "hex",
            squeezed(
                bytes,
                |at| format!("{at:07o}"),
                |row| pairs(row).iter().map(|pair| format!(" {pair:06o}")).collect(),
            ),
        ),
        (
            "dec",
            squeezed(
                bytes,
                |at| format!("{at:07o}"),
                |row| join(row, |byte| format!("{byte:4}"), ""),
            ),
        ),
        (
            "hex",
            wrapped(bytes, 16, |at, row| {
                format!(
                    "{at:07x}{}",
                    String::from_iter(pairs(row).iter().map(|pair| format!(" {pair:04x}")))
                )
            }) + &format!("{len:07x}"),
        ),
        ("hex --join-lines", wrapped(bytes, 30, |_, row| hex::encode(row))),
        ("hex --join-lines", wrapped(hex::encode(bytes).as_bytes(), 7, |_, row| text(row))),
        ("hex", join(bytes, two, ":")),
        ("hex", join(bytes, |byte| format!("{byte:02X}"), "-")),
        ("hex", join(bytes, |byte| format!("\\x{byte:02x}"), "")),
        ("hex", format!("b'{}'", hex::encode(bytes))),
        ("hex", format!(">>> data = bytearray(b'{}')  # a packet", join(bytes, python, ""))),
        ("dec", format!("bytes.fromhex(\"{}\")", hex::encode(bytes))),
        ("dec", format!("bytes([{}])", join(bytes, dec, ", "))),
        (
            "hex",
            format!(
                "unsigned char a_bin[] = {{\n{}}};\nunsigned int a_bin_len = {len};",
                wrapped(bytes, 12, |_, row| format!("  {},", join(row, c, ", ")))
            ),
        ),
        (
            "hex",
            format!(
                "/* é, 12\n */ static const uint8_t m[{len}] = {{{}}}; // 99",
                join(bytes, |byte| format!("0x{byte:02X}u"), ",")
            ),
        ),
        (
            "hex",
            format!(
                "char m[] =\n{};",
                wrapped(bytes, 5, |_, row| format!(
                    "\"{}\"",
                    join(row, |byte| format!("\\x{byte:02x}"), "")
                ))
            ),
        ),
        ("dec", format!("let m: [u8; {len}] = [{}];", join(bytes, dec, ", "))),
        ("dec", format!("vec![{}]", join(bytes, |byte| format!("{byte}_u8"), ", "))),
        ("dec", format!("[\n{}]", wrapped(bytes, 1, |_, row| format!("    {},", row[0])))),
        (
            "dec",
            format!(
                "array([{}      ], dtype=uint8)",
                wrapped(bytes, 13, |_, row| format!("{},", join(row, dec, ", ")))
            ),
        ),
        (
            "dec",
            format!(
                "[{}]",
                wrapped(bytes, 18, |_, row| join(row, |byte| format!("{byte:3}."), " "))
            ),
        ),
        ("dec", format!("GF([{}], order=2^8)", join(bytes, dec, ", "))),
        ("dec", format!("[{}]", join(bytes, |byte| format!("np.uint8({byte})"), ", "))),
        ("dec", format!("msg = gf([{}], 8); % a message", join(bytes, dec, " "))),
        (
            "dec",
            format!("m = uint8([{}]);", wrapped(bytes, 3, |_, row| join(row, dec, " ") + " ...")),
        ),
        ("dec", format!("ans =\n\n  1×{len} uint8 row vector\n\n   {}\n", join(bytes, dec, "   "))),
        ("dec", format!("Capture 3, of 2024-05-01\n\n{names}\r\n{}\r\n", join(bytes, dec, ","))),
        ("hex", format!("sep=;\n\"message\"\n\"{}\"", hex::encode(bytes))),
        ("hex --skip-columns 1", format!("id,message\n17,{}", hex::encode(bytes))),
    ]
}

#[test]
fn random_messages_read_alike_in_every_notation() {
    let mut rng = Rng::with_seed(1);
    for trial in 0..12 {
        let mut bytes = Vec::from_iter((0..[4, 5, 16, 31, 70, 223][trial % 6]).map(|_| rng.u8(..)));
        if trial >= 6 {
            bytes.iter_mut().skip(3).take(60).for_each(|byte| *byte = 0);
        }
        let word = ecc("encode rs:n=255,k=223", &bytes).output;
        for (format, text) in notations(&bytes) {
            let outcome = ecc(&format!("encode rs:n=255,k=223 --format {format}"), &text);
            let expected = if format == "dec" {
                join(&word, |byte| byte.to_string(), ",")
            } else {
                hex::encode(&word)
            };
            assert_eq!(
                (outcome.status, outcome.text().trim()),
                (Some(0), &*expected),
                "{text}\n{}",
                outcome.messages
            );
        }
    }
}

#[test]
fn doubtful_text_is_refused_with_its_readings() {
    let xxd_p = wrapped(&crate::random(223), 30, |_, row| hex::encode(row));
    for (format, text, cause) in [
        ("dec", "\"1,000\"", "thousands"),
        ("dec", "5;1 000;7", "thousands"),
        ("dec", "1,0;2,0;3,0", "decimals"),
        ("dec", "1.000 2", "decimals"),
        ("dec", "b'0102'", "--format hex"),
        ("dec", "array([1, 2, ..., 9])", "left out"),
        ("dec", "let zeros = [0; 4];", "repeats"),
        ("dec", "int m[] = {010, 2};", "octal"),
        ("dec", "[1, 2,\n3", "never closed"),
        ("dec", "id,d0,d1\n1,2,3", "--skip-columns"),
        ("dec", "d0,d1,d2\n1,2,", "no value"),
        ("dec", "d1,d0,d2\n1,2,3", "out of order"),
        ("dec", ",0,1\n0,2,3", "empty field"),
        ("hex", "np.array([10, 20])", "--format dec"),
        ("hex", "[0b00000001, 0b00000010]", "--format bits"),
        ("hex", "b0,b1,b2\n01,02,03", "--skip-lines 1"),
        ("hex", "000000 01 02 03", "--read-as dump"),
        ("hex", "00000000: 0102  ..\n00000010: 0304  ..", "line missing"),
        ("hex", "00000000: 04030201  ....", "xxd -e"),
        ("hex", "0000000 0201 0003", "last line"),
        ("hex", "0000000 0201 0003 0201 0003 0201 0003 0201 0303\n*\n0000100", "-v"),
        ("hex", "word 01020304\n05060708", "line 1, column 1"),
        ("hex", "only words", "line 1, column 1"),
        ("hex", "O1020304\n05060708", "line 1, column 1"),
        ("hex", "01020304\nTotal", "line 2"),
        ("hex", "a^4 a^2", "--format dec"),
        ("hex", &xxd_p, "--join-lines"),
    ] {
        ecc(&format!("encode rs:n=255,k=223 --format {format}"), text)
            .ends(2)
            .says(cause)
            .says("column");
    }
}

#[test]
fn each_flag_picks_its_reading() {
    for (options, text, message) in [
        ("dec --read-as thousands", "\"1,000\",2", "1000,2"),
        ("dec --read-as plain", "\"1,000\"", "1,0"),
        ("dec --read-as decimals", "1,0;2,00", "1,2"),
        ("dec --read-as dump", "000000 01 02", "258"),
        ("dec --skip-lines 1", "0,1\n5,6", "5,6"),
    ] {
        let word = ecc(&format!("encode kp4-rs --format {options}"), text).ends(0);
        assert_eq!(ecc("decode kp4-rs --format dec", word.output).text().trim(), message);
    }
}

#[test]
fn plain_text_keeps_its_meaning_and_matrices_have_a_word_a_row() {
    for (code, text, clean) in [
        ("decode rs:n=8,k=4 --format hex", "00000000 00 00 00 00", "0000000000000000"),
        (
            "decode rs:n=8,k=4 --format hex",
            "01020304 75 a3 b2 60\n01020304 75 a3 b2 60",
            "0102030475a3b260\n0102030475a3b260",
        ),
        (
            "decode rs:n=8,k=4 --format dec",
            "\"1,2,3,4\",\"117,163,178,96\"",
            "1 2 3 4 117 163 178 96",
        ),
        ("encode rs:n=8,k=4 --format hex", "[10, 20, 30, 40]", "10203040"),
        ("encode dvb-rs --format dec", "[[1, 2], [3, 4]]", "1 2\n3 4"),
        ("encode dvb-rs --format dec", "[1 2; 3 4]", "1 2\n3 4"),
        ("encode dvb-rs --format dec", "[1 2\n 3 4]", "1 2\n3 4"),
        ("encode dvb-rs --format dec", "[[1],\n [2]]", "1 2"),
        ("encode dvb-rs --format hex", "[\n\"0102\",\n\"0304\"\n]", "0102\n0304"),
        ("encode dvb-rs --format hex", "[b'\\x01#', b'\\x03']", "0123\n03"),
        ("encode dvb-rs --format hex", "00000000: 64636261     6665     abcdef", "616263646566"),
        ("encode dvb-rs --format hex", "```text\n0102\n```", "0102"),
        ("encode linux-bch:m=8,t=2 --format hex", "0x1, 0x2, 0x3, 0x4", "01020304"),
        ("encode golay24-c75 --format hex", "0x1, 0x800", "001 800"),
        ("decode pocsag --format hex", "0x7c, 0xd2, 0x15, 0xd8", "7cd215d8"),
        ("encode dvb-rs --format bits", "0b1, 0b10", "0000000100000010"),
        ("encode rs:n=7,k=3,q=8 --format dec", "α⁴ alpha^6 α", "a^4 a^6 a"),
        ("encode rs:n=7,k=3,q=8 --format dec", "$(\\alpha^{4}, \\alpha^{-1}, 1)$", "a^4 a^6 1"),
        ("encode rs:n=7,k=3,q=8 --format dec", "[a**4, a ^ 6, α⁻⁶]", "a^4 a^6 a"),
    ] {
        assert_eq!(ecc(code, text).ends(0).text(), ecc(code, clean).ends(0).text(), "{text}");
    }
    run(command("explain rs:n=7,k=3,q=8,first=1,order=low-first").arg("α⁴ α⁶ α⁵ α⁵ α⁵ α⁶ α"), b"")
        .ends(0)
        .says("S4 = a^3");
}
