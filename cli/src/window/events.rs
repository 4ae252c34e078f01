//! A window's events, in the few kinds that the commands tell apart.

use std::collections::VecDeque;

use glam::{DVec2, Vec2};
use winit::dpi::PhysicalSize;
pub use winit::event::MouseButton as Button;
use winit::event::{KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, ModifiersState};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

/// How far a touchpad scrolls for one notch of a wheel.
const PIXELS_PER_NOTCH: f32 = 40.0;

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Resized([u16; 2]),
    /// The window's contents are lost, and must be drawn again.
    Exposed,
    Closed,
    /// A key went down, or repeated.
    Key(Key),
    /// The position is in pixels from the top left corner.
    Pointer(Vec2, Pointer),
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// The key's name with no modifier held.
    pub name: Option<egui::Key>,
    pub typed: Option<char>,
    pub shift: bool,
    pub control: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Pointer {
    Moved,
    Pressed(Button),
    Released(Button),
    /// Notches of the wheel, which are positive away from the user.
    Wheel(f32),
}

impl Key {
    pub fn is_quit(&self) -> bool {
        matches!(self.name, Some(egui::Key::Escape | egui::Key::Q))
    }
}

impl Event {
    /// Whether the event may move the keyboard focus or open a menu. A panel must see such an event before
    /// we can tell whom the next one is for.
    pub fn may_move_focus(self) -> bool {
        use egui::Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
        match self {
            Self::Key(key) => {
                key.typed.is_none()
                    && !matches!(key.name, Some(ArrowDown | ArrowLeft | ArrowRight | ArrowUp))
            }
            Self::Pointer(_, action) => {
                matches!(action, Pointer::Pressed(_) | Pointer::Released(_))
            }
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct EventQueue {
    events: VecDeque<Event>,
    pub size: [u16; 2],
    pointer: Vec2,
    modifiers: ModifiersState,
}

impl EventQueue {
    pub fn pop(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    pub fn push(&mut self, event: WindowEvent) {
        let translated = self.translate(event);
        self.events.extend(translated);
    }

    fn translate(&mut self, event: WindowEvent) -> Option<Event> {
        let action = match event {
            WindowEvent::Resized(size) => {
                // A minimised window has no size.
                self.size =
                    Some(size_in_pixels(size)).filter(|it| *it != self.size && !it.contains(&0))?;
                return Some(Event::Resized(self.size));
            }
            WindowEvent::RedrawRequested => return Some(Event::Exposed),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Some(Event::Closed),
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                return None;
            }
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => {
                return self.key(&event).map(Event::Key);
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.pointer = DVec2::new(position.x, position.y).as_vec2();
                Pointer::Moved
            }
            WindowEvent::MouseInput { state, button, .. } if state.is_pressed() => {
                Pointer::Pressed(button)
            }
            WindowEvent::MouseInput { button, .. } => Pointer::Released(button),
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                Pointer::Wheel(notches)
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
                Pointer::Wheel(by.y as f32 / PIXELS_PER_NOTCH)
            }
            _ => return None,
        };
        Some(Event::Pointer(self.pointer, action))
    }

    fn key(&self, event: &KeyEvent) -> Option<Key> {
        let (shift, control) = (self.modifiers.shift_key(), self.modifiers.control_key());
        // Super belongs to the shim's hotkeys.
        if !event.state.is_pressed() || self.modifiers.super_key() {
            return None;
        }
        let name = match event.key_without_modifiers() {
            // winit and egui both take their names from the web's standard.
            keyboard::Key::Named(name) => egui::Key::from_name(&format!("{name:?}")),
            other => other.to_text().and_then(egui::Key::from_name),
        };
        let typed = event
            .text
            .as_ref()
            .and_then(|it| it.chars().next())
            .filter(|it| !it.is_control() && !control);
        Some(Key { name, typed, shift, control })
    }
}

pub fn size_in_pixels(size: PhysicalSize<u32>) -> [u16; 2] {
    [size.width, size.height].map(|side| side.try_into().unwrap_or(u16::MAX))
}
