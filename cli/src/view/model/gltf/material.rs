//! A glTF material's base colour and emission, and their textures.

use std::rc::Rc;

use anyhow::{Context, Result};
use glam::{Affine2, Vec2, Vec3, Vec4};
use gltf::json::material::AlphaMode;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index, texture};
use image::RgbaImage;

use super::data::{Data, embedded, item};
use crate::view::model::files::{Files, percent_decoded};
use crate::view::model::{Material, Opacity, Texture, displayable};

/// A material, and how a primitive's attributes feed it.
pub struct Surface {
    pub material: Material,
    /// The base colour factor, which multiplies vertex colours in linear light.
    pub factor: Vec4,
    pub base_mapping: Mapping,
    pub emission_mapping: Mapping,
}

/// Which of a primitive's texture coordinates a texture takes, and how it transforms them.
#[derive(Clone, Copy, Default)]
pub struct Mapping {
    pub set: u32,
    pub transform: Affine2,
}

/// Encodes a colour as sRGB. glTF's colours are linear, and fixed-function OpenGL does not encode
/// its output.
pub fn to_srgb(linear: Vec4) -> Vec4 {
    let encode = |light: f32| match light {
        ..=0.003_130_8 => 12.92 * light,
        _ => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    linear.truncate().map(encode).extend(linear.w)
}

impl Default for Surface {
    fn default() -> Self {
        let (material, base_mapping, emission_mapping) = Default::default();
        Self { material, factor: Vec4::ONE, base_mapping, emission_mapping }
    }
}

impl Surface {
    pub fn read(source: &json::Material, data: &Data, files: &mut Files) -> Result<Self> {
        let specular_glossiness =
            source.extensions.as_ref().and_then(|it| it.pbr_specular_glossiness.as_ref());
        let base = &source.pbr_metallic_roughness;
        let (factor, map) = match specular_glossiness {
            Some(specular_glossiness) => {
                (specular_glossiness.diffuse_factor.0.into(), &specular_glossiness.diffuse_texture)
            }
            None => (base.base_color_factor.0.into(), &base.base_color_texture),
        };
        let mut surface = Self { factor, ..Self::default() };
        if let Some(map) = map {
            surface.material.texture = read_texture(map.index, data, files)?;
            surface.base_mapping = Mapping::of(map);
        }
        surface.read_emission(source, data, files)?;

        let material = &mut surface.material;
        (material.color, material.culls_back_faces) = (to_srgb(factor), !source.double_sided);
        match source.alpha_mode {
            Valid(AlphaMode::Blend) if factor.w < 0.99 => material.opacity = Opacity::Translucent,
            Valid(AlphaMode::Blend) => material.use_alpha(0.5),
            Valid(AlphaMode::Mask) => material.use_alpha(source.alpha_cutoff.unwrap_or_default().0),
            _ => {}
        }
        Ok(surface)
    }

    fn read_emission(
        &mut self,
        source: &json::Material,
        data: &Data,
        files: &mut Files,
    ) -> Result<()> {
        let strength = source.extensions.as_ref().and_then(|it| it.emissive_strength.as_ref());
        let light = Vec3::from(source.emissive_factor.0)
            * strength.map_or(1.0, |it| it.emissive_strength.0);
        if let Some(map) = source.emissive_texture.as_ref().filter(|_| light != Vec3::ZERO) {
            // Without its map, the whole surface would glow.
            let Some(texture) = read_texture(map.index, data, files)? else { return Ok(()) };
            (self.material.emission_map, self.emission_mapping) = (Some(texture), Mapping::of(map));
        }
        self.material.emission = to_srgb(displayable(light).extend(1.0)).truncate();
        Ok(())
    }
}

impl Mapping {
    fn of(map: &texture::Info) -> Self {
        let Some(transform) = map.extensions.as_ref().and_then(|it| it.texture_transform.as_ref())
        else {
            return Self { set: map.tex_coord, ..Self::default() };
        };
        let [scale, offset] = [transform.scale.0, transform.offset.0].map(Vec2::from);
        Self {
            set: transform.tex_coord.unwrap_or(map.tex_coord),
            // The angle is anticlockwise, and V points down.
            transform: Affine2::from_scale_angle_translation(scale, -transform.rotation.0, offset),
        }
    }
}

fn read_texture(
    at: Index<json::Texture>,
    data: &Data,
    files: &mut Files,
) -> Result<Option<Texture>> {
    let texture = item(&data.root.textures, at, "texture")?;
    let sampler = texture.sampler.map(|at| item(&data.root.samplers, at, "sampler")).transpose()?;
    let wrap = sampler.map_or([texture::REPEAT; 2], |sampler| {
        [sampler.wrap_s, sampler.wrap_t].map(|mode| match mode {
            Valid(mode) => mode.as_gl_enum(),
            _ => texture::REPEAT,
        })
    });
    Ok(read_image(texture.source, data, files).map(|image| Texture { image, wrap }))
}

fn read_image(at: Index<json::Image>, data: &Data, files: &mut Files) -> Option<Rc<RgbaImage>> {
    let image = data.root.images.get(at.value());
    let uri = image.and_then(|image| image.uri.as_deref());
    if let Some(file) = uri.filter(|uri| !uri.starts_with("data:")) {
        return files.texture(data.folder, &percent_decoded(file));
    }
    files.image(format!("image {at}").into(), || {
        uri.and_then(embedded).unwrap_or_else(|| {
            let view =
                image.and_then(|image| image.buffer_view).context("it has no PNG or JPEG")?;
            Ok(data.view(view)?.0.to_vec())
        })
    })
}
