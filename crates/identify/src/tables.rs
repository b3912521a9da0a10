//! What every search needs, made once when it is first asked for.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::OnceCell;

use catalogue::Shortenable;
use gf_core::{Field, Gf};

use crate::roots::{irreducible, is_primitive};

/// A field of bytes, with the powers that evaluate a word at all its elements at once.
pub struct ByteField {
    pub bytes: Gf<u8>,
    /// The same field, for words of any symbols.
    pub wide: Gf<u16>,
    /// Row j has α^(-e j) for each e.
    powers: Vec<u8>,
}

impl ByteField {
    fn new(polynomial: u32) -> Option<Self> {
        let bytes = Gf::<u8>::with_polynomial(1 << polynomial.ilog2(), polynomial).ok()?;
        let order = bytes.q() - 1;
        let row = |j: u32| (0..order).map(move |e| (order - j) * e % order);
        let powers = (0..order).flat_map(row).map(|exponent| bytes.exp(exponent)).collect();
        Some(Self { wide: Gf::with_polynomial(bytes.q(), polynomial).ok()?, bytes, powers })
    }

    pub fn row(&self, j: usize) -> &[u8] {
        let order = self.bytes.q() as usize - 1;
        &self.powers[j % order * order..][..order]
    }

    /// For each e, a value that is zero if α^e is a root of the word.
    pub fn spectrum(&self, word: &[u16]) -> Vec<u8> {
        let mut sums = alloc::vec![0; self.bytes.q() as usize - 1];
        for (j, &symbol) in word.iter().enumerate() {
            self.bytes.add_scaled(&mut sums, symbol as u8, self.row(j));
        }
        sums
    }
}

#[derive(Default)]
pub struct Tables {
    irreducible: [OnceCell<Vec<u32>>; 17],
    primitive: [OnceCell<Vec<u32>>; 17],
    byte_fields: [OnceCell<Vec<ByteField>>; 9],
    default_fields: [OnceCell<Option<Gf<u16>>>; 17],
    /// The standards that are known by their words.
    pub standards: OnceCell<Vec<(String, Shortenable<u8>)>>,
}

impl Tables {
    pub fn irreducible(&self, m: usize) -> &[u32] {
        self.irreducible[m].get_or_init(|| irreducible(m))
    }

    pub fn primitive(&self, m: usize) -> &[u32] {
        let all = self.irreducible(m).iter().copied();
        self.primitive[m]
            .get_or_init(|| all.filter(|&polynomial| is_primitive(polynomial, m)).collect())
    }

    /// Every field of m bits, up to 8.
    pub fn byte_fields(&self, m: usize) -> &[ByteField] {
        self.byte_fields[m].get_or_init(|| {
            self.irreducible(m).iter().copied().filter_map(ByteField::new).collect()
        })
    }

    pub fn default_field(&self, m: usize) -> Option<&Gf<u16>> {
        self.default_fields[m].get_or_init(|| Gf::new(1 << m).ok()).as_ref()
    }
}
