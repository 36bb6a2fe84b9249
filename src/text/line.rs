//! One shaped line of text.

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::runs::pieces;
use super::{Font, Glyph};

/// How far a line reaches above its baseline, in ems.
pub(crate) const ASCENT: f32 = 0.928;
/// How far a line reaches below its baseline, in ems. Positive.
pub(crate) const DESCENT: f32 = 0.236;

/// Longer text loses its middle, since paths and dotted names differ at their ends.
const MOST_CHARACTERS: usize = 60;
const TAIL_CHARACTERS: usize = 16;

/// A line of text, shaped once and good at every size. Measures are in ems.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    text: String,
    runs: Vec<Run>,
    width: f32,
}

/// Neighbouring glyphs from one font.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub font: &'static Font,
    /// From the line's left end to the run's.
    pub x: f32,
    /// From left to right.
    pub glyphs: Vec<Glyph>,
}

impl Line {
    pub fn new(text: &str) -> Self {
        let text = displayed(text);
        let mut width = 0.0;
        let runs = pieces(&text).into_iter().map(|piece| {
            let glyphs = piece.font.shape(&text, piece.text, piece.right_to_left);
            let x = width;
            width += glyphs.iter().map(|glyph| glyph.advance).sum::<f32>();
            Run { font: piece.font, x, glyphs }
        });
        Self { runs: runs.collect(), text, width }
    }

    /// The text as it is shown: elided, and with stand-ins for control characters. XML can hold all of it.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn width(&self) -> f32 {
        self.width
    }

    /// From left to right.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The contours, to be filled by the non-zero rule; `None` for a blank line. The origin is the left
    /// end of the baseline, and y runs down.
    pub fn outline(&self, size_px: f32) -> Option<Path> {
        let mut path = PathBuilder::new();
        for run in &self.runs {
            let mut pen = Vec2::new(run.x, 0.0);
            for glyph in &run.glyphs {
                run.font.draw(glyph.id, (pen + glyph.offset) * size_px, size_px, &mut path);
                pen.x += glyph.advance;
            }
        }
        path.finish()
    }
}

fn displayed(text: &str) -> String {
    if text.chars().nth(MOST_CHARACTERS).is_none() {
        return text.chars().map(visible).collect();
    }
    let head = text.chars().take(MOST_CHARACTERS - TAIL_CHARACTERS - 1);
    let tail_start = text.char_indices().nth_back(TAIL_CHARACTERS - 1).map_or(0, |(start, _)| start);
    head.chain(['…']).chain(text[tail_start..].chars()).map(visible).collect()
}

fn visible(character: char) -> char {
    match character {
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '↵',
        '\t' => '⇥',
        // Direction overrides would make an SVG viewer reorder what was shaped here.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use skrifa::MetadataProvider;
    use skrifa::instance::{LocationRef, Size};

    use super::*;

    fn glyphs(line: &Line) -> impl Iterator<Item = &Glyph> {
        line.runs().iter().flat_map(|run| &run.glyphs)
    }

    fn left_to_right(text: &str) -> String {
        let line = Line::new(text);
        glyphs(&line).map(|glyph| &line.text()[glyph.text.clone()]).collect()
    }

    #[test]
    fn ascent_and_descent_are_the_bundled_font_s() {
        let face = skrifa::FontRef::new(Font::bundled().bytes).unwrap();
        let metrics = face.metrics(Size::new(1.0), LocationRef::default());
        assert!((metrics.ascent - ASCENT).abs() < 1e-3 && (metrics.descent + DESCENT).abs() < 1e-3);
    }

    #[test]
    fn an_outline_stands_on_the_baseline_and_fills_the_width() {
        let line = Line::new("HH");
        let bounds = line.outline(100.0).unwrap().bounds();
        assert!(bounds.bottom().abs() < 0.5 && (-80.0..-65.0).contains(&bounds.top()), "{bounds:?}");
        assert!((bounds.left() + bounds.right() - 100.0 * line.width()).abs() < 1.0, "{bounds:?}");
        assert!(Line::new(" ").outline(100.0).is_none() && Line::new("").outline(100.0).is_none());
    }

    #[test]
    fn pairs_are_kerned_and_accents_take_no_room() {
        let width = |text| Line::new(text).width();
        assert!(width("AV") < width("A") + width("V") - 0.02);
        assert_eq!(width("q\u{301}"), width("q"));
    }

    #[test]
    fn european_text_and_stand_ins_need_no_system_font() {
        let line = Line::new("Zoë Привет Ωμέγα\n\t\u{1b}[2J\u{202e}");
        assert_eq!(line.text(), "Zoë Привет Ωμέγα↵⇥\u{fffd}[2J\u{fffd}");
        assert!(line.runs().iter().all(|run| run.font == Font::bundled()));
        assert!(glyphs(&line).all(|glyph| glyph.id != 0));
    }

    #[test]
    fn chinese_japanese_and_korean_come_from_a_system_font() {
        let line = Line::new("a東京のソウル서울b");
        assert!(glyphs(&line).all(|glyph| glyph.id != 0), "no CJK font; scripts/test installs one");
        assert!(line.runs().len() >= 3 && line.runs()[1].font != Font::bundled());
        assert!(Line::new("東").outline(100.0).unwrap().bounds().width() > 70.0);
    }

    #[test]
    fn hebrew_runs_right_to_left_and_its_numbers_do_not() {
        assert_eq!(left_to_right("ab אב גד cd"), "ab דג בא cd");
        assert_eq!(left_to_right("אב 12 גד!"), "!דג 12 בא");
    }

    #[test]
    fn a_long_label_keeps_both_its_ends() {
        let line = Line::new(&format!("start{}end", "é".repeat(100_000)));
        assert_eq!(line.text().chars().count(), MOST_CHARACTERS);
        assert!(
            line.text().starts_with("start") && line.text().ends_with("end") && line.text().contains('…')
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: prop::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn glyphs_stand_for_all_of_any_text(text in "[\\x00-\\x7f\u{300}-\u{6ff}\u{2000}-\u{206f}東\u{10fffd}]{0,80}") {
            let line = Line::new(&text);
            let mut ranges: Vec<_> = glyphs(&line).map(|glyph| glyph.text.clone()).collect();
            ranges.sort_by_key(|range| range.start);
            ranges.dedup();
            let covered: String = ranges.into_iter().map(|range| &line.text()[range]).collect();
            prop_assert_eq!(covered, line.text());
        }
    }
}
