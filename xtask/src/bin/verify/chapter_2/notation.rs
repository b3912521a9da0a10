//! The fields of the notes, and their ways to write elements and polynomials.

use anyhow::Result;
use gf_core::{Embedding, Field, Gf, Notation};
use gf_poly::Poly;
use reed_solomon::{Builder, Order};

use crate::check::list;

pub type Small = Gf<u8>;

/// The default polynomials are those of the notes.
pub fn gf(q: u32) -> Small {
    Gf::new(q).expect("a prime power")
}

/// A Reed-Solomon code with the notes' first root and order of symbols.
pub fn rs(q: u32, n: usize, k: usize) -> Builder {
    Builder::new(gf(q), n, k).first_root(1).order(Order::LowFirst)
}

/// Powers of α, but integers in a prime field.
fn usual(field: &Small) -> Notation {
    if field.degree() == 1 { Notation::Integer } else { Notation::Power }
}

pub fn element(field: &Small, element: u8) -> String {
    field.display(element, usual(field)).to_string()
}

pub fn elements(field: &Small, elements: impl IntoIterator<Item = u8>) -> String {
    list(elements.into_iter().map(|each| element(field, each)))
}

pub fn show(poly: &Poly<Small>) -> String {
    poly.display(usual(poly.field())).to_string()
}

pub fn poly(q: u32, text: &str) -> Result<Poly<Small>> {
    Ok(Poly::parse(gf(q), text)?)
}

/// A word as a polynomial.
pub fn show_word(field: &Small, word: &[u8]) -> Result<String> {
    Ok(show(&Poly::new(field.clone(), word)?))
}

/// The first `len` coefficients of a polynomial.
pub fn coefficients(q: u32, text: &str, len: usize) -> Result<Vec<u8>> {
    let poly = poly(q, text)?;
    Ok((0..len).map(|power| poly.coefficient(power)).collect())
}

/// Symbols in vector form, with spaces between them.
pub fn vectors(field: &Small, text: &str) -> Result<Vec<u8>> {
    Ok(text
        .split(' ')
        .map(|symbol| field.parse(symbol, Notation::Vector))
        .collect::<Result<_, _>>()?)
}

pub fn show_vectors(field: &Small, word: &[u8]) -> String {
    word.iter().map(|&symbol| format!("{} ", field.display(symbol, Notation::Vector))).collect()
}

/// A polynomial over a subfield, with its coefficients as elements of the large field.
pub fn show_embedded(embedding: &Embedding<Small, Small>, poly: &Poly<Small>) -> Result<String> {
    let images: Vec<u8> = poly.coefficients().iter().map(|&each| embedding.image(each)).collect();
    show_word(embedding.large(), &images)
}
