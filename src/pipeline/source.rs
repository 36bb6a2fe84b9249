//! Where a graph comes from: a file, standard input or a built-in sample.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::PathBuf;

use crate::samples::{SAMPLES, Sample};
use crate::{Error, Import, ReadOptions, Result};

#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Stdin,
    Sample(&'static Sample),
}

impl Source {
    /// Reads a command's FILE: a path, `-`, or `sample:NAME`.
    pub fn from_argument(argument: OsString) -> Result<Self> {
        if argument == "-" {
            return Ok(Self::Stdin);
        }
        let Some(name) = argument.to_str().and_then(|text| text.strip_prefix("sample:")) else {
            return Ok(Self::File(argument.into()));
        };
        SAMPLES.iter().find(|sample| sample.name == name).map(Self::Sample).ok_or_else(|| {
            let names: Vec<&str> = SAMPLES.iter().map(|sample| sample.name).collect();
            Error::Invalid(format!("there is no such sample; the samples are {}", names.join(", ")))
        })
    }

    /// What to call it in a message or a title.
    pub fn name(&self) -> Cow<'_, str> {
        match self {
            Self::File(path) => path.to_string_lossy(),
            Self::Stdin => "standard input".into(),
            Self::Sample(sample) => format!("sample:{}", sample.name).into(),
        }
    }

    pub fn read(&self, options: &ReadOptions) -> Result<Import> {
        match self {
            Self::File(path) => Import::from_path(path, options),
            Self::Stdin => Import::from_reader(std::io::stdin(), &self.name(), options),
            Self::Sample(sample) => Import::from_reader(sample.bytes, sample.file_name, options),
        }
    }
}
