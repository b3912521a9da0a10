//! The defaults that each controller's name stands for. The sources are Linux's drivers `omap2.c`,
//! `gpmi-nand.c`, `brcmnand.c`, `qcom_nandc.c` and `marvell_nand.c`.

use block_code::Swap;

use crate::{Builder, Controller, Ecc, Filler, Mark};

impl Builder {
    /// Those that choose the code, and the size of a step.
    pub(crate) fn fill_code_defaults(&mut self) {
        let Some(controller) = self.controller else { return };
        let is_bch = self.ecc.unwrap_or_default() == Ecc::Bch;
        if is_bch {
            self.masked.get_or_insert(false);
        }
        match controller {
            Controller::Ti => {}
            Controller::Imx => {
                self.swap.get_or_insert(Some(Swap::Bits));
                let step = *self.step.get_or_insert(if self.spare > 512 { 1024 } else { 512 });
                let room = 8 * self.spare.saturating_sub(*self.meta.get_or_insert(10));
                let bits_per_error =
                    self.field_degree(step).saturating_mul(self.page.div_ceil(step));
                self.t.get_or_insert(room / bits_per_error.max(1) / 2 * 2);
            }
            Controller::Broadcom => {
                if is_bch && self.m.unwrap_or(14) == 14 {
                    self.polynomial.get_or_insert(0x5803);
                }
            }
            Controller::Qualcomm => {
                self.step.get_or_insert(516);
            }
            Controller::Marvell => {
                self.swap.get_or_insert(Some(Swap::Nibbles));
                self.step.get_or_insert(2048);
                self.t.get_or_insert(16);
                if self.polynomial.is_none() {
                    self.m.get_or_insert(15);
                }
            }
        }
    }

    /// Those that place the steps, once the bytes in each and in its ECC are known.
    pub(crate) fn fill_place_defaults(&mut self, step: usize, ecc: usize) {
        let Some(controller) = self.controller else { return };
        let steps = self.page.div_ceil(step);
        match controller {
            Controller::Ti => {
                self.offset.get_or_insert(2);
                self.stride.get_or_insert(ecc + usize::from(matches!(self.t, Some(4 | 8))));
                if self.masked == Some(false) {
                    self.pad.get_or_insert(0);
                }
            }
            Controller::Imx => {
                self.inline.get_or_insert(true);
                self.filler.get_or_insert(Filler::None);
                self.mark.get_or_insert(if self.meta > Some(0) { Mark::Swap } else { Mark::Keep });
            }
            Controller::Broadcom => {
                self.offset.get_or_insert(0);
                self.filler.get_or_insert(Filler::Before);
                let stride = *self.stride.get_or_insert(self.spare / steps);
                self.user.get_or_insert(stride.saturating_sub(ecc));
            }
            Controller::Qualcomm => {
                self.inline.get_or_insert(true);
                self.mark.get_or_insert(Mark::Skip);
                self.stride.get_or_insert(if self.t > Some(4) { 532 } else { 528 });
                self.tail.get_or_insert(steps * step - self.page);
            }
            Controller::Marvell => {
                self.inline.get_or_insert(true);
                let (user, tail, extra) = match (self.page, step) {
                    (8192, 2048) => (0, 0, 0),
                    (_, 2048) => (32, 0, 0),
                    (2048, 1024) | (4096, 704) => (0, 32, 0),
                    (8192, 704) => (0, 64, 0),
                    (4096, 1024) => (0, 0, 64),
                    (8192, 1024) => (0, 0, 160),
                    (_, 512) => (0, 0, 32),
                    _ => (0, 0, 0),
                };
                self.user.get_or_insert(user);
                self.tail.get_or_insert(tail);
                self.extra.get_or_insert(extra);
            }
        }
    }
}
