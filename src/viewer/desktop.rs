//! The system's habits: where state is kept, the theme, the window's size and its icon.

use std::path::PathBuf;

use glam::UVec2;
use serde::{Deserialize, Serialize};
use tiny_skia::{Color, FillRule, LineCap, Paint, PathBuilder, Pixmap, Stroke, Transform};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Icon, Window};

use crate::Theme;

pub(super) const SMALLEST_SIZE: UVec2 = UVec2::new(480, 320);
const LARGEST_SIZE: UVec2 = UVec2::splat(8192);
const ICON_SIDE: u32 = 64;

/// Where this system has a program keep things from one run to the next.
pub(super) fn state_folder() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = if cfg!(windows) {
        named("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        named("HOME").map(|home| home.join("Library/Application Support"))
    } else {
        named("XDG_STATE_HOME").or_else(|| Some(named("HOME")?.join(".local/state")))
    };
    folder.map(|folder| folder.join("lsqt"))
}

/// Light or dark, if the system says.
pub(super) fn theme(event_loop: &ActiveEventLoop) -> Option<Theme> {
    let is_dark = event_loop.system_theme().map(|theme| theme == winit::window::Theme::Dark);
    is_dark.or_else(portal_is_dark).map(|is_dark| if is_dark { Theme::Dark } else { Theme::Light })
}

/// On Linux winit does not know, but the desktop portal does.
fn portal_is_dark() -> Option<bool> {
    let mut question = std::process::Command::new("dbus-send");
    question.args(["--session", "--print-reply=literal", "--reply-timeout=200"]);
    question.args(["--dest=org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop"]);
    question.args(["org.freedesktop.portal.Settings.Read", "string:org.freedesktop.appearance"]);
    // With no bus named, asking would start one.
    std::env::var_os("DBUS_SESSION_BUS_ADDRESS")?;
    let answer = question.arg("string:color-scheme").output().ok()?.stdout;
    // 1 is dark and 2 is light. 0 is no preference, which is what GNOME's light style gives.
    Some(String::from_utf8_lossy(&answer).split_once("uint32")?.1.trim() == "1")
}

/// The window as the user last left it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct WindowShape {
    /// In points, when it is not maximised.
    pub size: UVec2,
    pub maximised: bool,
}

impl WindowShape {
    const FIRST: Self = Self { size: UVec2::new(1360, 820), maximised: false };

    fn record() -> Option<PathBuf> {
        state_folder().map(|folder| folder.join("window.json"))
    }

    pub fn remembered() -> Self {
        let text = Self::record().and_then(|record| std::fs::read(record).ok());
        let shape = text.and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or(Self::FIRST);
        Self { size: shape.size.clamp(SMALLEST_SIZE, LARGEST_SIZE), ..shape }
    }

    /// The size, but within the largest of the screens that there are now.
    pub fn size_on(self, event_loop: &ActiveEventLoop) -> UVec2 {
        let screens = event_loop.available_monitors().map(|screen| {
            let size = screen.size().to_logical(screen.scale_factor());
            UVec2::new(size.width, size.height)
        });
        let largest = screens.max_by_key(|size| size.element_sum()).unwrap_or(self.size);
        self.size.min(largest).max(SMALLEST_SIZE)
    }

    pub fn remember(window: &Window) {
        let (old, size) = (Self::remembered(), window.inner_size().to_logical(window.scale_factor()));
        let (size, maximised) = (UVec2::new(size.width, size.height), window.is_maximized());
        // Windows gives a minimised window no size.
        if size.cmplt(SMALLEST_SIZE).any() || window.fullscreen().is_some() {
            return;
        }
        let new = Self { size: if maximised { old.size } else { size }, maximised };
        // It is a convenience, and not worth a message if it cannot be kept.
        if let Some(record) = Self::record().filter(|_| new != old) {
            let _ = record.parent().map(std::fs::create_dir_all);
            let _ = serde_json::to_vec(&new).map(|text| std::fs::write(record, text));
        }
    }
}

/// Three edges that gather into a bundle and part again.
pub(super) fn icon() -> Option<Icon> {
    let mut picture = Pixmap::new(ICON_SIDE, ICON_SIDE)?;
    let [red, green, blue, _] = Theme::Dark.palette().background.0;
    picture.fill(Color::from_rgba8(red, green, blue, 255));
    let stroke = Stroke { width: 4.0, line_cap: LineCap::Round, ..Stroke::default() };
    for (offset, colour) in [-1.0, 0.0, 1.0].into_iter().zip(Theme::Dark.palette().categories) {
        let (end, middle, mut paint) = (32.0 + 20.0 * offset, 32.0 + 4.0 * offset, Paint::default());
        paint.set_color_rgba8(colour.0[0], colour.0[1], colour.0[2], 255);
        let mut edge = PathBuilder::new();
        edge.move_to(10.0, end);
        edge.quad_to(16.0, middle, 32.0, middle);
        edge.quad_to(48.0, middle, 54.0, end);
        picture.stroke_path(&edge.finish()?, &paint, &stroke, Transform::identity(), None);
        for x in [10.0, 54.0] {
            let vertex = PathBuilder::from_circle(x, end, 5.5)?;
            picture.fill_path(&vertex, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }
    Icon::from_rgba(picture.take(), ICON_SIDE, ICON_SIDE).ok()
}
