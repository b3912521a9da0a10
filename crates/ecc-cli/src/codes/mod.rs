//! From the name of a code to something that encodes and corrects.

mod binary;
pub mod catalog;
mod codec;
mod linear_steps;
mod packed_bch;
mod reed_solomon;
mod spec;
mod subfield;

use anyhow::{Context, Result};
use gf_core::{Backend, Element};

pub use codec::{Codec, Frames, NoiseShare};
use spec::{Spec, suggestion};

/// A code whose symbols fit a byte, or one whose symbols do not.
pub enum AnyCodec {
    Narrow(Codec<u8>),
    Wide(Codec<u16>),
}

/// Evaluates an expression that is generic over the symbol type.
macro_rules! with_codec {
    ($any:expr, |$codec:ident| $body:expr) => {
        match $any {
            $crate::codes::AnyCodec::Narrow($codec) => $body,
            $crate::codes::AnyCodec::Wide($codec) => $body,
        }
    };
}
pub(crate) use with_codec;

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

fn assemble<S: Element>(mut codec: Codec<S>, spec: &Spec, part: Part) -> Result<Codec<S>> {
    if let Some(mask) = spec.bits("xor", codec.code.parity_len())? {
        codec = codec.with_parity_mask(&mask)?;
    }
    if part == Part::Word {
        return Ok(codec);
    }
    codec = codec.interleaved(spec.number("depth")?.unwrap_or(1))?;
    if part == Part::JointBlock {
        codec = codec.joint()?;
    }
    if spec.flag("randomize")? { codec.randomized() } else { Ok(codec) }
}

pub fn build(text: &str, backend: Backend) -> Result<AnyCodec> {
    build_part(text, backend, Part::Block)
}

pub fn build_part(text: &str, backend: Backend, part: Part) -> Result<AnyCodec> {
    let spec = Spec::parse(text, backend)?;
    let entry =
        catalog::ENTRIES.iter().find(|entry| entry.name == spec.name).with_context(|| {
            let hint = suggestion(&spec.name, catalog::ENTRIES.iter().map(|entry| entry.name));
            format!("no code is named `{}`; `ecc list` shows them all.{hint}", spec.name)
        })?;
    spec.allow_only(&entry.keys.split_whitespace().chain(["depth"]).collect::<Vec<_>>())?;
    let built = (entry.build)(&spec)
        .and_then(|codec| Ok(with_codec!(codec, |codec| assemble(codec, &spec, part)?.into())));
    built.with_context(|| format!("cannot build `{}`", spec.name))
}
