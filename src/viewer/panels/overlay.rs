//! What egui draws over the picture: the tooltip, pins, the selection box, and a mark on whatever is
//! pointed at. These follow the pointer at once, however far behind the picture is.

use egui::{
    Align2, Area, Color32, Frame, Order, Painter, Pos2, Shape, Stroke, StrokeKind, TextStyle, Ui, vec2,
};
use glam::Vec2;

use super::look::to_egui;
use super::{facts, widgets};
use crate::scene::{Curve, Focus, Link, Rect, grouped};
use crate::viewer::explorer::{Explorer, Pane, Target};

const MOST_PINS_MARKED: usize = 2_000;
const POINTS_PER_SPAN: usize = 12;
const TOOLTIP_WIDTH: f32 = 250.0;

pub(super) fn show(ui: &Ui, explorer: &Explorer, pointed: Option<&Focus>, is_covered: bool) {
    for (index, pane) in explorer.panes.iter().enumerate() {
        let ink = to_egui(pane.scene.style.theme.palette().ink);
        let pen = Pen { painter: ui.painter_at(in_points(pane, pane.frame())), pane, ink };

        if explorer.panes.len() > 1 {
            let titles = if pane.scene.shown.own_side().is_some() {
                ["Older", "Newer"]
            } else {
                ["Bundled", "Straight"]
            };
            let (frame, title) = (pen.painter.clip_rect(), titles[index]);
            pen.painter.vline(frame.left() - 0.5 + index as f32, frame.y_range(), ui.visuals().window_stroke);
            pen.painter.text(
                frame.right_top() + vec2(-10.0, 8.0),
                Align2::RIGHT_TOP,
                title,
                TextStyle::Body.resolve(ui.style()),
                ui.visuals().weak_text_color(),
            );
        }
        if index == 0 {
            explorer.arrangement.pins().take(MOST_PINS_MARKED).for_each(|vertex| pen.pin(vertex));
        }
        match pointed {
            Some(&Focus::Vertex(vertex)) => pen.ring(vertex),
            // With no selection the highlight shows these itself.
            Some(Focus::Bundles(links)) if explorer.selection.is_some() && index == 0 => {
                links.iter().for_each(|&link| pen.bundle(link))
            }
            Some(&Focus::Edge(edge)) if explorer.selection.is_some() => pen.edge(edge, explorer.straight),
            _ => {}
        }
        explorer.grip().filter(|grip| grip.0 == index).inspect(|grip| pen.ring(grip.1));
        if let Some(outline) = explorer.enclosure() {
            let corners = outline.into_iter().map(|corner| at_point(pane, corner));
            pen.painter.add(Shape::closed_line(corners.collect(), Stroke::new(1.0, ink)));
        }
    }
    if let (Some(target), Some(pixel), false) =
        (&explorer.hover, explorer.pointer_position(), explorer.is_gesturing() || is_covered)
    {
        tooltip(ui, explorer, target, at_point(&explorer.panes[0], pixel));
    }
}

fn tooltip(ui: &Ui, explorer: &Explorer, target: &Target, pointer: Pos2) {
    // It opens towards the middle of the window, so it never has to cover the pointer.
    let room = ui.ctx().content_rect().max - pointer;
    let (left, up) = (room.x < TOOLTIP_WIDTH + 50.0, room.y < 220.0);
    let pivot = Align2([left, up].map(|flipped| if flipped { egui::Align::Max } else { egui::Align::Min }));
    let area = Area::new(egui::Id::unique("tooltip"))
        .order(Order::Tooltip)
        .interactable(false)
        .fade_in(false)
        .pivot(pivot);
    area.fixed_pos(pointer - 16.0 * pivot.to_sign()).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_max_width(TOOLTIP_WIDTH);
            facts::show(ui, explorer.scene(), &target.focus(), 5);
            match (target, &explorer.selection) {
                (Target::Edges { edges, step }, _) if edges.len() > 1 => {
                    let place = format!("{} of {}", grouped(step % edges.len() + 1), grouped(edges.len()));
                    let click = if *step == 0 { "list all" } else { "select this one" };
                    widgets::hint(ui, &format!("{place} on this curve. N: next. Click: {click}."));
                }
                (Target::Bundle(link), Some(Focus::Bundles(held))) if !held.contains(link) => {
                    widgets::hint(ui, "Click to keep the selected edges that also run here.");
                }
                _ => {}
            }
        });
    });
}

struct Pen<'a> {
    painter: Painter,
    pane: &'a Pane,
    ink: Color32,
}

impl Pen<'_> {
    fn centre(&self, vertex: u32) -> Pos2 {
        at_point(self.pane, self.pane.pixel_of(vertex))
    }

    fn radius(&self, vertex: u32) -> f32 {
        self.pane.snapshot().look.disc(self.pane.scene.vertex_size(vertex)).0 / self.pane.view.scale
    }

    fn ring(&self, vertex: u32) {
        self.painter.circle_stroke(
            self.centre(vertex),
            self.radius(vertex) + 4.0,
            Stroke::new(1.5, self.ink),
        );
    }

    fn pin(&self, vertex: u32) {
        let square = egui::Rect::from_pos(self.centre(vertex)).expand(self.radius(vertex) + 2.0);
        self.painter.rect_stroke(square, 0.0, Stroke::new(1.0, self.ink), StrokeKind::Outside);
    }

    fn bundle(&self, link: Link) {
        for line in self.pane.placement.line(self.pane.scene.network.ends(link)) {
            let ends = line.map(|end| at_point(self.pane, self.pixel(end)));
            self.painter.line_segment(ends, Stroke::new(2.5, self.ink));
        }
    }

    fn pixel(&self, point: Vec2) -> Vec2 {
        self.pane.origin + self.pane.view.pixel_from_world(point)
    }

    fn edge(&self, edge: u32, straight: bool) {
        let (network, strength) =
            (&self.pane.scene.network, if straight { 0.0 } else { self.pane.scene.style.strength });
        let mut route = Vec::new();
        network.route_into(edge, &mut route);
        for controls in self.pane.placement.spans(&route, strength) {
            let curve = Curve::from_spline(controls.map(|control| self.pixel(control)));
            let points = (0..=POINTS_PER_SPAN)
                .map(|step| at_point(self.pane, curve.point(step as f32 / POINTS_PER_SPAN as f32)));
            self.painter.add(Shape::line(points.collect(), Stroke::new(2.0, self.ink)));
        }
        network.graph.all_ends()[edge as usize].into_iter().for_each(|end| self.ring(end));
    }
}

fn at_point(pane: &Pane, pixel: Vec2) -> Pos2 {
    Pos2::from((pixel / pane.view.scale).to_array())
}

fn in_points(pane: &Pane, pixels: Rect) -> egui::Rect {
    egui::Rect::from_min_max(at_point(pane, pixels.min), at_point(pane, pixels.max))
}
