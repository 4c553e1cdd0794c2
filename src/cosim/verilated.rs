//! Calls a Verilated model through `sim/shim.cpp`.

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::pins::{Instance, Model, Pins, PowerUp, Registers};
use crate::error::{Error, Result, ensure};
use crate::hdl::Design;
use crate::toolchain::library::{Builder, ENTRY_POINT};
use crate::toolchain::verilator::{Features, fingerprint};

/// The seeds that the shim takes for registers that are not random.
const ALL_ZEROS: i32 = -1;
const ALL_ONES: i32 = -2;

#[repr(C)]
struct Interface {
    ports: usize,
    /// The bytes that `step` reads or writes for each port.
    port_bytes: *const usize,
    create: unsafe extern "C" fn(*mut *mut c_void, i32, *const c_char) -> *const c_char,
    step: unsafe extern "C" fn(*mut c_void, *mut u8) -> *const c_char,
    destroy: unsafe extern "C" fn(*mut c_void, *const c_char),
    write_coverage: unsafe extern "C" fn(*mut c_void, *const c_char),
}

type EntryPoint = unsafe extern "C" fn() -> *const Interface;

include!(concat!(env!("OUT_DIR"), "/prebuilt.rs"));

// SAFETY: it is a constant, and so is what it points to.
unsafe impl Sync for Interface {}

pub(super) struct Verilated {
    interface: &'static Interface,
    /// Of all ports.
    bytes: usize,
    /// The address of the latest instance, while that is alive.
    latest: Mutex<Option<usize>>,
}

impl Verilated {
    /// The model that is linked in, if this is a default core to the letter, or else one from the cache.
    pub fn new(design: &Design, features: Features, optimised: bool, note: &dyn Fn(&str)) -> Result<Self> {
        let wanted = fingerprint(design);
        let entry_point = match PREBUILT.iter().find(|(known, _)| *known == wanted) {
            Some(&(_, entry_point)) if features == Features::default() => entry_point,
            _ => load(&Builder::find(features)?.library(design, optimised, note)?.path)?,
        };
        // SAFETY: the shim returns a constant of this layout, and its library is never unloaded.
        let interface = unsafe { &*entry_point() };
        // SAFETY: the shim's array has an element for each port.
        let found = unsafe { std::slice::from_raw_parts(interface.port_bytes, interface.ports) };
        for ((port, wanted), &found) in design.ports.iter().zip(Pins::new(&design.ports).sizes()).zip(found) {
            ensure!(
                found == wanted,
                "{} of {} does not have the width that pcm.toml gives it; run `pcm-rtl gen` again",
                port.name,
                design.top
            );
        }
        Ok(Self { interface, bytes: found.iter().sum(), latest: Mutex::default() })
    }

    fn latest(&self) -> MutexGuard<'_, Option<usize>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn load(path: &Path) -> Result<EntryPoint> {
    let failed = |error| Error::Tool(format!("cannot load {}: {error}", path.display()));
    // SAFETY: the library was compiled from the shim, and its checksum has been checked.
    let library = unsafe { libloading::Library::new(path) }.map_err(failed)?;
    // Its thread-local destructors may run at any later time, so it must stay loaded.
    let library: &libloading::Library = Box::leak(Box::new(library));
    // SAFETY: the shim defines the entry point with this type.
    unsafe { library.get::<EntryPoint>(ENTRY_POINT) }.map(|symbol| *symbol).map_err(failed)
}

fn c_path(path: Option<&Path>) -> Option<CString> {
    CString::new(path?.as_os_str().as_encoded_bytes()).ok()
}

fn pointer(text: Option<&CStr>) -> *const c_char {
    text.map_or(ptr::null(), CStr::as_ptr)
}

/// # Safety
/// `error` is null or a C string.
unsafe fn outcome(error: *const c_char) -> std::result::Result<(), String> {
    if error.is_null() {
        return Ok(());
    }
    // SAFETY: the caller's promise.
    Err(unsafe { CStr::from_ptr(error) }.to_string_lossy().into_owned())
}

/// The raw pointer keeps it on the thread that made it, as Verilator requires.
struct Running<'a> {
    model: &'a Verilated,
    instance: *mut c_void,
    coverage: Option<CString>,
}

impl Model for Verilated {
    fn power_up(&self, how: PowerUp) -> std::result::Result<Box<dyn Instance + '_>, String> {
        let mut running = Running { model: self, instance: ptr::null_mut(), coverage: c_path(how.coverage) };
        // Verilator takes a seed of 0 as leave to choose its own.
        let seed = match how.registers {
            Registers::Random => (how.seed >> 1).max(1).cast_signed(),
            Registers::Zeros => ALL_ZEROS,
            Registers::Ones => ALL_ONES,
        };
        let waveform = c_path(how.waveform);
        // SAFETY: `create` always makes an instance, and does not keep the path.
        unsafe {
            outcome((self.interface.create)(&raw mut running.instance, seed, pointer(waveform.as_deref())))
        }?;
        *self.latest() = Some(running.instance.expose_provenance());
        Ok(Box::new(running))
    }

    fn write_coverage(&self, path: &Path) {
        if let Some(address) = *self.latest() {
            let (instance, path) = (ptr::with_exposed_provenance_mut(address), c_path(Some(path)));
            // SAFETY: the lock keeps the instance alive, and this call only reads its counters.
            unsafe { (self.interface.write_coverage)(instance, pointer(path.as_deref())) }
        }
    }
}

impl Instance for Running<'_> {
    fn step(&mut self, pins: &mut Pins) -> std::result::Result<(), String> {
        let storage = pins.storage_mut();
        assert_eq!(storage.len(), self.model.bytes, "these pins are another core's");
        // SAFETY: the instance is alive, and the storage has the bytes of all its ports.
        unsafe { outcome((self.model.interface.step)(self.instance, storage.as_mut_ptr())) }
    }
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.model.latest().take_if(|address| *address == self.instance.addr());
        // SAFETY: the instance came from `create`, and is not used again.
        unsafe { (self.model.interface.destroy)(self.instance, pointer(self.coverage.as_deref())) }
    }
}
