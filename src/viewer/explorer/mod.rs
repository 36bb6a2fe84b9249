//! An open graph and all that the user has done to it. Nothing here touches a GPU, a window or egui.

mod arrange;
mod history;
mod input;
mod pane;
mod questions;
mod remake;
mod target;
#[cfg(test)]
mod tests;
mod time;
mod undo;

pub(crate) use input::{Button, Input, PickRequest};
pub(crate) use pane::Pane;
pub(crate) use questions::Question;
pub(crate) use target::Target;
pub(crate) use time::Timeline;

use std::sync::Arc;
use std::time::Instant;

use arrange::Arrangement;
use input::Pointer;
use questions::Questions;
use remake::Choices;
use undo::{Alteration, Undo};

use super::task::Task;
use crate::scene::{
    Focus, Highlight, Link, Manner, Network, Placement, Rect, SavedView, Scene, Style, View, Way,
};
use crate::subset::Subject;
use crate::{Drawing, Error, Filter, Layout, LayoutOptions, Options, Progress, Result};

/// A highlight of fewer edges than this is built within the frame.
const INLINE_HIGHLIGHT_EDGES: usize = 2_000;

pub(crate) struct Explorer {
    /// What the user has asked for. The panes' scenes catch up in the background.
    pub style: Style,
    pub filters: Vec<Filter>,
    /// The slider that is held or the box that is typed in, by any number of its own.
    pub control_in_use: Option<u64>,
    /// Whether the plain drawing is wanted beside the bundled one.
    pub comparing: bool,
    /// Whether the two sides of a comparison are wanted apart.
    pub side_by_side: bool,
    /// `None` unless the graph has times.
    pub timeline: Option<Timeline>,
    /// The bundled drawing, then the plain one when comparing. Or else the older side, then the newer.
    pub panes: Vec<Pane>,
    pub hover: Option<Target>,
    pub selection: Option<Focus>,
    /// Whether highlighted edges are drawn straight.
    pub straight: bool,
    /// Which of the selected vertex's edges are wanted.
    pub way: Way,
    pub questions: Questions,
    pub arrangement: Arrangement,
    /// Failures that the user has yet to be told of.
    pub errors: Vec<Error>,
    /// Likewise, what they should check of a drawing that was made again.
    pub warnings: Vec<String>,
    pointer: Pointer,
    /// The camera that two sides last had.
    linked_camera: Option<crate::scene::Camera>,
    undo: Undo,
    restyling: Option<Task<Vec<Scene>>>,
    adding_plain: Option<Task<(Scene, Placement)>>,
    /// Kept from the last comparison, since a layout of all edges is slow.
    plain_placement: Option<Placement>,
    highlighting: Option<Task<Vec<Arc<Highlight>>>>,
    /// What the panes' highlights show, or will once that task ends.
    highlighted: Option<(Focus, Manner)>,
}

impl Explorer {
    /// `options` made the drawing, which has positions.
    pub fn new(drawing: Drawing, options: &Options, settings: SavedView) -> Result<Self> {
        let (network, points) = (drawing.network().clone(), drawing.points()?.clone());
        let placement = Placement::new(&network, points.clone());
        network.index_members();
        let scene =
            Scene::new(network, settings.style.clone(), settings.filters.clone(), None, &Progress::new())?;
        let (options, pins) = (remake::options_again(&drawing, options, &settings), settings.pins.iter());
        Ok(Self {
            timeline: Timeline::of(drawing.graph()),
            side_by_side: false,
            linked_camera: None,
            arrangement: Arrangement::new(Choices::new(drawing, options, pins.map(String::as_str), points)),
            style: settings.style.clone(),
            filters: settings.filters.clone(),
            control_in_use: None,
            undo: Undo::new(settings.style.clone(), settings.filters.clone()),
            panes: vec![Pane::new(scene, placement, Some(settings))],
            comparing: false,
            hover: None,
            selection: None,
            straight: false,
            way: Way::All,
            questions: Questions::default(),
            errors: Vec::new(),
            warnings: Vec::new(),
            pointer: Pointer::default(),
            restyling: None,
            adding_plain: None,
            plain_placement: None,
            highlighting: None,
            highlighted: None,
        })
    }

    /// Its network is the one on show. Its positions and view may be out of date.
    pub fn drawing(&self) -> &Drawing {
        &self.arrangement.choices().drawing
    }

