//! The image that a style gives for each of its textures, or else the built-in one.

use std::sync::{Arc, LazyLock, OnceLock};

use super::ramp::ramp;
use super::{StyleTexture, generated};
use crate::picture::Image;
use crate::style::look::{Brush, Look};

/// How many different sheets of pencil strokes there are.
pub const SHEETS: u64 = 5;

pub fn style_image(which: StyleTexture, look: &Look) -> Arc<Image> {
    /// Generating an image takes longer than a frame, so each is generated once.
    macro_rules! built_in {
        ($generate:expr) => {{
            static IMAGE: LazyLock<Arc<Image>> = LazyLock::new(|| $generate().into());
            || IMAGE.clone()
        }};
    }
    static STROKES: [OnceLock<Arc<Image>>; SHEETS as usize] =
        [const { OnceLock::new() }; SHEETS as usize];
    let (from_style, built_in): (_, fn() -> _) = match which {
        StyleTexture::Ramp(_) => return ramp(look).into(),
        StyleTexture::Strokes(sheet) => {
            return STROKES[sheet as usize]
                .get_or_init(|| generated::strokes(sheet).into())
                .clone();
        }
        StyleTexture::Shadow(_) => (&look.textured.shadow, built_in!(generated::shadow_hatching)),
        StyleTexture::Light(_) => (&look.textured.light, built_in!(generated::brush_marks)),
        StyleTexture::Detail(_) => (&look.marks.detail_map, built_in!(generated::paper)),
        StyleTexture::Noise | StyleTexture::Scratch(_) => (&None, built_in!(generated::noise)),
        StyleTexture::Brush(_) if look.lines.strokes.brush == Brush::Charcoal => {
            (&look.lines.strokes.image, built_in!(generated::charcoal_stick))
        }
        StyleTexture::Brush(_) => (&look.lines.strokes.image, built_in!(generated::bristle_brush)),
        StyleTexture::Paper { .. } => (&look.paper.image, built_in!(generated::paper)),
    };
    from_style.clone().unwrap_or_else(built_in)
}
