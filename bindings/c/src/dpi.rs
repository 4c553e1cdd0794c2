//! The entry points of `pcm_rtl_pkg.sv`.
//!
//! A simulator writes a header of its own for what a package imports, with the types of DPI. Under the
//! names of `pcm_rtl.h` the two would conflict, so each function is here under a second name.

use std::ffi::{CStr, c_char, c_int};

use pcm_rtl::Error;

use crate::PcmRtlModel;
use crate::boundary::{guarded, null};

type Model = *const PcmRtlModel;

macro_rules! second_names {
    ($($second:ident = $first:ident($($name:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $second($($name: $type),*) -> $result {
            // SAFETY: the caller keeps the rules of the function that this stands for.
            unsafe { crate::$first($($name),*) }
        }
    )*};
}

second_names! {
    pcm_rtl_dpi_open = pcm_rtl_open(path: *const c_char) -> *mut PcmRtlModel;
    pcm_rtl_dpi_with_word = pcm_rtl_with_word(model: Model, word: u64) -> *mut PcmRtlModel;
    pcm_rtl_dpi_free = pcm_rtl_free(model: *mut PcmRtlModel) -> ();
    pcm_rtl_dpi_payload_bits = pcm_rtl_payload_bits(model: Model) -> usize;
    pcm_rtl_dpi_frame_bits = pcm_rtl_frame_bits(model: Model) -> usize;
    pcm_rtl_dpi_encode = pcm_rtl_encode(model: Model, payload: *const u8, a: usize, coded: *mut u8, e: usize) -> c_int;
    pcm_rtl_dpi_quantise = pcm_rtl_quantise(model: Model, llrs: *const f64, bytes: *mut i8, length: usize) -> c_int;
    pcm_rtl_dpi_decode = pcm_rtl_decode(
        model: Model, llrs: *const i8, e: usize, payload: *mut u8, a: usize, status: *mut u16, frames: usize
    ) -> c_int;
}

#[unsafe(no_mangle)]
pub extern "C" fn pcm_rtl_dpi_last_error() -> *const c_char {
    crate::pcm_rtl_last_error()
}

/// Makes the package's own refusal the last error, so that there is one place for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_dpi_refuse(reason: *const c_char) {
    // SAFETY: a reason that is not null is a C string.
    let reason =
        (!reason.is_null()).then(|| unsafe { CStr::from_ptr(reason) }.to_string_lossy().into_owned());
    guarded::<()>(|| Err(reason.map_or_else(|| null("reason"), Error::Invalid)));
}
