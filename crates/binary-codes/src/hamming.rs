use bitvec::{order::BitOrder, slice::BitSlice, store::BitStore};
use block_code::check::in_range;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};

use crate::BuildError;

/// Marks the overall parity check in a syndrome.
const OVERALL: u32 = 1 << 16;

/// A Hamming code with up to 16 check bits. It has no tables and needs no heap.
///
/// Message bit i has the i-th number that is no power of two as its column of H. The check bits
/// follow, highest first, unless the code is [in counting order](Self::in_counting_order).
///
/// ```
/// use binary_codes::{Hamming, prelude::*};
///
/// let code = Hamming::new(3)?.extended();
/// assert_eq!((code.n(), code.k(), code.d()), (8, 4, 4));
/// assert_eq!(code.encode_to_vec(&[1, 0, 0, 0]), Ok(vec![1, 0, 0, 0, 0, 1, 1, 1]));
/// # Ok::<(), binary_codes::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hamming {
    r: usize,
    k: usize,
    extended: bool,
    counting: bool,
}

/// How many numbers from 1 to `column` are no power of two.
const fn data_columns_to(column: usize) -> usize {
    column - (usize::BITS - column.leading_zeros()) as usize
}

const fn data_column(index: usize) -> usize {
    let mut column = index + 3;
    while data_columns_to(column) <= index {
        column += index + 1 - data_columns_to(column);
    }
    column
}

impl Hamming {
    /// The \[2^r - 1, 2^r - 1 - r, 3\] code.
    ///
    /// # Errors
    /// An `r` outside 2 to 16.
    pub const fn new(r: usize) -> Result<Self, BuildError> {
        match in_range("r", r, 2, 16) {
            Ok(_) => Ok(Self { r, k: (1 << r) - 1 - r, extended: false, counting: false }),
            Err(error) => Err(BuildError::Range(error)),
        }
    }

    /// The code with the fewest check bits for `k` message bits.
    ///
    /// # Errors
    /// A `k` outside 1 to 65,519.
    pub const fn for_message(k: usize) -> Result<Self, BuildError> {
        match in_range("k", k, 1, data_columns_to(u16::MAX as usize)) {
            Ok(_) => Ok(Self { r: data_column(k - 1) - k, k, extended: false, counting: false }),
            Err(error) => Err(BuildError::Range(error)),
        }
    }

    /// The code with only its first `k` message bits.
    ///
    /// # Errors
    /// A `k` of zero, or above the present one.
    pub const fn shortened(self, k: usize) -> Result<Self, BuildError> {
        match in_range("k", k, 1, self.k) {
            Ok(_) => Ok(Self { k, ..self }),
            Err(error) => Err(BuildError::Range(error)),
        }
    }

    /// With an overall parity bit at the end, for distance 4.
    #[must_use]
    pub const fn extended(self) -> Self {
        Self { extended: true, ..self }
    }

    /// With the columns of H rising, so that a syndrome is the error's position counted from 1.
    #[must_use]
    pub const fn in_counting_order(self) -> Self {
        Self { counting: true, ..self }
    }

    /// The position of the bit whose column, apart from the overall check, is `column`.
    fn position(&self, column: usize) -> Option<usize> {
        let data_before = data_columns_to(column);
        match (column, self.counting) {
            (0, _) => self.extended.then_some(self.k + self.r),
            (_, true) if column.is_power_of_two() => {
                Some(data_before.min(self.k) + column.ilog2() as usize)
            }
            (_, false) if column.is_power_of_two() => {
                Some(self.k + self.r - 1 - column.ilog2() as usize)
            }
            (_, counting) => {
                (data_before <= self.k).then_some(if counting { column } else { data_before } - 1)
            }
        }
    }

    /// The position and column of each message bit.
    fn data(self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let columns = (3..data_column(self.k - 1) + 1).filter(|column| !column.is_power_of_two());
        columns.map(move |column| {
            (if self.counting { column } else { data_columns_to(column) } - 1, column)
        })
    }

    /// The position and column of each check bit, the overall one last.
    fn checks(self) -> impl Iterator<Item = (usize, usize)> {
        let columns = (0..self.r).map(|bit| 1 << bit).chain([0]);
        columns.filter_map(move |column| Some((self.position(column)?, column)))
    }

