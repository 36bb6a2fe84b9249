//! Makes hairball graphs readable. lsqt finds a low-stretch spanning tree, the *backbone*, routes every
//! other edge along it, and draws the *bundles* that result.
//!
//! [`Drawing`] is the whole pipeline, as the program runs it:
//!
//! ```
//! use lsqt::{Drawing, Graph, Options, Progress};
//!
//! let graph = Graph::from_edges([("a", "b"), ("b", "c"), ("c", "d"), ("a", "c"), ("a", "d"), ("b", "d")])?;
//! let (options, progress) = (Options::default(), Progress::new());
//! let mut drawing = Drawing::from_graph(graph, &options, &progress)?;
//! assert_eq!(drawing.stats(0).average_stretch, 1.5);
//!
//! drawing.arrange(&options, &progress)?;
//! let image = drawing.figure()?.size(400, 300).render()?;
//! assert_eq!(image.to_rgba().len(), 400 * 300 * 4);
//! # Ok::<(), lsqt::Error>(())
//! ```
//!
//! [`Drawing::open`] starts from a file, and [`GraphBuilder`] makes a graph with weights, directions and
//! attributes. [`Figure::save`] writes PNG, SVG, PDF or HTML. A [`Progress`] follows or cancels any long step.
//! [`Settings`] takes any of the program's flags by name.
//! The stages can also be run one by one: [`Import`], [`Backbone`], [`Bundles`], [`Layout`], [`Figure`].
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `gpu` | on | Drawing with wgpu. Without it the CPU draws the same picture |
//! | `viewer` | on | The window, for the program |
//! | `cli` | on | The `lsqt` program |
//! | `arrow` | on | Reading Parquet and Arrow |
//! | `petgraph` | off | `Graph::from_petgraph` |

mod analysis;
mod bundle;
mod cache;
mod canonical;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod community;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod embedding;
mod error;
mod figure;
#[cfg(feature = "cli")]
mod generate;
mod globe;
mod graph;
mod hierarchy;
mod layout;
mod memory;
#[cfg(any(feature = "arrow", feature = "gpu"))]
mod panics;
mod pipeline;
mod progress;
mod random;
mod read;
mod render;
mod samples;
#[cfg_attr(
    not(feature = "viewer"),
    allow(dead_code, unused_imports, reason = "only the viewer asks some things of a scene")
)]
mod scene;
mod sets;
mod settings;
mod shape;
mod signals;
mod subset;
mod text;
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the viewer traces a GPU"))]
mod trace;
mod tree;
#[cfg(feature = "viewer")]
mod viewer;
mod weights;
mod write;

pub use analysis::{Condition, Follow, Hallmark, Scores, VertexMeasure};
pub use bundle::{Bundle, Bundles};
pub use community::Grouping;
pub use error::{Error, Result};
pub use figure::Figure;
pub use globe::MapProjection;
pub use graph::{Direction, Graph, GraphBuilder, Value};
pub use hierarchy::Hierarchy;
pub use layout::{Layout, LayoutKind, LayoutOptions};
pub use pipeline::{
    Drawing, Earlier, Excerpt, ExportFormat, Group, Measures, Options, Routes, Stats, TimeOptions,
};
pub use progress::Progress;
pub use read::{Format, Import, ReadOptions, Undeclared};
pub use render::{Image, Renderer};
pub use scene::{Colour, ColourScale, EdgeColouring, Mode, Palette, Style, Theme, VertexChannel, WidthScale};
pub use settings::{Setting, Settings};
pub use subset::{Change, Changes, Filter, Subset};
pub use tree::{Backbone, Effort, TreeKind, TreeOptions};
pub use weights::WeightRole;
