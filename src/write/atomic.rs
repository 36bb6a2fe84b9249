//! Replaces a file in one step, so that a full disk or a kill leaves the old one whole.
//!
//! The content goes to a temporary file in the same folder, which is synced and then renamed over the
//! old one. Pipes and devices cannot be replaced, and are written in place.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use crate::{Error, Result, signals};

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
    put_in_place(stage(path, content)?)
}

/// A file that is written in full but has not yet replaced the old one. Dropped, it leaves nothing.
pub(crate) struct Staged {
    file: File,
    temporary: PathBuf,
    target: PathBuf,
}

/// The first half of [`atomically`]. A stream is written at once, and gives `None`.
pub(crate) fn stage(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Option<Staged>> {
    let outcome = match Destination::of(path).map_err(|cause| Error::io(path, cause))? {
        Destination::Stdout => return to_stdout(content).map(|()| None),
        Destination::Stream => {
            File::options().append(true).open(path).and_then(|to| buffered(to, content)).map(|()| None)
        }
        Destination::File(target) => temporary_for(&target).and_then(|staged| {
            buffered(&staged.file, content)?;
            staged.file.sync_all().map(|()| Some(staged))
        }),
    };
    outcome.map_err(|cause| blame(path, cause))
}

/// The second half, for files that belong together. No signal that lsqt handles comes between them.
pub(crate) fn put_in_place(files: impl IntoIterator<Item = Staged>) -> Result<()> {
    let files: Vec<Staged> = files.into_iter().collect();
    let _uninterrupted = signals::temporary_files();
    files.iter().try_for_each(|Staged { temporary, target, .. }| {
        fs::rename(temporary, target).map_err(|cause| Error::io(target, cause))
    })
}

impl Drop for Staged {
    fn drop(&mut self) {
        // Once it is in place there is nothing of this name to remove.
        let _ = fs::remove_file(&self.temporary);
        signals::temporary_files().retain(|file| *file != self.temporary);
    }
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
        if is_windows_device(path) {
            return Ok(Self::Stream);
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

/// `NUL`, `CON` or a named pipe, of which Windows gives no metadata. In full, they start with `\\.\`.
fn is_windows_device(path: &Path) -> bool {
    let full = std::path::absolute(path).unwrap_or_default();
    let Some(Component::Prefix(start)) = full.components().next() else { return false };
    // So may a file on a drive.
    matches!(start.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An empty file beside `target`, with its permissions or those of any new file.
fn temporary_for(target: &Path) -> io::Result<Staged> {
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
    let mut listed = signals::temporary_files();
    let made = tempfile::Builder::new().prefix(".lsqt-").suffix(".tmp").make_in(folder, create)?;
    let (file, temporary) = made.keep()?;
    listed.push(temporary.clone());
    drop(listed);
    let staged = Staged { file, temporary, target: target.to_owned() };
    if let Some(permissions) = permissions {
        staged.file.set_permissions(permissions)?;
    }
    Ok(staged)
}

fn buffered(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
    content(&mut out)?;
    out.flush()
}

fn blame(path: &Path, cause: io::Error) -> Error {
    cause.downcast().unwrap_or_else(|cause| Error::io(path, cause))
}
