//! The lightest words of cosets.

use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

use gf_core::{Element, Field, Matrix};

use crate::code::span;
use crate::error::{bits, within};
use crate::{Error, Linear};

/// The binary logarithm of the most steps in a search for the nearest codewords.
const MAX_SEARCH_BITS: u32 = 29;

/// Steps rising positions below `n` to the next such set. Returns whether there is one.
fn advance(positions: &mut [usize], n: usize) -> bool {
    let slack = n - positions.len();
    let Some(moved) = (0..positions.len()).rfind(|&index| positions[index] < index + slack) else {
        return false;
    };
    let first = positions[moved] + 1;
    positions[moved..].iter_mut().zip(first..).for_each(|(position, next)| *position = next);
    true
}

impl<F: Field> Linear<F> {
    /// A lightest word of each coset, the lighter ones first. Among ties it takes one whose
    /// non-zero symbols come early. Its syndrome is H times it.
    ///
    /// # Errors
    /// More than 2^22 symbols in the leaders, or 2^25 neighbours of them to try.
    pub fn coset_leaders(&self) -> Result<Vec<Vec<F::Element>>, Error> {
        let (field, n, checks) = (self.field(), self.n(), self.n() - self.k());
        within("symbols in the coset leaders", bits(field.q(), checks, n), 22)?;
        within(
            "neighbours of the coset leaders",
            bits(field.q(), checks, n * (field.q() as usize - 1)),
            25,
        )?;
        let columns = self.check_matrix().transpose();
        let number = |syndrome: &[F::Element]| {
            syndrome
                .iter()
                .fold(0, |number, &digit| number * field.q() as usize + digit.into() as usize)
        };
        let mut is_met = vec![false; (field.q() as usize).pow(checks as u32)];
        is_met[0] = true;
        // Breadth first from the zero word, so each syndrome is first met at its least weight.
        let mut leaders = vec![vec![F::Element::ZERO; n]];
        let mut parent = 0;
        while leaders.len() < is_met.len() {
            let syndrome = self.check_matrix().mul_vector(&leaders[parent])?;
            let mut neighbour = syndrome.clone();
            for (position, column) in columns.rows().enumerate() {
                for value in field.elements().skip(1) {
                    neighbour.copy_from_slice(&syndrome);
                    field.add_scaled(&mut neighbour, value, column);
                    if !core::mem::replace(&mut is_met[number(&neighbour)], true) {
                        let mut leader = leaders[parent].clone();
                        leader[position] = value;
                        leaders.push(leader);
                    }
                }
            }
            parent += 1;
        }
        Ok(leaders)
    }

    /// Every word: a row for each of the [`coset_leaders`](Self::coset_leaders), which is added to each
    /// of the [`codewords`](Self::codewords).
    ///
    /// # Errors
    /// More than 2^16 words.
    pub fn standard_array(&self) -> Result<Vec<Vec<Vec<F::Element>>>, Error> {
        within("words in the standard array", bits(self.field().q(), self.n(), 1), 16)?;
        let codewords = self.codewords()?;
        let row = |leader: Vec<F::Element>| {
            let mut words = codewords.clone();
            words
                .iter_mut()
                .for_each(|word| self.field().add_scaled(word, F::Element::ONE, &leader));
            words
        };
        Ok(self.coset_leaders()?.into_iter().map(row).collect())
    }

    fn nearest_by_listing(&self, word: &[F::Element]) -> BTreeSet<Vec<F::Element>> {
        let (mut nearest, mut least) = (BTreeSet::new(), usize::MAX);
        span(self.generator_matrix(), self.offset(), |codeword| {
            let distance = codeword.iter().zip(word).filter(|(a, b)| a != b).count();
            if distance < least {
                (nearest, least) = (BTreeSet::new(), distance);
            }
            if distance == least {
                nearest.insert(codeword.to_vec());
            }
        });
        nearest
    }

    /// The codewords that differ from a word only at so many positions. With no codeword nearer,
    /// the columns of H there are independent, and the errors are the one solution.
    fn at_distance(
        &self,
        word: &[F::Element],
        distance: usize,
    ) -> Result<BTreeSet<Vec<F::Element>>, Error> {
        let (field, check, syndrome) = (self.field(), self.check_matrix(), self.syndrome(word)?);
        let mut positions: Vec<usize> = (0..distance).collect();
        let mut found = BTreeSet::new();
        loop {
            let columns =
                Matrix::from_fn(field.clone(), syndrome.len(), distance, |row, index| {
                    check[(row, positions[index])]
                })?;
            if let Ok(errors) = columns.solve(&syndrome) {
                let mut codeword = word.to_vec();
                positions
                    .iter()
                    .zip(errors)
                    .for_each(|(&at, error)| codeword[at] = field.sub(word[at], error));
                found.insert(codeword);
            }
            if !advance(&mut positions, self.n()) {
                return Ok(found);
            }
        }
    }

    /// Maximum-likelihood decoding: all codewords at the least distance from a word, in rising order.
    ///
    /// # Errors
    /// A word that does not suit the code, or more than 2^29 steps both to list the code and to try
    /// each set of positions.
    pub fn nearest(&self, word: &[F::Element]) -> Result<Vec<Vec<F::Element>>, Error> {
        let (n, checks) = (self.n(), self.n() - self.k());
        if self.syndrome(word)?.iter().all(|&digit| digit == F::Element::ZERO) {
            return Ok(vec![word.to_vec()]);
        }
        let listing = bits(self.field().q(), self.k(), n);
        let mut sets = 0.0;
        for distance in 1..=checks {
            sets += bits(2, 0, n + 1 - distance) - bits(2, 0, distance);
            // Setting up a system costs about as much as 256 steps.
            let solving = sets + bits(2, 0, 256 + checks * distance * distance);
            within("steps in the search", listing.min(solving), MAX_SEARCH_BITS)?;
            let found = if listing < solving {
                self.nearest_by_listing(word)
            } else {
                self.at_distance(word, distance)?
            };
            if !found.is_empty() {
                return Ok(found.into_iter().collect());
            }
        }
        Err(Error::NoBasis)
    }
}
