//! Raw flash pages.

use alloc::boxed::Box;

use anyhow::{Result, ensure};
use block_code::prelude::*;
use flash_pages::{Builder, Controller, Ecc, Filler, Layout, Mark};

use crate::{AnyCodec, Codec, Fact, Frames, Noise, Spec, packed_bch};

/// Sets a part of the description, if its key is given.
fn set<T>(builder: Builder, value: Option<T>, setter: fn(Builder, T) -> Builder) -> Builder {
    value.into_iter().fold(builder, setter)
}

fn named<T: Clone>(spec: &Spec, key: &str, options: &[(&str, T)]) -> Result<Option<T>> {
    spec.given(key, |spec, key| spec.choice(key, options))
}

/// The layout that the keys of `nand` describe.
pub fn layout(spec: &Spec) -> Result<Layout> {
    type Setter = fn(Builder, usize) -> Builder;
    let numbers: [(&str, Setter); 10] = [
        ("t", Builder::t),
        ("m", Builder::m),
        ("bytes", Builder::step),
        ("step", Builder::step),
        ("offset", Builder::offset),
        ("stride", Builder::stride),
        ("meta", Builder::meta),
        ("user", Builder::user),
        ("tail", Builder::tail),
        ("extra", Builder::extra),
    ];
    let controllers = [
        ("ti", Controller::Ti),
        ("imx", Controller::Imx),
        ("broadcom", Controller::Broadcom),
        ("qualcomm", Controller::Qualcomm),
        ("marvell", Controller::Marvell),
    ];
    let codes = [
        ("bch", Ecc::Bch),
        ("hamming", Ecc::Hamming),
        ("smartmedia", Ecc::SmartMedia),
        ("rs", Ecc::ReedSolomon),
    ];
    let fillers = [("after", Filler::After), ("before", Filler::Before), ("none", Filler::None)];
    let marks = [("keep", Mark::Keep), ("swap", Mark::Swap), ("skip", Mark::Skip)];

    let mut builder = Builder::new(spec.required("page")?, spec.required("spare")?)
        .backend(spec.settings.backend);
    for (key, setter) in numbers {
        builder = set(builder, spec.number(key)?, setter);
    }
    builder = set(builder, named(spec, "controller", &controllers)?, Builder::controller);
    builder = set(builder, named(spec, "ecc", &codes)?, Builder::ecc);
    builder = set(builder, named(spec, "filler", &fillers)?, Builder::filler);
    builder = set(builder, named(spec, "mark", &marks)?, Builder::mark);
    builder = set(builder, spec.binary_polynomial("poly")?, Builder::polynomial);
    builder = set(builder, spec.given("mask", Spec::flag)?, Builder::masked);
    builder = set(builder, spec.given("inline", Spec::flag)?, Builder::inline);
    builder = set(builder, spec.given("swap", |spec, _| spec.swap())?, Builder::swap);
    builder = set(builder, spec.number("pad")?, Builder::pad);
    if spec.has("xor") {
        let ecc_bytes = builder.clone().build()?.ecc_bits().div_ceil(8);
        builder = builder.xor(&spec.symbols("xor", ecc_bytes, 8)?.unwrap_or_default());
    }
    Ok(builder.build()?)
}

pub fn pages(spec: &Spec) -> Result<AnyCodec> {
    let layout = layout(spec)?;
    let per_block = spec.number("block")?;
    ensure!(per_block != Some(0), "block is 0, but must be at least 1");
    let mut codec = Codec {
        bounded_len: None,
        in_bytes: true,
        noise: None,
        frames: Some(Frames::Pages { layout: Box::new(layout.clone()), per_block }),
        ..Codec::new(layout.clone())
    }
    .with_fact("ecc_bytes", Fact::Number(layout.ecc_bits().div_ceil(8)));
    if layout.starts_with_message() {
        codec =
            codec.with_fact("offset", Fact::Number(layout.ecc_start() / 8 - layout.page_bytes()));
    }
    let Some(code) = layout.bch() else { return Ok(codec.into()) };
    // The longest step stands for all.
    let is_exact = layout.starts_with_message();
    let noise = Some(Noise::Spheres { n: code.n(), k: code.k(), t: code.t(), q: 2, is_exact });
    Ok(packed_bch::described(
        Codec { backend: code.backend(), noise, words: layout.steps(), ..codec },
        code,
    ))
}
