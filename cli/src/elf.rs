//! What a file's contents say about it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use object::read::elf::ElfFile64;
use object::{Endianness, FileKind, Object, ObjectKind, ObjectSymbol, ReadCache};

const SHIM_MARKER: &[u8] = b"inkgl_shim_marker";

/// Whether this is a shared object that defines the marker. Merely naming it is not enough.
pub fn is_shim(path: &Path) -> io::Result<bool> {
    let contents = ReadCache::new(File::open(path)?);
    let Ok(elf) = ElfFile64::<Endianness, _>::parse(&contents) else { return Ok(false) };
    let mut defined = elf.dynamic_symbols().filter(|symbol| symbol.is_definition());
    Ok(elf.kind() == ObjectKind::Dynamic
        && defined.any(|symbol| symbol.name_bytes() == Ok(SHIM_MARKER)))
}

pub fn is_32_bit(path: &Path) -> bool {
    let mut identity = [0; 16];
    // Opening a named pipe would block.
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut identity)).is_ok()
        && FileKind::parse(&identity[..]) == Ok(FileKind::Elf32)
}
