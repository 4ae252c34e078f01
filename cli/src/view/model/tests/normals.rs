use std::fmt::Write;

use glam::{Vec2, Vec3, vec2};

use super::samples::Folder;
use super::{area, read_quietly, shape};

/// The normal of each corner of a grid of quads, with its position and its triangle's normal.
fn shaded(rows: &[Vec<Vec3>]) -> Vec<[Vec3; 3]> {
    let (mut text, width) = (String::new(), rows[0].len());
    rows.iter().flatten().for_each(|it| writeln!(text, "v {} {} {}", it.x, it.y, it.z).unwrap());
    for at in (1..=(rows.len() - 1) * width).filter(|at| at % width != 0) {
        writeln!(text, "f {at} {} {} {}", at + 1, at + width + 1, at + width).unwrap();
    }
    let model = read_quietly(&Folder::new().write("a.obj", text));
    let faces = shape(&model).into_iter().flat_map(|it| [area(&it).normalize(); 3]);
    let corners = model.interpolate(0, 0, 0.0).into_iter().zip(faces);
    corners.map(|([point, normal], face)| [point, normal, face]).collect()
}

/// A profile whose segments have these lengths, and these directions in degrees, drawn out along Z.
fn extruded(segments: &[(f32, f32)]) -> Vec<[Vec3; 3]> {
    let mut profile = vec![Vec2::ZERO];
    for &(length, degrees) in segments {
        profile.push(profile[profile.len() - 1] + Vec2::from_angle(degrees.to_radians()) * length);
    }
    shaded(&[0.0, 20.0].map(|z| profile.iter().map(|point| point.extend(z)).collect()))
}

/// A profile of radii and heights, turned about Y.
fn turned(profile: &[Vec2], sides: u16) -> Vec<[Vec3; 3]> {
    let around =
        |side| Vec2::from_angle(std::f32::consts::TAU * f32::from(side % sides) / f32::from(sides));
    let ring = |point: &Vec2| {
        (0..=sides)
            .map(|side| around(side) * point.x)
            .map(|it| Vec3::new(it.x, point.y, it.y))
            .collect()
    };
    shaded(&Vec::from_iter(profile.iter().map(ring)))
}

fn is_flat([_, normal, face]: &[Vec3; 3]) -> bool {
    normal.abs_diff_eq(*face, 2e-3)
}

#[test]
fn a_chamfer_and_the_faces_beside_it_are_flat() {
    for degrees in [10.0, 20.0, 30.0, 45.0] {
        for width in [1.0, 20.0] {
            let single = [(20.0, 0.0), (width, degrees), (20.0, 90.0)];
            let both_sides = [(width, -degrees), (20.0, 0.0), (width, degrees)];
            for profile in [single, both_sides] {
                assert!(extruded(&profile).iter().all(is_flat), "{profile:?}");
            }
        }
    }
    let in_a_row = [(20.0, 0.0), (2.0, 25.0), (20.0, 50.0), (2.0, 75.0), (20.0, 100.0)];
    assert!(extruded(&in_a_row).iter().all(is_flat));
}

#[test]
fn a_shaft_is_smooth_all_round_and_sharp_at_its_chamfer() {
    for sides in [8, 12, 16, 64] {
        let profile = [vec2(5.0, 0.0), vec2(5.0, 10.0), vec2(4.0, 12.5)];
        for [point, normal, face] in turned(&profile, sides) {
            let outwards = point.with_y(0.0).normalize().dot(normal.with_y(0.0).normalize());
            assert!(outwards.abs() > 0.9999 && (normal.y - face.y).abs() < 0.03, "{sides} sides");
        }
    }
}

#[test]
fn a_fillet_is_smooth_and_leaves_its_flat_faces_flat() {
    let fillet = [11.25, 33.75, 56.25, 78.75].map(|degrees| (1.0, degrees));
    let corners = extruded(&[&[(20.0, 0.0)], &fillet[..], &[(20.0, 90.0)]].concat());
    for corner @ [point, normal, face] in &corners {
        assert_eq!(is_flat(corner), face.abs().max_element() > 0.999);
        let mut here = corners.iter().filter(|other| other[0] == *point);
        assert!(here.all(|other| other[1].abs_diff_eq(*normal, 1e-4)));
    }
}
