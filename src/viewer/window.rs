//! The winit window and its event loop. An idle window sleeps and draws nothing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowAttributes, WindowId};

use super::app::{App, Launch};
use super::autosave;
use super::command::Command;
use super::desktop::{self, SMALLEST_SIZE, WindowShape};
use super::notices::Severity;
use super::recovery::Recovery;
use super::rescued::Rescued;
use super::screen::Screen;
use crate::render::gpu::Choice;
use crate::{Error, Result};

/// About what the panels take of the window.
const PANELS_SIZE: UVec2 = UVec2::new(300, 50);
/// How long a new size has to last before it is remembered.
const RESIZE_TIME: Duration = Duration::from_millis(500);
/// How often background work is looked in on.
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// The same while a frame that was asked for has not come. Wayland sends none to a hidden window.
const HIDDEN_POLL_INTERVAL: Duration = Duration::from_millis(250);

/// About how large the drawing will be in a window of this size, or of the size that is remembered.
pub(crate) fn drawing_size(window: Option<UVec2>) -> UVec2 {
    let window = window.unwrap_or_else(|| WindowShape::remembered().size);
    window.saturating_sub(PANELS_SIZE).max(window / 2).max(UVec2::ONE)
}

/// Whether there is a display to open a window on.
pub(crate) fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

/// Runs the viewer until its window is closed. `opened` hears of each graph's summary and warnings.
pub(crate) fn run(
    launch: Launch,
    size: Option<UVec2>,
    choice: Choice,
    opened: fn(&str, &[String]),
) -> Result<()> {
    let mut app = App::waiting(launch);
    (app.files.opened, app.files.recent) = (opened, super::recent::Recent::of_user());
    let shelter = desktop::state_folder().map(|folder| folder.join("recovery"));
    app.files.rescued = shelter.as_deref().map(Rescued::within).unwrap_or_default();
    autosave::start(shelter.unwrap_or_else(std::env::temp_dir));
    let mut builder = EventLoop::builder();
    // The default menu takes Cmd+Q for itself, and quits without asking about unsaved work.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let event_loop = builder.build().map_err(|_| {
        Error::Graphics("cannot open a window: the display does not answer; `lsqt render` needs none".into())
    })?;
    let mut handler = Handler {
        app,
        size: size.map(|size| PhysicalSize::new(size.x, size.y).into()),
        is_remembered: size.is_none(),
        remember_at: None,
        #[cfg(target_os = "macos")]
        modifiers: Default::default(),
        window: None,
        screen: None,
        recovery: Recovery::new(choice),
        failure: None,
        repaint_at: None,
        just_drew: false,
        awaits_frame: false,
    };
    event_loop
        .run_app(&mut handler)
        .map_err(|cause| Error::Graphics(format!("the window failed: {cause}")))?;
    handler.failure.or(handler.app.files.first_failure).map_or(Ok(()), Err)
}

struct Handler {
    app: App,
    /// Unless it is to be the remembered one.
    size: Option<Size>,
    /// A size from the command line is for that run alone.
    is_remembered: bool,
    remember_at: Option<Instant>,
    #[cfg(target_os = "macos")]
    modifiers: winit::keyboard::ModifiersState,
    window: Option<Arc<Window>>,
    screen: Option<Screen>,
    recovery: Recovery,
    failure: Option<Error>,
    repaint_at: Option<Instant>,
    /// Input that came during a frame goes before more refining.
    just_drew: bool,
    awaits_frame: bool,
}

