//! Curves and bands that leave one edge of a map and enter the other.
//!
//! A link whose short way is round the back of the globe meets the map's edges at two *gates*. A span ends
//! halfway to the next node of its route, so one that heads across the seam is given a stand-in for that node,
//! twice as far away as the gate. A band becomes two, each with a gate for an end. Stand-ins are numbered after
//! the nodes and have positions like theirs, so no back end knows of them, and spans keep their numbers.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use glam::{DVec2, Vec2};
use hashbrown::HashMap;

use super::{DrawList, Mark, Network, Spans};
use crate::globe::near_meridian;
use crate::layout::Projection;

/// A draw list, and the positions that it names.
pub(super) type Placed = (Arc<DrawList>, Arc<Vec<Vec2>>);

/// A list and its positions, and what became of them.
type SeamCut = (Weak<DrawList>, Weak<Vec<Vec2>>, Placed);

#[derive(Debug)]
pub(super) struct Seam {
    projection: Projection,
    /// Renderers tell lists apart by their addresses, so each is cut only once for a set of positions.
    cuts: Mutex<Vec<SeamCut>>,
}

/// What a list was before it was cut.
#[derive(Debug)]
pub(crate) struct Uncut {
    spans: Arc<Spans>,
    /// The node that lies beyond each gate.
    beyond: HashMap<u32, u32>,
}

impl DrawList {
    /// The nodes of a mark, even if it is only their link's part on one side of the seam.
    pub fn nodes_of(&self, mark: &Mark) -> [u32; 2] {
        let beyond = |end: u32| self.uncut.as_ref()?.beyond.get(&end).copied();
        [mark.vertex, mark.other].map(|end| beyond(end).unwrap_or(end))
    }

    /// As [`Spans::edges`].
    pub fn edges_of(&self, span: usize, network: &Network) -> Vec<u32> {
        self.uncut.as_ref().map_or(&self.spans, |uncut| &uncut.spans).edges(span, network)
    }
}

impl Seam {
    /// `None` unless some edge or link crosses it. A map that names no projection was routed on the page.
    pub(super) fn of(network: &Network, projection: Projection, points: &[Vec2]) -> Option<Self> {
        let crosses = |ends: [u32; 2]| projection.gates(ends.map(|end| points[end as usize])).is_some();
        let mut all =
            network.graph.all_ends().iter().copied().chain(network.links().map(|link| network.ends(link)));
        let may_cross = network.projection().is_some() && projection.projector.has_seam();
        (may_cross && all.any(crosses)).then(|| Self { projection, cuts: Mutex::default() })
    }

    /// The two parts of a straight line, if it crosses.
    pub fn parts(&self, ends: [Vec2; 2]) -> Option<[[Vec2; 2]; 2]> {
        self.projection.gates(ends).map(|[exit, entry]| [[ends[0], exit], [entry, ends[1]]])
    }

    /// If a route crosses, the control points of its spans: one for each of its `corners`.
    pub fn spans(&self, corners: &[Vec2], strength: f32) -> Option<Vec<[Vec2; 3]>> {
        corners.array_windows().find_map(|&ends| self.projection.gates(ends))?;
        let controls = if strength < 1.0 { self.loosened(corners, strength) } else { corners.to_vec() };
        let span = |step: usize| {
            let steps = [step.saturating_sub(1), step, (step + 1).min(controls.len() - 1)];
            steps.map(|other| self.stand_in(controls[step], controls[other]).unwrap_or(controls[other]))
        };
        Some((0..controls.len()).map(span).collect())
    }

    /// Pulls the corners towards a chord that goes the same way round the globe.
    fn loosened(&self, corners: &[Vec2], strength: f32) -> Vec<Vec2> {
        let mut places: Vec<DVec2> = corners.iter().map(|&corner| self.projection.place(corner)).collect();
        let (last, mut controls) = (places.len() - 1, corners.to_vec());
        (1..=last).for_each(|step| places[step] = near_meridian(places[step], places[step - 1].x));
        for step in 1..last {
            let on_chord = places[0].lerp(places[last], step as f64 / last as f64);
            controls[step] = self.projection.point(on_chord.lerp(places[step], strength.into())).as_vec2();
        }
        controls
    }

    /// What a span round `at` heads for, if `other` is across the seam.
    fn stand_in(&self, at: Vec2, other: Vec2) -> Option<Vec2> {
        self.projection.gates([at, other]).map(|[exit, _]| 2.0 * exit - at)
    }

