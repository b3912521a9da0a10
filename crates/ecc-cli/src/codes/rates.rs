//! The computed error rates of a code of the catalogue.

use anyhow::Result;
use block_code::prelude::*;
use catalogue::{Codec, Part, with_codec};
use error_rates::{Channel, Model, Rates};
use gf_core::Element;

use super::{algebra, build_part};
use crate::channel::plain;

pub fn model<S: Element>(block: &Codec<S>) -> Model {
    let (code, depth) = (&block.code, block.depth);
    match block.bounded_len {
        Some(n) if n == code.n() => Model::bounded(code),
        Some(n) => Model::new(n, code.k() / depth, code.d(), code.q())
            .map_or_else(|_| Model::extended(code), |word| word.interleaved(depth)),
        None => Model::extended(code),
    }
}

/// `block` is the code that `name` stands for.
pub fn rates<S: Element>(name: &str, block: &Codec<S>, channel: Channel) -> Result<Rates> {
    if let Channel::Bsc { p } = channel
        && let Ok(rates) = Rates::by_enumeration(&*block.code, p)
    {
        return Ok(rates);
    }
    let mut model = model(block);
    if matches!(channel, Channel::Bsc { .. }) && block.bounded_len.is_some() {
        let weights =
            with_codec!(build_part(name, block.backend, Part::Word)?, |word| algebra::weights(
                &word
            ));
        model = weights.into_iter().fold(model, Model::with_weights);
    }
    model.rates(channel).map_err(plain)
}
