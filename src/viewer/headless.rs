//! The viewer with no window: scripted input goes in, and frames land on a texture.

use std::time::{Duration, Instant};

use egui::{Event, Modifiers, PointerButton};
use glam::{UVec2, Vec2};

use super::app::{App, Launch};
use super::explorer::Explorer;
use super::presenter::Presenter;
use crate::render::gpu::{Gpu, PICTURE_FORMAT};
use crate::{Error, Result};

/// How often background work is looked in on.
const POLL: Duration = Duration::from_micros(200);

pub(super) struct Headless {
    pub app: App,
    pub presenter: Presenter,
    pub target: wgpu::Texture,
    start: Instant,
    frame_due: bool,
}

impl Headless {
    /// Returns once the graph is loaded.
    pub fn new(gpu: Gpu, launch: Launch, size: UVec2, panels: bool) -> Result<Self> {
        if size.max_element() > gpu.device.limits().max_texture_dimension_2d {
            return Err(Error::TooLarge(format!(
                "{} cannot draw a window of {}x{}",
                gpu.info.name, size.x, size.y
            )));
        }
        let mut app = App::new(launch);
        app.panels.shown = panels;
        while app.files.is_busy() {
            std::thread::sleep(Duration::from_millis(1));
            app.tick_files();
        }
        app.notices.clear();
        app.files.first_failure.take().map_or(Ok(()), Err)?;
        let target = gpu.texture("window", size, PICTURE_FORMAT);
        Ok(Self {
            app,
            presenter: Presenter::new(gpu, PICTURE_FORMAT),
            target,
            start: Instant::now(),
            frame_due: true,
        })
    }

    pub fn explorer(&self) -> &Explorer {
        self.app.explorer().expect("a headless viewer is made only once its graph is open")
    }

    /// Draws one frame with these events. Returns the time until the GPU had finished.
    pub fn frame(&mut self, events: impl IntoIterator<Item = Event>) -> Result<Duration> {
        let (start, size) =
            (Instant::now(), egui::vec2(self.target.width() as f32, self.target.height() as f32));
        let input = egui::RawInput {
            screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size)),
            time: Some(self.start.elapsed().as_secs_f64()),
            events: Vec::from_iter(events),
            ..Default::default()
        };
        let output =
            crate::trace::timed("frame", || self.presenter.frame(&mut self.app, input, &self.target))?;
        self.presenter.gpu.wait()?;
        let time = start.elapsed();
        self.presenter.log(&mut self.app, time);
        self.frame_due = output.repaint_after.is_zero();
        Ok(time)
    }

    /// Carries on as the window does between events, until the picture is exact. Returns how long that took.
    pub fn settle(&mut self) -> Result<Duration> {
        self.run_until(Presenter::is_exact)
    }

    /// Carries on only until a frame has shown the exact picture of the filters. The panels may still be busy.
    pub fn show_change(&mut self) -> Result<()> {
        let is_shown = |viewer: &Self| {
            let explorer = viewer.explorer();
            explorer.scene().shown.filters() == explorer.filters && viewer.presenter.is_exact(&viewer.app)
        };
        loop {
            if self.presenter.work(&mut self.app)? || is_shown(self) {
                self.frame([])?;
                if is_shown(self) {
                    return Ok(());
                }
            } else {
                std::thread::sleep(POLL);
            }
        }
    }

    /// Carries on until the window would sleep.
    pub fn rest(&mut self) -> Result<Duration> {
        self.run_until(Presenter::is_idle)
    }

    fn run_until(&mut self, is_done: fn(&Presenter, &App) -> bool) -> Result<Duration> {
        let start = Instant::now();
        // A change that came with no event has yet to be noticed.
        self.frame_due |= self.app.tick(start);
        while self.frame_due || self.app.is_busy() || !is_done(&self.presenter, &self.app) {
            if self.frame_due || self.presenter.work(&mut self.app)? {
                self.frame([])?;
            } else {
                std::thread::sleep(POLL);
            }
        }
        Ok(start.elapsed())
    }
}

pub(super) fn moved(to: Vec2) -> Event {
    Event::PointerMoved(egui::pos2(to.x, to.y))
}

pub(super) fn button(at: Vec2, button: PointerButton, pressed: bool) -> Event {
    Event::PointerButton { pos: egui::pos2(at.x, at.y), button, pressed, modifiers: Modifiers::NONE }
}
