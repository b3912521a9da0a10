use alloc::{vec, vec::Vec};

use bitvec::prelude::*;
use block_code::check::in_range;
use block_code::{Encode, Error, bounds, check};

use crate::error::within;
use crate::{BitMatrix, BuildError, bits};

/// The greatest length of a code given by its matrices.
pub const MAX_LEN: usize = 8192;

/// A binary linear code with its generator matrix G and check matrix H.
///
/// This is the algebra; [`codec`](Self::codec) adds a decoder and the traits of `block-code`.
///
/// ```
/// use binary_codes::{LinearCode, format_bits, parse_bits};
///
/// let code = LinearCode::from_generator("10011; 01110".parse()?)?;
/// assert_eq!(code.minimum_distance()?, 3);
/// assert_eq!(format_bits(&code.syndrome(&parse_bits("10111")?)?), "100");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinearCode {
    generator: BitMatrix,
    check: BitMatrix,
    /// The message of a codeword is the sum of these rows, one per position that is set.
    pub(crate) inverse: BitMatrix,
}

fn check_rows(matrix: &BitMatrix) -> Result<(), BuildError> {
    let (rows, n) = matrix.shape();
    in_range("the length", n, 1, MAX_LEN)?;
    in_range("the number of rows", rows, 0, MAX_LEN)?;
    match matrix.clone().eliminate().iter().position(Option::is_none) {
        Some(row) => Err(BuildError::Dependent { row }),
        None => Ok(()),
    }
}

impl LinearCode {
    fn new(generator: BitMatrix, check: BitMatrix) -> Self {
        let (k, n) = generator.shape();
        let mut beside = BitMatrix::from_fn(k, n + k, |row, at| {
            generator.rows[row].get(at).map_or(at == n + row, |bit| *bit)
        });
        let mut inverse = BitMatrix::from_fn(n, k, |_, _| false);
        for (row, pivot) in beside.eliminate().into_iter().enumerate() {
            inverse.rows[pivot.unwrap_or(0)] = bits::packed(&beside.rows[row][n..]);
        }
        Self { generator, check, inverse }
    }

    /// The code that the rows of G span. If G is (I | V), then H is (Vᵀ | I).
    ///
    /// # Errors
    /// Dependent rows, or a length of zero or above [`MAX_LEN`].
    pub fn from_generator(generator: BitMatrix) -> Result<Self, BuildError> {
        check_rows(&generator)?;
        let check = generator.null_space();
        Ok(Self::new(generator, check))
    }

    /// The code that H checks. If H is (W | I), then G is (I | Wᵀ).
    ///
    /// # Errors
    /// As [`from_generator`](Self::from_generator).
    pub fn from_check(check: BitMatrix) -> Result<Self, BuildError> {
        check_rows(&check)?;
        Ok(Self::new(check.clone().turned().null_space().turned(), check))
    }

    /// The matrices of any binary linear code, such as a Golay or BCH code, read off its encoder.
    ///
    /// # Errors
    /// A code that is not binary or is longer than [`MAX_LEN`].
    pub fn from_encoder(code: &(impl Encode<Symbol = u8> + ?Sized)) -> Result<Self, BuildError> {
        in_range("the alphabet size", code.q() as usize, 2, 2)?;
        in_range("the length", code.n(), 1, MAX_LEN)?;
        let row = |one: usize| {
            let word = code
                .encode_to_vec(&(0..code.k()).map(|at| u8::from(at == one)).collect::<Vec<_>>())?;
            Ok(word.into_iter().map(|bit| bit == 1).collect::<BitVec>())
        };
        Self::from_generator(BitMatrix::from_rows(
            (0..code.k()).map(row).collect::<Result<Vec<_>, Error>>()?,
        )?)
    }

    /// The \[n, 1, n\] repetition code.
    ///
    /// # Errors
    /// A length of zero or above [`MAX_LEN`].
    pub fn repetition(n: usize) -> Result<Self, BuildError> {
        in_range("the length", n, 1, MAX_LEN)?;
        Self::from_generator(BitMatrix::from_fn(1, n, |_, _| true))
    }

    /// The \[n, n - 1, 2\] code of even weights.
    ///
    /// # Errors
    /// A length below 2 or above [`MAX_LEN`].
    pub fn parity(n: usize) -> Result<Self, BuildError> {
        in_range("the length", n, 2, MAX_LEN)?;
        Self::from_check(BitMatrix::from_fn(1, n, |_, _| true))
    }

    /// The \[2^r - 1, r, 2^(r-1)\] simplex code: the dual of the Hamming code in counting order.
    ///
    /// # Errors
    /// An `r` outside 1 to 13.
    pub fn simplex(r: usize) -> Result<Self, BuildError> {
        in_range("r", r, 1, MAX_LEN.ilog2() as usize)?;
        Self::from_generator(BitMatrix::from_fn(r, (1 << r) - 1, |row, at| {
            (at + 1) >> (r - 1 - row) & 1 == 1
        }))
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        self.generator.shape().1
    }

    /// Bits in a message.
    pub fn k(&self) -> usize {
        self.generator.shape().0
    }

    /// G.
    pub fn generator_matrix(&self) -> &BitMatrix {
        &self.generator
    }

    /// H.
    pub fn check_matrix(&self) -> &BitMatrix {
        &self.check
    }

