//! Everything that a menu, a button or a key can do, with its name and its shortcut.

use std::path::PathBuf;

use egui::{Key, KeyboardShortcut, Modifiers};

use super::explorer::{Explorer, Pane, Question, Target};
use super::files::Purpose;
use super::rows::RowKind;
use super::session::Session;
use crate::scene::{Focus, Link, Way};
use crate::{Follow, Grouping, Hierarchy, LayoutKind, Mode, Theme};

/// How far a key pans, in points, and how much one zooms.
const PAN_STEP: f32 = 80.0;
const ZOOM_STEP: f64 = 1.4;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    Open,
    Columns,
    Save,
    SaveAs,
    ExportFigure,
    ExportShown,
    SaveSelection,
    CopySelection,
    Quit,
    Undo,
    Redo,
    AddVertexTable,
    Find,
    /// Show the table, or close it if it is on show.
    Table(RowKind),
    PathTo,
    Within(u32),
    NextFollow,
    OpenAlone,
    /// By this many drawings.
    Back(usize),
    Deselect,
    NextEdge,
    Straighten,
    SelectSubtree,
    Pin,
    Reroot,
    Relax,
    NextLayout,
    Reroute,
    Mode(Mode),
    Fit,
    ZoomIn,
    ZoomOut,
    Pan(i8, i8),
    Compare,
    StepTime(i8),
    Play,
    AllTime,
    /// Compare the window with a later one.
    Against,
    SideBySide,
    Theme,
    Panels,
    Profiler,
    Help,

    // The rest have no name or key: they come from a row, a dialog or a drop.
    UseFile(Purpose, PathBuf),
    /// With the columns that were chosen.
    ReadAgain,
    /// By its place among the samples.
    OpenSample(usize),
    /// Leave without saving.
    Discard,
    /// Do not leave after all.
    Stay,
    Warn(String),
    Select(Focus),
    /// Select a vertex, and frame it with its neighbours.
    FlyTo(u32),
    /// Select a bundle, and bring it into view.
    OpenBundle(Link),
    /// Keep these of the selected vertex's edges.
    Way(Way),
    /// With this root.
    LayOut(LayoutKind, Option<u32>),
    /// As `--projection` spells it.
    Project(&'static str),
    /// Route along this, or else along a spanning tree.
    Hierarchy(Option<Hierarchy>),
    Detour(Option<f64>),
    /// With this resolution.
    Communities(Grouping, f64),
    Ask(Question),
    Follow(Follow),
    OpenEdge(u32),
    ToggleVertex(u32),
    CopyTable,
    SaveTable,
    Collapse,
    /// Show only this community, or all again.
    Isolate(Option<u32>),
    LeavePreview,
    CompareFile,
    UnpinAll,
}

