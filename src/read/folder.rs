//! A folder of parts, as Spark, Dask and DuckDB write a table.

use std::path::{Path, PathBuf};

use super::fault::{file_fault, quoted};
use super::limits::MAX_DEPTH;
use crate::{Error, Format, Result};

/// What Hive calls a partition whose value is missing.
const NO_VALUE: &str = "__HIVE_DEFAULT_PARTITION__";

/// The files in a folder and those inside it, in order, less its writer's own notes.
pub(super) fn parts(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut folders, mut files) = (vec![(folder.to_owned(), 0)], Vec::new());
    while let Some((folder, depth)) = folders.pop() {
        for entry in folder.read_dir().map_err(|cause| Error::io(&folder, cause))? {
            let entry = entry.map_err(|cause| Error::io(&folder, cause))?;
            let name = entry.file_name().to_string_lossy().into_owned();
            match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                _ if name == "_delta_log" => {
                    return Err(file_fault(
                        "this is a Delta table, whose old files would be read too; export it as Parquet",
                    ));
                }
                _ if name.starts_with(['_', '.']) && !name.contains('=') => {}
                true if depth < MAX_DEPTH => folders.push((entry.path(), depth + 1)),
                _ if matches!(Format::hinted_by(&name), Some(Format::Parquet | Format::Arrow))
                    || !name.contains('.') =>
                {
                    files.push(entry.path())
                }
                _ => {
                    let cause =
                        "which is no part in Parquet or Arrow; open one file, or pipe in parts that are text";
                    return Err(file_fault(format!(
                        "this is a folder, and holds {}, {cause}",
                        quoted(&name)
                    )));
                }
            }
        }
    }
    files.sort();
    Ok(files)
}

/// The columns that the folders between `folder` and one of its parts name, as `year=2024` does.
pub(super) fn constants(folder: &Path, part: &Path) -> Vec<(String, String)> {
    let between = part.strip_prefix(folder).ok().and_then(Path::parent).into_iter().flatten();
    let named = between.filter_map(|name| name.to_str()?.split_once('='));
    named.map(|(name, value)| (unescaped(name), unescaped(value).replace(NO_VALUE, ""))).collect()
}

/// A folder's name with each `%20` and the like as its character.
fn unescaped(name: &str) -> String {
    let mut pieces = name.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let code = piece.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok());
        bytes.push(code.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if code.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
