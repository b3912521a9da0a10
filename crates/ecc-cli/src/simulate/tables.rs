//! The results as CSV, and as text that fits 80 columns.

use anyhow::Result;

use super::curve::{Curve, Point};
use crate::channel::Kind;
use crate::display::table;

/// The word error rate at which gains are given.
const GAIN_AT: f64 = 1e-3;

const COLUMNS: [&str; 13] = [
    "code",
    "p",
    "words",
    "word_error_rate",
    "bit_error_rate",
    "failed",
    "miscorrected",
    "word_error_low",
    "word_error_high",
    "theory",
    "channel",
    "ebn0",
    "decoder",
];

/// The cells from the number of words to the theory.
fn figures(curve: &Curve, point: &Point, rate: impl Fn(f64) -> String) -> [String; 8] {
    let counts = point.counts;
    let (low, high) = counts.interval();
    [
        counts.words.to_string(),
        rate(counts.word_error_rate()),
        rate(counts.bit_error_rate()),
        counts.failed.to_string(),
        counts.miscorrected.to_string(),
        rate(low),
        rate(high),
        (curve.theory)(point.level).map_or(String::new(), rate),
    ]
}

pub fn csv(curves: &[Curve], kind: Kind) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(COLUMNS)?;
    for curve in curves {
        for point in &curve.points {
            let ebn0: String =
                if kind == Kind::Awgn { point.level.to_string() } else { String::new() };
            let before = [curve.code.clone(), point.p.to_string()];
            let after = [kind.name().to_owned(), ebn0, curve.decoder.to_owned()];
            writer.write_record(
                before
                    .into_iter()
                    .chain(figures(curve, point, |rate| format!("{rate:e}")))
                    .chain(after),
            )?;
        }
    }
    Ok(writer.into_inner()?)
}

/// How much less signal a soft decoder needs than the hard one of the same code.
fn gain(curves: &[Curve], soft: &Curve) -> Option<f64> {
    let hard: &Curve = curves
        .iter()
        .find(|curve| curve.code == soft.code)
        .filter(|hard| hard.decoder != soft.decoder)?;
    Some(hard.level_at(GAIN_AT)? - soft.level_at(GAIN_AT)?)
}

pub fn text(curves: &[Curve], kind: Kind) -> String {
    let level: &str = if kind == Kind::Awgn { "Eb/N0" } else { "p" };
    let head: [&str; 9] =
        [level, "words", "WER", "BER", "failed", "wrong", "95% from", "to", "theory"];
    let of_curve = |curve: &Curve| {
        let mut rows: Vec<[String; 9]> = vec![head.map(String::from)];
        for point in &curve.points {
            let figures: [String; 8] = figures(curve, point, |rate| format!("{rate:.2e}"));
            rows.push(std::array::from_fn(|at| {
                at.checked_sub(1).map_or(point.level.to_string(), |at| figures[at].clone())
            }));
        }
        let gain: String = gain(curves, curve).map_or(String::new(), |gain| {
            format!("gain at a word error rate of 1e-3: {gain:.2} dB\n")
        });
        format!(
            "{}, channel {}, {}\n{}{gain}",
            curve.code,
            kind.name(),
            curve.decoder,
            table(&rows)
        )
    };
    curves.iter().map(of_curve).collect::<Vec<_>>().join("\n")
}
