//! Figures: PNG, SVG, PDF and the interactive page.
//!
//! A [`Sheet`] is rasterised for PNG. For SVG and PDF it first becomes an [`Artwork`], which both write.

mod artwork;
mod html;
mod marks;
mod pdf;
mod png;
mod series;
mod shapes;
mod sheet;
mod strokes;
mod svg;

pub(crate) use series::Series;
pub(crate) use sheet::Sheet;

use std::path::Path;

use artwork::Artwork;

use super::atomically;
use crate::render::Rasteriser;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FigureFormat {
    Png,
    Svg,
    Pdf,
    Html,
}

impl FigureFormat {
    /// By the extension. Standard output, and other paths that have none, get PNG.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "png" | "" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            "pdf" => Ok(Self::Pdf),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::Invalid(format!(
                "{}: a figure's name must end in .png, .svg, .pdf or .html, or with --every in .gif",
                path.display()
            ))),
        }
    }
}

/// Writes the figure atomically. Returns anything the user should be told.
pub(crate) fn save(
    path: &Path,
    format: FigureFormat,
    sheet: &Sheet,
    rasteriser: &mut Rasteriser,
) -> Result<Vec<String>> {
    Ok([write(path, format, sheet, rasteriser)?, rasteriser.take_warnings()].concat())
}

fn write(
    path: &Path,
    format: FigureFormat,
    sheet: &Sheet,
    rasteriser: &mut Rasteriser,
) -> Result<Vec<String>> {
    let write = match format {
        FigureFormat::Png => {
            atomically(path, |out| png::png(out, sheet.size(), sheet.paper, sheet.strips(rasteriser)))?;
            return Ok(sheet.notes.clone());
        }
        FigureFormat::Html => {
            let (text, notes) =
                html::html(sheet, &path.file_stem().unwrap_or_default().to_string_lossy(), rasteriser)?;
            atomically(path, |out| out.write_all(text.as_bytes()))?;
            return Ok([sheet.notes.clone(), notes].concat());
        }
        FigureFormat::Svg => svg::svg,
        FigureFormat::Pdf => pdf::pdf,
    };
    let artwork = Artwork::new(sheet, rasteriser)?;
    atomically(path, |out| write(out, &artwork))?;
    Ok(artwork.notes)
}
