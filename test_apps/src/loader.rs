//! The dynamic loader, called as a C program calls it.

use std::ffi::{CStr, CString, c_int, c_void};
use std::path::{Path, PathBuf};
use std::{fs, mem};

/// One of the libraries built from `helpers/`.
pub fn helper_path(name: &str) -> PathBuf {
    Path::new(env!("OUT_DIR")).join(format!("{name}.so"))
}

/// A handle that is never closed.
#[derive(Clone, Copy)]
pub struct Scope(*mut c_void);

impl Scope {
    pub const DEFAULT: Self = Self(libc::RTLD_DEFAULT);
    pub const NEXT: Self = Self(libc::RTLD_NEXT);

    pub fn open(path: impl AsRef<Path>, flags: c_int) -> Self {
        let path = CString::new(path.as_ref().as_os_str().as_encoded_bytes()).expect("a path");
        // SAFETY: the path ends in a zero, and the apps open only GL, libm and the helpers.
        let handle = unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | flags) };
        assert!(!handle.is_null(), "{:?}", take_error());
        Self(handle)
    }

    pub fn find(self, name: &CStr) -> *const c_void {
        // SAFETY: the handle is open, and the name ends in a zero.
        unsafe { libc::dlsym(self.0, name.as_ptr()) }
    }

    /// # Safety
    /// `F` must be the function's pointer type.
    pub unsafe fn function<F>(self, name: &CStr) -> F {
        // SAFETY: the caller's contract.
        unsafe { as_function(self.find(name)) }
    }
}

/// # Safety
/// `F` must be the pointer type of the function at the address, unless that is null.
pub unsafe fn as_function<F>(address: *const c_void) -> F {
    assert!(!address.is_null(), "a function is missing");
    // SAFETY: the caller's contract.
    unsafe { mem::transmute_copy(&address) }
}

pub fn take_error() -> Option<String> {
    // SAFETY: the message is null or a C string, and is copied at once.
    unsafe { libc::dlerror().as_ref().map(|text| CStr::from_ptr(text).to_string_lossy().into()) }
}

/// The name of the file that an address lies in.
#[expect(clippy::not_unsafe_ptr_arg_deref, reason = "the address is only compared")]
pub fn file_of(address: *const c_void) -> Option<String> {
    // SAFETY: the struct is plain data, `dladdr` takes any address, and it gives a C string.
    let path = unsafe {
        let mut info = mem::zeroed();
        (libc::dladdr(address, &mut info) != 0).then(|| CStr::from_ptr(info.dli_fname))?
    };
    Some(path.to_str().ok()?.rsplit('/').next()?.into())
}

pub fn is_loaded(file: &str) -> bool {
    let mappings = fs::read_to_string("/proc/self/maps").expect("the process's mappings");
    mappings.contains(&format!("/{file}"))
}
