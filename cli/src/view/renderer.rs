//! Drawing a model as any OpenGL 1.x program would. The style comes from the shim.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{U8Vec4, U16Vec2, Vec3};
use image::{Rgba, RgbaImage};

use super::animator::Animator;
use super::camera::Camera;
use super::model::{Material, Model, Opacity, Part, Texture, to_bytes};
use crate::demo::gl::{self, Gl};
use crate::driver::Canvas;
use crate::texture::new_texture;

/// The most corners in one draw. The shim cannot record a draw whose arrays are too large.
const MOST_CORNERS: usize = 3 << 18;
/// The clear colour is dark enough for a style to replace it with its own backdrop.
const BACKGROUND: [f32; 3] = [0.09, 0.095, 0.11];

/// Draws one model. The raw pointers in `gl` keep the renderer on the thread of its context.
pub struct ModelRenderer<'a> {
    gl: Gl,
    model: &'a Model,
    /// The names of each part's texture and of its glow texture, or 0 where it has none.
    textures: Vec<[u32; 2]>,
    /// A display list of the whole model, if the model is not animated.
    list: Option<u32>,
}

impl<'a> ModelRenderer<'a> {
    pub fn new(context: &Canvas, model: &'a Model) -> Self {
        let gl = Gl::load_with(|name| context.look_up(name));
        let (mut bases, mut glows) = (HashMap::new(), HashMap::new());
        let key = |texture: &Texture| (Rc::as_ptr(&texture.image), texture.wrap);
        let textures = model.parts.iter().map(|Part { material, .. }| {
            let base = material.texture.as_ref().map_or(0, |it| {
                *bases.entry(key(it)).or_insert_with(|| upload(&gl, &it.image, it.wrap))
            });
            // OpenGL's own emission would be multiplied by the base texture.
            let has_glow = material.emission != Vec3::ZERO
                && (material.emission_map.is_some() || material.texture.is_some());
            let map = material.emission_map.as_ref();
            let glow_key = (map.map(key), to_bytes(material.emission.extend(1.0)));
            let upload = || upload_glow(&gl, material.emission, map);
            [base, if has_glow { *glows.entry(glow_key).or_insert_with(upload) } else { 0 }]
        });
        let mut renderer = Self { textures: textures.collect(), gl, model, list: None };
        if model.poses.len() == 1 {
            // SAFETY: the context is current, and no call takes a pointer.
            unsafe {
                let list = renderer.gl.GenLists(1);
                renderer.gl.NewList(list, gl::COMPILE);
                renderer.draw_parts(&model.interpolate(0, 0, 0.0));
                renderer.gl.EndList();
                renderer.list = Some(list);
            }
        }
        renderer
    }

