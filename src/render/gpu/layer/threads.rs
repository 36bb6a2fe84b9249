//! Keeps a layer's picture with the CPU's renderer, on threads of its own, for adapters that would be
//! slower or cannot compute. A drag redraws only the tiles that it touches.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use glam::UVec2;

use super::plan::{differs_only_in_points, painted_region};
use super::{Layer, Picture, SOFTWARE_DRAFT_TIME};
use crate::render::Image;
use crate::render::blocks::Blocks;
use crate::render::cost::{CPU_RATE, Estimate};
use crate::render::cpu::Commission;
use crate::render::gpu::device::{extent, rows_of, size_of_texture, texels_from};
use crate::render::gpu::motion::Motion;
use crate::render::gpu::{Budget, Gpu, PICTURE_FORMAT};
use crate::scene::{Item, Rect, Snapshot};
use crate::{Error, Result, trace};

/// Not rayon's own pool, where a picture would wait behind a layout.
static POOL: LazyLock<Option<rayon::ThreadPool>> =
    LazyLock::new(|| rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build().ok());

/// What one picture leaves to the next.
pub(super) struct Carryover {
    /// The snapshot that `blocks` are true of.
    snapshot: Snapshot,
    blocks: Blocks,
    motion: Option<Motion>,
    /// The pixels that hold a draft.
    rough: Rect,
    /// Seconds per unit of cost.
    rate: f64,
}

pub(super) struct Running {
    snapshot: Snapshot,
    may_be_draft: bool,
    cancelled: Arc<AtomicBool>,
    outcome: Receiver<(Carryover, Option<ThreadPicture>)>,
}

struct ThreadPicture {
    corner: UVec2,
    image: Image,
    region: Rect,
    exact: bool,
}

impl Layer {
    /// As [`Self::refine`]. The budget is spent in waiting, which leaves the cores to the drawing.
    pub(super) fn refine_on_threads(
        &mut self,
        gpu: &mut Gpu,
        snapshot: &Snapshot,
        changing: bool,
        budget: &Budget,
    ) -> Result<()> {
        loop {
            if self.running.is_none() && !self.has_enough_for(snapshot, changing) {
                self.running = Some(self.start(snapshot, self.wants_draft(snapshot, budget)));
            }
            let Some(running) = &self.running else { return Ok(()) };
            // One that may be a draft is quick, and better than nothing while things move.
            if running.snapshot != *snapshot && !(running.may_be_draft && (changing || self.is_slow)) {
                running.cancelled.store(true, Relaxed);
            }
            match running.outcome.recv_timeout(budget.left()) {
                Ok((kept, drawn)) => {
                    let snapshot = running.snapshot.clone();
                    if let Some(drawn) = drawn.as_ref().filter(|_| running.may_be_draft) {
                        self.is_slow = !drawn.exact;
                    }
                    (self.kept, self.running) = (Some(kept), None);
                    if let Some(drawn) = drawn {
                        self.show(gpu, snapshot, drawn);
                    }
                }
                Err(RecvTimeoutError::Timeout) if budget.is_unlimited() => {}
                Err(RecvTimeoutError::Timeout) => return Ok(()),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::Graphics("drawing stopped unexpectedly".into()));
                }
            }
        }
    }

    /// The bounds that the threads have measured, if they are those of the picture.
    pub(super) fn kept_blocks(&self, snapshot: &Snapshot) -> Option<&Blocks> {
        self.kept.as_ref().filter(|kept| same_shapes(&kept.snapshot, snapshot)).map(|kept| &kept.blocks)
    }

    fn start(&mut self, snapshot: &Snapshot, may_be_draft: bool) -> Running {
        let (cancelled, (sender, outcome)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let mut kept = self.kept.take().unwrap_or_else(|| Carryover {
            snapshot: snapshot.clone(),
            blocks: Blocks::new(snapshot),
            motion: None,
            rough: Rect::EMPTY,
            rate: CPU_RATE / rayon::current_num_threads() as f64,
        });
        let is_patchable = |shown: &&Picture| {
            shown.region == snapshot.view.rect() && differs_only_in_points(&shown.snapshot, snapshot)
        };
        let shown = self.picture.as_ref().filter(is_patchable).map(|shown| shown.snapshot.clone());
        let (own, flag) = (snapshot.clone(), cancelled.clone());
        // If no thread can be had, the sender is dropped and the wait reports that.
        let _ = std::thread::Builder::new().name("draw".into()).spawn(move || {
            let mut draw = || trace::timed("draw", || kept.draw(&own, shown.as_ref(), may_be_draft, &flag));
            let drawn = if let Some(pool) = &*POOL { pool.install(draw) } else { draw() };
            sender.send((kept, drawn)).is_ok()
        });
        Running { snapshot: snapshot.clone(), may_be_draft, cancelled, outcome }
    }

    fn show(
        &mut self,
        gpu: &Gpu,
        snapshot: Snapshot,
        ThreadPicture { corner, image, region, exact }: ThreadPicture,
    ) {
        let old = self.picture.take().map(|picture| picture.texture).or(self.canvas.take());
        let texture = old.filter(|texture| size_of_texture(texture) == snapshot.view.size);
        let texture = texture.unwrap_or_else(|| gpu.texture("picture", snapshot.view.size, PICTURE_FORMAT));
        if image.size.min_element() > 0 {
            let (bytes, rows) = (image.pixels.as_flattened(), rows_of(4 * image.size.x));
            gpu.queue.write_texture(texels_from(&texture, corner), bytes, rows, extent(image.size));
        }
        self.picture = Some(Picture { texture, snapshot, region, exact });
        self.published += 1;
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancelled.store(true, Relaxed);
    }
}

