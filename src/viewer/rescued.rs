//! The work that earlier viewers left in recovery files. A file goes only when the user discards it, or
//! opens it and then saves or discards the drawing.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::autosave::Folder;
use super::session::Session;
use crate::pipeline::Source;

#[derive(Default)]
pub(super) struct Rescued {
    /// Newest first.
    files: Vec<RescuedFile>,
    folders: Vec<Folder>,
}

pub(super) struct RescuedFile {
    pub path: PathBuf,
    pub written: SystemTime,
    offer: Offer,
}

#[derive(Clone, Copy, PartialEq)]
enum Offer {
    Made,
    /// Left for the next start.
    PutOff,
    Taken,
}

impl Rescued {
    pub fn within(shelter: &Path) -> Self {
        let entries = std::fs::read_dir(shelter).into_iter().flatten().flatten();
        let folders = Vec::from_iter(entries.filter_map(|entry| Folder::claim(entry.path())));
        let found = folders.iter().flat_map(Folder::drawings).map(|path| {
            let written = path.metadata().and_then(|file| file.modified());
            RescuedFile { written: written.unwrap_or(SystemTime::now()), path, offer: Offer::Made }
        });
        let mut rescued = Self { files: found.collect(), folders };
        rescued.files.sort_by_key(|file| std::cmp::Reverse(file.written));
        rescued.remove_empty_folders();
        rescued
    }

    pub fn offered(&self) -> impl Iterator<Item = &RescuedFile> {
        self.files.iter().filter(|file| file.offer == Offer::Made)
    }

    pub fn put_off(&mut self) {
        let offered = self.files.iter_mut().filter(|file| file.offer == Offer::Made);
        offered.for_each(|file| file.offer = Offer::PutOff);
    }

    pub fn discard(&mut self, path: &Path) {
        let _ = std::fs::remove_file(path);
        self.files.retain(|file| file.path != path);
        self.remove_empty_folders();
    }

    /// If a newly opened session is of a recovery file, makes it the unsaved work that it was.
    pub fn resume(&mut self, session: &mut Session) -> bool {
        let Some(file) = self.files.iter_mut().find(|file| file.is_source_of(session)) else { return false };
        file.offer = Offer::Taken;
        (session.saved_path, session.saved_revision) = (None, u64::MAX);
        true
    }

    /// Discards the files that were opened, unless they are among the sessions that are still `unsaved`.
    pub fn settle(&mut self, unsaved: &[&Session]) {
        let is_done_with = |file: &&RescuedFile| {
            file.offer == Offer::Taken && !unsaved.iter().any(|session| file.is_source_of(session))
        };
        if let Some(path) = self.files.iter().find(is_done_with).map(|file| file.path.clone()) {
            self.discard(&path);
        }
    }

    fn remove_empty_folders(&mut self) {
        self.folders.extract_if(.., |folder| folder.drawings().is_empty()).for_each(Folder::remove);
    }
}

impl RescuedFile {
    fn is_source_of(&self, session: &Session) -> bool {
        matches!(&session.source, Source::File(path) if *path == self.path)
    }
}

#[test]
fn only_the_files_of_a_viewer_that_has_gone_are_offered_and_only_discarding_removes_them() {
    let shelter = tempfile::tempdir().unwrap();
    let folder = |name: &str, files: &[&str]| {
        let path = shelter.path().join(name);
        std::fs::create_dir(&path).unwrap();
        files.iter().for_each(|file| std::fs::write(path.join(file), "").unwrap());
        path
    };
    let lock = super::autosave::LOCK;
    let (gone, empty) = (folder("gone", &[lock, "a.json"]), folder("empty", &[lock, ".lsqt-half.tmp"]));
    let _running = Folder::claim(folder("running", &[lock, "b.json"])).unwrap();
    let other = folder("not ours", &["c.json"]);

    let mut rescued = Rescued::within(shelter.path());
    assert_eq!(Vec::from_iter(rescued.offered().map(|file| &file.path)), [&gone.join("a.json")]);
    assert_eq!(Rescued::within(shelter.path()).offered().count(), 0, "a second viewer offers it too");
    rescued.put_off();
    rescued.settle(&[]);
    assert!(rescued.offered().count() == 0 && gone.join("a.json").exists() && !empty.exists());
    rescued.discard(&gone.join("a.json"));
    assert!(!gone.exists() && other.join("c.json").exists());
}
