//! Searching for the code and the place of a page's first ECC.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{format, vec, vec::Vec};

use bch::{BinaryBch, BinaryBuilder};
use block_code::{Code, Swap};
use gf_core::Gf;

use super::Pages;

/// The polynomials that controllers are known to use, each with the steps that it serves.
const FIELDS: [(u32, &[usize]); 5] = [
    (0x201b, &[512]),
    (0x402b, &[1024, 512]),
    (0x5803, &[1024, 512]),
    (0x4443, &[1024]),
    (0x8003, &[2048, 1024]),
];
const SWAPS: [(&str, Option<Swap>); 3] =
    [("0", None), ("1", Some(Swap::Bits)), ("nibbles", Some(Swap::Nibbles))];
/// The most bytes between two ECC that nothing covers, unless each step has an equal share.
const MAX_GAP: usize = 4;

pub fn strengths() -> impl Iterator<Item = usize> {
    (2..=72).filter(|t| *t <= 8 || t % 2 == 0 && *t <= 32 || t % 4 == 0)
}

/// Where the first ECC may be, and what it covers beside its step.
#[derive(Clone, Copy)]
struct Place {
    step: usize,
    /// In the spare area, or `None` if it is inline.
    offset: Option<usize>,
    covered: usize,
}

impl Place {
    fn all(pages: &Pages<'_>, step: usize, ecc: usize) -> Vec<Self> {
        let steps = pages.page / step;
        let Some(room) = pages.spare.checked_sub(steps * (ecc - 1)) else { return Vec::new() };
        let at_the_end =
            (0..=MAX_GAP).filter_map(|gap| pages.spare.checked_sub(steps * (ecc + gap)));
        let ending_a_share = (pages.spare / steps).checked_sub(ecc);
        let mut offsets: Vec<usize> = (0..=room.min(if pages.spare <= 128 { 128 } else { 16 }))
            .chain(at_the_end)
            .chain(ending_a_share)
            .collect();
        offsets.sort_unstable();
        offsets.dedup();
        let bare = offsets.into_iter().map(|offset| (Some(offset), 0));
        let with_user =
            [2, 4, 8].into_iter().flat_map(|covered| [(Some(0), covered), (Some(2), covered)]);
        let inline = [0, 1, 2, 3, 4, 6, 8, 10, 12, 16, 32].map(|covered| (None, covered));
        let all = bare
            .chain(with_user)
            .chain(ending_a_share.map(|covered| (Some(0), covered)))
            .chain(inline);
        all.map(|(offset, covered)| Self { step, offset, covered }).collect()
    }

    /// The message and the ECC of the first step.
    fn word(self, code: &BinaryBch, page: usize, raw: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
        let start = self.offset.map_or(self.step, |offset| page + offset);
        let (covered, ecc) =
            raw.get(start..start + self.covered + code.parity_bytes())?.split_at(self.covered);
        Some(([&raw[..self.step], covered].concat(), ecc.to_vec()))
    }

    fn fits(self, code: &BinaryBch, page: usize, raw: &[u8]) -> bool {
        // A smaller radius leaves less to chance, and is quicker to rule out.
        let cap = (code.t() * 3 / 4).min(8);
        self.word(code, page, raw).is_some_and(|(mut message, mut ecc)| {
            code.correct_bytes(&mut message, &mut ecc, cap).is_ok()
        })
    }

    /// The keys of the ways in which the other steps may follow.
    fn continued(self, pages: &Pages<'_>, ecc: usize) -> Vec<String> {
        let Self { step, covered, .. } = self;
        let key = |name: &str, value: usize| {
            if value > 0 { format!(",{name}={value}") } else { String::new() }
        };
        let share = pages.spare / (pages.page / step);
        let strides = |before: usize, least: usize| {
            let wider =
                (least + 1..=least + MAX_GAP).chain((least + MAX_GAP + 1..=share).rev().take(64));
            [String::new(), ",filler=none".into()]
                .into_iter()
                .chain(wider.map(move |stride| key("stride", before + stride)))
        };
        let user = key("user", covered);
        match self.offset {
            Some(offset) => strides(0, covered + ecc)
                .map(|stride| format!("{user},offset={offset}{stride}"))
                .collect(),
            None => {
                let with_user =
                    strides(step, covered + ecc).map(|stride| format!(",inline=1{user}{stride}"));
                let with_meta = strides(step, ecc)
                    .map(|stride| format!(",inline=1{}{stride}", key("meta", covered)));
                with_user.chain(with_meta.filter(|_| covered > 0)).collect()
            }
        }
    }
}

/// What makes pages words of the plain code.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Masked,
    /// Any constant on the ECC drops out of the difference of two pages.
    Difference,
}

fn sum(a: &[u8], b: &[u8]) -> Vec<u8> {
    a.iter().zip(b).map(|(a, b)| a ^ b).collect()
}

