//! Symbols of up to eight bits.

use alloc::vec::Vec;

use block_code::{Error, check};
use gf_core::{Element, Field};
use gf_simd::{Backend, ByteCode, ByteCodec, LinearMap};

use super::Rows;
use crate::definition::Definition;
use cyclic::algebraic::Alphabet;

#[derive(Clone, Debug)]
pub struct Bytes {
    pub codec: ByteCodec,
    rows: Option<Rows>,
}

impl Bytes {
    pub fn new<F: Field>(
        definition: &Definition<F>,
        generator: &[F::Element],
        backend: Backend,
    ) -> Option<Self> {
        let decoder = &definition.decoder;
        let (field, k, parity) = (decoder.field().borrowed(), decoder.k(), definition.parity_len());
        let byte = |element: F::Element| definition.symbol_of(element).into() as u8;
        let powers: Vec<u8> = (0..field.q() - 1).map(|log| byte(field.exp(log))).collect();
        let log = |position: usize| field.log(decoder.locator(position)).unwrap_or(0) as u8;
        let locators: Vec<u8> = (0..decoder.n()).map(log).collect();
        let entries = super::parity_rows(&field, generator, decoder.order(), k);
        let parity_rows: Vec<u8> = entries.iter().map(|&entry| byte(entry)).collect();
        let first_root = decoder.roots().first as usize;
        let code = ByteCode {
            powers: &powers,
            locators: &locators,
            first_root,
            parity,
            parity_rows: &parity_rows,
        };

        let element = |symbol: u8| definition.element(F::Element::truncate(symbol.into()));
        let map = |factor: u32| {
            LinearMap::from_fn(|bit| byte(field.mul(element(factor as u8), element(bit))))
        };
        let rows =
            Rows::new(backend, (0..field.q()).map(map).collect(), powers[0], &parity_rows, parity);
        Some(Self { codec: ByteCodec::new(backend, &code)?, rows })
    }

    pub fn across_columns(&self, depth: usize) -> Option<&Rows> {
        self.rows.as_ref().filter(|rows| depth >= rows.min_depth)
    }

    #[inline]
    pub fn correct(
        &self,
        word: &mut [u8],
        d: usize,
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        if erasures.is_empty() {
            return self
                .codec
                .correct(word, &[], check::radius(d, 0, max_errors)?)
                .ok_or(Error::Uncorrectable);
        }
        let (mut seen, mut distinct, mut count) = ([false; 256], [0; 256], 0);
        for &position in erasures {
            if position >= word.len() {
                return Err(Error::ErasureOutOfRange { position, len: word.len() });
            }
            distinct[count % 256] = position as u8;
            count += usize::from(!core::mem::replace(&mut seen[position % 256], true));
        }
        let radius = check::radius(d, count, max_errors)?;
        self.codec.correct(word, &distinct[..count], radius).ok_or(Error::Uncorrectable)
    }
}
