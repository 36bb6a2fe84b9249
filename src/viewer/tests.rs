//! The whole viewer on a GPU, with no window.

use std::path::Path;
use std::sync::Arc;

use egui::{Event, PointerButton};
use glam::{UVec2, Vec2};

use super::app::Launch;
use super::command::Command;
use super::explorer::Target;
use super::files::Purpose;
use super::headless::{Headless, button, moved};
use super::presenter::Presenter;
use super::recovery::Recovery;
use crate::pipeline::Source;
use crate::random::Random;
use crate::render::gpu::{Choice, Gpu, PICTURE_FORMAT};
use crate::render::{Image, Rasteriser};
use crate::scene::Focus;
use crate::write::figure::Sheet;
use crate::{Error, Filter, Mode, Options, Renderer, Theme};

const SIZE: UVec2 = UVec2::new(640, 480);

pub(super) fn launch(path: &Path) -> Launch {
    Launch {
        source: Source::from_argument(path.into()).unwrap(),
        options: Options::default(),
        restyle: Arc::new(|style| style),
        settings: Default::default(),
    }
}

fn open(path: impl AsRef<Path>) -> Headless {
    let mut viewer =
        Headless::new(Gpu::headless(&mut Choice::default()).unwrap(), launch(path.as_ref()), SIZE, false)
            .unwrap();
    viewer.rest().unwrap();
    viewer
}

impl Headless {
    fn screen(&mut self) -> Image {
        self.presenter.gpu.read(&self.target).unwrap()
    }

    /// With the pointer away, so that there is no tooltip.
    fn settled_screen(&mut self) -> Image {
        self.settle().unwrap();
        self.app.notices.clear();
        self.frame([Event::PointerGone]).unwrap();
        self.rest().unwrap();
        self.screen()
    }

    fn drag(&mut self, from: Vec2, to: Vec2, with: PointerButton) {
        self.frame([moved(from), button(from, with, true)]).unwrap();
        for step in 1..=4u8 {
            self.frame([moved(from.lerp(to, f32::from(step) / 4.0))]).unwrap();
        }
        self.frame([button(to, with, false)]).unwrap();
    }

    fn hub(&self) -> (u32, Vec2) {
        let hub = self.explorer().network().by_degree()[0];
        (hub, self.explorer().panes[0].pixel_of(hub))
    }
}

fn pixels_apart(a: &Image, b: &Image) -> usize {
    a.pixels
        .iter()
        .zip(&b.pixels)
        .filter(|(a, b)| (0..4).any(|channel| a[channel].abs_diff(b[channel]) > 5))
        .count()
}

#[test]
fn after_any_input_the_window_settles_on_what_an_export_shows() {
    let (mut viewer, mut random) = (open("sample:flare"), Random::new(1));
    // The interface smooths the edges of ornaments in its own way, and labels keep the places that they had.
    let style = &mut viewer.app.explorer_mut().unwrap().style;
    (style.arrows, style.labels) = (Some(false), Some(0));
    let mut previous = viewer.screen();
    for round in 0..8 {
        for _ in 0..4 {
            let [from, to] =
                [0; 2].map(|_| UVec2::new(200 + random.below(240), 150 + random.below(180)).as_vec2());
            match random.below(5) {
                0 => viewer.drag(from, to, PointerButton::Middle),
                1 => {
                    viewer.frame([moved(from), Event::Zoom(0.7 + 0.7 * random.unit() as f32)]).unwrap();
                }
                2 => viewer.drag(from, from, PointerButton::Primary),
                3 => viewer.drag(viewer.hub().1, to, PointerButton::Primary),
                _ => {
                    viewer.app.explorer_mut().unwrap().style.mode =
                        [Mode::Edges, Mode::BundlesOverEdges][round % 2]
                }
            }
        }
        let screen = viewer.settled_screen();
        let pane = &viewer.explorer().panes[0];
        let page = Sheet::new(pane.shot(), false);
        assert!(pixels_apart(&screen, &page.image(&mut Rasteriser::Cpu).unwrap()) < 30, "round {round}");
        assert!(pixels_apart(&screen, &previous) > 1_000, "round {round}");
        previous = screen;
    }
}

