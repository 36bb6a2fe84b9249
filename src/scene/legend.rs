//! The legend: a strip along the bottom that explains widths, sizes and colours.

mod entries;

pub(crate) use entries::{Entry, Swatch};

use std::sync::Arc;

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::geometry::polygon;
use super::{Annotation, Caption, Colour, Highlight, Look, Scene, View};
use crate::text::Line;
use entries::RAMP_STEPS;

/// In ems, as is every measure of the layout.
const ROW_HEIGHT: f32 = 2.1;
const MARGIN: f32 = 1.2;
const GAP_AFTER_ENTRY: f32 = 1.0;
const GAP_BEFORE_TITLE: f32 = 1.6;
const LINE_LENGTH: f32 = 1.6;
const BAND_LENGTH: f32 = 5.0;
const LANES_LENGTH: f32 = 2.6;
const RAMP_LENGTH: f32 = 6.0;
/// The most of a picture's height that the legend may take.
const MOST_HEIGHT: f32 = 0.4;
/// Text shrinks to fit, but not below this many points.
const SMALLEST_TEXT: f32 = 5.0;

#[derive(Debug, Default)]
pub(crate) struct Legend {
    pub annotations: Vec<Annotation>,
    /// In pixels. It does not depend on the camera.
    pub height: f32,
    /// Whether there was no room for it. It is then one line that says so, if that fits.
    pub is_left_out: bool,
}

impl Legend {
    /// Empty when the style hides it.
    pub fn new(scene: &Scene, look: &Look, view: &View) -> Self {
        Self::with_highlight(scene, look, view, None)
    }

    pub fn with_highlight(scene: &Scene, look: &Look, view: &View, highlight: Option<&Highlight>) -> Self {
        let mut groups = Self::groups(scene, look);
        groups.splice(..0, highlight.and_then(|highlight| entries::highlight_entries(scene, highlight)));
        groups.retain(|group| scene.style.legend && !group.is_empty());
        if groups.is_empty() {
            return Self::default();
        }
        let first_fit = |groups: &[Vec<Entry>]| {
            let sizes =
                [0.92, 0.8, 0.7, 0.6].map(|share| (share * scene.style.label_size).max(SMALLEST_TEXT));
            sizes.into_iter().find_map(|size| Self::laid_out(scene, look, view, groups, size))
        };
        first_fit(&groups).unwrap_or_else(|| {
            let excuse = first_fit(&[vec![(Swatch::None, "No room for the legend".into())]]);
            Self { is_left_out: true, ..excuse.unwrap_or_default() }
        })
    }

    /// What the legend says, apart from its layout. A group may be empty.
    pub fn groups(scene: &Scene, look: &Look) -> Vec<Vec<Entry>> {
        entries::groups(scene, look)
    }

    /// The same without the strip of background, for a picture that has none.
    pub fn without_backing(mut self) -> Self {
        self.annotations.drain(..self.annotations.len().min(1));
        self
    }

    /// With text of `text_size` points; `None` if that does not fit.
    fn laid_out(
        scene: &Scene,
        look: &Look,
        view: &View,
        groups: &[Vec<Entry>],
        text_size: f32,
    ) -> Option<Self> {
        let em = (text_size * view.scale).round().max(1.0);
        let (palette, size) = (scene.style.theme.palette(), view.size.as_vec2() / em);
        let disc_room = 2.0 * scene.radius_limit(view) / em;
        let mut pen = Pen { look, em, disc_room, ink: palette.ink, at: Vec2::ZERO, annotations: Vec::new() };

        let (mut rows, mut next) = (Vec::<Vec<(f32, &Entry)>>::new(), f32::INFINITY);
        for group in groups {
            let widths: Vec<f32> = group.iter().map(|entry| pen.measure(entry)).collect();
            next += GAP_BEFORE_TITLE;
            for (index, entry) in group.iter().enumerate() {
                // A group starts a new row rather than be split.
                let needed = if index == 0 { widths.iter().sum() } else { widths[index] };
                if next + needed > size.x {
                    rows.push(Vec::new());
                    next = MARGIN;
                }
                rows.last_mut()?.push((next, entry));
                next += widths[index];
                if next - GAP_AFTER_ENTRY > size.x {
                    return None;
                }
            }
        }
        let height_of = |row: &Vec<(f32, &Entry)>| {
            let has_sizes = row.iter().any(|(_, entry)| matches!(entry.0, Swatch::Size(..)));
            ROW_HEIGHT.max(if has_sizes { disc_room + 0.3 } else { 0.0 })
        };
        let height = rows.iter().map(height_of).sum::<f32>() + 0.8;
        if height > size.y * MOST_HEIGHT {
            return None;
        }
        // It is opaque: the picture ends at the strip, and nothing shows through its text.
        let mut top = size.y - height;
        pen.shape(rectangle(Vec2::new(0.0, (top * em).floor()), view.size.as_vec2()), palette.background);
        for row in &rows {
            for &(left, entry) in row {
                pen.at = Vec2::new(left, top + 0.3 + height_of(row) / 2.0);
                pen.entry(entry);
            }
            top += height_of(row);
        }
        Some(Self { annotations: pen.annotations, height: (height * em).ceil(), is_left_out: false })
    }
}

