//! Finds the eye space behind a shader's clip positions.
//!
//! In perspective, clip `w` is the distance from the eye, and clip `z` is a linear function of it. The
//! positions give that function. Only the field of view must come from the program's matrices.

use glam::{DVec2, Mat4, Vec2, Vec3, Vec4, Vec4Swizzles};

use crate::math::{Rect, is_perspective, is_turned};

/// The most by which a lens may move a vertex in normalised depth.
const TOLERANCE: f64 = 4e-6;

/// What a draw's matrices say of where it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    /// How much the lens scales x, y and z. In perspective, that of z is one.
    pub scale: Option<Vec3>,
    /// The matrix from the draw's own space to clip space, of which the row for z is not needed in
    /// perspective. Strokes and marks hold still in that space.
    pub to_clip: Option<Mat4>,
}

impl Placement {
    /// `matrices` has each matrix's name in lower case.
    pub fn among(matrices: &[(&str, Mat4)], viewport: Rect) -> Self {
        let aspect = viewport.width as f32 / viewport.height as f32;
        let scaled = matrices.iter().flat_map(|it| [it.1, it.1.transpose()]);
        let scaled = scaled.filter_map(|matrix| Some((matrix, scale_of(matrix, aspect)?)));
        // A perspective is the best, above all one that holds the viewing transform too. A plain one
        // that is the wrong way round does not have -1 in its last row.
        let rank = |&(matrix, scale): &(Mat4, Vec3)| {
            let is_plain = matrix.row(0).yzw() == Vec3::ZERO && matrix.row(3).xy() == Vec2::ZERO;
            (
                !is_perspective(matrix),
                is_plain,
                is_plain && matrix.z_axis.w.abs() != 1.0,
                scale.x == scale.z,
            )
        };
        let Some((matrix, scale)) = scaled.min_by_key(rank) else { return Self::default() };
        let named = |wanted: fn(&str) -> bool| {
            let found = matrices
                .iter()
                .find(|it| wanted(it.0) && !it.0.contains("inv") && !it.0.contains("proj"));
            found.map(|it| it.1).filter(|it| it.row(3) == Vec4::W)
        };
        let modelview =
            named(|it| it.contains("modelview") || it.contains("worldview") || it.ends_with("mv"))
                .or_else(|| named(|it| it.contains("view")));
        let to_clip =
            if is_turned(matrix) { Some(matrix) } else { modelview.map(|it| matrix * it) };
        Self { scale: Some(scale), to_clip }
    }
}

/// The scale of the lens that a matrix ends in. `None` if its rows are not square to each other, as
/// after an uneven scale, or if it does not give square pixels.
fn scale_of(matrix: Mat4, aspect: f32) -> Option<Vec3> {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row).xyz());
    let (ahead, unit) = if is_perspective(matrix) { (w, w.length()) } else { (z, 1.0) };
    // Depth is measured along the line of sight. A matrix for normals may look like a perspective, but
    // leaves the origin where it is.
    let is_lens = z.cross(ahead).length() <= 1e-3 * z.length() * ahead.length()
        && !(is_perspective(matrix) && matrix.w_axis.xyz() == Vec3::ZERO);
    let [x, y] = [x, y].map(|row| row.reject_from(ahead));
    let scale = Vec3::new(x.length(), y.length(), ahead.length()) / unit;
    let is_square = x.dot(y).abs() < 1e-3 * x.length() * y.length();
    let has_aspect = (scale.y / (scale.x * aspect) - 1.0).abs()
        < if is_perspective(matrix) { 0.35 } else { 0.02 };
    (is_lens && is_square && has_aspect && scale.is_finite()).then_some(scale)
}

/// How clip `z` follows from `w`, in the triangles that share a lens.
#[derive(Clone, Copy, Debug, Default)]
pub struct DepthFit {
    /// The sums of 1, `1 / w`, `z / w`, `1 / w²` and `z / w²`. Errors in normalised depth are what count.
    sums: [f64; 5],
}

impl DepthFit {
    pub fn of(triangles: &[[Vec4; 3]]) -> Self {
        let mut sums = [0.0; 5];
        for DVec2 { x, y } in samples(triangles) {
            sums.iter_mut().zip([1.0, x, y, x * x, x * y]).for_each(|(sum, it)| *sum += it);
        }
        Self { sums }
    }

