//! Streams of bytes.
//!
//! Blocks lie end to end with no gaps between their bits. The last is shortened to the data that is
//! left, if need be by part of its first symbol, and zeros fill the last byte. A longer input thus
//! always gives a longer stream, whose length alone tells where the data ends.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use gf_core::Element;

use super::Corrector;
use super::packing::{Packer, Unpacker};
use crate::codes::{Codec, Shortening};

/// The sizes of a block, in bits.
#[derive(Clone, Copy)]
struct Shape {
    symbol: usize,
    data: usize,
    parity: usize,
}

impl Shape {
    fn of<S: Element>(codec: &Codec<S>) -> Result<Self> {
        let symbol = codec.symbol_bits().with_context(|| {
            format!("symbols of GF({}) do not pack into bytes; use --format dec", codec.code.q())
        })?;
        Ok(Self { symbol, data: codec.code.k() * symbol, parity: codec.code.parity_len() * symbol })
    }

    fn first_symbol(self, bits: usize) -> usize {
        (bits - 1) % self.symbol + 1
    }

    /// The data bits in the last `left` bits of a stream, after `blocks` whole blocks.
    fn data_in_tail(self, blocks: u64, left: usize) -> Option<usize> {
        let done = (blocks % 8) as usize * self.data;
        let with_parity = |data: usize| data + data.div_ceil(self.data) * self.parity;
        let mut whole_bytes = (done.next_multiple_of(8) - done..=left).step_by(8);
        whole_bytes.find(|&data| (left.saturating_sub(7)..=left).contains(&with_parity(data)))
    }

    fn take<S: Element>(self, input: &mut Unpacker<'_>, bits: usize, symbols: &mut Vec<S>) {
        symbols.clear();
        if !bits.is_multiple_of(self.symbol) {
            input.take(1, bits % self.symbol, symbols);
        }
        input.take(bits / self.symbol, self.symbol, symbols);
    }

    fn put<S: Element>(
        self,
        output: &mut Packer<'_>,
        symbols: &[S],
        data_bits: usize,
    ) -> Result<()> {
        let (partial, whole) =
            symbols.split_at(usize::from(!data_bits.is_multiple_of(self.symbol)));
        output.put(partial, data_bits % self.symbol)?;
        Ok(output.put(whole, self.symbol)?)
    }
}

fn check_last_block<S: Element>(codec: &Codec<S>, bits: usize, whole: usize) -> Result<()> {
    let (unit, name) = if (bits | whole).is_multiple_of(8) { (8, "bytes") } else { (1, "bits") };
    ensure!(
        bits == 0 || codec.shortening != Shortening::Refused,
        "the input ends with {} {name} of data, but this code has only whole blocks of {}",
        bits / unit,
        whole / unit
    );
    Ok(())
}

pub fn encode<S: Element>(
    codec: &Codec<S>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let shape = Shape::of(codec)?;
    let (mut input, mut output) = (Unpacker::new(input, shape.data), Packer::new(output));
    let (mut word, mut bytes): (Vec<S>, Vec<u8>) = (vec![], vec![]);
    let mut block = |input: &mut Unpacker<'_>, output: &mut Packer<'_>, bits: usize| {
        if let Some(code) = &codec.packed {
            bytes.clear();
            input.take(bits / 8, 8, &mut bytes);
            bytes.resize((bits + shape.parity) / 8, 0);
            let (data, parity) = bytes.split_at_mut(bits / 8);
            code.encode_bytes(data, parity)?;
            return Ok(output.put(&bytes, 8)?);
        }
        shape.take(input, bits, &mut word);
        codec.encode(&mut word)?;
        shape.put(output, &word, bits)
    };
    while input.refill()? {
        while input.bits() >= shape.data {
            block(&mut input, &mut output, shape.data)?;
        }
        output.flush()?;
    }
    let left = input.bits();
    check_last_block(codec, left, shape.data)?;
    if left > 0 {
        block(&mut input, &mut output, left)?;
    }
    Ok(output.finish()?)
}

pub fn decode<S: Element>(
    corrector: &mut Corrector<'_, S>,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let (codec, shape) = (corrector.codec, Shape::of(corrector.codec)?);
    // Unless blocks are whole bytes, only a further byte shows that one is not the last.
    let lookahead =
        shape.data + shape.parity + if (shape.data | shape.parity) % 8 == 0 { 0 } else { 8 };
    let (mut input, mut output) = (Unpacker::new(input, lookahead), Packer::new(output));
    let (mut word, mut bytes, mut blocks): (Vec<S>, Vec<u8>, u64) = (vec![], vec![], 0);
    let mut tail: Option<usize> = None;
    loop {
        let bits = match &mut tail {
            None if input.bits() >= lookahead => shape.data,
            None => {
                output.flush()?;
                if !input.refill()? {
                    tail = Some(checked_tail(corrector, shape, blocks, input.bits())?);
                }
                continue;
            }
            Some(0) => return Ok(output.finish()?),
            Some(left) => {
                let bits = shape.data.min(*left);
                *left -= bits;
                bits
            }
        };
        blocks += 1;
        if let Some(code) = codec.packed.as_ref().filter(|_| corrector.needs_no_positions()) {
            bytes.clear();
            input.take((bits + shape.parity) / 8, 8, &mut bytes);
            corrector.correct_packed(code, &mut bytes)?;
            output.put(if corrector.keeps_parity { &bytes } else { &bytes[..bits / 8] }, 8)?;
            continue;
        }
        shape.take(&mut input, bits + shape.parity, &mut word);
        corrector.correct(&mut word, &[], shape.first_symbol(bits))?;
        if !corrector.keeps_parity {
            codec.strip(&mut word)?;
        }
        shape.put(&mut output, &word, bits)?;
    }
}

fn checked_tail<S: Element>(
    corrector: &Corrector<'_, S>,
    shape: Shape,
    blocks: u64,
    left: usize,
) -> Result<usize> {
    let data = shape.data_in_tail(blocks, left).with_context(|| {
        let (whole, parity) = (shape.data + shape.parity, shape.parity);
        let (unit, name) = if (whole | parity) % 8 == 0 { (8, "bytes") } else { (1, "bits") };
        format!(
            "the input is cut short or of another code: it ends with {} {name}, but a block has {}, {} of them parity",
            left / unit,
            whole / unit,
            parity / unit
        )
    })?;
    check_last_block(corrector.codec, data % shape.data, shape.data)?;
    let symbols = (data + data.div_ceil(shape.data) * shape.parity).div_ceil(shape.symbol);
    corrector.check_end(symbols as u64).map(|()| data)
}
