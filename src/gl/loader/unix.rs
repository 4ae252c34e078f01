//! The driver is whatever the program would have been linked to, or else the system's libGL.

use std::ffi::{CStr, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, hint, mem, ptr};

use libloading::os::unix::{Library, RTLD_LAZY, RTLD_LOCAL};

use super::{
    Address, DRIVER_VARIABLE, FUNCTION_COUNT, MARKER, Op, c_name, chosen_driver, note_found, stub,
};

pub type Dlsym = unsafe extern "system" fn(*mut c_void, *const c_char) -> *mut c_void;

const GL_LIBRARIES: [&str; 3] = ["libGL.so.1", "libOpenGL.so.0", "libGLX.so.0"];
#[cfg(target_arch = "x86_64")]
const SYSTEM_FOLDERS: [&str; 4] =
    ["/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/lib", "/usr/local/lib"];
#[cfg(target_arch = "x86")]
const SYSTEM_FOLDERS: [&str; 4] =
    ["/usr/lib/i386-linux-gnu", "/usr/lib32", "/usr/lib", "/usr/local/lib"];
/// The first symbol version of glibc on this architecture. Every later glibc has `dlsym` under it.
const FIRST_GLIBC: &CStr = if cfg!(target_arch = "x86") { c"GLIBC_2.0" } else { c"GLIBC_2.2.5" };
const EGL_LIBRARY: &str = "libEGL.so.1";
const EGL_AND_ES_LIBRARIES: [&str; 3] = [EGL_LIBRARY, "libGLESv1_CM.so.1", "libGLESv2.so.2"];

static CHOSEN: LazyLock<Option<DriverLibrary>> = LazyLock::new(chosen_driver);

/// Looks up every function in the libraries that the program links. A later look-up could wipe out
/// a message that the program has yet to fetch with `dlerror`.
pub fn find_linked() {
    for op in (0..FUNCTION_COUNT as u16).map(Op).filter(|_| CHOSEN.is_none()) {
        if let Some(found) = next_definition(&c_name(op)) {
            note_found(op, found);
        }
    }
}

/// Nothing, since GLX and EGL give the same addresses for every context.
#[derive(Default)]
pub struct ContextAddresses {}

/// # Safety
/// None on this platform.
pub unsafe fn use_addresses(_: Option<&ContextAddresses>) {}

#[cold]
pub(super) fn resolve(op: Op) -> *mut c_void {
    let function = look_up(&c_name(op)).map_or_else(|| stub(op), Address::as_ptr);
    Address::new(function).inspect(|&function| note_found(op, function));
    function
}

fn look_up(name: &CStr) -> Option<Address> {
    exported(name).or_else(|| from_get_proc_address(name))
}

pub(super) fn missing(_: Op) -> *mut c_void {
    extern "C" fn ignore() -> usize {
        0
    }
    ignore as *mut c_void
}

fn exported(name: &CStr) -> Option<Address> {
    static GL: LazyLock<Vec<DriverLibrary>> =
        LazyLock::new(|| GL_LIBRARIES.iter().filter_map(|name| system_library(name)).collect());
    static EGL: LazyLock<Option<DriverLibrary>> = LazyLock::new(|| system_library(EGL_LIBRARY));
    let in_library = || match name.to_bytes().starts_with(b"egl") {
        true => EGL.as_ref()?.symbol(name),
        false => GL.iter().find_map(|library| library.symbol(name)),
    };
    // The next definition may be another shim's, which must see the call too.
    let chosen = CHOSEN.as_ref().and_then(|library| library.symbol(name));
    chosen.or_else(|| next_definition(name)).or_else(in_library)
}

fn from_get_proc_address(name: &CStr) -> Option<Address> {
    type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *mut c_void;
    let getters: &[&CStr] = match name.to_bytes().starts_with(b"egl") {
        true => &[c"eglGetProcAddress"],
        false => &[c"glXGetProcAddressARB", c"eglGetProcAddress"],
    };
    let getter = getters.iter().find_map(|getter| exported(getter))?;
    // SAFETY: both functions have this signature, and the name is a C string.
    Address::new(unsafe { mem::transmute::<Address, GetProcAddress>(getter)(name.as_ptr()) })
}

/// The first library with this name that is not the shim, which may be installed as libGL.
fn system_library(name: &str) -> Option<DriverLibrary> {
    let listed = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
    let folders = env::split_paths(&listed).chain(SYSTEM_FOLDERS.iter().map(PathBuf::from));
    let paths = [PathBuf::from(name)].into_iter().chain(folders.map(|folder| folder.join(name)));
    paths
        .filter_map(|path| DriverLibrary::open(path.as_ref()).ok())
        .find(|library| !library.is_shim())
}

/// A library that stays loaded, because we keep the addresses of its functions.
pub(super) struct DriverLibrary(usize);

impl DriverLibrary {
    pub(super) fn open(path: &OsStr) -> Result<Self, libloading::Error> {
        Self::open_with(path, 0)
    }

    fn open_with(path: &OsStr, flags: i32) -> Result<Self, libloading::Error> {
        // SAFETY: a GL library's initialisers are safe to run in a process that uses GL.
        let library = unsafe { Library::open(Some(path), RTLD_LAZY | RTLD_LOCAL | flags) }?;
        Ok(Self(library.into_raw().expose_provenance()))
    }

