//! The driver's functions as methods of a value that stands for "a context is current".

use std::ptr::NonNull;

use super::state_cache::StateCache;
use super::table::Op;
use super::words::WordReader;
use super::{Profile, loader};

/// Proof that a context is current. It cannot be sent to another thread.
#[derive(Clone, Copy)]
pub struct Gl {
    pub profile: Profile,
    /// Ten times the version of OpenGL, or of OpenGL ES.
    pub version: u8,
    pub(super) cache: Option<NonNull<StateCache>>,
}

impl Gl {
    /// Takes the context to be one of OpenGL 2.1, until [`Self::identified`] is called.
    ///
    /// # Safety
    /// A context must be current on the thread wherever the value is used.
    pub unsafe fn assume_current() -> Self {
        Self { profile: Profile::Compatibility, version: 21, cache: None }
    }

    #[inline(always)]
    pub(super) fn cache(&self) -> Option<&StateCache> {
        // SAFETY: the contract of `with_cache`.
        self.cache.map(|it| unsafe { it.as_ref() })
    }

    pub fn has_fixed_function(self) -> bool {
        self.profile == Profile::Compatibility
    }

    /// Whether the context has a feature that came with these versions of OpenGL and of OpenGL ES.
    pub fn has(self, desktop: u8, es: u8) -> bool {
        self.version >= if self.profile == Profile::Es { es } else { desktop }
    }

    /// Whether the context has version 3.0 or later.
    pub fn is_modern(self) -> bool {
        self.has(30, 30)
    }
}

macro_rules! binding {
    ($op:literal, $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? { $($safety:tt)? } $($note:ident($($value:expr),*))?) => {
        #[allow(dead_code, non_snake_case, clippy::too_many_arguments)]
        impl Gl {
            #[inline]
            pub $($safety)? fn $name(self, $($arg: $type),*) $(-> $result)? {
                type Function = unsafe extern "system" fn($($type),*) $(-> $result)?;
                // SAFETY: the signature is the registry's and a context is current. A binding that
                // reads or writes memory is `unsafe`, so its caller vouches for that memory.
                unsafe {
                    $(if let Some(cache) = self.cache() {
                        cache.$note($($value),*);
                    })?
                    std::mem::transmute::<*const (), Function>(loader::real(Op($op)))($($arg),*)
                }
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
