//! From syndromes to positions and values.

use algebraic_decoder::locator::synthesize;
use algebraic_decoder::roots::{self, Span};
use algebraic_decoder::values::{Forney, Terms, differentiate, fill_evaluator};
use algebraic_decoder::{binary, logs::index};
use block_code::{Error, check};
use gf_core::{Element, Field, with_view};

use super::{Decoder, heap};

/// Errors and erasures found: pairs of a position and the value to subtract there.
#[derive(Clone, Debug)]
pub struct Errata<'a, E> {
    positions: core::slice::Iter<'a, E>,
    values: core::slice::Iter<'a, E>,
}

impl<'a, E> Errata<'a, E> {
    pub(super) fn new(positions: &'a [E], values: &'a [E]) -> Self {
        Self { positions: positions.iter(), values: values.iter() }
    }
}

impl<E: Element> Iterator for Errata<'_, E> {
    type Item = (usize, E);

    fn next(&mut self) -> Option<(usize, E)> {
        Some((index(*self.positions.next()?), *self.values.next()?))
    }
}

pub(super) fn take<'a, E>(scratch: &mut &'a mut [E], len: usize) -> Result<&'a mut [E], Error> {
    let actual: usize = scratch.len();
    scratch.split_off_mut(..len).ok_or(Error::BufferTooShort { needed: len, actual })
}

impl<F: Field> Decoder<F> {
    /// Lists each erasure once in `store`, which has one element per root.
    pub(super) fn distinct<'a>(
        &self,
        erasures: &[usize],
        store: &'a mut [F::Element],
    ) -> Result<&'a [F::Element], Error> {
        check::erasures(erasures, self.n())?;
        let too_many = Error::TooManyErasures { limit: self.roots().count };
        let mut count: usize = 0;
        for position in erasures.iter().map(|&position| F::Element::truncate(position as u32)) {
            if !store[..count].contains(&position) {
                *store.get_mut(count).ok_or(too_many)? = position;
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
        let count: usize = self.roots().count;
        check::parity_len(syndromes.len(), count)?;
        let (work, found) = take(&mut scratch, 4 * count + 2)?.split_at_mut(2 * count + 2);
        let erased: &[F::Element] = self.distinct(erasures, &mut found[..count])?;
        let radius: usize = check::radius(count + 1, erased.len(), max_errors)?;
        if syndromes.iter().all(|&syndrome| syndrome == F::Element::ZERO) {
            return Ok(Errata::new(&[], &[]));
        }
        if let Some(tables) = self.tables.for_decoder(self) {
            let erased: usize = erased.len();
            return tables
                .errata(self.n(), syndromes, erased, radius, found)
                .ok_or(Error::Uncorrectable);
        }
        let locators = erased.iter().map(|&position| self.locator(index(position)));
        let degree: Option<usize> = match heap::other_solver(self.solver) {
            Some(solver) => solver.solve_into(&self.field, syndromes, locators, radius, work),
            None => with_view!(&self.field, |field| synthesize::<_, 1>(
                &field,
                syndromes,
                locators,
                radius,
                work,
                |_, _| ()
            )),
        };
        let (locator, rest) = work.split_at_mut(degree.ok_or(Error::Uncorrectable)? + 1);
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
        let degree: usize = locator.len() - 1;
        let (positions, values) = found[..2 * degree].split_at_mut(degree);
        let evaluator: &mut [F::Element] = &mut evaluator[..degree];
        with_view!(&self.field, |field| {
            self.find_positions(&field, locator, positions)?;
            fill_evaluator(&field, locator, syndromes, evaluator);
            let terms = Terms::new(&field, evaluator, differentiate(&field, locator));
            let forney = Forney::new(&field, self.roots().first);
            for (&position, value) in positions.iter().zip(values.iter_mut()) {
                let log: u32 = field.log(self.locator(index(position)))?;
                *value = forney.value(log, terms.at(&field, log))?;
            }
        });
        Some(Errata::new(positions, values))
    }

    /// Fills `positions`, rising, whose length is the locator's degree, or finds too few roots.
    fn find_positions(
        &self,
        field: &impl Field<Element = F::Element>,
        locator: &[F::Element],
        positions: &mut [F::Element],
    ) -> Option<()> {
        let geometry = &self.geometry;
        let span = Span {
            step: geometry.roots.step,
            first: geometry.first_location() as u32,
            len: geometry.n,
        };
        roots::find(field, locator, span, positions)?;
        // An insertion sort, since the library's would double the size of a small firmware.
        positions.reverse();
        for next in 0..positions.len() {
            positions[next] =
                F::Element::truncate(geometry.position_at_offset(index(positions[next])) as u32);
            let mut at: usize = next;
            while at > 0 && positions[at - 1] > positions[at] {
                positions.swap(at - 1, at);
                at -= 1;
            }
        }
        Some(())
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
        let count: usize = self.roots().count;
        check::parity_len(syndromes.len(), count)?;
        let (work, found) = take(&mut scratch, 3 * count + 2)?.split_at_mut(2 * count + 2);
        let field = self.field.borrowed();
        let degree: usize =
            binary::locator(&field, syndromes, max_errors, work).ok_or(Error::Uncorrectable)?;
        let positions: &mut [F::Element] = &mut found[..degree];
        self.find_positions(&field, &work[..=degree], positions).ok_or(Error::Uncorrectable)?;
        if positions.first().is_some_and(|&first| index(first) < self.n().saturating_sub(len)) {
            return Err(Error::Uncorrectable);
        }
        Ok(positions.iter().map(|&position| index(position)))
    }
}
