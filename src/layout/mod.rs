//! Positions for the backbone's vertices.
//!
//! Each component is rooted (`tree`), has its siblings ordered (`order`) and is drawn by itself
//! (`force`, `radial`, `tidy` or `circle`); then the drawings are packed (`pack`). An `atlas` draws each
//! community so, and `whole` owes nothing to the backbone. `docs/layouts.md` has more.

mod atlas;
mod circle;
mod contacts;
mod force;
mod forces;
mod geometry;
mod input;
mod newcomers;
mod nodes;
mod open_out;
mod order;
mod pack;
mod pivots;
mod projection;
mod radial;
#[cfg(feature = "viewer")]
mod relax;
mod space;
mod spacing;
mod stress;
#[cfg(test)]
mod testing;
mod tidy;
mod tree;
mod whole;

#[cfg(feature = "viewer")]
pub(crate) use atlas::unlinked;
pub(crate) use atlas::{atlas, relinked};
pub(crate) use newcomers::completed;
pub(crate) use nodes::with_junctions;
pub(crate) use projection::{Projection, ground, ground_of_input, with_shortcuts};
#[cfg(feature = "viewer")]
pub(crate) use relax::Relaxation;
pub(crate) use whole::whole;

use std::borrow::Cow;

use glam::Vec2;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::force::{Groups, force};
use self::pack::Piece;
use self::radial::radial;
use self::tidy::tidy;
use self::tree::Tree;
use crate::canonical::Canonical;
use crate::community::{Communities, Verdict};
use crate::shape::{self, Topology};
use crate::{Backbone, Error, Graph, MapProjection, Progress, Result};

/// In the units of a drawing, in which neighbouring leaves are about 1 apart.
const COMPONENT_GAP: f32 = 2.5;

/// A way to place the vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LayoutKind {
    /// Force-directed, with no crossings in the backbone
    #[default]
    Force,
    /// Reingold-Tilford, in rings about the root
    Radial,
    /// Reingold-Tilford, in rows below the root
    Tidy,
    /// The file's own x and y, or longitude and latitude
    Input,
    /// The file's own positions, with shortcuts that keep routes near the straight line
    Map,
    /// Vertices on a ring, in the order of a hierarchy
    Circle,
    /// Each community in a disc, placed and linked by its ties to the others
    Atlas,
    /// Placed by all edges, for meshes, road networks and nearest-neighbour graphs
    Whole,
    /// Whichever of atlas, whole, force and map suits the graph
    Auto,
}

impl LayoutKind {
    /// What `--layout` calls it.
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// What [`LayoutKind::Auto`] makes of a graph that is no map.
pub(crate) fn choose(graph: &Graph, communities: Option<&Communities>) -> LayoutKind {
    let groups = communities.and_then(|found| found.levels.first()).filter(|groups| groups.count() > 1);
    let verdict = communities.map(|found| found.finding.verdict);
    let is_spread = || {
        !crate::tree::is_forest(graph)
            && (verdict == Some(Verdict::Mesh) || Topology::of(graph) == Topology::Spread)
    };
    match groups {
        // Dense groups that stand in a ring or a grid have a shape, but an atlas shows it best.
        Some(groups) if !is_spread() || shape::are_dense(graph, groups.labels()) => LayoutKind::Atlas,
        None if !is_spread() => LayoutKind::Force,
        _ => LayoutKind::Whole,
    }
}

/// Options for [`Layout::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LayoutOptions {
    /// Which layout.
    pub kind: LayoutKind,
    /// The vertex to root its component at, in place of the tree's centre. The backbone keeps its own.
    pub root: Option<u32>,
    /// The width of the frame to fill, over its height. Shapes beyond 20 to 1 count as 20 to 1.
    pub aspect: f32,
    /// The same seed gives the same layout, on any number of threads.
    pub seed: u64,
    /// For longitudes and latitudes. `None` is equirectangular.
    pub projection: Option<MapProjection>,
    /// Watches or cancels the work.
    pub progress: Progress,
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self {
            kind: LayoutKind::Force,
            root: None,
            aspect: 1.6,
            seed: 0,
            projection: None,
            progress: Progress::new(),
        }
    }
}

impl LayoutOptions {
    /// The aspect, within what can be filled.
    fn frame(&self) -> f32 {
        self.aspect.clamp(0.05, 20.0)
    }

    pub(crate) fn check(&self, count: usize) -> Result<()> {
        let problem = if !(self.aspect.is_finite() && self.aspect > 0.0) {
            format!("the aspect must be a positive number, not {}", self.aspect)
        } else if let Some(root) = self.root.filter(|&root| root as usize >= count) {
            format!("there is no vertex {root} to root the layout at: the graph has {count} vertices")
        } else {
            return Ok(());
        };
        Err(Error::Invalid(problem))
    }
}

/// The size in pixels of a figure in which a point is a pixel, and the default.
pub(crate) const NATURAL_SIZE: glam::UVec2 = glam::UVec2::new(1600, 1000);

/// A finite position for every vertex. y runs down the page.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    positions: Vec<Vec2>,
    warnings: Vec<String>,
}

