//! The engine with tables on the heap, and the calls that need a heap.

use alloc::vec::Vec;

use algebraic_decoder::choice::binary::division_methods;
use algebraic_decoder::finder::BitFinder;
use gf_core::Backend;
use gf_poly::BinaryPoly;
use gf_simd::arch::Backend as Kernels;
use gf_simd::division::binary::Divider;
use gf_simd::memory::Shared;

use super::{Engine, Inline};
use crate::{BinaryBch, BinaryBuilder, BuildError};

#[derive(Clone)]
pub struct Prepared(Option<Shared<Tables>>);

impl Prepared {
    pub const NONE: Self = Self(None);

    pub fn backend(&self) -> Backend {
        self.0.as_ref().map_or(Backend::Reference, |tables| tables.backend)
    }

    #[inline]
    pub fn engine(&self) -> Option<&impl Engine> {
        self.0.as_deref()
    }
}

struct Tables {
    backend: Backend,
    divider: Divider,
    finder: BitFinder,
}

impl Tables {
    /// `None` if the CPU lacks the kernels.
    fn new(code: &Inline, k: usize, backend: Backend, kernels: Kernels) -> Option<Self> {
        let Inline { field, t, degree, order, .. } = code;
        let divider =
            Divider::new(kernels, code.generator(), k.div_ceil(8), *order, division_methods())?;
        Some(Self {
            backend,
            divider,
            finder: BitFinder::new(field, *t, *degree, k + degree, kernels)?,
        })
    }
}

impl Engine for Tables {
    #[inline(always)]
    fn remainder(&self, data: &[u8], remainder: &mut [u64]) {
        self.divider.remainder(data, remainder);
    }

    fn locate(
        &self,
        difference: &[u64],
        len: usize,
        max_errors: usize,
        found: &mut dyn FnMut(&[u16]),
    ) -> Option<usize> {
        self.finder.locate(difference, len, max_errors, found)
    }
}

impl BinaryBuilder {
    /// Builds the code and the tables of its kernels.
    ///
    /// # Errors
    /// As [`build_inline`](Self::build_inline), or a back end that the CPU lacks.
    #[doc(alias = "init_bch")]
    #[doc(alias = "bch_init")]
    pub fn build(self) -> Result<BinaryBch, BuildError> {
        let backend: Backend = self.backend.unwrap_or_else(Backend::best);
        self.build_on(backend, backend.kernels())
    }

    fn build_on(self, backend: Backend, kernels: Option<Kernels>) -> Result<BinaryBch, BuildError> {
        let mut code: BinaryBch = self.build_inline()?;
        if let Some(kernels) = kernels {
            let tables = Tables::new(&code.inline, code.k, backend, kernels);
            code.prepared =
                Prepared(Some(Shared::new(tables.ok_or(cyclic::BuildError::Backend(backend))?)));
        }
        Ok(code)
    }
}

impl BinaryBch {
    /// The generator polynomial.
    #[inline]
    pub fn generator(&self) -> BinaryPoly {
        let words: Vec<u64> = self.inline.generator().iter().rev().copied().chain([1]).collect();
        let alignment: usize = 64 * self.inline.words() - self.inline.degree;
        BinaryPoly::from_words(words) / BinaryPoly::from(1 << alignment)
    }
}

#[cfg(test)]
#[test]
fn the_models_of_gfni_agree_with_the_inline_engine() {
    for (m, t, bytes) in [(8, 4, 16), (13, 8, 512), (14, 40, 700)] {
        let builder = crate::standards::linux(m, t)
            .unwrap()
            .data_bits(8 * bytes)
            .reflected(m == 13)
            .inverted(m == 14);
        for model in [Kernels::Avx512Model, Kernels::Avx2GfniModel] {
            let code = builder.clone().build_on(Backend::Reference, Some(model)).unwrap();
            block_code::testing::check_agreement(
                &builder.clone().build_inline().unwrap(),
                &code,
                6,
            );
        }
    }
}
