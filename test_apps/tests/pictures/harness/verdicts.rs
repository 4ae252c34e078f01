//! What it means for an app to be styled, untouched or unharmed.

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

/// The program's lines or points are in ink on paper, on the same pixels as without the shim.
#[track_caller]
pub fn assert_lines_are_redrawn(name: &str, variant: &str) {
    let lines = bare(name, variant).drawn(Rect::WINDOW);
    let picture =
        app(name, variant).cartoon().set("paper.backdrop=true,paper.color=#00ffff").picture();
    let is_bare = |point: &Vec2| picture.at(*point) == layout::CYAN;
    assert!(!lines.is_empty() && !lines.iter().any(is_bare), "{picture}: lines are missing");
    assert_eq!(
        Rect::WINDOW.pixels().filter(|point| !is_bare(point)).count(),
        lines.len(),
        "{picture}"
    );
    assert!(
        lines.iter().all(|&point| Pen::Silhouette.coverage(picture.at(point)) > 0.3),
        "{picture}"
    );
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
