//! Keeps the GPU's pictures in step with an [`Explorer`], within the time that a frame can spare.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::epaint::ClippedShape;
use egui::{Pos2, Shape, Stroke};
use glam::Vec2;

use super::explorer::{Explorer, Pane, PickRequest, Target};
use super::panels::to_egui;
use crate::Result;
use crate::render::gpu::{Activity, Budget, Compositor, Gpu, Holdings, Quads, Wanted};
use crate::scene::{Candidates, Label, Labeller, Legend, Network, Rect, Shot, Snapshot, Stratum};

/// Input is taken to have stopped after this long without a change.
const QUIET: Duration = Duration::from_millis(20);
/// The share of the display's refresh interval that a real GPU may spend refining.
const HARDWARE_SHARE: f32 = 0.6;
/// Drawing ahead begins this long after the last change to anything but the camera.
const PAUSE: Duration = Duration::from_millis(100);
/// On a software adapter, showing an old picture takes time from the next. So while things change, a frame
/// waits this long for its own.
const PATIENCE: Duration = Duration::from_millis(45);
/// And input waits this long for work that is less urgent.
const UNHURRIED: Duration = Duration::from_millis(10);
/// With more vertices than this, new ones are considered for labels only when the camera rests.
const QUICK_SCAN: usize = 30_000;

pub(super) struct Canvas {
    network: Arc<Network>,
    viewports: Vec<Viewport>,
    asked: Option<PickRequest>,
}

/// What is kept for one pane.
struct Viewport {
    compositor: Compositor,
    wanted: Option<Wanted>,
    last_change: Instant,
    /// The same, leaving out the camera and the highlight.
    last_edit: Instant,
    /// Whether nothing is left to draw ahead.
    is_full: bool,
    /// For the plain picture and for a highlight, so that hovering moves none of the usual labels.
    labellers: [Labeller; 2],
    labels: Vec<Label>,
    /// The shot and the page that those were placed for.
    placed: Option<(Shot, Rect)>,
    labels_ready: bool,
    /// With the shot that they were chosen for.
    candidates: Option<(Candidates, Shot)>,
    /// The page that the legend leaves, with the snapshot it was drawn for.
    legend: Option<(Rect, Snapshot)>,
}

impl Canvas {
    pub fn new(explorer: &Explorer) -> Self {
        Self { network: explorer.network().clone(), viewports: Vec::new(), asked: None }
    }

    pub fn is_for(&self, explorer: &Explorer) -> bool {
        Arc::ptr_eq(&self.network, explorer.network())
    }

    /// Hands over the answer to the last pick if it has come, and asks the next. Returns whether it had.
    pub fn pick(&mut self, gpu: &mut Gpu, explorer: &mut Explorer) -> Result<bool> {
        let mut answered = false;
        if let Some(question) = self.asked {
            if let Some((viewport, pane)) =
                self.viewports.get_mut(question.pane).zip(explorer.panes.get(question.pane))
            {
                let Some(hits) = viewport.compositor.finish_pick() else { return Ok(false) };
                explorer.answer(question, Target::from_hits(pane, &hits));
                answered = true;
            }
            self.asked = None;
        }
        while let Some(question) = explorer.question() {
            let pane = &explorer.panes[question.pane];
            let snapshot = pane.snapshot();
            let compositor = self.viewports.get_mut(question.pane).map(|viewport| &mut viewport.compositor);
            if compositor
                .map_or(Ok(false), |compositor| compositor.start_pick(gpu, &snapshot, question.pixel))?
            {
                self.asked = Some(question);
                break;
            }
            // Nothing is on show yet.
            explorer.answer(question, None);
        }
        Ok(answered)
    }

    /// Does one share of drawing, within a frame or between two. Returns whether there is something new to show.
    pub fn refine(
        &mut self,
        gpu: &mut Gpu,
        explorer: &Explorer,
        in_frame: bool,
        refresh: Duration,
    ) -> Result<bool> {
        self.viewports.resize_with(explorer.panes.len(), || Viewport::new(gpu));
        for (viewport, pane) in self.viewports.iter_mut().zip(&explorer.panes) {
            viewport.want(gpu, pane, explorer.pointer_position());
        }
        // The CPU's threads go on by themselves, and input should not wait.
        let unhurried = if gpu.uses_shaders { UNHURRIED } else { Duration::ZERO };
        let budget = Budget::new(match () {
            () if !gpu.waits => refresh.mul_f32(HARDWARE_SHARE),
            () if in_frame && self.viewports.iter().any(Viewport::is_changing) => PATIENCE,
            () => unhurried,
        });
        // A GPU is given one frame's work ahead, and no more. The frame goes on without it.
        let (has_room, mut news) = (gpu.backlog() < if in_frame { 2 } else { 1 }, false);
        for (viewport, pane) in self.viewports.iter_mut().zip(&explorer.panes) {
            news |= viewport.refine(gpu, pane, has_room.then_some(&budget))?;
        }
        // Only a GPU, which works beside the frame, draws ahead within one.
        let spare =
            if gpu.waits && in_frame || !gpu.uses_shaders { Budget::new(Duration::ZERO) } else { budget };
        for viewport in &mut self.viewports {
            let activity = match () {
                () if explorer.grip().is_some() || explorer.slow_work().is_some() => Activity::Editing,
                () if viewport.last_edit.elapsed() < PAUSE => Activity::Editing,
                () if viewport.is_changing() => Activity::Moving,
                () => Activity::Looking,
            };
            let (wanted, version) =
                (viewport.wanted.as_ref().filter(|_| has_room), viewport.compositor.version());
            let ahead = wanted.map(|wanted| viewport.compositor.look_ahead(gpu, wanted, activity, &spare));
            // While a vertex is held there is nothing to wake up for.
            viewport.is_full = ahead.transpose()? == Some(true) || explorer.grip().is_some();
            news |= viewport.compositor.version() != version;
        }
        Ok(news)
    }

