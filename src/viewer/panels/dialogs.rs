//! Messages, progress, and the dialogs that ask before going on.

mod file_prompt;
mod shortcuts;

use std::time::{Duration, Instant};

use egui::{Align2, Area, Color32, Context, Frame, Label, Modal, ProgressBar, Rect, RichText, vec2};

use super::look::displayable;
use crate::viewer::app::{App, Severity};

/// Work quicker than this shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(250);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
const MOST_NOTICES: usize = 5;

impl App {
    pub(super) fn has_dialog(&self) -> bool {
        self.panels.help || self.files.prompt.is_some() || self.files.leaving.is_some()
    }

    pub(super) fn messages(&mut self, context: &Context, area: Rect) {
        let now = Instant::now();
        self.notices.retain(|notice| notice.expires.is_none_or(|expires| expires > now));
        if let Some(expires) = self.notices.iter().filter_map(|notice| notice.expires).min() {
            context.request_repaint_after(expires - now);
        }
        let mut dismissed = None;
        if !self.notices.is_empty() {
            Area::new(egui::Id::unique("notices")).fixed_pos(area.left_top() + vec2(10.0, 10.0)).show(
                context,
                |ui| {
                    ui.set_max_width((area.width() - 40.0).clamp(100.0, 620.0));
                    for (index, notice) in self.notices.iter().enumerate().rev().take(MOST_NOTICES) {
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
                            if notice.expires.is_none() && ui.small_button("Dismiss").clicked() {
                                dismissed = Some(index);
                            }
                        });
                    }
                },
            );
        }
        dismissed.map(|index| self.notices.remove(index));
        self.progress(context, area, now);
    }

    fn progress(&mut self, context: &Context, area: Rect, now: Instant) {
        let work = self.files.slow_work().or_else(|| self.explorer()?.slow_work());
        let Some((title, progress)) = work.map(|(title, progress)| (title, progress.clone())) else {
            return self.panels.waiting_since = None;
        };
        context.request_repaint_after(PROGRESS_INTERVAL);
        if now < *self.panels.waiting_since.get_or_insert(now) + QUIET_TIME {
            return;
        }
        Area::new(egui::Id::unique("progress")).pivot(Align2::CENTER_CENTER).fixed_pos(area.center()).show(
            context,
            |ui| {
                Frame::popup(ui.style()).inner_margin(14).show(ui, |ui| {
                    ui.set_width(260.0);
                    ui.strong(format!("{title}…"));
                    // Work that reports no phase does not look out for a cancel either.
                    if !progress.phase().is_empty() {
                        ui.add(
                            ProgressBar::new(progress.fraction().unwrap_or(0.0) as f32)
                                .text(progress.phase()),
                        );
                        if ui.button("Cancel").clicked() {
                            progress.cancel();
                        }
                    }
                });
            },
        );
    }

    pub(super) fn dialogs(&mut self, context: &Context) {
        if self.files.prompt.is_some() {
            self.file_prompt(context);
        } else if self.files.leaving.is_some() && !self.files.is_saving() {
            self.ask_to_save(context);
        } else if self.panels.help {
            self.panels.help = shortcuts::show(context);
        }
    }

    fn ask_to_save(&mut self, context: &Context) {
        let asked = modal("unsaved").show(context, |ui| {
            ui.heading("Save your arrangement?");
            ui.label("Vertices have been moved or pinned since the graph was opened or saved.");
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                let is_entered = ui.memory(|memory| memory.focused().is_none())
                    && ui.input(|input| input.key_pressed(egui::Key::Enter));
                if ui.button("Save").clicked() || is_entered {
                    self.save();
                }
                if ui.button("Discard").clicked() {
                    self.leave_now();
                }
                ui.button("Cancel").clicked()
            })
        });
        if asked.inner.inner || asked.should_close() {
            self.files.leaving = None;
        }
    }
}

fn modal(name: &str) -> Modal {
    Modal::new(egui::Id::unique(name)).backdrop_color(Color32::from_black_alpha(110))
}
