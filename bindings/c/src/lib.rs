//! The models of pcm-rtl as a C library. cbindgen makes `include/pcm_rtl.h` from this file.

// The header states once what every function asks of its pointers.
#![expect(clippy::missing_safety_doc)]

mod boundary;
/// cbindgen:ignore
mod dpi;

use std::ffi::{CStr, c_char, c_int};
use std::path::PathBuf;
use std::ptr;

use boundary::{Array, guarded, null};
use pcm_rtl::api::{self, BatchDecoder, BatchEncoder, BatchOptions, Monitor};
use pcm_rtl::{Code, CoreOptions, Error, FixedPoint, Result};

/// A code and the decoder of its core. Threads can share one.
pub struct PcmRtlModel {
    code: Code,
    format: FixedPoint,
    core: CoreOptions,
    encoder: BatchEncoder,
    /// None if the file names no architecture.
    decoder: Option<BatchDecoder>,
}

impl PcmRtlModel {
    fn open(path: &CStr) -> Result<Self> {
        let (code, format, core) = api::read_config(&path_of(path))?;
        Self::new(code, format, core)
    }

    fn new(code: Code, format: FixedPoint, core: CoreOptions) -> Result<Self> {
        let decoder = |_| BatchDecoder::new(&code, core.build(code.clone(), format)?.decoder_settings()?);
        let decoder = core.arch.map(decoder).transpose()?;
        Ok(Self { encoder: BatchEncoder::new(&code), decoder, code, format, core })
    }
}

#[cfg(unix)]
fn path_of(text: &CStr) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes()).into()
}

#[cfg(not(unix))]
fn path_of(text: &CStr) -> PathBuf {
    text.to_string_lossy().into_owned().into()
}

/// A simulator's threads are its own affair, so a call starts none.
fn this_thread() -> BatchOptions {
    let mut options = BatchOptions::default();
    options.threads = Some(1);
    options
}

/// `model` is null or open.
unsafe fn with_model<T>(
    model: *const PcmRtlModel,
    work: impl FnOnce(&PcmRtlModel) -> Result<T>,
) -> Option<T> {
    // SAFETY: the caller's promise.
    guarded(|| work(unsafe { model.as_ref() }.ok_or_else(|| null("model"))?))
}

fn handle(model: Option<PcmRtlModel>) -> *mut PcmRtlModel {
    model.map_or(ptr::null_mut(), |model| Box::into_raw(Box::new(model)))
}

fn exit_code(outcome: Option<()>) -> c_int {
    outcome.map_or(-1, |()| 0)
}

/// Reads a pcm.toml, such as the one in a core's folder. Returns NULL if it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_open(path: *const c_char) -> *mut PcmRtlModel {
    // SAFETY: a path that is not null is a C string.
    let path = (!path.is_null()).then(|| unsafe { CStr::from_ptr(path) });
    handle(guarded(|| PcmRtlModel::open(path.ok_or_else(|| null("path"))?)))
}

/// A new model of the same core, for the frames of one word of s_axis_config_tdata: a mode, or a code of 5G. Free it like any other.
/// Returns NULL for a word that the core does not allow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_with_word(model: *const PcmRtlModel, word: u64) -> *mut PcmRtlModel {
    let for_word = |model: &PcmRtlModel| {
        let mode = usize::try_from(word).ok().and_then(|number| model.core.modes.get(number));
        let format = mode.map_or(model.format, pcm_rtl::Mode::format);
        PcmRtlModel::new(model.core.code_of_word(word)?, format, model.core.clone())
    };
    // SAFETY: the header's rule for pointers.
    handle(unsafe { with_model(model, for_word) })
}

/// Frees a model, which must not be used again. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_free(model: *mut PcmRtlModel) {
    if !model.is_null() {
        guarded(|| {
            // SAFETY: it came from `handle`, and is freed once.
            drop(unsafe { Box::from_raw(model) });
            Ok(())
        });
    }
}

