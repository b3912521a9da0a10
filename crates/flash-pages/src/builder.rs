//! The description of a page, as its user gives it.

use alloc::vec::Vec;

use block_code::Swap;
use gf_core::Backend;

/// A family of NAND controllers, whose name sets defaults. Any of those can be set otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Controller {
    /// TI's GPMC: ECC from spare byte 2, with a zero after each unless t is 16. The modes that Linux
    /// corrects in software need [`masked`](Builder::masked).
    Ti,
    /// The GPMI of NXP's i.MX: ten bytes of metadata, then each step and its ECC with no filler, and
    /// the greatest even t that fits. The i.MX23 needs [`Mark::Keep`].
    Imx,
    /// Broadcom's, from version 5: each step has an equal share of the spare area, which ends in its
    /// ECC. Earlier versions need an [`m`](Builder::m) of 13.
    Broadcom,
    /// Qualcomm's: steps of 516 bytes in units of 528, or 532 at t = 8. Older ones need
    /// [`Ecc::ReedSolomon`].
    Qualcomm,
    /// Marvell's NFCv2: t = 16 over steps of 2,048 bytes, or the smaller [`step`](Builder::step) of its
    /// stronger modes.
    Marvell,
}

/// The code of each step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ecc {
    /// A binary BCH code, as in Linux's library.
    #[default]
    Bch,
    /// Three bytes that mend one bit of 256 or 512 bytes and notice two, in Linux's order.
    Hamming,
    /// The same with the first two bytes exchanged, as SmartMedia and YAFFS have it.
    SmartMedia,
    /// Reed-Solomon over GF(1024) with roots from α on and a data byte in each symbol. The checks
    /// are packed lowest bit first.
    ReedSolomon,
}

/// What fills the last byte of an ECC whose bits are not whole bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filler {
    /// Bits after the ECC, which nothing covers.
    #[default]
    After,
    /// Bits before the ECC, which it covers.
    Before,
    /// Nothing: the next field starts inside the byte.
    None,
}

/// How a layout keeps its data off the bad-block mark, the first byte past the page's size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// It does nothing. If data lies there, the page has no mark.
    #[default]
    Keep,
    /// That byte of data and the first of the metadata change places before the ECC is computed.
    Swap,
    /// That byte is left out, and the one at the same place in every other stride.
    Skip,
}

/// The description of a page. Lengths are in bytes. With no [`controller`](Self::controller), the
/// defaults are those of Linux's software ECC.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    pub(crate) page: usize,
    pub(crate) spare: usize,
    pub(crate) xor: Vec<u8>,
    pub(crate) controller: Option<Controller>,
    pub(crate) ecc: Option<Ecc>,
    pub(crate) t: Option<usize>,
    pub(crate) m: Option<usize>,
    pub(crate) polynomial: Option<u32>,
    pub(crate) masked: Option<bool>,
    pub(crate) swap: Option<Option<Swap>>,
    pub(crate) step: Option<usize>,
    pub(crate) inline: Option<bool>,
    pub(crate) offset: Option<usize>,
    pub(crate) stride: Option<usize>,
    pub(crate) meta: Option<usize>,
    pub(crate) user: Option<usize>,
    pub(crate) tail: Option<usize>,
    pub(crate) extra: Option<usize>,
    pub(crate) filler: Option<Filler>,
    pub(crate) pad: Option<u8>,
    pub(crate) mark: Option<Mark>,
    pub(crate) backend: Option<Backend>,
}

macro_rules! setters {
    ($($(#[$documentation:meta])+ $name:ident: $kind:ty;)*) => {$(
        $(#[$documentation])+
        pub fn $name(mut self, $name: $kind) -> Self {
            self.$name = Some($name);
            self
        }
    )*};
}

impl Builder {
    /// A page of so much data, and its spare area.
    pub fn new(page: usize, spare: usize) -> Self {
        Self { page, spare, ..Self::default() }
    }

    setters! {
        /// Takes a controller's defaults.
        controller: Controller;
        /// The code of each step.
        ecc: Ecc;
        /// The errors that a step survives.
        t: usize;
        /// The degree of a BCH code's field. By default the least that the step fits.
        m: usize;
        /// The polynomial of that field. By default Linux's.
        polynomial: u32;
        /// Whether a BCH code is complemented, so that an erased step is valid. By default it is.
        masked: bool;
        /// The order in which the code takes the bits of every byte, its own too.
        swap: Option<Swap>;
        /// The data under each ECC: by default 512, and 256 for Hamming codes.
        step: usize;
        /// Whether each ECC follows its step, across page and spare area alike. The last step then
        /// has whatever data is left.
        inline: bool;
        /// Where in the spare area the first step's [`user`](Self::user) bytes and ECC begin. By
        /// default those of all steps lie at its end.
        offset: usize;
        /// How far apart those begin; or if inline, the steps. By default they lie end to end.
        stride: usize;
        /// If inline: bytes before the first step, which its ECC covers first.
        meta: usize;
        /// Bytes right before each ECC, which it covers after the data.
        user: usize;
        /// If inline: more such bytes in the last step of data.
        tail: usize;
        /// If inline: the bytes of one more step, which has no data.
        extra: usize;
        /// What fills the last byte of an ECC.
        filler: Filler;
        /// What encoding writes between an ECC and the end of its stride. By default nothing.
        pad: u8;
        /// What is done for the bad-block mark.
        mark: Mark;
        /// Forces a back end in place of the fastest.
        backend: Backend;
    }

    /// Adds a constant to each stored ECC. A shorter one goes to its last bytes.
    pub fn xor(mut self, constant: &[u8]) -> Self {
        self.xor = constant.to_vec();
        self
    }
}
