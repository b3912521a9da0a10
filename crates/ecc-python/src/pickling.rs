//! Pickling and copying. A codec is built again by the call that built it, and a result is its parts.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyByteArray, PyDict, PyMemoryView, PyTuple};
use pyo3::{IntoPyObjectExt, PyTypeInfo};

use crate::errors::bad_value;
use crate::results::Outcome;

/// A call with all its arguments.
#[derive(Default)]
pub struct Recipe(Option<Py<PyAny>>);

impl Recipe {
    pub fn new(function: &Bound<'_, PyAny>, keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let partial = function.py().import("functools")?.getattr("partial")?;
        Ok(Self(Some(partial.call((function,), Some(keywords))?.unbind())))
    }

    /// Calls a class with the keywords `names`, which spaces part.
    pub fn of_class<'py, T: PyTypeInfo>(
        py: Python<'py>,
        names: &str,
        values: impl IntoPyObject<'py>,
    ) -> PyResult<Self> {
        let values = values.into_bound_py_any(py)?;
        let keywords = names.split(' ').zip(values.cast::<PyTuple>()?).into_py_dict(py)?;
        Self::new(&T::type_object(py), &keywords)
    }

    /// The value for `__reduce__`.
    pub fn reduce<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        (
            self.0.as_ref().ok_or_else(|| bad_value("it was not built by a call"))?,
            PyTuple::empty(py),
        )
            .into_bound_py_any(py)
    }
}

/// A `memoryview` cannot be pickled, so its bytes, format and shape stand for it.
fn storable(part: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyAny>> {
    match part.is_instance_of::<PyMemoryView>() {
        true => (PyByteArray::from(&part)?, part.getattr("format")?, part.getattr("shape")?)
            .into_bound_py_any(part.py()),
        false => Ok(part),
    }
}

fn restored<'py>(part: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match part.cast::<PyTuple>() {
        Ok(view) => {
            PyMemoryView::from(&view.get_item(0)?)?.call_method1("cast", view.get_slice(1, 3))
        }
        Err(_) => Ok(part.clone()),
    }
}

/// The messages, the codewords, and the positions in each.
#[derive(FromPyObject, IntoPyObject)]
pub struct Parts(Py<PyAny>, Py<PyAny>, Vec<Vec<usize>>);

impl Parts {
    pub fn of(py: Python<'_>, outcome: &dyn Outcome, words: usize) -> PyResult<Self> {
        let [messages, codewords] =
            [storable(outcome.messages(py)?)?, storable(outcome.codewords(py)?)?]
                .map(Bound::unbind);
        Ok(Self(messages, codewords, (0..words).map(|word| outcome.positions(word)).collect()))
    }
}

impl Outcome for Parts {
    fn messages<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        restored(self.0.bind(py))
    }

    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        restored(self.1.bind(py))
    }

    fn positions(&self, word: usize) -> Vec<usize> {
        self.2.get(word).cloned().unwrap_or_default()
    }
}
