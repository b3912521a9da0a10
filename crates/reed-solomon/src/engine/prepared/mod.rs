//! The engines with tables on the heap, and the choice among them.
//!
//! | Engine | Serves |
//! | --- | --- |
//! | `bytes` | binary fields of bytes, on a back end with vectors |
//! | `staged` | every other field and back end |
//! | `reference` | the reference back end, and the solvers of the notes |
//! | `adapted` | low-first order, and symbols of another type, by a copy that another engine takes |

mod adapted;
mod bytes;
mod reference;
mod staged;
#[cfg(test)]
mod tests;

use block_code::Error;
use gf_core::internal::ByWidth;
use gf_core::{Element, Gf};
use gf_simd::arch::{Backend, Immutable};
use gf_simd::memory::{Scratch, Shared};
use gf_simd::roots::Places;

use super::Engine;
use crate::definition::Definition;
use crate::{Order, Solver};
use adapted::Adapted;
#[cfg(feature = "batches")]
pub use bytes::Columns;
use reference::{OtherSolver, Reference};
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
        let mut failed = 0;
        for (index, word) in words.chunks_exact_mut(len).enumerate() {
            let outcome = self.correct(word, &[], usize::MAX);
            failed += usize::from(outcome.is_err());
            report(index, outcome);
        }
        failed
    }

    /// Corrects, and lists the changed positions as if the word ended at 256. `None`, with nothing
    /// done, unless the engine has such a list anyway.
    fn correct_with_places(&self, _: &mut [E], _: &mut Places) -> Option<Result<usize, Error>> {
        None
    }

    /// Its own way with interleaved blocks. Only callers that use this link the kernels for them.
    #[cfg(feature = "batches")]
    fn columns(&self) -> Option<Columns<'_>> {
        None
    }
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
        let reference = || Adapted::converting(Reference::shared(recipe));
        let Some(backend) = backend else { return Shared::new(reference()) };
        let mut engine = in_wire_order(recipe, backend);
        if recipe.definition.geometry.order != Order::HighFirst {
            engine = Shared::new(Adapted::reversing(engine));
        }
        if recipe.solver != Solver::BerlekampMassey {
            engine = Shared::new(OtherSolver { fast: engine, textbook: reference() });
        }
        engine
    }
}

impl ByWidth for Choice<'_> {
    type Output<E: Element> = Handle<E>;

    fn bytes(self) -> Handle<u8> {
        self.complete(|recipe, backend| {
            bytes::build(recipe, backend)
                .unwrap_or_else(|| Shared::new(Staged::for_bytes(recipe, backend)))
        })
    }

    // These two are only glue around the kernels, and are compiled where they are used.
    #[inline]
    fn pairs(self) -> Handle<u16> {
        self.complete(|recipe, backend| Shared::new(Staged::for_wide_symbols(recipe, backend)))
    }

    #[inline]
    fn quads(self) -> Handle<u32> {
        self.complete(|recipe, backend| {
            Shared::new(Adapted::<u16>::converting(Shared::new(Staged::for_wide_symbols(
                recipe, backend,
            ))))
        })
    }
}
