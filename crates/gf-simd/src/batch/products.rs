//! Products of two rows, lane by lane.
//!
//! GFNI has them. Byte shuffles look up only 16 entries, so there an element is l + h α over the
//! subfield GF(16), and the product is Karatsuba's: l l' (1 + α) + h h' (α + α²) + (l + h) (l' + h') α.
//! Each of the three is a sum of logarithms, and a table of the powers times its constant.

use crate::arch::{Gfni, Nibbles};
use crate::field::{AesField, ByteArithmetic, ByteTables, Factor, LinearMap, Lookup, Vector};

/// An arithmetic that multiplies lane by lane.
pub trait LaneProducts: ByteArithmetic {
    /// What that needs of the field.
    type Tables;
    /// A row, ready to be multiplied.
    type Operand: Copy + AsRef<[Vector<Self>]> + AsMut<[Vector<Self>]>;

    /// For GF(256).
    fn lane_tables(&self) -> Self::Tables;
    /// Prepares a row.
    fn operand(&self, tables: &Self::Tables, row: Vector<Self>) -> Self::Operand;
    /// Lane by lane.
    fn lane_product(
        &self,
        tables: &Self::Tables,
        a: &Self::Operand,
        b: &Self::Operand,
    ) -> Vector<Self>;
    /// Lane by lane; a zero gives anything.
    fn lane_inverse(&self, tables: &Self::Tables, row: Vector<Self>) -> Vector<Self>;
}

impl<S: Gfni> LaneProducts for AesField<S> {
    type Tables = ();
    type Operand = [S::Vector; 1];

    fn lane_tables(&self) {}

    operations! {
        operand(&self, (): &(), row: S::Vector) -> Self::Operand = [row];
        lane_product(&self, (): &(), [a]: &Self::Operand, [b]: &Self::Operand) -> S::Vector =
            self.simd().mul(*a, *b);
        lane_inverse(&self, (): &(), row: S::Vector) -> S::Vector = self.simd().inverse(row);
    }
}

/// Any sum with this, even less 15, has its top bit set, and so looks up zero.
const LOG_OF_ZERO: u8 = 0xd0;

/// GF(256) over GF(16). Each table of 16 stands twice.
pub struct Tower {
    /// From an element to the coordinates of l, and of h.
    halves: [[u8; 32]; 2],
    /// From coordinates to the logarithm.
    logarithms: [u8; 32],
    powers: [[u8; 32]; 3],
    /// From x to x^16.
    conjugate: [u8; 32],
    /// From the logarithm to the inverse.
    inverses: [u8; 32],
}

impl Tower {
    fn new(field: &ByteTables) -> Self {
        // The subfield is the powers of α^17.
        let basis = LinearMap(core::array::from_fn(|bit| field.power(17 * (bit % 4) + bit / 4)));
        let coordinates = basis.inverse().expect("α is not in the subfield");
        let half = |shift: u8| Factor::of(&LinearMap(coordinates.0.map(|both| both >> shift & 15)));
        let conjugate_of_bit = |bit: usize| field.power(16 * field.log(1 << bit) % 255);
        let mut tower = Self {
            halves: [half(0), half(4)],
            logarithms: [LOG_OF_ZERO; 32],
            powers: [[0; 32]; 3],
            conjugate: Factor::of(&LinearMap(core::array::from_fn(conjugate_of_bit))),
            inverses: [0; 32],
        };
        for log in 0..15 {
            let [plain, times_alpha, times_square] =
                [0, 1, 2].map(|power| field.power(17 * log + power));
            for copy in [0, 16] {
                tower.logarithms[copy + usize::from(coordinates.apply(plain))] = log as u8;
                tower.powers[0][copy + log] = plain ^ times_alpha;
                tower.powers[1][copy + log] = times_alpha ^ times_square;
                tower.powers[2][copy + log] = times_alpha;
                tower.inverses[copy + log] = field.power(255 - 17 * log);
            }
        }
        tower
    }
}

impl<S: Nibbles> LaneProducts for Lookup<S> {
    type Tables = Tower;
    /// The logarithms of l, h and l + h.
    type Operand = [S::Vector; 3];

    fn lane_tables(&self) -> Tower {
        Tower::new(self.tables())
    }

    #[inline(always)]
    fn operand(&self, tower: &Tower, row: S::Vector) -> Self::Operand {
        let simd = self.simd();
        let (nibbles, logarithms) = (simd.split(row), simd.load(&tower.logarithms));
        let (low, high) =
            (simd.map(&nibbles, &tower.halves[0]), simd.map(&nibbles, &tower.halves[1]));
        let both = simd.xor(low, high);
        [simd.lookup(logarithms, low), simd.lookup(logarithms, high), simd.lookup(logarithms, both)]
    }

    #[inline(always)]
    fn lane_product(&self, tower: &Tower, a: &Self::Operand, b: &Self::Operand) -> S::Vector {
        let simd = self.simd();
        let mut product = simd.zero();
        for part in 0..3 {
            let sum = simd.add(a[part], b[part]);
            let log = simd.min(sum, simd.add(sum, simd.splat(15_u8.wrapping_neg())));
            product = simd.xor(product, simd.lookup(simd.load(&tower.powers[part]), log));
        }
        product
    }

    /// 1 / x is x^16 over the norm x^17, which lies in the subfield.
    #[inline(always)]
    fn lane_inverse(&self, tower: &Tower, row: S::Vector) -> S::Vector {
        let simd = self.simd();
        let conjugate = self.operand(tower, simd.map(&simd.split(row), &tower.conjugate));
        let norm = self.lane_product(tower, &self.operand(tower, row), &conjugate);
        let [norm_log, ..] = self.operand(tower, norm);
        let inverse_norm = simd.lookup(simd.load(&tower.inverses), norm_log);
        self.lane_product(tower, &self.operand(tower, inverse_norm), &conjugate)
    }
}
