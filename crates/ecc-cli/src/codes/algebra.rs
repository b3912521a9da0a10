//! A code of the catalogue as a linear code.

use anyhow::{Context, Result};
use block_code::bounds::is_mds;
use block_code::prelude::*;
use catalogue::{Codec, Steps};
use gf_core::{Element, Gf, Matrix};
use linear_codes::{Linear, Weights};

/// The code with the check matrix that it was given, or that is usual for it.
pub fn linear<S: Element>(codec: &Codec<S>) -> Result<Linear<Gf<S>>> {
    let field = codec.field.clone().map_or_else(|| Gf::new(codec.code.q()), Ok)?;
    let code = Linear::from_encoder(field.clone(), &*codec.code).context("it has no matrices")?;
    let checks = code.n() - code.k();
    let bit = |is_set: bool| S::truncate(is_set.into());
    let check = match &codec.steps {
        Some(Steps::Linear(Some(given))) => Matrix::from_rows(
            field,
            given.rows().map(|row| row.iter().by_vals().map(bit).collect::<Vec<S>>()),
        )?,
        // A Hamming code in counting order has in each column its position, from 1.
        Some(Steps::Linear(None)) if !codec.code.starts_with_message() && checks < 16 => {
            Matrix::from_fn(field, checks, code.n(), |row, at| {
                bit((at + 1) >> (checks - 1 - row) & 1 == 1)
            })?
        }
        _ => return Ok(code),
    };
    Ok(code.clone().with_check_matrix(check).unwrap_or(code))
}

pub fn weights<S: Element>(codec: &Codec<S>) -> Result<Weights> {
    let code = &codec.code;
    match is_mds(code.n(), code.k(), code.d()) {
        true => Ok(Weights::of_mds(code.q(), code.n(), code.k())?),
        false => Ok(linear(codec)?.weights()?),
    }
}
