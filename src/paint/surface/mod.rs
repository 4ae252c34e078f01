//! Shades a surface where the program drew it, under the program's own state, so that only a
//! shader, some arrays and the spare texture units change.

mod batch;
mod chart_choice;
mod direct;
mod image;
mod lightmap_blocks;
mod shader;
mod shader_cache;
mod spare_units;
mod static_draws;
mod vertices;

use std::mem::offset_of;

use glam::{Vec2, Vec3, Vec4};

pub use direct::{DirectJob, EarlierLights};
pub use image::{CapturedLight, ImageJob};
pub use shader::{Redirect, check_glsl, look_number};

use super::exposure::Exposure;
use super::inputs::PaintInputs;
use super::textures::{
    BoundBase, Brightness, Reader, Request, SHEETS, StyleTexture, TextureCache, style_image,
};
use crate::gl::client::ArraySlot;
use crate::gl::table::Family;
use crate::gl::{self, ArrayData, ClientGuard, DrawCall, Gl, Overrides, Program};
use crate::math::is_near_black;
use crate::os::Failure;
use crate::record::Command;
use crate::scene::{RasterState, ToneSource};
use crate::state::Textures;
use crate::style::look::{Anchor, Technique};
use crate::style::{Look, SurfaceClass};
use batch::{Batch, Batcher, SurfaceJob};
use shader::Variant;
use shader_cache::ShaderCache;
use spare_units::{ActiveUnit, FIRST_SPARE, Sampler, SpareUnits};
use static_draws::StaticDraws;
use vertices::{Extra, SurfaceVertex};

#[derive(Default)]
pub struct SurfacePainter {
    batcher: Batcher,
    shaders: ShaderCache,
    pub static_draws: StaticDraws,
    units: SpareUnits,
    /// Our shader and textures are bound.
    is_bound: bool,
    /// The class whose style textures are bound.
    bound_class: Option<SurfaceClass>,
}

impl SurfacePainter {
    pub fn is_bound(&self) -> bool {
        self.is_bound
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

    pub fn unbind(&mut self, gl: Gl) {
        if std::mem::take(&mut self.is_bound) {
            gl.UseProgram(0);
            self.units.restore(gl);
            self.bound_class = None;
        }
    }

    pub fn programs(&self) -> impl Iterator<Item = Program> {
        self.shaders.programs()
    }

    pub fn restyle(&mut self, gl: Gl) {
        self.shaders.restyle(gl);
        self.static_draws.vertex_cache.clear();
    }

    /// Binds the textures of a look. Our shader counts as bound from here on.
    fn bind_style(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        program_textures: &Textures,
        (look, class): (&Look, SurfaceClass),
    ) {
        self.is_bound = true;
        if self.bound_class.replace(class) != Some(class) {
            for (sampler, which) in style_textures(look, class, sheet(look, textures.frame)) {
                self.units.activate(guard.gl, sampler);
                textures.bind(guard, program_textures, which, || style_image(which, look));
            }
        }
    }

    /// Binds a derived texture to a sampler, and its cells to theirs.
    fn bind_base(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        program_textures: &Textures,
        sampler: Sampler,
        request: Request,
    ) -> BoundBase {
        self.units.activate(guard.gl, sampler);
        let base = textures.bind_base(guard, program_textures, request);
        if let Some(cells) = base.cells {
            self.units.bind_cells(guard.gl, cells);
        }
        base
    }

    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        exposure: &Exposure,
        inputs: &PaintInputs,
        (at, redirect): (usize, Redirect),
    ) -> Result<(), Failure> {
        let (gl, &PaintInputs { view, program_textures, style, sends_triangles }) =
            (guard.gl, inputs);
        let (active, raster) = (ActiveUnit::save(gl), view.raster_of(at));
        let mut overrides = Overrides::new(gl);
        if view.draws[at].is_unprojected {
            overrides.matrices(raster.projection, view.draws[at].modelview);
        }
        let job = SurfaceJob::new(&view.draws, at, style, sends_triangles);
        let key = self.static_draws.key(&view.draws[at], &job);
        let cached = key
            .filter(|&key| self.static_draws.vertex_cache.has(guard, key))
            .and_then(|_| job.empty_batch());
        let mut batcher = std::mem::take(&mut self.batcher);
        let mut paint = |batch: &Batch| {
            let look = style.look(batch.class);
            fault_point!("surface");
            let sheet = sheet(look, textures.frame);
            self.bind_style(guard, textures, program_textures, (look, batch.class));
            for (sampler, texture) in
                [(Sampler::Lightmap, batch.lightmap), (Sampler::Glow, batch.glow)]
            {
                if let Some(texture) = texture {
                    self.units.activate(gl, sampler);
                    gl.BindTexture(gl::TEXTURE_2D, texture.name);
                }
            }
            let base = batch.base.map_or(BoundBase::AS_SENT, |texture| {
                let (class, brightness) = (batch.class, Brightness::under(batch.tone, look));
                let request = Request { texture, look, class, brightness, reader: Reader::Surface };
                self.bind_base(guard, textures, program_textures, Sampler::Base, request)
            });
            let variant = Variant::of(batch, view.draws[at].role, raster, base);
            let adapted = adaptation(batch, look, exposure.gain(look));
            let settings = settings(batch, raster, inputs, (base, sheet, adapted));
            for (variant, redirect) in variant.with_separated(redirect) {
                let shader = self.shaders.get(gl, variant, look)?;
                gl.UseProgram(shader.program.0);
                gl.uniform_vectors(shader.settings, &settings);
                let _target = redirect.map(|redirect| redirect());
                let (arrays, count) = (arrays(batch), batch.vertices.len());
                let call = DrawCall::new(batch.mode, arrays, count, batch.indices);
                self.static_draws.draw(guard, key, &call);
            }
            Ok(())
        };
        let painted = match &cached {
            Some(batch) => paint(batch),
            None => batcher.each(&job, paint),
        };
        self.batcher = batcher;
        if active.unit >= FIRST_SPARE {
            self.unbind(gl);
        }
        painted
    }
}

