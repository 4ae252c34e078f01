//! Unmodified programs under `inkgl run`, compared with themselves running bare.

mod support;

use support::picture::{Picture, brightness};
use support::*;

const CARTOON: &[&str] = &["--style", "cartoon"];
const CARTOON_WITHOUT_INK: &[&str] =
    &["--set", "silhouette.width=0,ridge.width=0,valley.width=0,border.width=0"];

/// A program, and the frame of it to look at.
struct Scene {
    command: Vec<String>,
    frame: u32,
}

impl Scene {
    fn new(frame: u32, command: &[&str]) -> Self {
        Self { command: command.iter().map(|&word| word.into()).collect(), frame }
    }

    fn bare(&self) -> Picture {
        self.snap(&[])
    }

    fn styled(&self, flags: &[&str]) -> Picture {
        self.snap(&[&[*INKGL, "run"], flags, &["--"]].concat())
    }

    fn snap(&self, launcher: &[&str]) -> Picture {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("frame.png");
        let mut snap = isolated(script("snap"));
        snap.arg(self.frame.to_string()).arg(&path).args(launcher).args(&self.command);
        let chatter = text(&succeed(&mut snap).stderr);
        // A shim that gave up and forwarded would pass for a faithful one, but it says so.
        assert!(!chatter.contains("inkgl: "), "{chatter}");
        Picture::read(&path)
    }
}

fn glxgears() -> Scene {
    Scene::new(30, &["glxgears", "-geometry", "640x480"])
}

fn atlantis() -> Scene {
    Scene::new(30, &[&script("programs/screensaver"), "atlantis"])
}

fn openarena() -> Scene {
    Scene::new(150, &["env", "SNAP_HURRY=1", &script("programs/openarena")])
}

fn quake(flags: &[&str]) -> Option<Scene> {
    quake_with_any_renderer(&[&["-noglsl", "-novbo"], flags].concat())
}

/// Fast-forwards to a lit hall with monsters. Without the game's data, says that it is skipping.
fn quake_with_any_renderer(flags: &[&str]) -> Option<Scene> {
    let launcher = ["env", "SNAP_HURRY=1", "STEP=0.1", &script("programs/quake")];
    has_quake().then(|| Scene::new(200, &[&launcher, flags].concat()))
}

/// `least_repainted` is the share of the frame that the cartoon must visibly change.
fn check_every_style(scene: &Scene, least_repainted: f64) {
    let bare = scene.bare();
    assert!(bare.detail() > 0.1, "the bare program drew next to nothing");
    for style in ["off", "original"] {
        let changed = scene.styled(&["--style", style]).difference(&bare, 0);
        assert_eq!(changed, 0.0, "{style} changed this share of the pixels");
    }

    let cartoon = scene.styled(CARTOON);
    let repainted = cartoon.difference(&bare, 8);
    assert!(repainted > least_repainted, "cartoon changed only {repainted} of the pixels");

    // Games have dark corners of their own, so ink is what goes when the pens are taken away.
    let ink = cartoon.share(&scene.styled(CARTOON_WITHOUT_INK), |with, without| {
        brightness(with) < 40 && brightness(without) > brightness(with) + 12
    });
    assert!((0.001..0.2).contains(&ink), "ink covers {ink} of the frame");
}

/// The installed library must give the very picture that preloading gives.
fn check_drop_in(scene: &Scene) {
    let cartoon = scene.styled(CARTOON);
    assert!(cartoon.difference(&scene.bare(), 8) > 0.2, "the scene was not styled");

    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    for folder in &folders {
        succeed(inkgl(&["install"]).arg(folder.path()));
    }
    let one_copy = format!("LD_LIBRARY_PATH={}", folders[0].path().display());
    let two_copies = format!("{one_copy}:{}", folders[1].path().display());
    for launcher in
        [&["env", &one_copy][..], &["env", &two_copies], &["env", &one_copy, *INKGL, "run", "--"]]
    {
        assert_eq!(scene.snap(launcher).difference(&cartoon, 0), 0.0, "{launcher:?}");
    }
}

#[test]
fn glxgears_which_links_libgl_is_styled_by_the_drop_in() {
    check_drop_in(&glxgears());
}

