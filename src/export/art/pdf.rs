//! Vector art as a PDF of one page, with an optional content group for each layer.

use glam::{Vec2, Vec3};
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::page::{Page, Placement};
use super::{Art, Ground, Group, RIM};
use crate::export::curves::{Curve, Piece};
use crate::export::lines::LayerKind;

const POINTS_IN_AN_INCH: f32 = 72.0;
const MILLIMETRES_IN_AN_INCH: f32 = 25.4;
/// As in SVG.
const PIXELS_IN_AN_INCH: f32 = 96.0;
const COMPRESSION_LEVEL: u8 = 6;

/// A page's drawing, and the resources that it names.
struct Sheet {
    content: Content,
    layers: Vec<LayerKind>,
    opacities: Vec<f32>,
}

pub fn encode(art: &Art, page: Option<Page>) -> Vec<u8> {
    let unit =
        POINTS_IN_AN_INCH / if page.is_some() { MILLIMETRES_IN_AN_INCH } else { PIXELS_IN_AN_INCH };
    let Placement { page, origin, scale } = Placement::new(art.size, page);
    let mut sheet = Sheet { content: Content::new(), layers: Vec::new(), opacities: Vec::new() };
    sheet.content.transform([scale, 0.0, 0.0, scale, origin.x, origin.y].map(|it| it * unit));
    sheet.content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    match art.ground {
        Some(Ground::Backdrop(color)) => sheet.add_ground(color, Vec2::ZERO, art.size),
        // A PDF has no colour of its own, and white lines would be lost without one.
        Some(Ground::Paper(color) | Ground::PageColor(color)) => {
            sheet.add_ground(color, -origin / scale, page / scale)
        }
        None => {}
    }
    for (kind, groups) in art.layers() {
        sheet.in_layer(kind, |sheet| groups.iter().for_each(|group| sheet.add_group(group)));
    }
    sheet.into_file(page * unit)
}

impl Sheet {
    fn in_layer(&mut self, kind: LayerKind, draw: impl FnOnce(&mut Self)) {
        self.layers.push(kind);
        self.content
            .begin_marked_content_with_properties(Name(b"OC"))
            .properties_named(Name(kind.name().as_bytes()));
        self.content.save_state();
        draw(self);
        self.content.restore_state().end_marked_content();
    }

    fn add_ground(&mut self, color: Vec3, corner: Vec2, size: Vec2) {
        self.in_layer(LayerKind::Paper, |sheet| {
            sheet.set_color(color);
            sheet.content.rect(corner.x, corner.y, size.x, size.y).fill_nonzero();
        });
    }

    fn add_group(&mut self, group: &Group) {
        match group {
            Group::Fills(fills) => {
                self.content.set_line_width(RIM);
                for fill in fills {
                    self.set_color(fill.color);
                    fill.borders.iter().for_each(|border| self.add_curve(border));
                    self.content.fill_even_odd_and_stroke();
                }
            }
            Group::Dots(pen, dots) => {
                self.set_color(pen.color);
                self.set_opacity(pen.opacity);
                // A line of no length with round caps is a dot.
                for dot in dots {
                    let [x, y] = dot.centre.to_array().map(rounded);
                    self.content
                        .set_line_width(rounded(2.0 * dot.radius))
                        .move_to(x, y)
                        .line_to(x, y)
                        .stroke();
                }
            }
            Group::Lines(pen, lines) => {
                self.set_color(pen.color);
                self.set_opacity(pen.opacity);
                for (curve, width) in lines {
                    self.content.set_line_width(rounded(*width));
                    self.add_curve(curve);
                    self.content.stroke();
                }
            }
        }
    }

    fn set_color(&mut self, color: Vec3) {
        let [red, green, blue] = color.to_array().map(|it| (it * 1000.0).round() / 1000.0);
        self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
    }

    fn set_opacity(&mut self, opacity: f32) {
        let at = self.opacities.iter().position(|&it| it == opacity).unwrap_or_else(|| {
            self.opacities.push(opacity);
            self.opacities.len() - 1
        });
        self.content.set_parameters(Name(opacity_name(at).as_bytes()));
    }

    fn add_curve(&mut self, curve: &Curve) {
        let point = |at: Vec2| at.to_array().map(rounded);
        let [x, y] = point(curve.start);
        self.content.move_to(x, y);
        for &Piece { controls, end } in &curve.pieces {
            let [x, y] = point(end);
            match controls.map(|it| it.map(point)) {
                Some([[a, b], [c, d]]) => self.content.cubic_to(a, b, c, d, x, y),
                None => self.content.line_to(x, y),
            };
        }
        if curve.is_closed() {
            self.content.close_path();
        }
    }

    /// `size` is in points.
    fn into_file(self, size: Vec2) -> Vec<u8> {
        let [catalog_id, pages_id, page_id, content_id] = [1, 2, 3, 4].map(Ref::new);
        let layer_id = |kind: &LayerKind| Ref::new(4 + *kind as i32);
        let (mut pdf, layer_ids) = (Pdf::new(), self.layers.iter().map(layer_id));
        let mut catalog = pdf.catalog(catalog_id);
        let mut optional = catalog.pages(pages_id).insert(Name(b"OCProperties")).dict();
        optional.insert(Name(b"OCGs")).array().items(layer_ids.clone());
        optional.insert(Name(b"D")).dict().insert(Name(b"Order")).array().items(layer_ids);
        optional.finish();
        catalog.finish();
        for kind in &self.layers {
            let mut layer = pdf.indirect(layer_id(kind)).dict();
            layer.pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(&kind.label()));
        }
        pdf.pages(pages_id).kids([page_id]).count(1);
        let mut page = pdf.page(page_id);
        page.parent(pages_id).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(content_id);
        let mut resources = page.resources();
        let mut properties = resources.insert(Name(b"Properties")).dict();
        for kind in &self.layers {
            properties.pair(Name(kind.name().as_bytes()), layer_id(kind));
        }
        properties.finish();
        let mut states = resources.ext_g_states();
        for (at, &opacity) in self.opacities.iter().enumerate() {
            states.insert(Name(opacity_name(at).as_bytes())).dict().pair(Name(b"CA"), opacity);
        }
        states.finish();
        resources.finish();
        page.finish();
        let packed = compress_to_vec_zlib(&self.content.finish(), COMPRESSION_LEVEL);
        pdf.stream(content_id, &packed).filter(Filter::FlateDecode);
        pdf.finish()
    }
}

fn opacity_name(at: usize) -> String {
    format!("opacity{at}")
}

fn rounded(pixels: f32) -> f32 {
    (pixels * 100.0).round() / 100.0
}
