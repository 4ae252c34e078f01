//! Runs egui on a window's events. Its output is drawn flat and with no depth test, so the shim
//! leaves it alone.

use std::collections::HashMap;
use std::time::Instant;

use egui::epaint::{ImageData, ImageDelta, Primitive, Vertex};
use egui::{Mesh, Modifiers, PointerButton, Pos2, RawInput, Rect, TextureId, pos2, vec2};

use crate::demo::gl::{self, Gl};
use crate::driver::Canvas;
use crate::texture::new_texture;
use crate::window::{Button, Event, Key, Pointer};

/// egui needs the clamping, since plain shapes take their white from the very corner of the font's
/// texture.
const SAMPLING: [(u32, u32); 3] = [
    (gl::TEXTURE_MIN_FILTER, gl::LINEAR),
    (gl::TEXTURE_WRAP_S, gl::CLAMP_TO_EDGE),
    (gl::TEXTURE_WRAP_T, gl::CLAMP_TO_EDGE),
];

pub struct Overlay {
    pub ui: egui::Context,
    gl: Gl,
    events: Vec<egui::Event>,
    textures: HashMap<TextureId, u32>,
    start: Instant,
}

impl Overlay {
    pub fn new(context: &Canvas, scale: f32) -> Self {
        let ui = egui::Context::default();
        // Most colours in a style are dark, so their swatches need a light background.
        ui.set_theme(egui::Theme::Light);
        ui.set_zoom_factor(scale);
        Self {
            ui,
            gl: Gl::load_with(|name| context.look_up(name)),
            events: Vec::new(),
            textures: HashMap::new(),
            start: Instant::now(),
        }
    }

