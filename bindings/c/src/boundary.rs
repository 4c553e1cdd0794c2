//! What stands between a C caller and the library: checked pointers, the last error, and no panic.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{self, AssertUnwindSafe};
use std::slice;

use pcm_rtl::{Error, Result};

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub fn last_error() -> *const c_char {
    // The text is gone only while its thread is ending.
    LAST_ERROR.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The value of `work`. If it fails or panics, its message becomes this thread's last error.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Option<T> {
    let message = match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return Some(value),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            format!("pcm-rtl has a fault: {}", text.unwrap_or("it panicked"))
        }
    };
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    let _ = LAST_ERROR.try_with(|text| text.replace(message));
    None
}

pub fn null(name: &str) -> Error {
    Error::Invalid(format!("{name} is a null pointer"))
}

/// A caller's array, whose pointer and length have been checked as far as they can be.
pub struct Array<T> {
    start: *mut T,
    length: usize,
    name: &'static str,
}

impl<T> Array<T> {
    /// An empty array may be null.
    pub fn new(start: *const T, length: usize, name: &'static str) -> Result<Self> {
        if length == 0 {
            Ok(Self { start: std::ptr::dangling_mut(), length, name })
        } else if start.is_null() {
            Err(null(name))
        } else if !start.is_aligned() {
            Err(Error::Invalid(format!("{name} is not aligned for its type")))
        } else if length > isize::MAX.cast_unsigned() / size_of::<T>() {
            Err(Error::Invalid(format!("{name} cannot have {length} elements; is its length negative?")))
        } else {
            Ok(Self { start: start.cast_mut(), length, name })
        }
    }

    pub fn ensure_apart<U>(&self, other: &Array<U>) -> Result<()> {
        let overlaps = self.start.addr() < other.end() && other.start.addr() < self.end();
        match overlaps {
            true => Err(Error::Invalid(format!("{} and {} overlap", self.name, other.name))),
            false => Ok(()),
        }
    }

    fn end(&self) -> usize {
        self.start.addr().saturating_add(self.length * size_of::<T>())
    }

    /// # Safety
    /// The memory is there, and nothing writes to it while the slice lives.
    pub unsafe fn read(&self) -> &[T] {
        // SAFETY: the caller's promise, and the checks of `new`.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }

    /// # Safety
    /// The memory is there and writable, and nothing else uses it while the slice lives.
    pub unsafe fn write(&mut self) -> &mut [T] {
        // SAFETY: the caller's promise, and the checks of `new`.
        unsafe { slice::from_raw_parts_mut(self.start, self.length) }
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    #[test]
    fn a_panic_becomes_the_last_error() {
        assert_eq!(guarded::<()>(|| panic!("a\0{}", "b".len())), None);
        // SAFETY: the text lives until this thread's next failure.
        assert_eq!(unsafe { CStr::from_ptr(last_error()) }, c"pcm-rtl has a fault: a\\01");
    }
}
