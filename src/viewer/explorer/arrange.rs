//! Arranging the bundled drawing: pins, relaxation, and the move to a new layout.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec2;

use super::pane::eased;
use super::remake::Choices;
use super::undo::Alteration;
use super::{Explorer, Pane};
use crate::layout::{Relaxation, unlinked, with_junctions};
use crate::scene::{Placement, Scene};
use crate::shape::Size;
use crate::subset::Subject;
use crate::viewer::task::Task;
use crate::{LayoutKind, Options, Progress, Style};

const TRANSITION_TIME: Duration = Duration::from_millis(700);
/// Relaxing faster than this would be over before it was seen.
const RELAXATION_INTERVAL: Duration = Duration::from_millis(12);

pub(crate) struct Arrangement {
    choices: Choices,
    /// With what the user is told of the wait.
    remaking: (&'static str, Option<Task<Arranged>>),
    /// Whether that only finishes a preview, and so must not take what the user has done since.
    pub(super) is_unasked: bool,
    /// The drawing that a preview stands in for, if the user has arranged the preview.
    finished: Option<Arranged>,
    transition: Option<Transition>,
    relaxing: Option<Relaxing>,
}

/// An arrangement to go to, or back to.
pub(super) struct Arranged {
    pub choices: Choices,
    pub placement: Placement,
    /// There if its network may not be the one on show by then.
    pub scene: Option<Scene>,
}

impl Arranged {
    /// Whether the explorer has these very positions and pins.
    pub fn is_like(&self, explorer: &Explorer) -> bool {
        Arc::ptr_eq(self.placement.points(), explorer.panes[0].placement.points())
            && Arc::ptr_eq(self.choices.drawing.network(), explorer.network())
            && self.choices.pins == explorer.arrangement.choices.pins
    }
}

struct Transition {
    from: Arc<Vec<Vec2>>,
    to: Placement,
    start: Instant,
}

#[derive(Default)]
struct Relaxing {
    /// Away while a step runs.
    forces: Option<Relaxation>,
    step: Option<Task<(Relaxation, Vec<Vec2>, bool)>>,
    at_rest: bool,
    last_step: Option<Instant>,
}

impl Arrangement {
    pub(super) fn new(choices: Choices) -> Self {
        Self {
            choices,

            remaking: ("", None),
            is_unasked: false,
            finished: None,
            transition: None,
            relaxing: None,
        }
    }

    pub fn layout(&self) -> LayoutKind {
        self.options().layout.unwrap_or_default()
    }

    /// What would make this drawing again.
    pub fn options(&self) -> &Options {
        &self.choices.options
    }

    /// The style that this drawing would start with.
    pub fn suited_style(&self) -> &Style {
        &self.choices.suited
    }

    pub(super) fn choices(&self) -> &Choices {
        &self.choices
    }

    pub(super) fn mark_preview(&mut self, options: Options, own_mode: Option<crate::Mode>) {
        (self.choices.is_preview, self.choices.options) = (true, options);
        self.choices.suited.mode = own_mode.unwrap_or(self.choices.suited.mode);
    }

    pub fn is_preview(&self) -> bool {
        self.choices.is_preview
    }

    /// Whether it is a preview whose finished drawing is neither under way nor waiting.
    pub(super) fn is_stranded(&self) -> bool {
        self.is_preview() && self.remaking.1.is_none() && self.finished.is_none()
    }

    pub fn has_finished_drawing(&self) -> bool {
        self.finished.is_some()
    }

    pub fn root(&self) -> Option<u32> {
        self.choices.root
    }

    pub fn pins(&self) -> impl ExactSizeIterator<Item = u32> {
        self.choices.pins.iter().copied()
    }

    pub fn is_pinned(&self, vertex: u32) -> bool {
        self.choices.pins.contains(&vertex)
    }

    pub fn is_relaxing(&self) -> bool {
        self.relaxing.is_some()
    }

    /// Whether the user is waiting for a drawing that they asked for.
    pub(super) fn is_remaking(&self) -> bool {
        self.remaking.1.is_some() && !self.is_unasked
    }

    /// Gives that up, and returns whether there was one.
    pub(super) fn stop_remaking(&mut self) -> bool {
        self.is_remaking() && self.remaking.1.take().is_some()
    }

    pub(super) fn remaking(&self) -> Option<(&'static str, &Progress)> {
        self.remaking.1.as_ref().map(|task| (self.remaking.0, &task.progress))
    }

    pub(super) fn await_state(&mut self, name: &'static str, task: Task<Arranged>) {
        (self.remaking, self.is_unasked, self.finished) = ((name, Some(task)), false, None);
    }

    /// Where the nodes are, or are on their way to.
    pub(super) fn destination<'a>(&'a self, present: &'a Placement) -> &'a Placement {
        self.transition.as_ref().map_or(present, |transition| &transition.to)
    }

