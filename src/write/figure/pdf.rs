//! PDF, with its fonts embedded.
//!
//! krilla cannot write optional content, which is what a PDF reader calls layers. Each layer is
//! instead a group, which editors keep together, and a named section of the document's structure.

use std::io::{self, Write};

use glam::{U64Vec3, Vec2};
use krilla::color::rgb;
use krilla::geom::{self, Point, Size, Transform};
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{self, LineJoin};
use krilla::surface::Surface;
use krilla::tagging::{ContentTag, Tag, TagGroup, TagTree};
use krilla::text::{GlyphId, KrillaGlyph};
use krilla::{Document, text};
use tiny_skia::{Path, PathBuilder, PathSegment};

use super::artwork::{Artwork, Element, NamedLayer, halo};
use super::shapes::{Paint, Primitive};
use crate::render::Image;
use crate::scene::{Caption, Colour};
use crate::text::{Font, Glyph};

/// 96 pixels to the inch, as in SVG.
const UNITS_PER_PIXEL: f32 = 0.75;
/// Acrobat opens no page longer than 200 inches.
const LONGEST_SIDE: f32 = 14_400.0;
/// The distance of a quarter circle's control points from its ends, in radii.
const ARC_HANDLE: f32 = 0.552_284_8;

pub(super) fn pdf(out: &mut dyn Write, artwork: &Artwork) -> io::Result<()> {
    let pixels = artwork.size.as_vec2();
    let on_screen = pixels * UNITS_PER_PIXEL.min(LONGEST_SIDE / pixels.max_element());
    let points = artwork.paper.map_or(on_screen, |paper| paper.points());
    let scale = points / pixels;
    let mut document = Document::new();
    document.set_metadata(Metadata::new().creator(concat!("lsqt ", env!("CARGO_PKG_VERSION")).into()));

    let mut page = document.start_page_with(PageSettings::new(size(points)?));
    let mut writer = PdfWriter { surface: page.surface(), size: size(pixels)?, fonts: Vec::new() };
    let mut structure = TagTree::new();
    writer.surface.push_transform(&Transform::from_scale(scale.x, scale.y));
    let written = artwork.layers.iter().try_for_each(|layer| {
        let mut section = TagGroup::new(Tag::Section.with_id(Some(layer.name.bytes().into())));
        section.push(writer.surface.start_tagged(ContentTag::Other));
        structure.push(section);
        let written = writer.layer(layer);
        writer.surface.end_tagged();
        written
    });
    // A surface panics if it is dropped with anything still pushed, so errors wait until here.
    writer.surface.pop();
    drop(writer);
    written?;
    page.finish();
    document.set_tag_tree(structure);
    let bytes =
        document.finish().map_err(|cause| io::Error::other(format!("cannot make the PDF: {cause}")))?;
    out.write_all(&bytes)
}

struct PdfWriter<'a> {
    surface: Surface<'a>,
    size: Size,
    fonts: Vec<(&'static Font, text::Font)>,
}

