//! One drawing of the graph, and its camera.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2};

use crate::scene::{Camera, Highlight, Placement, Rect, SavedView, Scene, Shot, Snapshot, View};

const FLIGHT_TIME: Duration = Duration::from_millis(450);
/// Flying to a vertex zooms in no further than sets vertices this many points apart.
const CLOSE_SPACING: f64 = 16.0;

pub(crate) struct Pane {
    pub scene: Scene,
    pub placement: Placement,
    pub highlight: Option<Arc<Highlight>>,
    pub view: View,
    /// The pane's corner in the window, in pixels.
    pub origin: Vec2,
    /// The camera that shows everything.
    pub home: Camera,
    /// Until the user moves the camera, it stays home as the pane is resized.
    at_home: bool,
    /// A saved camera, which waits until the pane has a size.
    saved: Option<SavedView>,
    flight: Option<Flight>,
    /// The part of a pixel that panning has yet to add up to.
    pan_owed: Vec2,
}

/// Where a camera is, or is on its way to.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub camera: Camera,
    at_home: bool,
}

struct Flight {
    from: Camera,
    to: Camera,
    start: Instant,
}

impl Pane {
    pub(super) fn new(scene: Scene, placement: Placement, saved: Option<SavedView>) -> Self {
        let view = View::new(UVec2::ONE, 1.0);
        Self {
            scene,
            placement,
            highlight: None,
            view,
            origin: Vec2::ZERO,
            home: view.camera,
            at_home: true,
            saved,
            flight: None,
            pan_owed: Vec2::ZERO,
        }
    }

    /// Gives the pane its place in the window. The drawing stays where it was on the screen.
    pub fn set_frame(&mut self, frame: Rect, scale: f32) {
        let size = frame.size().as_uvec2().max(UVec2::ONE);
        if (self.origin, self.view.size, self.view.scale) == (frame.min, size, scale) {
            return;
        }
        let camera = if scale == self.view.scale {
            self.view.tile(frame.min - self.origin, size).camera
        } else {
            self.view.camera
        };
        (self.origin, self.view) = (frame.min, View { camera, size, scale });
        self.find_home();
        match self.saved.take().and_then(|saved| saved.camera_for(&self.view)) {
            Some(camera) => self.move_camera(self.view.within_reach(camera, self.placement.extent())),
            None if self.at_home => (self.view.camera, self.flight) = (self.home, None),
            None => {}
        }
    }

    pub fn shot(&self) -> Shot {
        let (scene, placement) = (self.scene.clone(), self.placement.clone());
        Shot { scene, placement, highlight: self.highlight.clone(), view: self.view }
    }

    pub(super) fn aim(&self) -> Aim {
        Aim {
            camera: self.flight.as_ref().map_or(self.view.camera, |flight| flight.to),
            at_home: self.at_home,
        }
    }

    pub(super) fn take_aim(&mut self, Aim { camera, at_home }: Aim) {
        self.fly_towards(camera);
        self.at_home = at_home;
    }

    pub fn snapshot(&self) -> Snapshot {
        self.scene.snapshot(&self.placement, self.view)
    }

    /// In the window's pixels.
    pub fn frame(&self) -> Rect {
        Rect::new(self.origin, self.view.size.as_vec2())
    }

    /// Where a vertex is, in the window's pixels.
    pub fn pixel_of(&self, vertex: u32) -> Vec2 {
        self.origin + self.view.pixel_from_world(self.placement.point(vertex))
    }

    /// The camera moves by whole pixels, so that what has been drawn stays true.
    pub fn pan(&mut self, pixels: Vec2) {
        let owed = self.pan_owed + pixels;
        self.pan_owed = owed - owed.round();
        self.move_camera(self.view.panned(owed.round()));
    }

    /// Zooms about a pixel of the window.
    pub fn zoom(&mut self, about: Vec2, factor: f64) {
        self.move_camera(self.view.zoomed(about - self.origin, factor, self.placement.extent()));
    }

    pub fn fit(&mut self) {
        self.fly_home_to(self.home);
    }

