//! A code, with what the commands need beyond its traits.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, format, vec, vec::Vec};

use anyhow::{Context, Result, ensure};
use bch::{Bch, BinaryBch};
use binary_codes::BitMatrix;
use block_code::{Error, Interleaved, Padded, Padding, WordCode, prelude::*};
use burst::{Joint, standards::CdromMode2};
use flash_pages::Layout;
use gf_core::{Backend, Element, Field, Gf, Notation};
use gf_poly::Poly;
use gf_simd::arch::Threadsafe;
use reed_solomon::ReedSolomon;

#[cfg(target_has_atomic = "ptr")]
pub type Shortenable<S> = Box<dyn Shorten<Symbol = S> + Send + Sync>;
#[cfg(not(target_has_atomic = "ptr"))]
pub type Shortenable<S> = Box<dyn Shorten<Symbol = S>>;

#[cfg(target_has_atomic = "ptr")]
type AnyWordCode = Box<dyn WordCode + Send + Sync>;
#[cfg(not(target_has_atomic = "ptr"))]
type AnyWordCode = Box<dyn WordCode>;

/// Whose steps explain the decoding of a word.
pub enum Steps {
    /// Those of [`Codec::reed_solomon`].
    ReedSolomon,
    Bch(Box<Bch>),
    /// The syndrome, by this check matrix or by one derived from the encoder.
    Linear(Option<BitMatrix>),
    /// The decoder of Blaum's notes.
    Golay,
}

#[derive(Clone)]
pub enum Fact {
    Text(String),
    Number(usize),
}

/// Blocks that are more than words of a code.
pub enum Frames {
    /// Their steps fail one by one, and their spare areas say more.
    Pages { layout: Box<Layout>, per_block: Option<usize> },
    /// Each says how long its message is.
    Sectors(Box<CdromMode2>),
}

/// The share of random words that a decoder takes for damaged codewords.
#[derive(Clone, Copy)]
pub enum Noise {
    /// Those within `t` symbols of a codeword. If not exact, at most those.
    Spheres {
        n: usize,
        k: usize,
        t: usize,
        q: u32,
        is_exact: bool,
    },
    /// Those that differ from a codeword by one burst of up to `len` bits.
    Bursts {
        n: usize,
        k: usize,
        len: usize,
    },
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
    /// What is added to each block from its start, over and over; or nothing.
    pub randomizer: Vec<S>,
    pub frames: Option<Frames>,
    /// The code of each column, if it is one.
    pub reed_solomon: Option<ReedSolomon<Gf<S>>>,
    /// `None` if there is no formula for it.
    pub noise: Option<Noise>,
    /// The words in a block, all of which must pass for it.
    pub words: usize,
    pub facts: Vec<(&'static str, Fact)>,
    pub steps: Option<Steps>,
    /// The same code on integers, if it is a standard word.
    pub word_code: Option<AnyWordCode>,
    /// The same code on bytes, if its words are the data and then the ECC.
    pub on_bytes: Option<BinaryBch>,
}

fn describe(field: &impl Field) -> String {
    let (q, generator): (u32, u32) = (field.q(), field.generator().into());
    match (field.degree(), field.characteristic(), field.polynomial()) {
        (1, ..) => format!("GF({q}), a = {generator}"),
        (_, 2, polynomial) => format!("GF({q}), polynomial {polynomial:#x}, a = {generator}"),
        (_, _, polynomial) => format!("GF({q}), polynomial {polynomial}, a = {generator}"),
    }
}

impl Noise {
    pub fn of_radius(code: &impl Code) -> Self {
        Self::Spheres { n: code.n(), k: code.k(), t: code.t(), q: code.q(), is_exact: true }
    }
}

impl<S: Element> Codec<S> {
    /// A code with a fixed frame.
    pub fn new(code: impl BlockCode<Symbol = S> + Threadsafe + 'static) -> Self {
        Self::padded(code, Padding::None)
    }

    /// A code that takes short words by filling them.
    pub fn padded(
        code: impl BlockCode<Symbol = S> + Threadsafe + 'static,
        padding: Padding,
    ) -> Self {
        Self::shortenable(Padded::new(code, padding), padding)
    }

    /// A code that takes short words itself, as if it filled them so.
    pub fn shortenable(
        code: impl Shorten<Symbol = S> + Threadsafe + 'static,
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
            randomizer: Vec::new(),
            frames: None,
            reed_solomon: None,
            noise: Some(Noise::of_radius(&code)),
            words: 1,
            facts: Vec::new(),
            steps: None,
            word_code: None,
            on_bytes: None,
            code: Box::new(code),
        }
    }

    pub fn with_fact(mut self, key: &'static str, fact: Fact) -> Self {
        self.facts.push((key, fact));
        self
    }

    /// Drops the other forms of the code, whose words are no longer its own.
    pub(crate) fn alone(self) -> Self {
        Self { steps: None, word_code: None, on_bytes: None, ..self }
    }

    pub fn with_field_fact(self, key: &'static str, field: &impl Field) -> Self {
        self.with_fact(key, Fact::Text(describe(field)))
    }

    pub fn with_generator(self, generator: &Poly<impl Field>) -> Self {
        self.with_fact("generator", Fact::Text(generator.display(Notation::Power).to_string()))
    }

    pub fn interleaved(mut self, depth: usize, max_bits: usize) -> Result<Self> {
        let symbols =
            block_code::MAX_BLOCK_LEN.min(max_bits / self.symbol_bits().unwrap_or(16).max(8));
        let n: usize = self.code.n();
        let limit: usize = symbols / self.code.n();
        ensure!(limit > 0, "a word has {n} symbols, but the limit is {symbols}");
        ensure!((1..=limit).contains(&depth), "depth is {depth}, but must be from 1 to {limit}");
        if depth > 1 {
            ensure!(self.frames.is_none(), "its blocks cannot be interleaved");
            if self.has_whole_blocks || !self.code.starts_with_message() {
                self.padding = Padding::None;
            }
            self.words *= depth;
            self.code = Box::new(Padded::new(Interleaved::new(self.code, depth)?, self.padding));
            self.message_digits = self.code.k().div_ceil(4);
            self.depth = depth;
            self.burst_len *= depth;
            return Ok(self.alone());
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