impl Carryover {
    /// `shown` is there if the picture on show differs only in where vertices are. Gives `None` if cancelled.
    fn draw(
        &mut self,
        snapshot: &Snapshot,
        shown: Option<&Snapshot>,
        may_be_draft: bool,
        cancelled: &AtomicBool,
    ) -> Option<ThreadPicture> {
        let start = Instant::now();
        let patch = self.follow(snapshot, shown).map(|patch| patch.union(self.rough));
        let whole = if patch.is_some() { snapshot.view.rect() } else { painted_region(snapshot) };
        let [region, whole] =
            [patch.unwrap_or(whole), whole].map(|rect| rect.snapped().intersection(snapshot.view.rect()));
        let estimate = Estimate::of_picture(snapshot, region);
        let allowance = SOFTWARE_DRAFT_TIME.as_secs_f64() / self.rate;
        let least_weight = if may_be_draft { estimate.least_weight(allowance) } else { 1 };
        let (corner, image) =
            Commission { snapshot, region, blocks: Some(&self.blocks), least_weight, cancelled }.draw();
        if cancelled.load(Relaxed) {
            return None;
        }
        if start.elapsed() > Duration::from_millis(20) {
            self.rate =
                (self.rate * start.elapsed().as_secs_f64() / estimate.cost(least_weight).max(1.0)).sqrt();
        }
        self.rough = if least_weight > 1 { region } else { Rect::EMPTY };
        Some(ThreadPicture { corner, image, region: whole, exact: least_weight == 1 })
    }

    /// Brings the blocks up to date. Gives the pixels that can differ from those shown, if it knows them.
    fn follow(&mut self, snapshot: &Snapshot, shown: Option<&Snapshot>) -> Option<Rect> {
        let held = std::mem::replace(&mut self.snapshot, snapshot.clone());
        let shown = shown.filter(|shown| same_shapes(shown, &held));
        self.motion.take_if(|motion| shown.is_none_or(|shown| !motion.explains(shown, snapshot)));
        self.motion = self.motion.take().or_else(|| Motion::between(shown?, snapshot));
        match &self.motion {
            Some(motion) => {
                Item::ALL.into_iter().for_each(|item| self.blocks.forget(item, motion.items(item)))
            }
            None if same_shapes(&held, snapshot) => {}
            None => self.blocks = Blocks::new(snapshot),
        }
        let motion = self.motion.as_ref()?;
        Some(motion.region(shown?).union(motion.region(snapshot)))
    }
}

fn same_shapes(a: &Snapshot, b: &Snapshot) -> bool {
    Arc::ptr_eq(&a.draw_list, &b.draw_list)
        && Arc::ptr_eq(&a.points, &b.points)
        && a.look.strength == b.look.strength
}
