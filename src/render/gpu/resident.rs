//! A draw list and its positions, with their bounds, and on the GPU as far as they have been needed there.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;
use wgpu::BufferUsages as Usage;

use super::Gpu;
use super::motion::Motion;
use crate::render::blocks::{BLOCK, Blocks};
use crate::scene::{Item, PerItem, Snapshot, Spans};
use crate::{Error, Result};

/// Small enough to upload within a frame: about 5 MB of spans or marks.
const LONGEST_CHUNK: u64 = 1 << 18;
const BYTES_PER_ITEM: u64 = size_of::<crate::scene::Mark>() as u64;

pub(super) struct Resident {
    /// Its draw list and points are what the buffers hold.
    pub snapshot: Snapshot,
    pub blocks: Arc<Blocks>,
    points: OnceCell<wgpu::Buffer>,
    chunk_length: usize,
    chunks: PerItem<Vec<OnceCell<Chunk>>>,
}

pub(super) struct Chunk {
    pub items: Range<usize>,
    /// Marks; or spans, tints and ties.
    pub buffers: Vec<wgpu::Buffer>,
    /// Of spans. They are all that a filter changes.
    weights: OnceCell<wgpu::Buffer>,
}

impl Resident {
    pub fn new(gpu: &Gpu, snapshot: &Snapshot) -> Result<Self> {
        let most = gpu.largest_binding() / size_of::<Vec2>() as u64;
        if gpu.can_compute && snapshot.points.len() as u64 > most {
            return Err(Error::TooLarge(format!(
                "{} can draw at most {most} vertices; `lsqt render --renderer cpu` has no such limit",
                gpu.info.name
            )));
        }
        let chunk_length = LONGEST_CHUNK.min(gpu.largest_binding() / BYTES_PER_ITEM) as usize;
        let chunk_length = (chunk_length / BLOCK).max(1) * BLOCK;
        Ok(Self {
            snapshot: snapshot.clone(),
            blocks: Arc::new(Blocks::new(snapshot)),
            points: OnceCell::new(),
            chunk_length,
            chunks: Item::ALL.map(|item| empty_chunks(snapshot, item, chunk_length)),
        })
    }

    /// Takes on another snapshot of the same graph. A `motion` promises that nothing outside it has moved.
    pub fn update(&mut self, gpu: &mut Gpu, snapshot: &Snapshot, motion: Option<&Motion>) {
        let old = std::mem::replace(&mut self.snapshot, snapshot.clone());
        if !Arc::ptr_eq(&old.draw_list, &snapshot.draw_list) {
            self.renew_items(&old.draw_list.spans);
            gpu.unbind_buffers();
        }
        let has_moved = !Arc::ptr_eq(&old.points, &snapshot.points);
        match motion {
            Some(motion) if has_moved => {
                let blocks = Arc::make_mut(&mut self.blocks);
                Item::ALL.into_iter().for_each(|item| blocks.forget(item, motion.items(item)));
                self.upload_points(gpu, motion.runs());
            }
            None if has_moved => self.upload_points(gpu, &[Range { start: 0, end: snapshot.points.len() }]),
            _ => {}
        }
        if has_moved && motion.is_none() || old.look.strength != snapshot.look.strength {
            self.blocks = Arc::new(Blocks::new(snapshot));
        }
    }

    /// Forgets the items, but for the shapes of spans that have only been counted again.
    fn renew_items(&mut self, old_spans: &Arc<Spans>) {
        let spans = &self.snapshot.draw_list.spans;
        for item in Item::ALL {
            let chunks = &mut self.chunks[item as usize];
            if item != Item::Span || !Arc::ptr_eq(&old_spans.shapes, &spans.shapes) {
                *chunks = empty_chunks(&self.snapshot, item, self.chunk_length);
                Arc::make_mut(&mut self.blocks).renew(&self.snapshot, item);
            } else if !Arc::ptr_eq(old_spans, spans) {
                chunks
                    .iter_mut()
                    .filter_map(OnceCell::get_mut)
                    .for_each(|chunk| chunk.weights = OnceCell::new());
            }
        }
    }

