//! One picture, kept up with a changing snapshot at the least cost.
//!
//! A new draw list is summed and painted from nothing, and a new look is only repainted. A pan shows
//! [tiles](surroundings) of finished pixels. When a few vertices move, only what they touch is drawn
//! again. A picture too slow to keep up with a zoom starts from [kept sums](kept_sums), and is drawn
//! exactly once the camera rests.
//!
//! [`plan`] chooses each [`Job`]. The shaders carry it out in [`steps`], or else the CPU's [`threads`] do.

mod ahead;
mod kept_sums;
mod plan;
mod steps;
mod surroundings;
mod threads;

use std::time::{Duration, Instant};

use glam::UVec2;

use super::device::texture_bytes;
use super::motion::Motion;
use super::resident::Resident;
use super::{Budget, Gpu};
use crate::Result;
use crate::render::blocks::SpanChoice;
use crate::scene::{Rect, Snapshot, View};
pub(super) use ahead::Outlook;
use kept_sums::{KeptSums, TileSums};
use surroundings::Surroundings;

/// In pixels. Smaller tiles would each pay for setting up the same long spans.
const TILE_SIDE: u32 = 384;
/// What a layer may spend on tiles of pixels, and as much again on tiles of sums.
const TILE_MEMORY: u64 = 128 << 20;

/// A finished picture.
pub(super) struct Picture {
    pub texture: wgpu::Texture,
    pub snapshot: Snapshot,
    /// Outside this the texture holds only background.
    pub region: Rect,
    /// False if it started from kept sums.
    pub exact: bool,
    pub begun: Instant,
}

struct Job {
    kind: JobKind,
    snapshot: Snapshot,
    /// The whole pixels that are painted.
    region: Rect,
    begun: Instant,
    /// What the CPU's threads took over it, or what the shaders are expected to have taken over its spans.
    took: Duration,
}

#[derive(Clone)]
enum JobKind {
    /// The picture, from nothing.
    Whole,
    /// The part of it that a drag's next position changes.
    Move,
    /// The picture from these kept sums, and the shared spans that they leave out.
    Quick {
        shared: SpanChoice,
        kept: Vec<(View, TileSums)>,
    },
    /// A tile of the surroundings.
    Pixels,
    /// A tile of the sums of these spans.
    Sums(SpanChoice),
    Overview,
}

/// What is carrying a job out.
enum Worker {
    Shaders(steps::JobSteps),
    Threads(threads::Running),
}

/// What a job gives.
enum Product {
    Texture(wgpu::Texture),
    Sums(TileSums),
    /// The picture's own texture has been changed.
    Patch,
}

#[derive(Default)]
pub(super) struct Layer {
    pub picture: Option<Picture>,
    /// The whole graph, which fills in wherever nothing better has been drawn.
    pub overview: Option<Picture>,
    pub resident: Option<Resident>,
    /// Counts the pictures finished or made up of tiles, so that a caller can tell when there is a new one.
    pub published: u64,
    surroundings: Option<Surroundings>,
    /// The snapshot that tiles make up, if that is newer than the picture.
    panned: Option<Snapshot>,
    kept_sums: Option<KeptSums>,
    job: Option<(Job, Worker)>,
    /// What differs between the last two sets of positions, if that is little.
    motion: Option<Motion>,
    /// How long the last whole picture took.
    pub whole_time: Duration,
    /// Whether a whole picture was given up since the last was shown.
    was_overtaken: bool,
    /// A texture to paint the next picture on.
    spare: Option<wgpu::Texture>,
    buffers: steps::Buffers,
}

impl Layer {
    /// Whether what is on show is exactly the snapshot.
    pub fn shows(&self, snapshot: &Snapshot) -> bool {
        self.panned.as_ref().map_or_else(|| self.has_picture(snapshot, true), |panned| panned == snapshot)
    }

