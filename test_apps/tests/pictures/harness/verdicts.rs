//! What it means for an app to be styled, untouched or unharmed.

use std::collections::HashSet;

use super::{Edges, Pen, Picture, Rect, Run, Tone, Vec2, app, bare, cartoon, layout};

/// The cartoon run of an app, which prints the facts that it prints without the shim.
#[track_caller]
pub fn unharmed(name: &str, variant: &str) -> Run {
    let expected = app(name, variant).run();
    let run = app(name, variant).cartoon().run();
    run.assert_same_facts(&expected);
    run
}

/// As [`unharmed`], and each frame is the cartoon of the lit cube.
#[track_caller]
pub fn styled_cube(name: &str, variant: &str) -> Run {
    let run = unharmed(name, variant);
    run.frames.iter().for_each(Picture::assert_cartoon_cube);
    run
}

#[track_caller]
pub fn assert_untouched(name: &str, variant: &str) {
    let original = bare(name, variant);
    assert!(!original.drawn(Rect::WINDOW).is_empty(), "{original} is blank");
    cartoon(name, variant).assert_identical(&original);
}

/// The program's lines or points are in ink on paper, within a pixel or two of where they are without the shim.
#[track_caller]
pub fn assert_lines_are_redrawn(name: &str, variant: &str) {
    let lines = bare(name, variant).drawn(Rect::WINDOW);
    let picture =
        app(name, variant).cartoon().set("paper.backdrop=true,paper.color=#00ffff").picture();
    let is_bare = |point: &Vec2| picture.at(*point) == layout::CYAN;
    let around = |point: Vec2| Rect::new(-2, -2, 5, 5).pixels().map(move |step| point + step - 0.5);
    let is_inked = |&point: &Vec2| !around(point).all(|it| is_bare(&it));
    assert!(!lines.is_empty() && lines.iter().all(is_inked), "{picture}: lines are missing");
    let near: HashSet<_> =
        lines.iter().flat_map(|&point| around(point)).map(|it| it.as_ivec2()).collect();
    let stray = Rect::WINDOW.pixels().find(|it| !is_bare(it) && !near.contains(&it.as_ivec2()));
    assert_eq!(stray, None, "{picture}");
}

/// A shape has ink all round it, and the paper's colour within.
#[track_caller]
pub fn assert_styled_as_image(name: &str, variant: &str) {
    let (original, picture) = (bare(name, variant), cartoon(name, variant));
    let shape = original.drawn(Rect::WINDOW);
    assert!(!shape.is_empty(), "{original} is blank");
    let on_red = app(name, variant).style("pencil").set("paper.color=#ff0000").picture();
    for point in shape {
        let is_clear = |step| original.at(point + step) == layout::WHITE;
        let is_rim = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].into_iter().any(is_clear);
        assert!(
            !is_rim || picture.ink_near(&Pen::ALL, point) > 0.3,
            "{picture}: no outline at {point}"
        );
        assert!(on_red.at(point)[1] < 60, "{on_red}: not shaded at {point}");
    }
}

/// An unlit cube gets its lines, and under them has the colours that GL gives it.
#[track_caller]
pub fn assert_inked_over_own_colors(name: &str, variant: &str) {
    let (picture, original) = (app(name, variant).ink_only().picture(), bare(name, variant));
    picture.assert_cube_lines(&Edges::of_cube());
    for point in Edges::cube_faces().into_iter().flat_map(|(_, pixels)| pixels) {
        picture.assert_color([point], original.at(point));
    }
}

/// A lit grey shape has ink all round it, and flat tones within.
#[track_caller]
pub fn assert_styled_shape(name: &str, variant: &str) {
    let (picture, original) = (cartoon(name, variant), bare(name, variant));
    let shape = original.drawn(Rect::WINDOW);
    picture.assert_nothing_missing(&original);
    for &point in &shape {
        let neighbours = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|step| point + step);
        if neighbours.iter().any(|&neighbour| original.at(neighbour) == layout::WHITE) {
            assert!(picture.ink_near(&Pen::ALL, point) > 0.3, "{picture}: no outline at {point}");
        }
    }
    let toned = shape.iter().filter(|&&point| picture.tone_at(point, layout::GREY).is_some());
    let (toned, all) = (toned.count(), shape.len());
    assert!(toned * 10 > all * 8, "{picture}: only {toned} of {all} pixels have a flat tone");
}

impl Picture {
    /// The pixels that are not the white background.
    pub fn drawn(&self, area: Rect) -> Vec<Vec2> {
        area.pixels().filter(|&point| self.at(point) != layout::WHITE).collect()
    }

    #[track_caller]
    pub fn assert_nothing_missing(&self, original: &Self) {
        let mut missing = original.drawn(Rect::WINDOW);
        assert!(!missing.is_empty(), "{original} is blank");
        missing.retain(|&point| self.at(point) == layout::WHITE);
        assert!(missing.is_empty(), "{self}: {} pixels missing, as {}", missing.len(), missing[0]);
    }

    /// The lines and tones of the lit cube, with a colour for each axis.
    #[track_caller]
    pub fn assert_cartoon_colored_cube(&self) {
        self.assert_cube_lines(&Edges::of_cube());
        for (normal, pixels) in Edges::cube_faces() {
            self.assert_color(pixels, Tone::for_cube_face(normal).of(layout::face_color(normal)));
        }
    }
}

/// A test for each variant named, so that one failure does not hide the next. A variant may have
/// attributes.
macro_rules! test_variants {
    ($app:ident, $check:expr, [$($(#[$attribute:meta])* $variant:ident),+ $(,)?]) => {$(
        #[test]
        $(#[$attribute])*
        fn $variant() {
            $check(stringify!($app), stringify!($variant));
        }
    )+};
}

pub(crate) use test_variants;
