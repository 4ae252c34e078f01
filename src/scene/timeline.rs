//! The order of a replay: the stream cut into steps, with display lists laid out in line.

use std::ops::Range;
use std::sync::Arc;

use crate::math::Rect;
use crate::record::{Commands, List};

/// Commands in a display list, or else in the stream.
#[derive(Clone)]
pub struct Span {
    pub list: Option<Arc<List>>,
    pub range: Range<usize>,
}

impl Span {
    pub fn commands<'a>(&'a self, stream: &'a [u32]) -> Commands<'a> {
        Commands::new(self.list.as_ref().map_or(stream, |list| &list.words), self.range.clone())
    }

    fn continues(&self, earlier: &Self) -> bool {
        let serial = |span: &Self| span.list.as_ref().map(|list| list.serial);
        serial(self) == serial(earlier) && self.range.start == earlier.range.end
    }
}

pub enum Step {
    Commands(Span),
    /// `lasting` is where the commands are that must run even if the draw does not.
    Draw {
        span: Span,
        view: usize,
        draw: usize,
        lasting: Arc<[usize]>,
    },
    /// A call of lists, or a list that is executed as it is compiled. The steps up to `end` can
    /// stand in for it.
    Call {
        span: Span,
        end: usize,
    },
    /// Within a call, a list that only the driver has all of.
    CallList(u32),
}

/// The area that gets the style's backdrop, and the alpha that the program cleared it to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop {
    pub area: Rect,
    pub alpha: f32,
}

/// Something that we add to the frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InjectedPass {
    Backdrop(Backdrop),
    Paper {
        view: usize,
    },
    Ink {
        view: usize,
        subpass: usize,
    },
    ImageEdges {
        view: usize,
    },
    Grain {
        view: usize,
    },
    /// Image-space edges over what shaders have drawn, under the frame's `shader_raster`.
    ShaderEdges,
}

#[derive(Default)]
pub struct Timeline {
    pub steps: Vec<Step>,
    /// Each with the number of the step that it goes before.
    pub injected: Vec<(usize, InjectedPass)>,
    /// Steps before this one may not grow.
    sealed: usize,
}

impl Timeline {
    pub fn push_commands(&mut self, span: Span) {
        match self.steps[self.sealed..].last_mut() {
            Some(Step::Commands(last)) if span.continues(last) => last.range.end = span.range.end,
            _ => self.steps.push(Step::Commands(span)),
        }
    }

    /// A place for a mark, after everything so far.
    pub fn here(&mut self) -> usize {
        self.sealed = self.steps.len();
        self.sealed
    }

    /// Ends the call at `start`. If it holds nothing of interest, it becomes a plain command.
    pub fn end_call(&mut self, start: usize) {
        let is_plain = self.sealed <= start
            && self.steps[start + 1..]
                .iter()
                .all(|step| matches!(step, Step::Commands(_) | Step::CallList(_)));
        let here = self.steps.len();
        let Step::Call { span, end } = &mut self.steps[start] else { return };
        *end = here;
        if is_plain {
            let span = span.clone();
            self.steps.truncate(start);
            self.push_commands(span);
        } else {
            self.here();
        }
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.injected.clear();
        self.sealed = 0;
    }
}
