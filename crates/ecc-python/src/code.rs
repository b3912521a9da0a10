//! Codes whose words are strings of symbols or of bytes.

use std::sync::Arc;

use bch::BinaryBch;
use block_code::{Code as _, Shorten, check};
use pyo3::prelude::*;

use crate::arrays::{Array, Form};
use crate::codec::{AnyCodec, Codec, OnSymbols, Packed, Width};
use crate::errors::{bad_value, check_room, exception, work};
use crate::pickling::Recipe;
use crate::results::{Decoded, DecodedMany, Outcome};

macro_rules! with_codec {
    ($any:expr, |$codec:ident| $body:expr) => {
        match $any {
            AnyCodec::Narrow($codec) => $body,
            AnyCodec::Wide($codec) => $body,
        }
    };
}

struct Words<S> {
    codec: Arc<dyn Codec<S>>,
    received: Vec<S>,
    corrected: Vec<S>,
    len: usize,
    form: Form,
}

impl<S: Width> Outcome for Words<S> {
    fn messages<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let message_len: usize = self.len - self.codec.lengths().1;
        check_room(self.corrected.len(), size_of::<S>())?;
        let mut messages = vec![S::ZERO; self.corrected.len() / self.len * message_len];
        for (word, message) in self.corrected.chunks(self.len).zip(messages.chunks_mut(message_len))
        {
            self.codec.extract(word, message).map_err(exception)?;
        }
        self.form.write(py, &messages, message_len)
    }

    fn codewords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.form.write(py, &self.corrected, self.len)
    }

    fn positions(&self, word: usize) -> Vec<usize> {
        let range = word * self.len..(word + 1) * self.len;
        self.codec.positions(&self.received[range.clone()], &self.corrected[range])
    }
}

/// Reads messages, or words if they have `parity` symbols more.
fn read<'a, S: Width>(
    codec: &dyn Codec<S>,
    object: &'a Bound<'_, PyAny>,
    has_parity: bool,
) -> PyResult<Array<'a, S>> {
    let array: Array<'a, S> = Array::read(object)?;
    let (n, parity) = codec.lengths();
    let (what, least, most) = match has_parity {
        true => ("the length of a word", codec.min_message_len() + parity, n),
        false => ("the length of a message", codec.min_message_len(), n - parity),
    };
    check::in_range(what, array.row_len, least, most).map_err(bad_value)?;
    Ok(array)
}

fn encode<'py, S: Width>(
    codec: &dyn Codec<S>,
    messages: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let Array { items, form, row_len } = read(codec, messages, false)?;
    let len: usize = row_len + codec.lengths().1;
    check_room(items.len() / row_len, len * size_of::<S>())?;
    let mut words = Vec::with_capacity(items.len() / row_len * len);
    let encode_all = || {
        items.chunks(row_len).try_for_each(|message| {
            let start: usize = words.len();
            words.extend_from_slice(message);
            words.resize(start + len, S::ZERO);
            codec.encode(&mut words[start..])
        })
    };
    work(messages.py(), items.len(), encode_all).map_err(exception)?;
    form.write(messages.py(), &words, len)
}

/// The erasures of each word: one list for all, or for many words a list of lists.
fn erasure_lists(
    erasures: Option<&Bound<'_, PyAny>>,
    rows: Option<usize>,
) -> PyResult<Vec<Vec<usize>>> {
    let Some(erasures) = erasures else { return Ok(Vec::new()) };
    let list = |object: &Bound<'_, PyAny>| -> PyResult<Vec<usize>> {
        let positions: Array<'_, u64> = Array::positions(object)?;
        Ok(positions.items.iter().map(|&at| at.try_into().unwrap_or(usize::MAX)).collect())
    };
    let first: Option<Bound<'_, PyAny>> = erasures.get_item(0).ok();
    let Some(rows) = rows.filter(|_| first.is_some_and(|first| first.len().is_ok())) else {
        return Ok(vec![list(erasures)?]);
    };
    check::in_range("the number of lists of erasures", erasures.len()?, rows, rows)
        .map_err(bad_value)?;
    erasures.try_iter()?.map(|row| list(&row?)).collect()
}

