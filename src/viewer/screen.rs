//! A window's surface, and egui's link to the window.

use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::CurrentSurfaceTexture as Current;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::app::App;
use super::presenter::Presenter;
use crate::render::gpu::{Choice, describe, instance};
use crate::{Error, Result, trace};

/// How soon to try again when the surface has no frame to give.
const RETRY_DELAY: Duration = Duration::from_millis(100);

pub(super) struct Screen {
    presenter: Presenter,
    input: egui_winit::State,
    surface: wgpu::Surface<'static>,
    /// A width of 0 means that the surface has to be configured.
    configuration: wgpu::SurfaceConfiguration,
    window: Arc<Window>,
    title: String,
    occluded: bool,
}

impl Screen {
    pub fn new(window: Arc<Window>, event_loop: &ActiveEventLoop, choice: &mut Choice) -> Result<Self> {
        let instance = instance(wgpu::InstanceDescriptor::new_with_display_handle(Box::new(
            event_loop.owned_display_handle(),
        )));
        // With no driver at all, the want of an adapter is the clearer thing to say.
        let surface = instance.create_surface(window.clone()).or_else(|cause| {
            crate::render::gpu::list_adapters(&instance)?;
            Err(Error::Graphics(format!("cannot draw in the window: {cause}")))
        })?;
        let gpu = choice.start(&instance, Some(&surface))?;
        let unusable = || {
            Error::Graphics(format!("{} offers no format that lsqt can draw the window in", gpu.info.name))
        };
        let mut configuration = surface.get_default_config(&gpu.adapter, 0, 0).ok_or_else(unusable)?;
        // Pictures and egui both give colours that are sRGB already.
        let is_plain =
            |format: &_| matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm);
        configuration.format =
            surface.get_capabilities(&gpu.adapter).formats.into_iter().find(is_plain).ok_or_else(unusable)?;
        configuration.usage |= surface.get_capabilities(&gpu.adapter).usages & wgpu::TextureUsages::COPY_DST;
        configuration.present_mode = wgpu::PresentMode::AutoVsync;
        configuration.desired_maximum_frame_latency = 1;

        let longest_side = gpu.device.limits().max_texture_dimension_2d as usize;
        let presenter = Presenter::new(gpu, configuration.format);
        let scale = Some(window.scale_factor() as f32);
        let input = egui_winit::State::new(
            presenter.context.clone(),
            egui::ViewportId::ROOT,
            &window,
            scale,
            None,
            Some(longest_side),
        );
        Ok(Self { presenter, input, surface, configuration, window, title: String::new(), occluded: false })
    }

    pub fn adapter(&self) -> String {
        describe(&self.presenter.gpu.info)
    }

    /// Returns whether the event calls for a new frame.
    pub fn take_event(&mut self, event: &WindowEvent) -> bool {
        if let WindowEvent::Occluded(occluded) = event {
            self.occluded = *occluded;
        }
        if matches!(event, WindowEvent::Moved(_) | WindowEvent::Resized(_) | WindowEvent::Focused(true)) {
            let rate = self.window.current_monitor().and_then(|monitor| monitor.refresh_rate_millihertz());
            self.presenter.refresh =
                Duration::from_secs(1000) / rate.unwrap_or(60_000).clamp(24_000, 480_000);
        }
        self.input.on_window_event(&self.window, event).repaint
    }

    pub fn has_work(&self, app: &App) -> bool {
        self.is_visible() && !self.presenter.is_idle(app)
    }

    /// Carries on between frames, and returns whether one is now due.
    pub fn work(&mut self, app: &mut App) -> Result<bool> {
        if self.is_visible() { self.presenter.work(app) } else { Ok(app.tick(Instant::now())) }
    }

    /// Draws a frame, and returns how soon the next is wanted.
    pub fn redraw(&mut self, app: &mut App) -> Result<Duration> {
        if !self.is_visible() {
            return Ok(Duration::MAX);
        }
        self.configure()?;
        let (frame, suboptimal) = match self.surface.get_current_texture() {
            Current::Success(frame) => (frame, false),
            Current::Suboptimal(frame) => (frame, true),
            Current::Timeout | Current::Occluded => return Ok(RETRY_DELAY),
            Current::Outdated => {
                self.configuration.width = 0;
                return Ok(Duration::ZERO);
            }
            Current::Lost => return Err(Error::Graphics("the window's surface was lost".into())),
            Current::Validation => {
                return self
                    .presenter
                    .gpu
                    .check()
                    .and(Err(Error::Graphics("the window's surface failed".into())));
            }
        };
        let start = Instant::now();
        let output = trace::timed("frame", || {
            let output = self.presenter.frame(app, self.input.take_egui_input(&self.window), &frame.texture);
            let gpu = &self.presenter.gpu;
            if output.is_err() {
                gpu.guarded(|| drop(frame))?;
                return output;
            }
            self.window.pre_present_notify();
            trace::timed("swap", || gpu.guarded(|| gpu.queue.present(frame))).and(output)
        })?;
        self.presenter.log(app, start.elapsed());
        self.input.handle_platform_output(&self.window, output.platform);
        if suboptimal {
            self.configuration.width = 0;
        }
        if self.title != app.title() {
            self.title = app.title();
            self.window.set_title(&self.title);
        }
        Ok(output.repaint_after)
    }

    fn is_visible(&self) -> bool {
        let size = self.window.inner_size();
        size.width.min(size.height) > 0 && !self.occluded
    }

    fn configure(&mut self) -> Result<()> {
        let (size, gpu) = (self.window.inner_size(), &self.presenter.gpu);
        let size =
            [size.width, size.height].map(|side| side.clamp(1, gpu.device.limits().max_texture_dimension_2d));
        if [self.configuration.width, self.configuration.height] != size {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&gpu.device, &self.configuration);
        }
        gpu.check()
    }
}
