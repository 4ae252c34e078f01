//! Drawing a model as any OpenGL 1.x program would. The style comes from the shim.

use std::collections::HashMap;
use std::rc::Rc;

use glam::{U16Vec2, Vec3};

use super::animator::Animator;
use super::camera::Camera;
use super::model::{Material, Model, Opacity, Part};
use crate::demo::gl::{self, Gl};
use crate::egl::Context;

/// This parameter is from OpenGL 1.4, so the 1.1 bindings lack it.
const GENERATE_MIPMAP: u32 = 0x8191;
/// The clear colour is dark enough for a style to replace it with its own backdrop.
const BACKGROUND: [f32; 3] = [0.09, 0.095, 0.11];

/// Draws one model. The raw pointers in `gl` keep the renderer on the thread of its context.
pub struct ModelRenderer<'a> {
    gl: Gl,
    model: &'a Model,
    /// The texture name of each part, or 0 for a part with no texture.
    textures: Vec<u32>,
    /// A display list of the whole model, if the model is not animated.
    list: Option<u32>,
}

impl<'a> ModelRenderer<'a> {
    pub fn new(context: &Context, model: &'a Model) -> Self {
        let gl = Gl::load_with(|name| context.look_up(name));
        let mut uploaded = HashMap::new();
        let textures = model.parts.iter().map(|part| match &part.material.texture {
            Some(texture) => *uploaded
                .entry((Rc::as_ptr(&texture.image), texture.wrap))
                .or_insert_with(|| upload(&gl, &texture.image, texture.wrap)),
            None => 0,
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
        for (part, &texture) in self.model.parts.iter().zip(&self.textures) {
            let own;
            (own, corners) = corners.split_at(3 * part.triangles.len());
            self.use_material(&part.material, texture);
            self.draw_triangles(part, own);
        }
    }

    fn use_material(&self, material: &Material, texture: u32) {
        let gl = &self.gl;
        let is_translucent = material.opacity == Opacity::Translucent;
        let features = [
            (gl::TEXTURE_2D, texture != 0),
            (gl::CULL_FACE, material.culls_back_faces),
            (gl::BLEND, is_translucent),
            (gl::ALPHA_TEST, matches!(material.opacity, Opacity::CutOut(_))),
        ];
        // SAFETY: the context is current, and no call takes a pointer.
        unsafe {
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
        let uvs: Vec<_> = corners.iter().map(|corner| corner.uv).collect();
        let colors: Vec<_> = corners.iter().map(|it| it.color.unwrap_or(material.color)).collect();
        let arrays = [
            Some(gl::VERTEX_ARRAY),
            Some(gl::NORMAL_ARRAY),
            material.texture.is_some().then_some(gl::TEXTURE_COORD_ARRAY),
            corners.iter().any(|corner| corner.color.is_some()).then_some(gl::COLOR_ARRAY),
        ];
        let (first, stride) = (vertices.as_ptr().cast::<Vec3>(), size_of::<[Vec3; 2]>() as i32);
        // SAFETY: the context is current. Each array has an element of floats for each corner, and
        // is switched off again before it is dropped. No part is empty.
        unsafe {
            gl.VertexPointer(3, gl::FLOAT, stride, first.cast());
            gl.NormalPointer(gl::FLOAT, stride, first.add(1).cast());
            gl.TexCoordPointer(2, gl::FLOAT, 0, uvs.as_ptr().cast());
            gl.ColorPointer(4, gl::FLOAT, 0, colors.as_ptr().cast());
            arrays.iter().flatten().for_each(|&array| gl.EnableClientState(array));
            gl.DrawArrays(gl::TRIANGLES, 0, corners.len() as i32);
            arrays.iter().flatten().for_each(|&array| gl.DisableClientState(array));
        }
    }
}

fn upload(gl: &Gl, image: &image::RgbaImage, [wrap_s, wrap_t]: [u32; 2]) -> u32 {
    let parameters = [
        (GENERATE_MIPMAP, gl::TRUE.into()),
        (gl::TEXTURE_MIN_FILTER, gl::LINEAR_MIPMAP_LINEAR),
        (gl::TEXTURE_WRAP_S, wrap_s),
        (gl::TEXTURE_WRAP_T, wrap_t),
    ];
    new_texture(gl, &parameters, [image.width(), image.height()].map(|side| side as usize), image)
}

/// Makes a texture from RGBA bytes, and leaves it bound.
pub fn new_texture(gl: &Gl, parameters: &[(u32, u32)], size: [usize; 2], pixels: &[u8]) -> u32 {
    assert_eq!(pixels.len(), 4 * size[0] * size[1]);
    let ([width, height], mut name) = (size.map(|side| side as i32), 0);
    let (target, format, pixels) = (gl::TEXTURE_2D, gl::RGBA, pixels.as_ptr().cast());
    // SAFETY: the context is current, and there are as many pixels as the size says.
    unsafe {
        gl.GenTextures(1, &mut name);
        gl.BindTexture(target, name);
        parameters.iter().for_each(|&(key, value)| gl.TexParameteri(target, key, value as i32));
        gl.TexImage2D(
            target,
            0,
            format as i32,
            width,
            height,
            0,
            format,
            gl::UNSIGNED_BYTE,
            pixels,
        );
    }
    name
}
