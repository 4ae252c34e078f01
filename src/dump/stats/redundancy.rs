//! Finds calls that set state to the value that an earlier call gave it.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::gl::{self, table::Family};
use crate::record::Command;

const MOST_VALUES: usize = 1 << 16;

/// Identifies a state variable: the family of its setters, the unit or texture that owns it, and
/// the arguments that select it.
type StateKey = (u16, u32, [u32; 2]);

#[derive(Default)]
pub struct LastValues(FxHashMap<StateKey, u64>);

/// How many of a setter's first arguments select the variable. The other arguments are its value.
fn selector_count(family: Family) -> Option<usize> {
    use Family::*;
    Some(match family {
        ActiveTexture | AlphaFunc | BlendColor | BlendEquation | BlendFunc | BlendFuncSeparate
        | ClearColor | ClearDepth | ClearStencil | ColorMask | ColorMaterial | CullFace
        | DepthFunc | DepthMask | DepthRange | DrawBuffer | FrontFace | LineStipple | LineWidth
        | ListBase | LogicOp | MatrixMode | PointSize | PolygonMode | PolygonOffset
        | ReadBuffer | Scissor | ShadeModel | StencilFunc | StencilMask | StencilOp | Viewport => 0,
        Enable | Disable | BindTexture | Fog | Hint | LightModel | PixelTransfer
        | PointParameter => 1,
        Light | Material | TexEnv | TexGen | TexParameter => 2,
        _ => return None,
    })
}

pub fn sets_state(family: Family) -> bool {
    family == Family::PopAttrib || selector_count(family).is_some()
}

impl LastValues {
    pub fn forget(&mut self) {
        self.0.clear();
    }

    #[inline]
    pub fn is_redundant(&mut self, command: &Command) -> bool {
        if command.family() == Family::PopAttrib || self.0.len() > MOST_VALUES {
            self.forget();
        }
        selector_count(command.family()).is_some_and(|selectors| self.set(command, selectors))
    }

    fn set(&mut self, command: &Command, selectors: usize) -> bool {
        use Family::*;
        let (family, numbers) = (command.family(), command.numbers());
        let selection = [0, 1].map(|at| if at < selectors { numbers.uint(at) } else { 0 });
        let value = match family {
            Enable | Disable => u64::from(family == Enable),
            ActiveTexture | BindTexture => numbers.uint(selectors).into(),
            _ => xxh3_64(bytemuck::cast_slice(&numbers.values[selectors..numbers.count])),
        };
        let known = |family: Family, owner, selection| {
            self.0.get(&(family as u16, owner, selection)).map(|&it| it as u32)
        };
        // Until the program says otherwise, calls go to one unit, whichever that is.
        let unit = known(ActiveTexture, 0, [0; 2]).unwrap_or(0);
        let (family, owner) = match (family, selection) {
            // The current modelview matrix transforms these values, so equal arguments may differ
            // in effect.
            (Light, [_, gl::POSITION | gl::SPOT_DIRECTION]) | (TexGen, [_, gl::EYE_PLANE]) => {
                return false;
            }
            (Material, [face, name]) => return self.set_material(face, name, value),
            (Enable | Disable, [switch, _]) => {
                (Enable, if belongs_to_unit(switch) { unit } else { 0 })
            }
            (BindTexture | TexEnv | TexGen, _) => (family, unit),
            (TexParameter, [target, _]) => match known(BindTexture, unit, [target, 0]) {
                Some(texture) => (family, texture),
                None => return false,
            },
            (BlendFuncSeparate, _) => (BlendFunc, 0),
            _ => (family, 0),
        };
        self.0.insert((family as u16, owner, selection), value) == Some(value)
    }

    fn set_material(&mut self, face: u32, name: u32, value: u64) -> bool {
        let faces = if face == gl::FRONT_AND_BACK { [gl::FRONT, gl::BACK] } else { [face; 2] };
        let names =
            if name == gl::AMBIENT_AND_DIFFUSE { [gl::AMBIENT, gl::DIFFUSE] } else { [name; 2] };
        let variables =
            faces.map(|face| names.map(|name| (Family::Material as u16, 0, [face, name])));
        let changed =
            variables.into_iter().flatten().filter(|&it| self.0.insert(it, value) != Some(value));
        changed.count() == 0
    }
}

fn belongs_to_unit(switch: u32) -> bool {
    use gl::*;
    matches!(
        switch,
        TEXTURE_1D | TEXTURE_2D | TEXTURE_3D | TEXTURE_CUBE_MAP | TEXTURE_RECTANGLE | TEXTURE_GEN_S
            ..=TEXTURE_GEN_Q
    )
}