/// Draws entries from left to right, centred on the height of `at`.
struct Pen<'a> {
    look: &'a Look,
    em: f32,
    /// The diameter that discs can reach on zooming.
    disc_room: f32,
    ink: Colour,
    at: Vec2,
    annotations: Vec<Annotation>,
}

impl Pen<'_> {
    /// What changes with the zoom is measured at its largest: discs, and the high end of the density.
    fn measure(&self, (swatch, text): &Entry) -> f32 {
        let width = |text| Line::new(text).width();
        let swatch_width = match swatch {
            Swatch::None => 0.0,
            Swatch::Disc(_) => 1.2,
            Swatch::Size(radius, _) => self.disc_room * radius / self.look.largest_radius + 0.4,
            Swatch::Line(_) => LINE_LENGTH + 0.4,
            Swatch::Band(..) => BAND_LENGTH + 0.4,
            Swatch::Lanes(_) => LANES_LENGTH + 0.4,
            Swatch::Ramp(low, _) => width(low) + RAMP_LENGTH + 0.8,
        };
        let is_density = matches!(swatch, Swatch::Ramp(..)) && text.ends_with('+');
        swatch_width + width(if is_density { "000,000+" } else { text }) + GAP_AFTER_ENTRY
    }

    fn entry(&mut self, (swatch, text): &Entry) {
        let (em, at) = (self.em, self.at);
        let place = |x: f32, y: f32| (at + Vec2::new(x, y)) * em;
        let (shape, length, colour) = match *swatch {
            Swatch::None => return self.text(text, 0.6),
            Swatch::Disc(colour) => (circle(place(0.4, 0.0), 0.4 * em), 0.8, colour),
            Swatch::Size(radius, colour) => {
                (circle(place(radius / em, 0.0), radius), 2.0 * radius / em, colour)
            }
            Swatch::Line(colour) => {
                (rectangle(place(0.0, -0.16).round(), place(LINE_LENGTH, 0.16).round()), LINE_LENGTH, colour)
            }
            Swatch::Band(width, colour) => (
                self.look.band_outline([place(0.0, 0.0), place(BAND_LENGTH, 0.0)], width),
                BAND_LENGTH,
                colour,
            ),
            Swatch::Lanes(colour) => {
                let half = LANES_LENGTH / 2.0;
                let lane = |way: f32, width: f32| {
                    let corners =
                        [(-half, 0.06), (half, 0.06), (half, width), (0.7, width), (-0.5, width + 0.45)];
                    let corners = corners.into_iter().chain([(-0.3, width), (-half, width)]);
                    polygon(corners.map(|(x, y)| place(half + way * x, way * y)))
                };
                self.shape(lane(-1.0, 0.22), colour);
                (lane(1.0, 0.4), LANES_LENGTH, colour)
            }
            Swatch::Ramp(ref low, ref colours) => {
                self.text(low, 0.88);
                self.ramp(colours);
                return self.text(text, 0.88);
            }
        };
        self.shape(shape, colour);
        self.at.x += length + 0.4;
        self.text(text, 0.88);
    }

    fn ramp(&mut self, colours: &[Colour]) {
        let (start, em) = (self.at + Vec2::X * 0.4, self.em);
        let corner = |step: usize, y| {
            ((start + Vec2::new(RAMP_LENGTH * step as f32 / RAMP_STEPS as f32, y)) * em).round()
        };
        for (step, colour) in colours.iter().enumerate() {
            self.shape(rectangle(corner(step, -0.35), corner(step + 1, 0.35)), *colour);
        }
        self.at.x += RAMP_LENGTH + 0.8;
    }

    fn text(&mut self, text: &str, opacity: f32) {
        let (line, at) = (Arc::new(Line::new(text)), ((self.at + Vec2::Y * 0.36) * self.em).round());
        self.at.x += line.width();
        let caption =
            Caption { line, at, size: self.em, colour: self.ink.faded(opacity), halo: None, angle: 0.0 };
        self.annotations.push(Annotation::Caption(caption));
    }

    fn shape(&mut self, path: Option<Path>, colour: Colour) {
        self.annotations.extend(path.map(|path| Annotation::Shape(path, colour)));
    }
}

fn circle(centre: Vec2, radius: f32) -> Option<Path> {
    PathBuilder::from_circle(centre.x, centre.y, radius)
}

fn rectangle(min: Vec2, max: Vec2) -> Option<Path> {
    tiny_skia::Rect::from_ltrb(min.x, min.y, max.x, max.y).map(PathBuilder::from_rect)
}
