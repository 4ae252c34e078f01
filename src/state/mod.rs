//! Fixed-function state as plain data, advanced by commands. Only what the scene needs is tracked;
//! the driver has the rest.

#![forbid(unsafe_code)]

mod alpha_map;
mod enables;
mod evaluators;
mod matrices;
mod raster;
mod settings;
#[cfg(test)]
mod tests;
mod texture_id;
mod textures;
mod texturing;
mod variables;
mod vertex;

pub use alpha_map::AlphaMap;
pub use enables::Enables;
pub use raster::Fog;
pub use settings::Settings;
pub use textures::{Channels, Texture, Textures};
pub use texturing::{Combiner, Generator, Unit};
pub use variables::{Value, ValueKind};
pub use vertex::Lighting;

use crate::gl::client::ArraySlot;
use crate::gl::table::Family;
use crate::gl::{self, Capabilities};
use crate::id::Id;
use crate::math::Rect;
use crate::record::{Command, Lists};
use evaluators::Evaluators;
use matrices::Matrices;

/// `Some` if the driver is sure to take the command without an error.
pub type Accepted = Option<()>;

/// State that recorded commands cannot change. It is queried from the driver after a call that
/// bypasses the stream.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct QueriedState {
    pub has_shader: bool,
    pub shader: ShaderFacts,
    pub has_framebuffer: bool,
    /// The render mode is selection or feedback.
    pub is_picking: bool,
    /// `glClipControl` has moved the near plane to a normalised depth of 0.
    pub clips_at_zero: bool,
}

/// What is known of the current GLSL program.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShaderFacts {
    /// `None` unless we saw the program linked.
    pub id: Option<Id>,
    /// Why the program's draws cannot be captured.
    pub obstacle: Option<&'static str>,
    /// The program is known to read no texture.
    pub is_untextured: bool,
    /// This is asked only before a draw that is not recorded.
    pub space: Space,
    /// The target and the name of a texture that the program reads, and that holds a scene. It is set
    /// only for the time of one draw.
    pub picture: Option<(u32, u32)>,
}

/// Where the matrices of a GLSL program put its draws.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Space {
    #[default]
    Unknown,
    /// In the screen's plane, in a program whose scene is in perspective: that is a HUD.
    Flat,
    /// In the screen's plane, with no perspective about: a 2D picture, or a model seen from the front.
    Frontal,
    /// In the screen's plane and behind everything, as a sky is.
    Far,
    /// Turned out of the screen's plane, with no perspective.
    Turned,
    Perspective,
}

/// The objects that the contexts of a share group have in common.
#[derive(Default)]
pub struct SharedObjects {
    pub lists: Lists,
    pub textures: Textures,
}

pub struct State {
    pub settings: Settings,
    pub matrices: Matrices,
    pub evaluators: Evaluators,
    pub queried: QueriedState,
    pub inside_begin: bool,
    /// A `glBeginQuery` has not been ended.
    pub is_querying: bool,
    /// The attribute stack: the mask of each `glPushAttrib`, and the settings at that time.
    pushed: Vec<(u32, Settings)>,
    capabilities: Capabilities,
}

impl State {
    pub fn new(capabilities: Capabilities, window: Rect, draw_buffer: u32) -> Self {
        Self {
            settings: Settings::new(window, draw_buffer),
            matrices: Matrices::new(capabilities.matrix_stack_depths),
            evaluators: Evaluators::default(),
            queried: QueriedState::default(),
            inside_begin: false,
            is_querying: false,
            pushed: Vec::new(),
            capabilities,
        }
    }

    pub fn is_shader_drawn(&self) -> bool {
        self.queried.has_shader || self.settings.enables.any(Enables::ASSEMBLY_SHADERS)
    }

