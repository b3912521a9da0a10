//! From the name of a code to something that encodes and corrects.

mod binary;
pub mod catalog;
mod codec;
mod packed_bch;
mod reed_solomon;
mod spec;
mod subfield;

use anyhow::{Context, Result};
use gf_core::Backend;

pub use codec::Codec;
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

pub fn build(text: &str, backend: Backend) -> Result<AnyCodec> {
    let spec = Spec::parse(text, backend)?;
    let entry =
        catalog::ENTRIES.iter().find(|entry| entry.name == spec.name).with_context(|| {
            let hint = suggestion(&spec.name, catalog::ENTRIES.iter().map(|entry| entry.name));
            format!("no code is named `{}`; `ecc list` shows them all.{hint}", spec.name)
        })?;
    spec.allow_only(&entry.keys.split_whitespace().chain(["depth"]).collect::<Vec<_>>())?;
    let built = (entry.build)(&spec).and_then(|codec| {
        let depth = spec.number("depth")?.unwrap_or(1);
        Ok(with_codec!(codec, |codec| codec.interleaved(depth)?.into()))
    });
    built.with_context(|| format!("cannot build `{}`", spec.name))
}
