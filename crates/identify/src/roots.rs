//! Words as polynomials, first symbol highest, and their roots in binary fields.

use alloc::vec::Vec;

use gf_core::{Field, Gf};

use crate::sample::Word;
use crate::tables::Tables;

/// The polynomials that are worked on side by side.
const LANES: usize = 64;

/// The irreducible polynomials of degree m, by a sieve.
pub fn irreducible(m: usize) -> Vec<u32> {
    let lacks_factors_of_degree_1 =
        |polynomial: &u32| polynomial % 2 == 1 && polynomial.count_ones() % 2 == 1;
    let mut has_factor: Vec<bool> = alloc::vec![false; 2 << m];
    for factor in (4..2 << (m / 2)).filter(lacks_factors_of_degree_1) {
        let cofactor_degree: usize = m - factor.ilog2() as usize;
        let mut product: u32 = factor << cofactor_degree ^ factor;
        // The cofactor's inner terms change one at a time, in Gray's order.
        for step in 1..=1_u32 << (cofactor_degree - 1) {
            has_factor[product as usize] = true;
            product ^= factor << (step.trailing_zeros() + 1);
        }
    }
    let candidates = (1 << m..2 << m).filter(lacks_factors_of_degree_1);
    candidates.filter(|&polynomial| !has_factor[polynomial as usize]).collect()
}

/// Whether x has the order 2^m - 1 modulo an irreducible polynomial of degree m. It is asked of
/// thousands, so it works on integers, where `Poly::is_primitive` would allocate at each product.
pub fn is_primitive(polynomial: u32, m: usize) -> bool {
    let times_x = |value: u32| (value << 1).min(value << 1 ^ polynomial);
    let product =
        |a: u32, b: u32| (0..m).rev().fold(0, |sum, bit| times_x(sum) ^ ((b >> bit & 1) * a));
    let power_of_x = |exponent: u32| {
        (0..m).rev().fold(1, |power, bit| {
            let square = product(power, power);
            if exponent >> bit & 1 == 1 { times_x(square) } else { square }
        })
    };
    let order = (1_u32 << m) - 1;
    let small_factors =
        (3..=order.isqrt()).step_by(2).filter(|&factor| order.is_multiple_of(factor));
    small_factors
        .flat_map(|factor| [factor, order / factor])
        .all(|divisor| power_of_x(divisor) != 1)
}

/// The fields of 2^m elements in which x is primitive, and is a root of the word. Multiplying by x
/// takes no tables, so all polynomials are tried before any field is built.
pub fn fields_with_root_x(
    tables: &Tables,
    word: &[u16],
    m: usize,
) -> impl Iterator<Item = Gf<u16>> + use<> {
    let polynomials = tables.primitive(m);
    // Left-aligned, the bit that a step pushes out is the sign.
    let shift: usize = 16 - m;
    let start: usize = word.iter().take_while(|&&symbol| symbol == 0).count();
    let mut dividing: Vec<u32> = Vec::new();
    for group in polynomials.chunks(LANES) {
        let taps: [i16; LANES] =
            core::array::from_fn(|lane| (group[lane % group.len()] << shift) as i16);
        let mut values: [i16; LANES] = [0; LANES];
        for &symbol in &word[start..] {
            for (value, tap) in values.iter_mut().zip(taps) {
                *value = *value << 1 ^ (*value >> 15 & tap) ^ (symbol << shift) as i16;
            }
        }
        dividing.extend(
            group
                .iter()
                .zip(values)
                .filter(|(_, value)| *value == 0)
                .map(|(polynomial, _)| polynomial),
        );
    }
    dividing
        .into_iter()
        .filter_map(move |polynomial| Gf::with_generator(1 << m, polynomial, 2).ok())
}

/// The logarithms of a word's symbols, ready to be evaluated at many powers of α.
struct Terms<'a> {
    field: &'a Gf<u16>,
    /// Lowest power of x first.
    logarithms: Vec<Option<u32>>,
}

impl Terms<'_> {
    fn vanishes_at(&self, exponent: u32) -> bool {
        let field = self.field.borrowed();
        let order = field.q() - 1;
        let mut sum: u16 = 0;
        let mut power: u32 = 0;
        for logarithm in &self.logarithms {
            sum ^= logarithm.map_or(0, |logarithm| field.exp(logarithm + power));
            power += exponent;
            power -= if power >= order { order } else { 0 };
        }
        sum == 0
    }
}

/// Asks which powers of α are roots of all of some words.
pub struct Roots<'a> {
    field: &'a Gf<u16>,
    words: &'a [Word],
}

impl<'a> Roots<'a> {
    pub fn new(field: &'a Gf<u16>, words: &'a [Word]) -> Self {
        Self { field, words }
    }

    /// Those of `exponents`, which are below q - 1, that are.
    pub fn among(&self, mut exponents: Vec<u32>) -> Vec<u32> {
        for word in self.words {
            if exponents.is_empty() {
                break;
            }
            let logarithms = word.iter().rev().map(|&symbol| self.field.log(symbol)).collect();
            let terms = Terms { field: self.field, logarithms };
            exponents.retain(|&exponent| terms.vanishes_at(exponent));
        }
        exponents
    }

    /// The roots in the series `first`, `first + step` and so on, up to the first that is none.
    pub fn run(&self, first: u32, step: u32) -> Vec<u32> {
        let order = self.field.q() - 1;
        let length = (order - 1) / step.min(order - step).max(1);
        let series = (0..length).map(|index| (first + index * step) % order);
        series.take_while(|&exponent| !self.among(alloc::vec![exponent]).is_empty()).collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_sieve_leaves_as_many_polynomials_as_gauss_counts() {
        let counts: [usize; 14] = core::array::from_fn(|at| super::irreducible(at + 3).len());
        assert_eq!(counts, [2, 3, 6, 9, 18, 30, 56, 99, 186, 335, 630, 1161, 2182, 4080]);
    }

    #[test]
    fn as_many_are_primitive_as_euler_counts() {
        let tables = super::Tables::default();
        let counts: [usize; 14] = core::array::from_fn(|at| tables.primitive(at + 3).len());
        assert_eq!(counts, [2, 2, 6, 6, 18, 16, 48, 60, 176, 144, 630, 756, 1800, 2048]);
    }
}
