//! Streams in the text formats.

use std::io::{Read, Write};

use anyhow::Result;
use block_code::stream::Tally;
use gf_core::Element;

use super::{Decode, report};
use crate::codes::Codec;
use crate::io::Output;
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
    symbols.iter().map(|symbol| symbol.unwrap_or(S::ZERO)).collect()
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

/// Corrects a word with `marked` symbols that had no value. Returns the positions that changed, or
/// `None` if it has too much damage.
fn correct<S: Element>(
    codec: &Codec<S>,
    word: &mut [S],
    marked: &[usize],
    erasures: &[usize],
    max_errors: usize,
) -> Result<Option<Vec<usize>>> {
    let received: Vec<S> = word.to_vec();
    match codec.correct(word, &[marked, erasures].concat(), max_errors) {
        Err(error) if error.is_uncorrectable() => return Ok(None),
        outcome => outcome?,
    };
    // A marked symbol changes even if it turns out to be zero.
    let differs = |at: &usize| word[*at] != received[*at] || marked.binary_search(at).is_ok();
    Ok(Some((0..word.len()).filter(differs).collect()))
}

pub fn decode<S: Element>(
    codec: &Codec<S>,
    options: &Decode,
    format: TextFormat,
    input: &mut dyn Read,
    output: &mut dyn Write,
    mut report: Option<&mut Output>,
) -> Result<Tally> {
    let keeps_parity: bool = options.codeword;
    let side: Side = if keeps_parity { Side::Word } else { Side::Message };
    let syntaxes = [Syntax::new(codec, format, Side::Word)?, Syntax::new(codec, format, side)?];
    let mut tally = Tally::default();
    let mut position: u64 = 0;
    translate(syntaxes, input, output, |received| {
        let marked: Vec<usize> = (0..received.len()).filter(|&at| received[at].is_none()).collect();
        let erasures: Vec<usize> = options.erasures.within(position, received.len()).collect();
        let mut word: Vec<S> = known(received);
        let changed: Option<Vec<usize>> =
            correct(codec, &mut word, &marked, &erasures, options.max_errors())?;
        if let Some(report) = &mut report {
            report::write_word(report, tally.blocks, changed.as_deref())?;
        }
        tally.record(changed.as_ref().map(Vec::len));
        position += received.len() as u64;
        // In a word that failed, whatever depends on an erased symbol stays unknown.
        let mut other_guess = word.clone();
        if changed.is_none() {
            marked.iter().for_each(|&at| other_guess[at] = S::ONE);
        }
        if !keeps_parity {
            codec.strip(&mut word)?;
            codec.strip(&mut other_guess)?;
        }
        Ok(word.into_iter().zip(other_guess).map(|(a, b)| (a == b).then_some(a)).collect())
    })?;
    options.erasures.check_within(position)?;
    Ok(tally)
}
