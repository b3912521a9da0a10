//! The cheapest code that meets a word error rate.

use std::collections::BTreeSet;
use std::fmt;

use binary_codes::channel::word_error_bound;
use block_code::Error;
use block_code::check::in_range;
use gf_poly::Cosets;

use crate::{Channel, Figure, Model};

/// The most data in one block: 1 MiB.
pub const MAX_DATA_BYTES: usize = 1 << 20;
/// The limits of a block in the `ecc` command, where a symbol counts for at least eight bits.
const MAX_BLOCK_BITS: usize = 1 << 24;
/// Stronger BCH codes have no fast decoder.
const MAX_BCH_ERRORS: usize = 512;
const MAX_SHARDS: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    ReedSolomon,
    Bch,
    Hamming,
    Golay,
}

/// A code that meets the target. It is displayed as the CODE of the `ecc` command.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Design {
    family: Family,
    /// The degree of its field, or for a Hamming code its checks.
    m: usize,
    /// The symbols in a word.
    pub n: usize,
    /// Those that are data.
    pub k: usize,
    /// The distance that its decoder works to.
    pub d: usize,
    /// The bits in a symbol.
    pub symbol_bits: usize,
    /// The words that are interleaved in a block.
    pub depth: usize,
    /// What is sent beside the data, as a share of the data: parity, and any filling of the block.
    pub overhead: f64,
    /// How often a block does not come back.
    pub word_error_rate: Figure,
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { m, n, k, d, .. } = *self;
        match self.family {
            Family::ReedSolomon if m == 8 => write!(f, "rs:n={n},k={k}")?,
            Family::ReedSolomon => write!(f, "rs:m={m},n={n},k={k}")?,
            Family::Bch => write!(f, "bch:m={m},t={},k={k}", d / 2)?,
            Family::Hamming => {
                write!(f, "hamming:r={m},k={k}{}", if d == 4 { ",extended=1" } else { "" })?
            }
            Family::Golay => write!(f, "golay:n={n}")?,
        }
        if self.depth > 1 { write!(f, ",depth={}", self.depth) } else { Ok(()) }
    }
}

/// The codes of a family over one field.
struct Ladder {
    family: Family,
    m: usize,
    symbol_bits: usize,
    longest: usize,
    /// The check symbols and the distance of each code, rising.
    rungs: Vec<(usize, usize)>,
}

impl Ladder {
    fn reed_solomon(m: usize, channel: Channel) -> Self {
        // An odd check restores an erasure, and mends no error.
        let step = if channel.erases() { 1 } else { 2 };
        let rungs = (step..(1 << m) - 1).step_by(step).map(|parity| (parity, parity + 1)).collect();
        Self { family: Family::ReedSolomon, m, symbol_bits: m, longest: (1 << m) - 1, rungs }
    }

    fn bch(m: usize) -> Self {
        let longest = (1 << m) - 1;
        let mut rungs: Vec<(usize, usize)> = Vec::new();
        let mut parity = 0;
        for root in (1..longest as u32).step_by(2).take(MAX_BCH_ERRORS) {
            let conjugates =
                || Cosets::new(2, longest as u32).into_iter().flat_map(|cosets| cosets.of(root));
            if conjugates().all(|conjugate| conjugate >= root) {
                parity += conjugates().count();
            } else {
                // The root comes free with the last code.
                rungs.pop();
            }
            rungs.push((parity, root as usize + 2));
        }
        Self { family: Family::Bch, m, symbol_bits: 1, longest, rungs }
    }

    fn hamming(r: usize) -> [Self; 2] {
        [0, 1].map(|extra| {
            let rungs = vec![(r + extra, 3 + extra)];
            Self {
                family: Family::Hamming,
                m: r,
                symbol_bits: 1,
                longest: (1 << r) - 1 + extra,
                rungs,
            }
        })
    }

    fn golay() -> Self {
        Self {
            family: Family::Golay,
            m: 0,
            symbol_bits: 1,
            longest: 24,
            rungs: vec![(11, 7), (12, 8)],
        }
    }
}

struct Search {
    data_bits: usize,
    channel: Channel,
    target: f64,
}

impl Search {
    /// The data symbols in a word, and the depth: shallow blocks, short words, and steps between.
    fn shapes(&self, ladder: &Ladder) -> BTreeSet<(usize, usize)> {
        let symbols = self.data_bits.div_ceil(ladder.symbol_bits);
        if ladder.family == Family::Golay {
            return BTreeSet::from([(12, symbols.div_ceil(12))]);
        }
        let growing = std::iter::successors(Some(1), |depth| Some(depth + 1 + depth / 32));
        let depths = growing
            .take_while(|&depth| depth <= symbols)
            .chain((1..256).map(|k| symbols.div_ceil(k)));
        let shapes = depths.map(|depth| symbols.div_ceil(depth)).map(|k| (k, symbols.div_ceil(k)));
        shapes.filter(|&(k, _)| k < ladder.longest).collect()
    }

