//! `inkgl stats`. Each frame is written as it is counted, so that a dump may be of any length.

use std::io::{self, BufWriter, ErrorKind, Write};

use anyhow::{Context, Result, ensure};
use inkgl_core::dump::{Counter, Tally};
use serde_json::{Value, json};

use crate::source::{InputReader, Selection, Source};

const COLUMNS: [&str; 5] = ["calls", "draws", "triangles", "bytes", "redundant"];

/// Count a dump's calls, draws, triangles, bytes and redundant changes of state
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inkgl stats quake.inkgl
  inkgl stats quake.inkgl --frames 100-200 --json")]
pub struct Stats {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    selection: Selection,
    /// Write one JSON object in place of tables
    #[arg(long)]
    json: bool,
}

impl Stats {
    pub fn perform(self) -> Result<()> {
        let mut out = BufWriter::new(io::stdout().lock());
        let result = self.count(&mut self.source.open()?, &mut out).and_then(|()| Ok(out.flush()?));
        match result {
            Err(error)
                if error
                    .downcast_ref()
                    .is_some_and(|it: &io::Error| it.kind() == ErrorKind::BrokenPipe) =>
            {
                Ok(())
            }
            result => result,
        }
    }

    fn count(&self, reader: &mut InputReader, out: &mut impl Write) -> Result<()> {
        let mut counter = Counter::new(self.selection.get().unwrap_or_default());
        let (mut total, mut frames) = (Tally::default(), 0);
        while let Some((frame, tally)) =
            counter.next_frame(reader).with_context(|| self.source.to_string())?
        {
            match (self.json, frames) {
                (true, 0) => {
                    write!(out, "{{\"program\": {},\n\"frames\": [\n", json!(counter.program))
                }
                (true, _) => writeln!(out, ","),
                (false, 0) => {
                    writeln!(out, "A dump of {}\n\n{}", counter.program, row("frame", COLUMNS))
                }
                (false, _) => Ok(()),
            }?;
            match self.json {
                true => write!(out, "{}", object(tally, ("frame", json!(frame)))),
                false => writeln!(out, "{}", row(&frame.to_string(), values(tally))),
            }?;
            total += tally;
            frames += 1;
        }
        if counter.is_at_end {
            self.source.warn_if_cut_off(reader);
        }
        let wanted =
            self.selection.get().map_or("calls".into(), |frames| format!("frame {frames}"));
        ensure!(frames > 0, "{} has no {wanted}", self.source);
        if self.json {
            let functions = counter
                .functions()
                .into_iter()
                .map(|(name, tally)| object(tally, ("name", json!(name))).to_string());
            writeln!(
                out,
                "\n],\n\"functions\": [\n{}\n],",
                functions.collect::<Vec<_>>().join(",\n")
            )?;
            let is_cut = counter.is_at_end && reader.warning().is_some();
            writeln!(
                out,
                "\"total\": {},\n\"cut_off\": {is_cut}}}",
                object(total, ("frames", json!(frames)))
            )?;
        } else {
            writeln!(out, "{}", row("total", values(total)))?;
            writeln!(
                out,
                "{}",
                row("mean", values(total).map(|sum| (sum as f64 / frames as f64).round()))
            )?;
            writeln!(out, "\n{}", row("function", COLUMNS))?;
            counter
                .functions()
                .into_iter()
                .try_for_each(|(name, tally)| writeln!(out, "{}", row(name, values(tally))))?;
        }
        Ok(())
    }
}

fn values(tally: Tally) -> [u64; 5] {
    [tally.calls, tally.draws, tally.triangles, tally.bytes, tally.redundant]
}

fn row(label: &str, cells: [impl std::fmt::Display; 5]) -> String {
    format!("{label:<26}{}", cells.map(|cell| format!(" {cell:>10}")).concat())
}

fn object(tally: Tally, label: (&str, Value)) -> Value {
    [label].into_iter().chain(COLUMNS.into_iter().zip(values(tally).map(Value::from))).collect()
}
