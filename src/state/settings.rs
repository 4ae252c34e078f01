//! The state that `glPushAttrib` saves, a field for each attribute group.

use glam::{Mat4, Vec4};

use super::evaluators::Grid;
use super::raster::{ColorBuffer, Fog, Polygon, comparison, rect};
use super::texturing::Texturing;
use super::vertex::{Current, Lighting};
use super::{Accepted, Enables, one_of, require};
use crate::gl;
use crate::gl::table::Family;
use crate::math::Rect;
use crate::record::Command;

#[derive(Clone)]
pub struct Settings {
    pub enables: Enables,
    pub current: Current,
    pub lighting: Lighting,
    pub texturing: Texturing,
    pub transform: Transform,
    pub viewport: Viewport,
    pub polygon: Polygon,
    pub fog: Fog,
    pub scissor: Rect,
    /// The stencil test's function, reference and mask.
    pub stencil: [u32; 3],
    pub depth: Depth,
    pub color: ColorBuffer,
    pub grid: Grid,
    pub list_base: u32,
}

#[derive(Clone, Copy)]
pub struct Transform {
    pub matrix_mode: u32,
    /// The clip planes, in eye space.
    pub clip_planes: [Vec4; 6],
}

#[derive(Clone, Copy)]
pub struct Viewport {
    pub rect: Rect,
    pub depth_range: [f32; 2],
}

#[derive(Clone, Copy)]
pub struct Depth {
    pub function: u32,
    pub writes: bool,
    pub clear_value: f32,
}

impl Settings {
    pub(super) fn new(window: Rect, draw_buffer: u32) -> Self {
        Self {
            enables: Enables::default(),
            current: Current::new(),
            lighting: Lighting::new(),
            texturing: Texturing::default(),
            transform: Transform { matrix_mode: gl::MODELVIEW, clip_planes: [Vec4::ZERO; 6] },
            viewport: Viewport { rect: window, depth_range: [0.0, 1.0] },
            polygon: Polygon::new(),
            fog: Fog::new(),
            scissor: window,
            stencil: [gl::ALWAYS, 0, u32::MAX],
            depth: Depth { function: gl::LESS, writes: true, clear_value: 1.0 },
            color: ColorBuffer::new(draw_buffer),
            grid: Grid::UNIT,
            list_base: 0,
        }
    }

    fn color_is_material(&self) -> bool {
        self.enables.has(gl::COLOR_MATERIAL) && self.lighting.color_is_diffuse
    }

    /// Whether vertices take their colour from the GL material, and not from `glColor`.
    pub fn uses_gl_material(&self) -> bool {
        self.enables.has(gl::LIGHTING) && !self.color_is_material()
    }

    pub(super) fn restore(&mut self, mask: u32, pushed: &Self) {
        fn restore<T: Clone>(wanted: bool, group: &mut T, pushed: &T) {
            if wanted {
                group.clone_from(pushed);
            }
        }
        let has = |group| mask & group != 0;
        self.enables.restore(mask, pushed.enables);
        self.texturing.restore(mask, &pushed.texturing);
        restore(has(gl::CURRENT_BIT), &mut self.current, &pushed.current);
        restore(has(gl::LIGHTING_BIT), &mut self.lighting, &pushed.lighting);
        restore(has(gl::TRANSFORM_BIT), &mut self.transform, &pushed.transform);
        restore(has(gl::VIEWPORT_BIT), &mut self.viewport, &pushed.viewport);
        restore(has(gl::POLYGON_BIT), &mut self.polygon, &pushed.polygon);
        restore(has(gl::FOG_BIT), &mut self.fog, &pushed.fog);
        restore(has(gl::SCISSOR_BIT), &mut self.scissor, &pushed.scissor);
        restore(has(gl::STENCIL_BUFFER_BIT), &mut self.stencil, &pushed.stencil);
        restore(has(gl::DEPTH_BUFFER_BIT), &mut self.depth, &pushed.depth);
        restore(has(gl::COLOR_BUFFER_BIT), &mut self.color, &pushed.color);
        restore(has(gl::EVAL_BIT), &mut self.grid, &pushed.grid);
        restore(has(gl::LIST_BIT), &mut self.list_base, &pushed.list_base);
    }

    pub(super) fn apply(&mut self, command: &Command, modelview: Mat4) -> Accepted {
        use Family::*;
        match command.family() {
            Enable | Disable => self.switch(command.first(), command.family() == Enable),
            ShadeModel | ColorMaterial | Light | LightModel => self.lighting.apply(command),
            TexEnv | TexGen => self.texturing.active_unit()?.apply(command, modelview),
            CullFace | FrontFace | PolygonMode => self.polygon.apply(command),
            Fog => self.fog.apply(command),
            AlphaFunc | BlendFunc | BlendFuncSeparate | BlendEquation | ClearColor | ColorMask
            | DrawBuffer => self.color.apply(command),
            _ => self.set(command, modelview),
        }
    }

    fn switch(&mut self, switch: u32, on: bool) -> Accepted {
        if switch == gl::COLOR_MATERIAL && self.color_is_material() {
            self.lighting.diffuse = self.current.attributes.color;
        }
        self.enables.set(switch, on).or_else(|| self.texturing.active_unit()?.switch(switch, on))
    }

    fn set(&mut self, command: &Command, modelview: Mat4) -> Accepted {
        use Family::*;
        let numbers = command.numbers();
        let first = numbers.uint(0);
        match command.family() {
            MatrixMode => {
                let plain = [gl::MODELVIEW, gl::PROJECTION, gl::TEXTURE];
                if plain.contains(&first) || first == gl::COLOR || first >= gl::MATRIX0_ARB {
                    self.transform.matrix_mode = first;
                }
                one_of(first, &plain)?;
            }
            ClipPlane => {
                let plane = self
                    .transform
                    .clip_planes
                    .get_mut(first.wrapping_sub(gl::CLIP_PLANE0) as usize)?;
                *plane = super::texturing::plane_in_eye_space(numbers.vec4(1), modelview);
            }
            Viewport => self.viewport.rect = rect(&numbers)?,
            Scissor => self.scissor = rect(&numbers)?,
            DepthRange => {
                self.viewport.depth_range = [0, 1].map(|at| numbers.float(at).clamp(0.0, 1.0))
            }
            DepthFunc => self.depth.function = comparison(first)?,
            ClearDepth => self.depth.clear_value = numbers.float(0).clamp(0.0, 1.0),
            DepthMask => self.depth.writes = first != 0,
            StencilFunc => self.stencil = [comparison(first)?, numbers.uint(1), numbers.uint(2)],
            MapGrid if numbers.count == 6 => self.grid = Grid::from_numbers(&numbers)?,
            ListBase => self.list_base = first,
            // The remaining state is not tracked, but we know when its commands cannot fail.
            StencilOp => {
                let is_plain =
                    |at| matches!(numbers.uint(at), gl::ZERO | gl::INVERT | gl::KEEP..=gl::DECR);
                require((0..3).all(is_plain))?;
            }
            Hint => require(
                (gl::PERSPECTIVE_CORRECTION_HINT..=gl::FOG_HINT).contains(&first)
                    && (gl::DONT_CARE..=gl::NICEST).contains(&numbers.uint(1)),
            )?,
            LineWidth | PointSize => require(numbers.float(0) > 0.0)?,
            ClearStencil | StencilMask | PolygonOffset | LineStipple | BlendColor | RasterPos
            | WindowPos => {}
            _ => return None,
        }
        Some(())
    }
}
