//! Chooses a layout, and makes the backbone and the positions together where each depends on the other.

use std::sync::Arc;

use glam::Vec2;

use super::{Drawing, Options, Origin, Seconds, like, ties, timed};
use crate::bundle::Network;
use crate::canonical::Canonical;
use crate::community::{Communities, Verdict};
use crate::globe::Ground;
use crate::layout::{self, Projection};
use crate::shape::is_best_unbundled;
use crate::{
    Backbone, Colour, EdgeColouring, Graph, Layout, LayoutKind, MapProjection, Mode, Progress, Result, Style,
    TreeKind, TreeOptions, VertexChannel,
};

/// The strength at which a small graph's edges only lean towards their routes.
const SLACK: f32 = 0.2;

/// Shows on both themes.
const TIE_COLOUR: Colour = Colour::rgb(112, 140, 190);

/// A network, with positions if they had to be found with it.
pub(super) struct Drawn {
    pub network: Network,
    pub placed: Option<(LayoutKind, Vec<Vec2>)>,
}

impl Drawing {
    /// Lays the backbone out anew, as the options say. Any shortcuts are then found for the new positions.
    ///
    /// [`LayoutKind::Atlas`], [`LayoutKind::Whole`], [`LayoutKind::Auto`] and [`Options::like`] replace the
    /// backbone too. The communities stay, unless the options ask for a tree.
    pub fn arrange(&mut self, options: &Options, progress: &Progress) -> Result<()> {
        // A preference was heeded when the drawing was made, and must not replace a saved backbone now.
        let projection = options.implied_projection();
        let options = Options { prefer_auto: false, ..options.clone() };
        let options = Options { projection, ..options.resolved(self.graph(), None)?.0 };
        if options.makes_backbone() && self.network.junctions().is_none() {
            let backbone = self.network.backbone();
            let known = backbone.communities().filter(|_| options.tree.is_none());
            let mut tree = options.for_tree(progress);
            tree.weights = options.tree.as_ref().map_or(backbone.weight_role(), |tree| tree.weights);
            let (graph, seconds) = (&self.network.graph, &mut self.seconds);
            let Drawn { network, placed } = draw(graph, known, &tree, &options, seconds, &mut self.warnings)?;
            self.network = Arc::new(network);
            if let Some(placed) = placed {
                return self.take_layout(placed, &options, progress);
            }
        }
        let choices = options.for_layout(&self.network.graph, self.network.junctions(), progress)?;
        let layout = timed("layout", &mut 0.0, || Layout::of_network(&self.network, &choices))?;
        let is_new = |warning: &&String| !self.warnings.contains(warning);
        self.warnings.extend(Vec::from_iter(layout.warnings().iter().filter(is_new).cloned()));
        self.positions = Some(Arc::new(layout.into_points()));
        let asked = projection.filter(|_| matches!(choices.kind, LayoutKind::Input | LayoutKind::Map));
        let settled = asked.and_then(|_| Projection::of(self.graph(), asked));
        self.set_projection(settled.map(|settled| settled.projector.into()));
        let kind = if choices.kind == LayoutKind::Auto { LayoutKind::Force } else { choices.kind };
        self.origin = Origin::Layout { kind, root: options.root, was_chosen: false };
        self.reroute(options.detour.or(self.network.detour()), progress)
    }

    /// The projection of a map, with its centre.
    pub fn projection(&self) -> Option<MapProjection> {
        let behind = Projection::behind(self.graph(), self.network.projection(), self.positions.as_ref()?);
        Some(behind?.projector.into())
    }

    pub(super) fn set_projection(&mut self, projection: Option<MapProjection>) {
        if projection != self.network.projection() {
            self.network = Arc::new(Network::clone(&self.network).projected(projection));
        }
    }

    /// The layout that placed the vertices, where that is known. It is never [`LayoutKind::Auto`], but what that
    /// chose.
    pub fn layout(&self) -> Option<LayoutKind> {
        match self.origin {
            Origin::Layout { kind, .. } => Some(kind),
            Origin::Saved => self.network.is_atlas().then_some(LayoutKind::Atlas),
            Origin::Caller => None,
        }
    }

    /// What a picture would choose in place of [`LayoutKind::Force`]. A saved file leaves it no choice.
    #[cfg(feature = "cli")]
    pub(crate) fn suited_layout(&self) -> Option<LayoutKind> {
        let kind = match super::options::is_a_map(self.graph()) {
            true => LayoutKind::Map,
            false => layout::choose(self.graph(), self.network.backbone().communities()),
        };
        (kind != LayoutKind::Force && !self.input.was_saved).then_some(kind)
    }

