//! The tray icon, on a desktop that has a tray.

use std::cell::RefCell;
use std::error::Error;

use tauri::AppHandle;
use tauri::image::Image;
use tray_icon::menu::{Menu, MenuItem, PredefinedMenuItem};
use tray_icon::{Icon, TrayIcon, TrayIconBuilder};

pub const PAUSE: &str = "tray-pause";
pub const OPEN: &str = "tray-open";
pub const QUIT: &str = "tray-quit";
pub const ITEMS: [&str; 3] = [PAUSE, OPEN, QUIT];

const TROUBLE_COLOUR: [u8; 4] = [0xd9, 0x2d, 0x33, 0xff];
const PAUSED_COLOUR: [u8; 4] = [0xf0, 0xa8, 0x1c, 0xff];

#[derive(Clone, Copy)]
pub struct TrayState {
    pub folders: usize,
    pub in_trouble: usize,
    pub is_paused: bool,
}

struct Tray {
    icon: TrayIcon,
    state: MenuItem,
    pause: MenuItem,
}

thread_local! {
    /// It belongs to the main thread.
    static TRAY: RefCell<Option<Tray>> = const { RefCell::new(None) };
}

/// The icon is there while any folder is kept.
pub fn show(app: &AppHandle, state: TrayState) {
    let its_app = app.clone();
    let _ = app.run_on_main_thread(move || {
        let earlier = TRAY.take();
        if state.folders > 0 {
            // Saving goes on as well without a tray.
            TRAY.set(updated(earlier, &its_app, state).ok());
        }
    });
}

/// Windows would go on showing the icon of a process that has ended.
pub fn remove() {
    TRAY.take();
}

fn updated(earlier: Option<Tray>, app: &AppHandle, state: TrayState) -> Result<Tray, Box<dyn Error>> {
    let tray = earlier.map_or_else(build, Ok)?;
    tray.state.set_text(state.in_words());
    tray.pause.set_text(if state.is_paused { "Resume Saving" } else { "Pause Saving" });
    tray.icon.set_tooltip(Some(format!("Sheaf: {}", state.in_words())))?;
    if let Some(logo) = app.default_window_icon() {
        let pixels = with_dot(logo, state.colour());
        tray.icon.set_icon(Some(Icon::from_rgba(pixels, logo.width(), logo.height())?))?;
    }
    Ok(tray)
}

fn build() -> Result<Tray, Box<dyn Error>> {
    let state = MenuItem::new("", false, None);
    let pause = MenuItem::with_id(PAUSE, "", true, None);
    let menu = Menu::with_items(&[
        &state,
        &PredefinedMenuItem::separator(),
        &pause,
        &MenuItem::with_id(OPEN, "Open Sheaf", true, None),
        &MenuItem::with_id(QUIT, "Quit Sheaf", true, None),
    ])?;
    let icon = TrayIconBuilder::new().with_id("sheaf").with_menu(Box::new(menu)).build()?;
    Ok(Tray { icon, state, pause })
}

impl TrayState {
    fn in_words(self) -> String {
        match self {
            Self { is_paused: true, .. } => "Saving is paused".into(),
            Self { in_trouble: 1, .. } => "1 folder needs attention".into(),
            Self { in_trouble: count @ 2.., .. } => format!("{count} folders need attention"),
            Self { folders: 1, .. } => "Saving 1 folder automatically".into(),
            Self { folders, .. } => format!("Saving {folders} folders automatically"),
        }
    }

    fn colour(self) -> Option<[u8; 4]> {
        if self.is_paused {
            return Some(PAUSED_COLOUR);
        }
        (self.in_trouble > 0).then_some(TROUBLE_COLOUR)
    }
}

/// The logo's pixels, with a dot in its lower right quarter.
fn with_dot(logo: &Image, colour: Option<[u8; 4]>) -> Vec<u8> {
    let mut pixels = logo.rgba().to_vec();
    let Some(colour) = colour else { return pixels };
    let width = logo.width() as usize;
    let (centre, radius) = (width * 3 / 4, width / 4);
    for (index, pixel) in pixels.chunks_exact_mut(4).enumerate() {
        let (x, y) = ((index % width).abs_diff(centre), (index / width).abs_diff(centre));
        if x * x + y * y < radius * radius {
            pixel.copy_from_slice(&colour);
        }
    }
    pixels
}
