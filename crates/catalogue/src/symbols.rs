//! Reed-Solomon codes, by their parameters and by standard.

use alloc::boxed::Box;

use anyhow::{Result, ensure};
use block_code::{Padding, prelude::*};
use burst::{Product, Readout};
use gf_core::{Element, Field, Gf, internal::gcd};
use gf_simd::arch::Threadsafe;
use reed_solomon::{Builder, Order, standards};

use crate::fields::{field, size_from_polynomial};
use crate::{AnyCodec, Codec, Frames, Noise, Spec, Steps};

pub fn order(spec: &Spec) -> Result<Order> {
    spec.choice("order", &[("high-first", Order::HighFirst), ("low-first", Order::LowFirst)])
}

pub fn padding(order: Order) -> Padding {
    if order == Order::LowFirst { Padding::ZerosAfterData } else { Padding::ZerosInFront }
}

pub fn codec<E: Element>(spec: &Spec, builder: Builder<Gf<E>>) -> Result<AnyCodec>
where
    AnyCodec: From<Codec<E>>,
{
    let code = builder.backend(spec.settings.backend).build()?;
    let mut codec = Codec::shortenable(code.clone(), padding(order(spec)?))
        .with_field_fact("field", code.field())
        .with_generator(code.generator());
    codec.field = Some(code.field().clone());
    codec.backend = code.backend();
    codec.reed_solomon = Some(code.clone());
    codec.steps = Some(Steps::ReedSolomon);
    let unshortened = || {
        let order = code.q() - 1;
        let n = (order / gcd(order, spec.number("step")?.unwrap_or(1))) as usize;
        Ok(code.to_builder().lengths(n, n - code.parity_len()).build()?)
    };
    Ok(codec.with_zeros(spec, unshortened)?.into())
}

/// The length and dimension. Textbooks give the errors t, and take the whole length for granted.
fn lengths(spec: &Spec, q: u32) -> Result<(usize, usize)> {
    let parity: Option<usize> = spec.number::<usize>("t")?.map(|t| t.saturating_mul(2));
    let n: Option<usize> = spec.number("n")?;
    let k: Option<usize> = spec.number("k")?;
    let full: usize = q as usize - 1;
    let (n, k) = match (n, k, parity) {
        (Some(n), Some(k), _) => (n, k),
        (None, Some(k), Some(parity)) => (k.saturating_add(parity), k),
        (n, None, Some(parity)) => (n.unwrap_or(full), n.unwrap_or(full).saturating_sub(parity)),
        (None, Some(k), None) if spec.has("m") => (full, k),
        _ => (spec.required("n")?, spec.required("k")?),
    };
    let t: usize = n.saturating_sub(k) / 2;
    ensure!(k == 0 || parity.is_none_or(|parity| parity == 2 * t), "with this n and k, t is {t}");
    Ok((n, k))
}

pub fn general(spec: &Spec) -> Result<AnyCodec> {
    fn builder<E: Element>(spec: &Spec, q: u32) -> Result<Builder<Gf<E>>> {
        let field: Gf<E> = field(spec, q)?;
        let (n, k) = lengths(spec, q)?;
        let dual = Some(standards::CCSDS_DUAL_BASIS);
        let bases = [
            ("conventional", None),
            ("dual", dual),
            ("reflected", Some([128, 64, 32, 16, 8, 4, 2, 1])),
        ];
        let basis = spec.choice("basis", &bases)?;
        ensure!(
            basis != dual || field.polynomial() == 0x187,
            "the dual basis is that of CCSDS, and needs poly=0x187"
        );
        let builder = Builder::new(field, n, k)
            .first_root(spec.number("first")?.unwrap_or(0))
            .root_step(spec.number("step")?.unwrap_or(1))
            .order(order(spec)?);
        Ok(basis.into_iter().fold(builder, Builder::basis))
    }
    let m: Option<u32> = spec.number("m")?;
    ensure!(m.is_none_or(|m| (2..=16).contains(&m)), "m must be from 2 to 16");
    let q = match spec.number("q")?.or(m.map(|m| 1 << m)) {
        Some(q) => q,
        None => size_from_polynomial(spec)?.unwrap_or(256),
    };
    ensure!(m.is_none_or(|m| q == 1 << m), "q must be 2^m");
    match q {
        ..=256 => codec::<u8>(spec, builder(spec, q)?),
        _ => codec::<u16>(spec, builder(spec, q)?),
    }
}

