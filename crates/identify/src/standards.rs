//! The named codes. Some are tried one by one, and others are names for parameters that were found.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};

use bch::standards::{self as bch_words, Frame};
use block_code::{Code, Detect, Interleaved, Masked, Padded, Padding, Shorten, Symbol};
use catalogue::{AnyCodec, ENTRIES, Part, Recognition, Settings, Shortenable, with_codec};
use gf_core::{Backend, Element, Field, Gf};
use reed_solomon::{ReedSolomon, standards as rs};

use crate::sample::{Reading, Word};
use crate::tables::Tables;
use crate::{Basis, BchParameters, Candidate, Description, Layout, ReedSolomonParameters};

/// The bits that it takes to name one of the standards that have a given length.
const NAMING_BITS: usize = 3;

/// What the name of CCSDS saves over its unusual polynomial, root, step, basis and depth.
const CCSDS_SAVING: usize = 24;

type Detector = Shortenable<u8>;

fn narrow<S: Symbol>(word: &[u16]) -> Option<Vec<S>> {
    word.iter().map(|&symbol| S::try_from(symbol.into()).ok()).collect()
}

fn named(name: String, words: usize, check_bits: usize) -> Candidate {
    Candidate::new(Description::Named(name), words * check_bits, NAMING_BITS)
}

/// The standards that are known by their words.
fn standard_words() -> Vec<(String, Detector)> {
    let names = ENTRIES.iter().flat_map(|entry| {
        let forms = if let Recognition::Words(forms) = entry.recognition { forms } else { &[] };
        forms.iter().map(|keys| with_keys(entry.name, [keys.to_string()]))
    });
    names
        .filter_map(move |name| match catalogue::build(&name, Settings::default(), Part::Word) {
            Ok(AnyCodec::Narrow(codec)) => Some((name, codec.code)),
            _ => None,
        })
        .collect()
}

/// Tries those, whose words all have n symbols, perhaps after some zeros that fill a digit.
fn fitting(tables: &Tables, reading: &Reading, q: u32) -> Vec<Candidate> {
    let is_word_of = |code: &Detector, word: &Word| {
        let most_padding: usize = if reading.is_padded && code.q() == 2 { 7 } else { 0 };
        let Some(padding) = word.len().checked_sub(code.n()).filter(|&len| len <= most_padding)
        else {
            return false;
        };
        !word[..padding].contains(&1)
            && narrow(&word[padding..]).is_some_and(|word| code.is_codeword(&word) == Ok(true))
    };
    let fits = |(_, code): &&(String, Detector)| {
        code.q() == q
            && reading
                .data_len
                .is_none_or(|len| len == code.k() || code.q() == 2 && len == code.k().div_ceil(8))
            && reading.words.iter().all(|word| is_word_of(code, word))
    };
    let candidate = |(name, code): &(String, Detector)| {
        named(name.clone(), reading.words.len(), code.parity_len() * code.q().ilog2() as usize)
    };
    tables.standards.get_or_init(standard_words).iter().filter(fits).map(candidate).collect()
}

pub fn on_bits(tables: &Tables, reading: &Reading) -> Vec<Candidate> {
    fitting(tables, reading, 2)
}

/// Tries a code whose words may be shortened.
fn shortened<C: Shorten>(
    reading: &Reading,
    code: &C,
    name: impl Fn(usize) -> String,
) -> Option<Candidate> {
    let k: usize = reading.longest().checked_sub(code.parity_len())?;
    let fits = |word: &Word| {
        narrow(word).is_some_and(|word| code.is_shortened_codeword(&word) == Ok(true))
    };
    let check_bits: usize = code.parity_len() * code.q().ilog2() as usize;
    (reading.data_len.is_none_or(|len| len == k) && reading.words.iter().all(fits))
        .then(|| named(name(k), reading.words.len(), check_bits))
}

fn ccsds_name(e: usize, basis: Basis, k: usize, depth: usize) -> String {
    let keys = [
        (e != 16, format!("e={e}")),
        (basis != Basis::Dual, "basis=conventional".to_string()),
        (k + 2 * e != 255, format!("k={k}")),
        (depth > 1, format!("depth={depth}")),
    ];
    with_keys("ccsds-rs", keys.into_iter().filter(|key| key.0).map(|key| key.1))
}

fn with_keys(name: &str, keys: impl IntoIterator<Item = String>) -> String {
    let add = |name: String, key: String| {
        format!("{name}{}{key}", if name.contains(':') { ',' } else { ':' })
    };
    keys.into_iter().filter(|key| !key.is_empty()).fold(name.to_string(), add)
}

