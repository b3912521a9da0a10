//! Decoding lines of signed confidences.

use std::io::{Read, Write};

use anyhow::Result;
use block_code::changes;
use gf_core::Element;
use soft_decision::Error;

use super::{Decode, Run};
use crate::codes::Codec;
use crate::soft::{Choice, Soft};
use crate::text::{
    Grammar, Malformed, Passage, Reading, Record, Records, Side, Syntax, TextFormat, Token, pattern,
};

/// Words of this many numbers.
struct Confidences(usize);

fn number(token: &Token<'_>) -> Option<f64> {
    if token.text == "?" {
        Some(0.0)
    } else {
        token.text.replace('−', "-").replace('∞', "inf").parse().ok()
    }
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

/// Where a comma may mark decimals: it stands inside a number, and something else parts the numbers.
fn doubtful_comma(passage: &Passage, joins_lines: bool) -> Option<usize> {
    let tokens: Vec<Token<'_>> = passage.tokens().skip(1).collect();
    let is_fraction = |token: &Token<'_>| {
        token.gap == "," && token.text.starts_with(|first: char| first.is_ascii_digit())
    };
    let has_cell_marks = passage.text.contains([';', '\t']) || passage.text.contains("\",\"");
    let is_list = tokens.windows(2).any(|pair| pair.iter().all(|token| token.gap == ","));
    let is_spaced = tokens
        .iter()
        .any(|token| token.gap.trim_start_matches(',').trim().is_empty() && token.gap != ",");
    let has_other_marks =
        has_cell_marks && !passage.text.contains('[') || !is_list && (is_spaced || joins_lines);
    let first = tokens.into_iter().find(is_fraction)?;
    (has_other_marks && !passage.text.contains('.')).then(|| first.offset - 1)
}

/// The numbers of a record. Unless lines are joined, it must hold whole words, or one short one.
fn numbers<S: Element>(record: Record, codec: &Codec<S>, options: &Decode) -> Result<Vec<f64>> {
    let mut passage = match record {
        Record::Numbers(passage) => passage,
        Record::Bytes { line, .. } => {
            return Err(Malformed::at(line, "", 0, "these are bytes, not confidences").into());
        }
        Record::EndOfBytes { .. } => return Ok(Vec::new()),
    };
    let text = options.stream.text;
    if text.read_as == Some(Reading::Decimals) {
        passage.text = pattern!(r"(\d),(\d)").replace_all(&passage.text, "$1.$2").into_owned();
    } else if let Some(at) =
        doubtful_comma(&passage, text.join_lines).filter(|_| text.read_as.is_none())
    {
        let cause = "this comma may part two numbers or mark decimals; --read-as plain or decimals picks one";
        return Err(passage.fault(at, cause).into());
    }
    let confidence = |token: Result<Token<'_>, Malformed>| {
        let token = token?;
        if token.gap.ends_with('(')
            && passage.text[token.end()..].starts_with(')')
            && !passage.is_source
        {
            return Err(
                token.fault("a number in brackets may be a negative one; write it with its sign")
            );
        }
        let number = number(&token).filter(|number| !number.is_nan());
        number.ok_or_else(|| token.fault(format!("{} is not a number", token.quoted())))
    };
    let numbers: Vec<f64> = passage.cells().map(confidence).collect::<Result<_, _>>()?;
    if !text.join_lines && !numbers.len().is_multiple_of(word_bits(codec)) {
        check_short(codec, numbers.len()).map_err(|cause| passage.fault(0, cause))?;
        if text.read_as != Some(Reading::Plain) {
            passage.refuse_empty_cells()?;
        }
    }
    Ok(numbers)
}

fn word_bits<S: Element>(codec: &Codec<S>) -> usize {
    codec.code.n() * codec.code.q().ilog2() as usize
}

