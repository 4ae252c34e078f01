//! A drawing as SVG, with an Inkscape layer for each kind of edge.

use std::fmt::{self, Display, Formatter};

use glam::Vec3;

use super::drawing::{Drawing, Layer, Stroke};
use crate::lines::extract::LineKind;

pub fn encode(drawing: &Drawing) -> String {
    Svg(drawing).to_string()
}

struct Svg<'a>(&'a Drawing);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Drawing { size: [width, height], layers } = self.0;
        let paper = layers.iter().find_map(|layer| layer.pen.paper).map(hex);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        writeln!(out, r#"  xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#)?;
        writeln!(out, r#"  xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd""#)?;
        write!(out, r#"  width="{width}" height="{height}" viewBox="0 0 {width} {height}""#)?;
        // A plotter would draw the outline of a rectangle, so the paper is only a background
        // colour.
        match paper {
            Some(paper) => {
                writeln!(out, r#" style="background-color: {paper}">"#)?;
                writeln!(out, r#"<sodipodi:namedview pagecolor="{paper}"/>"#)?;
            }
            None => writeln!(out, ">")?,
        }
        let kinds = layers.chunk_by(|a, b| a.pen.kind == b.pen.kind);
        kinds.enumerate().try_for_each(|(at, layers)| write_kind(out, at + 1, layers))?;
        writeln!(out, "</svg>")
    }
}

/// Writes the group for one kind of line. Walls and models may have different pens for it, so each
/// path states how it differs from the group.
fn write_kind(out: &mut Formatter, number: usize, layers: &[Layer]) -> fmt::Result {
    let (group_pen, name) = (layers[0].pen, name(layers[0].pen.kind));
    let strokes = || layers.iter().flat_map(|it| it.strokes.iter().map(|stroke| (it.pen, stroke)));
    let widest = strokes().map(|(_, stroke)| width(stroke)).fold(0.0, f32::max);
    writeln!(out, r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{number} {name}""#)?;
    write!(out, r#"  fill="none" stroke="{}" stroke-width="{widest}""#, hex(group_pen.color))?;
    if group_pen.opacity < 1.0 {
        write!(out, r#" stroke-opacity="{}""#, group_pen.opacity)?;
    }
    writeln!(out, r#" stroke-linecap="round" stroke-linejoin="round">"#)?;
    for (pen, stroke) in strokes() {
        write!(out, r#"<path d=""#)?;
        let count = stroke.points.len() - usize::from(stroke.is_closed());
        for (at, point) in stroke.points[..count].iter().enumerate() {
            let [x, y] = point.to_array().map(rounded);
            write!(out, "{}{x} {y}", if at == 0 { "M" } else { " L" })?;
        }
        write!(out, r#"{}""#, if stroke.is_closed() { " Z" } else { "" })?;
        if pen.color != group_pen.color {
            write!(out, r#" stroke="{}""#, hex(pen.color))?;
        }
        if pen.opacity != group_pen.opacity {
            write!(out, r#" stroke-opacity="{}""#, pen.opacity)?;
        }
        if width(stroke) != widest {
            write!(out, r#" stroke-width="{}""#, width(stroke))?;
        }
        writeln!(out, "/>")?;
    }
    writeln!(out, "</g>")
}

fn name(kind: LineKind) -> &'static str {
    match kind {
        LineKind::Silhouette => "silhouette",
        LineKind::Ridge => "ridge",
        LineKind::Valley => "valley",
        LineKind::Border => "border",
        LineKind::Material => "material",
        LineKind::Mesh => "mesh",
        LineKind::Suggestive => "suggestive",
    }
}

fn width(stroke: &Stroke) -> f32 {
    rounded(stroke.width)
}

fn rounded(pixels: f32) -> f32 {
    (pixels * 100.0).round() / 100.0 + 0.0
}

fn hex(color: Vec3) -> String {
    let [red, green, blue] = (color * 255.0).round().as_u8vec3().to_array();
    format!("#{red:02x}{green:02x}{blue:02x}")
}
