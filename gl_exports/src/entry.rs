//! The macros for each kind of entry point, which the generated list of exports invokes.

/// Calls the driver's function, whose signature is given by the arguments.
macro_rules! real {
    ($op:expr, ($($arg:ident: $type:ty),*) $(-> $result:ty)?) => {{
        type Function = unsafe extern "system" fn($($type),*) $(-> $result)?;
        std::mem::transmute::<*const (), Function>(inkgl_core::abi::loader::real($op))($($arg),*)
    }};
}

/// A function that programs call. It is `exported`, or only ever `looked_up` at run time.
macro_rules! entry {
    ($(#[$attribute:meta])* exported fn $($function:tt)*) => {
        aligned!($(#[$attribute])* #[unsafe(no_mangle)] fn $($function)*);
    };
    ($(#[$attribute:meta])* looked_up fn $($function:tt)*) => {
        aligned!($(#[$attribute])* fn $($function)*);
    };
}

#[cfg(not(all(unix, target_arch = "x86")))]
macro_rules! aligned {
    ($(#[$attribute:meta])* fn $($function:tt)*) => {
        $(#[$attribute])*
        pub unsafe extern "system" fn $($function)*
    };
}

/// Old 32-bit Linux programs keep the stack aligned to 4 bytes, and compiled code now counts on 16.
/// So the entry point aligns the stack, and calls its body with a copy of the arguments.
#[cfg(all(unix, target_arch = "x86"))]
macro_rules! aligned {
    ($(#[$attribute:meta])* fn $name:ident($($arg:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$attribute])*
        #[unsafe(naked)]
        pub unsafe extern "system" fn $name($($arg: $type),*) $(-> $result)? {
            std::arch::naked_asm!(
                "push ebp",
                "mov ebp, esp",
                "and esp, -16",
                "sub esp, 4 * (-{words} & 3)",
                ".set inkgl_word, {words}",
                ".rept {words}",
                "push dword ptr [ebp + 4 + 4 * inkgl_word]",
                ".set inkgl_word, inkgl_word - 1",
                ".endr",
                "call {body}",
                "leave",
                "ret",
                words = const 0 $(+ inkgl_core::abi::words::words_for::<$type>())*,
                body = sym $name::body,
            )
        }

        #[allow(non_camel_case_types)]
        pub enum $name {}

        impl $name {
            unsafe extern "C" fn body($($arg: $type),*) $(-> $result)? $body
        }
    };
}

/// A call that is recorded in the stream. Its last argument may point to a fixed number of values,
/// or to a number of values that the other arguments decide.
macro_rules! recorded {
    ($op:literal, $linkage:ident $name:ident($($arg:ident: $type:ty),*) $(, [$element:ty; $count:literal])?) => {
        recorded!(@fixed $op, $linkage $name($($arg: $type),*) $(values: [$element; $count])?);
    };
    (@fixed $op:literal, $linkage:ident $name:ident($($arg:ident: $type:ty),*) $($values:ident: $array:ty)?) => {
        entry!($linkage fn $name($($arg: $type,)* $($values: *const $array)?) {
            use inkgl_core::abi::{Op, FastPath, record, try_fast_path, words};
            const LENGTH: usize = 0 $(+ words::words_for::<$type>())* $(+ words::words_for::<$array>())?;

            /// # Safety
            /// The pointer must be readable whenever the returned closure is called.
            #[inline(always)]
            #[allow(unused_mut, unused_variables, unused_unsafe, clippy::too_many_arguments)]
            unsafe fn write($($arg: $type,)* $($values: *const $array)?) -> impl Fn(words::WordWriter) + Copy {
                // SAFETY: the caller's contract.
                move |mut out| unsafe { $(out.put($arg);)* $(out.put(words::read_each($values));)? }
            }

            // The slow path is a separate function, so that the fast path needs no stack frame.
            #[inline(never)]
            unsafe extern "system" fn slow_path($($arg: $type,)* $($values: *const $array)?) {
                // SAFETY: every argument is written, and the program vouches for its pointer.
                unsafe {
                    if !record(Op($op), LENGTH, write($($arg,)* $($values)?)) {
                        recorded!(@forward $op, $($arg: $type,)* $($values: *const $array,)?);
                    }
                }
            }

            // SAFETY: every argument is written, the program vouches for its pointer, and the
            // driver's function has this signature.
            unsafe {
                type Function = unsafe extern "system" fn($($type,)* $(*const $array)?);
                let next = match try_fast_path(Op($op), LENGTH, write($($arg,)* $($values)?)) {
                    FastPath::Recorded => return,
                    FastPath::Forward(real) => std::mem::transmute::<*const (), Function>(real),
                    FastPath::Missed => slow_path,
                };
                next($($arg,)* $($values)?)
            }
        });
    };
    (@forward $op:literal, $($arg:ident: $type:ty,)*) => {
        real!(inkgl_core::abi::Op($op), ($($arg: $type),*))
    };
    ($op:literal, $linkage:ident $name:ident($($arg:ident: $type:ty),*), [$element:ty]) => {
        entry!($linkage fn $name($($arg: $type,)* values: *const $element) {
            use inkgl_core::abi::{Op, hooks, words};
            let mut scalars = [0; 0 $(+ words::words_for::<$type>())*];
            #[allow(unused_mut, unused_variables)]
            let mut out = words::WordWriter(&mut scalars);
            $(out.put($arg);)*
            // SAFETY: the program vouches for its pointer.
            unsafe {
                if !hooks::record_with_memory(Op($op), &scalars, values.cast()) {
                    recorded!(@forward $op, $($arg: $type,)* values: *const $element,);
                }
            }
        });
    };
}

/// Lists a call in the dump, if one is being written.
macro_rules! note_call {
    ($op:expr, $($arg:ident),*) => {
        if inkgl_core::abi::is_dumping() {
            let arguments = [$(inkgl_core::abi::words::Argument::bits($arg)),*];
            // SAFETY: these are the call's arguments, and the program vouches for its pointers.
            unsafe { inkgl_core::abi::note_call($op, &arguments) };
        }
    };
}

/// An OpenGL 1.5 call that is not recorded.
macro_rules! observed {
    ($op:literal, $linkage:ident $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?) => {
        entry!($linkage fn $name($($arg: $type),*) $(-> $result)? {
            use inkgl_core::abi::{Op, prepare_for};
            note_call!(Op($op), $($arg),*);
            prepare_for(Some(Op($op)));
            // SAFETY: the driver has this function's contract.
            unsafe { real!(Op($op), ($($arg: $type),*) $(-> $result)?) }
        });
    };
}

/// A call that has a function of its own in `hooks`.
macro_rules! hooked {
    ($op:literal, $hook:ident, $linkage:ident $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)?) => {
        entry!($linkage fn $name($($arg: $type),*) $(-> $result)? {
            use inkgl_core::abi::{Op, hooks};
            note_call!(Op($op), $($arg),*);
            // SAFETY: the hook and the driver have this function's contract.
            unsafe { hooks::$hook(|| real!(Op($op), ($($arg: $type),*) $(-> $result)?), $($arg),*) }
        });
    };
}

/// A call that is passed to the driver through the trampoline.
macro_rules! forwarded {
    ($op:literal, exported $name:ident) => {
        forwarded!($op, #[unsafe(no_mangle)] looked_up $name);
    };
    ($op:literal, $(#[$attribute:meta])? looked_up $name:ident) => {
        $(#[$attribute])?
        #[unsafe(naked)]
        pub unsafe extern "C" fn $name() {
            std::arch::naked_asm!("mov eax, {}", "jmp {}", const $op, sym crate::trampoline::sync_and_jump)
        }
    };
}

/// Window-system functions. A body gets the call to the driver as `$forward`.
macro_rules! window_system {
    ($linkage:ident: $(fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? = |$forward:ident| $body:expr;)*) => {$(
        entry!($linkage fn $name($($arg: $type),*) $(-> $result)? {
            const OP: inkgl_core::abi::Op = inkgl_core::abi::Op::$name;
            let last_error = crate::last_error::LastError::save();
            // Looking a function up is no part of a frame.
            if !stringify!($name).contains("GetProcAddress") {
                note_call!(OP, $($arg),*);
            }
            // SAFETY: the body and the driver have this function's contract.
            unsafe {
                let $forward = || last_error.let_driver_change(|| real!(OP, ($($arg: $type),*) $(-> $result)?));
                $body
            }
        });
    )*};
}

/// Defines the table of our entry points. `_` stands for a function of another operating system.
macro_rules! addresses {
    (@of _) => {
        std::ptr::null()
    };
    (@of $name:ident) => {
        $name as *const ()
    };
    ($($name:tt)*) => {
        struct Addresses([*const (); inkgl_core::abi::FUNCTION_COUNT]);
        // SAFETY: the pointers are addresses of functions, and are never written through.
        unsafe impl Sync for Addresses {}
        /// Our entry point for each row of the table.
        static ADDRESSES: Addresses = Addresses([$(addresses!(@of $name)),*]);
    };
}
