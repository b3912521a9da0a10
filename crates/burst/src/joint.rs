//! Decoding the words of an interleaved block together.
//!
//! A burst hits the same rows of every word, so one locator serves them all, and each word brings
//! its own equations for it. Once the rows are known they are erasures, which cost half as much.

use alloc::vec::Vec;

use block_code::{Code, CorrectErasures, Detect, Encode, Error, Interleaved, changes};
use reed_solomon::ReedSolomon;
use reed_solomon::gf_core::{Element, Field, Gf};

/// An interleaved Reed-Solomon code that corrects bursts past half its distance. The blocks are
/// those of [`Interleaved`], whose decoder is tried first.
///
/// At depth D with p parity symbols, it finds up to D p / (D + 1) wrong rows, where one word finds
/// p / 2. That takes errors that differ from word to word, as noise does; a row that is erased in
/// one word counts as erased in all. Success promises a codeword. The share of random blocks that
/// pass is about the sum of C(n, e) / q^(D (p - e)) over the numbers of rows e within that reach.
///
/// ```
/// use burst::{Joint, prelude::*};
///
/// let code = Joint::new(reed_solomon::standards::ccsds(), 5)?;
/// let sent = code.encode_to_vec(&[7; 5 * 223])?;
/// let mut block = sent.clone();
/// (0..120).for_each(|at| block[303 + at] ^= (at * at * at % 251 + 1) as u8); // the bound is 80
/// code.correct(&mut block)?;
/// assert_eq!(block, sent);
/// # Ok::<(), burst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Joint<F: Field = Gf<u8>>(Interleaved<ReedSolomon<F>>);

impl<F: Field> Joint<F> {
    /// Interleaves `depth` words of `code`.
    ///
    /// # Errors
    /// As [`Interleaved::new`].
    pub fn new(code: ReedSolomon<F>, depth: usize) -> Result<Self, Error> {
        Interleaved::new(code, depth).map(Self)
    }

    /// The longest burst that touches no more rows than can be found, wherever it starts. If its
    /// symbols are random, it fails with a chance of about 1 / q at most.
    pub fn burst_len(&self) -> usize {
        let depth: usize = self.0.depth();
        let rows: usize = depth * self.0.inner().parity_len() / (depth + 1);
        (rows.saturating_sub(1) * depth + 1).min(rows * depth).max(self.0.burst_len())
    }

    /// Mends some columns of the block together, or says that it cannot and leaves some half done.
    fn mend(&self, block: &mut [F::Element], columns: &[usize], erasures: &[usize]) -> Option<()> {
        let code: &ReedSolomon<F> = self.0.inner();
        let depth: usize = self.0.depth();
        let in_columns =
            erasures.iter().filter(|&&at| columns.binary_search(&(at % depth)).is_ok());
        let mut rows: Vec<usize> = in_columns.map(|&at| at / depth).collect();
        rows.sort_unstable();
        rows.dedup();
        code.parity_len().checked_sub(rows.len())?;

        // An erased symbol may hold any value.
        let valid = |&symbol: &F::Element| {
            if code.field().contains(symbol) { symbol } else { F::Element::ZERO }
        };
        let gather = |&column: &usize| block[column..].iter().step_by(depth).map(valid).collect();
        let mut words: Vec<Vec<F::Element>> = columns.iter().map(gather).collect();
        let views: Vec<&[F::Element]> = words.iter().map(Vec::as_slice).collect();
        rows.extend(code.common_errors(&views, &rows)?);
        for (word, &column) in words.iter_mut().zip(columns) {
            code.correct_with_erasures_capped(word, &rows, 0).ok()?;
            block[column..]
                .iter_mut()
                .step_by(depth)
                .zip(word)
                .for_each(|(slot, symbol)| *slot = *symbol);
        }
        Some(())
    }

    /// All columns together have the most equations. Failing that, errors outside the burst may be
    /// the cause, so the columns that can be corrected alone are left out.
    fn decode_jointly(
        &self,
        received: &[F::Element],
        erasures: &[usize],
    ) -> Option<Vec<F::Element>> {
        let all: Vec<usize> = (0..self.0.depth()).collect();
        let mut block: Vec<F::Element> = received.to_vec();
        if self.mend(&mut block, &all, erasures).is_some() {
            return Some(block);
        }
        block.copy_from_slice(received);
        let mut failed: Vec<usize> = Vec::new();
        let note = |column: usize, outcome: Result<usize, Error>| {
            failed.extend(outcome.is_err().then_some(column))
        };
        self.0.correct_columns(&mut block, erasures, usize::MAX, note).ok()?;
        (1..all.len())
            .contains(&failed.len())
            .then(|| self.mend(&mut block, &failed, erasures))??;
        Some(block)
    }
}

impl<F: Field> Code for Joint<F> {
    type Symbol = F::Element;

    fn n(&self) -> usize {
        self.0.n()
    }
    fn k(&self) -> usize {
        self.0.k()
    }
    fn d(&self) -> usize {
        self.0.d()
    }
    fn q(&self) -> u32 {
        self.0.q()
    }
}

impl<F: Field> Encode for Joint<F> {
    fn encode(&self, block: &mut [F::Element]) -> Result<(), Error> {
        self.0.encode(block)
    }
}

impl<F: Field> Detect for Joint<F> {
    fn is_codeword(&self, block: &[F::Element]) -> Result<bool, Error> {
        self.0.is_codeword(block)
    }
}

block_code::correct_without_erasures!([F: Field] Joint<F>);

/// A cap on errors applies to each word.
impl<F: Field> CorrectErasures for Joint<F> {
    fn correct_with_erasures_capped(
        &self,
        block: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let refusal: Error = match self.0.correct_with_erasures_capped(block, erasures, max_errors)
        {
            Err(error) if error.is_uncorrectable() => error,
            outcome => return outcome,
        };
        let mended: Vec<F::Element> = self.decode_jointly(block, erasures).ok_or(refusal)?;
        let mut erased: Vec<usize> = erasures.to_vec();
        erased.sort_unstable();
        let mut errors: Vec<usize> = alloc::vec![0; self.0.depth()];
        let mut changed: usize = 0;
        for change in changes(block, &mended) {
            errors[change.position % self.0.depth()] +=
                usize::from(erased.binary_search(&change.position).is_err());
            changed += 1;
        }
        if errors.iter().any(|&count| count > max_errors) {
            return Err(refusal);
        }
        block.copy_from_slice(&mended);
        Ok(changed)
    }
}
