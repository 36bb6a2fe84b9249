//! Keeps unsaved work in recovery files, so that it outlives the process however that ends.
//!
//! Each viewer has a folder of its own, and holds a lock in it. The system frees the lock when the process
//! goes, which is how a later viewer knows that the files are its to offer.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::{Drawing, Error, ExportFormat, Progress, Result};

pub(super) const LOCK: &str = "lock";
/// How long a change waits to be written, at least,
const SHORTEST_PAUSE: Duration = Duration::from_secs(2);
/// and as a multiple of the time that the last write took.
const PAUSE_PER_WRITE: u32 = 20;
/// A dying program waits no longer for its last write, which may be what has failed.
const LONGEST_WRITE: Duration = Duration::from_secs(120);

/// The drawings that would be lost, each with a name for its file.
pub(super) type Unsaved = Vec<(String, Drawing)>;

#[derive(Default)]
struct Desk {
    /// What the files should hold, if they do not yet.
    unwritten: Option<Unsaved>,
    writing: Progress,
}

enum Order {
    WriteSoon,
    WriteNow,
    /// Write now, say where, and then answer.
    Rescue(Sender<()>),
}

// Static, so that a panic's hook and a signal's thread can reach them.
static DESK: LazyLock<Mutex<Desk>> = LazyLock::new(Mutex::default);
static WRITER: OnceLock<Sender<Order>> = OnceLock::new();

fn desk() -> MutexGuard<'static, Desk> {
    DESK.lock().unwrap_or_else(PoisonError::into_inner)
}

fn order(order: Order) {
    WRITER.get().map(|writer| writer.send(order));
}

/// Starts to keep work in a folder within `shelter`, and has it written before a panic or a signal goes on.
pub(super) fn start(shelter: PathBuf) {
    WRITER.get_or_init(|| {
        let (writer, orders) = mpsc::channel();
        std::thread::spawn(move || serve(&orders, &shelter));
        crate::panics::on_unexpected(rescue);
        crate::signals::on_termination(rescue);
        writer
    });
}

/// Replaces what is kept. With no work, the files go.
pub(super) fn keep(work: Unsaved) {
    let (is_empty, mut desk) = (work.is_empty(), desk());
    let was_written = desk.unwritten.replace(work).is_none();
    if is_empty {
        desk.writing.cancel();
        order(Order::WriteNow);
    } else if was_written {
        order(Order::WriteSoon);
    }
}

/// Waits until the files are up to date. If there are any, they are named on standard error.
pub(super) fn rescue() {
    let (answer, answered) = mpsc::channel();
    order(Order::Rescue(answer));
    let _ = answered.recv_timeout(LONGEST_WRITE);
}

fn serve(orders: &Receiver<Order>, shelter: &Path) {
    let (mut folder, mut untold) = (None, Vec::new());
    let (mut pause, mut due) = (SHORTEST_PAUSE, None);
    loop {
        let wait = due.map_or(Duration::MAX, |due: Instant| due.saturating_duration_since(Instant::now()));
        let order = orders.recv_timeout(wait).unwrap_or(Order::WriteNow);
        if matches!(order, Order::WriteSoon) {
            due.get_or_insert(Instant::now() + pause);
            continue;
        }
        due = None;
        let progress = Progress::new();
        let Desk { unwritten, .. } =
            std::mem::replace(&mut *desk(), Desk { unwritten: None, writing: progress.clone() });
        if let Some(work) = unwritten {
            let start = Instant::now();
            match crate::panics::contained(|| write(&mut folder, shelter, &work, &progress)) {
                Some(Ok(files)) => untold = files,
                Some(Err(Error::Cancelled)) => {}
                Some(Err(cause)) => {
                    say(&format!("warning: unsaved work has no recovery file: {cause}"));
                    // It is tried again after a while, and before the program ends.
                    let mut desk = desk();
                    if desk.unwritten.is_none() {
                        desk.unwritten = Some(work);
                    }
                    due = Some(Instant::now() + LONGEST_WRITE);
                }
                None => say("warning: unsaved work has no recovery file: writing it failed"),
            }
            pause = SHORTEST_PAUSE.max(start.elapsed() * PAUSE_PER_WRITE);
        }
        if let Order::Rescue(answer) = order {
            untold
                .drain(..)
                .for_each(|file| say(&format!("your arrangement is saved in {}", file.display())));
            let _ = answer.send(());
        }
    }
}

/// The terminal may have gone, and then `eprintln!` would panic.
fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Gives the files that now hold the work.
fn write(
    folder: &mut Option<Folder>,
    shelter: &Path,
    work: &Unsaved,
    progress: &Progress,
) -> Result<Vec<PathBuf>> {
    if work.is_empty() {
        folder.take().into_iter().for_each(Folder::remove);
        return Ok(Vec::new());
    }
    let folder = match folder {
        Some(folder) if folder.path.is_dir() => folder,
        _ => {
            let new = Folder::new(shelter).or_else(|_| Folder::new(&std::env::temp_dir()));
            folder.insert(new.map_err(|cause| Error::io(shelter, cause))?)
        }
    };
    let files = Vec::from_iter(work.iter().map(|(name, _)| folder.path.join(format!("{name}.json"))));
    for (file, (_, drawing)) in files.iter().zip(work) {
        drawing.export(file, ExportFormat::Json, progress)?;
    }
    folder.drawings().iter().filter(|old| !files.contains(old)).for_each(|old| drop(fs::remove_file(old)));
    Ok(files)
}

/// One viewer's recovery files, which no other viewer touches while this is held.
pub(super) struct Folder {
    path: PathBuf,
    lock: File,
}

impl Folder {
    fn new(shelter: &Path) -> io::Result<Self> {
        fs::create_dir_all(shelter)?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let path = builder.prefix("lsqt-rescued-").tempdir_in(shelter)?.keep();
        let lock = File::create(path.join(LOCK))?;
        // Some network drives have no locks. The work is worth keeping all the same.
        let _ = lock.lock();
        Ok(Self { path, lock })
    }

    /// Takes the folder over, unless its viewer is still running.
    pub fn claim(path: PathBuf) -> Option<Self> {
        let lock = File::options().write(true).open(path.join(LOCK)).ok()?;
        let is_held = matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock));
        (!is_held).then_some(Self { path, lock })
    }

    pub fn drawings(&self) -> Vec<PathBuf> {
        let files = fs::read_dir(&self.path).into_iter().flatten().flatten().map(|entry| entry.path());
        files.filter(|file| file.extension().is_some_and(|end| end == "json")).collect()
    }

    pub fn remove(self) {
        // Windows will not remove a folder in which a file is open.
        drop(self.lock);
        let _ = fs::remove_dir_all(self.path);
    }
}
