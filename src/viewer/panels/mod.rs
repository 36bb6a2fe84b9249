//! The interface, in egui: a menu bar, one side panel and a status line round the drawing.

mod arrange;
mod bundles;
mod dialogs;
mod drawing;
mod edge_table;
mod facts;
mod filter;
mod find;
mod inspector;
mod listing;
mod look;
mod menu;
mod overlay;
mod profiler;
mod status;
mod style;
#[cfg(test)]
mod tests;
mod widgets;

pub(super) use look::install_look;

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};

use super::app::App;
use super::explorer::Explorer;
use crate::Theme;
use crate::scene::Focus;

const SIDE_WIDTH: f32 = 300.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    /// The selection or, with none, the largest bundles.
    #[default]
    Explore,
    Style,
    Filter,
    Arrange,
}

pub(super) struct Panels {
    pub shown: bool,
    pub profiler: bool,
    pub help: bool,
    tab: Tab,
    /// Whether a text box had the keyboard in the last frame.
    typing: bool,
    waiting_since: Option<std::time::Instant>,
    graph: GraphPanels,
}

/// What the panels remember of one graph.
#[derive(Default)]
struct GraphPanels {
    finder: find::Finder,
    lister: listing::Lister,
    choices: filter::Choices,
    /// The selection that the side panel last turned to show.
    announced: Option<Focus>,
    /// What a row under the pointer stands for, to be marked in the drawing.
    pointed: Option<Focus>,
    /// Whether the explorer's hover came from such a row.
    previewing: bool,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            shown: true,
            profiler: false,
            help: false,
            tab: Tab::default(),
            typing: false,
            waiting_since: None,
            graph: GraphPanels::default(),
        }
    }
}

impl Panels {
    pub fn forget_graph(&mut self) {
        self.graph = GraphPanels::default();
    }

    pub fn start_finding(&mut self) {
        self.shown = true;
        self.graph.finder.wants_focus = true;
    }

    /// The selected edges, filtered and ordered as the inspector lists them.
    pub fn listed_edges(&self, explorer: &Explorer) -> Vec<u32> {
        explorer
            .selected()
            .map_or_else(Vec::new, |selected| self.graph.lister.edges(&explorer.scene().network, selected))
    }

    pub fn tick(&mut self) -> bool {
        self.graph.finder.tick() | self.graph.lister.tick()
    }

    pub fn is_busy(&self) -> bool {
        self.graph.finder.is_busy() || self.graph.lister.is_busy()
    }
}

impl App {
    pub(super) fn ui(&mut self, ui: &mut Ui) {
        ui.ctx().set_theme(if self.theme() == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
        self.take_keys_and_drops(ui.ctx());
        self.panels.graph.pointed = None;
        if self.panels.shown {
            let bar = Frame::NONE.inner_margin(Margin::symmetric(10, 4));
            Panel::top("menu").frame(bar).show(ui, |ui| self.menu_bar(ui));
            Panel::bottom("status").frame(bar).show(ui, |ui| self.status_line(ui));
            let side = Panel::right("side").frame(Frame::NONE.inner_margin(10));
            side.default_size(SIDE_WIDTH).size_range(SIDE_WIDTH..=700.0).show(ui, |ui| self.side_panel(ui));
        }
        let area = CentralPanel::no_frame().show(ui, |ui| self.drawing(ui)).inner;
        self.messages(ui.ctx(), area);
        self.dialogs(ui.ctx());
        if self.panels.profiler {
            profiler::show(ui.ctx(), area, &self.log);
        }
        if let Some(text) = self.files.copied.take() {
            ui.ctx().copy_text(text);
        }
    }

    fn side_panel(&mut self, ui: &mut Ui) {
        ui.take_available_space();
        let Some(session) = &mut self.session else { return };
        let (explorer, Panels { tab, graph, .. }) = (&mut session.explorer, &mut self.panels);
        if graph.finder.show(ui, explorer, &mut graph.pointed) {
            return;
        }
        if graph.announced != explorer.selection {
            graph.announced = explorer.selection.clone();
            *tab = if explorer.selection.is_some() && *tab != Tab::Arrange { Tab::Explore } else { *tab };
        }
        ui.horizontal(|ui| {
            for each in [Tab::Explore, Tab::Style, Tab::Filter, Tab::Arrange] {
                ui.selectable_value(tab, each, format!("{each:?}"));
            }
        });
        ui.separator();
        let scrolling = ScrollArea::vertical().id_salt(*tab as u8).auto_shrink(false);
        match *tab {
            Tab::Explore if explorer.selection.is_some() => self.inspector(ui),
            Tab::Explore => bundles::show(ui, explorer, &mut graph.pointed),
            Tab::Style => drop(scrolling.show(ui, |ui| style::show(ui, explorer))),
            Tab::Filter => drop(scrolling.show(ui, |ui| filter::show(ui, explorer, &mut graph.choices))),
            Tab::Arrange => drop(scrolling.show(ui, |ui| self.arrange_panel(ui))),
        }
    }
}
