//! Codes whose words are integers.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::arrays::{Array, Form};
use crate::errors::{bad_value, check_room, exception, work};
use crate::pickling::Recipe;
use crate::results::{Decoded, DecodedMany, Outcome};
use crate::standards::word_code;

pub type Shared = Arc<dyn block_code::WordCode + Send + Sync>;

/// One integer, or an array of them.
struct Numbers {
    values: Vec<u128>,
    form: Option<Form>,
}

impl Numbers {
    /// `bits` is the most that each may have.
    fn read(object: &Bound<'_, PyAny>, bits: u32) -> PyResult<Self> {
        let numbers: Self = if object.len().is_ok() {
            let Array { items, form, .. } = Array::<u64>::read(object)?.single()?;
            check_room(items.len(), 6 * size_of::<u128>())?;
            Self { values: items.iter().map(|&item| item.into()).collect(), form: Some(form) }
        } else {
            let value: i128 = object.extract()?;
            Self {
                values: vec![value.try_into().map_err(|_| bad_value("the number is negative"))?],
                form: None,
            }
        };
        numbers
            .values
            .iter()
            .try_for_each(|&value| block_code::check::width(value, bits))
            .map_err(exception)?;
        Ok(numbers)
    }

    fn write<'py>(
        &self,
        py: Python<'py>,
        values: impl Iterator<Item = u128>,
    ) -> PyResult<Bound<'py, PyAny>> {
        check_room(self.values.len(), 2 * size_of::<u128>())?;
        let values: Vec<u128> = values.collect();
        let Some(form) = self.form else { return Ok(values[0].into_pyobject(py)?.into_any()) };
        let narrow: Result<Vec<u64>, _> = values.into_iter().map(u64::try_from).collect();
        let narrow: Vec<u64> = narrow.map_err(|_| {
            bad_value("words of over 64 bits do not fit an array; pass them one at a time")
        })?;
        form.write(py, &narrow, narrow.len())
    }
}

struct Words {
    code: Shared,
    received: Numbers,
    corrected: Vec<u128>,
}

impl Outcome for Words {
    fn messages<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.received.write(py, self.corrected.iter().map(|&word| self.code.message_of(word)))
    }

    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.received.write(py, self.corrected.iter().copied())
    }

    fn positions(&self, word: usize) -> Vec<usize> {
        let flipped: u128 = self.received.values[word] ^ self.corrected[word];
        let n: usize = self.code.word_bits() as usize;
        (0..n).filter(|at| flipped >> (n - 1 - at) & 1 == 1).collect()
    }
}

/// A short binary code on integers, with the first bit sent highest.
///
/// Methods take one integer, or a list or array of them as many words.
#[pyclass(frozen, subclass, module = "ecc_codes")]
pub struct WordCode(pub Shared, pub Recipe);

#[pymethods]
impl WordCode {
    /// The bits in a word.
    #[getter]
    fn n(&self) -> u32 {
        self.0.word_bits()
    }

    /// The bits in a message.
    #[getter]
    fn k(&self) -> u32 {
        self.0.message_bits()
    }

    /// The bit errors that are always corrected.
    #[getter]
    fn t(&self) -> u32 {
        (self.0.distance() - 1) / 2
    }

    /// Returns the word of a message.
    fn encode<'py>(&self, message: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let messages = Numbers::read(message, self.k())?;
        let encode_all =
            || messages.values.iter().map(|&value| self.0.codeword_of(value)).collect();
        let words: Vec<u128> = work(message.py(), messages.values.len(), encode_all);
        messages.write(message.py(), words.into_iter())
    }

    /// Corrects a word and returns a Decoded, or raises UncorrectableError. For many words it
    /// returns a DecodedMany. `erasures` are bits known to be bad, counted from the highest.
    #[pyo3(signature = (word, erasures = None, *, max_errors = None))]
    fn decode<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        erasures: Option<&Bound<'py, PyAny>>,
        max_errors: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py: Python<'py> = word.py();
        let received = Numbers::read(word, self.n())?;
        let mut erased: u128 = 0;
        for &at in erasures
            .map(Array::<u8>::positions)
            .transpose()?
            .iter()
            .flat_map(|list| list.items.iter())
        {
            block_code::check::erasures(&[at.into()], self.n() as usize).map_err(exception)?;
            erased |= 1 << (self.n() - 1 - u32::from(at));
        }
        let decode = |word: u128| {
            self.0.decode_with_erasures(word, erased, max_errors.unwrap_or(usize::MAX))
        };
        let Some(form) = received.form else {
            let corrected: Vec<u128> =
                vec![decode(received.values[0]).map_err(exception)?.codeword];
            let words = Words { code: self.0.clone(), received, corrected };
            return Ok(Bound::new(py, Decoded(Box::new(words)))?.into_any());
        };
        let outcome = |&word: &u128| {
            decode(word)
                .map_or((word, None), |found| (found.codeword, Some(found.changed as usize)))
        };
        let (corrected, changes) =
            work(py, received.values.len(), || received.values.iter().map(outcome).unzip());
        let outcome = Box::new(Words { code: self.0.clone(), received, corrected });
        Ok(Bound::new(py, DecodedMany { outcome, form, changes })?.into_any())
    }

    /// Whether a word is a codeword, or for many words, whether each is.
    fn check<'py>(&self, word: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let Numbers { values, form } = Numbers::read(word, self.n())?;
        let verdicts: Vec<bool> = values
            .iter()
            .map(|&word| self.0.codeword_of(self.0.message_of(word)) == word)
            .collect();
        match form {
            Some(form) => form.per_word(word.py(), verdicts, "bool"),
            None => Ok(verdicts[0].into_pyobject(word.py())?.to_owned().into_any()),
        }
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.1.reduce(py)
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        let code: &Self = this.get();
        Ok(format!("<{}: n={}, k={}, t={}>", this.get_type().name()?, code.n(), code.k(), code.t()))
    }
}

/// The Golay code of 24 or 23 bits from 0xc75, as in M17 and P25. `standard` has the other forms.
#[pyclass(frozen, extends = WordCode, module = "ecc_codes")]
pub struct Golay;

#[pymethods]
impl Golay {
    #[new]
    #[pyo3(signature = (n = 24))]
    fn new(py: Python<'_>, n: usize) -> PyResult<PyClassInitializer<Self>> {
        let code: Shared = word_code(&format!("golay{n}-c75"))
            .ok_or_else(|| bad_value(format!("n is {n}, but must be 24, 23, 20 or 18")))?;
        Ok(PyClassInitializer::from(WordCode(code, Recipe::of_class::<Self>(py, "n", (n,))?))
            .add_subclass(Self))
    }
}
