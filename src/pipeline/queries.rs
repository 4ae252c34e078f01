//! Answers the program's repeated queries from our own state, since each would cut the replay in two.
//!
//! A wrong answer would harm the program. So the driver answers the first query of each variable in a frame, and
//! we answer later ones only if it has agreed with us.

use rustc_hash::FxHashSet;

use super::Pipeline;
use crate::dump;
use crate::gl::table::Effect;
use crate::gl::{self, var};
use crate::state::{Value, ValueKind};

/// How far a driver's matrix or colour may be from ours, relative to its largest number.
const ROUNDING: f64 = 1e-5;

#[derive(Default)]
pub(super) struct Answers {
    /// The variables on which the driver has agreed with us in this frame, each with its texture unit.
    confirmed: FxHashSet<(u32, Option<usize>)>,
    /// The number of frames that must end before we answer again.
    quiet_frames: u8,
    /// The driver has disagreed, so we answer no more.
    have_erred: bool,
    /// A whole frame has shown what the program does with the matrices that it reads.
    have_seen_matrix_reads: bool,
}

impl Answers {
    /// Call this when a command may have failed, and left the driver's state unlike ours.
    pub fn confirm_again(&mut self) {
        self.confirmed.clear();
    }

    /// Call this at a call that we do not follow. What it changes may lie hidden on a stack for a while.
    pub fn suspend(&mut self) {
        self.quiet_frames = 2;
    }

    pub fn next_frame(&mut self, had_matrix_reads: bool) {
        self.confirm_again();
        self.quiet_frames = self.quiet_frames.saturating_sub(1);
        self.have_seen_matrix_reads |= had_matrix_reads;
    }
}

/// Who answers a query.
pub enum Answer {
    Ours(Value),
    /// The driver. Its answer must go to [`Pipeline::confirm_answer`], with this one of ours.
    Compared(Value),
    Drivers,
}

impl Pipeline {
    /// Gets ready for a query, of a function that can give values of these `kinds`.
    pub fn before_query(&mut self, variable: u32, kinds: &[ValueKind]) -> Answer {
        self.catch_up();
        let is_sure = self.answers.quiet_frames == 0
            && !self.answers.have_erred
            && self.scene.style().paints()
            && self.gl.has_fixed_function()
            && self.can_use_driver()
            && !dump::is_running();
        let value = is_sure.then(|| self.state.value_of(variable)).flatten();
        let value = value.filter(|it| kinds.contains(&it.kind));
        if let Some(value) = value.filter(|it| self.may_answer(variable, it)) {
            self.note_answer(value.kind, value.numbers());
            return Answer::Ours(value);
        }
        match variable {
            gl::VIEWPORT => self.before_viewport_query(),
            _ => self.before_forwarding(Effect::Query),
        }
        value.map_or(Answer::Drivers, Answer::Compared)
    }

    /// A driver rounds its matrices otherwise than we do. A program that loads one that it has read may count on
    /// getting the same depths again, and so must have the driver's.
    fn may_answer(&self, variable: u32, value: &Value) -> bool {
        let may_round =
            self.answers.have_seen_matrix_reads && !self.state.matrices.reads.are_given_back;
        self.answers.confirmed.contains(&(variable, self.state.unit_of(variable)))
            && !self.interpreter.may_fail()
            && (value.kind != ValueKind::Matrix || may_round)
    }

    /// Compares the two answers to a query, as numbers of the query's type.
    pub fn confirm_answer(&mut self, variable: u32, kind: ValueKind, [ours, drivers]: [&[f64]; 2]) {
        let largest = ours.iter().fold(0.0, |largest, it| it.abs().max(largest));
        let slack = if matches!(kind, ValueKind::Matrix | ValueKind::Color) {
            ROUNDING * largest
        } else {
            0.0
        };
        if ours.iter().zip(drivers).all(|(a, b)| (a - b).abs() <= slack) {
            self.answers.confirmed.insert((variable, self.state.unit_of(variable)));
        } else {
            log!(Debug, "the driver has {drivers:?} for {variable:#x}, and we have {ours:?}");
            self.answers.have_erred = true;
        }
        self.note_answer(kind, drivers);
    }

    fn note_answer(&mut self, kind: ValueKind, numbers: &[f64]) {
        if kind == ValueKind::Matrix {
            self.state.matrices.reads.note(numbers);
        }
    }

    /// Gets ready for a query of the viewport, which programs make before they read a picked colour.
    /// A flat picture stays pending if the driver's answer is right already.
    fn before_viewport_query(&mut self) {
        let is_current =
            || self.state.settings.viewport.rect == self.gl.integers(var::VIEWPORT).into();
        if !(self.scene.has_flat_picture() && self.can_use_driver() && is_current()) {
            self.before_forwarding(Effect::Query);
        }
    }
}
