//! Starting inkgl.exe from the desktop: by a double click, or by dropping a game on it.

use std::ffi::OsString;
use std::path::Path;
use std::{env, io};

use windows_sys::Win32::System::Console::GetConsoleProcessList;

use crate::report;

/// The command line, with the command that the desktop cannot give.
pub fn command_line() -> Vec<OsString> {
    let mut words = Vec::from_iter(env::args_os());
    // The desktop gives a whole path, so a folder that is called `demo` is no trouble.
    let is_game = |path: &Path| path.exists() && (path.is_absolute() || path.extension().is_some());
    match &words[..] {
        [_, only] if is_game(only.as_ref()) => words.insert(1, "install".into()),
        [_] if Console::is_ours() => {
            report::say(
                "drop a game's .exe on inkgl.exe to install there; README.txt has the rest",
            );
            words.push("doctor".into());
        }
        _ => {}
    }
    words
}

/// When dropped, this keeps a console open that would close before the user has read it.
pub struct Console;

impl Console {
    fn is_ours() -> bool {
        use io::IsTerminal;
        let mut ids = [0; 2];
        // SAFETY: the list has room for two ids.
        io::stdin().is_terminal() && unsafe { GetConsoleProcessList(ids.as_mut_ptr(), 2) } == 1
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if env::args_os().len() <= 2 && Self::is_ours() {
            report::say("press Enter to close this window");
            let _ = io::stdin().read_line(&mut String::new());
        }
    }
}
