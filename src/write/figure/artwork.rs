//! A sheet as named layers of shapes, text and images: all that the SVG and PDF writers know of it.

use std::sync::Arc;

use glam::{UVec2, Vec2};
use tiny_skia::{Path, PathBuilder};

use super::Sheet;
use super::shapes::{Paint, Primitive, Stroke};
use super::{marks, strokes};
use crate::Result;
use crate::render::{Image, Rasteriser};
use crate::scene::{
    Annotation, Caption, Colour, DIMMED, DrawList, Item, Ornament, Paper, PerItem, Snapshot, Stratum, View,
    grouped,
};

/// Beyond this, viewers take seconds over a page, and each stroke is too faint for them to blend truly.
const MOST_SPANS: usize = 30_000;
/// Editors cannot open many more shapes than this.
const MOST_MARKS: usize = 200_000;
/// An embedded image has this many pixels across each of the page's, if that keeps it within
const PRINT_RESOLUTION: f32 = 2.0;
/// this many pixels in all,
const MOST_PRINT_PIXELS: f32 = 24e6;
/// and this many on a side.
const LONGEST_PRINT_SIDE: f32 = 16_000.0;

/// Measures are in the page's pixels, and lists run from back to front.
pub(super) struct Artwork {
    pub size: UVec2,
    pub paper: Option<Paper>,
    pub layers: Vec<NamedLayer>,
    /// What the user should be told.
    pub notes: Vec<String>,
}

pub(super) struct NamedLayer {
    pub name: &'static str,
    /// Of the layer as a whole.
    pub opacity: f32,
    pub elements: Vec<Element>,
}

pub(super) enum Element {
    Layer(NamedLayer),
    /// Each is painted by itself, so that translucent ones build up where they overlap.
    Shapes(Paint, Vec<Primitive>),
    Text(Caption),
    /// Stretched over the whole page.
    Image(Image),
}

impl Artwork {
    pub fn new(sheet: &Sheet, rasteriser: &mut Rasteriser) -> Result<Self> {
        let (view, mut builder) = (sheet.shot.view, Builder { rasteriser, notes: sheet.notes.clone() });
        let mut layers = Vec::new();
        for stratum in Stratum::ALL {
            let ornaments = sheet.ornaments(stratum);
            let ornaments = ornaments.iter().filter_map(|each| ornament(each, &view));
            let elements = Vec::from_iter(ornaments.chain(sheet.annotations(stratum).iter().map(annotation)));
            layers.extend((!elements.is_empty()).then(|| NamedLayer::new(stratum.name(), elements)));
            let (Some(snapshot), Some(print)) =
                (sheet.snapshot(stratum, view), sheet.snapshot(stratum, print_view(view)))
            else {
                continue;
            };
            if stratum == Stratum::Highlight {
                let dimmed = NamedLayer { opacity: DIMMED, ..NamedLayer::around("Dimmed graph", layers) };
                layers = vec![
                    dimmed,
                    NamedLayer::around(stratum.name(), builder.layers(&snapshot, &print, HIGHLIGHT_NAMES)?),
                ];
            } else {
                layers.extend(builder.layers(&snapshot, &print, GRAPH_NAMES)?);
            }
        }
        layers.insert(0, NamedLayer::new("Background", background(sheet)));
        layers.retain(|layer| !layer.elements.is_empty());
        Ok(Self { size: sheet.size(), paper: sheet.paper, layers, notes: builder.notes })
    }
}

impl NamedLayer {
    fn new(name: &'static str, elements: Vec<Element>) -> Self {
        Self { name, opacity: 1.0, elements }
    }

    fn around(name: &'static str, layers: Vec<Self>) -> Self {
        Self::new(name, layers.into_iter().map(Element::Layer).collect())
    }
}

/// The stroke under a caption's letters.
pub(super) fn halo(caption: &Caption) -> Option<Stroke> {
    // The extra half pixel is what a raster halo gains by spreading from every pixel a letter touches.
    caption.halo.map(|colour| Stroke { colour, width: 2.0 * caption.halo_width() + 0.5 })
}

/// The layers' names.
type LayerNames = PerItem<&'static str>;
const GRAPH_NAMES: LayerNames = ["Edges", "Backbone", "Bundles", "Vertices"];
const HIGHLIGHT_NAMES: LayerNames =
    ["Highlighted edges", "Highlighted backbone", "Highlighted bundles", "Highlighted vertices"];

struct Builder<'a> {
    rasteriser: &'a mut Rasteriser,
    notes: Vec<String>,
}

