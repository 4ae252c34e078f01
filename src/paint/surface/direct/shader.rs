//! Puts the shader of a direct draw together.

use super::DirectJob;
use super::environment::{self, ActiveStage};
use crate::gl;
use crate::math::is_near_black;
use crate::os::Failure;
use crate::paint::surface::shader::{
    CellUse, Inputs, ShaderSource, Variant, look_number, switches,
};
use crate::paint::textures::Reader;
use crate::scene::{Blend, Coloring, DrawPlan, Lights, Role, ToneSource};
use crate::style::{Look, SurfaceClass};

/// How a direct draw's colour becomes paint.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Treatment {
    /// As a surface, with its marks anchored to it.
    Surface,
    AddedLight,
    Effect,
    Shadow,
    /// In the colour of ink, with the shape that the program gave it.
    Line,
    /// In the colour of ink, and with the width and wobble of the pen.
    Stroke,
    Sky,
    Background,
    /// In the colour of the paper or the backdrop.
    BareGround {
        is_skipped: bool,
    },
    Halo,
    Unboxed,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DirectVariant {
    pub treatment: Treatment,
    class: SurfaceClass,
    stages: Vec<ActiveStage>,
    pub cells: CellUse,
    blend: Blend,
    coloring: Coloring,
    /// The fog's mode, and whether it follows depth.
    fog: Option<(u32, bool)>,
    has_shape: bool,
    has_ground: bool,
    is_dark: bool,
    rubs_out: bool,
    /// The draw is unlit, depthless scenery on a black clear colour, which our ground has replaced.
    pub melts: bool,
    is_turned: bool,
    role_color: [u8; 3],
    separated: Option<u8>,
}

impl Treatment {
    fn of(job: &DirectJob, on_paper: bool) -> Self {
        match (job.plan, job.role) {
            (DrawPlan::KeepWithHalo, _) => Self::Halo,
            (DrawPlan::KeepUnboxed, _) => Self::Unboxed,
            (_, Role::Sky) if on_paper => {
                let is_layer = !matches!(job.state.blend, Blend::Opaque | Blend::Over);
                Self::BareGround {
                    is_skipped: is_layer || (job.has_ground && !job.state.writes_depth),
                }
            }
            (_, Role::Mask) => Self::BareGround { is_skipped: false },
            (_, Role::Sky) => Self::Sky,
            (_, Role::Surface | Role::CutOut | Role::Depthless) => Self::Surface,
            (_, Role::AddedLight) => Self::AddedLight,
            (_, Role::Shadow) => Self::Shadow,
            (_, Role::Line) if job.stroke_pass.is_some() => Self::Stroke,
            (_, Role::Line) => Self::Line,
            (_, Role::Background) => Self::Background,
            _ => Self::Effect,
        }
    }
}

impl DirectVariant {
    pub fn new(job: &DirectJob, mut stages: Vec<ActiveStage>, look: &Look) -> Self {
        let (state, treatment) = (job.state, Treatment::of(job, look.paper.is_backdrop));
        let is_overlay = matches!(treatment, Treatment::Halo | Treatment::Unboxed);
        if is_overlay || look.texture.simplify == 0.0 {
            stages.iter_mut().for_each(|active| active.stage.simplified = None);
        }
        let is_lit =
            matches!(treatment, Treatment::Surface | Treatment::AddedLight | Treatment::Effect);
        Self {
            treatment,
            class: job.class,
            stages,
            cells: CellUse::NONE,
            blend: if treatment == Treatment::AddedLight { Blend::Opaque } else { state.blend },
            coloring: match state.coloring {
                Coloring::Lit { lights, is_flat } if job.has_materials_as_colors => {
                    Coloring::Lit { lights: Lights { uses_gl_material: false, ..lights }, is_flat }
                }
                coloring => coloring,
            },
            fog: state.fog.filter(|_| !is_overlay).map(|fog| (fog.mode, fog.follows_depth)),
            has_shape: is_lit && state.cutoff.is_some() && look.inks_shapes(),
            has_ground: job.has_ground,
            is_dark: job.has_added_light,
            rubs_out: job.rubs_out,
            melts: job.role == Role::Depthless
                && (job.has_ground || look.paper.is_backdrop)
                && !matches!(state.coloring, Coloring::Lit { .. })
                && is_near_black(state.clear_color.truncate()),
            is_turned: state.is_turned,
            role_color: job.role.color(),
            separated: job.is_separated.then(|| match job.role {
                Role::Sky | Role::Background => 0,
                _ => look_number(job.class),
            }),
        }
    }

    pub fn simplifies(&self) -> bool {
        self.stages.iter().any(|active| active.stage.simplified.is_some())
    }

