//! What frames share, so that a steady one makes no buffer, view or bind group.

use hashbrown::HashMap;
use wgpu::BufferUsages as Usage;

use super::Gpu;
use super::pipelines::Bindings;

const FIRST_ARENA_BYTES: u64 = 1 << 16;
/// What has gone unused for this many submissions is let go, and with it whatever it binds.
const PATIENCE: u64 = 64;

/// Where a submission's small uploads go, one after another.
#[derive(Clone, Copy)]
pub(super) enum Arena {
    Uniforms,
    Lists,
    Vertices,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Buffers(Bindings, Vec<wgpu::Buffer>),
    /// With whether it is filtered.
    Texture(wgpu::Texture, bool),
}

pub(super) struct Reusables {
    /// Each buffer, and how much of it this submission has used.
    arenas: [Option<(wgpu::Buffer, u64)>; 3],
    /// For uploads that must take their turn among the commands.
    pub belt: wgpu::util::StagingBelt,
    /// With the submission that last used each.
    groups: HashMap<Bound, (wgpu::BindGroup, u64)>,
    views: HashMap<wgpu::Texture, (wgpu::TextureView, u64)>,
    submission: u64,
}

impl Reusables {
    pub fn new(device: &wgpu::Device) -> Self {
        let (arenas, groups, views) = Default::default();
        let belt = wgpu::util::StagingBelt::new(device.clone(), FIRST_ARENA_BYTES);
        Self { arenas, belt, groups, views, submission: 0 }
    }

    /// Ends a submission. The queue keeps order, so the next may write over the arenas at once.
    pub fn finish(&mut self, encoder: &wgpu::CommandEncoder) {
        self.belt.finish_and_recall_on_submit(encoder);
        self.arenas.iter_mut().flatten().for_each(|(_, used)| *used = 0);
        self.submission += 1;
        self.groups.retain(|_, (_, used)| *used + PATIENCE > self.submission);
        self.views.retain(|_, (_, used)| *used + PATIENCE > self.submission);
    }
}

impl Gpu {
    /// Uploads items for this submission. Gives their buffer, and their offset in it.
    pub(super) fn push<T: bytemuck::Pod>(&self, arena: Arena, items: &[T]) -> (wgpu::Buffer, u64) {
        let (usage, alignment, most) = match arena {
            Arena::Uniforms => {
                (Usage::UNIFORM, self.limits.min_uniform_buffer_offset_alignment, self.limits.max_buffer_size)
            }
            Arena::Lists => (Usage::STORAGE, 4, self.largest_binding()),
            Arena::Vertices => (Usage::VERTEX, 16, self.limits.max_buffer_size),
        };
        let length = (size_of_val(items).max(4) as u64).next_multiple_of(alignment.into());
        let slot = &mut self.reusables.borrow_mut().arenas[arena as usize];
        let full = slot.take_if(|(buffer, used)| *used + length > buffer.size());
        let size = full.map_or(FIRST_ARENA_BYTES, |(buffer, _)| 2 * buffer.size()).min(most).max(length);
        let (buffer, used) = slot.get_or_insert_with(|| (self.buffer("arena", size, usage), 0));
        self.write(buffer, *used, items);
        (buffer.clone(), std::mem::replace(used, *used + length))
    }

    /// Lets go at once of the buffers of a draw list that has been replaced.
    pub(super) fn unbind_buffers(&self) {
        self.reusables.borrow_mut().groups.retain(|bound, _| matches!(bound, Bound::Texture(..)));
    }

    pub(super) fn view(&self, texture: &wgpu::Texture) -> wgpu::TextureView {
        let Reusables { views, submission, .. } = &mut *self.reusables.borrow_mut();
        let entry =
            views.entry(texture.clone()).or_insert_with(|| (texture.create_view(&Default::default()), 0));
        entry.1 = *submission;
        entry.0.clone()
    }

    pub(super) fn bind_group(&self, bound: Bound) -> wgpu::BindGroup {
        let Reusables { groups, submission, .. } = &mut *self.reusables.borrow_mut();
        let entry = groups.entry(bound).or_insert_with_key(|bound| (self.pipelines.bind(bound), 0));
        entry.1 = *submission;
        entry.0.clone()
    }
}
