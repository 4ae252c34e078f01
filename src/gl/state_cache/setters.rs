//! What each call of ours does to the cache. `build/emit.rs` has the bindings call the method that is named
//! after their family.

use std::cell::Cell;

use glam::Vec4;

use super::{Key, Push, StateCache, Values};
use crate::gl::client::{ArraySlot, UNITS};
use crate::gl::*;

/// Every driver's attribute stack is at least this deep.
const SURE_STACK_DEPTH: usize = 16;

/// A type in which a vertex attribute is given.
pub trait Component: Copy + Into<f64> {
    /// The value that stands for 1 in a colour or a normal. `None` for a signed integer, whose conversion
    /// differs between versions of OpenGL.
    const ONE: Option<f32>;
}

macro_rules! components {
    ($($type:ty = $one:expr),*) => {$(impl Component for $type { const ONE: Option<f32> = $one; })*};
}

components!(
    i8 = None,
    i16 = None,
    i32 = None,
    u32 = None,
    u8 = Some(255.0),
    u16 = Some(65535.0),
    f32 = Some(1.0),
    f64 = Some(1.0)
);

fn padded<T: Into<f64>, const N: usize>(values: [T; N]) -> Values {
    let mut values = values.into_iter();
    [(); 4].map(|()| values.next().map_or(0.0, Into::into))
}

impl StateCache {
    /// Gives an entry new values, if the driver is sure to have taken them.
    fn set_if(&self, key: Key, values: Values, is_sure: impl FnOnce(bool) -> bool) {
        if let Some(push) = self.pushes.borrow_mut().last_mut() {
            push.earlier.entry(key).or_insert_with(|| self.current(key));
        }
        if let Some(entry) = self.entries.borrow_mut().get_mut(&key) {
            let is_taken = is_sure(entry.confirmed == values) && !self.is_in_block.get();
            entry.current = is_taken.then_some(values);
        }
    }

    /// For a call that sets one variable, and so is also sure to take that variable's confirmed values.
    fn set<T: Into<f64>, const N: usize>(&self, name: u32, values: [T; N], is_valid: bool) {
        self.set_if((name, 0), padded(values), |is_confirmed| is_valid || is_confirmed);
    }

    fn set_each<const N: usize>(&self, pairs: [(u32, u32); N], is_valid: impl Fn(u32) -> bool) {
        let are_valid = pairs.iter().all(|it| is_valid(it.1));
        pairs
            .into_iter()
            .for_each(|(name, it)| self.set_if((name, 0), padded([it]), |_| are_valid));
    }

    fn bind_on(&self, unit: u32, binding: u32, name: u32) {
        self.set_if((binding, unit), padded([name]), |is_confirmed| is_confirmed || name == 0);
    }

    #[inline(always)]
    fn set_attribute<T: Component, const N: usize>(
        &self,
        slot: ArraySlot,
        values: [T; N],
        one: Option<f32>,
    ) {
        let cell = &self.attributes[slot.index()];
        if cell.get().is_some() {
            let part = |one: f32, at: usize| {
                values.get(at).map_or(Vec4::W[at], |&it| it.into() as f32 / one)
            };
            cell.set(one.map(|one| Vec4::from_array([0, 1, 2, 3].map(|at| part(one, at)))));
        }
    }
}

impl StateCache {
    #[inline(always)]
    pub fn color<T: Component, const N: usize>(&self, values: [T; N]) {
        self.set_attribute(ArraySlot::COLOR, values, T::ONE);
    }

    #[inline(always)]
    pub fn normal<T: Component>(&self, values: [T; 3]) {
        self.set_attribute(ArraySlot::NORMAL, values, T::ONE);
    }

    #[inline(always)]
    pub fn tex_coord<T: Component, const N: usize>(&self, values: [T; N]) {
        self.multi_tex_coord(TEXTURE0, values);
    }

    #[inline(always)]
    pub fn multi_tex_coord<T: Component, const N: usize>(&self, unit: u32, values: [T; N]) {
        match unit.wrapping_sub(TEXTURE0) as usize {
            unit @ ..UNITS => self.set_attribute(ArraySlot::coordinates(unit), values, Some(1.0)),
            // Mesa takes any number for one of its units.
            _ => self.forget_attributes(),
        }
    }

