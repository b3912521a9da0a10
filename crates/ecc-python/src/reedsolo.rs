//! The calls of `reedsolo` that take data. The rest of `RSCodec` is in Python.

use std::borrow::Cow;

use block_code::{Code, Error, Shorten, changes, check};
use gf_core::{Field, Gf};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyString, PyTuple};
use reed_solomon::{Builder, ReedSolomon};

use crate::arrays::{Array, plain_array};
use crate::codec::Width;
use crate::constructors::field;
use crate::errors::{ReedSolomonError, bad_value, check_room, work};

/// A message is cut into chunks, each a word of up to `word_len` symbols.
struct Chunks<S: Width> {
    /// As long as its field allows.
    code: ReedSolomon<Gf<S>>,
    word_len: usize,
}

fn longest<S: Width>(
    builder: Builder<Gf<S>>,
    q: u32,
    parity: usize,
) -> PyResult<ReedSolomon<Gf<S>>> {
    let n: usize = q as usize - 1;
    check::in_range("nsym", parity, 1, n - 1).map_err(bad_value)?;
    builder.lengths(n, n - parity).build().map_err(bad_value)
}

/// The most memory that a symbol takes on its way into a [`container`].
const fn held_bytes<S>() -> usize {
    if size_of::<S>() == 1 { 2 } else { 18 }
}

/// A `bytearray`, or an array of `int` for symbols above 8 bits.
fn container<'py, S: Width>(py: Python<'py>, symbols: &[S]) -> PyResult<Bound<'py, PyAny>> {
    match size_of::<S>() {
        1 => Ok(PyByteArray::new(py, &S::to_bytes(symbols)).into_any()),
        _ => plain_array(
            py,
            &symbols.iter().map(|&symbol| Into::<u32>::into(symbol) as i32).collect::<Vec<i32>>(),
        ),
    }
}

fn symbols<'a, S: Width>(data: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [S]>> {
    Ok(Array::read(data)?.single()?.items)
}

fn failure(index: usize, error: Error) -> PyErr {
    match error.is_uncorrectable() {
        true => ReedSolomonError::new_err(format!("Could not correct chunk {index}: {error}")),
        false => bad_value(format!("chunk {index}: {error}")),
    }
}

/// The positions that were mended as `reedsolo` lists them: the erasures, then the errors from the last on.
fn list_errata<S: Width>(received: &[S], word: &[S], erased: &[usize], errata: &mut Vec<S>) {
    let mut errors: Vec<usize> = changes(received, word).map(|change| change.position).collect();
    errors.retain(|at| !erased.contains(at));
    errata.extend(erased.iter().chain(errors.iter().rev()).map(|&at| S::truncate(at as u32)));
}

impl<S: Width> Chunks<S> {
    fn code(&self, parity: Option<usize>) -> PyResult<Cow<'_, ReedSolomon<Gf<S>>>> {
        match parity.filter(|&parity| parity != 0 && parity != self.code.parity_len()) {
            None => Ok(Cow::Borrowed(&self.code)),
            Some(parity) => longest(self.code.to_builder(), self.code.q(), parity).map(Cow::Owned),
        }
    }

    fn encode<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        parity: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let code = self.code(parity)?;
        let message: Cow<'_, [S]> = symbols(data)?;
        // With another nsym, `reedsolo` still cuts by its own.
        let chunk_len: usize = self.word_len - self.code.parity_len();
        let len = message
            .len()
            .div_ceil(chunk_len)
            .saturating_mul(code.parity_len())
            .saturating_add(message.len());
        check_room(len, held_bytes::<S>())?;
        let mut encoded = Vec::with_capacity(len);
        let encode_all = || {
            message.chunks(chunk_len).enumerate().try_for_each(|(index, chunk)| {
                let start: usize = encoded.len();
                encoded.extend_from_slice(chunk);
                encoded.resize(encoded.len() + code.parity_len(), S::ZERO);
                code.encode_shortened_split(chunk, &mut encoded[start + chunk.len()..])
                    .map_err(|error| failure(index, error))
            })
        };
        work(data.py(), message.len(), encode_all)?;
        container(data.py(), &encoded)
    }

    /// The erasures of each chunk that has any, in the order given and each once.
    fn erasures(&self, positions: &Bound<'_, PyAny>, len: usize) -> PyResult<Vec<Vec<usize>>> {
        let mut by_chunk: Vec<Vec<usize>> = vec![Vec::new(); len.div_ceil(self.word_len)];
        for &position in Array::<u64>::positions(positions)?.items.iter() {
            let position: usize = position.try_into().unwrap_or(usize::MAX);
            let Some(erased) = by_chunk.get_mut(position / self.word_len) else { continue };
            if position >= len {
                return Err(PyIndexError::new_err(format!(
                    "erasure {position} is outside the {len} symbols"
                )));
            }
            if !erased.contains(&(position % self.word_len)) {
                erased.push(position % self.word_len);
            }
        }
        Ok(by_chunk)
    }

    fn decode<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        parity: Option<usize>,
        erasures: Option<&Bound<'py, PyAny>>,
        max_errors: usize,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let py: Python<'py> = data.py();
        let code = self.code(parity)?;
        let received: Cow<'_, [S]> = symbols(data)?;
        let erasures: Vec<Vec<usize>> =
            erasures.map_or(Ok(Vec::new()), |given| self.erasures(given, received.len()))?;
        check_room(received.len(), 2 * held_bytes::<S>())?;
        let mut corrected = received.to_vec();
        let mut message: Vec<S> = Vec::with_capacity(received.len());
        let mut errata: Vec<S> = Vec::with_capacity(code.parity_len());
        let decode_all = || -> PyResult<()> {
            for (index, (word, before)) in
                corrected.chunks_mut(self.word_len).zip(received.chunks(self.word_len)).enumerate()
            {
                if word.len() <= code.parity_len() {
                    let cause: String = format!(
                        "The last chunk has {} symbols, too few to hold any data",
                        word.len()
                    );
                    return Err(ReedSolomonError::new_err(cause));
                }
                let erased: &[usize] = erasures.get(index).map_or(&[], Vec::as_slice);
                let changed = code.correct_shortened_with_erasures_capped(word, erased, max_errors);
                if changed.map_err(|error| failure(index, error))? + erased.len() > 0 {
                    list_errata(before, word, erased, &mut errata);
                }
                message.extend_from_slice(&word[..word.len() - code.parity_len()]);
            }
            Ok(())
        };
        work(py, received.len(), decode_all)?;
        PyTuple::new(
            py,
            [container(py, &message)?, container(py, &corrected)?, container(py, &errata)?],
        )
    }

    fn check(&self, data: &Bound<'_, PyAny>, parity: Option<usize>) -> PyResult<Vec<bool>> {
        let code = self.code(parity)?;
        let received: Cow<'_, [S]> = symbols(data)?;
        let is_right = |(index, word): (usize, &[S])| {
            Ok(word.len() > code.parity_len()
                && code.is_shortened_codeword(word).map_err(|error| failure(index, error))?)
        };
        work(data.py(), received.len(), || {
            received.chunks(self.word_len).enumerate().map(is_right).collect()
        })
    }
}

