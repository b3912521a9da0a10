//! The codes of the catalogue, by the names that the `ecc` command gives them.

use catalogue::{AnyCodec, KeyError, Part, Settings, Spec, with_codec};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::code::Code;
use crate::errors::bad_value;
use crate::words::{Shared, WordCode};

fn build(name: &str, keys: Option<&Bound<'_, PyDict>>) -> PyResult<AnyCodec> {
    let mut spec = Spec::parse(name, Settings::default()).map_err(bad_value)?;
    for (key, value) in keys.into_iter().flatten() {
        let key: String = key.extract()?;
        let text = match (value.extract::<i128>(), key.as_str()) {
            (Ok(number), "randomize") => u8::from(number != 0).to_string(),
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

/// The code that the `ecc` command has for this name. Its keys are keywords, or follow the name
/// after a colon. `ecc list` shows them all; these are some.
///
/// A Code on symbols: ccsds-rs (e, basis, randomize), dvb-rs, atsc-rs, g709-rs, dab-rs, kp4-rs,
/// kr4-rs, p25-rs-24-12, p25-rs-24-16, p25-rs-36-20, qr-rs (parity), datamatrix-rs (parity),
/// aztec-rs (m, parity), pdf417-rs (level), dmr-rs-12-9 (mask), dvd-rspc and cdrom-mode1.
///
/// A Code on bytes: dvbs2-bch (frame, rate). On one bit per item: dmr-bptc-196-96, gsm-fire, dab-fire.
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
    with_codec!(build(name, keys)?, |codec| Ok(match (codec.word_code, codec.on_bytes) {
        (Some(code), _) => Bound::new(py, WordCode(code.into()))?.into_any(),
        (_, Some(code)) => Bound::new(py, Code::on_bytes(code))?.into_any(),
        _ => Bound::new(py, Code::on_symbols(codec.code))?.into_any(),
    }))
}