    /// The list with all that crosses cut in two, and the positions with those of its stand-ins.
    pub(super) fn cut(
        self: &Arc<Self>,
        list: &Arc<DrawList>,
        points: &Arc<Vec<Vec2>>,
        strength: f32,
    ) -> Placed {
        let mut cuts = self.cuts.lock().unwrap_or_else(PoisonError::into_inner);
        cuts.retain(|(list, points, _)| list.strong_count() > 0 && points.strong_count() > 0);
        let known = cuts
            .iter()
            .find(|cut| (cut.0.as_ptr(), cut.1.as_ptr()) == (Arc::as_ptr(list), Arc::as_ptr(points)));
        if let Some((.., placed)) = known {
            return placed.clone();
        }
        let mut cutter = Cutter::new(self.clone(), points.to_vec());
        let placed = (Arc::new(cutter.list(list, strength)), Arc::new(cutter.points));
        cuts.push((Arc::downgrade(list), Arc::downgrade(points), placed.clone()));
        placed
    }
}

/// Adds stand-ins to the positions, as they are needed.
pub(crate) struct Cutter {
    seam: Arc<Seam>,
    pub points: Vec<Vec2>,
    numbers: HashMap<[u32; 2], u32>,
    gates: HashMap<[u32; 2], [u32; 2]>,
}

impl Cutter {
    pub(super) fn new(seam: Arc<Seam>, points: Vec<Vec2>) -> Self {
        Self { seam, points, numbers: HashMap::new(), gates: HashMap::new() }
    }

    pub fn list(&mut self, list: &DrawList, strength: f32) -> DrawList {
        let (mut spans, mut beyond) =
            (Spans { shapes: Arc::default(), ..Spans::clone(&list.spans) }, HashMap::new());
        if spans.ties.is_empty() {
            // A page is given every stand-in, and must learn nothing of hidden edges.
            for span in spans.spans.iter_mut().filter(|span| span.weight > 0) {
                let at = self.point(span.vertices[1]);
                span.vertices = span.vertices.map(|node| {
                    self.seam.stand_in(at, self.point(node)).map_or(node, |point| self.add(point))
                });
            }
        }
        // Loose spans come edge by edge.
        for (first, tie) in list.spans.ties.iter().enumerate().filter(|(_, tie)| tie.step == 0) {
            let own = &mut spans.spans[first..=first + tie.stretch as usize];
            let route = Vec::from_iter(own.iter().map(|span| span.vertices[1]));
            let cut = self.route(&route, strength).unwrap_or_default();
            own.iter_mut().zip(cut).for_each(|(span, nodes)| span.vertices = nodes);
        }
        let [lines, bands] = [&list.lines, &list.bands].map(|marks| {
            let mut parts = Vec::with_capacity(marks.len());
            for &mark in marks {
                match self.gates([mark.vertex, mark.other]) {
                    Some([exit, entry]) => {
                        parts.extend([Mark { other: exit, ..mark }, Mark { vertex: entry, ..mark }]);
                        beyond.extend([(exit, mark.other), (entry, mark.vertex)]);
                    }
                    None => parts.push(mark),
                }
            }
            parts
        });
        let uncut = Some(Uncut { spans: list.spans.clone(), beyond });
        DrawList { spans: Arc::new(spans), lines, bands, discs: list.discs.clone(), uncut, ..*list }
    }

    /// If a link crosses, its two gates. They are its own, even if another's are in the same place.
    pub fn gates(&mut self, ends: [u32; 2]) -> Option<[u32; 2]> {
        let gates = self.seam.projection.gates(ends.map(|end| self.point(end)))?;
        Some(*self.gates.entry(ends).or_insert_with(|| {
            self.points.extend(gates);
            [2, 1].map(|back| self.points.len() as u32 - back)
        }))
    }

    /// If a route crosses, the nodes of each of its spans. A strength of 0 needs a route of just two.
    pub fn route(&mut self, route: &[u32], strength: f32) -> Option<Vec<[u32; 3]>> {
        let corners = Vec::from_iter(route.iter().map(|&node| self.point(node)));
        let (spans, last) = (self.seam.spans(&corners, strength)?, route.len() - 1);
        let nodes = |(step, span): (usize, [Vec2; 3])| {
            let steps = [step.saturating_sub(1), step, (step + 1).min(last)];
            [0, 1, 2].map(|slot| match (steps[slot], span[slot]) {
                (step, control) if control == corners[step] && (strength == 1.0 || step % last == 0) => {
                    route[step]
                }
                (_, control) if strength == 0.0 || strength == 1.0 => self.add(control),
                // A tie will pull it towards the chord on the page, so it starts that much further away.
                (step, control) => {
                    let on_chord = corners[0].lerp(corners[last], step as f32 / last as f32);
                    self.add(on_chord + (control - on_chord) / strength)
                }
            })
        };
        Some(spans.into_iter().enumerate().map(nodes).collect())
    }

    fn point(&self, node: u32) -> Vec2 {
        self.points[node as usize]
    }

    fn add(&mut self, point: Vec2) -> u32 {
        *self.numbers.entry(point.to_array().map(f32::to_bits)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() as u32 - 1
        })
    }
}
