//! Long data over a binary field of up to 16 bits, as a short polynomial with the same remainder.
//!
//! **Formula.** Cut the data into groups of eight symbols, counted from its end, and give each group
//! t a polynomial r_t of p terms. The output has p + 7 terms: the sum of each group, as a polynomial,
//! times its r_t.
//!
//! **Layout.** The eight places of a group are its phases, and all meet the same constants. So a
//! word of the input has one byte from each phase, and one affine instruction maps it to eight words
//! of the output. The low byte of a symbol has a word to itself, and short high bytes share one.
//!
//! **Equals** the sum of products in the test below.

use alloc::{boxed::Box, vec};
use core::array::from_fn;

use crate::arch::{Aligned, Backend, COUNTING, Immutable, Permutes, with_permutes};
use crate::field::{LinearMap, Logarithms};
use crate::memory::{Scratch, Table, bytes_of};

/// The symbols in a group.
pub const PHASES: usize = 8;

/// The symbols whose high bytes are packed together.
pub const BLOCK: usize = 4 * PHASES;

/// The most terms in a polynomial r_t.
pub const MAX_TERMS: usize = 128;

/// The words in a vector, and also the input words that stay in registers.
const WORDS: usize = 8;

/// The bits that the high byte of a symbol takes in a shared byte.
#[inline]
fn high_bits(field: Logarithms<'_>) -> usize {
    (field.order().count_ones() as usize).saturating_sub(8).max(2).next_power_of_two()
}

/// The bytes that hold so many symbols.
#[inline]
fn packed_len(symbols: usize, high_bits: usize) -> usize {
    symbols + (symbols * high_bits).div_ceil(8)
}

/// The bytes of the table for each [`BLOCK`] of data.
#[inline]
pub fn table_bytes(field: Logarithms<'_>, terms: usize) -> usize {
    let high_bits = high_bits(field);
    packed_len(BLOCK / PHASES, high_bits) * packed_len(terms, high_bits).div_ceil(WORDS) * 64
}

/// The polynomials r_t, prepared for one back end.
pub trait Phases: Immutable {
    /// Overwrites the p + 7 terms of `output`, highest power first. Data is not empty, and
    /// if short meets the last r_t.
    fn product(&self, data: &[u16], output: &mut [u16]);
}

impl dyn Phases {
    /// `rows` has the r_t of whole blocks, end to end, each with its highest power first. `None`
    /// unless the back end has permutes.
    pub fn new(
        backend: Backend,
        field: Logarithms<'_>,
        rows: &[u16],
        terms: usize,
    ) -> Option<Box<Self>> {
        with_permutes!(backend, |simd| {
            let (table, high_bits) = (tabulate(field, rows, terms), high_bits(field));
            let shift = |word: usize| word.saturating_sub(4) / (high_bits / 2) * high_bits;
            let shifts =
                from_fn(|word| LinearMap::from_fn(|bit| bit << shift(word)).affine_matrix());
            Box::new(Matrices { simd, table, terms, high_bits, shifts }) as _
        })
    }
}

/// The affine matrices: for each eight input words, each vector of outputs, and each of those words.
fn tabulate(field: Logarithms<'_>, rows: &[u16], terms: usize) -> Table {
    let high_bits = high_bits(field);
    let (per_block, planes) = (packed_len(BLOCK / PHASES, high_bits), packed_len(terms, high_bits));
    let (words, vectors) = (rows.len() / (4 * terms) * per_block, planes.div_ceil(WORDS));
    let mut table = Table::zeroed(words.next_multiple_of(WORDS) * vectors * 64);
    let matrices = table.as_chunks_mut::<8>().0;
    let mut maps = vec![LinearMap([0; 8]); planes];
    for word in 0..words {
        maps.fill(LinearMap([0; 8]));
        for bit in 0..8 {
            let (group, element) = match (word % per_block).checked_sub(4) {
                None => (word % per_block, 1 << bit),
                Some(high) => (high + bit / high_bits * (per_block - 4), 256 << (bit % high_bits)),
            };
            let element = if usize::from(element) > field.order() { 0 } else { element };
            let row = &rows[(word / per_block * 4 + group) * terms..][..terms];
            for (at, &term) in row.iter().enumerate() {
                let [low, high] = field.mul(element, term).to_le_bytes();
                maps[at].0[bit] = low;
                maps[terms + at * high_bits / 8].0[bit] |= high << (at * high_bits % 8);
            }
        }
        let place = word + words.wrapping_neg() % WORDS;
        for (plane, map) in maps.iter().enumerate() {
            let vector = (place / WORDS * vectors + plane / WORDS) * WORDS + place % WORDS;
            matrices[vector * WORDS + plane % WORDS] = map.affine_matrix().to_le_bytes();
        }
    }
    table
}

struct Matrices<S> {
    simd: S,
    table: Table,
    terms: usize,
    high_bits: usize,
    /// For each word of a block, the matrix that moves its bits to their place in a shared byte.
    shifts: [u64; WORDS],
}