    pub fn scene(&self) -> &Scene {
        &self.panes[0].scene
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.scene().network
    }

    /// The selection's highlight, once it is ready.
    pub fn selected(&self) -> Option<&Arc<Highlight>> {
        self.panes[0].highlight.as_ref().filter(|highlight| Some(&highlight.focus) == self.selection.as_ref())
    }

    /// Selects a vertex, and frames it with its neighbours in every pane.
    pub fn fly_to(&mut self, vertex: u32) {
        self.selection = Some(Focus::Vertex(vertex));
        self.jump(|pane| pane.fly_to(vertex));
    }

    /// Shows only this community and frames it or, with none, shows them all again.
    pub fn isolate(&mut self, community: Option<u32>) {
        self.begin_step(Alteration { camera: true, ..Alteration::default() });
        self.filters.retain(|filter| filter.subject != Subject::Community);
        self.filters.extend(community.map(|community| Filter::community().one_of([community])));
        self.accept_settings();
        let (network, pane) = (self.network().clone(), &mut self.panes[0]);
        let members = community.zip(network.census()).map(|(community, census)| census.members(community));
        let bounds = members.map(|all| Rect::around(all.iter().map(|&vertex| pane.placement.point(vertex))));
        pane.fly_home_to(pane.scene.fit_around(
            bounds.unwrap_or_else(|| pane.placement.bounds()),
            &pane.placement,
            pane.view,
        ));
        self.selection = None;
    }

    /// Selects a bundle, and moves the camera if that is out of sight.
    pub fn open_bundle(&mut self, link: Link) {
        self.selection = Some(Focus::Bundles(vec![link]));
        let ends = self.network().ends(link);
        self.jump(|pane| pane.reveal(ends));
    }

    /// Selects an edge, and likewise.
    pub fn open_edge(&mut self, edge: u32) {
        self.selection = Some(Focus::Edge(edge));
        let ends = self.scene().shown.ends(edge);
        self.jump(|pane| pane.reveal(ends));
    }

    pub fn saved_view(&self) -> SavedView {
        let (View { camera, size, scale }, graph) = (self.panes[0].view, &self.network().graph);
        SavedView {
            style: self.style.clone(),
            filters: self.filters.clone(),
            pins: self.arrangement.pins().map(|vertex| graph.id(vertex).to_owned()).collect(),
            layout: self.arrangement.layout(),
            root: self.arrangement.root().map(|node| self.network().id(node).to_owned()),
            camera: Some(camera),
            size: Some(size),
            scale: Some(scale),
        }
    }

