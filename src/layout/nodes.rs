//! Layouts of a network, whose nodes may include junctions.

use std::borrow::Cow;

use glam::{DVec2, Vec2};

use super::{Layout, LayoutKind, LayoutOptions, circle, draw_and_pack, input};
use crate::bundle::Network;
#[cfg(feature = "viewer")]
use crate::canonical::Canonical;
use crate::{Error, Graph, MapProjection, Result};

impl Layout {
    /// A position for each node. A hierarchy hangs from its top unless the options give another root.
    pub(crate) fn of_network(network: &Network, options: &LayoutOptions) -> Result<Self> {
        let (nodes, backbone) = (Cow::Borrowed(network.node_graph()), network.backbone());
        if network.junctions().is_none() {
            return Self::new(&nodes, backbone, options);
        }
        let options =
            LayoutOptions { root: options.root.or(backbone.roots().first().copied()), ..options.clone() };
        match options.kind {
            LayoutKind::Input | LayoutKind::Map => {
                let layout = Self::of_input(&network.graph, options.projection)?;
                Ok(Self { positions: with_junctions(network, layout.positions), ..layout })
            }
            // The order of an atlas or of a listing of files is one that its readers know.
            LayoutKind::Circle if network.finding().is_none() => {
                draw_and_pack(nodes, backbone, &options, false, |tree, _| Ok(circle::circle(tree)))
            }
            LayoutKind::Atlas => Err(Error::Invalid(
                "an atlas links communities by their own edges, and cannot follow a hierarchy".into(),
            )),
            LayoutKind::Auto => {
                Self::as_numbered(nodes, backbone, &LayoutOptions { kind: LayoutKind::Force, ..options })
            }
            _ => Self::as_numbered(nodes, backbone, &options),
        }
    }

    pub(crate) fn of_input(graph: &Graph, projection: Option<MapProjection>) -> Result<Self> {
        input::input(graph, projection)
    }

    /// For the straight-edged drawing beside the bundled one: the file's positions, or else those that all edges
    /// give. It owes nothing to a hierarchy.
    #[cfg(feature = "viewer")]
    pub(crate) fn of_all_edges(network: &Network, options: &LayoutOptions) -> Result<Self> {
        let points = if input::has_positions(&network.graph) {
            input::input(&network.graph, network.projection())?.positions
        } else {
            let canonical = Canonical::new(&network.graph)?;
            canonical.restore(&super::whole(&canonical.graph, options)?)
        };
        Ok(Self::from_points(with_junctions(network, points)))
    }
}

/// Adds to the vertices' positions those of the junctions, each at the mean of the vertices it holds.
pub(crate) fn with_junctions(network: &Network, mut points: Vec<Vec2>) -> Vec<Vec2> {
    let mut sums: Vec<(DVec2, f64)> = points.iter().map(|point| (point.as_dvec2(), 1.0)).collect();
    sums.resize(network.node_count(), (DVec2::ZERO, 0.0));
    for &node in network.order().iter().rev() {
        if let Some(parent) = network.backbone().parent(node) {
            let ((sum, count), above) = (sums[node as usize], &mut sums[parent as usize]);
            *above = (above.0 + sum, above.1 + count);
        }
    }
    points.extend(sums[points.len()..].iter().map(|(sum, count)| (sum / count.max(1.0)).as_vec2()));
    points
}
