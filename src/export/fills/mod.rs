//! Turns the colours of a separation into flat regions with smooth borders.

mod borders;
mod regions;

use glam::Vec3;

use super::curves::Curve;
use crate::picture::Image;
use regions::Regions;

/// A region whose colour is this near the ground's is left bare.
const BARE: f32 = 3.0 / 255.0;

pub struct Fill {
    pub color: Vec3,
    /// The outer border and those of any holes, in the window. Neighbours have the very same border.
    pub borders: Vec<Curve>,
}

/// The regions that are not of the colour `ground`, the largest first. `scale` is that of the style's lines.
pub fn fills(image: &Image, ground: Vec3, scale: f32) -> Vec<Fill> {
    let regions = Regions::of(image, scale);
    let is_filled = |label: usize| (regions.colors[label] - ground).abs().max_element() > BARE;
    let mut all = Vec::from_iter(borders::of(&regions, image, is_filled).into_iter().enumerate());
    all.retain(|(_, borders)| !borders.is_empty());
    all.sort_by_key(|&(label, _)| std::cmp::Reverse(regions.areas[label]));
    all.into_iter().map(|(label, borders)| Fill { color: regions.colors[label], borders }).collect()
}

#[cfg(test)]
mod tests {
    use glam::{Vec2, Vec4};

    use super::*;

    const MIDDLE: Vec2 = Vec2::new(40.3, 37.8);

    /// An anti-aliased red ring on white, from a radius of 12 to 30.
    fn ring() -> Image {
        Image::from_fn(80, 80, |x, y| {
            let radius = (Vec2::new(x as f32, y as f32) + 0.5).distance(MIDDLE);
            Vec4::ONE
                .lerp(Vec4::new(0.8, 0.0, 0.0, 1.0), (9.5 - (radius - 21.0).abs()).clamp(0.0, 1.0))
        })
    }

    #[test]
    fn a_ring_is_one_region_with_two_round_borders() {
        let all = fills(&ring(), Vec3::ONE, 1.0);
        let [Fill { color, borders }] = &all[..] else { panic!("{} regions", all.len()) };
        assert!(color.abs_diff_eq(Vec3::X * 0.8, 0.02), "{color}");
        assert_eq!(borders.len(), 2);
        for (border, radius) in borders.iter().zip([30.0, 12.0]) {
            assert!(border.pieces.len() <= 12, "{} pieces", border.pieces.len());
            assert!(border.samples().all(|it| (it.distance(MIDDLE) - radius).abs() < 0.5));
        }
    }

    #[test]
    fn regions_reach_the_corners_of_the_picture_and_meet_with_no_gap() {
        let halves = Image::from_fn(40, 30, |x, y| if 2 * x + y < 50 { Vec4::X } else { Vec4::Y });
        let areas = fills(&halves, Vec3::ONE, 1.0).into_iter().map(|fill| {
            let points = Vec::from_iter(fill.borders[0].samples());
            points.windows(2).map(|it| it[0].perp_dot(it[1]) / 2.0).sum::<f32>()
        });
        let [first, second] = Vec::from_iter(areas)[..] else { panic!("two regions are expected") };
        assert!(
            (first + second - 1200.0).abs() < 0.1 && (second - 540.0).abs() < 8.0,
            "{first} {second}"
        );
    }
}
