//! The one history: of arranging, style, filters and jumps of the camera.
//!
//! Panels edit the style and the filters in place, and a change is noticed afterwards. All else is
//! recorded just before it happens.

use glam::Vec2;

use super::arrange::Arranged;
use super::history::History;
use super::pane::Aim;
use super::{Explorer, Pane};
use crate::{Filter, Style};

pub(super) struct Undo {
    pub history: History<Moment>,
    /// The style and the filters as the history knows them.
    known: (Style, Vec<Filter>),
    /// The control that made the last step, while it is still in use.
    open_step: Option<u64>,
}

/// A state to go back to.
pub(super) struct Moment {
    pub arranged: Arranged,
    pub settings: (Style, Vec<Filter>),
    /// There if the step moved the camera. Undoing any other leaves it where the user has it.
    camera: Option<Aim>,
}

/// What a step changes besides the style and the filters.
#[derive(Clone, Copy, Default)]
pub(super) struct Alteration {
    pub points: bool,
    pub network: bool,
    pub camera: bool,
}

impl Undo {
    pub fn new(style: Style, filters: Vec<Filter>) -> Self {
        Self { history: History::new(), known: (style, filters), open_step: None }
    }
}

impl Explorer {
    /// Equal revisions would save as the same work, apart from the camera. It is 0 as opened.
    pub fn revision(&self) -> u64 {
        self.undo.history.revision()
    }

    /// Whether there is anything to undo or, unless `back`, to redo.
    pub fn can_step(&self, back: bool) -> bool {
        self.undo.history.peek(back).is_some() || back && self.arrangement.is_remaking()
    }

    /// Undoes the last change or, unless `back`, redoes one. A layout that is still awaited is the last change.
    pub fn step_history(&mut self, back: bool) {
        if self.is_gesturing() {
            return;
        }
        self.finish_transition();
        self.note_settings();
        if !(self.arrangement.stop_remaking() && back)
            && let Some(target) = self.undo.history.peek(back)
        {
            let change = Alteration {
                points: true,
                network: target.arranged.scene.is_some(),
                camera: target.camera.is_some(),
            };
            if let Some(Moment { arranged, settings, camera }) =
                self.undo.history.step(back, self.moment(change))
            {
                self.return_to(arranged);
                (self.style, self.filters) = settings;
                self.accept_settings();
                camera.into_iter().for_each(|aim| self.panes[0].take_aim(aim));
            }
        }
        self.finish_preview();
    }

    /// Sends the cameras somewhere, in a step that can be undone. Looking round is not unsaved work.
    pub fn jump(&mut self, fly: impl Fn(&mut Pane)) {
        self.note_settings();
        let before = self.moment(Alteration { camera: true, ..Alteration::default() });
        self.panes.iter_mut().for_each(fly);
        if before.camera.is_some_and(|aim| aim.camera != self.panes[0].aim().camera) {
            self.undo.history.push(before, 0);
        }
    }

    /// Makes the present state one that undo comes back to.
    pub(super) fn begin_step(&mut self, change: Alteration) {
        self.finish_transition();
        self.note_settings();
        let (pane, moment) = (&self.panes[0], self.moment(change));
        let points = size_of::<Vec2>() * pane.placement.points().len();
        // A new layout also leaves behind the points that the old one gave, before and after it was fitted.
        let bytes = usize::from(change.points) * points * if change.camera { 3 } else { 1 }
            + usize::from(change.network) * pane.scene.bytes();
        self.undo.history.push(moment, bytes);
        self.undo.history.touch();
        self.undo.open_step = None;
    }

    /// Records any edit of the style or the filters. One drag of a slider, or one spell of typing, is one step.
    pub(super) fn note_settings(&mut self) {
        self.undo.open_step.take_if(|control| Some(*control) != self.control_in_use);
        if (&self.style, &self.filters) != (&self.undo.known.0, &self.undo.known.1) {
            if self.undo.open_step.is_none() {
                self.undo.history.push(self.moment(Alteration::default()), 0);
            }
            self.undo.history.touch();
            self.accept_settings();
            self.undo.open_step = self.control_in_use;
        }
    }

    /// Takes the style and the filters as they are for part of the last step.
    pub(super) fn accept_settings(&mut self) {
        (self.undo.known, self.undo.open_step) = ((self.style.clone(), self.filters.clone()), None);
    }

    /// Goes back to the settings that are on show, since the new ones failed or were cancelled.
    pub(super) fn withdraw_settings(&mut self) {
        (self.style, self.filters) = (self.scene().style.clone(), self.scene().shown.filters().to_vec());
        self.accept_settings();
        let is_void = |moment: &Moment| moment.settings == self.undo.known && moment.arranged.is_like(self);
        if self.undo.history.peek(true).is_some_and(is_void) {
            self.undo.history.retract();
        }
    }

    fn moment(&self, change: Alteration) -> Moment {
        let camera = change.camera.then(|| self.panes[0].aim());
        Moment { arranged: self.arranged(change.network), settings: self.undo.known.clone(), camera }
    }
}
