//! The standard BCH codes whose words are strings of bytes.

use anyhow::{Context, Result, ensure};
use bch::{BinaryBch, BinaryBuilder, ByteLayout, standards, standards::Frame};
use block_code::{Padding, Swap, prelude::*};
use gf_poly::Poly;

use crate::fields::{field, size_from_polynomial};
use crate::{AnyCodec, Codec, Fact, Noise, Spec};

pub fn in_bytes(code: &BinaryBch, inverted: bool) -> Result<Codec<u8>> {
    let padding: Padding = if inverted { Padding::OnesInFront } else { Padding::ZerosInFront };
    let codec = Codec::shortenable(ByteLayout::new(code.clone())?, padding);
    Ok(Codec {
        backend: code.backend(),
        bounded_len: Some(code.n()),
        in_bytes: true,
        noise: Some(Noise::of_radius(code)),
        on_bytes: Some(code.clone()),
        ..codec
    })
}

pub fn described(codec: Codec<u8>, code: &BinaryBch) -> AnyCodec {
    codec
        .with_field_fact("field", &gf_core::Gf2::new())
        .with_field_fact("root_field", code.root_field())
        .with_generator(&Poly::from(&code.generator()))
        .into()
}

/// The code that the keys of `linux-bch` describe.
fn linux_builder(spec: &Spec) -> Result<BinaryBuilder> {
    let t: usize = spec.required("t")?;
    let builder: BinaryBuilder = match (size_from_polynomial(spec)?, spec.number::<usize>("m")?) {
        (Some(q), m) => {
            ensure!(
                m.is_none_or(|m| m == q.ilog2() as usize),
                "the polynomial has the degree {}, not m",
                q.ilog2()
            );
            BinaryBuilder::new(field(spec, q)?, t).nominal_parity(true)
        }
        (None, m) => standards::linux(m.context("it needs the key `m` or `poly`")?, t)?,
    };
    Ok(builder.reflected(spec.swap()? == Some(Swap::Bits)).backend(spec.settings.backend))
}

/// The data bits that the keys `bytes` and `k` ask for, which must be whole bytes.
pub fn data_bits(spec: &Spec) -> Result<Option<usize>> {
    let bits: Option<usize> = spec.number::<usize>("bytes")?.map(|bytes| bytes.saturating_mul(8));
    let k: Option<usize> = spec.number("k")?;
    ensure!(
        k.is_none_or(|k| k.is_multiple_of(8) && bits.is_none_or(|bits| bits == k)),
        "k must be 8 times the bytes of data"
    );
    Ok(bits.or(k))
}

pub fn linux(spec: &Spec) -> Result<AnyCodec> {
    let inverted: bool = spec.flag("mask")?;
    let builder: BinaryBuilder = linux_builder(spec)?.inverted(inverted);
    let bits: usize = data_bits(spec)?.unwrap_or(builder.clone().build_inline()?.k() / 8 * 8);
    let code: BinaryBch = builder.data_bits(bits).build()?;
    let filler_bits: usize = 8 * code.parity_bytes() - code.parity_len();
    Ok(described(
        in_bytes(&code, inverted)?.with_fact("filler_bits", Fact::Number(filler_bits)),
        &code,
    ))
}

pub fn dvb_s2(spec: &Spec) -> Result<AnyCodec> {
    let frame = spec.choice("frame", &[("normal", Frame::Normal), ("short", Frame::Short)])?;
    let advice = "it needs a rate such as rate=3/4";
    let text = spec.text("rate").ok_or_else(|| spec.lacks("rate")).context(advice)?;
    let rate =
        text.split_once('/').and_then(|(data, all)| Some((data.parse().ok()?, all.parse().ok()?)));
    let builder = standards::dvb_s2(frame, rate.context(advice)?)?;
    let code = builder.backend(spec.settings.backend).build()?;
    Ok(described(in_bytes(&code, false)?, &code))
}
