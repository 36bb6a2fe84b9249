//! The library's one error type.

/// The result of anything in lsqt that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job failed. Every message is fit to show to a user.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be opened, read or written.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// A file does not hold what its format requires.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file's name.
        file: String,
        /// The line at fault, counting from 1, when one line is.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// An argument does not suit the graph or the job.
    #[error("{0}")]
    Invalid(String),
    /// The job would pass a stated limit or outgrow memory.
    #[error("{0}")]
    TooLarge(String),
    /// The graphics adapter or the window is missing, or failed.
    #[error("{0}")]
    Graphics(String),
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn io(file: impl AsRef<std::path::Path>, cause: std::io::Error) -> Self {
        let file = file.as_ref().display().to_string();
        Self::Io { file, cause }
    }
}
