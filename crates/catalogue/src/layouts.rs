//! The keys that say how any code lies on the wire.

use alloc::boxed::Box;
use alloc::vec::Vec;

use anyhow::{Context, Result, ensure};
use block_code::{Masked, Padded, Padding, ParityAt, Shortened, Swap, Swapped, prelude::*};
use gf_core::Element;
use gf_simd::arch::Threadsafe;
use reed_solomon::standards::{CCSDS_RANDOMIZER, ccsds_long_randomizer};

use crate::{Codec, Frames, Spec};

/// The keys that every code takes.
pub const COMMON_KEYS: [&str; 5] = ["depth", "parity-at", "zeros", "swap", "xor"];

/// Where the key `zeros` puts the symbols that a shortened word lacks.
pub fn zeros(spec: &Spec) -> Result<Option<Padding>> {
    let options = [("before", Padding::ZerosInFront), ("after", Padding::ZerosAfterData)];
    spec.given("zeros", |spec, key| spec.choice(key, &options))
}

impl<S: Element> Codec<S> {
    /// Puts a layout of the code in its place.
    fn wrapped<C: Shorten<Symbol = S> + Threadsafe + 'static>(
        mut self,
        wrap: impl FnOnce(crate::Shortenable<S>) -> Result<C, block_code::Error>,
    ) -> Result<Self> {
        self.code = Box::new(wrap(self.code)?);
        self.reed_solomon = None;
        Ok(self.alone())
    }

    /// Follows the key `zeros`, for a family that has the code which this one shortens.
    pub(crate) fn with_zeros<C: BlockCode<Symbol = S> + Threadsafe + 'static>(
        mut self,
        spec: &Spec,
        unshortened: impl FnOnce() -> Result<C>,
    ) -> Result<Self> {
        let Some(padding) = zeros(spec)?.filter(|&padding| padding != self.padding) else {
            return Ok(self);
        };
        ensure!(
            self.padding != Padding::None,
            "`zeros` needs a code whose parity follows its data"
        );
        let unshortened = Padded::new(unshortened()?, padding);
        self.padding = padding;
        self.wrapped(|code| Shortened::new(unshortened, code.k()))
    }

    /// Adds a constant to the parity of every word.
    pub(crate) fn with_parity_mask(self, mask: &[S]) -> Result<Self> {
        self.wrapped(|code| Masked::parity(code, mask))
    }

    fn with_swap(mut self, swap: Option<Swap>) -> Result<Self> {
        let Some(swap) = swap else { return Ok(self) };
        if self.code.q() == 2 {
            // A burst that is shorter than a byte may be spread over two.
            self.burst_len = self.code.t();
        }
        self.wrapped(|code| Swapped::new(code, swap)).context("in `swap`")
    }

    fn with_parity_keys(mut self, spec: &Spec) -> Result<Self> {
        if spec.has("xor") {
            ensure!(
                self.code.starts_with_message(),
                "`xor` needs a code whose parity follows its data"
            );
            let width =
                self.symbol_bits().context("`xor` needs symbols that are groups of bits")?;
            let mask = spec.symbols("xor", self.code.parity_len(), width)?.unwrap_or_default();
            self = self.with_parity_mask(&mask)?;
        }
        let Some(start) = spec.number("parity-at")?.filter(|&start| start != self.code.k()) else {
            return Ok(self);
        };
        self.burst_len = self.code.t();
        self.wrapped(|code| ParityAt::new(code, start)).context("in `parity-at`")
    }

    /// Follows the keys that its family has not.
    pub(crate) fn laid_out(self, spec: &Spec, swaps_bits_itself: bool) -> Result<Self> {
        if let Some(frames) = &self.frames {
            let own: &[&str] =
                if matches!(frames, Frames::Pages { .. }) { &["swap", "xor"] } else { &[] };
            let key = COMMON_KEYS[1..].iter().find(|key| spec.has(key) && !own.contains(key));
            return key.map_or(Ok(self), |key| anyhow::bail!("`{key}` does not suit its frames"));
        }
        let has_its_zeros = zeros(spec)?.is_none_or(|padding| padding == self.padding);
        ensure!(
            has_its_zeros,
            "`zeros` is for Reed-Solomon, cyclic, Hamming and Fire codes, and BCH codes with no `bytes`, `swap` or `mask`"
        );
        let swap = spec.swap()?.filter(|&swap| !(swaps_bits_itself && swap == Swap::Bits));
        // Data of whole bytes stays as it is, so the other keys describe the word as it is sent.
        match self.code.q() > 2 || self.code.k().is_multiple_of(8) {
            true => self.with_swap(swap)?.with_parity_keys(spec),
            false => self.with_parity_keys(spec)?.with_swap(swap),
        }
    }

    /// Follows the key `randomize`.
    pub(crate) fn randomized(mut self, spec: &Spec) -> Result<Self> {
        let bytes: Vec<u8> = match spec.text("randomize") {
            Some(text) if text.eq_ignore_ascii_case("long") => {
                ccsds_long_randomizer().take(self.code.n()).collect()
            }
            _ if spec.flag("randomize").context("`randomize` is 0, 1 or long")? => {
                CCSDS_RANDOMIZER.to_vec()
            }
            _ => return Ok(self),
        };
        self.randomizer = bytes.into_iter().map(|byte| S::truncate(byte.into())).collect();
        self.code = Box::new(Masked::word(self.code, &self.randomizer)?);
        Ok(self.alone())
    }
}
