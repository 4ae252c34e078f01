//! `inkgl man`: one page, made from the same tables as the help.

use anyhow::Result;
use clap::{Arg, Command};
use clap_mangen::roff::{Roff, bold, italic, roman};
use inkgl_core::control::default_hotkeys;
use inkgl_core::style::{OPTIONS, presets};

use crate::{report, styling};

const EXAMPLES: &str = "\
Examples:
  inkgl man | man -l -
  inkgl man > ~/.local/share/man/man1/inkgl.1";

const DESCRIPTION: &str = "inkgl sits between an OpenGL program and its driver, rebuilds the \
    triangles, normals and edges of each frame, and paints them as a cartoon, a pencil drawing or a \
    blueprint. Menus and status bars keep their own look. \
    Anti-cheat systems may take any injected library for a cheat, so do not use it online.";

const VARIABLES: &[(&str, &str)] = &[
    ("INKGL_STYLE", "As --style. off forwards every call, and original records and replays."),
    ("INKGL_SET", "As --set, separated by commas. --set applies after it."),
    ("INKGL_LEGACY", "1 is --legacy; 0 overrides a built-in profile."),
    ("INKGL_HIDE_SHADERS", "1 is --hide-shaders."),
    ("INKGL_DUMP", "As --dump."),
    ("INKGL_FRAMES", "As --frames."),
    ("INKGL_OUT", "As --out."),
    ("INKGL_OUT_FRAME", "As --frame."),
    ("INKGL_OUT_OPTIONS", "Flags of --out with commas between, as in outlines,page=A4."),
    ("INKGL_OUT_TEXTURES", "As --textures."),
    (
        "INKGL_COMMAND",
        "The path of this command, for the panel and large photos. inkgl run sets it.",
    ),
    ("INKGL_DRIVER", "The path of the real OpenGL library, if it is not the system's."),
    ("INKGL_LOG", "off, warn (the default), info, or debug, which gives the role of every draw."),
];

const FILES: &[(&str, &str)] = &[
    (
        "$XDG_CONFIG_HOME/inkgl/config.toml",
        "Settings for all programs and for each, and the hotkeys; under ~/.config by default. \
         Flags beat variables, which beat a program's section, then the general one.",
    ),
    ("$XDG_RUNTIME_DIR/inkgl/", "The sockets of inkgl ctl; /tmp/inkgl-UID/ without that variable."),
    ("~/Pictures/inkgl/", "The screenshots, exports and dumps that hotkeys make."),
    ("libinkgl.so", "The shim: beside the inkgl executable, or in ../lib/inkgl/ from there."),
];

const STATUSES: &[(&str, &str)] = &[
    ("0", "Success. Once run has started a program, the status is that program's."),
    ("1", "A failure, which a message explains."),
    ("2", "A mistake in the arguments or in a style."),
    ("126, 127", "The program could not be executed, or was not found."),
];

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Man {}

impl Man {
    /// `inkgl` describes the whole command line.
    pub fn perform(self, inkgl: Command) -> Result<()> {
        let mut inkgl = inkgl.disable_help_subcommand(true);
        inkgl.build();
        let mut page = Page(Roff::new());
        let version = concat!("inkgl ", env!("CARGO_PKG_VERSION"));
        page.0.control("TH", ["INKGL", "1", "\"\"", version]);
        page.section("NAME").text(&format!("inkgl - {}", inkgl.get_about().unwrap_or_default()));
        page.section("SYNOPSIS").0.text([
            bold("inkgl "),
            italic("COMMAND"),
            roman(" [ARGUMENT]..."),
        ]);
        page.section("DESCRIPTION").text(DESCRIPTION);
        page.section("COMMANDS").subcommands(&inkgl);
        page.section("HOTKEYS").terms(default_hotkeys());
        page.section("STYLES").terms(presets());
        page.section("STYLE KEYS")
            .text("Each is shown with its default. Put walls. or models. in front to set those alone.")
            .terms(OPTIONS.iter().map(|option| {
                let meaning = format!("{}. Takes {}.", option.help, option.accepts());
                (format!("{}={}", option.key, option.default), meaning)
            }));
        page.section("ENVIRONMENT").terms(VARIABLES.iter().copied());
        page.section("FILES").terms(FILES.iter().copied());
        page.section("EXIT STATUS").terms(STATUSES.iter().copied());
        report::print(page.0.render().as_bytes())
    }
}

struct Page(Roff);

impl Page {
    fn section(&mut self, title: &str) -> &mut Self {
        self.0.control("SH", [title]);
        self
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.0.text([roman(text)]);
        self
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) {
        for (term, meaning) in terms {
            self.0.control("TP", []).text([bold(term)]).text([roman(meaning)]);
        }
    }

    fn subcommands(&mut self, parent: &Command) {
        for command in parent.get_subcommands().filter(|command| !command.is_hide_set()) {
            let usage = command.clone().render_usage().to_string();
            self.0.control("SS", [command.get_bin_name().unwrap_or_default()]);
            self.0.text([bold(usage.trim_start_matches("Usage: "))]).control("PP", []);
            let about = command.get_long_about().or(command.get_about()).unwrap_or_default();
            self.text(&about.to_string());
            let arguments =
                command.get_arguments().filter(|it| !it.is_hide_set() && it.get_id() != "help");
            self.terms(arguments.map(|argument| (argument.to_string(), meaning(argument))));
            if let Some(notes) = command.get_after_help() {
                // The style keys have a section of their own.
                let notes = notes.to_string().replace(&styling::key_list(), "");
                self.0
                    .control("PP", [])
                    .control("nf", [])
                    .text([roman(notes.trim())])
                    .control("fi", []);
            }
            self.subcommands(command);
        }
    }
}

fn meaning(argument: &Arg) -> String {
    let mut text = argument.get_long_help().or(argument.get_help()).unwrap_or_default().to_string();
    if argument.get_action().takes_values() {
        let values = argument.get_possible_values();
        let values: Vec<_> = values.iter().map(|value| value.get_name()).collect();
        if !values.is_empty() {
            text += &format!(" [one of: {}]", values.join(", "));
        }
        if let [default] = argument.get_default_values() {
            text += &format!(" [default: {}]", default.display());
        }
    }
    text
}
