//! `inkgl view --out`, with no display.

mod samples;
mod support;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use image::ImageFormat;
use samples::Folder;
use support::picture::{Picture, Pixel};
use support::*;

const BUNNY: &str = "/usr/share/glmark2/models/bunny.obj";

fn view(folder: &Folder, model: impl AsRef<Path>, options: &str) -> Command {
    let mut view = inkgl(&["view"]);
    view.arg(model.as_ref()).args(options.split(' ')).current_dir(&folder.0);
    view.env("XDG_CONFIG_HOME", folder.0.path());
    view
}

fn picture(folder: &Folder, model: impl AsRef<Path>, options: &str) -> Picture {
    let output = succeed(view(folder, model, options).args(["--out", "out.png"]));
    assert_eq!(warnings(&output), [""; 0]);
    read(&folder.path("out.png"))
}

fn warnings(output: &Output) -> Vec<String> {
    let messages = text(&output.stderr);
    messages.lines().filter(|line| !line.starts_with("inkgl: wrote ")).map(Into::into).collect()
}

fn read(path: &Path) -> Picture {
    let image = image::open(path).unwrap().into_rgb8();
    let (width, height) = (image.width() as usize, image.height() as usize);
    Picture { width, height, pixels: image.pixels().map(|pixel| pixel.0).collect() }
}

fn strongest_channel(pixel: Pixel) -> Option<usize> {
    (0..3)
        .find(|&channel| (0..3).all(|other| other == channel || pixel[other] < pixel[channel] / 4))
}

#[test]
fn a_preset_has_the_same_share_of_ink_at_720p_and_2160p() {
    let folder = Folder::new();
    for style in ["cartoon --set surface.technique=flat,backdrop.color=white", "ink", "crosshatch"]
    {
        let [small, large] = ["1280x720", "3840x2160"].map(|size| {
            let picture = picture(&folder, BUNNY, &format!("--size {size} --style {style} --set paper.color=white,paper.grain=0,marks.fill=0"));
            let ink = picture.pixels.iter().map(|pixel| f64::from(255 - pixel[1]) / 255.0);
            ink.sum::<f64>() / picture.pixels.len() as f64
        });
        assert!(small > 0.003 && (large / small - 1.0).abs() < 0.1, "{style}: {small}, {large}");
    }
}

fn count_files(folder: &Folder, prefix: &str) -> usize {
    let names = fs::read_dir(&folder.0).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().starts_with(prefix)).count()
}

#[test]
fn each_format_shows_the_same_upright_textured_square() {
    let folder = Folder::new();
    folder.write("maps/flag.png", samples::flag(ImageFormat::Png));
    folder.write("skin.pcx", samples::flag_pcx());
    folder.write("square.mtl", "newmtl picture\r\nmap_Kd maps\\flag.png\r\n");
    let models = [
        folder.write("a.obj", format!("\u{feff}{}", samples::SQUARE.replace('\n', "\r\n"))),
        folder.write("a.md2", samples::md2(&[("only", 200)])),
        folder.write("a.glb", samples::glb(&samples::gltf())),
    ];
    let [obj, md2, glb] = models.map(|model| picture(&folder, model, "--size 120x90"));
    assert_eq!((obj.width, obj.height), (120, 90));
    assert_eq!([25, 65].map(|y| strongest_channel(obj.at(60, y))), [Some(0), Some(2)]);
    assert!(obj.difference(&md2, 2) < 0.002 && obj.difference(&glb, 2) < 0.002);
}

#[test]
#[ignore = "slow"]
fn every_preset_draws_the_bunny_whole_large_and_in_its_own_way() {
    if !Path::new(BUNNY).exists() {
        return eprintln!("skipped: glmark2-data is not installed");
    }
    let folder = Folder::new();
    let plain = picture(&folder, BUNNY, "--size 320x240 --style off");
    let is_bunny = |at: usize| plain.pixels[at] != plain.pixels[0];
    let rows: Vec<_> = (0..240).filter(|y| (0..320).any(|x| is_bunny(y * 320 + x))).collect();
    assert!(rows[0] > 10 && rows[rows.len() - 1] < 230 && rows.len() > 180);

    let mut others = Vec::<Picture>::new();
    for name in stdout_of(&mut inkgl(&["styles"])).lines().filter_map(|line| line.split(' ').next())
    {
        // `debug` is a diagram, and leaves the background as it is.
        if ["off", "original", "debug"].contains(&name) {
            continue;
        }
        let styled = picture(&folder, BUNNY, &format!("--size 320x240 --style {name}"));
        let stands_out =
            |at: usize| (0..3).any(|it| styled.pixels[at][it].abs_diff(styled.pixels[0][it]) > 40);
        // Each row of the bunny has a mark on it or at its edge.
        let marked = rows.iter().filter(|&y| (0..320).any(|x| stands_out(y * 320 + x))).count();
        assert!(marked * 100 > rows.len() * 95, "{name} marks {marked} of {} rows", rows.len());
        assert!(styled.difference(&plain, 2) > 0.9, "{name} is not styled");
        let is_new = others.iter().all(|other| other.difference(&styled, 8) > 0.005);
        // That preset changes only walls.
        assert_eq!(is_new, name != "painted", "{name}");
        others.push(styled);
    }
    assert!(others.len() > 15);
}

