//! The timeline under the drawing: rows over time, the window on them, and the selection's own activity.

use std::ops::Range;
use std::sync::Arc;

use egui::{
    Align2, Color32, CursorIcon, Rect, Role, Sense, Stroke, StrokeKind, TextEdit, TextStyle, Ui, WidgetInfo,
    pos2, vec2,
};

use super::commands::Commands;
use super::facts::counted;
use super::to_egui;
use crate::Change;
use crate::scene::{Focus, change_colour, grouped};
use crate::viewer::command::Command;
use crate::viewer::explorer::{Explorer, Timeline};
use crate::viewer::task::Task;

/// In points.
const CHART_HEIGHT: f32 = 48.0;
const AXIS_HEIGHT: f32 = 14.0;
const GRIP: f32 = 5.0;
const LABEL_SPACING: f32 = 95.0;

#[derive(Default)]
pub(super) struct TimelinePanel {
    grip: Option<Grip>,
    /// The selection's rows in each step.
    activity: Option<(Focus, Vec<u32>)>,
    counting: Option<Task<(Focus, Vec<u32>)>>,
    /// What is being typed as a window.
    typed: String,
}

/// What a drag does.
#[derive(Clone, Copy)]
enum Grip {
    /// The window runs from this step to the pointer.
    Stretch(usize),
    /// It keeps its length, and the pointer keeps its place within it.
    Slide { within: usize, length: usize },
}

