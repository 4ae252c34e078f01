//! The viewer in a window.

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context as _, Result};
use glam::{Quat, U16Vec2, Vec2};

use super::animator::Animator;
use super::camera::{Camera, Drag};
use super::model::Model;
use super::renderer::ModelRenderer;
use super::side_panel::SidePanel;
use crate::panel::{self, Overlay};
use crate::report;
use crate::window::{Button, Display, Event, Key, Pointer};

/// The frame rate is capped, since software drivers do not wait for the screen's refresh.
const SHORTEST_FRAME: Duration = Duration::from_millis(16);
/// Even a still picture is redrawn this often, since the shim acts on hotkeys and commands only at
/// a swap.
const LONGEST_IDLE: Duration = Duration::from_millis(100);
/// The rotation for one press of an arrow key, in radians.
const KEY_ROTATION: f32 = std::f32::consts::PI / 12.0;

struct Viewer<'a> {
    model: &'a Model,
    camera: Camera,
    animator: Animator,
    overlay: Overlay,
    /// The panel is made after the first swap, when the shim begins to listen.
    panel: Option<SidePanel>,
    shows_panel: bool,
    /// The size of the part of the window that the panel leaves free.
    picture_size: [u16; 2],
    /// The button that went down on the picture, and where the pointer last was.
    dragging: Option<(Button, Vec2)>,
    is_closed: bool,
}

/// Shows the model until the user quits. `size` is the picture's size; the panel widens the window.
pub fn show(model: &Model, animator: Animator, title: &str, size: [u16; 2]) -> Result<()> {
    let display = Display::connect().context("cannot open a window (--out FILE needs none)")?;
    let with_panel = [size[0].saturating_add(panel::WIDTH as u16), size[1]];
    let (mut window, context) = display.open_for_drawing(title, with_panel)?;
    let renderer = ModelRenderer::new(&context, model);
    let mut viewer = Viewer {
        model,
        camera: animator.camera(model, true),
        animator,
        overlay: Overlay::new(&context, window.scale()),
        panel: None,
        shows_panel: true,
        picture_size: size,
        dragging: None,
        is_closed: false,
    };

    while !viewer.is_closed {
        let start = Instant::now();
        context.resize(window.size());
        viewer.draw(&renderer, window.size());
        context.swap_buffers().context("cannot show the frame")?;
        viewer.panel.get_or_insert_with(SidePanel::connect);

        let drawn = Instant::now();
        let mut is_busy = viewer.is_animating() || viewer.overlay.ui.has_requested_repaint();
        thread::sleep(SHORTEST_FRAME.saturating_sub(start.elapsed()));
        loop {
            while let Some(event) = window.poll() {
                viewer.handle(event);
                is_busy = true;
                if event.may_move_focus() {
                    break;
                }
            }
            if is_busy || drawn.elapsed() >= LONGEST_IDLE {
                break;
            }
            thread::sleep(SHORTEST_FRAME / 2);
        }
        if viewer.is_animating() {
            viewer.animator.seconds += start.elapsed().as_secs_f64();
        }
    }
    if let Some(flags) = viewer.panel.and_then(|panel| panel.unsaved_flags()) {
        report::say(format_args!("the changes were not saved; to get them back, add {flags}"));
    }
    Ok(())
}

impl Viewer<'_> {
    fn is_animating(&self) -> bool {
        !self.animator.is_still() && !self.animator.is_paused
    }

    fn draw(&mut self, renderer: &ModelRenderer, window: [u16; 2]) {
        let output = self.overlay.run(window, |ui| {
            if let Some(panel) = self.panel.as_mut().filter(|_| self.shows_panel) {
                panel.show(ui, self.model, &mut self.animator);
            }
        });
        let taken = if self.shows_panel { panel::WIDTH * output.pixels_per_point } else { 0.0 };
        self.picture_size = [window[0].saturating_sub(taken as u16).max(1), window[1]];
        renderer.draw(self.picture_size, &self.camera, &self.animator);
        self.overlay.draw(window, output);
    }

    fn size(&self) -> Vec2 {
        U16Vec2::from(self.picture_size).as_vec2()
    }

    fn handle(&mut self, event: Event) {
        let ui = &self.overlay.ui;
        let is_in_panel = ui.wants_keyboard_input() || egui::Popup::is_any_open(ui);
        match event {
            Event::Closed => self.is_closed = true,
            Event::Key(key) if !is_in_panel && !key.control => self.press(key),
            Event::Pointer(position, action) => self.point(position, action),
            _ => {}
        }
        self.overlay.feed(event);
    }

    fn press(&mut self, key: Key) {
        let size = self.size();
        match (key.name, key.typed) {
            _ if key.is_quit() => self.is_closed = true,
            (Some(egui::Key::ArrowLeft), _) => {
                self.rotate_by_key(key, Quat::from_rotation_y(-KEY_ROTATION))
            }
            (Some(egui::Key::ArrowRight), _) => {
                self.rotate_by_key(key, Quat::from_rotation_y(KEY_ROTATION))
            }
            (Some(egui::Key::ArrowUp), _) => {
                self.rotate_by_key(key, Quat::from_rotation_x(-KEY_ROTATION))
            }
            (Some(egui::Key::ArrowDown), _) => {
                self.rotate_by_key(key, Quat::from_rotation_x(KEY_ROTATION))
            }
            (_, Some('+' | '=')) => self.camera.zoom(1.0, size / 2.0, size),
            (_, Some('-')) => self.camera.zoom(-1.0, size / 2.0, size),
            (_, Some('r' | 'R')) => self.camera = self.animator.camera(self.model, true),
            (_, Some('p' | 'P')) => self.shows_panel ^= true,
            (_, Some(' ')) => self.animator.is_paused ^= true,
            _ => {}
        }
    }

    fn rotate_by_key(&mut self, key: Key, by: Quat) {
        if key.shift { self.camera.move_light(by) } else { self.camera.rotate(by) }
    }

    fn point(&mut self, position: Vec2, action: Pointer) {
        let (ui, size) = (&self.overlay.ui, self.size());
        // Menus and colour pickers hang over the picture.
        let layer = ui.layer_id_at(egui::pos2(position.x, position.y) / ui.pixels_per_point());
        let is_covered = layer.is_some_and(|layer| layer.order != egui::Order::Background);
        let is_on_picture = position.x < size.x && !is_covered;
        match (action, self.dragging) {
            (Pointer::Pressed(button), None) if is_on_picture => {
                self.dragging = Some((button, position))
            }
            (Pointer::Released(button), Some((held, _))) if button == held => self.dragging = None,
            (Pointer::Wheel(steps), _) if is_on_picture => self.camera.zoom(steps, position, size),
            (Pointer::Moved, Some((button, from))) => {
                let drag = Drag { from, to: position, size };
                match button {
                    Button::Left => self.camera.rotate(drag.trackball_rotation()),
                    Button::Middle => self.camera.pan(drag),
                    Button::Right => self.camera.move_light(drag.trackball_rotation()),
                    _ => {}
                }
                self.dragging = Some((button, position));
            }
            _ => {}
        }
    }
}
