//! SVG 1.1, with its layers marked as Inkscape marks them.

use std::fmt::{self, Display};
use std::io::{self, Write};

use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;
use glam::{UVec2, Vec2};
use tiny_skia::{Path, PathSegment, Point};

use super::artwork::{Artwork, Element, NamedLayer, halo};
use super::png::png;
use super::shapes::{Paint, Primitive};
use crate::render::Image;
use crate::scene::{Caption, Colour};
use crate::text::Font;
use crate::write::xml::{DECLARATION, Escaped};

/// Verdana is on most machines that lack the bundled font, and has nearly its widths.
const STAND_IN_FONTS: &str = "Verdana, sans-serif";
/// libxml2, which most SVG tools use, refuses an attribute of 10 MB, and Base64 adds a third.
const MOST_IMAGE_BYTES: usize = 7_000_000;
/// libxml2 also refuses 10 MB of tags in a row. It forgets those it has read only within text.
const BLANKS_AFTER_IMAGE: usize = 8_192;

pub(super) fn svg(out: &mut dyn Write, artwork: &Artwork) -> io::Result<()> {
    let UVec2 { x: width, y: height } = artwork.size;
    let [outer_width, outer_height] = match artwork.paper {
        Some(paper) => paper.millimetres.to_array().map(|side| format!("{}mm", number(side))),
        None => [width, height].map(|side| side.to_string()),
    };
    writeln!(
        out,
        "{DECLARATION}\n<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" version=\"1.1\" \
         width=\"{outer_width}\" height=\"{outer_height}\" viewBox=\"0 0 {width} {height}\" \
         stroke-linejoin=\"round\">"
    )?;
    let mut writer = SvgWriter { out, size: artwork.size.as_vec2() };
    artwork.layers.iter().try_for_each(|layer| writer.layer(layer))?;
    writeln!(out, "</svg>")
}

struct SvgWriter<'a> {
    out: &'a mut dyn Write,
    size: Vec2,
}

