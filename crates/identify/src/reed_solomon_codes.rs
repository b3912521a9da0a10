//! Reed-Solomon codes, found by their roots.
//!
//! In each field, basis and depth, the common roots of the words are listed, and the longest
//! arithmetic series among their logarithms is the generator's. Large fields have too many
//! polynomials and elements for that, so there only series with step 1 through α are found.

use alloc::vec::Vec;

use block_code::{Shorten, Swap};
use gf_core::internal::gcd;
use gf_core::{Field, Gf};
use reed_solomon::Order;

use crate::layout::Arrangement;
use crate::roots::{Roots, fields_with_root_x};
use crate::sample::{Reading, Stage, Word, differences, telling};
use crate::tables::{ByteField, Tables};
use crate::{Basis, Candidate, Description, Layout, ReedSolomonParameters, rearranged};

const MAX_DEPTH: usize = 32;
/// The most products for trying every element of every field of one size.
const BUDGET: usize = 80_000_000;
const CCSDS_POLYNOMIAL: u32 = 0x187;

/// The words of the blocks at one depth, in one basis, the shortest first.
#[derive(Clone)]
struct Trial {
    words: Vec<Word>,
    n: usize,
    /// The number of roots, if the length of the data is known.
    parity: Option<usize>,
    basis: Basis,
    swaps_nibbles: bool,
    depth: usize,
}

fn inverses(field: &Gf<u16>, roots: &[u32]) -> Vec<u32> {
    roots.iter().map(|root| (field.q() - 1 - root) % (field.q() - 1)).collect()
}

impl Trial {
    /// The longest series among the roots that makes a code, with the plainest parameters.
    fn best_series(
        &self,
        field: &Gf<u16>,
        roots: &[u32],
        layout: impl Fn(bool) -> Layout,
    ) -> Option<ReedSolomonParameters> {
        let order: u32 = field.q() - 1;
        let mut is_root: Vec<bool> = alloc::vec![false; order as usize];
        roots.iter().for_each(|&root| is_root[root as usize] = true);
        let shortest: usize = self.words.iter().map(Vec::len).min()?;
        // Any two roots may be the first terms of a series.
        let starts = roots.iter().flat_map(|&start| {
            roots.iter().map(move |&next| (start, (next + order - start) % order))
        });
        let mut series: Vec<(usize, u32, u32)> = Vec::new();
        for (start, step) in
            starts.filter(|&(_, step)| (order / gcd(order, step)) as usize >= self.n)
        {
            let term = |index: u64| {
                is_root[((u64::from(start) + index * u64::from(step)) % u64::from(order)) as usize]
            };
            if self.parity.is_some() || !term(u64::from(order) - 1) {
                let most: usize = self.parity.unwrap_or(shortest - 1);
                series.push((
                    (0..most as u64).take_while(|&index| term(index)).count(),
                    start,
                    step,
                ));
            }
        }
        let parity: usize = self.parity.or(series.iter().map(|series| series.0).max())?;
        let longest = series
            .into_iter()
            .filter(|series| series.0 == parity && (2..shortest).contains(&parity));
        let codes = longest.take(64).filter_map(|(_, start, root_step)| {
            Some(ReedSolomonParameters {
                n: self.n,
                k: self.n - parity,
                polynomial: field.polynomial(),
                generator: field.generator().into(),
                first_root: (0..order).find(|first| first * root_step % order == start)?,
                root_step,
                basis: self.basis,
                depth: self.depth,
                layout: Layout {
                    swaps_nibbles: self.swaps_nibbles,
                    ..layout((order / gcd(order, root_step)) as usize != self.n)
                },
                mask: Vec::new(),
            })
        });
        codes.min_by_key(|code| (code.naming_bits(), code.root_step))
    }

    fn candidate(&self, code: ReedSolomonParameters) -> Candidate {
        let check_bits = self.words.len() * (code.n - code.k) * code.polynomial.ilog2() as usize;
        let naming_bits = code.naming_bits();
        Candidate::new(Description::ReedSolomon(code), check_bits, naming_bits)
    }

    /// The plainest name of the code with these roots, under an arrangement that was undone. With the
    /// lowest power first, the roots are their inverses.
    fn plainest(
        &self,
        field: &Gf<u16>,
        roots: &[u32],
        arrangement: Arrangement,
    ) -> Option<ReedSolomonParameters> {
        let named = |order: Order, roots: &[u32]| {
            self.best_series(field, roots, |is_shortened| arrangement.layout(order, is_shortened))
        };
        let high_first = named(Order::HighFirst, roots)?;
        // Plain words keep a name that `to_builder` gives whole.
        let low_first =
            named(Order::LowFirst, &inverses(field, roots)).filter(|code| !code.layout.moves_zeros);
        [high_first].into_iter().chain(low_first).min_by_key(ReedSolomonParameters::naming_bits)
    }

