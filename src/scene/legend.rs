//! The legend: a strip along the bottom that explains widths and colours.

use std::sync::Arc;

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::vertex_style::Key;
use super::{Annotation, Caption, Colour, EdgeColouring, Look, Scene, View, short_number};
use crate::text::Line;

/// In ems, as is every measure of the layout.
const ROW_HEIGHT: f32 = 2.1;
const MARGIN: f32 = 1.2;
const GAP_AFTER_ENTRY: f32 = 1.0;
const GAP_BEFORE_TITLE: f32 = 1.6;
const BAND_LENGTH: f32 = 5.0;
const RAMP_LENGTH: f32 = 6.0;
const RAMP_STEPS: usize = 24;
const LONGEST_NAME: usize = 22;

#[derive(Debug, Default)]
pub(crate) struct Legend {
    pub annotations: Vec<Annotation>,
    /// In pixels. It does not depend on the camera.
    pub height: f32,
}

enum Swatch {
    /// The entry is a title.
    None,
    Disc(Colour),
    /// Of this width in pixels.
    Band(f32, Colour),
    /// After a caption for its low end.
    Ramp(String, Vec<Colour>),
}

type Entry = (Swatch, String);

impl Legend {
    /// Empty when the style hides it, or when it would crowd a small picture.
    pub fn new(scene: &Scene, look: &Look, view: &View) -> Self {
        let groups = [bundle_entries(scene, look), edge_entries(scene, look), vertex_entries(scene)];
        let em = (0.92 * scene.style.label_size * view.scale).round();
        let (palette, size) = (scene.style.theme.palette(), view.size.as_vec2() / em);
        let mut pen = Pen { look, em, ink: palette.ink, at: Vec2::new(MARGIN, 0.0), annotations: Vec::new() };

        let mut placed = Vec::new();
        let mut next = Vec2::new(MARGIN, 0.0);
        for group in groups.iter().filter(|group| !group.is_empty()) {
            let widths: Vec<f32> = group.iter().map(|entry| pen.measure(entry)).collect();
            next.x += if next.x > MARGIN { GAP_BEFORE_TITLE } else { 0.0 };
            for (index, entry) in group.iter().enumerate() {
                // A group starts a new row rather than be split.
                let needed = if index == 0 { widths.iter().sum() } else { widths[index] };
                if next.x > MARGIN && next.x + needed > size.x {
                    next = Vec2::new(MARGIN, next.y + ROW_HEIGHT);
                }
                placed.push((next, entry));
                next.x += widths[index];
            }
        }
        let height = next.y + ROW_HEIGHT + 0.8;
        if !scene.style.legend || placed.is_empty() || height > size.y / 4.0 {
            return Self::default();
        }
        let top = size.y - height;
        pen.shape(
            rectangle(Vec2::new(0.0, (top * em).floor()), view.size.as_vec2()),
            palette.background.faded(0.88),
        );
        for (at, entry) in placed {
            pen.at = at + Vec2::Y * (top + 0.3 + ROW_HEIGHT / 2.0);
            pen.entry(entry);
        }
        Self { annotations: pen.annotations, height: (height * em).ceil() }
    }

    /// The same without the strip of background, for a picture that has none.
    pub fn without_backing(mut self) -> Self {
        self.annotations.drain(..self.annotations.len().min(1));
        self
    }
}

fn bundle_entries(scene: &Scene, look: &Look) -> Vec<Entry> {
    let Some(heaviest) = scene.shown.heaviest().filter(|_| scene.style.mode.has_bundles()) else {
        return Vec::new();
    };
    let weighted = scene.network.sums_weights();
    let colour = scene.style.bundle_colour.unwrap_or(scene.style.theme.palette().neutral);
    let mut samples = vec![round_down(heaviest / 10.0), round_down(heaviest / 2.0), heaviest];
    samples.retain(|&weight| weighted || weight >= 2.0);
    let band = |weight| (Swatch::Band(look.band(scene.band_size(weight)).0, colour), short_number(weight));
    titled(if weighted { "Bundle weight" } else { "Edges in bundle" }, samples.into_iter().map(band))
}

