//! The legend, a strip along the bottom that explains widths, sizes and colours, and the title along the top.

mod entries;

pub(crate) use entries::{LegendEntry, Swatch};

use std::sync::Arc;

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::geometry::polygon;
use super::{Annotation, Caption, Colour, Highlight, Look, Rect, Scene, View};
use crate::text::Line;
use entries::{Detail, RAMP_STEPS};

/// In ems, as is every measure of the layout.
const ROW_HEIGHT: f32 = 1.55;
const MARGIN: f32 = 1.2;
const GAP_AFTER_ENTRY: f32 = 1.0;
const GAP_BEFORE_TITLE: f32 = 1.6;
const LINE_LENGTH: f32 = 1.6;
const BAND_LENGTH: f32 = 4.0;
const WAY_LENGTH: f32 = 2.2;
const RAMP_LENGTH: f32 = 6.0;
/// The shares of a picture's height that the legend tries to keep within, and how much it may say in each.
const ATTEMPTS: [(f32, Detail); 4] =
    [(0.12, Detail::All), (0.17, Detail::Keys), (0.17, Detail::Least), (0.4, Detail::Least)];
/// A title's size, over that of labels.
pub(crate) const TITLE_SIZE: f32 = 1.4;
/// Longer lines would be cut short.
const TITLE_CHARACTERS: usize = 60;
/// Text shrinks to fit, but not below this many points.
const SMALLEST_TEXT: f32 = 5.0;

#[derive(Debug, Default)]
pub(crate) struct Legend {
    pub annotations: Vec<Annotation>,
    /// In pixels. It does not depend on the camera.
    pub height: f32,
    pub title: Vec<Annotation>,
    pub title_height: f32,
    /// Whether there was no room for it. It is then one line that says so, if that fits.
    pub is_left_out: bool,
}

impl Legend {
    /// Empty when the style hides it.
    pub fn new(scene: &Scene, look: &Look, view: &View) -> Self {
        Self::with_highlight(scene, look, view, None)
    }

    pub fn with_highlight(scene: &Scene, look: &Look, view: &View, highlight: Option<&Highlight>) -> Self {
        let groups = |detail| {
            let lit = highlight
                .filter(|_| scene.style.legend)
                .and_then(|highlight| entries::highlight_entries(scene, highlight));
            Vec::from_iter(lit.into_iter().chain(entries::groups(scene, look, detail)))
        };
        let fit = |groups: &[Vec<LegendEntry>], share: f32| {
            let sizes =
                [0.92, 0.8, 0.7, 0.6].map(|share| (share * scene.style.label_size).max(SMALLEST_TEXT));
            let mut legends =
                sizes.into_iter().filter_map(|size| Self::laid_out(scene, look, view, groups, size));
            legends.find(|legend| legend.height <= share * view.size.y as f32)
        };
        let legend = ATTEMPTS
            .into_iter()
            .find_map(|(share, detail)| fit(&groups(detail), share))
            .unwrap_or_else(|| {
                let excuse = fit(&[vec![(Swatch::None, "No room for the legend".into())]], 0.4);
                Self { is_left_out: true, ..excuse.unwrap_or_default() }
            });
        legend.with_title(scene, view)
    }

    /// What the legend says, apart from its layout.
    pub fn groups(scene: &Scene, look: &Look) -> Vec<Vec<LegendEntry>> {
        entries::groups(scene, look, Detail::All)
    }

    /// The part of the view that is left for the drawing.
    pub fn page(&self, view: &View) -> Rect {
        Rect { min: Vec2::Y * self.title_height, max: view.size.as_vec2() - Vec2::Y * self.height }
    }

    /// Sets the style's title, on as many lines as it needs.
    fn with_title(mut self, scene: &Scene, view: &View) -> Self {
        let (palette, em) =
            (scene.style.theme.palette(), (TITLE_SIZE * scene.style.label_size * view.scale).round());
        let (mut lines, left) = (Vec::<String>::new(), (MARGIN * em / TITLE_SIZE).round());
        let fits = |text: &str| {
            text.chars().count() <= TITLE_CHARACTERS
                && Line::new(text).width() * em <= view.size.x as f32 - 2.0 * left
        };
        let words = scene.style.title.iter().flat_map(|title| title.split_inclusive(' '));
        for piece in words.flat_map(|word| {
            word.split_inclusive({
                let is_whole = fits(word);
                move |_| !is_whole
            })
        }) {
            match lines.last_mut().filter(|line| fits(format!("{line}{piece}").trim_end())) {
                Some(line) => line.push_str(piece),
                None => lines.push(piece.to_owned()),
            }
        }
        lines.truncate((0.3 * view.size.y as f32 / (1.25 * em)) as usize);
        if !lines.is_empty() {
            self.title_height = ((1.25 * lines.len() as f32 + 0.7) * em).ceil();
            let strip = rectangle(Vec2::ZERO, Vec2::new(view.size.x as f32, self.title_height));
            self.title.extend(strip.map(|strip| Annotation::Shape(strip, palette.background)));
        }
        for (text, row) in lines.iter().zip(1u8..) {
            let (line, at) = (
                Arc::new(Line::new(text.trim_end())),
                Vec2::new(left, ((1.25 * f32::from(row) + 0.2) * em).round()),
            );
            self.title.push(Annotation::Caption(Caption {
                line,
                at,
                size: em,
                colour: palette.ink,
                halo: None,
                angle: 0.0,
            }));
        }
        self
    }