#[test]
fn the_window_has_a_map_s_strata_in_the_order_of_a_figure() {
    for renderer in [Renderer::Gpu, Renderer::Cpu] {
        let map = Launch {
            options: Options { prefer_map: true, ..Options::default() },
            ..launch("sample:flights".as_ref())
        };
        let mut viewer =
            Headless::new(Gpu::headless(&mut Choice::new(renderer, None)).unwrap(), map, SIZE, false)
                .unwrap();
        viewer.rest().unwrap();
        for selection in [None, Some(Focus::Vertex(viewer.hub().0))] {
            let explorer = viewer.app.explorer_mut().unwrap();
            (explorer.selection, explorer.filters) = (selection, vec![Filter::degree().at_least(3.0)]);
            let screen = viewer.settled_screen();
            let sheet = Sheet::new(viewer.explorer().panes[0].shot(), false);
            let figure = sheet.image(&mut Rasteriser::Cpu).unwrap();
            // The window smooths the edges of ornaments in its own way, but none may show on an opaque mark.
            let (pane, mut graph) = (&viewer.explorer().panes[0], viewer.explorer().panes[0].shot().graph());
            graph.look.background = glam::Vec4::ZERO;
            let heads = pane.shot().ornaments(crate::scene::Stratum::Arrows).len();
            let mut marks = Rasteriser::Cpu.draw(&graph).unwrap().pixels;
            // Leader lines alone are meant to cross marks.
            for line in sheet
                .labels
                .iter()
                .flat_map(|label| &label.leader)
                .flat_map(|leader| leader.in_pixels(&pane.view))
            {
                let near = crate::scene::Rect::around(line).grown(2.0);
                let place = |at: u32| Vec2::new((at % SIZE.x) as f32, (at / SIZE.x) as f32);
                (0..)
                    .zip(&mut marks)
                    .filter(|(at, _)| near.contains(place(*at)))
                    .for_each(|(_, mark)| mark[3] = 0);
            }
            let on_marks = |image: &Image| {
                let pixels = image
                    .pixels
                    .iter()
                    .zip(&marks)
                    .map(|(&pixel, mark)| if mark[3] > 250 { pixel } else { [0; 4] });
                Image { size: SIZE, pixels: pixels.collect() }
            };
            assert!(pixels_apart(&on_marks(&screen), &on_marks(&figure)) <= 3 * heads, "{renderer:?}");
            let sum = |image: &Image| {
                image
                    .pixels
                    .iter()
                    .map(|pixel| f64::from(pixel[1]) - f64::from(figure.pixels[0][1]))
                    .sum::<f64>()
            };
            assert!((sum(&screen) / sum(&figure) - 1.0).abs() < 0.05, "{renderer:?}");
        }
    }
}

#[test]
fn hovering_finds_a_vertex_and_a_bundle_and_dims_the_rest() {
    let mut viewer = open("sample:flare");
    let brightness = |image: Image| {
        image.pixels.iter().filter(|pixel| pixel[..3].iter().any(|&channel| channel > 120)).count()
    };
    let ((hub, at), plain) = (viewer.hub(), brightness(viewer.screen()));
    viewer.frame([moved(at)]).unwrap();
    viewer.settle().unwrap();
    assert_eq!(viewer.explorer().hover, Some(Target::Vertex(hub)));

    let (pane, link) = (&viewer.explorer().panes[0], viewer.explorer().scene().shown.bundles[0]);
    let ends = pane.scene.network.ends(link).map(|end| pane.pixel_of(end));
    let mut found = false;
    for along in [0.3, 0.4, 0.5, 0.6] {
        viewer.frame([moved(ends[0].lerp(ends[1], along))]).unwrap();
        viewer.settle().unwrap();
        found |= viewer.explorer().panes[0]
            .highlight
            .as_ref()
            .is_some_and(|shown| shown.focus == Focus::Bundles(vec![link]));
    }
    assert!(found);
    viewer.app.explorer_mut().unwrap().selection = Some(Focus::Edge(0));
    assert!(brightness(viewer.settled_screen()) * 2 < plain);
}

#[test]
fn a_selected_vertex_s_highlight_follows_it_through_a_drag() {
    for renderer in [Renderer::Gpu, Renderer::Cpu] {
        let gpu = Gpu::headless(&mut Choice::new(renderer, None)).unwrap();
        let mut viewer = Headless::new(gpu, launch("sample:debian".as_ref()), SIZE, false).unwrap();
        viewer.rest().unwrap();
        let (hub, from) = viewer.hub();
        viewer.app.run(Command::Select(Focus::Vertex(hub)));
        viewer.frame([moved(from)]).unwrap();
        viewer.rest().unwrap();
        viewer.frame([button(from, PointerButton::Primary, true)]).unwrap();
        let before = viewer.presenter.pictures();
        // The pointer never rests, so neither layer may count on a quiet moment.
        for step in (0..200u8).cycle() {
            viewer.frame([moved(from + 10.0 + f32::from(step) / 2.0)]).unwrap();
            let [graphs, highlights] = [0, 1].map(|layer| viewer.presenter.pictures()[layer] - before[layer]);
            assert!(
                graphs.min(highlights) > 1 || graphs.max(highlights) < 40,
                "{renderer:?}: {graphs}, {highlights}"
            );
            if graphs.min(highlights) > 1 {
                break;
            }
        }
    }
}

