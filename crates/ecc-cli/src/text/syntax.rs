//! From numbers in the text formats to the symbols of a code.

use anyhow::{Result, ensure};
use block_code::Padding;
use gf_core::{Element, Field, Notation};

use super::{Grammar, Malformed, Passage, TextFormat, Token};
use crate::codes::Codec;

const MAX_LINE_SYMBOLS: usize = 1 << 21;

/// `None` is erased.
pub type Digits = Vec<Option<u8>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Message,
    Word,
}

/// How the messages or the words of one code are written.
#[derive(Clone, Copy)]
pub struct Syntax<'a, S: Element> {
    pub(super) codec: &'a Codec<S>,
    pub(super) format: TextFormat,
    pub(super) side: Side,
    /// Symbols in a whole one.
    pub len: usize,
}

/// The number that digits of `bits` bits spell, or `None` if one is erased.
fn number(digits: &[Option<u8>], bits: usize) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| Some(number << bits | u32::from(digit?)))
}

/// A power of alpha as the field reads it, from any way that books print one.
fn plain_power(text: &str) -> Option<String> {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let exponent: &str =
        ["\\alpha", "alpha", "α", "𝛼", "a"].into_iter().find_map(|name| text.strip_prefix(name))?;
    let lowered = |raised: char| match RAISED.iter().position(|&digit| digit == raised) {
        Some(digit) => Some(char::from(b'0' + digit as u8)),
        None => (raised == '⁻').then_some('-'),
    };
    match exponent.chars().map(lowered).collect::<Option<String>>() {
        Some(digits) if !digits.is_empty() => Some(format!("a^{digits}")),
        _ => Some(format!(
            "a{}",
            exponent.replace("**", "^").replace('−', "-").replace(['{', '}', '(', ')', ' '], "")
        )),
    }
}

impl<'a, S: Element> Syntax<'a, S> {
    pub fn new(codec: &'a Codec<S>, format: TextFormat, side: Side) -> Result<Self> {
        let q: u32 = codec.code.q();
        let can_write: bool = codec.symbol_bits().is_some() || format != TextFormat::Bits;
        ensure!(can_write, "symbols of GF({q}) are not bits; use --format dec");
        let has_field = codec.field.is_some() || q == 2;
        ensure!(
            has_field || format != TextFormat::Vector,
            "its symbols have no coordinates; use --format dec"
        );
        let len: usize = if side == Side::Message { codec.code.k() } else { codec.code.n() };
        Ok(Self { codec, format, side, len })
    }

    pub(super) fn is_bit_code(&self) -> bool {
        self.codec.code.q() == 2
    }

    /// The hex digits of a symbol, or for a bit code, of a whole word.
    pub(super) fn hex_digits(&self) -> usize {
        match self.side {
            _ if !self.is_bit_code() => 2 * size_of::<S>(),
            Side::Message => self.codec.message_digits,
            Side::Word => self.len.div_ceil(4),
        }
    }

    /// The fewest digits that make symbols by themselves.
    pub(super) fn digits_per_unit(&self) -> usize {
        match self.format {
            TextFormat::Hex if self.codec.in_bytes => 2,
            TextFormat::Hex => self.hex_digits(),
            _ => self.codec.symbol_bits().unwrap_or(1),
        }
    }

    /// Checks that so many symbols are whole words, or one short one.
    pub fn check_count(&self, count: usize) -> Result<(), String> {
        let len: usize = self.len;
        let what: &str = if self.side == Side::Message { "message" } else { "word" };
        let unit: &str = if self.is_bit_code() { "bits" } else { "symbols" };
        let parity: usize = len - self.codec.code.k();
        if count.is_multiple_of(len) {
            Ok(())
        } else if count > len || self.codec.padding == Padding::None {
            Err(format!("there are {count} {unit}, but a {what} has {len}"))
        } else if count <= parity {
            Err(format!("there are {count} {unit}, but the parity alone has {parity}"))
        } else if self.codec.in_bytes && !count.is_multiple_of(8) {
            Err(format!("there are {count} bits, which are not whole bytes"))
        } else {
            Ok(())
        }
    }

