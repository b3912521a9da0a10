//! Reading and writing lines of words in the formats `hex`, `dec` and `bits`.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use block_code::Padding;
use gf_core::{Element, Field, Notation};

use super::tokens::{Fault, Token, is_separator_hint, tokens};
use crate::codes::Codec;

const MAX_LINE_SYMBOLS: usize = 1 << 21;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TextFormat {
    Hex,
    Dec,
    Bits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Message,
    Word,
}

/// How the messages or the words of one code are written.
pub struct Syntax<'a, S> {
    codec: &'a Codec<S>,
    format: TextFormat,
    side: Side,
    /// Symbols in a whole one.
    pub len: usize,
}

/// The number that digits of `bits` bits spell, or `None` if one is erased.
fn number(digits: &[Option<u8>], bits: usize) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| Some(number << bits | u32::from(digit?)))
}

impl<'a, S: Element> Syntax<'a, S> {
    pub fn new(codec: &'a Codec<S>, format: TextFormat, side: Side) -> Result<Self> {
        let (q, has_bits) = (codec.code.q(), codec.symbol_bits().is_some());
        ensure!(
            has_bits || format != TextFormat::Bits,
            "symbols of GF({q}) are not bits; use --format dec"
        );
        let len = if side == Side::Message { codec.code.k() } else { codec.code.n() };
        Ok(Self { codec, format, side, len })
    }

    fn is_bit_code(&self) -> bool {
        self.codec.code.q() == 2
    }

    /// The hex digits of a symbol, or for a bit code, of a whole word.
    fn hex_digits(&self) -> usize {
        match self.side {
            _ if !self.is_bit_code() => 2 * size_of::<S>(),
            Side::Message => self.codec.message_digits,
            Side::Word => self.len.div_ceil(4),
        }
    }

    /// The symbols of a line, `None` where erased: nothing, one short word, or whole words.
    pub fn parse(&self, line: &str, number: usize) -> Result<Vec<Option<S>>> {
        if number == 1 && is_separator_hint(line) {
            return Ok(vec![]);
        }
        let symbols = self.symbols(line).map_err(|fault| fault.on_line(number))?;
        let (count, len) = (symbols.len(), self.len);
        let what = if self.side == Side::Message { "message" } else { "word" };
        let unit = if self.is_bit_code() { "bits" } else { "symbols" };
        if !count.is_multiple_of(len) {
            let may_be_short = count < len && self.codec.padding != Padding::None;
            ensure!(may_be_short, "line {number} has {count} {unit}, but a {what} has {len}");
            let parity = len - self.codec.code.k();
            ensure!(
                count > parity,
                "line {number} has {count} {unit}, but the parity alone has {parity}"
            );
            let is_whole = !self.codec.in_bytes || count.is_multiple_of(8);
            ensure!(is_whole, "line {number} has {count} bits, which are not whole bytes");
        }
        Ok(symbols)
    }

    fn symbols(&self, line: &str) -> Result<Vec<Option<S>>, Fault> {
        // Digits that run on across tokens: the bits of wider symbols, or the hex of a bit code.
        let (mut symbols, mut digits, mut count, mut first) = (vec![], vec![], 0, None);
        for token in tokens(line) {
            let token = token?;
            if first.is_none() && token.gap.contains([',', ';']) {
                return Err(token.after_empty_field());
            }
            (count, first) = (count + 1, first.or(Some(token)));
            if self.side == Side::Message && token.text.contains('?') {
                return Err(token.fault("a message has no erasures".to_owned()));
            }
            match self.format {
                TextFormat::Bits => digits.extend(token.without("0b").digits(2)?),
                TextFormat::Hex if self.is_bit_code() => {
                    digits.extend(token.without("0x").digits(16)?)
                }
                TextFormat::Hex => self.hex_symbols(token.without("0x"), &mut symbols)?,
                TextFormat::Dec => self.decimal_symbols(token, &mut symbols)?,
            }
        }
        let Some(first) = first.filter(|_| !digits.is_empty()) else { return Ok(symbols) };
        if self.format == TextFormat::Hex {
            return self.integers(digits, count == 1).map_err(|cause| first.fault(cause));
        }
        let bits = self.codec.symbol_bits().unwrap_or(1);
        if !digits.len().is_multiple_of(bits) {
            return Err(
                first.fault(format!("{} bits are not whole symbols of {bits}", digits.len()))
            );
        }
        Ok(digits.chunks(bits).map(|digits| number(digits, 1).map(S::truncate)).collect())
    }

    fn symbol(&self, token: Token<'_>, value: Option<u32>) -> Result<Option<S>, Fault> {
        match (value, self.codec.code.q()) {
            (Some(value), q) if value >= q => {
                Err(token.fault(format!("a symbol is {value}, but must be below {q}")))
            }
            _ => Ok(value.map(S::truncate)),
        }
    }

