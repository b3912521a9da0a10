//! The standards whose field is chosen at run time.

use block_code::check::in_range;
use gf_core::Gf;

use super::{Frame, dvb_s2_shape, nand_degree, nand_step};
use crate::{BinaryBuilder, BuildError};

/// Linux's BCH library with its [default polynomial](crate::standards#the-fields-of-linux) for `m` from 5 to 15.
/// Chain [`reflected`](BinaryBuilder::reflected) for its `swap_bits`. No flash dump was checked.
///
/// # Errors
/// Another `m`.
pub fn linux(m: usize, t: usize) -> Result<BinaryBuilder, BuildError> {
    Ok(BinaryBuilder::new(Gf::new(1 << in_range("m", m, 5, 15)?)?, t).nominal_parity(true))
}

/// The software ECC of Linux's NAND layer for steps of `step_bytes`, in which an erased page is
/// valid. Its default is 512 bytes with t = 4. [`PageLayout`](crate::nand::PageLayout) places it in a page.
///
/// # Errors
/// A step outside 2 to 4,095 bytes.
pub fn linux_nand(step_bytes: usize, t: usize) -> Result<BinaryBuilder, BuildError> {
    Ok(nand_step(linux(nand_degree(in_range("the step", step_bytes, 2, 4095)?), t)?, step_bytes))
}

/// The outer code of DVB-S2 at a code rate such as `(3, 4)`. The message is the scrambled baseband frame.
///
/// # Errors
/// A rate that the standard does not have for this frame.
pub fn dvb_s2(frame: Frame, rate: (u8, u8)) -> Result<BinaryBuilder, BuildError> {
    let m: usize = if frame == Frame::Normal { 16 } else { 14 };
    let (k, t) = dvb_s2_shape(m, rate).ok_or(BuildError::NoSuchFrame(rate.0, rate.1))?;
    Ok(BinaryBuilder::new(Gf::new(1 << m)?, t).data_bits(k))
}
