//! Finding the columns where shards disagree, and decoding one.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use algebraic_decoder::locator::berlekamp_massey;
use gf_core::Field;
use gf_core::internal::Binary;
use gf_simd::sink::Sink;

use crate::planner::Planner;
use crate::points::Points;
use crate::{CHUNK, Plan};

/// Runs of columns start at a multiple of this, which keeps wide symbols whole.
pub const BLOCK: usize = 64;

/// The most bytes of recomputed shards, unless one block of each is more.
const MAX_RECOMPUTED: usize = 4 << 20;

/// Where the bytes of one symbol lie in each shard.
#[derive(Clone, Copy)]
pub struct Column {
    pub low: usize,
    pub high: Option<usize>,
}

impl Column {
    #[inline]
    pub fn read(self, shard: &[u8]) -> u16 {
        u16::from_le_bytes([shard[self.low], self.high.map_or(0, |high| shard[high])])
    }

    pub fn write(self, symbol: u16, shard: &mut [u8]) {
        let [low, high] = symbol.to_le_bytes();
        shard[self.low] = low;
        if let Some(at) = self.high {
            shard[at] = high;
        }
    }

    /// The column that has a byte at `offset`, in shards of `len` bytes.
    #[inline]
    fn at(offset: usize, len: usize, is_wide: bool) -> Self {
        if !is_wide {
            return Self { low: offset, high: None };
        }
        let start: usize = offset - offset % BLOCK;
        let symbols: usize = (len - start).min(BLOCK) / 2;
        let low: usize = start + (offset - start) % symbols;
        Self { low, high: Some(low + symbols) }
    }
}

/// The shards of one stripe, and its check matrix.
pub struct Stripe<'a> {
    pub planner: &'a Planner,
    pub points: &'a Points,
    pub shards: Vec<&'a [u8]>,
    /// The check matrix has, for each shard, this factor times the powers of its point.
    factors: Vec<u16>,
}

impl<'a> Stripe<'a> {
    pub fn new(planner: &'a Planner, points: &'a Points, shards: Vec<&'a [u8]>) -> Self {
        let weights: Vec<u32> =
            points.weights(&(0..planner.count).collect::<Vec<usize>>()).into_owned();
        let factors: Vec<u16> =
            weights.iter().map(|log| points.field.exp(points.order() - log)).collect();
        Self { planner, points, shards, factors }
    }

    pub fn len(&self) -> usize {
        self.shards[0].len()
    }

    pub fn parity(&self) -> usize {
        self.planner.count - self.planner.data
    }

    /// A plan from k trusted shards to all others, and one to the other trusted ones only.
    fn plans(&self, suspects: &[usize]) -> [Plan; 2] {
        let all = 0..self.planner.count;
        let mut sources: Vec<usize> =
            all.clone().filter(|shard| suspects.binary_search(shard).is_err()).collect();
        let trusted: Vec<usize> = sources.split_off(self.planner.data);
        let others: Vec<usize> =
            all.filter(|shard| sources.binary_search(shard).is_err()).collect();
        [others, trusted]
            .map(|targets| self.planner.interpolation(self.points, sources.clone(), targets))
    }

