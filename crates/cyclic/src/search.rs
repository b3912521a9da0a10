//! Distance and decoding by enumeration, for codes with no algebraic decoder.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::ops::ControlFlow::{self, Break, Continue};

use gf_core::{Element, Field, Matrix};

use gf_poly::Poly;

use crate::{BuildError, Order, encoder::shift_in};

/// The most codewords or error patterns that are listed for one code: 2^20.
pub const MAX_SEARCH: u64 = 1 << 20;

/// The most symbols in the check matrix, or in the syndromes that are stored.
pub const MAX_SYMBOLS: u64 = 1 << 25;

/// Codes with this few words are searched without trying a table first.
const FEW_CODEWORDS: u64 = 64;

/// Positions and values.
type Pattern<E> = Vec<(usize, E)>;

type BySyndrome<E> = BTreeMap<Vec<E>, Pattern<E>>;

#[derive(Clone, Debug)]
pub struct Search<F: Field> {
    field: F,
    k: usize,
    pub distance: usize,
    /// The syndrome of a one at each position: the parity received, less the parity recomputed.
    columns: Vec<Vec<F::Element>>,
    /// Every correctable pattern by its syndrome; `None` if the codewords are searched instead.
    table: Option<BySyndrome<F::Element>>,
}

pub fn within(what: &'static str, size: u64, limit: u64) -> Result<(), BuildError> {
    if size <= limit { Ok(()) } else { Err(BuildError::TooLarge { what, size, limit }) }
}

fn columns<F: Field>(generator: &Poly<F>, k: usize, order: Order) -> Vec<Vec<F::Element>> {
    let field = generator.field();
    let zeros = vec![F::Element::ZERO; generator.degree().unwrap_or(0)];
    let mut register: Vec<F::Element> = zeros.clone();
    let mut symbol: F::Element = field.neg(F::Element::ONE);
    let mut columns = Vec::with_capacity(k + zeros.len());
    for _ in 0..k {
        shift_in(field, generator.coefficients(), core::mem::take(&mut symbol), &mut register);
        columns.push(register.clone());
    }
    if order == Order::HighFirst {
        columns.reverse();
        columns.iter_mut().for_each(|column| column.reverse());
    }
    for check in 0..zeros.len() {
        columns.push(zeros.clone());
        columns[k + check][check] = F::Element::ONE;
    }
    columns
}

impl<F: Field> Search<F> {
    /// Has no table, and the greatest distance.
    fn blank(generator: &Poly<F>, k: usize, order: Order) -> Result<Self, BuildError> {
        let checks = generator.degree().unwrap_or(0);
        let n = k + checks;
        if k == 0 {
            return Err(BuildError::Dimension { n, k });
        }
        within("check-matrix entries", n as u64 * checks as u64, MAX_SYMBOLS)?;
        let (field, columns) = (generator.field().clone(), columns(generator, k, order));
        Ok(Self { field, k, distance: n, columns, table: None })
    }

    /// Lists the patterns of up to `t` errors, which must all have different syndromes.
    pub fn for_errors(
        generator: &Poly<F>,
        k: usize,
        order: Order,
        t: usize,
    ) -> Result<Self, BuildError> {
        let mut search = Self::blank(generator, k, order)?;
        search
            .tabulate(MAX_SEARCH, t)
            .or_else(|size| within("error patterns", size, MAX_SEARCH))?;
        match (search.distance - 1) / 2 {
            most if most < t => Err(BuildError::ErrorsAlike { t, most }),
            _ => Ok(search),
        }
    }

    /// Finds the distance of the multiples of a monic generator that have `k` data symbols.
    pub fn new(generator: &Poly<F>, k: usize, order: Order) -> Result<Self, BuildError> {
        let n = k + generator.degree().unwrap_or(0);
        let codewords = u64::from(generator.field().q()).saturating_pow(k as u32);
        // Beyond this length even the double errors are too many for a table.
        within("codewords", if n > 4096 { codewords } else { 0 }, MAX_SEARCH)?;
        let mut search = Self::blank(generator, k, order)?;
        if codewords > FEW_CODEWORDS {
            match search.tabulate(codewords.min(MAX_SEARCH), usize::MAX) {
                Ok(()) => return Ok(search),
                Err(patterns) => {
                    within("codewords or error patterns", codewords.min(patterns), MAX_SEARCH)?
                }
            }
        }
        let mut distance = n;
        let _: ControlFlow<()> = search.each_codeword(|word| {
            let weight = word.iter().filter(|&&symbol| symbol != F::Element::ZERO).count();
            distance = if weight > 0 { distance.min(weight) } else { distance };
            Continue(())
        });
        Ok(Self { distance, ..search })
    }

