//! A code, with what the commands need beyond its traits.

use anyhow::{Result, ensure};
use block_code::{Error, Interleaved, Padded, Padding, prelude::*};
use cyclic::algebraic::Solver;
use gf_core::{Backend, Element, Field, Gf, Notation};
use gf_poly::Poly;
use serde_json::{Map, Value};

/// The most bits in one block, which keeps a stream within 32 MiB.
const MAX_BLOCK_BITS: usize = 1 << 24;
/// The most symbols in one block.
const MAX_BLOCK_SYMBOLS: usize = 1 << 21;

pub type Shortenable<S> = Box<dyn Shorten<Symbol = S> + Send + Sync>;

/// Describes the decoding of a word with erasures.
pub type Explainer<S> = Box<dyn Fn(&[S], &[usize], Solver) -> Result<String> + Send + Sync>;

pub struct Codec<S> {
    pub code: Shortenable<S>,
    pub depth: usize,
    /// How a short block is filled, once the code is interleaved.
    pub padding: Padding,
    /// The field of the symbols, for reading powers.
    pub field: Option<Gf<S>>,
    pub backend: Backend,
    /// The longest burst of symbols that is always corrected.
    pub burst_len: usize,
    /// The length of a column, if the decoder corrects 2e + f < d in each and nothing else.
    pub bounded_len: Option<usize>,
    /// For a bit code: its hex form is a string of bytes, which may be short, and not one integer.
    pub in_bytes: bool,
    /// For a bit code: the hex digits of a message.
    pub message_digits: usize,
    pub facts: Map<String, Value>,
    pub explainer: Option<Explainer<S>>,
}

fn describe(field: &impl Field) -> String {
    let (q, generator): (u32, u32) = (field.q(), field.generator().into());
    match (field.degree(), field.characteristic(), field.polynomial()) {
        (1, ..) => format!("GF({q}), a = {generator}"),
        (_, 2, polynomial) => format!("GF({q}), polynomial {polynomial:#x}, a = {generator}"),
        (_, _, polynomial) => format!("GF({q}), polynomial {polynomial}, a = {generator}"),
    }
}

impl<S: Element> Codec<S> {
    /// A code with a fixed frame.
    pub fn new(code: impl BlockCode<Symbol = S> + Send + Sync + 'static) -> Self {
        Self::padded(code, Padding::None)
    }

    /// A code that takes short words by filling them.
    pub fn padded(
        code: impl BlockCode<Symbol = S> + Send + Sync + 'static,
        padding: Padding,
    ) -> Self {
        Self::shortenable(Padded::new(code, padding), padding)
    }

    /// A code that takes short words itself, as if it filled them so.
    pub fn shortenable(
        code: impl Shorten<Symbol = S> + Send + Sync + 'static,
        padding: Padding,
    ) -> Self {
        Self {
            depth: 1,
            padding: if code.starts_with_message() { padding } else { Padding::None },
            field: None,
            backend: Backend::Reference,
            burst_len: code.t(),
            bounded_len: Some(code.n()),
            in_bytes: false,
            message_digits: code.k().div_ceil(4),
            facts: Map::new(),
            explainer: None,
            code: Box::new(code),
        }
    }

    pub fn with_fact(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.facts.insert(key.to_owned(), value.into());
        self
    }

    pub fn with_field_fact(self, key: &str, field: &impl Field) -> Self {
        self.with_fact(key, describe(field))
    }

    pub fn with_generator(self, generator: &Poly<impl Field>) -> Self {
        self.with_fact("generator", generator.display(Notation::Power).to_string())
    }

    pub fn interleaved(mut self, depth: usize) -> Result<Self> {
        let symbols = MAX_BLOCK_SYMBOLS.min(MAX_BLOCK_BITS / self.symbol_bits().unwrap_or(16));
        let (n, limit) = (self.code.n(), symbols / self.code.n());
        ensure!(limit > 0, "a word has {n} symbols, but the limit is {symbols}");
        ensure!((1..=limit).contains(&depth), "depth is {depth}, but must be from 1 to {limit}");
        if depth > 1 {
            self.code = Box::new(Padded::new(Interleaved::new(self.code, depth)?, self.padding));
            self.message_digits = self.code.k().div_ceil(4);
            self.depth = depth;
            self.burst_len *= depth;
            self.explainer = None;
        }
        Ok(self)
    }

    /// The bits in a symbol; `None` for an alphabet whose size is no power of two.
    pub fn symbol_bits(&self) -> Option<usize> {
        self.code.q().is_power_of_two().then(|| self.code.q().ilog2() as usize)
    }

    /// Turns a message, whole or short, into its word.
    pub fn encode(&self, word: &mut Vec<S>) -> Result<(), Error> {
        word.resize(word.len() + self.code.parity_len(), S::ZERO);
        self.code.encode_shortened(word)
    }

    /// Corrects a word, whole or short. After an error it is as it was.
    pub fn correct(&self, word: &mut [S], erasures: &[usize], cap: usize) -> Result<usize, Error> {
        self.code.correct_shortened_with_erasures_capped(word, erasures, cap)
    }

    /// Turns a word, whole or short, into its message.
    pub fn strip(&self, word: &mut Vec<S>) -> Result<(), Error> {
        if self.code.starts_with_message() {
            word.truncate(word.len() - self.code.parity_len());
        } else {
            let mut message = vec![S::ZERO; self.code.k()];
            self.code.extract_message(word, &mut message)?;
            *word = message;
        }
        Ok(())
    }
}
