//! A series of figures: an animated GIF, or numbered files.

use std::io;
use std::path::{Path, PathBuf};

use super::{FigureFormat, Sheet};
use crate::render::Rasteriser;
use crate::write::atomically;
use crate::{Error, Result};

/// An animation lasts about this many hundredths of a second, within the bounds on one picture's.
const USUAL_LENGTH: usize = 1_200;
const DELAYS: [usize; 2] = [8, 100];
/// The quantiser learns its palette from one pixel in so many.
const SAMPLING: i32 = 10;

/// Where a series goes.
pub(crate) enum Series {
    Gif(PathBuf),
    /// The name before the number, the least digits that it has, and the rest.
    Files(String, usize, String, FigureFormat),
}

impl Series {
    /// A name that ends in `.gif`, or one with `%d` or `%03d` in it.
    pub fn to(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy();
        let numbered = name.rmatch_indices('%').find_map(|(at, _)| {
            let (digits, rest) = name[at + 1..].split_once('d')?;
            Some((
                name[..at].to_owned(),
                if digits.is_empty() { 0 } else { digits.parse::<u8>().ok()? },
                rest.to_owned(),
            ))
        });
        match numbered {
            _ if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gif")) => {
                Ok(Self::Gif(path.into()))
            }
            Some((before, digits, after)) => {
                Ok(Self::Files(before, digits.into(), after, FigureFormat::of(path)?))
            }
            None => Err(Error::Invalid(format!(
                "{name}: a series needs a name that ends in .gif, or one with %d for the number, such as day-%03d.png"
            ))),
        }
    }

    /// The file that picture `nth` goes to. Names count from 1.
    pub fn path(&self, nth: usize) -> PathBuf {
        match self {
            Self::Gif(path) => path.clone(),
            Self::Files(before, digits, after, _) => format!("{before}{:0digits$}{after}", nth + 1).into(),
        }
    }

    /// Returns anything the user should be told.
    pub fn save(
        &self,
        sheets: impl ExactSizeIterator<Item = Result<Sheet>>,
        rasteriser: &mut Rasteriser,
    ) -> Result<Vec<String>> {
        let (count, mut notes) = (sheets.len(), Vec::new());
        match self {
            Self::Gif(path) => atomically(path, |out| gif(out, sheets, rasteriser, &mut notes))?,
            Self::Files(.., format) => {
                for (nth, sheet) in sheets.enumerate() {
                    notes.extend(super::save(&self.path(nth), *format, &sheet?, rasteriser)?);
                }
            }
        }
        notes.sort();
        notes.dedup();
        notes.push(format!("wrote {count} picture{}", if count == 1 { "" } else { "s" }));
        Ok(notes)
    }
}

fn gif(
    out: &mut dyn io::Write,
    sheets: impl ExactSizeIterator<Item = Result<Sheet>>,
    rasteriser: &mut Rasteriser,
    notes: &mut Vec<String>,
) -> io::Result<()> {
    let delay = (USUAL_LENGTH / sheets.len().max(1)).clamp(DELAYS[0], DELAYS[1]) as u16;
    let mut sheets = sheets.map(|sheet| sheet.map_err(io::Error::other));
    let Some(first) = sheets.next().transpose()? else { return Ok(()) };
    let [width, height] = first.size().to_array().map(|side| side as u16);
    let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(io::Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(io::Error::other)?;
    for sheet in [Ok(first)].into_iter().chain(sheets) {
        let sheet = sheet?;
        let mut pixels = sheet.image(rasteriser).map_err(io::Error::other)?.to_rgba();
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut pixels, SAMPLING);
        (frame.delay, frame.dispose) = (delay, gif::DisposalMethod::Background);
        encoder.write_frame(&frame).map_err(io::Error::other)?;
        notes.extend(sheet.notes);
    }
    notes.extend(rasteriser.take_warnings());
    encoder.into_inner().map(drop).map_err(io::Error::other)
}
