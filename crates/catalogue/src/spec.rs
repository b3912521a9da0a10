//! The syntax `name:key=value,key=value`.

use alloc::borrow::ToOwned;
use alloc::{format, string::String, vec::Vec};

use anyhow::{Context, Result, bail, ensure};
use binary_codes::BitMatrix;
use block_code::Swap;
use gf_core::{Backend, Element, Field, Gf2};
use gf_poly::Poly;

use crate::{AnyCodec, Part, expression};

/// The longest CODE that another may hold. It bounds their nesting.
const MAX_INNER_LEN: usize = 1000;

/// What the caller decides, and the keys do not.
#[derive(Clone, Copy)]
pub struct Settings {
    pub backend: Backend,
    /// The most bits in one block, where a symbol counts for at least eight.
    pub max_block_bits: usize,
    /// Reads the file that a key names.
    pub read_matrix: fn(&str) -> Result<BitMatrix>,
}

impl Default for Settings {
    fn default() -> Self {
        let read_matrix = |_: &str| bail!("only the `ecc` command reads a matrix from a file");
        Self { backend: Backend::best(), max_block_bits: usize::MAX, read_matrix }
    }
}

/// A key that a code lacks, or needs.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct KeyError(String);

/// The name and keys of a code.
pub struct Spec {
    pub name: String,
    pub settings: Settings,
    pairs: Vec<(String, String)>,
}

/// A hint at the closest of the known words, or nothing.
#[cfg(feature = "hints")]
pub fn suggestion<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> String {
    let word: String = word.chars().take(64).collect();
    let scored = known.map(|candidate| (strsim::jaro_winkler(&word, candidate), candidate));
    let best = scored.filter(|(score, _)| *score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or_else(String::new, |(_, candidate)| format!(" Did you mean `{candidate}`?"))
}

#[cfg(not(feature = "hints"))]
pub fn suggestion<'a>(_: &str, _: impl Iterator<Item = &'a str>) -> String {
    String::new()
}

impl Spec {
    pub fn parse(text: &str, settings: Settings) -> Result<Self> {
        let (name, keys) = text.split_once(':').unwrap_or((text, ""));
        let mut spec = Self { name: name.trim().to_lowercase(), settings, pairs: Vec::new() };
        let holds_codes = spec.name == "product";
        let mut open = 0;
        let is_end = |mark: char| {
            open += i32::from(mark == '(') - i32::from(mark == ')');
            mark == ',' && (open <= 0 || !holds_codes)
        };
        for pair in keys.split(is_end).map(str::trim).filter(|pair| !pair.is_empty()) {
            let (key, value) =
                pair.split_once('=').with_context(|| format!("`{pair}` is not key=value"))?;
            spec.add(key, value)?;
        }
        Ok(spec)
    }

    pub fn add(&mut self, key: &str, value: &str) -> Result<()> {
        let key = key.trim().to_lowercase();
        ensure!(!self.has(&key), "`{key}` is given twice");
        self.pairs.push((key, value.trim().to_owned()));
        Ok(())
    }