#[test]
fn a_camera_that_jumps_past_the_last_picture_still_sees_the_graph() {
    let mut viewer = open("sample:debian");
    let inked = |image: Image| image.pixels.iter().filter(|&&pixel| pixel != image.pixels[0]).count();
    let whole = inked(viewer.screen());
    viewer.frame([moved(viewer.hub().1), Event::Zoom(30.0)]).unwrap();
    viewer.rest().unwrap();
    viewer.frame([Event::Zoom(1.0 / 30.0)]).unwrap();
    assert!(inked(viewer.screen()) * 10 > whole * 9);
}

#[test]
fn at_rest_the_gpu_is_given_nothing_to_do() {
    let mut viewer = open("sample:flare");
    viewer.frame([moved(viewer.hub().1)]).unwrap();
    viewer.rest().unwrap();
    viewer.presenter.gpu.profiler.take_tally();
    assert!(!viewer.presenter.work(&mut viewer.app).unwrap());
    assert!(viewer.presenter.gpu.profiler.take_tally().passes.is_empty());
}

#[test]
fn saved_work_reopens_as_the_same_picture() {
    let (mut viewer, folder) = (open("sample:flare"), tempfile::tempdir().unwrap());
    let ((hub, at), path) = (viewer.hub(), folder.path().join("work.json"));
    viewer.drag(at, at + 70.0, PointerButton::Primary);
    viewer.frame([Event::Zoom(1.5)]).unwrap();
    viewer.settle().unwrap();
    let explorer = viewer.app.explorer_mut().unwrap();
    explorer.toggle_pins(&[hub]);
    (explorer.style.theme, explorer.filters) =
        (Theme::Light, vec![Filter::degree().at_least(3.0), Filter::degree().at_most(90.0)]);
    viewer.settle().unwrap();
    viewer.app.run(Command::UseFile(Purpose::Save, path.clone()));
    let screen = viewer.settled_screen();
    assert!(!viewer.app.session.as_ref().unwrap().has_unsaved_changes());

    let mut reopened = open(&path);
    assert_eq!(reopened.explorer().saved_view(), viewer.explorer().saved_view());
    assert!(reopened.settled_screen() == screen);
}

#[test]
fn a_new_device_shows_what_the_lost_one_did() {
    let mut viewer = open("sample:flare");
    viewer.drag(viewer.hub().1, Vec2::splat(90.0), PointerButton::Primary);
    let (before, mut recovery) = (viewer.settled_screen(), Recovery::new(Choice::default()));
    viewer.presenter.gpu.device.destroy();
    let error = viewer.frame([]).unwrap_err();
    recovery.consider(&mut viewer.app, "card".into(), error).unwrap();

    viewer.presenter = Presenter::new(Gpu::headless(&mut Choice::default()).unwrap(), PICTURE_FORMAT);
    viewer.target = viewer.presenter.gpu.texture("window", SIZE, PICTURE_FORMAT);
    assert_eq!(pixels_apart(&viewer.settled_screen(), &before), 0);

    // An adapter that goes on failing is given up.
    for _ in 0..3 {
        assert!(recovery.choice.failures.is_empty());
        recovery.consider(&mut viewer.app, "card".into(), Error::Graphics("lost".into())).unwrap();
    }
    assert_eq!(recovery.choice.excuse("another").unwrap(), "lost; drawing with another instead");
}

#[test]
fn a_window_too_large_for_the_adapter_s_buffers_is_drawn_coarser() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..wgpu::Limits::default() };
    let gpu = Gpu::with_limits(Gpu::headless(&mut Choice::default()).unwrap().adapter, limits).unwrap();
    let mut viewer = Headless::new(gpu, launch("sample:flare".as_ref()), SIZE, false).unwrap();
    viewer.rest().unwrap();
    let (hub, at) = viewer.hub();
    assert_eq!(
        viewer.screen().pixels[at.y as usize * 640 + at.x as usize],
        viewer.explorer().scene().vertex_colour(hub).0
    );
}
