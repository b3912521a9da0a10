use alloc::vec::Vec;

use block_code::check::in_range;
use block_code::{Code, CorrectErasures, Detect, Encode, Error, check};
use gf_core::Gf2;
use gf_poly::Poly;

use crate::{BuildError, MAX_BLOCK_LEN};

/// A Fire code: a cyclic bit code that corrects one burst, with no tables.
///
/// Its generator is (x^(2l-1) + 1) p(x). Against scattered errors its distance is 4, which is what
/// [`Code::d`] gives and what limits erasures. A cap counts the bits that a burst changes.
/// [`with_generator`](Self::with_generator) gives the same decoder to any other generator.
///
/// ```
/// use burst::{Fire, prelude::*};
///
/// let code = Fire::new(3, 0b1011)?;
/// let mut word = [0; 35];
/// word[20..23].fill(1);
/// assert_eq!((code.k(), code.correct(&mut word)), (27, Ok(3)));
/// # Ok::<(), burst::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fire {
    generator: u128,
    burst_len: usize,
    n: usize,
    /// Added to the parity.
    mask: u128,
}

impl Fire {
    /// The code for bursts of `burst_len` bits from an irreducible polynomial. It has its natural
    /// length, or [`MAX_BLOCK_LEN`] if that is less.
    ///
    /// # Errors
    /// A burst length outside 1 to 40; a polynomial whose degree is below it or above 48, that is
    /// reducible, or whose order divides 2l - 1.
    pub fn new(burst_len: usize, polynomial: u64) -> Result<Self, BuildError> {
        let cycle = 2 * in_range("the burst length", burst_len, 1, 40)? - 1;
        let degree = in_range(
            "the degree",
            polynomial.checked_ilog2().unwrap_or(0) as usize,
            burst_len,
            48,
        )?;
        let order = Poly::from_integer(Gf2::new(), polynomial.into()).order().ok().flatten();
        let order = order
            .filter(|&order| !(cycle as u64).is_multiple_of(order))
            .ok_or(BuildError::Polynomial { polynomial, cycle })?;
        let period = (1..)
            .map(|times| times * order)
            .find(|period| period.is_multiple_of(cycle as u64))
            .unwrap_or(order);
        let n = in_range(
            "the length",
            period.min(MAX_BLOCK_LEN as u64) as usize,
            cycle + degree + 1,
            MAX_BLOCK_LEN,
        )?;
        Ok(Self {
            generator: u128::from(polynomial) << cycle ^ u128::from(polynomial),
            burst_len,
            n,
            mask: 0,
        })
    }

    /// The code of `n` bits from any generator, with x^i in bit i, that corrects a burst of
    /// `burst_len` bits. Its distance is taken to be 4 if the generator has an even weight, or else 3.
    ///
    /// # Errors
    /// A generator that cannot tell all such bursts apart in `n` bits, or that x divides; a length
    /// with no room for data, or above [`MAX_BLOCK_LEN`] or 2^28 over the burst length's square.
    pub fn with_generator(generator: u128, n: usize, burst_len: usize) -> Result<Self, BuildError> {
        in_range("the generator's constant term", (generator & 1) as usize, 1, 1)?;
        let degree: usize = in_range("the degree", generator.ilog2() as usize, 2, 127)?;
        // Reiger's bound.
        in_range("the burst length", burst_len, 1, degree / 2)?;
        in_range("the length", n, degree + 1, MAX_BLOCK_LEN.min((1 << 28) / burst_len.pow(2)))?;
        match longest_word(generator, n, burst_len) {
            longest if longest < n => Err(BuildError::BurstsAlike { burst_len, longest }),
            _ => Ok(Self { generator, burst_len, n, mask: 0 }),
        }
    }

    /// The code with only `k` data bits.
    ///
    /// # Errors
    /// A `k` of zero, or above the present one.
    pub fn shortened(self, k: usize) -> Result<Self, BuildError> {
        Ok(Self { n: in_range("k", k, 1, self.k())? + self.degree(), ..self })
    }

    /// The code with its parity bits complemented.
    #[must_use]
    pub fn inverted(self) -> Self {
        Self { mask: (1 << self.degree()) - 1, ..self }
    }

    /// The generator polynomial, with x^i in bit i.
    pub fn generator(&self) -> u128 {
        self.generator
    }

    /// The longest burst that is always corrected.
    pub fn burst_len(&self) -> usize {
        self.burst_len
    }

    fn degree(&self) -> usize {
        self.generator.ilog2() as usize
    }

    /// The remainder of the first `len` bits, followed by zeros.
    fn syndrome(&self, len: usize, bit: impl Fn(usize) -> u8) -> u128 {
        let shift_in = |remainder: u128, at: usize| {
            let shifted = remainder << 1 | u128::from(at < len && bit(at) == 1);
            shifted.min(shifted ^ self.generator)
        };
        (0..self.n).fold(0, shift_in) ^ self.mask
    }

