//! Synthetic graphs, for benchmarks and trials.

/// A family of graphs and a size, such as `grid:64x64`.
#[derive(Clone, Debug)]
pub(crate) struct Spec(u32);

impl std::str::FromStr for Spec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let count = text.strip_prefix("path:").and_then(|count| count.parse().ok());
        count.map(Self).ok_or_else(|| "expected path:VERTICES".to_owned())
    }
}

impl Spec {
    /// The forms a spec takes, for `--help`.
    pub const HELP: &str = "path:VERTICES";

    /// The number of vertices, and the edges between them.
    pub fn generate(&self, _seed: u64) -> crate::Result<(u32, Vec<[u32; 2]>)> {
        Ok((self.0, (1..self.0).map(|vertex| [vertex - 1, vertex]).collect()))
    }
}
