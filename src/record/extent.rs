//! Works out which client memory a call reads through its pointer.

use super::{Command, Numbers, Region, pixels};
use crate::gl;
use crate::gl::client::PixelStore;
use crate::gl::table::{Extent, Family};

/// The number of values in an evaluator's control point, by target from `COLOR_4` to `VERTEX_4`.
pub const MAP_COMPONENTS: [usize; 9] = [4, 1, 3, 1, 2, 3, 4, 3, 4];
/// The highest order of evaluator that every driver supports.
pub const MAX_MAP_ORDER: usize = 8;

/// The most memory that a command may carry. A call that reads more goes straight to the driver.
pub const LARGEST_BYTES: usize = 64 << 20;

impl Region {
    /// The memory that `call` reads, or `None` if we cannot be sure what the driver would read.
    pub fn of(call: &Command, unpack: impl FnOnce() -> PixelStore) -> Option<Self> {
        let numbers = call.numbers();
        let last = numbers.count.saturating_sub(1);
        let count = |at: usize| usize::try_from(numbers.int(at)).ok();
        let elements =
            |count: usize| count.checked_mul(call.element().bytes()).map(Self::contiguous);
        let store = call.spec.extent.is_unpacked().then(unpack).unwrap_or(PixelStore::TIGHT);
        if store.buffer != 0 || (takes_texture_target(call) && is_proxy(numbers.uint(0))) {
            return None;
        }
        let region = match call.spec.extent {
            Extent::None => Some(Self::EMPTY),
            Extent::Fixed(count) => elements(count.into()),
            Extent::Parameter { name } => elements(parameter_length(numbers.uint(name.into()))?),
            Extent::Counted => elements(count(last)?).filter(|_| store.row_length == 0),
            Extent::ListNames => {
                Some(Self::contiguous(count(0)?.checked_mul(name_bytes(numbers.uint(1))?)?))
            }
            Extent::ControlPoints => elements(control_values(call.family(), &numbers)?),
            Extent::Bitmap => pixels::bitmap(count(0)?, count(1)?, &store),
            Extent::Stipple => pixels::bitmap(32, 32, &store),
            Extent::Image { size, dimensions } => {
                let side = |axis: u8| {
                    if axis < dimensions { count((size + axis).into()) } else { Some(1) }
                };
                let pixel = pixels::pixel_bytes(numbers.uint(last - 1), numbers.uint(last))?;
                pixels::image([side(0)?, side(1)?, side(2)?], dimensions, pixel, &store)
            }
        }?;
        region.row_bytes.checked_mul(region.rows.0)?.checked_mul(region.images.0).map(|_| region)
    }
}

fn takes_texture_target(call: &Command) -> bool {
    call.spec.name.contains("TexImage")
}

/// Whether a replay draws the same picture without this call, which could not be recorded.
pub fn is_harmless_to_skip(call: &Command) -> bool {
    matches!(call.family(), Family::Enable | Family::Disable)
        || (call.family() == Family::CallLists && (call.first() as i32) < 0)
        || (takes_texture_target(call) && is_proxy(call.first()))
}

/// Whether the target is a proxy, which only asks if an image would fit. Its pointer may be
/// anything.
fn is_proxy(target: u32) -> bool {
    use gl::*;
    matches!(
        target,
        PROXY_TEXTURE_1D
            | PROXY_TEXTURE_2D
            | PROXY_TEXTURE_3D
            | PROXY_TEXTURE_CUBE_MAP
            | PROXY_TEXTURE_RECTANGLE
            | PROXY_TEXTURE_1D_ARRAY
            | PROXY_TEXTURE_2D_ARRAY
            | PROXY_TEXTURE_CUBE_MAP_ARRAY
    )
}

#[rustfmt::skip]
pub fn parameter_length(name: u32) -> Option<usize> {
    use gl::*;
    Some(match name {
        AMBIENT | DIFFUSE | SPECULAR | EMISSION | AMBIENT_AND_DIFFUSE | POSITION | FOG_COLOR
        | LIGHT_MODEL_AMBIENT | TEXTURE_ENV_COLOR | TEXTURE_BORDER_COLOR | OBJECT_PLANE
        | EYE_PLANE => 4,
        SPOT_DIRECTION | COLOR_INDEXES | POINT_DISTANCE_ATTENUATION => 3,
        SHININESS | SPOT_EXPONENT | SPOT_CUTOFF | CONSTANT_ATTENUATION | LINEAR_ATTENUATION
        | QUADRATIC_ATTENUATION | FOG_MODE | FOG_DENSITY | FOG_START | FOG_END | FOG_INDEX
        | FOG_COORD_SRC | LIGHT_MODEL_LOCAL_VIEWER | LIGHT_MODEL_TWO_SIDE
        | LIGHT_MODEL_COLOR_CONTROL | TEXTURE_ENV_MODE | COMBINE_RGB | COMBINE_ALPHA | RGB_SCALE
        | ALPHA_SCALE | SRC0_RGB..=SRC2_RGB | SRC0_ALPHA..=SRC2_ALPHA
        | OPERAND0_RGB..=OPERAND2_RGB | OPERAND0_ALPHA..=OPERAND2_ALPHA | TEXTURE_GEN_MODE
        | TEXTURE_MIN_FILTER | TEXTURE_MAG_FILTER | TEXTURE_WRAP_S | TEXTURE_WRAP_T
        | TEXTURE_WRAP_R | TEXTURE_PRIORITY | TEXTURE_MIN_LOD..=TEXTURE_MAX_LEVEL
        | TEXTURE_LOD_BIAS | TEXTURE_MAX_ANISOTROPY | GENERATE_MIPMAP | POINT_SIZE_MIN
        | POINT_SIZE_MAX | POINT_FADE_THRESHOLD_SIZE | COORD_REPLACE
        | DEPTH_TEXTURE_MODE..=TEXTURE_COMPARE_FUNC => 1,
        _ => return None,
    })
}

pub(super) fn name_bytes(kind: u32) -> Option<usize> {
    match kind {
        gl::GL_2_BYTES..=gl::GL_4_BYTES => Some((kind - gl::GL_2_BYTES) as usize + 2),
        gl::BYTE..=gl::FLOAT => gl::table::Scalar::from_gl(kind).map(|scalar| scalar.bytes()),
        _ => None,
    }
}

/// The number of values from an evaluator's first control point to the end of its last.
fn control_values(family: Family, numbers: &Numbers) -> Option<usize> {
    let (first_target, axes) = match family {
        Family::Map1 => (gl::MAP1_COLOR_4, &[3][..]),
        _ => (gl::MAP2_COLOR_4, &[3, 7][..]),
    };
    let components = *MAP_COMPONENTS.get(numbers.uint(0).checked_sub(first_target)? as usize)?;
    axes.iter().try_fold(components, |values, &at| {
        let stride = usize::try_from(numbers.int(at)).ok().filter(|&it| it >= components)?;
        let order = usize::try_from(numbers.int(at + 1))
            .ok()
            .filter(|it| (1..=MAX_MAP_ORDER).contains(it))?;
        values.checked_add(stride.checked_mul(order - 1)?)
    })
}
