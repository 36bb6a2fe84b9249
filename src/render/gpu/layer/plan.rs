//! Chooses the cheapest steps from what a layer holds to the picture that is wanted.

use std::sync::Arc;
use std::time::Duration;

use super::Layer;
use crate::Result;
use crate::render::gpu::Gpu;
use crate::render::gpu::job::{Job, JobKind, Sample, Step};
use crate::render::gpu::motion::Motion;
use crate::render::gpu::pace::Work;
use crate::render::gpu::resident::Resident;
use crate::scene::{Item, Rect, Snapshot};

/// When there is no picture yet and far more spans than this, about this many are shown first.
const PREVIEW_SPANS: usize = 200_000;

impl Layer {
    pub(super) fn plan(
        &mut self,
        gpu: &Gpu,
        snapshot: &Snapshot,
        draft_time: Option<Duration>,
    ) -> Result<Job> {
        if let Some(job) = self.plan_move(gpu, snapshot, draft_time) {
            return Ok(job);
        }
        self.motion = None;
        self.rest = None;
        self.summed &= self.resident.as_ref().is_some_and(|resident| same_sums(&resident.snapshot, snapshot));
        match &mut self.resident {
            Some(resident) if resident.snapshot.points.len() == snapshot.points.len() => {
                resident.update(gpu, snapshot, None)
            }
            vacant => *vacant = Some(Resident::new(gpu, snapshot)?),
        }

        let mut job = Job::new(snapshot, JobKind::Whole, painted_region(snapshot));
        if !self.summed {
            job.steps.push_back(Step::ClearSums);
            let one_in = snapshot.draw_list.count(Item::Span) / PREVIEW_SPANS;
            if self.picture.is_none() && draft_time.is_some() && one_in >= 4 {
                job.steps.push_back(Step::blocks(Item::Span, Sample::OneIn(one_in)));
                job.paint(one_in as f32, false);
                job.steps.push_back(Step::blocks(Item::Span, Sample::AllButOneIn(one_in)));
            } else {
                job.steps.push_back(Step::blocks(Item::Span, Sample::All));
            }
            job.steps.push_back(Step::Summed);
        }
        job.paint(1.0, true);
        Ok(job)
    }

    /// The job for a snapshot that differs from the picture only in where some vertices are.
    fn plan_move(&mut self, gpu: &Gpu, snapshot: &Snapshot, draft_time: Option<Duration>) -> Option<Job> {
        let (picture, held) = (self.picture.as_ref()?, &self.resident.as_ref()?.snapshot);
        let only_moved =
            |old: &Snapshot| Snapshot { points: snapshot.points.clone(), ..old.clone() } == *snapshot;
        if !only_moved(&picture.snapshot) || !only_moved(held) || picture.region != snapshot.view.rect() {
            return None;
        }
        let mut subtracting = Vec::new();
        if !self.motion.as_ref().is_some_and(|motion| motion.explains(held, snapshot)) {
            let motion = (self.summed && picture.exact && picture.snapshot == *held)
                .then(|| Motion::between(held, snapshot))??;
            subtracting = vec![Step::spans(motion.items(Item::Span).clone(), -1.0), Step::SaveStatic];
            self.motion = Some(motion);
        }
        let motion = self.motion.as_ref()?;
        let kind = if picture.snapshot == *snapshot { JobKind::Exact } else { JobKind::Move };
        let mut job =
            Job::new(snapshot, kind, motion.region(&picture.snapshot).union(motion.region(snapshot)));
        job.steps.extend(subtracting);
        job.steps.push_back(Step::RestoreStatic);
        match draft_time.and_then(|time| {
            motion.draft(snapshot, gpu.pace.affordable(Work::items(snapshot, Item::Span), time))
        }) {
            Some(draft) => {
                job.steps.extend(draft.map(|(spans, gain)| Step::spans(spans, gain)));
                job.paint(1.0, false);
            }
            None => {
                job.steps.extend([Step::spans(motion.items(Item::Span).clone(), 1.0), Step::Summed]);
                job.paint(1.0, true);
            }
        }
        self.summed = false;
        Some(job)
    }
}

fn same_sums(a: &Snapshot, b: &Snapshot) -> bool {
    let settings = |snapshot: &Snapshot| {
        (snapshot.view, snapshot.look.strength, snapshot.look.edge_width, snapshot.look.density_unit)
    };
    Arc::ptr_eq(&a.draw_list.spans, &b.draw_list.spans)
        && Arc::ptr_eq(&a.points, &b.points)
        && settings(a) == settings(b)
}

/// All of an opaque picture. Of a small, clear one such as a highlight, only what its items touch.
fn painted_region(snapshot: &Snapshot) -> Rect {
    const FEW_ITEMS: usize = 20_000;
    if snapshot.look.background.w > 0.0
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
