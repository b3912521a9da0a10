//! `ecc field`.

use anyhow::Result;
use gf_core::{Embedding, Field, Gf, Notation};
use gf_poly::{Cosets, Poly, minimal_polynomial};
use serde_json::{Value, json};

use crate::display::{self, headed, integers, section};
use crate::{Status, io::print};

#[derive(clap::Args)]
pub struct FieldTable {
    /// The number of elements: a prime power up to 65536
    #[arg(value_name = "Q", value_parser = super::size)]
    size: u32,
    /// The irreducible polynomial, such as 1+x+x^4 [default: the least primitive one]
    #[arg(long, value_name = "P")]
    poly: Option<String>,
    /// The subfield of the minimal polynomials and conjugates [default: the prime field]
    #[arg(long, value_name = "q", value_parser = super::size)]
    over: Option<u32>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

type Subfield = Embedding<Gf<u16>, Gf<u16>>;

/// Zero, and then the powers of α.
fn elements(field: &Gf<u16>) -> impl Iterator<Item = u16> {
    [0].into_iter().chain((0..field.q() - 1).map(|power| field.exp(power)))
}

fn defining_polynomial(field: &Gf<u16>) -> Result<Poly<Gf<u16>>> {
    Ok(Poly::from_integer(Gf::new(field.characteristic())?, field.polynomial().into()))
}

/// The conjugate sets, as powers of α.
fn conjugate_sets(over: &Subfield) -> Result<Vec<Vec<u32>>> {
    let cosets = Cosets::new(over.small().q(), over.large().q() - 1)?;
    Ok(cosets.leaders().map(|leader| cosets.of(leader).collect()).collect())
}

fn as_json(over: &Subfield) -> Result<Value> {
    let field = over.large();
    let element = |value: u16| {
        let minimal = minimal_polynomial(over, value)?;
        let vector = field.display(value, Notation::Vector).to_string();
        Ok(
            json!({"power": field.log(value), "value": value, "vector": vector, "order": field.order(value), "minimal": integers(minimal.coefficients())}),
        )
    };
    Ok(json!({
        "q": field.q(),
        "polynomial": integers(defining_polynomial(field)?.coefficients()),
        "generator": field.generator(),
        "over": over.small().q(),
        "elements": elements(field).map(element).collect::<Result<Vec<Value>>>()?,
        "conjugates": conjugate_sets(over)?,
        "subfields": field.subfield_sizes().collect::<Vec<u32>>(),
    }))
}

fn as_text(over: &Subfield) -> Result<String> {
    let (field, small) = (over.large(), over.small());
    let shown = |value: u16, notation: Notation| field.display(value, notation).to_string();
    let minimal = |value: u16| -> Result<String> {
        let minimal = minimal_polynomial(over, value)?;
        let images: Vec<u16> =
            minimal.coefficients().iter().map(|&term| over.image(term)).collect();
        Ok(Poly::new(field.clone(), images)?.display(display::notation(small)).to_string())
    };
    let row = |value: u16| {
        let [power, integer, vector, polynomial] =
            [Notation::Power, Notation::Integer, Notation::Vector, Notation::Polynomial]
                .map(|notation| shown(value, notation));
        let order = field.order(value).map_or("-".to_owned(), |order| order.to_string());
        Ok([power, integer, vector, polynomial, order, minimal(value)?])
    };
    let set = |powers: Vec<u32>| {
        let members: Vec<String> =
            powers.iter().map(|&power| shown(field.exp(power), Notation::Power)).collect();
        Ok([format!("{{{}}}", members.join(", ")), minimal(field.exp(powers[0]))?])
    };
    let subfield = |size: u32| {
        let generator = shown(field.exp((field.q() - 1) / (size - 1)), Notation::Power);
        format!("GF({size}): 0 and the powers of {generator}\n")
    };
    let rows: Vec<[String; 6]> = elements(field).map(row).collect::<Result<_>>()?;
    let sets: Vec<[String; 2]> =
        conjugate_sets(over)?.into_iter().map(set).collect::<Result<_>>()?;
    Ok(format!(
        "GF({}) modulo {}, with a = {}\n\n{}{}{}",
        field.q(),
        defining_polynomial(field)?,
        shown(field.generator(), Notation::Polynomial),
        headed(
            ["power", "integer", "vector", "polynomial", "order", "minimal polynomial"],
            rows.into_iter()
        ),
        section(&format!("Conjugate sets over GF({})", small.q()), &display::table(&sets)),
        section("Subfields", &field.subfield_sizes().map(subfield).collect::<String>()),
    ))
}

impl FieldTable {
    pub fn run(&self) -> Result<Status> {
        let field = super::field(self.size, self.poly.as_deref())?;
        let small = match self.over.unwrap_or(field.characteristic()) {
            size if size == field.q() => field.clone(),
            size => Gf::new(size)?,
        };
        let over = Embedding::new(small, field)?;
        print(if self.json { format!("{}\n", as_json(&over)?) } else { as_text(&over)? })?;
        Ok(Status::Fine)
    }
}