    /// Error trapping: divides the syndrome by x until it is a burst of up to `len` bits. Returns
    /// that burst's positions.
    fn trap(
        &self,
        mut syndrome: u128,
        len: usize,
    ) -> Option<impl Iterator<Item = usize> + Clone + use<>> {
        for last in (0..self.n).rev() {
            if syndrome >> len.min(last + 1) == 0 {
                return Some(
                    (0..len).filter(move |bit| syndrome >> bit & 1 == 1).map(move |bit| last - bit),
                );
            }
            syndrome = (syndrome ^ ((syndrome & 1) * self.generator)) >> 1;
        }
        None
    }

    /// Encodes a word that is packed highest bit first, in n / 8 bytes rounded up. The message is
    /// in its first k bits.
    ///
    /// # Errors
    /// A wrong length.
    pub fn encode_bytes(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n.div_ceil(8))?;
        let parity = self.syndrome(self.k(), |at| packed_bit(word, at));
        for at in self.k()..self.n {
            word[at / 8] ^=
                (packed_bit(word, at) ^ (parity >> (self.n - 1 - at)) as u8 & 1) << (7 - at % 8);
        }
        Ok(())
    }

    /// Corrects one burst in a word packed as for [`encode_bytes`](Self::encode_bytes), and returns
    /// how many bits changed.
    ///
    /// # Errors
    /// Damage that is no such burst, or a wrong length.
    pub fn correct_bytes(&self, word: &mut [u8]) -> Result<usize, Error> {
        check::word_len(word.len(), self.n.div_ceil(8))?;
        let burst = self
            .trap(self.syndrome(self.n, |at| packed_bit(word, at)), self.burst_len)
            .ok_or(Error::Uncorrectable)?;
        Ok(burst.inspect(|at| word[at / 8] ^= 0x80 >> (at % 8)).count())
    }
}

fn are_independent(vectors: &[u128]) -> bool {
    let mut basis: Vec<u128> = Vec::with_capacity(vectors.len());
    for &vector in vectors {
        match basis.iter().fold(vector, |rest, &pivot| rest.min(rest ^ pivot)) {
            0 => return false,
            rest => basis.push(rest),
        }
    }
    true
}

/// The longest word, up to `n` bits, in which no two bursts add up to a codeword. One of them may be
/// taken to lie in the lowest bits, so the other's remainders must be independent above those.
fn longest_word(generator: u128, n: usize, burst_len: usize) -> usize {
    let mut window: Vec<u128> = Vec::new();
    let mut remainder: u128 = 1 << (burst_len - 1);
    for power in burst_len..n {
        remainder = (remainder << 1).min(remainder << 1 ^ generator);
        if window.len() == burst_len {
            window.remove(0);
        }
        window.push(remainder >> burst_len);
        if !are_independent(&window) {
            return power;
        }
    }
    n
}

fn packed_bit(word: &[u8], at: usize) -> u8 {
    word[at / 8] >> (7 - at % 8) & 1
}

impl Code for Fire {
    type Symbol = u8;

    fn n(&self) -> usize {
        self.n
    }
    fn k(&self) -> usize {
        self.n - self.degree()
    }
    fn d(&self) -> usize {
        if self.generator.count_ones().is_multiple_of(2) { 4 } else { 3 }
    }
    fn q(&self) -> u32 {
        2
    }
}

impl Encode for Fire {
    fn encode(&self, word: &mut [u8]) -> Result<(), Error> {
        check::word_len(word.len(), self.n)?;
        check::symbols(&word[..self.k()], 2)?;
        let parity = self.syndrome(self.k(), |at| word[at]);
        word.iter_mut()
            .rev()
            .take(self.degree())
            .enumerate()
            .for_each(|(power, bit)| *bit = (parity >> power) as u8 & 1);
        Ok(())
    }
}

impl Detect for Fire {
    fn is_codeword(&self, word: &[u8]) -> Result<bool, Error> {
        check::received(word, self.n, 2, &[])?;
        Ok(self.syndrome(self.n, |at| word[at]) == 0)
    }
}

block_code::correct_without_erasures!([] Fire);

impl CorrectErasures for Fire {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        check::received(word, self.n, 2, erasures)?;
        let mut store = [0; 3];
        let erased = check::distinct(erasures, &mut store[..self.d() - 1])?;
        let len = if erased.is_empty() {
            self.burst_len
        } else {
            check::radius(self.d(), erased.len(), max_errors)?
        };
        let find = |filled: &dyn Fn(usize) -> u8| {
            self.trap(self.syndrome(self.n, filled), len)
                .filter(|burst| burst.clone().count() <= max_errors)
        };
        block_code::internal::correct_by_filling(word, erased, find)
    }
}
