//! The order of a replay: the stream cut into steps, with display lists laid out in line.

use std::ops::Range;
use std::sync::Arc;

use super::direct::DirectState;
use super::draw::{Capture, DrawPlan};
use super::label::{Label, Subject};
use super::role::Role;
use super::view::{Clears, View};
use crate::gl::Destination;
use crate::math::Rect;
use crate::record::{Commands, List};
use crate::state::Texture;
use crate::style::SurfaceClass;

/// A range of commands in a display list, or in the stream if `list` is `None`.
#[derive(Clone)]
pub struct Span {
    pub list: Option<Arc<List>>,
    pub range: Range<usize>,
}

impl Span {
    pub fn commands<'a>(&'a self, stream: &'a [u32]) -> Commands<'a> {
        let words = self.list.as_ref().map_or(stream, |list| &list.words);
        let mut commands = Commands::new(words, self.range.clone());
        commands.list = self.list.as_ref().map(|list| list.serial);
        commands
    }

    fn continues(&self, earlier: &Self) -> bool {
        let serial = |span: &Self| span.list.as_ref().map(|list| list.serial);
        serial(self) == serial(earlier) && self.range.start == earlier.range.end
    }
}

pub enum Step {
    Commands(Span),
    /// A draw that is not styled, but whose quads and polygons must be sent as our triangles.
    Triangles(Span),
    /// A draw that a rule hides. It is made with no effect on the framebuffer.
    Hidden(Span),
    /// A draw with the program's own shaders, which is made and then captured.
    Captured(Span, Box<Capture>),
    /// A draw of the scene. `state_commands` holds the positions of the commands that must run even if the
    /// draw is replaced.
    Draw {
        span: Span,
        view: usize,
        draw: usize,
        state_commands: Arc<[usize]>,
    },
    /// A draw that is not part of a view, but that a style may paint or add to.
    Direct {
        span: Span,
        draw: DirectDraw,
        tests_depth: bool,
    },
    /// A call of display lists, or a list that is executed as it is compiled. The following steps,
    /// up to `end`, are its contents, and can be replayed instead.
    Call {
        span: Span,
        end: usize,
    },
    /// Within a call, a list that the driver must run because we lack a complete copy.
    CallList(u32),
}

impl Step {
    /// The step's commands, unless it calls a list.
    fn contents(&self) -> Option<&Span> {
        match self {
            Self::Commands(span)
            | Self::Triangles(span)
            | Self::Hidden(span)
            | Self::Captured(span, _)
            | Self::Draw { span, .. }
            | Self::Direct { span, .. } => Some(span),
            Self::Call { .. } | Self::CallList(_) => None,
        }
    }
}

/// The area that gets the style's backdrop, and the alpha that the program cleared it to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Backdrop {
    pub area: Rect,
    pub alpha: f32,
}

/// The most stretches that can be held at a time.
pub const MOST_HELD: u8 = 6;

/// Held stretches whose picture is about to be shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeldImages {
    /// A bit for each stretch's slot.
    pub slots: u8,
    pub area: Rect,
    /// Where the picture is now.
    pub destination: Destination,
    /// Post passes have changed the colours since the stretches ended.
    pub is_processed: bool,
}

/// A pass that we add to the frame, between two steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InjectedPass {
    Backdrop(Backdrop),
    /// Paper over an area of the window.
    Paper(Rect),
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
    /// A copy of the depths, from before an image-level stretch draws into a picture that has styled surfaces.
    SaveDepths(Rect),
    /// Shading and lines for one of the frame's `images`.
    Image(usize),
    HeldImages(HeldImages),
    /// A copy of the colours, from before the program's shaders draw overlays on paper.
    SaveColors(Rect),
    /// Ink round those of the overlays that are too light.
    Halo(Rect),
    /// Says what the next commands draw, in a frame that is being explained.
    Label(Label),
    /// The next commands draw with this texture, in a frame whose textures are being saved.
    Texture(Texture),
}

#[derive(Default)]
pub struct Timeline {
    pub steps: Vec<Step>,
    /// Each injected pass, with the index of the step that it goes before.
    pub injected: Vec<(usize, InjectedPass)>,
    /// The index of the first step that later commands may be merged into.
    sealed: usize,
}

impl Timeline {
    pub fn push_commands(&mut self, span: Span) {
        match self.steps[self.sealed..].last_mut() {
            Some(Step::Commands(last)) if span.continues(last) => last.range.end = span.range.end,
            _ => self.steps.push(Step::Commands(span)),
        }
    }

    /// The index at which to inject a pass after all the steps so far. Later commands start a new
    /// step.
    pub fn insertion_point(&mut self) -> usize {
        self.sealed = self.steps.len();
        self.sealed
    }

    /// Adds a pass after all the steps so far.
    pub fn inject(&mut self, pass: InjectedPass) {
        let step = self.insertion_point();
        self.injected.push((step, pass));
    }

    /// Ends the call at step `start`. Contents of fewer than `short` words are replayed in its place.
    /// Any other call with no draw of the scene and no insertion point inside it becomes a plain command.
    pub fn end_call(&mut self, start: usize, short: usize) {
        let words = self.steps[start + 1..]
            .iter()
            .try_fold(0, |words, step| Some(words + step.contents()?.range.len()));
        if words.is_some_and(|words| words < short) {
            self.steps[start] = Step::Commands(Span { list: None, range: 0..0 });
            return;
        }
        let is_plain = self.sealed <= start
            && self.steps[start + 1..]
                .iter()
                .all(|step| matches!(step, Step::Commands(_) | Step::CallList(_)));
        let count = self.steps.len();
        let Step::Call { span, end } = &mut self.steps[start] else { return };
        *end = count;
        if is_plain {
            let span = span.clone();
            self.steps.truncate(start);
            self.push_commands(span);
        } else {
            self.insertion_point();
        }
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.injected.clear();
        self.sealed = 0;
    }
}

/// A draw that is not one of a view's surfaces or passes.
pub struct DirectDraw {
    pub state: Arc<DirectState>,
    pub role: Role,
    pub subject: Subject,
    pub plan: DrawPlan,
    /// The style's paper or backdrop lies under the draw, in place of the program's clear colour.
    pub has_ground: bool,
    /// No solid has been drawn yet in the draw's picture.
    pub is_early: bool,
    /// Depthless scenery has been drawn, which may be dark or may have melted into the backdrop.
    pub follows_depthless: bool,
    /// For a background, the scene's viewport if that is smaller. The rest is a frame with the HUD on it.
    pub inset: Option<Rect>,
    /// A view of the draw alone, from which its lines are found if it is glass or a depthless solid.
    pub outline: Option<Box<View>>,
    pub clears: Clears,
}

impl DirectDraw {
    pub fn class(&self) -> SurfaceClass {
        self.subject.rule.class().unwrap_or(SurfaceClass::Wall)
    }
}