/// Two pages in each form, the second to confirm what the first suggests.
fn probes(pages: &Pages<'_>, swap: Option<Swap>) -> Vec<(Form, Vec<Vec<u8>>)> {
    let telling = pages.sample.iter().filter(|raw| super::is_written(&raw[..512]));
    let swapped = |raw: &&[u8]| {
        raw.iter().map(|&byte| swap.map_or(byte, |swap| swap.of_byte(byte))).collect()
    };
    let plain: Vec<Vec<u8>> = telling.rev().take(3).map(swapped).collect();
    let masked = plain.iter().map(|raw| sum(raw, &vec![0xff; raw.len()])).collect();
    let differences = plain.windows(2).map(|pair| sum(&pair[0], &pair[1])).collect();
    vec![(Form::Plain, plain), (Form::Masked, masked), (Form::Difference, differences)]
}

/// The key for the constant on the first ECC. It is read from one page, whose own errors are the
/// flips that most of its differences from the other pages have.
fn constant(pages: &Pages<'_>, code: &BinaryBch, place: Place, swap: Option<Swap>) -> String {
    let swapped = |byte: &u8| swap.map_or(*byte, |swap| swap.of_byte(*byte));
    let written = pages.sample.iter().filter(|raw| super::is_written(&raw[..512]));
    let mut words = written.rev().filter_map(|raw| {
        let raw: Vec<u8> = raw.iter().map(swapped).collect();
        place.word(code, pages.page, &raw).map(|(message, ecc)| [message, ecc].concat())
    });
    let Some(mut chosen) = words.next() else { return String::new() };
    let message_len = chosen.len() - code.parity_bytes();

    let (mut votes, mut voters) = (BTreeMap::new(), 0);
    for other in words {
        let mut difference = sum(&chosen, &other);
        let (message, ecc) = difference.split_at_mut(message_len);
        let mut vote = |byte, mask| *votes.entry((byte, mask)).or_insert(0) += 1;
        voters +=
            usize::from(code.correct_bytes_and_report(message, ecc, code.t(), &mut vote).is_ok());
    }
    for ((byte, mask), _) in votes.into_iter().filter(|&(_, count)| 2 * count > voters) {
        chosen[byte] ^= mask;
    }

    let (message, stored) = chosen.split_at(message_len);
    let mut ecc = stored.to_vec();
    if code.encode_bytes(message, &mut ecc).is_err() {
        return String::new();
    }
    let digits = sum(&ecc, stored).into_iter().map(|byte| format!("{:02x}", swapped(&byte)));
    format!(",xor={}", digits.collect::<String>())
}

/// For each code and place that the first step fits, the keys of the layouts that begin so.
pub fn layouts(pages: &Pages<'_>) -> impl Iterator<Item = Vec<String>> {
    let probes = SWAPS.map(|(_, swap)| probes(pages, swap));
    let codes = FIELDS.into_iter().flat_map(move |(polynomial, steps)| {
        let field = Gf::with_generator(1 << polynomial.ilog2(), polynomial, 2).ok();
        let fits = move |t: &usize| {
            t * polynomial.ilog2() as usize * pages.page.div_ceil(steps[0]) <= 8 * pages.spare
        };
        strengths().take_while(fits).filter_map(move |t| {
            Some((
                polynomial,
                steps,
                BinaryBuilder::new(field.clone()?, t).nominal_parity(true).build().ok()?,
            ))
        })
    });
    codes.flat_map(move |(polynomial, steps, code)| {
        let ecc = code.parity_bytes();
        let places = steps
            .iter()
            .filter(|&&step| step <= pages.page)
            .flat_map(|&step| Place::all(pages, step, ecc));
        let mut found = Vec::new();
        for place in places {
            for ((name, swap), forms) in SWAPS.into_iter().zip(&probes) {
                let fits = |raws: &[Vec<u8>]| {
                    !raws.is_empty()
                        && raws.iter().take(2).all(|raw| place.fits(&code, pages.page, raw))
                };
                let Some(&(form, _)) = forms.iter().find(|(_, raws)| fits(raws)) else { continue };
                let step =
                    if place.step == 512 { String::new() } else { format!(",step={}", place.step) };
                let is_usual = polynomial == if place.step == 512 { 0x201b } else { 0x402b };
                let poly = if is_usual { String::new() } else { format!(",poly={polynomial:#x}") };
                let xor = if form == Form::Difference {
                    constant(pages, &code, place, swap)
                } else {
                    String::new()
                };
                let keys = |rest: &String| {
                    format!(
                        "t={}{step}{poly}{rest},mask={},swap={name}{xor}",
                        code.t(),
                        u8::from(form == Form::Masked)
                    )
                };
                found.push(place.continued(pages, ecc).iter().map(keys).collect());
            }
        }
        found
    })
}

/// The three-byte code, wherever in the spare area its first ECC is.
pub fn hamming_layouts(pages: &Pages<'_>) -> Vec<String> {
    let mut all = Vec::new();
    for (code, step) in
        [("hamming", 256), ("smartmedia", 256), ("hamming", 512), ("smartmedia", 512)]
    {
        for stride in [3, 4, pages.spare / (pages.page / step)] {
            all.extend(
                (0..pages.spare.min(128)).map(|offset| {
                    format!("ecc={code},step={step},offset={offset},stride={stride}")
                }),
            );
        }
    }
    all
}
