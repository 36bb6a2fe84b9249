//! Arranging the bundled drawing: pins, layouts, relaxation and undo. None of it rebundles.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::Vec2;

use super::Explorer;
use super::history::History;
use super::pane::eased;
use crate::layout::Relaxation;
use crate::scene::{Network, Placement, Rect, SavedView};
use crate::viewer::task::Task;
use crate::{Layout, LayoutKind, LayoutOptions, Progress};

const TRANSITION_TIME: Duration = Duration::from_millis(700);
/// Undo keeps about this many positions: 256 MB.
const REMEMBERED_POINTS: usize = 1 << 25;
/// Relaxing faster than this would be over before it was seen.
const RELAXATION_INTERVAL: Duration = Duration::from_millis(12);

pub(crate) struct Arrangement {
    choices: Choices,
    history: History<(Choices, Placement)>,
    laying_out: Option<Task<(Choices, Placement)>>,
    transition: Option<Transition>,
    relaxing: Option<Relaxing>,
}

#[derive(Clone)]
struct Choices {
    layout: LayoutKind,
    root: Option<u32>,
    pins: BTreeSet<u32>,
    /// The positions that the layout gave, whose shape relaxation tends back to.
    laid_out: Arc<Vec<Vec2>>,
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
    pub(super) fn new(network: &Network, placement: &Placement, settings: &SavedView) -> Self {
        let (graph, ids) =
            (&network.graph, hashbrown::HashSet::<&str>::from_iter(settings.pins.iter().map(String::as_str)));
        let pins =
            graph.vertices().filter(|&vertex| !ids.is_empty() && ids.contains(graph.id(vertex))).collect();
        Self {
            choices: Choices {
                layout: settings.layout,
                root: settings.root.as_deref().and_then(|id| graph.find(id)),
                pins,
                laid_out: placement.points().clone(),
            },
            history: History::new((REMEMBERED_POINTS / graph.vertex_count().max(1)).clamp(4, 200)),
            laying_out: None,
            transition: None,
            relaxing: None,
        }
    }

    pub fn layout(&self) -> LayoutKind {
        self.choices.layout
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

    pub fn can_undo(&self) -> bool {
        self.history.can_step(true)
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_step(false)
    }

    /// Equal revisions are the same arrangement. It is 0 as opened.
    pub fn revision(&self) -> u64 {
        self.history.revision()
    }

    pub(super) fn laying_out(&self) -> Option<&Progress> {
        self.laying_out.as_ref().map(|task| &task.progress)
    }

    pub(super) fn is_moving(&self) -> bool {
        self.transition.is_some() || self.relaxing.as_ref().is_some_and(|relaxing| !relaxing.at_rest)
    }
}

impl Explorer {
    /// Pins the vertices or, if all are pinned, frees them.
    pub fn toggle_pins(&mut self, vertices: &[u32]) {
        self.begin_edit();
        let pins = &mut self.arrangement.choices.pins;
        if vertices.iter().all(|vertex| pins.contains(vertex)) {
            vertices.iter().for_each(|vertex| _ = pins.remove(vertex));
        } else {
            pins.extend(vertices);
        }
    }

    /// Lays the backbone out afresh. Pinned vertices stay where they are.
    pub fn lay_out(&mut self, layout: LayoutKind, root: Option<u32>) {
        let choices = Choices { layout, root, ..self.arrangement.choices.clone() };
        let (network, old) = (self.network().clone(), self.panes[0].placement.clone());
        let options = LayoutOptions { root, ..self.layout_options(layout) };
        self.arrangement.laying_out = Some(Task::spawn("layout", move |progress| {
            let fresh = Layout::new(
                &network.graph,
                network.backbone(),
                &LayoutOptions { progress: progress.clone(), ..options },
            )?;
            let mut points = fitted_over(fresh.points(), old.bounds());
            let choices = Choices { laid_out: Arc::new(points.clone()), ..choices };
            choices.pins.iter().for_each(|&vertex| points[vertex as usize] = old.point(vertex));
            Ok((choices, Placement::new(&network, points)))
        }));
    }

    pub fn toggle_relaxation(&mut self) {
        if self.arrangement.relaxing.take().is_some() {
            return self.panes[0].settle();
        }
        self.begin_edit();
        self.arrangement.relaxing = Some(Relaxing::default());
    }

    /// Undoes the last change to the arrangement or, unless `back`, redoes one.
    pub fn step_history(&mut self, back: bool) {
        if self.is_gesturing() {
            return;
        }
        self.finish_transition();
        let present = (self.arrangement.choices.clone(), self.panes[0].placement.clone());
        if let Some((choices, placement)) = self.arrangement.history.step(back, present) {
            (self.arrangement.choices, self.arrangement.relaxing, self.arrangement.laying_out) =
                (choices, None, None);
            self.panes[0].placement = placement;
            self.came_to_rest();
        }
    }

    /// The vertex and all that lies beyond it, seen from the drawing's root.
    pub fn hanging_from(&self, vertex: u32) -> Vec<u32> {
        self.network().subtree_away_from(vertex, self.arrangement.root())
    }

    /// Makes the present arrangement one that undo comes back to.
    pub(super) fn begin_edit(&mut self) {
        self.finish_transition();
        self.arrangement.history.push((self.arrangement.choices.clone(), self.panes[0].placement.clone()));
        if let Some(relaxing) = &mut self.arrangement.relaxing {
            relaxing.at_rest = false;
        }
    }

    pub(super) fn tick_arrangement(&mut self, now: Instant) -> bool {
        let finished = (!self.is_gesturing())
            .then(|| Self::finished(&mut self.errors, &mut self.arrangement.laying_out))
            .flatten();
        let failed = matches!(finished, Some(None));
        if let Some((choices, to)) = finished.flatten() {
            self.begin_edit();
            let pane = &mut self.panes[0];
            pane.fly_home_to(pane.scene.fit(&to, pane.view));
            self.arrangement.transition =
                Some(Transition { from: pane.placement.points().clone(), to, start: now });
            (self.arrangement.choices, self.arrangement.relaxing, self.hover) = (choices, None, None);
        }
        let Some(Transition { from, to, start }) = &self.arrangement.transition else {
            return self.relax(now) || failed;
        };
        let share = eased(now.saturating_duration_since(*start), TRANSITION_TIME);
        let between = from.iter().zip(to.points().iter()).map(|(from, &to)| from.lerp(to, share));
        self.panes[0].placement.move_all(between.collect());
        if share >= 1.0 {
            self.finish_transition();
        }
        true
    }

    fn finish_transition(&mut self) {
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
                self.arrangement.history.touch();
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
                let mut forces = forces.unwrap_or_else(|| Relaxation::new(network.backbone(), &laid_out));
                let moving = forces.step(&mut points, &still);
                Ok((forces, points, moving))
            }));
        }
        changed
    }
}

/// Scales and moves a layout to cover `bounds`, so that a transition and its pins stay in one place.
fn fitted_over(points: &[Vec2], bounds: Rect) -> Vec<Vec2> {
    let own = Rect::around(points.iter().copied());
    let scale =
        Some(bounds.size().length() / own.size().length()).filter(|scale| scale.is_normal()).unwrap_or(1.0);
    let (from, to) = (own.min.midpoint(own.max), bounds.min.midpoint(bounds.max));
    points.iter().map(|point| to + (point - from) * scale).collect()
}