impl<S: Permutes> Matrices<S> {
    /// Writes the words of each block: the low bytes of its four groups, and then the words of high
    /// bytes, which take the groups in turn. The last block spoils up to three words after its own.
    #[inline(always)]
    fn pack(&self, data: &[u16], words: &mut [u8]) {
        const BY_PLANE: [u8; 64] = {
            let (mut lanes, mut lane) = ([0; 64], 0);
            while lane < 64 {
                lanes[lane] = (lane % 32 * 2 + lane / 32) as u8;
                lane += 1;
            }
            lanes
        };
        let (simd, high_words) = (self.simd, self.high_bits / 2);
        let (by_plane, shifts) = (simd.load(&BY_PLANE), simd.join_words(self.shifts));
        let (head, body) = bytes_of(data).split_at(2 * ((data.len() - 1) % BLOCK + 1));
        let (mut block, mut rest) = (simd.load_at_end(head), body.chunks_exact(64));
        for start in (0..).step_by(8 * (4 + high_words)) {
            let mut packed =
                simd.map_by_word(simd.permute_into(block, u64::MAX, block, by_plane), shifts);
            for half in [2, 1] {
                if half >= high_words {
                    let above = simd.add(simd.load(&COUNTING), simd.splat(8 * half as u8));
                    let lanes = ((1 << (8 * half)) - 1) << 32;
                    packed = simd.xor(packed, simd.permute_into(simd.zero(), lanes, packed, above));
                }
            }
            simd.store(packed, &mut words[start..]);
            let Some(next) = rest.next() else { break };
            block = simd.load(next);
        }
    }

    #[inline(always)]
    fn add_products(&self, words: &[[u8; PHASES]], sums: &mut [[u8; 64]]) {
        let (simd, table) = (self.simd, self.table.as_chunks::<{ WORDS * 64 }>().0);
        let table = &table[table.len() - words.len() / WORDS * sums.len()..];
        for (words, table) in
            words.as_chunks::<WORDS>().0.iter().zip(table.chunks_exact(sums.len()))
        {
            let mut inputs = [simd.zero(); WORDS];
            for at in 0..WORDS {
                inputs[at] = simd.join_words([u64::from_le_bytes(words[at]); WORDS]);
            }
            for (stored, matrices) in sums.iter_mut().zip(table) {
                let mut sum = simd.load(stored);
                for at in 0..WORDS {
                    sum = simd
                        .xor(sum, simd.map_by_word(inputs[at], simd.load(&matrices[64 * at..])));
                }
                simd.store(sum, stored);
            }
        }
    }

    /// Phase s of term j belongs to the output j + s.
    #[inline(always)]
    fn add_phases(&self, sums: &[[u8; PHASES]], output: &mut [u16]) {
        let (low_words, high_words) = sums.split_at(self.terms);
        let high_mask = u64::from_le_bytes([u8::MAX >> (8 - self.high_bits); 8]);
        let (mut low, mut high) = (0, 0);
        for (at, symbol) in output.iter_mut().enumerate() {
            if let Some(&word) = low_words.get(at) {
                let bit = at * self.high_bits;
                low ^= u64::from_le_bytes(word);
                high ^= u64::from_le_bytes(high_words[bit / 8]) >> (bit % 8) & high_mask;
            }
            *symbol = u16::from_le_bytes([low as u8, high as u8]);
            (low, high) = (low >> 8, high >> 8);
        }
    }
}

impl<S: Permutes> Phases for Matrices<S> {
    fn product(&self, data: &[u16], output: &mut [u16]) {
        let used = data.len().div_ceil(BLOCK) * packed_len(BLOCK / PHASES, self.high_bits);
        let padded = used.next_multiple_of(WORDS);
        let mut scratch: Scratch<[u8; PHASES], 264> = Scratch::new();
        let words = scratch.zeroed(padded + WORDS);
        self.simd.enter(
            #[inline(always)]
            || {
                self.pack(data, words[padded - used..].as_flattened_mut());
                let mut sums = Aligned([[0; 64]; 2 * MAX_TERMS / WORDS]);
                let sums = &mut sums.0[..packed_len(self.terms, self.high_bits).div_ceil(WORDS)];
                self.add_products(&words[..padded], sums);
                self.add_phases(sums.as_flattened().as_chunks().0, output);
            },
        );
    }
}

#[cfg(test)]
#[test]
fn products_equal_the_plain_ones() {
    let mut random = crate::testing::Random::new(15);
    for polynomial in [0x13, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x1002d] {
        let field = crate::testing::PlainField::new(polynomial);
        for (blocks, len, terms) in [(1, 1, 1), (2, 32, 7), (5, 100, 30), (3, 95, MAX_TERMS)] {
            let (rows, data) =
                (random.symbols(4 * blocks * terms, field.q), random.symbols(len, field.q));
            let mut plain = vec![0; terms + PHASES - 1];
            for (place, &symbol) in (blocks * BLOCK - len..).zip(&data) {
                let row = &rows[place / PHASES * terms..][..terms];
                for (sum, &term) in plain[place % PHASES..].iter_mut().zip(row) {
                    *sum ^= field.mul(symbol, term);
                }
            }
            for backend in Backend::testable().filter(|backend| backend.has_permutes()) {
                let mut found = vec![9; plain.len()];
                <dyn Phases>::new(backend, field.tables(), &rows, terms)
                    .unwrap()
                    .product(&data, &mut found);
                assert_eq!(found, plain, "{backend:?} {polynomial:x} {len} {terms}");
            }
        }
    }
}
