//! One view of a graph in a window: its layers, its labels and its picking.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::time::Duration;

use glam::{UVec2, Vec2};

use super::atlas::{Atlas, SpriteKey, write_sprite};
use super::device::{size_of_texture, texture_bytes};
use super::layer::{Layer, Picture};
use super::pick::Picker;
use super::quads::Finish;
use super::{Budget, Gpu, Hits, PICTURE_FORMAT, Quads};
use crate::Result;
use crate::scene::{DIMMED, Label, Legend, Rect, Snapshot, Sprite, Stratum, View};

/// The time in a frame for drawing labels that have not been seen before.
const LABEL_TIME: Duration = Duration::from_micros(900);

/// What the compositor should come to show.
pub(crate) struct Wanted {
    pub graph: Snapshot,
    /// The whole graph, which fills in wherever the camera has moved past the last picture.
    pub overview: Snapshot,
    pub highlight: Option<Snapshot>,
}

pub(crate) struct Compositor {
    graph: Layer,
    overview: Layer,
    highlight: Layer,
    atlas: Atlas,
    /// The legend and the title.
    strips: Vec<(Stratum, wgpu::Texture, Vec2)>,
    /// How many pictures of the graph there had been when the highlight's last was finished.
    graph_at_last_highlight: u64,
    picker: Picker,
}

impl Compositor {
    pub fn new(gpu: &Gpu) -> Self {
        let [graph, overview, highlight] = Default::default();
        Self {
            graph,
            overview,
            highlight,
            atlas: Atlas::new(gpu, None),
            strips: Vec::new(),
            graph_at_last_highlight: 0,
            picker: Picker::default(),
        }
    }

    /// Spends the budget on what matters most. `changing` is as for [`Layer::refine`].
    pub fn refine(&mut self, gpu: &mut Gpu, wanted: &Wanted, changing: bool, budget: &Budget) -> Result<()> {
        // The two take turns, or whichever went first would never let the other catch up with a drag.
        let highlight_first =
            self.highlight.picture.as_ref().zip(wanted.highlight.as_ref()).is_none_or(|(picture, wanted)| {
                let is_behind = |graph: &Picture| {
                    let (graph, lit) = (&graph.snapshot, &picture.snapshot);
                    graph.view != lit.view || !Arc::ptr_eq(&graph.points, &lit.points)
                };
                !changing
                    || !Arc::ptr_eq(&wanted.draw_list, &picture.snapshot.draw_list)
                    || self.graph.published != self.graph_at_last_highlight
                        && self.graph.picture.as_ref().is_some_and(is_behind)
            });
        let (published, no_time) = (self.highlight.published, Budget::new(Duration::ZERO));
        match &wanted.highlight {
            Some(snapshot) if highlight_first || self.graph.shows(&wanted.graph) => {
                self.highlight.refine(gpu, snapshot, changing, budget)?
            }
            // The CPU's threads need no time of the frame's to be given work.
            Some(snapshot) if !gpu.uses_shaders => {
                self.highlight.refine(gpu, snapshot, changing, &no_time)?
            }
            Some(_) => {}
            None => self.highlight.hide(),
        }
        if self.highlight.published != published {
            self.graph_at_last_highlight = self.graph.published;
        }
        if !budget.is_spent() || !gpu.uses_shaders {
            self.graph.refine(gpu, &wanted.graph, changing, budget)?;
        }
        let Some(picture) = &self.graph.picture else { return Ok(()) };
        let idle = !changing && (!budget.is_spent() || !gpu.uses_shaders) && self.is_exact(wanted);
        if self.overview.picture.is_none() || idle && !self.has_overview(wanted) {
            if holds_overview(picture, &wanted.overview) {
                self.overview.adopt(gpu, picture)?;
            } else if idle {
                self.overview.refine(gpu, &wanted.overview, false, budget)?;
            }
        } else if !idle {
            self.overview.pause();
        }
        Ok(())
    }

    /// Whether what is shown is what a fresh render would give.
    pub fn is_exact(&self, wanted: &Wanted) -> bool {
        self.graph.shows(&wanted.graph)
            && wanted
                .highlight
                .as_ref()
                .map_or(self.highlight.picture.is_none(), |snapshot| self.highlight.shows(snapshot))
    }

