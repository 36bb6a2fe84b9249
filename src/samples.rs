//! The graphs that are compiled in. `datasets/README.md` gives their credits and terms.

/// A built-in graph, opened as `sample:NAME`.
pub(crate) struct Sample {
    pub name: &'static str,
    /// One line, for a menu.
    pub description: &'static str,
    pub file_name: &'static str,
    pub bytes: &'static [u8],
}

impl std::fmt::Debug for Sample {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

/// Smallest first. The first is the one that opens when no file is named.
pub(crate) static SAMPLES: [Sample; 0] = [];
