//! Finds a system font for a character that the bundled one lacks.
//!
//! The faces are ranked once and a character gets the first that has it, so the choice never depends
//! on which labels were shaped before. Only chosen faces stay in memory.

use std::ops::Range;
use std::sync::{LazyLock, Mutex, PoisonError};

use fontdb::{Database, FaceInfo, Stretch, Style};
use hashbrown::HashMap;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

use super::Font;

/// How the names of good sans-serif families begin, on Linux, macOS and Windows. On each, those
/// that cover all of Chinese and Japanese come first, so that one label seldom needs two.
const PREFERRED_FAMILIES: [&str; 13] = [
    "Noto Sans CJK SC",
    "Noto Sans CJK",
    "Source Han Sans",
    "WenQuanYi",
    "Noto Sans",
    "PingFang",
    "Hiragino Sans",
    "Apple SD Gothic",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Segoe UI",
    "Nirmala UI",
];

/// The font that draws the character: the bundled one if it can. `None` when no installed font can.
pub(crate) fn font_for(character: char) -> Option<&'static Font> {
    static SYSTEM: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| Mutex::new(SystemFonts::scan()));
    let bundled = Font::bundled();
    if matches!(character, ' '..='~') || bundled.covers(character) {
        return Some(bundled);
    }
    SYSTEM.lock().unwrap_or_else(PoisonError::into_inner).choose(character)
}

struct SystemFonts {
    database: Database,
    /// Best first.
    candidates: Vec<Candidate>,
    choices: HashMap<char, Option<&'static Font>>,
}

struct Candidate {
    face: FaceInfo,
    /// The code points it draws, in ascending runs. Read when first needed.
    coverage: Option<Vec<Range<u32>>>,
    font: Option<&'static Font>,
}

impl SystemFonts {
    fn scan() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        // macOS hides its fonts of placeholders behind a leading dot.
        let mut faces: Vec<&FaceInfo> =
            database.faces().filter(|face| !family(face).starts_with('.')).collect();
        faces.sort_by_cached_key(|&face| rank(face));
        let candidate = |face: &FaceInfo| Candidate { face: face.clone(), coverage: None, font: None };
        Self { candidates: faces.into_iter().map(candidate).collect(), database, choices: HashMap::new() }
    }

    fn choose(&mut self, character: char) -> Option<&'static Font> {
        *self.choices.entry(character).or_insert_with(|| {
            self.candidates.iter_mut().find_map(|candidate| candidate.font_for(character, &self.database))
        })
    }
}

impl Candidate {
    fn font_for(&mut self, character: char, database: &Database) -> Option<&'static Font> {
        let read_coverage = || database.with_face_data(self.face.id, coverage).flatten().unwrap_or_default();
        let (runs, code) = (self.coverage.get_or_insert_with(read_coverage), u32::from(character));
        if !runs.get(runs.partition_point(|run| run.end <= code))?.contains(&code) {
            return None;
        }
        if self.font.is_none() {
            let load = |bytes: &[u8], index| Font::new(bytes.to_vec().leak(), index, family(&self.face));
            self.font = Some(Box::leak(Box::new(database.with_face_data(self.face.id, load)??)));
        }
        self.font
    }
}

/// `None` for a face that has no plain outlines, as with most emoji fonts.
fn coverage(bytes: &[u8], index: u32) -> Option<Vec<Range<u32>>> {
    let face = FontRef::from_index(bytes, index).ok()?;
    if face.outline_glyphs().format().is_none() || face.colr().is_ok() || face.sbix().is_ok() {
        return None;
    }
    let mut runs: Vec<Range<u32>> = Vec::new();
    for (code, _) in face.charmap().mappings().filter(|&(_, glyph)| glyph != skrifa::GlyphId::NOTDEF) {
        match runs.last_mut() {
            Some(run) if run.end == code => run.end += 1,
            _ => runs.push(code..code + 1),
        }
    }
    Some(runs)
}

fn family(face: &FaceInfo) -> &str {
    face.families.first().map_or(&face.post_script_name, |(name, _)| name)
}

/// Upright and regular before all else; the name settles ties, whatever order the disk lists files in.
fn rank(face: &FaceInfo) -> impl Ord + use<> {
    let unusual = face.style != Style::Normal || face.stretch != Stretch::Normal;
    let preference = PREFERRED_FAMILIES.iter().position(|start| family(face).starts_with(start));
    let weight_error = face.weight.0.abs_diff(fontdb::Weight::NORMAL.0);
    (unusual, weight_error, preference.unwrap_or(usize::MAX), face.monospaced, face.post_script_name.clone())
}
