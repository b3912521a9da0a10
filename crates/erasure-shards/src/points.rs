//! Where the shards lie, and the weights of Lagrange interpolation.
//!
//! Shard i is a scale times the value at its point of one polynomial. Give a shard at x the weight
//! w(x): its scale, times x + s for each other point s whose value is known. Then a lost shard t is
//! w(t) times the sum over the known shards y of y / (w(s) (t + s)), and no matrix is inverted.
//! The weights for the data shards are stored, and others follow from the shards that differ.

use alloc::{borrow::Cow, vec, vec::Vec};

use gf_core::internal::Binary;
use gf_core::{Field, Gf, Gf256};
use gf_simd::fft::Program;
use gf_simd::field::Logarithms;

use super::fft::{Basis, Port, encoding};
use super::{Construction, wide_field};

/// The order of data and parity among the points, where it gives a faster way to encode.
#[derive(Clone, Copy)]
enum Layout {
    /// The data, zeros up to `terms`, and the parity.
    DataFirst {
        terms: u32,
    },
    /// The parity in the first `len` points, the data, and zeros up to a power of two.
    ParityFirst {
        len: u32,
    },
    Scattered,
}

pub struct Points {
    pub field: Gf<u16>,
    pub basis: Basis,
    pub data: usize,
    /// For each shard.
    pub points: Vec<u16>,
    /// The power of two that all points are below.
    pub span: u32,
    layout: Layout,
    /// The logarithms of the scales; none if all are 1.
    scales: Vec<u32>,
    /// The logarithms of the weights when the data shards are known.
    pub weights: Vec<u32>,
}

impl Points {
    /// The counts fit the construction.
    pub fn of(construction: Construction, data: usize, parity: usize) -> Self {
        let count: u32 = (data + parity) as u32;
        let in_order = || {
            Self::in_bytes(
                data,
                (0..count as u16).collect(),
                Layout::DataFirst { terms: data as u32 },
            )
        };
        match construction {
            Construction::Vandermonde => in_order(),
            Construction::Cauchy => {
                let mut points: Self = in_order();
                let order: u32 = points.order();
                let weights: Vec<u32> =
                    core::mem::replace(&mut points.weights, vec![0; data + parity]);
                points.scales = weights.iter().map(|log| order - log).collect();
                points
            }
            Construction::Zfec => {
                let powers = (0..count - 1).map(|log| Gf256::new().exp(log));
                Self::given(data, &core::iter::once(0).chain(powers).collect::<Vec<u8>>())
            }
            Construction::Wide => Self::wide(data as u32, parity as u32),
        }
    }

    /// The points are distinct.
    pub fn given(data: usize, points: &[u8]) -> Self {
        Self::in_bytes(data, points.iter().map(|&point| point.into()).collect(), Layout::Scattered)
    }

    fn in_bytes(data: usize, points: Vec<u16>, layout: Layout) -> Self {
        let field = Gf::from_const(Gf256::new()).retyped();
        let mut all = Self::unweighted(field.clone(), Basis::new(&field), data, points, layout);
        all.weights = all.weights_after(&all.points[..data], &[]);
        all
    }

    fn wide(data: u32, parity: u32) -> Self {
        let [terms, len] = [data, parity].map(u32::next_power_of_two);
        let is_high_rate: bool = terms > len || terms == len && data <= parity;
        let (points, layout) = match is_high_rate {
            true => ((len..len + data).chain(0..parity), Layout::ParityFirst { len }),
            false => ((0..data).chain(terms..terms + parity), Layout::DataFirst { terms }),
        };
        let points = points.map(|point| point as u16).collect();
        let mut all =
            Self::unweighted(wide_field::field(), Basis::Cantor, data as usize, points, layout);
        // The known points are the first block, or all but that. In a Cantor basis, the product of
        // x + s over a block from 0 is the number of x's block, or 1 within it.
        let (tables, order) = (all.field.borrowed().tables(), all.order());
        for (weight, &point) in all.weights.iter_mut().zip(&all.points) {
            let block = u32::from(point) >> if is_high_rate { len } else { terms }.ilog2();
            let log = u32::from(tables.logarithms[block as usize]);
            *weight = if is_high_rate && log > 0 { order - log } else { log };
        }
        all
    }

    fn unweighted(
        field: Gf<u16>,
        basis: Basis,
        data: usize,
        points: Vec<u16>,
        layout: Layout,
    ) -> Self {
        let last = points.iter().fold(0, |last, &point| last.max(u32::from(point)));
        // Not `vec!`, since glibc's calloc skips its fast cache.
        let weights: Vec<u32> = points.iter().map(|_| 0).collect();
        let span: u32 = (last + 1).next_power_of_two();
        Self { field, basis, data, points, span, layout, scales: Vec::new(), weights }
    }

    #[inline]
    pub fn order(&self) -> u32 {
        self.field.q() - 1
    }

    #[inline]
    pub fn is_wide(&self) -> bool {
        self.field.q() > 256
    }