#[test]
fn a_series_turns_a_still_model_once() {
    let folder = Folder::new();
    succeed(&mut view(&folder, folder.cube(), "--size 48x48 --style off --out turn-%03d.png"));
    assert_eq!(count_files(&folder, "turn-"), 120);
    let facing =
        |frame| strongest_channel(read(&folder.path(&format!("turn-{frame:03}.png"))).at(24, 26));
    assert_eq!([1, 31, 61, 120].map(facing), [Some(0), None, Some(2), Some(0)]);
}

#[test]
fn a_series_or_video_plays_the_animation() {
    let folder = Folder::new();
    folder.write("skin.pcx", samples::flag_pcx());
    let model =
        folder.write("a.md2", samples::md2(&[("stand1", 9), ("wave1", 50), ("wave2", 200)]));
    succeed(&mut view(&folder, &model, "--size 64x64 --style off --animation wave --out f%d.png"));
    assert_eq!(count_files(&folder, "f"), 6);
    let sizes = [1, 2, 3, 4].map(|frame| read(&folder.path(&format!("f{frame}.png"))).detail());
    assert!(sizes.is_sorted() && sizes[3] > 3.0 * sizes[0], "{sizes:?}");

    succeed(&mut view(&folder, &model, "--size 64x48 --out a.mp4"));
    let query = "-v error -show_entries stream=width,height,nb_frames -of csv=p=0 a.mp4".split(' ');
    assert_eq!(stdout_of(Command::new("ffprobe").args(query).current_dir(&folder.0)), "64,48,9\n");

    let message = complaint(&mut view(&folder, &model, "--animation jump --out a.png"), 2);
    assert_mentions(&message, &["jump", "stand", "wave"]);
}

#[test]
fn models_and_line_art_are_written_and_the_models_open_again() {
    let folder = Folder::new();
    for name in ["copy.glb", "copy.obj"] {
        succeed(&mut view(&folder, folder.cube(), &format!("--size 64x64 --out {name}")));
        let copy = picture(&folder, name, "--size 64x64 --style off");
        assert!(copy.share(&copy, |pixel, _| strongest_channel(pixel) == Some(0)) > 0.05, "{name}");
    }
    succeed(&mut view(&folder, folder.cube(), "--style ink --out cube.svg"));
    assert_mentions(
        &fs::read_to_string(folder.path("cube.svg")).unwrap(),
        &["<svg", "<path", "960"],
    );
}

#[test]
#[ignore = "slow"]
fn the_last_of_a_million_triangles_is_drawn() {
    let folder = Folder::new();
    let vertices = "0 0 0 0 0 1\n1 0 0 0 0 1\n0 1 0 0 0 1\n";
    let faces = "3 0 0 0\n".repeat(999_999) + "3 0 1 2\n";
    let model = folder.write("a.off", format!("NOFF\n3 1000000 0\n{vertices}{faces}"));
    assert!(picture(&folder, model, "--size 32x32 --style off").detail() > 0.2);
}

#[test]
fn each_view_shows_its_own_face() {
    let folder = Folder::new();
    for (options, channel) in [
        ("--view front", 0),
        ("--view top --ortho", 1),
        ("--view side", 2),
        ("--view -170,-10", 2),
        ("--view top --up z", 0),
    ] {
        let picture = picture(&folder, folder.cube(), &format!("--size 48x48 {options}"));
        assert_eq!(strongest_channel(picture.at(24, 24)), Some(channel), "{options}");
    }
    let message = complaint(&mut view(&folder, "cube.obj", "--view 30 --out a.png"), 2);
    assert_mentions(&message, &["front", "30,20"]);
}

#[test]
fn an_isometric_cube_shows_three_equal_faces_and_a_sheet_is_still_styled() {
    let folder = Folder::new();
    let shares = |options: &str| {
        let options = format!("--size 120x120 --style off --view {options}");
        let cube = picture(&folder, folder.cube(), &options);
        [0, 1, 2].map(|at| cube.share(&cube, |pixel, _| strongest_channel(pixel) == Some(at)))
    };
    // The hexagon is 0.84 of the picture high, and each face is a third of it.
    let face = 0.84 * 0.84 * 3_f64.sqrt() / 8.0;
    assert!(shares("iso --ortho").iter().all(|share| (share - face).abs() < 0.005));
    assert!(shares("5,0 --ortho")[2] > 0.03 && shares("5,0")[2] == 0.0);

    let sheet = folder.write("sheet.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4");
    let [plain, flat] = ["", " --ortho"].map(|lens| {
        picture(&folder, &sheet, &format!("--size 64x64 --style ink --view front{lens}"))
    });
    assert!(plain.difference(&flat, 64) < 0.02);
}

