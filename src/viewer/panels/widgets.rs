//! Small widgets that several panels use.

use egui::{
    Align, Align2, Color32, ComboBox, Label, Layout, Modal, Rect, Response, RichText, Role, Sense, Slider,
    TextStyle, Ui, WidgetInfo,
};

use super::look::displayable;

pub(super) const ROW_HEIGHT: f32 = 18.0;
const NAME_WIDTH: f32 = 96.0;

/// One column of a row: its text, and its width in points. Columns with no width share what is left.
pub(super) struct RowPart(pub String, pub Option<f32>);

/// A clickable line of a list. Columns of a fixed width hold numbers, and align right.
pub(super) fn row(ui: &mut Ui, cells: &[RowPart]) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    let texts = || cells.iter().map(|cell| cell.0.as_str()).collect::<Vec<_>>().join(" ");
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, texts()));
    if response.hovered() {
        ui.painter().rect_filled(rect, 2.0, ui.visuals().widgets.inactive.bg_fill);
    }
    for (RowPart(text, width), area) in cells.iter().zip(columns(rect, cells)) {
        cell_text(ui, area, text, width.is_some(), ui.visuals().text_color());
    }
    response
}

fn columns(rect: Rect, cells: &[RowPart]) -> Vec<Rect> {
    let flexible = cells.iter().filter(|cell| cell.1.is_none()).count().max(1) as f32;
    let share = (rect.width() - cells.iter().filter_map(|cell| cell.1).sum::<f32>()) / flexible;
    let mut right = rect.left();
    let column = |cell: &RowPart| {
        let left = right;
        right += cell.1.unwrap_or(share);
        Rect::from_x_y_ranges(left..=right, rect.y_range())
    };
    cells.iter().map(column).collect()
}

pub(super) fn cell_text(ui: &Ui, area: Rect, text: &str, right: bool, colour: Color32) {
    let area = area.shrink2(egui::vec2(3.0, 0.0));
    let mut job = egui::text::LayoutJob::simple_singleline(
        displayable(ui.ctx(), text),
        TextStyle::Body.resolve(ui.style()),
        colour,
    );
    job.wrap = egui::text::TextWrapping::truncate_at_width(area.width());
    let galley = ui.painter().layout_job(job);
    let corner = if right { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER }
        .align_size_within_rect(galley.size(), area)
        .min;
    ui.painter().galley(corner, galley, colour);
}

/// A list that draws only the rows in sight, so that its length costs nothing.
pub(super) fn long_list(
    ui: &mut Ui,
    name: impl std::hash::Hash + std::fmt::Debug,
    count: usize,
    mut show_row: impl FnMut(&mut Ui, usize),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = egui::ScrollArea::vertical().id_salt(name).auto_shrink(false);
        area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| rows.for_each(|index| show_row(ui, index)));
    });
}

/// The progress of work that says what it is doing, and a way to stop it.
pub(super) fn waiting(ui: &mut Ui, progress: Option<&crate::Progress>) {
    let Some(progress) = progress else { return };
    ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
    if !progress.phase().is_empty() {
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                progress.cancel();
            }
            ui.add(egui::ProgressBar::new(progress.fraction().unwrap_or(0.0) as f32).text(progress.phase()));
        });
    }
}

pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(4.0);
    ui.label(RichText::new(title).strong());
}

pub(super) fn hint(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// A control after its name.
pub(super) fn setting<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    let line = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            egui::vec2(NAME_WIDTH, ROW_HEIGHT),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(NAME_WIDTH);
                ui.label(name);
            },
        );
        control(ui)
    });
    line.inner
}

pub(super) fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: &[(T, impl AsRef<str>)],
) {
    let current = options.iter().find(|option| option.0 == *value).map_or("", |option| option.1.as_ref());
    setting(ui, name, |ui| {
        let menu = ComboBox::from_id_salt(name).width(ui.available_width() - 4.0).truncate();
        let shown = menu.selected_text(displayable(ui.ctx(), current)).show_ui(ui, |ui| {
            for (option, text) in options {
                ui.selectable_value(value, option.clone(), displayable(ui.ctx(), text.as_ref()));
            }
        });
        shown.response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, name));
    });
}

/// A slider for a setting that is slow to apply. Gives the new value once it is let go.
pub(super) fn held_slider(
    ui: &mut Ui,
    name: &str,
    current: f64,
    held: &mut Option<f64>,
    slider: impl FnOnce(&mut f64) -> Slider<'_>,
) -> Option<f64> {
    let mut value = held.unwrap_or(current);
    let slider = slider(&mut value).logarithmic(true).max_decimals(2);
    let slider = slider.clamping(egui::SliderClamping::Edits).update_while_editing(false);
    let slider = setting(ui, name, |ui| ui.add(slider));
    let is_held = slider.is_pointer_button_down_on() || slider.dragged();
    *held = is_held.then_some(value);
    (!is_held && value != current).then_some(value)
}

pub(super) fn modal(name: &str) -> Modal {
    Modal::new(egui::Id::unique(name)).backdrop_color(Color32::from_black_alpha(110))
}
