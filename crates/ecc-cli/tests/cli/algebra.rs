//! The problems of the notes, by commands alone.

use serde_json::{Value, json};

use crate::{Outcome, command, ecc, random, run};

/// Runs a command line in which single quotes keep words together.
fn typed(line: &str) -> Outcome {
    let parts = line.split('\'').enumerate();
    let words =
        parts.flat_map(
            |(index, part)| {
                if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            },
        );
    run(command("").args(words), b"")
}

fn answer(line: &str) -> Value {
    typed(&format!("{line} --json")).ends(0).json()
}

#[test]
fn each_section_has_a_command_that_gives_its_result() {
    let manual = include_str!("../../../../docs/notes.md");
    let rows = manual.lines().filter_map(|line| line.split_once("| `ecc ")?.1.split_once("` |"));
    let mut count = 0;
    for (line, result) in rows {
        typed(line).ends(0).says(result.split('`').nth(1).unwrap());
        count += 1;
    }
    assert_eq!(count, 14);
}

#[test]
fn polynomials_are_read_as_people_write_them() {
    let factors =
        |text: &str| answer(&format!("poly factor '{text}' --field 16"))["factors"].clone();
    let expected =
        json!([{"coefficients": [2, 1], "power": 1}, {"coefficients": [4, 1], "power": 1}]);
    for text in [
        "x^2 + a^5 x + a^3",
        "α³+α⁵x+x²",
        "(x - α)(x − alpha**2)",
        "\\alpha^{-12} + 6*X + X^2",
        "0x168",
    ] {
        assert_eq!(factors(text), expected, "{text}");
    }
    for (text, cause) in [
        ("1+x+", "column 5"),
        ("x^", "exponent"),
        ("x+2", "column 3: 2 is no element"),
        ("(1+x", "`)`"),
        ("x^99999", "limit"),
        ("x3", "column 2"),
    ] {
        typed(&format!("poly factor '{text}'")).ends(2).says(cause);
    }
    typed("field 16 --poly 1+x^2+x^4").ends(2).says("1 + x + x^2");
    for (code, same) in [
        ("cyclic:n=7,g=1+x+x^3", "cyclic:n=7,g=0xb"),
        ("rs:n=20,k=16,poly=x^8+x^4+x^3+x+1,generator=x+1", "rs:n=20,k=16,poly=0x11b,generator=3"),
        ("fire:burst=3,poly=x⁴+x+1", "fire:burst=3,poly=0x13"),
    ] {
        assert_eq!(
            answer(&format!("info {code}"))["generator"],
            answer(&format!("info {same}"))["generator"]
        );
    }
}

#[test]
fn problems_of_the_second_chapter_have_their_answers() {
    // Problem 2.2.5.
    let quartics = answer("poly list --degree 4")["polynomials"].clone();
    assert_eq!(
        Vec::from_iter((0..4).map(|at| quartics[at]["primitive"].as_bool())),
        [Some(true), Some(true), Some(false), None]
    );
    // Problem 2.2.7, and Example 2.8.2.
    assert_eq!(answer("field 9 --poly 2+x+x^2")["elements"][3]["vector"], "12");
    assert_eq!(
        answer("field 16")["elements"][4],
        json!({"power": 3, "value": 8, "vector": "0001", "order": 5, "minimal": [1, 1, 1, 1, 1]})
    );
    typed("field 16 --over 4").ends(0).says("{a, a^4}").says("a^5 + x + x^2");
    assert_eq!(answer("poly gcd x^7+1 x^4+x^2+x")["coefficients"], json!([1, 1, 0, 1]));
    // Example 2.3.2, and Problems 2.6.1, 2.6.2 and 2.6.4.
    let notes = "order=low-first --format vector";
    for (job, word, result) in [
        ("encode cyclic:n=8,q=3,g=2+x^2+x^3+2x^4+x^5", "201", "20112100"),
        (
            "decode rs:n=10,k=4,q=16,first=1",
            "(1110 1110 0010 0110 1110 0101 0110 0001 0001 0011)",
            "1001 1110 0000 0110",
        ),
        ("decode rs:n=8,k=4,q=9,poly=2+x+x^2,first=1", "(11 01 22 20 11 21 21 12)", "11 01 02 20"),
        ("decode rs:n=8,k=4,q=9,poly=2+x+x^2,first=1", "11 ?? ? 20 11 12 21 12", "11 01 02 20"),
        ("decode rs:n=10,k=2,q=11,first=1", "(7 1 3 3 4 7 10 5 6 8)", "1 9"),
    ] {
        assert_eq!(ecc(&format!("{job},{notes}"), word).ends(0).text().trim(), result);
    }
    ecc("decode rs:n=10,k=4,q=16 --format vector", "1110 121").ends(2).says("column 6");
}

#[test]
fn problems_of_the_first_chapter_have_their_answers() {
    let matrix = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&matrix, "0 1 1 0 0\n1 1 0 1 0\n1 0 0 0 1\n").unwrap();
    let code = format!("linear:h={}", matrix.path().display());
    // Problem 1.3.3, and Example 1.3.2.
    assert_eq!(
        answer(&format!("explain {code} 00111 --nearest"))["nearest"],
        json!([[0, 1, 1, 1, 0], [1, 0, 0, 1, 1]])
    );
    let shown =
        answer(&format!("info {code} --show generator,check,array,syndromes,codewords,weights"));
    assert_eq!(shown["generator"], json!([[1, 0, 0, 1, 1], [0, 1, 1, 1, 0]]));
    assert_eq!(shown["syndromes"][1], json!({"syndrome": [0, 1, 1], "leader": [1, 0, 0, 0, 0]}));
    assert_eq!(
        (&shown["array"][0], &shown["array"][6][0]),
        (&shown["codewords"], &json!([1, 1, 0, 0, 0]))
    );
    assert_eq!(shown["weights"], json!([1, 0, 0, 2, 1, 0]));
    // Problems 1.4.5, 1.4.6 and 1.6.4.
    assert_eq!(answer("info hamming:r=3 --show dual")["dual"]["d"], 4);
    assert_eq!(answer("info hamming:r=3,extended=1 --show dual")["dual"]["self_dual"], true);
    assert_eq!(answer("info golay:n=23 --show bounds")["bounds"]["perfect"], true);
    typed("info bch:n=255,k=131 --show weights").ends(2).says("limit is 2^24");
    typed("info ccsds-rs --show weights").ends(0).says("\n  33 ");
}

#[test]
fn a_product_is_a_code_like_any_other() {
    let code = "product:rows=(rs:n=12,k=8),columns=(rs:n=10,k=6)";
    assert_eq!(answer(&format!("info {code}"))["d"], 25);
    let mut block = ecc(&format!("encode {code}"), random(48)).ends(0).output;
    assert_eq!(block[..72], ecc("encode rs:n=12,k=8", random(48)).output);
    block[30..66].iter_mut().for_each(|byte| *byte ^= 0x55);
    assert_eq!(ecc(&format!("decode {code}"), block).ends(0).output, random(48));
    typed("simulate product:rows=(hamming:r=3),columns=(hamming:r=3) --p 0.1 --words 100").ends(0);
    typed("info product:rows=(hamming:r=3),columns=(rs:n=10,k=6)").ends(2).says("256");
    typed("info product:rows=(hamming:r=3),columns=(qr-format)").ends(2).says("`columns`");
}