    /// The same without the strip of background, for a picture that has none.
    pub fn without_backing(mut self) -> Self {
        for strip in [&mut self.annotations, &mut self.title] {
            strip.drain(..strip.len().min(1));
        }
        self
    }

    /// With text of `text_size` points; `None` if that does not fit.
    fn laid_out(
        scene: &Scene,
        look: &Look,
        view: &View,
        groups: &[Vec<LegendEntry>],
        text_size: f32,
    ) -> Option<Self> {
        if groups.is_empty() {
            return Some(Self::default());
        }
        let em = (text_size * view.scale).round().max(1.0);
        let (palette, size) = (scene.style.theme.palette(), view.size.as_vec2() / em);
        let disc_room = 2.0 * scene.radius_limit(view) / em;
        let band_room = scene.band_limit(view) / em;
        let mut pen = LegendPen {
            look,
            em,
            disc_room,
            ink: palette.ink,
            background: palette.background,
            at: Vec2::ZERO,
            annotations: Vec::new(),
        };

        let (mut rows, mut next) = (Vec::<Vec<(f32, &LegendEntry)>>::new(), f32::INFINITY);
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
        let height_of = |row: &Vec<(f32, &LegendEntry)>| {
            let room = |(_, entry): &(f32, &LegendEntry)| match entry.0 {
                Swatch::Size(..) => disc_room + 0.3,
                Swatch::Band(..) => band_room + 0.3,
                _ => 0.0,
            };
            row.iter().map(room).fold(ROW_HEIGHT, f32::max)
        };
        let height = rows.iter().map(height_of).sum::<f32>() + 0.8;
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
        Some(Self { annotations: pen.annotations, height: (height * em).ceil(), ..Self::default() })
    }
}

/// Draws entries from left to right, centred on the height of `at`.
struct LegendPen<'a> {
    look: &'a Look,
    em: f32,
    /// The diameter that discs can reach on zooming.
    disc_room: f32,
    ink: Colour,
    background: Colour,
    at: Vec2,
    annotations: Vec<Annotation>,
}

impl LegendPen<'_> {
    /// What changes with the zoom is measured at its largest: discs, and the high end of the density.
    fn measure(&self, (swatch, text): &LegendEntry) -> f32 {
        let width = |text| Line::new(text).width();
        let swatch_width = match swatch {
            Swatch::None => 0.0,
            Swatch::Disc(_) => 1.2,
            Swatch::Size(radius, _) => self.disc_room * radius / self.look.largest_radius + 0.4,
            Swatch::Line(_) => LINE_LENGTH + 0.4,
            Swatch::Band(..) => BAND_LENGTH + 0.4,
            Swatch::Way(_) => WAY_LENGTH + 0.4,
            Swatch::Ramp(low, _) => width(low) + RAMP_LENGTH + 0.8,
        };
        let is_density = matches!(swatch, Swatch::Ramp(..)) && text.ends_with('+');
        swatch_width + width(if is_density { "000,000+" } else { text }) + GAP_AFTER_ENTRY
    }

    fn entry(&mut self, (swatch, text): &LegendEntry) {
        let (em, at) = (self.em, self.at);
        let place = |x: f32, y: f32| (at + Vec2::new(x, y)) * em;
        let (shape, length, colour) = match *swatch {
            Swatch::None => return self.text(text, 0.68),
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
            Swatch::Way(colour) => {
                self.shape(rectangle(place(0.0, -0.4), place(WAY_LENGTH, 0.4)), colour);
                let corners =
                    [(0.0, -0.28), (0.16, -0.28), (0.46, 0.0), (0.16, 0.28), (0.0, 0.28), (0.3, 0.0)];
                let chevron = |left: f32| polygon(corners.map(|(x, y)| place(left + x, y)));
                self.shape(chevron(0.55), self.background);
                (chevron(1.2), WAY_LENGTH, self.background)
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
