//! What only the window remembers: theme, layout and recents.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};
use sheaf_core::{Error, Result, Settings};
use ts_rs::TS;

use crate::lock::locked;

const FILE_NAME: &str = "window.json";
const RECENTS_KEPT: usize = 12;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    System,
    Light,
    Dark,
}

impl Theme {
    pub fn native(self) -> Option<tauri::Theme> {
        match self {
            Self::System => None,
            Self::Light => Some(tauri::Theme::Light),
            Self::Dark => Some(tauri::Theme::Dark),
        }
    }
}

/// The part of the preferences that the page may set freely, since it holds no path.
#[derive(Clone, Copy, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Choices {
    pub theme: Theme,
    pub timeline_width: u32,
    pub list_width: u32,
    pub side_by_side: bool,
    /// How long a folder must be quiet before it is saved automatically.
    pub quiet_seconds: u32,
    pub verify_hashes: bool,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            theme: Theme::System,
            timeline_width: 310,
            list_width: 280,
            side_by_side: false,
            quiet_seconds: 120,
            verify_hashes: true,
        }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Remembered {
    pub choices: Choices,
    /// Newest first.
    pub recents: Vec<PathBuf>,
    /// From earlier releases, until each archive's link has taken the choice over.
    pub auto_save: Vec<PathBuf>,
}

#[derive(Default)]
pub struct Preferences(Mutex<Remembered>);

impl Preferences {
    /// A missing or unreadable file gives the defaults: nothing in it is worth refusing to start.
    pub fn load() -> Self {
        let stored = Settings::folder()
            .ok()
            .and_then(|folder| std::fs::read(folder.join(FILE_NAME)).ok())
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self(Mutex::new(stored.unwrap_or_default()))
    }

    pub fn get(&self) -> Remembered {
        locked(&self.0).clone()
    }

    pub fn choices(&self) -> Choices {
        locked(&self.0).choices
    }

    pub fn update(&self, change: impl FnOnce(&mut Remembered)) -> Result<()> {
        let mut remembered = locked(&self.0);
        change(&mut remembered);
        let folder = Settings::folder()?;
        write(&remembered, &folder).map_err(|error| Error::from(error).at(folder.join(FILE_NAME)))
    }

    pub fn note_recent(&self, archive: &Path) {
        // A read-only settings folder is no reason to keep an archive shut.
        let _ = self.update(|remembered| {
            remembered.recents.retain(|recent| recent != archive);
            remembered.recents.insert(0, archive.to_owned());
            remembered.recents.truncate(RECENTS_KEPT);
        });
    }
}

fn write(remembered: &Remembered, folder: &Path) -> std::io::Result<()> {
    // JSON cannot hold a path that is not UTF-8; such a one lasts until the app quits.
    let mut storable = remembered.clone();
    storable.recents.retain(|path| path.to_str().is_some());
    storable.auto_save.retain(|path| path.to_str().is_some());

    std::fs::create_dir_all(folder)?;
    let mut temporary = tempfile::NamedTempFile::new_in(folder)?;
    temporary.write_all(&serde_json::to_vec_pretty(&storable)?)?;
    temporary.persist(folder.join(FILE_NAME))?;
    Ok(())
}
