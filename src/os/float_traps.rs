//! Keeps the program's floating-point traps away from our arithmetic, which relies on infinities
//! and NaNs. Pascal programs and many simulations unmask those traps.
#![allow(unsafe_code)]

/// Runs `work` with every floating-point trap masked. Threads that it spawns start that way too.
#[inline]
pub fn without_float_traps<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let _masked = x86::MaskedTraps::if_needed();
    work()
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86 {
    use std::arch::asm;

    /// The bits that mask the six traps, in `MXCSR` and in the x87 control word.
    const SSE_MASKS: u32 = 0x1f80;
    const X87_MASKS: u16 = 0x3f;

    /// Holds the program's control registers, and puts them back when it is dropped.
    pub struct MaskedTraps {
        sse: u32,
        x87: u16,
    }

    impl MaskedTraps {
        /// Masks the traps. Returns `None` if they were all masked already, as they usually are.
        #[inline]
        pub fn if_needed() -> Option<Self> {
            let (mut sse, mut x87) = (0u32, 0u16);
            // SAFETY: each instruction stores one register in a variable of that register's size.
            unsafe {
                asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) &mut sse, in(reg) &mut x87, options(nostack, preserves_flags));
            }
            (sse & SSE_MASKS != SSE_MASKS || x87 & X87_MASKS != X87_MASKS).then(|| {
                load(sse | SSE_MASKS, x87 | X87_MASKS);
                Self { sse, x87 }
            })
        }
    }

    impl Drop for MaskedTraps {
        fn drop(&mut self) {
            load(self.sse, self.x87);
        }
    }

    /// Sets both control registers. The x87 flags are cleared first, since one that we have raised
    /// would trap at the program's next instruction.
    #[cold]
    fn load(sse: u32, x87: u16) {
        // SAFETY: the values are the program's own, with at most their mask bits changed.
        unsafe {
            asm!("ldmxcsr [{}]", "fnclex", "fldcw [{}]", in(reg) &sse, in(reg) &x87, options(nostack));
        }
    }
}