    /// The style, changed where it would hide the shape that an atlas, `whole` or `auto` is there to show.
    pub(super) fn adapted(&self, mut style: Style) -> Style {
        let network = &self.network;
        let shows_shape = match self.origin {
            Origin::Layout { kind, was_chosen, .. } => was_chosen || kind == LayoutKind::Whole,
            _ => false,
        };
        let has_remainder = network.totals().max_stretch > 1;
        if (shows_shape || network.is_atlas()) && is_best_unbundled(self.graph()) && has_remainder {
            // Bands would make a star of every clique.
            (style.mode, style.strength, style.edge_colouring) = (Mode::Edges, SLACK, EdgeColouring::Ends);
        }
        if network.is_atlas() && ties::are_plain(self.graph()) {
            // A band that took the colour of one of its groups would seem to belong to that one.
            (style.mode, style.bundle_colour) = (Mode::Bundles, Some(TIE_COLOUR));
            style.labels = Some(ties::label_count(self.graph()));
            if style.colour_by == VertexChannel::Branch {
                style.colour_by = VertexChannel::None;
            }
        }
        let is_mesh =
            network.finding().is_some_and(|finding| finding.verdict == Verdict::Mesh && !finding.used);
        if is_mesh && network.detour().is_some() && style.colour_by == VertexChannel::Community {
            // The tree's branches would be taken for communities, and here they do not even shape the drawing.
            style.colour_by = VertexChannel::None;
        }
        style
    }

    /// Takes the positions that came with the network, and adds the shortcuts that they call for.
    pub(super) fn take_layout(
        &mut self,
        (kind, points): (LayoutKind, Vec<Vec2>),
        options: &Options,
        progress: &Progress,
    ) -> Result<()> {
        self.positions = Some(Arc::new(points));
        let was_chosen = options.layout == Some(LayoutKind::Auto);
        self.origin = Origin::Layout { kind, root: options.root.clone(), was_chosen };
        match (Options { layout: Some(kind), ..options.clone() }).implied_detour() {
            Some(detour) => self.reroute(Some(detour), progress),
            None => Ok(()),
        }
    }
}

/// Finds a backbone for the graph, round the `known` communities or else those that `tree` asks for.
pub(super) fn draw(
    graph: &Arc<Graph>,
    known: Option<&Communities>,
    tree: &TreeOptions,
    options: &Options,
    seconds: &mut Seconds,
    warnings: &mut Vec<String>,
) -> Result<Drawn> {
    let progress = &tree.progress;
    let mut canonical = timed("number", &mut seconds.tree, || Canonical::new(graph))?;
    if let Some(earlier) = &options.like {
        return timed("follow", &mut seconds.tree, || {
            like::follow(graph, canonical, earlier, tree, options, warnings)
        });
    }
    // A flag for communities says which groups to collapse, so it does not turn the automatic picture off.
    let is_picture =
        options.prefer_auto && options.layout.is_none() && options.root.is_none() && options.detour.is_none();
    let is_atlas = matches!(options.layout, Some(LayoutKind::Auto | LayoutKind::Atlas));
    if (is_picture || is_atlas) && ties::are_plain(graph) {
        return ties::draw(graph, tree, &options.for_layout(graph, None, progress)?);
    }
    let communities = match known {
        Some(known) => Some(known.picked(&canonical.originals)),
        None => {
            timed("communities", &mut seconds.communities, || Communities::find(&canonical, &tree.search()))?
        }
    };
    let (copy, mut choices) = (&canonical.graph, options.for_layout(graph, None, progress)?);
    choices.root = choices.root.map(|root| canonical.numbers[root as usize]);
    if choices.kind == LayoutKind::Auto {
        choices.kind = timed("choose", &mut seconds.tree, || layout::choose(copy, communities.as_ref()));
    }
    let (backbone, points) = match choices.kind {
        LayoutKind::Atlas => {
            let backbone = timed("tree", &mut seconds.tree, || Backbone::within(copy, communities, tree))?;
            let (points, routing) = timed("layout", &mut 0.0, || layout::atlas(copy, &backbone, &choices))?;
            let placed = Some((choices.kind, canonical.restore(&points)));
            let network =
                timed("bundle", &mut seconds.bundle, || routing.network(canonical, graph.clone(), progress))?;
            return Ok(Drawn { network, placed });
        }
        LayoutKind::Whole => {
            let points = timed("layout", &mut 0.0, || layout::whole(copy, &choices))?;
            let find = || match tree.kind {
                // As on a map, the tree that stretches routes least is the one that is shortest on the page.
                TreeKind::Refined => {
                    Ok(Backbone::shortest(copy, &Ground::flat(&points), tree)?.with_communities(communities))
                }
                _ => Backbone::around(copy, communities, tree),
            };
            (timed("tree", &mut seconds.tree, find)?, Some(points))
        }
        _ => {
            let backbone = timed("tree", &mut seconds.tree, || Backbone::around(copy, communities, tree))?;
            let place = || {
                timed("layout", &mut 0.0, || Layout::as_numbered(canonical.take_graph(), &backbone, &choices))
            };
            let layout = options.makes_backbone().then(place).transpose()?;
            (backbone, layout.map(Layout::into_points))
        }
    };
    let placed = points.map(|points| (choices.kind, canonical.restore(&points)));
    let bundle = move || {
        let backbone = backbone.restored(&canonical)?;
        drop(canonical);
        Network::spanned(graph.clone(), backbone, progress)
    };
    Ok(Drawn { network: timed("bundle", &mut seconds.bundle, bundle)?, placed })
}
