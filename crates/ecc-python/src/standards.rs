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
/// after a colon. `ecc list` shows them all.
///
/// The short binary words of standards, such as pocsag, golay24-c75 and teletext-8-4, give a
/// WordCode on integers. All others give a Code: on bytes for linux-bch and dvbs2-bch, on one bit
/// per item for other binary codes, and otherwise on symbols.
#[pyfunction]
#[pyo3(signature = (name, **keys))]
pub fn standard<'py>(py: Python<'py>, name: &str, keys: Option<&Bound<'py, PyDict>>) -> PyResult<Bound<'py, PyAny>> {
    with_codec!(build(name, keys)?, |codec| Ok(match (codec.word_code, codec.on_bytes) {
        (Some(code), _) => Bound::new(py, WordCode(code.into()))?.into_any(),
        (_, Some(code)) => Bound::new(py, Code::on_bytes(code))?.into_any(),
        _ => Bound::new(py, Code::on_symbols(codec.code))?.into_any(),
    }))
}
