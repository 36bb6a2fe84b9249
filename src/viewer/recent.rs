//! The files that were opened or saved last, remembered from one run to the next.

use std::path::{Path, PathBuf};

const MOST_FILES: usize = 10;

#[derive(Default)]
pub(super) struct Recent {
    /// Newest first.
    pub files: Vec<PathBuf>,
    /// Where the list is kept, if anywhere.
    record: Option<PathBuf>,
}

impl Recent {
    pub fn of_user() -> Self {
        super::desktop::state_folder()
            .map(|folder| Self::kept_in(folder.join("recent.json")))
            .unwrap_or_default()
    }

    pub fn kept_in(record: PathBuf) -> Self {
        let files = std::fs::read(&record).ok().and_then(|text| serde_json::from_slice(&text).ok());
        Self { files: files.unwrap_or_default(), record: Some(record) }
    }

    pub fn add(&mut self, path: &Path) {
        // A pipe could not be opened again.
        let Some(path) =
            std::path::absolute(path).ok().filter(|path| path.is_file() && path.to_str().is_some())
        else {
            return;
        };
        self.files.retain(|other| *other != path);
        self.files.insert(0, path);
        self.files.truncate(MOST_FILES);
        // The list is a convenience, and not worth a message if it cannot be kept.
        if let Some(record) = &self.record {
            let _ = record.parent().map(std::fs::create_dir_all);
            let _ = serde_json::to_vec(&self.files).map(|text| std::fs::write(record, text));
        }
    }
}
