//! Draws pictures on the best adapter that works and, unless the GPU was asked for, on the CPU after that.

use super::{Choice, Gpu, Offscreen, describe};
use crate::render::cost::seconds_on_cpu;
use crate::render::{Image, cpu};
use crate::scene::Snapshot;
use crate::{Error, Renderer, Result};

/// About how many seconds a driver takes to start and to compile the shaders.
const START_UP: f64 = 0.5;

pub(crate) struct Fallback {
    choice: Choice,
    offscreen: Option<Offscreen>,
    /// Whether the CPU may draw, and whether it must, since no adapter is left.
    may_use_cpu: bool,
    is_exhausted: bool,
    pub warnings: Vec<String>,
}

impl Fallback {
    /// Starts an adapter only if one is insisted on.
    pub fn new(renderer: Renderer, adapter: Option<&str>) -> Result<Self> {
        let may_use_cpu = renderer == Renderer::Auto && adapter.is_none();
        let choice = Choice { hardware_only: may_use_cpu, ..Choice::new(Renderer::Gpu, adapter) };
        let mut fallback =
            Self { choice, offscreen: None, may_use_cpu, is_exhausted: false, warnings: Vec::new() };
        if !may_use_cpu {
            fallback.start()?;
        }
        Ok(fallback)
    }

    pub fn draw(&mut self, snapshot: &Snapshot) -> Result<Image> {
        loop {
            let Some(offscreen) = &mut self.offscreen else {
                if self.may_use_cpu && (self.is_exhausted || seconds_on_cpu(snapshot) < START_UP) {
                    return Ok(cpu::draw(snapshot));
                }
                match self.start() {
                    Err(_) if self.may_use_cpu => self.is_exhausted = true,
                    outcome => outcome?,
                }
                continue;
            };
            match offscreen.draw(snapshot) {
                Err(error @ (Error::Graphics(_) | Error::TooLarge(_))) => {
                    self.choice.failures.push((describe(&offscreen.gpu.info), error.to_string()));
                    self.offscreen = None;
                }
                outcome => return outcome,
            }
        }
    }

    fn start(&mut self) -> Result<()> {
        let started = Gpu::headless(&mut self.choice);
        let instead = started.as_ref().map_or("the CPU", |gpu| &gpu.info.name);
        self.warnings =
            Vec::from_iter(self.choice.excuse(instead).map(|excuse| format!("warning: {excuse}")));
        self.offscreen = Some(Offscreen::new(started?));
        Ok(())
    }
}