enum AnyChunks {
    Narrow(Chunks<u8>),
    Wide(Chunks<u16>),
}

/// The base of RSCodec.
#[pyclass(subclass, module = "ecc_codes._native")]
pub struct ChunkCodec(Result<AnyChunks, String>);

/// Leaves a `str` to the method `_encoded` of RSCodec.
fn without_text<'py>(
    codec: &Bound<'py, ChunkCodec>,
    data: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    if data.is_instance_of::<PyString>() {
        codec.call_method1("_encoded", (data,))
    } else {
        Ok(data.clone())
    }
}

macro_rules! with_chunks {
    ($codec:expr, |$chunks:ident| $body:expr) => {
        match &$codec.0 {
            Ok(AnyChunks::Narrow($chunks)) => $body,
            Ok(AnyChunks::Wide($chunks)) => $body,
            Err(cause) => Err(bad_value(cause)),
        }
    };
}

#[pymethods]
impl ChunkCodec {
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyTuple>, _keywords: Option<&Bound<'_, PyDict>>) -> Self {
        Self(Err("RSCodec.__init__ was not called".to_owned()))
    }

    fn _configure(
        &mut self,
        nsym: usize,
        nsize: usize,
        fcr: u32,
        prim: u32,
        generator: u32,
        c_exp: usize,
    ) -> PyResult<()> {
        fn chunks<S: Width>(
            field: Gf<S>,
            first_root: u32,
            parity: usize,
            word_len: usize,
        ) -> PyResult<Chunks<S>> {
            check::in_range("nsize", word_len, parity.saturating_add(1), usize::MAX)
                .map_err(bad_value)?;
            let q: u32 = field.q();
            Ok(Chunks {
                code: longest(Builder::new(field, 2, 1).first_root(first_root), q, parity)?,
                word_len,
            })
        }
        self.0 = Err(format!(
            "nsym is {nsym}, but must be from 1 to less than nsize, {nsize}, and fit the field"
        ));
        self.0 = Ok(match c_exp {
            ..=8 => {
                AnyChunks::Narrow(chunks(field(c_exp, Some(prim), generator)?, fcr, nsym, nsize)?)
            }
            _ => AnyChunks::Wide(chunks(field(c_exp, Some(prim), generator)?, fcr, nsym, nsize)?),
        });
        Ok(())
    }

    /// Returns data of any length with nsym parity symbols after each chunk.
    #[pyo3(signature = (data, nsym = None))]
    fn encode<'py>(
        this: &Bound<'py, Self>,
        data: &Bound<'py, PyAny>,
        nsym: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let data = &without_text(this, data)?;
        with_chunks!(this.try_borrow()?, |chunks| chunks.encode(data, nsym))
    }

    /// Returns the message, the message with its parity, and the positions that were mended, counted
    /// within each chunk. Raises ReedSolomonError if there is too much damage.
    #[pyo3(signature = (data, nsym = None, erase_pos = None, only_erasures = None))]
    fn decode<'py>(
        this: &Bound<'py, Self>,
        data: &Bound<'py, PyAny>,
        nsym: Option<usize>,
        erase_pos: Option<&Bound<'py, PyAny>>,
        only_erasures: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let has_no_errors: bool = only_erasures.map_or(Ok(false), |flag| flag.is_truthy())?;
        let data = &without_text(this, data)?;
        with_chunks!(this.try_borrow()?, |chunks| chunks.decode(
            data,
            nsym,
            erase_pos,
            if has_no_errors { 0 } else { usize::MAX }
        ))
    }

    /// Returns, for each chunk, whether it is a codeword.
    #[pyo3(signature = (data, nsym = None))]
    fn check<'py>(
        this: &Bound<'py, Self>,
        data: &Bound<'py, PyAny>,
        nsym: Option<usize>,
    ) -> PyResult<Vec<bool>> {
        let data = &without_text(this, data)?;
        with_chunks!(this.try_borrow()?, |chunks| chunks.check(data, nsym))
    }
}
