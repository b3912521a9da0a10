//! The page size, layout and code of a raw flash dump.
//!
//! The layouts that have names are tried first. Then the first step of a page is decoded under each
//! code and place, and where that succeeds, the whole layouts that begin so are tried.

mod first_step;

use alloc::string::String;
use alloc::{format, vec, vec::Vec};

use block_code::Code;
use catalogue::{Settings, Spec};
use flash_pages::Layout;

use crate::{Candidate, Description, Error};

/// The sizes of a page, the most common first, with the spare areas that chips have.
const CHIPS: [(usize, &[usize]); 6] = [
    (2048, &[64, 128, 112]),
    (4096, &[128, 218, 224, 232, 256]),
    (8192, &[256, 376, 436, 448, 512, 640, 744, 1024]),
    (16384, &[1216, 1280, 1664, 1872, 2048]),
    (512, &[16]),
    (1024, &[32, 64, 128]),
];
/// The pages that a layout is judged by.
const SAMPLE_PAGES: usize = 12;
/// The bits that it takes to name one of the layouts that are tried.
const NAMING_BITS: usize = 12;
/// The most sizes that get the longer search.
const MAX_SEARCHED_SIZES: usize = 4;

/// Some pages of a dump, if they have this size.
struct Pages<'a> {
    page: usize,
    spare: usize,
    sample: Vec<&'a [u8]>,
}

/// Whether a page holds data that could tell one layout from another.
fn is_written(raw: &[u8]) -> bool {
    [0x00, 0xff]
        .into_iter()
        .all(|blank| raw.iter().filter(|&&byte| byte != blank).take(25).count() == 25)
}

/// The sizes of which `len` bytes are whole pages, and then the common ones that a cut dump may have.
fn sizes(len: u64) -> Vec<(usize, usize)> {
    let common = || {
        CHIPS.into_iter().flat_map(|(page, spares)| spares.iter().map(move |&spare| (page, spare)))
    };
    let others = CHIPS
        .into_iter()
        .flat_map(|(page, _)| (page / 64..=page / 7).map(move |spare| (page, spare)));
    let is_whole = |&(page, spare): &(usize, usize)| len.is_multiple_of((page + spare) as u64);
    let others =
        others.filter(|size| is_whole(size) && !common().any(|known| known == *size)).take(8);
    common().filter(is_whole).chain(others).chain(common().filter(|size| !is_whole(size))).collect()
}

impl<'a> Pages<'a> {
    fn new(dump: &'a [u8], (page, spare): (usize, usize)) -> Option<Self> {
        let count = dump.len() / (page + spare);
        let written = |step: usize| {
            dump.chunks_exact(page + spare).step_by(step).filter(|raw| is_written(raw))
        };
        // Boot pages often have a layout of their own, so pages from all over come first.
        let mut sample: Vec<&[u8]> = Vec::new();
        for raw in written(count.div_ceil(SAMPLE_PAGES).max(1) | 1).chain(written(1)) {
            if sample.len() == SAMPLE_PAGES {
                break;
            } else if !sample.contains(&raw) {
                sample.push(raw);
            }
        }
        (!sample.is_empty()).then_some(Self { page, spare, sample })
    }

    fn layout(&self, keys: &str) -> Option<(String, Layout)> {
        let name = format!("nand:page={},spare={},{keys}", self.page, self.spare);
        let layout =
            catalogue::nand::layout(&Spec::parse(&name, Settings::default()).ok()?).ok()?;
        Some((name, layout))
    }

