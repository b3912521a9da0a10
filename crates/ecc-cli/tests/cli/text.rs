use crate::{command, ecc, run};

const WORD: &str = "0102030475a3b260\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn text_as_people_save_it_reads_like_clean_text() {
    let texts = [
        "01020304",
        "\u{feff}01 02 03 04\r\n",
        "# a comment\n\n[0x01, 0X02, 0x3, 0x04] # more\n",
        "01;02;03;04;",
        "\t01\t02 0304",
    ];
    let inputs = texts.map(|text| text.as_bytes().to_vec()).into_iter();
    for input in
        inputs.chain([utf16("01020304\r\n", u16::to_le_bytes), utf16("01020304", u16::to_be_bytes)])
    {
        assert_eq!(ecc("encode rs:n=8,k=4 --format hex", input).ends(0).text(), WORD);
    }
    assert_eq!(
        ecc("encode rs:n=15,k=11,poly=0x13 --format dec", "(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)")
            .text(),
        "1,2,3,4,5,6,7,8,9,10,11,3,3,12,12\n"
    );
    assert_eq!(
        ecc("encode hamming:r=3 --format bits", "1 0 0 0\r\n0001").text(),
        "1000011\n0001111\n"
    );
    assert_eq!(
        ecc("encode rs:n=8,k=4 --format dec", "1.0 2.00e+00 3E+00 4").text(),
        "1,2,3,4,117,163,178,96\n"
    );
}

#[test]
fn marks_are_erasures_and_a_line_may_hold_several_words() {
    assert_eq!(
        ecc("decode rs:n=8,k=4 --format hex --codeword", "????????75A3B260").ends(0).text(),
        WORD
    );
    ecc("decode rs:n=8,k=4 --format hex", "??????????a3b260").ends(1);
    assert_eq!(
        ecc("decode rs:n=8,k=4 --format hex", WORD.trim().repeat(2)).text(),
        "0102030401020304\n"
    );
}

#[test]
fn other_text_is_refused_with_line_column_and_cause() {
    ecc("encode rs:n=8,k=4 --format hex", "01020304\n01 0g").ends(2).says("line 2, column 5");
    ecc("encode rs:n=7,k=3,q=8 --format dec", "1 8 2").ends(2).says("line 1, column 3");
    for (line, cause) in [
        (",2,3,4", "empty field"),
        ("1,,3,4", "empty field"),
        ("1,2,#N/A,4", "#N/A"),
        ("1.000 2", "1.000"),
        ("1.5 2", "1.5"),
    ] {
        ecc("encode rs:n=8,k=4 --format dec", line).ends(2).says(cause);
    }
    ecc("encode hamming:r=3 --format bits", "1021").ends(2).says("column 3");
    ecc("encode dvb-rs --format hex", vec![b'0'; 20 << 20]).ends(2).says("longer than");
}

#[test]
fn matrix_files_may_come_from_a_spreadsheet() {
    let folder = tempfile::tempdir().unwrap();
    let encode = |matrix: &[u8]| {
        std::fs::write(folder.path().join("G.csv"), matrix).unwrap();
        run(command("encode linear:g=G.csv --format bits").current_dir(&folder), b"11")
    };
    let quoted = "\u{feff}\"1\";\"0\";\"0\";\"1\";\"1\"\r\n0;1;1;1;0\r\n;;;;\r\n";
    for matrix in [
        b"10011\n01110".to_vec(),
        b"1.00e+00 0.00e+00 0.0 1.0 1\n0 1 1 1 0".to_vec(),
        quoted.into(),
        utf16("1\t0\t0\t1\t1\n0\t1\t1\t1\t0", u16::to_le_bytes),
    ] {
        assert_eq!(encode(&matrix).ends(0).text(), "11101\n");
    }
    encode(b"10011\n0111").ends(2).says("line 2");
    encode(b"#REF!,0,0,1,1\n0,1,1,1,0").ends(2).says("line 1, column 1");
    encode(b"10011\n10011").ends(2).says("row");
}

#[test]
fn an_empty_cell_does_not_shorten_a_word() {
    for mark in [",", ";", "\t"] {
        for row in ["1,2,3,4,117,163,178,", "1,2,,4,117,163,178,96", ",2,3,4,117,163,178,96"] {
            ecc("decode rs:n=8,k=4 --format dec", row.replace(',', mark))
                .ends(2)
                .says("empty field");
        }
        ecc("decode rs:n=8,k=4 --format dec", "1,2,3,4,117,163,178,96,".replace(',', mark)).ends(0);
    }
    ecc("decode hamming:r=3 --format bits", "0,0,0,0,0,0,").ends(2).says("column 12");
    let matrix = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&matrix, "1,0,1,\n0,1,1,\n").unwrap();
    ecc(&format!("info linear:g={}", matrix.path().display()), "").ends(2).says("empty field");
}
