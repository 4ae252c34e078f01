//! A plug-in opened with `RTLD_DEEPBIND` is linked straight to libGL, past any preloaded library.
//! Dropping the flag would change what else it binds to, so we relink its GL symbols alone, when
//! the program first looks something up in it.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::sync::{LazyLock, Mutex};
use std::{ptr, slice};

use inkgl_core::abi::loader::{self, Address};

use super::dlsym::dlsym;
use crate::lookup::entry_point;

/// The file names that were opened with `RTLD_DEEPBIND`, and have not been relinked since.
static PENDING: Mutex<Vec<CString>> = Mutex::new(Vec::new());

const PAGE: usize = 4096;
const DT_NEEDED: isize = 1;
const DT_PLTRELSZ: isize = 2;
const DT_STRTAB: isize = 5;
const DT_SYMTAB: isize = 6;
const DT_JMPREL: isize = 23;
// These two relocation kinds have the same numbers on x86 and x86-64.
const R_GLOB_DAT: usize = 6;
const R_JUMP_SLOT: usize = 7;

#[cfg(target_arch = "x86_64")]
mod elf {
    pub type Symbol = libc::Elf64_Sym;
    /// `DT_RELA` and `DT_RELASZ`.
    pub const RELOCATIONS: (isize, isize) = (7, 8);
    pub const KIND_BITS: u32 = 32;
}

#[cfg(target_arch = "x86")]
mod elf {
    pub type Symbol = libc::Elf32_Sym;
    /// `DT_REL` and `DT_RELSZ`.
    pub const RELOCATIONS: (isize, isize) = (17, 18);
    pub const KIND_BITS: u32 = 8;
}

/// The public start of the loader's `link_map`.
#[repr(C)]
struct LinkMap {
    base: usize,
    name: *const c_char,
    dynamic: *const (isize, usize),
}

#[repr(C)]
struct Relocation {
    offset: usize,
    /// The symbol's index in the high bits, and the relocation's kind in the low bits.
    info: usize,
    #[cfg(target_arch = "x86_64")]
    addend: isize,
}

/// Notes a library that is opened with `RTLD_DEEPBIND`. It jumps to the next `dlopen` instead of
/// calling it, because the loader searches the run paths of the object that it returns to.
#[unsafe(no_mangle)]
#[unsafe(naked)]
pub unsafe extern "C" fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void {
    tail_call!(note_dlopen)
}

/// Adds a deeply bound library to [`PENDING`], and returns the address of the next `dlopen`.
///
/// # Safety
/// `path` must be null or a C string.
unsafe extern "C" fn note_dlopen(path: *const c_char, flags: c_int) -> usize {
    static NEXT: LazyLock<usize> = LazyLock::new(|| {
        loader::next_symbol(c"dlopen").map_or(0, |next| next.as_ptr().expose_provenance())
    });
    if flags & libc::RTLD_DEEPBIND != 0
        && !path.is_null()
        && let Ok(mut pending) = PENDING.lock()
    {
        // SAFETY: `dlopen` takes a C string.
        let name = file_name(unsafe { CStr::from_ptr(path) });
        pending.retain(|other| **other != *name);
        pending.push(name.into());
    }
    *NEXT
}

fn file_name(path: &CStr) -> &CStr {
    &path[path.to_bytes().iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1)..]
}

/// Relinks `handle` and its dependencies, if it has just been opened with `RTLD_DEEPBIND`.
///
/// # Safety
/// `handle` must be a valid first argument for `dlsym`.
pub unsafe fn relink_if_new(handle: *mut c_void) {
    let is_library = handle != libc::RTLD_DEFAULT && handle != libc::RTLD_NEXT;
    if !is_library || PENDING.lock().is_ok_and(|pending| pending.is_empty()) {
        return;
    }
    // SAFETY: the handle is open, so it and its dependencies stay loaded.
    unsafe {
        let Some(object) = LinkMap::of(handle) else { return };
        let name = file_name(CStr::from_ptr(object.name));
        let is_new =
            PENDING.lock().is_ok_and(|mut it| it.extract_if(.., |it| **it == *name).count() > 0);
        if is_new {
            object.relink(handle, &mut Vec::new());
        }
    }
}

impl LinkMap {
    /// # Safety
    /// `handle` must be open, and its object must stay loaded while the result is used.
    unsafe fn of<'a>(handle: *mut c_void) -> Option<&'a Self> {
        let mut object: *const Self = ptr::null();
        // SAFETY: the caller's contract.
        unsafe {
            libc::dlinfo(handle, libc::RTLD_DI_LINKMAP, (&raw mut object).cast());
            object.as_ref()
        }
    }

