//! A draw list and its positions on the GPU.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;
use wgpu::BufferUsages as Usage;

use super::Gpu;
use super::motion::Motion;
use crate::render::blocks::{BLOCK, Blocks};
use crate::scene::{Item, PerItem, Snapshot};
use crate::{Error, Result};

/// Small enough to upload within a frame: about 5 MB of spans or marks.
const LONGEST_CHUNK: u64 = 1 << 18;
const BYTES_PER_ITEM: u64 = size_of::<crate::scene::Mark>() as u64;

pub(super) struct Resident {
    /// Its draw list and points are what the buffers hold.
    pub snapshot: Snapshot,
    pub blocks: Blocks,
    points: wgpu::Buffer,
    chunk_length: usize,
    /// Each is uploaded when first drawn.
    chunks: PerItem<Vec<OnceCell<Chunk>>>,
}

pub(super) struct Chunk {
    pub items: Range<usize>,
    /// Marks; or spans, tints and ties.
    pub buffers: Vec<wgpu::Buffer>,
}

impl Resident {
    pub fn new(gpu: &Gpu, snapshot: &Snapshot) -> Result<Self> {
        let most = gpu.largest_binding() / size_of::<Vec2>() as u64;
        if snapshot.points.len() as u64 > most {
            return Err(Error::TooLarge(format!(
                "{} can draw at most {most} vertices; `lsqt render --renderer cpu` has no such limit",
                gpu.info.name
            )));
        }
        let chunk_length = LONGEST_CHUNK.min(gpu.largest_binding() / BYTES_PER_ITEM) as usize / BLOCK * BLOCK;
        Ok(Self {
            snapshot: snapshot.clone(),
            blocks: Blocks::new(snapshot),
            points: gpu.upload("points", &snapshot.points, Usage::STORAGE),
            chunk_length,
            chunks: Item::ALL.map(|item| empty_chunks(snapshot, item, chunk_length)),
        })
    }

    /// Takes on another snapshot of the same graph. A `motion` promises that nothing outside it has moved.
    pub fn update(&mut self, gpu: &mut Gpu, snapshot: &Snapshot, motion: Option<&Motion>) {
        let old = std::mem::replace(&mut self.snapshot, snapshot.clone());
        if !Arc::ptr_eq(&old.draw_list, &snapshot.draw_list) {
            self.blocks = Blocks::new(snapshot);
            let kept =
                |item| item == Item::Span && Arc::ptr_eq(&old.draw_list.spans, &snapshot.draw_list.spans);
            for item in Item::ALL.into_iter().filter(|&item| !kept(item)) {
                self.chunks[item as usize] = empty_chunks(snapshot, item, self.chunk_length);
            }
        }
        if old.look.strength != snapshot.look.strength {
            self.blocks = Blocks::new(snapshot);
        }
        if Arc::ptr_eq(&old.points, &snapshot.points) {
            return;
        }
        let moved = motion.map_or(0..snapshot.points.len(), Motion::vertex_range);
        let offset = (moved.start * size_of::<Vec2>()) as u64;
        let bytes: &[u8] = bytemuck::cast_slice(&snapshot.points[moved]);
        if let Some(size) = wgpu::BufferSize::new(bytes.len() as u64) {
            // Through the queue they would overtake what has been recorded for the old positions.
            gpu.record("upload", |gpu, encoder| {
                let belt = &mut gpu.reusables.borrow_mut().belt;
                belt.write_buffer(encoder, &self.points, offset, size).copy_from_slice(bytes);
            });
        }
        match motion {
            Some(motion) => {
                Item::ALL.into_iter().for_each(|item| self.blocks.forget(item, motion.items(item)))
            }
            None => self.blocks = Blocks::new(snapshot),
        }
    }

    pub fn points(&self) -> &wgpu::Buffer {
        &self.points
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
            Chunk { items, buffers }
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
        chunks.flat_map(|chunk| &chunk.buffers).chain([&self.points]).map(wgpu::Buffer::size).sum()
    }
}

fn empty_chunks(snapshot: &Snapshot, item: Item, chunk_length: usize) -> Vec<OnceCell<Chunk>> {
    std::iter::repeat_with(OnceCell::new)
        .take(snapshot.draw_list.count(item).div_ceil(chunk_length))
        .collect()
}
