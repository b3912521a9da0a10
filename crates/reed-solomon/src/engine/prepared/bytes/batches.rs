//! Many words at once, with one word to a lane, for as many stages as that pays.

use algebraic_decoder::choice::bytes as choice;
use block_code::Error;
use gf_simd::arch::{Simd, set_bits};
use gf_simd::batch::{Batch, MAX_DEGREE};
use gf_simd::byte_kernels::ByteKernels;
use gf_simd::field::ByteCode;
use gf_simd::roots::Places;
use gf_simd::roots::bytes::Errata;

use super::super::Report;
use super::{Bytes, Engine};

/// The symbols changed in each lane; `None` for a failure.
type Outcomes = [Option<u8>; 64];

impl<A: ByteKernels> Bytes<A> {
    pub(super) fn correct_in_batches(
        &self,
        words: &mut [u8],
        len: usize,
        report: Report<'_>,
    ) -> usize {
        let (code, lanes, count) =
            (ByteCode { len, ..self.code }, A::Simd::LANES, words.len() / len);
        let has_lanes = A::Simd::IS_TUNED && Batch::accepts(&self.field, code);
        let (mut done, mut failed, mut damaged) = (0, 0, 0);
        // Short words go one by one, until so many are damaged that the lanes would do better.
        for (index, word) in words.chunks_exact_mut(len).enumerate() {
            if index % lanes == 0
                && has_lanes
                && choice::lanes(count - index, len, lanes, core::mem::take(&mut damaged))
            {
                break;
            }
            let outcome = self.correct(word, &[], usize::MAX);
            failed += usize::from(outcome.is_err());
            damaged += usize::from(!matches!(outcome, Ok(0)));
            report(index, outcome);
            done += 1;
        }
        if const { A::Simd::IS_TUNED } && done < count {
            failed += self.correct_by_lanes(code, &mut words[done * len..], done, report);
        }
        failed
    }

    /// Not inlined, so that only this has a batch on its stack. Reports count from `first`.
    #[inline(never)]
    fn correct_by_lanes(
        &self,
        code: ByteCode,
        words: &mut [u8],
        first: usize,
        report: Report<'_>,
    ) -> usize {
        let (len, lanes) = (code.len, A::Simd::LANES);
        let mut batch = Batch::new(&self.field, code);
        let mut failed = 0;
        for (number, words) in words.chunks_mut(lanes * len).enumerate() {
            let mut outcomes = [Some(0); 64];
            let damaged = batch.load(words);
            if damaged != 0 && choice::lane_solver(damaged.count_ones() as usize) {
                self.mend_lanes(&mut batch, damaged, words, len, &mut outcomes);
            } else {
                for lane in set_bits(damaged) {
                    let changed = self.correct(&mut words[lane * len..][..len], &[], usize::MAX);
                    outcomes[lane] = changed.ok().map(|changed| changed as u8);
                }
            }
            for (lane, outcome) in outcomes[..words.len() / len].iter().enumerate() {
                failed += usize::from(outcome.is_none());
                report(
                    first + number * lanes + lane,
                    outcome.map(usize::from).ok_or(Error::Uncorrectable),
                );
            }
        }
        failed
    }

    #[inline(never)]
    fn mend_lanes(
        &self,
        batch: &mut Batch<'_, A>,
        damaged: u64,
        words: &mut [u8],
        len: usize,
        outcomes: &mut Outcomes,
    ) {
        let found = batch.solve();
        self.field.simd().enter(
            #[inline(always)]
            || {
                let mut store = [[0; MAX_DEGREE + 1]; 2];
                for lane in set_bits(damaged) {
                    let Some(degree) = found.degree(lane) else {
                        outcomes[lane] = None;
                        continue;
                    };
                    let [locator, evaluator] = found.of_lane(&self.field, lane, degree, &mut store);
                    let errata = Errata { locator, evaluator, erased: &[] };
                    let changed = self.field.mend(
                        &self.roots,
                        errata,
                        &mut words[lane * len..][..len],
                        &mut Places::new(),
                    );
                    outcomes[lane] = changed.map(|changed| changed as u8);
                }
            },
        );
    }
}
