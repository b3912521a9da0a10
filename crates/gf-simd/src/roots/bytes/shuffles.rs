//! With byte shuffles: the polynomials at every location, and then one quotient for each root.
//!
//! In a long word β has order 255, so ω = β^-85 is a cube root of one, and going 85 locations on
//! multiplies the term of x^j by ω^j. So the terms are summed at 85 locations only, in three
//! classes by j modulo 3, and the sums give all three thirds of the word.

use super::{Errata, ErrorValues, RootTable, Search, Terms};
use crate::arch::{Aligned, Nibbles};
use crate::field::{ByteArithmetic, COMMON, Lookup};
use crate::roots::bits::{Places, list_bits};

/// The most vectors of locations that are evaluated one by one.
const MAX_DIRECT: usize = 4;

const THIRD: usize = 85;

/// Room before location 255, where the last vector of the last third starts.
const MARGIN: usize = 32;

const MAX_CONSTANT_DEGREE: usize = 32;

/// The rows of the common field for β = α, which most codes have.
static COMMON_ROWS: Aligned<[[u8; 64 * MAX_DIRECT]; MAX_CONSTANT_DEGREE + 1]> = {
    let mut rows: [[u8; 64 * MAX_DIRECT]; MAX_CONSTANT_DEGREE + 1] = [[0; _]; _];
    let mut power: usize = 0;
    while power <= MAX_CONSTANT_DEGREE {
        let mut location: usize = 0;
        while location < 32 * MAX_DIRECT {
            let element: u8 = COMMON.power(255 - power * location % 255);
            let at: usize = location / 32 * 64 + 31 - location % 32;
            rows[power][at] = element % 16;
            rows[power][at + 32] = element / 16;
            location += 1;
        }
        power += 1;
    }
    Aligned(rows)
};

/// A byte for each location l, at `MARGIN + 255 - l`.
type Values = Aligned<[u8; MARGIN + 256]>;

/// The sums of some terms, from which their values at every location follow.
trait Sums<S: Nibbles>: Sized {
    fn zero(simd: S) -> Self;

    /// Adds the terms `FIRST`, `FIRST + STRIDE` and so on.
    fn add<const FIRST: usize, const STRIDE: usize>(
        &mut self,
        of: &Search<'_, Lookup<S>>,
        terms: &[u8],
    );

    /// Hands each vector of values to `take`, with its lowest location. Vectors may overlap.
    fn each_vector(&self, of: &Search<'_, Lookup<S>>, take: impl FnMut(usize, S::Vector));
}

struct Direct<S: Nibbles, const V: usize>([S::Vector; V]);

impl<S: Nibbles, const V: usize> Sums<S> for Direct<S, V> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self([simd.zero(); V])
    }

    #[inline(always)]
    fn add<const FIRST: usize, const STRIDE: usize>(
        &mut self,
        of: &Search<'_, Lookup<S>>,
        terms: &[u8],
    ) {
        of.add_terms(terms, [FIRST, STRIDE], &mut self.0);
    }

    #[inline(always)]
    fn each_vector(&self, _: &Search<'_, Lookup<S>>, mut take: impl FnMut(usize, S::Vector)) {
        for at in 0..V {
            take(32 * at, self.0[at]);
        }
    }
}

/// For each class, three vectors of locations.
struct Thirds<S: Nibbles>([[S::Vector; 3]; 3]);

impl<S: Nibbles> Sums<S> for Thirds<S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self([[simd.zero(); 3]; 3])
    }

    #[inline(always)]
    fn add<const FIRST: usize, const STRIDE: usize>(
        &mut self,
        of: &Search<'_, Lookup<S>>,
        terms: &[u8],
    ) {
        let terms: Terms<'_, Lookup<S>, 3> = of.terms(terms);
        let mut power: usize = FIRST;
        loop {
            for turn in 0..3 {
                if !terms.add(power, &mut self.0[(FIRST + turn * STRIDE) % 3]) {
                    return;
                }
                power += STRIDE;
            }
        }
    }

    #[inline(always)]
    fn each_vector(&self, of: &Search<'_, Lookup<S>>, mut take: impl FnMut(usize, S::Vector)) {
        let [zeroth, first, second] = &self.0;
        for at in 0..3 {
            let [low, middle, high] =
                of.field.at_cube_roots([zeroth[at], first[at], second[at]], of.third);
            take(32 * at, low);
            take(32 * at + THIRD, middle);
            take(32 * at + 2 * THIRD, high);
        }
    }
}

