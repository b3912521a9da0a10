use std::io::Read;
use std::process::Stdio;

use crate::{command, ecc, random, run};

#[test]
fn any_length_comes_back_exactly_after_damage() {
    for code in [
        "dvb-rs",
        "ccsds-rs:depth=5",
        "kp4-rs",
        "p25-rs-24-12",
        "bch:n=31,k=16",
        "linux-bch:m=13,t=8,bytes=512",
        "hamming:r=3",
        "golay:n=24",
    ] {
        for len in [0, 1, 2, 3, 187, 188, 189, 513, 1115, 300_001] {
            let data = random(len);
            let mut encoded = ecc(&format!("encode {code}"), &data).ends(0).output;
            encoded.iter_mut().step_by(401).for_each(|byte| *byte ^= 0x80);
            assert!(
                ecc(&format!("decode {code}"), encoded).ends(0).output == data,
                "{code}, {len} bytes"
            );
        }
    }
}

#[test]
fn packed_and_unpacked_bits_give_the_same_stream() {
    for code in [
        "linux-bch:m=13,t=4,bytes=512,swap=1,mask=1",
        "linux-bch:m=5,t=2",
        "dvbs2-bch:frame=short,rate=1/2",
    ] {
        let len =
            ecc(&format!("info {code} --json"), "").json()["k"].as_u64().unwrap() as usize / 8;
        let data = random(len + len / 2);
        let mut encoded = ecc(&format!("encode {code}"), &data).ends(0).output;
        let lines = format!("{}\n{}", hex::encode(&data[..len]), hex::encode(&data[len..]));
        let text = ecc(&format!("encode {code} --format hex"), lines).ends(0);
        assert_eq!(text.text().replace('\n', ""), hex::encode(&encoded), "{code}");
        encoded[0] ^= 0x11;
        for options in ["", "--erasures 3"] {
            assert_eq!(
                ecc(&format!("decode {code} {options}"), &encoded)
                    .ends(0)
                    .says("changed: 2")
                    .output,
                data
            );
        }
    }
}

#[test]
fn erasures_count_from_the_start_of_the_stream() {
    let data = random(226);
    let mut encoded = ecc("encode rs:n=255,k=225", &data).output;
    assert_eq!(encoded.len(), 255 + 31);
    encoded[255..285].iter_mut().zip(random(30)).for_each(|(byte, noise)| *byte = noise);
    ecc("decode rs:n=255,k=225", &encoded).ends(1);
    assert_eq!(ecc("decode rs:n=255,k=225 --erasures 255,256-284", &encoded).ends(0).output, data);
    ecc("decode rs:n=255,k=225 --erasures 286", &encoded).ends(2).says("286");
}

#[test]
fn a_failed_word_keeps_its_place_and_is_reported() {
    let (folder, data) = (tempfile::tempdir().unwrap(), random(3 * 188));
    let mut encoded = ecc("encode dvb-rs", &data).output;
    encoded[204..244].fill(7);
    encoded[408 + 5] ^= 1;
    let outcome =
        run(command("decode dvb-rs --report r.json").current_dir(&folder), &encoded).ends(1);
    assert_eq!(outcome.output, [&data[..188], &encoded[204..392], &data[376..]].concat());
    let report = std::fs::read_to_string(folder.path().join("r.json")).unwrap();
    let expected = r#"{"word":0,"status":"clean","positions":[]} {"word":1,"status":"failed","positions":[]} {"word":2,"status":"corrected","positions":[5]}"#;
    assert_eq!(report.lines().collect::<Vec<_>>().join(" "), expected);
    ecc("decode dvb-rs --max-errors 0", &encoded[408..]).ends(1);
}

#[test]
fn short_frames_and_partial_blocks_are_refused() {
    for len in [5, 22, 32] {
        assert!(
            ecc("decode rs:n=255,k=223", random(len)).ends(2).says("cut short").output.is_empty()
        );
    }
    ecc("encode cdrom-mode1", random(100)).ends(2).says("whole blocks");
    ecc("encode pdf417-rs:level=2", "x").ends(2).says("--format dec");
}

#[test]
fn an_output_is_never_the_input_nor_half_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data");
    std::fs::write(&path, b"precious").unwrap();
    run(command("encode dvb-rs data -o ./data").current_dir(&folder), b"")
        .ends(2)
        .says("same file");
    run(command("decode dvb-rs -o data").current_dir(&folder), b"short").ends(2);
    assert_eq!(std::fs::read(path).unwrap(), b"precious");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, random(4 << 20)).unwrap();
    let mut child = command("encode dvb-rs")
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn erasing_all_of_the_longest_block_stays_within_32_mebibytes() {
    use std::io::Write;
    let mut command = command("decode rs:n=255,k=223,depth=8000 --erasures 0-2039999");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&vec![0; 255 * 8000]).unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut vec![0; 223 * 8000]).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
    assert!(peak.parse::<u32>().unwrap() < 32 << 10, "{peak} KiB");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn the_strongest_bch_codes_have_the_fast_codec() {
    for t in [255, 256, 257] {
        assert_ne!(ecc(&format!("info bch:m=16,t={t} --json"), "").json()["backend"], "reference");
    }
}

#[test]
fn a_reader_that_leaves_costs_no_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), ecc("encode dvb-rs", random(1 << 20)).output).unwrap();
    for (arguments, lines) in [
        ("decode dvb-rs in -o out --report -", None),
        ("decode dvb-rs in --report out", Some(5578)),
        ("simulate hamming:r=3 --p 0.1 --plot - --csv out", Some(2)),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome =
            crate::command(arguments).current_dir(&folder).stdout(writer).output().unwrap();
        let written = std::fs::read(folder.path().join("out")).unwrap();
        assert!(outcome.status.success());
        match lines {
            None => assert!(written == random(1 << 20)),
            Some(lines) => assert_eq!(written.iter().filter(|&&byte| byte == b'\n').count(), lines),
        }
    }
}