    fn hex_symbols(&self, token: Token<'_>, symbols: &mut Vec<Option<S>>) -> Result<(), Fault> {
        let (digits, each) = (token.digits(16)?, self.hex_digits());
        if digits.len() > each && !digits.len().is_multiple_of(each) {
            return Err(
                token.fault(format!("{} hex digits are not whole symbols of {each}", digits.len()))
            );
        }
        for (index, digits) in digits.chunks(each).enumerate() {
            let place = Token { column: token.column + index * each, ..token };
            symbols.push(self.symbol(place, number(digits, 4))?);
        }
        Ok(())
    }

    fn decimal_symbols(&self, token: Token<'_>, symbols: &mut Vec<Option<S>>) -> Result<(), Fault> {
        let text = token.text.to_lowercase();
        if self.is_bit_code()
            && let Ok(bits) = token.digits(2)
        {
            symbols.extend(bits.iter().map(|bit| bit.map(|bit| S::truncate(bit.into()))));
            return Ok(());
        }
        // 1.000 is a thousand in much of the world.
        let may_be_grouped = text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3);
        if let Some(value) = token.whole_float().filter(|_| !may_be_grouped) {
            symbols.push(self.symbol(token, Some(value))?);
            return Ok(());
        }
        let value = match (text.strip_prefix("0x"), &self.codec.field) {
            _ if matches!(&*text, "?" | "??") => Ok(None),
            (Some(digits), _) => u32::from_str_radix(digits, 16).map(Some).map_err(drop),
            (None, Some(field)) if text.starts_with(['a', 'α']) => field
                .parse(&text, Notation::Power)
                .map(|element| Some(element.into()))
                .map_err(drop),
            _ => text.parse().map(Some).map_err(drop),
        };
        let value = value
            .map_err(|()| token.fault(format!("{} is not a decimal symbol", token.quoted())))?;
        symbols.push(self.symbol(token, value)?);
        Ok(())
    }

    /// The bits of right-aligned integers. One that stands alone may have any number of leading zeros.
    fn integers(
        &self,
        mut digits: Vec<Option<u8>>,
        is_alone: bool,
    ) -> Result<Vec<Option<S>>, String> {
        let (mut each, mut len) = (self.hex_digits(), self.len);
        if 4 * digits.len() > MAX_LINE_SYMBOLS {
            return Err(format!("the limit is {MAX_LINE_SYMBOLS} bits on a line"));
        }
        if self.codec.in_bytes {
            (each, len) = (1, 4);
        } else if !digits.len().is_multiple_of(each) {
            let zeros = digits.iter().take_while(|&&digit| digit == Some(0)).count();
            if !is_alone || digits.len() - zeros > each {
                return Err(format!("{} hex digits are not whole words of {each}", digits.len()));
            }
            digits.splice(..zeros, vec![Some(0); each - (digits.len() - zeros)]);
        }
        let mut symbols = Vec::with_capacity(4 * digits.len());
        for word in digits.chunks(each) {
            let bit = |at: usize| {
                word[at / 4].map(|digit| S::truncate(u32::from(digit >> (3 - at % 4) & 1)))
            };
            let mut bits = (0..4 * each).map(bit);
            if bits.by_ref().take(4 * each - len).flatten().any(|bit| bit != S::ZERO) {
                return Err(format!("the number has more than {len} bits"));
            }
            symbols.extend(bits);
        }
        Ok(symbols)
    }

    /// Writes one word, which `continues` a line or starts one.
    pub fn write(
        &self,
        symbols: &[Option<S>],
        continues: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let digit = |value: Option<u32>| {
            value.map_or(b'?', |value| b"0123456789abcdef"[value as usize % 16])
        };
        let values = symbols.iter().map(|symbol| symbol.map(Into::<u32>::into));
        let spelled = |digits: usize, bits: usize| -> Vec<u8> {
            let places = move |value: Option<u32>| {
                (0..digits)
                    .rev()
                    .map(move |at| digit(value.map(|value| (value >> (at * bits)) % (1 << bits))))
            };
            values.clone().flat_map(places).collect()
        };
        let text: Vec<u8> = match self.format {
            TextFormat::Bits => spelled(self.codec.symbol_bits().unwrap_or(1), 1),
            TextFormat::Hex if self.is_bit_code() => {
                let nibble =
                    |bits: &[Option<S>]| {
                        digit(bits.iter().try_fold(0, |nibble, &bit| {
                            Some(nibble << 1 | Into::<u32>::into(bit?))
                        }))
                    };
                let mut text: Vec<u8> = symbols.rchunks(4).map(nibble).collect();
                if symbols.len() == self.len {
                    text.resize(self.hex_digits(), b'0');
                }
                text.reverse();
                text
            }
            TextFormat::Hex => spelled(self.hex_digits(), 4),
            TextFormat::Dec => {
                let mut text = vec![];
                for (index, value) in values.enumerate() {
                    let comma = if index > 0 || continues { "," } else { "" };
                    match value {
                        Some(value) => write!(text, "{comma}{value}")?,
                        None => write!(text, "{comma}?")?,
                    }
                }
                text
            }
        };
        out.write_all(&text)
    }
}
