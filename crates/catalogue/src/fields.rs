//! The field that the keys `poly` and `generator` describe.

use alloc::format;

use anyhow::{Context, Result, anyhow};
use gf_core::{Element, Field, FieldError, Gf, default_polynomial};
use gf_poly::Poly;

use crate::Spec;

fn prime_field(q: u32) -> Result<Gf<u16>> {
    default_polynomial(q)?;
    Ok(Gf::new((2..=q).find(|&p| q.is_multiple_of(p)).unwrap_or(q))?)
}

/// GF(q) from the key `poly`, with the least generator.
pub fn any_field<E: Element>(spec: &Spec, q: u32) -> Result<Gf<E>> {
    let prime = prime_field(q)?;
    let Some(polynomial) = spec.packed_polynomial("poly", &prime)? else { return Ok(Gf::new(q)?) };
    Gf::with_polynomial(q, polynomial).map_err(|error| match error {
        FieldError::Reducible { factor, .. } => {
            anyhow!("{error}, which is {}", Poly::from_integer(prime, factor.into()))
        }
        _ => error.into(),
    })
}

/// GF(q) with the generator that its key gives, or else x.
pub fn field<E: Element>(spec: &Spec, q: u32) -> Result<Gf<E>> {
    let field: Gf<E> = any_field(spec, q)?;
    let (least, x): (u32, u32) = (field.generator().into(), field.characteristic());
    match spec.packed_polynomial("generator", &prime_field(q)?)? {
        Some(generator) => Ok(Gf::with_generator(q, field.polynomial(), generator)?),
        // Peers take x for granted, so quietly picking another generator would change the code.
        None if field.degree() > 1 && least != x => Gf::with_generator(q, field.polynomial(), x)
            .with_context(|| format!("this polynomial needs a key such as generator={least}")),
        None => Ok(field),
    }
}

/// The size of the binary field of the key `poly`.
pub fn size_from_polynomial(spec: &Spec) -> Result<Option<u32>> {
    Ok(spec.binary_polynomial::<u32>("poly")?.map(|polynomial| 1 << polynomial.max(1).ilog2()))
}
