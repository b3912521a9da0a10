//! Chapter 2: finite fields and the codes over them. Words are written with the constant first.

mod bch_codes;
mod bursts;
mod cyclic_codes;
mod euclid;
mod fields;
mod key_equation;
mod notation;
mod peterson;
mod received;
mod rs_codes;
mod subfields;

use crate::Item;

pub const SECTIONS: &[&[Item]] = &[
    fields::ITEMS,
    cyclic_codes::ITEMS,
    rs_codes::ITEMS,
    key_equation::ITEMS,
    peterson::ITEMS,
    euclid::ITEMS,
    subfields::ITEMS,
    bch_codes::ITEMS,
    bursts::ITEMS,
];
