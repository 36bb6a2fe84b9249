//! The controls for layouts, pins and relaxation.

use egui::{Layout, Ui};

use super::facts::counted;
use super::look::displayable;
use super::widgets::{hint, section};
use crate::viewer::app::App;
use crate::viewer::command::{Command, layouts};

impl App {
    pub(super) fn arrange_panel(&mut self, ui: &mut Ui) {
        let Some(explorer) = self.explorer_mut() else { return };
        let (layout, root) = (explorer.arrangement.layout(), explorer.arrangement.root());
        section(ui, "Layout");
        ui.horizontal_wrapped(|ui| {
            for &(kind, name) in layouts(explorer) {
                if ui.selectable_label(kind == layout, name).clicked() {
                    explorer.lay_out(kind, root);
                }
            }
        });
        if let Some(root) = root {
            ui.label(displayable(ui.ctx(), &format!("Rooted at {}", explorer.network().graph.label(root))));
            if ui.button("Root at the centre").clicked() {
                explorer.lay_out(layout, None);
            }
        }
        let pins: Vec<u32> = explorer.arrangement.pins().collect();
        if !pins.is_empty()
            && ui.button(format!("Unpin {}", counted(pins.len(), "vertex", "vertices"))).clicked()
        {
            explorer.toggle_pins(&pins);
        }
        ui.with_layout(Layout::top_down_justified(egui::Align::Min), |ui| {
            self.command_groups(ui, &[&[Command::Relax, Command::Compare]]);
            section(ui, "Selected vertices");
            self.command_groups(
                ui,
                &[&[Command::Pin, Command::SelectSubtree, Command::Reroot], &[Command::Undo, Command::Redo]],
            );
        });
        hint(
            ui,
            "Drag a vertex to move it, or Shift-drag to take its subtree along. A pinned vertex stays put through relaxation and new layouts.",
        );
    }
}