    pub(super) fn symbol(&self, name: &CStr) -> Option<Address> {
        // SAFETY: the handle is never closed.
        unsafe { symbol(ptr::with_exposed_provenance_mut(self.0), name) }
    }
}

/// The C library's own `dlsym`. Calling `dlsym` by name would reach a shim's.
pub fn system_dlsym() -> Dlsym {
    static FOUND: LazyLock<Dlsym> = LazyLock::new(|| {
        // SAFETY: both names are C strings, and the symbol is `dlsym`.
        unsafe {
            mem::transmute(libc::dlvsym(libc::RTLD_NEXT, c"dlsym".as_ptr(), FIRST_GLIBC.as_ptr()))
        }
    });
    *FOUND
}

/// Looks a name up with the C library's own `dlsym`, and leaves no error for `dlerror`.
///
/// # Safety
/// `handle` must be a valid first argument for `dlsym`.
pub unsafe fn symbol(handle: *mut c_void, name: &CStr) -> Option<Address> {
    // SAFETY: the caller's contract. `black_box` rules out a tail call, which would change what
    // RTLD_NEXT means.
    let found = Address::new(hint::black_box(unsafe { system_dlsym()(handle, name.as_ptr()) }));
    if found.is_none() {
        // SAFETY: `dlerror` has no preconditions.
        unsafe { libc::dlerror() };
    }
    found
}

/// The GL function that the program would be linked to without any copy of the shim.
pub fn next_definition(name: &CStr) -> Option<Address> {
    let copy = next_symbol(MARKER);
    next_symbol(name)
        .filter(|next| copy.is_none_or(|copy| !same_file(copy.as_ptr(), next.as_ptr())))
}

pub fn next_symbol(name: &CStr) -> Option<Address> {
    // SAFETY: RTLD_NEXT is a valid handle.
    unsafe { symbol(libc::RTLD_NEXT, name) }
}

/// Whether a GL library that is already loaded, perhaps by a plug-in, has the function.
pub fn is_in_loaded_library(name: &CStr) -> bool {
    GL_LIBRARIES.iter().chain([&EGL_LIBRARY]).any(|library| {
        DriverLibrary::open_with(library.as_ref(), libc::RTLD_NOLOAD)
            .is_ok_and(|it| it.symbol(name).is_some())
    })
}

/// The function in a library or its dependencies, if the library is loaded and the function is not
/// the shim's.
pub fn in_loaded(library: impl AsRef<OsStr>, name: &CStr) -> Option<Address> {
    // SAFETY: the library is loaded already, so no initialiser runs.
    let library =
        unsafe { Library::open(Some(library.as_ref()), RTLD_LAZY | libc::RTLD_NOLOAD) }.ok()?;
    let handle = library.into_raw();
    // SAFETY: the handle is open until it is closed here, and whoever loaded the library keeps it.
    let found = unsafe {
        let found = symbol(handle, name);
        libc::dlclose(handle);
        found
    };
    found.filter(|&found| !is_ours(found))
}

/// Looks the function up as [`in_loaded`] does, in the library that holds `address`.
pub fn in_dependencies_of(address: *const c_void, name: &CStr) -> Option<Address> {
    in_loaded(file_of(address)?, name)
}

/// Whether the address is in one of the libraries that programs take the driver's functions from.
pub fn is_in_gl_library(address: Address) -> bool {
    let Some(path) = file_of(address.as_ptr()) else { return false };
    let name = path.file_name().unwrap_or_default().as_bytes();
    let is_named_as = |library: &str| {
        library.split_inclusive('.').next().is_some_and(|stem| name.starts_with(stem.as_bytes()))
    };
    let loaded =
        |name: &OsStr| DriverLibrary::open_with(name, libc::RTLD_NOLOAD).ok().map(|it| it.0);
    // A program may bring a libEGL.so of its own, such as ANGLE's, which is another implementation.
    let is_loaded_as = |library: &str| {
        loaded(library.as_ref()).is_some_and(|it| Some(it) == loaded(path.as_ref()))
    };
    GL_LIBRARIES.into_iter().any(is_named_as)
        || EGL_AND_ES_LIBRARIES.into_iter().any(|it| is_named_as(it) && is_loaded_as(it))
        || env::var_os(DRIVER_VARIABLE).is_some_and(|driver| path.ends_with(driver))
}

pub fn is_ours(address: Address) -> bool {
    same_file(address.as_ptr(), look_up as *const c_void)
}

pub fn same_file(a: *const c_void, b: *const c_void) -> bool {
    loaded_object(a).zip(loaded_object(b)).is_some_and(|(a, b)| a.dli_fbase == b.dli_fbase)
}

fn file_of(address: *const c_void) -> Option<PathBuf> {
    let name = loaded_object(address).map(|info| info.dli_fname).filter(|name| !name.is_null())?;
    // SAFETY: `dladdr` gives a C string that lives while the object is loaded.
    Some(Path::new(OsStr::from_bytes(unsafe { CStr::from_ptr(name) }.to_bytes())).into())
}

fn loaded_object(address: *const c_void) -> Option<libc::Dl_info> {
    // SAFETY: the struct is plain data, and `dladdr` takes any address.
    unsafe {
        let mut info = mem::zeroed();
        (libc::dladdr(address, &mut info) != 0).then_some(info)
    }
}
