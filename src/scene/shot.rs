//! One picture of a scene: all that it holds, and in which order.
//!
//! Every back end goes through [`Stratum::ALL`] and paints what the shot has there. A new kind of mark
//! is an [`Ornament`] in one of the strata, and needs no change to any of them.

use std::sync::Arc;

use glam::Vec4;

use super::{Highlight, Ornament, Placement, Scene, Snapshot, View, arrows, outlines};

/// One sheet of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stratum {
    Guides,
    Graph,
    Highlight,
    Arrows,
    Labels,
    Legend,
    Title,
}

impl Stratum {
    /// From back to front.
    pub const ALL: [Self; 7] =
        [Self::Guides, Self::Graph, Self::Highlight, Self::Arrows, Self::Labels, Self::Legend, Self::Title];

    pub fn name(self) -> &'static str {
        ["Guides", "Graph", "Highlight", "Arrows", "Labels", "Legend", "Title"][self as usize]
    }

    /// Whether it lies behind the highlight, which dims it.
    pub fn is_dimmed(self) -> bool {
        Self::ALL.iter().take_while(|&&other| other != Self::Highlight).any(|&other| other == self)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Shot {
    pub scene: Scene,
    pub placement: Placement,
    pub highlight: Option<Arc<Highlight>>,
    pub view: View,
}

impl Shot {
    pub fn with_view(&self, view: View) -> Self {
        Self { view, ..self.clone() }
    }

    /// What the graph's stratum holds. It brings the background with it, unless something lies between.
    pub fn graph(&self) -> Snapshot {
        let mut snapshot = self.scene.snapshot(&self.placement, self.view);
        if self.map().is_some() || self.placement.ring().is_some() {
            snapshot.look.background = Vec4::ZERO;
        }
        snapshot
    }

    /// What the highlight's holds.
    pub fn lit(&self) -> Option<Snapshot> {
        Some(self.highlight.as_ref()?.snapshot(&self.scene, &self.placement, self.view))
    }

    /// The vertices that may be labelled, in the order they deserve it.
    pub fn ranked(&self) -> &[u32] {
        self.highlight.as_ref().map_or(self.scene.label_order(), |highlight| &highlight.vertices)
    }

    /// The flat shapes in a stratum, which lie behind all else that it holds.
    pub fn ornaments(&self, stratum: Stratum) -> Vec<Ornament> {
        match stratum {
            Stratum::Guides => {
                let (theme, has_rim) = (self.scene.style.theme, self.scene.network.projection().is_some());
                let coasts = self.map().map(|map| outlines::guides(map, has_rim, theme, &self.view));
                coasts
                    .into_iter()
                    .chain(self.placement.ring().map(|ring| ring.arcs(&self.scene)))
                    .flatten()
                    .collect()
            }
            Stratum::Arrows => arrows::heads(
                &self.scene,
                &self.placement,
                &self.lit().unwrap_or_else(|| self.graph()),
                self.highlight.as_deref(),
            ),
            Stratum::Graph | Stratum::Highlight | Stratum::Labels | Stratum::Legend | Stratum::Title => {
                Vec::new()
            }
        }
    }

    fn map(&self) -> Option<&crate::layout::Projection> {
        self.placement.projection().filter(|_| self.scene.style.coastlines)
    }
}
