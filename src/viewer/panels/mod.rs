//! The interface, in egui: a menu bar, one side panel and a status line round the drawing.
//!
//! A panel is a function of what it shows. It edits plain settings, such as the style, in place, and
//! returns all else as [`Command`]s for the application to run.

mod arrange;
mod backbone;
mod changes;
mod commands;
mod communities;
mod dialogs;
mod drawing;
mod facts;
mod filter;
mod find;
mod histogram;
mod inspector;
mod listing;
mod look;
mod menu;
mod overlay;
mod overview;
mod profiler;
mod rescued;
mod status;
mod style;
mod table;
#[cfg(test)]
mod tests;
mod timeline;
mod widgets;

pub(super) use look::{install_look, to_egui};
pub(super) use rescued::offer_rescued;

use std::sync::{Arc, Weak};

use egui::{CentralPanel, Frame, Margin, Panel, Popup, ScrollArea, Ui};

use self::commands::Commands;
use super::command::Command;
use super::explorer::Explorer;
use super::files::{Files, Purpose};
use super::frame_log::FrameLog;
use super::notices::Notices;
use super::rows::{Listed, RowKind};
use super::session::Session;
use crate::scene::{Focus, Network};

const SIDE_WIDTH: f32 = 300.0;
const TABLE_HEIGHT: f32 = 260.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tab {
    /// The selection or, with none, what leads.
    #[default]
    Explore,
    Groups,
    Style,
    Filter,
    Arrange,
}

/// The parts of the application that the panels share out.
pub(super) struct Exhibits<'a> {
    pub session: Option<&'a mut Session>,
    pub files: &'a mut Files,
    pub notices: &'a mut Notices,
    pub log: &'a FrameLog,
    /// Whether the picture lags.
    pub drawing: bool,
}

pub(super) struct Panels {
    pub shown: bool,
    pub profiler: bool,
    pub help: bool,
    /// What the table under the drawing lists, while it is open.
    table: Option<RowKind>,
    tab: Tab,
    /// Whether a text box had the keyboard in the last frame.
    typing: bool,
    waiting_since: Option<std::time::Instant>,
    graph: GraphPanels,
}

/// What the panels remember of one graph.
#[derive(Default)]
struct GraphPanels {
    /// The network that the rest is about. Links and nodes mean nothing in another.
    network: Weak<Network>,
    backbone: backbone::BackboneControls,
    communities: communities::CommunityPanel,
    finder: find::Finder,
    inspector: inspector::Inspector,
    overview: overview::Overview,
    table: table::TablePanel,
    filters: filter::FilterPanel,
    timeline: timeline::TimelinePanel,
    changes: changes::ChangePanel,
    /// The selection that the side panel last turned to show.
    announced: Option<Focus>,
    marked: drawing::Marked,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            shown: true,
            profiler: false,
            help: false,
            table: None,
            tab: Tab::default(),
            typing: false,
            waiting_since: None,
            graph: GraphPanels::default(),
        }
    }
}

impl Panels {
    pub fn start_finding(&mut self) {
        self.shown = true;
        self.graph.finder.wants_focus = true;
    }

    pub fn toggle_table(&mut self, kind: RowKind) {
        (self.shown, self.table) = (true, Some(kind).filter(|_| !self.shown || self.table != Some(kind)));
    }

    /// The rows of the table, or of the selection, as they are listed.
    pub fn listed(&self, purpose: Purpose, explorer: &Explorer) -> Listed {
        let listed = match purpose {
            Purpose::Table => self.graph.table.listed(None),
            _ => self
                .graph
                .inspector
                .table
                .listed(explorer.selection.as_ref())
                .filter(|_| self.shown && self.tab == Tab::Explore),
        };
        listed.unwrap_or_else(|| {
            Listed::Edges(explorer.selected().map(|selected| selected.edges.clone()).unwrap_or_default())
        })
    }

    pub fn tick(&mut self) -> bool {
        let GraphPanels { finder, inspector, overview, table, filters, timeline, changes, .. } =
            &mut self.graph;
        let lists = inspector.listing.tick()
            | inspector.table.rows.tick()
            | overview.leaders.tick()
            | table.rows.tick();
        lists | finder.tick() | filters.tick() | timeline.tick() | changes.tick()
    }

    pub fn is_busy(&self) -> bool {
        let GraphPanels { finder, inspector, overview, table, filters, timeline, changes, .. } = &self.graph;
        let lists = inspector.listing.is_busy()
            || inspector.table.rows.is_busy()
            || overview.leaders.is_busy()
            || table.rows.is_busy();
        lists || finder.is_busy() || filters.is_busy() || timeline.is_busy() || changes.is_busy()
    }

    /// The commands of the keys that were pressed and the files that were dropped.
    pub fn keys_and_drops(&mut self, context: &egui::Context, files: &Files) -> Vec<Command> {
        let mut commands = menu::drops(context);
        // Escape has ended typing by now, which is all that it should do.
        let was_typing = std::mem::replace(&mut self.typing, context.text_edit_focused());
        if !self.is_covered(context, files) {
            commands.extend(menu::keys(context, was_typing || self.typing));
        }
        commands
    }

