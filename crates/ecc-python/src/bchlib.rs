//! The methods of `bchlib` 2. Its constructor, and the interface of 0.14, are in Python.

use bch::{BinaryBch, BinaryBuilder};
use block_code::Code;
use gf_core::Field;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PySlice, PyTuple};

use crate::arrays::{Array, raw_bytes};
use crate::constructors::field;
use crate::errors::bad_value;

type Given<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// What the last word was decoded from.
enum Evidence {
    Difference(Vec<u8>),
    Syndromes(Vec<u16>),
}

/// The base of BCH.
#[pyclass(subclass, module = "ecc_codes._native")]
pub struct BchControl {
    code: BinaryBch,
    evidence: Evidence,
    /// The errors of the last word: each is bit p % 8 of byte p / 8.
    errors: Vec<usize>,
}

/// The bytes of a buffer that may be written, as a sequence. `None` if it is read-only.
fn writable<'py>(object: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    if object.is_instance_of::<PyByteArray>() {
        return Ok(Some(object.clone()));
    }
    let view = PyMemoryView::from(object)?.call_method1("cast", ("B",))?;
    Ok((!view.getattr("readonly")?.is_truthy()?).then_some(view))
}

impl BchControl {
    fn ecc(&self, name: &str, given: Given<'_, '_>) -> PyResult<Option<Vec<u8>>> {
        let (ecc, len) = (given.map(raw_bytes).transpose()?, self.code.parity_bytes());
        match ecc {
            Some(ecc) if ecc.len() != len => Err(bad_value(format!(
                "{name} has {} bytes, but its length must be {len}",
                ecc.len()
            ))),
            ecc => Ok(ecc.map(Into::into)),
        }
    }

    fn syndromes(&self, given: &Bound<'_, PyAny>) -> PyResult<Vec<u16>> {
        let (syndromes, count) = (Array::<u16>::read(given)?.items, 2 * self.code.t());
        if syndromes.len() != count {
            return Err(bad_value(format!("'syn' must have {count} elements")));
        }
        Ok(syndromes.into_owned())
    }
}

#[pymethods]
impl BchControl {
    #[new]
    fn new(t: usize, m: usize, polynomial: Option<u32>, swap_bits: bool) -> PyResult<Self> {
        let refusal =
            |cause: String| PyRuntimeError::new_err(format!("unable to initialize bch: {cause}"));
        let field = field(m, polynomial, 2).map_err(|error| refusal(error.to_string()))?;
        let builder = BinaryBuilder::new(field, t).nominal_parity(true).reflected(swap_bits);
        let code = builder.build().map_err(|error| refusal(error.to_string()))?;
        Ok(Self {
            evidence: Evidence::Syndromes(vec![0; 2 * t]),
            errors: Vec::with_capacity(t),
            code,
        })
    }

    #[getter]
    fn m(&self) -> u32 {
        self.code.root_field().degree()
    }

    #[getter]
    fn n(&self) -> usize {
        self.code.n()
    }

    #[getter]
    fn t(&self) -> usize {
        self.code.t()
    }

    #[getter]
    fn ecc_bits(&self) -> usize {
        self.code.parity_len()
    }

    #[getter]
    fn ecc_bytes(&self) -> usize {
        self.code.parity_bytes()
    }

    #[getter]
    fn prim_poly(&self) -> u32 {
        self.code.root_field().polynomial()
    }

