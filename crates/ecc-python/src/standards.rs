//! The codes of standards, by the names that the `ecc` command gives them.

use std::sync::Arc;

use bch::standards::{self as bch_codes, Frame};
use binary_codes::standards as short;
use block_code::{BlockCode, Masked, Padded, Padding, check};
use burst::standards as bursts;
use gf_core::Gf;
use golay::standards as golays;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use reed_solomon::{Builder, standards as rs};

use crate::code::Code;
use crate::codec::Width;
use crate::constructors::interleaved;
use crate::errors::bad_value;
use crate::words::{Shared, WordCode};

pub fn word_code(name: &str) -> Option<Shared> {
    Some(match name {
        "pocsag" => Arc::new(bch_codes::pocsag()),
        "qr-format" => Arc::new(bch_codes::qr_format()),
        "p25-nid" => Arc::new(bch_codes::p25_nid()),
        "ccsds-tc-bch" => Arc::new(bch_codes::ccsds_telecommand()),
        "qr-version" => Arc::new(golays::QR_VERSION),
        "golay23-c75" => Arc::new(golays::GOLAY23_C75),
        "golay24-c75" => Arc::new(golays::GOLAY24_C75),
        "golay20-c75" => Arc::new(golays::GOLAY20_C75),
        "golay18-c75" => Arc::new(golays::GOLAY18_C75),
        "golay24-ae3" => Arc::new(golays::GOLAY24_AE3),
        "golay23-ae3-reflected" => Arc::new(golays::GOLAY23_AE3_REFLECTED),
        "golay24-ax100" => Arc::new(golays::GOLAY24_AX100),
        "secded-openpower" => Arc::new(short::OPENPOWER.clone()),
        "secded-liquid" => Arc::new(short::LIQUID.clone()),
        "teletext-8-4" => Arc::new(short::TELETEXT_8_4),
        "p25-hamming-10-6" => Arc::new(short::P25_10_6),
        _ => return None,
    })
}

/// The keyword arguments that are not yet used.
struct Keys<'py>(Bound<'py, PyDict>);

