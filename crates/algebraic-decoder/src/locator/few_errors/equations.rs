//! One root of a quadratic or a cubic over GF(2^m), from tables.
//!
//! Where an equation has no root, the answer is some other element. The caller checks its result.

use alloc::{vec, vec::Vec};

use gf_core::{Field, Gf};

use crate::logs::add_logs;

/// Solves y² + y = c. The left side is linear over GF(2), and so is the root in c.
pub struct Quadratics {
    /// The root for the low byte of c, and for its high byte.
    roots: [[u16; 256]; 2],
}

impl Quadratics {
    pub fn new(field: &Gf<u16>) -> Self {
        // Elimination: for each bit, a c that has it as its highest, and the root for that c.
        let mut pivots: [(u16, u16); 16] = [(0, 0); 16];
        for bit in 0..field.degree() {
            let mut root: u16 = 1 << bit;
            let mut value: u16 = field.mul(root, root) ^ root;
            while let Some(highest) = value.checked_ilog2() {
                let pivot: &mut (u16, u16) = &mut pivots[highest as usize];
                if pivot.0 == 0 {
                    *pivot = (value, root);
                }
                value ^= pivot.0;
                root ^= pivot.1;
            }
        }
        let mut quadratics = Self { roots: [[0; 256]; 2] };
        for (bit, (value, root)) in pivots.into_iter().enumerate() {
            let single: u16 = root ^ quadratics.root(value & !(1 << bit));
            let (lower, upper) = quadratics.roots[bit / 8].split_at_mut(1 << (bit % 8));
            for (entry, without_bit) in upper.iter_mut().zip(lower) {
                *entry = *without_bit ^ single;
            }
        }
        quadratics
    }

    /// The other root is this one plus one.
    #[inline(always)]
    pub fn root(&self, constant: u16) -> u16 {
        let [low, high] = constant.to_le_bytes().map(usize::from);
        self.roots[0][low] ^ self.roots[1][high]
    }
}

/// Solves K u³ + u + 1 = 0, in logarithms.
pub struct Cubics {
    roots: Vec<u16>,
}

impl Cubics {
    pub fn new(field: &Gf<u16>) -> Self {
        let tables = field.borrowed().tables();
        let order: u32 = field.q() - 1;
        let mut roots: Vec<u16> = vec![0; order as usize];
        let mut inverse_cube: u32 = 0;
        // Each u but 0 and 1 is a root for K = (u + 1) / u³.
        for log in 1..order as usize {
            inverse_cube = add_logs(inverse_cube, order - 3, order);
            let successor: u16 = tables.logarithms[usize::from(tables.powers[log] ^ 1)];
            roots[add_logs(successor.into(), inverse_cube, order) as usize] = log as u16;
        }
        Self { roots }
    }

    #[inline(always)]
    pub fn root(&self, lead: u32) -> u32 {
        self.roots[lead as usize].into()
    }
}
