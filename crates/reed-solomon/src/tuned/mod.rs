//! The kernels of `gf-simd`, prepared for one code. Callers have checked lengths and symbols.

mod bytes;
mod rows;
mod wide;

use alloc::{vec, vec::Vec};

use gf_core::{Backend, Element, Field};
use smallvec::SmallVec;

use crate::{Order, definition::Definition};

pub use {bytes::Bytes, rows::Rows, wide::Wide};

/// On the stack for up to 1,600 parity symbols.
pub type Scratch<E> = SmallVec<[E; 8192]>;

#[derive(Clone, Debug)]
pub enum Tuned {
    Bytes(Bytes),
    Wide(Wide),
    None,
}

impl Tuned {
    pub fn new<F: Field>(
        definition: &Definition<F>,
        generator: &[F::Element],
        backend: Backend,
    ) -> Self {
        let is_binary = definition.decoder.field().characteristic() == 2;
        let tuned = gf_simd::Backend::from_rank(backend as usize).filter(|_| is_binary).and_then(
            |kernels| match F::Element::BITS {
                8 => Bytes::new(definition, generator, kernels).map(Self::Bytes),
                16 => Wide::new(definition, generator, kernels).map(Self::Wide),
                _ => None,
            },
        );
        tuned.unwrap_or(Self::None)
    }
}

/// The parity of a one in each of the last `count` data positions, in the order of the word.
fn parity_rows<F: Field>(
    field: &F,
    generator: &[F::Element],
    order: Order,
    count: usize,
) -> Vec<F::Element> {
    // x^(n-k+i) modulo the generator, constant first; signs do not matter in characteristic 2.
    let taps = &generator[..generator.len() - 1];
    let (mut power, mut rows) = (taps.to_vec(), vec![]);
    for _ in 0..count {
        rows.extend(&power);
        let overflow = power.pop().unwrap_or_default();
        power.insert(0, F::Element::ZERO);
        field.add_scaled(&mut power, overflow, taps);
    }
    if order == Order::HighFirst {
        rows.reverse();
    }
    rows
}
