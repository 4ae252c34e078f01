//! The ways in which reading a dump can fail.

use std::{error, fmt, io};

use super::VERSION;

#[derive(Debug)]
pub enum Error {
    Io(io::Error),
    NoDump { start: Vec<u8> },
    NoHeader { bytes: usize },
    Version(u32),
    Damaged { position: u64, flaw: String },
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(out),
            Self::NoDump { start } => {
                let hint = if start.is_ascii() {
                    "; a dump written as text cannot be read back"
                } else {
                    ""
                };
                write!(
                    out,
                    "not an inkgl dump: it starts with \"{}\", which is the wrong magic number{hint}",
                    start.escape_ascii()
                )
            }
            Self::NoHeader { bytes: 0 } => out.write_str("not an inkgl dump: it is empty"),
            Self::NoHeader { bytes } => {
                write!(out, "the dump is cut off inside its header, after {bytes} bytes")
            }
            Self::Version(0) => {
                out.write_str("the dump says that it is of version 0, which never existed")
            }
            Self::Version(version) => {
                write!(
                    out,
                    "the dump is of version {version}, newer than the {VERSION} that this inkgl reads; upgrade inkgl"
                )
            }
            Self::Damaged { position, flaw } => {
                write!(out, "the dump is damaged in the chunk at byte {position}: {flaw}")
            }
        }
    }
}

impl error::Error for Error {}
