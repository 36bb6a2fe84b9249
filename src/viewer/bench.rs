//! `lsqt bench`: scripted input through the viewer's own code, timed.

use std::f32::consts::TAU;
use std::time::{Duration, Instant};

use egui::{Event, PointerButton};
use glam::{UVec2, Vec2};
use serde::Serialize;

use super::app::Launch;
use super::explorer::Target;
use super::frame_log::{milliseconds, percentiles};
use super::headless::{Headless, button, moved};
use crate::render::gpu::{Gpu, describe, draw_afresh, draw_plain};
use crate::scene::Network;
use crate::{Result, trace};

/// How far each frame of the zoom goes: twelvefold over half of the usual 120 frames.
const ZOOM_PER_FRAME: f32 = 1.042;

pub(crate) struct BenchOptions {
    pub size: UVec2,
    pub frames: usize,
    pub panels: bool,
    pub plain: bool,
}

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub adapter: String,
    /// What draws the pictures: `gpu` for the shaders, or `cpu`.
    pub renderer: &'static str,
    pub size: UVec2,
    pub floor_ms: f64,
    pub plain_frame_ms: Option<f64>,
    pub full_frame_ms: f64,
    pub gpu_bytes: u64,
    #[serde(serialize_with = "as_map")]
    pub scenarios: Vec<(&'static str, Scenario)>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Scenario {
    pub frames: usize,
    pub p50_ms: f64,
    pub p95_ms: f64,
    pub max_ms: f64,
    pub settle_ms: f64,
    /// How many new pictures were finished during the frames; the others moved an earlier one.
    pub pictures: u64,
    /// Of the graph or, in `hover`, where that stays as it is, of highlights.
    pub pictures_per_s: f64,
}

