//! `ecc identify`.

use std::io::Read;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use identify::{Candidate, Error, Sample};

use crate::io::{Input, print};
use crate::stream::Format;
use crate::text::{
    Grammar, Malformed, Passage, Record, Records, TextFormat, TextOptions, Token, resolve_numbers,
};
use crate::{Status, note};

const MAX_INPUT_BYTES: usize = 16 << 20;

/// The start of the input that shows whether it is text.
const PROBE_BYTES: usize = 256;

#[derive(clap::Args)]
pub struct Identify {
    /// A few intact words, one a line, or a stream of them [default: standard input]
    input: Option<PathBuf>,
    /// How the words are written [default: hex for text, and else raw]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// The data in a word, if known: bytes or symbols, or bits for a code that is not stored as bytes
    #[arg(long, value_name = "N")]
    data_len: Option<usize>,
    /// The input is a raw flash dump: find its page size, layout and code
    #[arg(long, conflicts_with_all = ["format", "data_len"])]
    nand: bool,
    #[command(flatten)]
    text: TextOptions,
}

/// Words of a length that is not known.
struct AnyWords(TextFormat);

impl Grammar for AnyWords {
    fn format(&self) -> Option<TextFormat> {
        Some(self.0)
    }

    fn accepts(&self, token: &Token<'_>) -> bool {
        token.is_digits(if self.expects_hex() { 16 } else { 10 })
    }

    fn count(&self, _: &Passage) -> Option<usize> {
        None
    }

    fn word_len(&self) -> usize {
        usize::MAX
    }
}

/// The digits or symbols of a word.
fn numbers(passage: &Passage, format: TextFormat) -> Result<Vec<u16>, Malformed> {
    let is_list: bool = passage.tokens().nth(1).is_some();
    let mut word: Vec<u16> = Vec::new();
    for token in passage.cells() {
        let token: Token<'_> = token?;
        let values: Option<Vec<u16>> = match format {
            TextFormat::Dec => {
                let value: Option<u32> = token.text.parse().ok().or(token.whole_float());
                value.and_then(|value| value.try_into().ok()).map(|value| vec![value])
            }
            TextFormat::Hex => {
                token.digits(16)?.into_iter().map(|digit| digit.map(u16::from)).collect()
            }
            TextFormat::Bits | TextFormat::Vector => {
                token.digits(2)?.into_iter().map(|digit| digit.map(u16::from)).collect()
            }
        };
        let values: Vec<u16> =
            values.ok_or_else(|| token.fault(format!("{} is no intact symbol", token.quoted())))?;
        if format == TextFormat::Hex && is_list && values.len() % 2 == 1 {
            word.push(0);
        }
        word.extend(values);
    }
    Ok(word)
}

fn looks_like_text(bytes: &[u8]) -> bool {
    let start: &[u8] = &bytes[..bytes.len().min(PROBE_BYTES)];
    let has_mark: bool = matches!(
        start,
        [0xff, 0xfe, 9..=126, 0, ..] | [0xfe, 0xff, 0, 9..=126, ..] | [0xef, 0xbb, 0xbf, ..]
    );
    let is_printable = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
    has_mark || start.iter().all(is_printable) && std::str::from_utf8(bytes).is_ok()
}

impl Identify {
    fn in_text(&self, text: &[u8], format: TextFormat) -> Result<Result<Vec<Candidate>, Error>> {
        let grammar = AnyWords(format);
        let mut records = Records::new(text, self.text, &grammar)?;
        let mut words: Vec<Vec<u16>> = Vec::new();
        let mut strings: Vec<Vec<u8>> = Vec::new();
        let mut bytes: Vec<u8> = Vec::new();
        while let Some(record) = records.next(&mut || Ok(()))? {
            match record {
                Record::Numbers(mut passage) => {
                    resolve_numbers(&mut passage, format, self.text.read_as, 1 << 16)?;
                    words.push(numbers(&passage, format)?);
                }
                Record::Bytes { bytes: part, line, .. } => {
                    ensure!(
                        !part.contains(&None),
                        "line {line} has an erasure, and the words must be intact"
                    );
                    bytes.extend(part.into_iter().flatten());
                    ensure!(
                        bytes.len() <= MAX_INPUT_BYTES,
                        "the limit is 16 MiB; give the first few words"
                    );
                }
                Record::EndOfBytes { .. } if strings.len() == identify::MAX_WORDS => bytes.clear(),
                Record::EndOfBytes { .. } => strings.push(std::mem::take(&mut bytes)),
            }
        }
        ensure!(
            words.is_empty() || strings.is_empty(),
            "the input mixes dumps or strings with other lines"
        );
        if self.text.join_lines {
            words = vec![words.concat()];
        }
        let digits: Vec<Vec<u8>> =
            words.iter().map(|word| word.iter().map(|&digit| digit as u8).collect()).collect();
        let sample: Sample = match (&strings[..], format) {
            ([stream], _) => return Ok(identify::in_stream(stream, self.data_len)),
            ([_, ..], _) => Sample::bytes(&strings),
            (_, TextFormat::Hex) => Sample::hex_digits(&digits),
            (_, TextFormat::Bits | TextFormat::Vector) => Sample::bits(&digits),
            (_, TextFormat::Dec) => Sample::symbols(&words),
        };
        Ok(self.data_len.into_iter().fold(sample, Sample::with_data_len).identify())
    }

    pub fn run(&self) -> Result<Status> {
        let mut source = Input::open(self.input.as_deref())?;
        let mut input = Vec::new();
        source.by_ref().take(MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut input)?;
        ensure!(
            self.nand || input.len() <= MAX_INPUT_BYTES,
            "the limit is 16 MiB; give the first few words"
        );
        let format =
            self.format.unwrap_or(if looks_like_text(&input) { Format::Hex } else { Format::Raw });
        ensure!(
            format != Format::Vector,
            "coordinates need a field, so give the words in hex, dec or bits"
        );
        let outcome = match format.text() {
            _ if self.nand => identify::in_dump(&input, input.len() as u64 + source.rest_len()?),
            Some(format) => self.in_text(&input, format)?,
            None if format == Format::Raw => identify::in_stream(&input, self.data_len),
            None => bail!("the words must be intact, so confidences are of no use"),
        };
        match outcome {
            Ok(found) if found.is_empty() && self.nand => {
                note!(
                    "ecc: no layout fits; the dump must have its spare areas, start with a page, and not be scrambled"
                );
            }
            Ok(found) if found.is_empty() => {
                note!(
                    "ecc: no code fits; every word must be intact, and without its sync marker or scrambling"
                );
                if format == Format::Raw && self.data_len.is_none() {
                    note!(
                        "ecc: if the stream ends in part of a word, cut that off or give --data-len"
                    );
                }
            }
            Ok(found) => {
                print(
                    found
                        .iter()
                        .map(|candidate| format!("{}\n", candidate.code))
                        .collect::<String>(),
                )?;
                if let Some((last, first)) = found.iter().find_map(|candidate| {
                    Some((&candidate.code, candidate.code.with_parity_first()?))
                }) {
                    note!(
                        "ecc: the words cannot show which end is parity. It is last in `{last}`, and first in `{first}`"
                    );
                }
                return Ok(Status::Fine);
            }
            Err(ref error @ Error::TooLittleEvidence { ref hint, .. }) => {
                let hint: String =
                    hint.iter().map(|code| format!(". So far `{code}` fits best")).collect();
                note!("ecc: {error}{hint}");
            }
            Err(error) => return Err(error.into()),
        }
        Ok(Status::Uncorrected)
    }
}