    /// A layout fits if half of the pages decode. Each bit that it mends explains so much less.
    fn judge(&self, keys: &str) -> Option<Candidate> {
        let (name, layout) = self.layout(keys)?;
        let (mut failures, mut check_bits, mut naming_bits) = (0, 0, NAMING_BITS);
        for &raw in &self.sample {
            let report = layout.correct_page(&mut raw.to_vec(), usize::MAX).ok()?;
            if report.failed_steps > 0 || report.is_erased {
                failures += 1;
                (2 * failures <= self.sample.len()).then_some(())?;
                continue;
            }
            check_bits += layout.steps() * layout.ecc_bits();
            naming_bits += report.corrected_bits * (layout.ecc_bits() / layout.t()).min(12);
        }
        Some(Candidate::new(Description::Named(name), check_bits, naming_bits))
            .filter(Candidate::is_sure)
    }

    /// The keys of the layouts that have names, and of Linux's own.
    fn known_layouts(&self) -> Vec<String> {
        // Both pass every check. Only data that was left on the mark shows which it is.
        let marks = self.sample.iter().filter(|raw| raw[self.page] == 0xff).count();
        let imx = if 2 * marks > self.sample.len() {
            "controller=imx"
        } else {
            "controller=imx,mark=keep"
        };
        let mut all = vec![String::from("controller=qualcomm,ecc=rs")];
        all.extend(
            ["", ",step=1024", ",step=704", ",step=512"]
                .map(|step| format!("controller=marvell{step}")),
        );
        for code in ["hamming", "smartmedia"] {
            all.extend(["", ",step=512"].map(|step| format!("ecc={code}{step}")));
        }
        for (step, m, steps) in [("", 13, self.page / 512), (",step=1024", 14, self.page / 1024)] {
            let strengths = first_step::strengths()
                .take_while(|t| steps > 0 && t * m * steps <= 8 * self.spare);
            for t in strengths {
                all.push(format!(
                    "t={t}{step},offset={},mask=1,swap=0",
                    self.spare.saturating_sub(steps * (m * t).div_ceil(8))
                ));
                all.push(format!("{imx},t={t},step={}", self.page / steps));
                all.push(format!("controller=broadcom,t={t}{step}"));
                if step.is_empty() && matches!(t, 4 | 8 | 16) {
                    let names = ["ti", "ti,mask=1", "qualcomm", "broadcom,m=13"];
                    all.extend(names.map(|name| format!("controller={name},t={t}")));
                }
            }
        }
        all
    }

    fn known(&self) -> Vec<Candidate> {
        self.known_layouts().iter().filter_map(|keys| self.judge(keys)).collect()
    }

    fn searched(&self) -> Vec<Candidate> {
        let judged = |layouts: Vec<String>| {
            layouts.iter().filter_map(|keys| self.judge(keys)).collect::<Vec<_>>()
        };
        let found = first_step::layouts(self).map(judged).find(|found| !found.is_empty());
        found.unwrap_or_else(|| judged(first_step::hamming_layouts(self)))
    }
}

/// Every layout that a raw NAND dump fits, the best first, each as [`Description::Named`].
///
/// `start` is the beginning of a dump of `len` bytes; a few megabytes are enough. Pages have 512 to
/// 16,384 bytes, and BCH codes one of the polynomials that controllers are known to use.
///
/// # Errors
/// Too little evidence: no page is written.
pub fn in_dump(start: &[u8], len: u64) -> Result<Vec<Candidate>, Error> {
    let all: Vec<Pages<'_>> =
        sizes(len).into_iter().filter_map(|size| Pages::new(start, size)).collect();
    if all.is_empty() {
        return Err(Error::TooLittleEvidence { hint: None });
    }
    let whole = all
        .iter()
        .take_while(|pages| len.is_multiple_of((pages.page + pages.spare) as u64))
        .count();
    let searched =
        all.iter().take(if whole > 0 { whole } else { all.len() }.min(MAX_SEARCHED_SIZES));
    let mut searches = all[..whole]
        .iter()
        .map(Pages::known)
        .chain(searched.map(Pages::searched))
        .chain(all[whole..].iter().map(Pages::known));
    let mut found = searches.find(|found| !found.is_empty()).unwrap_or_default();
    found.sort_by_key(|candidate| core::cmp::Reverse(candidate.evidence));
    Ok(found)
}