    /// Adds the stratum's pictures and text to `quads`, and gives its ornaments, which go behind those.
    pub fn compose(&self, quads: &mut Quads, stratum: Stratum, explorer: &Explorer) -> Vec<ClippedShape> {
        let mut shapes = Vec::new();
        for (Viewport { compositor, labels, .. }, pane) in self.viewports.iter().zip(&explorer.panes) {
            compositor.compose(quads, stratum, &pane.view, pane.origin, labels);
            let point = |pixel: Vec2| Pos2::from(((pane.origin + pixel) / pane.view.scale).to_array());
            let clip_rect = egui::Rect::from_min_max(point(Vec2::ZERO), point(pane.view.size.as_vec2()));
            let leaders =
                labels.iter().filter_map(|label| label.leader.clone().filter(|_| stratum == Stratum::Labels));
            for ornament in pane.shot().ornaments(stratum).into_iter().chain(leaders) {
                let colour =
                    to_egui(ornament.colour.faded(if stratum.is_dimmed() { compositor.kept() } else { 1.0 }));
                let shape =
                    |corners: Vec<Vec2>| match (corners.into_iter().map(point).collect(), ornament.width) {
                        (corners, Some(width)) => Shape::line(corners, Stroke::new(width, colour)),
                        (corners, None) => Shape::convex_polygon(corners, colour, Stroke::NONE),
                    };
                shapes.extend(ornament.in_pixels(&pane.view).map(|corners| ClippedShape {
                    clip_rect,
                    shape: shape(corners),
                    transform_after_tessellation: Default::default(),
                }));
            }
        }
        shapes
    }

    /// Whether the panes show just what a fresh render would.
    pub fn is_exact(&self) -> bool {
        self.asked.is_none() && self.viewports.iter().all(Viewport::is_exact)
    }

    /// Whether there is nothing left to draw, even out of sight.
    pub fn is_idle(&self) -> bool {
        self.is_exact() && self.viewports.iter().all(|viewport| viewport.is_full)
    }

    /// How many pictures of the graph, and of highlights, have been finished.
    pub fn pictures(&self) -> [u64; 2] {
        [0, 1].map(|layer| self.viewports.iter().map(|viewport| viewport.compositor.pictures()[layer]).sum())
    }

    /// For each pane.
    pub fn holdings(&self) -> Vec<Holdings> {
        let holdings = |viewport: &Viewport| Some(viewport.compositor.holdings(viewport.wanted.as_ref()?));
        self.viewports.iter().filter_map(holdings).collect()
    }

    /// As [`Compositor::copy_of`], for the first pane.
    pub fn copy_of(&self, gpu: &mut Gpu, stratum: Stratum) -> Result<Option<(Snapshot, wgpu::Texture)>> {
        self.viewports.first().map_or(Ok(None), |viewport| viewport.compositor.copy_of(gpu, stratum))
    }
}

impl Viewport {
    fn new(gpu: &Gpu) -> Self {
        Self {
            compositor: Compositor::new(gpu),
            wanted: None,
            last_change: Instant::now(),
            last_edit: Instant::now(),
            is_full: false,
            labellers: Default::default(),
            labels: Vec::new(),
            placed: None,
            labels_ready: false,
            candidates: None,
            legend: None,
        }
    }

    fn want(&mut self, gpu: &Gpu, pane: &Pane, pointer: Option<Vec2>) {
        let [shot, home] = [pane.view.camera, pane.home]
            .map(|camera| pane.shot().with_view(gpu.affordable(pane.view.with_camera(camera))));
        let pointer = pointer.filter(|&pointer| pane.frame().contains(pointer));
        let focus =
            (pointer.unwrap_or(pane.frame().middle()) - pane.origin) * shot.view.scale / pane.view.scale;
        let wanted = Wanted { graph: shot.graph(), overview: home.graph(), highlight: shot.lit(), focus };
        let old = self.wanted.as_ref();
        if old.is_none_or(|old| (&old.graph, &old.highlight) != (&wanted.graph, &wanted.highlight)) {
            self.last_change = Instant::now();
        }
        if old.is_some_and(|old| old.overview != wanted.overview) {
            self.last_edit = Instant::now();
        }
        self.wanted = Some(wanted);
    }

