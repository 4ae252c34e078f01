//! Which shim `inkgl install` and `inkgl run` choose. The command here has only the 64-bit Linux
//! one, so it names any other that it wants. `scripts/cross-test` places and runs the real ones.

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::*;
use tempfile::{TempDir, tempdir};

const I386: u16 = 0x14c;
const AMD64: u16 = 0x8664;
const ARM64: u16 = 0xaa64;

/// The headers of a PE file with no sections, and then some text.
fn pe(machine: u16, is_library: bool, text: &str) -> Vec<u8> {
    let (magic, optional_bytes): (u16, u16) =
        if machine == I386 { (0x10b, 96) } else { (0x20b, 112) };
    let characteristics: u16 = if is_library { 0x2002 } else { 2 };
    let mut file = vec![0; 0x200];
    for (at, bytes) in [
        (0, &b"MZ"[..]),
        (0x3c, &[0x40]),
        (0x40, b"PE"),
        (0x44, &machine.to_le_bytes()),
        (0x54, &optional_bytes.to_le_bytes()),
        (0x56, &characteristics.to_le_bytes()),
        (0x58, &magic.to_le_bytes()),
    ] {
        file[at..][..bytes.len()].copy_from_slice(bytes);
    }
    [&file, text.as_bytes()].concat()
}

struct Game {
    root: TempDir,
    folder: PathBuf,
}

impl Game {
    fn new(files: &[(&str, u16, &str)]) -> Self {
        let root = tempdir().unwrap();
        install(*INKGL, &root.path().join("bin/inkgl"));
        install(&*SHIM, &root.path().join("bin/libinkgl.so"));
        let folder = root.path().join("game");
        for (name, machine, text) in files {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, pe(*machine, name.ends_with(".dll"), text)).unwrap();
        }
        Self { root, folder }
    }

    fn inkgl(&self, args: &[&str]) -> Command {
        let mut command = isolated(self.root.path().join("bin/inkgl"));
        command.args(args).current_dir(&self.folder);
        command
    }

    #[track_caller]
    fn assert_refused(&self, target: &str, parts: &[&str]) {
        let count = |folder: &Path| fs::read_dir(folder).unwrap().count();
        let before = count(&self.folder);
        assert_mentions(&complaint(&mut self.inkgl(&["install", target]), 1), parts);
        assert_eq!(count(&self.folder), before);
    }
}

const WANTS_32: &[&str] =
    &["32-bit Windows is missing", "cross-build win32", "i686-pc-windows-gnu"];
const WANTS_64: &[&str] = &["64-bit Windows is missing", "cross-build win64"];

#[test]
fn the_program_that_uses_gl_outweighs_its_launcher() {
    let files =
        [("a.exe", AMD64, ""), ("b.dll", AMD64, "opengl32"), ("c.exe", I386, "OPENGL32.dll")];
    Game::new(&files).assert_refused(".", WANTS_32);
}

#[test]
fn a_renderer_outweighs_programs_that_do_not_use_gl() {
    let files = [("game.exe", AMD64, ""), ("crash.exe", I386, ""), ("SDL2.dll", AMD64, "opengl32")];
    Game::new(&files).assert_refused(".", WANTS_64);
}

#[test]
fn uninstallers_and_other_processors_have_no_say() {
    let files =
        [("game.exe", AMD64, ""), ("Unins000.exe", I386, ""), ("arm.exe", ARM64, "opengl32")];
    Game::new(&files).assert_refused(".", WANTS_64);
    Game::new(&files[2..]).assert_refused(".", &["arm.exe", "other than x86"]);
}

#[test]
fn a_tie_is_left_to_the_user_who_names_the_program() {
    let game = Game::new(&[("old.exe", I386, "opengl32"), ("new.exe", AMD64, "opengl32")]);
    game.assert_refused(".", &["old.exe (32-bit Windows)", "new.exe (64-bit Windows)"]);
    game.assert_refused("old.exe", WANTS_32);
    game.assert_refused("new.exe", WANTS_64);
}

#[test]
fn a_linux_program_gets_libgl_beside_it() {
    let game = Game::new(&[("game.exe", I386, "opengl32")]);
    install("/bin/true", &game.folder.join("game.x86_64"));
    let printed = stdout_of(&mut game.inkgl(&["install", "game.x86_64"]));
    assert_mentions(&printed, &["game/libGL.so.1 for game.x86_64 (64-bit Linux)"]);
    assert_mentions(&stdout_of(&mut game.inkgl(&["uninstall", "game.x86_64"])), &["Removed"]);
}

#[test]
fn a_windows_program_further_down_is_pointed_out() {
    let output = succeed(&mut Game::new(&[("System/game.exe", I386, "")]).inkgl(&["install", "."]));
    assert_mentions(&text(&output.stderr), &["game/System", "install there"]);
}

#[test]
fn a_shim_of_the_wrong_kind_is_never_placed() {
    let game = Game::new(&[("game.exe", I386, "")]);
    install(&*SHIM, &game.root.path().join("lib/inkgl/win32/opengl32.dll"));
    game.assert_refused(".", &["is not inkgl's shim for 32-bit Windows"]);
}

#[test]
fn a_32_bit_game_under_wine_is_told_what_it_lacks() {
    let game = Game::new(&[("old.exe", I386, ""), ("new.exe", AMD64, "")]);
    install("/bin/true", &game.folder.join("wine"));
    let notice = |name| text(&succeed(&mut game.inkgl(&["run", "--", "./wine", name])).stderr);
    assert_mentions(&notice("old.exe"), &["old.exe", "unstyled", "cross-build linux32"]);
    assert_eq!(notice("new.exe"), "");
}
