//! With byte shuffles: the polynomials at every location, and then one quotient for each root.
//!
//! In GF(256), ω = β^-85 is a cube root of one, and going 85 locations on multiplies the term of
//! x^j by ω^j. So in a long word the terms are summed at 85 locations only, in three classes by
//! j modulo 3, and the sums give all three thirds of the word.

use super::powers::{MAX_GROUP, Powers, THIRD, group};
use super::{Errata, ErrorValues, RootMethods};
use crate::arch::{Aligned, Nibbles};
use crate::field::{ByteArithmetic, ByteCode, Lookup};
use crate::roots::bits::{Places, list_bits};

/// Room before location 255, where the last vector of the last third starts.
const MARGIN: usize = 32;

/// A byte for each location l, at `MARGIN + 255 - l`.
type Values = Aligned<[u8; MARGIN + 256]>;

/// The sums of some terms, from which their values at some locations follow.
trait Sums<S: Nibbles>: Sized {
    /// Zeros, for the locations from the vector `first` on.
    fn zero(simd: S, first: usize) -> Self;

    /// Adds the terms `FIRST`, `FIRST + STRIDE` and so on.
    fn add<const FIRST: usize, const STRIDE: usize>(&mut self, of: Search<'_, S>, terms: &[u8]);

    /// Hands each vector of values to `take`, with its lowest location. Vectors may overlap.
    fn each_vector(&self, of: Search<'_, S>, take: impl FnMut(usize, S::Vector));
}

struct Direct<S: Nibbles, const V: usize> {
    first: usize,
    sums: [S::Vector; V],
}

impl<S: Nibbles, const V: usize> Sums<S> for Direct<S, V> {
    #[inline(always)]
    fn zero(simd: S, first: usize) -> Self {
        Self { first, sums: [simd.zero(); V] }
    }

    #[inline(always)]
    fn add<const FIRST: usize, const STRIDE: usize>(&mut self, of: Search<'_, S>, terms: &[u8]) {
        let terms = of.table.terms(terms, self.first);
        let mut power = FIRST;
        while terms.add(of.field, power, &mut self.sums) {
            power += STRIDE;
        }
    }

    #[inline(always)]
    fn each_vector(&self, _: Search<'_, S>, mut take: impl FnMut(usize, S::Vector)) {
        for at in 0..V {
            take(32 * (self.first + at), self.sums[at]);
        }
    }
}

/// For each class, three vectors of locations.
struct Thirds<S: Nibbles>([[S::Vector; 3]; 3]);

impl<S: Nibbles> Sums<S> for Thirds<S> {
    #[inline(always)]
    fn zero(simd: S, _: usize) -> Self {
        Self([[simd.zero(); 3]; 3])
    }

    #[inline(always)]
    fn add<const FIRST: usize, const STRIDE: usize>(&mut self, of: Search<'_, S>, terms: &[u8]) {
        let terms = of.table.terms(terms, 0);
        let mut power = FIRST;
        loop {
            for turn in 0..3 {
                if !terms.add(of.field, power, &mut self.0[(FIRST + turn * STRIDE) % 3]) {
                    return;
                }
                power += STRIDE;
            }
        }
    }

    #[inline(always)]
    fn each_vector(&self, of: Search<'_, S>, mut take: impl FnMut(usize, S::Vector)) {
        let [zeroth, first, second] = &self.0;
        for at in 0..3 {
            let [low, middle, high] =
                of.field.at_cube_roots([zeroth[at], first[at], second[at]], of.table.omega);
            take(32 * at, low);
            take(32 * at + THIRD, middle);
            take(32 * at + 2 * THIRD, high);
        }
    }
}

/// What a search has found so far.
struct Found {
    numerators: Values,
    denominators: Values,
    /// Bit 255 - l is set for each root l.
    roots: [u64; 4],
}

#[derive(Clone, Copy)]
struct Search<'a, S: Nibbles> {
    field: &'a Lookup<S>,
    table: &'a Powers,
}

impl<S: Nibbles> Search<'_, S> {
    #[inline(always)]
    fn store(self, sums: &impl Sums<S>, values: &mut Values) {
        sums.each_vector(
            self,
            #[inline(always)]
            |lowest, vector| {
                self.field.simd().store(vector, &mut values.0[MARGIN + 224 - lowest..])
            },
        );
    }

    /// Sets bit 255 - l for each location l below `len` where the sum is zero, and counts all bits.
    #[inline(always)]
    fn mark_zeros(self, sums: &impl Sums<S>, len: usize, roots: &mut [u64; 4]) -> usize {
        // One word lower, for the margin.
        let mut bits = [0_u64; 6];
        sums.each_vector(
            self,
            #[inline(always)]
            |lowest, vector| {
                let start = 64 + 224 - lowest;
                let moved = u128::from(!self.field.simd().nonzero(vector) as u32) << (start % 64);
                bits[start / 64] |= moved as u64;
                bits[start / 64 + 1] |= (moved >> 64) as u64;
            },
        );
        let mut count = 0;
        for index in 0..4 {
            let outside = usize::saturating_sub(256 - 64 * index, len);
            roots[index] |= bits[index + 1] & u64::MAX.unbounded_shl(outside as u32);
            count += roots[index].count_ones() as usize;
        }
        count
    }

