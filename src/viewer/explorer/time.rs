//! Moving the window of time, playing it, and the two sides of a comparison. The window is one of the filters, so
//! the history and saved work hold it already.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Alteration, Explorer, Pane};
use crate::graph::time::{Clock, Window};
use crate::scene::Scene;
use crate::{Filter, Graph};

const MOST_STEPS: usize = 160;
/// Playing all of time takes about this long, within the bounds on one step's time.
const PLAY_TIME: Duration = Duration::from_secs(15);
const STEP_TIMES: [Duration; 2] = [Duration::from_millis(80), Duration::from_secs(1)];

/// A graph's time, in the steps that the window moves by.
pub(crate) struct Timeline {
    pub clock: Clock,
    pub steps: Arc<[Window]>,
    /// The rows in each step.
    pub counts: Vec<u32>,
    /// Whether the window grows from the start of time, and does not slide.
    pub cumulative: bool,
    /// When the window next moves, while it plays.
    next_move: Option<Instant>,
}

impl Timeline {
    pub(super) fn of(graph: &Graph) -> Option<Self> {
        let times = graph.times()?;
        let steps = times.round_steps(graph.time_extent()?, MOST_STEPS);
        let counts = graph.activity(&steps, graph.all_rows());
        Some(Self {
            clock: times.timing.clock,
            steps: steps.into(),
            counts,
            cumulative: false,
            next_move: None,
        })
    }

    pub fn is_playing(&self) -> bool {
        self.next_move.is_some()
    }

    fn step_time(&self) -> Duration {
        (PLAY_TIME / self.steps.len() as u32).clamp(STEP_TIMES[0], STEP_TIMES[1])
    }

    /// The steps that a window touches, or the nearest one.
    pub fn steps_in(&self, [first, last]: Window) -> Range<usize> {
        let start = self.steps.partition_point(|step| step[1] < first).min(self.steps.len() - 1);
        start..self.steps.partition_point(|step| step[0] <= last).max(start + 1)
    }
}

impl Explorer {
    pub fn window(&self) -> Option<&Filter> {
        self.filters.iter().find(|filter| filter.window().is_some())
    }

    /// The steps that the window touches.
    pub fn window_steps(&self) -> Option<Range<usize>> {
        Some(self.timeline.as_ref()?.steps_in(self.window()?.window()?))
    }

    /// Any window that it is compared with stays.
    pub fn set_window(&mut self, window: Window) {
        let Some(timeline) = &self.timeline else { return };
        let moved = Filter::during(timeline.clock, window);
        match self.filters.iter_mut().find(|filter| filter.window().is_some()) {
            Some(filter) => filter.range = moved.range,
            None => self.filters.push(moved),
        }
    }

    pub fn set_window_steps(&mut self, steps: Range<usize>) {
        let Some(Timeline { steps: all, cumulative, .. }) = &self.timeline else { return };
        self.set_window([all[if *cumulative { 0 } else { steps.start }][0], all[steps.end - 1][1]]);
    }

    pub fn show_all_time(&mut self) {
        self.filters.retain(|filter| filter.window().is_none());
        self.timeline.iter_mut().for_each(|timeline| timeline.next_move = None);
    }

    /// Moves the window by so many steps, or starts one at the first. Returns whether there was room.
    pub fn move_window(&mut self, by: isize) -> bool {
        let Some(timeline) = &self.timeline else { return false };
        let Some(steps) = self.window_steps() else {
            self.set_window_steps(0..1);
            return true;
        };
        let length = if timeline.cumulative { 1 } else { steps.len() };
        let end = steps.end.saturating_add_signed(by).clamp(length, timeline.steps.len());
        self.set_window_steps(end - length..end);
        end != steps.end
    }

    /// Moves it by its own length, so that one day is followed by the next.
    pub fn step_window(&mut self, way: isize) {
        let slides = self.timeline.as_ref().is_some_and(|timeline| !timeline.cumulative);
        self.move_window(
            way * self.window_steps().filter(|_| slides).map_or(1, |steps| steps.len() as isize),
        );
    }

