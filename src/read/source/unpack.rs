//! Recognises compression by its first bytes, undoes it, and stops data that grows without bound.

use std::io::{self, BufReader, Cursor, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::read::fault::{file_fault, stream_fault};
use crate::read::limits::{FREE_EXPANSION_BYTES, MAX_BYTES, MAX_EXPANSION};
use crate::{Error, Progress, Result};

/// Enough to reach the mark of a tar archive.
const MAGIC_BYTES: u64 = 512;
const COMPRESSED_BUFFER_BYTES: usize = 64 << 10;

/// Files that people bring by mistake: where their mark is, the mark, and what to say.
const UNREADABLE: [(usize, &[u8], &str); 8] = [
    (257, b"ustar\0", "this is a tar archive; unpack it and open the graph inside"),
    (257, b"ustar  \0", "this is a tar archive; unpack it and open the graph inside"),
    (0, b"\xfd7zXZ\0", "xz compression is not read; decompress the file, or pipe it in through xzcat"),
    (0, b"7z\xbc\xaf\x27\x1c", "this is a 7-Zip archive; unpack it and open the graph inside"),
    (0, b"\xd0\xcf\x11\xe0", "this is an old or encrypted Office file; save it as .xlsx or .csv"),
    (0, b"%PDF-", "this is a PDF document, not a graph"),
    (0, b"\xff\xfe\0\0", "UTF-32 is not read; save the file as UTF-8"),
    (0, b"version https://git-lfs", "this is a Git LFS pointer; fetch the file with `git lfs pull`"),
];

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    Plain,
    Gzip,
    Bzip2,
    Zstd,
    Zip,
}

impl Packing {
    /// Looks at the start of a stream, and gives the stream back whole.
    pub fn of(mut stream: Stream<'_>) -> Result<(Self, Stream<'_>)> {
        let mut head = Vec::new();
        stream.by_ref().take(MAGIC_BYTES).read_to_end(&mut head).map_err(stream_fault)?;
        let marked = |at: usize, mark: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(mark));
        if let Some((_, _, advice)) = UNREADABLE.iter().find(|(at, mark, _)| marked(*at, mark)) {
            return Err(file_fault(*advice));
        }
        let packing = match head[..] {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => Self::Bzip2,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            _ => Self::Plain,
        };
        Ok((packing, Box::new(Cursor::new(head).chain(stream))))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
            Self::Zip => "zip",
        }
    }

    /// Decompresses a stream. An archive is not one, and comes back as it is.
    pub fn undo<'a>(self, stream: Stream<'a>, meter: &'a Meter) -> Result<Stream<'a>> {
        let stream = BufReader::with_capacity(COMPRESSED_BUFFER_BYTES, stream);
        Ok(match self {
            Self::Gzip => meter.expanded(self, flate2::bufread::MultiGzDecoder::new(stream)),
            Self::Bzip2 => meter.expanded(self, bzip2::bufread::MultiBzDecoder::new(stream)),
            Self::Zstd => meter.expanded(self, zstd::Decoder::with_buffer(stream).map_err(stream_fault)?),
            Self::Plain | Self::Zip => Box::new(stream),
        })
    }
}

/// Counts the bytes of one file as stored and as expanded, for progress and for the limits.
pub(crate) struct Meter {
    progress: Progress,
    stored: AtomicU64,
    expanded: AtomicU64,
}

impl Meter {
    pub fn new(progress: &Progress) -> Self {
        Self { progress: progress.clone(), stored: AtomicU64::new(0), expanded: AtomicU64::new(0) }
    }

    pub fn stored<'a>(&'a self, stream: impl Read + Send + 'a) -> Stream<'a> {
        Box::new(Watched(stream, |outcome: io::Result<usize>| {
            let count = outcome.map_err(|cause| Error::io("", cause))?;
            self.progress.advance(count as u64)?;
            within_size_limit(self.stored.fetch_add(count as u64, Relaxed))?;
            Ok(count)
        }))
    }

    pub fn expanded<'a>(&'a self, packing: Packing, stream: impl Read + Send + 'a) -> Stream<'a> {
        Box::new(Watched(stream, move |outcome: io::Result<usize>| {
            let count = outcome.map_err(|error| {
                error.downcast::<Error>().unwrap_or_else(|cause| {
                    file_fault(format!("the {} data is cut short or damaged: {cause}", packing.name()))
                })
            })?;
            self.progress.advance(0)?;
            let total = self.expanded.fetch_add(count as u64, Relaxed);
            within_size_limit(total)?;
            if total > FREE_EXPANSION_BYTES.max(MAX_EXPANSION * self.stored.load(Relaxed)) {
                return Err(Error::TooLarge(format!(
                    "the data expands more than {MAX_EXPANSION} times, the limit; if you trust it, \
                     decompress it first"
                )));
            }
            Ok(count)
        }))
    }
}

fn within_size_limit(bytes: u64) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(Error::TooLarge(format!("more than {} GiB of data, the limit", MAX_BYTES >> 30)));
    }
    Ok(())
}

/// A stream, and a function that passes judgement on each read. Its error travels inside an
/// [`io::Error`], through any decompressor above, to [`stream_fault`].
struct Watched<R, F>(R, F);

impl<R: Read, F: Fn(io::Result<usize>) -> Result<usize>> Read for Watched<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return self.1(outcome).map_err(io::Error::other),
            }
        }
    }
}
