//! The driver's functions as methods of a value that stands for "a context is current".

use std::marker::PhantomData;

use super::loader;
use super::table::Op;
use super::words::WordReader;

/// Proof that a desktop GL context is current. It cannot be sent to another thread.
#[derive(Clone, Copy)]
pub struct Gl(PhantomData<*const ()>);

impl Gl {
    /// # Safety
    /// A desktop GL context must be current on the thread wherever the value is used.
    pub unsafe fn assume_current() -> Self {
        Self(PhantomData)
    }
}

macro_rules! binding {
    ($op:literal, $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? { $($safety:tt)? }) => {
        #[allow(dead_code, non_snake_case, clippy::too_many_arguments)]
        impl Gl {
            #[inline]
            pub $($safety)? fn $name(self, $($arg: $type),*) $(-> $result)? {
                type Function = unsafe extern "system" fn($($type),*) $(-> $result)?;
                // SAFETY: the signature is the registry's and a context is current. A binding that
                // reads or writes memory is `unsafe`, so its caller vouches for that memory.
                unsafe { std::mem::transmute::<*const (), Function>(loader::real(Op($op)))($($arg),*) }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/bindings.rs"));

macro_rules! execute {
    ($($op:literal $name:ident($($read:ident)*))*) => {
        impl Gl {
            /// Makes a recorded call.
            ///
            /// # Safety
            /// `arguments` must end with all the memory that the call reads, laid out for the
            /// pixel-store settings in force.
            #[inline(always)]
            pub unsafe fn execute(self, op: Op, arguments: &[u32]) {
                let mut arguments = WordReader(arguments);
                // SAFETY: the caller's contract.
                unsafe {
                    match op.0 {
                        $($op => self.$name($(arguments.$read()),*),)*
                        _ => {}
                    }
                }
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/execute.rs"));
