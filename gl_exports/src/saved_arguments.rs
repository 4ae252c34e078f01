//! Finds a forwarded call's arguments among the registers that the trampoline has saved, and on the
//! program's stack. The offsets follow from the code of `sync_and_jump`.

use inkgl_core::abi::signature::Type;

/// A cursor over one call's arguments, from the first to the last.
pub struct SavedArguments {
    /// The address that the trampoline hands over.
    base: *const u8,
    /// How many slots of each kind have been taken: integer registers, vector registers and stack.
    taken: [usize; 3],
}

impl SavedArguments {
    pub fn at(base: *const u8) -> Self {
        Self { base, taken: [0; 3] }
    }

    /// The next argument, as a dump lists it.
    ///
    /// # Safety
    /// The trampoline must still be in its call, and the function's next parameter must be of `kind`.
    pub unsafe fn next(&mut self, kind: Type) -> u64 {
        let (offset, mut slot) = (self.next_offset(kind), [0; 8]);
        // SAFETY: by the caller's contract the argument is there, and no type has over 8 bytes.
        unsafe { self.base.add(offset).copy_to_nonoverlapping(slot.as_mut_ptr(), kind.bytes()) };
        kind.widen(u64::from_le_bytes(slot))
    }

    /// Integers and floats each fill their own registers, and the rest share the stack.
    #[cfg(all(unix, target_arch = "x86_64"))]
    fn next_offset(&mut self, kind: Type) -> usize {
        let [integers, vectors, stack] = &mut self.taken;
        let take = |taken: &mut usize| std::mem::replace(taken, *taken + 1);
        match kind.is_floating() {
            false if *integers < 6 => 112 - 8 * take(integers),
            true if *vectors < 8 => 8 * take(vectors),
            _ => 128 + 8 * take(stack),
        }
    }

    /// An argument's position chooses its register. The stack has room for those four too.
    #[cfg(all(windows, target_arch = "x86_64"))]
    fn next_offset(&mut self, kind: Type) -> usize {
        let [.., stack] = &mut self.taken;
        let position = std::mem::replace(stack, *stack + 1);
        match (position, kind.is_floating()) {
            (..4, false) => 96 - 8 * position,
            (..4, true) => 32 + 8 * position,
            _ => 112 + 8 * position,
        }
    }

    /// Every argument is on the stack, in one or two words.
    #[cfg(target_arch = "x86")]
    fn next_offset(&mut self, kind: Type) -> usize {
        let [.., stack] = &mut self.taken;
        4 * std::mem::replace(stack, *stack + kind.bytes().div_ceil(4))
    }
}
