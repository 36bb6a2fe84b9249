//! Chooses the cheapest steps from what a layer holds to the picture that is wanted.

use std::sync::Arc;
use std::time::Duration;

use super::Layer;
use crate::Result;
use crate::render::gpu::Gpu;
use crate::render::gpu::job::{Job, JobKind, Sample, Step};
use crate::render::gpu::lift::Lift;
use crate::render::gpu::pace::Work;
use crate::render::gpu::resident::Resident;
use crate::scene::{Item, Rect, Shot};

/// When there is no picture yet and far more spans than this, about this many are shown first.
const PREVIEW_SPANS: usize = 200_000;

impl Layer {
    pub(super) fn plan(&mut self, gpu: &Gpu, shot: &Shot, draft_time: Option<Duration>) -> Result<Job> {
        if let Some(job) = self.plan_move(gpu, shot, draft_time) {
            return Ok(job);
        }
        self.lift = None;
        self.rest = None;
        self.summed &= self.resident.as_ref().is_some_and(|resident| same_sums(&resident.shot, shot));
        match &mut self.resident {
            Some(resident) if resident.shot.points.len() == shot.points.len() => {
                resident.update(gpu, shot, None)
            }
            vacant => *vacant = Some(Resident::new(gpu, shot)?),
        }

        let mut job = Job::new(shot, JobKind::Whole, painted_region(shot));
        if !self.summed {
            job.steps.push_back(Step::ClearSums);
            let one_in = shot.sheet.count(Item::Span) / PREVIEW_SPANS;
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

    /// The job for a shot that differs from the picture only in where some vertices are.
    fn plan_move(&mut self, gpu: &Gpu, shot: &Shot, draft_time: Option<Duration>) -> Option<Job> {
        let (picture, held) = (self.picture.as_ref()?, &self.resident.as_ref()?.shot);
        let only_moved = |old: &Shot| Shot { points: shot.points.clone(), ..old.clone() } == *shot;
        if !only_moved(&picture.shot) || !only_moved(held) || picture.region != shot.view.rect() {
            return None;
        }
        let mut lifting = Vec::new();
        if !self.lift.as_ref().is_some_and(|lift| lift.explains(held, shot)) {
            let lift = (self.summed && picture.exact && picture.shot == *held)
                .then(|| Lift::between(held, shot))??;
            lifting = vec![Step::spans(lift.items(Item::Span).clone(), -1.0), Step::KeepRest];
            self.lift = Some(lift);
        }
        let lift = self.lift.as_ref()?;
        let kind = if picture.shot == *shot { JobKind::Polish } else { JobKind::Move };
        let mut job = Job::new(shot, kind, lift.region(&picture.shot).union(lift.region(shot)));
        job.steps.extend(lifting);
        job.steps.push_back(Step::RestoreRest);
        match draft_time
            .and_then(|time| lift.draft(shot, gpu.pace.affordable(Work::items(shot, Item::Span), time)))
        {
            Some(draft) => {
                job.steps.extend(draft.map(|(spans, gain)| Step::spans(spans, gain)));
                job.paint(1.0, false);
            }
            None => {
                job.steps.extend([Step::spans(lift.items(Item::Span).clone(), 1.0), Step::Summed]);
                job.paint(1.0, true);
            }
        }
        self.summed = false;
        Some(job)
    }
}

fn same_sums(a: &Shot, b: &Shot) -> bool {
    let settings =
        |shot: &Shot| (shot.view, shot.look.strength, shot.look.edge_width, shot.look.density_unit);
    Arc::ptr_eq(&a.sheet.spans, &b.sheet.spans)
        && Arc::ptr_eq(&a.points, &b.points)
        && settings(a) == settings(b)
}

/// All of an opaque picture. Of a small, clear one such as a highlight, only what its items touch.
fn painted_region(shot: &Shot) -> Rect {
    const FEW_ITEMS: usize = 20_000;
    if shot.look.background.w > 0.0 || Item::ALL.iter().any(|&item| shot.sheet.count(item) > FEW_ITEMS) {
        return shot.view.rect();
    }
    let touched = |item: Item| {
        let world = (0..shot.sheet.count(item))
            .fold(Rect::EMPTY, |all, index| all.union(shot.spine(item, index).bounds()));
        if world.is_empty() {
            world
        } else {
            shot.view.pixels_from_world_rect(world).grown(shot.look.margin(item))
        }
    };
    Item::ALL.into_iter().map(touched).fold(Rect::EMPTY, Rect::union)
}