    /// The values of a tag in the dynamic section. The loader has made its addresses absolute.
    fn entries(&self, tag: isize) -> impl Iterator<Item = usize> {
        // SAFETY: the section ends with a zero tag.
        let all = (0..).map(|at| unsafe { *self.dynamic.add(at) }).take_while(|entry| entry.0 != 0);
        all.filter(move |entry| entry.0 == tag).map(|entry| entry.1)
    }

    fn table<T>(&self, tag: isize) -> *const T {
        ptr::with_exposed_provenance(self.entries(tag).next().unwrap_or(0))
    }

    /// # Safety
    /// The object must be the open `plugin` or one of its dependencies.
    unsafe fn relink(&self, plugin: *mut c_void, seen: &mut Vec<usize>) {
        let is_driver =
            Address::new(self.dynamic.cast_mut().cast()).is_none_or(loader::is_in_gl_library);
        if is_driver || seen.contains(&self.base) {
            return;
        }
        seen.push(self.base);
        let (strings, symbols) =
            (self.table::<c_char>(DT_STRTAB), self.table::<elf::Symbol>(DT_SYMTAB));
        // SAFETY: these are the tables that the loader itself has used, and the caller's contract
        // keeps them loaded.
        unsafe {
            for (table, size) in [elf::RELOCATIONS, (DT_JMPREL, DT_PLTRELSZ)] {
                let Some(bytes) = self.entries(size).next().filter(|&bytes| bytes > 0) else {
                    continue;
                };
                for relocation in slice::from_raw_parts(
                    self.table::<Relocation>(table),
                    bytes / size_of::<Relocation>(),
                ) {
                    let kind = relocation.info & ((1 << elf::KIND_BITS) - 1);
                    if matches!(kind, R_GLOB_DAT | R_JUMP_SLOT)
                        && let symbol = &*symbols.add(relocation.info >> elf::KIND_BITS)
                        && let Some(ours) = replacement(
                            plugin,
                            CStr::from_ptr(strings.add(symbol.st_name as usize)),
                        )
                    {
                        overwrite(self.base + relocation.offset, ours);
                    }
                }
            }
            for needed in self.entries(DT_NEEDED) {
                let handle = libc::dlopen(strings.add(needed), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
                if !handle.is_null() {
                    Self::of(handle).inspect(|object| object.relink(plugin, seen));
                    libc::dlclose(handle);
                }
            }
        }
    }
}

/// Our function to link in place of the plug-in's import `name`, if there is one.
///
/// # Safety
/// `plugin` must be open.
unsafe fn replacement(plugin: *mut c_void, name: &CStr) -> Option<*mut c_void> {
    if name == c"dlsym" {
        return Some(dlsym as *mut c_void);
    }
    let ours = entry_point(name)?;
    // A plug-in may bring a GL implementation of its own, which we leave alone.
    // SAFETY: the caller's contract.
    unsafe { loader::symbol(plugin, name) }.filter(|&it| loader::is_in_gl_library(it)).map(|_| ours)
}

/// Writes `function` to `address`, and leaves the page's protection as it was.
///
/// # Safety
/// `address` must be a slot of a loaded object's global offset table.
unsafe fn overwrite(address: usize, function: *mut c_void) {
    let page = ptr::with_exposed_provenance_mut(address & !(PAGE - 1));
    let was_read_only = is_read_only(address);
    // SAFETY: the caller's contract; the page holds only data.
    unsafe {
        if !was_read_only || libc::mprotect(page, PAGE, libc::PROT_READ | libc::PROT_WRITE) == 0 {
            ptr::with_exposed_provenance_mut::<*mut c_void>(address).write(function);
        }
        if was_read_only {
            libc::mprotect(page, PAGE, libc::PROT_READ);
        }
    }
}

/// Whether the loader made the address read-only after linking (RELRO).
fn is_read_only(mut address: usize) -> bool {
    /// # Safety
    /// `object` must come from `dl_iterate_phdr`, and `address` must point to a `usize`.
    unsafe extern "C" fn is_in_relro(
        object: *mut libc::dl_phdr_info,
        _: usize,
        address: *mut c_void,
    ) -> c_int {
        // SAFETY: the caller's contract.
        let (object, address, headers) = unsafe {
            let object = &*object;
            (
                object,
                *address.cast::<usize>(),
                slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into()),
            )
        };
        let mut relro = headers.iter().filter(|header| header.p_type == libc::PT_GNU_RELRO);
        c_int::from(relro.any(|header| {
            let start = (object.dlpi_addr + header.p_vaddr) as usize;
            (start & !(PAGE - 1)..(start + header.p_memsz as usize) & !(PAGE - 1))
                .contains(&address)
        }))
    }
    // SAFETY: the callback's data is a pointer to a `usize`, as it requires.
    unsafe { libc::dl_iterate_phdr(Some(is_in_relro), (&raw mut address).cast()) != 0 }
}
