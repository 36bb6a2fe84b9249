//! What the data formats write.

use std::io;

use glam::Vec2;

use crate::Progress;
use crate::bundle::Network;

/// A bundled graph, ready to be written.
#[derive(Clone, Copy)]
pub(crate) struct Document<'a> {
    pub network: &'a Network,
    /// Per vertex; y runs down.
    pub positions: Option<&'a [Vec2]>,
    pub progress: &'a Progress,
}

impl Document<'_> {
    /// Calls `write` on each item as one phase of the job, and stops if the job is cancelled.
    pub(super) fn write_each<T>(
        &self,
        phase: &'static str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut items = items.into_iter();
        self.progress.begin(phase, items.size_hint().0 as u64).map_err(io::Error::other)?;
        items.try_for_each(|item| {
            self.progress.advance(1).map_err(io::Error::other)?;
            write(item)
        })
    }
}
