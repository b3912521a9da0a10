//! The code of one step, on its message and ECC as whole bytes, highest bit first.

use alloc::boxed::Box;
use alloc::vec::Vec;

use bch::{BinaryBch, BinaryBuilder};
use block_code::check::in_range;
use block_code::{Error, prelude::*};
use gf_core::{Backend, Gf};
use reed_solomon::ReedSolomon;
use smallvec::SmallVec;

use crate::error::require;
use crate::hamming::Hamming;
use crate::{BuildError, Builder, Ecc};

/// The bits in a Reed-Solomon check.
const SYMBOL_BITS: usize = 10;

type Symbols = SmallVec<[u16; 1024]>;

#[derive(Clone, Debug)]
pub enum StepCode {
    Bch(Box<BinaryBch>),
    Hamming(Hamming),
    ReedSolomon(Box<ReedSolomon<Gf<u16>>>),
}

impl Builder {
    pub(crate) fn field_degree(&self, step: usize) -> usize {
        let of_polynomial = self.polynomial.map(|polynomial| polynomial.max(1).ilog2() as usize);
        of_polynomial.or(self.m).unwrap_or(step.ilog2() as usize + 4)
    }

    /// The bits of an ECC, without filler.
    pub(crate) fn ecc_bits(&self, step: usize) -> Result<usize, BuildError> {
        let is_bch = self.ecc.unwrap_or_default() == Ecc::Bch;
        let has_bch_settings =
            self.m.is_some() || self.polynomial.is_some() || self.masked.is_some();
        require(is_bch || !has_bch_settings, "`m`, `poly` and `mask` need `ecc` to be BCH")?;
        Ok(match self.ecc.unwrap_or_default() {
            Ecc::Bch => {
                let t = self.t.ok_or(BuildError::Settings("a BCH code needs `t`"))?;
                in_range("t", t, 1, bch::MAX_ERRORS)?
                    * in_range("m", self.field_degree(step), 3, 16)?
            }
            Ecc::ReedSolomon => 2 * SYMBOL_BITS * in_range("t", self.t.unwrap_or(4), 1, 64)?,
            Ecc::Hamming | Ecc::SmartMedia => 24 * in_range("t", self.t.unwrap_or(1), 1, 1)?,
        })
    }

    /// The code for messages of up to `longest` bytes.
    pub(crate) fn step_code(&self, step: usize, longest: usize) -> Result<StepCode, BuildError> {
        let backend = self.backend.unwrap_or_else(Backend::best);
        let t = self.t.unwrap_or(4);
        match self.ecc.unwrap_or_default() {
            Ecc::Bch => {
                let m = self.field_degree(step);
                require(self.m.is_none_or(|given| given == m), "the degree of `poly` is not `m`")?;
                let builder = match self.polynomial {
                    None => bch::standards::linux(m, t)?,
                    Some(polynomial) => {
                        let field = Gf::with_generator(1 << m, polynomial, 2);
                        BinaryBuilder::new(field?, t)
                    }
                };
                let builder = builder.nominal_parity(true).inverted(self.masked.unwrap_or(true));
                Ok(StepCode::Bch(Box::new(
                    builder.data_bits(8 * longest).backend(backend).build()?,
                )))
            }
            Ecc::ReedSolomon => {
                in_range("the bytes under one ECC", longest, 1, 1023 - 2 * t)?;
                let field = Gf::with_polynomial(1024, 0x409)?;
                let builder =
                    reed_solomon::Builder::new(field, longest + 2 * t, longest).first_root(1);
                let code = builder.backend(backend).build()?;
                Ok(StepCode::ReedSolomon(Box::new(code)))
            }
            ecc => {
                let is_whole = self.page.is_multiple_of(step) && self.extra.unwrap_or(0) == 0;
                require(
                    matches!(step, 256 | 512) && longest == step && is_whole,
                    "a Hamming code covers a `step` of 256 or 512 bytes, and no `meta`, `user`, `tail` or `extra`",
                )?;
                Ok(StepCode::Hamming(Hamming { has_linux_order: ecc == Ecc::Hamming }))
            }
        }
    }
}

/// A symbol for each byte of the message, and then the checks.
fn symbols(message: &[u8], ecc: &[u8], checks: usize) -> Symbols {
    let check = |index: usize| {
        let (byte, shift) = (SYMBOL_BITS * index / 8, SYMBOL_BITS * index % 8);
        (u16::from_le_bytes([ecc[byte], ecc[byte + 1]]) >> shift) % (1 << SYMBOL_BITS)
    };
    let mut word = Symbols::from_elem(0, message.len());
    word.iter_mut().zip(message).for_each(|(symbol, &byte)| *symbol = byte.into());
    word.extend((0..checks).map(check));
    word
}

fn store_checks(checks: &[u16], ecc: &mut [u8]) {
    for (index, &check) in checks.iter().enumerate() {
        let (byte, shift) = (SYMBOL_BITS * index / 8, SYMBOL_BITS * index % 8);
        let others = u16::from_le_bytes([ecc[byte], ecc[byte + 1]]) & !(0x3ff << shift);
        ecc[byte..byte + 2].copy_from_slice(&(others | check << shift).to_le_bytes());
    }
}

impl StepCode {
    pub fn d(&self) -> usize {
        match self {
            Self::Bch(code) => code.d(),
            Self::Hamming(_) => 4,
            Self::ReedSolomon(code) => code.d(),
        }
    }

    pub fn encode(&self, message: &[u8], ecc: &mut [u8]) -> Result<(), Error> {
        match self {
            Self::Bch(code) => code.encode_bytes(message, ecc)?,
            Self::Hamming(code) => code.encode(message, ecc),
            Self::ReedSolomon(code) => {
                let mut word = symbols(message, ecc, code.parity_len());
                code.encode_shortened(&mut word)?;
                store_checks(&word[message.len()..], ecc);
            }
        }
        Ok(())
    }

    /// Returns whether anything changed. `cap` counts bits, or a Reed-Solomon code's symbols.
    pub fn correct(&self, message: &mut [u8], ecc: &mut [u8], cap: usize) -> Result<bool, Error> {
        let changed = match self {
            Self::Bch(code) => code.correct_bytes(message, ecc, cap)?,
            Self::Hamming(code) => code.correct(message, ecc, cap)?,
            Self::ReedSolomon(code) => {
                let mut word = symbols(message, ecc, code.parity_len());
                let changed = code.correct_shortened_with_erasures_capped(&mut word, &[], cap)?;
                if changed > 0 {
                    let (data, checks) = word.split_at(message.len());
                    let bytes = data.iter().map(|&symbol| u8::try_from(symbol).ok());
                    let bytes: Vec<u8> =
                        bytes.collect::<Option<_>>().ok_or(Error::Uncorrectable)?;
                    message.copy_from_slice(&bytes);
                    store_checks(checks, ecc);
                }
                changed
            }
        };
        Ok(changed > 0)
    }
}
