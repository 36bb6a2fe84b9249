//! The pointer, as a state machine.
//!
//! What lies under the pointer is known only a frame after it is asked. A press that comes before
//! the answer waits in a queue with all that follows it, so a quick grab never misses.

use std::collections::VecDeque;

use glam::{DVec2, Vec2};

use super::target::edges_at;
use super::{Explorer, Pane, Target};
use crate::scene::{Focus, Link, Rect, View};

/// A press that strays less than this many points is a click.
const CLICK_SLOP: f32 = 3.0;
/// Vertices smaller than this, in points, lie so thick that a drag on them must still pan.
const SMALLEST_GRIP: f32 = 0.7;

/// Positions are in the window's pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    Moved(Vec2),
    /// The pointer has left the drawing.
    Left,
    Pressed {
        button: Button,
        shift: bool,
    },
    Released,
    DoubleClicked,
    /// By this factor, about the pointer.
    Zoomed(f64),
    Scrolled(Vec2),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Button {
    /// Selects, drags vertices and pans.
    Primary,
    /// Only pans.
    Pan,
    /// Draws round vertices to select them.
    Lasso,
}

/// A pixel of a pane that the renderer should look at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PickRequest {
    pub pane: usize,
    pub pixel: Vec2,
    view: View,
}

#[derive(Default)]
pub(super) struct Pointer {
    at: Option<Vec2>,
    gesture: Gesture,
    queue: VecDeque<Input>,
    answered: Option<PickRequest>,
    /// While the wheel turns, things sweep under a still pointer that the user never meant to hover.
    scrolling: bool,
}

#[derive(Default)]
enum Gesture {
    #[default]
    Hovering,
    Pressed {
        pane: usize,
        from: Vec2,
        button: Button,
        shift: bool,
    },
    Panning {
        pane: usize,
    },
    /// `starts` holds where each vertex was, and `grip` where the pointer was, in the world.
    Dragging {
        pane: usize,
        grip: DVec2,
        starts: Vec<(u32, Vec2)>,
    },
    /// `trail` is the pointer's way so far or, for a box, only its start.
    Enclosing {
        pane: usize,
        trail: Vec<Vec2>,
        is_box: bool,
    },
}

impl Pointer {
    pub fn forget_answer(&mut self) {
        self.answered = None;
    }

    /// The vertices being dragged in a pane.
    pub fn dragged(&self, in_pane: usize) -> impl Iterator<Item = u32> {
        let starts = match &self.gesture {
            Gesture::Dragging { pane, starts, .. } if *pane == in_pane => starts.as_slice(),
            _ => &[],
        };
        starts.iter().map(|start| start.0)
    }
}

impl Explorer {
    pub fn input(&mut self, input: Input) {
        self.pointer.queue.push_back(input);
        self.drain_inputs();
    }

    /// What the renderer should pick next.
    pub fn question(&self) -> Option<PickRequest> {
        let resting = !self.pointer.scrolling && !self.panes.iter().any(|pane| pane.is_flying());
        let wanted =
            matches!(self.pointer.gesture, Gesture::Hovering) && (resting || !self.pointer.queue.is_empty());
        self.question_at_pointer().filter(|&question| wanted && self.pointer.answered != Some(question))
    }

    /// The pointer may have moved since; the answer is still fresher than the hover it replaces.
    pub fn answer(&mut self, question: PickRequest, target: Option<Target>) {
        if !matches!(self.pointer.gesture, Gesture::Hovering) || self.pointer.at.is_none() {
            return;
        }
        self.pointer.answered = Some(question);
        let same_curve = matches!((&self.hover, &target), (Some(Target::Edges { edges, .. }), Some(Target::Edges { edges: new, .. })) if edges == new);
        if !same_curve {
            self.hover = target;
        }
        self.drain_inputs();
    }

    pub fn pointer_position(&self) -> Option<Vec2> {
        self.pointer.at
    }

    /// Whether a button is down.
    pub fn is_gesturing(&self) -> bool {
        !matches!(self.pointer.gesture, Gesture::Hovering)
    }

    /// Whether the vertex is drawn large enough to be dragged.
    pub fn can_grip(&self, pane: usize, vertex: u32) -> bool {
        let pane = &self.panes[pane];
        // The newer side of a comparison takes its positions from the older.
        pane.scene.shown.own_side() != Some(1)
            && pane.snapshot().look.disc(pane.scene.vertex_size(vertex)).0 >= SMALLEST_GRIP * pane.view.scale
    }

