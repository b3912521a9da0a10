//! The arithmetic behind the module functions of `reedsolo`. Polynomials are lists, highest term first.

use algebraic_decoder::locator::synthesize;
use gf_core::{Field, Gf};
use gf_poly::Poly;
use pyo3::prelude::*;

use crate::arrays::Array;
use crate::constructors::field;
use crate::errors::{bad_value, check_room};

#[pyclass(frozen, module = "ecc_codes._native")]
pub struct BinaryField(Gf<u16>);

impl BinaryField {
    /// A polynomial, and the length that it was given with.
    fn read(&self, terms: &Bound<'_, PyAny>) -> PyResult<(Poly<Gf<u16>>, usize)> {
        let terms: Vec<u16> = Array::read(terms)?.single()?.items.iter().rev().copied().collect();
        check_room(terms.len(), 64)?;
        Ok((Poly::new(self.0.clone(), &terms[..]).map_err(bad_value)?, terms.len()))
    }
}

fn listed(polynomial: &Poly<Gf<u16>>, len: usize) -> Vec<u16> {
    (0..len).rev().map(|power| polynomial.coefficient(power)).collect()
}

#[pymethods]
impl BinaryField {
    #[new]
    fn new(m: usize, polynomial: u32, generator: u32) -> PyResult<Self> {
        field(m, Some(polynomial), generator).map(Self)
    }

    /// The logarithm of each element, and the powers of the generator.
    fn tables(&self) -> (Vec<u32>, Vec<u16>) {
        let logarithms = self.0.elements().map(|element| self.0.log(element).unwrap_or(0));
        (logarithms.collect(), (0..self.0.q() - 1).map(|exponent| self.0.exp(exponent)).collect())
    }

    fn product(&self, a: &Bound<'_, PyAny>, b: &Bound<'_, PyAny>) -> PyResult<Vec<u16>> {
        let ((a, a_len), (b, b_len)) = (self.read(a)?, self.read(b)?);
        Ok(listed(&(a * b), (a_len + b_len).saturating_sub(1)))
    }

    /// The quotient and the remainder.
    fn division(
        &self,
        a: &Bound<'_, PyAny>,
        b: &Bound<'_, PyAny>,
    ) -> PyResult<(Vec<u16>, Vec<u16>)> {
        let ((a, a_len), (b, b_len)) = (self.read(a)?, self.read(b)?);
        let (quotient, remainder) =
            a.div_rem(&b).ok_or_else(|| bad_value("the divisor is zero"))?;
        Ok((
            listed(&quotient, (a_len + 1).saturating_sub(b_len)),
            listed(&remainder, a_len.min(b_len - 1)),
        ))
    }

    fn values(&self, terms: &Bound<'_, PyAny>, points: &Bound<'_, PyAny>) -> PyResult<Vec<u16>> {
        let ((polynomial, _), points) = (self.read(terms)?, Array::<u16>::read(points)?.items);
        block_code::check::symbols(&points, self.0.q()).map_err(bad_value)?;
        Ok(points.iter().map(|&point| polynomial.evaluate(point)).collect())
    }

    /// The error locator of some syndromes, or None if its degree would be above half their number.
    fn locator(&self, syndromes: &Bound<'_, PyAny>) -> PyResult<Option<Vec<u16>>> {
        let syndromes = Array::<u16>::read(syndromes)?.items;
        block_code::check::symbols(&syndromes, self.0.q()).map_err(bad_value)?;
        let mut work = vec![0; 2 * syndromes.len() + 2];
        let degree =
            synthesize::<_, 1>(&self.0, &syndromes, [], syndromes.len() / 2, &mut work, |_, _| ());
        Ok(degree.map(|degree| work[..=degree].iter().rev().copied().collect()))
    }
}
