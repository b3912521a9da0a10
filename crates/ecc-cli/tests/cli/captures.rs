//! Dumps, sectors and frames as real equipment gives them.

use serde_json::{Value, json};

use crate::{command, ecc, random, run};

const NAND: &str = "nand:page=2048,spare=64,step=512,t=4,offset=36";

#[test]
fn a_nand_dump_has_each_steps_ecc_in_its_spare_area() {
    let data = random(2 * 2048);
    let dump = ecc(&format!("encode {NAND}"), &data).ends(0).output;
    let steps = ecc("encode linux-bch:m=13,t=4,bytes=512,mask=1", &data).output;
    let ecc_bytes = Vec::from_iter(steps.chunks(519).skip(4).flat_map(|step| step[512..].to_vec()));
    assert_eq!(dump[2112..], [&data[2048..], &[0xff; 36], &ecc_bytes].concat());
    assert_eq!(
        ecc(&format!("decode {NAND} --format hex"), hex::encode(&dump[..2112])).text().trim(),
        hex::encode(&data[..2048])
    );
    ecc(&format!("decode {NAND}"), &data).ends(2).says("2112");
    ecc("decode nand:page=2048,spare=64,t=4,offset=2,mask=0", &dump)
        .ends(1)
        .says("offset=36,mask=1,swap=0");
}

#[test]
fn a_nand_dump_is_summed_up() {
    let page = ecc(&format!("encode {NAND}"), random(2048)).output;
    let mut pages = [page.clone(), vec![0xff; 2112], vec![0; 2112], random(2112), page];
    pages[0][7] ^= 0x81;
    pages[1][99] = 0xfe;
    pages[3][2048] = 0xff;
    pages[4][0..9].fill(0);
    pages[4][1000] ^= 1;
    let outcome = ecc(&format!("decode {NAND}"), pages.concat())
        .ends(1)
        .says("5 pages: 1 erased, 1 with a bad-block mark");
    assert_eq!(outcome.output[..4096], [random(2048), vec![0xff; 2048]].concat());
    assert_eq!(outcome.output[4 * 2048 + 512..], random(2048)[512..]);

    let sink = tempfile::NamedTempFile::new().unwrap();
    let arguments = format!("decode {NAND},block=2 --report - -o {}", sink.path().display());
    let report = ecc(&arguments, pages[..4].concat()).ends(0).says("2 pages of marked blocks");
    let lines = Vec::from_iter(
        report.text().lines().map(|line| serde_json::from_str::<Value>(line).unwrap()),
    );
    assert_eq!(
        [&lines[0]["positions"], &lines[1]["erased"], &lines[3]["bad_block"]],
        [&json!([56, 63]), &json!(true), &json!(true)]
    );
}

#[test]
fn mode_2_sectors_of_both_forms_come_back() {
    for (keys, header) in [("", 16), (":size=2336", 0)] {
        let message = |submode: u8, len: usize| {
            [random(header), [1, 2, submode, 3].repeat(2), random(len)].concat()
        };
        let messages = [message(0x64, 2324), message(0x08, 2048), message(0x20, 2324)];
        let mut image = ecc(&format!("encode cdrom-mode2{keys}"), messages.concat()).ends(0).output;
        let lines = messages.clone().map(hex::encode).join("\n") + "\n";
        let text = ecc(&format!("encode cdrom-mode2{keys} --format hex"), &lines).ends(0);
        assert_eq!(text.text().replace('\n', ""), hex::encode(&image));
        assert_eq!(
            ecc(&format!("decode cdrom-mode2{keys} --format hex"), text.output).text(),
            lines
        );
        image[3000..3060].fill(0);
        assert_eq!(
            ecc(&format!("decode cdrom-mode2{keys}"), &image).ends(0).output,
            messages.concat()
        );
        image[100] ^= 1;
        ecc(&format!("decode cdrom-mode2{keys}"), &image).ends(1);
    }
}

/// From the Python packages ok-dmrlib, reedsolo and crcmod.
#[test]
fn words_match_those_of_other_programs() {
    let counting = hex::encode(Vec::from_iter(0..110));
    for (code, message, word) in [
        ("dmr-rs-12-9", "010203040506070809", "010203040506070809bc701f"),
        ("dmr-rs-12-9:mask=header", "010203040506070809", "0102030405060708092ae689"),
        ("dmr-rs-12-9:mask=terminator", "010203040506070809", "01020304050607080925e986"),
        ("dmr-rs-12-9:mask=0x999999", "010203040506070809", "01020304050607080925e986"),
        ("golay20-c75", "a5", "a576b"),
        ("golay20-c75", "80", "803da"),
        ("dab-rs", &counting, &format!("{counting}a28a690cea30bdd4a35c")),
        ("dab-fire", "313233343536373839", "f8fa313233343536373839"),
        ("cyclic:n=88,g=0x1782f,burst=5", "313233343536373839", "313233343536373839f8fa"),
    ] {
        assert_eq!(ecc(&format!("encode {code} --format hex"), message).text().trim(), word);
        let damaged = format!(
            "{}{:x}",
            &word[..word.len() - 1],
            u8::from_str_radix(&word[word.len() - 1..], 16).unwrap() ^ 7
        );
        assert_eq!(
            ecc(&format!("decode {code} --format hex"), damaged).ends(0).text().trim(),
            message
        );
    }
    ecc("info cyclic:n=400,g=0x1782f,burst=5", "").ends(2).says("at most 341 bits");
}

