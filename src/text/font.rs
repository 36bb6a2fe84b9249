//! One font face, ready to shape and to draw.

use std::ops::Range;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use glam::Vec2;
use harfrust::{Direction, ShapeOptions, ShapePlan, ShapePlanKey, Shaper, ShaperData, UnicodeBuffer};
use skrifa::charmap::Charmap;
use skrifa::instance::Size;
use skrifa::outline::{OutlineGlyphCollection, OutlinePen};
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::PathBuilder;

/// A face. Each is loaded once and lives as long as the process, so its address identifies it.
pub(crate) struct Font {
    /// The whole font file.
    pub bytes: &'static [u8],
    /// Which face of a collection; 0 in a file of one.
    pub index: u32,
    pub family: String,
    charmap: Charmap<'static>,
    outlines: OutlineGlyphCollection<'static>,
    shaper: Shaper<'static>,
    /// One per script and direction met. Making a plan costs more than shaping a label with it.
    plans: Mutex<Vec<Arc<ShapePlan>>>,
}

/// A shaped glyph. Measures are in ems.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Glyph {
    pub id: u32,
    /// How far it moves the pen to the right.
    pub advance: f32,
    /// From the pen to the glyph's origin; y runs down.
    pub offset: Vec2,
    /// The bytes of the line's text that it stands for. A letter and its accents share theirs.
    pub text: Range<usize>,
}

impl Font {
    /// DejaVu Sans.
    pub fn bundled() -> &'static Self {
        static FONT: LazyLock<Font> = LazyLock::new(|| {
            Font::new(dejavu::sans::regular(), 0, "DejaVu Sans").expect("the bundled font is valid")
        });
        &FONT
    }

    pub(super) fn new(bytes: &'static [u8], index: u32, family: &str) -> Option<Self> {
        let face = FontRef::from_index(bytes, index).ok()?;
        let shaper = Box::leak(Box::new(ShaperData::new(&face))).shaper(&face).build();
        (shaper.units_per_em() > 0).then(|| Self {
            bytes,
            index,
            family: family.to_owned(),
            charmap: face.charmap(),
            outlines: face.outline_glyphs(),
            shaper,
            plans: Mutex::default(),
        })
    }

    pub(super) fn covers(&self, character: char) -> bool {
        self.charmap.map(character).is_some_and(|glyph| glyph != skrifa::GlyphId::NOTDEF)
    }

    /// The glyphs of `text[range]`, from left to right.
    pub(super) fn shape(&self, text: &str, range: Range<usize>, right_to_left: bool) -> Vec<Glyph> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text[range.clone()]);
        buffer.set_direction(if right_to_left { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.guess_segment_properties();
        let plan = self.plan_for(&buffer);
        let shaped = self.shaper.shape(buffer, ShapeOptions::new().plan(Some(&plan)));

        let mut starts: Vec<usize> =
            shaped.glyph_infos().iter().map(|info| range.start + info.cluster as usize).collect();
        starts.sort_unstable();
        let em = self.shaper.units_per_em() as f32;
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(info, position)| {
            let start = range.start + info.cluster as usize;
            let next = starts.get(starts.partition_point(|&other| other <= start));
            Glyph {
                id: info.glyph_id,
                advance: position.x_advance as f32 / em,
                offset: Vec2::new(position.x_offset as f32, -position.y_offset as f32) / em,
                text: start..next.copied().unwrap_or(range.end),
            }
        });
        glyphs.collect()
    }

    fn plan_for(&self, buffer: &UnicodeBuffer) -> Arc<ShapePlan> {
        let (script, direction) = (Some(buffer.script()), buffer.direction());
        let key = ShapePlanKey::new(script, direction);
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        plans.iter().find(|plan| key.matches(plan)).cloned().unwrap_or_else(|| {
            let plan = Arc::new(ShapePlan::new(&self.shaper, direction, script, None, &[]));
            plans.push(plan.clone());
            plan
        })
    }

    /// Adds the glyph's contours to `path`, with its origin at `origin` and y running down.
    pub(super) fn draw(&self, glyph: u32, origin: Vec2, size_px: f32, path: &mut PathBuilder) {
        let scale = Vec2::new(size_px, -size_px) / self.shaper.units_per_em() as f32;
        if let Some(outline) = self.outlines.get(glyph.into()) {
            // A damaged glyph in a system font leaves a gap; the rest of the label still helps.
            let _ = outline.draw(Size::unscaled(), &mut GlyphPen { path, origin, scale });
        }
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Font {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.family)
    }
}

struct GlyphPen<'a> {
    path: &'a mut PathBuilder,
    origin: Vec2,
    scale: Vec2,
}

impl GlyphPen<'_> {
    fn place(&self, x: f32, y: f32) -> Vec2 {
        self.origin + self.scale * Vec2::new(x, y)
    }
}

impl OutlinePen for GlyphPen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.move_to(to.x, to.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.place(x, y);
        self.path.line_to(to.x, to.y);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let (control, to) = (self.place(control_x, control_y), self.place(x, y));
        self.path.quad_to(control.x, control.y, to.x, to.y);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        let (first, second, to) =
            (self.place(first_x, first_y), self.place(second_x, second_y), self.place(x, y));
        self.path.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
