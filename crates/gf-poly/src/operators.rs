//! `+`, `-`, `*`, `/` and `%` for both kinds of polynomial.

use core::ops::{Add, Div, Mul, Neg, Rem, Sub};

use gf_core::{Element, Field};

use crate::{BinaryPoly, Poly};

fn add_multiple<F: Field>(a: &Poly<F>, factor: F::Element, b: &Poly<F>) -> Poly<F> {
    a.assert_field(b);
    let mut sum = a.coefficients().to_vec();
    sum.resize(sum.len().max(b.coefficients().len()), F::Element::ZERO);
    a.field().add_scaled(&mut sum, factor, b.coefficients());
    a.with(sum)
}

fn product<F: Field>(a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
    a.assert_field(b);
    let mut sum = alloc::vec![F::Element::ZERO; a.coefficients().len() + b.coefficients().len()];
    for (power, &factor) in
        b.coefficients().iter().enumerate().filter(|&(_, &c)| c != F::Element::ZERO)
    {
        a.field().add_scaled(&mut sum[power..], factor, a.coefficients());
    }
    a.with(sum)
}

macro_rules! operators {
    ([$($generics:tt)*] $poly:ty, $name:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<$($generics)*> $name for &$poly {
            type Output = $poly;

            fn $method(self, other: Self) -> $poly {
                let ($a, $b) = (self, other);
                $body
            }
        }

        impl<$($generics)*> $name for $poly {
            type Output = $poly;

            fn $method(self, other: Self) -> $poly {
                $name::$method(&self, &other)
            }
        }
    };
}

operators!([F: Field] Poly<F>, Add, add, |a, b| add_multiple(a, F::Element::ONE, b));
operators!([F: Field] Poly<F>, Sub, sub, |a, b| add_multiple(a, a.field().neg(F::Element::ONE), b));
operators!([F: Field] Poly<F>, Mul, mul, |a, b| product(a, b));
operators!([F: Field] Poly<F>, Div, div, |a, b| a.div_rem(b).map_or_else(|| b.clone(), |pair| pair.0));
operators!([F: Field] Poly<F>, Rem, rem, |a, b| a.div_rem(b).map_or_else(|| a.clone(), |pair| pair.1));
operators!([] BinaryPoly, Add, add, |a, b| a.sum(b));
operators!([] BinaryPoly, Sub, sub, |a, b| a.sum(b));
operators!([] BinaryPoly, Mul, mul, |a, b| a.product(b));
operators!([] BinaryPoly, Div, div, |a, b| a.div_rem(b).map_or_else(|| b.clone(), |pair| pair.0));
operators!([] BinaryPoly, Rem, rem, |a, b| a.div_rem(b).map_or_else(|| a.clone(), |pair| pair.1));

impl<F: Field> Neg for &Poly<F> {
    type Output = Poly<F>;

    fn neg(self) -> Poly<F> {
        self.scaled(self.field().neg(F::Element::ONE))
    }
}

impl<F: Field> Neg for Poly<F> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
