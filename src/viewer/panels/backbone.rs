//! The controls for what edges are routed along.

use egui::{Slider, Ui};

use super::commands::Commands;
use super::facts::counted;
use super::widgets::{choice, held_slider, hint, section};
use crate::pipeline::MAP_DETOUR;
use crate::viewer::command::Command;
use crate::viewer::explorer::Explorer;
use crate::{Hierarchy, LayoutKind};

const DETOURS: std::ops::RangeInclusive<f64> = 1.1..=10.0;

#[derive(Default)]
pub(super) struct BackboneControls {
    /// The hierarchies that the graph seems to have, and the one in use.
    hierarchies: Option<Vec<Hierarchy>>,
    /// Where the slider is while it is held. Routing starts when it is let go.
    held_detour: Option<f64>,
}

impl BackboneControls {
    pub fn show(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        section(ui, "Backbone: what edges are routed along");
        self.hierarchy(ui, explorer, commands);
        self.detour(ui, explorer, commands);
    }

    fn hierarchy(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let current = explorer.arrangement.options().implied_hierarchy();
        let known = self.hierarchies.get_or_insert_with(|| explorer.drawing().hierarchies());
        known.extend(current.clone().filter(|current| !known.contains(current)));
        let found =
            if explorer.network().is_atlas() { "Links between communities" } else { "A spanning tree" };
        let mut options = vec![(None, found.to_owned())];
        options.extend(known.iter().map(|hierarchy| (Some(hierarchy.clone()), name(hierarchy))));
        let mut chosen = current.clone();
        choice(ui, "Route along", &mut chosen, &options);
        commands.push_if(chosen != current, Command::Hierarchy(chosen));
    }

    fn detour(&mut self, ui: &mut Ui, explorer: &Explorer, commands: &mut Commands) {
        let (detour, is_needed) = (
            explorer.network().detour(),
            matches!(explorer.arrangement.layout(), LayoutKind::Map | LayoutKind::Whole),
        );
        let mut is_on = detour.is_some();
        let switch = egui::Checkbox::new(&mut is_on, "Add shortcuts");
        let switch =
            ui.add_enabled(!is_needed, switch).on_disabled_hover_text("This layout always has shortcuts");
        commands.push_if(switch.changed(), Command::Detour(detour.xor(Some(MAP_DETOUR))));
        let Some(detour) = detour else { return };
        let released = held_slider(ui, "Longest detour", detour, &mut self.held_detour, |value| {
            Slider::new(value, DETOURS)
        });
        commands.given.extend(released.map(|detour| Command::Detour(Some(detour))));
        let shortcuts = counted(explorer.network().shortcuts().len(), "shortcut keeps", "shortcuts keep");
        hint(ui, &format!("{shortcuts} each route within {detour} times its edge's length, as last routed."));
        commands.button(ui, &Command::Reroute);
    }
}

fn name(hierarchy: &Hierarchy) -> String {
    match hierarchy {
        Hierarchy::Parent(name) => format!("Parents in {name}"),
        Hierarchy::Path(separator) => format!("Ids as paths, a{separator}b"),
        Hierarchy::By(names) => format!("Groups by {}", names.join(", ")),
        Hierarchy::File => "The file's nesting".into(),
        Hierarchy::Community => "Communities".into(),
    }
}
