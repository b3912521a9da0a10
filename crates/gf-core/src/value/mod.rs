/// Hands the four operators to a macro that implements one.
macro_rules! arithmetic {
    ($operator:ident, $zero:expr) => {
        $operator!(Add, add, AddAssign, add_assign, |field, a, b| field.add(a, b));
        $operator!(Sub, sub, SubAssign, sub_assign, |field, a, b| field.sub(a, b));
        $operator!(Mul, mul, MulAssign, mul_assign, |field, a, b| field.mul(a, b));
        $operator!(Div, div, DivAssign, div_assign, |field, a, b| field.div(a, b).unwrap_or($zero));
    };
}

/// Prints a value as the integer that it holds.
macro_rules! formats {
    ($generics:tt $value:ty, $member:tt) => {
        formats!($generics $value, $member, Display);
        formats!($generics $value, $member, LowerHex);
        formats!($generics $value, $member, UpperHex);
        formats!($generics $value, $member, Binary);
    };
    ([$($generics:tt)*] $value:ty, $member:tt, $format:ident) => {
        impl<$($generics)*> fmt::$format for $value {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::$format::fmt(&Into::<u32>::into(self.$member), f)
            }
        }
    };
}

mod run_time;

use core::{fmt, iter, ops, str::FromStr};

use num_traits::{CheckedDiv, Inv, One, Pow, Zero};

use crate::{ConstField, Element, Field, Notation, ParseError};
pub use run_time::GfValue;

/// An element of a compile-time field, with operators and the `num-traits` traits.
///
/// So that no operator panics, a / 0 is 0; `checked_div` and `inv` tell that case apart.
///
/// ```
/// use gf_core::{Gf8, Value};
///
/// let a = Value::<Gf8>::exp(1);
/// assert_eq!(a * a * a, a + Value::exp(0));
/// assert_eq!(format!("{:#05b}", Value::<Gf8>::try_from(6)? * a), "0b111");
/// # Ok::<(), gf_core::ParseError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Value<F: Field>(F::Element);

impl<F: Field + Default> Value<F> {
    /// Wraps an integer; `None` if it is no element.
    pub fn new(element: F::Element) -> Option<Self> {
        F::default().contains(element).then_some(Self(element))
    }

    /// α^exponent.
    pub fn exp(exponent: u32) -> Self {
        Self(F::default().exp(exponent))
    }

    /// The logarithm to base α; `None` for zero.
    pub fn log(self) -> Option<u32> {
        F::default().log(self.0)
    }

    /// The plain integer.
    pub fn get(self) -> F::Element {
        self.0
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $assign_name:ident, $assign:ident, |$field:ident, $a:ident, $b:ident| $body:expr) => {
        impl<F: Field + Default> ops::$name for Value<F> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let ($field, $a, $b) = (F::default(), self.0, other.0);
                Self($body)
            }
        }

        impl<F: Field + Default> ops::$assign_name for Value<F> {
            fn $assign(&mut self, other: Self) {
                *self = ops::$name::$method(self.clone(), other);
            }
        }
    };
}

arithmetic!(operator, F::Element::ZERO);

impl<F: Field + Default> ops::Neg for Value<F> {
    type Output = Self;

    fn neg(self) -> Self {
        Self(F::default().neg(self.0))
    }
}

impl<F: Field + Default> Zero for Value<F> {
    fn zero() -> Self {
        Self(F::Element::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0 == F::Element::ZERO
    }
}

impl<F: Field + Default> One for Value<F> {
    fn one() -> Self {
        Self(F::Element::ONE)
    }
}

impl<F: Field + Default> Inv for Value<F> {
    type Output = Option<Self>;

    fn inv(self) -> Option<Self> {
        F::default().inv(self.0).map(Self)
    }
}

impl<F: Field + Default> CheckedDiv for Value<F> {
    fn checked_div(&self, other: &Self) -> Option<Self> {
        F::default().div(self.0, other.0).map(Self)
    }
}

impl<F: Field + Default> Pow<u32> for Value<F> {
    type Output = Self;

    fn pow(self, exponent: u32) -> Self {
        Self(F::default().pow(self.0, exponent))
    }
}

impl<F: Field + Default> iter::Sum for Value<F> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), ops::Add::add)
    }
}

impl<F: Field + Default> iter::Product for Value<F> {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), ops::Mul::mul)
    }
}

formats!([F: Field] Value<F>, 0);

/// Every byte is an element of GF(256).
impl<const P: u32, const G: u32> From<u8> for Value<ConstField<u8, 256, P, G>> {
    fn from(byte: u8) -> Self {
        Self(byte)
    }
}

impl<F: Field + Default> TryFrom<u32> for Value<F> {
    type Error = ParseError;

    fn try_from(number: u32) -> Result<Self, ParseError> {
        let element: Option<F::Element> = F::Element::try_from(number).ok();
        element
            .and_then(Self::new)
            .ok_or(ParseError { q: F::default().q(), notation: Notation::Integer })
    }
}

impl<F: Field<Element = u8>> From<Value<F>> for u8 {
    fn from(value: Value<F>) -> Self {
        value.0
    }
}

impl<F: Field> From<Value<F>> for u32 {
    fn from(value: Value<F>) -> Self {
        value.0.into()
    }
}

/// Reads a decimal integer.
impl<F: Field + Default> FromStr for Value<F> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        F::default().parse(text, Notation::Integer).map(Self)
    }
}