    /// The symbols of a passage, `None` where erased.
    pub(super) fn symbols(&self, passage: &Passage) -> Result<Vec<Option<S>>, Malformed> {
        if let Some(mark) = passage.text.find('?').filter(|_| self.side == Side::Message) {
            return Err(passage.fault(mark, "a message has no erasures"));
        }
        let mut symbols: Vec<Option<S>> = Vec::new();
        if self.format == TextFormat::Dec {
            passage.cells().try_for_each(|token| self.decimal_symbols(token?, &mut symbols))?;
            return Ok(symbols);
        }
        if self.format == TextFormat::Vector {
            passage.cells().try_for_each(|token| self.vector_symbols(token?, &mut symbols))?;
            return Ok(symbols);
        }
        let Some(first) = passage.tokens().next() else { return Ok(symbols) };
        let mut digits: Digits = self.digits(passage)?;
        let each: usize = self.digits_per_unit();
        let is_one_number: bool = self.is_number_code() && passage.tokens().nth(1).is_none();
        let zeros: usize = digits.iter().take_while(|&&digit| digit == Some(0)).count();
        // A number that stands alone may have any number of leading zeros.
        if is_one_number && !digits.len().is_multiple_of(each) && digits.len() - zeros <= each {
            digits.splice(..zeros, vec![Some(0); each - (digits.len() - zeros)]);
        }
        self.symbols_of_digits(&digits).map_err(|cause| first.fault(cause))
    }

    /// Whether a word is one number in hex.
    fn is_number_code(&self) -> bool {
        self.format == TextFormat::Hex && self.is_bit_code() && !self.codec.in_bytes
    }

    /// The digits of a passage, with zeros put in where a number that stands for itself lacks them.
    pub(super) fn digits(&self, passage: &Passage) -> Result<Digits, Malformed> {
        let (radix, prefix) = if self.format == TextFormat::Hex { (16, "0x") } else { (2, "0b") };
        let each: usize = self.digits_per_unit();
        let len_of =
            |token: Token<'_>| token.text.len() - if token.has_prefix(prefix) { 2 } else { 0 };
        let is_list: bool = passage.tokens().nth(1).is_some()
            && passage
                .tokens()
                .any(|token| token.has_prefix(prefix) || radix == 16 && token.gap.contains(','));
        let lists_words: bool = self.is_number_code()
            && is_list
            && passage.tokens().any(|token| len_of(token) % 2 == 1);
        let may_be_bytes: bool =
            lists_words && each > 2 && passage.tokens().all(|token| len_of(token) <= 2);
        let mut digits: Digits = Vec::new();
        for token in passage.cells() {
            let token: Token<'_> = token?;
            let own: Digits = token.digits(radix)?;
            let is_symbol: bool = radix == 16 && !self.is_bit_code();
            let stands_alone: bool = match radix {
                2 => is_list,
                _ if self.is_number_code() => lists_words,
                _ => is_symbol || is_list || own.len() == 1,
            };
            if may_be_bytes {
                return Err(token.fault(
                    "these may be the bytes of a word, or words; give each all its digits",
                ));
            }
            if stands_alone && own.len() > each && !own.len().is_multiple_of(each) {
                let unit: &str = if radix == 16 { "hex digits" } else { "bits" };
                return Err(
                    token.fault(format!("{} {unit} are not whole symbols of {each}", own.len()))
                );
            }
            if is_symbol {
                self.check_symbols(token, &own)?;
            }
            if stands_alone {
                digits.resize(digits.len() + each.saturating_sub(own.len()), Some(0));
            }
            digits.extend(own);
            if digits.len() > 4 * MAX_LINE_SYMBOLS {
                return Err(
                    token.fault(format!("the limit is {MAX_LINE_SYMBOLS} symbols on a line"))
                );
            }
        }
        Ok(digits)
    }

    fn symbol(&self, value: Option<u32>) -> Result<Option<S>, String> {
        match (value, self.codec.code.q()) {
            (Some(value), q) if value >= q => {
                Err(format!("a symbol is {value}, but must be below {q}"))
            }
            _ => Ok(value.map(S::truncate)),
        }
    }

    /// Names the column of a hex symbol that is too large.
    fn check_symbols(&self, token: Token<'_>, digits: &[Option<u8>]) -> Result<(), Malformed> {
        let each: usize = self.hex_digits();
        for (index, digits) in digits.chunks(each).enumerate() {
            self.symbol(number(digits, 4)).map_err(|cause| {
                let fault: Malformed = token.fault(cause);
                Malformed { column: fault.column + index * each, ..fault }
            })?;
        }
        Ok(())
    }

