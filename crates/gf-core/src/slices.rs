//! Slice arithmetic, through the vector kernels where they apply.

use gf_simd::arch::Backend;
use gf_simd::field::LinearMap;
use gf_simd::linear::scale::add_mapped;

use crate::{Element, Field, FieldRef};

/// Below this, preparing a kernel costs more than it saves.
const MIN_VECTOR_LEN: usize = 48;

fn byte_map<E: Element>(field: FieldRef<'_, E>, factor: E, len: usize) -> Option<LinearMap> {
    let applies = E::BITS == 8 && field.characteristic() == 2 && len >= MIN_VECTOR_LEN;
    applies
        .then(|| LinearMap::from_fn(|bit| field.mul(factor, E::truncate(bit.into())).into() as u8))
}

pub fn scale<E: Element>(field: FieldRef<'_, E>, target: &mut [E], factor: E) {
    if let (Some(map), Some(bytes)) = (byte_map(field, factor, target.len()), E::as_u8_mut(target))
    {
        return add_mapped(Backend::best(), &map, None, bytes);
    }
    target.iter_mut().for_each(|element| *element = field.mul(*element, factor));
}

pub fn add_scaled<E: Element>(field: FieldRef<'_, E>, target: &mut [E], factor: E, source: &[E]) {
    let Some(log) = field.log(factor) else { return };
    if factor == E::ONE && field.characteristic() == 2 {
        return target
            .iter_mut()
            .zip(source)
            .for_each(|(sum, &term)| *sum = E::truncate((*sum).into() ^ term.into()));
    }
    let len: usize = target.len().min(source.len());
    if let (Some(map), Some(bytes)) =
        (byte_map(field, factor, len), E::as_u8_mut(&mut target[..len]))
    {
        return add_mapped(Backend::best(), &map, E::as_u8(&source[..len]), bytes);
    }
    crate::with_view!(&field, |field| {
        for (sum, &element) in target.iter_mut().zip(source) {
            if let Some(other) = field.log(element) {
                *sum = field.add(*sum, field.exp(log + other));
            }
        }
    });
}
