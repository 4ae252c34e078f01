//! Edits the style through a shim, since only the shim knows the style.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Error, Result, ensure};
use inkgl_core::control::client::RunningProgram;
use inkgl_core::control::{Request, Setting, Status, with_program_keys};
use inkgl_core::style::Style;

use crate::shim::write_atomically;

pub struct StyleEditor {
    shim: RunningProgram,
    status: Status,
    style: Style,
    unsaved: BTreeMap<String, String>,
    is_tuning: bool,
}

pub enum SaveResult {
    Done(PathBuf),
    /// The file exists already, so nothing was written.
    Exists(PathBuf),
}

impl StyleEditor {
    pub fn connect(shim: RunningProgram) -> Result<Self> {
        let status = shim.status().map_err(Error::msg)?;
        Ok(Self {
            shim,
            style: status.to_style(),
            status,
            unsaved: BTreeMap::new(),
            is_tuning: false,
        })
    }

    pub fn program(&self) -> &RunningProgram {
        &self.shim
    }

    /// One of the facts that `inkgl ctl status` prints.
    pub fn fact(&self, subject: &str) -> &str {
        self.status.facts.iter().find(|it| it.0 == subject).map_or("", |it| &it.1)
    }

    /// Has the shim compile shaders that later changes will not need compiling again.
    pub fn start_tuning(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.is_tuning, true) { Ok(()) } else { self.ask(&Request::Tune) }
    }

    /// Saves the style and its changes in the program's section of the config file, and returns that file.
    pub fn save_for_program(&mut self) -> Result<PathBuf> {
        let path = self.fact("config").trim_end_matches(" (absent)");
        ensure!(Path::new(path).is_absolute(), "the program has no home folder for a config file");
        let is_own =
            |it: &&Setting| !it.source.starts_with("config") && it.source != "built-in profile";
        let settings = self
            .status
            .settings
            .iter()
            .filter(is_own)
            .map(|it| (format!("set.{}", it.key), &*it.value));
        let keys = Vec::from_iter([("style".into(), self.name())].into_iter().chain(settings));
        let (path, program) = (PathBuf::from(path), self.fact("program"));
        // Write to a symbolic link's target, so that the link is kept.
        let target = path.canonicalize().unwrap_or_else(|_| path.clone());
        let old = match fs::read_to_string(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => String::new(),
            read => read.with_context(|| format!("cannot read {path:?}"))?,
        };
        let text = with_program_keys(&old, program, &keys).map_err(Error::msg)?;
        let written = fs::create_dir_all(target.parent().unwrap_or(&target))
            .and_then(|()| write_atomically(&target, text.as_bytes(), true));
        written.with_context(|| format!("cannot write {path:?}"))?;
        self.unsaved.clear();
        Ok(path)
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
        self.start_tuning()?;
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