#[test]
fn the_randomiser_covers_each_block_from_its_start() {
    let start = hex::decode("ff480ec09a0d70bc8e2c93ada7b746ce").unwrap();
    for (depth, len) in [(1, 223), (1, 300), (5, 1115), (5, 2000)] {
        let code = format!("ccsds-rs:depth={depth}");
        let plain = ecc(&format!("encode {code}"), random(len)).output;
        let mut sent = ecc(&format!("encode {code},randomize=1"), random(len)).ends(0).output;
        let added = Vec::from_iter(plain.iter().zip(&sent).map(|(plain, sent)| plain ^ sent));
        assert!(added.chunks(255).all(|period| period.starts_with(&start)));
        sent[..16].fill(0);
        assert_eq!(ecc(&format!("decode {code},randomize=1"), sent).ends(0).output, random(len));
    }
    // The manual's warning: without the key, such a frame passes as clean.
    ecc("decode ccsds-rs", ecc("encode ccsds-rs:randomize=1", random(223)).output)
        .ends(0)
        .says("1 clean");
}

#[test]
fn the_stated_share_of_noise_is_what_the_decoders_accept() {
    let list = ecc("list", "");
    assert!(list.text().lines().all(|line| line.len() <= 80), "{}", list.text());
    let rows = list.text().lines().skip(1).take_while(|line| !line.is_empty());
    for code in rows.map(|row| row.split(' ').next().unwrap()).filter(|code| !code.contains("FILE"))
    {
        let info = ecc(&format!("info {code} --json"), "").ends(0).json();
        let [n, q] = ["n", "q"].map(|key| info[key].as_u64().unwrap());
        let (words, mut rng) = (
            if code.starts_with("dmr-bptc") { 20_000 } else { 1 + 50_000 / n },
            fastrand::Rng::with_seed(n),
        );
        let mut line = || String::from_iter((0..n).map(|_| format!("{} ", rng.u64(..q)))) + "\n";
        let summary = ecc(
            &format!("decode {code} --format dec"),
            String::from_iter((0..words).map(|_| line())),
        )
        .messages;
        let failed: f64 =
            summary.split(" failed").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        let expected = words as f64 * info["noise_accepted"].as_f64().unwrap();
        assert!(
            (words as f64 - failed - expected).abs() <= 4.0 * expected.sqrt() + 1e-3,
            "{code}: {summary}, not {expected}"
        );
    }
    ecc("decode dmr-bptc-196-96 --format hex", "63b6fe5078c5fe8f8dc3bf364eb8ac8ce8a245e6b33138131")
        .ends(1)
        .says("ecc identify");
}

#[test]
fn keys_are_shared_between_families_and_with_textbooks() {
    for (code, same) in [
        ("rs:m=4,t=2", "rs:n=15,k=11,q=16"),
        ("hamming:n=15", "hamming:r=4"),
        ("hamming:n=12", "hamming:k=8"),
        ("hamming:n=8,extended=1", "hamming:r=3,extended=1"),
        ("bch:m=13,t=4,bytes=64,swap=1,mask=1", "linux-bch:m=13,t=4,bytes=64,swap=1,mask=1"),
        ("linux-bch:t=8,bytes=64,poly=0x5803", "bch:m=14,t=8,k=512,poly=0x5803"),
        ("rs:n=255,k=223,poly=0x187,first=112,step=11,basis=dual", "ccsds-rs"),
    ] {
        let encoded = |code: &str| ecc(&format!("encode {code}"), random(1000)).ends(0).output;
        assert_eq!(encoded(code), encoded(same), "{code}");
    }
    ecc("info rs:n=15,k=11,t=3", "").ends(2).says("t is 2");
    ecc("info hamming:n=15,k=12", "").ends(2);
}

#[test]
fn linear_codes_are_explained_and_messages_are_plain() {
    ecc("explain hamming:r=3,order=counting 0000100", "")
        .ends(0)
        .says("1010101")
        .says("s = H r = 101");
    ecc("explain hamming:r=3 1000010", "").ends(0).says("Check matrix").says("6         001");
    ecc("explain qr-format 101010000010011", "").ends(0).says("Mask");
    ecc("explain secded:k=8 1100000000000", "").ends(1).says("No columns");
    ecc("info rs:n=9,k=5,q=65537", "").ends(2).says("above the limit");
    assert!(!ecc("info cyclic:n=255,g=0x1d1d1d1d1d1d1d1d1d1d1d", "").messages.contains("1844674"));
    for arguments in [
        "info dvbs2-bch:rate=1/2",
        "simulate rs:n=255,k=223 golay:n=24 --p 0,0.00001,1 --words 100",
    ] {
        let outcome = run(&mut command(arguments), b"").ends(0);
        assert!(
            outcome.text().lines().all(|line| line.len() <= 80 && !line.contains("NaN")),
            "{}",
            outcome.text()
        );
    }
}