    /// Collects finished work, starts what is due and advances animations. Returns whether anything changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        self.note_settings();
        let flying = self.panes.iter_mut().fold(false, |flying, pane| pane.fly(now) | flying);
        flying
            | self.tick_arrangement(now)
            | self.tick_play(now)
            | self.tick_scenes()
            | self.link_sides()
            | self.tick_comparison()
            | self.tick_questions()
            | self.tick_highlights()
    }

    /// Whether [`Self::tick`] has more to do.
    pub fn is_busy(&self) -> bool {
        self.slow_work().is_some()
            || self.highlighting.is_some()
            || self.questions.is_busy()
            || self.arrangement.is_moving()
            || self.timeline.as_ref().is_some_and(Timeline::is_playing)
            || self.panes.iter().any(Pane::is_flying)
    }

    /// Work that the user may be left waiting for.
    pub fn slow_work(&self) -> Option<(&'static str, &Progress)> {
        let restyling = self.restyling.as_ref().map(|task| ("Restyling", &task.progress));
        let comparing = self.adding_plain.as_ref().map(|task| ("Laying out all edges", &task.progress));
        self.arrangement.remaking().or(comparing).or(restyling)
    }

    fn finished<T: Send + 'static>(errors: &mut Vec<Error>, task: &mut Option<Task<T>>) -> Option<Option<T>> {
        let keep = |error| errors.extend(Some(error).filter(|error| !matches!(error, Error::Cancelled)));
        Some(Task::take_finished(task)?.map_err(keep).ok())
    }

    fn tick_scenes(&mut self) -> bool {
        let finished = Self::finished(&mut self.errors, &mut self.restyling);
        let changed = finished.is_some();
        match finished {
            Some(Some(scenes)) => {
                self.set_scenes(scenes);
                (self.highlighted, self.highlighting) = (None, None);
                self.pointer.forget_answer();
            }
            Some(None) => self.withdraw_settings(),
            None => {}
        }
        let is_current =
            |pane: &Pane| pane.scene.follows(&self.style) && pane.scene.shown.filters() == self.filters;
        let (wants_sides, is_side) = (self.wants_sides(), self.scene().shown.own_side().is_some());
        let has_panes = is_side == wants_sides && (!is_side || self.panes.len() > 1);
        if self.restyling.is_none() && !(has_panes && self.panes.iter().all(is_current)) {
            let (old, style, filters) = (self.scene().clone(), self.style.clone(), self.filters.clone());
            let with_plain = self.panes.len() > 1 && !is_side;
            self.restyling = Some(Task::spawn("restyle", move |progress| {
                let scene = Scene::new(old.network.clone(), style, filters, Some(&old), progress)?;
                if wants_sides {
                    return [0, 1].into_iter().map(|side| scene.side(side, progress)).collect();
                }
                let plain = with_plain.then(|| scene.to_plain()).transpose()?;
                Ok([scene].into_iter().chain(plain).collect())
            }));
        }
        changed
    }

    fn tick_comparison(&mut self) -> bool {
        if self.wants_sides() || self.scene().shown.own_side().is_some() {
            self.adding_plain = None;
            return false;
        }
        let pane_count = self.panes.len();
        match Self::finished(&mut self.errors, &mut self.adding_plain) {
            Some(Some((scene, placement))) => self.panes.push(Pane::new(scene, placement, None)),
            Some(None) => self.comparing = false,
            None => {}
        }
        if !self.comparing {
            self.adding_plain = None;
            if let Some(plain) = self.panes.drain(1..).next() {
                self.plain_placement = Some(plain.placement);
            }
        } else if self.panes.len() == 1 && self.adding_plain.is_none() {
            let (scene, kept) = (self.scene().clone(), self.plain_placement.clone());
            let options = LayoutOptions {
                root: self.arrangement.root(),
                aspect: crate::scene::aspect_for(self.panes[0].view.size) / 2.0,
                seed: self.arrangement.options().seed,
                ..LayoutOptions::default()
            };
            self.adding_plain = Some(Task::spawn("plain layout", move |progress| {
                let (network, options) =
                    (&scene.network, LayoutOptions { progress: progress.clone(), ..options });
                let placement = match kept {
                    Some(placement) => placement,
                    None => Placement::new(network, Layout::of_all_edges(network, &options)?.into_points()),
                };
                Ok((scene.to_plain()?, placement))
            }));
        }
        let changed = self.panes.len() != pane_count;
        if changed {
            (self.highlighted, self.highlighting, self.pointer) = (None, None, Pointer::default());
        }
        changed
    }

    fn tick_highlights(&mut self) -> bool {
        if self.highlighted.as_ref().is_some_and(|(shown, _)| Some(shown) != self.selection.as_ref()) {
            self.way = Way::All;
        }
        let (hovered, manner) =
            (self.hover.as_ref().map(Target::focus), Manner { straight: self.straight, way: self.way });
        let Some(focus) = self.selection.as_ref().or(hovered.as_ref()) else {
            (self.highlighted, self.highlighting) = (None, None);
            return self.panes.iter_mut().filter_map(|pane| pane.highlight.take()).count() > 0;
        };
        let is_current =
            self.highlighted.as_ref().is_some_and(|shown| (&shown.0, shown.1) == (focus, manner));
        if !is_current && self.highlighting.is_none() {
            let scenes: Vec<Scene> = self.panes.iter().map(|pane| pane.scene.clone()).collect();
            let (small, focus) = (focus.most_edges(self.network()) < INLINE_HIGHLIGHT_EDGES, focus.clone());
            self.highlighted = Some((focus.clone(), manner));
            let build = move || {
                scenes
                    .iter()
                    .map(|scene| Highlight::new(scene, focus.clone(), manner).map(Arc::new))
                    .collect()
            };
            self.highlighting =
                Some(if small { Task::done(build()) } else { Task::spawn("highlight", move |_| build()) });
        }
        let Some(highlights) = Self::finished(&mut self.errors, &mut self.highlighting) else { return false };
        let mut highlights = highlights.into_iter().flatten();
        self.panes.iter_mut().for_each(|pane| pane.highlight = highlights.next());
        // The focus may have moved on while this one was built.
        self.tick_highlights();
        true
    }
}
