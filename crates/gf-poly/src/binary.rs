use alloc::{vec, vec::Vec};
use core::fmt;

use gf_core::Gf2;

use crate::Poly;

/// A polynomial over GF(2), packed 64 coefficients to a word. Operators are as for [`Poly`].
///
/// ```
/// use gf_poly::BinaryPoly;
///
/// let product = BinaryPoly::from(0xc75) * BinaryPoly::from(0xae3) * BinaryPoly::from(3);
/// assert_eq!(product.to_string(), "1 + x^23");
/// assert_eq!(format!("{product:#x}"), "0x800001");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BinaryPoly(Vec<u64>);

/// Adds `source` times x^shift. The target has room for it and one more word.
fn add_shifted(target: &mut [u64], source: &[u64], shift: usize) {
    for (at, &word) in source.iter().enumerate() {
        let wide = u128::from(word) << (shift % 64);
        target[shift / 64 + at] ^= wide as u64;
        target[shift / 64 + at + 1] ^= (wide >> 64) as u64;
    }
}

impl BinaryPoly {
    /// The polynomial whose coefficient of x^i is bit i % 64 of word i / 64.
    pub fn from_words(words: impl Into<Vec<u64>>) -> Self {
        let mut words = words.into();
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
        Self(words)
    }

    /// The words, lowest first, up to the last that is not zero.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    /// The degree; `None` for the zero polynomial.
    pub fn degree(&self) -> Option<usize> {
        self.0.last().map(|top| 64 * (self.0.len() - 1) + top.ilog2() as usize)
    }

    /// The coefficient of x^power.
    pub fn coefficient(&self, power: usize) -> bool {
        self.0.get(power / 64).is_some_and(|word| word >> (power % 64) & 1 == 1)
    }

    pub(crate) fn sum(&self, other: &Self) -> Self {
        let mut words = self.0.clone();
        words.resize(self.0.len().max(other.0.len()) + 1, 0);
        add_shifted(&mut words, &other.0, 0);
        Self::from_words(words)
    }

    pub(crate) fn product(&self, other: &Self) -> Self {
        let mut words = vec![0; self.0.len() + other.0.len()];
        for power in (0..64 * other.0.len()).filter(|&power| other.coefficient(power)) {
            add_shifted(&mut words, &self.0, power);
        }
        Self::from_words(words)
    }

    /// Quotient and remainder; `None` if the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let degree = divisor.degree()?;
        let mut quotient: Vec<u64> = vec![0; self.0.len()];
        let mut rest: Vec<u64> = [&self.0[..], &[0]].concat();
        for top in (degree..64 * self.0.len()).rev() {
            if rest[top / 64] >> (top % 64) & 1 == 1 {
                add_shifted(&mut rest, &divisor.0, top - degree);
                quotient[(top - degree) / 64] |= 1 << ((top - degree) % 64);
            }
        }
        Some((Self::from_words(quotient), Self::from_words(rest)))
    }
}

impl From<u128> for BinaryPoly {
    fn from(bits: u128) -> Self {
        Self::from_words([bits as u64, (bits >> 64) as u64])
    }
}

impl From<&Poly<Gf2>> for BinaryPoly {
    fn from(poly: &Poly<Gf2>) -> Self {
        let pack = |bits: &[u8]| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
        Self(poly.coefficients().chunks(64).map(pack).collect())
    }
}

impl From<&BinaryPoly> for Poly<Gf2> {
    fn from(poly: &BinaryPoly) -> Self {
        Self::zero(Gf2::new())
            .with((0..64 * poly.0.len()).map(|power| poly.coefficient(power).into()).collect())
    }
}

impl fmt::Display for BinaryPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Poly::from(self).fmt(f)
    }
}

impl fmt::LowerHex for BinaryPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (top, lower) = self.0.split_last().unwrap_or((&0, &[]));
        write!(f, "{}{top:x}", if f.alternate() { "0x" } else { "" })?;
        lower.iter().rev().try_for_each(|word| write!(f, "{word:016x}"))
    }
}
