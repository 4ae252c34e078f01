//! The kinds of program that there is a shim for. The build script reads this file too.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Platform {
    Linux64,
    Linux32,
    Win64,
    Win32,
}

impl Platform {
    #[allow(dead_code)]
    pub const ALL: [Self; 4] = [Self::Linux64, Self::Linux32, Self::Win64, Self::Win32];

    pub fn is_windows(self) -> bool {
        matches!(self, Self::Win64 | Self::Win32)
    }

    /// The platform's name in `scripts/cross-build` and in the folders of an installation.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linux64 => "linux64",
            Self::Linux32 => "linux32",
            Self::Win64 => "win64",
            Self::Win32 => "win32",
        }
    }

    pub fn rust_target(self) -> &'static str {
        match self {
            Self::Linux64 => "x86_64-unknown-linux-gnu",
            Self::Linux32 => "i686-unknown-linux-gnu",
            Self::Win64 => "x86_64-pc-windows-gnu",
            Self::Win32 => "i686-pc-windows-gnu",
        }
    }

    /// The name that Cargo gives the shim.
    pub fn built_file(self) -> &'static str {
        if self.is_windows() { "inkgl.dll" } else { "libinkgl.so" }
    }

    /// How to get the shim, as the end of a sentence.
    pub fn remedy(self) -> String {
        if cfg!(windows) {
            return "unpack the whole zip, and leave inkgl.exe beside its folders".into();
        }
        let compiler = match self {
            Self::Linux64 => return "`cargo build --release` builds it beside inkgl".into(),
            Self::Linux32 => "gcc-multilib",
            Self::Win64 => "gcc-mingw-w64-x86-64",
            Self::Win32 => "gcc-mingw-w64-i686",
        };
        let (name, target) = (self.name(), self.rust_target());
        format!(
            "to get it, install inkgl's .deb or tarball; or run `scripts/cross-build {name}` in a \
             checkout; or install {compiler}, run `rustup target add {target}`, and repeat \
             `cargo install` with --force"
        )
    }

    /// What to say after the name of a program that lacks its shim.
    #[cfg_attr(windows, allow(dead_code))]
    pub fn unstyled_notice(self) -> String {
        format!("runs unstyled, since the shim for {self} is missing; {}", self.remedy())
    }
}

impl fmt::Display for Platform {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Linux64 => "64-bit Linux",
            Self::Linux32 => "32-bit Linux",
            Self::Win64 => "64-bit Windows",
            Self::Win32 => "32-bit Windows",
        })
    }
}