/// The number of the sheet of marks for a frame. Redrawn marks move to the next sheet every
/// `marks.hold` frames.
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

/// A batch's settings, in the order that `settings.vert` takes them.
fn settings(
    batch: &Batch,
    raster: &RasterState,
    inputs: &PaintInputs,
    (base, sheet, adapted): (BoundBase, u64, Vec2),
) -> [Vec4; 6] {
    let camera = raster.camera();
    let [width, height] = batch.lightmap.map_or([1; 2], |it| it.size).map(|side| side as f32);
    let fog = raster.fog.map_or(Vec3::ZERO, |fog| {
        fog_color(fog.color, inputs.view.has_ground(inputs.style), inputs.style.scene())
    });
    [
        Vec4::new(
            batch.light[0],
            batch.light[1],
            base.gain,
            if camera.is_mirrored { -1.0 } else { 1.0 },
        ),
        Vec4::new(width, height, width.recip(), height.recip()),
        Vec4::new(
            camera.pixel_size(1.0) / batch.chart_scale,
            sheet as f32,
            batch.cutoff.unwrap_or(0.0),
            0.0,
        ),
        fog.extend(0.0),
        base.cell_sizes(),
        adapted.extend(0.0).extend(0.0),
    ]
}

/// What the exposure's gain multiplies a batch's light by, and how much it brightens the base colour.
fn adaptation(batch: &Batch, look: &Look, gain: f32) -> Vec2 {
    match batch.tone {
        ToneSource::Lightmap => Vec2::new(gain, gain.sqrt()),
        // The vertices hold tones, which have been through the curve. A model must keep its form.
        ToneSource::Baked if batch.class == SurfaceClass::Model => Vec2::new(1.0, gain.sqrt()),
        ToneSource::Baked => Vec2::new(gain.powf(look.tone.curve), gain.sqrt()),
        // The dimness is in the base colour.
        ToneSource::Headlight => Vec2::new(1.0, gain),
        ToneSource::Lights(_) | ToneSource::Dark => Vec2::ONE,
    }
}

/// What faded into the program's background must now fade into ours.
fn fog_color(own: Vec3, has_ground: bool, scene: &Look) -> Vec3 {
    match scene.backdrop {
        _ if scene.paper.is_backdrop => scene.paper.color,
        Some(backdrop) if has_ground && is_near_black(own) => backdrop,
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
        (batch.lightmap.is_some(), ArraySlot::coordinates(5), 4, offset_of!(SurfaceVertex, block)),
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