    /// The snapshot of what is on show.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.panned.as_ref().or(self.picture.as_ref().map(|picture| &picture.snapshot))
    }

    /// Works towards a picture of `snapshot` until there is one or the budget is spent. While the snapshot is
    /// `changing` from frame to frame, a picture of an earlier one is finished first, and need not be exact.
    pub fn refine(
        &mut self,
        gpu: &mut Gpu,
        snapshot: &Snapshot,
        changing: bool,
        budget: &Budget,
    ) -> Result<()> {
        // Nobody looks on while a budget is unlimited.
        let is_live = !budget.is_unlimited();
        loop {
            if is_live {
                self.show_tiles(snapshot);
            }
            let has_enough = is_live && self.shows(snapshot) || self.has_picture(snapshot, !changing);
            self.drop_overtaken(snapshot, changing, has_enough);
            let is_ahead =
                |job: &Job| !job.is_of_the_picture() || self.panned.as_ref() == Some(&job.snapshot);
            if has_enough && self.job.as_ref().is_none_or(|(job, _)| is_ahead(job)) {
                return Ok(());
            }
            if self.job.is_none() {
                let job = self.plan(gpu, snapshot, is_live)?;
                self.begin(gpu, job);
            }
            if !self.work(gpu, budget)? {
                return Ok(());
            }
        }
    }

    /// The tiles that can stand round the picture, each with its view.
    pub fn tiles(&self) -> &[(View, wgpu::Texture)] {
        let fits = |all: &&Surroundings| self.shown().is_some_and(|shown| all.has_items_of(shown));
        self.surroundings.as_ref().filter(fits).map_or(&[], Surroundings::tiles)
    }

    /// The picture, unless tiles are on show and it is not one of their kind.
    pub fn picture_on_show(&self) -> Option<&Picture> {
        let fits = |picture: &Picture| {
            self.surroundings.as_ref().is_some_and(|all| picture.exact && all.holds(&picture.snapshot))
        };
        self.picture.as_ref().filter(|picture| self.panned.is_none() || fits(picture))
    }

    /// Gives the CPU's threads back, if they are only drawing ahead of this snapshot.
    pub fn make_way(&mut self, snapshot: &Snapshot) {
        let is_ahead = self.shows(snapshot);
        self.job.take_if(|(job, worker)| {
            is_ahead && matches!(worker, Worker::Threads(_)) && !matches!(job.kind, JobKind::Move)
        });
    }

    /// Stops showing the picture, and stops work on the next.
    pub fn hide(&mut self) {
        (self.job, self.motion) = (None, None);
        self.spare = self.spare.take().or(self.picture.take().map(|picture| picture.texture));
    }

    /// How many tiles there are of pixels and of sums, and the memory that they take.
    pub fn tile_counts(&self) -> ([usize; 2], u64) {
        let pixels = self.surroundings.as_ref().map_or(&[][..], Surroundings::tiles);
        let (sums, bytes) = self.kept_sums.as_ref().map_or((0, 0), KeptSums::size);
        ([pixels.len(), sums], bytes + pixels.iter().map(|(_, texture)| texture_bytes(texture)).sum::<u64>())
    }

    pub fn bytes(&self) -> u64 {
        let pictures = self.picture.iter().chain(&self.overview).map(|picture| &picture.texture);
        let textures: u64 = pictures.chain(&self.spare).map(texture_bytes).sum();
        textures
            + self.tile_counts().1
            + self.buffers.bytes()
            + self.resident.as_ref().map_or(0, Resident::bytes)
    }

    fn has_picture(&self, snapshot: &Snapshot, exact: bool) -> bool {
        let is_it = |picture: &Picture| picture.snapshot == *snapshot && (picture.exact || !exact);
        self.panned.is_none() && self.picture.as_ref().is_some_and(is_it)
    }

    fn show_tiles(&mut self, snapshot: &Snapshot) {
        if self.shows(snapshot) {
            return;
        }
        let surroundings = self.surroundings.as_ref().filter(|all| all.holds(snapshot));
        if surroundings.is_some_and(|all| all.missing(&snapshot.view, 0.0, self.picture.as_ref()).is_none()) {
            (self.panned, self.was_overtaken) = (Some(snapshot.clone()), false);
            self.published += 1;
        }
    }

    fn begin(&mut self, gpu: &Gpu, job: Job) {
        let worker = match gpu.uses_shaders {
            true => Worker::Shaders(self.steps_for(gpu, &job)),
            false => Worker::Threads(self.start_threads(gpu, &job)),
        };
        self.job = Some((job, worker));
    }

    /// Takes the job a step further. Returns whether there is time for more.
    fn work(&mut self, gpu: &mut Gpu, budget: &Budget) -> Result<bool> {
        let Some((mut job, mut worker)) = self.job.take() else { return Ok(false) };
        let product = match &mut worker {
            Worker::Shaders(steps) => self.advance(gpu, &mut job, steps, budget)?,
            Worker::Threads(running) => self.await_threads(gpu, &mut job, running, budget)?,
        };
        // The CPU's threads need none of the frame's time to be given their next job.
        let may_go_on = !budget.is_spent() || product.is_some() && !gpu.uses_shaders;
        match product {
            Some(product) => self.finish(gpu, job, product),
            None => self.job = Some((job, worker)),
        }
        if budget.is_unlimited() {
            // No frame is going to end, and one long submission would alarm a driver's watchdog.
            gpu.wait()?;
        }
        Ok(may_go_on)
    }

    fn finish(&mut self, gpu: &Gpu, job: Job, product: Product) {
        let Job { kind, snapshot, region, begun, took } = job;
        let (view, exact) = (snapshot.view, !matches!(kind, JobKind::Quick { .. }));
        match (&kind, product) {
            (_, Product::Sums(sums)) => {
                return self.kept_sums.iter_mut().for_each(|kept| kept.add(view, sums.clone()));
            }
            (JobKind::Pixels, Product::Texture(texture)) => {
                return self.surroundings.iter_mut().for_each(|all| all.add(view, texture.clone()));
            }
            (JobKind::Overview, Product::Texture(texture)) => {
                return self.overview = Some(Picture { texture, snapshot, region, exact, begun });
            }
            (_, Product::Texture(texture)) => {
                let new = Picture { texture, snapshot: snapshot.clone(), region, exact, begun };
                self.spare = self.picture.replace(new).map(|old| old.texture);
            }
            (_, Product::Patch) => {
                self.picture.iter_mut().for_each(|old| (old.snapshot, old.begun) = (snapshot.clone(), begun))
            }
        }
        if matches!(kind, JobKind::Whole) && !took.is_zero() {
            self.whole_time = took;
        }
        if exact && self.surroundings.as_ref().is_none_or(|all| !all.holds(&snapshot)) {
            self.surroundings = can_tile(gpu, &snapshot).then(|| Surroundings::new(snapshot));
        }
        (self.panned, self.was_overtaken) = (None, false);
        self.published += 1;
    }

    /// A texture for the job's product.
    fn canvas(&mut self, gpu: &Gpu, job: &Job, format: wgpu::TextureFormat) -> wgpu::Texture {
        let size = job.snapshot.view.size;
        let spare = self.spare.take_if(|_| job.is_of_the_picture());
        let fits = |spare: &wgpu::Texture| super::device::size_of_texture(spare) == size;
        spare.filter(fits).unwrap_or_else(|| gpu.texture("picture", size, format))
    }
}