impl TimelinePanel {
    pub fn tick(&mut self) -> bool {
        Task::take_finished(&mut self.counting).map(|counted| self.activity = counted.ok()).is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.counting.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, explorer: &mut Explorer, commands: &mut Commands) {
        self.count_selection(explorer);
        ui.horizontal(|ui| self.controls(ui, explorer, commands));
        let Some(timeline) = &explorer.timeline else { return };
        let size = vec2(ui.available_width(), CHART_HEIGHT + AXIS_HEIGHT);
        let (area, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Timeline"));
        let chart = Chart { area: area.with_max_y(area.top() + CHART_HEIGHT), timeline };
        self.paint(ui, &chart, explorer);

        let (steps, count) = (explorer.window_steps(), timeline.steps.len());
        let grip_at = |x: f32| match steps.clone().map(|steps| (chart.span(&steps), steps)) {
            Some((span, steps)) if span.width() > 3.0 * GRIP && (x - span.left()).abs() < GRIP => {
                Grip::Stretch(steps.end - 1)
            }
            Some((span, steps)) if span.width() > 3.0 * GRIP && (x - span.right()).abs() < GRIP => {
                Grip::Stretch(steps.start)
            }
            Some((span, steps)) if span.x_range().contains(x) && !timeline.cumulative => {
                Grip::Slide { within: chart.step_at(x).saturating_sub(steps.start), length: steps.len() }
            }
            _ => Grip::Stretch(chart.step_at(x)),
        };
        if let Some(at) = response.hover_pos() {
            let is_sliding = matches!(self.grip.unwrap_or_else(|| grip_at(at.x)), Grip::Slide { .. });
            ui.ctx().set_cursor_icon(if is_sliding {
                CursorIcon::Grab
            } else {
                CursorIcon::ResizeHorizontal
            });
            let step = chart.step_at(at.x);
            let rows = counted(timeline.counts[step] as usize, "row", "rows");
            response.clone().on_hover_text_at_pointer(format!(
                "{}: {rows}",
                timeline.clock.window_text(timeline.steps[step])
            ));
        }
        let pressed_at = ui.input(|input| input.pointer.press_origin());
        self.grip = self.grip.or(pressed_at.map(|at| grip_at(at.x))).filter(|_| response.dragged());
        let Some(now) = response.interact_pointer_pos().map(|at| chart.step_at(at.x)) else { return };
        match self.grip {
            Some(Grip::Stretch(_)) if timeline.cumulative => explorer.set_window_steps(0..now + 1),
            Some(Grip::Stretch(from)) => explorer.set_window_steps(from.min(now)..from.max(now) + 1),
            Some(Grip::Slide { within, length }) => {
                let start = now.saturating_sub(within).min(count - length);
                explorer.set_window_steps(start..start + length);
            }
            None if response.clicked() => explorer.set_window_steps(now..now + 1),
            None => {}
        }
    }

    fn controls(&mut self, ui: &mut Ui, explorer: &mut Explorer, commands: &mut Commands) {
        let (window, steps) = (explorer.window().cloned(), explorer.window_steps());
        let Some(timeline) = &mut explorer.timeline else { return };
        let (clock, play) = (timeline.clock, if timeline.is_playing() { "Pause" } else { "Play" });
        for (name, tip, command) in [
            ("‹", "Earlier ([)", Command::StepTime(-1)),
            (play, "Play or pause (Space)", Command::Play),
            ("›", "Later (])", Command::StepTime(1)),
        ] {
            commands.push_if(ui.button(name).on_hover_text(tip).clicked(), command);
        }
        let regrown = ui
            .checkbox(&mut timeline.cumulative, "Cumulative")
            .on_hover_text("The window starts where time does");
        if let Some(steps) = steps.filter(|_| regrown.changed()) {
            explorer.set_window_steps(steps.end - 1..steps.end);
        }
        let shown = clock.window_text(
            window.as_ref().and_then(|window| window.window()).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]),
        );
        let field = TextEdit::singleline(&mut self.typed)
            .hint_text(egui::RichText::new(shown).color(ui.visuals().text_color()));
        let field =
            ui.add(field.desired_width(250.0)).on_hover_text("Type a window, such as 2023-06 or 2010..2014");
        if field.lost_focus() && !self.typed.is_empty() {
            match clock.window(&std::mem::take(&mut self.typed)) {
                Ok(window) => explorer.set_window(window),
                Err(error) => commands.given.push(Command::Warn(error.to_string())),
            }
        }
        let Some(window) = window else { return drop(ui.weak("Drag over the chart to show a part of it.")) };
        commands.push_if(ui.button("All time").clicked(), Command::AllTime);
        let against = ui.selectable_label(window.against.is_some(), "Compare");
        let against = against.on_hover_text("Keep this window, and show what changes in a later one (A)");
        commands.push_if(against.clicked(), Command::Against);
        let shown = explorer.scene().shown.view();
        let graph = &shown.network().graph;
        let (vertices, edges) =
            (graph.vertex_count() - shown.hidden_vertices, graph.edge_count() - shown.hidden_edges);
        ui.weak(format!("{} vertices, {} edges", grouped(vertices), grouped(edges)));
    }

    fn count_selection(&mut self, explorer: &Explorer) {
        let (Some(focus), Some(timeline)) = (&explorer.selection, &explorer.timeline) else {
            return self.activity = None;
        };
        if self.counting.is_none() && self.activity.as_ref().is_none_or(|known| known.0 != *focus) {
            let (focus, steps, shown) =
                (focus.clone(), Arc::clone(&timeline.steps), explorer.scene().shown.clone());
            self.counting = Some(Task::spawn("activity", move |_| {
                let all_time = shown.scale();
                let rows = focus.edges_in(all_time).into_iter().flat_map(|edge| all_time.rows_of(edge));
                Ok((focus, shown.network().graph.activity(&steps, rows)))
            }));
        }
    }

    fn paint(&self, ui: &Ui, chart: &Chart, explorer: &Explorer) {
        let (painter, visuals, timeline) = (ui.painter(), ui.visuals(), chart.timeline);
        let (steps, older) =
            (explorer.window_steps(), explorer.window().and_then(|window| window.against.as_ref()?.window()));
        let [added, removed] =
            [Change::Added, Change::Removed].map(|change| to_egui(change_colour(&explorer.style, change)));
        let own = if older.is_some() { added } else { visuals.hyperlink_color };
        let frames = [(older.map(|older| timeline.steps_in(older)), removed), (steps.clone(), own)];
        let colour_of = |step: usize| {
            let framed =
                frames.iter().rev().find(|frame| frame.0.as_ref().is_some_and(|steps| steps.contains(&step)));
            let unframed = if steps.is_some() { visuals.weak_text_color().gamma_multiply(0.5) } else { own };
            framed.map_or(unframed, |frame| frame.1).gamma_multiply(if self.activity.is_some() {
                0.45
            } else {
                1.0
            })
        };
        chart.bars(ui, &timeline.counts, 0.0, colour_of);
        if let Some((_, counts)) = &self.activity {
            chart.bars(ui, counts, 0.25, |_| visuals.strong_text_color());
            let most = counts.iter().max().copied().unwrap_or(0) as usize;
            let caption = format!("Selection: up to {}", counted(most, "row", "rows"));
            let corner = chart.area.right_top() - vec2(0.0, 2.0);
            painter.text(
                corner,
                Align2::RIGHT_BOTTOM,
                caption,
                TextStyle::Small.resolve(ui.style()),
                visuals.strong_text_color(),
            );
        }
        for (span, colour) in
            frames.iter().filter_map(|(steps, colour)| Some((chart.span(steps.as_ref()?), *colour)))
        {
            painter.rect(
                span,
                2.0,
                colour.gamma_multiply(0.12),
                Stroke::new(1.5, colour),
                StrokeKind::Outside,
            );
        }
        chart.axis(ui);
    }
}