    pub fn feed(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.feed_key(key),
            Event::Pointer(at, action) => {
                let position = pos2(at.x, at.y) / self.ui.pixels_per_point();
                self.events.push(pointer_event(position, action));
            }
            _ => {}
        }
    }

    fn feed_key(&mut self, Key { name, typed, shift, control }: Key) {
        if let Some(key) = name {
            let modifiers = Modifiers { shift, ctrl: control, command: control, ..Modifiers::NONE };
            let (physical_key, repeat) = (None, false);
            let event =
                |pressed| egui::Event::Key { key, physical_key, pressed, repeat, modifiers };
            self.events.extend([true, false].map(event));
        }
        self.events.extend(typed.map(|letter| egui::Event::Text(letter.into())));
    }

    /// Lays out one frame of `contents`, for `draw`.
    pub fn run(
        &mut self,
        size: [u16; 2],
        contents: impl FnMut(&egui::Context),
    ) -> egui::FullOutput {
        let points = vec2(size[0].into(), size[1].into()) / self.ui.pixels_per_point();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, points)),
            time: Some(self.start.elapsed().as_secs_f64()),
            events: std::mem::take(&mut self.events),
            ..RawInput::default()
        };
        self.ui.run(input, contents)
    }

    pub fn draw(&mut self, size: [u16; 2], output: egui::FullOutput) {
        let scale = output.pixels_per_point;
        output.textures_delta.set.iter().for_each(|(id, change)| self.update_texture(*id, change));
        let meshes = self.ui.tessellate(output.shapes, scale);
        if !meshes.is_empty() {
            self.begin(size, scale);
            for clipped in meshes {
                if let Primitive::Mesh(mesh) = &clipped.primitive {
                    self.draw_mesh(mesh, clipped.clip_rect * scale, size[1].into());
                }
            }
            // SAFETY: the context is current, and `begin` has pushed both attribute stacks.
            unsafe {
                self.gl.PopClientAttrib();
                self.gl.PopAttrib();
            }
        }
        for name in output.textures_delta.free.iter().filter_map(|id| self.textures.remove(id)) {
            // SAFETY: the context is current, and there is one name.
            unsafe { self.gl.DeleteTextures(1, &name) };
        }
    }

    fn update_texture(&mut self, id: TextureId, change: &ImageDelta) {
        let (gl, ImageData::Color(image)) = (&self.gl, &change.image);
        let pixels: Vec<u8> = image.pixels.iter().flat_map(|color| color.to_array()).collect();
        let Some([x, y]) = change.pos.map(|position| position.map(|at| at as i32)) else {
            let name = new_texture(gl, &SAMPLING, image.size, &pixels);
            if let Some(old) = self.textures.insert(id, name) {
                // SAFETY: the context is current, and there is one name.
                unsafe { gl.DeleteTextures(1, &old) };
            }
            return;
        };
        let ([width, height], pixels) =
            (image.size.map(|side| side as i32), pixels.as_ptr().cast());
        // SAFETY: the context is current, and an image has as many pixels as its size says.
        unsafe {
            gl.BindTexture(gl::TEXTURE_2D, self.textures.get(&id).copied().unwrap_or(0));
            gl.TexSubImage2D(
                gl::TEXTURE_2D,
                0,
                x,
                y,
                width,
                height,
                gl::RGBA,
                gl::UNSIGNED_BYTE,
                pixels,
            );
        }
    }

    fn begin(&self, [width, height]: [u16; 2], scale: f32) {
        let gl = &self.gl;
        let [right, bottom] = [width, height].map(|side| f64::from(side) / f64::from(scale));
        // SAFETY: the context is current, and no call takes a pointer.
        unsafe {
            gl.PushAttrib(gl::ENABLE_BIT);
            gl.PushClientAttrib(gl::CLIENT_VERTEX_ARRAY_BIT);
            for feature in [gl::DEPTH_TEST, gl::LIGHTING, gl::CULL_FACE, gl::ALPHA_TEST] {
                gl.Disable(feature);
            }
            for feature in [gl::BLEND, gl::TEXTURE_2D, gl::SCISSOR_TEST] {
                gl.Enable(feature);
            }
            for array in [gl::VERTEX_ARRAY, gl::TEXTURE_COORD_ARRAY, gl::COLOR_ARRAY] {
                gl.EnableClientState(array);
            }
            gl.BlendFunc(gl::ONE, gl::ONE_MINUS_SRC_ALPHA);
            gl.Viewport(0, 0, width.into(), height.into());
            gl.MatrixMode(gl::PROJECTION);
            gl.LoadIdentity();
            gl.Ortho(0.0, right, bottom, 0.0, -1.0, 1.0);
            gl.MatrixMode(gl::MODELVIEW);
            gl.LoadIdentity();
        }
    }

    /// `clip` is in pixels from the window's top left corner.
    fn draw_mesh(&self, mesh: &Mesh, clip: Rect, window_height: i32) {
        let (gl, stride) = (&self.gl, size_of::<Vertex>() as i32);
        let edges = [clip.left(), clip.top(), clip.right(), clip.bottom()];
        let [left, top, right, bottom] = edges.map(|edge| edge.round() as u16).map(i32::from);
        let (first, indices) = (mesh.vertices.as_ptr(), &mesh.indices);
        if mesh.vertices.is_empty() || right <= left || bottom <= top {
            return;
        }
        // SAFETY: the context is current, the pointers are to the first vertex's fields, and
        // egui's indices are in range.
        unsafe {
            gl.Scissor(left, window_height - bottom, right - left, bottom - top);
            gl.BindTexture(
                gl::TEXTURE_2D,
                self.textures.get(&mesh.texture_id).copied().unwrap_or(0),
            );
            gl.VertexPointer(2, gl::FLOAT, stride, (&raw const (*first).pos).cast());
            gl.TexCoordPointer(2, gl::FLOAT, stride, (&raw const (*first).uv).cast());
            gl.ColorPointer(4, gl::UNSIGNED_BYTE, stride, (&raw const (*first).color).cast());
            let count = indices.len() as i32;
            gl.DrawElements(gl::TRIANGLES, count, gl::UNSIGNED_INT, indices.as_ptr().cast());
        }
    }
}

fn pointer_event(pos: Pos2, action: Pointer) -> egui::Event {
    let modifiers = Modifiers::NONE;
    let click = |button, pressed| {
        let button = match button {
            Button::Left => PointerButton::Primary,
            Button::Middle => PointerButton::Middle,
            Button::Right => PointerButton::Secondary,
            _ => PointerButton::Extra1,
        };
        egui::Event::PointerButton { pos, button, pressed, modifiers }
    };
    match action {
        Pointer::Moved => egui::Event::PointerMoved(pos),
        Pointer::Pressed(button) => click(button, true),
        Pointer::Released(button) => click(button, false),
        Pointer::Wheel(notches) => {
            let (unit, delta) = (egui::MouseWheelUnit::Line, vec2(0.0, notches));
            egui::Event::MouseWheel { unit, delta, modifiers }
        }
    }
}
