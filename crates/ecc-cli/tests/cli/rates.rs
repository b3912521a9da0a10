//! From a channel to a code.

use serde_json::Value;

use crate::{ecc, random};

fn info(arguments: &str) -> Value {
    ecc(&format!("info {arguments} --json"), "").ends(0).json()
}

#[test]
fn rates_are_accurate_however_small_and_say_what_they_are() {
    // The first terms: 21 p^2, and 9 p^2 for a bit.
    let hamming = info("hamming:r=3 --p 1e-150");
    let near = |rate: &Value, expected: f64| (rate.as_f64().unwrap() / expected - 1.0).abs() < 1e-9;
    assert!(
        near(&hamming["word_error_rate"], 21e-300) && near(&hamming["bit_error_rate"], 9e-300),
        "{hamming}"
    );
    // Each of 155 words of weight 3 is reached from three of weight 2.
    let longer = info("hamming:r=5 --p 1e-100");
    assert!(near(&longer["miscorrection_rate"], 465e-200), "{longer}");
    let figures = |info: Value| {
        ["word_error", "miscorrection", "bit_error"]
            .map(|name| info[format!("{name}_figure")].to_string())
    };
    assert_eq!(figures(longer), ["\"exact\"", "\"exact\"", "\"an upper bound\""]);
    assert_eq!(figures(info("dvb-rs --p 0.01 --channel symbol-erasure")), ["\"exact\""; 3]);
    assert_eq!(figures(info("dvb-rs --p 0.001 --burst-length 16")), ["\"an upper bound\""; 3]);
    ecc("info dvb-rs --p 0.6 --channel burst", "").ends(2).says("at most 0.5");
}

#[test]
fn each_design_works_and_has_the_rate_that_it_claims() {
    for (bytes, channel) in [
        (1, "--p 0.001"),
        (512, "--p 0.0001"),
        (1500, "--p 0.01 --channel erasure"),
        (4000, "--p 0.0001 --burst-length 64"),
    ] {
        let designs =
            ecc(&format!("design --data {bytes} {channel} --target 1e-9 --json"), "").ends(0);
        for design in
            designs.text().lines().map(|line| serde_json::from_str::<Value>(line).unwrap())
        {
            let code = design["code"].as_str().unwrap();
            let computed = info(&format!("{code} {channel}"))["word_error_rate"].as_f64().unwrap();
            assert!(
                computed <= 1e-9
                    && (computed / design["word_error_rate"].as_f64().unwrap() - 1.0).abs() < 1e-6,
                "{design}"
            );
            let sent = ecc(&format!("encode {code}"), random(bytes)).ends(0).output;
            assert!(
                sent.len() as f64
                    <= 1.0 + bytes as f64 * (1.0 + design["overhead"].as_f64().unwrap()),
                "{design}"
            );
            assert_eq!(ecc(&format!("decode {code}"), sent).ends(0).output, random(bytes));
        }
    }
    ecc("design --data 100 --p 0.01 --target 1e-6", "")
        .ends(0)
        .says("capacity of this channel is 0.9192");
    ecc("design --data 100 --p 0.5 --target 1e-6", "").ends(1);
    assert_eq!(ecc("design --shards 10 --p 0.01 --target 1e-6 --json", "").json()["parity"], 4);
}
