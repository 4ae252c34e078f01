//! Rust seeds its hash maps with `ProcessPrng`, from a DLL that Wine 8 lacks. A file that
//! imports it does not load there, so we fill that import's slot ourselves. The command
//! reads this file too.

#[link(name = "advapi32")]
unsafe extern "system" {
    #[link_name = "SystemFunction036"]
    fn RtlGenRandom(bytes: *mut u8, count: u32) -> u8;
}

/// # Safety
/// `bytes` must point to `count` writable bytes.
unsafe extern "system" fn process_prng(bytes: *mut u8, count: usize) -> i32 {
    // SAFETY: the caller's contract. A seed is short, so its length fits in 32 bits.
    unsafe { RtlGenRandom(bytes, count as u32) }.into()
}

// Callers use the import slot or the plain name. Both are defined in assembly, because a definition
// in Rust would be exported from the DLL.
std::arch::global_asm!(
    ".section .rdata, \"dr\"",
    ".balign 8",
    ".globl __imp_ProcessPrng",
    "__imp_ProcessPrng:",
    ".dc.a {ours}",
    ".text",
    ".globl ProcessPrng",
    "ProcessPrng:",
    "jmp {ours}",
    ours = sym process_prng,
);
