//! From a word to its correction: the syndromes, the key equation, and the roots with their values.

use algebraic_decoder::choice::bytes as choice;
use arrayvec::ArrayVec;
use block_code::{Error, check};
use gf_simd::arch::{Aligned, ByteLanes, Simd, read_short};
use gf_simd::byte_kernels::ByteKernels;
use gf_simd::key_equation::bytes::{State, solve};
use gf_simd::key_equation::{MAX_LANES, Solution};
use gf_simd::linear::bytes::Outputs;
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

    /// Appends a part, and says whether it has anything but zeros.
    #[inline(always)]
    fn push(&mut self, part: Outputs) -> bool {
        self.parts.push(part);
        part != [0; 32]
    }
}

/// Adds as many of the received symbols as there are.
#[inline(always)]
fn add_received(mut outputs: Outputs, received: &[u8]) -> Outputs {
    let halves: &mut [[u8; 16]] = outputs.as_chunks_mut().0;
    let mut add = |half: usize, symbols: u128| {
        halves[half] = (u128::from_le_bytes(halves[half]) ^ symbols).to_le_bytes()
    };
    match received.split_first_chunk() {
        None => add(0, read_short(received)),
        Some((&first, rest)) => {
            add(0, u128::from_le_bytes(first));
            add(
                1,
                rest.first_chunk()
                    .map_or_else(|| read_short(rest), |&all| u128::from_le_bytes(all)),
            );
        }
    }
    outputs
}

/// The location of each erasure in a word of `len` symbols, once. A flag for each is faster than
/// the bitmap that longer words need, whose stores wait for each other.
#[inline(never)]
fn distinct_locations<'a>(erasures: &[usize], len: usize, store: &'a mut [u8; 256]) -> &'a [u8] {
    let mut is_seen = [false; 256];
    let mut count = 0;
    for location in erasures.iter().map(|&position| (len - 1 - position) as u8) {
        if !core::mem::replace(&mut is_seen[usize::from(location)], true) {
            store[count % 256] = location;
            count += 1;
        }
    }
    &store[..count]
}

impl<A: ByteKernels> Bytes<A> {
    /// Fills a new residue, and says whether the word is damaged.
    #[inline]
    pub(super) fn find_residue(&self, word: &[u8], residue: &mut Residue) -> bool {
        if const { !A::SYNDROMES_FROM_WORD }
            && word.len() >= self.min_len_by_thirds
            && let Some(thirds) = &self.thirds
        {
            return self.field.simd().enter(
                #[inline(always)]
                move || {
                    let [first, second] = self.field.syndromes_by_thirds(thirds, word);
                    residue.push(first) | (self.code.parity > 32 && residue.push(second))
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
                        |_, syndromes| is_damaged |= residue.push(syndromes),
                    );
                } else {
                    let (data, parity) = word.split_at(word.len() - self.code.parity);
                    residue.form = Form::Remainder;
                    self.divide(
                        data,
                        #[inline(always)]
                        |index, right| {
                            is_damaged |= residue.push(add_received(right, &parity[32 * index..]))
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
            self.field.product(
                &self.syndrome_matrix,
                &residue.parts.as_flattened()[..self.code.parity],
                #[inline(always)]
                |index, syndromes| state.0.as_chunks_mut().0[index] = syndromes,
            );
        } else {
            for (index, syndromes) in residue.parts.iter().enumerate() {
                simd.store(simd.widen(syndromes), &mut state.0[32 * index..]);
            }
        }
    }

    /// Corrects a word that is no codeword.
    #[inline]
    pub(super) fn decode(
        &self,
        residue: &Residue,
        word: &mut [u8],
        erased: &[u8],
        radius: usize,
    ) -> Option<usize> {
        self.field.simd().enter(
            #[inline(always)]
            move || {
                let mut state = Aligned([0; MAX_LANES]);
                self.load_syndromes(residue, &mut state);
                let locators = erased.iter().map(
                    #[inline(always)]
                    |&location| self.locator(location),
                );
                let (parity, in_pairs) = (self.code.parity, choice::double_steps());
                let Solution { locator, evaluator } = solve(&self.field, &mut state, parity, locators, radius, in_pairs)?;
                let errata = Errata { locator: &state.0[locator], evaluator: &state.0[evaluator], erased };
                self.field.mend(&self.roots, errata, word)
            },
        )
    }

    /// β to the power of a location.
    #[inline(always)]
    fn locator(&self, location: u8) -> u8 {
        self.field.power(match self.code.step {
            1 => location.into(),
            step => self.field.reduce(step * usize::from(location)),
        })
    }

    #[inline(never)]
    pub(super) fn correct_with_erasures(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let (mut residue, mut store) = (Residue::new(), [0; 256]);
        let is_damaged = self.find_residue(word, &mut residue);
        // Too many erasures are refused even in a codeword, but some may be listed twice.
        if !is_damaged && erasures.len() <= self.code.parity {
            return Ok(0);
        }
        let erased = distinct_locations(erasures, word.len(), &mut store);
        let radius = check::radius(self.code.parity + 1, erased.len(), max_errors)?;
        if is_damaged {
            self.decode(&residue, word, erased, radius).ok_or(Error::Uncorrectable)
        } else {
            Ok(0)
        }
    }
}
