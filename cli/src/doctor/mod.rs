//! `inkgl doctor`.

mod checks;
#[cfg(unix)]
mod desktop;
#[cfg(unix)]
mod glx;
mod probe;

use anyhow::{Result, ensure};

use crate::report;
use probe::Probe;

const NOTES: &str = "\
The exit status is 1 only if no program can be styled.

Examples:
  inkgl doctor";

/// Try what inkgl needs on this machine, and say how to mend what is missing
#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub struct Doctor {
    #[arg(long, hide = true)]
    probe: Option<Probe>,
}

#[derive(Clone, Copy, PartialEq)]
enum Severity {
    Ok,
    /// Some feature will not work.
    Warning,
    /// No program can be styled.
    Failure,
}

struct Finding {
    severity: Severity,
    subject: &'static str,
    text: String,
}

impl Doctor {
    pub fn perform(self) -> Result<()> {
        if let Some(probe) = self.probe {
            return probe.perform();
        }
        let findings = checks::all();
        let width = findings.iter().map(|finding| finding.subject.len()).max().unwrap_or(0);
        let table: String = findings.iter().map(|finding| finding.row(width)).collect();
        report::print(table.as_bytes())?;
        let can_style = findings.iter().all(|finding| finding.severity != Severity::Failure);
        ensure!(can_style, "no program can be styled until what failed is mended");
        Ok(())
    }
}

impl Finding {
    fn ok(subject: &'static str, text: impl ToString) -> Self {
        Self { severity: Severity::Ok, subject, text: text.to_string() }
    }

    fn warning(subject: &'static str, problem: impl std::fmt::Display, remedy: &str) -> Self {
        Self { severity: Severity::Warning, subject, text: format!("{problem:#}\nmend: {remedy}") }
    }

    fn fatal(self) -> Self {
        Self { severity: Severity::Failure, ..self }
    }

    fn row(&self, width: usize) -> String {
        let severity = match self.severity {
            Severity::Ok => "ok",
            Severity::Warning => "warning",
            Severity::Failure => "FAILED",
        };
        let head = format!("{severity:7}  {:width$}  ", self.subject);
        let indent = format!("\n{}", " ".repeat(head.len()));
        format!("{head}{}\n", self.text.replace('\n', &indent))
    }
}
