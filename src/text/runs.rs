//! Cuts text into pieces of one font and one direction, and puts them in the order they are drawn.
//!
//! Direction follows the core of Unicode's bidirectional algorithm, which is all a label needs: the
//! first letter sets the line's direction, and punctuation follows the letters on both its sides or
//! else the line. There are no nested embeddings.

use std::ops::Range;

use super::{Font, font_for};

pub(super) struct TextPiece {
    pub font: &'static Font,
    pub right_to_left: bool,
    pub text: Range<usize>,
}

/// The pieces of `text`, from left to right.
pub(super) fn pieces(text: &str) -> Vec<TextPiece> {
    let first_letter = text.chars().find(|character| character.is_alphabetic());
    let line_is_reversed = first_letter.and_then(is_right_to_left).unwrap_or(false);

    let mut pieces: Vec<TextPiece> = Vec::new();
    let mut before = line_is_reversed;
    for (start, character) in text.char_indices() {
        let end = start + character.len_utf8();
        let attached = |piece: &&mut TextPiece| attaches(character, piece.font);
        if let Some(piece) = pieces.last_mut().filter(attached) {
            piece.text.end = end;
            continue;
        }
        let own = is_right_to_left(character);
        let after = || text[end..].chars().find_map(is_right_to_left).unwrap_or(line_is_reversed);
        let right_to_left = own.unwrap_or_else(|| if before == after() { before } else { line_is_reversed });
        before = own.unwrap_or(before);
        let font = font_for(character).unwrap_or_else(Font::bundled);
        match pieces.last_mut() {
            Some(piece) if piece.font == font && piece.right_to_left == right_to_left => piece.text.end = end,
            _ => pieces.push(TextPiece { font, right_to_left, text: start..end }),
        }
    }

    for stretch in pieces.chunk_by_mut(|a, b| a.right_to_left == b.right_to_left) {
        if stretch[0].right_to_left != line_is_reversed {
            stretch.reverse();
        }
    }
    if line_is_reversed {
        pieces.reverse();
    }
    pieces
}

/// `None` for a character with no direction of its own. Digits run left to right in every script.
fn is_right_to_left(character: char) -> Option<bool> {
    let in_reversed_block = matches!(
        u32::from(character),
        0x0590..=0x08ff | 0xfb1d..=0xfdff | 0xfe70..=0xfefc | 0x1_0800..=0x1_0fff | 0x1_e800..=0x1_efff
    );
    (in_reversed_block || character.is_alphanumeric()).then(|| in_reversed_block && !character.is_numeric())
}

/// Whether the character belongs with the one before it, which `font` draws.
fn attaches(character: char, font: &Font) -> bool {
    match u32::from(character) {
        // Joiners and variation selectors, which need no glyph.
        0x200c | 0x200d | 0xfe00..=0xfe0f | 0xe_0020..=0xe_01ef => true,
        // Accents.
        0x0300..=0x036f | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x20d0..=0x20ff => font.covers(character),
        _ => false,
    }
}