    pub fn begin(&self, _mode: u32) {
        self.is_in_block.set(true);
    }

    pub fn end(&self) {
        self.is_in_block.set(false);
    }

    pub fn new_list(&self, _name: u32, _mode: u32) {
        self.forget();
        self.is_compiling.set(true);
    }

    pub fn end_list(&self) {
        self.forget();
        self.is_compiling.set(false);
    }

    pub fn push_attrib(&self, mask: u32) {
        let attributes =
            (mask & CURRENT_BIT != 0).then(|| self.attributes.each_ref().map(Cell::get));
        let depth = self.stack_depth.get().map(|it| it as usize + self.pushes.borrow().len());
        match depth.is_some_and(|it| it < SURE_STACK_DEPTH) && !self.is_in_block.get() {
            true => self.pushes.borrow_mut().push(Push { earlier: Default::default(), attributes }),
            false => self.forget_pushes(),
        }
    }

    /// A value that is the same as at the push is right whether or not the mask had it restored.
    pub fn pop_attrib(&self) {
        let push = self.pushes.borrow_mut().pop();
        let Some(push) = push.filter(|_| !self.is_in_block.get()) else { return self.forget() };
        for (cell, saved) in self.attributes.iter().zip(push.attributes.into_iter().flatten()) {
            cell.set(saved);
        }
        for (key, earlier) in push.earlier {
            if let Some(outer) = self.pushes.borrow_mut().last_mut() {
                outer.earlier.entry(key).or_insert(earlier);
            }
            if let Some(entry) = self.entries.borrow_mut().get_mut(&key) {
                entry.current = entry.current.filter(|&it| Some(it) == earlier);
            }
        }
    }

    pub fn enable(&self, capability: u32) {
        self.switch(capability, true);
    }

    pub fn disable(&self, capability: u32) {
        self.switch(capability, false);
    }

    /// A switch has the key of a variable of that name, and the program may name any.
    fn switch(&self, capability: u32, on: bool) {
        if super::is_cached_switch(capability) {
            self.set(capability, [u8::from(on)], true);
        }
    }

    // We make indexed calls only where the context has them. A query tells of the first draw buffer.
    pub fn enablei(&self, capability: u32, index: u32) {
        (index == 0).then(|| self.enable(capability));
    }

    pub fn disablei(&self, capability: u32, index: u32) {
        (index == 0).then(|| self.disable(capability));
    }

    pub fn color_maski(&self, index: u32, red: u8, green: u8, blue: u8, alpha: u8) {
        (index == 0).then(|| self.color_mask(red, green, blue, alpha));
    }

    pub fn blend_func_separatei(&self, index: u32, a: u32, b: u32, c: u32, d: u32) {
        (index == 0).then(|| self.blend_func_separate(a, b, c, d));
    }

    pub fn blend_equation_separatei(&self, index: u32, colors: u32, alpha: u32) {
        (index == 0).then(|| self.blend_equation_separate(colors, alpha));
    }

    pub fn color_mask(&self, red: u8, green: u8, blue: u8, alpha: u8) {
        self.set(COLOR_WRITEMASK, [red, green, blue, alpha].map(|it| it.min(1)), true);
    }

    pub fn blend_func(&self, source: u32, destination: u32) {
        self.blend_func_separate(source, destination, source, destination);
    }

    pub fn blend_func_separate(&self, a: u32, b: u32, c: u32, d: u32) {
        let pairs =
            [(BLEND_SRC_RGB, a), (BLEND_DST_RGB, b), (BLEND_SRC_ALPHA, c), (BLEND_DST_ALPHA, d)];
        self.set_each(pairs, |it| matches!(it, ZERO | ONE | SRC_COLOR..=ONE_MINUS_DST_COLOR));
    }

    pub fn blend_equation(&self, equation: u32) {
        self.blend_equation_separate(equation, equation);
    }

    pub fn blend_equation_separate(&self, colors: u32, alpha: u32) {
        self.set_each([(BLEND_EQUATION_RGB, colors), (BLEND_EQUATION_ALPHA, alpha)], |it| {
            matches!(it, FUNC_ADD | MAX)
        });
    }

