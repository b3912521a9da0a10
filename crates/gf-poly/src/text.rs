//! Polynomials as text, such as `a^3 + a x + x^2`.

use alloc::{string::ToString, vec::Vec};
use core::fmt;

use gf_core::{Element, Field, Notation};

use crate::{MAX_DEGREE, Poly, PolyError, error::within};

struct Shown<'a, F: Field>(&'a Poly<F>, Notation);

impl<F: Field> fmt::Display for Shown<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(poly, notation) = *self;
        let terms = poly.coefficients().iter().enumerate().filter(|&(_, &c)| c != F::Element::ZERO);
        for (index, (power, &coefficient)) in terms.enumerate() {
            f.write_str(if index > 0 { " + " } else { "" })?;
            let shown = poly.field().display(coefficient, notation);
            match notation {
                _ if coefficient == F::Element::ONE && power > 0 => {}
                Notation::Vector | Notation::Polynomial => write!(f, "({shown})")?,
                Notation::Power if power > 0 => write!(f, "{shown} ")?,
                _ => write!(f, "{shown}")?,
            }
            match power {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{power}")?,
            }
        }
        f.write_str(if poly.is_zero() { "0" } else { "" })
    }
}

/// Integer coefficients, constant first.
impl<F: Field> fmt::Display for Poly<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.display(Notation::Integer).to_string())
    }
}

fn term<F: Field>(field: &F, text: &str) -> Option<(F::Element, usize)> {
    let (coefficient, power) = match text.split_once(['x', 'X']) {
        None => (text, 0),
        Some((coefficient, power)) if power.trim().is_empty() => (coefficient, 1),
        Some((coefficient, power)) => {
            (coefficient, power.trim().strip_prefix('^')?.trim().parse().ok()?)
        }
    };
    if coefficient.trim().is_empty() && coefficient.len() < text.len() {
        return Some((F::Element::ONE, power));
    }
    let coefficient = coefficient.trim_end().trim_end_matches('*');
    let as_integer = field.parse(coefficient, Notation::Integer);
    Some((as_integer.or_else(|_| field.parse(coefficient, Notation::Power)).ok()?, power))
}

impl<F: Field> Poly<F> {
    /// The polynomial for printing, constant first, with its coefficients in a notation.
    pub fn display(&self, notation: Notation) -> impl fmt::Display {
        Shown(self, notation)
    }

    /// Reads a sum or difference of terms in any order. Coefficients are integers or powers of `a`.
    ///
    /// # Errors
    /// A term that cannot be read, or a power above [`MAX_DEGREE`].
    pub fn parse(field: F, text: &str) -> Result<Self, PolyError> {
        let first = text.len() - text.trim_start().len();
        let signs = text.match_indices(['+', '-']).map(|(at, _)| at);
        let ends = signs.filter(|&at| at > first && !text[..at].ends_with('^')).chain([text.len()]);
        let mut coefficients: Vec<F::Element> = Vec::new();
        let mut offset: usize = first;
        for end in ends {
            let signed = &text[offset..end];
            let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
            let (value, power) = term(&field, unsigned).ok_or(PolyError::Syntax { offset })?;
            within("the degree", power.max(1) as u64, MAX_DEGREE as u64)?;
            coefficients.resize(coefficients.len().max(power + 1), F::Element::ZERO);
            let value = if signed.starts_with('-') { field.neg(value) } else { value };
            coefficients[power] = field.add(coefficients[power], value);
            offset = end;
        }
        Self::new(field, coefficients)
    }
}
