//! Everything on one figure, in the order that the window draws it.

use glam::{UVec2, Vec2, Vec4};
use rayon::prelude::*;
use tiny_skia::Path;

use super::html::Subject;
use crate::Result;
use crate::render::{Image, Rasteriser};
use crate::scene::{
    Annotation, Arrowhead, Colour, DIMMED, Guide, Highlight, Labeller, Legend, Paper, Placement, Rect, Scene,
    Snapshot, Sprite, View,
};

/// A poster is drawn and written this many pixels at a time.
const PIXELS_PER_STRIP: u32 = 1 << 24;
/// An image in an SVG or PDF has this many pixels across each of the page's, if that keeps it within
const PRINT_RESOLUTION: f32 = 2.0;
/// this many pixels in all,
const MOST_PRINT_PIXELS: f32 = 24e6;
/// and this many on a side.
const LONGEST_PRINT_SIDE: f32 = 16_000.0;

const NO_ROOM: &str = "warning: the legend is left out, since the figure has no room for it; \
    raise --size, lower --label-size, or pass --legend off";

#[derive(Debug)]
pub(crate) struct Page {
    pub graph: Snapshot,
    /// Drawn over the graph, which it dims.
    pub highlight: Option<Snapshot>,
    /// Drawn behind the graph: a path, its colour and its width.
    pub guides: Vec<(Path, Colour, f32)>,
    pub arrows: Vec<Annotation>,
    pub labels: Vec<Annotation>,
    pub legend: Vec<Annotation>,
    /// Whether an interactive page holds the graph's attributes.
    pub(super) has_attributes: bool,
    pub(super) print: Print,
    pub(super) paper: Option<Paper>,
    /// What the user should be told.
    pub(super) notes: Vec<String>,
    pub(super) subject: Subject,
}

/// A page's snapshots at the resolution of an embedded image.
#[derive(Debug)]
pub(super) struct Print {
    pub graph: Snapshot,
    pub highlight: Option<Snapshot>,
}

impl Page {
    pub fn new(
        scene: &Scene,
        placement: &Placement,
        view: View,
        highlight: Option<&Highlight>,
        transparent: bool,
    ) -> Self {
        let mut graph = scene.snapshot(placement, view);
        let mut notes = Vec::from_iter(scene.unused_palette_values());
        let mut legend = Legend::with_highlight(scene, &graph.look, &view, highlight);
        if legend.is_left_out {
            notes.push(NO_ROOM.into());
            legend = Legend::default();
        }
        if transparent {
            graph.look.background = Vec4::ZERO;
            // A close-up runs on under the strip, which must then stay to keep the two apart.
            let strip = Rect { min: Vec2::Y * (view.size.y as f32 - legend.height), ..view.rect() };
            let strip = view.world_from_pixel_rect(strip);
            if !graph.draw_list.discs.iter().any(|disc| strip.contains(placement.point(disc.vertex))) {
                legend = legend.without_backing();
            }
        }
        let lit = highlight.map(|highlight| highlight.snapshot(scene, placement, view));
        let arrows = Arrowhead::all(scene, lit.as_ref().unwrap_or(&graph), highlight);
        let ranked = highlight.map_or(scene.label_order(), |highlight| &highlight.vertices);
        let labels = Labeller::default().place(
            scene,
            &graph,
            placement,
            &Labeller::candidates(scene, &graph, placement, ranked),
            legend.height,
        );
        let labels = Vec::from_iter(labels.into_iter().map(|label| Annotation::Caption(label.caption)));
        let lines = labels.iter().chain(&legend.annotations).filter_map(|annotation| match annotation {
            Annotation::Caption(caption) => Some(&*caption.line),
            Annotation::Shape(..) => None,
        });
        notes.extend(crate::text::missing_glyphs(lines));
        let guides = scene.guides(placement, &view, view.world_from_pixel_rect(view.rect()));
        let stroked = |guide: &Guide| Some((guide.path(&view)?, guide.colour, guide.width * view.scale));
        let print = print_view(view);
        Self {
            print: Print {
                graph: scene.snapshot(placement, print),
                highlight: highlight.map(|highlight| highlight.snapshot(scene, placement, print)),
            },
            highlight: lit,
            guides: guides.iter().filter_map(stroked).collect(),
            arrows: arrows.iter().filter_map(Arrowhead::annotation).collect(),
            labels,
            paper: Paper::new(&scene.style, Some(view.size)),
            notes,
            legend: legend.annotations,
            graph,
            has_attributes: true,
            subject: Subject {
                scene: scene.clone(),
                placement: placement.clone(),
                highlight: highlight.cloned(),
            },
        }
    }

    pub fn with_attributes(self, has_attributes: bool) -> Self {
        Self { has_attributes, ..self }
    }

    pub fn size(&self) -> UVec2 {
        self.graph.view.size
    }

    /// The pixels, as strips from the top down.
    pub fn strips(&self, rasteriser: &mut Rasteriser) -> impl Iterator<Item = Result<Image>> {
        let (size, view) = (self.size(), self.graph.view);
        let labels = self.arrows.par_iter().chain(&self.labels).map(std::slice::from_ref);
        let sprites: Vec<Sprite> = labels.chain([&self.legend[..]]).map(Sprite::new).collect();
        let height = (PIXELS_PER_STRIP / size.x).max(1);
        (0..size.y).step_by(height as usize).map(move |top| {
            let strip = view.tile(Vec2::new(0.0, top as f32), UVec2::new(size.x, height.min(size.y - top)));
            let mut image = self.graph_over_guides(rasteriser, strip, top)?;
            if let Some(highlight) = &self.highlight {
                image.dim_behind(
                    &rasteriser.draw(&highlight.with_view(strip))?,
                    self.graph.look.background,
                    DIMMED,
                );
            }
            sprites.iter().for_each(|sprite| image.overlay(sprite, top));
            Ok(image)
        })
    }

    fn graph_over_guides(&self, rasteriser: &mut Rasteriser, strip: View, top: u32) -> Result<Image> {
        let mut graph = self.graph.with_view(strip);
        if self.guides.is_empty() {
            return rasteriser.draw(&graph);
        }
        let (mut image, background) = (Image::clear(strip.size), std::mem::take(&mut graph.look.background));
        image.pixels.fill(Colour::from_vec(background).0);
        self.guides.iter().for_each(|(path, colour, width)| image.stroke(path, *colour, *width, top));
        image.dim_behind(&rasteriser.draw(&graph)?, background, 1.0);
        Ok(image)
    }

    pub fn image(&self, rasteriser: &mut Rasteriser) -> Result<Image> {
        let mut pixels = Vec::new();
        for strip in self.strips(rasteriser) {
            pixels.append(&mut strip?.pixels);
        }
        Ok(Image { size: self.size(), pixels })
    }
}

fn print_view(view: View) -> View {
    let size = view.size.as_vec2();
    let room =
        (MOST_PRINT_PIXELS / size.element_product()).sqrt().min(LONGEST_PRINT_SIDE / size.max_element());
    let resolution = PRINT_RESOLUTION.min(room);
    View {
        size: (size * resolution).round().as_uvec2().max(UVec2::ONE),
        scale: view.scale * resolution,
        ..view
    }
}
