//! OpenGL 1.1 comes from the exports of the system's DLL, and the rest from `wglGetProcAddress`.

use std::cell::Cell;
use std::collections::HashMap;
use std::ffi::{CStr, CString, OsStr, c_char, c_void};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{io, mem, ptr};

use libloading::os::windows::{LOAD_WITH_ALTERED_SEARCH_PATH, Library};
use windows_sys::Win32::System::LibraryLoader::GetProcAddress;

use super::{Address, FUNCTION_COUNT, Op, c_name, chosen_driver, export_table, note_found, stub};
use crate::os::folders;

static DRIVER: LazyLock<Option<DriverLibrary>> = LazyLock::new(|| {
    // Games unload their GL library to change modes, but our threads and thread-locals live on.
    folders::pinned_module();
    chosen_driver().or_else(system_driver)
});

/// Does nothing, since on Windows no function is looked up ahead of time.
pub fn find_linked() {}

/// The functions from `wglGetProcAddress`, or null where none is known. Each pixel format may belong
/// to another driver, so each context has its own addresses.
pub struct ContextAddresses(Box<[AtomicPtr<c_void>]>);

impl Default for ContextAddresses {
    fn default() -> Self {
        Self((0..FUNCTION_COUNT).map(|_| AtomicPtr::default()).collect())
    }
}

impl ContextAddresses {
    fn of(&self, op: Op) -> &AtomicPtr<c_void> {
        &self.0[usize::from(op.0)]
    }
}

/// The latest answer for each function in any context. The program may call a function with no
/// context current, when we could not look it up.
static LATEST: LazyLock<ContextAddresses> = LazyLock::new(ContextAddresses::default);

thread_local!(static CURRENT: Cell<*const ContextAddresses> = const { Cell::new(ptr::null()) });

/// Sets the addresses of the context that is current on this thread.
///
/// # Safety
/// They must live until the next call on this thread.
pub unsafe fn use_addresses(addresses: Option<&ContextAddresses>) {
    CURRENT.set(addresses.map_or(ptr::null(), ptr::from_ref));
}

fn with_current<T>(work: impl FnOnce(&ContextAddresses) -> T) -> T {
    // SAFETY: the contract of `use_addresses`.
    work(unsafe { CURRENT.get().as_ref() }.unwrap_or(&LATEST))
}

/// Remembers what `wglGetProcAddress` told the program.
pub fn note_answer(op: Op, name: &CStr, answer: Address) {
    if exported(name).is_some() {
        return;
    }
    LATEST.of(op).store(answer.as_ptr(), Relaxed);
    with_current(|addresses| addresses.of(op).store(answer.as_ptr(), Relaxed));
}

pub(super) fn resolve(op: Op) -> *mut c_void {
    with_current(|addresses| {
        let known = addresses.of(op).load(Relaxed);
        if !known.is_null() {
            return known;
        }
        let name = c_name(op);
        if let Some(function) = exported(&name) {
            note_found(op, function);
            return function.as_ptr();
        }
        // Only a window-system function can be meant for another context than the current one.
        let latest = || {
            Address::new(LATEST.of(op).load(Relaxed))
                .filter(|_| name.to_bytes().starts_with(b"wgl"))
        };
        let function = from_driver(&name).or_else(latest).map_or_else(|| stub(op), Address::as_ptr);
        addresses.of(op).store(function, Relaxed);
        function
    })
}

/// Filters an answer of `wglGetProcAddress`. Some drivers report a missing function as a small
/// number or as -1, instead of null.
pub fn as_function(answer: *mut c_void) -> Option<Address> {
    Address::new(answer).filter(|_| !matches!(answer.addr() as isize, -1..=3))
}

fn from_driver(name: &CStr) -> Option<Address> {
    type GetProcAddress = unsafe extern "system" fn(*const c_char) -> *mut c_void;
    let getter = exported(c"wglGetProcAddress")?;
    // SAFETY: the function has this signature, and the name is a C string.
    as_function(unsafe { mem::transmute::<Address, GetProcAddress>(getter)(name.as_ptr()) })
}

/// A stub for a function that the driver lacks. On 32-bit Windows a function pops its own
/// arguments, so each total size of arguments needs its own stub.
pub(super) fn missing(op: Op) -> *mut c_void {
    #[repr(C)]
    struct Arguments<const WORDS: usize>([u32; WORDS]);
    extern "system" fn ignore<const WORDS: usize>(_: Arguments<WORDS>) -> usize {
        0
    }
    extern "system" fn ignore_none() -> usize {
        0
    }
    macro_rules! by_size {
        ($($words:literal)*) => {
            match crate::gl::table::STACK_WORDS[usize::from(op.0)] {
                $($words => ignore::<$words> as *mut c_void,)*
                _ => ignore_none as *mut c_void,
            }
        };
    }
    by_size!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17)
}

fn exported(name: &CStr) -> Option<Address> {
    DRIVER.as_ref()?.symbol(name)
}

fn system_driver() -> Option<DriverLibrary> {
    let path = folders::system_folder().join("opengl32.dll");
    match DriverLibrary::open(path.as_ref()) {
        Ok(library) if !library.is_shim() => return Some(library.led_to_us()),
        Ok(_) => log!(Warn, "{} is the shim; put the system's own file back", path.display()),
        Err(error) => log!(Warn, "{error}"),
    }
    None
}

/// A library that stays loaded, because we keep the addresses of its functions.
pub(super) struct DriverLibrary {
    module: usize,
    /// The exports that now lead to us, as they were.
    originals: HashMap<CString, usize>,
}

impl DriverLibrary {
    /// A relative path starts at our folder. Left to Windows, "opengl32.dll" would mean this DLL.
    pub(super) fn open(path: &OsStr) -> io::Result<Self> {
        let path = std::path::absolute(folders::own_folder().join(path))?;
        // SAFETY: a GL library's initialisers are safe to run in a process that uses GL.
        match unsafe { Library::load_with_flags(&path, LOAD_WITH_ALTERED_SEARCH_PATH) } {
            Ok(library) => Ok(Self::of(library.into_raw() as usize)),
            Err(error) => {
                let cause = std::error::Error::source(&error).unwrap_or(&error);
                Err(io::Error::other(format!("cannot load {}: {cause}", path.display())))
            }
        }
    }

    fn of(module: usize) -> Self {
        Self { module, originals: HashMap::new() }
    }

    fn led_to_us(mut self) -> Self {
        let ours = folders::pinned_module();
        if Self::of(ours.expose_provenance()).is_shim() {
            // SAFETY: neither module is ever freed, and ours stands in for this one.
            self.originals = unsafe {
                export_table::redirect(ptr::with_exposed_provenance_mut(self.module), ours)
            };
        }
        self
    }

    pub(super) fn symbol(&self, name: &CStr) -> Option<Address> {
        if let Some(&original) = self.originals.get(name) {
            return Address::new(ptr::with_exposed_provenance_mut(original));
        }
        let module = ptr::with_exposed_provenance_mut(self.module);
        // SAFETY: the module is never freed, and the name is a C string.
        Address::new(unsafe { GetProcAddress(module, name.as_ptr().cast()) }? as *mut c_void)
    }
}
