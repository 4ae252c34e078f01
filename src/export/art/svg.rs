//! Vector art as SVG, with an Inkscape layer for each kind of shape.

use std::fmt::{self, Display, Formatter};

use glam::{Vec2, Vec3};

use super::page::{Page, Placement};
use super::{Art, Ground, Group, RIM};
use crate::export::curves::{Curve, Piece};
use crate::export::lines::{ExportPen, LayerKind};

pub fn encode(art: &Art, page: Option<Page>) -> Vec<u8> {
    let unit = if page.is_some() { "mm" } else { "" };
    Svg { art, placement: Placement::new(art.size, page), unit }.to_string().into()
}

struct Svg<'a> {
    art: &'a Art,
    placement: Placement,
    unit: &'static str,
}

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (Vec2 { x: width, y: height }, unit) = (self.placement.page, self.unit);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
        writeln!(out, r#"  xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#)?;
        writeln!(out, r#"  xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd""#)?;
        write!(
            out,
            r#"  width="{width}{unit}" height="{height}{unit}" viewBox="0 0 {width} {height}""#
        )?;
        if let Some(Ground::PageColor(color)) = self.art.ground {
            writeln!(out, r#" style="background-color: {}">"#, hex(color))?;
            writeln!(out, r#"<sodipodi:namedview pagecolor="{}"/>"#, hex(color))?;
        } else {
            writeln!(out, ">")?;
        }
        match self.art.ground {
            Some(Ground::Paper(color)) => {
                write_ground(out, color, Vec2::ZERO, self.placement.page)?
            }
            Some(Ground::Backdrop(color)) => write_ground(
                out,
                color,
                self.placement.origin,
                self.art.size * self.placement.scale,
            )?,
            _ => {}
        }
        self.art.layers().try_for_each(|(kind, groups)| self.write_layer(out, kind, groups))?;
        writeln!(out, "</svg>")
    }
}

impl Svg<'_> {
    /// A layer may have several pens, so each shape states how it differs from the layer's first.
    fn write_layer(&self, out: &mut Formatter, kind: LayerKind, groups: &[Group]) -> fmt::Result {
        let pens = groups.iter().filter_map(|it| {
            if let Group::Lines(pen, lines) = it { Some((pen, lines)) } else { None }
        });
        let widths = pens.clone().flat_map(|it| it.1).map(|it| it.1);
        let widest = self.width(widths.reduce(f32::max).unwrap_or(RIM));
        let first = pens.map(|it| *it.0).next();
        open_layer(out, kind)?;
        write!(out, "\n ")?;
        match first {
            Some(pen) => write!(out, r#" fill="none" stroke="{}""#, hex(pen.color))?,
            None => write!(out, r#" fill-rule="evenodd""#)?,
        }
        write!(out, r#" stroke-width="{widest}""#)?;
        if let Some(ExportPen { opacity, .. }) = first.filter(|it| it.opacity < 1.0) {
            write!(out, r#" stroke-opacity="{}""#, rounded(opacity))?;
        }
        writeln!(out, r#" stroke-linecap="round" stroke-linejoin="round">"#)?;
        for group in groups {
            match group {
                Group::Fills(fills) => fills.iter().try_for_each(|fill| {
                    self.open_path(out, &fill.borders)?;
                    writeln!(out, r#" fill="{0}" stroke="{0}"/>"#, hex(fill.color))
                })?,
                Group::Dots(pen, dots) => {
                    writeln!(out, r#"<g fill="{}" stroke="none">"#, hex(pen.color))?;
                    for dot in dots {
                        let ([x, y], radius) = (self.point(dot.centre), self.width(dot.radius));
                        writeln!(out, r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#)?;
                    }
                    writeln!(out, "</g>")?;
                }
                Group::Lines(pen, lines) => lines.iter().try_for_each(|(curve, width)| {
                    self.open_path(out, std::slice::from_ref(curve))?;
                    if first.is_some_and(|it| it.color != pen.color) {
                        write!(out, r#" stroke="{}""#, hex(pen.color))?;
                    }
                    if first.is_some_and(|it| it.opacity != pen.opacity) {
                        write!(out, r#" stroke-opacity="{}""#, rounded(pen.opacity))?;
                    }
                    if self.width(*width) != widest {
                        write!(out, r#" stroke-width="{}""#, self.width(*width))?;
                    }
                    writeln!(out, "/>")
                })?,
            }
        }
        writeln!(out, "</g>")
    }

    fn open_path(&self, out: &mut Formatter, curves: &[Curve]) -> fmt::Result {
        write!(out, r#"<path d=""#)?;
        for curve in curves {
            let [x, y] = self.point(curve.start);
            write!(out, "M{x} {y}")?;
            for (at, &Piece { controls, end }) in curve.pieces.iter().enumerate() {
                let [x, y] = self.point(end);
                match controls.map(|it| it.map(|control| self.point(control))) {
                    Some([[a, b], [c, d]]) => write!(out, " C{a} {b} {c} {d} {x} {y}")?,
                    None if curve.is_closed() && at + 1 == curve.pieces.len() => {}
                    None => write!(out, " L{x} {y}")?,
                }
            }
            write!(out, "{}", if curve.is_closed() { " Z" } else { "" })?;
        }
        write!(out, r#"""#)
    }

    fn point(&self, in_window: Vec2) -> [f32; 2] {
        let Placement { page, origin, scale } = self.placement;
        let at = origin + in_window * scale;
        [at.x, page.y - at.y].map(rounded)
    }

    /// A millimetre is several pixels, and so needs another digit.
    fn width(&self, pixels: f32) -> f32 {
        let steps = if self.unit.is_empty() { 100.0 } else { 1000.0 };
        (pixels * self.placement.scale * steps).round() / steps
    }
}

fn open_layer(out: &mut Formatter, kind: LayerKind) -> fmt::Result {
    write!(
        out,
        r#"<g id="{}" inkscape:groupmode="layer" inkscape:label="{}""#,
        kind.name(),
        kind.label()
    )
}

fn write_ground(out: &mut Formatter, color: Vec3, corner: Vec2, size: Vec2) -> fmt::Result {
    let ([x, y], [width, height]) = (corner.to_array().map(rounded), size.to_array().map(rounded));
    open_layer(out, LayerKind::Paper)?;
    writeln!(out, ">")?;
    writeln!(
        out,
        r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{}"/>"#,
        hex(color)
    )?;
    writeln!(out, "</g>")
}

fn rounded(number: f32) -> f32 {
    (number * 100.0).round() / 100.0 + 0.0
}

fn hex(color: Vec3) -> String {
    let [red, green, blue] = (color * 255.0).round().as_u8vec3().to_array();
    format!("#{red:02x}{green:02x}{blue:02x}")
}