const PLAIN: Modifiers = Modifiers::NONE;
const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A command's first row gives its name and the shortcut that is shown. Rows with more modifiers
/// come first, since egui lets a shortcut match with an extra Shift held.
pub(super) const COMMANDS: &[(Command, &str, Modifiers, Key)] = &[
    (Command::AddVertexTable, "Add a vertex table…", CONTROL_SHIFT, Key::O),
    (Command::Open, "Open…", CONTROL, Key::O),
    (Command::Table(RowKind::Edges), "Table of edges", CONTROL_SHIFT, Key::T),
    (Command::Table(RowKind::Vertices), "Table of vertices", CONTROL, Key::T),
    (Command::Within(1), "Within 1 step", CONTROL, Key::Num1),
    (Command::Within(2), "Within 2 steps", CONTROL, Key::Num2),
    (Command::Within(3), "Within 3 steps", CONTROL, Key::Num3),
    (Command::Columns, "Choose columns…", CONTROL, Key::R),
    (Command::SaveAs, "Save as…", CONTROL_SHIFT, Key::S),
    (Command::Save, "Save", CONTROL, Key::S),
    (Command::SaveSelection, "Save selection as CSV…", CONTROL_SHIFT, Key::E),
    (Command::ExportFigure, "Export figure…", CONTROL, Key::E),
    (Command::ExportShown, "Export what is shown…", CONTROL, Key::D),
    (Command::CopySelection, "Copy selection", CONTROL, Key::C),
    (Command::Quit, "Quit", CONTROL, Key::Q),
    (Command::Quit, "", CONTROL, Key::W),
    (Command::Redo, "Redo", CONTROL_SHIFT, Key::Z),
    (Command::Redo, "", CONTROL, Key::Y),
    (Command::Undo, "Undo", CONTROL, Key::Z),
    (Command::Help, "Guide and keys", PLAIN, Key::Questionmark),
    (Command::Help, "", PLAIN, Key::F1),
    (Command::Find, "Find a vertex", PLAIN, Key::Slash),
    (Command::Find, "", CONTROL, Key::F),
    (Command::PathTo, "Path to…", PLAIN, Key::G),
    (Command::NextFollow, "Follow edges out, in or both ways", PLAIN, Key::W),
    (Command::OpenAlone, "Open alone", PLAIN, Key::Enter),
    (Command::Back(1), "Back", PLAIN, Key::Backspace),
    (Command::Deselect, "Clear selection", PLAIN, Key::Escape),
    (Command::NextEdge, "Next edge under the pointer", PLAIN, Key::N),
    (Command::Straighten, "Show highlighted edges straight", PLAIN, Key::S),
    (Command::SelectSubtree, "Select its whole branch", PLAIN, Key::B),
    (Command::Pin, "Pin or unpin", PLAIN, Key::P),
    (Command::Reroot, "Root the layout here", PLAIN, Key::O),
    (Command::Relax, "Let forces move vertices", PLAIN, Key::R),
    (Command::NextLayout, "Next layout", PLAIN, Key::L),
    (Command::Reroute, "Find the routes again", PLAIN, Key::D),
    (Command::Mode(Mode::Bundles), "Bundles", PLAIN, Key::Num1),
    (Command::Mode(Mode::Edges), "Edges", PLAIN, Key::Num2),
    (Command::Mode(Mode::BundlesOverEdges), "Bundles over edges", PLAIN, Key::Num3),
    (Command::Mode(Mode::EdgesOverBundles), "Edges over bundles", PLAIN, Key::Num4),
    (Command::Fit, "Fit to window", PLAIN, Key::F),
    (Command::ZoomIn, "Zoom in", PLAIN, Key::Plus),
    (Command::ZoomIn, "", PLAIN, Key::Equals),
    (Command::ZoomOut, "Zoom out", PLAIN, Key::Minus),
    (Command::Pan(1, 0), "", PLAIN, Key::ArrowLeft),
    (Command::Pan(-1, 0), "", PLAIN, Key::ArrowRight),
    (Command::Pan(0, 1), "", PLAIN, Key::ArrowUp),
    (Command::Pan(0, -1), "", PLAIN, Key::ArrowDown),
    (Command::Compare, "Compare with straight edges", PLAIN, Key::C),
    (Command::StepTime(-1), "Earlier", PLAIN, Key::OpenBracket),
    (Command::StepTime(1), "Later", PLAIN, Key::CloseBracket),
    (Command::Play, "Play or pause", PLAIN, Key::Space),
    (Command::AllTime, "All time", PLAIN, Key::Num0),
    (Command::Against, "Compare with a later window", PLAIN, Key::A),
    (Command::SideBySide, "Side by side", PLAIN, Key::V),
    (Command::Theme, "Light theme", PLAIN, Key::T),
    (Command::Panels, "Panels", PLAIN, Key::H),
    (Command::Profiler, "Frame times", PLAIN, Key::F3),
];

/// The layouts that suit the graph, with their names.
pub(super) fn layouts(explorer: &Explorer) -> Vec<(LayoutKind, &'static str)> {
    let mut layouts = vec![
        (LayoutKind::Auto, "Auto"),
        (LayoutKind::Atlas, "Atlas"),
        (LayoutKind::Whole, "Whole"),
        (LayoutKind::Force, "Force"),
        (LayoutKind::Radial, "Radial"),
        (LayoutKind::Tidy, "Tidy"),
        (LayoutKind::Circle, "Circle"),
    ];
    if explorer.network().graph.coordinates().is_some() {
        layouts.extend([(LayoutKind::Input, "File's own"), (LayoutKind::Map, "Map")]);
    }
    layouts
}

