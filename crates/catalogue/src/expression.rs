//! Polynomials as people type them: `1+x+x^3`, `x^3 + a^5 x + 1`, `(x - α)(x - α²)`, or `0xb`.

use alloc::string::String;
use alloc::{format, vec};

use anyhow::{Result, anyhow, ensure};
use gf_core::{Element, Field};
use gf_poly::Poly;
use winnow::ascii::{digit1, hex_digit1, multispace0};
use winnow::combinator::{alt, delimited, opt, peek, preceded};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{one_of, take_while};

/// The highest power of x in an expression.
pub const MAX_DEGREE: usize = 8192;
const MAX_NESTING: usize = 32;
const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A decimal, `0x` or `0b` number.
pub fn integer(text: &str) -> Option<u128> {
    let text = text.trim().to_lowercase();
    match text.split_at_checked(2) {
        Some(("0x", digits)) => u128::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => u128::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}

fn minus(input: &mut &str) -> Result<char, EmptyError> {
    one_of(['-', '−', '–', '⁻']).parse_next(input)
}

fn exponent(input: &mut &str) -> Result<i64, EmptyError> {
    let sign = |is_negative: Option<char>| if is_negative.is_some() { -1 } else { 1 };
    let signed =
        || (opt(minus), digit1.parse_to::<i64>()).map(move |(minus, size)| sign(minus) * size);
    let bracketed =
        delimited((one_of(['{', '(']), multispace0), signed(), (multispace0, one_of(['}', ')'])));
    let lowered = |raised: &str| {
        let mut digits =
            raised.chars().filter_map(|raised| RAISED.iter().position(|&digit| digit == raised));
        digits.try_fold(0, |number: i64, digit| number.checked_mul(10)?.checked_add(digit as i64))
    };
    alt((
        preceded((alt(("^", "**")), multispace0), alt((signed(), bracketed))),
        (opt('⁻'), take_while(1.., RAISED).verify_map(lowered))
            .map(move |(minus, size)| sign(minus) * size),
    ))
    .parse_next(input)
}

struct Reader<'a, F> {
    field: &'a F,
    whole: &'a str,
    rest: &'a str,
    nesting: usize,
}

impl<'a, F: Field> Reader<'a, F> {
    /// Takes what `parser` matches after any spaces.
    fn take<T>(&mut self, parser: impl Parser<&'a str, T, EmptyError>) -> Option<T> {
        self.rest = self.rest.trim_start();
        opt(parser).parse_next(&mut self.rest).ok().flatten()
    }

    /// A fault at the start of `rest`.
    fn fault(&self, rest: &str, cause: impl Into<String>) -> anyhow::Error {
        let column = 1 + self.whole[..self.whole.len() - rest.trim_start().len()].chars().count();
        let shown: String = self.whole.chars().take(60).collect();
        anyhow!("{shown:?}, column {column}: {}", cause.into())
    }

    fn constant(&self, value: F::Element) -> Result<Poly<F>> {
        Ok(Poly::new(self.field.clone(), vec![value])?)
    }

    fn atom(&mut self) -> Result<Poly<F>> {
        let (start, q) = (self.rest, self.field.q());
        if let Some(number) = self.take(alt((("0x", hex_digit1).take(), digit1))) {
            let value = integer(number).filter(|&value| value < q.into());
            let value = value
                .ok_or_else(|| self.fault(start, format!("{number} is no element of GF({q})")))?;
            self.constant(F::Element::truncate(value as u32))
        } else if self.take(alt(("\\alpha", "alpha", "α", "𝛼", "a", "A"))).is_some() {
            let cause = "GF(2) has no α; name the field of the coefficients, or write x";
            ensure!(q > 2, self.fault(start, cause));
            self.constant(self.field.generator())
        } else if self.take(one_of(['x', 'X', '𝑥'])).is_some() {
            Ok(Poly::monomial(self.field.clone(), F::Element::ONE, 1)?)
        } else if self.take('(').is_some() {
            self.nesting += 1;
            ensure!(
                self.nesting <= MAX_NESTING,
                self.fault(start, format!("the limit is {MAX_NESTING} open brackets"))
            );
            let inner = self.sum()?;
            self.nesting -= 1;
            self.take(')')
                .ok_or_else(|| self.fault(self.rest, "expected a sign, a term or `)`"))?;
            Ok(inner)
        } else {
            Err(self.fault(start, "expected a number, `a`, `x` or `(`"))
        }
    }

    fn check_degree(&self, start: &str, degree: u64) -> Result<()> {
        let cause = || format!("the degree would be {degree}, but the limit is {MAX_DEGREE}");
        ensure!(degree <= MAX_DEGREE as u64, self.fault(start, cause()));
        Ok(())
    }

    fn power(&mut self) -> Result<Poly<F>> {
        let base = self.atom()?;
        let start = self.rest;
        let Some(exponent) = self.take(exponent) else {
            let lacks_exponent = self.take(peek(alt(("^", "**")))).is_some();
            ensure!(!lacks_exponent, self.fault(start, "expected a whole number as the exponent"));
            return Ok(base);
        };
        if base.degree() == Some(0) {
            let reduced = exponent.rem_euclid(i64::from(self.field.q() - 1));
            return self.constant(self.field.pow(base.coefficient(0), reduced as u32));
        }
        let exponent = u64::try_from(exponent)
            .map_err(|_| self.fault(start, "only an element other than 0 has negative powers"))?;
        self.check_degree(start, exponent.saturating_mul(base.degree().unwrap_or(0) as u64))?;
        Ok(base.pow(exponent)?)
    }

    fn product(&mut self) -> Result<Poly<F>> {
        let mut product = self.power()?;
        // A number is a factor only after a sign for it, so that `x3` and `1 0 1` are refused.
        while self.take(alt(("*", "·", "×", "\\cdot"))).is_some()
            || self.rest.starts_with(['(', 'x', 'X', '𝑥', 'a', 'A', 'α', '𝛼', '\\'])
        {
            let start = self.rest;
            let factor = self.power()?;
            self.check_degree(
                start,
                [&product, &factor].map(|part| part.degree().unwrap_or(0) as u64).iter().sum(),
            )?;
            product = product * factor;
        }
        Ok(product)
    }

    fn sum(&mut self) -> Result<Poly<F>> {
        let mut sum = Poly::zero(self.field.clone());
        let mut is_negative = self.take(minus).is_some();
        loop {
            let term = self.product()?;
            sum = if is_negative { sum - term } else { sum + term };
            match self.take(alt((minus.value(true), one_of(['+', '⊕']).value(false)))) {
                Some(sign) => is_negative = sign,
                None => return Ok(sum),
            }
        }
    }
}

/// Reads a polynomial. A number by itself has the coefficients as its digits in base q.
pub fn polynomial<F: Field>(field: &F, text: &str) -> Result<Poly<F>> {
    if let Some(number) = integer(text) {
        return Ok(Poly::from_integer(field.clone(), number));
    }
    let mut reader = Reader { field, whole: text, rest: text, nesting: 0 };
    let sum = reader.sum()?;
    ensure!(reader.rest.is_empty(), reader.fault(reader.rest, "expected `+`, `-`, `*` or `^`"));
    Ok(sum)
}
