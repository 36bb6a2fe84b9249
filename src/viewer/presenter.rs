//! Draws the application on a texture. The window and the benchmark both go through here.
//!
//! Everything that belongs to a device is in this struct, so after a loss it is simply made again.

use std::time::{Duration, Instant};

use glam::UVec2;

use super::app::App;
use super::canvas::Canvas;
use super::panels;
use crate::render::gpu::{Gpu, Quads, describe};
use crate::scene::{Snapshot, Stratum};
use crate::{Result, trace};

/// The status line owns up to drawing once the picture has been inexact for this long.
const NOTICEABLE_LAG: Duration = Duration::from_millis(700);

pub(super) struct Presenter {
    pub gpu: Gpu,
    pub context: egui::Context,
    /// The display's refresh interval.
    pub refresh: Duration,
    egui: egui_wgpu::Renderer,
    canvas: Option<Canvas>,
    inexact_since: Option<Instant>,
}

/// What egui wants of the window after a frame.
pub(super) struct FrameOutput {
    pub platform: egui::PlatformOutput,
    pub repaint_after: Duration,
}

impl Presenter {
    pub fn new(mut gpu: Gpu, format: wgpu::TextureFormat) -> Self {
        gpu.screen_format = format;
        let context = egui::Context::default();
        panels::install_look(&context);
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let egui = egui_wgpu::Renderer::new(&gpu.device, format, options);
        let refresh = Duration::from_secs(1) / 60;
        Self { gpu, context, refresh, egui, canvas: None, inexact_since: None }
    }

