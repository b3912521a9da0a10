//! From a remainder to its syndromes S_1, S_3 and so on, eight at a time.
//!
//! Those of a short remainder are one matrix of bits away. A long one is first divided by the
//! minimal polynomials of the eight roots, which keeps its value at each and leaves a short one.

use alloc::vec::Vec;

use gf_simd::arch::Backend;
use gf_simd::division::binary::Divider;
use gf_simd::division::shift_register::BitOrder;
use gf_simd::field::Logarithms;
use gf_simd::linear::digits::{BitMatrix, OUTPUTS};
use gf_simd::memory::Scratch;

use crate::choice::binary::division_methods;
use crate::generator::write_generator;

/// Up to this many words, a remainder is copied on the stack.
const MAX_WORDS: usize = 128;

/// Eight minimal polynomials fit this many words.
const SHORT_WORDS: usize = 2;

pub enum OddSyndromes {
    Direct(BitMatrix),
    Divided(Vec<Group>),
}

pub struct Group {
    divider: Divider,
    words: usize,
    matrix: BitMatrix,
}

/// The matrix to the values at α^first, α^(first + 2) and so on, from `bits` coefficients of which
/// the first has the power `highest`.
fn evaluation(field: Logarithms<'_>, first: usize, highest: usize, bits: usize) -> BitMatrix {
    let order: usize = field.order();
    let wrap = |log: usize| log.min(log.wrapping_sub(order));
    BitMatrix::new((0..bits).map(|bit| {
        let power: usize = wrap(highest + order - bit);
        let mut log: usize = power * first % order;
        core::array::from_fn(|_| {
            let value: u16 = field.powers[log];
            log = wrap(log + wrap(2 * power));
            value
        })
    }))
}

impl OddSyndromes {
    /// Prepares for a generator of some degree. `None` if the CPU lacks the back end.
    pub fn new(backend: Backend, field: Logarithms<'_>, t: usize, degree: usize) -> Option<Self> {
        if t <= OUTPUTS {
            return Some(Self::Direct(evaluation(field, 1, degree - 1, degree)));
        }
        let bits: usize = degree.next_multiple_of(64);
        // The filler after the remainder raises it, and dividing raises it by the divisor's degree.
        let highest: usize = field.order() - 1 - (bits - degree) % field.order();
        let group = |first: usize| {
            let mut divisor: [u64; SHORT_WORDS] = [0; SHORT_WORDS];
            let exponents = first..(first + 2 * OUTPUTS).min(2 * t);
            let divisor_degree: usize = write_generator(field, exponents, &mut divisor);
            let words: usize = divisor_degree.div_ceil(64);
            let plain = BitOrder { reflected: false, inverted: false };
            let divider =
                Divider::new(backend, &divisor[..words], bits / 8, plain, division_methods())?;
            Some(Group {
                divider,
                words,
                matrix: evaluation(field, first, highest, divisor_degree),
            })
        };
        (1..2 * t).step_by(2 * OUTPUTS).map(group).collect::<Option<_>>().map(Self::Divided)
    }

    /// Writes t syndromes, and up to seven other values after them.
    #[inline(always)]
    pub fn compute(&self, remainder: &[u64], syndromes: &mut [u16]) {
        match self {
            Self::Direct(matrix) => {
                syndromes[..OUTPUTS].copy_from_slice(&matrix.product(remainder))
            }
            Self::Divided(groups) => compute_in_groups(groups, remainder, syndromes),
        }
    }
}

#[inline(never)]
fn compute_in_groups(groups: &[Group], remainder: &[u64], syndromes: &mut [u16]) {
    let mut scratch: Scratch<[u8; 8], MAX_WORDS> = Scratch::new();
    let bytes: &mut [[u8; 8]] = scratch.zeroed(remainder.len());
    bytes.iter_mut().zip(remainder).for_each(|(bytes, word)| *bytes = word.to_be_bytes());
    for (group, syndromes) in groups.iter().zip(syndromes.as_chunks_mut().0) {
        let short: &mut [u64] = &mut [0; SHORT_WORDS][..group.words];
        group.divider.remainder(bytes.as_flattened(), short);
        *syndromes = group.matrix.product(short);
    }
}
