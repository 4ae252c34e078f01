//! Running apps, and asking questions of their pictures.

mod app_names;
mod build;
mod desk;
mod display;
mod edges;
mod ink;
mod picture;
mod presets;
mod reference;
mod run;
mod running;
mod sphere;
mod tone;
mod verdicts;
mod weston;

pub use glam::{Mat4, Vec2, Vec3, vec2};
pub use test_apps::layout::{self, Rgb};
pub use test_apps::shapes;
pub use test_apps::view::{FOCAL_LENGTH, Rect, View};

pub use app_names::ordinary_app_names;
pub use build::{app_path, is_debug_shim, variants};
pub use desk::{Desk, await_that};
pub use edges::{Edges, Segment};
pub use ink::Pen;
pub use picture::{Picture, is_close};
pub use presets::{NO_LINES, image_file, styled_presets};
pub use reference::Reference;
pub use run::{App, Run, app, bare, cartoon};
pub use running::Running;
pub use sphere::Sphere;
pub use tone::Tone;
pub use verdicts::*;
pub use weston::Weston;
