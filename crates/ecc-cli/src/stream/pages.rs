//! Decoding a raw NAND dump, and saying what it holds.

use std::io::{Read, Write};

use anyhow::Result;
use block_code::internal::flipped_bits;
use block_code::prelude::*;
use flash_pages::{Layout, PageReport};

use super::frames::FrameReader;
use super::{Decode, Run};

/// The most of an erase block that waits for a mark on its last page.
const MAX_HELD_BYTES: usize = 16 << 20;
/// The start of the dump that is kept, to look for a layout that fits better.
const SAMPLE_BYTES: usize = 4 << 20;

#[derive(Default)]
struct Census {
    pages: u64,
    erased: u64,
    marked_bad: u64,
    /// The pages of marked blocks.
    unchecked: u64,
    without_ecc: u64,
    failed_steps: u64,
    /// The steps with data that were right or were mended.
    good_steps: u64,
    worst_step_bits: usize,
}

impl Census {
    fn add(&mut self, page: &PageReport, steps: usize) {
        self.erased += u64::from(page.is_erased);
        self.without_ecc += u64::from(page.steps_without_ecc > 0);
        self.failed_steps += page.failed_steps as u64;
        self.good_steps += if page.is_erased { 0 } else { (steps - page.failed_steps) as u64 };
        self.worst_step_bits = self.worst_step_bits.max(page.worst_step_bits);
    }

    /// Under a wrong layout, bytes of data pass for marks.
    fn is_mostly_unchecked(&self) -> bool {
        2 * self.unchecked > self.pages || self.unchecked > 0 && self.good_steps == 0
    }

    fn remarks(&self, t: usize) -> String {
        let Self { pages, erased, marked_bad, failed_steps, worst_step_bits, .. } = self;
        let mut text = format!(
            "\n{pages} pages: {erased} erased, {marked_bad} with a bad-block mark; {failed_steps} steps failed; \
             the worst mended step had {worst_step_bits} of {t} bit errors"
        );
        if self.unchecked > 0 {
            text += &format!(
                "\n{} pages of marked blocks pass as received, and were not checked",
                self.unchecked
            );
        }
        if self.without_ecc > 0 {
            text += &format!(
                "\n{} failed pages have blank ECC, as if written without it",
                self.without_ecc
            );
        }
        text
    }
}

/// Names the layout that the dump fits. Where only the place and the form of the ECC differ from
/// what was `given`, those keys come first.
fn hint(given: &str, sample: &[u8], len: u64) -> String {
    let found = identify::in_dump(sample, len).ok().and_then(|found| found.into_iter().next());
    let Some(code) = found.map(|best| best.code.to_string()) else {
        return "no known layout fits. Give some steps with their ECC to `ecc identify`".to_owned();
    };
    let pairs = |code: &str| -> Vec<String> {
        code.split([':', ',']).skip(1).map(|pair| pair.trim().to_lowercase()).collect()
    };
    let is_placing = |pair: &String| {
        ["offset=", "stride=", "mask=", "swap="].iter().any(|key| pair.starts_with(key))
    };
    let (placing, mut others): (Vec<String>, Vec<String>) =
        pairs(&code).into_iter().partition(is_placing);
    let mut given_others = pairs(given);
    given_others
        .retain(|pair| !is_placing(pair) && pair != "step=512" && !pair.starts_with("block="));
    others.sort();
    given_others.sort();
    match others == given_others && !placing.is_empty() {
        true => format!("the dump would fit with the keys {}\nThat is {code}", placing.join(",")),
        false => format!("the dump would fit {code}"),
    }
}

struct Pages<'a> {
    layout: &'a Layout,
    options: &'a Decode,
    census: Census,
    corrected: Vec<u8>,
    data: Vec<u8>,
}

impl Pages<'_> {
    fn deliver(&mut self, received: &[u8], is_in_bad_block: bool, run: &mut Run) -> Result<()> {
        let raw = &mut self.corrected;
        raw.copy_from_slice(received);
        let is_marked = self.layout.is_marked_bad(raw);
        let mut page = PageReport::default();
        if is_in_bad_block {
            self.census.unchecked += 1;
        } else {
            page = self.layout.correct_page(raw, self.options.max_errors())?;
            self.census.add(&page, self.layout.steps());
        }
        self.census.pages += 1;
        self.census.marked_bad += u64::from(is_marked);

        let word = run.tally.blocks;
        let has_failed = page.failed_steps > 0;
        run.tally.record((!has_failed).then_some(page.corrected_bits));
        run.report(|| {
            let positions: Vec<usize> = flipped_bits(received, raw).collect();
            let mut line = super::report::line(word, (!has_failed).then_some(&positions));
            if is_in_bad_block {
                line["status"] = "unchecked".into();
            }
            line["positions"] = positions.into();
            line["failed_steps"] = page.failed_steps.into();
            line["erased"] = page.is_erased.into();
            line["bad_block"] = (is_marked || is_in_bad_block).into();
            line
        })?;
        if !self.options.codeword {
            self.layout.read_data(raw, &mut self.data)?;
        }
        Ok(run.output.write_all(if self.options.codeword { raw } else { &self.data })?)
    }
}

pub fn decode(
    layout: &Layout,
    per_block: Option<usize>,
    options: &Decode,
    input: &mut dyn Read,
    run: &mut Run,
) -> Result<()> {
    let raw_len = layout.raw_bytes();
    let (corrected, data) = (vec![0; raw_len], vec![0; layout.page_bytes()]);
    let mut pages = Pages { layout, options, census: Census::default(), corrected, data };
    let mut reader = FrameReader::new(input);
    let (mut received, mut held, mut sample) = (Vec::new(), Vec::new(), Vec::new());
    let (mut count, mut is_bad_block) = (0, false);
    let ending = loop {
        received.clear();
        let ending = reader.fill(&mut received, raw_len, run);
        if sample.len() < SAMPLE_BYTES {
            sample.extend_from_slice(&received);
        }
        if !matches!(ending, Ok(true)) {
            break ending;
        }
        let Some(per_block) = per_block.map(|pages| pages as u64) else {
            pages.deliver(&received, false, run)?;
            continue;
        };
        // Makers mark a block in its first, second or last page.
        let (place, last) = (count % per_block, per_block - 1);
        count += 1;
        is_bad_block = is_bad_block && place > 0
            || (place < 2 || place == last) && layout.is_marked_bad(&received);
        held.extend_from_slice(&received);
        if place == last || is_bad_block || held.len() >= MAX_HELD_BYTES {
            held.chunks(raw_len).try_for_each(|page| pages.deliver(page, is_bad_block, run))?;
            held.clear();
        }
    };
    held.chunks(raw_len).try_for_each(|page| pages.deliver(page, is_bad_block, run))?;

    let census = pages.census;
    run.unchecked = census.unchecked;
    run.is_doubtful = census.is_mostly_unchecked();
    run.remarks = census.remarks(layout.t());
    if run.is_doubtful || census.failed_steps > census.good_steps {
        let what = if run.is_doubtful { "Most data was not checked" } else { "Most steps failed" };
        let len = census.pages * raw_len as u64 + received.len() as u64;
        run.remarks += &format!("\n{what}; {}", hint(&options.stream.code, &sample, len));
    }
    ending.map(drop)
}
