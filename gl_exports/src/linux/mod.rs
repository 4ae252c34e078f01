//! GLX and EGL, and the dynamic loader's functions that programs find them with.

/// The body of a naked function of two arguments. It passes them and its return address to
/// `$route`, and jumps to the function that `$route` returns.
#[cfg(target_arch = "x86_64")]
macro_rules! tail_call {
    ($route:ident) => {
        std::arch::naked_asm!(
            "mov rdx, [rsp]",
            "push rdi",
            "push rsi",
            "push rdx",
            "call {}",
            "pop rdx",
            "pop rsi",
            "pop rdi",
            "jmp rax",
            sym $route,
        )
    };
}

#[cfg(target_arch = "x86")]
macro_rules! tail_call {
    ($route:ident) => {
        std::arch::naked_asm!(
            "push ebp",
            "mov ebp, esp",
            "and esp, -16",
            "push eax",
            "push dword ptr [ebp + 4]",
            "push dword ptr [ebp + 12]",
            "push dword ptr [ebp + 8]",
            "call {}",
            "leave",
            "jmp eax",
            sym $route,
        )
    };
}

mod deep_binding;
mod dlsym;
mod egl;
mod glx;
mod x11;

pub use egl::*;
pub use glx::*;

/// Notes the X window behind the surface that `create` makes, for the hotkeys.
fn create_surface(create: impl FnOnce() -> usize, window: impl FnOnce() -> usize) -> usize {
    // A larger number is a pointer of another window system.
    const X_IDS: std::ops::Range<usize> = 1..1 << 29;
    let surface = create();
    if let Some(window) = (surface != 0).then(window).filter(|window| X_IDS.contains(window)) {
        inkgl_core::abi::drawable::note_window(surface, window as u32);
    }
    surface
}
