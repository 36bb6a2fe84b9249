//! Hierarchies: trees that are given rather than found, whose inner nodes need not be vertices.
//!
//! `sources` reads one from ids or attributes, and `tree` turns its groups into junctions.

mod likely;
mod sources;
mod tree;

pub(crate) use tree::NodeTree;

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// Where the tree to route along comes from. It parses from, and displays as, `--hierarchy`'s value.
///
/// ```
/// let hierarchy: lsqt::Hierarchy = "by:lobe,gyrus".parse()?;
/// assert_eq!(hierarchy, lsqt::Hierarchy::By(vec!["lobe".into(), "gyrus".into()]));
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hierarchy {
    /// This attribute holds the id, or the label, of each vertex's parent.
    Parent(String),
    /// Ids are paths, with this separator.
    Path(String),
    /// The values of these attributes are nested groups, outermost first.
    By(Vec<String>),
    /// The file's own nesting.
    File,
    /// The communities.
    Community,
}

impl FromStr for Hierarchy {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once(':').unwrap_or((text, "")) {
            ("file", "") => Ok(Self::File),
            ("community", "") => Ok(Self::Community),
            ("parent", name) if !name.is_empty() => Ok(Self::Parent(name.into())),
            ("path", separator) if !separator.is_empty() => Ok(Self::Path(separator.into())),
            ("by", names) if !names.split(',').any(str::is_empty) => {
                Ok(Self::By(names.split(',').map(String::from).collect()))
            }
            _ => Err(Error::Invalid(format!(
                "{text:?} is not a hierarchy: expected parent:ATTRIBUTE, path:SEPARATOR, by:A,B, file or \
                 community"
            ))),
        }
    }
}

impl fmt::Display for Hierarchy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Parent(name) => write!(out, "parent:{name}"),
            Self::Path(separator) => write!(out, "path:{separator}"),
            Self::By(names) => write!(out, "by:{}", names.join(",")),
            Self::File => out.write_str("file"),
            Self::Community => out.write_str("community"),
        }
    }
}