    /// Lists patterns by weight until two have one syndrome, which gives the distance, or until all
    /// of `t` errors are listed. Past the limit, returns how many were needed.
    fn tabulate(&mut self, limit: u64, t: usize) -> Result<(), u64> {
        let n: usize = self.columns.len();
        let checks: usize = self.columns.len() - self.k;
        let zero = vec![F::Element::ZERO; checks];
        let mut table = BTreeMap::from([(zero.clone(), Pattern::new())]);
        let mut count = 1u64;
        for weight in 1..=n {
            if weight > t {
                (self.distance, self.table) = (2 * t + 1, Some(table));
                return Ok(());
            }
            count = count.saturating_mul((n + 1 - weight) as u64 * u64::from(self.field.q() - 1))
                / weight as u64;
            if count > limit || count * checks as u64 > MAX_SYMBOLS {
                return Err(count.max(limit + 1));
            }
            let mut heavier: BTreeMap<Vec<F::Element>, Pattern<F::Element>> = BTreeMap::new();
            let mut distance: Option<usize> = None;
            let _ =
                self.each_pattern(weight, &mut Pattern::new(), &zero, &mut |pattern, syndrome| {
                    if table.contains_key(syndrome) {
                        distance = Some(2 * weight - 1);
                        return Break(());
                    }
                    if distance.is_none()
                        && heavier.insert(syndrome.to_vec(), pattern.clone()).is_some()
                    {
                        distance = Some(2 * weight);
                    }
                    Continue(())
                });
            if let Some(distance) = distance {
                (self.distance, self.table) = (distance, Some(table));
                return Ok(());
            }
            table.append(&mut heavier);
        }
        Err(count)
    }

    fn each_pattern(
        &self,
        weight: usize,
        pattern: &mut Pattern<F::Element>,
        syndrome: &[F::Element],
        visit: &mut impl FnMut(&Pattern<F::Element>, &[F::Element]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if pattern.len() == weight {
            return visit(pattern, syndrome);
        }
        for position in pattern.last().map_or(0, |last| last.0 + 1)..self.columns.len() {
            for value in self.field.elements().skip(1) {
                let mut sum = syndrome.to_vec();
                self.field.add_scaled(&mut sum, value, &self.columns[position]);
                pattern.push((position, value));
                self.each_pattern(weight, pattern, &sum, visit)?;
                pattern.pop();
            }
        }
        Continue(())
    }

    /// Counts through the messages, updating the parity as each digit changes.
    fn each_codeword<T>(
        &self,
        mut visit: impl FnMut(&[F::Element]) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let mut word = vec![F::Element::ZERO; self.columns.len()];
        loop {
            visit(&word)?;
            let (message, parity) = word.split_at_mut(self.k);
            let advanced = message.iter_mut().zip(&self.columns).any(|(digit, column)| {
                let next = F::Element::truncate(((*digit).into() + 1) % self.field.q());
                self.field.add_scaled(parity, self.field.sub(*digit, next), column);
                *digit = next;
                next != F::Element::ZERO
            });
            if !advanced {
                return Continue(());
            }
        }
    }

    pub fn syndrome(&self, word: &[F::Element]) -> Vec<F::Element> {
        let mut sum = word[self.k..].to_vec();
        for (&symbol, column) in word[..self.k].iter().zip(&self.columns) {
            self.field.add_scaled(&mut sum, symbol, column);
        }
        sum
    }

    /// The codeword within `radius` of `word`, apart from the sorted erasures, which hold zero.
    pub fn nearest(
        &self,
        mut word: Vec<F::Element>,
        erased: &[usize],
        radius: usize,
    ) -> Option<Vec<F::Element>> {
        let is_known = |position: usize| erased.binary_search(&position).is_err();
        let Some(table) = &self.table else {
            let close = |codeword: &[F::Element]| {
                let errors =
                    block_code::changes(&word, codeword).filter(|change| is_known(change.position));
                if errors.count() <= radius { Break(codeword.to_vec()) } else { Continue(()) }
            };
            return self.each_codeword(close).break_value();
        };
        let syndrome = self.syndrome(&word);
        let subtract = |word: &mut [F::Element], (position, value): (usize, F::Element)| {
            word[position] = self.field.sub(word[position], value);
        };
        if erased.is_empty() {
            let pattern = table.get(&syndrome).filter(|pattern| pattern.len() <= radius)?;
            pattern.iter().for_each(|&error| subtract(&mut word, error));
            return Some(word);
        }
        // The checks that are blind to the erased positions find the errors; the rest is linear.
        let erased_columns =
            Matrix::from_rows(self.field.clone(), erased.iter().map(|&at| &self.columns[at]))
                .ok()?;
        let blind = erased_columns.null_space().ok()?;
        let target = blind.mul_vector(&syndrome).ok()?;
        let explains = |other: &[F::Element]| {
            blind.rows().map(|row| self.field.dot(row, other)).eq(target.iter().copied())
        };
        let is_allowed = |pattern: &Pattern<F::Element>| {
            pattern.len() <= radius && pattern.iter().all(|error| is_known(error.0))
        };
        let (_, pattern) =
            table.iter().find(|(other, pattern)| is_allowed(pattern) && explains(other))?;
        pattern.iter().for_each(|&error| subtract(&mut word, error));
        let values = erased_columns.transpose().solve(&self.syndrome(&word)).ok()?;
        erased.iter().copied().zip(values).for_each(|erasure| subtract(&mut word, erasure));
        Some(word)
    }
}
