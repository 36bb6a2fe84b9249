//! The warning for text that no installed font can draw.

use super::Line;

const MOST_NAMED: usize = 5;

/// Names the characters of these lines that are drawn as boxes, and the packages that have them.
pub(crate) fn missing_glyphs<'a>(lines: impl Iterator<Item = &'a Line>) -> Option<String> {
    let mut missing = Vec::new();
    for line in lines {
        let boxes = line.runs().iter().flat_map(|run| &run.glyphs).filter(|glyph| glyph.id == 0);
        missing.extend(boxes.filter_map(|glyph| line.text()[glyph.text.clone()].chars().next()));
    }
    missing.sort_unstable();
    missing.dedup();
    let mut packages = Vec::from_iter(missing.iter().map(|&character| package(character)));
    packages.sort_unstable();
    packages.dedup();
    let named = missing.iter().take(MOST_NAMED).map(|&character| format!("U+{:04X}", u32::from(character)));
    (!missing.is_empty()).then(|| {
        format!(
            "warning: no installed font has {}{}, so boxes stand in; install {} (as Debian and Ubuntu name it)",
            Vec::from_iter(named).join(", "),
            if missing.len() > MOST_NAMED { " and more" } else { "" },
            packages.join(" and "),
        )
    })
}

fn package(character: char) -> &'static str {
    match u32::from(character) {
        0x1100..0x1200
        | 0x2e80..0xa000
        | 0xac00..0xd800
        | 0xf900..0xfb00
        | 0xff00..0xfff0
        | 0x2_0000..0x4_0000 => "fonts-noto-cjk",
        // Colour emoji fonts have no outlines to draw.
        0x2190..0x2c00 | 0x1_f000..0x1_fb00 => "fonts-symbola",
        _ => "fonts-noto-core",
    }
}

#[test]
fn a_character_that_no_font_has_is_named_with_a_package() {
    let warning = |text| missing_glyphs([Line::new("Zoë"), Line::new(text)].iter());
    assert_eq!(warning("Привет"), None);
    // Unicode has yet to assign this one, among the ideographs.
    assert!(
        warning("a\u{3fff0}").is_some_and(|text| text.contains("U+3FFF0") && text.contains("fonts-noto-cjk"))
    );
}
