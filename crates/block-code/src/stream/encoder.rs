//! From bytes, as they arrive, to blocks.

use alloc::vec::Vec;

use super::packing::{First, Packer, Unpacker, put_block, take_block};
use super::shape::Shape;
use crate::{Error, Shorten, Symbol};

/// The symbols that are worked on at once. Words that were just copied would stall a codec's loads.
pub const BATCH_SYMBOLS: usize = 8 << 10;

#[derive(Debug)]
pub struct Encoder<S> {
    shape: Shape,
    input: Unpacker,
    output: Packer,
    words: Vec<S>,
}

impl<S: Symbol> Encoder<S> {
    pub fn new(code: &(impl Shorten<Symbol = S> + ?Sized)) -> Result<Self, Error> {
        let shape: Shape = Shape::of(code)?;
        Ok(Self { shape, input: Unpacker::default(), output: Packer::default(), words: Vec::new() })
    }

    /// The bytes that are ready, for the caller to take.
    pub fn output(&mut self) -> &mut Vec<u8> {
        &mut self.output.bytes
    }

    /// Encodes every block that is now whole.
    pub fn push(
        &mut self,
        code: &(impl Shorten<Symbol = S> + ?Sized),
        bytes: &[u8],
    ) -> Result<(), Error> {
        let Shape { data, .. } = self.shape;
        self.input.push(bytes);
        let blocks: usize = self.input.bits() / data;
        if let Some(words) = code.as_word_code() {
            for _ in 0..blocks {
                self.output.put_number(
                    self.shape.block(),
                    words.codeword_of(self.input.take_number(data)),
                );
            }
        } else if let Some(packed) = code.as_packed() {
            for _ in 0..blocks {
                let bytes: &mut Vec<u8> = &mut self.output.bytes;
                let start: usize = bytes.len();
                bytes.extend_from_slice(self.input.take_bytes(data / 8));
                bytes.resize(start + self.shape.block() / 8, 0);
                packed.encode_packed(&mut bytes[start..])?;
            }
        } else {
            let batch: usize = BATCH_SYMBOLS.div_ceil(code.n());
            for done in (0..blocks).step_by(batch) {
                self.encode_batch(code, batch.min(blocks - done))?;
            }
        }
        Ok(())
    }

    fn encode_batch(
        &mut self,
        code: &(impl Shorten<Symbol = S> + ?Sized),
        blocks: usize,
    ) -> Result<(), Error> {
        let n: usize = code.n();
        let k: usize = code.k();
        self.words.resize(blocks * n, S::default());
        if self.shape.symbol == 8 {
            self.words.chunks_exact_mut(n).for_each(|word| self.input.take(8, &mut word[..k]));
        } else {
            // Unpacking is fastest in one long run. The last message then moves first.
            self.input.take(self.shape.symbol, &mut self.words[..blocks * k]);
            for block in (1..blocks).rev() {
                self.words.copy_within(block * k..(block + 1) * k, block * n);
            }
        }
        code.encode_many(&mut self.words)?;
        self.output.put(self.shape.symbol, &self.words);
        Ok(())
    }

    /// Encodes what is left as a shortened block.
    pub fn finish(&mut self, code: &(impl Shorten<Symbol = S> + ?Sized)) -> Result<(), Error> {
        let width: usize = self.shape.symbol;
        let left: usize = self.input.bits();
        self.shape.check_partial(left)?;
        if left > 0 {
            let data_len: usize = left.div_ceil(width);
            let first = First { position: 0, bits: left - (data_len - 1) * width };
            self.words.resize(data_len + code.parity_len(), S::default());
            take_block(&mut self.input, width, first, &mut self.words[..data_len]);
            code.encode_shortened(&mut self.words)?;
            let first = First { position: code.message_start(), ..first };
            put_block(&mut self.output, width, first, &self.words);
        }
        self.output.finish();
        Ok(())
    }
}
