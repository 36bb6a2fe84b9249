//! Figures: PNG, SVG and PDF.

mod page;
mod png;

pub(crate) use page::Page;

use std::path::Path;

use crate::render::Rasteriser;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FigureFormat {
    Png,
}

impl FigureFormat {
    /// By the extension. Standard output, and other paths that have none, get PNG.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "png" | "" => Ok(Self::Png),
            _ => Err(Error::Invalid(format!(
                "{}: a figure's name must end in .png, .svg or .pdf",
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
    match format {
        FigureFormat::Png => {
            super::atomically(path, |out| png::png(out, page.size(), page.strips(rasteriser)))?
        }
    }
    Ok(Vec::new())
}
