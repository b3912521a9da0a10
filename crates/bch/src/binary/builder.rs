use block_code::RangeError;
use block_code::check::in_range;
use gf_core::{Backend, Field, Gf};
use gf_simd::division::shift_register::BitOrder;
use gf_simd::field::Logarithms;

use super::{BinaryBch, Inline, MAX_ERRORS, MAX_WORDS, Prepared};
use crate::BuildError;
use algebraic_decoder::generator::write_generator;

/// The `?` of a `const fn`.
macro_rules! checked {
    ($outcome:expr) => {
        match $outcome {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// The parameters of a [`BinaryBch`].
///
/// ```
/// let field = bch::gf_core::Gf::new(1 << 13)?;
/// let code = bch::BinaryBuilder::new(field, 8).data_bits(8 * 512).build()?;
/// assert_eq!(code.parity_bytes(), 13);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BinaryBuilder {
    field: Gf<u16>,
    t: usize,
    k: Option<usize>,
    nominal_parity: bool,
    reflected: bool,
    inverted: bool,
    max_errors: usize,
    pub(super) backend: Option<Backend>,
}

impl BinaryBuilder {
    /// The full-length code over GF(2^m) that corrects `t` errors.
    pub const fn new(field: Gf<u16>, t: usize) -> Self {
        Self {
            field,
            t,
            k: None,
            nominal_parity: false,
            reflected: false,
            inverted: false,
            max_errors: MAX_ERRORS,
            backend: None,
        }
    }

    /// Shortens the code to at most `k` data bits.
    pub const fn data_bits(mut self, k: usize) -> Self {
        self.k = Some(k);
        self
    }

    /// Pads the parity bytes to hold m t bits, as Linux does, even where the generator is shorter.
    pub const fn nominal_parity(mut self, padded: bool) -> Self {
        self.nominal_parity = padded;
        self
    }

    /// In the byte methods, takes each byte lowest bit first: Linux's `swap_bits`.
    #[doc(alias = "swap_bits")]
    pub const fn reflected(mut self, reflected: bool) -> Self {
        self.reflected = reflected;
        self
    }

    /// Complements the code, so that a word of all ones, an erased flash page, is valid: the mask
    /// of Linux's NAND layer. Filler bits are then ones.
    pub const fn inverted(mut self, inverted: bool) -> Self {
        self.inverted = inverted;
        self
    }

    /// Forces a back end in place of the fastest.
    pub const fn backend(mut self, backend: Backend) -> Self {
        self.backend = Some(backend);
        self
    }

    /// Allows as many errors as a remainder has room for. `None` if that is not enough.
    #[allow(dead_code, reason = "only a code on the heap asks")]
    pub(crate) fn without_limit(self) -> Option<Self> {
        (self.t <= 4 * MAX_WORDS).then_some(Self { max_errors: 4 * MAX_WORDS, ..self })
    }

    /// A code that is not yet built.
    const fn blank(&self, field: Gf<u16>) -> BinaryBch {
        let order = BitOrder { reflected: self.reflected, inverted: self.inverted };
        let inline = Inline { field, t: self.t, degree: 0, order, table: [0; MAX_WORDS] };
        BinaryBch { k: 0, parity_bytes: 0, inline, prepared: Prepared::NONE }
    }

    /// Builds a blank code in place, over a binary field.
    const fn fill(&self, field: Logarithms<'_>, code: &mut BinaryBch) -> Result<(), RangeError> {
        let order: usize = field.order();
        let m: usize = checked!(in_range("m", order.count_ones() as usize, 3, 16));
        let most: usize = if self.max_errors < order / 2 { self.max_errors } else { order / 2 };
        let t: usize = checked!(in_range("t", self.t, 1, most));
        let degree: usize = write_generator(field, 1..2 * t, &mut code.inline.table);
        let k: usize = if let Some(k) = self.k { k } else { order - degree };
        code.k = checked!(in_range("the number of data bits", k, 1, order - degree));
        code.parity_bytes = if self.nominal_parity { m * t } else { degree }.div_ceil(8);
        code.inline.degree = degree;
        code.inline.fill_multiples();
        Ok(())
    }

    /// Builds a code with no heap. It holds a kibibyte of tables, beside the field's.
    ///
    /// # Errors
    /// A field that is not GF(2^m) with m from 3 to 16, a `t` of zero or too large for it or above
    /// [`MAX_ERRORS`], or more data bits than fit.
    pub fn build_inline(self) -> Result<BinaryBch, BuildError> {
        in_range("the characteristic", self.field.characteristic() as usize, 2, 2)?;
        let mut code: BinaryBch = self.blank(self.field.clone());
        self.fill(self.field.borrowed().tables(), &mut code)?;
        Ok(code)
    }

    /// As [`build_inline`](Self::build_inline), for the value of a `static` or `const`.
    ///
    /// # Panics
    /// Where that returns an error, or with a field that is not from [`Gf::from_const`]. In a
    /// `static`, this stops the build.
    pub const fn build_const(self) -> BinaryBch {
        let field = self.field.constant();
        assert!((field.tables().order() + 1).is_power_of_two(), "the field must be binary");
        let mut code: BinaryBch = self.blank(Gf::from_constant(field));
        assert!(
            self.fill(field.tables(), &mut code).is_ok(),
            "m, t or the number of data bits is out of range"
        );
        // A constant field owns nothing, but the compiler cannot run its destructor.
        #[allow(clippy::forget_non_drop)]
        core::mem::forget(self);
        code
    }
}