/// The vertices that a command acts on: the one under the pointer, or else those selected.
fn subjects(explorer: &Explorer) -> &[u32] {
    match (&explorer.hover, &explorer.selection) {
        (Some(Target::Vertex(vertex)), _) => std::slice::from_ref(vertex),
        (_, Some(selection)) => selection.own_vertices(),
        _ => &[],
    }
}

/// The vertex that a path or a neighbourhood starts from.
fn start(explorer: &Explorer) -> Option<u32> {
    match (subjects(explorer), explorer.answered()) {
        (&[vertex], _) | (_, Some(Question::Within(vertex, _) | Question::Path(vertex, _))) => Some(vertex),
        _ => None,
    }
}

impl Command {
    pub fn name_and_shortcut(&self) -> (&'static str, Option<KeyboardShortcut>) {
        let row = COMMANDS.iter().find(|row| row.0 == *self);
        row.map_or(("", None), |&(_, name, modifiers, key)| {
            (name, Some(KeyboardShortcut::new(modifiers, key)))
        })
    }

    pub fn is_possible(&self, session: Option<&Session>) -> bool {
        let Some(session @ Session { explorer, .. }) = session else {
            let of_files = matches!(self, Self::Open | Self::UseFile(..) | Self::OpenSample(_) | Self::Quit);
            return of_files
                || matches!(self, Self::Columns | Self::ReadAgain)
                || matches!(self, Self::Warn(_) | Self::Help | Self::Panels | Self::Profiler);
        };
        match self {
            Self::SaveSelection | Self::CopySelection => explorer.selected().is_some(),
            Self::Deselect => explorer.selection.is_some(),
            Self::Undo | Self::Redo => explorer.can_step(*self == Self::Undo),
            Self::Reroute => explorer.network().detour().is_some(),
            Self::PathTo | Self::Within(_) => start(explorer).is_some(),
            Self::NextFollow => explorer.network().graph.is_directed(),
            Self::OpenAlone => {
                explorer.selected().is_some()
                    || explorer.selection.is_none() && explorer.scene().shown.hides_anything()
            }
            Self::Back(_) => session.outer.is_some(),
            Self::AddVertexTable | Self::CompareFile => {
                session.outer.is_none() && !matches!(session.source, crate::pipeline::Source::Stdin)
            }
            Self::StepTime(_) | Self::Play => explorer.timeline.is_some(),
            Self::AllTime | Self::Against => explorer.window().is_some(),
            Self::SideBySide => explorer.is_comparing_sides(),
            Self::Pin => !subjects(explorer).is_empty(),
            Self::SelectSubtree | Self::Reroot => subjects(explorer).len() == 1,
            _ => true,
        }
    }

    /// Whether the command switches something in the explorer that is now on.
    pub fn is_on(&self, explorer: &Explorer) -> bool {
        match *self {
            Self::Straighten => explorer.straight,
            Self::Relax => explorer.arrangement.is_relaxing(),
            Self::Mode(mode) => explorer.style.mode == mode,
            Self::Compare => explorer.comparing,
            Self::SideBySide => explorer.side_by_side,
            Self::Theme => explorer.style.theme == Theme::Light,
            _ => false,
        }
    }