impl Layout {
    /// Lays the backbone out. Shortcuts, as on a map or an atlas, and the junctions of a circle need a
    /// [`DiscTree`](crate::Drawing).
    ///
    /// Fails if the aspect is not a positive number, the root is not a vertex, the backbone is not
    /// this graph's, or [`LayoutKind::Input`] finds no positions.
    pub fn new(graph: &Graph, backbone: &Backbone, options: &LayoutOptions) -> Result<Self> {
        options.check(graph.vertex_count())?;
        backbone.check_graph(graph)?;
        if matches!(options.kind, LayoutKind::Input | LayoutKind::Map) {
            return input::input(graph, options.projection);
        }
        let mut canonical = Canonical::new(graph)?;
        let options = LayoutOptions {
            root: options.root.map(|root| canonical.numbers[root as usize]),
            ..options.clone()
        };
        let backbone = backbone.adopted(&canonical)?;
        let layout = Self::as_numbered(canonical.take_graph(), &backbone, &options)?;
        Ok(Self::from_points(canonical.restore(&layout.positions)))
    }

    /// The same, with ties broken by the graph's own numbers, and nothing checked. A graph that is given away is
    /// freed before the layout reaches its peak of memory.
    pub(crate) fn as_numbered(
        graph: Cow<Graph>,
        backbone: &Backbone,
        options: &LayoutOptions,
    ) -> Result<Self> {
        options.progress.begin("laying out", graph.vertex_count() as u64)?;
        let total = graph.vertex_count();
        match options.kind {
            LayoutKind::Auto => {
                let kind = choose(&graph, backbone.communities());
                Self::as_numbered(graph, backbone, &LayoutOptions { kind, ..options.clone() })
            }
            LayoutKind::Atlas => Ok(Self::from_points(atlas(&graph, backbone, options)?.0)),
            LayoutKind::Whole => whole(&graph, options).map(Self::from_points),
            LayoutKind::Force => {
                let (groups, opens_out) = (Groups::new(backbone), open_out::is_worth_it(&graph));
                by_component(graph, backbone, options, |tree, aspect| {
                    let mut points = force(tree, &groups, aspect, total, options)?;
                    if opens_out {
                        open_out::open_out(tree, &mut points);
                    }
                    Ok(points)
                })
            }
            LayoutKind::Radial => {
                by_component(graph, backbone, options, |tree, aspect| Ok(radial(tree, aspect)))
            }
            LayoutKind::Tidy => by_component(graph, backbone, options, |tree, aspect| Ok(tidy(tree, aspect))),
            LayoutKind::Circle => by_component(graph, backbone, options, |tree, _| Ok(circle::circle(tree))),
            LayoutKind::Input | LayoutKind::Map => input::input(&graph, options.projection),
        }
    }

    /// The vertex's x and y.
    pub fn position(&self, vertex: u32) -> [f32; 2] {
        self.positions[vertex as usize].into()
    }

    /// What had to be made up, such as positions the file lacked.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn from_points(positions: Vec<Vec2>) -> Self {
        Self { positions, warnings: Vec::new() }
    }

    pub(crate) fn into_points(self) -> Vec<Vec2> {
        self.positions
    }

    pub(crate) fn points(&self) -> &[Vec2] {
        &self.positions
    }
}

/// Draws each component, given its tree and the aspect to aim for, and packs the drawings.
fn by_component(
    graph: Cow<Graph>,
    backbone: &Backbone,
    options: &LayoutOptions,
    draw: impl Fn(&Tree, f32) -> Result<Vec<Vec2>> + Sync,
) -> Result<Layout> {
    draw_and_pack(graph, backbone, options, true, draw)
}

/// The same, with siblings left in the backbone's order unless `orders_siblings`.
fn draw_and_pack(
    graph: Cow<Graph>,
    backbone: &Backbone,
    options: &LayoutOptions,
    orders_siblings: bool,
    draw: impl Fn(&Tree, f32) -> Result<Vec<Vec2>> + Sync,
) -> Result<Layout> {
    let mut tops = backbone.roots().to_vec();
    tops.sort_by_key(|&top| std::cmp::Reverse(backbone.subtree(top).len()));
    // Communities break a mesh's drawing up anyway.
    let may_be_mesh =
        orders_siblings && backbone.community(0).is_none() && Topology::of(&graph) == Topology::Spread;
    let trees: Vec<Tree> =
        tops.par_iter().map(|&top| Tree::new(&graph, backbone, top, options.root)).collect();
    let total = graph.vertex_count();
    drop(graph);
    let draw_one = |mut tree: Tree| {
        if orders_siblings {
            order::order_siblings(&mut tree, may_be_mesh);
        }
        options.progress.advance(0)?;
        let own_aspect = own_aspect(options.frame(), tree.len() as f32 / total as f32);
        let lines = (0..).zip(&tree.parents).skip(1).map(|(node, &parent)| [node, parent]).collect();
        Ok(Piece { points: draw(&tree, own_aspect)?, vertices: tree.vertices, lines })
    };
    let pieces: Vec<Piece> = trees.into_par_iter().map(draw_one).collect::<Result<_>>()?;
    Ok(Layout::from_points(packed(&pieces, total, options)))
}

/// The positions of `count` vertices, once their components' drawings are packed. Those come largest first.
fn packed(pieces: &[Piece], count: usize, options: &LayoutOptions) -> Vec<Vec2> {
    let mut positions = vec![Vec2::ZERO; count];
    for (piece, shift) in pieces.iter().zip(pack::pack(pieces, options.frame(), COMPONENT_GAP)) {
        piece
            .vertices
            .iter()
            .zip(&piece.points)
            .for_each(|(&vertex, &point)| positions[vertex as usize] = point + shift);
    }
    positions
}

/// The shape for a component with this share of the vertices. Large ones stand side by side, and
/// a tenth of the graph fits in the corners.
fn own_aspect(aspect: f32, share: f32) -> f32 {
    let part = (share + 0.1).min(1.0);
    match share {
        ..0.3 => 1.0,
        _ if aspect >= 1.0 => aspect * part,
        _ => aspect / part,
    }
}
