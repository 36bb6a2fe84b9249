//! Recognises compression by its first bytes, undoes it, and stops data that grows without bound.

use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::bufread::GzDecoder;

use crate::read::fault::{file_fault, stream_fault};
use crate::read::foreign;
use crate::read::limits::{FREE_EXPANSION_BYTES, MAX_BYTES, MAX_EXPANSION};
use crate::{Error, Format, Progress, Result};

/// Enough to reach the mark of a tar archive.
const MAGIC_BYTES: u64 = 512;
const COMPRESSED_BUFFER_BYTES: usize = 64 << 10;

pub(crate) type Stream<'a> = Box<dyn Read + Send + 'a>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Packing {
    Plain,
    Gzip,
    Bzip2,
    Zstd,
    Zip,
    /// A format that is not text.
    Binary(Format),
}

impl Packing {
    /// Looks at the start of a stream, and gives the stream back whole.
    pub fn of(mut stream: Stream<'_>) -> Result<(Self, Stream<'_>)> {
        let mut head = Vec::new();
        stream.by_ref().take(MAGIC_BYTES).read_to_end(&mut head).map_err(stream_fault)?;
        foreign::refuse_bytes(&head)?;
        let packing = match head[..] {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => Self::Bzip2,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            [b'P', b'A', b'R', b'1', 0x15, ..] => Self::Binary(Format::Parquet),
            [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..] | [0xff, 0xff, 0xff, 0xff, ..] => {
                Self::Binary(Format::Arrow)
            }
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Self::Binary(Format::NumPy),
            _ => Self::Plain,
        };
        Ok((packing, Box::new(Cursor::new(head).chain(stream))))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain | Self::Binary(_) => "plain",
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
            Self::Gzip => meter.expanded(self, GzipMembers(Some(GzDecoder::new(stream)))),
            Self::Bzip2 => meter.expanded(self, bzip2::bufread::MultiBzDecoder::new(stream)),
            Self::Zstd => meter.expanded(self, zstd::Decoder::with_buffer(stream).map_err(stream_fault)?),
            Self::Plain | Self::Zip | Self::Binary(_) => Box::new(stream),
        })
    }
}

/// Gzip's members one after another, with any zeros between them that a tape or a disk block left.
struct GzipMembers<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let rest = member.get_mut();
            while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                rest.consume(zeros);
            }
            let has_more = !rest.fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| has_more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Counts the bytes of one file as stored and as expanded, for progress and for the limits.
pub(crate) struct Meter {
    progress: Progress,
    stored: AtomicU64,
    expanded: AtomicU64,
    /// Expanded bytes that took no memory.
    passed_over: Arc<AtomicU64>,
}

impl Meter {
    pub fn new(progress: &Progress, passed_over: Arc<AtomicU64>) -> Self {
        Self {
            progress: progress.clone(),
            stored: AtomicU64::new(0),
            expanded: AtomicU64::new(0),
            passed_over,
        }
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
                    let state =
                        if cause.kind() == io::ErrorKind::UnexpectedEof { "cut short" } else { "damaged" };
                    file_fault(format!("the {} data is {state}", packing.name()))
                })
            })?;
            self.grow(count).map(|()| count)
        }))
    }

    /// Accounts for bytes that the stored ones stand for.
    pub fn grow(&self, bytes: usize) -> Result<()> {
        self.progress.advance(0)?;
        let total = self.expanded.fetch_add(bytes as u64, Relaxed) + bytes as u64;
        within_size_limit(total)?;
        let kept = total.saturating_sub(self.passed_over.load(Relaxed));
        if kept > FREE_EXPANSION_BYTES.max(MAX_EXPANSION * self.stored.load(Relaxed)) {
            return Err(Error::TooLarge(format!(
                "the data expands more than {MAX_EXPANSION} times, the limit; if you trust it, \
                 decompress it first, or save it as CSV"
            )));
        }
        Ok(())
    }
}

pub(crate) fn within_size_limit(bytes: u64) -> Result<()> {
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