    pub(super) fn is_moving(&self) -> bool {
        self.transition.is_some() || self.relaxing.as_ref().is_some_and(|relaxing| !relaxing.at_rest)
    }
}

impl Explorer {
    /// Pins the vertices or, if all are pinned, frees them.
    pub fn toggle_pins(&mut self, vertices: &[u32]) {
        self.begin_edit(false);
        let pins = &mut self.arrangement.choices.pins;
        if vertices.iter().all(|vertex| pins.contains(vertex)) {
            vertices.iter().for_each(|vertex| _ = pins.remove(vertex));
        } else {
            pins.extend(vertices);
        }
    }

    pub fn toggle_relaxation(&mut self) {
        if self.arrangement.relaxing.take().is_some() {
            return self.panes[0].settle();
        }
        self.begin_edit(true);
        self.arrangement.relaxing = Some(Relaxing::default());
    }

    pub(super) fn arranged(&self, with_scene: bool) -> Arranged {
        let (choices, pane) = (self.arrangement.choices.clone(), &self.panes[0]);
        let placement = self.arrangement.destination(&pane.placement).clone();
        Arranged { choices, placement, scene: with_scene.then(|| pane.scene.clone()) }
    }

    /// Goes to an arrangement at once.
    pub(super) fn return_to(&mut self, arranged: Arranged) {
        if !arranged.is_like(self) {
            self.panes[0].placement = arranged.placement;
            self.adopt(arranged.choices, arranged.scene);
            self.came_to_rest();
        }
    }

    fn adopt(&mut self, choices: Choices, scene: Option<Scene>) {
        self.style.follow(&self.arrangement.choices.suited, &choices.suited);
        (self.arrangement.choices, self.arrangement.relaxing, self.hover) = (choices, None, None);
        if let Some(scene) = scene.filter(|scene| !Arc::ptr_eq(&scene.network, self.network())) {
            self.filters.retain(|filter| {
                filter.subject != Subject::Community || scene.shown.filters().contains(filter)
            });
            self.replace_scene(scene);
        }
    }

    /// The vertex and all that lies beyond it, seen from the drawing's root or, on an atlas, from its disc's.
    pub fn hanging_from(&self, vertex: u32) -> Vec<u32> {
        let network = self.network();
        if !network.is_atlas() {
            return network.subtree_away_from(vertex, self.arrangement.root());
        }
        let forest = unlinked(&network.graph, network.backbone());
        forest.subtree(vertex).map(|rank| forest.order()[rank as usize]).collect()
    }

    /// Begins a step that changes pins or, if it `moves` any vertex, positions.
    pub(super) fn begin_edit(&mut self, moves: bool) {
        self.begin_step(Alteration { points: moves, ..Alteration::default() });
        if let Some(relaxing) = &mut self.arrangement.relaxing {
            relaxing.at_rest = false;
        }
    }

    pub(super) fn tick_arrangement(&mut self, now: Instant) -> bool {
        let finished = (!self.is_gesturing())
            .then(|| Self::finished(&mut self.errors, &mut self.arrangement.remaking.1))
            .flatten();
        let has_finished = finished.is_some();
        match finished.flatten() {
            Some(state) if self.arrangement.is_unasked => self.replace_preview(state, now),
            Some(state) => self.step_to(state, now),
            None => {}
        }
        let Some(Transition { from, to, start }) = &self.arrangement.transition else {
            return self.relax(now) || has_finished;
        };
        let share = eased(now.saturating_duration_since(*start), TRANSITION_TIME);
        let between = from.iter().zip(to.points().iter()).map(|(from, &to)| from.lerp(to, share));
        self.panes[0].placement.move_all(between.collect());
        if share >= 1.0 {
            self.finish_transition();
        }
        true
    }

    /// Goes from a preview to the finished drawing, unless the user has arranged the preview. The camera stays.
    fn replace_preview(&mut self, state: Arranged, now: Instant) {
        let (arrangement, pane) = (&mut self.arrangement, &self.panes[0]);
        let is_untouched = Arc::ptr_eq(pane.placement.points(), &arrangement.choices.laid_out);
        if !is_untouched || arrangement.pins().len() > 0 || arrangement.is_relaxing() {
            arrangement.finished = Some(state);
            return;
        }
        let is_at_home = pane.aim().camera == pane.home;
        // There is no going back to the preview, but what else the user did can still be undone.
        self.note_settings();
        self.undo.history.amend(|moment| {
            moment.settings.0.follow(&moment.arranged.choices.suited, &state.choices.suited);
            moment.arranged =
                Arranged { choices: state.choices.clone(), placement: state.placement.clone(), scene: None };
        });
        self.move_to(state, now);
        // Millions of edges could not be drawn on their way.
        self.finish_transition();
        if !is_at_home {
            self.panes[0].stop_flying();
        }
    }

