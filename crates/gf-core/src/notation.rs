//! Elements as text.

use core::fmt::{self, Write};

use crate::{Element, Field, FieldRef};

/// A way to write an element. The examples are one element of GF(8).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `3`.
    #[default]
    Integer,
    /// `110`: the coefficients, constant first. Above characteristic 10, dots separate them.
    Vector,
    /// `1+x`.
    Polynomial,
    /// `a^3`, and `0`, `1` and `a`. Reading also takes `α` and negative exponents.
    Power,
}

/// Text that is no element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an element of GF({q}) in {notation:?} notation")]
#[non_exhaustive]
pub struct ParseError {
    /// The size of the field.
    pub q: u32,
    /// The notation expected.
    pub notation: Notation,
}

/// An element ready to print. From [`Field::display`].
#[derive(Clone, Copy, Debug)]
pub struct Shown<'a, E: Element> {
    pub(crate) field: FieldRef<'a, E>,
    pub(crate) element: E,
    pub(crate) notation: Notation,
}

/// Counts what is written, for padding without a heap.
struct Width(usize);

impl Write for Width {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

fn write_power(out: &mut dyn Write, base: char, exponent: u32) -> fmt::Result {
    if exponent == 1 { out.write_char(base) } else { write!(out, "{base}^{exponent}") }
}

impl<E: Element> Shown<'_, E> {
    fn write(&self, out: &mut dyn Write) -> fmt::Result {
        let (p, value): (u32, u32) = (self.field.characteristic(), self.element.into());
        let digits = (0..self.field.degree()).map(|power| (power, value / p.pow(power) % p));
        match (self.notation, self.field.log(self.element)) {
            (Notation::Vector, _) => digits.into_iter().try_for_each(|(power, digit)| {
                write!(out, "{}{digit}", if power > 0 && p > 10 { "." } else { "" })
            }),
            (Notation::Power, Some(log @ 1..)) => write_power(out, 'a', log),
            (Notation::Polynomial, Some(_)) => {
                for (index, (power, digit)) in digits.filter(|&(_, digit)| digit != 0).enumerate() {
                    out.write_str(if index > 0 { "+" } else { "" })?;
                    if digit != 1 || power == 0 {
                        write!(out, "{digit}")?;
                    }
                    if power > 0 {
                        write_power(out, 'x', power)?;
                    }
                }
                Ok(())
            }
            _ => write!(out, "{value}"),
        }
    }
}

impl<E: Element> fmt::Display for Shown<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut width = Width(0);
        self.write(&mut width)?;
        let padding = f.width().unwrap_or(0).saturating_sub(width.0);
        let before = if f.align() == Some(fmt::Alignment::Right) { padding } else { 0 };
        write!(f, "{:before$}", "")?;
        self.write(f)?;
        write!(f, "{:after$}", "", after = padding - before)
    }
}

pub struct FieldTable<'a, E>(pub FieldRef<'a, E>);

impl<E: Element> fmt::Display for FieldTable<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let field = self.0;
        let mut widest = Width(0);
        field.display(E::truncate(field.q() - 1), Notation::Polynomial).write(&mut widest)?;
        let left: usize = (field.degree() as usize).max(7);
        let middle: usize = widest.0.max(10);
        writeln!(f, "{:left$}  {:middle$}  {:7}  logarithm", "vector", "polynomial", "power")?;
        for element in core::iter::once(E::ZERO).chain((0..field.q() - 1).map(|log| field.exp(log)))
        {
            let [vector, polynomial, power] =
                [Notation::Vector, Notation::Polynomial, Notation::Power]
                    .map(|notation| field.display(element, notation));
            write!(f, "{vector:left$}  {polynomial:middle$}  {power:7}  ")?;
            match field.log(element) {
                Some(log) => writeln!(f, "{log}")?,
                None => writeln!(f, "-")?,
            }
        }
        Ok(())
    }
}

/// The exponent in what follows a base: 1 if nothing does.
fn exponent(suffix: &str) -> Option<i64> {
    match suffix.trim() {
        "" => Some(1),
        suffix => suffix.strip_prefix('^')?.trim().parse().ok(),
    }
}

fn from_digits(
    p: u32,
    m: u32,
    digits: impl DoubleEndedIterator<Item = Option<u32>>,
) -> Option<u32> {
    let (value, count) = digits.rev().try_fold((0, 0), |(value, count), digit| {
        digit.filter(|&digit| digit < p && count < m).map(|digit| (value * p + digit, count + 1))
    })?;
    (count == m).then_some(value)
}

fn polynomial_term<E: Element>(field: FieldRef<'_, E>, term: &str) -> Option<E> {
    let (digit, power) = match term.split_once(['x', 'X']) {
        Some((digit, power)) if digit.trim().is_empty() => (1, exponent(power)?),
        Some((digit, power)) => (digit.trim().parse().ok()?, exponent(power)?),
        None => (term.trim().parse().ok()?, 0),
    };
    let power = u32::try_from(power).ok().filter(|&power| power < field.degree())?;
    let p = field.characteristic();
    (digit < p).then(|| E::truncate(digit * p.pow(power)))
}

pub fn parse<E: Element>(
    field: FieldRef<'_, E>,
    text: &str,
    notation: Notation,
) -> Result<E, ParseError> {
    let text: &str = text.trim();
    let q: u32 = field.q();
    let p: u32 = field.characteristic();
    let m: u32 = field.degree();
    let value = match notation {
        Notation::Integer => text.parse().ok(),
        Notation::Vector if p > 10 => {
            from_digits(p, m, text.split('.').map(|digit| digit.trim().parse().ok()))
        }
        Notation::Vector => {
            from_digits(p, m, text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(10)))
        }
        Notation::Polynomial => text
            .split('+')
            .try_fold(E::ZERO, |sum, term| Some(field.add(sum, polynomial_term(field, term)?)))
            .map(Into::into),
        Notation::Power => match text.strip_prefix(['a', 'A', 'α']) {
            Some(suffix) => exponent(suffix)
                .map(|log| field.exp(log.rem_euclid(i64::from(q - 1)) as u32).into()),
            None => text.parse().ok().filter(|&value: &u32| value < 2),
        },
    };
    value.filter(|&value| value < q).map(E::truncate).ok_or(ParseError { q, notation })
}
