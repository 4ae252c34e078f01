//! The version that Windows shows in a file's properties. The build scripts of the command and of the shim
//! read this file.

use std::io;

pub fn link(file_name: &str) -> io::Result<()> {
    let mut resource = winresource::WindowsResource::new();
    if file_name.ends_with(".dll") {
        const LIBRARY: u64 = 2;
        resource.set_version_info(winresource::VersionInfo::FILETYPE, LIBRARY);
    }
    resource.set("ProductName", "inkgl").set("OriginalFilename", file_name);
    resource.set("FileDescription", env!("CARGO_PKG_DESCRIPTION")).compile()
}
