//! The named codes. Some are tried one by one, and others are names for parameters that were found.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};

use bch::standards::{self as bch_words, Frame};
use binary_codes::standards as short;
use block_code::{Code, Detect, Interleaved, Masked, Padded, Padding, Shorten, Symbol};
use burst::standards as bursts;
use golay::{standards as golays, textbook};
use reed_solomon::standards as rs;

use crate::sample::{Reading, Word};
use crate::{Basis, BchParameters, Candidate, Description, ReedSolomonParameters};

/// The bits that it takes to name one of the standards that have a given length.
const NAMING_BITS: usize = 3;

/// What the name of CCSDS saves over its unusual polynomial, root, step, basis and depth.
const CCSDS_SAVING: usize = 24;

type Detector = Box<dyn Detect<Symbol = u8>>;

fn narrow<S: Symbol>(word: &[u16]) -> Option<Vec<S>> {
    word.iter().map(|&symbol| S::try_from(symbol.into()).ok()).collect()
}

fn named(name: String, words: usize, check_bits: usize) -> Candidate {
    Candidate::new(Description::Named(name), words * check_bits, NAMING_BITS)
}

/// Tries codes whose words all have n symbols, perhaps after some zeros that fill a digit.
fn fitting(reading: &Reading, codes: Vec<(&str, Detector)>) -> Vec<Candidate> {
    let is_word_of = |code: &Detector, word: &Word| {
        let most_padding: usize = if reading.is_padded && code.q() == 2 { 7 } else { 0 };
        let Some(padding) = word.len().checked_sub(code.n()).filter(|&len| len <= most_padding)
        else {
            return false;
        };
        !word[..padding].contains(&1)
            && narrow(&word[padding..]).is_some_and(|word| code.is_codeword(&word) == Ok(true))
    };
    let fits = |(_, code): &(&str, Detector)| {
        reading
            .data_len
            .is_none_or(|len| len == code.k() || code.q() == 2 && len == code.k().div_ceil(8))
            && reading.words.iter().all(|word| is_word_of(code, word))
    };
    let candidate = |(name, code): (&str, Detector)| {
        named(name.to_string(), reading.words.len(), code.parity_len() * code.q().ilog2() as usize)
    };
    codes.into_iter().filter(fits).map(candidate).collect()
}

pub fn on_bits(reading: &Reading) -> Vec<Candidate> {
    let codes: Vec<(&str, Detector)> = vec![
        ("pocsag", Box::new(bch_words::pocsag())),
        ("qr-format", Box::new(bch_words::qr_format())),
        ("p25-nid", Box::new(bch_words::p25_nid())),
        ("ccsds-tc-bch", Box::new(bch_words::ccsds_telecommand())),
        ("qr-version", Box::new(golays::QR_VERSION)),
        ("golay23-c75", Box::new(golays::GOLAY23_C75)),
        ("golay24-c75", Box::new(golays::GOLAY24_C75)),
        ("golay20-c75", Box::new(golays::GOLAY20_C75)),
        ("golay18-c75", Box::new(golays::GOLAY18_C75)),
        ("golay24-ae3", Box::new(golays::GOLAY24_AE3)),
        ("golay23-ae3-reflected", Box::new(golays::GOLAY23_AE3_REFLECTED)),
        ("golay24-ax100", Box::new(golays::GOLAY24_AX100)),
        ("golay:n=24", Box::new(textbook::GOLAY24)),
        ("golay:n=23", Box::new(textbook::GOLAY23)),
        ("secded:k=64", Box::new(&binary_codes::secded::SECDED_64)),
        ("secded-openpower", Box::new(&short::OPENPOWER)),
        ("secded-liquid", Box::new(&short::LIQUID)),
        ("teletext-8-4", Box::new(short::TELETEXT_8_4)),
        ("p25-hamming-10-6", Box::new(short::P25_10_6)),
        ("dmr-bptc-196-96", Box::new(bursts::dmr_bptc())),
        ("gsm-fire", Box::new(bursts::gsm_fire())),
        ("dab-fire", Box::new(bursts::dab_fire())),
    ];
    fitting(reading, codes)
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
    keys.into_iter().fold(name.to_string(), add)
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
            let name = |k: usize| {
                with_keys(
                    &ccsds_name(e, basis, k.div_ceil(depth), depth),
                    ["randomize=1".to_string()],
                )
            };
            if shortened(reading, &block, |_| String::new()).is_some() {
                return None;
            }
            shortened(reading, &Masked::word(block, &rs::CCSDS_RANDOMIZER).ok()?, name)
        };
        found.extend((1..=8).filter_map(at_depth));
    }
    found
}