    pub fn depth_func(&self, function: u32) {
        self.set(DEPTH_FUNC, [function], matches!(function, NEVER..=ALWAYS));
    }

    pub fn depth_mask(&self, writes: u8) {
        self.set(DEPTH_WRITEMASK, [writes.min(1)], true);
    }

    pub fn depth_range(&self, near: f64, far: f64) {
        self.set(DEPTH_RANGE, [near, far], [near, far].iter().all(|it| (0.0..=1.0).contains(it)));
    }

    pub fn depth_rangef(&self, near: f32, far: f32) {
        self.depth_range(near.into(), far.into());
    }

    pub fn polygon_offset(&self, factor: f32, units: f32) {
        self.set(POLYGON_OFFSET_FACTOR, [factor], factor.is_finite());
        self.set(POLYGON_OFFSET_UNITS, [units], units.is_finite());
    }

    pub fn polygon_mode(&self, face: u32, mode: u32) {
        let is_valid = face == FRONT_AND_BACK && matches!(mode, POINT | LINE | FILL);
        self.set_if((POLYGON_MODE, 0), padded([mode; 2]), |_| is_valid);
    }

    pub fn clear_color(&self, red: f32, green: f32, blue: f32, alpha: f32) {
        let color = [red, green, blue, alpha];
        self.set(COLOR_CLEAR_VALUE, color, color.iter().all(|it| (0.0..=1.0).contains(it)));
    }

    pub fn viewport(&self, x: i32, y: i32, width: i32, height: i32) {
        let values = [x, y, width, height];
        self.set(VIEWPORT, values, values.iter().all(|it| (0..=SURE_VIEWPORT).contains(it)));
    }

    pub fn scissor(&self, x: i32, y: i32, width: i32, height: i32) {
        self.set(SCISSOR_BOX, [x, y, width, height], width.min(height) >= 0);
    }

    pub fn matrix_mode(&self, mode: u32) {
        self.set(MATRIX_MODE, [mode], matches!(mode, MODELVIEW | PROJECTION));
    }

    pub fn draw_buffer(&self, buffer: u32) {
        self.set(DRAW_BUFFER, [buffer], false);
    }

    pub fn read_buffer(&self, buffer: u32) {
        self.set(READ_BUFFER, [buffer], false);
    }

    pub fn bind_framebuffer(&self, _target: u32, _name: u32) {
        self.forget_pushes();
        let entries = &mut *self.entries.borrow_mut();
        for name in [DRAW_FRAMEBUFFER_BINDING, READ_FRAMEBUFFER_BINDING, DRAW_BUFFER, READ_BUFFER] {
            entries.remove(&(name, 0));
        }
    }

    pub fn use_program(&self, name: u32) {
        self.set(CURRENT_PROGRAM, [name], name == 0);
    }

    pub fn bind_vertex_array(&self, name: u32) {
        self.set(VERTEX_ARRAY_BINDING, [name], name == 0);
    }

    pub fn active_texture(&self, unit: u32) {
        self.set(ACTIVE_TEXTURE, [unit], unit.wrapping_sub(TEXTURE0) < self.texture_units.get());
    }

    pub fn bind_texture(&self, target: u32, name: u32) {
        match (self.current((ACTIVE_TEXTURE, 0)), target) {
            (Some([unit, ..]), TEXTURE_1D) => self.bind_on(unit as u32, TEXTURE_BINDING_1D, name),
            (Some([unit, ..]), TEXTURE_2D) => self.bind_on(unit as u32, TEXTURE_BINDING_2D, name),
            (Some(_), _) => {}
            (None, _) => {
                self.forget_pushes();
                let is_binding =
                    |key: &Key| matches!(key.0, TEXTURE_BINDING_1D | TEXTURE_BINDING_2D);
                self.entries.borrow_mut().retain(|key, _| !is_binding(key));
            }
        }
    }

    pub fn bind_sampler(&self, unit: u32, name: u32) {
        self.bind_on(TEXTURE0.wrapping_add(unit), SAMPLER_BINDING, name);
    }
}
