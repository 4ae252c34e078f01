//! Plays a dump through the same pipeline that a live program has.

mod accumulating_lists;
mod accumulation;
mod assembly;
mod attachments;
mod blank_images;
mod context;
mod drawing_watch;
mod framebuffers;
mod played_state;
mod scale;
mod scaling;
mod stand_in;

use std::cell::RefCell;
use std::io::Read;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::dump::{DumpReader, Event, Gap, Item, ListedCall, PixelFormat, Window};
use crate::explain::Explanation;
use crate::export::{Format, FrameExport};
use crate::gl::table::Op;
use crate::os::{catch_panic, silence_panics};
pub use crate::record::LONGEST_SIDE;
use crate::style::{Mode, Style};
use context::PlayerContext;
use scale::{Scale, stretch};
use stand_in::StandIn;

const MOST_CONTEXTS: usize = 64;

/// Makes contexts, and the surfaces that they draw on. Errors are for the user.
///
/// # Safety
/// After `make_current` succeeds, a desktop GL context must stay current on the calling thread
/// until the next call of a method.
pub unsafe trait WindowSystem {
    fn create(
        &mut self,
        context: u32,
        format: PixelFormat,
        sharing: Option<u32>,
    ) -> Result<(), String>;
    /// Makes `context` current on the surface for `window`. Each window has a surface of its own.
    fn make_current(&mut self, context: u32, window: Window) -> Result<(), String>;
    fn destroy(&mut self, context: u32);
}

/// How to draw a frame.
#[derive(Clone, Copy)]
pub struct PlayOptions<'a> {
    pub is_styled: bool,
    /// The size that the picture is scaled to fit in, keeping its aspect ratio.
    pub size: Option<[u32; 2]>,
    pub exports: &'a [Format],
    /// The frame is explained, and is not styled.
    pub explains: bool,
    pub hides_hud: bool,
}

pub struct PlayedFrame {
    pub number: u32,
    /// The time from the start of the dump to the end of the frame.
    pub time: Duration,
    pub size: [u32; 2],
    pub export: Option<FrameExport>,
    pub explanation: Option<Explanation>,
    /// The picture is a framebuffer object's, and was drawn at the wrong scale since that was not
    /// known in time. It has been stretched. After [`Player::restart`] it would be sharp.
    pub is_stretched: bool,
}

pub struct Player<R, S> {
    pub reader: DumpReader<R>,
    contexts: ContextSet<S>,
    has_shown: bool,
    /// The size of the frame that was played last.
    size: [u32; 2],
}

struct ContextSet<S> {
    screen: S,
    /// The style `original`, and the style that was asked for.
    styles: [Arc<Style>; 2],
    /// The context that the dump's items now apply to.
    active: Option<PlayerContext>,
    /// The active context is current, at the right size and in the right style.
    is_ready: bool,
    /// The number of the context that the dump last switched to, which may not be created yet.
    switched_to: u32,
    inactive: FxHashMap<u32, PlayerContext>,
    /// False for version 1, which lacks the arguments of the listed calls that are played.
    plays_listed_calls: bool,
    stand_in: Rc<RefCell<StandIn>>,
    /// The export and explanation of a context that was destroyed with its picture in an object.
    left_behind: Option<(Option<FrameExport>, Option<Explanation>)>,
    /// The kinds of gap that have been warned of.
    gaps: Vec<Gap>,
    has_warned_of_extension: bool,
    warnings: Vec<String>,
}

impl<R: Read, S: WindowSystem> Player<R, S> {
    pub fn new(reader: DumpReader<R>, screen: S, style: Style) -> Self {
        silence_panics();
        let original = Arc::new(Style::parse("original", "").0);
        let style = if style.mode == Mode::Paint { Arc::new(style) } else { original.clone() };
        let contexts = ContextSet {
            screen,
            styles: [original, style],
            active: None,
            is_ready: false,
            switched_to: 0,
            inactive: FxHashMap::default(),
            plays_listed_calls: reader.version() > 1,
            stand_in: Rc::default(),
            left_behind: None,
            gaps: Vec::new(),
            has_warned_of_extension: false,
            warnings: Vec::new(),
        };
        Self { reader, contexts, has_shown: false, size: [0; 2] }
    }