    /// How the first simplified texture is read. Lines go only on a pattern that is fixed to a surface.
    pub fn base_reader(&self) -> Reader {
        let reflects = |it: &ActiveStage| it.stage.generators.contains(&gl::SPHERE_MAP);
        match self.treatment {
            _ if self.melts || environment::base(&self.stages).is_some_and(reflects) => {
                Reader::Effect
            }
            Treatment::Surface | Treatment::AddedLight => Reader::Surface,
            Treatment::Sky | Treatment::Background => Reader::Scenery,
            _ => Reader::Effect,
        }
    }

    /// Whether added light is laid over the picture as a colour.
    pub fn covers(&self, look: &Look) -> bool {
        let is_pale = self.has_ground || look.paper.is_backdrop;
        matches!(self.blend, Blend::Add { .. }) && is_pale && self.treatment == Treatment::Effect
    }

    fn defines(&self, look: &Look) -> String {
        use Treatment::*;
        let is = |treatment| self.treatment == treatment;
        // The factor that the blend multiplies by, and the output that gives such a factor.
        let (factor, unfactor) = match self.blend {
            Blend::MultiplyTwice => ("2.0 * c.rgb", "f / 2.0, color.a"),
            Blend::Brighten => ("1.0 + c.rgb", "f - 1.0, color.a"),
            Blend::DarkenByColor => ("1.0 - c.rgb", "1.0 - f, color.a"),
            Blend::DarkenByAlpha => ("vec3(1.0 - c.a)", "color.rgb, 1.0 - brightness(f)"),
            _ => ("c.rgb", "f, color.a"),
        };
        let switches = switches([
            ("INKGL_AMBIENT", self.coloring == Coloring::Ambient),
            ("INKGL_FOG_COORDINATES", self.fog.is_some_and(|(_, follows_depth)| !follows_depth)),
            ("INKGL_GROUND", self.has_ground),
            ("INKGL_BARE_GROUND", matches!(self.treatment, BareGround { .. })),
            ("INKGL_SKIPPED", is(BareGround { is_skipped: true })),
            ("INKGL_LINE", is(Line) || is(Stroke)),
            ("INKGL_STROKE", is(Stroke)),
            ("INKGL_RUBS_OUT", self.rubs_out),
            ("INKGL_MELTS", self.melts),
            ("INKGL_SKY", is(Sky)),
            ("INKGL_BACKGROUND", is(Background)),
            ("INKGL_SHADOW", is(Shadow)),
            ("INKGL_UNBOXES", is(Unboxed)),
            ("INKGL_OPAQUE", self.blend == Blend::Opaque),
            ("INKGL_MULTIPLIES", self.blend.multiplies()),
            ("INKGL_ADDS", matches!(self.blend, Blend::Add { .. })),
            ("INKGL_BY_ALPHA", self.blend == Blend::Add { by_alpha: true }),
            ("INKGL_COVERS", self.covers(look)),
            ("INKGL_PREMULTIPLIED", self.blend == Blend::Premultiplied),
            ("INKGL_TEXTURED", !self.stages.is_empty()),
            (
                "INKGL_HAZE",
                matches!(self.blend, Blend::Over | Blend::Premultiplied) && !self.stages.is_empty(),
            ),
        ]);
        let extensions = environment::extensions(&self.stages);
        format!(
            "{extensions}{switches}#define INKGL_FACTOR(c) {factor}\n#define INKGL_UNFACTOR(f) {unfactor}\n"
        )
    }

    pub fn source(&self, look: &Look) -> Result<ShaderSource, Failure> {
        let environment = environment::environment(&self.stages);
        if matches!(self.treatment, Treatment::Halo | Treatment::Unboxed) {
            let fragment =
                [&look.glsl_constants(), include_str!("overlay.frag"), &environment].concat();
            return Ok(ShaderSource {
                defines: self.defines(look),
                vertex: None,
                fragment,
                is_custom: false,
            });
        }
        let (tone, has_normals) = match self.coloring {
            Coloring::Lit { lights, is_flat } => (ToneSource::Lights(lights), !is_flat),
            _ => (if self.is_dark { ToneSource::Dark } else { ToneSource::Headlight }, false),
        };
        let variant = Variant {
            class: self.class,
            tone,
            has_normals,
            fog: self.fog.map(|(mode, _)| mode),
            has_shape: self.has_shape,
            cells: self.cells,
            is_turned: self.is_turned,
            is_added_light: self.treatment == Treatment::AddedLight,
            role_color: self.role_color,
            separated: self.separated,
            inputs: Inputs::Direct,
            is_on_screen: !matches!(self.treatment, Treatment::Surface | Treatment::AddedLight),
            ..Variant::PLAIN
        };
        let vertex =
            [include_str!("direct.vert"), &environment::coordinates(&self.stages)].concat();
        let main = [
            include_str!("../glsl/unlit.glsl"),
            include_str!("direct.frag"),
            &environment,
            &environment::shape_ink(&self.stages),
            &environment::base_place(&self.stages),
        ]
        .concat();
        variant.source_with(look, &self.defines(look), [&vertex, &main])
    }
}
