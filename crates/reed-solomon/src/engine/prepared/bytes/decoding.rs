//! From a word to its correction: the syndromes, the key equation, and the roots with their values.

use algebraic_decoder::choice::bytes as choice;
use arrayvec::ArrayVec;
use block_code::{Error, check};
use gf_simd::arch::{Aligned, ByteLanes, Simd, read_short};
use gf_simd::byte_kernels::ByteKernels;
use gf_simd::key_equation::bytes::{State, solve};
use gf_simd::key_equation::{MAX_LANES, Solution};
use gf_simd::linear::bytes::Outputs;
use gf_simd::roots::Places;
use gf_simd::roots::bytes::Errata;

use super::Bytes;

/// What is left of a word once a codeword is taken away, in whichever form was cheaper.
pub struct Residue {
    form: Form,
    parts: ArrayVec<Outputs, 8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// Symbols, highest power first.
    Remainder,
    /// Elements.
    Syndromes,
}

impl Residue {
    #[inline(always)]
    pub fn new() -> Self {
        Self { form: Form::Syndromes, parts: ArrayVec::new() }
    }

    /// Appends the first 32 lanes, and says whether any is not zero.
    #[inline(always)]
    fn push<S: Simd>(&mut self, simd: S, part: S::Vector) -> bool {
        let mut lanes = [[0; 32]; 2];
        simd.store(part, lanes.as_flattened_mut());
        self.parts.push(lanes[0]);
        simd.nonzero(part) != 0
    }
}

/// Up to 32 symbols, with no call to `memcpy`.
#[inline(always)]
fn load_received<S: ByteLanes>(simd: S, received: &[u8]) -> S::Vector {
    if let Some(all) = received.first_chunk() {
        return simd.widen(all);
    }
    let (low, high) = match received.split_first_chunk() {
        Some((first, rest)) => (*first, read_short(rest).to_le_bytes()),
        None => (read_short(received).to_le_bytes(), [0; 16]),
    };
    simd.load_blocks([&low, &high, &[0; 16], &[0; 16]])
}

impl<A: ByteKernels> Bytes<A> {
    /// Fills a new residue, and says whether the word is damaged.
    #[inline(always)]
    pub(super) fn find_residue(&self, word: &[u8], residue: &mut Residue) -> bool {
        let simd = self.field.simd();
        if const { !A::SYNDROMES_FROM_WORD }
            && word.len() >= self.min_len_by_thirds
            && let Some(thirds) = &self.thirds
        {
            return self.field.simd().enter(
                #[inline(always)]
                move || {
                    let [first, second] = self.field.syndromes_by_thirds(thirds, word);
                    residue.push(simd, simd.widen(&first))
                        | (self.code.parity > 32 && residue.push(simd, simd.widen(&second)))
                },
            );
        }
        if choice::short_parity(self.code.parity) {
            return simd.enter(
                #[inline(always)]
                move || {
                    if const { A::SYNDROMES_FROM_WORD } {
                        let syndromes = self.field.pair::<1>(&self.syndrome_matrix, 0, word);
                        return residue.push(simd, simd.widen(&syndromes));
                    }
                    let (data, parity) = word.split_at(word.len() - self.code.parity);
                    let right = self.field.pair::<1>(&self.parity_matrix, 0, data);
                    let received = load_received(simd, &parity[..parity.len().min(16)]);
                    residue.form = Form::Remainder;
                    residue.push(simd, simd.xor(simd.widen(&right), received))
                },
            );
        }
        self.field.simd().enter(
            #[inline(always)]
            move || {
                let mut is_damaged = false;
                if const { A::SYNDROMES_FROM_WORD } {
                    self.field.product(
                        &self.syndrome_matrix,
                        word,
                        #[inline(always)]
                        |_, syndromes| is_damaged |= residue.push(simd, simd.widen(&syndromes)),
                    );
                } else {
                    let (data, parity) = word.split_at(word.len() - self.code.parity);
                    residue.form = Form::Remainder;
                    self.field.product(
                        &self.parity_matrix,
                        data,
                        #[inline(always)]
                        |index, right| {
                            let received = load_received(simd, &parity[32 * index..]);
                            is_damaged |=
                                residue.push(simd, simd.xor(simd.widen(&right), received));
                        },
                    );
                }
                is_damaged
            },
        )
    }