    /// Evaluates at the locations that `T` covers from the vector `first` on. If those are the
    /// last, it gives up unless the locator has had all its roots.
    #[inline(always)]
    fn evaluate<T: Sums<S>>(
        self,
        errata: Errata<'_>,
        len: usize,
        (first, is_last): (usize, bool),
        found: &mut Found,
    ) -> Option<()> {
        let degree = errata.evaluator.len();
        let mut locator = T::zero(self.field.simd(), first);
        locator.add::<1, 2>(self, errata.locator);
        self.store(&locator, &mut found.denominators);
        if errata.erased.len() < degree {
            locator.add::<0, 2>(self, errata.locator);
            if self.mark_zeros(&locator, len, &mut found.roots) != degree && is_last {
                return None;
            }
        }
        let mut evaluator = T::zero(self.field.simd(), first);
        evaluator.add::<0, 1>(self, errata.evaluator);
        self.store(&evaluator, &mut found.numerators);
        Some(())
    }

    /// Two vectors at a time, for any length.
    #[inline(always)]
    fn evaluate_groups(self, errata: Errata<'_>, len: usize, found: &mut Found) -> Option<()> {
        let groups = len.div_ceil(64);
        for index in 0..groups {
            self.evaluate::<Direct<S, 2>>(errata, len, (2 * index, index + 1 == groups), found)?;
        }
        Some(())
    }

    #[inline(always)]
    fn search(self, errata: Errata<'_>, len: usize, found: &mut Found) -> Option<()> {
        const WHOLE: (usize, bool) = (0, true);
        if const { !S::IS_TUNED } {
            return self.evaluate_groups(errata, len, found);
        }
        match group::<S>(len) {
            _ if len >= self.table.min_len_by_thirds => {
                self.evaluate::<Thirds<S>>(errata, len, WHOLE, found)
            }
            1 => self.evaluate::<Direct<S, 1>>(errata, len, WHOLE, found),
            2 => self.evaluate::<Direct<S, 2>>(errata, len, WHOLE, found),
            3 => self.evaluate::<Direct<S, 3>>(errata, len, WHOLE, found),
            _ if len <= 32 * MAX_GROUP => {
                self.evaluate::<Direct<S, MAX_GROUP>>(errata, len, WHOLE, found)
            }
            _ => self.evaluate_groups(errata, len, found),
        }
    }

    /// The commonest damage needs no search: X is Λ₁ / Λ₀, and there the odd term equals Λ₀.
    #[inline(always)]
    fn mend_one(
        self,
        [constant, linear]: [u8; 2],
        numerator: u8,
        word: &mut [u8],
        places: &mut Places,
    ) -> Option<usize> {
        let field = self.field.tables();
        let inverse = field.order() - field.log(constant);
        let location = self.field.wrap(field.log(linear) + inverse);
        let position = word.len().checked_sub(location + 1)?;
        let scaled = field.log(self.table.scales[255 - location]) + field.log(numerator);
        word[position] ^= field.power(scaled + inverse);
        places.push(255 - location as u16);
        Some(1)
    }
}

impl<S: Nibbles> ErrorValues for Lookup<S> {
    type Table = Powers;
    const LISTS_PLACES: bool = true;

    #[inline(always)]
    fn root_table(&self, code: ByteCode, methods: RootMethods) -> Powers {
        Powers::new(self, code, methods)
    }

    #[inline(always)]
    fn mend(
        &self,
        table: &Powers,
        errata: Errata<'_>,
        word: &mut [u8],
        places: &mut Places,
    ) -> Option<usize> {
        places.clear();
        let search = Search { field: self, table };
        if let (true, &[constant @ 1..=255, linear @ 1..=255], &[numerator @ 1..=255]) =
            (table.takes_one_error, errata.locator, errata.evaluator)
        {
            return search.mend_one([constant, linear], numerator, word, places);
        }
        let mut found =
            Found { numerators: Aligned([0; _]), denominators: Aligned([0; _]), roots: [0; 4] };
        search.search(errata, word.len(), &mut found)?;

        let degree = errata.evaluator.len();
        match degree {
            _ if errata.erased.len() == degree => {
                places.extend(errata.erased.iter().map(|&location| 255 - u16::from(location)));
            }
            _ if word.len() <= 64 => list_bits::<4>(&found.roots[3..], 192, places),
            ..=3 => list_bits::<2>(&found.roots, 0, places),
            _ => list_bits::<8>(&found.roots, 0, places),
        }
        let field = self.tables();
        let mut changed = degree;
        for &place in &*places {
            let place = usize::from(place as u8);
            let numerator = found.numerators.0[MARGIN + place];
            // Only an erased symbol can be right as it is.
            if numerator == 0 {
                changed -= 1;
                continue;
            }
            let scaled = field.log(table.scales[place]) + field.log(numerator);
            let inverse = (field.order() - field.log(found.denominators.0[MARGIN + place])) as u8;
            word[word.len() + place - 256] ^= field.power(scaled + usize::from(inverse));
        }
        Some(changed)
    }
}