    fn upload_points(&self, gpu: &mut Gpu, runs: &[Range<usize>]) {
        let Some(buffer) = self.points.get() else { return };
        // Through the queue they would overtake what has been recorded for the old positions.
        gpu.record("upload", |gpu, encoder| {
            for run in runs {
                let bytes: &[u8] = bytemuck::cast_slice(&self.snapshot.points[run.clone()]);
                let Some(size) = wgpu::BufferSize::new(bytes.len() as u64) else { continue };
                let (belt, offset) = (&mut gpu.reusables.borrow_mut().belt, run.start * size_of::<Vec2>());
                belt.write_buffer(encoder, buffer, offset as u64, size).copy_from_slice(bytes);
                gpu.profiler.count_upload(bytes.len());
            }
        });
    }

    pub fn points(&self, gpu: &Gpu) -> &wgpu::Buffer {
        self.points.get_or_init(|| gpu.upload("points", &self.snapshot.points, Usage::STORAGE))
    }

    /// Those of a chunk of spans.
    pub fn weights<'a>(&self, gpu: &Gpu, chunk: &'a Chunk) -> &'a wgpu::Buffer {
        chunk.weights.get_or_init(|| {
            let spans = self.snapshot.draw_list.spans.spans[chunk.items.clone()].iter();
            gpu.upload("weights", &Vec::from_iter(spans.map(|span| span.weight)), Usage::STORAGE)
        })
    }

    pub fn same_chunk(&self, a: usize, b: usize) -> bool {
        a / self.chunk_length == b / self.chunk_length
    }

    /// The chunk that holds the item at `index`.
    pub fn chunk(&self, gpu: &Gpu, item: Item, index: usize) -> &Chunk {
        let (draw_list, number) = (&self.snapshot.draw_list, index / self.chunk_length);
        self.chunks[item as usize][number].get_or_init(|| {
            let items =
                number * self.chunk_length..draw_list.count(item).min((number + 1) * self.chunk_length);
            let buffers = match item {
                Item::Span => vec![
                    gpu.upload("spans", &draw_list.spans.spans[items.clone()], Usage::STORAGE),
                    gpu.upload(
                        "tints",
                        draw_list.spans.tints.get(items.clone()).unwrap_or_default(),
                        Usage::STORAGE,
                    ),
                    gpu.upload(
                        "ties",
                        draw_list.spans.ties.get(items.clone()).unwrap_or_default(),
                        Usage::STORAGE,
                    ),
                ],
                _ => {
                    vec![gpu.upload("marks", &draw_list.marks(item)[items.clone()], Usage::STORAGE)]
                }
            };
            Chunk { items, buffers, weights: OnceCell::new() }
        })
    }

    /// Splits an ascending list of items wherever one batch could not hold them.
    pub fn split<'a>(&self, gpu: &Gpu, items: &'a [u32]) -> impl Iterator<Item = &'a [u32]> {
        let longest = gpu.largest_batch().min(self.chunk_length);
        items
            .chunk_by(|&a, &b| self.same_chunk(a as usize, b as usize))
            .flat_map(move |run| run.chunks(longest))
    }

    pub fn bytes(&self) -> u64 {
        let chunks = self.chunks.iter().flatten().filter_map(OnceCell::get);
        let buffers = chunks.flat_map(|chunk| chunk.buffers.iter().chain(chunk.weights.get()));
        buffers.chain(self.points.get()).map(wgpu::Buffer::size).sum()
    }
}

fn empty_chunks(snapshot: &Snapshot, item: Item, chunk_length: usize) -> Vec<OnceCell<Chunk>> {
    std::iter::repeat_with(OnceCell::new)
        .take(snapshot.draw_list.count(item).div_ceil(chunk_length))
        .collect()
}