pub fn dmr(spec: &Spec) -> Result<AnyCodec> {
    let masks = [
        ("none", [0; 3]),
        ("header", standards::DMR_HEADER_MASK),
        ("terminator", standards::DMR_TERMINATOR_MASK),
    ];
    let mask: [u8; 3] = match spec.number::<u32>("mask").ok().flatten().map(u32::to_be_bytes) {
        Some([0, mask @ ..]) => mask,
        _ => spec.choice("mask", &masks)?,
    };
    match codec(spec, standards::DMR_12_9)? {
        AnyCodec::Narrow(codec) if mask != [0; 3] => Ok(codec.with_parity_mask(&mask)?.into()),
        plain => Ok(plain),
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

fn product_of<S: Element>(spec: &Spec, rows: Codec<S>, columns: Codec<S>) -> Result<Codec<S>> {
    ensure!(
        rows.field == columns.field || rows.code.q() != columns.code.q() || rows.code.q() == 2,
        "`rows` and `columns` have different fields"
    );
    for (key, part) in [("rows", &rows), ("columns", &columns)] {
        let zeros = part.code.encode_to_vec(&alloc::vec![S::ZERO; part.code.k()])?;
        let is_linear = part.frames.is_none() && zeros.iter().all(|&symbol| symbol == S::ZERO);
        ensure!(is_linear, "`{key}` must be a linear code, with no mask");
    }
    let readout =
        spec.choice("readout", &[("rows", Readout::Rows), ("diagonals", Readout::Diagonals)])?;
    let facts = rows.facts.into_iter().filter(|(key, _)| *key == "field").collect();
    let code = Product::new(rows.code, columns.code)?.with_readout(readout);
    Ok(Codec {
        field: rows.field,
        backend: rows.backend,
        bounded_len: None,
        noise: None,
        facts,
        ..Codec::new(code)
    })
}

pub fn product(spec: &Spec) -> Result<AnyCodec> {
    match (spec.code("rows")?, spec.code("columns")?) {
        (AnyCodec::Narrow(rows), AnyCodec::Narrow(columns)) => {
            Ok(product_of(spec, rows, columns)?.into())
        }
        (AnyCodec::Wide(rows), AnyCodec::Wide(columns)) => {
            Ok(product_of(spec, rows, columns)?.into())
        }
        _ => anyhow::bail!("`rows` and `columns` have different fields"),
    }
}

/// A block of bytes that is decoded in several passes, and so beyond its distance.
pub fn layered(code: impl BlockCode<Symbol = u8> + Threadsafe + 'static) -> Codec<u8> {
    let field = Gf::from(gf_core::Gf256::new());
    let mut codec = Codec::new(code).with_field_fact("field", &field);
    codec.field = Some(field);
    codec.bounded_len = None;
    codec.noise = None;
    codec
}

pub fn dvd(spec: &Spec) -> Result<AnyCodec> {
    let block = burst::standards::dvd();
    let [rows, columns] = [block.row_code(), block.column_code()]
        .map(|code| code.to_builder().backend(spec.settings.backend).build());
    let mut codec = layered(Product::new(rows?, columns?)?);
    // Any burst of this length touches at most 16 rows, which the columns restore.
    codec.burst_len = 2700;
    codec.backend = spec.settings.backend;
    Ok(codec.into())
}

/// Each of a few guesses matches an EDC by chance once in 2^32.
const CDROM_NOISE: Option<Noise> = Some(Noise::AtMost(1e-9));

pub fn cdrom_mode1(_: &Spec) -> Result<AnyCodec> {
    let codec: Codec<u8> = layered(burst::standards::cdrom_mode1());
    Ok(Codec { backend: gf_core::Backend::best(), noise: CDROM_NOISE, ..codec }.into())
}

pub fn cdrom_mode2(spec: &Spec) -> Result<AnyCodec> {
    let whole = burst::standards::cdrom_mode2();
    let code = spec.choice("size", &[("2352", whole.clone()), ("2336", whole.without_header())])?;
    let frames = Some(Frames::Sectors(Box::new(code.clone())));
    Ok(Codec { backend: gf_core::Backend::best(), noise: CDROM_NOISE, frames, ..layered(code) }
        .into())
}
