//! Options that say how to find the backbone and lay it out.

use super::argument::put;
use super::{Plan, Section, command, setting};
use crate::bundle::check_detour;
use crate::community::Communities;
use crate::tree::check_growth;
use crate::{
    Earlier, Effort, Grouping, Hierarchy, LayoutKind, MapProjection, TreeKind, TreeOptions, WeightRole,
};

pub(super) const BACKBONE: Section = Section {
    heading: "Backbone",
    commands: command::WITH_A_GRAPH,
    settings: &[
        setting(
            "communities",
            "WHICH",
            "Which communities to keep together: auto (those detected, if they are real), detect \
             (regardless), none, or a vertex attribute [default: auto, or none with --tree]",
            |plan, value| put(&mut plan.communities, value.parsed::<Grouping>()),
        ),
        setting("resolution", "X", "Above 1, more and smaller communities [default: 1]", |plan, value| {
            put(&mut plan.tree().resolution, value.within(Communities::RESOLUTIONS))
        }),
        setting("tree", "KIND", "How to find the backbone [default: refined]", |plan, value| {
            put(&mut plan.tree_kind, value.variant::<TreeKind>())
        }),
        setting("effort", "EFFORT", "How hard to refine it [default: normal]", |plan, value| {
            put(&mut plan.tree().effort, value.variant::<Effort>())
        }),
        setting("weights", "ROLE", "What the file's weights mean [default: strength]", |plan, value| {
            put(&mut plan.tree().weights, value.variant::<WeightRole>())
        }),
        setting(
            "akpw-growth",
            "X",
            "AKPW's parameter: larger values grow larger clusters. Implies --tree akpw \
             [default: the authors' formula; try 2 on meshes]",
            |plan, value| {
                plan.tree_kind.get_or_insert(TreeKind::Akpw);
                let growth = check_growth(value.number()?).map_err(|error| error.to_string());
                put(&mut plan.tree().akpw_growth, growth)
            },
        ),
        setting(
            "hierarchy",
            "TREE",
            "Route along a given tree: parent:ATTRIBUTE (each vertex's parent), path:SEPARATOR (ids are \
             paths), by:A,B (nested attributes), file (its own nesting) or community",
            |plan, value| put(&mut plan.options.hierarchy, value.parsed::<Hierarchy>()),
        )
        .excluding(&["tree", "akpw-growth"]),
        setting(
            "detour",
            "T",
            "Add shortcuts until no route is over T times as long as its edge, on the page or the globe; from 1.1 \
             [default: 2 on a map or with --layout whole]",
            |plan, value| {
                put(
                    &mut plan.options.detour,
                    check_detour(value.number()?).map_err(|error| error.to_string()),
                )
            },
        ),
        setting(
            "seed",
            "N",
            "The same seed gives the same backbone and layout [default: 0]",
            |plan, value| put(&mut plan.options.seed, value.count::<u64>()),
        ),
    ],
};

pub(super) const LAYOUT: Section = Section {
    heading: "Layout",
    commands: command::WITH_A_GRAPH,
    settings: &[
        setting(
            "layout",
            "KIND",
            "How to place the vertices [default: auto in view and render; force in export, or with a backbone \
             option]",
            |plan, value| match &*value.text() {
                "none" => put(&mut plan.is_unplaced, Ok(true)),
                _ => put(&mut plan.options.layout, value.variant::<LayoutKind>()),
            },
        ),
        setting(
            "root",
            "VERTEX",
            "The id or label of the vertex to root the layout at [default: the backbone's centre]",
            |plan, value| put(&mut plan.options.root, value.name()),
        ),
        setting(
            "projection",
            "NAME",
            "A map's projection: auto, equal-earth, azimuthal or equirectangular. NAME:LON or NAME:LON,LAT sets \
             its centre. Implies --layout map [default: auto in a picture; otherwise equirectangular]",
            |plan, value| put(&mut plan.options.projection, value.parsed::<MapProjection>()),
        ),
        setting(
            "like",
            "SAVED",
            "Keep the positions, backbone, communities and colours of an earlier drawing, saved as JSON, \
             wherever they still apply",
            |plan, value| put(&mut plan.options.like, value.path().map(Earlier::File)),
        )
        .excluding(&["hierarchy", "root", "projection"]),
    ],
};

impl Plan {
    /// Asking for any of these asks for a new tree, in place of a saved file's.
    fn tree(&mut self) -> &mut TreeOptions {
        self.options.tree.get_or_insert_default()
    }

    pub(super) fn settle_backbone(&mut self) {
        let (kind, communities) = (self.tree_kind, self.communities.take());
        if kind.is_some() || communities.is_some() || self.options.tree.is_some() {
            let implied = if kind.is_some() { Grouping::None } else { Grouping::Auto };
            self.tree().communities = communities.unwrap_or(implied);
            self.tree().kind = kind.unwrap_or_default();
        }
    }
}