impl<'py> Keys<'py> {
    fn take<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(key)? else { return Ok(None) };
        self.0.del_item(key)?;
        value.extract().map(Some).map_err(Into::into)
    }

    fn need<T: FromPyObjectOwned<'py>>(&self, key: &str) -> PyResult<T> {
        self.take(key)?
            .ok_or_else(|| PyTypeError::new_err(format!("this standard needs the keyword {key}")))
    }

    fn block<S: Width>(&self, builder: Builder<Gf<S>>) -> PyResult<Code> {
        interleaved(builder, self.take("depth")?.unwrap_or(1))
    }

    /// A standard whose words have any length up to `n`.
    fn barcode<S: Width>(&self, builder: Builder<Gf<S>>, n: usize) -> PyResult<Code> {
        let parity: usize =
            check::in_range("parity", self.need("parity")?, 1, n - 1).map_err(bad_value)?;
        self.block(builder.lengths(n, n - parity))
    }

    fn ccsds(&self) -> PyResult<Code> {
        let basis: Option<String> = self.take("basis")?;
        let builder: Builder =
            match (self.take("e")?.unwrap_or(16), basis.as_deref().unwrap_or("dual")) {
                (16, "dual") => rs::CCSDS_E16,
                (8, "dual") => rs::CCSDS_E8,
                (16, "conventional") => rs::CCSDS_E16_CONVENTIONAL,
                (8, "conventional") => rs::CCSDS_E8_CONVENTIONAL,
                _ => {
                    return Err(bad_value("e must be 16 or 8, and basis 'dual' or 'conventional'"));
                }
            };
        if self.take::<u8>("randomize")?.unwrap_or(0) == 0 {
            return self.block(builder);
        }
        let block =
            rs::ccsds_interleaved(builder, self.take("depth")?.unwrap_or(1)).map_err(bad_value)?;
        let code = Masked::word(Padded::new(block, Padding::ZerosInFront), &rs::CCSDS_RANDOMIZER);
        Ok(Code::on_symbols(code.map_err(bad_value)?))
    }

    fn aztec(&self) -> PyResult<Code> {
        match self.need::<usize>("m")? {
            4 => self.barcode(rs::AZTEC_4, 15),
            6 => self.barcode(rs::AZTEC_6, 63),
            8 => self.barcode(rs::AZTEC_8, 255),
            10 => self.barcode(rs::AZTEC_10, 1023),
            12 => self.barcode(rs::AZTEC_12, 4095),
            m => Err(bad_value(format!("m is {m}, but must be 4, 6, 8, 10 or 12"))),
        }
    }

    fn pdf417(&self) -> PyResult<Code> {
        let level: usize =
            check::in_range("level", self.need("level")?, 0, 8).map_err(bad_value)?;
        self.block(rs::PDF417.lengths(928, 928 - (2 << level)))
    }

    fn dmr(&self) -> PyResult<Code> {
        let mask: [u8; 3] = match self.take::<String>("mask")?.as_deref() {
            None | Some("none") => [0; 3],
            Some("header") => rs::DMR_HEADER_MASK,
            Some("terminator") => rs::DMR_TERMINATOR_MASK,
            _ => return Err(bad_value("mask must be 'none', 'header' or 'terminator'")),
        };
        Ok(Code::on_symbols(
            Masked::parity(rs::DMR_12_9.build().map_err(bad_value)?, &mask).map_err(bad_value)?,
        ))
    }

    fn dvb_s2(&self) -> PyResult<Code> {
        let frame: Frame = match self.take::<String>("frame")?.as_deref() {
            None | Some("normal") => Frame::Normal,
            Some("short") => Frame::Short,
            _ => return Err(bad_value("frame must be 'normal' or 'short'")),
        };
        let rate: String = self.need("rate")?;
        let rate = rate
            .split_once('/')
            .and_then(|(data, all)| Some((data.parse().ok()?, all.parse().ok()?)));
        let builder =
            bch_codes::dvb_s2(frame, rate.ok_or_else(|| bad_value("rate must be like '3/4'"))?);
        Ok(Code::on_bytes(builder.and_then(bch::BinaryBuilder::build).map_err(bad_value)?))
    }

    fn code(&self, name: &str) -> PyResult<Code> {
        match name {
            "ccsds-rs" => self.ccsds(),
            "dvb-rs" => self.block(rs::DVB),
            "atsc-rs" => self.block(rs::ATSC),
            "g709-rs" => self.block(rs::G709),
            "dab-rs" => self.block(rs::DAB),
            "kp4-rs" => self.block(rs::KP4),
            "kr4-rs" => self.block(rs::KR4),
            "p25-rs-24-12" => self.block(rs::P25_24_12),
            "p25-rs-24-16" => self.block(rs::P25_24_16),
            "p25-rs-36-20" => self.block(rs::P25_36_20),
            "qr-rs" => self.barcode(rs::QR, 255),
            "datamatrix-rs" => self.barcode(rs::DATA_MATRIX, 255),
            "aztec-rs" => self.aztec(),
            "pdf417-rs" => self.pdf417(),
            "dmr-rs-12-9" => self.dmr(),
            "dvbs2-bch" => self.dvb_s2(),
            "dvd-rspc" => Ok(fixed(bursts::dvd())),
            "cdrom-mode1" => Ok(fixed(bursts::cdrom_mode1())),
            "dmr-bptc-196-96" => Ok(fixed(bursts::dmr_bptc())),
            "gsm-fire" => Ok(fixed(bursts::gsm_fire())),
            "dab-fire" => Ok(fixed(bursts::dab_fire())),
            _ => {
                Err(bad_value(format!("no standard is named {name:?}; help(standard) lists them")))
            }
        }
    }
}

fn fixed(code: impl BlockCode<Symbol = u8> + Send + Sync + 'static) -> Code {
    Code::on_symbols(Padded::new(code, Padding::None))
}

/// The code of a standard, by the name and the keys that the `ecc` command gives it.
///
/// A Code on symbols: ccsds-rs (e, basis, randomize), dvb-rs, atsc-rs, g709-rs, dab-rs, kp4-rs,
/// kr4-rs, p25-rs-24-12, p25-rs-24-16, p25-rs-36-20, qr-rs (parity), datamatrix-rs (parity),
/// aztec-rs (m, parity) and pdf417-rs (level), which all take depth; dmr-rs-12-9 (mask), dvd-rspc
/// and cdrom-mode1.
///
/// A Code on bytes: dvbs2-bch (frame, rate). On one bit per item: dmr-bptc-196-96, gsm-fire, dab-fire.
///
/// A WordCode on integers: pocsag, qr-format, qr-version, p25-nid, p25-hamming-10-6, ccsds-tc-bch,
/// golay24-c75, golay23-c75, golay20-c75, golay18-c75, golay24-ae3, golay23-ae3-reflected,
/// golay24-ax100, secded-openpower, secded-liquid, teletext-8-4.
#[pyfunction]
#[pyo3(signature = (name, **keys))]
pub fn standard<'py>(
    py: Python<'py>,
    name: &str,
    keys: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    let keys = Keys(keys.map_or_else(|| Ok(PyDict::new(py)), |keys| keys.copy())?);
    let name: String = name.to_lowercase();
    let code: Bound<'py, PyAny> = match word_code(&name) {
        Some(code) => Bound::new(py, WordCode(code))?.into_any(),
        None => Bound::new(py, keys.code(&name)?)?.into_any(),
    };
    match keys.0.keys().iter().next() {
        Some(key) => Err(PyTypeError::new_err(format!("{name} takes no keyword {key}"))),
        None => Ok(code),
    }
}
