//! The geometry that other tests probe by agrees with what GL itself draws.

use crate::harness::*;

fn diffuse(normal: Vec3) -> Rgb {
    layout::GREY.map(|channel| (f32::from(channel) * normal.dot(layout::LIGHT).max(0.0)) as u8)
}

/// The colours a pixel and a half to each side of an edge.
fn either_side(picture: &Picture, edge: Segment) -> [Rgb; 2] {
    let Segment(left, right) = edge.across(1.5);
    [picture.at(left), picture.at(right)]
}

#[test]
fn edges_lie_between_faces() {
    let orthographic = Edges::of_cube_in(layout::corner_view().orthographic());
    let valleys = Segment::valleys(layout::corner_view(), 2.0).into();
    let borders = Segment::sides(layout::tilted_wall_view(), &layout::wall()).into();
    for (picture, outline, creases) in [
        (bare("cube", "culled"), Edges::of_cube().silhouettes, Edges::of_cube().ridges),
        (bare("conventions", "orthographic"), orthographic.silhouettes, orthographic.ridges),
        (bare("room", "default"), Vec::new(), valleys),
        (bare("flat_wall", "translated"), borders, Vec::new()),
    ] {
        for (edges, background_sides) in [(outline, 1), (creases, 0)] {
            for edge in edges {
                let sides = either_side(&picture, edge);
                let found = sides.iter().filter(|&&color| color == layout::WHITE).count();
                assert!(sides[0] != sides[1] && found == background_sides, "{picture}: {edge:?}");
            }
        }
    }
}

#[test]
fn the_cubes_faces_have_the_normals_expected() {
    let picture = bare("cube", "culled");
    for (normal, pixels) in Edges::cube_faces() {
        let normal = layout::corner_view().modelview.transform_vector3(normal);
        picture.assert_color(pixels, diffuse(normal));
    }
}

#[test]
fn spheres_have_the_size_and_normals_expected() {
    for (variant, sphere) in [("near", Sphere::NEAR), ("far", Sphere::FAR), ("tiny", Sphere::TINY)]
    {
        let picture = bare("sphere", variant);
        let area =
            Rect::WINDOW.pixels().filter(|&point| picture.at(point) != layout::WHITE).count();
        let radius = (area as f32 / std::f32::consts::PI).sqrt();
        assert!((radius - sphere.radius()).abs() < 0.2, "{picture}: a radius of {radius}");
        // Light is interpolated across facets, which rounds off the edge of the shadow.
        for (pixel, normal) in sphere.surface().filter(|(_, n)| n.dot(layout::LIGHT) > 0.1) {
            picture.assert_color([pixel], diffuse(normal));
        }
    }
}
