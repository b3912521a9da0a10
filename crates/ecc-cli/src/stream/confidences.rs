//! Decoding lines of signed confidences.

use std::io::{Read, Write};

use anyhow::Result;
use block_code::changes;
use gf_core::Element;
use soft_decision::Error;

use super::{Decode, Run};
use crate::codes::Codec;
use crate::soft::Soft;
use crate::text::{
    Grammar, Malformed, Passage, Reading, Record, Records, Side, Syntax, TextFormat, Token,
};

/// Words of this many numbers.
struct Confidences(usize);

fn number(token: &Token<'_>) -> Option<f64> {
    if token.text == "?" { Some(0.0) } else { token.text.replace('−', "-").parse().ok() }
}

impl Grammar for Confidences {
    fn format(&self) -> Option<TextFormat> {
        None
    }

    fn accepts(&self, token: &Token<'_>) -> bool {
        number(token).is_some()
    }

    fn count(&self, passage: &Passage) -> Option<usize> {
        Some(passage.tokens().count())
    }

    fn word_len(&self) -> usize {
        self.0
    }
}

/// The numbers of a record. Unless lines are joined, it must hold whole words of `len`.
fn numbers(record: Record, len: usize, options: &Decode) -> Result<Vec<f64>, Malformed> {
    let mut passage: Passage = match record {
        Record::Numbers(passage) => passage,
        Record::Bytes { line, .. } => {
            return Err(Malformed::at(line, "", 0, "these are bytes, not confidences"));
        }
        Record::EndOfBytes { .. } => return Ok(Vec::new()),
    };
    let text = options.stream.text;
    let has_two_marks: bool = passage.text.contains([';', '\t']) || passage.text.contains("\",\"");
    let is_in_number = |(at, _): (usize, &str)| {
        passage.text[at + 1..].starts_with(|next: char| next.is_ascii_digit())
    };
    let comma: Option<(usize, &str)> =
        passage.text.match_indices(',').find(|&found| is_in_number(found));
    match (text.read_as, comma) {
        (Some(Reading::Decimals), _) => {
            passage.text = passage.text.replace("\",\"", "\" \"").replace(',', ".")
        }
        (None, Some((at, _))) if has_two_marks && !passage.text.contains(['.', '[']) => {
            return Err(passage.fault(at, "this comma may part two numbers or mark decimals; --read-as plain or decimals picks one"));
        }
        _ => {}
    }
    let finite = |token: Result<Token<'_>, Malformed>| {
        let token: Token<'_> = token?;
        if token.gap.ends_with('(')
            && passage.text[token.end()..].starts_with(')')
            && !passage.is_source
        {
            return Err(
                token.fault("a number in brackets may be a negative one; write it with its sign")
            );
        }
        number(&token)
            .filter(|number| number.is_finite())
            .ok_or_else(|| token.fault(format!("{} is not a finite number", token.quoted())))
    };
    let numbers: Vec<f64> = passage.cells().map(finite).collect::<Result<_, _>>()?;
    match numbers.len().is_multiple_of(len) || text.join_lines {
        true => Ok(numbers),
        false => Err(passage.fault(
            0,
            format!("there are {} confidences, but a word has {len} bits", numbers.len()),
        )),
    }
}

/// Their scale means nothing, and may be past that of `f32`.
fn narrowed(numbers: &[f64]) -> Vec<f32> {
    let largest: f64 =
        numbers.iter().fold(f64::MIN_POSITIVE, |largest, number| largest.max(number.abs()));
    numbers.iter().map(|number| (number / largest) as f32).collect()
}

pub fn decode<S: Element>(
    codec: &Codec<S>,
    soft: &Soft,
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let side: Side = if options.codeword { Side::Word } else { Side::Message };
    let syntax = Syntax::new(codec, TextFormat::Hex, side)?;
    let n: usize = codec.code.n();
    let symbol_bits: usize = codec.code.q().ilog2() as usize;
    let grammar = Confidences(n * symbol_bits);
    let mut records = Records::new(input, options.stream.text, &grammar)?;
    let mut pending: Vec<f64> = Vec::new();
    let mut position: u64 = 0;
    while let Some(record) = run.next(|before_waiting| records.next(before_waiting))? {
        pending.extend(
            run.tolerate(numbers(record, grammar.0, options).map_err(Into::into))?
                .into_iter()
                .flatten(),
        );
        for numbers in pending.chunks_exact(grammar.0) {
            let mut confidences: Vec<f32> = narrowed(numbers);
            options
                .erasures
                .within(position, n)
                .for_each(|at| confidences[at * symbol_bits..][..symbol_bits].fill(0.0));
            position += n as u64;
            let mut hard: Vec<S> = vec![S::ZERO; n];
            Soft::harden(&confidences, &mut hard);
            let mut word: Vec<S> = hard.clone();
            let (is_decoded, margin): (bool, Option<f32>) =
                match soft.decode(&confidences, &mut word) {
                    Ok(margin) => (true, Some(margin)),
                    Err(Error::Doubtful { margin, .. }) => (false, Some(margin)),
                    Err(error) if error.is_uncorrectable() => (false, None),
                    Err(error) => return Err(error.into()),
                };
            let positions: Vec<usize> =
                changes(&hard, &word).map(|change| change.position).collect();
            run.record(is_decoded.then_some(&positions), |line| line["margin"] = margin.into())?;
            if !options.codeword {
                codec.strip(&mut word)?;
            }
            syntax.write(
                &word.into_iter().map(Some).collect::<Vec<_>>(),
                false,
                &mut run.output,
            )?;
            writeln!(run.output)?;
        }
        pending.drain(..pending.len() - pending.len() % grammar.0);
    }
    anyhow::ensure!(
        pending.is_empty(),
        "at the end there are {} confidences, but a word has {} bits",
        pending.len(),
        grammar.0
    );
    Ok(options.erasures.check_within(position)?)
}
