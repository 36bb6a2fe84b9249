//! Zip archives, whose index is at the end and which are therefore held in memory.

use std::io::{Cursor, Read};

use zip::result::ZipError;

use super::{Meter, Packing, Stream};
use crate::read::fault::{file_fault, stream_fault};
use crate::read::limits::MAX_ARCHIVE_BYTES;
use crate::{Error, Result};

/// Parts of names that mark a file as documentation.
const PAPERWORK: [&str; 7] = ["readme", "license", "licence", "citation", ".md", ".htm", ".pdf"];

pub(crate) struct Archive(zip::ZipArchive<Cursor<Vec<u8>>>);

/// All of a stream, for a format that cannot be read from front to back. `length` is 0 if not known.
pub(crate) fn whole(stream: Stream<'_>, length: u64, what: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if length <= MAX_ARCHIVE_BYTES {
        stream.take(MAX_ARCHIVE_BYTES + 1).read_to_end(&mut bytes).map_err(stream_fault)?;
    }
    if length.max(bytes.len() as u64) > MAX_ARCHIVE_BYTES {
        let limit = MAX_ARCHIVE_BYTES >> 30;
        return Err(Error::TooLarge(format!("{what} over {limit} GiB, the limit; give its edges as CSV")));
    }
    Ok(bytes)
}

impl Archive {
    pub fn new(stream: Stream<'_>, length: u64) -> Result<Self> {
        zip::ZipArchive::new(Cursor::new(whole(stream, length, "a zip archive")?))
            .map(Self)
            .map_err(unreadable)
    }

    pub fn holds(&self, member: &str) -> bool {
        self.0.index_for_name(member).is_some()
    }

    /// The members that could hold a graph: not folders, hidden files or documentation.
    pub fn data_members(&self) -> Vec<String> {
        let is_data = |path: &String| {
            let name = path.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
            !(name.is_empty() || name.starts_with('.') || PAPERWORK.iter().any(|mark| name.contains(mark)))
        };
        self.0.file_names().flatten().map(String::from).filter(is_data).collect()
    }

    pub fn open<'a>(&'a mut self, member: &str, meter: &'a Meter) -> Result<Stream<'a>> {
        Ok(meter.expanded(Packing::Zip, self.0.by_name(member).map_err(unreadable)?))
    }

    /// The archive's bytes for another library to unpack, once they are known to stay in bounds, and whether
    /// `word` is in any member.
    pub fn into_checked_bytes(mut self, meter: &Meter, word: &[u8]) -> Result<(Vec<u8>, bool)> {
        let (mut window, mut has_word) = (Vec::new(), false);
        for index in 0..self.0.len() {
            let mut member = meter.expanded(Packing::Zip, self.0.by_index(index).map_err(unreadable)?);
            while member.by_ref().take(1 << 16).read_to_end(&mut window).map_err(stream_fault)? > 0 {
                has_word |= memchr::memmem::find(&window, word).is_some();
                window.drain(..window.len().saturating_sub(word.len()));
            }
        }
        Ok((self.0.into_inner().into_inner(), has_word))
    }
}

fn unreadable(cause: ZipError) -> Error {
    file_fault(match cause {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            "the zip archive is encrypted; unpack it first"
        }
        ZipError::InvalidArchive(_) | ZipError::Io(_) => "the zip archive is cut short or damaged",
        _ => "the zip archive is compressed in a way that is not read; unpack it first",
    })
}