    fn sum(
        &self,
        columns: impl Iterator<Item = (usize, usize)>,
        bit: impl Fn(usize) -> bool,
    ) -> u32 {
        let overall = if self.extended { OVERALL } else { 0 };
        columns.fold(0, |sum, (position, column)| {
            sum ^ ((column as u32 | overall) * u32::from(bit(position)))
        })
    }

    fn syndrome(&self, bit: impl Fn(usize) -> bool) -> u32 {
        self.sum(self.data().chain(self.checks()), bit)
    }

    /// The position of the one error that a syndrome stands for, or none.
    fn locate(&self, syndrome: u32) -> Result<Option<usize>, Error> {
        if syndrome == 0 {
            return Ok(None);
        }
        let is_single = !self.extended || syndrome & OVERALL != 0;
        self.position((syndrome % OVERALL) as usize)
            .filter(|_| is_single)
            .map(Some)
            .ok_or(Error::Uncorrectable)
    }

    fn encode_in<W: ?Sized>(
        &self,
        word: &mut W,
        get: impl Fn(&W, usize) -> bool,
        set: impl Fn(&mut W, usize, bool),
    ) {
        for (position, column) in self.data().rev().take_while(|_| self.counting) {
            set(word, position, get(word, data_columns_to(column) - 1));
        }
        let syndrome = self.sum(self.data(), |position| get(word, position));
        for (position, column) in self.checks() {
            set(
                word,
                position,
                if column == 0 {
                    syndrome.count_ones() % 2 == 1
                } else {
                    syndrome & column as u32 != 0
                },
            );
        }
    }

    /// Encodes packed bits in place. The message is in the first k of the n bits.
    ///
    /// # Errors
    /// A wrong length.
    pub fn encode_bits<T: BitStore, O: BitOrder>(
        &self,
        word: &mut BitSlice<T, O>,
    ) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        self.encode_in(word, |word, at| word[at], |word, at, bit| word.set(at, bit));
        Ok(())
    }

    /// Corrects packed bits in place, and returns how many changed.
    ///
    /// # Errors
    /// An error that is detected but cannot be corrected, or a wrong length.
    pub fn correct_bits<T: BitStore, O: BitOrder>(
        &self,
        word: &mut BitSlice<T, O>,
    ) -> Result<usize, Error> {
        check::word_len(word.len(), self.n())?;
        let Some(position) = self.locate(self.syndrome(|at| word[at]))? else { return Ok(0) };
        let bit = word[position];
        word.set(position, !bit);
        Ok(1)
    }
}

impl Code for Hamming {
    type Symbol = u8;

    fn n(&self) -> usize {
        self.k + self.r + usize::from(self.extended)
    }
    fn k(&self) -> usize {
        self.k
    }
    fn d(&self) -> usize {
        3 + usize::from(self.extended)
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for Hamming {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::symbols(&word[..self.k], 2)?;
        self.encode_in(word, |word, at| word[at] == 1, |word, at, bit| word[at] = bit.into());
        Ok(())
    }

    fn extract_message(&self, word: &[u8], message: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n())?;
        check::message_len(message.len(), self.k)?;
        message.iter_mut().zip(self.data()).for_each(|(bit, (position, _))| *bit = word[position]);
        Ok(())
    }

    fn starts_with_message(&self) -> bool {
        !self.counting
    }
}

impl Detect for Hamming {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n(), 2, &[])?;
        Ok(self.syndrome(|at| word[at] == 1) == 0)
    }
}

block_code::correct_without_erasures!([] Hamming);

impl CorrectErasures for Hamming {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n(), 2, erasures)?;
        let mut store = [0; 3];
        let erased = check::distinct(erasures, &mut store[..self.d() - 1])?;
        let radius = check::radius(self.d(), erased.len(), max_errors)?;
        let find = |filled: &dyn Fn(usize) -> u8| {
            let error = self.locate(self.syndrome(|at| filled(at) == 1)).ok()?;
            (error.is_none() || radius > 0).then(|| error.into_iter())
        };
        block_code::internal::correct_by_filling(word, erased, find)
    }
}
