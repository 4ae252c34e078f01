//! Decides what line, if any, an edge gets from the faces that meet at it.
//!
//! Seen along the edge, each face is a *wing* that leaves it to the left or right of the line of
//! sight. The wing nearest the viewer on each side is the one that shows. Winding plays no part,
//! so the rule holds for mirrored, two-sided and carelessly wound models alike.

use glam::Vec3;

use crate::math::fast::acos;
use crate::math::{Camera, Interval};
use crate::style::{Style, SurfaceClass};

/// The degrees over which a crease fades in, so that an animated crease does not pop.
const FADE: f32 = 6.0;
/// An edge that the program shades smoothly must bend this many times more to be a crease.
const SMOOTH_RESISTANCE: f32 = 2.0;
/// Creases fade in as they get from this many pixels apart to this many.
const SPACING: (f32, f32) = (3.0, 12.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineKind {
    Silhouette,
    Ridge,
    Valley,
    Border,
    /// An edge between two textures or colours.
    Material,
    /// Any other edge.
    Mesh,
    /// Where a smooth surface nearly turns away.
    Suggestive,
}

/// A straight line to be inked, in eye space.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub ends: [Vec3; 2],
    pub kind: LineKind,
    /// The faces to the left and right in the window, going from the first end to the second.
    pub sides: [Option<Wing>; 2],
    /// How fully the line is drawn, from 0 to 1. A crease near its threshold angle has less than 1.
    pub strength: f32,
    /// About how thick the part is that the line lies on, as far as its own faces tell.
    pub thickness: f32,
    pub beyond: Beyond,
    pub metrics: ObjectMetrics,
}

impl Line {
    pub fn reversed(&self) -> Self {
        let ([start, end], [left, right]) = (self.ends, self.sides);
        Self { ends: [end, start], sides: [right, left], ..*self }
    }

    /// Whether the line has a face on only one side in the window.
    pub fn is_outline(&self) -> bool {
        self.sides.iter().any(Option::is_none)
    }

    pub fn with_surface_on_left(&self) -> Self {
        if self.sides[0].is_none() { self.reversed() } else { *self }
    }

    /// The part of the line between two values of t.
    pub fn part(&self, range: [f32; 2]) -> Self {
        Self { ends: range.map(|t| self.ends[0].lerp(self.ends[1], t)), ..*self }
    }

    pub fn cut(&self, kept: Interval) -> Option<Self> {
        kept.remainder().map(|range| self.part(range))
    }
}

/// What an outline may find just outside its surface. Ink must come forward to lie on a floor,
/// but the further it comes, the more hidden lines show through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Beyond {
    /// A sharp edge may stand on something.
    Floor,
    /// A rounded outline stands on nothing.
    Air,
    /// More of the line's own surface, which should hide the line. The surface folds under itself
    /// here, is a fin that may be buried, or is a length of tube that may run on into the next.
    Surface,
    /// The line is on a back face, and shows only where it sticks out.
    Itself,
}

/// The object that a line is on, with eye-space lengths that say how much ink the object can take.
#[derive(Clone, Copy, Debug)]
pub struct ObjectMetrics {
    /// The object's index among the inked objects of its subpass.
    pub object: u32,
    pub class: SurfaceClass,
    /// The diagonal of the object's bounding box.
    pub size: f32,
    /// The object's area divided by the length of its creases.
    pub crease_spacing: f32,
    /// The area in view divided by the length of the outline: about half the thickness of a limb.
    pub girth: f32,
}

impl ObjectMetrics {
    /// The share of their width that creases get where a pixel is this large, since close ones would clot.
    #[inline]
    pub fn crease_share(&self, pixel: f32) -> f32 {
        ((self.crease_spacing / pixel - SPACING.0) / (SPACING.1 - SPACING.0)).clamp(0.0, 1.0)
    }
}

/// A face as it leaves an edge.
#[derive(Clone, Copy, Debug)]
pub struct Wing {
    /// A unit vector in the face, square to the edge.
    pub direction: Vec3,
    /// The distance from the face's third corner to the farther end of the edge.
    pub reach: f32,
    /// The distance from the edge to the third corner, if the face is a narrow strip, and more if not.
    pub breadth: f32,
    pub is_drawn: bool,
    /// A hash of the face's texture and colour. It is 0 if the style draws no material lines.
    pub material: u32,
    /// The program's normals turn along the edge.
    pub is_curved: bool,
    /// The program's normal along the edge. Wings whose normals agree are shaded as one smooth
    /// surface.
    pub shading: Option<Vec3>,
}

impl Wing {
    /// A wing that leaves a line which lies on no edge.
    pub fn bare(direction: Vec3, reach: f32) -> Self {
        Self {
            direction,
            reach,
            breadth: f32::INFINITY,
            is_drawn: true,
            material: 0,
            is_curved: false,
            shading: None,
        }
    }
}

/// Which edges between two faces get a line. Angles are in degrees.
#[derive(Clone, Copy)]
pub struct Creases {
    ridge: f32,
    valley: f32,
    /// A shallow edge of a machined part is a crease too. An angle that a user gives rules that out.
    has_shallow_lines: bool,
    pub has_material_lines: bool,
    pub has_mesh_lines: bool,
}

