//! Streams in the text formats.

use std::io::{Read, Write};

use anyhow::Result;
use gf_core::Element;

use super::{Decode, Run};
use crate::codes::Codec;
use crate::text::{Side, Syntax, TextFormat, TextOptions, Words};

/// Answers each word with what `convert` makes of it.
fn translate<S: Element>(
    [from, to]: [Syntax<'_, S>; 2],
    options: TextOptions,
    input: &mut dyn Read,
    run: &mut Run,
    mut convert: impl FnMut(&[Option<S>], &mut Run) -> Result<Vec<Option<S>>>,
) -> Result<()> {
    let mut words = Words::new(input, options, &from)?;
    let mut continues_line: bool = false;
    while let Some(word) = run.next(|before_waiting| words.next(before_waiting))? {
        let answer: Vec<Option<S>> = convert(&word.symbols, run)?;
        to.write(&answer, continues_line, &mut run.output)?;
        continues_line = !word.ends_line;
        if word.ends_line {
            writeln!(run.output)?;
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
    options: TextOptions,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let syntaxes =
        [Syntax::new(codec, format, Side::Message)?, Syntax::new(codec, format, Side::Word)?];
    translate(syntaxes, options, input, run, |message, _| {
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
    run: &mut Run,
) -> Result<()> {
    let keeps_parity: bool = options.codeword;
    let side: Side = if keeps_parity { Side::Word } else { Side::Message };
    let syntaxes = [Syntax::new(codec, format, Side::Word)?, Syntax::new(codec, format, side)?];
    let mut position: u64 = 0;
    translate(syntaxes, options.stream.text, input, run, |received, run| {
        let marked: Vec<usize> = (0..received.len()).filter(|&at| received[at].is_none()).collect();
        let erasures: Vec<usize> = options.erasures.within(position, received.len()).collect();
        let mut word: Vec<S> = known(received);
        let changed: Option<Vec<usize>> =
            correct(codec, &mut word, &marked, &erasures, options.max_errors())?;
        run.record(changed.as_deref(), |_| ())?;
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
    Ok(options.erasures.check_within(position)?)
}