impl Builder<'_> {
    /// `print` is `snapshot` at the resolution of an embedded image.
    fn layers(
        &mut self,
        snapshot: &Snapshot,
        print: &Snapshot,
        names: LayerNames,
    ) -> Result<Vec<NamedLayer>> {
        let mut layers = Vec::new();
        for item in snapshot.draw_list.layers() {
            let (name, noun) = (names[item as usize], item.plural());
            let limit = if item == Item::Span { MOST_SPANS } else { MOST_MARKS };
            let shown = on_page(snapshot, item);
            let elements = match item {
                _ if shown.is_empty() => continue,
                _ if shown.len() > limit => {
                    let (count, limit) = (grouped(shown.len() as u64), grouped(limit as u64));
                    let UVec2 { x: width, y: height } = print.view.size;
                    self.notes.push(format!(
                        "the layer \"{name}\" is an embedded image of {width}x{height} pixels: \
                         it has {count} {noun}, and at most {limit} are written as shapes"
                    ));
                    vec![Element::Image(self.rasteriser.draw(&alone(print, item))?)]
                }
                // A poster's density is measured at print resolution, which fits in memory.
                Item::Span if print.view.scale < snapshot.view.scale => {
                    batched(strokes::of(snapshot, print, &shown))
                }
                Item::Span => batched(strokes::of(snapshot, snapshot, &shown)),
                Item::Line | Item::Band => {
                    batched(shown.iter().filter_map(|&index| marks::band(snapshot, item, index)))
                }
                Item::Disc => batched(shown.iter().map(|&index| marks::disc(snapshot, index))),
            };
            layers.push(NamedLayer::new(name, elements));
        }
        Ok(layers)
    }
}

fn on_page(snapshot: &Snapshot, item: Item) -> Vec<usize> {
    let page = snapshot.view.rect().grown(snapshot.look.margin(item));
    let touches = |&index: &usize| {
        let spine = snapshot.spine_in_pixels(item, index);
        snapshot.draw_list.draws(item, index)
            && spine.0.iter().all(|point| point.is_finite())
            && spine.touches(page)
    };
    (0..snapshot.draw_list.count(item)).filter(touches).collect()
}

/// One kind of item on a clear background.
fn alone(snapshot: &Snapshot, item: Item) -> Snapshot {
    let mut draw_list = DrawList::default();
    match item {
        Item::Span => draw_list.spans = snapshot.draw_list.spans.clone(),
        Item::Line => draw_list.lines = snapshot.draw_list.lines.clone(),
        Item::Band => draw_list.bands = snapshot.draw_list.bands.clone(),
        Item::Disc => draw_list.discs = snapshot.draw_list.discs.clone(),
    }
    let mut snapshot = Snapshot { draw_list: Arc::new(draw_list), ..snapshot.clone() };
    snapshot.look.background = glam::Vec4::ZERO;
    snapshot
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

fn background(sheet: &Sheet) -> Vec<Element> {
    let Vec2 { x: width, y: height } = sheet.size().as_vec2();
    let page = tiny_skia::Rect::from_xywh(0.0, 0.0, width, height).filter(|_| sheet.background.w > 0.0);
    Vec::from_iter(page.map(|page| filled(PathBuilder::from_rect(page), Colour::from_vec(sheet.background))))
}

fn ornament(ornament @ &Ornament { colour, width, .. }: &Ornament, view: &View) -> Option<Element> {
    let paint = width
        .map_or(Paint::fill(colour), |width| Paint::stroke(Stroke { colour, width: width * view.scale }));
    Some(Element::Shapes(paint, vec![Primitive::Path(ornament.path(view)?)]))
}

fn annotation(annotation: &Annotation) -> Element {
    match annotation {
        Annotation::Caption(caption) => Element::Text(caption.clone()),
        Annotation::Shape(path, colour) => filled(path.clone(), *colour),
    }
}

fn filled(path: Path, colour: Colour) -> Element {
    Element::Shapes(Paint::fill(colour), vec![Primitive::Path(path)])
}

/// Gathers neighbours of like paint, so that it is written once.
fn batched(shapes: impl IntoIterator<Item = (Paint, Primitive)>) -> Vec<Element> {
    let mut elements = Vec::new();
    for (paint, shape) in shapes {
        match elements.last_mut() {
            Some(Element::Shapes(last, batch)) if *last == paint => batch.push(shape),
            _ => elements.push(Element::Shapes(paint, vec![shape])),
        }
    }
    elements
}
