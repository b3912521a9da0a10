//! Erasure coding of whole shards.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use reed_solomon::shards::{self, Construction, ShardError};

use crate::arrays::Array;
use crate::errors::{UncorrectableError, bad_value, check_room, work};
use crate::pickling::Recipe;

type Objects<'py> = Vec<Bound<'py, PyAny>>;

fn exception(error: ShardError) -> PyErr {
    match error {
        ShardError::TooFew { .. } | ShardError::Uncorrectable { .. } => {
            UncorrectableError::new_err(error.to_string())
        }
        _ => bad_value(error),
    }
}

fn objects<'py>(shards: &Bound<'py, PyAny>) -> PyResult<Objects<'py>> {
    // One more than any codec takes, so that an iterator need not end.
    shards.try_iter()?.take(shards::MAX_WIDE_SHARDS + 1).collect()
}

fn contents<'a>(shard: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [u8]>> {
    Ok(Array::read(shard)?.single()?.items)
}

fn all_contents<'a>(shards: &'a Objects<'_>) -> PyResult<Vec<Cow<'a, [u8]>>> {
    shards.iter().map(contents).collect()
}

fn as_bytes<'py>(py: Python<'py>, shard: &[u8]) -> Bound<'py, PyAny> {
    PyBytes::new(py, shard).into_any()
}

/// The shard that was given, if it is `bytes` already.
fn kept<'py>(given: &Bound<'py, PyAny>, contents: &[u8]) -> Bound<'py, PyAny> {
    if given.is_instance_of::<PyBytes>() { given.clone() } else { as_bytes(given.py(), contents) }
}

/// Adds `parity` shards to `data` equally long ones, so that any `data` of them give back the rest.
///
/// The construction decides the parity's bytes: 'vandermonde' is that of most libraries, 'cauchy'
/// that of ISA-L, 'zfec' that of zfec, and 'wide' that of reed-solomon-simd, for up to 65,536 shards.
#[pyclass(frozen, module = "ecc_codes")]
pub struct ShardCodec(shards::ShardCodec, Recipe);

impl ShardCodec {
    /// The shards, with zeros for each `None`, and the places of those.
    fn with_gaps(&self, given: &Objects<'_>) -> PyResult<(Vec<Vec<u8>>, Vec<usize>)> {
        let missing: Vec<usize> = (0..given.len()).filter(|&at| given[at].is_none()).collect();
        let len: usize = given
            .iter()
            .find(|shard| !shard.is_none())
            .map_or(Ok(0), |shard| contents(shard).map(|bytes| bytes.len()))?;
        check_room(given.len(), 2 * len)?;
        let owned = |shard: &Bound<'_, PyAny>| {
            if shard.is_none() { Ok(vec![0; len]) } else { contents(shard).map(Cow::into_owned) }
        };
        Ok((given.iter().map(owned).collect::<PyResult<_>>()?, missing))
    }
}

fn total_len(shards: &[impl AsRef<[u8]>]) -> usize {
    shards.iter().map(|shard| shard.as_ref().len()).sum()
}

#[pymethods]
impl ShardCodec {
    #[new]
    #[pyo3(signature = (data, parity, *, construction = "vandermonde"))]
    fn new(py: Python<'_>, data: usize, parity: usize, construction: &str) -> PyResult<Self> {
        let recipe =
            Recipe::of_class::<Self>(py, "data parity construction", (data, parity, construction))?;
        let construction: Construction = match construction {
            "vandermonde" => Construction::Vandermonde,
            "cauchy" => Construction::Cauchy,
            "zfec" => Construction::Zfec,
            "wide" => Construction::Wide,
            _ => {
                return Err(bad_value(
                    "construction must be 'vandermonde', 'cauchy', 'zfec' or 'wide'",
                ));
            }
        };
        shards::ShardCodec::with_construction(data, parity, construction)
            .map(|codec| Self(codec, recipe))
            .map_err(bad_value)
    }