impl Job {
    fn new(kind: JobKind, snapshot: &Snapshot, region: Rect) -> Self {
        let region = region.snapped().intersection(snapshot.view.rect());
        Self { kind, snapshot: snapshot.clone(), region, begun: Instant::now(), took: Duration::ZERO }
    }

    /// All of another view of the same graph.
    fn of_view(kind: JobKind, snapshot: &Snapshot, view: View) -> Self {
        Self::new(kind, &snapshot.with_view(view), view.rect())
    }

    fn is_of_the_picture(&self) -> bool {
        matches!(self.kind, JobKind::Whole | JobKind::Move | JobKind::Quick { .. })
    }
}

/// A highlight is too short-lived for tiles, and an adapter's limits may be too small for them.
fn can_tile(gpu: &Gpu, snapshot: &Snapshot) -> bool {
    let tile = View { size: UVec2::splat(TILE_SIDE), ..snapshot.view };
    !snapshot.draw_list.is_highlight && gpu.affordable(tile) == tile
}

/// The tiles that hold some pixels of a view, when they start from its corner and stand `pitch` apart.
fn tiles_over(lattice: View, pitch: u32, pixels: Rect) -> impl Iterator<Item = View> {
    let (first, end) = ((pixels.min / pitch as f32).floor(), (pixels.max / pitch as f32).ceil());
    let (first, end) = (first.as_ivec2(), end.as_ivec2());
    let cells = (first.y..end.y).flat_map(move |y| (first.x..end.x).map(move |x| glam::IVec2::new(x, y)));
    cells.map(move |cell| lattice.tile(cell.as_vec2() * pitch as f32, UVec2::splat(TILE_SIDE)))
}