fn decode<'py, S: Width>(
    codec: &Arc<dyn Codec<S>>,
    words: &Bound<'py, PyAny>,
    erasures: Option<&Bound<'py, PyAny>>,
    cap: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let py: Python<'py> = words.py();
    let Array { items, form, row_len: len } = read(&**codec, words, true)?;
    let erasures: Vec<Vec<usize>> = erasure_lists(erasures, form.rows)?;
    let erased =
        |word: usize| erasures.get(word).or(erasures.first()).map_or(&[][..], Vec::as_slice);
    check_room(form.rows.unwrap_or(1), 2 * len * size_of::<S>() + 32)?;
    let mut words = Words {
        codec: codec.clone(),
        corrected: items.to_vec(),
        received: items.into_owned(),
        len,
        form,
    };
    if form.rows.is_none() {
        work(py, len, || codec.correct(&mut words.corrected, erased(0), cap)).map_err(exception)?;
        return Ok(Bound::new(py, Decoded(Box::new(words)))?.into_any());
    }
    let correct = |(index, word): (usize, &mut [S])| match codec.correct(word, erased(index), cap) {
        Err(error) if !error.is_uncorrectable() => Err(format!("word {index}: {error}")),
        outcome => Ok(outcome.ok()),
    };
    let correct_all =
        || words.corrected.chunks_mut(len).enumerate().map(correct).collect::<Result<_, _>>();
    let changes: Vec<Option<usize>> =
        work(py, words.received.len(), correct_all).map_err(bad_value)?;
    Ok(Bound::new(py, DecodedMany { outcome: Box::new(words), form, changes })?.into_any())
}

fn check<'py, S: Width>(
    codec: &dyn Codec<S>,
    words: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let py: Python<'py> = words.py();
    let Array { items, form, row_len } = read(codec, words, true)?;
    let check_all =
        || items.chunks(row_len).map(|word| codec.is_codeword(word)).collect::<Result<_, _>>();
    let verdicts: Vec<bool> = work(py, items.len(), check_all).map_err(exception)?;
    match form.rows {
        Some(_) => form.per_word(py, verdicts, "bool"),
        None => Ok(verdicts[0].into_pyobject(py)?.to_owned().into_any()),
    }
}

/// A block code. A word is the message and then its parity, and may be shorter than n.
///
/// Methods take bytes, a bytearray, a memoryview, an array, a NumPy array or a list of integers. An
/// array of two dimensions is many words, one a row. Results are NumPy arrays for NumPy arrays, and
/// otherwise bytes, or an array for symbols above 8 bits.
#[pyclass(frozen, subclass, module = "ecc_codes")]
pub struct Code {
    pub codec: AnyCodec,
    /// The errors that are always corrected: symbols, or bits for BCH.
    #[pyo3(get)]
    t: usize,
    recipe: Recipe,
}

impl Code {
    pub fn on_symbols<S: Width>(code: impl Shorten<Symbol = S> + Send + Sync + 'static) -> Self {
        Self { t: code.t(), recipe: Recipe::default(), codec: S::any(Arc::new(OnSymbols(code))) }
    }

    /// For a code on bits whose words are whole bytes.
    pub fn on_packed_bits(code: impl Shorten<Symbol = u8> + Send + Sync + 'static) -> Self {
        Self {
            t: code.t(),
            recipe: Recipe::default(),
            codec: AnyCodec::Narrow(Arc::new(Packed(code))),
        }
    }

    pub fn built_by(self, recipe: Recipe) -> Self {
        Self { recipe, ..self }
    }

    pub fn on_bytes(code: BinaryBch) -> Self {
        Self { t: code.t(), recipe: Recipe::default(), codec: AnyCodec::Narrow(Arc::new(code)) }
    }
}

#[pymethods]
impl Code {
    /// The symbols in a whole word; bytes for BCH.
    #[getter]
    fn n(&self) -> usize {
        with_codec!(&self.codec, |codec| codec.lengths().0)
    }

    /// Those of them that are data.
    #[getter]
    fn k(&self) -> usize {
        self.n() - with_codec!(&self.codec, |codec| codec.lengths().1)
    }

    /// Returns the word of a message of up to k symbols.
    fn encode<'py>(&self, message: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        with_codec!(&self.codec, |codec| encode(&**codec, message))
    }

    /// Corrects a word and returns a Decoded, or raises UncorrectableError. For many words it
    /// returns a DecodedMany.
    ///
    /// `erasures` are positions known to be bad; for many words, one list for all or one for each.
    /// A word with more than `max_errors` other errors fails.
    #[pyo3(signature = (word, erasures = None, *, max_errors = None))]
    fn decode<'py>(
        &self,
        word: &Bound<'py, PyAny>,
        erasures: Option<&Bound<'py, PyAny>>,
        max_errors: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        with_codec!(&self.codec, |codec| decode(
            codec,
            word,
            erasures,
            max_errors.unwrap_or(usize::MAX)
        ))
    }

    /// Whether a word is a codeword, or for many words, whether each is.
    fn check<'py>(&self, word: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        with_codec!(&self.codec, |codec| check(&**codec, word))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.recipe.reduce(py)
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        let code: &Self = this.get();
        Ok(format!("<{}: n={}, k={}, t={}>", this.get_type().name()?, code.n(), code.k(), code.t))
    }
}
