//! The area that holds the drawing: it gives the panes their frames and the explorer its input.

use egui::{CursorIcon, Event, MouseWheelUnit, PointerButton, Pos2, Sense, Ui};
use glam::Vec2;

use super::commands::Commands;
use super::overlay;
use crate::scene::{Focus, Rect};
use crate::viewer::command::Command;
use crate::viewer::explorer::{Button, Explorer, Input, Target};

const ZOOM_PER_NOTCH: f64 = 1.25;
/// How many points of trackpad travel zoom as much as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 40.0;

/// What the drawing shows on the side panel's behalf.
#[derive(Default)]
pub(super) struct Marked {
    /// What the row under the pointer stands for.
    pub pointed: Option<Focus>,
    /// Whether the explorer's hover came from that row.
    previewing: bool,
}

/// `blocked` says that a dialog covers the drawing.
pub(super) fn show(
    ui: &mut Ui,
    explorer: &mut Explorer,
    blocked: bool,
    marked: &mut Marked,
    commands: &mut Commands,
) {
    let area = ui.max_rect();
    marked.pointed = commands.pointed.take();
    let response = ui.allocate_rect(area, Sense::CLICK | Sense::DRAG);
    set_frames(explorer, area, ui.pixels_per_point());

    // A slider's drag may stray over the drawing.
    let is_free = !blocked && ui.ctx().dragged_id().is_none_or(|id| id == response.id);
    let is_over = |at: Pos2| {
        is_free && area.contains(at) && ui.ctx().layer_id_at(at).is_none_or(|layer| layer == ui.layer_id())
    };
    for event in ui.input(|input| input.events.clone()) {
        forward(explorer, &event, ui.pixels_per_point(), is_over);
    }
    if let Some(touch) = ui.input(|input| input.multi_touch()) {
        explorer.input(Input::Zoomed(touch.zoom_delta.into()));
    }
    if response.double_clicked() {
        explorer.input(Input::DoubleClicked);
    }
    if let Some(target) = explorer.hover.as_ref().filter(|_| response.secondary_clicked()) {
        explorer.selection = Some(target.focus());
    }

    // With nothing selected, a row under the pointer is highlighted as if it were hovered in the drawing.
    let preview = marked.pointed.as_ref().filter(|_| explorer.selection.is_none()).and_then(Target::of_focus);
    if std::mem::replace(&mut marked.previewing, preview.is_some()) && explorer.pointer_position().is_none()
        || preview.is_some()
    {
        explorer.hover = preview;
    }
    let pointed: Option<Focus> =
        marked.pointed.clone().or_else(|| explorer.hover.as_ref().map(Target::focus));
    overlay::show(ui, explorer, pointed.as_ref(), blocked || response.secondary_clicked());
    if explorer.is_gesturing() && response.dragged() && explorer.enclosure().is_none() {
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    } else if explorer.hover.is_some() {
        ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
    }
    response.context_menu(|ui| {
        let of_vertices = [Command::Pin, Command::SelectSubtree, Command::Reroot];
        let of_edges = [Command::Straighten, Command::CopySelection, Command::SaveSelection];
        let asks =
            [Command::PathTo, Command::Within(1), Command::Within(2), Command::Within(3), Command::OpenAlone];
        commands.groups(ui, &[&asks, &of_vertices, &of_edges, &[Command::Fit]]);
    });
}

/// What stands in for the drawing while no graph is open.
pub(super) fn welcome(ui: &mut Ui, commands: &mut Commands) {
    ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() * 0.38);
        // winit hears of no dropped file on Wayland.
        let is_wayland =
            ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().any(|name| std::env::var_os(name).is_some());
        ui.heading(if is_wayland { "Open a graph file" } else { "Drop a graph file here" });
        commands.button(ui, &Command::Open);
        ui.add_space(12.0);
        ui.weak("or try a sample");
        commands.sample_buttons(ui);
    });
}

fn set_frames(explorer: &mut Explorer, area: egui::Rect, scale: f32) {
    let count = explorer.panes.len() as f32;
    let corner = |x: f32, y: f32| (Vec2::new(area.left() + area.width() * x / count, y) * scale).round();
    for (pane, index) in explorer.panes.iter_mut().zip(0u8..) {
        let left = f32::from(index);
        pane.set_frame(Rect { min: corner(left, area.top()), max: corner(left + 1.0, area.bottom()) }, scale);
    }
}

fn forward(explorer: &mut Explorer, event: &Event, scale: f32, is_over: impl Fn(Pos2) -> bool) {
    let moved = |at: Pos2| Input::Moved(Vec2::new(at.x, at.y) * scale);
    match *event {
        Event::PointerMoved(at) if is_over(at) || explorer.is_gesturing() => explorer.input(moved(at)),
        Event::PointerMoved(_) | Event::PointerGone => explorer.input(Input::Left),
        Event::PointerButton { pos, button, pressed: true, modifiers } if is_over(pos) => {
            let button = match button {
                PointerButton::Primary if modifiers.command => Button::Lasso,
                PointerButton::Primary if !modifiers.alt => Button::Primary,
                _ => Button::Pan,
            };
            explorer.input(moved(pos));
            explorer.input(Input::Pressed { button, shift: modifiers.shift });
        }
        Event::PointerButton { pos, pressed: false, .. } => {
            explorer.input(Input::Released);
            if !is_over(pos) {
                explorer.input(Input::Left);
            }
        }
        Event::Zoom(factor) => explorer.input(Input::Zoomed(factor.into())),
        // A wheel zooms. Two fingers on a trackpad, which report points, pan unless Ctrl is held.
        Event::MouseWheel { unit, delta, modifiers, .. } => explorer.input(match unit {
            MouseWheelUnit::Point if !modifiers.command && !modifiers.ctrl => {
                Input::Scrolled(Vec2::new(delta.x, delta.y) * scale)
            }
            MouseWheelUnit::Point => Input::Zoomed(ZOOM_PER_NOTCH.powf((delta.y / POINTS_PER_NOTCH).into())),
            _ if delta.y == 0.0 => Input::Scrolled(Vec2::X * delta.x * POINTS_PER_NOTCH * scale),
            _ => Input::Zoomed(ZOOM_PER_NOTCH.powf(delta.y.into())),
        }),
        _ => {}
    }
}
