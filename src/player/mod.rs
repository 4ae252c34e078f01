//! Plays a dump through the same pipeline that a live program has.

mod blank_textures;
mod context;
mod scale;

use std::io::Read;
use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::dump::{DumpReader, Event, Gap, Item, PixelFormat, Window};
use crate::explain::Explanation;
use crate::export::{Format, FrameExport};
use crate::os::{catch_panic, silence_panics};
use crate::pipeline::ShareGroup;
pub use crate::record::LONGEST_SIDE;
use crate::style::{Mode, Style};
use context::PlayerContext;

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
}

pub struct PlayedFrame {
    pub number: u32,
    /// The time from the start of the dump to the end of the frame.
    pub time: Duration,
    pub size: [u32; 2],
    pub export: Option<FrameExport>,
    pub explanation: Option<Explanation>,
}

pub struct Player<R, S> {
    pub reader: DumpReader<R>,
    contexts: ContextSet<S>,
    has_shown: bool,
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
    groups: FxHashMap<u32, Weak<Mutex<ShareGroup>>>,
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
            groups: FxHashMap::default(),
            gaps: Vec::new(),
            has_warned_of_extension: false,
            warnings: Vec::new(),
        };
        Self { reader, contexts, has_shown: false }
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
                    break (number, microseconds);
                }
                Some((number, item)) => {
                    has_drawn |= matches!(item, Item::Call(_));
                    self.contexts.play_item(item, number, options)?
                }
                // A program that draws off the screen may never end a frame.
                None if has_drawn && !self.has_shown && self.contexts.active.is_some() => {
                    break (self.reader.frame(), 0);
                }
                None => return Ok(None),
            }
        };
        self.has_shown = true;
        let context = self.contexts.ready_context(number, options)?;
        let (export, explanation) = context.end_frame()?;
        Ok(Some(PlayedFrame {
            number,
            time: Duration::from_micros(microseconds),
            size: context.size(),
            export,
            explanation,
        }))
    }

    /// The frame that has just been played, as RGBA from the top row down.
    pub fn pixels(&mut self) -> Vec<u8> {
        self.contexts
            .active
            .as_mut()
            .filter(|_| self.contexts.is_ready)
            .map(PlayerContext::pixels)
            .unwrap_or_default()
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
            Item::Listed(call) => {
                let function = call.function;
                if call.is_extension()
                    && !std::mem::replace(&mut self.has_warned_of_extension, true)
                {
                    let name = &function.name;
                    self.warnings.push(format!(
                        "{name} and any other call past OpenGL 1.5 is left out of the replay"
                    ));
                }
                if let Some((context, op)) =
                    self.active.as_mut().zip(function.op).filter(|_| self.is_ready)
                {
                    context.note_listed_call(op)?;
                }
            }
            Item::Event(Event::Switch(context)) => self.switch(context)?,
            Item::Event(Event::Create { group, format }) => self.create(group, format)?,
            Item::Event(Event::Destroy) => {
                self.leave()?;
                self.active.take().inspect(|context| self.screen.destroy(context.number));
            }
            Item::Event(Event::Window(window))
                if self.active.as_ref().is_some_and(|context| context.window != window) =>
            {
                self.leave()?;
                self.active.iter_mut().for_each(|context| context.window = window);
            }
            Item::Event(Event::Gap(gap)) if !self.gaps.contains(&gap) => {
                self.gaps.push(gap);
                self.warnings.push(gap.explain().into());
            }
            Item::Event(
                event @ (Event::DeleteTextures(_) | Event::DeleteLists { .. } | Event::Hidden(_)),
            ) => {
                self.ready_context(frame, options)?.apply_event(event)?;
            }
            Item::Event(_) | Item::Nothing => {}
        }
        Ok(())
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
            context.enter(&mut self.screen, style, frame, options)?;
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
        self.groups.retain(|_, group| group.strong_count() > 0);
        let group = self.groups.get(&group_number).and_then(Weak::upgrade).unwrap_or_default();
        self.groups.insert(group_number, Arc::downgrade(&group));
        let sharing = self.inactive.values().find(|context| Arc::ptr_eq(&context.group, &group));
        self.screen.create(self.switched_to, format, sharing.map(|context| context.number))?;
        self.active = Some(PlayerContext::new(self.switched_to, group));
        Ok(())
    }
}