    /// Whether a draw now would read the array.
    pub fn reads_array(&self, slot: ArraySlot) -> bool {
        let settings = &self.settings;
        let units = &settings.texturing.units;
        let is_lit = settings.enables.has(gl::LIGHTING);
        self.queried.is_picking
            || match (slot, slot.unit()) {
                (_, Some(unit)) => units[unit].is_on(),
                (ArraySlot::NORMAL, _) => {
                    is_lit
                        || units.iter().any(|unit| {
                            unit.is_on() && unit.generators().iter().any(Option::is_some)
                        })
                }
                (ArraySlot::COLOR, _) => !is_lit || settings.enables.has(gl::COLOR_MATERIAL),
                (ArraySlot::FOG, _) => settings.enables.has(gl::FOG) && !settings.fog.follows_depth,
                (ArraySlot::EDGE_FLAG, _) => settings.polygon.is_filled != [true; 2],
                _ => true,
            }
    }

    /// Binds the default texture wherever `name` is bound, as deleting a texture does.
    pub fn unbind_texture(&mut self, name: u32) {
        let units = self.settings.texturing.units.iter_mut();
        units.filter(|unit| unit.bound == name).for_each(|unit| unit.bound = 0);
    }

    /// Applies one command. An invalid command changes nothing, as in the driver.
    pub fn apply(&mut self, command: &Command, textures: &mut Textures) -> Accepted {
        use Family::*;
        let settings = &mut self.settings;
        match command.family() {
            Vertex | FogCoord | SecondaryColor | EdgeFlag | Index => Some(()),
            Color | Normal | TexCoord | MultiTexCoord => settings.current.apply(command),
            Material => settings.lighting.apply(command),
            End => std::mem::take(&mut self.inside_begin).then_some(()),
            _ if self.inside_begin => None,
            Begin => {
                self.inside_begin = command.first() <= gl::PATCHES;
                require(command.first() <= gl::POLYGON && self.draws_without_error())
            }
            ArrayDraw | Rect => require(self.draws_without_error()),
            Clear => require(command.first() & !CLEARABLE == 0 && self.draws_without_error()),
            // A timer counts nothing that we draw.
            BeginQuery | EndQuery if command.first() != gl::TIME_ELAPSED => {
                self.is_querying = command.family() == BeginQuery;
                None
            }
            Map2 => self.evaluators.define(command),
            PushAttrib => {
                require(self.pushed.len() < self.capabilities.attribute_stack_depth)?;
                self.pushed.push((command.first(), settings.clone()));
                Some(())
            }
            PopAttrib => self.pushed.pop().map(|(mask, pushed)| settings.restore(mask, &pushed)),
            ActiveTexture => {
                let unit = command.first().wrapping_sub(gl::TEXTURE0);
                require(unit < self.capabilities.image_units)?;
                settings.texturing.active = unit as usize;
                Some(())
            }
            PushMatrix | PopMatrix | LoadIdentity | LoadMatrix | MultMatrix | Rotate | Scale
            | Translate | Frustum | Ortho | LoadTransposeMatrix | MultTransposeMatrix => self
                .matrices
                .apply(command, settings.transform.matrix_mode, settings.texturing.active),
            BindTexture
            | TexParameter
            | TexImage2D
            | TexSubImage2D
            | CopyTexImage2D
            | CopyTexSubImage2D
            | CompressedTexImage2D
            | CompressedTexSubImage2D
            | GenerateMipmap => textures.apply(command, settings.texturing.active_unit()),
            _ => settings.apply(command, self.matrices.modelview()),
        }
    }

    /// Shaders and framebuffer objects give a draw ways to fail that we cannot see.
    fn draws_without_error(&self) -> bool {
        !self.is_shader_drawn() && !self.queried.has_framebuffer
    }
}

const CLEARABLE: u32 =
    gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT | gl::STENCIL_BUFFER_BIT | gl::ACCUM_BUFFER_BIT;

fn require(condition: bool) -> Accepted {
    condition.then_some(())
}

fn one_of(value: u32, valid: &[u32]) -> Option<u32> {
    valid.contains(&value).then_some(value)
}
