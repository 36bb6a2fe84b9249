//! One view of a graph in a window: its layers, its labels and its picking.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::time::Duration;

use glam::{UVec2, Vec2};

use super::atlas::{Atlas, SpriteKey};
use super::device::{size_of_texture, texture_bytes};
use super::layer::{Layer, Outlook, Picture};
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
    /// The pixel that a zoom would be about.
    pub focus: Vec2,
}

/// What the user is doing, which says what is worth drawing ahead.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Activity {
    /// Dragging, filtering or restyling: whatever was drawn would soon be out of date.
    Editing,
    Moving,
    Looking,
}

/// What the profiler shows of a compositor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Holdings {
    pub bytes: u64,
    /// Of pixels, and of sums.
    pub tiles: [usize; 2],
    pub tile_bytes: u64,
    /// How long ago the last whole picture was begun, or nothing if what is on show is what is wanted.
    pub age: Duration,
}

pub(crate) struct Compositor {
    graph: Layer,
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
        let [graph, highlight] = Default::default();
        Self {
            graph,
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
                let is_behind = |graph: &Snapshot| {
                    let lit = &picture.snapshot;
                    graph.view != lit.view || !Arc::ptr_eq(&graph.points, &lit.points)
                };
                !changing
                    || !Arc::ptr_eq(&wanted.draw_list, &picture.snapshot.draw_list)
                    || self.graph.published != self.graph_at_last_highlight
                        && self.graph.shown().is_some_and(is_behind)
            });
        if wanted.highlight.as_ref().is_some_and(|lit| !self.highlight.shows(lit)) {
            self.graph.make_way(&wanted.graph);
        }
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
        if self.graph.overview.is_none() {
            self.graph.adopt_overview(gpu, &wanted.overview)?;
        }
        Ok(())
    }

    /// Spends the budget on what may be wanted next, once all is exact. Returns whether nothing is left to draw.
    pub fn look_ahead(
        &mut self,
        gpu: &mut Gpu,
        wanted: &Wanted,
        activity: Activity,
        budget: &Budget,
    ) -> Result<bool> {
        if activity == Activity::Editing || !self.is_exact(wanted) || budget.is_spent() && gpu.uses_shaders {
            return Ok(false);
        }
        let (&Wanted { graph: ref snapshot, ref overview, focus, .. }, is_still) =
            (wanted, activity == Activity::Looking);
        if is_still {
            self.graph.adopt_overview(gpu, overview)?;
        }
        self.graph.look_ahead(gpu, &Outlook { snapshot, overview, focus, is_still }, budget)
    }

    /// Whether what is shown is what a fresh render would give.
    pub fn is_exact(&self, wanted: &Wanted) -> bool {
        self.graph.shows(&wanted.graph)
            && wanted
                .highlight
                .as_ref()
                .map_or(self.highlight.picture.is_none(), |snapshot| self.highlight.shows(snapshot))
    }

    /// The snapshot that the picture on show was drawn from.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.graph.shown()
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
            gpu.write_texels(&texture, UVec2::ZERO, sprite.size, &sprite.pixels);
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
        let place = |own: &View, texels: Rect| {
            let pixels = view.reproject(own, texels);
            Rect::new(origin + pixels.min, pixels.size())
        };
        match (
            stratum,
            &self.graph.picture,
            &self.highlight.picture,
            self.strips.iter().find(|strip| strip.0 == stratum),
        ) {
            (Stratum::Graph, Some(graph), ..) => {
                let finish = |Snapshot { look, .. }: &Snapshot| Finish {
                    background: look.rim,
                    kept: self.kept(),
                    blended: look.background.w < 1.0,
                };
                // The best first. Each fills what the others have left, since a map's pictures are see-through.

                let own = |picture: &'_ Picture| {
                    (picture.snapshot.view, picture.texture.clone(), finish(&picture.snapshot))
                };
                let tiles = self
                    .graph
                    .tiles()
                    .iter()
                    .map(|(view, texture)| (*view, texture.clone(), finish(&graph.snapshot)));
                let picture = self.graph.picture_on_show();
                let mut gaps = vec![frame];
                for (own, texture, finish) in
                    picture.map(own).into_iter().chain(tiles).chain(self.graph.overview.as_ref().map(own))
                {
                    let pixels = aligned(place(&own, own.rect()), own.size);
                    gaps.iter().for_each(|&gap| quads.push(&texture, own.rect(), pixels, gap, finish));
                    gaps = gaps.into_iter().flat_map(|gap| outside(gap, pixels)).collect();
                }
            }
            (Stratum::Highlight, _, Some(lit), _) if !lit.region.is_empty() => {
                quads.push(
                    &lit.texture,
                    lit.region,
                    place(&lit.snapshot.view, lit.region),
                    frame,
                    Finish::BLENDED,
                );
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
            return Ok(self
                .graph
                .shown()
                .map(|shown| self.picker.measure(shown, snapshot, pointer))
                .is_some());
        }
        let resident = self.graph.resident.as_ref().filter(|_| self.graph.picture.is_some());
        Ok(resident.map(|resident| self.picker.start(gpu, resident, snapshot, pointer)).is_some())
    }

    /// The answer, if it had arrived at the last poll.
    pub fn finish_pick(&mut self) -> Option<Hits> {
        self.picker.finish()
    }

    pub fn holdings(&self, wanted: &Wanted) -> Holdings {
        let sprites = [&self.atlas.texture].into_iter().chain(self.strips.iter().map(|strip| &strip.1));
        let bytes = self.graph.bytes() + self.highlight.bytes() + sprites.map(texture_bytes).sum::<u64>();
        let behind = self.graph.picture.as_ref().filter(|_| self.graph.shown() != Some(&wanted.graph));
        let ((tiles, tile_bytes), age) =
            (self.graph.tile_counts(), behind.map(|picture| picture.begun.elapsed()));
        Holdings { bytes, tiles, tile_bytes, age: age.unwrap_or_default() }
    }

    /// A copy of the last picture of the graph or the highlight, undimmed, with the snapshot that it stands for.
    pub fn copy_of(&self, gpu: &mut Gpu, stratum: Stratum) -> Result<Option<(Snapshot, wgpu::Texture)>> {
        let layer = if stratum == Stratum::Graph { &self.graph } else { &self.highlight };
        let Some(snapshot) = layer.shown().cloned() else { return Ok(None) };
        let (copy, mut quads) =
            (gpu.texture("copy", snapshot.view.size, PICTURE_FORMAT), Quads::new(snapshot.view.size));
        self.compose(&mut quads, stratum, &snapshot.view, Vec2::ZERO, &[]);
        quads.undim();
        gpu.record("copy", |gpu, encoder| {
            let clear = (!quads.copy(gpu, encoder, &copy, glam::Vec4::ZERO)).then_some(glam::Vec4::ZERO);
            quads.draw(gpu, &mut gpu.render_pass(encoder, &copy, clear), PICTURE_FORMAT)
        });
        // Or the next picture's upload would overtake it.
        gpu.submit().map(|()| Some((snapshot, copy)))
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

/// Where a texture goes, at whole pixels if only rounding keeps it from them.
fn aligned(pixels: Rect, size: UVec2) -> Rect {
    let whole = Rect::new(pixels.min.round(), size.as_vec2());
    if whole.min.abs_diff_eq(pixels.min, 0.01) && whole.max.abs_diff_eq(pixels.max, 0.01) {
        whole
    } else {
        pixels
    }
}

/// The parts of `frame` outside `covered`.
fn outside(frame: Rect, covered: Rect) -> Vec<Rect> {
    let covered = covered.intersection(frame);
    if covered.size().min_element() <= 0.0 {
        return vec![frame];
    }
    let parts = [
        Rect { max: frame.max.with_y(covered.min.y), ..frame },
        Rect { min: frame.min.with_y(covered.max.y), ..frame },
        Rect { min: covered.min.with_x(frame.min.x), max: covered.max.with_x(covered.min.x) },
        Rect { min: covered.min.with_x(covered.max.x), max: covered.max.with_x(frame.max.x) },
    ];
    parts.into_iter().filter(|part| part.size().min_element() > 0.0).collect()
}
