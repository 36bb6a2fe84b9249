//! What a layer draws while the user looks, so that the next pan or zoom finds it ready.

use std::time::Instant;

use glam::Vec2;

use super::kept_sums::KeptSums;
use super::plan::SLOW;
use super::{Job, JobKind, Layer, Picture, can_tile};
use crate::Result;
use crate::render::gpu::device::{extent, size_of_texture};
use crate::render::gpu::{Budget, Gpu};
use crate::scene::{Item, Snapshot, View};

/// With fewer items than this, tiles are quick enough to be drawn as they come into sight.
const MANY_ITEMS: usize = 5_000;
/// How far beyond the view pixels are drawn ahead, as a share of its longer side.
const MARGIN: f32 = 0.5;

/// What to draw ahead for.
pub(in crate::render::gpu) struct Outlook<'a> {
    /// What is on show.
    pub snapshot: &'a Snapshot,
    pub overview: &'a Snapshot,
    /// The pixel that a zoom would be about.
    pub focus: Vec2,
    /// While the camera pans, only the tiles in its way are worth drawing.
    pub is_still: bool,
}

impl Layer {
    /// Spends the budget on that. Returns whether the camera is still and nothing is left to draw.
    pub(in crate::render::gpu) fn look_ahead(
        &mut self,
        gpu: &mut Gpu,
        outlook: &Outlook,
        budget: &Budget,
    ) -> Result<bool> {
        loop {
            if self.job.is_none() {
                self.follow(gpu, outlook.snapshot)?;
                let Some(job) = self.next_ahead(gpu, outlook) else { return Ok(outlook.is_still) };
                self.begin(gpu, job);
            }
            if !self.work(gpu, budget)? {
                return Ok(false);
            }
        }
    }

    /// Takes a copy of the picture as the overview, if it shows as much and the overview is out of date.
    pub(in crate::render::gpu) fn adopt_overview(
        &mut self,
        gpu: &mut Gpu,
        overview: &Snapshot,
    ) -> Result<()> {
        let is_better =
            |picture: &&Picture| holds_overview(picture, overview) && !self.has_overview(overview);
        let Some(picture) = self.picture.as_ref().filter(is_better) else { return Ok(()) };
        let size = size_of_texture(&picture.texture);
        let texture = gpu.texture("overview", size, picture.texture.format());
        gpu.run("copy", |_, encoder| {
            encoder.copy_texture_to_texture(
                picture.texture.as_image_copy(),
                texture.as_image_copy(),
                extent(size),
            )
        })?;
        self.overview =
            Some(Picture { texture, snapshot: picture.snapshot.clone(), begun: Instant::now(), ..*picture });
        Ok(())
    }

    fn next_ahead(&mut self, gpu: &Gpu, outlook: &Outlook) -> Option<Job> {
        let &Outlook { snapshot, overview, is_still, .. } = outlook;
        if is_still && !self.has_overview(overview) {
            return Some(Job::of_view(JobKind::Overview, overview, overview.view));
        }
        // One level of sums makes any zoom quick, so it goes before the pixels. The other levels only make it sharp.
        let wishes = if is_still { self.wished_sums(gpu, outlook) } else { Vec::new() };
        let is_panning = self.panned.is_some();
        let first_level = wishes.iter().take_while(|tile| tile.camera.zoom == wishes[0].camera.zoom).count();
        let sums = |layer: &mut Self, count: usize| {
            let kept = layer.kept_sums.as_mut()?;
            let tile = kept.next(&wishes).filter(|tile| wishes[..count].contains(tile))?;
            Some(Job::of_view(JobKind::Sums(kept.single.clone()), snapshot, tile))
        };
        let pixels = |layer: &mut Self| {
            let all = layer
                .surroundings
                .as_mut()
                .filter(|all| has_many_items(snapshot) && (is_still || is_panning) && all.holds(snapshot))?;
            let margin = MARGIN * snapshot.view.size.max_element() as f32 * if is_still { 1.0 } else { 0.25 };
            let tile = all.missing(&snapshot.view, margin, layer.picture.as_ref())?;
            all.make_room(&snapshot.view);
            Some(Job::of_view(JobKind::Pixels, snapshot, tile))
        };
        // A drag changes one whole picture, and cannot start from tiles.
        let whole =
            || (is_still && is_panning).then(|| Job::of_view(JobKind::Whole, snapshot, snapshot.view));
        sums(self, first_level).or_else(|| pixels(self)).or_else(whole).or_else(|| sums(self, wishes.len()))
    }

    /// None unless the graph has been too slow to keep up.
    fn wished_sums(&mut self, gpu: &Gpu, &Outlook { snapshot, overview, focus, .. }: &Outlook) -> Vec<View> {
        let was_slow = self.kept_sums.is_some();
        self.kept_sums.take_if(|kept| !kept.has_spans_of(snapshot) || !kept.has_points_of(snapshot));
        let has_spans = snapshot.draw_list.spans.total_weight > 0 && has_many_items(snapshot);
        if !(has_spans && (was_slow || self.whole_time > SLOW) && can_tile(gpu, snapshot)) {
            return Vec::new();
        }
        self.kept_sums.get_or_insert_with(|| KeptSums::new(snapshot)).wishes(
            &snapshot.view,
            focus,
            &overview.view,
        )
    }

    fn has_overview(&self, overview: &Snapshot) -> bool {
        self.overview.as_ref().is_some_and(|own| own.snapshot == *overview || holds_overview(own, overview))
    }
}

fn has_many_items(snapshot: &Snapshot) -> bool {
    Item::ALL.into_iter().map(|item| snapshot.draw_list.count(item)).sum::<usize>() >= MANY_ITEMS
}

/// Whether a picture of the graph shows as much as the overview would, as large or nearly.
fn holds_overview(picture: &Picture, overview: &Snapshot) -> bool {
    let (snapshot, rect) = (&picture.snapshot, overview.view.rect());
    let seen = overview.view.reproject(&snapshot.view, picture.region);
    picture.exact
        && Snapshot { view: snapshot.view, look: snapshot.look, ..overview.clone() } == *snapshot
        && seen.grown(0.02 * rect.size().min_element()).covers(rect)
        && seen.size().x < 2.0 * rect.size().x
}