#[test]
#[ignore = "slow"]
fn openarena_which_opens_libgl_through_sdl_is_styled_by_the_drop_in() {
    check_drop_in(&Scene { frame: 60, ..openarena() });
}

#[test]
#[ignore = "slow"]
fn quake_is_a_cartoon_with_no_flags_unless_its_profile_is_overridden() {
    let Some(plain) = quake_with_any_renderer(&[]) else { return };
    let cartoon = plain.styled(&[]);
    assert!(cartoon.difference(&plain.bare(), 8) > 0.2, "the scene was not styled");
    let different = cartoon.difference(&quake(&[]).unwrap().styled(CARTOON), 16);
    assert!(different < 0.03, "{different} of the pixels differ from those with -noglsl -novbo");

    // The shim would rightly remark on the game's own shaders.
    let overridden = plain.snap(&["env", "INKGL_LEGACY=0", "INKGL_LOG=off", *INKGL, "run", "--"]);
    assert!(overridden.difference(&cartoon, 8) > 0.2, "INKGL_LEGACY=0 changed nothing");
}

#[test]
fn the_legacy_flag_makes_any_program_see_opengl_1_5() {
    let version = |flags: &[&str]| {
        let mut glxinfo = isolated("xvfb-run");
        let report = stdout_of(glxinfo.args(["-a", *INKGL, "run"]).args(flags).arg("glxinfo"));
        report.split_once("OpenGL version string: ").unwrap().1[..3].to_owned()
    };
    assert_eq!(version(&["--legacy"]), "1.5");
    assert_ne!(version(&[]), "1.5");
}

#[test]
fn hiding_shaders_keeps_framebuffer_objects() {
    let mut glxinfo = isolated("xvfb-run");
    let report = stdout_of(glxinfo.args(["-a", *INKGL, "run", "--hide-shaders", "glxinfo"]));
    let after_version = report.split_once("OpenGL version string: 1.5").unwrap().1;
    let extensions = after_version.split_once("OpenGL extensions:").unwrap().1;
    let extensions = extensions.split_once("\n\n").unwrap().0;
    assert!(extensions.contains("GL_ARB_framebuffer_object"), "{extensions}");
    for name in ["GL_ARB_shader_objects", "GL_ARB_vertex_program", "GL_ARB_shading_language_100"] {
        assert!(!extensions.contains(name), "{name}");
    }
}

#[test]
fn glxgears_in_every_style() {
    check_every_style(&glxgears(), 0.2);
}

#[test]
fn atlantis_in_every_style() {
    check_every_style(&atlantis(), 0.01);
}

#[test]
fn openarena_in_every_style() {
    check_every_style(&openarena(), 0.2);
}

#[test]
fn quake_in_every_style() {
    let Some(scene) = quake(&[]) else { return };
    check_every_style(&scene, 0.2);
}

#[test]
#[ignore = "slow"]
fn quake_with_two_pass_lightmaps_in_every_style() {
    let Some(scene) = quake(&["-nomtex"]) else { return };
    check_every_style(&scene, 0.2);
}

#[test]
#[ignore = "slow"]
fn quake_is_the_same_cartoon_with_lightmaps_in_one_pass_or_two() {
    let Some(one_pass) = quake(&[]) else { return };
    let two_passes = quake(&["-nomtex"]).unwrap();
    let different = one_pass.styled(CARTOON).difference(&two_passes.styled(CARTOON), 16);
    assert!(different < 0.03, "{different} of the pixels differ");
}

#[test]
#[ignore = "slow"]
fn quakes_status_bar_is_untouched() {
    // By default the scene shows through the bar's background.
    let Some(scene) = quake(&["+scr_sbaralpha", "1"]) else { return };
    let (bare, cartoon) = (scene.bare(), scene.styled(CARTOON));
    let bar: Vec<_> = (432..480).flat_map(|y| (160..480).map(move |x| (x, y))).collect();
    let digits = bar.iter().filter(|&&(x, y)| brightness(bare.at(x, y)) > 100).count();
    assert!(digits > 200, "no status bar: {digits} bright pixels");
    let changed = bar.iter().filter(|&&(x, y)| bare.at(x, y) != cartoon.at(x, y)).count();
    assert_eq!(changed, 0);
    assert!(cartoon.difference(&bare, 8) > 0.2, "the scene above the bar was not styled");
}