    /// Starts or stops playing. From the end, or with no window, it starts at the beginning.
    pub fn toggle_play(&mut self) {
        let Some(timeline) = &mut self.timeline else { return };
        let count = timeline.steps.len();
        if timeline.next_move.take().is_none() {
            timeline.next_move = Some(Instant::now() + timeline.step_time());
            let is_cumulative = timeline.cumulative;
            self.begin_step(Alteration::default());
            match self
                .window_steps()
                .filter(|steps| !is_cumulative && steps.len() < count || steps.end < count)
            {
                Some(steps) if steps.end < count => {}
                Some(steps) => self.set_window_steps(0..steps.len()),
                None => self.set_window_steps(0..if is_cumulative { 1 } else { count.div_ceil(20) }),
            }
            self.accept_settings();
        }
    }

    /// Keeps the window as the older side of a comparison, and moves on. Or ends that comparison.
    pub fn toggle_against(&mut self) {
        let Some(window) = self.window().cloned() else { return };
        self.filters
            .retain(|filter| *filter != window && (window.against.is_some() || filter.against.is_none()));
        if window.against.is_some() {
            return self.filters.push(Filter { against: None, ..window });
        }
        self.filters.push(window.clone().against(window));
        self.step_window(1);
    }

    pub fn is_comparing_sides(&self) -> bool {
        self.filters.iter().any(|filter| filter.against.is_some())
    }

    pub(super) fn wants_sides(&self) -> bool {
        self.side_by_side && self.is_comparing_sides()
    }

    /// The window waits for its picture, so that none is skipped. All of one playing is one step of the history.
    pub(super) fn tick_play(&mut self, now: Instant) -> bool {
        let is_due = |timeline: &Timeline| timeline.next_move.is_some_and(|due| due <= now);
        if !self.timeline.as_ref().is_some_and(is_due) || self.scene().shown.filters() != self.filters {
            return false;
        }
        let has_moved = self.window().is_some() && self.move_window(1);
        self.accept_settings();
        self.timeline
            .iter_mut()
            .for_each(|timeline| timeline.next_move = has_moved.then(|| now + timeline.step_time()));
        true
    }

    /// Gives the panes new scenes. The second side of a comparison brings a pane of its own, and takes it away.
    pub(super) fn set_scenes(&mut self, scenes: Vec<Scene>) {
        let had_sides = self.scene().shown.own_side().is_some();
        let has_sides = scenes[0].shown.own_side().is_some();
        if had_sides != has_sides || has_sides && self.panes.len() == 1 {
            self.panes.truncate(1);
            let placement = self.panes[0].placement.clone();
            self.panes.extend(
                scenes.get(1).filter(|_| has_sides).map(|scene| Pane::new(scene.clone(), placement, None)),
            );
            (self.pointer, self.linked_camera) = Default::default();
        }
        self.panes.iter_mut().zip(scenes).for_each(|(pane, scene)| pane.set_scene(scene));
    }

    /// Two sides share their positions, and whichever camera has moved.
    pub(super) fn link_sides(&mut self) -> bool {
        let [older, newer] = &mut self.panes[..] else { return false };
        if newer.scene.shown.own_side().is_none() {
            return false;
        }
        let was = self.linked_camera.unwrap_or(older.view.camera);
        let is_newer_led = older.view.camera == was && self.linked_camera.is_some() && !newer.is_at_home();
        let (leader, follower) = if is_newer_led { (&*newer, &mut *older) } else { (&*older, &mut *newer) };
        let (camera, has_moved) = (leader.view.camera, follower.view.camera != leader.view.camera);
        if has_moved {
            follower.follow(leader);
        }
        let is_rearranged = !Arc::ptr_eq(older.placement.points(), newer.placement.points());
        (newer.placement, self.linked_camera) = (older.placement.clone(), Some(camera));
        has_moved || is_rearranged
    }
}
