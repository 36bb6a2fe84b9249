//! Chooses the cheapest job that leads from what a layer holds to the picture that is wanted.

use std::sync::Arc;
use std::time::Duration;

use super::{Job, JobKind, Layer, Picture};
use crate::Result;
use crate::render::gpu::Gpu;
use crate::render::gpu::motion::Motion;
use crate::render::gpu::resident::Resident;
use crate::scene::{Item, Rect, Snapshot};

/// A whole picture that takes longer than this cannot keep up with a camera.
pub(super) const SLOW: Duration = Duration::from_millis(40);

impl Layer {
    /// Unless it `is_live`, the job gives the exact picture in one texture.
    pub(super) fn plan(&mut self, gpu: &mut Gpu, snapshot: &Snapshot, is_live: bool) -> Result<Job> {
        let surroundings = self.surroundings.as_mut().filter(|all| is_live && all.holds(snapshot));
        if let Some(all) = surroundings
            && let Some(tile) = all.missing(&snapshot.view, 0.0, self.picture.as_ref())
        {
            all.make_room(&snapshot.view);
            self.follow(gpu, snapshot)?;
            return Ok(Job::of_view(JobKind::Pixels, snapshot, tile));
        }
        self.track_motion(snapshot);
        let moved = self.moved_region(gpu, snapshot);
        // The shaders sum only the spans that move. The CPU sums all that cross the region.
        let share =
            |region: Rect| region.size().element_product() / snapshot.view.rect().max.element_product();
        let time = match moved {
            Some(_) if gpu.uses_shaders => Duration::ZERO,
            // A drag's quick picture is not true, so it has to save more.
            Some(region) => self.whole_time.mul_f32(share(region.intersection(snapshot.view.rect())) / 3.0),
            None => self.whole_time,
        };
        let job = match (self.quick(snapshot).filter(|_| is_live && time > SLOW), moved) {
            (Some(quick), _) => Job::new(quick, snapshot, snapshot.view.rect()),
            (None, Some(region)) => Job::new(JobKind::Move, snapshot, region),
            (None, None) => Job::new(JobKind::Whole, snapshot, painted_region(snapshot)),
        };
        // The shaders must first subtract the moving spans from where they were.
        if !(gpu.uses_shaders && matches!(job.kind, JobKind::Move)) {
            self.follow(gpu, snapshot)?;
        }
        Ok(job)
    }

    /// Gives up a job that stands in the way of the snapshot's picture.
    pub(super) fn drop_overtaken(&mut self, snapshot: &Snapshot, changing: bool, has_enough: bool) {
        let is_wanted = |job: &Job| job.is_of_the_picture() && job.snapshot == *snapshot;
        let Some((job, _)) = self.job.as_ref().filter(|(job, _)| !is_wanted(job)) else { return };
        let is_pan = || self.surroundings.as_ref().is_some_and(|all| all.holds(snapshot));
        let is_overtaken = match job.kind {
            // It is nearly done, or the sums would be left half changed.
            JobKind::Quick { .. } | JobKind::Move => false,
            JobKind::Whole
                if has_enough || is_pan() || self.whole_time > SLOW && self.quick(snapshot).is_some() =>
            {
                true
            }
            // Were every picture given up for the next, none would ever be shown.
            JobKind::Whole => {
                !changing && self.picture.is_some() && !std::mem::replace(&mut self.was_overtaken, true)
            }
            JobKind::Pixels => !is_pan(),
            JobKind::Sums(_) | JobKind::Overview => !has_enough,
        };
        self.job.take_if(|_| is_overtaken);
    }

    /// Makes the resident items and positions the snapshot's.
    pub(super) fn follow(&mut self, gpu: &mut Gpu, snapshot: &Snapshot) -> Result<()> {
        self.track_motion(snapshot);
        match &mut self.resident {
            Some(resident) if resident.snapshot.points.len() == snapshot.points.len() => {
                resident.update(gpu, snapshot, self.motion.as_ref())
            }
            vacant => *vacant = Some(Resident::new(gpu, snapshot)?),
        }
        Ok(())
    }

    /// Makes the motion one that holds all that differs from the resident positions, unless that is too much.
    fn track_motion(&mut self, snapshot: &Snapshot) {
        let held = self.resident.as_ref().map(|resident| &resident.snapshot);
        let held = held.filter(|held| {
            Arc::ptr_eq(&held.draw_list, &snapshot.draw_list) && held.points.len() == snapshot.points.len()
        });
        let is_explained = |held: &Snapshot| {
            Arc::ptr_eq(&held.points, &snapshot.points)
                || self.motion.as_ref().is_some_and(|motion| motion.explains(held, snapshot))
        };
        if !held.is_some_and(is_explained) {
            self.motion = held.and_then(|held| Motion::between(held, snapshot));
            self.buffers.forget_rest();
        }
    }

    /// The pixels that can differ from the picture's, if only some vertices have moved since.
    fn moved_region(&self, gpu: &Gpu, snapshot: &Snapshot) -> Option<Rect> {
        let (Picture { snapshot: shown, region, exact, .. }, motion) =
            (self.picture.as_ref()?, self.motion.as_ref()?);
        let only_moved = *exact
            && *region == snapshot.view.rect()
            && Snapshot { points: snapshot.points.clone(), ..shown.clone() } == *snapshot
            && Arc::ptr_eq(&shown.points, &self.resident.as_ref()?.snapshot.points)
            && (!gpu.uses_shaders || self.buffers.has_sums_of(shown));
        only_moved.then(|| motion.region(shown).union(motion.region(snapshot)))
    }

    /// A quick picture, if there are sums for one and it would be news. In a drag, the kept spans stay
    /// behind until the pointer rests.
    fn quick(&self, snapshot: &Snapshot) -> Option<JobKind> {
        let (kept, shown) = (self.kept_sums.as_ref()?, self.shown()?);
        let is_news = shown.view != snapshot.view || !Arc::ptr_eq(&shown.points, &snapshot.points);
        let is_usable = kept.has_spans_of(snapshot)
            && (kept.has_points_of(snapshot) || self.motion.is_some() && shown.view == snapshot.view);
        (is_news && is_usable)
            .then(|| Some(JobKind::Quick { shared: kept.shared.clone(), kept: kept.over(&snapshot.view)? }))?
    }
}

/// All of the picture or, of a small highlight, only what its items touch.
fn painted_region(snapshot: &Snapshot) -> Rect {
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