pub fn on_symbols(reading: &Reading) -> Vec<Candidate> {
    let mut found: Vec<Candidate> = Vec::new();
    if reading.widths.contains(&8) {
        let dmr = |mask: [u8; 3]| -> Option<Detector> {
            Some(Box::new(Masked::parity(rs::DMR_12_9.build().ok()?, &mask).ok()?))
        };
        let mut codes: Vec<(&str, Detector)> = vec![
            ("cdrom-mode1", Box::new(bursts::cdrom_mode1())),
            ("cdrom-mode2", Box::new(bursts::cdrom_mode2())),
            ("cdrom-mode2:size=2336", Box::new(bursts::cdrom_mode2().without_header())),
            ("dvd-rspc", Box::new(bursts::dvd())),
        ];
        codes.extend(dmr(rs::DMR_HEADER_MASK).map(|code| ("dmr-rs-12-9:mask=header", code)));
        codes
            .extend(dmr(rs::DMR_TERMINATOR_MASK).map(|code| ("dmr-rs-12-9:mask=terminator", code)));
        found.extend(fitting(reading, codes));
        found.extend(randomized_ccsds(reading));
    }
    if reading.widths.contains(&10) {
        let at_level = |level: usize| {
            let code = rs::pdf417(928 - (2 << level), level).ok()?;
            shortened(reading, &code, |k| format!("pdf417-rs:level={level},k={k}"))
        };
        found.extend((0..=8).rev().find_map(at_level));
    }
    found
}

fn reed_solomon_names(code: &ReedSolomonParameters) -> Vec<String> {
    let ReedSolomonParameters { n, k, basis, depth, .. } = *code;
    let parity: usize = n - k;
    let aztec = |m: u32| format!("aztec-rs:m={m},parity={parity},k={k}");
    let names: Vec<String> = match (code.polynomial, code.first_root, code.root_step, basis) {
        (0x187, 112 | 120, 11, Basis::Dual | Basis::Conventional)
            if code.first_root as usize + parity / 2 == 128 && parity.is_multiple_of(2) =>
        {
            return vec![ccsds_name(parity / 2, basis, k, depth)];
        }
        (polynomial, first, 1, Basis::Conventional) => match (polynomial, first, n, k) {
            (0x11d, 0, 204, 188) => vec!["dvb-rs".into()],
            (0x11d, 0, 207, 187) => vec!["atsc-rs".into()],
            (0x11d, 0, 255, 239) => vec!["g709-rs".into()],
            (0x11d, 0, 120, 110) => vec!["dab-rs".into()],
            (0x11d, 1, 12, 9) => vec!["dmr-rs-12-9".into()],
            (0x409, 0, 544, 514) => vec!["kp4-rs".into()],
            (0x409, 0, 528, 514) => vec!["kr4-rs".into()],
            (0x43, 1, 24, 12 | 16) | (0x43, 1, 36, 20) => vec![format!("p25-rs-{n}-{k}")],
            (0x12d, 1, ..) => vec![format!("datamatrix-rs:parity={parity},k={k}"), aztec(8)],
            (0x13 | 0x43 | 0x409 | 0x1069, 1, ..) => vec![aztec(polynomial.ilog2())],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    names
        .iter()
        .map(|name| with_keys(name, (depth > 1).then(|| format!("depth={depth}"))))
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
        Description::ReedSolomon(code) => reed_solomon_names(code),
        Description::Bch(code) => bch_names(code),
        Description::Named(_) => Vec::new(),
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
