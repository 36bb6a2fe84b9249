//! Makes hairball graphs readable. lsqt finds a low-stretch spanning tree, the *backbone*, routes every
//! other edge along it, and draws the *bundles* that result.
//!
//! ```
//! use lsqt::{Backbone, Bundles, Figure, Graph, Layout, Progress};
//!
//! let graph = Graph::from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("a", "c"), ("a", "d"), ("b", "d")])?;
//! let backbone = Backbone::new(&graph, &Default::default())?;
//! let bundles = Bundles::new(&graph, &backbone, &Progress::new())?;
//! assert_eq!(bundles.average_stretch(), 1.5);
//!
//! let layout = Layout::new(&graph, &backbone, &Default::default())?;
//! let image = Figure::new(graph, backbone, bundles, &layout)?.size(400, 300).render()?;
//! assert_eq!(image.to_rgba().len(), 400 * 300 * 4);
//! # Ok::<(), lsqt::Error>(())
//! ```
//!
//! [`Import`] reads a graph from a file, and [`GraphBuilder`] makes one with weights, directions and
//! attributes. [`Figure::save`] writes PNG, SVG or PDF. A [`Progress`] follows or cancels any long step.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `gpu` | on | Drawing with wgpu. Without it the CPU draws the same picture |
//! | `viewer` | on | The window, for the program |
//! | `cli` | on | The `lsqt` program |
//! | `petgraph` | off | `Graph::from_petgraph` |

// Much of the crate serves only the program and its window. The full build is the one held to this lint.
#![cfg_attr(not(all(feature = "cli", feature = "viewer")), allow(dead_code, unused_imports))]

mod bundle;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod figure;
mod generate;
mod graph;
mod layout;
mod pipeline;
mod progress;
mod random;
mod read;
mod render;
mod samples;
mod scene;
mod text;
mod trace;
mod tree;
#[cfg(feature = "viewer")]
mod viewer;
mod write;

pub use bundle::{Bundle, Bundles};
pub use error::{Error, Result};
pub use figure::Figure;
pub use graph::{Direction, Graph, GraphBuilder, Value};
pub use layout::{Layout, LayoutKind, LayoutOptions};
pub use progress::Progress;
pub use read::{Format, Import, ReadOptions};
pub use render::{Image, Renderer};
pub use scene::{Colour, EdgeColouring, Mode, Style, Theme, VertexChannel, WidthScale};
pub use tree::{Backbone, Effort, TreeKind, TreeOptions, WeightRole};
