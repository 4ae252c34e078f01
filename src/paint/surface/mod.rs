//! Shades a surface where the program drew it, under the program's own state, so that only a
//! shader, some arrays and the spare texture units change.

mod batch;
mod chart_choice;
mod shader;
mod spare_units;
mod static_draws;
mod vertices;

use std::mem::offset_of;
use std::sync::{Arc, LazyLock, OnceLock};

use glam::{Vec3, Vec4};
use rustc_hash::FxHashMap;

pub use shader::{built_once, check_glsl};
pub use static_draws::StaticDraws;

use super::Failure;
use super::textures::{Brightness, StyleTexture, TextureCache};
use crate::gl::client::ArraySlot;
use crate::gl::table::Family;
use crate::gl::{self, ArrayData, ClientGuard, DrawCall, Gl};
use crate::paint::textures::generated;
use crate::paint::textures::ramp::ramp;
use crate::picture::Image;
use crate::record::Command;
use crate::scene::{RasterState, ToneSource, View, is_near_black};
use crate::state::Textures;
use crate::style::look::{Anchor, Brush, Technique};
use crate::style::{Look, Style, SurfaceClass};
use batch::{Batch, Batcher, SurfaceJob};
use shader::{Shader, Variant};
use spare_units::{ActiveUnit, FIRST_SPARE, Sampler, SpareUnits};
use vertices::{Extra, SurfaceVertex};

const SHEETS: u64 = 5;

pub struct PaintInputs<'a> {
    pub view: &'a View,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

#[derive(Default)]
pub struct SurfacePainter {
    batcher: Batcher,
    shaders: FxHashMap<Variant, Shader>,
    units: SpareUnits,
    /// Our shader and textures are bound.
    is_engaged: bool,
    /// Whose textures those are.
    bound_class: Option<SurfaceClass>,
}

impl SurfacePainter {
    pub fn is_engaged(&self) -> bool {
        self.is_engaged
    }

    /// Whether a command of the program's does the same with our shader and textures bound.
    pub fn is_harmless(command: &Command) -> bool {
        use Family::*;
        match command.family() {
            ActiveTexture => command.first() < FIRST_SPARE,
            Begin | Vertex | Rect | ArrayDraw | EvalMesh | Bitmap | DrawPixels | CopyPixels
            | RasterPos | WindowPos | CallList | CallLists | NewList | PushAttrib | PopAttrib => {
                false
            }
            _ => true,
        }
    }

    pub fn disengage(&mut self, gl: Gl) {
        if std::mem::take(&mut self.is_engaged) {
            gl.UseProgram(0);
            self.units.give_back(gl);
            self.bound_class = None;
        }
    }

    pub fn delete_shaders(self, gl: Gl) {
        self.shaders.into_values().for_each(|shader| gl.DeleteProgram(shader.program.0));
    }

    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        static_draws: &mut StaticDraws,
        inputs: &PaintInputs,
        at: usize,
    ) -> Result<(), Failure> {
        let (gl, &PaintInputs { view, program_textures, style }) = (guard.gl, inputs);
        let (active, raster) = (ActiveUnit::save(gl), view.stage_of(at));
        self.is_engaged = true;
        let job = SurfaceJob::new(&view.draws, at, style);
        let key = static_draws.key(&view.draws[at], &job);
        let kept = key
            .filter(|&key| static_draws.vertex_cache.has(guard, key))
            .and_then(|_| job.empty_batch());
        let mut paint = |batch: &Batch| {
            let look = style.look(batch.class);
            fault_point!("surface");
            let sheet = sheet(look, textures.frame);
            if self.bound_class.replace(batch.class) != Some(batch.class) {
                for (sampler, which) in style_textures(look, batch.class, sheet) {
                    self.units.activate(gl, sampler);
                    textures.bind(guard, program_textures, which, || image(which, look));
                }
            }
            for (sampler, texture) in
                [(Sampler::Lightmap, batch.lightmap), (Sampler::Glow, batch.glow)]
            {
                if let Some(texture) = texture {
                    self.units.activate(gl, sampler);
                    gl.BindTexture(gl::TEXTURE_2D, texture.name);
                }
            }
            let gain = batch.base.map_or(1.0, |texture| {
                self.units.activate(gl, Sampler::Base);
                textures.bind_base(
                    guard,
                    texture,
                    program_textures,
                    look.texture.simplify,
                    Brightness::WithGain,
                )
            });
            let variant = Variant::of(batch, raster, gain);
            let shader = match self.shaders.get(&variant) {
                Some(&shader) => shader,
                None => *self.shaders.entry(variant).or_insert(variant.build(gl, look)?),
            };
            gl.UseProgram(shader.program.0);
            gl.uniform_vectors(shader.settings, &settings(batch, raster, inputs, (gain, sheet)));
            let (arrays, count) = (arrays(batch), batch.vertices.len());
            static_draws.draw(guard, key, &DrawCall::new(batch.mode, arrays, count, batch.indices));
            Ok(())
        };
        let painted = match &kept {
            Some(batch) => paint(batch),
            None => self.batcher.each(&job, paint),
        };
        if active.unit >= FIRST_SPARE {
            self.disengage(gl);
        }
        painted
    }
}

/// The sheet of marks for a frame. Each differs from the one before.
fn sheet(look: &Look, frame: u64) -> u64 {
    if look.marks.anchor == Anchor::Redrawn {
        frame / u64::from(look.marks.hold) % SHEETS
    } else {
        0
    }
}

