use alloc::{vec, vec::Vec};

use block_code::Code;
use gf_core::{Backend, Field};
use gf_simd::{Divider, Shared};

use super::BinaryBch;

/// Syndromes in one table entry.
const GROUP: usize = 8;

#[derive(Clone, Debug)]
pub struct Kernels {
    pub backend: Backend,
    pub divider: Divider,
    /// The odd syndromes of each value of each nibble of a remainder, by group of syndromes.
    syndromes: Shared<[[[u16; GROUP]; 16]]>,
    nibbles: usize,
    /// For an inverted code: what turns the plain parity of whole bytes into its own, at one length.
    pub mask: Option<(usize, Vec<u64>)>,
}

impl Kernels {
    pub fn new(code: &BinaryBch, backend: Backend) -> Option<Self> {
        let (kernels, words) = (gf_simd::Backend::from_rank(backend as usize)?, code.words());
        let divider =
            Divider::new(kernels, &code.generator[..words], code.k().div_ceil(8), code.reflected)?;
        let nibbles = 16 * words;
        let mut syndromes = vec![[[0; GROUP]; 16]; code.t().div_ceil(GROUP) * nibbles];
        for (index, table) in syndromes.iter_mut().enumerate() {
            for value in 1..16usize {
                let at = 4 * (index % nibbles) + 3 - value.trailing_zeros() as usize;
                let Some(power) = (code.degree() - 1).checked_sub(at) else { continue };
                let term = |lane: usize| {
                    code.root_field()
                        .exp(((2 * (index / nibbles * GROUP + lane) + 1) * power) as u32)
                };
                table[value] =
                    core::array::from_fn(|lane| table[value & (value - 1)][lane] ^ term(lane));
            }
        }
        let mask = code.inverted.then(|| {
            let mut mask = vec![0; words];
            divider.remainder(&vec![0xff; code.k() / 8], &mut mask);
            (code.k() / 8, mask.into_iter().map(|word| !word).collect())
        });
        Some(Self { backend, divider, syndromes: syndromes.into(), nibbles, mask })
    }

    /// For data that is not already a slice of bytes in the divider's bit order.
    #[inline(never)]
    pub fn divide(&self, bytes: impl Iterator<Item = u8>, reflected: bool, remainder: &mut [u64]) {
        let mut buffer = [0; 8192];
        let store = |(slot, byte): (&mut u8, u8)| {
            *slot = if reflected { byte.reverse_bits() } else { byte }
        };
        let len = buffer.iter_mut().zip(bytes).map(store).count();
        self.divider.remainder(&buffer[..len], remainder);
    }

    /// Sets every other entry of `syndromes`, from the first.
    pub fn odd_syndromes(&self, remainder: &[u64], syndromes: &mut [u16]) {
        for (tables, syndromes) in
            self.syndromes.chunks_exact(self.nibbles).zip(syndromes.chunks_mut(2 * GROUP))
        {
            let mut sums = [0; GROUP];
            for (word, tables) in remainder.iter().zip(tables.as_chunks::<16>().0) {
                for (nibble, table) in tables.iter().enumerate() {
                    let terms = table[(word >> (60 - 4 * nibble)) as usize % 16];
                    sums = core::array::from_fn(|lane| sums[lane] ^ terms[lane]);
                }
            }
            syndromes.iter_mut().step_by(2).zip(sums).for_each(|(syndrome, sum)| *syndrome = sum);
        }
    }
}
