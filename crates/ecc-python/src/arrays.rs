//! Symbols from Python's containers, and back into the same kind.

use std::borrow::Cow;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyList, PyMemoryView, PyString};

use crate::errors::{bad_value, check_room};

/// The integers that symbols and short words are held in.
pub trait Item: Copy + Default + TryFrom<i128> + Send + Sync + 'static {
    /// As `array`, `memoryview` and NumPy spell this type.
    const TYPE_CODE: &str;

    fn from_bytes(bytes: Cow<'_, [u8]>) -> Cow<'_, [Self]>;

    fn to_bytes(items: &[Self]) -> Cow<'_, [u8]>;

    /// The inverse of that.
    fn from_native(bytes: &[u8]) -> Vec<Self>;
}

impl Item for u8 {
    const TYPE_CODE: &str = "B";

    fn from_bytes(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
        bytes
    }

    fn to_bytes(items: &[u8]) -> Cow<'_, [u8]> {
        items.into()
    }

    fn from_native(bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }
}

macro_rules! wide_items {
    ($($item:ty: $code:literal),*) => {$(
        impl Item for $item {
            const TYPE_CODE: &str = $code;

            fn from_bytes(bytes: Cow<'_, [u8]>) -> Cow<'_, [Self]> {
                bytes.iter().copied().map(Self::from).collect()
            }

            fn to_bytes(items: &[Self]) -> Cow<'_, [u8]> {
                items.iter().flat_map(|item| item.to_ne_bytes()).collect()
            }

            fn from_native(bytes: &[u8]) -> Vec<Self> {
                bytes.as_chunks().0.iter().map(|&item| Self::from_ne_bytes(item)).collect()
            }
        }
    )*};
}
wide_items!(u16: "H", i32: "i", u64: "Q");

/// How an argument came, and so how its results go back.
#[derive(Clone, Copy, Default)]
pub struct Form {
    pub is_numpy: bool,
    /// The number of rows, if it has two dimensions.
    pub rows: Option<usize>,
}

pub struct Array<'a, T: Item> {
    pub items: Cow<'a, [T]>,
    pub form: Form,
    /// The items in a row, or in all if there is one dimension.
    pub row_len: usize,
}

/// The most copies of its input that a call holds at once.
const COPIES: usize = 4;

/// A broadcast array or a range can claim far more items than there is memory to copy.
fn check_len<T>(len: usize) -> PyResult<()> {
    block_code::check::in_range("the number of items", len, 0, 1 << 31).map_err(bad_value)?;
    check_room(len, COPIES * size_of::<T>())
}

fn narrow<T: Item>((at, value): (usize, i128)) -> PyResult<T> {
    let bits = 8 * size_of::<T>();
    T::try_from(value).map_err(|_| {
        bad_value(format!("item {at} is {value}, which does not fit {bits} unsigned bits"))
    })
}

fn iterated<T: Item>(object: &Bound<'_, PyAny>, takes_booleans: bool) -> PyResult<Vec<T>> {
    check_len::<T>(object.len().unwrap_or(0))?;
    let mut items = Vec::new();
    for (at, item) in object.try_iter()?.enumerate() {
        let item = item?;
        if !takes_booleans && item.is_instance_of::<PyBool>() {
            return Err(PyTypeError::new_err(
                "erasures are positions, and not a mask of booleans; use numpy.flatnonzero(mask)",
            ));
        }
        if at.is_power_of_two() {
            // An iterator may never end.
            check_len::<T>(2 * at)?;
            object.py().check_signals()?;
        }
        items.push(narrow((at, item.extract()?))?);
    }
    Ok(items)
}

/// The bytes of any buffer, whatever its items are.
pub fn raw_bytes<'a>(object: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, [u8]>> {
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(bytes.as_bytes().into());
    }
    let copy =
        |bytes: &Bound<'_, PyByteArray>| check_room(bytes.len(), 1).map(|()| bytes.to_vec().into());
    match object.cast::<PyByteArray>() {
        Ok(bytes) => copy(bytes),
        Err(_) => copy(&PyByteArray::from(PyMemoryView::from(object)?.as_any())?),
    }
}

