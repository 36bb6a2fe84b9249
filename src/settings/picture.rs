//! Options that say what a picture shows, how large it is and what draws it.

use glam::{UVec2, Vec2};

use super::argument::{Argument, Outcome, put};
use super::{Plan, Section, Settings, command, setting};
use crate::analysis::find_vertex;
use crate::render::Rasteriser;
use crate::scene::{MILLIMETRES_PER_INCH, View};
use crate::{Drawing, Error, Figure, Progress, Renderer, Result, Style, VertexChannel};

/// In points. What suits a screen is coarse on a page.
const LABEL_SIZE_IN_PRINT: f32 = 8.0;
const EDGE_WIDTH_IN_PRINT: f32 = 0.5;

pub(super) const SIZE: Section = Section {
    heading: "Picture",
    commands: command::VIEW | command::RENDER,
    settings: &[
        setting(
            "size",
            "WxH",
            "The picture's size in pixels, such as 1600x1000, or in print: 180x120mm, 18x12cm, 7x5in",
            size,
        ),
        setting(
            "dpi",
            "N",
            "Pixels per inch, written into the figure; a point is then 1/72 inch [default: 300 for a --size \
             in mm or in]",
            |plan, value| put(&mut plan.in_print().dpi, value.within(Style::DPI)),
        ),
    ],
};

pub(super) const FIGURE: Section = Section {
    heading: "Picture",
    commands: command::RENDER,
    settings: &[
        setting(
            "scale",
            "FACTOR",
            "Pixels per point [default: 1 up to 1600x1000, then growing with the size]",
            |plan, value| put(&mut plan.scale, value.within(View::SCALE)),
        ),
        setting(
            "highlight",
            "VERTEX",
            "Show the edges and neighbours of the vertex with this id or label, and dim the rest",
            |plan, value| put(&mut plan.highlight, value.name()),
        ),
        setting("transparent", "", "Leave the background clear", |plan, value| {
            put(&mut plan.transparent, value.switch())
        }),
        setting(
            "attributes",
            "on|off",
            "Whether an HTML page holds the attributes of vertices and edges [default: on]",
            |plan, value| put(&mut plan.attributes, value.switch()),
        ),
    ],
};

pub(super) const RENDERER: Section = Section {
    heading: "Resources",
    commands: command::VIEW | command::RENDER,
    settings: &[
        setting(
            "adapter",
            "ADAPTER",
            "The graphics adapter: its number, or part of its name, as `lsqt adapters` lists them",
            |plan, value| put(&mut plan.adapter, value.name()),
        ),
        setting("renderer", "RENDERER", "What draws the pixels [default: auto]", |plan, value| {
            let choices = [("auto", Renderer::Auto), ("gpu", Renderer::Gpu), ("cpu", Renderer::Cpu)];
            put(&mut plan.renderer, value.among(&choices))
        }),
    ],
};

impl Settings {
    /// The figure that `render` would make of a drawing that has positions.
    pub fn figure(&self, drawing: &Drawing) -> Result<Figure> {
        let (plan, highlight) = (self.plan_on(drawing.style()?), self.highlighted(drawing)?);
        let mut figure = drawing.figure()?.style(plan.style).transparent(plan.transparent);
        figure = figure.attributes(plan.attributes != Some(false)).renderer(plan.renderer);
        if let Some(size) = plan.pixels {
            figure = figure.size(size.x, size.y);
        }
        if let Some(scale) = plan.scale {
            figure = figure.scale(scale);
        }
        let figure = highlight.into_iter().fold(figure, Figure::highlight);
        let Some(([from, to], follow)) = self.path_ends(drawing)? else { return Ok(figure) };
        let path = drawing.subset(&Progress::new())?.path(from, to, follow).ok_or_else(|| {
            let [from, to] = [from, to].map(|end| drawing.graph().label(end));
            Error::Invalid(format!("there is no path from {from:?} to {to:?} to light"))
        })?;
        Ok(figure.highlight_path(&path))
    }

    /// Does what a figure needs and positions do not affect: a misspelt name should not cost the wait for a
    /// layout, and measures, which are kept once found, can here be watched and cancelled.
    pub(crate) fn prepare(&self, drawing: &Drawing, progress: &Progress) -> Result<()> {
        self.highlighted(drawing)?;
        self.path_ends(drawing)?;
        let (style, network) = (self.style(drawing.style()?), drawing.network());
        let channels = [style.colour_by, style.size_by].map(|channel| match channel {
            VertexChannel::Attribute(name) => Some(name),
            _ => None,
        });
        let names = channels.into_iter().chain([style.label_by]).flatten();
        let mut measures = names.filter_map(|name| network.measure_named(&name));
        measures.try_for_each(|measure| network.scores(measure, progress).map(drop))
    }

    fn highlighted(&self, drawing: &Drawing) -> Result<Option<u32>> {
        self.plan().highlight.map(|name| find_vertex(drawing.graph(), &name, "highlight")).transpose()
    }

    pub(crate) fn rasteriser(&self) -> Result<Rasteriser> {
        let Plan { renderer, adapter, .. } = self.plan();
        Rasteriser::new(renderer, adapter.as_deref())
    }
}

impl Plan {
    /// The proportions of the size that was asked for.
    pub(super) fn shape(&self) -> Option<UVec2> {
        self.pixels.or(self.style.print_size.map(|sides| (Vec2::from(sides) * 100.0).as_uvec2()))
    }

    /// The style, with the defaults of print in place of those of the screen.
    fn in_print(&mut self) -> &mut Style {
        let (style, usual) = (&mut self.style, Style::default());
        if style.label_size == usual.label_size {
            style.label_size = LABEL_SIZE_IN_PRINT;
        }
        if style.edge_width == usual.edge_width {
            style.edge_width = EDGE_WIDTH_IN_PRINT;
        }
        style
    }
}

/// A unit after the height stands for the width too, unless that has its own.
fn size(plan: &mut Plan, value: &Argument) -> Outcome {
    let expected = "expected WIDTHxHEIGHT, each from 1 to 65535 pixels, or up to 5 metres in mm, cm or in, \
                    as in 180x120mm";
    let text = value.items(|text| vec![text.to_owned()]).join("x").to_lowercase().replace("px", "");
    let (width, height) = text.split_once(['x', '×']).ok_or(expected)?;
    let pixels = |side: &str| side.parse::<u16>().ok().filter(|&side| side > 0).map(u32::from);
    let units = [("mm", 1.0), ("cm", 10.0), ("in", MILLIMETRES_PER_INCH)];
    let unit_of = |side: &str| units.into_iter().find(|unit| side.ends_with(unit.0));
    let millimetres = |side: &str| {
        let (name, length) = unit_of(side).or(unit_of(height))?;
        let number: f32 = side.strip_suffix(name).unwrap_or(side).trim().parse().ok()?;
        Some(number * length).filter(|side| Style::MILLIMETRES.contains(side))
    };
    match pixels(width).zip(pixels(height)) {
        Some(sides) => plan.pixels = Some(sides.into()),
        None => {
            let sides = millimetres(width).zip(millimetres(height)).ok_or(expected)?;
            plan.in_print().print_size = Some(sides.into());
        }
    }
    plan.options.aspect = plan.shape().map_or(plan.options.aspect, crate::scene::aspect_for);
    Ok(())
}
