//! What the contents of a program or a library say about it.

use std::fs::File;
use std::io;
use std::path::Path;

use object::read::elf::{ElfFile, FileHeader, ProgramHeader};
use object::read::pe::{ImageNtHeaders, PeFile};
use object::{
    Architecture, Endianness, FileKind, LittleEndian, Object, ObjectKind, ObjectSymbol, ReadCache,
    elf, pe,
};

use super::Platform;

const SHIM_MARKER: &[u8] = b"inkgl_shim_marker";

type Contents<'a> = &'a ReadCache<File>;

pub struct Binary {
    /// `None` for a processor other than x86.
    pub platform: Option<Platform>,
    pub is_library: bool,
    /// Whether the file is a library that defines `SHIM_MARKER`. Merely naming the symbol is not
    /// enough.
    pub is_shim: bool,
    /// Whether the file is an ELF library that stands in for `dlsym` or for swapping buffers, as an
    /// overlay does.
    #[cfg_attr(windows, allow(dead_code))]
    pub wraps_gl: bool,
}

/// Reads a file's headers. Returns `None` for anything but an ELF or PE program or library.
pub fn read(path: &Path) -> io::Result<Option<Binary>> {
    // Opening a named pipe would block.
    if !path.metadata()?.is_file() {
        return Ok(None);
    }
    let contents = &ReadCache::new(File::open(path)?);
    Ok(match FileKind::parse(contents) {
        Ok(FileKind::Elf32) => read_elf::<elf::FileHeader32<_>>(contents),
        Ok(FileKind::Elf64) => read_elf::<elf::FileHeader64<_>>(contents),
        Ok(FileKind::Pe32) => read_pe::<pe::ImageNtHeaders32>(contents),
        Ok(FileKind::Pe64) => read_pe::<pe::ImageNtHeaders64>(contents),
        _ => None,
    })
}

pub fn is_shim(path: &Path) -> io::Result<bool> {
    Ok(read(path)?.is_some_and(|binary| binary.is_shim))
}

pub fn platform(path: &Path) -> Option<Platform> {
    read(path).ok()??.platform
}

fn read_elf<Header: FileHeader<Endian = Endianness>>(contents: Contents) -> Option<Binary> {
    // Programs are packed and stripped in ways that leave only these headers to be trusted.
    let header = Header::parse(contents).ok()?;
    let endian = header.endian().ok()?;
    let segments = header.program_headers(endian, contents).ok()?;
    let has_loader = segments.iter().any(|segment| segment.p_type(endian) == elf::PT_INTERP);
    let is_library = match header.e_type(endian) {
        elf::ET_EXEC => false,
        elf::ET_DYN => !has_loader,
        _ => return None,
    };
    let platform = match (header.e_machine(endian), header.is_class_64()) {
        (elf::EM_X86_64, true) => Some(Platform::Linux64),
        (elf::EM_386, false) => Some(Platform::Linux32),
        _ => None,
    };
    let defines = |names: &[&[u8]]| {
        is_library
            && ElfFile::<Header, _>::parse(contents).is_ok_and(|file| {
                let mut defined = file.dynamic_symbols().filter(|symbol| symbol.is_definition());
                defined.any(|symbol| symbol.name_bytes().is_ok_and(|name| names.contains(&name)))
            })
    };
    let wraps_gl = defines(&[b"dlsym", b"glXSwapBuffers", b"eglSwapBuffers"]);
    Some(Binary { platform, is_library, is_shim: defines(&[SHIM_MARKER]), wraps_gl })
}

fn read_pe<Headers: ImageNtHeaders>(contents: Contents) -> Option<Binary> {
    let file = PeFile::<Headers, _>::parse(contents).ok()?;
    let platform = match file.architecture() {
        Architecture::X86_64 => Some(Platform::Win64),
        Architecture::I386 if is_any_cpu(&file) == Some(true) => Some(Platform::Win64),
        Architecture::I386 => Some(Platform::Win32),
        _ => None,
    };
    let is_library = file.kind() == ObjectKind::Dynamic;
    let is_shim = is_library
        && file.export_table().ok().flatten().is_some_and(|table| {
            table.name_iter().any(|(name, _)| table.name_from_pointer(name) == Ok(SHIM_MARKER))
        });
    Some(Binary { platform, is_library, is_shim, wraps_gl: false })
}

/// Whether the file is a .NET program for "any CPU", which has a 32-bit header but runs as a 64-bit
/// process.
fn is_any_cpu<'a>(file: &PeFile<'a, impl ImageNtHeaders, Contents<'a>>) -> Option<bool> {
    let directory = file.data_directory(pe::IMAGE_DIRECTORY_ENTRY_COM_DESCRIPTOR)?;
    let bytes = directory.data(file.data(), &file.section_table()).ok()?;
    let flags = object::from_bytes::<pe::ImageCor20Header>(bytes).ok()?.0.flags.get(LittleEndian);
    let deciding = pe::COMIMAGE_FLAGS_ILONLY | pe::COMIMAGE_FLAGS_32BITREQUIRED;
    Some(flags & deciding == pe::COMIMAGE_FLAGS_ILONLY)
}
