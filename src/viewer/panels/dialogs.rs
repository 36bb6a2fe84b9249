//! Messages, progress, and the dialogs that ask before going on.

mod columns;
mod file_prompt;
mod help;

use std::time::{Duration, Instant};

use egui::{Align2, Area, Color32, Context, Frame, Label, ProgressBar, Rect, RichText, vec2};

use super::commands::Commands;
use super::look::displayable;
use super::widgets::modal;
use crate::Progress;
use crate::viewer::command::Command;
use crate::viewer::files::Files;
use crate::viewer::notices::{Notices, Severity};

/// Work quicker than this shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(250);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const MOST_NOTICES: usize = 5;

pub(super) fn notices(
    context: &Context,
    area: Rect,
    Notices(notices): &mut Notices,
    commands: &mut Commands,
) {
    let now = Instant::now();
    notices.retain(|notice| notice.expires.is_none_or(|expires| expires > now));
    if let Some(expires) = notices.iter().filter_map(|notice| notice.expires).min() {
        context.request_repaint_after(expires - now);
    }
    let mut dismissed = None;
    if !notices.is_empty() {
        Area::new(egui::Id::unique("notices")).fixed_pos(area.left_top() + vec2(10.0, 10.0)).show(
            context,
            |ui| {
                ui.set_max_width((area.width() - 40.0).clamp(100.0, 620.0));
                for (index, notice) in notices.iter().enumerate().rev().take(MOST_NOTICES) {
                    let colour = match notice.severity {
                        Severity::Note => ui.visuals().text_color(),
                        Severity::Warning => ui.visuals().warn_fg_color,
                        Severity::Error => Color32::from_rgb(235, 80, 70),
                    };
                    Frame::popup(ui.style()).show(ui, |ui| {
                        ui.add(
                            Label::new(RichText::new(displayable(context, &notice.text)).color(colour))
                                .wrap(),
                        );
                        if notice.expires.is_none() {
                            ui.horizontal(|ui| {
                                dismissed =
                                    ui.small_button("Dismiss").clicked().then_some(index).or(dismissed);

                                commands.push_if(
                                    notice.is_about_columns && ui.small_button("Choose columns…").clicked(),
                                    Command::Columns,
                                );
                            });
                        }
                    });
                }
            },
        );
    }
    dismissed.map(|index| notices.remove(index));
}

pub(super) fn progress(
    context: &Context,
    area: Rect,
    has_graph: bool,
    work: Option<(&str, &Progress)>,
    waiting_since: &mut Option<Instant>,
) {
    let Some((title, progress)) = work else { return *waiting_since = None };
    let now = Instant::now();
    context.request_repaint_after(PROGRESS_INTERVAL);
    if now < *waiting_since.get_or_insert(now) + QUIET_TIME {
        return;
    }
    // A graph on show can be explored meanwhile.
    let align = if has_graph { Align2::RIGHT_TOP } else { Align2::CENTER_CENTER };
    Area::new(egui::Id::unique("progress"))
        .pivot(align)
        .fixed_pos(align.pos_in_rect(&area.shrink(8.0)))
        .show(context, |ui| {
            Frame::popup(ui.style()).inner_margin(14).show(ui, |ui| {
                ui.set_width(260.0);
                ui.strong(format!("{title}…"));
                // Work that reports no phase does not look out for a cancel either.
                if !progress.phase().is_empty() {
                    ui.add(
                        ProgressBar::new(progress.fraction().unwrap_or(0.0) as f32).text(progress.phase()),
                    );
                    if ui.button("Cancel").clicked() {
                        progress.cancel();
                    }
                }
            });
        });
}

pub(super) fn show(context: &Context, files: &mut Files, wants_help: &mut bool, commands: &mut Commands) {
    if files.prompt.is_some() {
        file_prompt::show(context, &mut files.prompt, commands);
    } else if files.rereading.choices.is_some() {
        columns::show(context, &mut files.rereading, commands);
    } else if files.leaving.is_some() && !files.is_saving() {
        ask_to_save(context, commands);
    } else if *wants_help {
        *wants_help = help::show(context);
    }
}

fn ask_to_save(context: &Context, commands: &mut Commands) {
    let asked = modal("unsaved").show(context, |ui| {
        ui.heading("Save your changes?");
        ui.label("The arrangement, style or filters have changed since the graph was opened or saved.");
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            let is_entered = ui.memory(|memory| memory.focused().is_none())
                && ui.input(|input| input.key_pressed(egui::Key::Enter));
            commands.push_if(ui.button("Save").clicked() || is_entered, Command::Save);
            commands.push_if(ui.button("Discard").clicked(), Command::Discard);
            ui.button("Cancel").clicked()
        })
    });
    commands.push_if(asked.inner.inner || asked.should_close(), Command::Stay);
}