    /// Flies to where home is about to be.
    pub(super) fn fly_home_to(&mut self, home: Camera) {
        self.fly_towards(home);
        self.at_home = true;
    }

    /// Flies out, or across, as far as it takes to show these vertices.
    pub(super) fn reveal(&mut self, vertices: [u32; 2]) {
        if vertices.iter().any(|&vertex| !self.frame().contains(self.pixel_of(vertex))) {
            let both = self.view.fitted(Rect::around(vertices.map(|vertex| self.placement.point(vertex))));
            self.fly_towards(Camera {
                zoom: self.view.camera.zoom.min(0.6 * both.zoom).max(self.home.zoom),
                ..both
            });
        }
    }

    pub(super) fn is_at_home(&self) -> bool {
        self.at_home
    }

    /// Looks where another pane does.
    pub(super) fn follow(&mut self, other: &Self) {
        (self.view.camera, self.at_home, self.flight) = (other.view.camera, other.at_home, None);
    }

    pub(super) fn stop_flying(&mut self) {
        self.at_home &= self.flight.take().is_none();
    }

    pub(super) fn fly_to(&mut self, vertex: u32) {
        let (network, shown) = (&self.scene.network, &self.scene.shown);
        let near = network.graph.neighbours(vertex).filter(|&other| shown.has_vertex(other)).chain([vertex]);
        self.fly_around(Rect::around(near.map(|other| self.placement.point(other))));
    }

    pub(super) fn fly_around(&mut self, bounds: Rect) {
        // A lone point fits at any zoom.
        let spacing = self.placement.spacing();
        let fitted = self.view.fitted(bounds.grown(spacing));
        let zoom = (0.8 * fitted.zoom).min(CLOSE_SPACING / f64::from(spacing));
        if zoom <= self.home.zoom {
            return self.fit();
        }
        let zoom = self.view.zoomed(Vec2::ZERO, zoom / self.view.camera.zoom, self.placement.extent()).zoom;
        self.fly_towards(Camera { zoom, ..fitted });
    }

    fn fly_towards(&mut self, to: Camera) {
        (self.at_home, self.flight) =
            (false, Some(Flight { from: self.view.camera, to, start: Instant::now() }));
    }

    pub(super) fn is_flying(&self) -> bool {
        self.flight.is_some()
    }

    /// Advances the flight, and returns whether there was one.
    pub(super) fn fly(&mut self, now: Instant) -> bool {
        let Some(&Flight { from, to, start }) = self.flight.as_ref() else { return false };
        let share = f64::from(eased(now.saturating_duration_since(start), FLIGHT_TIME));
        // Moving the centre in step with the view's width keeps the destination on a straight path.
        let zoom = 1.0 / ((1.0 - share) / from.zoom + share / to.zoom);
        self.view.camera = Camera { centre: from.centre.lerp(to.centre, share), zoom };
        if share >= 1.0 {
            (self.view.camera, self.flight) = (to, None);
        }
        true
    }

    /// If filters have just left nothing where the camera is aimed, it goes to what they do show.
    pub(super) fn set_scene(&mut self, scene: Scene) {
        let is_refiltered = !Arc::ptr_eq(&scene.shown, &self.scene.shown);
        self.scene = scene;
        self.find_home();
        let sight = self.view.with_camera(self.aim().camera).world_from_pixel_rect(self.view.rect());
        if is_refiltered && !sight.overlaps(self.scene.bounds(&self.placement)) {
            self.fit();
        }
    }

    /// Adapts the style to positions that have come to rest.
    pub(super) fn settle(&mut self) {
        self.placement = Placement::new(&self.scene.network, self.placement.points().clone());
        self.find_home();
    }

    fn find_home(&mut self) {
        self.home = self.scene.fit(&self.placement, self.view);
    }

    fn move_camera(&mut self, camera: Camera) {
        (self.view.camera, self.at_home, self.flight) = (camera, false, None);
    }
}

/// From 0 to 1, starting and stopping gently.
pub(super) fn eased(elapsed: Duration, length: Duration) -> f32 {
    let share = elapsed.div_duration_f32(length).min(1.0);
    share * share * (3.0 - 2.0 * share)
}
