//! Replaces a file in one step, so that a full disk or a kill leaves the old one whole.
//!
//! The content goes to a temporary file in the same folder, which is synced and then renamed over the
//! old one. Pipes and devices cannot be replaced, and are written in place.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

enum Destination {
    Stdout,
    /// A pipe, a device or an open descriptor.
    Stream,
    /// A regular file, old or new, with links followed.
    File(PathBuf),
}

/// Writes `path`, or standard output for `-`, through a buffer.
///
/// An [`Error`] that `content` wraps with [`io::Error::other`] comes back as itself.
pub(crate) fn atomically(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let outcome = match Destination::of(path).map_err(|cause| Error::io(path, cause))? {
        Destination::Stdout => return to_stdout(content),
        Destination::Stream => File::options().append(true).open(path).and_then(|to| buffered(to, content)),
        Destination::File(target) => temporary_for(&target).and_then(|temporary| {
            buffered(temporary.as_file(), content)?;
            temporary.as_file().sync_all()?;
            temporary.persist(&target).map(drop).map_err(|failure| failure.error)
        }),
    };
    outcome.map_err(|cause| blame(path, cause))
}

/// Writes to standard output through a buffer. Unlike `println!`, it survives a closed pipe.
pub(crate) fn to_stdout(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    buffered(io::stdout().lock(), content).map_err(|cause| blame(Path::new("standard output"), cause))
}

/// Fails now if [`atomically`] could not begin, so that no work is wasted.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let outcome = Destination::of(path).and_then(|destination| match destination {
        Destination::File(target) => temporary_for(&target).map(drop),
        Destination::Stdout | Destination::Stream => Ok(()),
    });
    outcome.map_err(|cause| Error::io(path, cause))
}

/// Whether `path` is standard output, a pipe or a device, beside which no other file belongs.
pub(crate) fn is_stream(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::Stdout | Destination::Stream))
}

/// Whether writing `output` would replace the file `input`, under whatever names.
pub(crate) fn would_replace(output: &Path, input: &Path) -> bool {
    let Ok(Destination::File(target)) = Destination::of(output) else { return false };
    matches!((target.canonicalize(), input.canonicalize()), (Ok(output), Ok(input)) if output == input)
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::Stdout);
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream),
            Err(cause) if cause.kind() != ErrorKind::NotFound => return Err(cause),
            _ => {}
        }
        // Followed by hand, since a link may name a file that does not exist yet.
        let mut target = path.to_owned();
        for _ in 0..MOST_LINKS {
            // A descriptor that the shell opened on a file must go on naming that file.
            if target.starts_with("/dev/fd") || target.starts_with("/proc") {
                return Ok(Self::Stream);
            }
            let Ok(link) = fs::read_link(&target) else { break };
            target = folder_of(&target).join(link);
        }
        Ok(Self::File(target))
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside `target`, with its permissions or those of any new file.
fn temporary_for(target: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(target);
    if !folder.is_dir() {
        let cause = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(ErrorKind::NotFound, cause));
    }
    let permissions = fs::metadata(target).map(|old| old.permissions()).ok();
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let create = |path: &Path| File::create_new(path);
    let temporary = tempfile::Builder::new().prefix(".lsqt-").suffix(".tmp").make_in(folder, create)?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    Ok(temporary)
}

fn buffered(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
    content(&mut out)?;
    out.flush()
}

fn blame(path: &Path, cause: io::Error) -> Error {
    cause.downcast().unwrap_or_else(|cause| Error::io(path, cause))
}
