//! `ecc field`, `ecc poly` and `ecc info --show`.

mod field;
mod poly;
pub mod views;

use anyhow::Result;
use catalogue::{Settings, Spec};
use gf_core::Gf;

pub use field::FieldTable;
pub use poly::Polynomials;

/// GF(q) from a polynomial as it was typed, with its least generator.
fn field(q: u32, polynomial: Option<&str>) -> Result<Gf<u16>> {
    let mut spec = Spec::parse("field", Settings::default())?;
    polynomial.into_iter().try_for_each(|text| spec.add("poly", text))?;
    catalogue::fields::any_field(&spec, q)
}

/// The size of a field: `16`, `2^4` or `GF(16)`.
fn size(text: &str) -> Result<u32, &'static str> {
    let text = text.trim().to_lowercase();
    let text = text.strip_prefix("gf(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&text);
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let size = || base.parse::<u32>().ok()?.checked_pow(exponent.parse().ok()?);
    size().ok_or("expected a size such as 16 or 2^4, up to 65536")
}
