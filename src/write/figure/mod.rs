//! Figures: PNG, SVG, PDF and the interactive page.
//!
//! A [`Page`] is rasterised for PNG. For SVG and PDF it first becomes a [`Drawing`], which both write.

mod drawing;
mod html;
mod marks;
mod page;
mod pdf;
mod png;
mod shapes;
mod strokes;
mod svg;

pub(crate) use page::Page;

use std::path::Path;

use drawing::Drawing;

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
                "{}: a figure's name must end in .png, .svg, .pdf or .html",
                path.display()
            ))),
        }
    }
}

/// Writes the figure atomically. Returns anything the user should be told.
pub(crate) fn save(
    path: &Path,
    format: FigureFormat,
    page: &Page,
    rasteriser: &mut Rasteriser,
) -> Result<Vec<String>> {
    Ok([write(path, format, page, rasteriser)?, rasteriser.take_warnings()].concat())
}

fn write(path: &Path, format: FigureFormat, page: &Page, rasteriser: &mut Rasteriser) -> Result<Vec<String>> {
    let write = match format {
        FigureFormat::Png => {
            atomically(path, |out| png::png(out, page.size(), page.paper, page.strips(rasteriser)))?;
            return Ok(page.notes.clone());
        }
        FigureFormat::Html => {
            let (text, notes) =
                html::html(page, &path.file_stem().unwrap_or_default().to_string_lossy(), rasteriser)?;
            atomically(path, |out| out.write_all(text.as_bytes()))?;
            return Ok([page.notes.clone(), notes].concat());
        }
        FigureFormat::Svg => svg::svg,
        FigureFormat::Pdf => pdf::pdf,
    };
    let drawing = Drawing::new(page, rasteriser)?;
    atomically(path, |out| write(out, &drawing))?;
    Ok(drawing.notes)
}
