//! Names what a style paints and vector art cannot hold.

use crate::style::look::{LineTechnique, Screen, Technique};
use crate::style::{Look, Style};

type Test = fn(&Look) -> bool;

const LOSSES: [(Test, &str); 9] = [
    (|it| it.strength < 1.0, "what shows of the program's own picture"),
    (
        |it| it.paper.grain > 0.0 || (it.paper.is_backdrop && it.paper.image.is_some()),
        "the paper's grain",
    ),
    (
        |it| it.lines.techniques.has(LineTechnique::Strokes) && it.lines.strokes.is_textured(),
        "the texture of the brush",
    ),
    (|it| it.lines.techniques.has(LineTechnique::Sketch), "the extra passes of sketched lines"),
    (|it| it.technique == Technique::None, "the program's own shading"),
    (
        |it| {
            matches!(
                it.technique,
                Technique::Gooch | Technique::Smooth | Technique::Watercolor | Technique::Custom
            )
        },
        "gradients, which become steps",
    ),
    (|it| it.technique == Technique::Textured, "the fine detail of the shadow and light images"),
    (
        |it| it.technique == Technique::Halftone && it.screen == Screen::Noise,
        "the streaks of the noise screen, which become stipple",
    ),
    (|it| it.technique == Technique::Halftone && it.softness > 0.0, "the soft edges of marks"),
];

pub fn left_out(style: &Style) -> Vec<&'static str> {
    let applies = |test: Test| style.classes().any(|class| test(style.look(class)));
    LOSSES.into_iter().filter(|it| applies(it.0)).map(|it| it.1).collect()
}
