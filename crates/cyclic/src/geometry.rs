//! Which power of x each symbol of a word stands for.

use gf_core::internal::gcd;

use crate::algebraic::Roots;
use crate::{BuildError, Order};

/// The roots and the shape of a word, apart from the field.
///
/// A position counts through the word as it is passed, and a location is a power of x. As x^N = 1
/// for the order N of β, a word's locations are always consecutive; an offset counts from the
/// first of those, which is that of the lowest parity symbol.
#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    /// Both exponents are reduced modulo q - 1.
    pub roots: Roots,
    /// Symbols in a word.
    pub n: usize,
    /// Data symbols in a word.
    pub k: usize,
    /// The order of β: the length before shortening.
    pub limit: usize,
    /// The order of the symbols.
    pub order: Order,
}

impl Geometry {
    /// The roots, as the stages of the decoder take them.
    #[cfg(feature = "heap")]
    pub const fn checks(&self) -> algebraic_decoder::finder::Checks {
        let Roots { first, step, count } = self.roots;
        algebraic_decoder::finder::Checks { first, step, count }
    }

    /// # Errors
    /// A length above the order of β, no data, no roots, or more roots than parity symbols.
    #[inline]
    pub const fn new(
        q: u32,
        roots: Roots,
        n: usize,
        k: usize,
        order: Order,
    ) -> Result<Self, BuildError> {
        let roots = Roots::new(roots.first % (q - 1), roots.step % (q - 1), roots.count);
        let limit: usize = match roots.step {
            1 => q - 1,
            step => (q - 1) / gcd(q - 1, step),
        } as usize;
        Self { roots, n, k, limit, order }.checked()
    }

    /// # Errors
    /// As [`new`](Self::new).
    #[inline]
    pub const fn checked(self) -> Result<Self, BuildError> {
        let Self { n, k, limit, .. } = self;
        if n == 0 || n > limit {
            return Err(BuildError::Length { n, limit });
        }
        if k == 0 || self.roots.count == 0 || self.roots.count > n.saturating_sub(k) {
            return Err(BuildError::Dimension { n, k });
        }
        Ok(self)
    }

    /// The same parity in a word of `len` symbols.
    #[inline]
    #[must_use]
    pub const fn with_len(self, len: usize) -> Self {
        Self { n: len, k: len - (self.n - self.k), ..self }
    }

    /// The symbols that shortening removed.
    pub(crate) const fn gap(&self) -> usize {
        self.limit - self.n
    }

    #[inline]
    pub(crate) fn location(&self, position: usize) -> usize {
        match self.order {
            Order::HighFirst => (self.n - 1).saturating_sub(position),
            Order::LowFirst if position < self.k => position,
            Order::LowFirst => position.min(self.n) + self.gap(),
        }
    }

    /// The location at offset 0.
    #[inline]
    pub(crate) fn first_location(&self) -> usize {
        if self.order == Order::HighFirst { 0 } else { self.k + self.gap() }
    }

    #[inline]
    pub(crate) fn position_at_offset(&self, offset: usize) -> usize {
        match self.order {
            Order::HighFirst => self.n - 1 - offset,
            Order::LowFirst => (self.k + offset) % self.n,
        }
    }
}