    /// The number of data shards.
    #[getter]
    fn data(&self) -> usize {
        self.0.data_shards()
    }

    /// The number of parity shards.
    #[getter]
    fn parity(&self) -> usize {
        self.0.parity_shards()
    }

    /// Cuts bytes into the data shards, with zeros at the end.
    fn split<'py>(&self, data: &Bound<'py, PyAny>) -> PyResult<Objects<'py>> {
        let bytes = contents(data)?;
        check_room(2 * self.data() + self.parity(), bytes.len().div_ceil(self.data()))?;
        let shards = self.0.split(&bytes);
        Ok(shards[..self.data()].iter().map(|shard| as_bytes(data.py(), shard)).collect())
    }

    /// The first `length` bytes of the data shards, end to end.
    fn join<'py>(&self, shards: &Bound<'py, PyAny>, length: usize) -> PyResult<Bound<'py, PyAny>> {
        let given: Objects<'py> = objects(shards)?;
        let all = all_contents(&given)?;
        check_room(total_len(&all).min(length), 2)?;
        Ok(as_bytes(shards.py(), &self.0.join(&all, length).map_err(exception)?))
    }

    /// Takes the data shards, and returns them followed by the parity shards.
    fn encode<'py>(&self, shards: &Bound<'py, PyAny>) -> PyResult<Objects<'py>> {
        let py: Python<'py> = shards.py();
        let given: Objects<'py> = objects(shards)?;
        let data: Vec<Cow<'_, [u8]>> = all_contents(&given)?;
        let len: usize =
            data.first().filter(|_| data.len() == self.data()).map_or(0, |shard| shard.len());
        check_room(2 * self.parity() + self.data(), len)?;
        let mut parity: Vec<Vec<u8>> = (0..self.parity()).map(|_| vec![0; len]).collect();
        work(py, total_len(&data), || self.0.encode_split(&data, &mut parity))
            .map_err(exception)?;
        let data = given.iter().zip(&data).map(|(given, contents)| kept(given, contents));
        Ok(data.chain(parity.iter().map(|shard| as_bytes(py, shard))).collect())
    }

    /// Takes all shards, with None for each that is lost, and returns them whole. Raises
    /// UncorrectableError if too few are left.
    fn reconstruct<'py>(&self, shards: &Bound<'py, PyAny>) -> PyResult<Objects<'py>> {
        let given: Objects<'py> = objects(shards)?;
        let (mut all, missing) = self.with_gaps(&given)?;
        work(shards.py(), total_len(&all), || self.0.rebuild(&mut all, &missing))
            .map_err(exception)?;
        Ok(given.iter().zip(&all).map(|(given, contents)| kept(given, contents)).collect())
    }

    /// As reconstruct, and also mends shards that are present but wrong, each of which costs two
    /// parity shards. Returns the shards, and the places of the wrong ones.
    fn correct<'py>(&self, shards: &Bound<'py, PyAny>) -> PyResult<(Objects<'py>, Vec<usize>)> {
        let py: Python<'py> = shards.py();
        let (mut all, missing) = self.with_gaps(&objects(shards)?)?;
        let report =
            work(py, total_len(&all), || self.0.correct(&mut all, &missing)).map_err(exception)?;
        Ok((all.iter().map(|shard| as_bytes(py, shard)).collect(), report.corrupt))
    }

    /// Whether the parity shards match the data shards.
    fn check(&self, shards: &Bound<'_, PyAny>) -> PyResult<bool> {
        let given: Objects<'_> = objects(shards)?;
        let all: Vec<Cow<'_, [u8]>> = all_contents(&given)?;
        work(shards.py(), total_len(&all), || self.0.verify(&all)).map_err(exception)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.1.reduce(py)
    }

    fn __repr__(&self) -> String {
        format!("<ShardCodec: {} data, {} parity>", self.data(), self.parity())
    }
}
