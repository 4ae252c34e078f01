//! Decides which draws are static, and so worth keeping in the driver.

use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::batch::SurfaceJob;
use crate::gl::{ClientGuard, DrawCall, VertexCache};
use crate::record::{ArrayDraw, Commands};
use crate::scene::Draw;

/// The most hashes that are kept for one frame. More would mean that the program never ends a
/// frame.
const MOST_IN_A_FRAME: usize = 1 << 17;

#[derive(Default)]
pub struct StaticDraws {
    pub vertex_cache: VertexCache,
    /// Hashes of what was painted in the last frame, and so far in this one.
    seen: [FxHashSet<u64>; 2],
}

impl StaticDraws {
    pub fn next_frame(&mut self) {
        self.seen.swap(0, 1);
        self.seen[1].clear();
        self.vertex_cache.next_frame();
    }

    /// A draw's key in the vertex cache. A draw whose geometry was not in the last frame gets
    /// `None`, which saves hashing the rest of it.
    pub fn key(&mut self, draw: &Draw, job: &SurfaceJob) -> Option<u64> {
        self.recurs(draw.geometry.hash).then(|| job.fingerprint())?
    }

    /// Draws from the vertex cache if it can, and caches a draw that recurs. `call` has no vertices
    /// if the cache already has the key.
    pub fn draw(&mut self, guard: &mut ClientGuard, key: Option<u64>, call: &DrawCall) {
        let Some(key) = key else { return call.draw(guard) };
        if self.recurs(key) {
            self.vertex_cache.insert(guard, key, call);
        }
        if !self.vertex_cache.draw(guard, key) {
            call.draw(guard);
        }
    }

    /// Gives commands to the driver. The array draws that a part of a list starts with are static.
    pub fn execute(&mut self, guard: &mut ClientGuard, mut commands: Commands) {
        // A dump must be able to blame an error on each command.
        while let Some(list) = commands.list.filter(|_| guard.errors.is_none())
            && let Some(draw) = commands.peek().and_then(|it| ArrayDraw::from_command(&it))
        {
            let key = xxh3_64(bytemuck::cast_slice(&[list, commands.position as u64]));
            guard.restore_attributes();
            if !(self.vertex_cache.has(guard, key) && self.vertex_cache.draw(guard, key)) {
                self.draw(
                    guard,
                    Some(key),
                    &DrawCall::new(draw.mode, draw.arrays(), draw.vertices, draw.indices),
                );
            }
            commands.next();
        }
        commands.execute(guard);
    }

    fn recurs(&mut self, hash: u64) -> bool {
        if self.seen[1].len() < MOST_IN_A_FRAME {
            self.seen[1].insert(hash);
        }
        self.seen[0].contains(&hash)
    }
}