fn style_textures(
    look: &Look,
    class: SurfaceClass,
    sheet: u64,
) -> impl Iterator<Item = (Sampler, StyleTexture)> {
    use Technique::*;
    let is =
        |techniques: &[Technique]| look.technique == Custom || techniques.contains(&look.technique);
    let all = [
        (is(&[Bands, Cel]), Sampler::Ramp, StyleTexture::Ramp(class)),
        (is(&[Textured]), Sampler::Shadow, StyleTexture::Shadow(class)),
        (is(&[Textured]), Sampler::Light, StyleTexture::Light(class)),
        (look.technique == Pencil, Sampler::Shadow, StyleTexture::Strokes(sheet)),
        (look.marks.detail_map.is_some(), Sampler::Detail, StyleTexture::Detail(class)),
        (is(&[Halftone, Crosshatch, Watercolor]), Sampler::Noise, StyleTexture::Noise),
    ];
    all.into_iter().filter(|it| it.0).map(|(_, sampler, which)| (sampler, which))
}

pub fn image(which: StyleTexture, look: &Look) -> Arc<Image> {
    /// Generating one takes longer than a frame, so it is done once.
    macro_rules! built_in {
        ($generate:expr) => {{
            static IMAGE: LazyLock<Arc<Image>> = LazyLock::new(|| $generate().into());
            || IMAGE.clone()
        }};
    }
    static STROKES: [OnceLock<Arc<Image>>; SHEETS as usize] =
        [const { OnceLock::new() }; SHEETS as usize];
    let (given, built_in): (_, fn() -> _) = match which {
        StyleTexture::Ramp(_) => return ramp(look).into(),
        StyleTexture::Strokes(sheet) => {
            return STROKES[sheet as usize]
                .get_or_init(|| generated::strokes(sheet).into())
                .clone();
        }
        StyleTexture::Shadow(_) => (&look.textured.shadow, built_in!(generated::shadow_hatching)),
        StyleTexture::Light(_) => (&look.textured.light, built_in!(generated::brush_marks)),
        StyleTexture::Detail(_) => (&look.marks.detail_map, built_in!(generated::paper)),
        StyleTexture::Noise | StyleTexture::Scratch => (&None, built_in!(generated::noise)),
        StyleTexture::Brush(_) if look.lines.strokes.brush == Brush::Charcoal => {
            (&look.lines.strokes.image, built_in!(generated::charcoal_stick))
        }
        StyleTexture::Brush(_) => (&look.lines.strokes.image, built_in!(generated::bristle_brush)),
        StyleTexture::Paper { .. } => (&look.paper.image, built_in!(generated::paper)),
    };
    given.clone().unwrap_or_else(built_in)
}

/// As `surface.vert` takes them.
fn settings(
    batch: &Batch,
    raster: &RasterState,
    of: &PaintInputs,
    (gain, sheet): (f32, u64),
) -> [Vec4; 4] {
    let camera = raster.camera();
    let [width, height] = batch.lightmap.map_or([1; 2], |it| it.size).map(|side| side as f32);
    let fog = raster.fog.map_or(Vec3::ZERO, |fog| fog_color(fog.color, of.view, of.style.scene()));
    [
        Vec4::new(
            batch.light[0],
            batch.light[1],
            gain,
            if camera.is_mirrored { -1.0 } else { 1.0 },
        ),
        Vec4::new(width, height, width.recip(), height.recip()),
        Vec4::new(camera.pixel_size(1.0) / batch.chart_scale, sheet as f32, 0.0, 0.0),
        fog.extend(0.0),
    ]
}

/// What faded into the program's background must now fade into ours.
fn fog_color(own: Vec3, view: &View, scene: &Look) -> Vec3 {
    match scene.backdrop {
        _ if view.has_paper && scene.paper.is_backdrop => scene.paper.color,
        Some(backdrop) if view.has_backdrop && is_near_black(own) => backdrop,
        _ => own,
    }
}

fn arrays<'a>(batch: &Batch<'a>) -> impl Iterator<Item = ArrayData<'a>> {
    let arrays = [
        (true, ArraySlot::POSITION, 3, offset_of!(SurfaceVertex, position)),
        (true, ArraySlot::COLOR, 4, offset_of!(SurfaceVertex, color)),
        (batch.has_normals, ArraySlot::NORMAL, 3, offset_of!(SurfaceVertex, normal)),
        (batch.base.is_some(), ArraySlot::coordinates(0), 2, offset_of!(SurfaceVertex, base)),
        (
            matches!(batch.tone, ToneSource::Lightmap | ToneSource::Baked),
            ArraySlot::coordinates(1),
            2,
            offset_of!(SurfaceVertex, light),
        ),
        (batch.glow.is_some(), ArraySlot::coordinates(2), 2, offset_of!(SurfaceVertex, glow)),
    ];
    let Batch { vertices, extras, .. } = *batch;
    let halves = if extras.is_empty() {
        0
    } else if batch.has_one_chart {
        1
    } else {
        2
    };
    let halves = (0..halves).map(move |half| {
        ArrayData::floats(
            ArraySlot::coordinates(3 + half),
            4,
            extras,
            half * size_of::<Extra>() / 2,
        )
    });
    let used = arrays.into_iter().filter(|array| array.0);
    used.map(move |(_, slot, size, offset)| ArrayData::floats(slot, size, vertices, offset))
        .chain(halves)
}
