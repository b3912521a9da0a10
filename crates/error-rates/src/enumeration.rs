//! The rates of a short code, by giving its own decoder every pattern of errors.

use binary_codes::channel::probability;
use block_code::check::in_range;
use block_code::internal::symbol;
use block_code::{Correct, Encode, Error};

use crate::channel::symbol_bits;
use crate::{Accuracy, Channel, Figure, Rates};

/// For each number of flipped bits: the patterns that lose the word, those of them that are accepted,
/// and the wrong message bits of them all.
struct Tally {
    lost: Vec<u64>,
    miscorrected: Vec<u64>,
    wrong_bits: Vec<u64>,
}

impl Tally {
    fn add(&mut self, flips: u32, is_accepted: bool, wrong_bits: u32) {
        self.lost[flips as usize] += u64::from(!is_accepted || wrong_bits > 0);
        self.miscorrected[flips as usize] += u64::from(is_accepted && wrong_bits > 0);
        self.wrong_bits[flips as usize] += u64::from(wrong_bits);
    }
}

impl Rates {
    /// The exact rates on the binary symmetric channel, for a decoder that treats every codeword
    /// alike, as those of linear codes do.
    ///
    /// # Errors
    /// A word of more than 21 bits, or 24 for a code on integers; or a `p` that is no probability.
    pub fn by_enumeration<C: Encode + Correct + ?Sized>(code: &C, p: f64) -> Result<Self, Error> {
        Channel::Bsc { p }.check()?;
        let width = symbol_bits(code.q())?;
        let limit = if code.as_word_code().is_some() { 24 } else { 21 };
        let bits = in_range("the bits of a word", code.n() * width, 1, limit)?;
        let zeros = vec![0; bits + 1];
        let mut tally =
            Tally { lost: zeros.clone(), miscorrected: zeros.clone(), wrong_bits: zeros };
        if let Some(code) = code.as_word_code() {
            let sent = code.codeword_of(0);
            for pattern in 0..1 << bits {
                let decoded = code.decode_with_erasures(sent ^ pattern, 0, usize::MAX);
                let message = decoded
                    .map_or_else(|_| code.message_of(sent ^ pattern), |decoded| decoded.message);
                tally.add(pattern.count_ones(), decoded.is_ok(), message.count_ones());
            }
        } else {
            let mut message = vec![C::Symbol::default(); code.k()];
            let sent = code.encode_to_vec(&message)?;
            let mut word = sent.clone();
            for pattern in 0..1u32 << bits {
                for (index, (slot, &sent)) in word.iter_mut().zip(&sent).enumerate() {
                    *slot = symbol(sent.into() ^ ((pattern >> (index * width)) % code.q()));
                }
                let is_accepted = code.correct(&mut word).is_ok();
                code.extract_message(&word, &mut message)?;
                tally.add(
                    pattern.count_ones(),
                    is_accepted,
                    message.iter().map(|&symbol| symbol.into().count_ones()).sum(),
                );
            }
        }
        let exact = |value: f64| Figure { value, accuracy: Accuracy::Exact };
        Ok(Self {
            word_error: exact(probability(&tally.lost, p)),
            miscorrection: exact(probability(&tally.miscorrected, p)),
            bit_error: exact(probability(&tally.wrong_bits, p) / (code.k() * width) as f64),
        })
    }
}