    pub fn allow_only(&self, keys: &[&str]) -> Result<()> {
        let Some((key, _)) = self.pairs.iter().find(|(key, _)| !keys.contains(&key.as_str()))
        else {
            return Ok(());
        };
        let hint = suggestion(key, keys.iter().copied());
        Err(KeyError(format!(
            "`{}` has no key `{key}`; it takes {}.{hint}",
            self.name,
            keys.join(", ")
        ))
        .into())
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(other, _)| other == key).map(|(_, value)| value.as_str())
    }

    /// A decimal, `0x` or `0b` number.
    pub fn number<T: TryFrom<u128>>(&self, key: &str) -> Result<Option<T>> {
        let Some(text) = self.text(key).map(str::to_lowercase) else { return Ok(None) };
        let number = expression::integer(&text).and_then(|number| T::try_from(number).ok());
        number.map(Some).with_context(|| {
            format!("{key}={text} is no whole number below 2^{}", 8 * size_of::<T>())
        })
    }

    pub fn polynomial<F: Field>(&self, key: &str, field: &F) -> Result<Option<Poly<F>>> {
        let read =
            |text: &str| expression::polynomial(field, text).with_context(|| format!("in `{key}`"));
        self.text(key).map(read).transpose()
    }

    /// A polynomial as the number whose digits are its coefficients.
    pub fn packed_polynomial<T: TryFrom<u128>>(
        &self,
        key: &str,
        field: &impl Field,
    ) -> Result<Option<T>> {
        if self.text(key).and_then(expression::integer).is_some() {
            return self.number(key);
        }
        let Some(polynomial) = self.polynomial(key, field)? else { return Ok(None) };
        let number = polynomial.to_integer().and_then(|number| T::try_from(number).ok());
        number.map(Some).with_context(|| format!("the degree of `{key}` is too high"))
    }

    pub fn binary_polynomial<T: TryFrom<u128>>(&self, key: &str) -> Result<Option<T>> {
        self.packed_polynomial(key, &Gf2::new())
    }

    /// The CODE that a key has in brackets.
    pub fn code(&self, key: &str) -> Result<AnyCodec> {
        let text = self.text(key).ok_or_else(|| self.lacks(key))?;
        let inner = match text.strip_prefix('(') {
            Some(rest) => {
                rest.strip_suffix(')').with_context(|| format!("`{key}` must end with `)`"))?
            }
            None => text,
        };
        ensure!(
            inner.len() <= MAX_INNER_LEN,
            "`{key}` is longer than the limit of {MAX_INNER_LEN} bytes"
        );
        crate::build(inner, self.settings, Part::Block).with_context(|| format!("in `{key}`"))
    }

    pub fn swap(&self) -> Result<Option<Swap>> {
        let [none, bits] = [None, Some(Swap::Bits)];
        let nibbles = Some(Swap::Nibbles);
        self.choice(
            "swap",
            &[("0", none), ("1", bits), ("nibbles", nibbles), ("false", none), ("true", bits)],
        )
    }

    /// The value of a key that is given, as `read` makes it out.
    pub fn given<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Self, &str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.has(key).then(|| read(self, key)).transpose()
    }

    /// A hex number as `count` symbols of `width` bits, highest first.
    pub fn symbols<S: Element>(
        &self,
        key: &str,
        count: usize,
        width: usize,
    ) -> Result<Option<Vec<S>>> {
        let len = count * width;
        let Some(text) = self.text(key).map(str::to_lowercase) else { return Ok(None) };
        let mut bits: Vec<u32> = Vec::new();
        for digit in text.strip_prefix("0x").unwrap_or(&text).chars().rev() {
            let digit: u32 =
                digit.to_digit(16).with_context(|| format!("{key}={text} is no hex number"))?;
            bits.extend((0..4).map(|bit| digit >> bit & 1));
        }
        ensure!(
            !bits.iter().skip(len).any(|&bit| bit == 1),
            "{key}={text} has more than {len} bits"
        );
        bits.resize(len, 0);
        let symbol =
            |bits: &[u32]| S::truncate(bits.iter().rev().fold(0, |value, bit| value << 1 | bit));
        Ok(Some(bits.chunks(width).rev().map(symbol).collect()))
    }

    pub fn has(&self, key: &str) -> bool {
        self.text(key).is_some()
    }

    pub fn required<T: TryFrom<u128>>(&self, key: &str) -> Result<T> {
        Ok(self.number(key)?.ok_or_else(|| self.lacks(key))?)
    }

    pub fn lacks(&self, key: &str) -> KeyError {
        KeyError(format!("`{}` needs the key `{key}`", self.name))
    }

    /// The value of the option named; the first is the default.
    pub fn choice<T: Clone>(&self, key: &str, options: &[(&str, T)]) -> Result<T> {
        let text = self.text(key).unwrap_or(options[0].0);
        let found = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        found.map(|(_, value)| value.clone()).with_context(|| {
            let names: Vec<&str> = options.iter().map(|(name, _)| *name).collect();
            format!("{key}={text} is none of {}", names.join(", "))
        })
    }

    pub fn flag(&self, key: &str) -> Result<bool> {
        self.choice(key, &[("0", false), ("1", true), ("false", false), ("true", true)])
    }
}