fn as_map<S: serde::Serializer>(scenarios: &[(&'static str, Scenario)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(scenarios.iter().map(|(name, scenario)| (name, scenario)))
}

pub(crate) fn bench(
    gpu: Gpu,
    launch: Launch,
    settings: &BenchOptions,
    opened: fn(&str, &[String]),
) -> Result<Report> {
    let mut bench = Bench {
        viewer: Headless::new(gpu, launch, settings.size, settings.panels)?,
        frames: settings.frames,
    };
    bench.viewer.app.session.iter().for_each(|session| opened(session.summary(), session.warnings()));
    bench.viewer.rest()?;
    let network = bench.viewer.explorer().network().clone();
    let busiest = network.graph.vertices().max_by_key(|&vertex| routes_through(&network, vertex));
    let median = network.by_degree()[network.by_degree().len() / 2..].iter().copied();

    let (pane, target) = (&bench.viewer.explorer().panes[0], bench.viewer.target.clone());
    let snapshot = pane.scene.snapshot(&pane.placement, bench.viewer.presenter.gpu.affordable(pane.view));
    let centre = busiest.map_or(pane.origin + pane.frame().size() / 2.0, |vertex| pane.pixel_of(vertex));
    let gpu = &mut bench.viewer.presenter.gpu;
    let floor = percentiles(gpu.measure_floor(settings.size, 31)?)[0];
    let plain = settings.plain.then(|| typical(|| draw_plain(gpu, &snapshot, &target))).transpose()?;
    let (full, renderer) =
        (typical(|| draw_afresh(gpu, &snapshot))?, if gpu.uses_shaders { "gpu" } else { "cpu" });

    let mut scenarios = vec![("pan", bench.pan(centre)?), ("zoom", bench.zoom(centre)?)];
    scenarios.extend(bench.drag(median)?.map(|scenario| ("drag", scenario)));
    scenarios.extend(bench.drag(busiest.into_iter())?.map(|scenario| ("drag_hub", scenario)));
    scenarios.push(("hover", bench.hover(centre)?));
    scenarios.extend(bench.scrub()?.map(|scenario| ("scrub", scenario)));
    Ok(Report {
        adapter: describe(&bench.viewer.presenter.gpu.info),
        renderer,
        size: settings.size,
        floor_ms: milliseconds(floor),
        plain_frame_ms: plain.map(milliseconds),
        full_frame_ms: milliseconds(full),
        gpu_bytes: bench.viewer.app.log.gpu_bytes,
        scenarios,
    })
}

/// The median of five runs, or of three that are slow, after one that warms up.
fn typical(mut run: impl FnMut() -> Result<Duration>) -> Result<Duration> {
    let repeats = if run()? > Duration::from_secs(1) { 3 } else { 5 };
    Ok(percentiles((0..repeats).map(|_| run()).collect::<Result<Vec<_>>>()?)[0])
}

/// Each route through a vertex uses two of its backbone edges, and one that ends there uses one.
fn routes_through(network: &Network, vertex: u32) -> u64 {
    let links = network.links_at(vertex);
    links.map(|link| u64::from(network.load(link).size)).sum()
}

struct Bench {
    viewer: Headless,
    frames: usize,
}

impl Bench {
    fn pan(&mut self, from: Vec2) -> Result<Scenario> {
        // Zoomed in, so that panning uncovers what no picture has yet shown.
        self.start_at(from)?;
        self.viewer.frame([Event::Zoom(2.0), button(from, PointerButton::Middle, true)])?;
        self.viewer.rest()?;
        let path = self.loop_from(from, 0.3);
        let scenario = self.replay("pan", |share| moved(path(share)))?;
        self.viewer.frame([button(path(1.0), PointerButton::Middle, false)])?;
        Ok(scenario)
    }

    fn zoom(&mut self, about: Vec2) -> Result<Scenario> {
        self.start_at(about)?;
        self.replay("zoom", |share| {
            Event::Zoom(if share <= 0.55 { ZOOM_PER_FRAME } else { 1.0 / ZOOM_PER_FRAME })
        })
    }

    /// Drags the first of the vertices that can be got hold of, zooming in on it if need be.
    fn drag(&mut self, vertices: impl Iterator<Item = u32>) -> Result<Option<Scenario>> {
        for vertex in vertices.take(8) {
            self.start_at(Vec2::ZERO)?;
            for _ in 0..5 {
                let from = self.viewer.explorer().panes[0].pixel_of(vertex);
                self.viewer.frame([moved(from)])?;
                self.viewer.rest()?;
                if self.viewer.explorer().hover == Some(Target::Vertex(vertex))
                    && self.viewer.explorer().can_grip(0, vertex)
                {
                    self.viewer.frame([button(from, PointerButton::Primary, true)])?;
                    let path = self.loop_from(from, 0.12);
                    let scenario = self.replay("drag", |share| moved(path(share)))?;
                    self.viewer.frame([button(path(1.0), PointerButton::Primary, false)])?;
                    self.viewer.rest()?;
                    self.viewer
                        .app
                        .explorer_mut()
                        .into_iter()
                        .for_each(|explorer| explorer.step_history(true));
                    return Ok(Some(scenario));
                }
                self.viewer.frame([Event::Zoom(2.0), moved(from + 1.0)])?;
            }
        }
        Ok(None)
    }

    fn hover(&mut self, centre: Vec2) -> Result<Scenario> {
        let reach = self.viewer.explorer().panes[0].frame().size() * Vec2::new(0.15, 0.05);
        self.start_at(centre - reach)?;
        self.replay("hover", |share| moved(centre + reach * (2.0 * share - 1.0)))
    }

    /// Slides a window a tenth of the time long, if there are times. Each step is timed until its picture is exact.
    fn scrub(&mut self) -> Result<Option<Scenario>> {
        let Some(count) = self.viewer.explorer().timeline.as_ref().map(|timeline| timeline.steps.len())
        else {
            return Ok(None);
        };
        self.start_at(Vec2::ZERO)?;
        let (length, mut times) = (count.div_ceil(10), Vec::new());
        // The first step comes from all of time, and is no part of a drag.
        for step in 0..=self.frames {
            let (first, start) = (step % (count - length + 1), Instant::now());
            self.viewer
                .app
                .explorer_mut()
                .into_iter()
                .for_each(|explorer| explorer.set_window_steps(first..first + length));
            self.viewer.settle()?;
            times.extend((step > 0).then(|| start.elapsed()));
        }
        self.viewer.app.explorer_mut().into_iter().for_each(|explorer| explorer.show_all_time());
        let (seconds, last) = (times.iter().sum::<Duration>().as_secs_f64(), times[times.len() - 1]);
        let [p50_ms, p95_ms, max_ms] = percentiles(times).map(milliseconds);
        Ok(Some(Scenario {
            frames: self.frames,
            p50_ms,
            p95_ms,
            max_ms,
            settle_ms: milliseconds(last),
            pictures: self.frames as u64,
            pictures_per_s: (10.0 * self.frames as f64 / seconds).round() / 10.0,
        }))
    }

    /// Fits the drawing, puts the pointer down, and waits for all to be still.
    fn start_at(&mut self, pointer: Vec2) -> Result<()> {
        self.viewer.app.explorer_mut().into_iter().for_each(|explorer| explorer.panes[0].fit());
        self.viewer.frame([moved(pointer)])?;
        self.viewer.rest().map(drop)
    }

    /// Most of a circle that starts at `from`, with a radius of this share of the pane's height.
    fn loop_from(&self, from: Vec2, radius: f32) -> impl Fn(f32) -> Vec2 + use<> {
        let radius = radius * self.viewer.explorer().panes[0].frame().size().y;
        move |share| (from + (Vec2::from_angle(0.8 * TAU * share) - Vec2::X) * radius).round()
    }

    /// Plays one event a frame. `event` is given how far through the scenario it is.
    fn replay(&mut self, name: &'static str, event: impl Fn(f32) -> Event) -> Result<Scenario> {
        trace::timed(name, || {
            let (before, mut times, mut last_input) =
                (self.viewer.presenter.pictures(), Vec::new(), Instant::now());
            let start = last_input;
            for frame in 1..=self.frames {
                last_input = Instant::now();
                times.push(self.viewer.frame([event(frame as f32 / self.frames as f32)])?);
            }
            let (after, seconds) = (self.viewer.presenter.pictures(), start.elapsed().as_secs_f64());
            let pictures = [0, 1].map(|layer| after[layer] - before[layer]);
            self.viewer.settle()?;
            let [p50_ms, p95_ms, max_ms] = percentiles(times).map(milliseconds);
            Ok(Scenario {
                frames: self.frames,
                p50_ms,
                p95_ms,
                max_ms,
                settle_ms: milliseconds(last_input.elapsed()),
                pictures: pictures.iter().sum(),
                pictures_per_s: (10.0 * pictures[usize::from(name == "hover")] as f64 / seconds).round()
                    / 10.0,
            })
        })
    }
}