    /// The vertex in hand, if any.
    pub fn grip(&self) -> Option<(usize, u32)> {
        (0..self.panes.len()).find_map(|pane| Some((pane, self.pointer.dragged(pane).next()?)))
    }

    /// The corners of the box or the lasso being drawn, in the window's pixels.
    pub fn enclosure(&self) -> Option<Vec<Vec2>> {
        let Gesture::Enclosing { trail, is_box, .. } = &self.pointer.gesture else { return None };
        let (from, to) = (trail[0], self.pointer.at?);
        Some(if *is_box { vec![from, from.with_x(to.x), to, from.with_y(to.y)] } else { trail.clone() })
    }

    /// Adds a vertex to those selected, or takes it out.
    pub fn toggle_vertex(&mut self, vertex: u32) {
        let mut vertices = self.selection.as_ref().map_or(&[][..], Focus::own_vertices).to_vec();
        match vertices.iter().position(|&other| other == vertex) {
            Some(index) => drop(vertices.remove(index)),
            None => vertices.push(vertex),
        }
        self.selection = (!vertices.is_empty()).then_some(Focus::Vertices(vertices));
    }

    /// Moves the hover to the next of the edges that share a curve.
    pub fn next_edge(&mut self) {
        if let Some(Target::Edges { step, .. }) = &mut self.hover {
            *step += 1;
        }
    }

    /// The pane under the pointer, or else the bundled one.
    pub fn active_pane(&self) -> usize {
        self.question_at_pointer().map_or(0, |question| question.pane)
    }

    /// A second bundle narrows the selection to the edges in both. One that shares none starts
    /// afresh, unless `always_narrow`; so does one that is selected already.
    pub fn select_bundle(&mut self, link: Link, always_narrow: bool) {
        let mut links = vec![link];
        if let Some(Focus::Bundles(held)) = &self.selection {
            let narrowed = [held.as_slice(), &[link]].concat();
            if !held.contains(&link)
                && (always_narrow || !Focus::Bundles(narrowed.clone()).edges(self.scene()).is_empty())
            {
                links = narrowed;
            }
        }
        self.selection = Some(Focus::Bundles(links));
    }

    pub fn select_subtree(&mut self, vertex: u32) {
        let mut vertices = self.hanging_from(vertex);
        vertices.retain(|&vertex| self.scene().shown.has_vertex(vertex));
        self.selection = Some(Focus::Vertices(vertices));
    }

    fn question_at_pointer(&self) -> Option<PickRequest> {
        let at = self.pointer.at?;
        let pane = self.panes.iter().position(|pane| pane.frame().contains(at))?;
        Some(PickRequest { pane, pixel: at - self.panes[pane].origin, view: self.panes[pane].view })
    }

    fn drain_inputs(&mut self) {
        while let Some(&input) = self.pointer.queue.front() {
            let needs_answer =
                matches!(input, Input::Pressed { button: Button::Primary, .. } | Input::DoubleClicked);
            if needs_answer && self.question().is_some() {
                return;
            }
            self.pointer.queue.pop_front();
            self.apply(input);
        }
    }

    fn apply(&mut self, input: Input) {
        let pane = self.active_pane();
        match (input, self.pointer.at) {
            (Input::Moved(to), _) => self.move_pointer(to),
            (Input::Left, _) if !self.is_gesturing() => {
                (self.pointer.at, self.pointer.answered, self.hover) = (None, None, None)
            }
            (Input::Pressed { button, shift }, Some(from)) if !self.is_gesturing() => {
                self.panes[pane].stop_flying();
                self.pointer.gesture = Gesture::Pressed { pane, from, button, shift };
            }
            (Input::Released, Some(at)) => self.release(at),
            (Input::DoubleClicked, _) => match self.hover {
                Some(Target::Vertex(vertex)) => self.select_subtree(vertex),
                Some(_) => {}
                None => self.jump(Pane::fit),
            },
            (Input::Zoomed(factor), Some(at)) => self.panes[pane].zoom(at, factor),
            (Input::Scrolled(pixels), Some(_)) => self.panes[pane].pan(pixels),
            _ => {}
        }
        if matches!(input, Input::Zoomed(_) | Input::Scrolled(_)) {
            (self.pointer.scrolling, self.pointer.answered, self.hover) = (true, None, None);
        }
    }

