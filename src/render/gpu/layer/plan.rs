//! Chooses the cheapest steps from what a layer holds to the picture that is wanted.

use std::sync::Arc;
use std::time::Duration;

use super::{Layer, SOFTWARE_DRAFT_TIME};
use crate::Result;
use crate::render::cost::Estimate;
use crate::render::gpu::job::{Job, JobKind, JobStep};
use crate::render::gpu::motion::Motion;
use crate::render::gpu::pace::Work;
use crate::render::gpu::{Budget, Gpu};
use crate::scene::{Item, Rect, Snapshot};

/// The share of a frame's budget that a drag's spans may take; painting needs the rest.
const DRAG_SHARE: f32 = 0.3;
/// On a GPU, a picture that would take more frames than this is drafted first.
const DRAFT_FRAMES: u32 = 3;

impl Layer {
    pub(super) fn plan(
        &mut self,
        gpu: &mut Gpu,
        snapshot: &Snapshot,
        changing: bool,
        budget: &Budget,
    ) -> Result<Job> {
        if let Some(job) =
            self.plan_move(gpu, snapshot, changing.then(|| budget.length().mul_f32(DRAG_SHARE)))
        {
            return Ok(job);
        }
        self.motion = None;
        self.summed &= self.resident.as_ref().is_some_and(|resident| same_sums(&resident.snapshot, snapshot));
        self.make_resident(gpu, snapshot)?;

        let time = if gpu.waits { SOFTWARE_DRAFT_TIME } else { DRAFT_FRAMES * budget.length() };
        let least_weight = if self.summed { 1 } else { least_weight(gpu, snapshot, None, time) };
        let (kind, least_weight) = match least_weight {
            1 => (JobKind::Whole, 1),
            _ if self.wants_draft(snapshot, budget) => (JobKind::Draft, least_weight),
            _ => (JobKind::Slow, 1),
        };
        let mut job = Job::new(snapshot, kind, painted_region(snapshot));
        if !self.summed {
            job.steps.extend([JobStep::ClearSums, JobStep::blocks(Item::Span, least_weight)]);
            job.steps.extend((least_weight == 1).then_some(JobStep::Summed));
        }
        job.paint(least_weight == 1);
        Ok(job)
    }

    /// The job for a snapshot that differs from the picture only in where some vertices are.
    fn plan_move(&mut self, gpu: &Gpu, snapshot: &Snapshot, draft_time: Option<Duration>) -> Option<Job> {
        let (picture, held) = (self.picture.as_ref()?, &self.resident.as_ref()?.snapshot);
        let only_moved = |old: &Snapshot| differs_only_in_points(old, snapshot);
        if !only_moved(&picture.snapshot) || !only_moved(held) || picture.region != snapshot.view.rect() {
            return None;
        }
        let mut subtracting = Vec::new();
        if !self.motion.as_ref().is_some_and(|motion| motion.explains(held, snapshot)) {
            let motion = (self.summed && picture.exact && picture.snapshot == *held)
                .then(|| Motion::between(held, snapshot))??;
            subtracting = vec![JobStep::subtract(motion.items(Item::Span).clone()), JobStep::SaveStatic];
            self.motion = Some(motion);
        }
        let motion = self.motion.as_ref()?;
        let kind = if picture.snapshot == *snapshot { JobKind::Exact } else { JobKind::Move };
        let mut job =
            Job::new(snapshot, kind, motion.region(&picture.snapshot).union(motion.region(snapshot)));
        job.steps.extend(subtracting);
        job.steps.push_back(JobStep::RestoreStatic);
        let moving = motion.items(Item::Span);
        let least_weight = draft_time.map_or(1, |time| least_weight(gpu, snapshot, Some(moving), time));
        job.steps.push_back(JobStep::add(moving.clone(), least_weight));
        job.steps.extend((least_weight == 1).then_some(JobStep::Summed));
        job.paint(least_weight == 1);
        self.summed = false;
        Some(job)
    }
}

/// That of the finest draft of the spans, or of those listed, that the adapter can sum in `time`.
fn least_weight(gpu: &Gpu, snapshot: &Snapshot, listed: Option<&[u32]>, time: Duration) -> u32 {
    Estimate::of_spans(snapshot, listed)
        .least_weight(gpu.pace.affordable(Work::items(snapshot, Item::Span), time))
}

pub(super) fn differs_only_in_points(old: &Snapshot, new: &Snapshot) -> bool {
    Snapshot { points: new.points.clone(), ..old.clone() } == *new
}

fn same_sums(a: &Snapshot, b: &Snapshot) -> bool {
    let settings = |snapshot: &Snapshot| {
        (snapshot.view, snapshot.look.strength, snapshot.look.edge_width, snapshot.look.density_unit)
    };
    Arc::ptr_eq(&a.draw_list.spans, &b.draw_list.spans)
        && Arc::ptr_eq(&a.points, &b.points)
        && settings(a) == settings(b)
}

/// All of the picture or, of a small highlight, only what its items touch.
pub(super) fn painted_region(snapshot: &Snapshot) -> Rect {
    const FEW_ITEMS: usize = 20_000;
    if !snapshot.draw_list.is_highlight
        || Item::ALL.iter().any(|&item| snapshot.draw_list.count(item) > FEW_ITEMS)
    {
        return snapshot.view.rect();
    }
    let touched = |item: Item| {
        let world = (0..snapshot.draw_list.count(item))
            .fold(Rect::EMPTY, |all, index| all.union(snapshot.spine(item, index).bounds()));
        if world.is_empty() {
            world
        } else {
            snapshot.view.pixels_from_world_rect(world).grown(snapshot.look.margin(item))
        }
    };
    Item::ALL.into_iter().map(touched).fold(Rect::EMPTY, Rect::union)
}