fn edge_entries(scene: &Scene, look: &Look) -> Vec<Entry> {
    let palette = scene.style.theme.palette();
    match scene.style.edge_colouring {
        _ if scene.draw_list.spans.edge_count == 0 => Vec::new(),
        EdgeColouring::Density => {
            let peak = look.peak().min(scene.draw_list.spans.edge_count as f32).max(2.0);
            let tone = |share| Colour::from_vec(look.tone(peak.powf(share), None));
            titled("Edges overlaid", [(ramp("1", tone), format!("{}+", short_number(peak.round().into())))])
        }
        EdgeColouring::Direction if scene.network.graph.is_directed() => {
            let [source, target] = palette.direction;
            let one_way = (ramp("source", |share| source.mix(target, share)), "target".into());
            titled("Edges", [one_way, (Swatch::Disc(palette.neutral), "both ways".into())])
        }
        EdgeColouring::Direction => titled("Edges", [(Swatch::Disc(palette.neutral), "undirected".into())]),
        EdgeColouring::Ends => Vec::new(),
    }
}

fn vertex_entries(scene: &Scene) -> Vec<Entry> {
    let shortened = |name: &String| match name.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name.clone(),
    };
    match &scene.vertices.key {
        Key::None => Vec::new(),
        Key::Categories { title, entries } => {
            titled(title, entries.iter().map(|(name, colour)| (Swatch::Disc(*colour), shortened(name))))
        }
        Key::Sequence { title, low, high } => {
            let colours =
                ramp(&short_number(*low), |share| scene.style.theme.palette().along_sequence(share));
            titled(title, [(colours, short_number(*high))])
        }
    }
}

fn titled(title: &str, entries: impl IntoIterator<Item = Entry>) -> Vec<Entry> {
    std::iter::once((Swatch::None, title.to_owned())).chain(entries).collect()
}

fn ramp(low: &str, colour: impl Fn(f32) -> Colour) -> Swatch {
    Swatch::Ramp(
        low.to_owned(),
        (0..RAMP_STEPS).map(|step| colour(step as f32 / (RAMP_STEPS - 1) as f32)).collect(),
    )
}

/// Draws entries from left to right, centred on the height of `at`.
struct Pen<'a> {
    look: &'a Look,
    em: f32,
    ink: Colour,
    at: Vec2,
    annotations: Vec<Annotation>,
}

impl Pen<'_> {
    /// A ramp's high end changes with the zoom, so it is measured as a fixed text.
    fn measure(&self, (swatch, text): &Entry) -> f32 {
        let width = |text| Line::new(text).width();
        GAP_AFTER_ENTRY
            + match swatch {
                Swatch::None => width(text),
                Swatch::Disc(_) => 1.2 + width(text),
                Swatch::Band(..) => BAND_LENGTH + 0.4 + width(text),
                Swatch::Ramp(low, _) => width(low) + RAMP_LENGTH + 0.8 + width("000,000+"),
            }
    }

    fn entry(&mut self, (swatch, text): &Entry) {
        let em = self.em;
        match swatch {
            Swatch::None => return self.text(text, 0.6),
            Swatch::Disc(colour) => {
                self.shape(
                    PathBuilder::from_circle((self.at.x + 0.4) * em, self.at.y * em, 0.4 * em),
                    *colour,
                );
                self.at.x += 1.2;
            }
            Swatch::Band(width, colour) => {
                let ends = [self.at, self.at + Vec2::X * BAND_LENGTH].map(|end| end * em);
                self.shape(self.look.band_outline(ends, *width), *colour);
                self.at.x += BAND_LENGTH + 0.4;
            }
            Swatch::Ramp(low, colours) => {
                self.text(low, 0.88);
                let start = self.at + Vec2::X * 0.4;
                let corner = |step: usize, y| {
                    ((start + Vec2::new(RAMP_LENGTH * step as f32 / RAMP_STEPS as f32, y)) * em).round()
                };
                for (step, colour) in colours.iter().enumerate() {
                    self.shape(rectangle(corner(step, -0.35), corner(step + 1, 0.35)), *colour);
                }
                self.at.x += RAMP_LENGTH + 0.8;
            }
        }
        self.text(text, 0.88);
    }

    fn text(&mut self, text: &str, opacity: f32) {
        let (line, at) = (Arc::new(Line::new(text)), ((self.at + Vec2::Y * 0.36) * self.em).round());
        self.at.x += line.width();
        let caption = Caption { line, at, size: self.em, colour: self.ink.faded(opacity), halo: None };
        self.annotations.push(Annotation::Caption(caption));
    }

    fn shape(&mut self, path: Option<Path>, colour: Colour) {
        self.annotations.extend(path.map(|path| Annotation::Shape(path, colour)));
    }
}

fn rectangle(min: Vec2, max: Vec2) -> Option<Path> {
    tiny_skia::Rect::from_ltrb(min.x, min.y, max.x, max.y).map(PathBuilder::from_rect)
}

/// Down to 1, 2 or 5 times a power of ten.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|&digit| value >= digit * power).unwrap_or(1.0)
}
