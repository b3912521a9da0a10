//! The standard BCH codes whose words are strings of bytes.

use anyhow::{Context, Result};
use bch::{BinaryBch, standards, standards::Frame};
use block_code::prelude::*;
use gf_poly::Poly;

use super::{AnyCodec, Codec, Shortening, Spec, linux_layout::LinuxLayout};

fn described(mut codec: Codec<u8>, code: &BinaryBch) -> AnyCodec {
    (codec.backend, codec.bounded_len, codec.in_bytes) = (code.backend(), Some(code.n()), true);
    codec.packed = Some(code.clone());
    codec
        .with_field_fact("field", &gf_core::Gf2::new())
        .with_field_fact("root_field", code.root_field())
        .with_generator(&Poly::from(&code.generator()))
        .into()
}

pub fn linux(spec: &Spec) -> Result<AnyCodec> {
    let (reflected, inverted) = (spec.flag("swap")?, spec.flag("mask")?);
    let builder = standards::linux(spec.required("m")?, spec.required("t")?)?.inverted(inverted);
    let bytes: usize = spec.number("bytes")?.unwrap_or(builder.clone().build_inline()?.k() / 8);
    let builder = builder.data_bits(bytes.saturating_mul(8)).backend(spec.backend);
    let code = builder.clone().build()?;
    let padding = if inverted { Shortening::OnesInFront } else { Shortening::ZerosInFront };
    let mut codec =
        Codec::new(LinuxLayout { code: code.clone(), reflected, filler: inverted.into() })
            .with_fact("filler_bits", 8 * code.parity_bytes() - code.parity_len());
    codec.shortening = padding;
    Ok(described(codec, &if reflected { builder.reflected(true).build()? } else { code }))
}

pub fn dvb_s2(spec: &Spec) -> Result<AnyCodec> {
    let frame = spec.choice("frame", &[("normal", Frame::Normal), ("short", Frame::Short)])?;
    let rate = spec.text("rate").and_then(|rate| rate.split_once('/'));
    let rate = rate.and_then(|(data, all)| Some((data.parse().ok()?, all.parse().ok()?)));
    let builder = standards::dvb_s2(frame, rate.context("it needs a rate such as rate=3/4")?)?;
    let code = builder.backend(spec.backend).build()?;
    Ok(described(Codec::new(code.clone()).shortenable(Shortening::ZerosInFront), &code))
}
