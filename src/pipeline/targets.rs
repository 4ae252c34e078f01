//! Changes of render target and of program, and reads of the picture.

use super::Pipeline;
use crate::gl::table::Effect;
use crate::gl::{self, ColorBuffer, Overrides, Variable, var};
use crate::math::Rect;

impl Pipeline {
    /// Whether each of `bindings` is `name` already. False if there are none.
    fn is_bound(&mut self, bindings: &[Variable], name: u32) -> bool {
        self.catch_up_with_driver();
        self.can_use_driver()
            && !bindings.is_empty()
            && bindings.iter().all(|&binding| self.gl.get(binding) == name)
    }

    /// Gets ready for a call that sets `binding` to a program. The view goes on.
    pub fn before_using_program(&mut self, binding: &[Variable], name: u32) {
        if !self.is_bound(binding, name) {
            self.before_forwarding(Effect::Unknown);
        } else if self.state.queried.has_shader {
            // Binding a program again resets its subroutines, which pending draws may use.
            self.sync();
        }
    }

    /// Call this before a GLSL program is linked, after which its sources may be deleted.
    pub fn note_link(&mut self, name: u32) {
        if self.can_use_driver() {
            self.group().replayer.programs.note_link(self.gl, name);
        }
    }

    /// Call this before a GLSL program is deleted, or is given a binary.
    pub fn forget_program(&mut self, name: u32) {
        if self.can_use_driver() {
            self.group().replayer.programs.forget(self.gl, name);
        }
    }

    /// Gets ready for a call that sets each of `bindings` to a framebuffer. `is_for_both` says that
    /// they serve both drawing and reading.
    pub fn before_binding_framebuffer(
        &mut self,
        bindings: &[Variable],
        name: u32,
        is_for_both: bool,
    ) {
        if self.is_bound(bindings, name) {
            return;
        }
        self.count_pixels();
        // A front buffer is on view, so its lines cannot wait.
        let is_seen = !self.state.queried.has_framebuffer
            && self.state.settings.color.draw_buffer != gl::BACK;
        if !is_for_both || is_seen || !self.can_use_driver() {
            return self.before_forwarding(Effect::EndsView);
        }
        if self.state.queried.has_framebuffer {
            self.finish_target();
        }
        self.before_forwarding(Effect::Unknown);
        if name != 0 {
            self.scene.switch_target(false);
        }
    }

    /// Tells the scene what is drawn to. `framebuffer` is its name.
    pub(super) fn note_render_target(&mut self, framebuffer: u32) {
        let buffer = self.state.settings.color.draw_buffer;
        self.render_target.take_if(|it| (it.0, it.1.framebuffer) != (buffer, framebuffer));
        let describe = || (buffer, self.gl.render_target(framebuffer));
        self.scene.note_framebuffer(self.render_target.get_or_insert_with(describe).1);
    }

    /// Call this before colours are blitted from one rectangle to another.
    pub fn note_color_blit(&mut self, rectangles: [Rect; 2]) {
        self.catch_up_with_driver();
        if self.scene.has_pictures() && self.can_use_driver() {
            // A change of the read buffer may be pending.
            self.finish_target();
            let gl = self.gl;
            self.scene.note_blit(gl.read_color_buffer(), rectangles, || gl.read_destination());
        }
    }

    /// Completes every picture, before the context stops being current.
    pub fn before_leaving(&mut self) {
        if self.scene.has_pictures() && self.can_use_driver() {
            self.end_stretch();
            let textures = &self.group.lock().objects.textures;
            self.scene.note_leaving(|name| {
                textures.get(name).is_some_and(|it| it.target == gl::TEXTURE_2D)
            });
        }
        self.finish_picture();
    }

    /// Hides or shows the commands to come, as a dump asks for those that never reached the window.
    pub fn hide_drawing(&mut self, is_hidden: bool) {
        self.before_forwarding(Effect::EndsView);
        self.gl.hide_drawing(is_hidden);
        self.is_hidden = is_hidden;
    }

    /// Gets ready for `glRenderMode`, which changes nothing if it stays with rendering.
    pub fn before_render_mode(&mut self, mode: u32) {
        if mode != gl::RENDER || !self.is_bound(&[var::RENDER_MODE], mode) {
            self.before_forwarding(Effect::EndsView);
        }
    }

    /// A sync point at which the render target's picture must be complete, lines and all.
    pub(super) fn finish_target(&mut self) {
        self.catch_up();
        if self.scene.is_drawing_to_object() && self.scene.has_stretch() {
            self.end_stretch();
        }
        self.scene.end_view();
        if self.can_use_driver() && !self.state.is_querying {
            self.scene.end_overlays();
        }
        self.scene.forget_clear();
        self.sync();
        self.render_target = None;
    }

    /// A sync point at which every picture must be complete, the window's included.
    pub fn finish_picture(&mut self) {
        if self.scene.has_view_set_aside() {
            self.catch_up_with_driver();
        }
        self.finish_target();
        if self.scene.has_view_set_aside() && self.can_use_driver() && !self.state.is_querying {
            let mut overrides = Overrides::new(self.gl);
            overrides.window_framebuffer(self.capabilities);
            self.scene.switch_target(true);
            self.finish_target();
            self.scene.switch_target(false);
        }
    }

    /// Gets ready for a read of pixels. `colors` is the size of the area, if colours are read.
    pub fn before_reading_pixels(&mut self, colors: Option<[i32; 2]>) {
        self.end_stretch();
        if let Some(size) = colors {
            let (gl, can_draw) = (self.gl, self.can_use_driver());
            let is_window = !can_draw || self.reads_window();
            if !is_window && self.scene.has_pictures() {
                // A change of the read buffer may be pending.
                self.sync();
            }
            let buffer = if is_window { ColorBuffer::Window } else { gl.read_color_buffer() };
            let viewport = self.state.settings.viewport.rect;
            self.scene.note_color_read(
                (buffer, || can_draw.then(|| gl.read_destination())?),
                size,
                viewport,
            );
        }
        self.finish_target();
        self.note_unknown_call();
        self.note_result_buffers();
    }

    fn reads_window(&self) -> bool {
        !self.gl.is_modern() || self.gl.get(var::READ_FRAMEBUFFER_BINDING) == 0
    }

    /// Gets ready for a flush while a back buffer is drawn to, whose lines can wait for the swap.
    /// Programs flush before they read a picked colour, so a flat picture waits too, unless another
    /// context could tell.
    pub fn before_unseen_flush(&mut self) {
        if !(self.scene.has_flat_picture() && self.can_use_driver() && self.is_alone_in_group()) {
            self.sync();
        }
    }
}
