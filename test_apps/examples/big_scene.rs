//! For the benchmark: `big_scene SCENE TRIANGLES` draws until it is killed. The scenes are:
//!
//! - `static`: a lumpy ball in a display list, which turns.
//! - `animated` and `unindexed`: that ball from arrays that change in every frame.
//! - `cubes` and `asking`: a grid of small cubes from one list. In the second, each cube's matrix is read.

use test_apps::prelude::*;

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [scene, triangles] = &arguments[..] else { panic!("give a scene and a number") };
    let (window, triangles) = (Window::open(), triangles.parse().expect("a number of triangles"));
    let mut draw: Box<dyn FnMut(f32)> = match &scene[..] {
        "static" => {
            let list = lists::compile(GL_COMPILE, || ball(triangles, true)(0.0));
            Box::new(move |_| glCallList(list))
        }
        "animated" | "unindexed" => Box::new(ball(triangles, scene == "animated")),
        "cubes" | "asking" => Box::new(cubes(triangles, scene == "asking")),
        _ => panic!("there is no scene called {scene}"),
    };
    for time in (0..).map(|frame| frame as f32 * 0.05) {
        stage::lit(layout::corner_view().with_model(Mat4::from_rotation_y(time)));
        draw(time);
        window.swap();
    }
}

fn ball(triangles: f32, is_indexed: bool) -> impl FnMut(f32) {
    let rings = (triangles / 4.0).sqrt() as u32;
    let (directions, indices) = (directions(rings), indices(rings));
    let expanded = |values: &[Vec3], out: &mut Vec<Vec3>, indices: &[u32]| {
        out.clear();
        out.extend(indices.iter().map(|&at| values[at as usize]));
    };
    let (mut points, mut positions, mut normals) = (directions.clone(), Vec::new(), Vec::new());
    if !is_indexed {
        expanded(&directions, &mut normals, &indices);
    }
    move |time| {
        for (point, direction) in points.iter_mut().zip(&directions) {
            let lump = (4.0 * direction.x + time).sin() * (4.0 * direction.y).cos();
            *point = *direction * (1.7 + 0.3 * lump);
        }
        if !is_indexed {
            expanded(&points, &mut positions, &indices);
        }
        let [positions, normals] =
            if is_indexed { [&points, &directions] } else { [&positions, &normals] };
        let count = indices.len() as i32;
        [GL_VERTEX_ARRAY, GL_NORMAL_ARRAY].into_iter().for_each(glEnableClientState);
        // SAFETY: both arrays hold every vertex that is drawn.
        unsafe {
            glVertexPointer(3, GL_FLOAT, 0, positions.as_ptr().cast());
            glNormalPointer(GL_FLOAT, 0, normals.as_ptr().cast());
            match is_indexed {
                true => {
                    glDrawElements(GL_TRIANGLES, count, GL_UNSIGNED_INT, indices.as_ptr().cast())
                }
                false => glDrawArrays(GL_TRIANGLES, 0, count),
            }
        }
    }
}

fn cubes(triangles: f32, asks: bool) -> impl FnMut(f32) {
    let (list, side) = (lists::compile(GL_COMPILE, draw::cube), (triangles / 12.0).sqrt().round());
    move |_| {
        for at in (0..(side * side) as u32).map(|at| at as f32) {
            glPushMatrix();
            glTranslatef(
                3.0 * (at % side / side - 0.5),
                0.0,
                3.0 * ((at / side).floor() / side - 0.5),
            );
            glScalef(0.75 / side, 0.75 / side, 0.75 / side);
            asks.then(stage::read_modelview);
            glCallList(list);
            glPopMatrix();
        }
    }
}

fn directions(rings: u32) -> Vec<Vec3> {
    let step = std::f32::consts::PI / rings as f32;
    let direction = |ring: u32, spoke: u32| {
        let (down, round) =
            (Vec2::from_angle(ring as f32 * step), Vec2::from_angle(spoke as f32 * step));
        vec3(down.y * round.y, down.x, down.y * round.x)
    };
    (0..=rings).flat_map(|ring| (0..2 * rings).map(move |spoke| direction(ring, spoke))).collect()
}

fn indices(rings: u32) -> Vec<u32> {
    let spokes = 2 * rings;
    let quad = |at: u32| {
        let next = at - at % spokes + (at + 1) % spokes;
        [at, at + spokes, next + spokes, at, next + spokes, next]
    };
    (0..rings * spokes).flat_map(quad).collect()
}
