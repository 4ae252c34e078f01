//! The parameters of every function in the registry. Only a dump needs them, so they stay packed
//! until then.

use std::sync::LazyLock;

use super::table::Op;

/// In place of a number of parameters, this says that they are unknown.
const UNKNOWN: usize = u16::MAX as usize;

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: Type,
    /// How values are printed: `number`, `enum`, `mask` and so on. `build/signatures.rs` has them all.
    pub notation: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    /// An integer of this many bytes.
    Signed(u8),
    Unsigned(u8),
    Float,
    Double,
    /// A pointer, or a handle as wide as one.
    Pointer,
}

static SIGNATURES: LazyLock<Vec<Option<Vec<Parameter>>>> = LazyLock::new(|| {
    let lines = include_str!(concat!(env!("OUT_DIR"), "/parameters.txt")).lines();
    let parameters: Vec<_> = lines.filter_map(Parameter::parse).collect();
    let (pairs, _) = include_bytes!(concat!(env!("OUT_DIR"), "/signatures.bin")).as_chunks();
    let mut numbers = pairs.iter().map(|&pair| usize::from(u16::from_le_bytes(pair)));
    let mut signatures = Vec::new();
    while let Some(count) = numbers.next() {
        let read = || numbers.by_ref().take(count).map(|at| parameters[at]).collect();
        signatures.push((count != UNKNOWN).then(read));
    }
    signatures
});

impl Op {
    /// `None` for a function that the registry lacks.
    pub fn signature(self) -> Option<&'static [Parameter]> {
        SIGNATURES.get(usize::from(self.0))?.as_deref()
    }
}

impl Parameter {
    fn parse(line: &'static str) -> Option<Self> {
        let mut words = line.split(' ');
        Some(Self {
            name: words.next()?,
            kind: Type::named(words.next()?),
            notation: words.next()?,
        })
    }

    pub fn is_pointer(&self) -> bool {
        self.kind == Type::Pointer
    }
}

impl Type {
    fn named(name: &str) -> Self {
        let bytes = name[1..].parse::<u8>().map_or(size_of::<isize>() as u8, |bits| bits / 8);
        match name {
            "f32" => Self::Float,
            "f64" => Self::Double,
            "pointer" => Self::Pointer,
            _ if name.starts_with('i') => Self::Signed(bytes),
            _ => Self::Unsigned(bytes),
        }
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::Signed(bytes) | Self::Unsigned(bytes) => bytes.into(),
            Self::Float => 4,
            Self::Double => 8,
            Self::Pointer => size_of::<usize>(),
        }
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    /// The value in the low bytes of a register or stack slot, as a dump lists it. The other bytes
    /// may hold anything.
    pub fn widen(self, slot: u64) -> u64 {
        let spare = 64 - 8 * self.bytes();
        match self {
            Self::Signed(_) => ((slot << spare) as i64 >> spare) as u64,
            Self::Float => f64::from(f32::from_bits(slot as u32)).to_bits(),
            _ => slot << spare >> spare,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Type::*;
    use super::*;
    use crate::gl::table::FUNCTION_COUNT;

    fn kinds(function: &str) -> Option<Vec<Type>> {
        let parameters = Op::named(function.as_bytes()).unwrap().signature()?;
        Some(parameters.iter().map(|it| it.kind).collect())
    }

    #[test]
    fn each_function_has_the_types_of_its_c_declaration() {
        assert_eq!(SIGNATURES.len(), FUNCTION_COUNT);
        assert_eq!(kinds("glClientWaitSync").unwrap(), [Pointer, Unsigned(4), Unsigned(8)]);
        assert_eq!(kinds("glVertexAttrib1s").unwrap(), [Unsigned(4), Signed(2)]);
        assert_eq!(kinds("glUniform1d").unwrap(), [Signed(4), Double]);
        assert_eq!(kinds("glXSwapIntervalEXT").unwrap(), [Pointer, Pointer, Signed(4)]);
        assert_eq!(kinds("wglAllocateMemoryNV").unwrap(), [Signed(4), Float, Float, Float]);
        assert_eq!(kinds("glBufferDataSysmem"), None);
    }

    #[test]
    fn the_unused_bytes_of_a_slot_are_ignored() {
        assert_eq!(Signed(2).widen(0xdead_fffe), -2i64 as u64);
        assert_eq!(Unsigned(1).widen(0xdead_beef), 0xef);
        assert_eq!(Float.widen(0xdead << 32 | u64::from(1.5f32.to_bits())), 1.5f64.to_bits());
    }
}