    pub(super) fn symbols_of_digits(
        &self,
        digits: &[Option<u8>],
    ) -> Result<Vec<Option<S>>, String> {
        let each: usize = self.digits_per_unit();
        let (bits, unit) =
            if self.format == TextFormat::Hex { (4, "hex digits") } else { (1, "bits") };
        if !digits.len().is_multiple_of(each) {
            let what: &str = if self.is_number_code() { "words" } else { "symbols" };
            return Err(format!("{} {unit} are not whole {what} of {each}", digits.len()));
        }
        if bits == 1 || !self.is_bit_code() {
            return digits.chunks(each).map(|digits| self.symbol(number(digits, bits))).collect();
        }
        let len: usize = if self.codec.in_bytes { 8 } else { self.len };
        let mut symbols: Vec<Option<S>> = Vec::with_capacity(4 * digits.len());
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

    /// A token is one symbol's coordinates, or those of several with nothing between.
    fn vector_symbols(
        &self,
        token: Token<'_>,
        symbols: &mut Vec<Option<S>>,
    ) -> Result<(), Malformed> {
        let Some(field) = &self.codec.field else { return self.decimal_symbols(token, symbols) };
        let is_one = field.characteristic() > 10 || token.text == "?";
        let each = if is_one { token.text.len() } else { field.degree() as usize };
        for part in token.text.as_bytes().chunks(each) {
            let symbol =
                str::from_utf8(part).ok().and_then(|part| field.parse(part, Notation::Vector).ok());
            if symbol.is_none() && part.iter().any(|&mark| mark != b'?') {
                let (m, p) = (field.degree(), field.characteristic());
                return Err(token.fault(format!(
                    "{} is not made of symbols, each {m} digits below {p}",
                    token.quoted()
                )));
            }
            symbols.push(symbol);
        }
        Ok(())
    }

    /// The value of a token in `dec`, which is `None` for an erasure.
    fn decimal(&self, token: &Token<'_>) -> Result<Option<u32>, ()> {
        if let Some(value) = token.text.parse().ok().or_else(|| token.whole_float()) {
            return Ok(Some(value));
        }
        let text: String = token.text.to_lowercase();
        let value: Option<u32> = match text.split_at_checked(2) {
            _ if matches!(&*text, "?" | "??") => return Ok(None),
            Some(("0x", digits)) => u32::from_str_radix(digits, 16).ok(),
            Some(("0b", digits)) => u32::from_str_radix(digits, 2).ok(),
            _ => {
                let field = self.codec.field.as_ref().ok_or(())?;
                field.parse(&plain_power(&text).ok_or(())?, Notation::Power).ok().map(Into::into)
            }
        };
        value.map(Some).ok_or(())
    }

    fn decimal_symbols(
        &self,
        token: Token<'_>,
        symbols: &mut Vec<Option<S>>,
    ) -> Result<(), Malformed> {
        if self.is_bit_code() && token.is_digits(2) {
            symbols
                .extend(token.digits(2)?.iter().map(|bit| bit.map(|bit| S::truncate(bit.into()))));
            return Ok(());
        }
        let value = self
            .decimal(&token)
            .map_err(|()| format!("{} is not a decimal symbol", token.quoted()));
        symbols
            .push(value.and_then(|value| self.symbol(value)).map_err(|cause| token.fault(cause))?);
        Ok(())
    }
}

impl<S: Element> Grammar for Syntax<'_, S> {
    fn format(&self) -> Option<TextFormat> {
        Some(self.format).filter(|&format| format != TextFormat::Vector)
    }

    fn accepts(&self, token: &Token<'_>) -> bool {
        match self.format {
            TextFormat::Hex => token.is_digits(16),
            TextFormat::Bits => token.is_digits(2),
            TextFormat::Vector => {
                token.text.chars().all(|mark| mark.is_ascii_digit() || ".?".contains(mark))
            }
            TextFormat::Dec => token.is_digits(2) || self.decimal(token).is_ok(),
        }
    }

    fn count(&self, passage: &Passage) -> Option<usize> {
        self.symbols(passage).ok().map(|symbols| symbols.len())
    }

    fn word_len(&self) -> usize {
        self.len
    }
}
