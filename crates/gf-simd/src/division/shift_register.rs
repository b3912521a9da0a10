//! Division of binary polynomials a bit at a time: the plain function that the others must equal.
//!
//! **Layout.** A divisor is scaled to a whole number W of 64-bit words, which left-aligns the
//! remainder. Words are listed highest first, and the divisor's leading one is left out.

/// Multiplies by x modulo the divisor, and returns the bit that this adds to the quotient.
#[inline]
pub const fn times_x(value: &mut [u64], divisor: &[u64]) -> u64 {
    let overflow: u64 = value[0] >> 63;
    let mut at: usize = 0;
    while at < value.len() {
        let carry: u64 = if at + 1 < value.len() { value[at + 1] >> 63 } else { 0 };
        value[at] = (value[at] << 1 | carry) ^ (divisor[at] & overflow.wrapping_neg());
        at += 1;
    }
    overflow
}

/// How stored bytes stand for the coefficients of a binary polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitOrder {
    /// Whether each byte has its highest power in its lowest bit.
    pub reflected: bool,
    /// Whether each bit is complemented.
    pub inverted: bool,
}

impl BitOrder {
    /// Swaps between the stored order and the order of powers, within each byte of a word.
    #[inline(always)]
    pub const fn reflect(self, word: u64) -> u64 {
        /// Keeps a branch, where the compiler would otherwise reflect every word and then choose.
        #[cold]
        const fn seldom() {}

        if self.reflected {
            seldom();
            return word.reverse_bits().swap_bytes();
        }
        word
    }

    /// What is added to each stored word.
    #[inline(always)]
    pub const fn mask(self) -> u64 {
        if self.inverted { u64::MAX } else { 0 }
    }

    /// Swaps between eight stored bytes and the coefficients that they stand for.
    #[inline(always)]
    pub const fn convert(self, word: u64) -> u64 {
        self.reflect(word) ^ self.mask()
    }
}
