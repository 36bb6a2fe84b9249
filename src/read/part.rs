//! The two parts that a graph may come in.

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Edges,
    Vertices,
}

impl Part {
    /// What the name of a sheet, or of a file in an archive, says it holds.
    pub fn named_by(name: &str) -> Option<Self> {
        let name = name.rsplit('/').next().unwrap_or_default().to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        match (has(&["edge", "link"]), has(&["node", "vertices", "vertex"])) {
            (true, false) => Some(Self::Edges),
            (false, true) => Some(Self::Vertices),
            _ => None,
        }
    }
}
