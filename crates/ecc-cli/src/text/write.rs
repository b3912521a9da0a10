//! Writing words in the text formats.

use std::io::{self, Write};

use gf_core::{Element, Field, Notation};

use super::{Syntax, TextFormat};

fn digit(value: Option<u32>) -> u8 {
    value.map_or(b'?', |value| b"0123456789abcdef"[value as usize % 16])
}

/// Each symbol as so many digits of `bits` bits.
fn spelled<S: Element>(symbols: &[Option<S>], digits: usize, bits: usize) -> Vec<u8> {
    let mut text: Vec<u8> = Vec::with_capacity(symbols.len() * digits);
    for value in symbols.iter().map(|symbol| symbol.map(Into::<u32>::into)) {
        let at_place =
            |place: usize| digit(value.map(|value| (value >> (place * bits)) % (1 << bits)));
        text.extend((0..digits).rev().map(at_place));
    }
    text
}

/// The bits as one number in hex, with at least so many digits.
fn as_number<S: Element>(bits: &[Option<S>], digits: usize) -> Vec<u8> {
    let nibble = |bits: &[Option<S>]| {
        digit(bits.iter().try_fold(0, |nibble, &bit| Some(nibble << 1 | Into::<u32>::into(bit?))))
    };
    let mut text: Vec<u8> = bits.rchunks(4).map(nibble).collect();
    text.resize(text.len().max(digits), b'0');
    text.reverse();
    text
}

impl<S: Element> Syntax<'_, S> {
    /// Writes one word, which `continues` a line or starts one.
    pub fn write(
        &self,
        symbols: &[Option<S>],
        continues: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self.format {
            TextFormat::Bits => {
                out.write_all(&spelled(symbols, self.codec.symbol_bits().unwrap_or(1), 1))
            }
            TextFormat::Hex if self.is_bit_code() => {
                let digits: usize = if symbols.len() == self.len { self.hex_digits() } else { 0 };
                out.write_all(&as_number(symbols, digits))
            }
            TextFormat::Hex => out.write_all(&spelled(symbols, self.hex_digits(), 4)),
            TextFormat::Vector => {
                let words = symbols.iter().map(|symbol| match (*symbol, &self.codec.field) {
                    (Some(symbol), Some(field)) => {
                        field.display(symbol, Notation::Vector).to_string()
                    }
                    (Some(bit), None) => bit.to_string(),
                    (None, _) => "?".to_owned(),
                });
                let words: Vec<String> = words.collect();
                let is_digit = matches!(self.codec.code.q(), 2 | 3 | 5 | 7);
                let text = words.join(if is_digit { "" } else { " " });
                write!(out, "{}{text}", if continues { " " } else { "" })
            }
            TextFormat::Dec => symbols.iter().enumerate().try_for_each(|(index, symbol)| {
                let comma: &str = if index > 0 || continues { "," } else { "" };
                match *symbol {
                    Some(symbol) => write!(out, "{comma}{}", Into::<u32>::into(symbol)),
                    None => write!(out, "{comma}?"),
                }
            }),
        }
    }
}