/// Whole randomised words are codewords as they are, and then nothing speaks for the randomiser.
fn randomized_ccsds(reading: &Reading) -> Vec<Candidate> {
    let forms = [
        (rs::CCSDS_E16, 16, Basis::Dual),
        (rs::CCSDS_E8, 8, Basis::Dual),
        (rs::CCSDS_E16_CONVENTIONAL, 16, Basis::Conventional),
        (rs::CCSDS_E8_CONVENTIONAL, 8, Basis::Conventional),
    ];
    let mut found: Vec<Candidate> = Vec::new();
    for (builder, e, basis) in forms {
        let Ok(code) = builder.build() else { continue };
        let at_depth = |depth: usize| {
            let block = Padded::new(Interleaved::new(&code, depth).ok()?, Padding::ZerosInFront);
            if reading.longest() > block.n()
                || shortened(reading, &block, |_| String::new()).is_some()
            {
                return None;
            }
            let long: Vec<u8> = rs::ccsds_long_randomizer().take(reading.longest()).collect();
            [("1", &rs::CCSDS_RANDOMIZER[..]), ("long", &long)].into_iter().find_map(
                |(key, sequence)| {
                    let name = |k: usize| {
                        with_keys(
                            &ccsds_name(e, basis, k.div_ceil(depth), depth),
                            [format!("randomize={key}")],
                        )
                    };
                    shortened(reading, &Masked::word(&block, sequence).ok()?, name)
                },
            )
        };
        found.extend((1..=8).filter_map(at_depth));
    }
    found
}

pub fn on_symbols(tables: &Tables, reading: &Reading) -> Vec<Candidate> {
    let mut found: Vec<Candidate> = Vec::new();
    if reading.widths.contains(&8) {
        found.extend(fitting(tables, reading, 256));
        found.extend(randomized_ccsds(reading));
    }
    if reading.widths.contains(&10) && reading.largest_symbol() < 929 {
        let at_level = |level: usize| {
            let code = rs::pdf417(928 - (2 << level), level).ok()?;
            shortened(reading, &code, |k| format!("pdf417-rs:level={level},k={k}"))
        };
        found.extend((0..=8).rev().find_map(at_level));
    }
    found
}

fn is_same<E: Element>(found: &ReedSolomonParameters, code: &ReedSolomon<Gf<E>>) -> bool {
    let field = code.field();
    let is_root = |index: usize| {
        let root = field.exp(found.first_root + index as u32);
        code.generator().evaluate(root) == E::ZERO
    };
    (code.n(), code.k(), field.polynomial()) == (found.n, found.k, found.polynomial)
        && (0..code.parity_len()).all(is_root)
}

fn reed_solomon_names(found: &ReedSolomonParameters) -> Vec<String> {
    let ReedSolomonParameters { n, k, basis, depth, polynomial, .. } = *found;
    let parity = n - k;
    match (polynomial, found.first_root, found.root_step, basis) {
        (0x187, 112 | 120, 11, Basis::Dual | Basis::Conventional)
            if found.first_root as usize + parity / 2 == 128 && parity.is_multiple_of(2) =>
        {
            return vec![ccsds_name(parity / 2, basis, k, depth)];
        }
        (_, _, 1, Basis::Conventional) => {}
        _ => return Vec::new(),
    }
    let values = [("{m}", polynomial.ilog2() as usize), ("{parity}", parity), ("{k}", k)];
    let names = ENTRIES.iter().filter_map(|entry| {
        let Recognition::Parameters(keys) = entry.recognition else { return None };
        let keys = values
            .iter()
            .fold(keys.to_string(), |keys, (mark, value)| keys.replace(mark, &value.to_string()));
        Some(with_keys(entry.name, [keys]))
    });
    let settings = Settings { backend: Backend::Reference, ..Settings::default() };
    let has_parameters = |name: &String| {
        catalogue::build(name, settings, Part::Word).is_ok_and(|any| {
            with_codec!(any, |codec| codec.reed_solomon.is_some_and(|code| is_same(found, &code)))
        })
    };
    names
        .filter(has_parameters)
        .map(|name| with_keys(&name, (depth > 1).then(|| format!("depth={depth}"))))
        .collect()
}

fn bch_names(code: &BchParameters) -> Vec<String> {
    let is_plain: bool =
        code.has_default_field() && code.mask.is_empty() && !code.inverted && !code.reflected;
    let (frame, name) = match code.m() {
        16 if is_plain => (Frame::Normal, "normal"),
        14 if is_plain => (Frame::Short, "short"),
        _ => return Vec::new(),
    };
    let is_this = |&rate: &(u8, u8)| {
        let built = bch_words::dvb_s2(frame, rate).and_then(bch::BinaryBuilder::build_inline);
        built.is_ok_and(|built| built.k() == code.data_bits && built.t() == code.t)
    };
    let rates =
        [(1, 4), (1, 3), (2, 5), (1, 2), (3, 5), (2, 3), (3, 4), (4, 5), (5, 6), (8, 9), (9, 10)];
    rates
        .into_iter()
        .filter(is_this)
        .map(|(data, all)| format!("dvbs2-bch:frame={name},rate={data}/{all}"))
        .collect()
}

/// The standards that have the parameters of a code that was found. Those with no keys to choose
/// take fewer bits to name, and come before it; the others after.
pub fn names_of(found: &Candidate) -> Vec<Candidate> {
    let names: Vec<String> = match &found.code {
        Description::ReedSolomon(code)
            if code.layout == Layout::default() && code.mask.is_empty() =>
        {
            reed_solomon_names(code)
        }
        Description::Bch(code) if code.layout == Layout::default() => bch_names(code),
        _ => Vec::new(),
    };
    let candidate = |name: String| {
        let evidence: usize = match (name.contains("parity="), name.starts_with("ccsds")) {
            (true, _) => found.evidence.saturating_sub(1),
            (_, true) => found.evidence + CCSDS_SAVING,
            _ => found.evidence + NAMING_BITS,
        };
        Candidate { code: Description::Named(name), evidence }
    };
    names.into_iter().map(candidate).collect()
}