    /// The code of words that have these roots as they are, and any plainer one with its parity first.
    fn as_they_are(&self, field: &Gf<u16>, roots: &[u32]) -> Vec<Candidate> {
        let [last, first] = [false, true].map(|is_first| {
            let arrangement = Arrangement {
                parity: 0,
                parity_at: is_first.then_some(0),
                has_zeros_after: is_first,
            };
            self.plainest(field, roots, arrangement)
        });
        let first = first.filter(|first| {
            last.as_ref().is_some_and(|last| first.naming_bits() < last.naming_bits())
        });
        last.into_iter().chain(first).map(|code| self.candidate(code)).collect()
    }

    fn rearranged(
        &self,
        field: &Gf<u16>,
        arrangement: Arrangement,
        roots: impl Fn(&[Word]) -> Vec<u32>,
    ) -> Option<Candidate> {
        self.parity.is_none_or(|parity| parity == arrangement.parity).then_some(())?;
        let undone = |words: &[Word]| {
            words.iter().map(|word| arrangement.undo(word)).collect::<Option<Vec<Word>>>()
        };
        // Most guesses fail on the first two words.
        (roots(&undone(&self.words[..self.words.len().min(2)])?).len() >= arrangement.parity)
            .then_some(())?;
        let trial = Self { words: undone(&self.words)?, parity: Some(arrangement.parity), ..*self };
        Some(trial.candidate(trial.plainest(field, &roots(&trial.words), arrangement)?))
    }

    fn in_byte_field(&self, tables: &ByteField, has_layouts: bool) -> Vec<Candidate> {
        let field = &tables.wide;
        let narrowed = |spectrum: &[u8], others: &[Word]| {
            let zeros: Vec<u32> =
                (0..).zip(spectrum).filter(|&(_, &sum)| sum == 0).map(|(root, _)| root).collect();
            if zeros.len() < 2 { Vec::new() } else { Roots::new(field, others).among(zeros) }
        };
        let spectrum = tables.spectrum(&self.words[0]);
        let mut found = self.as_they_are(field, &narrowed(&spectrum, &self.words[1..]));
        if !has_layouts || found.iter().any(Candidate::is_sure) {
            return found;
        }
        let is_shortened = self.words[0].len() + 1 < field.q() as usize;
        let mut guesses = if is_shortened {
            rearranged::rotations(tables, &self.words[0], &spectrum)
        } else {
            Vec::new()
        };
        let probes = match (field.polynomial(), self.basis) {
            (CCSDS_POLYNOMIAL, Basis::Dual | Basis::Conventional) => {
                Some([127, 128].map(|root| 11 * root % 255))
            }
            (polynomial, Basis::Conventional) => {
                (gf_core::default_polynomial(field.q()) == Ok(polynomial)).then_some([1, 2])
            }
            _ => None,
        };
        if let Some(exponents) = probes.filter(|_| self.depth == 1 && !self.swaps_nibbles) {
            guesses.extend(rearranged::with_roots(field, &self.words[0], exponents));
        }
        let roots = |words: &[Word]| narrowed(&tables.spectrum(&words[0]), &words[1..]);
        found.extend(guesses.into_iter().filter_map(|guess| self.rearranged(field, guess, roots)));
        found
    }

    fn in_wide_fields(
        &self,
        tables: &Tables,
        m: usize,
        budget: usize,
        has_layouts: bool,
    ) -> Vec<Candidate> {
        let q = 1 << m;
        let near_alpha = |field: &Gf<u16>, words: &[Word]| {
            let roots = Roots::new(field, words);
            [roots.among(alloc::vec![0]), roots.run(1, 1), roots.run(q - 2, q - 2)].concat()
        };
        let mut found = Vec::new();
        if (q as usize / m).saturating_mul(q as usize * self.n.max(64)).saturating_mul(self.depth)
            <= budget
        {
            for field in tables
                .irreducible(m)
                .iter()
                .filter_map(|&polynomial| Gf::with_polynomial(q, polynomial).ok())
            {
                found.extend(self.as_they_are(
                    &field,
                    &Roots::new(&field, &self.words).among((0..q - 1).collect()),
                ));
            }
        } else {
            for field in fields_with_root_x(tables, &self.words[0], m) {
                found.extend(self.as_they_are(&field, &near_alpha(&field, &self.words)));
            }
        }
        if has_layouts
            && budget > 0
            && self.depth == 1
            && !found.iter().any(Candidate::is_sure)
            && let Some(field) = tables.default_field(m)
        {
            let guesses = rearranged::with_roots(field, &self.words[0], [1, 2]);
            found.extend(guesses.into_iter().filter_map(|guess| {
                self.rearranged(field, guess, |words| near_alpha(field, words))
            }));
        }
        found
    }
}