    /// Runs a command that concerns only the open graph.
    pub fn run_in(self, explorer: &mut Explorer) {
        let (vertices, layout, active) =
            (subjects(explorer).to_vec(), explorer.arrangement.layout(), explorer.active_pane());
        let pane = &mut explorer.panes[active];
        let middle = pane.frame().min.midpoint(pane.frame().max);
        match self {
            Command::ZoomIn => pane.zoom(middle, ZOOM_STEP),
            Command::ZoomOut => pane.zoom(middle, 1.0 / ZOOM_STEP),
            Command::Pan(x, y) => {
                pane.pan((glam::Vec2::new(x.into(), y.into()) * PAN_STEP * pane.view.scale).round())
            }
            Command::Fit => explorer.jump(Pane::fit),
            Command::Undo | Command::Redo => explorer.step_history(self == Command::Undo),
            Command::Deselect => explorer.selection = None,
            Command::NextEdge => explorer.next_edge(),
            Command::Straighten => explorer.straight ^= true,
            Command::SelectSubtree => explorer.select_subtree(vertices[0]),
            Command::Pin => explorer.toggle_pins(&vertices),
            // Only the tree layouts show a root.
            Command::Reroot if layout == LayoutKind::Tidy => explorer.lay_out(layout, Some(vertices[0])),
            Command::Reroot => explorer.lay_out(LayoutKind::Radial, Some(vertices[0])),
            Command::Relax => explorer.toggle_relaxation(),
            Command::NextLayout => {
                let kinds = layouts(explorer);
                let next =
                    kinds.iter().position(|kind| kind.0 == layout).map_or(0, |at| (at + 1) % kinds.len());
                explorer.lay_out(kinds[next].0, explorer.arrangement.root());
            }
            Command::Mode(mode) => explorer.style.mode = mode,
            Command::Compare => (explorer.comparing, explorer.side_by_side) = (!explorer.comparing, false),
            Command::SideBySide => {
                (explorer.comparing, explorer.side_by_side) = (false, !explorer.side_by_side)
            }
            Command::StepTime(way) => explorer.step_window(way.into()),
            Command::Play => explorer.toggle_play(),
            Command::AllTime => explorer.show_all_time(),
            Command::Against => explorer.toggle_against(),
            Command::Theme => {
                explorer.style.theme =
                    if explorer.style.theme == Theme::Dark { Theme::Light } else { Theme::Dark }
            }
            Command::Select(focus) => explorer.selection = Some(focus),
            Command::FlyTo(vertex) => explorer.fly_to(vertex),
            Command::OpenBundle(bundle) => explorer.open_bundle(bundle),
            Command::Way(way) => explorer.way = way,
            Command::LayOut(kind, root) => explorer.lay_out(kind, root),
            Command::Project(name) => explorer.rebundle(|options| options.projection = name.parse().ok()),
            Command::Hierarchy(hierarchy) => explorer.rebundle(|options| {
                // A circle is a picture of a hierarchy, and an atlas can follow none.
                let unsuited = if hierarchy.is_some() { LayoutKind::Atlas } else { LayoutKind::Circle };
                options.layout = Some(if layout == unsuited { LayoutKind::Force } else { layout });
                options.hierarchy = hierarchy;
            }),
            Command::Communities(grouping, resolution) => explorer.rebundle(|options| {
                options.hierarchy.take_if(|hierarchy| *hierarchy != Hierarchy::Community);
                options.regroup(grouping, resolution);
            }),
            Command::Ask(question) => explorer.ask(question),
            Command::PathTo => {
                explorer.questions.path_from = start(explorer);
                explorer.selection = explorer.questions.path_from.map(Focus::Vertex);
            }
            Command::Within(steps) => {
                start(explorer).into_iter().for_each(|vertex| explorer.ask(Question::Within(vertex, steps)))
            }
            Command::Follow(follow) => explorer.questions.follow = follow,
            Command::NextFollow => {
                explorer.questions.follow = match explorer.questions.follow {
                    Follow::Out => Follow::In,
                    Follow::In => Follow::Both,
                    Follow::Both => Follow::Out,
                }
            }
            Command::OpenEdge(edge) => explorer.open_edge(edge),
            Command::ToggleVertex(vertex) => explorer.toggle_vertex(vertex),
            Command::Isolate(community) => explorer.isolate(community),
            Command::Detour(detour) => explorer.reroute(detour),
            Command::LeavePreview => explorer.leave_preview(),
            Command::Reroute => explorer.reroute(explorer.arrangement.options().detour),
            Command::UnpinAll => explorer.toggle_pins(&Vec::from_iter(explorer.arrangement.pins())),
            _ => {}
        }
    }
}
