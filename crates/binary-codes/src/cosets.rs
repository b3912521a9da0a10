//! Decoding by coset leaders.

use alloc::{collections::BTreeMap, string::String, vec, vec::Vec};
use core::fmt;

use bitvec::prelude::*;
use block_code::{Error, check};

use crate::bits::{format_bits, from_number, to_number};
use crate::error::{log_ceil, within};
use crate::{BuildError, LinearCode};

const UNSEEN: u8 = u8::MAX;

/// A lightest word for each syndrome.
///
/// ```
/// use binary_codes::{LinearCode, SyndromeTable, parse_bits};
///
/// let table = SyndromeTable::new(LinearCode::repetition(5)?)?;
/// assert_eq!(table.decode(&parse_bits("10110")?, usize::MAX)?, parse_bits("11111")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SyndromeTable {
    code: LinearCode,
    /// The columns of H, with the top row in the highest bit.
    pub(crate) columns: Vec<usize>,
    /// By syndrome: the leader's weight, and one of its positions. The rest lead a lighter coset.
    pub(crate) weights: Vec<u8>,
    last: Vec<u16>,
    chosen: BTreeMap<usize, BitVec>,
}

impl SyndromeTable {
    /// Finds all leaders. Among ties it takes the word whose ones come first.
    ///
    /// # Errors
    /// More than 2^22 syndromes, or more than 2^30 steps of search (syndromes times length).
    pub fn new(code: LinearCode) -> Result<Self, BuildError> {
        let checks = code.n() - code.k();
        within("syndromes", checks, 22)?;
        within("steps", checks + log_ceil(code.n()), 30)?;
        let columns: Vec<usize> = code.check_matrix().transpose().rows().map(to_number).collect();
        let mut weights: Vec<u8> = vec![UNSEEN; 1 << checks];
        let mut last: Vec<u16> = vec![0; 1 << checks];
        weights[0] = 0;
        // Breadth first from the zero word, so each syndrome is first met at its least weight.
        let mut queue: Vec<usize> = vec![0];
        let mut head: usize = 0;
        while queue.len() < weights.len() {
            let syndrome: usize = queue[head];
            for (position, column) in columns.iter().enumerate() {
                let neighbour: usize = syndrome ^ column;
                if weights[neighbour] == UNSEEN {
                    weights[neighbour] = weights[syndrome] + 1;
                    last[neighbour] = position as u16;
                    queue.push(neighbour);
                }
            }
            head += 1;
        }
        Ok(Self { code, columns, weights, last, chosen: BTreeMap::new() })
    }

    /// Makes `word` the leader of its coset, in place of another of the same weight.
    ///
    /// # Errors
    /// A wrong length, or a word heavier than its coset's lightest.
    pub fn with_leader(mut self, word: &BitSlice) -> Result<Self, BuildError> {
        let syndrome = self.syndrome_number(word)?;
        let weight: usize = word.count_ones();
        let least: usize = usize::from(self.weights[syndrome]);
        if weight != least {
            return Err(BuildError::NotALeader { weight, least });
        }
        self.chosen.insert(syndrome, word.to_bitvec());
        Ok(self)
    }

    /// The code.
    pub fn code(&self) -> &LinearCode {
        &self.code
    }

    /// The greatest weight of a leader.
    pub fn covering_radius(&self) -> usize {
        self.weights.iter().copied().max().unwrap_or(0).into()
    }

    fn syndrome_number(&self, word: &BitSlice) -> Result<usize, Error> {
        check::word_len(word.len(), self.code.n())?;
        Ok(word.iter_ones().fold(0, |sum, position| sum ^ self.columns[position]))
    }

    pub(crate) fn leader_by_number(&self, mut syndrome: usize) -> BitVec {
        if let Some(leader) = self.chosen.get(&syndrome) {
            return leader.clone();
        }
        let mut leader = BitVec::repeat(false, self.code.n());
        while syndrome != 0 {
            let position = usize::from(self.last[syndrome]);
            leader.set(position, true);
            syndrome ^= self.columns[position];
        }
        leader
    }

    /// The leader of the coset that a word lies in: the error that the decoder assumes.
    ///
    /// # Errors
    /// A wrong length.
    pub fn leader(&self, word: &BitSlice) -> Result<BitVec, Error> {
        Ok(self.leader_by_number(self.syndrome_number(word)?))
    }

    /// Subtracts the leader, if it weighs at most `max_errors`. Heavier cosets serve for detection.
    ///
    /// # Errors
    /// A heavier leader, or a wrong length.
    pub fn decode(&self, word: &BitSlice, max_errors: usize) -> Result<BitVec, Error> {
        let leader = self.leader(word)?;
        if leader.count_ones() <= max_errors {
            Ok(leader ^ word)
        } else {
            Err(Error::Uncorrectable)
        }
    }

    /// Every word, arranged by coset and message.
    ///
    /// # Errors
    /// A length above 20.
    pub fn standard_array(&self) -> Result<StandardArray, BuildError> {
        let n: usize = self.code.n();
        let k: usize = self.code.k();
        within("words", n, 20)?;
        let codewords: Vec<BitVec> = self.code.codewords()?.collect();
        let coset = |syndrome: usize| {
            let leader: BitVec = self.leader_by_number(syndrome);
            let words: Vec<BitVec> = codewords.iter().map(|word| leader.clone() ^ word).collect();
            (from_number(syndrome, n - k), words)
        };
        let mut rows: Vec<_> = (0..self.weights.len()).map(coset).collect();
        rows.sort_by_key(|(_, words)| {
            (words[0].count_ones(), core::cmp::Reverse(to_number(&words[0])))
        });
        Ok(StandardArray { k, rows })
    }
}

/// All words: a row per coset, lightest leader first, and a column per message in counting order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StandardArray {
    k: usize,
    rows: Vec<(BitVec, Vec<BitVec>)>,
}

impl StandardArray {
    /// Each coset's syndrome and words. The first word is the leader.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&BitSlice, &[BitVec])> {
        self.rows.iter().map(|(syndrome, words)| (syndrome.as_bitslice(), words.as_slice()))
    }
}

impl fmt::Display for StandardArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.rows[0].1[0].len();
        let cell = |word: &BitVec| alloc::format!("{:width$} ", format_bits(word));
        let messages: String =
            (0..1 << self.k).map(|message| cell(&from_number(message, self.k))).collect();
        writeln!(f, "{messages}| syndrome")?;
        let line = |words: &[BitVec]| words.iter().map(cell).collect::<String>();
        self.rows().try_for_each(|(syndrome, words)| {
            writeln!(f, "{}| {}", line(words), format_bits(syndrome))
        })
    }
}