    /// The weakest code of this shape that meets the target, if it costs less than `best`.
    fn weakest(
        &self,
        ladder: &Ladder,
        (k, depth): (usize, usize),
        best: Option<&Design>,
    ) -> Option<Design> {
        let Ladder { family, m, symbol_bits, .. } = *ladder;
        let overhead = |parity: usize| {
            ((k + parity) * depth * symbol_bits - self.data_bits) as f64 / self.data_bits as f64
        };
        let affordable = ladder.rungs.partition_point(|&(parity, _)| {
            let fits = k + parity <= ladder.longest
                && (k + parity) * depth <= MAX_BLOCK_BITS / symbol_bits.max(8);
            fits && best.is_none_or(|best| overhead(parity) < best.overhead)
        });
        let design = |&(parity, d): &(usize, usize)| {
            let n = k + parity;
            let model = Model::new(n, k, d, 1 << symbol_bits).ok()?.interleaved(depth);
            let word_error_rate = model
                .word_error_rate(self.channel)
                .ok()
                .filter(|rate| rate.value <= self.target)?;
            Some(Design {
                family,
                m,
                n,
                k,
                d,
                symbol_bits,
                depth,
                overhead: overhead(parity),
                word_error_rate,
            })
        };
        let rungs = &ladder.rungs[..affordable];
        let strongest = design(rungs.last()?)?;
        rungs
            .get(rungs.partition_point(|rung| design(rung).is_none()))
            .and_then(design)
            .or(Some(strongest))
    }

    fn cheapest(&self, ladders: impl IntoIterator<Item = Ladder>) -> Option<Design> {
        let mut best = None;
        for ladder in ladders {
            for shape in self.shapes(&ladder).into_iter().rev() {
                best = self.weakest(&ladder, shape, best.as_ref()).or(best);
            }
        }
        best
    }
}

fn check_target(target: f64) -> Result<(), Error> {
    match (1e-300..1.0).contains(&target) {
        true => Ok(()),
        false => Err(Error::Build("the target is a rate from 1e-300 up to 1")),
    }
}

/// For blocks of `data_bytes`, the cheapest code of each family that loses at most a share `target`
/// of them, the cheapest first. The families are Reed-Solomon codes on bytes, those on other symbols
/// if they are cheaper, and binary BCH, Hamming and Golay codes. One that cannot is left out.
///
/// # Errors
/// No data or more than [`MAX_DATA_BYTES`], a target outside 10^-300 to 1, or a channel whose numbers
/// are out of range.
pub fn cheapest_codes(
    data_bytes: usize,
    channel: Channel,
    target: f64,
) -> Result<Vec<Design>, Error> {
    let data_bits = 8 * in_range("the bytes of data", data_bytes, 1, MAX_DATA_BYTES)?;
    check_target(target)?;
    channel.check()?;
    let search = Search { data_bits, channel, target };
    let on_bytes = search.cheapest([Ladder::reed_solomon(8, channel)]);
    let on_others =
        search.cheapest((3..=16).filter(|&m| m != 8).map(|m| Ladder::reed_solomon(m, channel)));
    let on_others = on_others
        .filter(|other| on_bytes.as_ref().is_none_or(|bytes| other.overhead < bytes.overhead));
    let binary = [
        search.cheapest((2..=16).flat_map(Ladder::hamming)),
        search.cheapest([Ladder::golay()]),
        search.cheapest((3..=16).map(Ladder::bch)),
    ];
    let mut designs: Vec<Design> =
        [on_bytes, on_others].into_iter().chain(binary).flatten().collect();
    designs.sort_by(|a, b| a.overhead.total_cmp(&b.overhead));
    Ok(designs)
}

/// The fewest parity shards with which a stripe of `data` shards is lost at most at the rate `target`,
/// if each shard is lost with probability `p`; and that rate. `None` if 65,536 shards are too few.
///
/// # Errors
/// No data shards or too many, a target outside 10^-300 to 1, or a `p` that is no probability.
pub fn fewest_parity_shards(
    data: usize,
    p: f64,
    target: f64,
) -> Result<Option<(usize, f64)>, Error> {
    in_range("the data shards", data, 1, MAX_SHARDS - 1)?;
    check_target(target)?;
    Channel::SymbolErasure { p }.check()?;
    let loss = |parity: usize| word_error_bound(data + parity, parity, p);
    let counts: Vec<usize> = (0..=MAX_SHARDS - data).collect();
    let fewest = counts.get(counts.partition_point(|&parity| loss(parity) > target));
    Ok(fewest.map(|&parity| (parity, loss(parity))))
}