    pub fn has_overview(&self, wanted: &Wanted) -> bool {
        let picture = self.overview.picture.as_ref().filter(|picture| picture.exact);
        picture.is_some_and(|picture| {
            picture.snapshot == wanted.overview || holds_overview(picture, &wanted.overview)
        })
    }

    /// The snapshot that the picture on show was drawn from.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.graph.picture.as_ref().map(|picture| &picture.snapshot)
    }

    /// Changes whenever there is a new picture to present.
    pub fn version(&self) -> (u64, Option<u64>) {
        (self.graph.published, self.highlight.picture.as_ref().map(|_| self.highlight.published))
    }

    /// How many pictures of the graph, and of highlights, have been finished.
    pub fn pictures(&self) -> [u64; 2] {
        [self.graph.published, self.highlight.published]
    }

    pub fn has_labels(&self, labels: &[Label]) -> bool {
        labels.iter().all(|label| self.atlas.get(key(label)).is_some())
    }

    /// Readies the labels' sprites. Returns false if time ran out and some have to wait for the next frame.
    pub fn prepare_labels(&mut self, gpu: &Gpu, labels: &[Label]) -> bool {
        let budget = Budget::new(LABEL_TIME);
        for label in labels {
            if self.atlas.get(key(label)).is_some() {
                continue;
            }
            if budget.is_spent() {
                return false;
            }
            let sprite = Sprite::new(&label.annotations());
            if !self.atlas.insert(gpu, key(label), &sprite, label.caption.at) {
                self.restart_atlas(gpu, labels);
                break;
            }
        }
        true
    }

    pub fn set_legend(&mut self, gpu: &Gpu, legend: &Legend) {
        let strip = |(stratum, sprite): (Stratum, Sprite)| {
            let fits = sprite.size.min_element() > 0
                && sprite.size.max_element() <= gpu.limits.max_texture_dimension_2d;
            let texture = fits.then(|| gpu.texture("legend", sprite.size, PICTURE_FORMAT))?;
            write_sprite(gpu, &texture, UVec2::ZERO, &sprite);
            Some((stratum, texture, sprite.origin))
        };
        let sprites = [
            (Stratum::Legend, Sprite::new(&legend.annotations)),
            (Stratum::Title, Sprite::new(&legend.title)),
        ];
        self.strips = sprites.into_iter().filter_map(strip).collect();
    }

    /// How much of the colour remains of what lies behind the highlight.
    pub fn kept(&self) -> f32 {
        if self.highlight.picture.is_some() { DIMMED } else { 1.0 }
    }

    /// Adds what the compositor has of a stratum, as `view` sees it, with its corner at `origin` of the target.
    pub fn compose(&self, quads: &mut Quads, stratum: Stratum, view: &View, origin: Vec2, labels: &[Label]) {
        let frame = Rect::new(origin, view.size.as_vec2());
        let place = |picture: &Picture| {
            let pixels = view.reproject(&picture.snapshot.view, picture.region);
            Rect::new(origin + pixels.min, pixels.size())
        };
        match (
            stratum,
            &self.graph.picture,
            &self.highlight.picture,
            self.strips.iter().find(|strip| strip.0 == stratum),
        ) {
            (Stratum::Graph, Some(graph), ..) => {
                let finish = |Picture { snapshot: Snapshot { look, .. }, .. }: &Picture| Finish {
                    background: look.rim,
                    kept: self.kept(),
                    blended: look.background.w < 1.0,
                };
                if let Some(overview) = &self.overview.picture {
                    for gap in gaps(frame, place(graph).intersection(frame)) {
                        quads.push(
                            &overview.texture,
                            overview.region,
                            place(overview),
                            gap,
                            finish(overview),
                        );
                    }
                }
                quads.push(&graph.texture, graph.region, place(graph), frame, finish(graph));
            }
            (Stratum::Highlight, _, Some(lit), _) if !lit.region.is_empty() => {
                quads.push(&lit.texture, lit.region, place(lit), frame, Finish::BLENDED);
            }
            (Stratum::Labels, ..) => {
                for (label, slot) in
                    labels.iter().filter_map(|label| Some((label, self.atlas.get(key(label))?)))
                {
                    let pixels = Rect::new(origin + label.caption.at + slot.offset, slot.texels.size());
                    quads.push(&self.atlas.texture, slot.texels, pixels, frame, Finish::BLENDED);
                }
            }
            (.., Some((_, texture, corner))) => {
                let size = size_of_texture(texture).as_vec2();
                quads.push(
                    texture,
                    Rect::new(Vec2::ZERO, size),
                    Rect::new(origin + corner, size),
                    frame,
                    Finish::BLENDED,
                );
            }
            _ => {}
        }
    }

    /// Asks what is at a pixel, unless an earlier question is still open. Returns whether it asked.
    pub fn start_pick(&mut self, gpu: &mut Gpu, snapshot: &Snapshot, pointer: Vec2) -> Result<bool> {
        if self.picker.is_asking() {
            return Ok(false);
        }
        if !gpu.can_compute {
            let shown = self.graph.picture.as_ref().map(|picture| &picture.snapshot);
            return Ok(shown.map(|shown| self.picker.measure(shown, snapshot, pointer)).is_some());
        }
        let resident = self.graph.resident_for_picking(gpu)?;
        Ok(resident.map(|resident| self.picker.start(gpu, resident, snapshot, pointer)).is_some())
    }

    /// The answer, if it had arrived at the last poll.
    pub fn finish_pick(&mut self) -> Option<Hits> {
        self.picker.finish()
    }

    /// The GPU memory that the compositor holds.
    pub fn bytes(&self) -> u64 {
        let sprites = [&self.atlas.texture].into_iter().chain(self.strips.iter().map(|strip| &strip.1));
        [&self.graph, &self.overview, &self.highlight]
            .map(Layer::bytes)
            .into_iter()
            .chain(sprites.map(texture_bytes))
            .sum()
    }

    /// Empties a full atlas of all but these labels, and enlarges it if they alone fill it.
    fn restart_atlas(&mut self, gpu: &Gpu, labels: &[Label]) {
        let sprites: Vec<Sprite> = labels.iter().map(|label| Sprite::new(&label.annotations())).collect();
        let area: u64 = sprites.iter().map(|sprite| sprite.pixels.len() as u64).sum();
        self.atlas = Atlas::new(gpu, Some(self.atlas.texture.width().max((3 * area).isqrt() as u32)));
        for (label, sprite) in labels.iter().zip(&sprites) {
            self.atlas.insert(gpu, key(label), sprite, label.caption.at);
        }
    }
}

