//! The codes of the catalogue, by the names that the `ecc` command gives them.

use anyhow::Context;
use binary_codes::BitMatrix;
use catalogue::{AnyCodec, Codec, KeyError, Part, Settings, Spec, with_codec};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::code::Code;
use crate::errors::bad_value;
use crate::pickling::Recipe;
use crate::words::{Shared, WordCode};

/// A row of bits a line, with spaces or commas between them.
fn read_matrix(path: &str) -> anyhow::Result<BitMatrix> {
    let text = std::fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    let mut rows = Vec::new();
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..) {
        let row: String = line.chars().take_while(|&mark| mark != '#').collect();
        let row: String = row.split_whitespace().collect();
        let is_bits = |cell: &str| !cell.is_empty() && cell.chars().all(|bit| "01".contains(bit));
        if !row.is_empty() {
            anyhow::ensure!(row.split(',').all(is_bits), "{path}: line {number} is no row of bits");
            rows.push(row.replace(',', ""));
        }
    }
    rows.join(";").parse().with_context(|| format!("in {path}"))
}

fn build(name: &str, keys: Option<&Bound<'_, PyDict>>) -> PyResult<AnyCodec> {
    let mut spec =
        Spec::parse(name, Settings { read_matrix, ..Settings::default() }).map_err(bad_value)?;
    for (key, value) in keys.into_iter().flatten() {
        let key = key.extract::<String>()?.replace('_', "-");
        let text = match (value.extract::<i128>(), key.as_str()) {
            (Ok(number), "randomize") => u8::from(number != 0).to_string(),
            (Ok(number), "xor") if number >= 0 => format!("{number:x}"),
            (Ok(number), _) => number.to_string(),
            (Err(_), _) => value.extract()?,
        };
        spec.add(&key, &text).map_err(bad_value)?;
    }
    catalogue::build_spec(&spec, Part::Block).map_err(|error| match error.is::<KeyError>() {
        true => PyTypeError::new_err(format!("{error:#}")),
        false => bad_value(format!("{error:#}")),
    })
}

pub fn word_code(name: &str) -> Option<Shared> {
    with_codec!(build(name, None).ok()?, |codec| codec.word_code.map(Shared::from))
}

/// The code for any CODE of the `ecc` command; `ecc list` shows them. Its keys follow the name after
/// a colon, or are keywords, with `_` for `-`.
///
/// A Code on symbols: ccsds-rs, dvb-rs, atsc-rs, g709-rs, dab-rs, kp4-rs, kr4-rs, p25-rs-24-12,
/// p25-rs-24-16, p25-rs-36-20, qr-rs, datamatrix-rs, aztec-rs, pdf417-rs, dmr-rs-12-9, dvd-rspc and
/// cdrom-mode1.
///
/// A Code on bytes: dvbs2-bch, nand, and the BCH of Linux. On one bit per item: dmr-bptc-196-96,
/// gsm-fire, dab-fire and the other binary codes.
///
/// A WordCode on integers: the short binary words, such as pocsag, qr-format, p25-nid, golay24-c75,
/// secded-liquid and teletext-8-4.
#[pyfunction]
#[pyo3(signature = (name, **keys))]
pub fn standard<'py>(
    py: Python<'py>,
    name: &str,
    keys: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let keywords = keys.map_or_else(|| Ok(PyDict::new(py)), |keys| keys.copy())?;
    keywords.set_item("name", name)?;
    let recipe = Recipe::new(&py.import("ecc_codes")?.getattr("standard")?, &keywords)?;
    let mut any = build(name, keys)?;
    if let Some(code) = with_codec!(&mut any, |codec| codec.word_code.take()) {
        return Ok(Bound::new(py, WordCode(code.into(), recipe))?.into_any());
    }
    let code = match any {
        AnyCodec::Narrow(Codec { on_bytes: Some(code), .. }) => Code::on_bytes(code),
        AnyCodec::Narrow(codec) if codec.in_bytes => Code::on_packed_bits(codec.code),
        any => with_codec!(any, |codec| Code::on_symbols(codec.code)),
    };
    Ok(Bound::new(py, code.built_by(recipe))?.into_any())
}