impl Handler {
    fn attributes(&self, event_loop: &ActiveEventLoop) -> WindowAttributes {
        let (shape, in_points) = (WindowShape::remembered(), |size: UVec2| LogicalSize::new(size.x, size.y));
        let attributes = Window::default_attributes()
            .with_title("lsqt")
            .with_window_icon(desktop::icon())
            .with_inner_size(self.size.unwrap_or_else(|| in_points(shape.size_on(event_loop)).into()))
            .with_maximized(self.is_remembered && shape.maximised)
            .with_min_inner_size(in_points(SMALLEST_SIZE));
        // Docks group windows by this name, on X11 too.
        #[cfg(target_os = "linux")]
        let attributes =
            winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, "lsqt", "lsqt");
        #[cfg(windows)]
        let attributes = winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(
            attributes,
            desktop::icon(),
        );
        attributes
    }

    /// Cmd+H and Cmd+M, which belong to the default menu that is turned off.
    #[cfg(target_os = "macos")]
    fn take_menu_keys(&mut self, event_loop: &ActiveEventLoop, event: &WindowEvent) {
        use winit::keyboard::{Key, ModifiersState};
        match event {
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, .. }
                if event.state.is_pressed() && self.modifiers == ModifiersState::SUPER =>
            {
                match (event.logical_key.as_ref(), &self.window) {
                    (Key::Character("h"), _) => {
                        winit::platform::macos::ActiveEventLoopExtMacOS::hide_application(event_loop)
                    }
                    (Key::Character("m"), Some(window)) => window.set_minimized(true),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        // A window can have only one surface at a time.
        self.close_screen();
        let window = match &self.window {
            Some(window) => window.clone(),
            None => {
                let window = event_loop
                    .create_window(self.attributes(event_loop))
                    .map_err(|cause| Error::Graphics(format!("cannot open a window: {cause}")))?;
                self.window.insert(Arc::new(window)).clone()
            }
        };
        window.request_redraw();
        let screen = self.screen.insert(Screen::new(window, event_loop, &mut self.recovery.choice)?);
        if let Some(excuse) = self.recovery.choice.excuse(&screen.adapter()) {
            (self.app.files.opened)(&format!("warning: {excuse}"), &[]);
            self.app.notices.add(Severity::Warning, excuse);
        }
        Ok(())
    }

    /// Starts again on a new device. The application holds all that the user did, so nothing is lost.
    fn recover(&mut self, event_loop: &ActiveEventLoop, error: Error) {
        self.recovery.keep(&mut self.app);
        let adapter = self.screen.as_ref().map(Screen::adapter).unwrap_or_default();
        if let Err(error) =
            self.recovery.consider(&mut self.app, adapter, error).and_then(|()| self.open(event_loop))
        {
            self.failure = Some(error);
            event_loop.exit();
        }
    }

    /// A surface whose device was lost in mid-frame panics as it goes, and then its window is no more use.
    fn close_screen(&mut self) {
        if crate::panics::contained(|| drop(self.screen.take())).is_none() {
            self.size = self.window.take().map(|window| window.inner_size().into()).or(self.size);
        }
    }
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.app.start(desktop::theme(event_loop));
        if let Err(error) = self.open(event_loop) {
            self.failure = Some(error);
            event_loop.exit();
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        #[cfg(target_os = "macos")]
        self.take_menu_keys(event_loop, &event);
        if self.is_remembered && matches!(event, WindowEvent::Resized(_)) {
            self.remember_at = Some(Instant::now() + RESIZE_TIME);
        }
        let is_ours = self.window.as_ref().is_some_and(|window| window.id() == id);
        let Some(screen) = self.screen.as_mut().filter(|_| is_ours) else { return };
        self.awaits_frame &= event != WindowEvent::RedrawRequested;
        match event {
            WindowEvent::RedrawRequested => match screen.redraw(&mut self.app) {
                Ok(delay) => (self.repaint_at, self.just_drew) = (Instant::now().checked_add(delay), true),
                Err(error) => self.recover(event_loop, error),
            },
            WindowEvent::CloseRequested => {
                self.app.run(Command::Quit);
                self.repaint_at = Some(Instant::now());
            }
            WindowEvent::Destroyed => event_loop.exit(),
            event if screen.take_event(&event) => self.repaint_at = Some(Instant::now()),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.recovery.keep(&mut self.app);
        let (Some(screen), Some(window)) = (&mut self.screen, &self.window) else { return };
        if self.app.files.quitting {
            return event_loop.exit();
        }
        if self.remember_at.take_if(|at| *at <= Instant::now()).is_some() {
            WindowShape::remember(window);
        }
        let due = self.repaint_at.take_if(|at| *at <= Instant::now()).is_some();
        let wants_frame = match () {
            () if self.awaits_frame => Ok(self.app.tick(Instant::now())),
            () if std::mem::take(&mut self.just_drew) | due => Ok(due),
            () => screen.work(&mut self.app),
        };
        match wants_frame {
            Ok(true) if !std::mem::replace(&mut self.awaits_frame, true) => window.request_redraw(),
            Ok(_) => {}
            Err(error) => return self.recover(event_loop, error),
        }
        let interval = if self.awaits_frame { HIDDEN_POLL_INTERVAL } else { POLL_INTERVAL };
        let has_work = self.app.is_busy() || !self.awaits_frame && screen.has_work(&self.app);
        let wake = [self.repaint_at, self.remember_at, has_work.then(|| Instant::now() + interval)]
            .into_iter()
            .flatten()
            .min();
        event_loop.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Unless the user chose to quit, there may be work that nobody was asked about.
        self.recovery.keep(&mut self.app);
        autosave::rescue();
        if let (Some(_), Some(window)) = (self.remember_at, &self.window) {
            WindowShape::remember(window);
        }
        // The surface and the clipboard must go while the display is still connected.
        self.close_screen();
    }
}
