//! Arguments as 32-bit words. Each argument starts a new word and keeps its own representation. A
//! double takes two words.

use bytemuck::Pod;

pub const fn words_for<T>() -> usize {
    size_of::<T>().div_ceil(4)
}

pub struct WordWriter<'a>(pub &'a mut [u32]);

impl WordWriter<'_> {
    #[inline(always)]
    pub fn put<T: Pod>(&mut self, value: T) {
        let (words, rest) = std::mem::take(&mut self.0).split_at_mut(words_for::<T>());
        words.fill(0);
        bytemuck::cast_slice_mut(words)[..size_of::<T>()]
            .copy_from_slice(bytemuck::bytes_of(&value));
        self.0 = rest;
    }
}

/// Reads an array one element at a time. The program has often just written the elements, and one
/// wide read would stall until those narrow writes had finished.
///
/// # Safety
/// The array must be readable. It need not be aligned.
#[inline(always)]
pub unsafe fn read_each<T: Pod, const N: usize>(array: *const [T; N]) -> [T; N] {
    #[repr(C, packed)]
    struct Unaligned<T>(T);
    // SAFETY: the caller's contract.
    std::array::from_fn(|at| unsafe { array.cast::<Unaligned<T>>().add(at).read_volatile().0 })
}

pub struct WordReader<'a>(pub &'a [u32]);

impl WordReader<'_> {
    #[inline(always)]
    pub fn take<T: Pod>(&mut self) -> T {
        let (words, rest) = self.0.split_at(words_for::<T>());
        self.0 = rest;
        bytemuck::pod_read_unaligned(&bytemuck::cast_slice(words)[..size_of::<T>()])
    }

    /// A pointer to the copied memory that follows the other arguments, or null if there is none.
    #[inline(always)]
    pub fn rest<T>(&self) -> *const T {
        if self.0.is_empty() { std::ptr::null() } else { self.0.as_ptr().cast() }
    }
}

/// An argument of any type, as a dump lists it.
pub trait Argument {
    fn bits(self) -> u64;
}

macro_rules! arguments {
    ($($type:ty: |$value:ident| $bits:expr;)*) => {$(
        impl Argument for $type {
            fn bits(self) -> u64 {
                let $value = self;
                $bits
            }
        }
    )*};
}

arguments! {
    u8: |value| value.into();
    u32: |value| value.into();
    i32: |value| i64::from(value) as u64;
    i64: |value| value as u64;
    u64: |value| value;
    usize: |value| value as u64;
    isize: |value| value as i64 as u64;
    f32: |value| f64::from(value).to_bits();
}

impl<T> Argument for *const T {
    fn bits(self) -> u64 {
        self.expose_provenance() as u64
    }
}

impl<T> Argument for *mut T {
    fn bits(self) -> u64 {
        self.addr() as u64
    }
}