/// Why this thread's last failed call failed, or "". The text lasts until its next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn pcm_rtl_last_error() -> *const c_char {
    boundary::last_error()
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn pcm_rtl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The payload bits of a frame, or 0 if the model is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_payload_bits(model: *const PcmRtlModel) -> usize {
    // SAFETY: the header's rule for pointers.
    unsafe { with_model(model, |model| Ok(model.code.payload_bits())) }.unwrap_or(0)
}

/// The coded bits of a frame, and so its LLRs, or 0 if the model is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_frame_bits(model: *const PcmRtlModel) -> usize {
    // SAFETY: the header's rule for pointers.
    unsafe { with_model(model, |model| Ok(model.code.frame_bits())) }.unwrap_or(0)
}

/// Encodes whole frames. The coded bits are in transmission order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_encode(
    model: *const PcmRtlModel,
    payload: *const u8,
    payload_length: usize,
    coded: *mut u8,
    coded_length: usize,
) -> c_int {
    // SAFETY: the header's rule for pointers, and the arrays are apart.
    exit_code(unsafe {
        with_model(model, |model| {
            let payload = Array::new(payload, payload_length, "payload")?;
            let mut coded = Array::new(coded, coded_length, "coded")?;
            coded.ensure_apart(&payload)?;
            model.encoder.encode(payload.read(), coded.write(), &this_thread(), &Monitor::default())
        })
    })
}

/// Scales, rounds and clamps `length` LLRs to the bytes that the core takes. A NaN is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_quantise(
    model: *const PcmRtlModel,
    llrs: *const f64,
    quantised: *mut i8,
    length: usize,
) -> c_int {
    // SAFETY: the header's rule for pointers, and the arrays are apart.
    exit_code(unsafe {
        with_model(model, |model| {
            let llrs = Array::new(llrs, length, "llrs")?;
            let mut quantised = Array::new(quantised, length, "quantised")?;
            quantised.ensure_apart(&llrs)?;
            api::quantise(model.format, llrs.read(), quantised.write())
        })
    })
}

/// Decodes `frames` frames as the core would, from the bytes of its s_axis_tdata. Each gets its payload,
/// and its m_axis_tuser in `status`. A frame that is not good is a result, and no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pcm_rtl_decode(
    model: *const PcmRtlModel,
    llrs: *const i8,
    llrs_length: usize,
    payload: *mut u8,
    payload_length: usize,
    status: *mut u16,
    frames: usize,
) -> c_int {
    let no_core = |code: &Code| {
        let arch = if code.nr_link().is_some() { "nr" } else { "lli" };
        Error::Invalid(format!(
            "this pcm.toml names no core to decode like; add a line such as arch = \"{arch}\""
        ))
    };
    // SAFETY: the header's rule for pointers, and the arrays are apart.
    exit_code(unsafe {
        with_model(model, |model| {
            let decoder = model.decoder.as_ref().ok_or_else(|| no_core(&model.code))?;
            let llrs = Array::new(llrs, llrs_length, "llrs")?;
            let mut payload = Array::new(payload, payload_length, "payload")?;
            let mut status = Array::new(status, frames, "status")?;
            payload.ensure_apart(&llrs).and(status.ensure_apart(&llrs)).and(status.ensure_apart(&payload))?;
            decoder.decode(llrs.read(), payload.write(), status.write(), &this_thread(), &Monitor::default())
        })
    })
}

/// Status: every check passed.
pub const PCM_RTL_GOOD: u16 = 1;
/// Status: the strategy called for a second round.
pub const PCM_RTL_SECOND_ROUND: u16 = 2;
/// Status: the final mutual bits break the sharing rule.
pub const PCM_RTL_SHARING_BROKEN: u16 = 8;
/// Status: block 0 passed its CRC. Shift it left by b for block b.
pub const PCM_RTL_BLOCK_PASSED: u16 = 256;
