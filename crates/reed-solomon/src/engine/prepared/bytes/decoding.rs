//! From a word that is no codeword to its correction: the syndromes, the key equation, and the
//! roots with their values. The solver waits on each step, so two damaged words go through it at once.

use block_code::{Error, check};
use gf_simd::arch::{Aligned, Simd};
use gf_simd::byte_kernels::ByteKernels;
use gf_simd::key_equation::bytes::{State, solve, solve_pair};
use gf_simd::key_equation::{MAX_LANES, Solution};
use gf_simd::roots::bytes::Errata;

use super::{Bytes, Report, Residue};

/// The location of each erasure in a word of `len` symbols, once. A flag for each is faster than
/// the bitmap that longer words need, whose stores wait for each other.
#[inline(always)]
pub fn distinct_locations<'a>(
    erasures: &[usize],
    len: usize,
    store: &'a mut [u8; 256],
) -> &'a [u8] {
    let mut is_seen: [bool; 256] = [false; 256];
    let mut count: usize = 0;
    for location in erasures.iter().map(|&position| (len - 1 - position) as u8) {
        if !core::mem::replace(&mut is_seen[usize::from(location)], true) {
            store[count % 256] = location;
            count += 1;
        }
    }
    &store[..count]
}

impl<A: ByteKernels> Bytes<A> {
    /// Writes the syndromes of the residue of `len` symbols into lanes that are zero.
    #[inline(always)]
    fn load_syndromes(&self, residue: &[[u8; 16]], len: usize, state: &mut State) {
        let lanes: &mut [[u8; 16]] = &mut state.0.as_chunks_mut().0[..2 * self.parity.div_ceil(32)];
        if A::SYNDROMES_FROM_WORD {
            lanes.iter_mut().zip(residue).for_each(|(lanes, block)| *lanes = *block);
        } else if self.thirds_for(len).is_some() {
            // In whole vectors, as the solver loads them.
            let pairs = lanes.as_chunks_mut::<2>().0.iter_mut().zip(residue.as_chunks().0).take(2);
            pairs.for_each(|(lanes, pair)| *lanes = *pair);
        } else if let [remainder] = residue {
            // Known lengths spare a short word the setting up of loops.
            let remainder: &[u8] = &remainder[..self.parity];
            self.field.product::<false>(&self.syndrome_matrix, remainder, &mut lanes[..2]);
        } else {
            self.field.product::<false>(
                &self.syndrome_matrix,
                &residue.as_flattened()[..self.parity],
                lanes,
            );
        }
    }

    #[inline(always)]
    fn mend(
        &self,
        state: &State,
        solution: Option<Solution>,
        erased: &[u8],
        word: &mut [u8],
    ) -> Option<usize> {
        let Solution { locator, evaluator } = solution?;
        let errata = Errata { locator: &state.0[locator], evaluator: &state.0[evaluator], erased };
        self.field.mend(&self.roots, errata, word)
    }

    /// Corrects a word that is no codeword. Not inlined, so that clean words need no large frame.
    #[inline(never)]
    fn decode(
        &self,
        residue: &[[u8; 16]],
        word: &mut [u8],
        erased: &[u8],
        radius: usize,
    ) -> Option<usize> {
        self.field.simd().enter(
            #[inline(always)]
            || {
                let mut state: State = Aligned([0; MAX_LANES]);
                self.load_syndromes(residue, word.len(), &mut state);
                let locators = erased.iter().map(
                    #[inline(always)]
                    |&location| self.locator(location),
                );
                let solution: Option<Solution> =
                    solve(&self.field, &mut state, self.parity, locators, radius);
                self.mend(&state, solution, erased, word)
            },
        )
    }

    /// β to the power of a location.
    #[inline(always)]
    fn locator(&self, location: u8) -> u8 {
        self.field.power(match self.step {
            1 => location.into(),
            step => (step as u32 * u32::from(location) % self.field.order() as u32) as usize,
        })
    }

    /// As [`decode`](Self::decode), for two words with no erasures.
    #[inline(never)]
    fn decode_pair(&self, residues: [&[[u8; 16]]; 2], words: [&mut [u8]; 2]) -> [Option<usize>; 2] {
        self.field.simd().enter(
            #[inline(always)]
            || {
                let mut states: [State; 2] = [Aligned([0; MAX_LANES]); 2];
                for (residue, state) in residues.into_iter().zip(&mut states) {
                    self.load_syndromes(residue, words[0].len(), state);
                }
                let solutions = solve_pair(&self.field, &mut states, self.parity, self.parity / 2);
                let mut outcomes: [Option<usize>; 2] = [None; 2];
                for (index, (solution, word)) in solutions.into_iter().zip(words).enumerate() {
                    outcomes[index] = self.mend(&states[index], solution, &[], word);
                }
                outcomes
            },
        )
    }

    #[inline(always)]
    pub(super) fn correct_in<const B: usize>(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Option<usize> {
        let Some(residue) = self.residue::<B>(word) else { return Some(0) };
        if erasures.is_empty() {
            return self.decode(&residue, word, &[], max_errors.min(self.parity / 2));
        }
        let mut store: [u8; 256] = [0; 256];
        let erased: &[u8] = distinct_locations(erasures, word.len(), &mut store);
        let radius: usize = check::radius(self.parity + 1, erased.len(), max_errors).ok()?;
        self.decode(&residue, word, erased, radius)
    }

    /// A damaged word waits for the next, and the clean words between them wait to be reported.
    #[inline(always)]
    pub(super) fn correct_many_in<const B: usize>(
        &self,
        words: &mut [u8],
        len: usize,
        report: Report<'_>,
    ) -> usize {
        let count: usize = words.len() / len;
        let mut failed: usize = 0;
        let mut settle = |changed: Option<usize>| {
            failed += usize::from(changed.is_none());
            changed.ok_or(Error::Uncorrectable)
        };
        let mut waiting: Option<(usize, &mut [u8], Residue<B>)> = None;
        for (index, word) in words.chunks_exact_mut(len).enumerate() {
            let Some(residue) = self.residue::<B>(word) else {
                if waiting.is_none() {
                    report(index, Ok(0));
                }
                continue;
            };
            let Some((earlier, earlier_word, earlier_residue)) = waiting.take() else {
                waiting = Some((index, word, residue));
                continue;
            };
            let [first, second] =
                self.decode_pair([&earlier_residue, &residue], [earlier_word, word]);
            report(earlier, settle(first));
            (earlier + 1..index).for_each(|clean| report(clean, Ok(0)));
            report(index, settle(second));
        }
        if let Some((last, word, residue)) = waiting {
            report(last, settle(self.decode(&residue, word, &[], self.parity / 2)));
            (last + 1..count).for_each(|clean| report(clean, Ok(0)));
        }
        failed
    }
}
