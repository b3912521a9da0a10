//! Pipes that stay open, and input with faults in it.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::time::Duration;

use crate::{command, ecc, random};

/// The first bytes that come out while the input is still open.
fn answer(arguments: &str, input: &[u8], len: usize) -> Vec<u8> {
    let mut child = command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    stdin.write_all(input).unwrap();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = vec![0; len];
        stdout.read_exact(&mut bytes).map(|()| sender.send(bytes))
    });
    let bytes = receiver.recv_timeout(Duration::from_secs(20));
    drop(stdin);
    child.wait().unwrap();
    bytes.expect(arguments)
}

#[test]
fn each_word_is_answered_as_soon_as_it_is_whole() {
    let sink = tempfile::NamedTempFile::new().unwrap();
    let reporting = format!("decode pocsag --format hex --report - -o {}", sink.path().display());
    let cases: [(&str, &[u8], &[u8]); 8] = [
        ("decode rs:n=8,k=4 --format hex", b"0102030475a3b260\r\n01020", b"01020304\n"),
        ("encode repetition:n=3 --format bits", b"1\n", b"111\n"),
        ("encode rs:n=8,k=4 --format hex --join-lines", b"010\n20304\n0", b"0102030475a3b260\n"),
        ("encode rs:n=8,k=4 --format hex", b"00000000: 0102 0304  ....\n", b"0102030475a3b260\n"),
        ("decode repetition:n=3 --format llr", b"-1 -2 0.5\n", b"1\n"),
        (&reporting, b"7cd215d8\n", b"{\"word\":0,\"status\":\"clean\""),
        ("decode pocsag --codeword", b"\x7c\xd2\x15\xd9", b"\x7c\xd2\x15\xd8"),
        ("decode golay:n=24", &[0; 6], &[0; 3]),
    ];
    for (arguments, input, expected) in cases {
        assert_eq!(answer(arguments, input, expected.len()), expected);
    }
    for (code, len) in [
        ("dvb-rs", 188),
        ("kp4-rs", 1285),
        ("cdrom-mode1", 2064),
        ("nand:page=512,spare=16,t=4", 512),
    ] {
        let encoded = ecc(&format!("encode {code}"), random(len)).output;
        assert_eq!(answer(&format!("decode {code}"), &encoded, len), random(len));
    }
}

#[test]
fn keep_going_passes_over_faults_and_ends_with_status_2() {
    let text = format!("7cd215d8\n7cd2 1\nzz\n{}\n7a89c196\n", "0".repeat(3 << 20));
    assert_eq!(ecc("decode pocsag --format hex --codeword", &text).ends(2).text(), "7cd215d8\n");
    let outcome = ecc("decode pocsag --format hex --codeword --keep-going", &text).ends(2);
    assert_eq!(
        outcome.says("line 2,").says("line 3,").says("line 4,").says("2 words").text(),
        "7cd215d8\n7a89c197\n"
    );

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    ecc(&format!("decode dvb-rs --keep-going -o {}", path.display()), [0; 210])
        .ends(2)
        .says("cut short");
    assert_eq!(std::fs::read(path).unwrap(), [0; 188]);
}

#[test]
fn any_number_of_whole_words_decodes_and_golay_lines_may_be_short() {
    for (code, word) in [
        ("pocsag", &[0x7c, 0xd2, 0x15, 0xd8][..]),
        ("golay24-c75", &[0, 0x18, 0xeb]),
        ("teletext-8-4", &[0x15]),
    ] {
        for count in 1..=9 {
            assert_eq!(
                ecc(&format!("decode {code} --codeword"), word.repeat(count)).ends(0).output,
                word.repeat(count)
            );
            ecc(&format!("decode {code}"), word.repeat(count)).ends(0);
        }
    }
    assert_eq!(
        ecc("decode golay24-c75 --format bits", "100001100011101011").ends(0).text(),
        "000001\n"
    );
}
