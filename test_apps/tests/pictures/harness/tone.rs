//! The three flat tones of the default cartoon.

use super::picture::is_close;
use super::{Edges, Picture, Rgb, Vec2, Vec3, layout};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Tone {
    Shadow,
    Normal,
    Highlight,
}

impl Tone {
    pub const ALL: [Self; 3] = [Self::Shadow, Self::Normal, Self::Highlight];
    /// The default `shadow.threshold` and `highlight.threshold`.
    pub const THRESHOLDS: [f32; 2] = [0.4, 0.92];

    pub fn for_light(light: f32, thresholds: [f32; 2]) -> Self {
        Self::ALL[thresholds.iter().filter(|&&threshold| light > threshold).count()]
    }

    /// Of a face of the lit cube.
    pub fn for_cube_face(normal: Vec3) -> Self {
        let normal = layout::corner_view().modelview.transform_vector3(normal);
        Self::for_light(normal.dot(layout::LIGHT), Self::THRESHOLDS)
    }

    pub fn of(self, base: Rgb) -> Rgb {
        let (color, gain): (Rgb, f32) = match self {
            Self::Shadow => ([0x8c, 0x87, 0xa8], 1.0),
            Self::Normal => ([0xff; 3], 1.0),
            Self::Highlight => ([0xff, 0xfa, 0xeb], 1.35),
        };
        [0, 1, 2].map(|i| (f32::from(base[i]) * f32::from(color[i]) / 255.0 * gain).round() as u8)
    }
}

impl Picture {
    pub fn tone_at(&self, point: Vec2, base: Rgb) -> Option<Tone> {
        Tone::ALL.into_iter().find(|tone| is_close(self.at(point), tone.of(base)))
    }

    /// The bands of a base colour that a path crosses, in order. A border may blur one pixel;
    /// any more colour that is not a tone fails.
    #[track_caller]
    pub fn bands(&self, path: impl Iterator<Item = Vec2>, base: Rgb) -> Vec<Tone> {
        let (mut bands, mut blurred) = (Vec::new(), Vec::new());
        for point in path {
            match self.tone_at(point, base) {
                Some(tone) => bands.push(tone),
                None => blurred.push(point),
            }
        }
        bands.dedup();
        if let Some(&point) = blurred.get(bands.len().saturating_sub(1)) {
            panic!("{self}: {:?} at {point} is no tone of {base:?}", self.at(point));
        }
        bands
    }

    /// The lines and tones of the lit cube.
    #[track_caller]
    pub fn assert_cartoon_cube(&self) {
        self.assert_cube_lines(&Edges::of_cube());
        for (normal, pixels) in Edges::cube_faces() {
            self.assert_color(pixels, Tone::for_cube_face(normal).of(layout::GREY));
        }
    }
}