    /// The errors of the last word: each is bit p % 8 of byte p // 8 in its data and ECC.
    #[getter]
    fn errloc<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, &self.errors)
    }

    /// The syndromes of the last word.
    #[getter]
    fn syn<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let mut syndromes = vec![0; 2 * self.t()];
        match &self.evidence {
            Evidence::Difference(difference) => {
                self.code.syndromes_of_difference(difference, &mut syndromes).map_err(bad_value)?
            }
            Evidence::Syndromes(given) => syndromes.copy_from_slice(given),
        }
        PyTuple::new(py, syndromes)
    }

    /// Returns the syndromes with those at even powers filled in.
    fn compute_even_syn<'py>(&self, syn: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyTuple>> {
        let mut syndromes = self.syndromes(syn)?;
        algebraic_decoder::binary::fill_even_syndromes(self.code.root_field(), &mut syndromes);
        PyTuple::new(syn.py(), syndromes)
    }

    /// Returns the ECC of the data. It goes on from a given `ecc`, and overwrites that if it can.
    #[pyo3(signature = (data, ecc = None))]
    fn encode<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        ecc: Given<'_, 'py>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let mut parity = self.ecc("ecc", ecc)?.unwrap_or_else(|| vec![0; self.ecc_bytes()]);
        self.code.encode_more_bytes(&raw_bytes(data)?, &mut parity).map_err(bad_value)?;
        if let Some(buffer) = ecc.map(writable).transpose()?.flatten() {
            buffer.set_item(PySlice::full(data.py()), PyBytes::new(data.py(), &parity))?;
        }
        Ok(PyBytes::new(data.py(), &parity))
    }

    /// Finds the errors, and returns their number, or -1 if there are too many. `data` gives the length.
    #[pyo3(signature = (data = None, recv_ecc = None, calc_ecc = None, syn = None))]
    fn decode(
        &mut self,
        data: Given<'_, '_>,
        recv_ecc: Given<'_, '_>,
        calc_ecc: Given<'_, '_>,
        syn: Given<'_, '_>,
    ) -> PyResult<isize> {
        let data = data.map(raw_bytes).transpose()?;
        let (received, computed) =
            (self.ecc("recv_ecc", recv_ecc)?, self.ecc("calc_ecc", calc_ecc)?);
        self.evidence = match (syn, computed, &data, &received) {
            (Some(syndromes), ..) => Evidence::Syndromes(self.syndromes(syndromes)?),
            (_, Some(computed), ..) => Evidence::Difference(computed),
            (.., Some(data), Some(_)) => {
                let mut computed = vec![0; self.ecc_bytes()];
                self.code.encode_bytes(data, &mut computed).map_err(bad_value)?;
                Evidence::Difference(computed)
            }
            _ => {
                return Err(bad_value(
                    "invalid parameters: give data with recv_ecc, or calc_ecc, or syn",
                ));
            }
        };
        let (len, t) = (data.map_or(0, |data| data.len()), self.t());
        self.errors.clear();
        let mut report =
            |byte: usize, mask: u8| self.errors.push(8 * byte + mask.trailing_zeros() as usize);
        let outcome = match &mut self.evidence {
            Evidence::Syndromes(syndromes) => {
                self.code.locate_by_syndromes(syndromes, len, t, &mut report)
            }
            Evidence::Difference(difference) => {
                difference
                    .iter_mut()
                    .zip(received.iter().flatten())
                    .for_each(|(byte, other)| *byte ^= other);
                self.code.locate_by_difference(difference, len, t, &mut report)
            }
        };
        match outcome {
            Err(error) if !error.is_uncorrectable() => Err(bad_value(error)),
            outcome => Ok(outcome.map_or(-1, |count| count as isize)),
        }
    }

    /// Flips the bits that the last call of decode found.
    #[pyo3(signature = (data, ecc = None))]
    fn correct<'py>(&self, data: &Bound<'py, PyAny>, ecc: Given<'_, 'py>) -> PyResult<()> {
        let open = |name: &str, part: &Bound<'py, PyAny>| {
            writable(part)?.ok_or_else(|| bad_value(format!("{name} cannot be readonly")))
        };
        let parts = [Some(open("data", data)?), ecc.map(|ecc| open("ecc", ecc)).transpose()?];
        let mut start = 0;
        for part in parts.into_iter().flatten() {
            let bytes = start..start + part.len()?;
            for error in self.errors.iter().filter(|&error| bytes.contains(&(error / 8))) {
                let at = error / 8 - start;
                part.set_item(at, part.get_item(at)?.extract::<u8>()? ^ 1 << (error % 8))?;
            }
            start = bytes.end;
        }
        Ok(())
    }
}
