//! From syndromes to positions and values.

use block_code::{Error, check};
use gf_core::{Element, Field};
use gf_poly::slices::{evaluate, product_coefficient};

use super::{Decoder, Solver, massey::synthesize};

/// Errors and erasures found: pairs of a position and the value to subtract there.
#[derive(Clone, Debug)]
pub struct Errata<'a, E> {
    positions: core::slice::Iter<'a, E>,
    values: core::slice::Iter<'a, E>,
}

impl<E: Element> Iterator for Errata<'_, E> {
    type Item = (usize, E);

    fn next(&mut self) -> Option<(usize, E)> {
        Some((index(*self.positions.next()?), *self.values.next()?))
    }
}

/// Positions are below q, so they are kept in the scratch as elements.
pub(super) fn index<E: Element>(position: E) -> usize {
    position.into() as usize
}

pub(super) fn take<'a, E>(scratch: &mut &'a mut [E], len: usize) -> Result<&'a mut [E], Error> {
    let actual = scratch.len();
    scratch.split_off_mut(..len).ok_or(Error::BufferTooShort { needed: len, actual })
}

impl<F: Field> Decoder<F> {
    /// Lists each erasure once in `store`, which has one element per root.
    pub(super) fn distinct<'a>(
        &self,
        erasures: &[usize],
        store: &'a mut [F::Element],
    ) -> Result<&'a [F::Element], Error> {
        check::erasures(erasures, self.n)?;
        let mut count = 0;
        for position in erasures.iter().map(|&position| F::Element::truncate(position as u32)) {
            if !store[..count].contains(&position) {
                *store
                    .get_mut(count)
                    .ok_or(Error::TooManyErasures { limit: self.roots.count })? = position;
                count += 1;
            }
        }
        Ok(&store[..count])
    }

    /// Finds the errata from a word's syndromes, one per root. `scratch` needs four elements per
    /// root, and two.
    ///
    /// # Errors
    /// Too much damage, an erasure outside the word, or a slice of the wrong length.
    pub fn errata<'a>(
        &self,
        syndromes: &[F::Element],
        erasures: &[usize],
        max_errors: usize,
        mut scratch: &'a mut [F::Element],
    ) -> Result<Errata<'a, F::Element>, Error> {
        let count = self.roots.count;
        check::parity_len(syndromes.len(), count)?;
        let (work, found) = take(&mut scratch, 4 * count + 2)?.split_at_mut(2 * count + 2);
        let erased = self.distinct(erasures, &mut found[..count])?;
        let radius = check::radius(count + 1, erased.len(), max_errors)?;
        if syndromes.iter().all(|&syndrome| syndrome == F::Element::ZERO) {
            return Ok(Errata { positions: [].iter(), values: [].iter() });
        }
        let locators = erased.iter().map(|&position| self.locator(index(position)));
        let terms = match self.solver {
            Solver::BerlekampMassey => self.massey::<1>(syndromes, locators, radius, work),
            #[cfg(feature = "alloc")]
            solver => {
                super::textbook::solve_into(&self.field, solver, syndromes, locators, radius, work)
            }
        };
        let (locator, rest) = work.split_at_mut(terms.ok_or(Error::Uncorrectable)?);
        self.resolve(locator, syndromes, rest, found).ok_or(Error::Uncorrectable)
    }

    /// The positions and values for a locator that generates the syndromes, if it has all its
    /// roots in the word. `evaluator` and each half of `found` have room for its degree.
    pub(super) fn resolve<'a>(
        &self,
        locator: &mut [F::Element],
        syndromes: &[F::Element],
        evaluator: &mut [F::Element],
        found: &'a mut [F::Element],
    ) -> Option<Errata<'a, F::Element>> {
        let (field, degree) = (self.field.borrowed(), locator.len() - 1);
        let (positions, values) = found[..2 * degree].split_at_mut(degree);
        self.find_roots(locator, self.n, positions)?;
        let evaluator = &mut evaluator[..degree];
        for (power, coefficient) in evaluator.iter_mut().enumerate() {
            *coefficient = product_coefficient(&field, locator, syndromes, power);
        }
        // In characteristic 2 the derivative has only even powers, so it is kept in terms of x^2.
        let stride = if field.characteristic() == 2 { 2 } else { 1 };
        for (term, power) in (1..=degree).step_by(stride).enumerate() {
            locator[term] = field.mul(locator[power], field.integer(power));
        }
        let derivative = &locator[..degree.div_ceil(stride)];
        for (&position, value) in positions.iter().zip(values.iter_mut()) {
            let point = field.inv(self.locator(index(position)))?;
            let numerator =
                field.mul(evaluate(&field, evaluator, point), field.pow(point, self.roots.first));
            let argument = if stride == 2 { field.mul(point, point) } else { point };
            let denominator = field.mul(evaluate(&field, derivative, argument), point);
            *value = field.neg(field.div(numerator, denominator)?);
        }
        Some(Errata { positions: positions.iter(), values: values.iter() })
    }

    /// Fills `positions`, whose length is the locator's degree, or finds too few roots among the
    /// last `len` positions.
    fn find_roots(
        &self,
        locator: &[F::Element],
        len: usize,
        positions: &mut [F::Element],
    ) -> Option<()> {
        let field = self.field.borrowed();
        let mut slots = positions.iter_mut();
        let mut record = |position: usize| {
            if let Some(slot) = slots.next() {
                *slot = F::Element::truncate(position as u32);
            }
        };
        if let (&[constant, linear], 1, crate::Order::HighFirst) =
            (locator, self.roots.step, self.order)
        {
            let location = field.log(field.neg(field.div(linear, constant)?))?;
            record(self.n - len + len.checked_sub(location as usize + 1)?);
        } else {
            #[cfg(feature = "alloc")]
            if self
                .kernels
                .search(&field, locator, len, &mut |location| record(self.n - 1 - location))
            {
                return (slots.len() == 0).then_some(());
            }
            let is_root = |&position: &usize| {
                let point = field.inv(self.locator(position)).unwrap_or_default();
                evaluate(&field, locator, point) == F::Element::ZERO
            };
            (self.n - len..self.n).filter(is_root).take(locator.len() - 1).for_each(record);
        }
        (slots.len() == 0).then_some(())
    }

    /// Leaves a multiple of the locator at the start of `work`, and returns its number of terms.
    #[inline]
    fn massey<const STRIDE: usize>(
        &self,
        syndromes: &[F::Element],
        erasure_locators: impl ExactSizeIterator<Item = F::Element> + Clone,
        max_errors: usize,
        work: &mut [F::Element],
    ) -> Option<usize> {
        #[cfg(feature = "alloc")]
        if let Some(terms) =
            self.kernels.solve(syndromes, erasure_locators.clone(), max_errors, work)
        {
            return terms;
        }
        let field = self.field.borrowed();
        synthesize::<_, STRIDE>(&field, syndromes, erasure_locators, max_errors, work, |_, _| ())
            .map(<[_]>::len)
    }

    /// For a binary code whose first root is β: the positions of the bits to flip, all among the
    /// last `len`. This skips the values and half of the solver's steps. `scratch` needs three
    /// elements per root, and two.
    ///
    /// # Errors
    /// Too many errors, or a slice of the wrong length.
    pub fn bit_errors<'a>(
        &self,
        syndromes: &[F::Element],
        len: usize,
        max_errors: usize,
        mut scratch: &'a mut [F::Element],
    ) -> Result<impl ExactSizeIterator<Item = usize> + use<'a, F>, Error> {
        let count = self.roots.count;
        check::parity_len(syndromes.len(), count)?;
        let (work, found) = take(&mut scratch, 3 * count + 2)?.split_at_mut(2 * count + 2);
        let radius = max_errors.min(count / 2);
        let terms = self.massey::<2>(syndromes, core::iter::empty(), radius, work);
        let locator = &work[..terms.ok_or(Error::Uncorrectable)?];
        let positions = &mut found[..locator.len() - 1];
        self.find_roots(locator, len.min(self.n), positions).ok_or(Error::Uncorrectable)?;
        Ok(positions.iter().map(|&position| index(position)))
    }
}

/// Whether the syndromes follow the recurrence of the locator. With all its roots in the word,
/// that is the same as the errata having these syndromes.
pub(super) fn generates<F: Field>(
    field: &F,
    locator: &[F::Element],
    syndromes: &[F::Element],
) -> bool {
    let mut later = locator.len() - 1..syndromes.len();
    later.all(|power| product_coefficient(field, locator, syndromes, power) == F::Element::ZERO)
}
