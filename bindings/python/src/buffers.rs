//! NumPy's arrays as slices, through the buffer protocol.

use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;

/// An array in C order, to read. While it is held, NumPy neither frees nor moves its memory.
pub struct Input<T: Element>(PyBuffer<T>);

/// An array in C order, to fill. The package makes it for one call, and shows it to nobody before that ends.
pub struct Output<T: Element>(PyBuffer<T>);

impl<T: Element> FromPyObject<'_, '_> for Input<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&array)?;
        match buffer.is_c_contiguous() {
            true => Ok(Self(buffer)),
            false => Err(PyBufferError::new_err("the array is not in C order")),
        }
    }
}

impl<T: Element> FromPyObject<'_, '_> for Output<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Input(buffer) = array.extract()?;
        match buffer.readonly() {
            false => Ok(Self(buffer)),
            true => Err(PyBufferError::new_err("the output is read-only")),
        }
    }
}

impl<T: Element> Input<T> {
    pub fn values(&self) -> &[T] {
        // SAFETY: PyO3 has checked the type and the alignment. As with NumPy's own loops that release the
        // GIL, the caller must not write to the array meanwhile.
        self.0.as_slice_ptr().map_or(&[], |values| unsafe { values.as_ref() })
    }
}

impl<T: Element> Output<T> {
    pub fn values(&mut self) -> &mut [T] {
        // SAFETY: as for an input; and the array is writable, and has no other user.
        self.0.as_slice_ptr().map_or(&mut [], |mut values| unsafe { values.as_mut() })
    }
}

/// Evaluates an expression with `$llrs` turned into an [`Input`] of whichever type of LLR it holds.
macro_rules! with_llrs {
    ($llrs:ident => $body:expr) => {
        with_llrs!($llrs => $body; f32, f64, i8, i16, i32, i64)
    };
    ($llrs:ident => $body:expr; $last:ty) => {{
        let $llrs = $llrs.extract::<Input<$last>>()?;
        $body
    }};
    ($llrs:ident => $body:expr; $first:ty $(, $others:ty)+) => {
        match $llrs.extract::<Input<$first>>() {
            Ok($llrs) => $body,
            Err(_) => with_llrs!($llrs => $body; $($others),+),
        }
    };
}
pub(crate) use with_llrs;
