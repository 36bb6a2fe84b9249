//! A table of vertices or edges, with every attribute and measure. Only the rows in sight are drawn.

use std::sync::Arc;

use egui::{Rect, Role, ScrollArea, Sense, TextEdit, TextStyle, Ui, WidgetInfo, pos2, vec2};
use hashbrown::HashSet;

use super::commands::Commands;
use super::facts::counted;
use super::look::displayable;
use super::widgets::{ROW_HEIGHT, cell_text, waiting};
use crate::Subset;
use crate::scene::{Focus, Highlight};
use crate::viewer::command::Command;
use crate::viewer::derived::{Derived, Same};
use crate::viewer::explorer::Explorer;
use crate::viewer::rows::{Heading, Listed, Request, RowKind, Rows};

/// In points.
const WIDEST_COLUMN: f32 = 340.0;
const CELL_MARGIN: f32 = 14.0;
const BAR_WIDTH: f32 = 10.0;
const SHORTEST_THUMB: f32 = 24.0;

type RowsKey = (Same<Subset>, Option<Same<Highlight>>, Request);

#[derive(Default)]
pub(super) struct TablePanel {
    request: Request,
    pub rows: Derived<RowsKey, Rows>,
    /// Whether the rows are confined to the selection.
    is_confined: bool,
    /// The place of the row at the top. egui's own scrolling is too coarse for millions of rows.
    top: f64,
    /// They grow to fit whatever has been in sight.
    widths: Vec<f32>,
    /// The rows that `top` and `widths` are about.
    laid_out: Option<Arc<Rows>>,
    /// The selection, and those of the rows that are in it.
    marked: Option<(Focus, HashSet<u32>)>,
}

impl TablePanel {
    pub fn set_kind(&mut self, kind: RowKind) {
        if kind != self.request.kind {
            (self.request.kind, self.request.sort) = (kind, None);
            self.request.search.clear();
        }
    }

    pub fn unsort(&mut self) {
        self.request.sort = None;
    }

    pub fn kind(&self) -> RowKind {
        self.request.kind
    }

    /// The rows as they are listed, if they are the selection's.
    pub fn listed(&self, selection: Option<&Focus>) -> Option<Listed> {
        let rows = self.rows.latest().filter(|rows| selection.is_none() || rows.only.as_ref() == selection);
        rows.map(|rows| rows.listed())
    }

    /// The table of all that is shown, with its controls.
    pub fn show_all(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        ui.horizontal(|ui| {
            self.kinds(ui, ["Vertices", "Edges"].map(String::from));
            let search = ui
                .add(TextEdit::singleline(&mut self.request.search).hint_text("Search").desired_width(150.0));
            ui.ctx().accesskit_node_builder(search.id, |node| node.set_label("Search the table"));
            ui.checkbox(&mut self.is_confined, "Selected only");
            if let Some(rows) = self.rows.latest() {
                ui.weak(counted(rows.rows.len(), "row", "rows"));
                if ui.add_enabled(!rows.rows.is_empty(), egui::Button::new("Select all")).clicked() {
                    let all = rows.rows.clone();
                    let focus =
                        if rows.kind == RowKind::Vertices { Focus::Among(all) } else { Focus::Edges(all) };
                    commands.given.push(Command::Select(focus));
                }
            }
            for (name, command) in [
                ("Copy table", Command::CopyTable),
                ("Save table…", Command::SaveTable),
                ("Close", Command::Table(self.kind())),
            ] {
                commands.push_if(ui.button(name).clicked(), command);
            }
        });
        self.show(ui, explorer, explorer.selected().filter(|_| self.is_confined), false, commands);
    }

    pub fn kinds(&mut self, ui: &mut Ui, titles: [String; 2]) {
        for (kind, title) in [RowKind::Vertices, RowKind::Edges].into_iter().zip(titles) {
            if ui.selectable_label(self.kind() == kind, title).clicked() {
                self.set_kind(kind);
            }
        }
    }

