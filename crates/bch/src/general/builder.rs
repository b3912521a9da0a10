use alloc::{vec, vec::Vec};

use block_code::check::in_range;
use cyclic::algebraic::{Decoder, Roots};
use gf_core::{Embedding, Field, Gf};
use gf_poly::{Cosets, Poly, minimal_polynomial};

use super::subfield::Subfield;
use crate::{Bch, BuildError, Order, Solver};

/// One BCH code of a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Design {
    /// The unshortened length.
    pub n: usize,
    /// The dimension.
    pub k: usize,
    /// The greatest designed distance that gives this code.
    pub d: usize,
}

/// The parameters of a BCH code with symbols in the field `S` and roots in the field `L`.
///
/// ```
/// use bch::{Builder, gf_core::Gf, prelude::*};
///
/// let ternary = Builder::new(Gf::<u8>::new(3)?, Gf::<u8>::new(27)?).length(13).build_for_errors(1)?;
/// assert_eq!((ternary.n(), ternary.k(), ternary.d()), (13, 7, 4));
/// # Ok::<(), bch::BuildError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder<S = Gf<u8>, L = Gf<u16>> {
    symbols: S,
    roots: L,
    n: usize,
    first_root: u32,
    order: Order,
    solver: Solver,
}

impl<S: Field, L: Field> Builder<S, L> {
    /// The narrow-sense codes of the primitive length, in wire order.
    pub fn new(symbols: S, roots: L) -> Self {
        let n = roots.q() as usize - 1;
        Self {
            symbols,
            roots,
            n,
            first_root: 1,
            order: Order::HighFirst,
            solver: Solver::BerlekampMassey,
        }
    }

    /// Sets a non-primitive length: a divisor of the size of `L`, less one.
    pub fn length(self, n: usize) -> Self {
        Self { n, ..self }
    }

    /// Sets the exponent of the first root.
    pub fn first_root(self, first_root: u32) -> Self {
        Self { first_root, ..self }
    }

    /// Sets the order of the symbols.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Sets the solver.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Each code, with the exponent of the root whose conjugates it adds to the one before.
    fn chain(&self) -> Result<Vec<(Design, u32)>, BuildError> {
        let n: usize = self.n;
        let order: usize = self.roots.q() as usize - 1;
        self.roots.subfield_elements(self.symbols.q()).map(drop)?;
        in_range("the length", n, 2, order)?;
        let cosets =
            Cosets::new(self.symbols.q(), n as u32).ok().filter(|_| order.is_multiple_of(n));
        let cosets = cosets.ok_or(BuildError::NotADivisor { n, order })?;
        let mut is_root: Vec<bool> = vec![false; n];
        let mut chain: Vec<(Design, u32)> = Vec::new();
        let mut k: usize = n;
        for exponent in (0..n).map(|index| (self.first_root as usize % n + index) % n) {
            if !is_root[exponent] {
                for conjugate in cosets.of(exponent as u32) {
                    is_root[conjugate as usize] = true;
                    k -= 1;
                }
                if k == 0 {
                    break;
                }
                let d: usize = chain.last().map_or(1, |(last, _)| last.d);
                chain.push((Design { n, k, d }, exponent as u32));
            }
            // Each consecutive root adds one to the distance, even if it came as a conjugate.
            if let Some((design, _)) = chain.last_mut() {
                design.d += 1;
            }
        }
        Ok(chain)
    }

    /// All the codes with this length and first root, by falling dimension.
    ///
    /// # Errors
    /// `S` is no subfield of `L`, or the length does not divide the order of its group.
    pub fn designs(&self) -> Result<Vec<Design>, BuildError> {
        Ok(self.chain()?.into_iter().map(|(design, _)| design).collect())
    }

    /// Builds the largest code of at least this designed distance. It may have a greater one.
    ///
    /// # Errors
    /// As [`designs`](Self::designs), or a distance that no code has.
    pub fn build_for_distance(self, d: usize) -> Result<Bch<S, L>, BuildError> {
        let chain = self.chain()?;
        in_range("the designed distance", d, 2, chain.last().map_or(0, |(last, _)| last.d))?;
        self.build(&chain[..=chain.partition_point(|(design, _)| design.d < d)])
    }

    /// Builds the largest code that corrects `t` errors.
    ///
    /// # Errors
    /// As [`build_for_distance`](Self::build_for_distance) for 2t + 1.
    pub fn build_for_errors(self, t: usize) -> Result<Bch<S, L>, BuildError> {
        self.build_for_distance(t.saturating_mul(2).saturating_add(1))
    }

    /// Builds the code with `n` symbols, `k` of them data. A smaller `n` than the length shortens it.
    ///
    /// # Errors
    /// As [`designs`](Self::designs), or no code with n - k parity symbols: the error names its neighbours.
    pub fn build_for_lengths(self, n: usize, k: usize) -> Result<Bch<S, L>, BuildError> {
        let chain = self.chain()?;
        let cut = self.n - in_range("n", n, 2, self.n)?;
        let dimensions: Vec<usize> = chain
            .iter()
            .map_while(|(design, _)| design.k.checked_sub(cut + 1))
            .map(|k| k + 1)
            .collect();
        in_range(
            "n",
            n,
            chain.first().map_or(usize::MAX, |(first, _)| self.n - first.k + 1),
            self.n,
        )?;
        let at = dimensions.partition_point(|&other| other > k);
        if dimensions.get(at) != Some(&k) {
            let below: usize = dimensions[at.min(dimensions.len() - 1)];
            let above: usize = dimensions[at.saturating_sub(1)];
            return Err(BuildError::NoSuchDimension { n, k, below, above });
        }
        self.build(&chain[..=at])?.shortened(k)
    }

    fn build(self, chain: &[(Design, u32)]) -> Result<Bch<S, L>, BuildError> {
        let (Design { n, k, d }, _) = chain[chain.len() - 1];
        let step = (self.roots.q() - 1) / n as u32;
        let embedding = Embedding::new(self.symbols.clone(), self.roots.clone())?;
        let minimal = |&(_, exponent): &(Design, u32)| {
            minimal_polynomial(&embedding, self.roots.exp(step * exponent))
        };
        let factors = chain
            .iter()
            .map(minimal)
            .collect::<Result<Vec<_>, _>>()
            .map_err(cyclic::BuildError::from)?;
        let generator =
            factors.iter().fold(Poly::one(self.symbols), |product, factor| &product * factor);
        let roots = Roots::new(self.first_root, step, d - 1);
        let decoder = Decoder::new(self.roots, roots, n, k, self.order)?.with_solver(self.solver);
        let decoder = decoder.with_backend(gf_core::Backend::best(), 0)?;
        Ok(Bch { decoder, alphabet: Subfield(embedding), generator, factors })
    }
}
