//! Finds smooth borders between regions, to a fraction of a texel.
//!
//! A *cell* is the square between the centres of four texels. Two straight cuts part it into four
//! pieces, each with the colour of the texel at its corner. A cell is stored as where the first cut
//! meets the lower and the upper side, and where the second meets the left and the right side.
//! `texture_place` in paint/surface/glsl/texture.glsl reads it.

use glam::{IVec2, U8Vec4, Vec2, Vec4};

use super::grid::Grid;
use super::regions::Regions;

/// The sides of a cell, in the order that they are stored: the step to the cell beyond each.
const SIDES: [[i32; 2]; 4] = [[0, -1], [0, 1], [-1, 0], [1, 0]];
const LOWER: usize = 0;
const UPPER: usize = 1;
const LEFT: usize = 2;
const RIGHT: usize = 3;

/// How far a border may move from the middle of its cells. It must not pass a texel's centre.
const SLACK: f32 = 0.44;

/// The contrast at which a border is held to the image.
const STRONG: f32 = 0.2;

/// A cell whose cuts both go through its middle.
pub const PLAIN: [u8; 4] = [128; 4];

/// A point of a border. Each cell that a border passes through has one.
struct Node {
    /// The cell's lower left texel.
    texel: [u16; 2],
    /// A bit for each side that a border crosses.
    sides: u8,
    /// The node beyond each side that is crossed.
    beyond: [u32; 4],
}

/// The cells of a texture. Each is stored at its lower left texel. `image` is what the regions were
/// cut from.
pub fn cells(Regions { labels, colors }: &Regions, image: &Grid<Vec4>) -> Grid<[u8; 4]> {
    let (shape, nodes) = (labels.shape, nodes(labels));
    let places = relaxed(&nodes);
    let color = |texel: IVec2| colors[labels.at(texel.x, texel.y) as usize];
    let corner = |node: &Node| IVec2::new(node.texel[0].into(), node.texel[1].into());

    let crossing = |at: usize, side: usize| {
        let (node, place) = (&nodes[at], places[at]);
        if node.sides >> side & 1 == 0 {
            return 0.5;
        }
        let (along, step) = (side / 2, IVec2::from(SIDES[side]).as_vec2());
        let span = places[node.beyond[side] as usize] + step - place;
        let smooth = 0.5 + place[along] + span[along] * (0.5 - place.dot(step)) / span.dot(step);

        // Smoothing shrinks small shapes, so a strong border stays near where the image has it.
        let from = corner(node) + IVec2::from(SIDES[side]).max(IVec2::ZERO);
        let to = from + IVec2::AXES[along];
        let (first, change) = (color(from), (color(to) - color(from)).with_w(0.0));
        let contrast = change.length_squared();
        let hold = (contrast / (STRONG * STRONG) - 0.25).min(0.8);
        if hold <= 0.0 {
            return smooth;
        }
        let level = |texel: IVec2| (image.at(texel.x, texel.y) - first).dot(change) / contrast;
        let (low, high) = (level(from), level(to));
        let halfway = ((0.5 - low) / (high - low).max(0.05)).clamp(0.5 - SLACK, 0.5 + SLACK);
        smooth + (halfway - smooth) * hold
    };
    // A cell's upper and right sides are the lower and left sides of others.
    let crossings = (0..nodes.len()).map(|at| [crossing(at, LOWER), crossing(at, LEFT)]);
    let crossings: Vec<_> = crossings.collect();

    let mut cells = Grid { shape, values: vec![PLAIN; shape.area()] };
    for (node, &[lower, left]) in nodes.iter().zip(&crossings) {
        let beyond = |side: usize| crossings[node.beyond[side] as usize][side / 2];
        let (ends, corner) = ([lower, beyond(UPPER), left, beyond(RIGHT)], corner(node));
        let cuts = match node.sides {
            0b1111 => cuts_of_saddle(ends, |x, y| color(corner + IVec2::new(x, y))),
            sides => cuts(sides, ends),
        };
        let cuts = Vec4::from_array(cuts).clamp(Vec4::splat(-1.0), Vec4::splat(2.0));
        cells.values[shape.index(corner.x, corner.y)] =
            ((cuts + 1.0) * 85.0 + 0.5).as_u8vec4().into();
    }
    cells
}

/// Where a cell's cuts meet the lines of its sides, which run from 0 to 1.
#[inline]
pub fn ends(cell: [u8; 4]) -> Vec4 {
    U8Vec4::from(cell).as_vec4() / 85.0 - 1.0
}

/// How much of the right and of the upper texels shows in a pixel that is `pixel` cells wide, at a
/// place in a cell.
#[inline]
pub fn shares(cell: [u8; 4], place: Vec2, pixel: f32) -> Vec2 {
    let [lower, upper, left, right] = ends(cell).to_array();
    let slopes = Vec2::new(upper - lower, right - left);
    let past = place - Vec2::new(lower, left) - slopes * Vec2::new(place.y, place.x);
    (past / (pixel * (1.0 + slopes.abs())) + 0.5).clamp(Vec2::ZERO, Vec2::ONE)
}

