//! Edits the style through the shim in this process, since only the shim knows the style.

use std::collections::BTreeMap;
use std::env;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Error, Result, ensure};
use inkgl_core::control::client::RunningProgram;
use inkgl_core::control::{Request, Status};
use inkgl_core::style::Style;

use crate::shim::write_atomically;

pub struct StyleEditor {
    shim: RunningProgram,
    status: Status,
    style: Style,
    unsaved: BTreeMap<String, String>,
}

pub enum SaveResult {
    Done(PathBuf),
    /// The file exists already, so nothing was written.
    Exists(PathBuf),
}

impl StyleEditor {
    /// Connects to the shim, which listens only from the first swap on.
    pub fn connect() -> Result<Self> {
        let shim = RunningProgram::own().map_err(Error::msg)?;
        let status = shim.status().map_err(Error::msg)?;
        Ok(Self { shim, style: status.to_style(), status, unsaved: BTreeMap::new() })
    }

    /// Catches up with hotkeys, `inkgl ctl` and edited files.
    pub fn refresh(&mut self) -> Result<()> {
        self.ask(&Request::Status)
    }

    fn ask(&mut self, request: &Request) -> Result<()> {
        let status = self.shim.ask(request).map_err(Error::msg)?;
        if status.revision != self.status.revision {
            self.style = status.to_style();
        }
        self.status = status;
        Ok(())
    }

    /// The style's name: a preset's name, or a file's path.
    pub fn name(&self) -> &str {
        &self.status.style.value
    }

    /// Why the picture does not match the style's keys, if it does not.
    pub fn caveat(&self) -> Option<&str> {
        let is_painting = self.status.is_on && self.style.paints();
        let idle =
            (!is_painting).then_some("No style is being painted, so the keys have no effect.");
        self.status.refusal.as_deref().or(idle)
    }

    pub fn value(&self, key: &str) -> String {
        self.style.value(key).unwrap_or_default()
    }

    pub fn set(&mut self, key: String, value: String) -> Result<()> {
        self.ask(&Request::Set(vec![(key.clone(), value.clone())]))?;
        self.unsaved.insert(key, value);
        Ok(())
    }

    pub fn choose(&mut self, name: &str) -> Result<()> {
        self.ask(&Request::Style(name.into()))
    }

    pub fn reset(&mut self) -> Result<()> {
        self.unsaved.clear();
        self.ask(&Request::Reset)
    }

    /// The flags that would bring back what was changed and not saved.
    pub fn unsaved_flags(&self) -> Option<String> {
        let quoted = |text: &str| format!("'{}'", text.replace('\'', r"'\''"));
        let flag = |(key, value)| format!(" --set {}", quoted(&format!("{key}={value}")));
        let flags: String = self.unsaved.iter().map(flag).collect();
        (!flags.is_empty()).then(|| format!("--style {}{flags}", quoted(self.name())))
    }

    /// Saves the style as a file. An existing file is replaced only if its path is `confirmed`.
    pub fn save(&mut self, name: &str, confirmed: Option<&Path>) -> Result<SaveResult> {
        let path = style_path(name)?;
        let folder = path.parent().unwrap_or(&path);
        let text = self.style.file_text(folder);
        ensure!(folder.is_dir(), "there is no folder {folder:?}");
        // Write to a symbolic link's target, so that the link is kept.
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        match write_atomically(&target, text.as_bytes(), confirmed == Some(&path)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(SaveResult::Exists(path)),
            result => {
                result.with_context(|| format!("cannot write {path:?}"))?;
                self.unsaved.clear();
                Ok(SaveResult::Done(path))
            }
        }
    }
}

fn style_path(name: &str) -> Result<PathBuf> {
    let name = name.trim();
    ensure!(!name.is_empty() && !name.ends_with('/'), "type a name for the file");
    let mut path = match (name.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => path::absolute(name)?,
    };
    if path.extension().is_none() {
        path.set_extension("toml");
    }
    Ok(path)
}
