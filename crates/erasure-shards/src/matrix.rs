//! Parity from the caller's matrix, which need not recover every loss.

use alloc::{vec, vec::Vec};

use gf_core::Field;

use super::{FIELD, ShardError};

pub struct ParityMatrix {
    pub data: usize,
    /// A row of `data` entries for each parity shard.
    pub entries: Vec<u8>,
}

impl ParityMatrix {
    /// The shards that add up to zero with this one: the factor for each shard. A data shard gives
    /// no equation.
    fn equation(&self, shard: usize) -> Vec<u8> {
        let mut factors: Vec<u8> = vec![0; self.data + self.entries.len() / self.data];
        factors[..self.data]
            .copy_from_slice(&self.entries[(shard - self.data) * self.data..][..self.data]);
        factors[shard] = 1;
        factors
    }

    /// The shards to read, and their coefficients by source and then by target. Elimination leaves
    /// each absent shard in one equation, which gives it if no other absent shard is there too.
    pub fn solve(
        &self,
        is_absent: &[bool],
        targets: &[usize],
    ) -> Result<(Vec<usize>, Vec<u8>), ShardError> {
        let count: usize = is_absent.len();
        let mut unused: Vec<Vec<u8>> =
            (self.data..count).map(|shard| self.equation(shard)).collect();
        let mut solved: Vec<(usize, Vec<u8>)> = Vec::new();
        // Parity goes first, since it takes its own equation and disturbs no other.
        for shard in (0..count).rev().filter(|&shard| is_absent[shard]) {
            let Some(at) = unused.iter().position(|equation| equation[shard] != 0) else {
                continue;
            };
            let mut pivot: Vec<u8> = unused.remove(at);
            let inverse: u8 = FIELD.inv(pivot[shard]).expect("it is not zero");
            FIELD.scale(&mut pivot, inverse);
            for other in unused.iter_mut().chain(solved.iter_mut().map(|(_, equation)| equation)) {
                let factor: u8 = other[shard];
                FIELD.add_scaled(other, factor, &pivot);
            }
            solved.push((shard, pivot));
        }

        let unknowns = |equation: &[u8]| {
            (0..count).filter(|&shard| is_absent[shard] && equation[shard] != 0).count()
        };
        let equation_for = |&shard: &usize| {
            let found =
                solved.iter().find(|(own, equation)| *own == shard && unknowns(equation) == 1);
            found.map(|(_, equation)| &equation[..]).ok_or(ShardError::Unrecoverable { shard })
        };
        let equations: Vec<&[u8]> = targets.iter().map(equation_for).collect::<Result<_, _>>()?;
        let mut present = (0..count).filter(|&shard| !is_absent[shard]);
        let is_needed = |&shard: &usize| equations.iter().any(|equation| equation[shard] != 0);
        let mut sources: Vec<usize> = present.clone().filter(is_needed).collect();
        if sources.is_empty() {
            // Even a row of zeros is computed from some shard.
            sources
                .push(present.next().ok_or(ShardError::TooFew { present: 0, needed: self.data })?);
        }
        let coefficients: Vec<u8> = sources
            .iter()
            .flat_map(|&source| equations.iter().map(move |equation| equation[source]))
            .collect();
        Ok((sources, coefficients))
    }
}