    /// Gives up an arranged preview for the finished drawing. It can be undone.
    pub fn leave_preview(&mut self) {
        if let Some(state) = self.arrangement.finished.take() {
            self.step_to(state, Instant::now());
        }
    }

    fn step_to(&mut self, arranged: Arranged, start: Instant) {
        self.begin_step(Alteration { points: true, network: arranged.scene.is_some(), camera: true });
        self.move_to(arranged, start);
    }

    /// Starts the move to a new arrangement. Vertices glide there, if they are the same ones.
    fn move_to(&mut self, Arranged { choices, placement: to, scene }: Arranged, start: Instant) {
        let known = self.arrangement.choices.drawing.warnings();
        self.warnings.extend(choices.drawing.warnings().iter().filter(|new| !known.contains(new)).cloned());
        let (mut from, count) =
            (self.panes[0].placement.points().clone(), self.network().graph.vertex_count());
        let (stays, network) = (from == *to.points(), choices.drawing.network());
        if network.graph.vertex_count() != count {
            from = to.points().clone();
        } else if scene.is_some() {
            from = Arc::new(with_junctions(network, from[..count].to_vec()));
        }
        self.adopt(choices, scene);
        self.accept_settings();
        let pane = &mut self.panes[0];
        if stays {
            pane.placement = to;
            return self.came_to_rest();
        }
        pane.fly_home_to(pane.scene.fit(&to, pane.view));
        self.arrangement.transition = Some(Transition { from, to, start });
    }

    /// Takes the place of another drawing's pane, and has the vertices glide from these points of it.
    pub fn glide_from(&mut self, outer: &Pane, starts: &[Vec2]) {
        let pane = &mut self.panes[0];
        pane.set_frame(outer.frame(), outer.view.scale);
        if Size::of(&pane.scene.network.graph) < Size::Huge {
            let start =
                |&point: &Vec2| pane.view.world_from_pixel(outer.view.pixel_from_world(point)).as_vec2();
            let from = with_junctions(&pane.scene.network, starts.iter().map(start).collect());
            let to = pane.placement.clone();
            pane.placement.move_all(from.clone());
            self.arrangement.transition =
                Some(Transition { from: Arc::new(from), to, start: Instant::now() });
        }
    }

    pub(super) fn finish_transition(&mut self) {
        if let Some(transition) = self.arrangement.transition.take() {
            self.panes[0].placement = transition.to;
            self.came_to_rest();
        }
    }

    fn came_to_rest(&mut self) {
        self.panes[0].settle();
        self.pointer.forget_answer();
    }

    /// Takes in a finished step of relaxation, and starts the next.
    fn relax(&mut self, now: Instant) -> bool {
        let Some(relaxing) = self.arrangement.relaxing.as_mut().filter(|relaxing| !relaxing.at_rest) else {
            return false;
        };
        let (pane, pins) = (&mut self.panes[0], &self.arrangement.choices.pins);
        let held = || pins.iter().copied().chain(self.pointer.dragged(0));
        let stepped = Self::finished(&mut self.errors, &mut relaxing.step);
        let changed = stepped.is_some();
        match stepped {
            Some(Some((forces, mut points, moving))) => {
                // The hand has moved on since the step began.
                held().for_each(|vertex| points[vertex as usize] = pane.placement.point(vertex));
                pane.placement.move_all(points);
                self.undo.history.touch();
                relaxing.forces = Some(forces);
                relaxing.at_rest = !moving && self.pointer.dragged(0).next().is_none();
            }
            Some(None) => relaxing.at_rest = true,
            None => {}
        }
        if relaxing.at_rest {
            self.came_to_rest();
        } else if relaxing.step.is_none()
            && relaxing.last_step.is_none_or(|last| now >= last + RELAXATION_INTERVAL)
        {
            let (network, forces, mut points) =
                (pane.scene.network.clone(), relaxing.forces.take(), pane.placement.points().to_vec());
            let (laid_out, mut still) =
                (self.arrangement.choices.laid_out.clone(), vec![false; points.len()]);
            held().for_each(|vertex| still[vertex as usize] = true);
            relaxing.last_step = Some(now);
            relaxing.step = Some(Task::spawn("relax", move |_| {
                let mut forces = forces.unwrap_or_else(|| {
                    // As springs, an atlas's links would drag the discs together.
                    let forest = network.is_atlas().then(|| unlinked(&network.graph, network.backbone()));
                    Relaxation::new(forest.as_ref().unwrap_or(network.backbone()), &laid_out)
                });
                let moving = forces.step(&mut points, &still);
                Ok((forces, points, moving))
            }));
        }
        changed
    }
}
