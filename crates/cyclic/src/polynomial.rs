use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, changes, check};
use gf_core::{Element, Field};
use gf_poly::Poly;

use crate::codec::encode_in_place;
use crate::encoder::shift_in;
use crate::search::{MAX_SYMBOLS, Search, within};
use crate::{BuildError, MAX_LEN, Order};

/// The multiples of a generator, of any length up to its period: a shortened cyclic code, such as a
/// CRC that is used to mend a bit or two. It looks errors up, and allocates for each word.
///
/// ```
/// use cyclic::{Order, PolynomialCode, gf_core::Gf2, gf_poly::Poly, prelude::*};
///
/// let crc = Poly::from_integer(Gf2::new(), 0x1fff409);
/// let mode_s = PolynomialCode::for_errors(112, crc, Order::HighFirst, 2)?;
/// let mut word = [0; 112];
/// (word[5], word[90]) = (1, 1);
/// assert_eq!(mode_s.correct(&mut word)?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "CRC")]
#[derive(Clone, Debug)]
pub struct PolynomialCode<F: Field> {
    pub(crate) generator: Poly<F>,
    pub(crate) k: usize,
    pub(crate) order: Order,
    pub(crate) search: Search<F>,
}

/// The data symbols in a word of `n`, which is within the period of a monic generator, or a
/// multiple of it.
fn dimension<F: Field>(n: usize, generator: &Poly<F>) -> Result<usize, BuildError> {
    let checks = generator.degree().unwrap_or(0);
    if n == 0 || n > MAX_LEN {
        return Err(BuildError::Length { n, limit: MAX_LEN });
    }
    if generator.coefficient(0) == F::Element::ZERO || checks > n {
        return Err(BuildError::NotCyclic { n });
    }
    within("check-matrix entries", n as u64 * checks as u64, MAX_SYMBOLS)?;
    let one: Vec<F::Element> =
        (0..checks).map(|at| F::Element::truncate((at == 0).into())).collect();
    let mut power = one.clone();
    let period = (1..n).find(|_| {
        shift_in(generator.field(), generator.coefficients(), F::Element::ZERO, &mut power);
        power == one
    });
    match period {
        Some(period) if !n.is_multiple_of(period) => Err(BuildError::PastPeriod { n, period }),
        _ => Ok(n - checks),
    }
}

impl<F: Field> PolynomialCode<F> {
    /// The code of length `n`, which corrects all that its minimum distance allows.
    ///
    /// # Errors
    /// A length past the generator's period or [`MAX_LEN`], or one with no room for data; or more
    /// than [`MAX_SEARCH`](crate::MAX_SEARCH) words and patterns to list for the distance.
    pub fn new(n: usize, generator: Poly<F>, order: Order) -> Result<Self, BuildError> {
        let generator = generator.monic();
        let k = dimension(n, &generator)?;
        Ok(Self { search: Search::new(&generator, k, order)?, generator, k, order })
    }

    /// The code that corrects `t` errors, and keeps any more distance for detection. It need not
    /// find that distance, and so takes longer words.
    ///
    /// # Errors
    /// As [`new`](Self::new), or two patterns of up to `t` errors that have the same syndrome.
    pub fn for_errors(
        n: usize,
        generator: Poly<F>,
        order: Order,
        t: usize,
    ) -> Result<Self, BuildError> {
        let generator = generator.monic();
        let k = dimension(n, &generator)?;
        Ok(Self { search: Search::for_errors(&generator, k, order, t)?, generator, k, order })
    }

    /// g(x), monic.
    pub fn generator(&self) -> &Poly<F> {
        &self.generator
    }
}

impl<F: Field> Code for PolynomialCode<F> {
    type Symbol = F::Element;

    fn n(&self) -> usize {
        self.k + self.generator.degree().unwrap_or(0)
    }
    fn k(&self) -> usize {
        self.k
    }
    fn d(&self) -> usize {
        self.search.distance
    }
    fn q(&self) -> u32 {
        self.generator.field().q()
    }
}

impl<F: Field> Encode for PolynomialCode<F> {
    fn encode(&self, word: &mut [F::Element]) -> Result<(), Error> {
        encode_in_place(&self.generator, self.order, self.n(), word)
    }
}

impl<F: Field> Detect for PolynomialCode<F> {
    fn is_codeword(&self, word: &[F::Element]) -> Result<bool, Error> {
        check::received(word, self.n(), self.q(), &[])?;
        Ok(self.search.syndrome(word).iter().all(|&symbol| symbol == F::Element::ZERO))
    }
}

block_code::correct_without_erasures!([F: Field] PolynomialCode<F>);

impl<F: Field> CorrectErasures for PolynomialCode<F> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), self.q(), erasures)?;
        let mut erased: Vec<usize> = erasures.to_vec();
        let mut blanked: Vec<F::Element> = word.to_vec();
        erased.sort_unstable();
        erased.dedup();
        erased.iter().for_each(|&position| blanked[position] = F::Element::ZERO);
        let radius = check::radius(self.d(), erased.len(), max_errors)?;
        let codeword = self.search.nearest(blanked, &erased, radius).ok_or(Error::Uncorrectable)?;
        let changed = changes(word, &codeword).count();
        word.copy_from_slice(&codeword);
        Ok(changed)
    }
}
