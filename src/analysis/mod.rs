//! Questions about a graph's vertices: which matter, how they are connected, and what lies in a part.
//!
//! Nothing here knows of backbones or pictures. docs/questions.md explains the whole.

mod arcs;
mod betweenness;
mod cohesion;
mod collapse;
mod condition;
mod hallmarks;
mod measure;
mod near;
mod pagerank;
#[cfg(test)]
mod tests;
mod walk;

pub use arcs::Follow;
pub use condition::Condition;
pub use hallmarks::Hallmark;
pub use measure::{Scores, VertexMeasure};

pub(crate) use collapse::{Cluster, MEMBERS, collapse, groups_by};
pub(crate) use hallmarks::hallmarks;
pub(crate) use measure::{KnownScores, Measurable};
pub(crate) use near::find_vertex;
pub(crate) use walk::{shortest_path, within};