/// Where the steps lie on the screen.
struct Chart<'a> {
    area: Rect,
    timeline: &'a Timeline,
}

impl Chart<'_> {
    fn step_width(&self) -> f32 {
        self.area.width() / self.timeline.steps.len() as f32
    }

    fn step_at(&self, x: f32) -> usize {
        (((x - self.area.left()) / self.step_width()) as usize).min(self.timeline.steps.len() - 1)
    }

    fn span(&self, steps: &Range<usize>) -> Rect {
        let [left, right] =
            [steps.start, steps.end].map(|step| self.area.left() + step as f32 * self.step_width());
        Rect::from_min_max(pos2(left, self.area.top()), pos2(right, self.area.bottom()))
    }

    /// Round times, each under the step that holds it.
    fn axis(&self, ui: &Ui) {
        let (Timeline { clock, steps, .. }, colour) = (self.timeline, ui.visuals().weak_text_color());
        let (extent, most) =
            ([steps[0][0], steps[steps.len() - 1][1]], (self.area.width() / LABEL_SPACING) as usize);
        let ticks = clock
            .steps(extent, clock.round_step(extent[1] - extent[0], most.max(1), steps[0][1] - steps[0][0]));
        for [time, _] in ticks.into_iter().flatten().filter(|tick| tick[0] >= extent[0]) {
            let at = self.span(&self.timeline.steps_in([time; 2])).left_bottom();
            let text =
                ui.painter().layout_no_wrap(clock.text(time), TextStyle::Small.resolve(ui.style()), colour);
            if at.x + text.size().x < self.area.right() {
                ui.painter().vline(at.x, at.y..=at.y + 6.0, Stroke::new(1.0, colour));
                ui.painter().galley(at + vec2(3.0, 2.0), text, colour);
            }
        }
    }

    /// The tallest fills the height. `inset` is the share of a step's width that is left clear on each side.
    fn bars(&self, ui: &Ui, counts: &[u32], inset: f32, colour_of: impl Fn(usize) -> Color32) {
        let tallest = counts.iter().max().copied().unwrap_or(1) as f32;
        for (step, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let bar = self.span(&(step..step + 1)).shrink2(vec2((inset * self.step_width()).max(0.5), 0.0));
            let top = bar.bottom() - (bar.height() * count as f32 / tallest).max(1.5);
            ui.painter().rect_filled(bar.with_min_y(top), 0.0, colour_of(step));
        }
    }
}
