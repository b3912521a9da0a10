//! What decoding gives. Python objects are made only for the parts that are asked for.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::arrays::Form;
use crate::errors::check_room;
use crate::pickling::Parts;

/// The outcome of decoding some words.
pub trait Outcome: Send + Sync {
    fn messages<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;

    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;

    fn positions(&self, word: usize) -> Vec<usize>;
}

/// One word that was decoded.
#[pyclass(frozen, module = "ecc_codes")]
pub struct Decoded(pub Box<dyn Outcome>);

#[pymethods]
impl Decoded {
    /// The data, without its parity.
    #[getter]
    fn message<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.messages(py)
    }

    /// The whole word, corrected.
    #[getter]
    fn codeword<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.0.codewords(py)
    }

    /// The symbols that were mended, rising, from 0. For BCH and codes on integers they are bits,
    /// the highest first.
    #[getter]
    fn positions(&self) -> Vec<usize> {
        self.0.positions(0)
    }

    #[classmethod]
    fn _restore(_class: &Bound<'_, PyType>, parts: Parts) -> Self {
        Self(Box::new(parts))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (py.get_type::<Self>().getattr("_restore")?, (Parts::of(py, &*self.0, 1)?,))
            .into_bound_py_any(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        Ok(format!(
            "Decoded(message={}, positions={:?})",
            self.message(py)?.repr()?,
            self.positions()
        ))
    }
}

/// Many words that were decoded, each with its status. Those that failed are as they came.
#[pyclass(frozen, module = "ecc_codes")]
pub struct DecodedMany {
    pub outcome: Box<dyn Outcome>,
    pub form: Form,
    /// The changes in each word, or `None` if it failed.
    pub changes: Vec<Option<usize>>,
}

#[pymethods]
impl DecodedMany {
    /// The data of each word.
    #[getter]
    fn messages<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.outcome.messages(py)
    }

    /// The whole words.
    #[getter]
    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.outcome.codewords(py)
    }

    /// Whether each word is now a codeword.
    #[getter]
    fn ok<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.form.per_word(py, self.changes.iter().map(Option::is_some).collect(), "bool")
    }

    /// How many symbols were mended in each word.
    #[getter]
    fn corrected<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.form.per_word(
            py,
            self.changes.iter().map(|changes| changes.unwrap_or(0)).collect(),
            "int64",
        )
    }

    /// For each word, the positions that were mended.
    #[getter]
    fn positions(&self) -> PyResult<Vec<Vec<usize>>> {
        check_room(self.changes.len(), 128)?;
        Ok((0..self.changes.len()).map(|word| self.outcome.positions(word)).collect())
    }

    #[classmethod]
    fn _restore(
        _class: &Bound<'_, PyType>,
        parts: Parts,
        is_numpy: bool,
        changes: Vec<Option<usize>>,
    ) -> Self {
        Self { outcome: Box::new(parts), form: Form { is_numpy, rows: None }, changes }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        check_room(self.changes.len(), 128)?;
        let parts = Parts::of(py, &*self.outcome, self.changes.len())?;
        (py.get_type::<Self>().getattr("_restore")?, (parts, self.form.is_numpy, &self.changes))
            .into_bound_py_any(py)
    }

    fn __len__(&self) -> usize {
        self.changes.len()
    }

    fn __repr__(&self) -> String {
        let failed: usize = self.changes.iter().filter(|changes| changes.is_none()).count();
        format!("<DecodedMany: {} words, {failed} failed>", self.changes.len())
    }
}
