//! The syntax `name:key=value,key=value`.

use alloc::borrow::ToOwned;
use alloc::{format, string::String, vec::Vec};

use anyhow::{Context, Result, bail, ensure};
use binary_codes::BitMatrix;
use gf_core::{Backend, Element};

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
        for pair in keys.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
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
        let (digits, radix) = match text.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0b", digits)) => (digits, 2),
            _ => (text.as_str(), 10),
        };
        let bits = 8 * size_of::<T>();
        let number = u128::from_str_radix(digits, radix).ok().and_then(|n| T::try_from(n).ok());
        number.map(Some).with_context(|| format!("{key}={text} is no whole number below 2^{bits}"))
    }

    /// A hex number as `len` bits, highest first.
    pub fn bits<S: Element>(&self, key: &str, len: usize) -> Result<Option<Vec<S>>> {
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
        Ok(Some(bits.into_iter().rev().map(S::truncate).collect()))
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