#[test]
fn dimensions_follow_the_model_s_size_and_nothing_else_does() {
    let folder = Folder::new();
    let draw = |side: f64, dimensions: u32| {
        let text = format!("v 0 0 0\nv {side} 0 0\nv 0 {side} 0\nf 1 2 3");
        let options =
            format!("--size 240x180 --style blueprint --set strokes.dimensions={dimensions}");
        picture(&folder, folder.write("a.obj", text), &options)
    };
    assert!(draw(1.0, 0).difference(&draw(64.0, 0), 64) < 0.0005);
    assert!(draw(1.0, 3).difference(&draw(64.0, 3), 64) > 0.0005);
}

#[test]
fn emission_is_added_to_a_dark_surface_with_or_without_textures() {
    let folder = Folder::new();
    folder.write("flag.png", samples::flag(ImageFormat::Png));
    image::RgbImage::new(4, 4).save(folder.path("black.png")).unwrap();
    let model = folder.write("a.obj", samples::SQUARE);
    for (base, emission, style, expected) in [
        ("Kd 0 0 0", "Ke 0 1 0", "cartoon", [1, 1]),
        ("Kd 0 0 0", "map_Ke flag.png", "cartoon", [0, 2]),
        ("map_Kd black.png", "Ke 0 1 0", "off", [1, 1]),
        ("map_Kd black.png", "map_Ke flag.png", "off", [0, 2]),
    ] {
        folder.write("square.mtl", format!("newmtl picture\n{base}\n{emission}"));
        let picture = picture(&folder, &model, &format!("--size 120x90 --style {style}"));
        let found = [25, 65].map(|y| strongest_channel(picture.at(60, y)));
        assert_eq!(found, expected.map(Some), "{base}, {emission}");
    }
}

#[test]
fn the_config_file_applies_under_the_flags_and_its_mistake_is_named_once() {
    let folder = Folder::new();
    let draw =
        |options: &str| picture(&folder, folder.cube(), format!("--size 64x64 {options}").trim());
    let expected =
        ["--style ink --set paper.color=red", "--style gooch --set paper.color=red"].map(draw);
    let config = "style = 'ink'\nset.paper.color = 'red'\n[programs.other]\nstyle = 'cel'\n";
    folder.write("inkgl/config.toml", config);
    assert!(expected[0].difference(&expected[1], 0) > 0.1);
    assert_eq!(draw("").difference(&expected[0], 0), 0.0);
    assert_eq!(draw("--style gooch").difference(&expected[1], 0), 0.0);

    folder.write("inkgl/config.toml", format!("oops\n{config}"));
    let output = succeed(&mut view(&folder, "cube.obj", "--size 64x64 --out a.png"));
    assert!(matches!(&warnings(&output)[..], [only] if only.contains("config.toml:1: ")));
    assert_eq!(read(&folder.path("a.png")).difference(&expected[0], 0), 0.0);
}

#[test]
fn a_missing_material_file_is_one_warning() {
    let folder = Folder::new();
    let model = folder.write("a.obj", samples::CUBE);
    let output = succeed(&mut view(&folder, model, "--size 64x64 --out a.png"));
    let expected = "inkgl: cannot find the material file \"cube.mtl\", so colours are plain";
    assert_eq!(warnings(&output), [expected]);
    assert!(read(&folder.path("a.png")).detail() > 0.3);
}

#[test]
fn mistakes_are_named_and_nothing_is_written() {
    let folder = Folder::new();
    folder.cube();
    folder.write("cut.obj", "v 0 0 0\nf 1 2 3");
    folder.write("knight.md2", samples::md2(&[("a", 9)]));
    let skin = folder.write("knight.png", samples::flag(ImageFormat::Png));
    for (model, options, status, cause) in [
        ("cut.obj", "--out new.png", 1, "line 2: a face uses vertex 2, of only 1"),
        ("gone.obj", "--out new.png", 1, "No such file"),
        ("cube.obj", "--out new.bmp", 2, ".png"),
        ("cube.obj", "--size 0x9 --out new.png", 2, "--size"),
        ("cube.obj", "--style pencl --out new.png", 2, "pencil"),
        ("cube.obj", "--out ./cube.obj", 2, "would overwrite"),
        ("knight.md2", "--out knight.png", 2, "would overwrite"),
        ("cube.obj", "--style cel", 1, "--out FILE"),
    ] {
        let message = complaint(&mut view(&folder, model, options), status);
        assert_mentions(&message, &[cause]);
        assert_eq!(message.matches("inkgl: ").count(), 1, "{message}");
    }
    assert_eq!(count_files(&folder, "new"), 0);
    assert_eq!(fs::read_to_string(folder.path("cube.obj")).unwrap(), samples::CUBE);
    assert_eq!(fs::read(skin).unwrap(), samples::flag(ImageFormat::Png));
}
