//! Symbols from Python's containers, and back into the same kind.

use std::borrow::Cow;

use pyo3::buffer::{Element, ElementType, PyUntypedBuffer};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PyString};

use crate::errors::bad_value;

/// The integers that symbols and short words are held in.
pub trait Item: Element + Default + TryFrom<i128> + Send + Sync + 'static {
    /// As `array`, `memoryview` and NumPy spell this type.
    const TYPE_CODE: &str;

    fn from_bytes(bytes: Cow<'_, [u8]>) -> Cow<'_, [Self]>;

    fn to_bytes(items: &[Self]) -> Cow<'_, [u8]>;
}

impl Item for u8 {
    const TYPE_CODE: &str = "B";

    fn from_bytes(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
        bytes
    }

    fn to_bytes(items: &[u8]) -> Cow<'_, [u8]> {
        items.into()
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

/// A broadcast array or a range can claim far more items than there is memory to copy.
fn check_len(len: usize) -> PyResult<()> {
    block_code::check::in_range("the number of items", len, 0, 1 << 31).map(drop).map_err(bad_value)
}

fn narrowed<T: Item>(values: impl Iterator<Item = i128>) -> PyResult<Vec<T>> {
    let bits: usize = 8 * size_of::<T>();
    let narrow = |(at, value): (usize, i128)| {
        T::try_from(value).map_err(|_| {
            bad_value(format!("item {at} is {value}, which does not fit {bits} unsigned bits"))
        })
    };
    values.enumerate().map(narrow).collect()
}

fn converted<Given: Element + Into<i128>, T: Item>(
    py: Python<'_>,
    buffer: &PyUntypedBuffer,
) -> PyResult<Vec<T>> {
    narrowed(buffer.as_typed::<Given>()?.to_vec(py)?.into_iter().map(Into::into))
}

fn buffer_items<T: Item>(py: Python<'_>, buffer: &PyUntypedBuffer) -> PyResult<Vec<T>> {
    use ElementType::{SignedInteger, UnsignedInteger};
    let is_native: bool =
        !matches!(buffer.format().to_bytes(), [b'>' | b'!', ..]) || cfg!(target_endian = "big");
    match ElementType::from_format(buffer.format()) {
        _ if !is_native => {
            Err(PyTypeError::new_err("the items must be in this machine's byte order"))
        }
        _ if T::is_compatible_format(buffer.format()) => buffer.as_typed::<T>()?.to_vec(py),
        UnsignedInteger { bytes: 1 } => converted::<u8, T>(py, buffer),
        UnsignedInteger { bytes: 2 } => converted::<u16, T>(py, buffer),
        UnsignedInteger { bytes: 4 } => converted::<u32, T>(py, buffer),
        UnsignedInteger { bytes: 8 } => converted::<u64, T>(py, buffer),
        SignedInteger { bytes: 1 } => converted::<i8, T>(py, buffer),
        SignedInteger { bytes: 2 } => converted::<i16, T>(py, buffer),
        SignedInteger { bytes: 4 } => converted::<i32, T>(py, buffer),
        SignedInteger { bytes: 8 } => converted::<i64, T>(py, buffer),
        _ => Err(PyTypeError::new_err(format!(
            "the items must be integers, not of format {:?}",
            buffer.format()
        ))),
    }
}

impl<'a, T: Item> Array<'a, T> {
    fn flat(items: Cow<'a, [T]>) -> Self {
        Self { row_len: items.len(), items, form: Form::default() }
    }

    /// Borrows from `bytes`, and copies all else: other threads may change it.
    pub fn read(object: &'a Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(bytes) = object.cast::<PyBytes>() {
            return Ok(Self::flat(T::from_bytes(bytes.as_bytes().into())));
        }
        if let Ok(bytes) = object.cast::<PyByteArray>() {
            return Ok(Self::flat(T::from_bytes(bytes.to_vec().into())));
        }
        if object.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(
                "a str has no bytes until it is encoded: use text.encode()",
            ));
        }
        let Ok(buffer) = PyUntypedBuffer::get(object) else {
            check_len(object.len().unwrap_or(0))?;
            let values: Vec<i128> =
                object.try_iter()?.map(|item| item?.extract()).collect::<PyResult<_>>()?;
            return Ok(Self::flat(narrowed(values.into_iter())?.into()));
        };
        let (rows, row_len) = match *buffer.shape() {
            [len] => (None, len),
            [rows, len] => (Some(rows), len),
            _ => {
                return Err(bad_value(format!(
                    "the array has {} dimensions, but must have 1 or 2",
                    buffer.dimensions()
                )));
            }
        };
        check_len(buffer.item_count())?;
        let form = Form { is_numpy: object.hasattr("__array_interface__")?, rows };
        Ok(Self { items: buffer_items(object.py(), &buffer)?.into(), form, row_len })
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
        let list: Bound<'py, PyAny> = pyo3::types::PyList::new(py, values)?.into_any();
        if self.is_numpy {
            py.import("numpy")?.call_method1("array", (list, dtype))
        } else {
            Ok(list)
        }
    }
}