    fn move_pointer(&mut self, to: Vec2) {
        let mut last = self.pointer.at.replace(to).unwrap_or(to);
        self.pointer.scrolling &= last == to;
        if let Gesture::Pressed { pane, from, button, shift } = self.pointer.gesture {
            if from.distance(to) < CLICK_SLOP * self.panes[pane].view.scale {
                return;
            }
            self.pointer.gesture = self.begin_gesture(pane, from, button, shift);
            (last, self.hover, self.pointer.answered) = (from, None, None);
        }
        match &mut self.pointer.gesture {
            Gesture::Enclosing { trail, is_box: false, .. } => trail.push(to),
            Gesture::Panning { pane } => self.panes[*pane].pan(to - last),
            Gesture::Dragging { pane, grip, starts } => {
                let pane = &mut self.panes[*pane];
                let shift = (pane.view.world_from_pixel(to - pane.origin) - *grip).as_vec2();
                let points = pane.placement.points_mut();
                starts.iter().for_each(|&(vertex, start)| points[vertex as usize] = start + shift);
            }
            Gesture::Hovering | Gesture::Pressed { .. } | Gesture::Enclosing { .. } => {}
        }
    }

    fn begin_gesture(&mut self, index: usize, from: Vec2, button: Button, shift: bool) -> Gesture {
        let pane = &self.panes[index];
        let (vertex, others) = match (button, &self.hover, &self.selection) {
            (Button::Pan, ..) => return Gesture::Panning { pane: index },
            (Button::Lasso, ..) => {
                return Gesture::Enclosing { pane: index, trail: vec![from], is_box: false };
            }
            (_, &Some(Target::Vertex(vertex)), selection) if self.can_grip(index, vertex) => {
                match selection {
                    _ if shift => (vertex, self.hanging_from(vertex)),
                    Some(Focus::Vertices(selected) | Focus::Among(selected))
                        if selected.contains(&vertex) =>
                    {
                        (vertex, selected.clone())
                    }
                    _ => (vertex, Vec::new()),
                }
            }
            _ if shift => return Gesture::Enclosing { pane: index, trail: vec![from], is_box: true },
            _ => return Gesture::Panning { pane: index },
        };
        let carried = others
            .into_iter()
            .filter(|&other| other != vertex && (index > 0 || !self.arrangement.is_pinned(other)));
        let starts = [vertex]
            .into_iter()
            .chain(carried)
            .map(|vertex| (vertex, pane.placement.point(vertex)))
            .collect();
        let grip = pane.view.world_from_pixel(from - pane.origin);
        if index == 0 {
            self.begin_edit(true);
        }
        Gesture::Dragging { pane: index, grip, starts }
    }

    fn release(&mut self, at: Vec2) {
        let outline = self.enclosure().unwrap_or_default();
        match std::mem::take(&mut self.pointer.gesture) {
            Gesture::Pressed { pane, button: Button::Primary, shift, .. } => self.click(pane, at, shift),
            Gesture::Dragging { pane, .. } => self.panes[pane].settle(),
            Gesture::Enclosing { pane, .. } => {
                let (pane, area) = (&self.panes[pane], Rect::around(outline.iter().copied()));
                let inside = |&vertex: &u32| {
                    let at = pane.pixel_of(vertex);
                    pane.scene.shown.has_vertex(vertex) && area.contains(at) && encloses(&outline, at)
                };
                let vertices: Vec<u32> = pane.scene.network.graph.vertices().filter(inside).collect();
                self.selection = (!vertices.is_empty()).then_some(Focus::Vertices(vertices));
            }
            Gesture::Hovering | Gesture::Pressed { .. } | Gesture::Panning { .. } => {}
        }
    }

    fn click(&mut self, pane: usize, at: Vec2, shift: bool) {
        match self.hover.clone() {
            Some(Target::Bundle(link)) => self.select_bundle(link, shift),
            Some(Target::Vertex(vertex)) if shift => self.toggle_vertex(vertex),
            Some(Target::Edges { mut edges, step: 0 }) => {
                edges.extend(edges_at(&self.panes[pane], at));
                edges.sort_unstable();
                edges.dedup();
                self.selection =
                    Some(if let [edge] = edges[..] { Focus::Edge(edge) } else { Focus::Edges(edges) });
            }
            target => self.selection = target.as_ref().map(Target::focus),
        }
    }
}

/// Whether a ray from the point crosses the closed outline an odd number of times.
fn encloses(outline: &[Vec2], point: Vec2) -> bool {
    let crosses = |(a, b): &(&Vec2, &Vec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
    };
    outline.iter().zip(outline.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
}