    fn is_changing(&self) -> bool {
        self.last_change.elapsed() < QUIET
    }

    fn is_exact(&self) -> bool {
        self.labels_ready && self.wanted.as_ref().is_some_and(|wanted| self.compositor.is_exact(wanted))
    }

    fn refine(&mut self, gpu: &mut Gpu, pane: &Pane, budget: Option<&Budget>) -> Result<bool> {
        let (changing, version) = (self.is_changing(), self.compositor.version());
        // Text comes out of the same budget, so it goes first.
        let mut news = self.annotate(gpu, pane, changing);
        if let Some((wanted, budget)) = self.wanted.as_ref().zip(budget) {
            self.compositor.refine(gpu, wanted, changing, budget)?;
        }
        if self.compositor.version() != version {
            self.place_labels(pane, changing);
            self.labels_ready &= self.compositor.has_labels(&self.labels);
            news = true;
        }
        Ok(news)
    }

    /// Brings the legend and the labels up to date. Returns whether they had to catch up.
    fn annotate(&mut self, gpu: &Gpu, pane: &Pane, changing: bool) -> bool {
        let (snapshot, was_ready) = (pane.snapshot(), self.labels_ready);
        let drawn = self.legend.as_ref().map(|legend| &legend.1);
        let same_page = drawn.is_some_and(|old| {
            Arc::ptr_eq(&old.draw_list, &snapshot.draw_list) && old.view.size == snapshot.view.size
        });
        let mut legend_ready = same_page && drawn.is_some_and(|old| old.look == snapshot.look);
        if !same_page || !legend_ready && !changing {
            let legend = Legend::new(&pane.scene, &snapshot.look, &snapshot.view);
            self.compositor.set_legend(gpu, &legend);
            (self.legend, legend_ready) = (Some((legend.page(&snapshot.view), snapshot)), true);
        }
        let waited = !self.compositor.has_labels(&self.labels);
        self.place_labels(pane, changing);
        self.labels_ready &= self.compositor.prepare_labels(gpu, &self.labels) & legend_ready;
        waited || self.labels_ready != was_ready
    }

    /// Labels go where the picture on show has the vertices, which may lag behind a drag.
    fn place_labels(&mut self, pane: &Pane, changing: bool) {
        let Some(shown) = self.compositor.shown() else { return self.labels_ready = false };
        let mut shot = pane.shot();
        shot.placement.lag_at(shown.points.clone());
        let can_wait = changing && shot.scene.network.graph.vertex_count() > QUICK_SCAN;
        let is_in_place = |old: &Shot| Arc::ptr_eq(old.placement.points(), shot.placement.points());
        // Labels keep their places while the camera moves or time passes, and otherwise take a figure's.
        if let Some((_, old)) = &self.candidates {
            let sizes = |shot: &Shot| (shot.view.size, shot.placement.extent(), shot.placement.spacing());
            let is_redrawn = !Arc::ptr_eq(&old.scene.draw_list, &shot.scene.draw_list)
                && shot.scene.shown.window().is_none();
            if !is_in_place(old)
                || is_redrawn
                || old.scene.style != shot.scene.style
                || sizes(old) != sizes(&shot)
            {
                self.labellers.iter_mut().for_each(Labeller::forget_places);
                self.placed = None;
            } else if old.highlight.as_ref().map(|lit| &lit.focus)
                != shot.highlight.as_ref().map(|lit| &lit.focus)
            {
                self.labellers[1].forget_places();
            }
        }
        let is_same = |old: &Shot| {
            is_in_place(old)
                && old.view == shot.view
                && Arc::ptr_eq(&old.scene.draw_list, &shot.scene.draw_list)
        };
        let address =
            |shot: &Shot| (shot.highlight.as_ref().map(Arc::as_ptr), Arc::as_ptr(&shot.scene.shown));
        self.candidates.take_if(|(_, old)| address(old) != address(&shot) || !is_same(old) && !can_wait);
        let page = self.legend.as_ref().map_or(shot.view.rect(), |legend| legend.0);
        let is_placed = self.candidates.is_some()
            && self.placed.as_ref().is_some_and(|(old, own)| is_same(old) && *own == page);
        let (candidates, chosen_for) =
            self.candidates.get_or_insert_with(|| (Candidates::new(&shot), shot.clone()));
        self.labels_ready = is_same(chosen_for);
        if !is_placed {
            self.labels =
                self.labellers[usize::from(shot.highlight.is_some())].place(&shot, candidates, page);
            self.placed = Some((shot, page));
        }
    }
}