/// Checks that so many confidences are a shortened word.
fn check_short<S: Element>(codec: &Codec<S>, count: usize) -> Result<(), String> {
    let symbol_bits = codec.code.q().ilog2() as usize;
    let is_short_word = Syntax::new(codec, TextFormat::Hex, Side::Word)
        .is_ok_and(|syntax| syntax.check_count(count / symbol_bits).is_ok());
    match is_short_word && count.is_multiple_of(symbol_bits) {
        true => Ok(()),
        false => {
            Err(format!("there are {count} confidences, but a word has {} bits", word_bits(codec)))
        }
    }
}

/// Their scale means nothing, and may be past that of `f32`. What is far above the median becomes infinite.
fn narrowed(numbers: &[f64]) -> Vec<f32> {
    let mut sizes: Vec<f64> =
        numbers.iter().map(|number| number.abs()).filter(|size| size.is_normal()).collect();
    let middle = sizes.len().saturating_sub(1) / 2;
    let median = if sizes.is_empty() {
        f64::MIN_POSITIVE
    } else {
        *sizes.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    numbers.iter().map(|number| (number / median) as f32).collect()
}

struct Decoder<'a, S: Element> {
    codec: &'a Codec<S>,
    choice: Choice<'a>,
    /// For the length of the last word.
    soft: (usize, Soft),
    options: &'a Decode,
    syntax: Syntax<'a, S>,
    position: u64,
}

impl<S: Element> Decoder<'_, S> {
    fn word(&mut self, numbers: &[f64], run: &mut Run) -> Result<()> {
        let symbol_bits = self.codec.code.q().ilog2() as usize;
        let n = numbers.len() / symbol_bits;
        if self.soft.0 != n {
            self.soft = (n, Soft::new(self.choice, self.codec, n)?);
        }
        let mut confidences = narrowed(numbers);
        for at in self.options.erasures.within(self.position, n) {
            confidences[at * symbol_bits..][..symbol_bits].fill(0.0);
        }
        self.position += n as u64;
        let mut hard = vec![S::ZERO; n];
        Soft::harden(&confidences, &mut hard);
        let mut word = hard.clone();
        let (is_decoded, margin) = match self.soft.1.decode(self.codec, &confidences, &mut word) {
            Ok(margin) => (true, Some(margin)),
            Err(Error::Doubtful { margin, .. }) => (false, Some(margin)),
            Err(error) if error.is_uncorrectable() => (false, None),
            Err(error) => return Err(error.into()),
        };
        let positions: Vec<usize> = changes(&hard, &word).map(|change| change.position).collect();
        run.record(is_decoded.then_some(&positions), |line| line["margin"] = margin.into())?;
        if !self.options.codeword {
            self.codec.strip(&mut word)?;
        }
        self.syntax.write(
            &word.into_iter().map(Some).collect::<Vec<_>>(),
            false,
            &mut run.output,
        )?;
        Ok(writeln!(run.output)?)
    }
}

pub fn decode<S: Element>(
    codec: &Codec<S>,
    (choice, soft): (Choice<'_>, Soft),
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let syntax = Syntax::new(
        codec,
        TextFormat::Hex,
        if options.codeword { Side::Word } else { Side::Message },
    )?;
    let mut decoder =
        Decoder { codec, choice, soft: (codec.code.n(), soft), options, syntax, position: 0 };
    let grammar = Confidences(word_bits(codec));
    let mut records = Records::new(input, options.stream.text, &grammar)?;
    let mut pending = Vec::new();
    while let Some(record) = run.next(|before_waiting| records.next(before_waiting))? {
        pending.extend(run.tolerate(numbers(record, codec, options))?.into_iter().flatten());
        let waiting = if options.stream.text.join_lines { pending.len() % grammar.0 } else { 0 };
        let ready: Vec<f64> = pending.drain(..pending.len() - waiting).collect();
        ready.chunks(grammar.0).try_for_each(|numbers| decoder.word(numbers, run))?;
    }
    if !pending.is_empty() {
        check_short(codec, pending.len()).map_err(|cause| anyhow::anyhow!("at the end {cause}"))?;
        decoder.word(&pending, run)?;
    }
    Ok(options.erasures.check_within(decoder.position)?)
}