    /// Writes the syndromes into lanes that are zero, in whole vectors where it can: the solver's
    /// loads would wait for smaller stores.
    #[inline(always)]
    fn load_syndromes(&self, residue: &Residue, state: &mut State) {
        let simd = self.field.simd();
        if const { !A::SYNDROMES_FROM_WORD } && residue.form == Form::Remainder {
            let remainder = &residue.parts.as_flattened()[..self.code.parity];
            let lanes = state.0.as_chunks_mut().0;
            if choice::short_parity(remainder.len()) {
                lanes[0] = self.field.pair::<1>(&self.syndrome_matrix, 0, remainder);
                return;
            }
            self.field.product(
                &self.syndrome_matrix,
                remainder,
                #[inline(always)]
                |index, syndromes| lanes[index] = syndromes,
            );
        } else {
            for (index, syndromes) in residue.parts.iter().enumerate() {
                simd.store(simd.widen(syndromes), &mut state.0[32 * index..]);
            }
        }
    }

    /// Corrects a word that is no codeword.
    #[inline]
    fn decode(
        &self,
        residue: &Residue,
        word: &mut [u8],
        erased: &[u8],
        radius: usize,
        places: &mut Places,
    ) -> Option<usize> {
        self.field.simd().enter(
            #[inline(always)]
            move || {
                let mut state = Aligned([0; MAX_LANES]);
                self.load_syndromes(residue, &mut state);
                let Solution { locator, evaluator } = solve(
                    &self.field,
                    &mut state,
                    &self.code,
                    erased,
                    radius,
                    choice::double_steps(),
                )?;
                let errata =
                    Errata { locator: &state.0[locator], evaluator: &state.0[evaluator], erased };
                self.field.mend(&self.roots, errata, word, places)
            },
        )
    }

    #[inline(always)]
    pub(super) fn correct_errors(
        &self,
        word: &mut [u8],
        max_errors: usize,
        places: &mut Places,
    ) -> Result<usize, Error> {
        let mut residue = Residue::new();
        if !self.find_residue(word, &mut residue) {
            return Ok(0);
        }
        self.decode(&residue, word, &[], max_errors.min(self.code.parity / 2), places)
            .ok_or(Error::Uncorrectable)
    }

    #[inline(never)]
    pub(super) fn correct_with_erasures(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let (mut residue, mut erased) = (Residue::new(), ArrayVec::<u8, 256>::new());
        let is_damaged = self.find_residue(word, &mut residue);
        // Too many erasures are refused even in a codeword, but some may be listed twice.
        if !is_damaged && erasures.len() <= self.code.parity {
            return Ok(0);
        }
        let mut is_seen = [false; 256];
        let locations = erasures.iter().map(|&position| (word.len() - 1 - position) as u8);
        erased.extend(
            locations.filter(|&at| !core::mem::replace(&mut is_seen[usize::from(at)], true)),
        );
        let radius = check::radius(self.code.parity + 1, erased.len(), max_errors)?;
        let mended = if !is_damaged {
            Some(0)
        } else if radius == 0 && self.code.parity <= A::MAX_FILLED && choice::filling() {
            self.fill(&residue, word, &erased)
        } else {
            self.decode(&residue, word, &erased, radius, &mut Places::new())
        };
        mended.ok_or(Error::Uncorrectable)
    }

    /// Corrects a word that may be wrong only where it is erased.
    #[inline(always)]
    fn fill(&self, residue: &Residue, word: &mut [u8], erased: &[u8]) -> Option<usize> {
        let simd = self.field.simd();
        simd.enter(
            #[inline(always)]
            move || {
                let syndromes = match &residue.parts[..] {
                    [only] => simd.widen(only),
                    parts => simd.load(parts.as_flattened()),
                };
                self.field.fill(&self.code, syndromes, erased, word)
            },
        )
    }
}
