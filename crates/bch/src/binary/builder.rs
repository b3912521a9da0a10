use cyclic::algebraic::{Decoder, Roots};
use gf_core::{Backend, Field, Gf};
use gf_poly::Cosets;

use super::{BinaryBch, MAX_ERRORS, MAX_WORDS};
use block_code::check::in_range;

use crate::{BuildError, Order};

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
    backend: Option<Backend>,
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

    /// Builds the code and the tables of its kernels.
    ///
    /// # Errors
    /// As [`build_inline`](Self::build_inline), or a back end that the CPU lacks.
    #[cfg(feature = "alloc")]
    pub fn build(self) -> Result<BinaryBch, BuildError> {
        let (backend, t) = (self.backend.unwrap_or_else(Backend::best), self.t);
        let mut code = self.build_inline()?;
        code.decoder = code.decoder.with_backend(backend, t)?;
        code.kernels = super::kernels::Kernels::new(&code, backend);
        Ok(code)
    }

    /// Builds a code with no heap and no tables but the field's. It is small rather than fast.
    ///
    /// # Errors
    /// A field that is not GF(2^m) with m from 3 to 16, a `t` of zero or too large for it or above
    /// [`MAX_ERRORS`], or more data bits than fit.
    pub fn build_inline(self) -> Result<BinaryBch, BuildError> {
        in_range("the characteristic", self.field.characteristic() as usize, 2, 2)?;
        let (m, order) =
            (in_range("m", self.field.degree() as usize, 3, 16)?, self.field.q() as usize - 1);
        let t = in_range("t", self.t, 1, MAX_ERRORS.min(order / 2))?;
        let (generator, degree) = generator(&self.field, t).map_err(cyclic::BuildError::from)?;
        let k = in_range(
            "the number of data bits",
            self.k.unwrap_or(order - degree),
            1,
            order - degree,
        )?;
        Ok(BinaryBch {
            decoder: Decoder::new(
                self.field,
                Roots::new(1, 1, 2 * t),
                k + degree,
                k,
                Order::HighFirst,
            )?,
            generator,
            parity_bytes: if self.nominal_parity { m * t } else { degree }.div_ceil(8),
            reflected: self.reflected,
            inverted: self.inverted,
            #[cfg(feature = "alloc")]
            kernels: None,
        })
    }
}

/// The product of the minimal polynomials, left-aligned without its leading one, and its degree.
fn generator(field: &Gf<u16>, t: usize) -> Result<([u64; MAX_WORDS], usize), gf_poly::PolyError> {
    let cosets = Cosets::new(2, field.q() - 1)?;
    // Word 0 holds the leading one, so multiplying only ever shifts to the right.
    let (mut product, mut degree) = ([0u64; MAX_WORDS + 1], 0);
    product[0] = 1;
    for leader in cosets.leaders().skip(1).take_while(|&leader| leader as usize <= 2 * t) {
        let mut minimal = [0; 16];
        let minimal = &mut minimal[..cosets.of(leader).count()];
        gf_poly::slices::from_roots(
            field,
            cosets.of(leader).map(|exponent| field.exp(exponent)),
            minimal,
        );
        degree += minimal.len();
        for at in (1..=degree.div_ceil(64)).rev() {
            let window = u128::from(product[at - 1]) << 64 | u128::from(product[at]);
            let shifts = (1..=minimal.len()).filter(|shift| minimal[minimal.len() - shift] == 1);
            product[at] = shifts.fold(product[at], |word, shift| word ^ (window >> shift) as u64);
        }
    }
    let [_, words @ ..] = product;
    Ok((words, degree))
}