impl PdfWriter<'_> {
    fn layer(&mut self, layer: &NamedLayer) -> io::Result<()> {
        match NormalizedF32::new(layer.opacity).filter(|&opacity| opacity != NormalizedF32::ONE) {
            Some(opacity) => self.surface.push_opacity(opacity),
            None => self.surface.push_isolated(),
        }
        let written = layer.elements.iter().try_for_each(|element| {
            match element {
                Element::Layer(layer) => self.layer(layer)?,
                Element::Shapes(paint, shapes) => self.shapes(*paint, shapes),
                Element::Text(caption) => self.text(caption)?,
                Element::Image(image) => self.surface.draw_image(embedded(image), self.size),
            }
            Ok(())
        });
        self.surface.pop();
        written
    }

    fn shapes(&mut self, paint: Paint, shapes: &[Primitive]) {
        for shape in shapes {
            match (shape, paint.fill.zip(paint.stroke)) {
                (Primitive::Path(path), _) => self.path(paint, Some(path)),
                (&Primitive::Circle { centre, radius }, None) => {
                    self.path(paint, circle(centre, radius).as_ref())
                }
                // Readers widen a thin stroke to a pixel, which would eat a small disc, so a rim is a fill.
                (&Primitive::Circle { centre, radius }, Some((fill, rim))) => {
                    self.path(Paint::fill(rim.colour), circle(centre, radius + rim.width / 2.0).as_ref());
                    self.path(Paint::fill(fill), circle(centre, radius - rim.width / 2.0).as_ref());
                }
            }
        }
    }

    fn path(&mut self, paint: Paint, path: Option<&Path>) {
        if let Some(path) = path.and_then(converted) {
            self.set_paint(paint);
            self.surface.draw_path(&path);
        }
    }

    fn text(&mut self, caption: &Caption) -> io::Result<()> {
        self.surface.push_transform(&Transform::from_rotate_at(
            caption.angle.to_degrees(),
            caption.at.x,
            caption.at.y,
        ));
        let written = self.level_text(caption);
        self.surface.pop();
        written
    }

    /// The halo is an outline, so that a search finds each label once.
    fn level_text(&mut self, caption: &Caption) -> io::Result<()> {
        let Caption { line, at, size, .. } = caption;
        if let Some(stroke) = halo(caption) {
            let place = tiny_skia::Transform::from_translate(at.x, at.y);
            self.path(
                Paint::stroke(stroke),
                line.outline(*size).and_then(|path| path.transform(place)).as_ref(),
            );
        }
        self.set_paint(Paint::fill(caption.colour));
        for run in line.runs() {
            let glyph = |Glyph { id, advance, offset, text }: &Glyph| {
                KrillaGlyph::new(GlyphId::new(*id), *advance, offset.x, -offset.y, 0.0, text.clone(), None)
            };
            let (glyphs, font) = (Vec::from_iter(run.glyphs.iter().map(glyph)), self.font(run.font)?);
            let start = Point::from_xy(at.x + run.x * size, at.y);
            self.surface.draw_glyphs(start, &glyphs, font, line.text(), *size, false);
        }
        Ok(())
    }

    fn font(&mut self, font: &'static Font) -> io::Result<text::Font> {
        if let Some((_, loaded)) = self.fonts.iter().find(|(known, _)| *known == font) {
            return Ok(loaded.clone());
        }
        let unusable = || io::Error::other(format!("the font {} cannot be embedded", font.family));
        let loaded = text::Font::new(font.bytes.into(), font.index).ok_or_else(unusable)?;
        self.fonts.push((font, loaded.clone()));
        Ok(loaded)
    }

    fn set_paint(&mut self, Paint { fill, stroke }: Paint) {
        let parts = |Colour([red, green, blue, opacity]): Colour| {
            let opacity = NormalizedF32::new(f32::from(opacity) / 255.0).unwrap_or(NormalizedF32::ONE);
            (rgb::Color::new(red, green, blue).into(), opacity)
        };
        let fill =
            fill.map(parts).map(|(paint, opacity)| paint::Fill { paint, opacity, ..Default::default() });
        self.surface.set_fill(fill);
        self.surface.set_stroke(stroke.map(|stroke| {
            let (paint, opacity) = parts(stroke.colour);
            paint::Stroke {
                paint,
                opacity,
                width: stroke.width,
                line_join: LineJoin::Round,
                ..Default::default()
            }
        }));
    }
}

fn size(size: Vec2) -> io::Result<Size> {
    Size::from_wh(size.x, size.y).ok_or_else(|| io::Error::other("the page is empty"))
}

/// Rounds to a hundredth of a pixel, which halves the file. PDF has only cubic curves, and they are
/// made here so that their control points are rounded too.
fn converted(path: &Path) -> Option<geom::Path> {
    let exact = |point: tiny_skia::Point| Vec2::new(point.x, point.y);
    let rounded = |point: Vec2| (point * 100.0).round() / 100.0;
    let (mut builder, mut pen) = (geom::PathBuilder::new(), Vec2::ZERO);
    for segment in path.segments() {
        let cubic = match segment {
            PathSegment::MoveTo(to) | PathSegment::LineTo(to) => {
                pen = exact(to);
                let Vec2 { x, y } = rounded(pen);
                if matches!(segment, PathSegment::MoveTo(_)) {
                    builder.move_to(x, y)
                } else {
                    builder.line_to(x, y)
                }
                continue;
            }
            PathSegment::Close => {
                builder.close();
                continue;
            }
            PathSegment::QuadTo(control, to) => {
                let [control, to] = [control, to].map(exact);
                [control.lerp(pen, 1.0 / 3.0), control.lerp(to, 1.0 / 3.0), to]
            }
            PathSegment::CubicTo(first, second, to) => [first, second, to].map(exact),
        };
        let [first, second, to] = cubic.map(rounded);
        builder.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
        pen = to;
    }
    builder.finish()
}

/// In four cubic curves, where [`PathBuilder::from_circle`] takes up to sixteen quadratic ones.
fn circle(centre: Vec2, radius: f32) -> Option<Path> {
    let mut path = PathBuilder::new();
    path.move_to(centre.x + radius, centre.y);
    for from in [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y] {
        let to = from.perp();
        let [first, second, end] =
            [from + to * ARC_HANDLE, to + from * ARC_HANDLE, to].map(|offset| centre + offset * radius);
        path.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }
    path.close();
    path.finish()
}

/// Readers scale an image's colours apart from its opacity, so the colour of clear pixels bleeds into
/// thin lines. They are given the mean colour of the rest, in place of black.
fn embedded(image: &Image) -> krilla::image::Image {
    let mut bytes = image.to_rgba();
    let (pixels, _) = bytes.as_chunks_mut::<4>();
    let (mut sum, mut count) = (U64Vec3::ZERO, 0);
    for &[red, green, blue, _] in pixels.iter().filter(|pixel| pixel[3] > 0) {
        sum += U64Vec3::from_array([red, green, blue].map(u64::from));
        count += 1;
    }
    let mean = (sum / count.max(1)).extend(0).to_array().map(|channel| channel as u8);
    pixels.iter_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = mean);
    krilla::image::Image::from_rgba8(bytes, image.width(), image.height())
}
