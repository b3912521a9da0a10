//! The standard BCH codes whose words are strings of bytes.

use anyhow::{Context, Result};
use bch::{BinaryBch, ByteLayout, standards, standards::Frame};
use block_code::{Padding, prelude::*};
use gf_poly::Poly;

use super::{AnyCodec, Codec, Spec};

fn in_bytes(code: &BinaryBch, padding: Padding) -> Result<Codec<u8>> {
    let codec = Codec::shortenable(ByteLayout::new(code.clone())?, padding);
    Ok(Codec { backend: code.backend(), bounded_len: Some(code.n()), in_bytes: true, ..codec })
}

fn described(codec: Codec<u8>, code: &BinaryBch) -> AnyCodec {
    codec
        .with_field_fact("field", &gf_core::Gf2::new())
        .with_field_fact("root_field", code.root_field())
        .with_generator(&Poly::from(&code.generator()))
        .into()
}

pub fn linux(spec: &Spec) -> Result<AnyCodec> {
    let inverted: bool = spec.flag("mask")?;
    let builder = standards::linux(spec.required("m")?, spec.required("t")?)?.inverted(inverted);
    let bytes: usize = spec.number("bytes")?.unwrap_or(builder.clone().build_inline()?.k() / 8);
    let builder = builder.data_bits(bytes.saturating_mul(8)).backend(spec.backend);
    let code: BinaryBch = builder.reflected(spec.flag("swap")?).build()?;
    let padding: Padding = if inverted { Padding::OnesInFront } else { Padding::ZerosInFront };
    let filler_bits: usize = 8 * code.parity_bytes() - code.parity_len();
    Ok(described(in_bytes(&code, padding)?.with_fact("filler_bits", filler_bits), &code))
}

pub fn dvb_s2(spec: &Spec) -> Result<AnyCodec> {
    let frame = spec.choice("frame", &[("normal", Frame::Normal), ("short", Frame::Short)])?;
    let rate = spec.text("rate").and_then(|rate| rate.split_once('/'));
    let rate = rate.and_then(|(data, all)| Some((data.parse().ok()?, all.parse().ok()?)));
    let builder = standards::dvb_s2(frame, rate.context("it needs a rate such as rate=3/4")?)?;
    let code = builder.backend(spec.backend).build()?;
    Ok(described(in_bytes(&code, Padding::ZerosInFront)?, &code))
}
