//! The code that needs no heap, built at run time or by the compiler.

use core::fmt;

use block_code::{Code, Correct, CorrectErasures, Detect, Encode, Error, Shorten, check};
use cyclic::internal::Geometry;
use gf_core::{ConstField, Element, Field, Gf};

use crate::contract::impl_contract;
use crate::definition::{Basis, Definition, widen};
use crate::engine::Engine;
use crate::engine::inline::{Inline, ROWS, fill_multiples};
use crate::{BuildError, Builder};

/// A Reed-Solomon code with no heap, for up to `PARITY` parity symbols.
///
/// It holds 32 `PARITY` symbols of tables, and correcting takes 7 `PARITY` of stack. As a `static`
/// it is built by the compiler, and lies in flash.
///
/// ```
/// use reed_solomon::{Builder, InlineReedSolomon, gf_core::Gf256, prelude::*};
///
/// static CODE: InlineReedSolomon<Gf256, 16> = Builder::new(Gf256::new(), 255, 239).build_const();
///
/// let mut packet = [7; 40];
/// CODE.encode_shortened(&mut packet)?;
/// packet[9] = 1;
/// assert_eq!(CODE.correct_shortened(&mut packet)?, 1);
/// # Ok::<(), reed_solomon::Error>(())
/// ```
#[derive(Clone)]
pub struct InlineReedSolomon<F: Field, const PARITY: usize> {
    engine: Inline<F, PARITY>,
}

impl<F: Field> Builder<F> {
    /// Builds a code that needs no heap, with room for `PARITY` parity symbols.
    ///
    /// # Errors
    /// Lengths that the field or the type cannot have, or a bad basis.
    pub fn build_inline<const PARITY: usize>(
        self,
    ) -> Result<InlineReedSolomon<F, PARITY>, BuildError> {
        let definition: Definition<F> = self.define()?;
        let parity: usize = definition.parity_len();
        if parity > PARITY {
            return Err(BuildError::Capacity { parity, capacity: PARITY });
        }
        let mut engine = Inline { definition, multiples: [[F::Element::ZERO; PARITY]; ROWS] };
        let Definition { field, geometry, basis } = &engine.definition;
        fill_multiples!(engine.multiples, F::Element, field.borrowed(), geometry, basis, |value| {
            widen(value)
        });
        Ok(InlineReedSolomon { engine })
    }

    const fn define_or_stop(&self, q: usize, capacity: usize) -> (Geometry, Basis) {
        match self.shape(q as u32) {
            Ok(shape) if shape.0.roots.count <= capacity => shape,
            Ok(_) => panic!("the code has more parity symbols than the type holds"),
            Err(BuildError::Basis) => {
                panic!("a basis needs GF(256) and eight independent elements")
            }
            Err(_) => panic!("the lengths need 0 < k < n, and n below the size of the field"),
        }
    }
}

/// Defines `build_const` for one kind of field. `$copy` gives the field again.
macro_rules! constant_builder {
    ([$($generics:tt)*] $field:ty, $element:ty, |$builder:ident, $view:ident| $copy:expr) => {
        impl<$($generics)*> Builder<$field> {
            /// As [`build_inline`](Self::build_inline), for the value of a `static` or `const`.
            ///
            /// # Panics
            /// Where that returns an error, or with a field that was built at run time. In a
            /// `static`, this stops the build.
            pub const fn build_const<const PARITY: usize>(self) -> InlineReedSolomon<$field, PARITY> {
                let $builder: &Self = &self;
                let view = $builder.field.constant();
                let $view = view;
                let field: $field = $copy;
                let (geometry, basis) = self.define_or_stop(view.tables().order() + 1, PARITY);
                // A constant field owns nothing, but the compiler cannot run its destructor.
                #[allow(clippy::forget_non_drop)]
                core::mem::forget(self);
                let mut multiples: [[$element; PARITY]; ROWS] = [[0; PARITY]; ROWS];
                fill_multiples!(multiples, $element, view, &geometry, &basis, |value| value as $element);
                InlineReedSolomon { engine: Inline { definition: Definition { field, geometry, basis }, multiples } }
            }
        }
    };
    ($($element:ty),*) => {$(
        constant_builder!([] Gf<$element>, $element, |_builder, view| Gf::from_constant(view));
        constant_builder!([const Q: usize, const P: u32, const G: u32] ConstField<$element, Q, P, G>, $element,
            |builder, _view| builder.field);
    )*};
}

constant_builder!(u8, u16);

impl<F: Field, const PARITY: usize> InlineReedSolomon<F, PARITY> {
    #[inline]
    fn definition(&self) -> &Definition<F> {
        &self.engine.definition
    }

    #[inline]
    fn engine(&self) -> &impl Engine<F::Element> {
        &self.engine
    }

    fn correct_unclean(
        &self,
        data: &mut [F::Element],
        parity: &mut [F::Element],
        erasures: &[usize],
        max_errors: usize,
    ) -> Result<usize, Error> {
        // This engine reads such symbols as zeros.
        self.engine.correct_split(data, parity, erasures, max_errors)
    }
}

impl_contract!([F: Field, const PARITY: usize] InlineReedSolomon<F, PARITY>, encode: {} detect: {} correct: {} erasures: {});

impl<F: Field, const PARITY: usize> fmt::Debug for InlineReedSolomon<F, PARITY> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("InlineReedSolomon", f)
    }
}
