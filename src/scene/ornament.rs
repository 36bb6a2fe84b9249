//! Flat shapes that are no part of the graph, and help to read it: coastlines, a ring's arcs, arrowheads.

use glam::Vec2;
use tiny_skia::{Path, PathBuilder};

use super::{Colour, Rect, View};

#[derive(Clone, Debug)]
pub(crate) struct Ornament {
    /// Each corner is a place in the world and a step from there in points, so that a shape can follow
    /// the drawing and keep its size.
    pub paths: Vec<Vec<[Vec2; 2]>>,
    pub colour: Colour,
    /// Of the stroke, in points. With none, the paths are filled, and must be convex.
    pub width: Option<f32>,
}

impl Ornament {
    /// The corners of each path, in pixels.
    pub fn in_pixels(&self, view: &View) -> impl Iterator<Item = Vec<Vec2>> {
        let pixel = |&[world, step]: &[Vec2; 2]| view.pixel_from_world(world) + step * view.scale;
        self.paths.iter().map(move |path| path.iter().map(pixel).collect())
    }

    /// The same as one path. A stroke keeps only its part that is in view.
    pub fn path(&self, view: &View) -> Option<Path> {
        let mut path = PathBuilder::new();
        for corners in self.in_pixels(view) {
            for &[from, to] in corners.array_windows() {
                if self.width.is_some() && !Rect::around([from, to]).overlaps(view.rect()) {
                    continue;
                }
                if path.last_point().is_none_or(|last| Vec2::new(last.x, last.y) != from) {
                    path.move_to(from.x, from.y);
                }
                path.line_to(to.x, to.y);
            }
            if self.width.is_none() {
                path.close();
            }
        }
        path.finish()
    }
}
