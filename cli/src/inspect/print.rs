//! `inkgl print`.

use std::io::{self, BufWriter, ErrorKind};

use anyhow::{Context, Result};
use inkgl_core::dump::{self, Error, Filter};

use crate::report;
use crate::source::{Selection, Source};

/// Print a dump's calls, one a line, after the number of their frame
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inkgl print quake.inkgl --frame 100
  inkgl print quake.inkgl --frames 1-10 --function 'glTex*' --function glBindTexture")]
pub struct Print {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    selection: Selection,
    /// Only calls of this function, in which * stands for any text; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    function: Vec<String>,
}

impl Print {
    pub fn perform(self) -> Result<()> {
        let mut reader = self.source.open()?;
        let filter =
            Filter { frames: self.selection.get().unwrap_or_default(), functions: self.function };
        let (lines, is_at_end) =
            match dump::print(&mut reader, filter, BufWriter::new(io::stdout().lock())) {
                Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
                result => result.with_context(|| format!("cannot print {}", self.source))?,
            };
        if is_at_end {
            self.source.warn_if_cut_off(&reader);
        }
        if lines == 0 {
            report::say(format_args!("{} has no such calls", self.source));
        }
        Ok(())
    }
}