    /// Shows `visit` the syndromes of each column from `start` on where the shards disagree, leaving
    /// out the suspects, which rise.
    pub fn disagreements<B>(
        &self,
        suspects: &[usize],
        start: usize,
        mut visit: impl FnMut(Column, &[u16]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let [to_others, to_trusted] = self.plans(suspects);
        let width: usize = (MAX_RECOMPUTED / self.parity()).clamp(BLOCK, CHUNK) / BLOCK * BLOCK;
        let mut differences: Vec<u8> = vec![0; width.min(self.len() - start)];
        let mut recomputed: Vec<u8> = Vec::new();
        let mut syndromes: Vec<u16> = vec![0; self.parity()];
        let mut end: usize = start;
        while end < self.len() {
            let first: usize = end;
            // A short first chunk finds a wholly wrong shard before much work is wasted.
            end = self.len().min(first + if first == start { width.min(256) } else { width });
            let differences: &mut [u8] = &mut differences[..end - first];
            if !to_trusted.differs(|shard| &self.shards[shard][first..], differences) {
                continue;
            }
            recomputed.resize(self.parity() * differences.len(), 0);
            let inputs = to_others.sources().iter().map(|&shard| &self.shards[shard][first..end]);
            let outputs = recomputed.chunks_exact_mut(differences.len());
            to_others.run(
                &inputs.collect::<Vec<_>>(),
                Sink::Overwrite(&mut outputs.collect::<Vec<_>>()),
            );
            for offset in 0..differences.len() {
                if differences[offset] == 0 {
                    continue;
                }
                let column = Column::at(offset, differences.len(), self.planner.is_wide);
                column.write(0, differences);
                syndromes.fill(0);
                for (&shard, row) in
                    to_others.targets().iter().zip(recomputed.chunks_exact(differences.len()))
                {
                    let excess: u16 = column.read(row) ^ column.read(&self.shards[shard][first..]);
                    self.add_checks(shard, excess, &mut syndromes);
                }
                visit(
                    Column { low: first + column.low, high: column.high.map(|high| first + high) },
                    &syndromes,
                )?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds what one symbol gives to the syndromes.
    #[inline]
    fn add_checks(&self, shard: usize, symbol: u16, syndromes: &mut [u16]) {
        let field = Binary(self.points.field.borrowed());
        let term: u16 = field.mul(symbol, self.factors[shard]);
        let (Some(mut log), Some(step)) = (field.log(term), field.log(self.points.points[shard]))
        else {
            return syndromes[0] ^= term;
        };
        for syndrome in syndromes {
            *syndrome ^= field.exp(log);
            log = (log + step).min((log + step).wrapping_sub(field.q() - 1));
        }
    }

    /// The shards that a locator names, rising, if all its roots are shards. Read highest power
    /// first, it has their points as its roots, zero included.
    pub fn roots(&self, locator: &[u16]) -> Option<Vec<usize>> {
        let field = Binary(self.points.field.borrowed());
        let points: &[u16] = &self.points.points;
        if let &[_, root] = locator {
            return Some(vec![points.iter().position(|&point| point == root)?]);
        }
        let is_root = |&shard: &usize| {
            locator.iter().fold(0, |sum, &term| field.mul(sum, points[shard]) ^ term) == 0
        };
        let shards: Vec<usize> =
            (0..points.len()).filter(is_root).take(locator.len() - 1).collect();
        (shards.len() == locator.len() - 1).then_some(shards)
    }

    /// The wrong or missing shards of a column, rising, and what to add to each.
    pub fn errata(
        &self,
        syndromes: &[u16],
        missing: &[usize],
        scratch: &mut [u16],
    ) -> Option<Vec<(usize, u16)>> {
        let field = Binary(self.points.field.borrowed());
        let erased = missing.iter().map(|&shard| self.points.points[shard]);
        let radius: usize = (syndromes.len() - missing.len()) / 2;
        let locator: &[u16] = berlekamp_massey(&field, syndromes, erased, radius, scratch)?;
        let erratum = |shard: usize| {
            // The locator divided by this root's factor vanishes at the other errata.
            let point: u16 = self.points.points[shard];
            let mut quotient_term: u16 = 0;
            let mut quotient_at_point: u16 = 0;
            let mut sum: u16 = 0;
            for (&term, &syndrome) in
                locator.iter().zip(syndromes[..locator.len() - 1].iter().rev())
            {
                quotient_term = field.mul(quotient_term, point) ^ term;
                quotient_at_point = field.mul(quotient_at_point, point) ^ quotient_term;
                sum ^= field.mul(quotient_term, syndrome);
            }
            Some((shard, field.div(sum, field.mul(quotient_at_point, self.factors[shard]))?))
        };
        self.roots(locator)?.into_iter().map(erratum).collect()
    }
}
