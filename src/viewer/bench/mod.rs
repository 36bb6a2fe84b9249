//! `lsqt bench`: scripted input through the viewer's own code, timed.

mod tally;

use std::f32::consts::TAU;
use std::time::{Duration, Instant};

use egui::{Event, PointerButton};
use glam::{UVec2, Vec2};
use serde::Serialize;

use crate::render::gpu::{Gpu, describe, draw_afresh, draw_plain};
use crate::scene::{Network, Stratum};
use crate::viewer::app::Launch;
use crate::viewer::explorer::{Explorer, Target};
use crate::viewer::frame_log::{milliseconds, percentiles};
use crate::viewer::headless::{Headless, button, moved};
use crate::{Filter, Result, trace};
use tally::{FrameTally, Scenario};

/// How far each frame of the zoom goes: twelvefold over half of the usual 120 frames.
const ZOOM_PER_FRAME: f32 = 1.042;

/// A huge graph's steps take seconds each, so there are fewer of them.
const LONGEST_STEPPING: Duration = Duration::from_secs(15);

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
    scenarios.push(("filter", bench.filter(&network)?));
    scenarios.extend(bench.scrub()?.map(|scenario| ("scrub", scenario)));
    Ok(Report {
        adapter: describe(&bench.viewer.presenter.gpu.info),
        renderer,
        size: settings.size,
        floor_ms: milliseconds(floor),
        plain_frame_ms: plain.map(milliseconds),
        full_frame_ms: milliseconds(full),
        gpu_bytes: bench.viewer.app.log.gpu_bytes(),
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

    /// Moves the least degree shown up and down by one, as far as leaves a tenth of the vertices.
    fn filter(&mut self, network: &Network) -> Result<Scenario> {
        let by_degree = network.by_degree();
        let reach =
            by_degree.get(by_degree.len() / 10).map_or(0, |&vertex| network.graph.degree(vertex)).max(2);
        let before = self.viewer.explorer().filters.clone();
        let scenario = self.step_through("filter", |explorer, step| {
            let least = Filter::degree().at_least(1.0 + there_and_back(step, reach) as f64);
            explorer.filters = before.iter().cloned().chain([least]).collect();
        });
        self.viewer.app.explorer_mut().into_iter().for_each(|explorer| explorer.filters.clone_from(&before));
        scenario
    }

    /// Slides a window a tenth of the time long, if there are times.
    fn scrub(&mut self) -> Result<Option<Scenario>> {
        let Some(count) = self.viewer.explorer().timeline.as_ref().map(|timeline| timeline.steps.len())
        else {
            return Ok(None);
        };
        let length = count.div_ceil(10);
        let scenario = self.step_through("scrub", |explorer, step| {
            let first = there_and_back(step, count - length);
            explorer.set_window_steps(first..first + length)
        })?;
        self.viewer.app.explorer_mut().into_iter().for_each(|explorer| explorer.show_all_time());
        Ok(Some(scenario))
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
        let mut tally = FrameTally::new(
            &self.viewer,
            if name == "hover" { Stratum::Highlight } else { Stratum::Graph },
            self.frames,
        );
        let settling = trace::timed(name, || {
            let mut last_input = Instant::now();
            for frame in 1..=self.frames {
                last_input = Instant::now();
                self.viewer.frame([event(frame as f32 / self.frames as f32)])?;
                tally.add(&mut self.viewer, last_input.elapsed())?;
            }
            self.viewer.settle().map(|_| last_input.elapsed())
        })?;
        tally.scenario(&mut self.viewer, settling)
    }

    /// Makes one change at a time, and times each until its picture is exact.
    fn step_through(
        &mut self,
        name: &'static str,
        change: impl Fn(&mut Explorer, usize),
    ) -> Result<Scenario> {
        self.start_at(Vec2::ZERO)?;
        let step = |viewer: &mut Headless, step| {
            let start = Instant::now();
            viewer.app.explorer_mut().into_iter().for_each(|explorer| change(explorer, step));
            viewer.show_change().map(|()| start.elapsed())
        };
        // The first comes from the whole graph, and is no part of moving a slider.
        let mut last = step(&mut self.viewer, 0)?;
        let mut tally = FrameTally::new(&self.viewer, Stratum::Graph, self.frames);
        trace::timed(name, || {
            let start = Instant::now();
            (1..=self.frames)
                .take_while(|&number| number == 1 || start.elapsed() < LONGEST_STEPPING)
                .try_for_each(|number| {
                    last = step(&mut self.viewer, number)?;
                    tally.add(&mut self.viewer, last)
                })
        })?;
        tally.scenario(&mut self.viewer, last)
    }
}

/// Counts up from 0 to `most`, back down, and so on.
fn there_and_back(step: usize, most: usize) -> usize {
    most - (step % (2 * most).max(1)).abs_diff(most)
}
