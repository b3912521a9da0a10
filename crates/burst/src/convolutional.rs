use alloc::{collections::VecDeque, vec, vec::Vec};
use block_code::check::in_range;

use crate::{BuildError, MAX_BLOCK_LEN};

/// A streaming convolutional (Forney) interleaver or deinterleaver.
///
/// Symbol i takes branch i mod `branches`, a queue that starts full of zeros. The output does not
/// depend on how the stream is cut into calls.
///
/// ```
/// let mut interleaver = burst::Convolutional::interleaver(2, 1)?;
/// let mut stream = [1, 2, 3, 4, 5, 6];
/// interleaver.process(&mut stream);
/// assert_eq!(stream, [1, 0, 3, 2, 5, 4]);
/// # Ok::<(), burst::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Convolutional<T> {
    queues: Vec<VecDeque<T>>,
    next: usize,
}

impl<T: Copy + Default> Convolutional<T> {
    /// Branch j delays by j times `step` of its own symbols.
    ///
    /// # Errors
    /// No branches, a step of zero, or a [`delay`](Self::delay) above [`MAX_BLOCK_LEN`].
    pub fn interleaver(branches: usize, step: usize) -> Result<Self, BuildError> {
        in_range("the number of branches", branches, 1, MAX_BLOCK_LEN.isqrt())?;
        in_range("the step", step, 1, MAX_BLOCK_LEN / (branches * branches - branches).max(1))?;
        Ok(Self {
            queues: (0..branches).map(|branch| vec![T::default(); branch * step].into()).collect(),
            next: 0,
        })
    }

    /// Undoes [`interleaver`](Self::interleaver), after the [`delay`](Self::delay).
    ///
    /// # Errors
    /// As there.
    pub fn deinterleaver(branches: usize, step: usize) -> Result<Self, BuildError> {
        let mut mirrored = Self::interleaver(branches, step)?;
        mirrored.queues.reverse();
        Ok(mirrored)
    }

    /// The symbols by which an interleaver and its deinterleaver together delay the stream.
    pub fn delay(&self) -> usize {
        2 * self.queues.iter().map(VecDeque::len).sum::<usize>()
    }

    /// Replaces the next symbols of the stream by the output.
    pub fn process(&mut self, symbols: &mut [T]) {
        for symbol in symbols {
            let queue = &mut self.queues[self.next];
            if let Some(oldest) = queue.pop_front() {
                queue.push_back(core::mem::replace(symbol, oldest));
            }
            self.next = if self.next + 1 == self.queues.len() { 0 } else { self.next + 1 };
        }
    }
}
