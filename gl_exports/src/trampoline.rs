//! Forwards a call of any signature: syncs, then jumps to the driver with every argument in place.

use std::arch::naked_asm;
use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use inkgl_core::abi::{self, FUNCTION_COUNT, Op, loader};

use crate::saved_arguments::SavedArguments;

/// The number of spare entry points, which serve functions that the driver has and the table lacks.
const SPARES: usize = 2048;
/// The size and alignment of one spare entry point's code.
const SPARE_BYTES: usize = 16;

/// The driver's function for each spare entry point, or null while the spare is unused.
static SPARE_TARGETS: [AtomicPtr<c_void>; SPARES] =
    [const { AtomicPtr::new(ptr::null_mut()) }; SPARES];

/// An entry point that syncs and jumps to `target`, or `None` if all the spares are taken.
pub fn spare_for(target: *mut c_void) -> Option<*mut c_void> {
    let is_ours = |slot: &AtomicPtr<_>| {
        let claimed =
            slot.compare_exchange(ptr::null_mut(), target, Ordering::AcqRel, Ordering::Acquire);
        claimed.is_ok() || claimed == Err(target)
    };
    let number = SPARE_TARGETS.iter().position(is_ours)?;
    let first = (spares as *mut c_void).map_addr(|start| start.next_multiple_of(SPARE_BYTES));
    Some(first.wrapping_byte_add(number * SPARE_BYTES))
}

/// The code of all the spare entry points. Each jumps to [`sync_and_jump`] with its own number.
///
/// # Safety
/// Call only an address from [`spare_for`], with the arguments of its target.
#[unsafe(naked)]
unsafe extern "C" fn spares() {
    naked_asm!(
        ".set inkgl_spare, {first}",
        ".rept {count}",
        ".balign {bytes}",
        // mov eax, inkgl_spare
        ".byte 0xb8",
        ".long inkgl_spare",
        "jmp {next}",
        ".set inkgl_spare, inkgl_spare + 1",
        ".endr",
        first = const FUNCTION_COUNT,
        count = const SPARES,
        bytes = const SPARE_BYTES,
        next = sym sync_and_jump,
    )
}

/// Prepares for a forwarded call, and returns the driver's function. `number` is a row of the
/// table, or a spare's number counted on from the last row.
///
/// # Safety
/// Only [`sync_and_jump`] may call this, with the address that [`SavedArguments`] expects.
unsafe extern "C" fn sync(number: u32, saved: *const u8) -> *const () {
    let spare = (number as usize).checked_sub(FUNCTION_COUNT);
    let op = spare.is_none().then_some(Op(number as u16));
    if let Some(op) = op.filter(|_| abi::is_dumping()) {
        let mut saved = SavedArguments::at(saved);
        // SAFETY: the program has called the function with the registry's signature.
        unsafe { abi::note_forwarded_call(op, &mut |kind| saved.next(kind)) };
    }
    abi::prepare_for(op);
    match spare {
        Some(spare) => SPARE_TARGETS[spare].load(Ordering::Acquire).cast(),
        None => loader::real(Op(number as u16)),
    }
}

/// # Safety
/// Jump here from the start of a function, with its number in `eax`.
#[cfg(all(unix, target_arch = "x86_64"))]
#[unsafe(naked)]
pub unsafe extern "C" fn sync_and_jump() {
    naked_asm!(
        ".irp register, rdi, rsi, rdx, rcx, r8, r9",
        "push \\register",
        ".endr",
        // Eight vector arguments, and padding to align the stack.
        "sub rsp, 72",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movq [rsp + 8 * \\n], xmm\\n",
        ".endr",
        "mov edi, eax",
        "mov rsi, rsp",
        "call {sync}",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7",
        "movq xmm\\n, [rsp + 8 * \\n]",
        ".endr",
        "add rsp, 72",
        ".irp register, r9, r8, rcx, rdx, rsi, rdi",
        "pop \\register",
        ".endr",
        "jmp rax",
        sync = sym sync,
    )
}

/// # Safety
/// Jump here from the start of a function, with its number in `eax`.
#[cfg(all(windows, target_arch = "x86_64"))]
#[unsafe(naked)]
pub unsafe extern "C" fn sync_and_jump() {
    naked_asm!(
        ".irp register, rcx, rdx, r8, r9",
        "push \\register",
        ".endr",
        // The callee's 32 bytes, four vector arguments, and padding to align the stack.
        "sub rsp, 72",
        ".irp n, 0, 1, 2, 3",
        "movq [rsp + 32 + 8 * \\n], xmm\\n",
        ".endr",
        "mov ecx, eax",
        "mov rdx, rsp",
        "call {sync}",
        ".irp n, 0, 1, 2, 3",
        "movq xmm\\n, [rsp + 32 + 8 * \\n]",
        ".endr",
        "add rsp, 72",
        ".irp register, r9, r8, rdx, rcx",
        "pop \\register",
        ".endr",
        "jmp rax",
        sync = sym sync,
    )
}

/// On x86 every argument is on the stack, which may be aligned to only 4 bytes.
///
/// # Safety
/// Jump here from the start of a function, with its number in `eax`.
#[cfg(target_arch = "x86")]
#[unsafe(naked)]
pub unsafe extern "C" fn sync_and_jump() {
    naked_asm!(
        "push ebp",
        "mov ebp, esp",
        "and esp, -16",
        "sub esp, 8",
        // The first argument is past the saved frame pointer and the return address.
        "push ebp",
        "add dword ptr [esp], 8",
        "push eax",
        "call {sync}",
        "leave",
        "jmp eax",
        sync = sym sync,
    )
}
