//! The interactive page: one file that holds the code in `web/`, a picture, and the graph's data.

mod annotations;
mod columns;
mod contents;
mod data;
mod moments;
mod pack;
mod seam;
mod sources;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use glam::UVec2;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use super::Sheet;
use crate::render::Rasteriser;
use crate::scene::{DIMMED, Shot, TITLE_SIZE, View};
use crate::write::xml::Escaped;
use crate::{Error, Result, Theme};
use contents::Contents;

/// The picture that stands in for the script's has at most this many pixels,
const MOST_PICTURE_PIXELS: f32 = 2.1e6;
/// and this JPEG quality. As a PNG it would be larger than all the rest of the page.
const PICTURE_QUALITY: u8 = 85;

/// The page's text, and what the user should be told of it.
pub(super) fn html(sheet: &Sheet, title: &str, rasteriser: &mut Rasteriser) -> Result<(String, Vec<String>)> {
    let (shot, palette) = (&sheet.shot, sheet.shot.scene.style.theme.palette());
    let contents = Contents::new(&shot.scene, sheet.has_attributes)?;
    let (data, picture) = (data::packed(sheet, &contents)?, picture(shot, rasteriser)?);
    let style = format!(
        ":root{{color-scheme:{};--background:{};--ink:{};--dimmed:{DIMMED};--title:{}px}}{}",
        if shot.scene.style.theme == Theme::Dark { "dark" } else { "light" },
        palette.background,
        palette.ink,
        TITLE_SIZE * shot.scene.style.label_size,
        sources::style()
    );
    let (script, heading) = (sources::script(), shot.scene.style.title.as_deref());
    let hash = |text: &str| BASE64.encode(hmac_sha256::Hash::hash(text.as_bytes()));
    let policy = format!(
        "default-src 'none'; img-src data:; style-src 'sha256-{}'; script-src 'sha256-{}'; base-uri 'none'; \
         form-action 'none'",
        hash(&style),
        hash(&script)
    );
    let text = sources::filled(&[
        ("policy", &policy),
        ("version", env!("CARGO_PKG_VERSION")),
        ("title", &Escaped(heading.unwrap_or(title)).to_string()),
        ("heading", &Escaped(heading.unwrap_or_default()).to_string()),
        ("style", &style),
        ("picture", &BASE64.encode(picture)),
        ("data", &BASE64.encode(data)),
        ("script", &script),
    ]);
    Ok((text, vec![contents.disclosure()]))
}

fn picture(shot @ &Shot { view, .. }: &Shot, rasteriser: &mut Rasteriser) -> Result<Vec<u8>> {
    let shrink = (MOST_PICTURE_PIXELS / view.size.as_vec2().element_product()).sqrt().min(1.0);
    let size = (view.size.as_vec2() * shrink).round().as_uvec2().max(UVec2::ONE);
    let view = View { size, scale: view.scale * shrink, ..view };
    let sheet = Sheet::new(shot.with_view(view), false);
    let (pixels, mut jpeg) = (sheet.image(rasteriser)?.to_rgba(), Vec::new());
    let mut encoder = Encoder::new(&mut jpeg, PICTURE_QUALITY);
    // Hairlines lose their colour if it is sampled more coarsely than brightness.
    encoder.set_sampling_factor(SamplingFactor::F_1_1);
    encoder
        .encode(&pixels, size.x as u16, size.y as u16, ColorType::Rgba)
        .map_err(|cause| Error::Invalid(format!("cannot make the page's picture: {cause}")))?;
    Ok(jpeg)
}
