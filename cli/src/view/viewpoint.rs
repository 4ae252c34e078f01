//! `--view` and `--ortho`: where the model is first seen from.

use std::str::FromStr;

use glam::{DQuat, Quat};

/// The elevation from which a cube's edges all look equally long: the arc tangent of 1/√2.
const ISOMETRIC_ELEVATION: f64 = 35.264_389_682_754_654;
const NAMED: [(&str, [f64; 2]); 8] = [
    ("front", [0.0, 0.0]),
    ("side", [90.0, 0.0]),
    ("top", [0.0, 90.0]),
    ("iso", [45.0, ISOMETRIC_ELEVATION]),
    ("back", [180.0, 0.0]),
    ("left", [-90.0, 0.0]),
    ("right", [90.0, 0.0]),
    ("bottom", [0.0, -90.0]),
];

#[derive(Clone, Copy, Default, clap::Args)]
pub struct Viewpoint {
    /// Look from the front, side, top, iso, back, left, right or bottom, or from AZ degrees to the
    /// right of the front and EL degrees above it [default: -20,15]
    #[arg(long = "view", value_name = "NAME|AZ,EL", allow_hyphen_values = true)]
    direction: Option<Direction>,
    /// Use an orthographic projection, in which parallel edges stay parallel
    #[arg(long = "ortho")]
    pub is_orthographic: bool,
}

/// In radians.
#[derive(Clone, Copy)]
struct Direction {
    azimuth: f64,
    elevation: f64,
}

/// A three-quarter view, so that a box shows three faces.
const DEFAULT: Direction = Direction { azimuth: -0.35, elevation: 0.26 };

impl Viewpoint {
    /// The model's rotation, after this many full turns about its vertical.
    pub fn rotation(self, turns: f32) -> Quat {
        let Direction { azimuth, elevation } = self.direction.unwrap_or(DEFAULT);
        let yaw = std::f64::consts::TAU * f64::from(turns) - azimuth;
        (DQuat::from_rotation_x(elevation) * DQuat::from_rotation_y(yaw)).as_quat()
    }
}

impl FromStr for Direction {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let degrees = |text: &str| text.trim().parse().ok().filter(|it: &f64| it.is_finite());
        let written = || text.split_once(',').and_then(|(a, b)| Some([degrees(a)?, degrees(b)?]));
        let [azimuth, elevation] = named.map(|it| it.1).or_else(written).ok_or(
            "a view is front, side, top, iso, back, left, right, bottom, or two angles like 30,20",
        )?;
        Ok(Self { azimuth: azimuth.to_radians(), elevation: elevation.to_radians() })
    }
}
