//! What the shell tells the page unasked.

use serde::Serialize;
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

use crate::action::Action;
use crate::places::{Place, PlaceId};

#[derive(Clone, Serialize, TS)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[ts(rename = "ShellEvent")]
pub enum Event {
    /// The system asks to open these, as after a double-click.
    Open {
        places: Vec<Place>,
    },
    DragEnter {
        places: Vec<Place>,
    },
    DragLeave,
    Drop {
        places: Vec<Place>,
    },
    Menu {
        action: Action,
    },
    /// The archive's file, or its linked folder, may have changed.
    DiskChanged {
        archive: PlaceId,
    },
    /// The saver has done something, or what it is to do has changed.
    SavingChanged {
        is_paused: bool,
    },
    QuitWhileBusy,
}

impl Event {
    pub fn send(self, app: &AppHandle) {
        // This fails only when the window is gone, and then nobody is left to tell.
        let _ = app.emit("shell", self);
    }
}