    /// Starts the same dump again, and keeps what has been learnt of the picture's size.
    pub fn restart(&mut self, reader: DumpReader<R>) -> Result<(), String> {
        let contexts = &mut self.contexts;
        contexts.switch(0)?;
        let all =
            contexts.active.take().into_iter().chain(contexts.inactive.drain().map(|it| it.1));
        all.for_each(|context| contexts.screen.destroy(context.number));
        let natural_size = contexts.stand_in.take().natural_size;
        contexts.stand_in.borrow_mut().natural_size = natural_size;
        (self.reader, self.has_shown, contexts.left_behind) = (reader, false, None);
        Ok(())
    }

    /// Draws the next frame. `None` at the end of the dump. After an error, drop the player.
    pub fn play(&mut self, options: PlayOptions) -> Result<Option<PlayedFrame>, String> {
        catch_panic(|| self.play_unguarded(options))?
    }

    fn play_unguarded(&mut self, options: PlayOptions) -> Result<Option<PlayedFrame>, String> {
        self.contexts.is_ready = false;
        let mut has_drawn = false;
        let (number, microseconds) = loop {
            match self.reader.next().map_err(|error| error.to_string())? {
                Some((number, Item::Event(Event::Frame { microseconds }))) => {
                    break (number, Some(microseconds));
                }
                Some((number, item)) => {
                    has_drawn |= matches!(item, Item::Call(_));
                    self.contexts.play_item(item, number, options)?
                }
                // A program that draws off the screen may never end a frame.
                None if has_drawn && !self.has_shown && self.contexts.has_picture() => {
                    break (self.reader.frame(), None);
                }
                None => return Ok(None),
            }
        };
        self.has_shown = true;
        let (export, explanation) = match self.contexts.left_behind.take() {
            Some(left) if microseconds.is_none() && self.contexts.active.is_none() => left,
            left => {
                let context = self.contexts.ready_context(number, options)?;
                self.size = context.size();
                let own = context.end_frame()?;
                let is_empty = !own.0.as_ref().is_some_and(FrameExport::has_scene);
                left.filter(|_| is_empty && self.contexts.stand_in.borrow().is_wanted())
                    .unwrap_or(own)
            }
        };
        let (stand_in, mut is_stretched) = (&mut *self.contexts.stand_in.borrow_mut(), false);
        stand_in.end_frame(microseconds.is_some());
        if let Some(picture) = stand_in.shown() {
            let fitting = Scale::new(picture.natural_size, options.size).size;
            is_stretched = picture.size != fitting;
            // An export is measured in the pixels that were drawn.
            self.size = if export.is_some() { picture.size } else { fitting };
        }
        let time = Duration::from_micros(microseconds.unwrap_or(0));
        Ok(Some(PlayedFrame { number, time, size: self.size, export, explanation, is_stretched }))
    }

    /// The frame that has just been played, as RGBA from the top row down.
    pub fn pixels(&mut self) -> Vec<u8> {
        let pixels = match self.contexts.stand_in.borrow().shown() {
            Some(picture) => stretch(&picture.pixels, picture.size, self.size),
            None => self
                .contexts
                .active
                .as_ref()
                .filter(|_| self.contexts.is_ready)
                .and_then(PlayerContext::pixels),
        };
        let (pixels, opaque) = (pixels.unwrap_or_default(), u32::from_ne_bytes([0, 0, 0, u8::MAX]));
        let rows = pixels.chunks_exact(self.size[0].max(1) as usize).rev();
        rows.flatten().flat_map(|pixel| (pixel | opaque).to_ne_bytes()).collect()
    }

    /// Why the frames so far lack some of what the program drew, if they do.
    pub fn gap(&self) -> Option<&'static str> {
        self.contexts.gaps.iter().find(|&&it| it != Gap::Data).map(|it| it.explain())
    }

    /// Ways in which the replay differs from the program, each given once.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.contexts.warnings)
    }
}

impl<S: WindowSystem> ContextSet<S> {
    #[inline]
    fn play_item(&mut self, item: Item, frame: u32, options: PlayOptions) -> Result<(), String> {
        match item {
            Item::Call(command) => self.ready_context(frame, options)?.call(&command)?,
            Item::Listed(call) => self.play_listed_call(&call, frame, options)?,
            Item::Event(Event::Switch(context)) => self.switch(context)?,
            Item::Event(Event::Create { group, format }) => self.create(group, format)?,
            Item::Event(Event::Destroy) => self.destroy(frame, options)?,
            Item::Event(Event::Restoring(is_on)) => self.stand_in.borrow_mut().is_restoring = is_on,
            Item::Event(Event::Window(window))
                if self.active.as_ref().is_some_and(|context| context.window != window) =>
            {
                self.leave()?;
                self.active.iter_mut().for_each(|context| context.window = window);
            }
            Item::Event(Event::Accumulation { bits, is_linear }) => {
                self.active.iter_mut().for_each(|it| it.set_accumulation(bits > 0, is_linear))
            }
            Item::Event(Event::Gap(gap)) => self.warn_of(gap),
            Item::Event(
                event @ (Event::DeleteTextures(_) | Event::DeleteLists { .. } | Event::Hidden(_)),
            ) => {
                self.ready_context(frame, options)?.apply_event(event)?;
            }
            Item::Event(_) | Item::Nothing => {}
        }
        Ok(())
    }

