//! Streams in the text formats.

use std::io::{Read, Write};

use anyhow::Result;
use gf_core::Element;

use super::Corrector;
use crate::codes::Codec;
use crate::text::{Lines, Side, Syntax, TextFormat};

/// Answers each word of each line with what `convert` makes of it.
fn translate<S: Element>(
    [from, to]: [Syntax<'_, S>; 2],
    input: &mut dyn Read,
    output: &mut dyn Write,
    mut convert: impl FnMut(&[Option<S>]) -> Result<Vec<Option<S>>>,
) -> Result<()> {
    let mut lines = Lines::new(input)?;
    while let Some((number, line)) = lines.next_line()? {
        let symbols = from.parse(&line, number)?;
        for (index, word) in symbols.chunks(from.len).enumerate() {
            to.write(&convert(word)?, index > 0, output)?;
        }
        if !symbols.is_empty() {
            writeln!(output)?;
        }
        if lines.is_drained() {
            output.flush()?;
        }
    }
    Ok(())
}

fn known<S: Element>(symbols: &[Option<S>]) -> Vec<S> {
    symbols.iter().map(|symbol| symbol.unwrap_or_default()).collect()
}

pub fn encode<S: Element>(
    codec: &Codec<S>,
    format: TextFormat,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let syntaxes =
        [Syntax::new(codec, format, Side::Message)?, Syntax::new(codec, format, Side::Word)?];
    translate(syntaxes, input, output, |message| {
        let mut word = known(message);
        codec.encode(&mut word)?;
        Ok(word.into_iter().map(Some).collect())
    })
}

pub fn decode<S: Element>(
    corrector: &mut Corrector<'_, S>,
    format: TextFormat,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let (codec, keeps_parity) = (corrector.codec, corrector.keeps_parity);
    let side = if keeps_parity { Side::Word } else { Side::Message };
    let syntaxes = [Syntax::new(codec, format, Side::Word)?, Syntax::new(codec, format, side)?];
    translate(syntaxes, input, output, |received| {
        let marked: Vec<usize> = (0..received.len()).filter(|&at| received[at].is_none()).collect();
        let mut word = known(received);
        let is_restored = corrector.correct(&mut word, &marked, 16)?;
        // In a word that failed, whatever depends on an erased symbol stays unknown.
        let mut other_guess = word.clone();
        if !is_restored {
            marked.iter().for_each(|&at| other_guess[at] = S::ONE);
        }
        if !keeps_parity {
            codec.strip(&mut word)?;
            codec.strip(&mut other_guess)?;
        }
        Ok(word.into_iter().zip(other_guess).map(|(a, b)| (a == b).then_some(a)).collect())
    })?;
    corrector.check_end(0)
}