    /// The logarithms of all weights, when the `known` shards are. Those rise, and are at least k.
    pub fn weights(&self, known: &[usize]) -> Cow<'_, [u32]> {
        if known.len() == self.data && known[self.data - 1] < self.data {
            return Cow::Borrowed(&self.weights);
        }
        let (data, parity) = known.split_at(known.partition_point(|&shard| shard < self.data));
        let mut changed: Vec<u16> = Vec::with_capacity(2 * parity.len());
        changed.extend(parity.iter().map(|&shard| self.points[shard]));
        let mut present = data.iter().copied().peekable();
        let lost = (0..self.data).filter(|shard| present.next_if_eq(shard).is_none());
        changed.extend(lost.map(|shard| self.points[shard]));
        let (added, removed) = changed.split_at(parity.len());
        Cow::Owned(self.weights_after(added, removed))
    }

    fn weights_after(&self, added: &[u16], removed: &[u16]) -> Vec<u32> {
        let order: u32 = self.order();
        // The logarithm of zero is stored as 0, which leaves out a point's factor with itself.
        let logarithms: &[u16] = &self.field.borrowed().tables().logarithms[..self.span as usize];
        let transform_steps: usize = 2 * logarithms.len() * self.span.ilog2() as usize;
        if self.points.len() * (added.len() + removed.len()) > transform_steps {
            let sums: Vec<i64> = convolve(logarithms, added, removed);
            let reduced = |sum: i64| sum.rem_euclid(order.into()) as u32;
            let pairs = self.points.iter().zip(&self.weights);
            return pairs
                .map(|(&point, &log)| reduced(sums[usize::from(point)] + i64::from(log)))
                .collect();
        }
        let mut weights: Vec<u32> = self.weights.clone();
        for (others, complement) in [(added, 0), (removed, order)] {
            for &other in others {
                for (weight, &point) in weights.iter_mut().zip(&self.points) {
                    // The order is all ones, so the complement of a logarithm is its negative.
                    let sum: u32 =
                        *weight + (u32::from(logarithms[usize::from(point ^ other)]) ^ complement);
                    *weight = sum.min(sum.wrapping_sub(order));
                }
            }
        }
        weights
    }

    /// The ports of some shards, by rising point. Each has α to the power that `log` gives its shard.
    pub fn ports(&self, shards: &[usize], log: impl Fn(usize) -> u32) -> Vec<Port> {
        let field = Binary(self.field.borrowed());
        let port = |(index, &shard): (u32, &usize)| Port {
            point: self.points[shard].into(),
            index,
            factor: field.exp(log(shard)),
        };
        let mut ports: Vec<Port> = (0..).zip(shards).map(port).collect();
        // Where the parity has the first points, this alone sorts them.
        let data = shards.partition_point(|&shard| shard < self.data);
        if let Layout::ParityFirst { .. } = self.layout {
            ports.rotate_left(data);
        }
        ports.sort_unstable_by_key(|port| port.point);
        ports
    }

    /// The program from the data shards to some parity shards, if the layout has one.
    pub fn encoding(&self, data: &[usize], parity: &[usize]) -> Option<Program> {
        let scale = |shard: usize| self.scales.get(shard).copied().unwrap_or(0);
        let inputs: Vec<Port> = self.ports(data, |shard| self.order() - scale(shard));
        let outputs: Vec<Port> = self.ports(parity, scale);
        match self.layout {
            Layout::DataFirst { terms } => {
                Some(encoding::extend(&self.basis, terms, &inputs, &outputs))
            }
            Layout::ParityFirst { len } => {
                Some(encoding::fold(&self.basis, len, &inputs, &outputs))
            }
            Layout::Scattered => None,
        }
    }

    /// The factors by which sources enter targets, by source and then by target.
    pub fn byte_coefficients(
        &self,
        weights: &[u32],
        sources: &[usize],
        targets: &[usize],
    ) -> Vec<u8> {
        let field = Gf256::new();
        let mut coefficients: Vec<u8> = vec![0; sources.len() * targets.len()];
        for (index, &target) in targets.iter().enumerate() {
            for (row, &source) in sources.iter().enumerate() {
                coefficients[row * targets.len() + index] =
                    self.coefficient(field.borrowed().tables(), weights, source, target) as u8;
            }
        }
        coefficients
    }

    /// The factor by which a data shard enters a parity shard.
    pub fn parity_coefficient(&self, data: usize, parity: usize) -> u16 {
        self.coefficient(self.field.borrowed().tables(), &self.weights, data, self.data + parity)
    }

    #[inline(always)]
    fn coefficient(
        &self,
        tables: Logarithms<'_>,
        weights: &[u32],
        source: usize,
        target: usize,
    ) -> u16 {
        let order: u32 = tables.order() as u32;
        let reduced = |log: u32| log.min(log.wrapping_sub(order));
        let difference: u32 =
            tables.logarithms[usize::from(self.points[source] ^ self.points[target])].into();
        tables.powers
            [reduced(weights[target] + order - reduced(weights[source] + difference)) as usize]
    }
}

/// At each point x, the sum of `terms[x + s]` over the added points s, less that over the removed.
fn convolve(terms: &[u16], added: &[u16], removed: &[u16]) -> Vec<i64> {
    let mut signs: Vec<i64> = vec![0; terms.len()];
    added.iter().for_each(|&point| signs[usize::from(point)] = 1);
    removed.iter().for_each(|&point| signs[usize::from(point)] = -1);
    let mut sums: Vec<i64> = terms.iter().map(|&term| term.into()).collect();
    walsh_hadamard(&mut signs);
    walsh_hadamard(&mut sums);
    sums.iter_mut().zip(signs).for_each(|(sum, sign)| *sum *= sign);
    walsh_hadamard(&mut sums);
    sums.iter_mut().for_each(|sum| *sum >>= terms.len().ilog2());
    sums
}

fn walsh_hadamard(values: &mut [i64]) {
    for half in (0..values.len().ilog2()).map(|level| 1 << level) {
        for block in values.chunks_exact_mut(2 * half) {
            let (left, right) = block.split_at_mut(half);
            for (a, b) in left.iter_mut().zip(right) {
                (*a, *b) = (*a + *b, *a - *b);
            }
        }
    }
}
