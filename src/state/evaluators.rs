//! Two-dimensional evaluators: Bézier patches. Curves make no surfaces, so we do not track them.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::{Accepted, Enables};
use crate::gl;
use crate::mesh::Attributes;
use crate::record::{Command, MAP_COMPONENTS, MAX_MAP_ORDER, Numbers};

#[derive(Default)]
pub struct Evaluators {
    /// The patch of each target, counted from `MAP2_COLOR_4`. A patch is `None` until we have seen
    /// its control points.
    patches: [Option<Patch>; 9],
}

/// The grid of `glMapGrid2`.
#[derive(Clone, Copy)]
pub struct Grid {
    origin: Vec2,
    step: Vec2,
}

/// A Bézier patch from `glMap2`. `origin` and `extent` give its domain in u and v.
struct Patch {
    origin: Vec2,
    extent: Vec2,
    v_order: usize,
    points: Vec<Vec4>,
}

/// The enabled patches, which together give an evaluated vertex.
pub struct Surface<'a> {
    position: &'a Patch,
    color: Option<&'a Patch>,
    normal: Option<&'a Patch>,
    coordinates: Option<&'a Patch>,
    derives_normals: bool,
}

impl Grid {
    pub(super) const UNIT: Self = Self { origin: Vec2::ZERO, step: Vec2::ONE };

    pub(super) fn from_numbers(numbers: &Numbers) -> Option<Self> {
        let pair = |at| Vec2::new(numbers.float(at), numbers.float(at + 3));
        (pair(0).min_element() > 0.0)
            .then(|| Self { origin: pair(1), step: (pair(2) - pair(1)) / pair(0) })
    }

    pub fn point(self, i: i32, j: i32) -> Vec2 {
        self.origin + self.step * Vec2::new(i as f32, j as f32)
    }
}

impl Evaluators {
    pub(super) fn define(&mut self, command: &Command) -> Accepted {
        let numbers = command.numbers();
        let target = numbers.uint(0).checked_sub(gl::MAP2_COLOR_4)? as usize;
        *self.patches.get_mut(target)? = Patch::new(command, MAP_COMPONENTS[target]);
        None
    }

    /// The surface that the enabled patches make. `None` if nothing would be drawn, if we lack an
    /// enabled patch, or if texture coordinates have more than two components.
    pub fn surface(&self, enables: Enables) -> Option<Surface<'_>> {
        let first_on = |targets: &[u32]| match targets.iter().find(|&&target| enables.has(target)) {
            Some(target) => self.patches[(target - gl::MAP2_COLOR_4) as usize].as_ref().map(Some),
            None => Some(None),
        };
        let unsupported = [gl::MAP2_TEXTURE_COORD_3, gl::MAP2_TEXTURE_COORD_4];
        Some(Surface {
            position: first_on(&[gl::MAP2_VERTEX_4, gl::MAP2_VERTEX_3])?
                .filter(|_| !unsupported.iter().any(|&it| enables.has(it)))?,
            color: first_on(&[gl::MAP2_COLOR_4])?,
            normal: first_on(&[gl::MAP2_NORMAL])?,
            coordinates: first_on(&[gl::MAP2_TEXTURE_COORD_2, gl::MAP2_TEXTURE_COORD_1])?,
            derives_normals: enables.has(gl::AUTO_NORMAL),
        })
    }
}

impl Surface<'_> {
    pub fn gives_color(&self) -> bool {
        self.color.is_some()
    }

    pub fn gives_normal(&self) -> bool {
        self.derives_normals || self.normal.is_some()
    }

    pub fn gives_coordinates(&self) -> bool {
        self.coordinates.is_some()
    }

    /// The position at `uv`. The attributes that the surface gives are written to `attributes`.
    pub fn evaluate(&self, uv: Vec2, attributes: &mut Attributes) -> Vec3 {
        let value = |patch: Option<&Patch>| patch.map(|patch| patch.evaluate(uv)[0]);
        attributes.color = value(self.color).unwrap_or(attributes.color);
        attributes.normal = value(self.normal).map_or(attributes.normal, Vec4::xyz);
        attributes.coordinates[0] =
            value(self.coordinates).map_or(attributes.coordinates[0], Vec4::xy);
        if self.derives_normals {
            // A patch may shrink to a point at its border, where it has no normal.
            let middle = self.position.origin + self.position.extent / 2.0;
            let [point, du, dv] = self.position.evaluate(uv.lerp(middle, 1e-3));
            let [du, dv] = [du, dv].map(|slope| slope.xyz() * point.w - point.xyz() * slope.w);
            attributes.normal = du.cross(dv).normalize_or(Vec3::Z);
        }
        let point = self.position.evaluate(uv)[0];
        point.xyz() / point.w
    }
}

impl Patch {
    fn new(command: &Command, components: usize) -> Option<Self> {
        let (numbers, element, memory) = (command.numbers(), command.element(), command.memory());
        let [u_stride, u_order, v_stride, v_order] =
            [3, 4, 7, 8].map(|at| numbers.uint(at) as usize);
        let origin = Vec2::new(numbers.float(1), numbers.float(5));
        let extent = Vec2::new(numbers.float(2), numbers.float(6)) - origin;
        if memory.is_empty() || extent.cmpeq(Vec2::ZERO).any() {
            return None;
        }
        let point = |at: usize| {
            let first = at / v_order * u_stride + at % v_order * v_stride;
            Vec4::from_array(std::array::from_fn(|i| match i < components {
                true => element.read(&memory[(first + i) * element.bytes()..]) as f32,
                false => Vec4::W[i],
            }))
        };
        Some(Self { origin, extent, v_order, points: (0..u_order * v_order).map(point).collect() })
    }

    /// The patch's value at `uv`, and the directions of its derivatives in u and in v.
    fn evaluate(&self, uv: Vec2) -> [Vec4; 3] {
        let Vec2 { x: u, y: v } = (uv - self.origin) / self.extent;
        let rows = self.points.chunks(self.v_order).map(|row| de_casteljau(row.iter().copied(), v));
        let [value, du] = de_casteljau(rows.clone().map(|[value, _]| value), u);
        [value, du, de_casteljau(rows.map(|[_, slope]| slope), u)[0]]
    }
}

/// A point of a Bézier curve, and the direction of its tangent.
fn de_casteljau(control: impl Iterator<Item = Vec4>, t: f32) -> [Vec4; 2] {
    let mut points = [Vec4::ZERO; MAX_MAP_ORDER];
    let order = points.iter_mut().zip(control).map(|(point, control)| *point = control).count();
    let mut tangent = Vec4::ZERO;
    for remaining in (1..order).rev() {
        tangent = points[1] - points[0];
        (0..remaining).for_each(|i| points[i] = points[i].lerp(points[i + 1], t));
    }
    [points[0], tangent]
}
