//! What the comments at the top of SNAP's and KONECT's edge lists say.

use super::rows::Row;

#[derive(Default)]
pub(super) struct Claims {
    pub directed: Option<bool>,
    /// Whether each column numbers its vertices apart from the other, both from 1.
    pub bipartite: bool,
    /// A count of edges, and the line that gives it.
    pub edges: Option<(usize, u64)>,
}

impl Claims {
    pub fn of(comments: &[Row]) -> Self {
        let mut claims = Self::default();
        let mut after_konect_banner = false;
        for row in comments {
            let text = row.comment.as_deref().unwrap_or_default().to_ascii_lowercase();
            let words: Vec<&str> = text.split_ascii_whitespace().take(5).collect();
            let count = match words[..] {
                ["nodes:", _, "edges:", count] => Some(count),
                [count, _, _] if after_konect_banner => Some(count),
                _ => None,
            };
            claims.edges = claims.edges.or(count.and_then(|count| Some((count.parse().ok()?, row.line))));
            after_konect_banner = matches!(words[..], ["sym" | "asym" | "bip"] | ["sym" | "asym" | "bip", _]);
            match words[..] {
                [kind, ..] if after_konect_banner => {
                    (claims.directed, claims.bipartite) = (Some(kind == "asym"), kind == "bip");
                }
                [kind @ ("directed" | "undirected"), ..] if claims.directed.is_none() => {
                    claims.directed = Some(kind == "directed");
                }
                _ => {}
            }
        }
        claims
    }
}
