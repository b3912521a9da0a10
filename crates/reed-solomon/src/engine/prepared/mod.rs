//! The engines with tables on the heap, and the choice among them.
//!
//! | Engine | Serves |
//! | --- | --- |
//! | `bytes` | binary fields of bytes, on a back end with vectors |
//! | `staged` | every other field and back end |
//! | `reference` | the reference back end, and the solvers of the notes |
//! | `adapted` | low-first order and `u32` symbols, by a copy that one of the first two takes |

mod adapted;
mod bytes;
mod reference;
mod staged;
#[cfg(test)]
mod tests;

use block_code::{Error, check};
use gf_core::internal::ByWidth;
use gf_core::{Element, Gf};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::memory::{Scratch, Shared};

use super::Engine;
use crate::definition::Definition;
use crate::{Order, Solver};
use adapted::Adapted;
use reference::Reference;
use staged::Staged;

/// Space for a copy of a word, on the stack for all but the longest.
pub type Word<E> = Scratch<E, 4096>;

pub type Report<'a> = &'a mut dyn FnMut(usize, Result<usize, Error>);

/// An engine that may have faster ways with many words.
pub trait Prepared<E>: Engine<E> + Immutable {
    /// Overwrites the parity of words of `len` symbols that lie end to end.
    fn encode_many(&self, words: &mut [E], len: usize) {
        for word in words.chunks_exact_mut(len) {
            let (data, parity) = word.split_at_mut(len - self.parity_len());
            self.encode(data, parity);
        }
    }

    /// Corrects words of `len` symbols that lie end to end, reports on each in order, and returns
    /// how many failed.
    fn correct_many(&self, words: &mut [E], len: usize, report: Report<'_>) -> usize {
        let mut failed: usize = 0;
        for (index, word) in words.chunks_exact_mut(len).enumerate() {
            let outcome: Result<usize, Error> = self.correct(word, &[], usize::MAX);
            failed += usize::from(outcome.is_err());
            report(index, outcome);
        }
        failed
    }

    fn columns(&self) -> Option<&dyn Columns<E>> {
        None
    }
}

/// Work on the columns of a row-major block, whose shape and symbols have been checked.
pub trait Columns<E> {
    fn encode_columns(&self, block: &mut [E], depth: usize);

    fn check_columns(&self, block: &[E], intact: &mut [bool]);

    /// Restores the erased rows in the columns that have no other error, and returns the number of
    /// other columns. `None`, with nothing done, where going column by column is better.
    fn fill_rows(&self, block: &mut [E], depth: usize, erased: &[usize]) -> Option<usize>;
}

/// All that an engine is built from.
pub struct Recipe<'a> {
    pub definition: Definition<Gf<u16>>,
    /// The generator's coefficients after its leading one, highest power first.
    pub taps: &'a [u16],
    pub solver: Solver,
}

type Handle<E> = Shared<dyn Prepared<E>>;

/// Builds the fastest engine for a back end that the CPU has; with none, the reference.
pub fn choose<E: Element>(recipe: &Recipe, backend: Option<Backend>) -> Handle<E> {
    E::by_width(Choice { recipe, backend })
}

struct Choice<'a> {
    recipe: &'a Recipe<'a>,
    backend: Option<Backend>,
}

impl Choice<'_> {
    /// Puts around an engine for wire order whatever else the code needs.
    fn complete<E: Element + Immutable>(
        self,
        in_wire_order: impl FnOnce(&Recipe, Backend) -> Handle<E>,
    ) -> Handle<E> {
        let Self { recipe, backend } = self;
        let Some(backend) = backend else { return Shared::new(Reference::new(recipe, None)) };
        let mut engine: Handle<E> = in_wire_order(recipe, backend);
        if recipe.definition.geometry.order != Order::HighFirst {
            engine = Shared::new(Adapted::reversing(engine));
        }
        if recipe.solver != Solver::BerlekampMassey {
            engine = Shared::new(Reference::new(recipe, Some(engine)));
        }
        engine
    }
}

impl ByWidth for Choice<'_> {
    type Output<E: Element> = Handle<E>;

    fn bytes(self) -> Handle<u8> {
        self.complete(|recipe, backend| {
            bytes::build(recipe, backend)
                .unwrap_or_else(|| Shared::new(Staged::new(recipe, backend)))
        })
    }

    fn pairs(self) -> Handle<u16> {
        self.complete(|recipe, backend| Shared::new(Staged::new(recipe, backend)))
    }

    fn quads(self) -> Handle<u32> {
        self.complete(|recipe, backend| {
            Shared::new(Adapted::<u16>::converting(Shared::new(Staged::new(recipe, backend))))
        })
    }
}

/// Lists the location of each erasure once, in `store`, which has one place per parity symbol.
/// Returns those, and the errors that fit beside them. `seen` has a zero for every 64 symbols.
#[inline]
fn distinct_locations<'a>(
    erasures: &[usize],
    len: usize,
    max_errors: usize,
    seen: &mut [u64],
    store: &'a mut [u16],
) -> Result<(&'a [u16], usize), Error> {
    let parity: usize = store.len();
    let mut count: usize = 0;
    for &position in erasures {
        let bit: u64 = 1 << (position % 64);
        if seen[position / 64] & bit == 0 {
            seen[position / 64] |= bit;
            *store.get_mut(count).ok_or(Error::TooManyErasures { limit: parity })? =
                (len - 1 - position) as u16;
            count += 1;
        }
    }
    Ok((&store[..count], check::radius(parity + 1, count, max_errors)?))
}