/// Goes by way of the bytes, so that the items may have any alignment and any strides.
fn buffer_items<T: Item>(view: &Bound<'_, PyMemoryView>) -> PyResult<Vec<T>> {
    let format: String = view.getattr("format")?.extract()?;
    let size: usize = view.getattr("itemsize")?.extract()?;
    let (order, code) = format.split_at_checked(format.len().saturating_sub(1)).unwrap_or_default();
    if !["", "@", "=", "<", ">", "!"].contains(&order)
        || !"bhilqnBHILQNc".contains(code)
        || !(1..=8).contains(&size)
    {
        return Err(PyTypeError::new_err(format!(
            "the items must be integers, not of format {format:?}"
        )));
    }
    let foreign: &[&str] = if cfg!(target_endian = "big") { &["<"] } else { &[">", "!"] };
    if size > 1 && foreign.contains(&order) {
        return Err(PyTypeError::new_err("the items must be in this machine's byte order"));
    }
    let copy = view.call_method0("tobytes")?;
    let bytes = copy.cast::<PyBytes>()?.as_bytes();
    let is_signed = "bhilqn".contains(code);
    if size == size_of::<T>() && !is_signed {
        return Ok(T::from_native(bytes));
    }
    let value = |item: &[u8]| {
        let highest_first =
            (0..size).map(|at| item[if cfg!(target_endian = "big") { at } else { size - 1 - at }]);
        let unsigned = highest_first.fold(0, |value, byte| value << 8 | i128::from(byte));
        if is_signed { unsigned << (128 - 8 * size) >> (128 - 8 * size) } else { unsigned }
    };
    bytes.chunks_exact(size).map(value).enumerate().map(narrow).collect()
}

impl<'a, T: Item> Array<'a, T> {
    fn flat(items: Cow<'a, [T]>) -> Self {
        Self { row_len: items.len(), items, form: Form::default() }
    }

    /// Borrows from `bytes`, and copies all else: other threads may change it.
    pub fn read(object: &'a Bound<'_, PyAny>) -> PyResult<Self> {
        Self::of(object, true)
    }

    /// Reads a list of positions, which a mask must never pass for.
    pub fn positions(object: &'a Bound<'_, PyAny>) -> PyResult<Self> {
        Self::of(object, false)?.single()
    }

    fn of(object: &'a Bound<'_, PyAny>, takes_booleans: bool) -> PyResult<Self> {
        if object.is_instance_of::<PyBytes>() || object.is_instance_of::<PyByteArray>() {
            let bytes = raw_bytes(object)?;
            check_room(bytes.len(), COPIES * size_of::<T>())?;
            return Ok(Self::flat(T::from_bytes(bytes)));
        }
        if object.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "a str has no bytes until it is encoded: use text.encode()",
            ));
        }
        let Some(view) =
            (!object.is_instance_of::<PyList>()).then(|| PyMemoryView::from(object).ok()).flatten()
        else {
            return Ok(Self::flat(iterated(object, takes_booleans)?.into()));
        };
        let shape: Vec<usize> = view.getattr("shape")?.extract()?;
        let (rows, row_len) = match shape[..] {
            [len] => (None, len),
            [rows, len] => (Some(rows), len),
            _ => {
                return Err(bad_value(format!(
                    "the array has {} dimensions, but must have 1 or 2",
                    shape.len()
                )));
            }
        };
        check_len::<T>(row_len.saturating_mul(rows.unwrap_or(1)))?;
        let form = Form { is_numpy: object.hasattr("__array_interface__")?, rows };
        Ok(Self { items: buffer_items(&view)?.into(), form, row_len })
    }

    /// Refuses an array of many words.
    pub fn single(self) -> PyResult<Self> {
        match self.form.rows {
            Some(_) => Err(bad_value("this takes one dimension, not two")),
            None => Ok(self),
        }
    }
}

/// The items as an `array.array`.
pub fn plain_array<'py, T: Item>(py: Python<'py>, items: &[T]) -> PyResult<Bound<'py, PyAny>> {
    py.import("array")?.call_method1("array", (T::TYPE_CODE, PyBytes::new(py, &T::to_bytes(items))))
}

impl Form {
    /// A NumPy array for one; else a `memoryview` for rows, `bytes` for bytes, and an `array`.
    pub fn write<'py, T: Item>(
        self,
        py: Python<'py>,
        items: &[T],
        row_len: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        check_room(items.len(), 2 * size_of::<T>())?;
        let bytes = || PyByteArray::new(py, &T::to_bytes(items));
        match (self.is_numpy, self.rows) {
            (true, rows) => {
                let flat =
                    py.import("numpy")?.call_method1("frombuffer", (bytes(), T::TYPE_CODE))?;
                rows.map_or(Ok(flat.clone()), |rows| flat.call_method1("reshape", (rows, row_len)))
            }
            (false, Some(rows)) => {
                PyMemoryView::from(&bytes())?.call_method1("cast", (T::TYPE_CODE, (rows, row_len)))
            }
            (false, None) if size_of::<T>() == 1 => {
                Ok(PyBytes::new(py, &T::to_bytes(items)).into_any())
            }
            (false, None) => plain_array(py, items),
        }
    }

    /// One value for each word: a NumPy array or a list.
    pub fn per_word<'py, T: IntoPyObject<'py>>(
        self,
        py: Python<'py>,
        values: Vec<T>,
        dtype: &str,
    ) -> PyResult<Bound<'py, PyAny>> {
        check_room(values.len(), 48)?;
        let list = PyList::new(py, values)?.into_any();
        if self.is_numpy {
            py.import("numpy")?.call_method1("array", (list, dtype))
        } else {
            Ok(list)
        }
    }
}
