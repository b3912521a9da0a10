//! A code, with what the commands need beyond its traits.

use anyhow::{Context, Result, ensure};
use bch::nand::PageLayout;
use block_code::{Error, Interleaved, Masked, Padded, Padding, prelude::*};
use burst::{Joint, standards::CdromMode2};
use cyclic::algebraic::Solver;
use gf_core::{Backend, Element, Field, Gf, Notation};
use gf_poly::Poly;
use reed_solomon::ReedSolomon;
use serde_json::{Map, Value};

/// The most bits in one block, which keeps a stream within 32 MiB.
const MAX_BLOCK_BITS: usize = 1 << 24;
/// The most symbols in one block.
const MAX_BLOCK_SYMBOLS: usize = 1 << 21;

pub type Shortenable<S> = Box<dyn Shorten<Symbol = S> + Send + Sync>;

/// Describes the decoding of a word with erasures.
pub type Explainer<S> = Box<dyn Fn(&[S], &[usize], Solver) -> Result<String> + Send + Sync>;

/// Blocks that are more than words of a code.
pub enum Frames {
    /// Their steps fail one by one, and their spare areas say more.
    Pages { layout: Box<PageLayout>, per_block: Option<usize> },
    /// Each says how long its message is.
    Sectors(Box<CdromMode2>),
}

/// The share of random words that a decoder takes for damaged codewords.
#[derive(Clone, Copy)]
pub enum NoiseShare {
    Exact(f64),
    AtMost(f64),
}

pub struct Codec<S: Element> {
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
    /// Whether a stream has only whole blocks, though a line may be short.
    pub has_whole_blocks: bool,
    /// Whether the CCSDS randomiser is added to each block.
    pub is_randomized: bool,
    pub frames: Option<Frames>,
    /// The code of each column, if it is one.
    pub reed_solomon: Option<ReedSolomon<Gf<S>>>,
    /// `None` if there is no formula for it.
    pub noise: Option<NoiseShare>,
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

impl NoiseShare {
    pub fn of_radius(n: usize, k: usize, t: usize, q: u32) -> Self {
        Self::Exact(binary_codes::channel::noise_accepted(n, n - k, t, q))
    }

    /// For a block that needs so many words to pass.
    pub fn for_all(self, words: usize) -> Self {
        match self {
            Self::Exact(share) => Self::Exact(share.powf(words as f64)),
            Self::AtMost(share) => Self::AtMost(share.powf(words as f64)),
        }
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
            has_whole_blocks: false,
            is_randomized: false,
            frames: None,
            reed_solomon: None,
            noise: Some(NoiseShare::of_radius(code.n(), code.k(), code.t(), code.q())),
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
        let n: usize = self.code.n();
        let limit: usize = symbols / self.code.n();
        ensure!(limit > 0, "a word has {n} symbols, but the limit is {symbols}");
        ensure!((1..=limit).contains(&depth), "depth is {depth}, but must be from 1 to {limit}");
        if depth > 1 {
            ensure!(self.frames.is_none(), "its blocks cannot be interleaved");
            if self.has_whole_blocks {
                self.padding = Padding::None;
            }
            self.noise = self.noise.map(|noise| noise.for_all(depth));
            self.code = Box::new(Padded::new(Interleaved::new(self.code, depth)?, self.padding));
            self.message_digits = self.code.k().div_ceil(4);
            self.depth = depth;
            self.burst_len *= depth;
            self.explainer = None;
        }
        Ok(self)
    }

    /// Decodes the words of each block together.
    pub fn joint(mut self) -> Result<Self> {
        let code = self.reed_solomon.clone().filter(|_| self.depth > 1);
        let code = code.context("--joint needs a Reed-Solomon code with a depth of 2 or more")?;
        let joint = Joint::new(code, self.depth)?;
        self.burst_len = joint.burst_len();
        self.code = Box::new(Padded::new(joint, self.padding));
        self.bounded_len = None;
        self.noise = None;
        Ok(self)
    }

    /// Adds a constant to the parity of every word.
    pub fn with_parity_mask(mut self, mask: &[S]) -> Result<Self> {
        let code = Masked::parity(self.code, mask)?;
        // Its steps would be those of another word.
        self.explainer = None;
        self.reed_solomon = None;
        self.code = Box::new(code);
        Ok(self)
    }

    pub fn randomized(mut self) -> Result<Self> {
        let sequence: [S; 255] =
            reed_solomon::standards::CCSDS_RANDOMIZER.map(|byte| S::truncate(byte.into()));
        self.code = Box::new(Masked::word(self.code, &sequence)?);
        self.explainer = None;
        self.is_randomized = true;
        Ok(self)
    }

    /// The symbols in the whole message that starts so.
    pub fn message_len(&self, start: impl Iterator<Item = S>) -> usize {
        let Some(Frames::Sectors(code)) = &self.frames else { return self.code.k() };
        let start: Vec<u8> = start.take(24).map(|symbol| Into::<u32>::into(symbol) as u8).collect();
        code.message_len(&start).unwrap_or(code.k())
    }

    /// The bits in a symbol; `None` for an alphabet whose size is no power of two.
    pub fn symbol_bits(&self) -> Option<usize> {
        self.code.q().is_power_of_two().then(|| self.code.q().ilog2() as usize)
    }

    /// Turns a message, whole or short, into its word.
    pub fn encode(&self, word: &mut Vec<S>) -> Result<(), Error> {
        word.resize(self.code.n().min(word.len() + self.code.parity_len()), S::ZERO);
        self.code.encode_shortened(word)
    }

    /// Corrects a word, whole or short. After an error it is as it was.
    pub fn correct(&self, word: &mut [S], erasures: &[usize], cap: usize) -> Result<usize, Error> {
        self.code.correct_shortened_with_erasures_capped(word, erasures, cap)
    }

    /// Turns a word, whole or short, into its message.
    pub fn strip(&self, word: &mut Vec<S>) -> Result<(), Error> {
        if word.len() == self.code.n() && self.code.starts_with_message() {
            word.truncate(self.message_len(word.iter().copied()));
            return Ok(());
        }
        let mut message: Vec<S> = vec![S::ZERO; word.len() - self.code.parity_len()];
        self.code.extract_shortened_message(word, &mut message)?;
        *word = message;
        Ok(())
    }
}
