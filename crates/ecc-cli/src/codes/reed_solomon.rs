//! Reed-Solomon codes, by their parameters and by standard.

use anyhow::{Context, Result, ensure};
use block_code::{Padding, prelude::*};
use gf_core::{Element, Field, Gf, default_polynomial};
use reed_solomon::{Builder, Order, standards};

use super::{AnyCodec, Codec, Spec};
use crate::trace;

pub fn order(spec: &Spec) -> Result<Order> {
    spec.choice("order", &[("high-first", Order::HighFirst), ("low-first", Order::LowFirst)])
}

pub fn padding(order: Order) -> Padding {
    if order == Order::LowFirst { Padding::ZerosAfterData } else { Padding::ZerosInFront }
}

/// The field of `q` elements that the keys `poly` and `generator` describe.
pub fn field<E: Element>(spec: &Spec, q: u32) -> Result<Gf<E>> {
    let default = default_polynomial(q)?;
    Ok(match (spec.number("poly")?, spec.number("generator")?) {
        (None, None) => Gf::new(q)?,
        // Peers take x for granted, so quietly picking another generator would change the code.
        (Some(polynomial), None) => {
            let field = Gf::<E>::with_polynomial(q, polynomial)?;
            let (least, x): (u32, u32) = (field.generator().into(), field.characteristic());
            if field.degree() > 1 && least != x {
                Gf::<E>::with_generator(q, polynomial, x).with_context(|| {
                    format!("this polynomial needs a key such as generator={least}")
                })?;
            }
            field
        }
        (polynomial, Some(generator)) => {
            Gf::with_generator(q, polynomial.unwrap_or(default), generator)?
        }
    })
}

/// The size of the binary field of the key `poly`.
pub fn size_from_polynomial(spec: &Spec) -> Result<Option<u32>> {
    Ok(spec.number::<u32>("poly")?.map(|polynomial| 1 << polynomial.max(1).ilog2()))
}

pub fn codec<E: Element>(spec: &Spec, builder: Builder<Gf<E>>) -> Result<AnyCodec>
where
    AnyCodec: From<Codec<E>>,
{
    let code = builder.backend(spec.backend).build()?;
    let mut codec = Codec::shortenable(code.clone(), padding(order(spec)?))
        .with_field_fact("field", code.field())
        .with_generator(code.generator());
    (codec.field, codec.backend) = (Some(code.field().clone()), code.backend());
    codec.explainer = Some(Box::new(move |word, erasures, solver| {
        let code = code.shortened(word.len() - code.parity_len())?;
        Ok(trace::algebraic(
            &code.trace(&mut word.to_vec(), erasures, solver)?,
            !erasures.is_empty(),
        ))
    }));
    Ok(codec.into())
}

pub fn general(spec: &Spec) -> Result<AnyCodec> {
    fn builder<E: Element>(spec: &Spec, q: u32) -> Result<Builder<Gf<E>>> {
        Ok(Builder::new(field(spec, q)?, spec.required("n")?, spec.required("k")?)
            .first_root(spec.number("first")?.unwrap_or(0))
            .root_step(spec.number("step")?.unwrap_or(1))
            .order(order(spec)?))
    }
    match spec.number("q")?.or(size_from_polynomial(spec)?).unwrap_or(256) {
        q @ ..=256 => codec::<u8>(spec, builder(spec, q)?),
        q => codec::<u16>(spec, builder(spec, q)?),
    }
}

/// A standard whose blocks have any length up to `longest`, which the key `k` may lower.
fn sized<E: Element>(
    spec: &Spec,
    builder: Builder<Gf<E>>,
    longest: usize,
    parity: usize,
) -> Result<AnyCodec>
where
    AnyCodec: From<Codec<E>>,
{
    let most = longest - 1;
    ensure!((1..=most).contains(&parity), "parity is {parity}, but must be from 1 to {most}");
    let k = spec.number("k")?.unwrap_or(longest - parity);
    codec(spec, builder.lengths(k.saturating_add(parity), k))
}

pub fn ccsds(spec: &Spec) -> Result<AnyCodec> {
    let e: usize = spec.choice("e", &[("16", 16), ("8", 8)])?;
    let builder = match (e, spec.choice("basis", &[("dual", true), ("conventional", false)])?) {
        (16, true) => standards::CCSDS_E16,
        (16, false) => standards::CCSDS_E16_CONVENTIONAL,
        (_, true) => standards::CCSDS_E8,
        (_, false) => standards::CCSDS_E8_CONVENTIONAL,
    };
    sized(spec, builder, 255, 2 * e)
}

pub fn barcode(spec: &Spec, builder: Builder) -> Result<AnyCodec> {
    sized(spec, builder, 255, spec.required("parity")?)
}

pub fn aztec(spec: &Spec) -> Result<AnyCodec> {
    let (m, parity): (usize, usize) = (spec.required("m")?, spec.required("parity")?);
    match m {
        4 => sized(spec, standards::AZTEC_4, 15, parity),
        6 => sized(spec, standards::AZTEC_6, 63, parity),
        8 => sized(spec, standards::AZTEC_8, 255, parity),
        10 => sized(spec, standards::AZTEC_10, 1023, parity),
        12 => sized(spec, standards::AZTEC_12, 4095, parity),
        _ => anyhow::bail!("m is {m}, but must be 4, 6, 8, 10 or 12"),
    }
}

pub fn pdf417(spec: &Spec) -> Result<AnyCodec> {
    let parity = standards::pdf417(1, spec.required("level")?)?.parity_len();
    sized(spec, standards::PDF417, 928, parity)
}

/// A block of bytes that is decoded in several passes, and so beyond its distance.
pub fn layered(code: impl BlockCode<Symbol = u8> + Send + Sync + 'static) -> Codec<u8> {
    let field = Gf::from(gf_core::Gf256::new());
    let mut codec = Codec::new(code).with_field_fact("field", &field);
    (codec.field, codec.bounded_len) = (Some(field), None);
    codec
}

pub fn dvd(spec: &Spec) -> Result<AnyCodec> {
    let block = burst::standards::dvd();
    let [rows, columns] = [block.row_code(), block.column_code()]
        .map(|code| code.to_builder().backend(spec.backend).build());
    let mut codec = layered(burst::Product::new(rows?, columns?)?);
    // Any burst of this length touches at most 16 rows, which the columns restore.
    (codec.backend, codec.burst_len) = (spec.backend, 2700);
    Ok(codec.into())
}

pub fn cdrom(_: &Spec) -> Result<AnyCodec> {
    let mut codec = layered(burst::standards::cdrom_mode1());
    codec.backend = gf_core::Backend::best();
    Ok(codec.into())
}
