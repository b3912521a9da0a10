use core::{fmt, marker::PhantomData};

use crate::construction::{Shape, common_tables};
use crate::element::sealed::Sealed;
use crate::{Element, Field, FieldError, FieldRef};

/// A field fixed at compile time: zero-sized, with its tables (4 Q bytes) in read-only memory.
///
/// For a prime field, `POLYNOMIAL` is `Q`.
///
/// ```
/// use gf_core::{ConstField, Field};
///
/// let aes = ConstField::<u8, 256, 0x11b, 3>::new();
/// assert_eq!(aes.mul(0x57, 0x83), 0xc1);
/// ```
///
/// A bad polynomial or generator stops the build:
///
/// ```compile_fail
/// let _ = gf_core::ConstField::<u8, 256, 0x11b, 2>::new();
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstField<E, const Q: usize, const POLYNOMIAL: u32, const GENERATOR: u32 = 2>(
    PhantomData<E>,
);

/// GF(2).
pub type Gf2 = ConstField<u8, 2, 2, 1>;
/// GF(8) from x^3 + x + 1.
pub type Gf8 = ConstField<u8, 8, 0xb>;
/// GF(16) from x^4 + x + 1.
pub type Gf16 = ConstField<u8, 16, 0x13>;
/// GF(64) from x^6 + x + 1.
pub type Gf64 = ConstField<u8, 64, 0x43>;
/// GF(256) from x^8 + x^4 + x^3 + x^2 + 1, as in DVB, QR codes and most storage.
pub type Gf256 = ConstField<u8, 256, 0x11d>;
/// GF(1024) from x^10 + x^3 + 1.
pub type Gf1024 = ConstField<u16, 1024, 0x409>;

const fn stop_the_build(error: FieldError) -> ! {
    match error {
        FieldError::Size { .. } => panic!("Q is not a prime power from 2 to 65536"),
        FieldError::Degree { .. } => {
            panic!("POLYNOMIAL is not monic of the degree that Q calls for")
        }
        FieldError::Reducible { .. } => panic!("POLYNOMIAL is reducible"),
        _ => panic!("GENERATOR is not a primitive element"),
    }
}

impl<E: Element, const Q: usize, const POLYNOMIAL: u32, const GENERATOR: u32>
    ConstField<E, Q, POLYNOMIAL, GENERATOR>
{
    const SHAPE: Shape = match Shape::new(Q as u32, POLYNOMIAL) {
        Ok(_) if (Q as u64 - 1) >> E::BITS != 0 => panic!("the element type is too narrow for Q"),
        Ok(shape) => shape,
        Err(error) => stop_the_build(error),
    };

    #[allow(long_running_const_eval, reason = "bounded by Q")]
    const COMPUTED: [[u16; Q]; 2] = {
        let [mut powers, mut logarithms] = [[0; Q]; 2];
        if let Err(error) = Self::SHAPE.check_irreducible() {
            stop_the_build(error);
        }
        if let Err(error) = Self::SHAPE.fill(GENERATOR, &mut powers, &mut logarithms) {
            stop_the_build(error);
        }
        [powers, logarithms]
    };

    pub(crate) const VIEW: FieldRef<'static, E> = {
        let computed: &'static [[u16; Q]; 2] = &Self::COMPUTED;
        let (powers, logarithms): (&[u16], &[u16]) = match common_tables(Self::SHAPE, GENERATOR) {
            Some(tables) => tables,
            None => (&computed[0], &computed[1]),
        };
        FieldRef { shape: Self::SHAPE, powers, logarithms, element: PhantomData }
    };

    /// The field.
    pub const fn new() -> Self {
        let _checked = Self::VIEW;
        Self(PhantomData)
    }

    /// The field for constant evaluation.
    #[doc(hidden)]
    pub const fn constant(&self) -> FieldRef<'static, E> {
        Self::VIEW
    }
}

impl<E: Element, const Q: usize, const P: u32, const G: u32> Default for ConstField<E, Q, P, G> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E: Element, const Q: usize, const P: u32, const G: u32> fmt::Debug for ConstField<E, Q, P, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.borrowed().fmt(f)
    }
}

impl<E, const Q: usize, const P: u32, const G: u32> Sealed for ConstField<E, Q, P, G> {}

impl<E: Element, const Q: usize, const P: u32, const G: u32> Field for ConstField<E, Q, P, G> {
    type Element = E;

    #[inline(always)]
    fn borrowed(&self) -> FieldRef<'_, E> {
        Self::VIEW
    }

    #[cfg(feature = "alloc")]
    fn to_gf(&self) -> crate::Gf<E> {
        crate::Gf::from_const(*self)
    }
}
