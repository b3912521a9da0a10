//! What `ecc info --show` prints.

use anyhow::Result;
use block_code::bounds;
use block_code::prelude::*;
use gf_core::{Element, Field, Gf, Matrix};
use linear_codes::Linear;
use serde_json::{Value, json};

use crate::codes::{Codec, algebra};
use crate::display::{headed, integers, notation, section, table};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    /// The generator matrix G
    Generator,
    /// The check matrix H
    Check,
    /// The dual code
    Dual,
    /// The number of codewords of each weight
    Weights,
    /// Each syndrome with its coset leader
    Syndromes,
    /// The standard array
    Array,
    /// Every codeword
    Codewords,
    /// The Singleton and Hamming bounds
    Bounds,
}

/// A view as text, and as the text of a JSON value: counts may have any number of digits.
pub struct Shown {
    pub text: String,
    pub json: String,
}

fn shown(title: &str, body: &str, json: Value) -> Shown {
    Shown { text: section(title, body), json: json.to_string() }
}

/// Digits stand side by side, as textbooks print them.
fn spelled<S: Element>(field: &Gf<S>, word: &[S]) -> String {
    let symbols: Vec<String> =
        word.iter().map(|&symbol| field.display(symbol, notation(field)).to_string()).collect();
    symbols.join(if field.degree() == 1 && field.q() < 10 { "" } else { " " })
}

fn listed<'a, S: Element>(words: impl IntoIterator<Item = &'a [S]>) -> Value {
    words.into_iter().map(integers).collect()
}

fn grid<S: Element>(matrix: &Matrix<Gf<S>>) -> String {
    let cells =
        |row: &[S]| spelled(matrix.field(), row).split(' ').map(String::from).collect::<Vec<_>>();
    table(&matrix.rows().map(cells).collect::<Vec<_>>())
}

fn matrix<S: Element>(title: &str, matrix: &Matrix<Gf<S>>) -> Shown {
    shown(title, &grid(matrix), listed(matrix.rows()))
}

fn dual<S: Element>(code: &Linear<Gf<S>>) -> Shown {
    let dual = code.dual();
    let (n, k, rows) = (dual.n(), dual.k(), dual.generator_matrix());
    let d = dual.weights().ok().and_then(|weights| weights.distance());
    let is_self_dual = rows.reduced() == code.generator_matrix().reduced();
    let distance = d.map_or(String::new(), |d| format!(",{d}"));
    let title = format!(
        "Dual code [{n},{k}{distance}]{}",
        if is_self_dual { ", which is the code itself" } else { "" }
    );
    shown(
        &title,
        &grid(rows),
        json!({"n": n, "k": k, "d": d, "self_dual": is_self_dual, "generator": listed(rows.rows())}),
    )
}

fn weights<S: Element>(codec: &Codec<S>) -> Result<Shown> {
    let weights = algebra::weights(codec)?;
    let counts: Vec<String> =
        (0..=weights.n()).map(|weight| weights.count(weight).to_string()).collect();
    let present = counts.iter().enumerate().filter(|(_, count)| *count != "0");
    let body = headed(
        ["weight", "codewords"],
        present.map(|(weight, count)| [weight.to_string(), count.clone()]),
    );
    Ok(Shown { text: section("Weights", &body), json: format!("[{}]", counts.join(",")) })
}

fn syndromes<S: Element>(code: &Linear<Gf<S>>) -> Result<Shown> {
    let pair = |leader: Vec<S>| Ok([code.check_matrix().mul_vector(&leader)?, leader]);
    let pairs: Vec<[Vec<S>; 2]> =
        code.coset_leaders()?.into_iter().map(pair).collect::<Result<_>>()?;
    let rows = pairs.iter().map(|pair| pair.each_ref().map(|word| spelled(code.field(), word)));
    let json = pairs.iter().map(
        |[syndrome, leader]| json!({"syndrome": integers(syndrome), "leader": integers(leader)}),
    );
    Ok(shown("Syndromes", &headed(["syndrome", "leader"], rows), json.collect()))
}

fn array<S: Element>(code: &Linear<Gf<S>>) -> Result<Shown> {
    let array = code.standard_array()?;
    let cells = |row: &Vec<Vec<S>>| {
        let syndrome = format!("| {}", spelled(code.field(), &code.syndrome(&row[0])?));
        Ok(row.iter().map(|word| spelled(code.field(), word)).chain([syndrome]).collect())
    };
    let rows: Vec<Vec<String>> = array.iter().map(cells).collect::<Result<_>>()?;
    let json = array.iter().map(|row| listed(row.iter().map(Vec::as_slice)));
    Ok(shown(
        "Standard array: a coset a row, from its leader to its syndrome",
        &table(&rows),
        json.collect(),
    ))
}

fn codewords<S: Element>(code: &Linear<Gf<S>>) -> Result<Shown> {
    let words = code.codewords()?;
    let body: String = words.iter().map(|word| spelled(code.field(), word) + "\n").collect();
    Ok(shown(
        "Codewords, by message in counting order",
        &body,
        listed(words.iter().map(Vec::as_slice)),
    ))
}

fn bounds_of(code: &(impl Code + ?Sized)) -> Result<Shown> {
    let (n, k, d, q) = (code.n(), code.k(), code.d(), code.q());
    let (singleton, is_mds) = (bounds::singleton(n, k), bounds::is_mds(n, k, d));
    let (hamming, is_perfect) = (bounds::hamming(q, n, k)?, bounds::is_perfect(q, n, k, d)?);
    let is = |holds: bool| if holds { "is" } else { "is not" };
    let body = format!(
        "Singleton: d <= {singleton}. With d = {d} the code {} MDS.\nHamming: t <= {hamming}. With t = {} the code {} perfect.",
        is(is_mds),
        code.t(),
        is(is_perfect)
    );
    Ok(shown(
        "Bounds",
        &body,
        json!({"singleton": singleton, "mds": is_mds, "hamming": hamming, "perfect": is_perfect}),
    ))
}

impl View {
    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .map_or(String::new(), |value| value.get_name().to_owned())
    }

    pub fn of<S: Element>(self, codec: &Codec<S>) -> Result<Shown> {
        let linear = || algebra::linear(codec);
        match self {
            Self::Generator => Ok(matrix("Generator matrix G", linear()?.generator_matrix())),
            Self::Check => Ok(matrix("Check matrix H", linear()?.check_matrix())),
            Self::Dual => Ok(dual(&linear()?)),
            Self::Weights => weights(codec),
            Self::Syndromes => syndromes(&linear()?),
            Self::Array => array(&linear()?),
            Self::Codewords => codewords(&linear()?),
            Self::Bounds => bounds_of(&*codec.code),
        }
    }
}
