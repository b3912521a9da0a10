//! Decoding a raw NAND dump, and saying what it holds.

use std::io::{Read, Write};

use anyhow::Result;
use bch::BinaryBuilder;
use bch::nand::{PageLayout, PageReport};
use block_code::internal::flipped_bits;
use block_code::prelude::*;

use super::frames::FrameReader;
use super::{Decode, Run};

#[derive(Default)]
struct Census {
    pages: u64,
    erased: u64,
    marked_bad: u64,
    /// The pages of marked blocks, which hold no data.
    in_bad_blocks: u64,
    without_ecc: u64,
    failed_steps: u64,
    /// The steps with data that were right or were mended.
    good_steps: u64,
    worst_step_bits: usize,
    /// The first page that failed, as it came.
    first_failed: Option<Vec<u8>>,
}

/// The keys that would make the first step of a page decode, wherever in the spare area its ECC is.
fn fitting_keys(layout: &PageLayout, raw: &[u8]) -> Option<String> {
    let code = layout.code();
    let (page, spare) = raw.split_at(layout.page_bytes());
    let step: &[u8] = &page[..code.k() / 8];
    for (inverted, reflected) in [(true, false), (false, false), (true, true), (false, true)] {
        let builder = BinaryBuilder::new(code.root_field().clone(), code.t()).data_bits(code.k());
        let variant =
            builder.nominal_parity(true).inverted(inverted).reflected(reflected).build().ok()?;
        // Half the radius leaves little room for chance.
        let fits = |ecc: &[u8]| {
            variant.correct_bytes(&mut step.to_vec(), &mut ecc.to_vec(), code.t() / 2).is_ok()
        };
        if let Some(offset) = spare.windows(code.parity_bytes()).position(fits) {
            return Some(format!(
                "offset={offset},mask={},swap={}",
                u8::from(inverted),
                u8::from(reflected)
            ));
        }
    }
    None
}

impl Census {
    fn add(&mut self, page: &PageReport, steps: usize) {
        self.erased += u64::from(page.is_erased);
        self.without_ecc += u64::from(page.steps_without_ecc > 0);
        self.failed_steps += page.failed_steps as u64;
        self.good_steps += if page.is_erased { 0 } else { (steps - page.failed_steps) as u64 };
        self.worst_step_bits = self.worst_step_bits.max(page.worst_step_bits);
    }

    fn remarks(&self, layout: &PageLayout) -> String {
        let Self { pages, erased, marked_bad, failed_steps, worst_step_bits, .. } = self;
        let mut text: String = format!(
            "\n{pages} pages: {erased} erased, {marked_bad} with a bad-block mark; {failed_steps} steps failed; \
             the worst mended step had {worst_step_bits} of {} bit errors",
            layout.code().t()
        );
        if self.in_bad_blocks > 0 {
            text += &format!(
                "\n{} pages of marked blocks pass as received, and count as clean",
                self.in_bad_blocks
            );
        }
        if self.without_ecc > 0 {
            text += &format!(
                "\n{} failed pages have blank ECC, as if written without it",
                self.without_ecc
            );
        }
        if let Some(raw) =
            self.first_failed.as_ref().filter(|_| self.failed_steps > self.good_steps)
        {
            text += &match fitting_keys(layout, raw) {
                Some(keys) => {
                    format!("\nMost steps failed; the first would fit with the keys {keys}")
                }
                None => {
                    "\nMost steps failed; give some with their ECC to `ecc identify`".to_owned()
                }
            };
        }
        text
    }
}

pub fn decode(
    layout: &PageLayout,
    per_block: Option<usize>,
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let mut reader = FrameReader::new(input);
    let mut census = Census::default();
    let mut received: Vec<u8> = Vec::new();
    let mut is_bad_block: bool = false;
    let ending: Result<bool> = loop {
        received.clear();
        match reader.fill(&mut received, layout.raw_bytes(), run) {
            Ok(true) => {}
            ending => break ending,
        }
        let mut raw: Vec<u8> = received.clone();
        let page: PageReport = layout.correct_page(&mut raw, options.max_errors())?;
        // Makers mark a block in its first or second page.
        let place: Option<u64> = per_block.map(|pages| census.pages % pages as u64);
        is_bad_block =
            is_bad_block && place != Some(0) || page.is_marked_bad && matches!(place, Some(0 | 1));
        census.pages += 1;
        census.marked_bad += u64::from(page.is_marked_bad);
        if is_bad_block {
            census.in_bad_blocks += 1;
            raw.copy_from_slice(&received);
        } else {
            census.add(&page, layout.steps());
        }
        let has_failed: bool = page.failed_steps > 0 && !is_bad_block;
        if has_failed && !page.is_marked_bad {
            census.first_failed.get_or_insert_with(|| received.clone());
        }
        let positions: Vec<usize> = if page.corrected_bits > 0 {
            flipped_bits(&received, &raw).collect()
        } else {
            Vec::new()
        };
        run.record((!has_failed).then_some(&positions), |line| {
            line["positions"] = positions.clone().into();
            line["failed_steps"] = page.failed_steps.into();
            line["erased"] = page.is_erased.into();
            line["bad_block"] = (page.is_marked_bad || is_bad_block).into();
        })?;
        run.output.write_all(if options.codeword { &raw } else { &raw[..layout.page_bytes()] })?;
    };
    run.remarks = census.remarks(layout);
    ending.map(drop)
}
