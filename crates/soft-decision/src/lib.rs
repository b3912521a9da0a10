#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod error;
mod likelihood;
mod scale;
mod threshold;
mod trials;

pub use block_code;
pub use error::Error;
pub use likelihood::MaximumLikelihood;
pub use threshold::Threshold;
pub use trials::{Chase, ErasureTrials};

/// How a word was decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// The symbols that differ from what the signs alone say.
    pub changed: usize,
    /// How far ahead of the runner-up the codeword is: the confidence that the other contradicts,
    /// less what this one does, in units of the mean confidence. Infinite if no other was found.
    /// Confidences that tower over the rest are left out of that mean.
    pub margin: f32,
}

/// Finds a codeword from a signed confidence for each bit.
///
/// ```
/// use soft_decision::{Chase, SoftDecode};
///
/// let decoder = Chase::new(bch::standards::pocsag(), 5)?;
/// let mut confidences = [40.0; 32];
/// confidences[..3].fill(-3.0);
/// assert_eq!(decoder.decode_soft(&confidences, &mut [0; 32])?.changed, 3);
/// # Ok::<(), soft_decision::Error>(())
/// ```
pub trait SoftDecode {
    /// The integer type of one symbol.
    type Symbol: block_code::Symbol;

    /// Writes a codeword into `word`, whose contents are not read. The confidences are positive for
    /// 0, in the order of the symbols, with each symbol's highest bit first. A bit that is known may
    /// have an infinite one.
    ///
    /// # Errors
    /// A wrong length, a confidence that is NaN, or a word that cannot be decoded or is too
    /// doubtful. `word` is then as it was.
    fn decode_soft(
        &self,
        confidences: &[f32],
        word: &mut [Self::Symbol],
    ) -> Result<Decision, Error>;
}
