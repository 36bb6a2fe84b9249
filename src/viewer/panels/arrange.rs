//! The controls for layouts, pins and relaxation.

use egui::{Layout, Ui};

use super::backbone::BackboneControls;
use super::commands::Commands;
use super::facts::counted;
use super::look::displayable;
use super::widgets::{choice, hint, section};
use crate::LayoutKind;
use crate::viewer::command::{Command, layouts};
use crate::viewer::explorer::Explorer;

const PROJECTIONS: [(&str, &str); 7] = [
    ("auto", "Auto"),
    ("equal-earth", "Equal Earth"),
    ("equal-earth:150", "Equal Earth, on the Pacific"),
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
            let button = ui.selectable_label(kind == layout, name).on_hover_text(described(kind));
            commands.push_if(button.clicked(), Command::LayOut(kind, root));
        }
    });
    if explorer.network().graph.is_geographic() && matches!(layout, LayoutKind::Map | LayoutKind::Input) {
        let asked = explorer.arrangement.options().projection.map(String::from);
        let current = PROJECTIONS.iter().map(|known| known.0).find(|&flag| asked.as_deref() == Some(flag));
        let known = PROJECTIONS.map(|(flag, name)| (Some(flag), name));
        let options =
            Vec::from_iter(current.is_none().then_some((None, "As opened")).into_iter().chain(known));
        let mut chosen = current;
        choice(ui, "Projection", &mut chosen, &options);
        commands.given.extend(chosen.filter(|_| chosen != current).map(Command::Project));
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
        "Drag a vertex to move it, or Shift-drag to take its whole branch along. Forces and new layouts leave a pinned vertex where it is.",
    );
}

fn described(layout: LayoutKind) -> &'static str {
    match layout {
        LayoutKind::Auto => "Whichever layout suits the graph",
        LayoutKind::Atlas => "Each community by itself, near those that it is tied to",
        LayoutKind::Whole => "The graph's own shape, for meshes, roads and nearest neighbours",
        LayoutKind::Force => "One tree, with its branches spread out",
        LayoutKind::Radial => "One tree, in rings round a vertex",
        LayoutKind::Tidy => "One tree, in rows below a vertex",
        LayoutKind::Circle => "All vertices on a ring, group by group",
        LayoutKind::Input => "The file's positions, joined by one tree",
        LayoutKind::Map => "The file's positions, with routes that stay near the straight line",
    }
}
