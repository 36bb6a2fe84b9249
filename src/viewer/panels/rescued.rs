//! The offer of work that an earlier viewer did not save.

use std::time::Duration;

use egui::{Align2, Area, Context, Frame, Grid};

use super::facts::counted;
use super::look::displayable;
use crate::viewer::command::Command;
use crate::viewer::files::Purpose;
use crate::viewer::rescued::Rescued;

const MOST_ROWS: usize = 5;

pub(in crate::viewer) fn offer_rescued(context: &Context, rescued: &mut Rescued) -> Option<Command> {
    rescued.offered().next()?;
    let (mut opened, mut discarded, mut is_put_off) = (None, None, false);
    let area = Area::new(egui::Id::unique("rescued")).anchor(Align2::LEFT_BOTTOM, [10.0, -36.0]);
    area.show(context, |ui| {
        Frame::popup(ui.style()).inner_margin(12).show(ui, |ui| {
            ui.strong("lsqt ended with unsaved work");
            Grid::new("rescued files").show(ui, |ui| {
                for file in rescued.offered().take(MOST_ROWS) {
                    let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
                    ui.label(displayable(context, &name))
                        .on_hover_text(displayable(context, &file.path.to_string_lossy()));
                    ui.weak(ago(file.written.elapsed().unwrap_or_default()));
                    if ui.button("Restore").clicked() {
                        opened = Some(file.path.clone());
                    }
                    if ui.button("Discard").clicked() {
                        discarded = Some(file.path.clone());
                    }
                    ui.end_row();
                }
            });
            is_put_off = ui.button("Ask next time").clicked();
        });
    });
    if let Some(path) = discarded {
        rescued.discard(&path);
    }
    if is_put_off {
        rescued.put_off();
    }
    opened.map(|path| Command::UseFile(Purpose::Open, path))
}

fn ago(age: Duration) -> String {
    let span = match age.as_secs() as usize / 60 {
        0 => return "just now".into(),
        minutes @ ..120 => counted(minutes, "minute", "minutes"),
        minutes @ ..2880 => counted(minutes / 60, "hour", "hours"),
        minutes => counted(minutes / 1440, "day", "days"),
    };
    format!("{span} ago")
}