    /// A click on a row selects it or, in a table that `is_about_selection`, goes to the vertex that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        explorer: &Explorer,
        only: Option<&Arc<Highlight>>,
        is_about_selection: bool,
        commands: &mut Commands,
    ) {
        let (shown, request) = (explorer.scene().shown.clone(), self.request.clone());
        let key = (Same(shown.clone()), only.cloned().map(Same), request.clone());
        let rows = self.rows.get(key, || {
            let only = only.cloned();
            move |progress: &crate::Progress| Rows::new(shown, only.as_deref(), &request, progress)
        });
        if self.rows.take_failure().is_some() {
            self.request.measures.pop();
            self.request.sort = None;
        }
        waiting(ui, self.rows.progress());
        let Some(rows) = rows.filter(|rows| rows.only.as_ref() == only.map(|only| &only.focus)) else {
            return;
        };
        let old = self.laid_out.replace(rows.clone());
        if !old.as_ref().is_some_and(|old| Arc::ptr_eq(old, &rows)) {
            if !old.is_some_and(|old| old.kind == rows.kind && old.only == rows.only) {
                (self.top, self.widths, self.marked) = (0.0, Vec::new(), None);
            }
            self.widths.resize(rows.headings.len(), 0.0);
        }
        let area = ui.available_rect_before_wrap();
        let in_sight = f64::from((area.height() - BAR_WIDTH) / ROW_HEIGHT - 1.0).max(1.0);
        self.mark(explorer.selected().filter(|_| only.is_none()), &rows, in_sight);
        self.scroll(ui, area, rows.rows.len() as f64, in_sight);
        let body = egui::UiBuilder::new().max_rect(area.with_max_x(area.right() - BAR_WIDTH - 2.0));
        ui.scope_builder(body, |ui| {
            // A bar that hides itself would leave no sign of the columns beyond.
            ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
            ScrollArea::horizontal().id_salt(rows.kind).auto_shrink(false).show(ui, |ui| {
                self.grid(ui, &rows, explorer, is_about_selection, commands);
            })
        });
    }

    /// Marks the selected rows, and scrolls to the first unless one is in sight.
    fn mark(&mut self, selected: Option<&Arc<Highlight>>, rows: &Rows, in_sight: f64) {
        if self.marked.as_ref().map(|marked| &marked.0) == selected.map(|selected| &selected.focus) {
            return;
        }
        self.marked = selected.map(|selected| {
            let marked = match (rows.kind, &selected.focus) {
                (RowKind::Vertices, Focus::Vertex(vertex)) => std::slice::from_ref(vertex),
                (RowKind::Vertices, _) => selected.members(),
                (RowKind::Edges, _) => &selected.edges,
            };
            (selected.focus.clone(), marked.iter().copied().collect())
        });
        let is_marked = |row: &u32| self.is_marked(*row);
        if selected.is_some()
            && !rows.rows.iter().skip(self.top as usize).take(in_sight.ceil() as usize).any(is_marked)
        {
            self.top = rows.rows.iter().position(is_marked).map_or(self.top, |place| place as f64 - 1.0);
        }
    }

    fn is_marked(&self, row: u32) -> bool {
        self.marked.as_ref().is_some_and(|marked| marked.1.contains(&row))
    }

    fn scroll(&mut self, ui: &Ui, area: Rect, count: f64, in_sight: f64) {
        let last = (count - in_sight).max(0.0);
        if ui.rect_contains_pointer(area) {
            self.top -= f64::from(ui.input(|input| input.smooth_scroll_delta.y) / ROW_HEIGHT);
        }
        let bar = area.with_min_x(area.right() - BAR_WIDTH);
        let length = (bar.height() * (in_sight / count) as f32).max(SHORTEST_THUMB);
        let travel = (bar.height() - length).max(1.0);
        if let Some(at) =
            ui.interact(bar, ui.scope_id().with("rows"), Sense::CLICK | Sense::DRAG).interact_pointer_pos()
        {
            self.top = last * f64::from((at.y - bar.top() - length / 2.0) / travel);
        }
        self.top = self.top.clamp(0.0, last);
        if last > 0.0 {
            let corner = bar.min + vec2(0.0, travel * (self.top / last) as f32);
            let thumb = Rect::from_min_size(corner, vec2(BAR_WIDTH, length)).shrink(2.0);
            ui.painter().rect_filled(thumb, 3.0, ui.visuals().weak_text_color());
        }
    }

    fn grid(
        &mut self,
        ui: &mut Ui,
        rows: &Rows,
        explorer: &Explorer,
        is_about_selection: bool,
        commands: &mut Commands,
    ) {
        let (first, height) = (self.top as usize, ui.available_height());
        let in_sight = &rows.rows[first.min(rows.rows.len())..];
        let in_sight = &in_sight[..in_sight.len().min((height / ROW_HEIGHT) as usize + 1)];
        let font = TextStyle::Body.resolve(ui.style());
        let width_of = |text: &str| {
            let text = displayable(ui.ctx(), text);
            ui.painter().layout_no_wrap(text, font.clone(), egui::Color32::PLACEHOLDER).size().x + CELL_MARGIN
        };
        let (mut columns, mut right) = (Vec::new(), ui.cursor().left());
        for (heading, width) in rows.headings.iter().zip(&mut self.widths) {
            let title = rows.title(heading);
            *width = width.max(if title.is_empty() { 0.0 } else { width_of(&format!("{title}▾")) });
            if right < ui.clip_rect().right() && right + *width >= ui.clip_rect().left() {
                let widest =
                    in_sight.iter().map(|&row| width_of(&rows.text(heading, row))).fold(*width, f32::max);
                *width = widest.min(WIDEST_COLUMN);
            }
            let is_numeric = matches!(heading, Heading::Measure(_))
                || rows.rows.iter().take(20).any(|&row| rows.number(heading, row).is_some());
            columns.push((heading, egui::Rangef::new(right, right + *width), is_numeric));
            right += *width;
        }
        let (area, _) = ui.allocate_exact_size(
            vec2((right - ui.cursor().left()).max(ui.available_width()), height),
            Sense::hover(),
        );
        let header = area.with_max_y(area.top() + ROW_HEIGHT);
        for (index, &(heading, across, is_numeric)) in columns.iter().enumerate() {
            self.title(ui, Rect::from_x_y_ranges(across, header.y_range()), index, rows, heading, is_numeric);
        }

        ui.shrink_clip_rect(area.with_min_y(header.bottom()));
        columns.retain(|column| column.1.intersects(ui.clip_rect().x_range()));
        for (place, &row) in in_sight.iter().enumerate() {
            let top = header.bottom() + ROW_HEIGHT * (place as f32 - self.top.fract() as f32);
            let rect = Rect::from_min_size(pos2(area.left(), top), vec2(area.width(), ROW_HEIGHT));
            let line = ui.interact(rect, ui.scope_id().with(("row", row)), Sense::click());
            let texts = Vec::from_iter(columns.iter().map(|column| rows.text(column.0, row)));
            line.widget_info(|| WidgetInfo::labeled(Role::Row, true, texts.join(" ")));
            if self.is_marked(row) {
                ui.painter().rect_filled(rect, 2.0, ui.visuals().selection.bg_fill);
            } else if line.hovered() {
                ui.painter().rect_filled(rect, 2.0, ui.visuals().widgets.inactive.bg_fill);
            }
            for (text, &(_, across, is_numeric)) in texts.iter().zip(&columns) {
                // A part of a number would pass for another number.
                let sight = ui.clip_rect().x_range().expand(2.0);
                let is_cut = (is_numeric || text.parse::<f64>().is_ok())
                    && !(sight.contains(across.min) && sight.contains(across.max));
                let area =
                    Rect::from_x_y_ranges(across.intersection(sight), rect.y_range()).shrink2(vec2(2.0, 0.0));
                cell_text(ui, area, if is_cut { "…" } else { text }, is_numeric, ui.visuals().text_color());
            }
            let is_past_source = |at: egui::Pos2| at.x >= area.left() + self.widths[0];
            let (focus, command) = match rows.kind {
                RowKind::Vertices if ui.input(|input| input.modifiers.shift || input.modifiers.command) => {
                    (Focus::Vertex(row), Command::ToggleVertex(row))
                }
                RowKind::Vertices => (Focus::Vertex(row), Command::FlyTo(row)),
                RowKind::Edges if is_about_selection => {
                    let end = usize::from(line.interact_pointer_pos().is_some_and(is_past_source));
                    (Focus::Edge(row), Command::FlyTo(explorer.scene().shown.ends(row)[end]))
                }
                RowKind::Edges => (Focus::Edge(row), Command::OpenEdge(row)),
            };
            commands.row(&line, focus, command);
        }
    }

    /// A click sorts by the column, and has it computed if it is a measure.
    fn title(&mut self, ui: &Ui, area: Rect, index: usize, rows: &Rows, heading: &Heading, is_numeric: bool) {
        let (title, request) = (rows.title(heading), &mut self.request);
        if title.is_empty() {
            return;
        }
        let descends = request.sort.as_ref().filter(|sort| sort.0 == *heading).map(|sort| sort.1);
        let mut button = ui.interact(area, ui.scope_id().with(("title", index)), Sense::click());
        button.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Sort by {title}")));
        let colour =
            if button.hovered() { ui.visuals().text_color() } else { ui.visuals().weak_text_color() };
        let mark = descends.map_or("", |descends| if descends { "▾" } else { "▴" });
        cell_text(ui, area, &format!("{title}{mark}"), is_numeric, colour);
        if let (&Heading::Measure(measure), None) = (heading, rows.scores_of(heading)) {
            button = button.on_hover_text("Click to compute it");
            request
                .measures
                .extend((button.clicked() && !request.measures.contains(&measure)).then_some(measure));
        }
        if button.clicked() {
            // Numbers start from the largest, names from A.
            request.sort = Some((heading.clone(), descends.map_or(is_numeric, |descends| !descends)));
            self.top = 0.0;
        }
    }
}