    fn play_listed_call(
        &mut self,
        call: &ListedCall,
        frame: u32,
        options: PlayOptions,
    ) -> Result<(), String> {
        let spec = call.function.op.map(Op::spec);
        if let Some(spec) = spec.filter(|it| it.played.is_some() && self.plays_listed_calls) {
            let gap = self.ready_context(frame, options)?.play_listed_call(spec, call)?;
            gap.inspect(|&gap| self.warn_of(gap));
            return Ok(());
        }
        if call.is_extension() && !std::mem::replace(&mut self.has_warned_of_extension, true) {
            let name = &call.function.name;
            self.warnings.push(format!(
                "{name} and any other call past OpenGL 1.5 is left out of the replay"
            ));
        }
        if let Some((context, spec)) = self.active.as_mut().zip(spec) {
            context.note_program(call);
            if self.is_ready {
                context.note_listed_call(spec, call)?;
            }
        }
        Ok(())
    }

    fn warn_of(&mut self, gap: Gap) {
        if !self.gaps.contains(&gap) {
            self.gaps.push(gap);
            self.warnings.push(gap.explain().into());
        }
    }

    /// Whether there is anything to show of a frame that has not ended.
    fn has_picture(&self) -> bool {
        let stand_in = self.stand_in.borrow();
        self.active.is_some() || (self.left_behind.is_some() && stand_in.is_wanted())
    }

    #[inline]
    fn ready_context(
        &mut self,
        frame: u32,
        options: PlayOptions,
    ) -> Result<&mut PlayerContext, String> {
        let context =
            self.active.as_mut().ok_or("the dump is damaged: it draws with no context")?;
        if !self.is_ready {
            let style = &self.styles[usize::from(options.is_styled)];
            let object_size = self.stand_in.borrow().natural_size;
            context.enter(&mut self.screen, style, frame, options, object_size)?;
            self.is_ready = true;
        }
        Ok(context)
    }

    fn leave(&mut self) -> Result<(), String> {
        let was_ready = std::mem::take(&mut self.is_ready);
        self.active.as_mut().filter(|_| was_ready).map_or(Ok(()), PlayerContext::leave)
    }

    fn switch(&mut self, context: u32) -> Result<(), String> {
        self.leave()?;
        self.inactive.extend(self.active.take().map(|context| (context.number, context)));
        (self.switched_to, self.active) = (context, self.inactive.remove(&context));
        Ok(())
    }

    fn create(&mut self, group_number: u32, format: PixelFormat) -> Result<(), String> {
        if self.active.is_some() {
            return Err("the dump is damaged: it makes a context twice".into());
        } else if self.inactive.len() >= MOST_CONTEXTS {
            return Err(format!(
                "the dump is past the limit of {MOST_CONTEXTS} contexts at a time"
            ));
        }
        let sharing = self.inactive.values().find(|context| context.group_number == group_number);
        self.screen.create(self.switched_to, format, sharing.map(|context| context.number))?;
        let group = sharing.map(|context| context.group.clone()).unwrap_or_default();
        let stand_in = self.stand_in.clone();
        self.active = Some(PlayerContext::new(self.switched_to, group_number, group, stand_in));
        Ok(())
    }

    fn destroy(&mut self, frame: u32, options: PlayOptions) -> Result<(), String> {
        // A program that draws off the screen may clean up before its dump ends.
        let is_wanted = self.stand_in.borrow().is_wanted();
        if is_wanted && self.active.as_ref().is_some_and(PlayerContext::has_drawn_in_object) {
            let left = self.ready_context(frame, options)?.end_frame()?;
            self.left_behind = self.stand_in.borrow().picture.as_ref().map(|_| left);
        }
        self.leave()?;
        self.active.take().inspect(|context| self.screen.destroy(context.number));
        Ok(())
    }
}