    /// Takes in the input, does a frame's share of refining, and draws.
    pub fn frame(
        &mut self,
        app: &mut App,
        input: egui::RawInput,
        target: &wgpu::Texture,
    ) -> Result<FrameOutput> {
        self.gpu.profiler.wants_timestamps = app.panels.profiler;
        app.tick(Instant::now());
        self.gpu.poll()?;
        // The answer to the last frame's pick should reach this frame's tooltip.
        self.pick(app)?;
        let mut output = trace::timed("interface", || self.context.run_ui(input, |ui| app.ui(ui)));
        let mut textures = std::mem::take(&mut output.textures_delta);
        for (&id, deltas) in &textures.set {
            deltas
                .iter()
                .for_each(|delta| self.egui.update_texture(&self.gpu.device, &self.gpu.queue, id, delta));
        }
        let freed = std::mem::take(&mut textures.free);
        textures.clear();

        let (changed, was_drawing) = (app.tick(Instant::now()), app.drawing);
        let answered = self.pick(app)?;
        self.refine(app, true)?;
        self.draw(app, output.shapes, output.pixels_per_point, target)?;

        freed.iter().for_each(|id| self.egui.free_texture(id));

        let asked = output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |root| root.repaint_delay);
        Ok(FrameOutput {
            platform: output.platform_output,
            repaint_after: if changed || answered || app.drawing != was_drawing {
                Duration::ZERO
            } else {
                asked
            },
        })
    }

    /// Carries on between frames. Returns whether there is something new to show.
    pub fn work(&mut self, app: &mut App) -> Result<bool> {
        self.gpu.poll()?;
        let news = self.pick(app)? | app.tick(Instant::now());
        // With news a frame is due anyway, which will refine and submit.
        let news = news || !self.is_idle(app) && self.refine(app, false)?;
        if !news {
            self.gpu.submit()?;
        }
        Ok(news)
    }

    /// Whether the picture is just what a fresh render would be.
    pub fn is_exact(&self, app: &App) -> bool {
        app.explorer().is_none_or(|explorer| {
            explorer.question().is_none()
                && self.canvas.as_ref().is_some_and(|canvas| canvas.is_for(explorer) && canvas.is_exact())
        })
    }

    /// Whether the GPU has nothing left to do.
    pub fn is_idle(&self, app: &App) -> bool {
        self.is_exact(app) && self.canvas.as_ref().is_none_or(Canvas::is_idle)
    }

    /// How many pictures of the graph, and of highlights, have been finished.
    pub fn pictures(&self) -> [u64; 2] {
        self.canvas.as_ref().map_or([0; 2], Canvas::pictures)
    }

    /// A copy of the last picture of the graph or the highlight, with the snapshot that it stands for.
    pub fn copy_of(&mut self, stratum: Stratum) -> Result<Option<(Snapshot, wgpu::Texture)>> {
        self.canvas.as_ref().map_or(Ok(None), |canvas| canvas.copy_of(&mut self.gpu, stratum))
    }

    /// Adds a frame that took `time` to the profiler's log.
    pub fn log(&mut self, app: &mut App, time: Duration) {
        app.log.push(time, self.gpu.profiler.take_tally());
        app.log.holdings = self.canvas.as_ref().map(Canvas::holdings).unwrap_or_default();
        app.log.adapter = describe(&self.gpu.info);
    }

    fn pick(&mut self, app: &mut App) -> Result<bool> {
        match (&mut self.canvas, app.explorer_mut()) {
            (Some(canvas), Some(explorer)) if canvas.is_for(explorer) => {
                trace::timed("pick", || canvas.pick(&mut self.gpu, explorer))
            }
            _ => Ok(false),
        }
    }

    fn refine(&mut self, app: &mut App, in_frame: bool) -> Result<bool> {
        // A pane has no size until the interface has been laid out round it.
        let sized =
            app.explorer().filter(|explorer| explorer.panes.iter().all(|pane| pane.view.size != UVec2::ONE));
        let Some(explorer) = sized else { return Ok(app.explorer().is_some()) };
        self.canvas.take_if(|canvas| !canvas.is_for(explorer));
        let canvas = self.canvas.get_or_insert_with(|| Canvas::new(explorer));
        let news = trace::timed("refine", || canvas.refine(&mut self.gpu, explorer, in_frame, self.refresh))?;
        let is_behind = !canvas.is_exact() && !explorer.is_gesturing();
        self.inexact_since = is_behind.then(|| self.inexact_since.unwrap_or_else(Instant::now));
        let drawing = self.inexact_since.is_some_and(|since| since.elapsed() > NOTICEABLE_LAG);
        Ok(news | (std::mem::replace(&mut app.drawing, drawing) != drawing))
    }

    fn draw(
        &mut self,
        app: &App,
        shapes: Vec<egui::epaint::ClippedShape>,
        pixels_per_point: f32,
        target: &wgpu::Texture,
    ) -> Result<()> {
        let size = UVec2::new(target.width(), target.height());
        let (mut meshes, mut strata) = (Vec::new(), Vec::new());
        if let Some((canvas, explorer)) =
            self.canvas.as_ref().zip(app.explorer()).filter(|(canvas, explorer)| canvas.is_for(explorer))
        {
            for stratum in Stratum::ALL {
                let mut quads = Quads::new(size);
                let ornaments = canvas.compose(&mut quads, stratum, explorer);
                meshes.extend(self.context.tessellate(ornaments, pixels_per_point));
                strata.push((meshes.len(), quads));
            }
        }
        meshes.extend(trace::timed("tessellate", || self.context.tessellate(shapes, pixels_per_point)));
        strata.push((meshes.len(), Quads::new(size)));
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels: size.into(), pixels_per_point };
        self.gpu.run("present", |gpu, encoder| {
            self.egui.update_buffers(&gpu.device, &gpu.queue, encoder, &meshes, &screen);
            // Panels paint no background of their own: on a software adapter egui costs by the pixel.
            let background = app.theme().palette().background.to_vec();
            let graph =
                strata.get_mut(Stratum::Graph as usize).filter(|(meshes_behind, _)| *meshes_behind == 0);
            let is_cleared = graph.is_some_and(|(_, quads)| quads.copy(gpu, encoder, target, background));
            let mut pass =
                gpu.render_pass(encoder, target, (!is_cleared).then_some(background)).forget_lifetime();
            for (end, quads) in strata {
                // egui always starts from its first mesh, and skips those that are clipped to nothing.
                if meshes[..end].iter().any(|mesh| mesh.clip_rect != egui::Rect::ZERO) {
                    self.egui.render(&mut pass, &meshes[..end], &screen);
                    meshes[..end].iter_mut().for_each(|mesh| mesh.clip_rect = egui::Rect::ZERO);
                }
                quads.draw(gpu, &mut pass, gpu.screen_format);
            }
        })?;
        self.gpu.submit()
    }
}
