//! Carries out a job with the CPU's renderer, on threads of its own, for adapters that would be slower or
//! cannot compute.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use glam::UVec2;

use super::kept_sums::TileSums;
use super::{Job, JobKind, Layer, Product};
use crate::render::Image;

use crate::render::cpu::Commission;
use crate::render::gpu::{Budget, Gpu};

use crate::{Error, Result, trace};

/// Not rayon's own pool, where a picture would wait behind a layout.
static POOL: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
    // A job that panics drops its sender, and the wait reports that.
    rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).panic_handler(drop).build().ok()
});

/// Dropping it cancels the work.
pub(super) struct Running {
    cancelled: Arc<AtomicBool>,
    outcome: Receiver<(ThreadOutput, Duration)>,
}

enum ThreadOutput {
    /// With its corner in the picture.
    Pixels(UVec2, Image),
    Sums(Arc<[u32]>),
}

impl Layer {
    pub(super) fn start_threads(&self, gpu: &Gpu, job: &Job) -> Running {
        let (cancelled, (sender, outcome)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let (kind, snapshot, region, flag) =
            (job.kind.clone(), job.snapshot.clone(), job.region, cancelled.clone());
        let blocks = self.resident.as_ref().map(|resident| resident.blocks.clone());
        let is_bgra = gpu.screen_format == wgpu::TextureFormat::Bgra8Unorm;
        let draw = move || {
            let start = Instant::now();
            let whole = Commission {
                region,
                blocks: blocks.as_deref(),
                cancelled: &flag,
                ..Commission::whole(&snapshot)
            };
            let mut drawn = carry_out(&kind, whole);
            if let (ThreadOutput::Pixels(_, image), true) = (&mut drawn, is_bgra) {
                image.pixels.iter_mut().for_each(|pixel| *pixel = swap_red_and_blue(*pixel));
            }
            // The layer is about to change them, and would have to copy them while they are shared.
            drop(blocks);
            _ = sender.send((drawn, start.elapsed()));
        };
        match &*POOL {
            Some(pool) => pool.spawn(draw),
            None => rayon::spawn(draw),
        }
        Running { cancelled, outcome }
    }

    /// The budget is spent in waiting, which leaves the cores to the drawing.
    pub(super) fn await_threads(
        &mut self,
        gpu: &Gpu,
        job: &mut Job,
        running: &Running,
        budget: &Budget,
    ) -> Result<Option<Product>> {
        let drawn;
        (drawn, job.took) = match running.outcome.recv_timeout(budget.left()) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Timeout) => return Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::Graphics("drawing stopped unexpectedly".into()));
            }
        };
        Ok(Some(match (drawn, &job.kind, &self.picture) {
            (ThreadOutput::Sums(sums), ..) => Product::Sums(TileSums::Memory(sums)),
            (ThreadOutput::Pixels(corner, image), JobKind::Move, Some(picture)) => {
                gpu.write_texels(&picture.texture, corner, image.size, &image.pixels);
                Product::Patch
            }
            (ThreadOutput::Pixels(corner, image), ..) => {
                let texture = self.canvas(gpu, job, gpu.screen_format);
                gpu.write_texels(&texture, corner, image.size, &image.pixels);
                Product::Texture(texture)
            }
        }))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.cancelled.store(true, Relaxed);
    }
}

fn carry_out(kind: &JobKind, whole: Commission) -> ThreadOutput {
    let (corner, image) = match kind {
        JobKind::Sums(spans) => {
            return ThreadOutput::Sums(trace::timed("sums", || {
                Commission { chosen: Some(spans), ..whole }.sums()
            }));
        }
        JobKind::Quick { shared, kept } => {
            let in_memory = |(view, sums): &(_, TileSums)| match sums {
                TileSums::Memory(sums) => Some((*view, sums.clone())),
                TileSums::Buffer(_) => None,
            };
            let kept = Vec::from_iter(kept.iter().filter_map(in_memory));
            trace::timed("quick", || Commission { chosen: Some(shared), kept: &kept, ..whole }.draw())
        }
        _ => trace::timed("draw", || whole.draw()),
    };
    ThreadOutput::Pixels(corner, image)
}

fn swap_red_and_blue(pixel: [u8; 4]) -> [u8; 4] {
    u32::from_le_bytes(pixel).swap_bytes().rotate_right(8).to_le_bytes()
}