fn key(label: &Label) -> SpriteKey {
    let text =
        foldhash::quality::FixedState::default().hash_one((label.caption.line.text(), label.plates.len()));
    (text, [label.caption.size, label.caption.angle].map(f32::to_bits), label.caption.colour)
}

/// Whether a picture of the graph shows as much as the overview would, as large or nearly.
fn holds_overview(picture: &Picture, overview: &Snapshot) -> bool {
    let (snapshot, rect) = (&picture.snapshot, overview.view.rect());
    let seen = overview.view.reproject(&snapshot.view, picture.region);
    Snapshot { view: snapshot.view, look: snapshot.look, ..overview.clone() } == *snapshot
        && seen.grown(0.02 * rect.size().min_element()).covers(rect)
        && seen.size().x < 2.0 * rect.size().x
}

/// The parts of `frame` outside `covered`.
fn gaps(frame: Rect, covered: Rect) -> Vec<Rect> {
    if covered.is_empty() {
        return vec![frame];
    }
    vec![
        Rect { max: frame.max.with_y(covered.min.y), ..frame },
        Rect { min: frame.min.with_y(covered.max.y), ..frame },
        Rect { min: covered.min.with_x(frame.min.x), max: covered.max.with_x(covered.min.x) },
        Rect { min: covered.min.with_x(covered.max.x), max: covered.max.with_x(frame.max.x) },
    ]
}