fn nodes(labels: &Grid<u32>) -> Vec<Node> {
    let shape = labels.shape;
    let [columns, rows] = shape.offsets(1);
    let mut count = 0;
    let numbers = shape.filled(|x, y| {
        let label = |dx: usize, dy: usize| labels.values[rows[y + dy] + columns[x + dx]];
        let (a, b, c, d) = (label(1, 1), label(2, 1), label(1, 2), label(2, 2));
        let sides = u32::from(a != b) << LOWER
            | u32::from(c != d) << UPPER
            | u32::from(a != c) << LEFT
            | u32::from(b != d) << RIGHT;
        count += u32::from(sides != 0);
        count.wrapping_sub(1) << 4 | sides
    });
    let mut nodes = Vec::with_capacity(count as usize);
    for y in 0..shape.size[1] {
        for x in 0..shape.size[0] {
            let cell = y * shape.size[0] + x;
            let (own, sides) = (numbers.values[cell] >> 4, numbers.values[cell] & 15);
            if sides != 0 {
                let beyond = |side: usize| {
                    let [dx, dy] = SIDES[side].map(|step| (step + 1) as usize);
                    let other = numbers.values[rows[y + dy] + columns[x + dx]];
                    if other & 15 == 0 { own } else { other >> 4 }
                };
                let beyond = [beyond(LOWER), beyond(UPPER), beyond(LEFT), beyond(RIGHT)];
                nodes.push(Node { texel: [x as u16, y as u16], sides: sides as u8, beyond });
            }
        }
    }
    nodes
}

/// Each node's place from the middle of its cell, after the borders have been pulled nearly taut.
fn relaxed(nodes: &[Node]) -> Vec<Vec2> {
    let pulls = nodes.iter().map(|node| {
        let first = node.sides.trailing_zeros() as usize;
        let last = 7 - node.sides.leading_zeros() as usize;
        let step = |side: usize| Vec2::new(SIDES[side][0] as f32, SIDES[side][1] as f32);
        // Where three borders meet, the two that run straight through hold the node.
        let (first, last) = match node.sides {
            0b0111 | 0b1011 => (LOWER, UPPER),
            0b1101 | 0b1110 => (LEFT, RIGHT),
            _ => (first, last),
        };
        ([node.beyond[first], node.beyond[last]], step(first) + step(last))
    });
    let pulls: Vec<_> = pulls.collect();
    let mut places = vec![Vec2::ZERO; nodes.len()];
    for _ in 0..4 {
        let moved = pulls.iter().zip(&places).map(|(&([a, b], steps), &own)| {
            let middle = (places[a as usize] + places[b as usize] + steps) * 0.5;
            own.lerp(middle, 0.6).clamp(Vec2::splat(-SLACK), Vec2::splat(SLACK))
        });
        places = moved.collect();
    }
    places
}

/// The ends of the two cuts, given where borders cross the `sides`.
#[inline]
fn cuts(sides: u8, mut ends: [f32; 4]) -> [f32; 4] {
    let is_crossed = |side: usize| sides >> side & 1 != 0;
    if is_crossed(LOWER) != is_crossed(UPPER) && is_crossed(LEFT) != is_crossed(RIGHT) {
        // One corner is cut off, so both cuts follow the same line.
        let (row, column) = (usize::from(is_crossed(UPPER)), usize::from(is_crossed(RIGHT)));
        [ends[UPPER - row], ends[RIGHT - column]] = far_ends(ends, column, row);
    } else {
        (0..4).filter(|&side| !is_crossed(side)).for_each(|side| ends[side] = ends[side ^ 1]);
    }
    ends
}

/// The ends of the cuts where every side is crossed. Two opposite corners that are alike are joined,
/// or a thin slanting stroke would become a row of dots.
fn cuts_of_saddle(ends: [f32; 4], color: impl Fn(i32, i32) -> Vec4) -> [f32; 4] {
    let (a, b, c, d) = (color(0, 0), color(1, 0), color(0, 1), color(1, 1));
    let contrast = ((a + d - b - c) / 2.0).truncate().length();
    let area_if_alike = |one: Vec4, other: Vec4| {
        let is_alike = (one - other).truncate().length() < 0.6 * contrast;
        if is_alike { one.w + other.w } else { f32::INFINITY }
    };
    let (rising, falling) = (area_if_alike(a, d), area_if_alike(b, c));
    if rising == falling {
        return ends;
    }
    // The smaller pair is the stroke. Each cut takes off one of the other two corners.
    let column = usize::from(rising < falling);
    let mut cuts = ends;
    cuts[UPPER] = far_ends(ends, column, 0)[0];
    cuts[LEFT + column] = far_ends(ends, 1 - column, 1)[1];
    cuts
}

/// Where the line that cuts off a corner meets the lines of the two sides that are not at that corner.
#[inline]
fn far_ends(ends: [f32; 4], column: usize, row: usize) -> [f32; 2] {
    let corner = Vec2::new(column as f32, row as f32);
    let legs = Vec2::new(ends[LOWER + row], ends[LEFT + column]) - corner;
    (corner + legs * (1.0 - Vec2::new(legs.y, legs.x).abs().recip())).into()
}