impl Creases {
    pub fn of(style: &Style, class: SurfaceClass) -> Self {
        let (look, lines) = (style.look(class), &style.look(class).lines);
        Self {
            has_shallow_lines: !look.has_given_angles(),
            ridge: lines.ridge_angle,
            valley: lines.valley_angle,
            has_material_lines: lines.material.width > 0.0,
            has_mesh_lines: lines.mesh.width > 0.0,
        }
    }

    /// The creases for a line that is known to be real wherever the surface bends by this many degrees.
    pub fn with_angle(self, degrees: f32) -> Self {
        Self { ridge: degrees, valley: degrees, ..self }
    }

    /// The creases for a shallow edge of a machined part.
    pub fn for_shallow_edge(self) -> Self {
        if self.has_shallow_lines { self.with_angle(0.0) } else { self }
    }

    /// Faces whose normals differ by fewer degrees than this make no crease.
    pub fn least_bend(self) -> f32 {
        (self.ridge.min(self.valley) - FADE / 2.0).max(1.0)
    }

    /// The strength of a bend as a ridge or a valley, whichever needs the smaller angle. `cosine`
    /// is between the faces' normals.
    #[inline]
    pub fn any_strength(self, cosine: f32, shadings: [Option<Vec3>; 2]) -> f32 {
        strength_of_bend(cosine, shadings, self.ridge.min(self.valley))
    }
}

#[inline]
fn strength([a, b]: [&Wing; 2], threshold: f32) -> f32 {
    strength_of_bend(-a.direction.dot(b.direction), [a.shading, b.shading], threshold)
}

#[inline]
fn strength_of_bend(cosine: f32, [a, b]: [Option<Vec3>; 2], threshold: f32) -> f32 {
    let is_smooth = a.zip(b).is_some_and(|(a, b)| a.dot(b) > 0.97);
    let threshold = if is_smooth { threshold * SMOOTH_RESISTANCE } else { threshold };
    // Coplanar faces get no line, whatever the threshold.
    ((acos(cosine).to_degrees() - (threshold - FADE / 2.0).max(1.0)) / FADE).clamp(0.0, 1.0)
}

#[inline]
pub fn line(
    ends: [Vec3; 2],
    wings: &[Wing],
    metrics: ObjectMetrics,
    camera: &Camera,
    creases: Creases,
) -> Option<Line> {
    let along = (ends[1] - ends[0]).try_normalize()?;
    let to_eye = camera.towards_eye(ends[0]).reject_from_normalized(along).try_normalize()?;
    let right = along.cross(to_eye) * if camera.is_mirrored { -1.0 } else { 1.0 };
    let height = |wing: &Wing| wing.direction.dot(to_eye);
    let nearest = |sign: f32| {
        let on_side = |wing: &&Wing| wing.is_drawn && sign * wing.direction.dot(right) > 0.0;
        wings.iter().filter(on_side).max_by(|a, b| height(a).total_cmp(&height(b)))
    };
    let shown = [nearest(-1.0), nearest(1.0)];
    let (kind, strength, beyond) = match shown {
        [None, None] => return None,
        [Some(left), Some(right)] if height(left) + height(right) > 0.0 => {
            (LineKind::Valley, strength([left, right], creases.valley), Beyond::Air)
        }
        [Some(left), Some(right)] => {
            (LineKind::Ridge, strength([left, right], creases.ridge), Beyond::Air)
        }
        [Some(only), None] | [None, Some(only)] => match wings {
            [_] if only.is_curved => (LineKind::Border, 1.0, Beyond::Surface),
            [_] => (LineKind::Border, 1.0, Beyond::Floor),
            _ if wings.iter().any(|wing| height(wing) > height(only) + 1e-3) => {
                (LineKind::Silhouette, 1.0, Beyond::Surface)
            }
            [a, b] if a.direction.dot(b.direction) > 0.9999 => {
                (LineKind::Silhouette, 1.0, Beyond::Surface)
            }
            [a, b] if a.direction.dot(b.direction) < -0.5 => {
                (LineKind::Silhouette, 1.0, Beyond::Air)
            }
            _ => (LineKind::Silhouette, 1.0, Beyond::Floor),
        },
    };
    let (kind, strength) = match shown {
        [Some(left), Some(right)] if strength < 0.5 && left.material != right.material => {
            (LineKind::Material, 1.0)
        }
        _ if strength < 0.5 && creases.has_mesh_lines => (LineKind::Mesh, 1.0),
        _ => (kind, strength),
    };
    let sides = shown.map(|wing| wing.copied());
    // The narrow faces of a round part turn slowly, and give its radius.
    let thickness = match wings {
        [a, b] => a.breadth.max(b.breadth) / (a.direction + b.direction).length().min(1.0),
        _ => wings.iter().map(|wing| wing.breadth).fold(0.0, f32::max),
    };
    (strength > 0.0).then_some(Line { ends, kind, sides, strength, thickness, beyond, metrics })
}
