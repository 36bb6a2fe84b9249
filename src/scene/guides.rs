//! Lines that are no part of the graph, and help to read it: a map's outlines and a ring's arcs.

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::{Colour, Placement, Rect, Scene, View, outlines};

#[derive(Debug)]
pub(crate) struct Guide {
    /// In world units.
    pub lines: Vec<Vec<Vec2>>,
    pub colour: Colour,
    /// In points.
    pub width: f32,
}

impl Scene {
    /// The guides within part of the world, in as much detail as the view can show.
    pub fn guides(&self, placement: &Placement, view: &View, world: Rect) -> Vec<Guide> {
        let map = placement.projection().filter(|_| self.style.coastlines);
        let outlines = map.map(|projection| outlines::guides(projection, self.style.theme, view, world));
        let arcs = placement.ring().map(|ring| ring.arcs(self, view));
        outlines.into_iter().chain(arcs).flatten().collect()
    }
}

impl Guide {
    /// The part of it that is in view, in pixels.
    pub fn path(&self, view: &View) -> Option<Path> {
        let mut path = PathBuilder::new();
        for ends in self.lines.iter().flat_map(|line| line.array_windows::<2>()) {
            let [from, to] = ends.map(|end| view.pixel_from_world(end));
            if !Rect::around([from, to]).overlaps(view.rect()) {
                continue;
            }
            if path.last_point().is_none_or(|last| Vec2::new(last.x, last.y) != from) {
                path.move_to(from.x, from.y);
            }
            path.line_to(to.x, to.y);
        }
        path.finish()
    }
}
