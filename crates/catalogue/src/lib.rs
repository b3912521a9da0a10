#![doc = include_str!("../README.md")]
#![no_std]
#![allow(
    missing_debug_implementations,
    missing_docs,
    clippy::missing_errors_doc,
    reason = "it is internal"
)]

extern crate alloc;

mod binary;
mod codec;
mod entries;
pub mod expression;
pub mod fields;
mod layouts;
pub mod nand;
mod packed_bch;
mod spec;
mod subfield;
mod symbols;

use alloc::{format, vec::Vec};

use anyhow::{Context, Result};
use gf_core::Element;

pub use codec::{Codec, Fact, Frames, Noise, Shortenable, Steps};
pub use entries::{ENTRIES, Entry, Recognition};
pub use layouts::COMMON_KEYS;
pub use spec::{KeyError, Settings, Spec};

/// A code whose symbols fit a byte, or one whose symbols do not.
pub enum AnyCodec {
    Narrow(Codec<u8>),
    Wide(Codec<u16>),
}

/// Evaluates an expression that is generic over the symbol type.
#[macro_export]
macro_rules! with_codec {
    ($any:expr, |$codec:ident| $body:expr) => {
        match $any {
            $crate::AnyCodec::Narrow($codec) => $body,
            $crate::AnyCodec::Wide($codec) => $body,
        }
    };
}

impl From<Codec<u8>> for AnyCodec {
    fn from(codec: Codec<u8>) -> Self {
        Self::Narrow(codec)
    }
}

impl From<Codec<u16>> for AnyCodec {
    fn from(codec: Codec<u16>) -> Self {
        Self::Wide(codec)
    }
}

/// How much of a code to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Block,
    /// The same, with the decoder that takes its words together.
    JointBlock,
    /// One word of a block, with no randomiser.
    Word,
}

fn assemble<S: Element>(
    mut codec: Codec<S>,
    entry: &Entry,
    spec: &Spec,
    part: Part,
) -> Result<Codec<S>> {
    codec = codec.laid_out(spec, entry.has_key("swap"))?;
    if part == Part::Word {
        return Ok(codec);
    }
    codec = codec.interleaved(spec.number("depth")?.unwrap_or(1), spec.settings.max_block_bits)?;
    if part == Part::JointBlock {
        codec = codec.joint()?;
    }
    codec.randomized(spec)
}

/// The code of a text such as `rs:n=255,k=223`.
pub fn build(text: &str, settings: Settings, part: Part) -> Result<AnyCodec> {
    build_spec(&Spec::parse(text, settings)?, part)
}

pub fn build_spec(spec: &Spec, part: Part) -> Result<AnyCodec> {
    let entry = ENTRIES.iter().find(|entry| entry.name == spec.name).with_context(|| {
        let hint = spec::suggestion(&spec.name, ENTRIES.iter().map(|entry| entry.name));
        format!("no code is named `{}`; `ecc list` shows them all.{hint}", spec.name)
    })?;
    let common = COMMON_KEYS.into_iter().filter(|key| !entry.has_key(key));
    spec.allow_only(&entry.keys.split_whitespace().chain(common).collect::<Vec<_>>())?;
    let built = (entry.build)(spec).and_then(|codec| {
        Ok(with_codec!(codec, |codec| assemble(codec, entry, spec, part)?.into()))
    });
    built.with_context(|| format!("cannot build `{}`", spec.name))
}