impl SvgWriter<'_> {
    fn layer(&mut self, NamedLayer { name, opacity, elements }: &NamedLayer) -> io::Result<()> {
        let id = name.to_lowercase().replace(' ', "-");
        write!(self.out, r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{name}""#)?;
        if *opacity < 1.0 {
            write!(self.out, r#" opacity="{opacity}""#)?;
        }
        writeln!(self.out, ">")?;
        for element in elements {
            match element {
                Element::Layer(layer) => self.layer(layer)?,
                Element::Shapes(paint, shapes) => self.shapes(*paint, shapes)?,
                Element::Text(caption) => self.text(caption)?,
                Element::Image(image) => self.image(image, 0, image.size.y)?,
            }
        }
        writeln!(self.out, "</g>")
    }

    fn shapes(&mut self, paint: Paint, shapes: &[Primitive]) -> io::Result<()> {
        if let [shape] = shapes {
            return writeln!(self.out, "<{}{}/>", geometry(shape), attributes(paint));
        }
        writeln!(self.out, "<g{}>", attributes(paint))?;
        shapes.iter().try_for_each(|shape| writeln!(self.out, "<{}/>", geometry(shape)))?;
        writeln!(self.out, "</g>")
    }

    /// The halo is a copy of the text, since tools that ignore `paint-order` would stroke over the letters.
    fn text(&mut self, caption: &Caption) -> io::Result<()> {
        let mut families = vec![&Font::bundled().family];
        for run in caption.line.runs() {
            if !families.contains(&&run.font.family) {
                families.push(&run.font.family);
            }
        }
        let families: String =
            families.iter().map(|name| format!("'{}', ", name.replace(['\'', '\\'], ""))).collect();
        let (families, size) = (Escaped(&families), number(caption.size));
        write!(self.out, r#"<g font-family="{families}{STAND_IN_FONTS}" font-size="{size}""#)?;
        if caption.angle != 0.0 {
            let [angle, x, y] = [caption.angle.to_degrees(), caption.at.x, caption.at.y].map(number);
            write!(self.out, r#" transform="rotate({angle} {x} {y})""#)?;
        }
        writeln!(self.out, ">")?;
        let halo = halo(caption).map(|stroke| (Paint::stroke(stroke), r#" aria-hidden="true""#));
        for (paint, role) in halo.into_iter().chain([(Paint::fill(caption.colour), "")]) {
            let (x, y, text) = (number(caption.at.x), number(caption.at.y), Escaped(caption.line.text()));
            let paint = attributes(paint);
            writeln!(self.out, r#"<text x="{x}" y="{y}"{paint}{role} xml:space="preserve">{text}</text>"#)?;
        }
        writeln!(self.out, "</g>")
    }

    /// Writes `rows` of the image from `top`, as several images if one would be too long.
    fn image(&mut self, image: &Image, top: u32, rows: u32) -> io::Result<()> {
        let (size, columns) = (UVec2::new(image.size.x, rows), image.size.x as usize);
        let pixels = image.pixels[top as usize * columns..][..rows as usize * columns].to_vec();
        let mut bytes = Vec::new();
        png(&mut bytes, size, None, std::iter::once(Ok(Image { size, pixels })))?;
        if bytes.len() > MOST_IMAGE_BYTES {
            let step = rows.div_ceil(bytes.len().div_ceil(MOST_IMAGE_BYTES * 3 / 4) as u32);
            let mut tops = (top..top + rows).step_by(step as usize);
            return tops.try_for_each(|from| self.image(image, from, step.min(top + rows - from)));
        }
        let [y, height] = [top, rows].map(|rows| rows as f32 * self.size.y / image.size.y as f32);
        let (width, data) = (self.size.x, Base64Display::new(&bytes, &STANDARD));
        writeln!(
            self.out,
            "<image y=\"{y}\" width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\" \
             xlink:href=\"data:image/png;base64,{data}\"/>{:BLANKS_AFTER_IMAGE$}",
            ""
        )
    }
}

/// An element's name and the attributes that place it.
fn geometry(shape: &Primitive) -> impl Display {
    fmt::from_fn(move |out| match shape {
        Primitive::Path(path) => write!(out, r#"path d="{}""#, path_data(path)),
        Primitive::Circle { centre, radius } => {
            let [x, y, radius] = [centre.x, centre.y, *radius].map(number);
            write!(out, r#"circle cx="{x}" cy="{y}" r="{radius}""#)
        }
    })
}

fn path_data(path: &Path) -> impl Display {
    fmt::from_fn(move |out| {
        let mut command = |letter: char, points: &[Point]| {
            let separators = std::iter::once(letter).chain(std::iter::repeat(' '));
            if points.is_empty() {
                return write!(out, "{letter}");
            }
            let mut points = points.iter().zip(separators);
            points.try_for_each(|(point, before)| {
                write!(out, "{before}{} {}", number(point.x), number(point.y))
            })
        };
        path.segments().try_for_each(|segment| match segment {
            PathSegment::MoveTo(to) => command('M', &[to]),
            PathSegment::LineTo(to) => command('L', &[to]),
            PathSegment::QuadTo(control, to) => command('Q', &[control, to]),
            PathSegment::CubicTo(first, second, to) => command('C', &[first, second, to]),
            PathSegment::Close => command('Z', &[]),
        })
    })
}

fn attributes(paint: Paint) -> impl Display {
    let colour = |out: &mut fmt::Formatter, property: &str, Colour([red, green, blue, opacity]): Colour| {
        write!(out, r#" {property}="{}""#, Colour::rgb(red, green, blue))?;
        if opacity < 255 {
            // Rounded up, since viewers round down.
            let opacity = (f64::from(opacity) / 255.0 * 1e4).ceil() / 1e4;
            write!(out, r#" {property}-opacity="{opacity}""#)?;
        }
        Ok(())
    };
    fmt::from_fn(move |out| {
        match paint.fill {
            Some(fill) => colour(out, "fill", fill)?,
            None => out.write_str(r#" fill="none""#)?,
        }
        if let Some(stroke) = paint.stroke {
            colour(out, "stroke", stroke.colour)?;
            write!(out, r#" stroke-width="{}""#, number(stroke.width))?;
        }
        Ok(())
    })
}

/// To a hundredth of a pixel, which prints with no needless digits.
fn number(value: f32) -> f64 {
    (f64::from(value) * 100.0).round() / 100.0
}