impl<S: Nibbles> Search<'_, Lookup<S>> {
    #[inline(always)]
    fn store(&self, sums: &impl Sums<S>, values: &mut Values) {
        sums.each_vector(
            self,
            #[inline(always)]
            |lowest, vector| {
                self.field.simd().store(vector, &mut values.0[MARGIN + 224 - lowest..]);
            },
        );
    }

    /// Bit 255 - l is set for each location l below `len` where the sum is zero.
    #[inline(always)]
    fn zeros(&self, sums: &impl Sums<S>, len: usize) -> [u64; 4] {
        // One word lower, for the margin.
        let mut bits: [u64; 6] = [0; 6];
        sums.each_vector(
            self,
            #[inline(always)]
            |lowest, vector| {
                let start: usize = 64 + 224 - lowest;
                let lanes: u32 = !self.field.simd().nonzero(vector) as u32;
                let moved: u128 = u128::from(lanes) << (start % 64);
                bits[start / 64] |= moved as u64;
                bits[start / 64 + 1] |= (moved >> 64) as u64;
            },
        );
        let mut inside: [u64; 4] = [0; 4];
        for (index, word) in inside.iter_mut().enumerate() {
            let outside: usize = (256 - 64 * index).saturating_sub(len);
            *word = bits[index + 1] & u64::MAX.unbounded_shl(outside as u32);
        }
        inside
    }

    /// Lists 255 - l for each root l, if there are as many as the locator's degree.
    #[inline(always)]
    fn list_roots(
        &self,
        sums: &impl Sums<S>,
        len: usize,
        degree: usize,
        places: &mut Places,
    ) -> Option<()> {
        let zeros: [u64; 4] = self.zeros(sums, len);
        match degree {
            ..=3 => list_bits::<2>(&zeros, places),
            _ => list_bits::<8>(&zeros, places),
        }
        (places.len() == degree).then_some(())
    }

    /// The commonest damage needs no search: X is Λ₁ / Λ₀, and there the odd term equals Λ₀.
    #[inline(always)]
    fn mend_one(
        &self,
        [constant, linear]: [u8; 2],
        numerator: u8,
        word: &mut [u8],
    ) -> Option<usize> {
        let field = self.field.tables();
        let inverse: usize = field.order() - field.log(constant);
        let location: usize = self.field.wrap(field.log(linear) + inverse);
        let position: usize = word.len().checked_sub(location + 1)?;
        let scaled: usize = field.log(self.scales[255 - location]) + field.log(numerator);
        word[position] ^= field.power(scaled + inverse);
        Some(1)
    }

    #[inline(always)]
    fn mend<T: Sums<S>>(&self, errata: Errata<'_>, word: &mut [u8]) -> Option<usize> {
        let simd: S = self.field.simd();
        let degree: usize = errata.evaluator.len();
        let mut numerators: Values = Aligned([0; _]);
        let mut denominators: Values = Aligned([0; _]);
        let mut places = Places::new();

        let mut locator: T = T::zero(simd);
        locator.add::<1, 2>(self, errata.locator);
        self.store(&locator, &mut denominators);
        if errata.erased.len() == degree {
            places.extend(errata.erased.iter().map(|&location| 255 - u16::from(location)));
        } else {
            locator.add::<0, 2>(self, errata.locator);
            self.list_roots(&locator, word.len(), degree, &mut places)?;
        }
        let mut evaluator: T = T::zero(simd);
        evaluator.add::<0, 1>(self, errata.evaluator);
        self.store(&evaluator, &mut numerators);

        let field = self.field.tables();
        let order: usize = field.order();
        let mut changed: usize = degree;
        for place in places.iter().map(|&place| usize::from(place as u8)) {
            let numerator: u8 = numerators.0[MARGIN + place];
            // Only an erased symbol can be right as it is.
            if numerator == 0 {
                changed -= 1;
                continue;
            }
            let scaled: usize = field.log(self.scales[place]) + field.log(numerator);
            let inverse: u8 = (order - field.log(denominators.0[MARGIN + place])) as u8;
            word[word.len() + place - 256] ^= field.power(scaled + usize::from(inverse));
        }
        Some(changed)
    }
}

impl<S: Nibbles> ErrorValues for Lookup<S> {
    /// The low nibbles, and then the high ones.
    const STORED_LEN: usize = 64;

    #[inline(always)]
    fn store_powers(&self, powers: S::Vector, bytes: &mut [u8]) {
        let (low, high) = bytes[..64].split_at_mut(32);
        self.simd().store(powers, low);
        for (low, high) in low.iter_mut().zip(high) {
            [*low, *high] = [*low % 16, *low / 16];
        }
    }

    #[inline(always)]
    fn load_powers(&self, bytes: &[u8]) -> S::Split {
        self.simd().of_nibbles(self.simd().load(bytes), self.simd().load(&bytes[32..]))
    }

    #[inline(always)]
    fn constant_rows(&self, step: usize, degree: usize) -> Option<&'static [u8]> {
        let is_served: bool = self.is_common() && step == 1 && degree <= MAX_CONSTANT_DEGREE;
        is_served.then_some(COMMON_ROWS.0.as_flattened())
    }

    #[inline(always)]
    fn row_width(len: usize) -> usize {
        len.div_ceil(32).min(MAX_DIRECT)
    }

    #[inline(always)]
    fn mend(&self, table: &RootTable<Self>, errata: Errata<'_>, word: &mut [u8]) -> Option<usize> {
        let search = table.search(self);
        if let (true, &[constant @ 1..=255, linear @ 1..=255], &[numerator @ 1..=255]) =
            (table.has_unit_step, errata.locator, errata.evaluator)
        {
            return search.mend_one([constant, linear], numerator, word);
        }
        match word.len().div_ceil(32) {
            1 => search.mend::<Direct<S, 1>>(errata, word),
            2 => search.mend::<Direct<S, 2>>(errata, word),
            3 => search.mend::<Direct<S, 3>>(errata, word),
            4 => search.mend::<Direct<S, MAX_DIRECT>>(errata, word),
            _ => search.mend::<Thirds<S>>(errata, word),
        }
    }
}