    pub fn show(&mut self, ui: &mut Ui, shown: Exhibits) -> Vec<Command> {
        let Exhibits { mut session, files, notices, log, drawing } = shown;
        let network = session.as_ref().map(|session| Arc::downgrade(session.explorer.network()));
        if let Some(network) = network.filter(|network| !network.ptr_eq(&self.graph.network)) {
            self.graph = GraphPanels { network, ..GraphPanels::default() };
        }
        let is_on = |command: &Command| match command {
            Command::Panels => self.shown,
            Command::Profiler => self.profiler,
            Command::Table(kind) => self.table == Some(*kind),
            _ => false,
        };
        let mut commands = Commands::new(session.as_deref(), is_on);
        if self.shown {
            let bar = Frame::NONE.inner_margin(Margin::symmetric(10, 4));
            Panel::top("menu")
                .frame(bar)
                .show(ui, |ui| menu::bar(ui, files, session.as_deref(), &mut commands));
            Panel::bottom("status")
                .frame(bar)
                .show(ui, |ui| status::show(ui, session.as_deref(), drawing, &mut commands));
            let side = Panel::right("side").frame(Frame::NONE.inner_margin(10));
            side.default_size(SIDE_WIDTH).size_range(SIDE_WIDTH..=700.0).show(ui, |ui| {
                ui.take_available_space();
                if let Some(session) = &mut session {
                    self.side_panel(ui, session, &mut commands);
                }
            });
            if let (Some(kind), Some(session)) = (&mut self.table, &session) {
                let panel = Panel::bottom("table")
                    .frame(bar)
                    .resizable(true)
                    .default_size(TABLE_HEIGHT)
                    .min_size(100.0);
                panel.show(ui, |ui| {
                    ui.take_available_space();
                    self.graph.table.set_kind(*kind);
                    self.graph.table.show_all(ui, &session.explorer, &mut commands);
                    *kind = self.graph.table.kind();
                });
            }
            if let Some(session) = session.as_mut().filter(|session| session.explorer.timeline.is_some()) {
                let timeline = Panel::bottom("timeline").frame(bar).resizable(false);
                timeline.show(ui, |ui| self.graph.timeline.show(ui, &mut session.explorer, &mut commands));
            }
        }
        let covered = self.is_covered(ui.ctx(), files);
        let centre = CentralPanel::no_frame().show(ui, |ui| {
            let area = ui.max_rect();
            match &mut session {
                Some(session) => {
                    drawing::show(ui, &mut session.explorer, covered, &mut self.graph.marked, &mut commands)
                }
                None if files.slow_work().is_none() => drawing::welcome(ui, &mut commands),
                None => {}
            }
            area
        });
        let (context, area) = (ui.ctx(), centre.inner);
        dialogs::notices(context, area, notices, &mut commands);
        let work = files.slow_work().or_else(|| session.as_ref()?.explorer.slow_work());
        dialogs::progress(context, area, session.is_some(), work, &mut self.waiting_since);
        dialogs::show(context, files, &mut self.help, &mut commands);
        if self.profiler {
            profiler::show(context, area, log);
        }
        commands.given
    }

    /// Whether a dialog or a menu has the user's attention.
    fn is_covered(&self, context: &egui::Context, files: &Files) -> bool {
        self.help || files.has_dialog() || Popup::is_any_open(context)
    }

    fn side_panel(&mut self, ui: &mut Ui, session: &mut Session, commands: &mut Commands) {
        let (can_collapse, explorer) = (session.can_collapse(), &mut session.explorer);
        let (Self { tab, graph, .. }, scene) = (self, &explorer.panes[0].scene);
        if scene.shown.hides_anything() {
            let strip =
                Panel::bottom("hiding").frame(Frame::NONE.inner_margin(Margin { top: 6, ..Margin::ZERO }));
            strip.resizable(false).show(ui, |ui| filter::hiding(ui, scene, &mut explorer.filters, commands));
        }
        if graph.finder.show(ui, scene, explorer.questions.path_from, commands) {
            return;
        }
        if graph.announced != explorer.selection {
            graph.announced = explorer.selection.clone();
            if let Some(focus) = &explorer.selection {
                graph.inspector.turn_to(focus);
                *tab = if *tab == Tab::Arrange { Tab::Arrange } else { Tab::Explore };
            }
        }
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 5.0);
            for each in [Tab::Explore, Tab::Groups, Tab::Style, Tab::Filter, Tab::Arrange] {
                ui.selectable_value(tab, each, format!("{each:?}"));
            }
        });
        ui.separator();
        let scrolling = ScrollArea::vertical().id_salt(*tab as u8).auto_shrink(false);
        match *tab {
            Tab::Explore if explorer.selection.is_some() => graph.inspector.show(ui, explorer, commands),
            Tab::Explore if scene.shown.compared().is_some() => graph.changes.show(ui, explorer, commands),
            Tab::Explore => graph.overview.show(ui, scene, commands),
            Tab::Groups => graph.communities.show(ui, explorer, can_collapse, commands),
            Tab::Style => {
                let suited = explorer.arrangement.suited_style().clone();
                scrolling.show(ui, |ui| style::show(ui, &scene.network, &suited, &mut explorer.style)).inner
            }
            Tab::Filter => {
                scrolling
                    .show(ui, |ui| {
                        graph.changes.start(ui, explorer, commands);
                        graph.filters.show(ui, &explorer.panes[0].scene, &mut explorer.filters)
                    })
                    .inner
            }
            Tab::Arrange => {
                scrolling.show(ui, |ui| arrange::show(ui, explorer, &mut graph.backbone, commands)).inner
            }
        }
    }
}