fn at_depth(tables: &Tables, reading: &Reading, depth: usize, stage: Stage) -> Vec<Candidate> {
    let n = reading.longest() / depth;
    if !(3..1 << reading.widths.end()).contains(&n) {
        return Vec::new();
    }
    let columns = reading.words.iter().flat_map(|block| {
        (0..depth).map(move |column| block[column..].iter().step_by(depth).copied().collect())
    });
    let mut words = telling(columns, crate::MAX_WORDS * depth);
    words.sort_by_key(Vec::len);
    let parity = reading.data_len.map(|data_len| n.saturating_sub(data_len / depth));
    if words.is_empty() {
        return Vec::new();
    }
    let fewest_bits = (n.max(reading.largest_symbol().into()).ilog2() as usize + 1).max(3);
    let budget = if reading.is_packed || reading.is_guessed { 0 } else { BUDGET };
    let has_layouts = stage == Stage::Layouts;
    let plain = Trial { words, n, parity, basis: Basis::Conventional, swaps_nibbles: false, depth };
    let mut found = Vec::new();
    for m in (fewest_bits..=16).filter(|&m| reading.widths.contains(&m)) {
        if m > 8 {
            found.extend(plain.in_wide_fields(tables, m, budget, has_layouts));
            continue;
        }
        let forms = [
            (Basis::Conventional, false),
            (Basis::Dual, false),
            (Basis::Reflected, false),
            (Basis::Conventional, true),
        ];
        for &(basis, swaps_nibbles) in
            &forms[..if m < 8 { 1 } else { 3 + usize::from(has_layouts) }]
        {
            let converted = |word: &Word| match swaps_nibbles {
                true => word.iter().map(|&byte| Swap::Nibbles.of_byte(byte as u8).into()).collect(),
                false => basis.convert(word),
            };
            let trial = Trial {
                words: plain.words.iter().map(converted).collect(),
                basis,
                swaps_nibbles,
                ..plain
            };
            let fields = tables.byte_fields(m).iter().filter(|field| {
                basis != Basis::Dual || field.wide.polynomial() == CCSDS_POLYNOMIAL
            });
            found.extend(fields.flat_map(|field| trial.in_byte_field(field, has_layouts)));
        }
    }
    found
}

/// A constant on the parity drops out of the differences of words.
fn masked(tables: &Tables, reading: &Reading) -> Vec<Candidate> {
    let Some(differences) = differences(reading) else { return Vec::new() };
    let with_mask = |mut found: Candidate| {
        let Description::ReedSolomon(code) = &mut found.code else { return None };
        (code.layout == Layout::default()).then_some(())?;
        let mut word = reading.words[0].clone();
        code.to_builder().ok()?.build().ok()?.encode_shortened(&mut word).ok()?;
        code.mask = word
            .iter()
            .zip(&reading.words[0])
            .skip(code.k)
            .map(|(ours, theirs)| ours ^ theirs)
            .collect();
        code.mask.iter().any(|&symbol| symbol != 0).then_some(found)
    };
    at_depth(tables, &differences, 1, Stage::Plain).into_iter().filter_map(with_mask).collect()
}

pub fn find(tables: &Tables, reading: &Reading, stage: Stage) -> Vec<Candidate> {
    let lengths = || reading.words.iter().map(Vec::len).chain(reading.data_len);
    let deepest = if stage == Stage::Layouts && reading.is_guessed { 1 } else { MAX_DEPTH };
    let depths = (1..=deepest).filter(|depth| lengths().all(|len| len.is_multiple_of(*depth)));
    let mut found: Vec<Candidate> =
        depths.flat_map(|depth| at_depth(tables, reading, depth, stage)).collect();
    if stage == Stage::Layouts {
        found.extend(masked(tables, reading));
    }
    found
}
