//! Codes on bits that have no field of roots.

use std::path::Path;

use anyhow::{Result, bail};
use binary_codes::{Hamming, LinearCode, secded};
use block_code::{Padding, prelude::*};
use burst::Fire;
use gf_poly::{BinaryPoly, Poly};
use golay::textbook;

use super::{AnyCodec, Codec, Spec};
use crate::{text::read_matrix, trace};

fn padded(
    code: impl BlockCode<Symbol = u8> + Send + Sync + 'static,
    padding: Padding,
) -> Codec<u8> {
    Codec::padded(code, padding).with_field_fact("field", &gf_core::Gf2::new())
}

fn bits(code: impl BlockCode<Symbol = u8> + Send + Sync + 'static) -> Codec<u8> {
    padded(code, Padding::None)
}

/// A standard word, which has no shorter form.
pub fn fixed(code: impl BlockCode<Symbol = u8> + Send + Sync + 'static) -> Result<AnyCodec> {
    Ok(bits(code).into())
}

fn open(code: impl BlockCode<Symbol = u8> + Send + Sync + 'static) -> Codec<u8> {
    padded(code, Padding::ZerosInFront)
}

pub fn hamming(spec: &Spec) -> Result<AnyCodec> {
    let mut code = match (spec.number("r")?, spec.number("k")?) {
        (Some(r), None) => Hamming::new(r)?,
        (Some(r), Some(k)) => Hamming::new(r)?.shortened(k)?,
        (None, Some(k)) => Hamming::for_message(k)?,
        (None, None) => bail!("`hamming` needs the key `r` or `k`"),
    };
    if spec.flag("extended")? {
        code = code.extended();
    }
    if spec.choice("order", &[("systematic", false), ("counting", true)])? {
        code = code.in_counting_order();
    }
    Ok(open(code).into())
}

pub fn secded(spec: &Spec) -> Result<AnyCodec> {
    Ok(match spec.choice("k", &[("64", 64), ("32", 32), ("16", 16), ("8", 8)])? {
        64 => open(&secded::SECDED_64),
        32 => open(&secded::SECDED_32),
        16 => open(&secded::SECDED_16),
        _ => open(&secded::SECDED_8),
    }
    .into())
}

pub fn golay(spec: &Spec) -> Result<AnyCodec> {
    if !spec.choice("n", &[("24", true), ("23", false)])? {
        return Ok(open(textbook::GOLAY23).into());
    }
    let mut codec = open(textbook::GOLAY24);
    codec.explainer = Some(Box::new(|word, erasures, _| {
        let number = word.iter().fold(0, |number, &bit| number << 1 | u32::from(bit));
        let applies = erasures.is_empty() && word.len() == 24;
        Ok(if applies { trace::golay(&textbook::trace(number)?) } else { String::new() })
    }));
    Ok(codec.into())
}

pub fn linear(spec: &Spec) -> Result<AnyCodec> {
    let code = match (spec.text("g"), spec.text("h")) {
        (Some(path), None) => LinearCode::from_generator(read_matrix(Path::new(path))?)?,
        (None, Some(path)) => LinearCode::from_check(read_matrix(Path::new(path))?)?,
        _ => bail!("`linear` needs one of g=FILE and h=FILE"),
    };
    Ok(open(code.codec()?).into())
}

pub fn repetition(spec: &Spec) -> Result<AnyCodec> {
    fixed(LinearCode::repetition(spec.required("n")?)?.codec()?)
}

pub fn teletext(_: &Spec) -> Result<AnyCodec> {
    Ok(Codec { message_digits: 2, ..bits(binary_codes::standards::TELETEXT_8_4) }.into())
}

pub fn dmr(_: &Spec) -> Result<AnyCodec> {
    Ok(Codec { bounded_len: None, ..bits(burst::standards::dmr_bptc()) }.into())
}

pub fn burst_corrector(code: Fire, padding: Padding) -> Codec<u8> {
    let (burst_len, generator) = (code.burst_len(), BinaryPoly::from(code.generator()));
    Codec { burst_len, bounded_len: None, ..padded(code, padding) }
        .with_generator(&Poly::from(&generator))
}

pub fn fire(spec: &Spec) -> Result<AnyCodec> {
    let code = Fire::new(spec.required("burst")?, spec.required("poly")?)?;
    let k = spec.number("k")?.unwrap_or(code.k());
    Ok(burst_corrector(code.shortened(k)?, Padding::ZerosInFront).into())
}