    /// The message times G.
    ///
    /// # Errors
    /// A wrong length.
    pub fn encode_bits(&self, message: &BitSlice) -> Result<BitVec, Error> {
        check::message_len(message.len(), self.k())?;
        Ok(self.generator.sum_of(message.iter_ones()))
    }

    /// The message of a codeword.
    ///
    /// # Errors
    /// A wrong length.
    pub fn message(&self, codeword: &BitSlice) -> Result<BitVec, Error> {
        check::word_len(codeword.len(), self.n())?;
        Ok(self.inverse.sum_of(codeword.iter_ones()))
    }

    /// The word times Hᵀ: zero for a codeword.
    ///
    /// # Errors
    /// A wrong length.
    pub fn syndrome(&self, word: &BitSlice) -> Result<BitVec, Error> {
        check::word_len(word.len(), self.n())?;
        Ok(self.check.times(word))
    }

    /// The codewords, by message in counting order.
    ///
    /// # Errors
    /// More than 2^24 of them.
    pub fn codewords(&self) -> Result<impl Iterator<Item = BitVec>, BuildError> {
        within("codewords", self.k(), 24)?;
        let word = |message: usize| {
            self.generator.sum_of(bits::from_number(message, self.k()).iter_ones())
        };
        Ok((0..1 << self.k()).map(word))
    }

    /// Maximum-likelihood decoding: all codewords at the least distance from a word.
    ///
    /// # Errors
    /// A wrong length, or more than 2^24 codewords.
    pub fn nearest_codewords(&self, word: &BitSlice) -> Result<Vec<BitVec>, BuildError> {
        check::word_len(word.len(), self.n())?;
        let mut nearest: Vec<BitVec> = vec![];
        let mut least: Option<usize> = Some(usize::MAX);
        for codeword in self.codewords()? {
            let distance = bits::distance(&codeword, word);
            if distance < least {
                (nearest, least) = (vec![], distance);
            }
            nearest.extend((distance == least).then_some(codeword));
        }
        Ok(nearest)
    }

    /// An equivalent code with G = (I | V), and for each of its columns the column it was here.
    pub fn systematic(&self) -> (Self, Vec<usize>) {
        let (reduced, pivots) = self.generator.reduced();
        let others = (0..self.n()).filter(|column| pivots.binary_search(column).is_err());
        let columns: Vec<usize> = pivots.iter().copied().chain(others).collect();
        let generator = reduced.select_columns(&columns);
        let check = generator.null_space();
        (Self::new(generator, check), columns)
    }

    /// The code whose G is this one's H.
    #[must_use]
    pub fn dual(&self) -> Self {
        Self::new(self.check.clone(), self.generator.clone())
    }

    /// Whether both codes have the same codewords.
    pub fn has_same_words(&self, other: &Self) -> bool {
        self.generator.reduced() == other.generator.reduced()
    }

    /// Whether the code is its own dual.
    pub fn is_self_dual(&self) -> bool {
        self.generator.reduced() == self.check.reduced()
    }

    /// The code with an overall parity bit at the end: H gains a zero column and a row of ones.
    ///
    /// # Errors
    /// A length above [`MAX_LEN`].
    pub fn extended(&self) -> Result<Self, BuildError> {
        let n: usize = self.n();
        let k: usize = self.k();
        let g: &[BitVec] = &self.generator.rows;
        let h: &[BitVec] = &self.check.rows;
        in_range("the length", n + 1, 1, MAX_LEN)?;
        let generator = BitMatrix::from_fn(k, n + 1, |row, at| {
            if at < n { g[row][at] } else { g[row].count_ones() % 2 == 1 }
        });
        let check =
            BitMatrix::from_fn(n - k + 1, n + 1, |row, at| row == n - k || (at < n && h[row][at]));
        Ok(Self::new(generator, check))
    }

    fn without(&self, matrix: &BitMatrix, positions: &[usize]) -> Result<BitMatrix, BuildError> {
        positions.iter().try_for_each(|&position| {
            in_range("a position", position, 0, self.n() - 1).map(drop)
        })?;
        let kept: Vec<usize> = (0..self.n()).filter(|column| !positions.contains(column)).collect();
        let cut = matrix.select_columns(&kept);
        Ok(if cut.rank() == cut.shape().0 { cut } else { cut.reduced().0 })
    }

    /// The codewords that are zero at `positions`, without those: H loses their columns.
    ///
    /// # Errors
    /// A position outside the word, or none left.
    pub fn shortened(&self, positions: &[usize]) -> Result<Self, BuildError> {
        Self::from_check(self.without(&self.check, positions)?)
    }

    /// All codewords without their bits at `positions`: G loses those columns.
    ///
    /// # Errors
    /// A position outside the word, or none left.
    pub fn punctured(&self, positions: &[usize]) -> Result<Self, BuildError> {
        Self::from_generator(self.without(&self.generator, positions)?)
    }

    /// Whether the code meets the Singleton bound.
    ///
    /// # Errors
    /// As [`minimum_distance`](Self::minimum_distance).
    pub fn is_mds(&self) -> Result<bool, BuildError> {
        Ok(bounds::is_mds(self.n(), self.k(), self.minimum_distance()?))
    }

    /// Whether the code meets the Hamming bound.
    ///
    /// # Errors
    /// As [`minimum_distance`](Self::minimum_distance).
    pub fn is_perfect(&self) -> Result<bool, BuildError> {
        Ok(bounds::is_perfect(2, self.n(), self.k(), self.minimum_distance()?) == Ok(true))
    }
}