    pub fn add(&mut self, other: Self) {
        self.sums.iter_mut().zip(other.sums).for_each(|(sum, it)| *sum += it);
    }

    /// How much the distances vary, for their size. The terms are the surer the more they do.
    pub fn spread(self) -> f64 {
        let [count, x, _, xx, _] = self.sums;
        (count * xx / (x * x) - 1.0).max(0.0)
    }

    /// The slope and the offset of `z`. `None` if all the vertices are at one distance.
    pub fn terms(self) -> Option<DVec2> {
        let [count, x, y, xx, xy] = self.sums;
        let offset = (count * xy - x * y) / (count * xx - x * x);
        (self.spread() > 1e-9).then(|| DVec2::new((y - offset * x) / count, offset))
    }
}

/// `1 / w` and `z / w` for some of the vertices that are between the near and far planes.
fn samples(triangles: &[[Vec4; 3]]) -> impl Iterator<Item = DVec2> {
    let corners = triangles.as_flattened().iter().filter(|it| it.z.abs() < it.w);
    corners
        .step_by((triangles.len() / 64) | 1)
        .map(|it| DVec2::new(1.0, it.z.into()) / f64::from(it.w))
}

pub fn fits(terms: DVec2, triangles: &[[Vec4; 3]]) -> bool {
    samples(triangles).all(|it| (terms.x + terms.y * it.x - it.y).abs() <= TOLERANCE)
}

pub fn perspective(scale: Vec2, terms: DVec2) -> Mat4 {
    let terms = terms.as_vec2();
    Mat4::from_cols(
        Vec4::X * scale.x,
        Vec4::Y * scale.y,
        Vec4::new(0.0, 0.0, -terms.x, -1.0),
        Vec4::Z * terms.y,
    )
}

pub fn orthographic(scale: Vec3) -> Mat4 {
    Mat4::from_scale(scale * Vec3::new(1.0, 1.0, -1.0))
}

/// The matrix from clip space to the eye space of a lens. In perspective it does without `z`, which is
/// far less exact than `w`.
pub fn to_eye(lens: Mat4) -> Mat4 {
    match is_perspective(lens) {
        true => Mat4::from_cols(
            Vec4::X / lens.x_axis.x,
            Vec4::Y / lens.y_axis.y,
            Vec4::ZERO,
            Vec4::NEG_Z,
        ),
        false => lens.inverse(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VIEWPORT: Rect = Rect { x: 0, y: 0, width: 400, height: 300 };

    fn lens() -> Mat4 {
        Mat4::perspective_rh_gl(0.9, 4.0 / 3.0, 0.5, 900.0)
    }

    fn modelview() -> Mat4 {
        Mat4::look_at_rh(Vec3::new(3.0, 4.0, 9.0), Vec3::ZERO, Vec3::Y)
            * Mat4::from_scale(Vec3::splat(2.5))
    }

    #[test]
    fn the_field_of_view_is_found_however_the_matrices_are_split_or_stored() {
        let whole = lens() * modelview();
        let ways = [
            vec![("normal", modelview().inverse().transpose()), ("mvp", whole)],
            vec![("mvp", whole.transpose())],
            vec![
                ("texture", Mat4::IDENTITY),
                ("u_modelview", modelview()),
                ("u_projection", lens()),
            ],
        ];
        for matrices in ways {
            let Placement { scale, to_clip } = Placement::among(&matrices, VIEWPORT);
            assert!(
                scale.unwrap().abs_diff_eq(Vec3::new(lens().x_axis.x, lens().y_axis.y, 1.0), 1e-4)
            );
            assert!(to_clip.unwrap().abs_diff_eq(whole, 1e-4), "{matrices:?}");
        }
    }

    #[test]
    fn the_depth_terms_come_from_the_positions() {
        let triangle = |lens: Mat4| {
            [[Vec3::X, Vec3::Y, Vec3::Z].map(|it| lens * modelview() * it.extend(1.0))]
        };
        let terms = DepthFit::of(&triangle(lens())).terms().unwrap();
        let found = perspective(Vec2::new(lens().x_axis.x, lens().y_axis.y), terms);
        assert!(found.abs_diff_eq(lens(), 1e-4), "{found}");
        assert!(!fits(terms, &triangle(Mat4::perspective_rh_gl(0.9, 4.0 / 3.0, 0.1, 900.0))));
    }
}
