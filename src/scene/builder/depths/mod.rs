//! What the depth buffer is known to hold, without asking the driver.

mod occlusion_cull;
mod record;

pub use occlusion_cull::OcclusionCuller;
pub use record::DepthRecord;
