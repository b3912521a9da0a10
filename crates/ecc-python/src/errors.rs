//! From the libraries' errors to Python's exceptions, and when to let other threads run.

use std::fmt::Display;

use pyo3::exceptions::{PyException, PyMemoryError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    ecc_codes,
    UncorrectableError,
    PyException,
    "There is too much damage to correct."
);
pyo3::create_exception!(
    ecc_codes.reedsolo,
    ReedSolomonError,
    UncorrectableError,
    "A message cannot be corrected."
);

/// With fewer symbols than this, giving up the interpreter's lock costs more than the work.
const LONG_WORK: usize = 8 << 10;

pub fn bad_value(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn exception(error: block_code::Error) -> PyErr {
    match error.is_uncorrectable() {
        true => UncorrectableError::new_err(error.to_string()),
        false => bad_value(error),
    }
}

/// Does work on so many symbols, without the interpreter's lock if they are many.
#[inline]
pub fn work<T: Send>(py: Python<'_>, symbols: usize, job: impl FnOnce() -> T + Send) -> T {
    if symbols < LONG_WORK { job() } else { py.detach(job) }
}

/// Raises MemoryError unless so many items of `size` bytes could be allocated. Rust aborts where an
/// allocation fails, so each call asks first for all that it will need.
#[inline]
pub fn check_room(count: usize, size: usize) -> PyResult<()> {
    let bytes = count.saturating_mul(size);
    let mut probe = Vec::<u8>::new();
    match bytes < 1 << 20 || std::hint::black_box(&mut probe).try_reserve_exact(bytes).is_ok() {
        true => Ok(()),
        false => Err(PyMemoryError::new_err(format!("this call needs up to {bytes} bytes"))),
    }
}
