//! One or two errors in a binary code whose first root is α, with no solver and no search.
//!
//! Their locators add up to S_1, so they are S_1 y and S_1 (y + 1), where y² + y = S_3 / S_1³ + 1.
//! The left side is linear over GF(2), so y comes from two tables. The later syndromes must agree.

use gf_core::{Field, Gf};

use crate::stages::add_logs;

/// The errors that were found.
pub struct Few {
    /// The logarithms of their locators.
    pub locations: [u16; 2],
    /// One or two.
    pub count: usize,
}

/// The tables of one field.
pub struct FewErrors {
    /// The sum of the entries for the low and the high byte of c solves y² + y = c, if anything does.
    roots: [[u16; 256]; 2],
}

impl FewErrors {
    /// The field is binary.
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
        let mut roots: [[u16; 256]; 2] = [[0; 256]; 2];
        for (bit, (value, root)) in pivots.into_iter().enumerate() {
            let [low, high] = (value & !(1 << bit)).to_le_bytes().map(usize::from);
            let single: u16 = root ^ roots[0][low] ^ roots[1][high];
            let (lower, upper) = roots[bit / 8].split_at_mut(1 << (bit % 8));
            upper
                .iter_mut()
                .zip(lower)
                .for_each(|(entry, without_bit)| *entry = *without_bit ^ single);
        }
        Self { roots }
    }

    /// The errors that give S_1, S_3 and so on, if they are one or two.
    #[inline]
    pub fn errors(&self, field: &impl Field<Element = u16>, odd_syndromes: &[u16]) -> Option<Few> {
        let order: u32 = field.q() - 1;
        let sum: u32 = field.log(odd_syndromes[0])?;
        let cube: u32 = add_logs(add_logs(sum, sum, order), sum, order);
        let Some(excess) =
            odd_syndromes.get(1).and_then(|&third| field.log(third ^ field.exp(cube)))
        else {
            return agree(field, [sum], odd_syndromes)
                .then_some(Few { locations: [sum as u16, 0], count: 1 });
        };
        let [low, high] = field.exp(excess + order - cube).to_le_bytes().map(usize::from);
        let root: u16 = self.roots[0][low] ^ self.roots[1][high];
        let logs: [u32; 2] =
            [field.log(root)?, field.log(root ^ 1)?].map(|log| add_logs(sum, log, order));
        agree(field, logs, odd_syndromes)
            .then_some(Few { locations: logs.map(|log| log as u16), count: 2 })
    }
}

/// Whether errors at these locations have these syndromes.
#[inline(always)]
fn agree<const N: usize>(
    field: &impl Field<Element = u16>,
    locations: [u32; N],
    odd_syndromes: &[u16],
) -> bool {
    let order: u32 = field.q() - 1;
    let steps: [u32; N] = locations.map(|log| add_logs(log, log, order));
    let mut logs: [u32; N] = locations;
    odd_syndromes[1..].iter().all(|&syndrome| {
        let mut sum: u16 = 0;
        for (log, step) in logs.iter_mut().zip(steps) {
            *log = add_logs(*log, step, order);
            sum ^= field.exp(*log);
        }
        sum == syndrome
    })
}
