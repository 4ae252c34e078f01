//! Leads the exports of the system's `opengl32.dll` to ours. PyOpenGL loads that DLL by its path, and its
//! calls would otherwise overtake those of a toolkit that has found ours by name.

use std::collections::HashMap;
use std::ffi::{CStr, CString, c_void};
use std::ptr;

use windows_sys::Win32::Foundation::HMODULE;
use windows_sys::Win32::System::LibraryLoader::GetProcAddress;
use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RESERVE, PAGE_EXECUTE_READ, PAGE_EXECUTE_READWRITE, PAGE_READWRITE,
    VirtualAlloc, VirtualProtect,
};

/// Places in a PE image: of the headers, of their entry for the exports, and within the export directory.
const HEADERS: u32 = 0x3c;
const EXPORTS: u32 = if cfg!(target_pointer_width = "64") { 0x88 } else { 0x78 };
const NAME_COUNT: u32 = 0x18;
const FUNCTIONS: u32 = 0x1c;
const NAMES: u32 = 0x20;
const ORDINALS: u32 = 0x24;
/// `jmp [rip]`, which an address follows.
const JUMP: [u8; 6] = [0xff, 0x25, 0, 0, 0, 0];
const JUMP_BYTES: usize = 16;

/// Changes each export that `ours` has too, and returns what it was before.
///
/// # Safety
/// Both modules must stay loaded, and their functions of one name must have one signature.
pub unsafe fn redirect(system: HMODULE, ours: HMODULE) -> HashMap<CString, usize> {
    let (base, mut originals) = (system.cast::<u8>(), HashMap::new());
    // SAFETY: the loader has accepted the image, so its tables are within it. Each entry is changed by one
    // aligned write, after its jump has been made.
    unsafe {
        let at = |offset: u32| base.add(offset as usize);
        let word = |offset| at(offset).cast::<u32>().read_unaligned();
        let directory = word(word(HEADERS) + EXPORTS);
        let [count, functions, names, ordinals] =
            [NAME_COUNT, FUNCTIONS, NAMES, ORDINALS].map(|it| word(directory + it));
        let mut changes = Vec::new();
        for index in 0..count {
            let name = CStr::from_ptr(at(word(names + 4 * index)).cast());
            let [old, new] = [system, ours]
                .map(|it| GetProcAddress(it, name.as_ptr().cast()).map(|it| it as usize));
            let ordinal = at(ordinals + 2 * index).cast::<u16>().read_unaligned();
            if let Some((old, new)) = old.zip(new) {
                originals.insert(name.into(), old);
                changes.push((at(functions + 4 * u32::from(ordinal)).cast::<u32>(), new));
            }
        }
        let targets = within_reach(base, changes.iter().map(|it| it.1).collect());
        for ((entry, _), target) in changes.into_iter().zip(targets.unwrap_or_default()) {
            let mut protection = 0;
            // The table may share its page with code that is running.
            if VirtualProtect(entry.cast(), 4, PAGE_EXECUTE_READWRITE, &mut protection) != 0 {
                entry.write_volatile(target.wrapping_sub(base.addr()) as u32);
                VirtualProtect(entry.cast(), 4, protection, &mut protection);
            }
        }
    }
    originals
}

/// An entry is a 32-bit offset from the image's base. So on 64-bit Windows it leads to a jump near the image.
fn within_reach(base: *mut u8, functions: Vec<usize>) -> Option<Vec<usize>> {
    const GRANULE: usize = 1 << 16;
    if cfg!(target_pointer_width = "32") {
        return Some(functions);
    }
    let bytes = JUMP_BYTES * functions.len();
    // SAFETY: only memory that has just been allocated is written, and it has room for each jump.
    unsafe {
        let allocate = |step| {
            VirtualAlloc(
                base.wrapping_add(step * GRANULE).cast(),
                bytes,
                MEM_RESERVE | MEM_COMMIT,
                PAGE_READWRITE,
            )
        };
        let first: *mut c_void =
            (1..i32::MAX as usize / GRANULE).map(allocate).find(|it| !it.is_null())?;
        let jumps = functions.iter().enumerate().map(|(index, function)| {
            let (code, place) = (
                [&JUMP[..], &function.to_le_bytes()].concat(),
                first.cast::<u8>().add(JUMP_BYTES * index),
            );
            ptr::copy_nonoverlapping(code.as_ptr(), place, code.len());
            place.addr()
        });
        let jumps = jumps.collect();
        (VirtualProtect(first, bytes, PAGE_EXECUTE_READ, &mut 0) != 0).then_some(jumps)
    }
}
