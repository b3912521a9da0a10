use alloc::vec::Vec;

use block_code::check::in_range;
use block_code::{Code, CorrectErasures, Detect, Encode, Error};
use cyclic::algebraic::Decoder;
use gf_core::{Field, Gf};
use gf_poly::Poly;
use gf_simd::memory::Scratch;

use super::subfield::Subfield;
use crate::{BinaryBuilder, BuildError, Order, Solver, Trace};

/// A BCH code with symbols in the field `S` and roots in the field `L`. From [`Builder`](crate::Builder).
///
/// It corrects errors and erasures to its designed distance, one symbol per integer. For binary
/// narrow-sense codes, [`to_binary`](Self::to_binary) gives a much faster codec.
///
/// ```
/// use bch::{Builder, gf_core::Gf, prelude::*};
///
/// let ternary = Builder::new(Gf::<u8>::new(3)?, Gf::<u8>::new(27)?).build_for_errors(2)?;
/// let mut word = vec![0; ternary.n()];
/// (word[3], word[20]) = (2, 1);
/// assert_eq!(ternary.correct(&mut word)?, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Bch<S: Field = Gf<u8>, L: Field = Gf<u16>> {
    pub(super) decoder: Decoder<L>,
    pub(super) alphabet: Subfield<S, L>,
    pub(super) generator: Poly<S>,
    pub(super) factors: Vec<Poly<S>>,
}

impl<S: Field, L: Field> Bch<S, L> {
    /// The code with the same parity and only `k` data symbols.
    ///
    /// # Errors
    /// A `k` of zero, or above the present one.
    pub fn shortened(&self, k: usize) -> Result<Self, BuildError> {
        let n = in_range("k", k, 1, self.k())? + self.parity_len();
        Ok(Self { decoder: self.decoder.clone().with_len(n), ..self.clone() })
    }

    /// The same code for the fast codec on packed bits. `None` unless it is binary, in wire order,
    /// with α as its first root and as its step, and corrects at most 512 errors.
    pub fn to_binary(&self) -> Option<BinaryBuilder> {
        let roots = self.decoder.roots();
        let is_plain: bool = (self.q(), roots.first, roots.step, self.decoder.order())
            == (2, 1, 1, Order::HighFirst);
        let builder =
            BinaryBuilder::new(self.root_field().to_gf().retyped(), self.t()).data_bits(self.k());
        builder.without_limit().filter(|_| is_plain && self.root_field().degree() >= 3)
    }

    /// The field of the symbols.
    pub fn field(&self) -> &S {
        self.generator.field()
    }

    /// The field of the roots, syndromes and locators.
    pub fn root_field(&self) -> &L {
        self.decoder.field()
    }

    /// The generator polynomial.
    pub fn generator(&self) -> &Poly<S> {
        &self.generator
    }

    /// The minimal polynomials whose product is the generator, in the order of their first roots.
    pub fn minimal_polynomials(&self) -> &[Poly<S>] {
        &self.factors
    }

    /// Corrects with a solver, and records each stage. Too many errors are an outcome in the trace.
    ///
    /// # Errors
    /// A wrong length, a bad or surplus erasure, or an unerased symbol outside the field.
    pub fn trace(
        &self,
        word: &mut [S::Element],
        erasures: &[usize],
        solver: Solver,
    ) -> Result<Trace<L>, Error> {
        self.decoder.trace(&self.alphabet, word, erasures, solver)
    }
}

impl<S: Field, L: Field> core::fmt::Debug for Bch<S, L> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("Bch");
        fields.field("n", &self.n()).field("k", &self.k()).field("d", &self.d());
        fields
            .field("field", self.field())
            .field("root_field", self.root_field())
            .finish_non_exhaustive()
    }
}

impl<S: Field, L: Field> Code for Bch<S, L> {
    type Symbol = S::Element;

    fn n(&self) -> usize {
        self.decoder.n()
    }
    fn k(&self) -> usize {
        self.decoder.k()
    }
    fn d(&self) -> usize {
        self.decoder.roots().count + 1
    }
    fn q(&self) -> u32 {
        self.field().q()
    }
}

impl<S: Field, L: Field> Encode for Bch<S, L> {
    fn encode(&self, word: &mut [S::Element]) -> Result<(), Error> {
        cyclic::internal::encode_in_place(&self.generator, self.decoder.order(), self.n(), word)
    }
}

impl<S: Field, L: Field> Detect for Bch<S, L> {
    fn is_codeword(&self, word: &[S::Element]) -> Result<bool, Error> {
        self.decoder.is_codeword(&self.alphabet, word)
    }
}

block_code::correct_without_erasures!([S: Field, L: Field] Bch<S, L>);

impl<S: Field, L: Field> CorrectErasures for Bch<S, L> {
    fn correct_with_erasures_capped(
        &self,
        word: &mut [S::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        let mut scratch = Scratch::<L::Element, 2048>::new();
        let scratch: &mut [L::Element] = scratch.zeroed(self.decoder.scratch_len());
        self.decoder.correct(&self.alphabet, [word, &mut []], erasures, max_errors, scratch)
    }
}
