//! lsqt's own JSON: a graph with its backbone, positions and view. `docs/output.md` specifies it.
//!
//! Every later release must open version 1, so nothing here may change its meaning. The format's words
//! are defined once, on [`Saved`], and the writer takes them from there. Bundles follow from routes, and
//! in version 1 routes follow from the tree, so they are skipped and found again. Version 2 is written
//! only for a backbone with junctions or shortcuts, and its routes are read.

mod nodes;
mod parse;
mod record;
mod restore;

use std::borrow::Cow;
use std::io::BufRead;

use serde::{Deserialize, Serialize};

use crate::bundle::Network;
use crate::community::{Communities, Finding};
use crate::graph::Frame;
use crate::graph::time::Timing;
use crate::hierarchy::NodeTree;
use crate::{Graph, MapProjection, Progress, Result, WeightRole};

const WAY_NAMES: [&str; 4] = ["none", "forward", "backward", "both"];
const NEWEST_VERSION: u64 = 2;

/// What a saved file holds besides its graph.
#[derive(Clone, Debug)]
pub(crate) struct Saved {
    pub tree: NodeTree,
    pub weights: WeightRole,
    /// From version 2 on.
    pub routes: Option<SavedRoutes>,
    pub communities: Option<Communities>,
    pub is_atlas: bool,
    pub projection: Option<MapProjection>,
    /// Per node.
    pub positions: Option<Vec<glam::Vec2>>,
    /// Style, filters, pins and camera, which only the scene understands.
    pub view: Option<serde_json::Value>,
}

#[derive(Clone, Debug)]
pub(crate) struct SavedRoutes {
    /// Each edge's nodes, not yet checked against the links; `None` once they no longer apply.
    pub paths: Option<Vec<Box<[u32]>>>,
    pub detour: Option<f64>,
}

/// The object under `"lsqt"`. Only the version is required.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Header {
    version: u64,
    /// Whether the file holds only what filters showed. Its backbone is then not whole, and is not read.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    shown: bool,
    weights: WeightRole,
    /// The bound that the shortcuts were added to keep.
    #[serde(skip_serializing_if = "Option::is_none")]
    detour: Option<f64>,
    /// Whether the communities were linked for an atlas.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    atlas: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    projection: Option<MapProjection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    communities: Option<SavedCommunities>,
    /// These two are of the input that the graph was first read from.
    self_loops: u64,
    merged_edges: u64,
    #[serde(with = "FrameName")]
    input_frame: Frame,
    /// The keys of the attributes, in the input's order, which sparse records do not show.
    pub node_attributes: Vec<String>,
    pub edge_attributes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<SavedTime>,
    /// The keys whose values follow from the times and the view, and are not read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub derived_node_keys: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub derived_edge_keys: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<serde_json::Value>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SavedTime {
    #[serde(flatten)]
    pub timing: Timing,
    /// Those of a row's start and end. An edge has them if it is its own one row.
    pub keys: [String; 2],
}

#[derive(Debug, Serialize, Deserialize)]
struct SavedCommunities {
    #[serde(flatten)]
    finding: Finding,
    /// The key that holds a vertex's community, if they are used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    key: Option<String>,
    /// For each level of nesting within them, each vertex's part.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    parts: Vec<Vec<u32>>,
    /// The communities that other searches did not find again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    loose: Vec<u32>,
    /// What decided an earlier drawing's colours, if this one keeps them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rivals: Vec<Vec<u32>>,
}