    /// Clears the window, and draws in a picture of this size at its bottom left.
    pub fn draw(&self, size: [u16; 2], camera: &Camera, animator: &Animator) {
        let gl = &self.gl;
        let [red, green, blue] = BACKGROUND;
        let projection = camera.projection(U16Vec2::from(size).as_vec2());
        // SAFETY: the context is current; matrices have 16 floats and light parameters 4.
        unsafe {
            gl.Viewport(0, 0, size[0].into(), size[1].into());
            gl.DepthMask(gl::TRUE);
            gl.ClearColor(red, green, blue, 1.0);
            gl.Clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT);
            for feature in [gl::DEPTH_TEST, gl::LIGHTING, gl::LIGHT0, gl::COLOR_MATERIAL] {
                gl.Enable(feature);
            }
            // The modelview matrix scales the model to its own units.
            gl.Enable(gl::NORMALIZE);
            gl.BlendFunc(gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA);
            gl.MatrixMode(gl::PROJECTION);
            gl.LoadMatrixf(projection.as_ref().as_ptr());
            gl.MatrixMode(gl::MODELVIEW);
            gl.LoadIdentity();
            gl.LightModeli(gl::LIGHT_MODEL_TWO_SIDE, 1);
            gl.Lightfv(
                gl::LIGHT0,
                gl::POSITION,
                camera.toward_light().extend(0.0).as_ref().as_ptr(),
            );
            gl.Lightfv(gl::LIGHT0, gl::DIFFUSE, [0.75, 0.75, 0.75, 1.0].as_ptr());
            gl.Lightfv(gl::LIGHT0, gl::AMBIENT, [0.08, 0.08, 0.08, 1.0].as_ptr());
            gl.LoadMatrixf(camera.view().as_ref().as_ptr());
            match self.list {
                Some(list) => gl.CallList(list),
                None => self.draw_parts(&animator.vertices(self.model)),
            }
        }
    }

    fn draw_parts(&self, mut corners: &[[Vec3; 2]]) {
        for (part, &textures) in self.model.parts.iter().zip(&self.textures) {
            let own;
            (own, corners) = corners.split_at(3 * part.triangles.len());
            self.use_material(&part.material, textures);
            match textures {
                [_, 0] => self.draw_triangles(part, own),
                [_, glow] => self.with_glow(part, glow, || self.draw_triangles(part, own)),
            }
        }
    }

    /// Has the second texture unit add `texture` while `draw` draws the part.
    fn with_glow(&self, part: &Part, texture: u32, draw: impl FnOnce()) {
        let gl = &self.gl;
        let uvs: Vec<_> = part.triangles.as_flattened().iter().map(|it| it.emission_uv).collect();
        // SAFETY: the context is current. The array has two floats for each corner of the part, and
        // is switched off again before it is dropped.
        unsafe {
            let choose = |unit| {
                gl.ActiveTexture(unit);
                gl.ClientActiveTexture(unit);
            };
            choose(gl::TEXTURE1);
            gl.Enable(gl::TEXTURE_2D);
            gl.BindTexture(gl::TEXTURE_2D, texture);
            gl.TexEnvi(gl::TEXTURE_ENV, gl::TEXTURE_ENV_MODE, gl::ADD as i32);
            gl.TexCoordPointer(2, gl::FLOAT, 0, uvs.as_ptr().cast());
            gl.EnableClientState(gl::TEXTURE_COORD_ARRAY);
            choose(gl::TEXTURE0);
            draw();
            choose(gl::TEXTURE1);
            gl.DisableClientState(gl::TEXTURE_COORD_ARRAY);
            gl.Disable(gl::TEXTURE_2D);
            choose(gl::TEXTURE0);
        }
    }

    fn use_material(&self, material: &Material, [texture, glow]: [u32; 2]) {
        let gl = &self.gl;
        let is_translucent = material.opacity == Opacity::Translucent;
        let features = [
            (gl::TEXTURE_2D, texture != 0),
            (gl::CULL_FACE, material.culls_back_faces),
            (gl::BLEND, is_translucent),
            (gl::ALPHA_TEST, matches!(material.opacity, Opacity::CutOut(_))),
        ];
        let emission = if glow == 0 { material.emission } else { Vec3::ZERO }.extend(1.0);
        // SAFETY: the context is current, and the one pointer is to a colour's four floats.
        unsafe {
            gl.Materialfv(gl::FRONT_AND_BACK, gl::EMISSION, emission.as_ref().as_ptr());
            for (feature, is_on) in features {
                if is_on { gl.Enable(feature) } else { gl.Disable(feature) }
            }
            if let Opacity::CutOut(cutoff) = material.opacity {
                gl.AlphaFunc(gl::GEQUAL, cutoff);
            }
            gl.DepthMask((!is_translucent).into());
            gl.BindTexture(gl::TEXTURE_2D, texture);
            gl.Color4f(material.color.x, material.color.y, material.color.z, material.color.w);
        }
    }

    /// `vertices` has a position and a normal for each corner of the part.
    fn draw_triangles(&self, Part { material, triangles }: &Part, vertices: &[[Vec3; 2]]) {
        let (gl, corners) = (&self.gl, triangles.as_flattened());
        assert_eq!(vertices.len(), corners.len());
        let has_uvs = material.texture.is_some();
        let has_colors = corners.iter().any(|corner| corner.color.is_some());
        let those_if = |is_used| corners.iter().filter(move |_| is_used);
        let plain = to_bytes(material.color);
        let uvs: Vec<_> = those_if(has_uvs).map(|corner| corner.uv).collect();
        let colors: Vec<_> = those_if(has_colors).map(|it| it.color.unwrap_or(plain)).collect();
        let arrays = [
            Some(gl::VERTEX_ARRAY),
            Some(gl::NORMAL_ARRAY),
            has_uvs.then_some(gl::TEXTURE_COORD_ARRAY),
            has_colors.then_some(gl::COLOR_ARRAY),
        ];
        let (first, stride) = (vertices.as_ptr().cast::<Vec3>(), size_of::<[Vec3; 2]>() as i32);
        // SAFETY: the context is current. Each array that is switched on has an element for each
        // corner, and is switched off again before it is dropped. No part is empty.
        unsafe {
            gl.VertexPointer(3, gl::FLOAT, stride, first.cast());
            gl.NormalPointer(gl::FLOAT, stride, first.add(1).cast());
            gl.TexCoordPointer(2, gl::FLOAT, 0, uvs.as_ptr().cast());
            gl.ColorPointer(4, gl::UNSIGNED_BYTE, 0, colors.as_ptr().cast());
            arrays.iter().flatten().for_each(|&array| gl.EnableClientState(array));
            for first in (0..corners.len()).step_by(MOST_CORNERS) {
                let count = MOST_CORNERS.min(corners.len() - first);
                gl.DrawArrays(gl::TRIANGLES, first as i32, count as i32);
            }
            arrays.iter().flatten().for_each(|&array| gl.DisableClientState(array));
        }
    }
}

/// Makes an opaque texture of the light that a surface gives off.
fn upload_glow(gl: &Gl, emission: Vec3, map: Option<&Texture>) -> u32 {
    let white = || (RgbaImage::from_pixel(1, 1, Rgba([u8::MAX; 4])), [gl::REPEAT; 2]);
    let (mut image, wrap) = map.map_or_else(white, |map| ((*map.image).clone(), map.wrap));
    for Rgba(texel) in image.pixels_mut() {
        let color = U8Vec4::from(*texel).truncate().as_vec3() / 255.0;
        *texel = to_bytes((color * emission).extend(1.0));
    }
    upload(gl, &image, wrap)
}

fn upload(gl: &Gl, image: &RgbaImage, [wrap_s, wrap_t]: [u32; 2]) -> u32 {
    let parameters = [
        (gl::GENERATE_MIPMAP, gl::TRUE.into()),
        (gl::TEXTURE_MIN_FILTER, gl::LINEAR_MIPMAP_LINEAR),
        (gl::TEXTURE_WRAP_S, wrap_s),
        (gl::TEXTURE_WRAP_T, wrap_t),
    ];
    new_texture(gl, &parameters, [image.width(), image.height()].map(|side| side as usize), image)
}
