//! Works out which call an error belongs to.

use crate::fixed_function::is_inside_block;
use crate::gl::table::Family;
use crate::gl::{self, Suspect};
use crate::record::Commands;

/// The end of the command that raised `error`, among suspects that were checked together. The
/// driver cannot be asked inside `glBegin`, so there we look for a call that breaks the rules.
pub fn culprit(words: &[u32], suspects: &[Suspect], error: u32) -> usize {
    let mut likeliest = (0, 0);
    for suspect in suspects {
        let mut commands = Commands::new(words, suspect.words.clone());
        let mut is_inside = !suspect.starts_outside;
        while let Some(command) = commands.next() {
            use Family::*;
            let is_misplaced = error == gl::INVALID_OPERATION;
            let likelihood = match command.family() {
                Begin if is_inside || command.first() > gl::PATCHES => 4,
                End if !is_inside => 4,
                Begin | Rect | EvalMesh if !is_inside => 2,
                Material if !is_misplaced && error != gl::INVALID_FRAMEBUFFER_OPERATION => 3,
                CallList | CallLists => 2,
                family if is_inside && !is_inside_block(family) => 4,
                _ => 1,
            };
            is_inside = match command.family() {
                Begin => is_inside || command.first() <= gl::PATCHES,
                End => false,
                _ => is_inside,
            };
            if likelihood > likeliest.0 {
                likeliest = (likelihood, commands.position);
            }
        }
    }
    likeliest.1
}
