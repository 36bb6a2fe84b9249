//! The controls for layouts, pins and relaxation.

use egui::{Layout, Ui};

use super::backbone::BackboneControls;
use super::commands::Commands;
use super::facts::counted;
use super::look::displayable;
use super::widgets::{hint, section};
use crate::LayoutKind;
use crate::viewer::command::{Command, layouts};
use crate::viewer::explorer::Explorer;

const PROJECTIONS: [(&str, &str); 7] = [
    ("auto", "Auto"),
    ("equal-earth", "Equal Earth"),
    ("equal-earth:150", "Pacific"),
    ("azimuthal", "Azimuthal"),
    ("azimuthal:0,90", "North pole"),
    ("azimuthal:0,-90", "South pole"),
    ("equirectangular", "Equirectangular"),
];

pub(super) fn show(
    ui: &mut Ui,
    explorer: &Explorer,
    backbone: &mut BackboneControls,
    commands: &mut Commands,
) {
    let (layout, root) = (explorer.arrangement.layout(), explorer.arrangement.root());
    section(ui, "Layout");
    ui.horizontal_wrapped(|ui| {
        for (kind, name) in layouts(explorer) {
            commands
                .push_if(ui.selectable_label(kind == layout, name).clicked(), Command::LayOut(kind, root));
        }
    });
    if explorer.network().graph.is_geographic() && matches!(layout, LayoutKind::Map | LayoutKind::Input) {
        let asked = explorer.arrangement.options().projection.map(String::from);
        ui.menu_button("Projection", |ui| {
            for (flag, name) in PROJECTIONS {
                let entry = ui.selectable_label(asked.as_deref() == Some(flag), name);
                commands.push_if(entry.clicked(), Command::Project(flag));
            }
        });
    }
    if let Some(root) = root {
        ui.label(displayable(ui.ctx(), &format!("Rooted at {}", explorer.network().label(root))));
        commands.push_if(ui.button("Root at the centre").clicked(), Command::LayOut(layout, None));
    }
    let pins = explorer.arrangement.pins().len();
    if pins > 0 {
        let unpin = ui.button(format!("Unpin {}", counted(pins, "vertex", "vertices")));
        commands.push_if(unpin.clicked(), Command::UnpinAll);
    }
    ui.with_layout(Layout::top_down_justified(egui::Align::Min), |ui| {
        commands.groups(ui, &[&[Command::Relax, Command::Compare]]);
        backbone.show(ui, explorer, commands);
        section(ui, "Selected vertices");
        commands.groups(
            ui,
            &[&[Command::Pin, Command::SelectSubtree, Command::Reroot], &[Command::Undo, Command::Redo]],
        );
    });
    hint(
        ui,
        "Drag a vertex to move it, or Shift-drag to take its subtree along. A pinned vertex stays put through relaxation and new layouts.",
    );
}