impl Header {
    /// Whether the file lists junctions, and its paths are the truth about routes.
    pub fn lists_routes(&self) -> bool {
        self.version >= 2
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Frame", rename_all = "kebab-case")]
enum FrameName {
    YDown,
    YUp,
    Geographic,
}

impl Saved {
    /// The warning for a caller who may take the graph out of an import and leave the rest.
    pub const ONLY_THE_GRAPH: &str = "the saved backbone, positions and view are not part of the graph; \
        Drawing::open and Drawing::from_import keep them";
    /// The keys that lsqt gives a meaning in a vertex's record.
    pub const VERTEX_KEYS: &[&str] = &["id", "label", "parent", "x", "y", "input_x", "input_y", "non_finite"];
    /// The keys that lsqt gives a meaning in an edge's record.
    pub const EDGE_KEYS: &[&str] = &[
        "source",
        "target",
        "weight",
        "backward_weight",
        "direction",
        "backbone",
        "stretch",
        "bundle_size",
        "path",
        "non_finite",
    ];

    pub fn vertex_count(&self) -> usize {
        self.tree.parents.len() - self.tree.junctions.vertex_count()
    }

    /// A header of the oldest version that can hold the network, with no attributes or view yet.
    pub fn header(network: &Network, is_part: bool) -> Header {
        let graph = &network.graph;
        let input_frame = graph.coordinates().map(|coordinates| coordinates.frame).unwrap_or_default();
        if is_part {
            return Header { version: 1, shown: true, input_frame, ..Header::default() };
        }
        let is_spanning_tree = network.shortcuts().len() == 0
            && network.node_graph().edge_count() == graph.edge_count()
            && network.node_count() == graph.vertex_count();
        Header {
            version: if is_spanning_tree { 1 } else { 2 },
            weights: network.backbone().weight_role(),
            detour: network.detour().filter(|_| !is_spanning_tree),
            communities: network.backbone().communities().map(|communities| SavedCommunities {
                finding: communities.finding.clone(),
                key: Self::community_key(network),
                parts: communities.levels.iter().skip(1).map(|level| level.labels().to_vec()).collect(),
                loose: communities.loose(),
                rivals: communities.rivals.clone(),
            }),
            atlas: network.is_atlas(),
            projection: network.projection(),
            input_frame,
            self_loops: graph.self_loops(),
            merged_edges: graph.merged_edges(),
            ..Header::default()
        }
    }

    /// The key of a vertex's community, if they are used. It gives way to any attribute of that name.
    pub fn community_key(network: &Network) -> Option<String> {
        let mut key =
            network.finding().filter(|finding| finding.used).map(|_| "lsqt_community".to_owned())?;
        while network.graph.vertex_attributes().column(&key).is_some() {
            key.push('_');
        }
        Some(key)
    }

    /// The attribute's name, with one more underscore if it is a reserved key followed by any number.
    pub fn key_of_attribute<'a>(name: &'a str, reserved: &[&str]) -> Cow<'a, str> {
        if reserved.contains(&name.trim_end_matches('_')) { format!("{name}_").into() } else { name.into() }
    }

    /// For whether an edge, or a row, runs from source to target, and whether it runs back.
    pub fn way_name(ways: [bool; 2]) -> &'static str {
        WAY_NAMES[usize::from(ways[0]) + 2 * usize::from(ways[1])]
    }

    /// The part of an edge's weight that runs from its source to its target.
    pub fn forward_weight(total: f64, backward: f64) -> f64 {
        if backward.is_finite() { total - backward } else { total }
    }
}

/// Undoes [`Saved::key_of_attribute`].
fn attribute_of_key<'a>(key: &'a str, reserved: &[&str]) -> &'a str {
    key.strip_suffix('_').filter(|name| reserved.contains(&name.trim_end_matches('_'))).unwrap_or(key)
}

/// Whether text that starts with `head` is lsqt's own JSON: an object whose first member is `"lsqt"`.
pub(super) fn recognises(head: &[u8]) -> bool {
    let tokens = ["{", "\"lsqt\"", ":", "{"];
    tokens
        .iter()
        .try_fold(head, |rest, token| rest.trim_ascii_start().strip_prefix(token.as_bytes()))
        .is_some()
}

/// Reads decoded UTF-8. A file of what filters showed gives a graph alone.
pub(super) fn read(text: impl BufRead, name: &str, progress: &Progress) -> Result<(Graph, Option<Saved>)> {
    parse::file(text, name, progress)
}
