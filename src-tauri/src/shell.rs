//! Everything that the shell keeps while the app runs.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use sheaf_core::{Context, Password, Result, Saver};

use crate::archives::Archives;
use crate::inbox::Inbox;
use crate::jobs::Jobs;
use crate::lock::locked;
use crate::places::Places;
use crate::preferences::Preferences;

#[derive(Default)]
pub struct Shell {
    pub places: Places,
    pub archives: Archives,
    pub jobs: Jobs,
    pub inbox: Inbox,
    pub preferences: Preferences,
    pub saving: Saving,
    /// On X11 a copied text lasts only as long as its owner.
    pub clipboard: Mutex<Option<arboard::Clipboard>>,
    /// The passwords typed since the app started. They are never written down.
    pub password: Password,
    /// The code page that the user chose for the names in a ZIP.
    pub code_pages: Mutex<HashMap<PathBuf, String>>,
    /// Kept, because finding the author may run git.
    context: Mutex<Option<Context>>,
}

/// The state of automatic saving.
#[derive(Default)]
pub struct Saving {
    pub saver: Mutex<Option<Saver>>,
    pub is_paused: AtomicBool,
    /// Whether the user has closed the window, rather than quit.
    pub outlives_window: AtomicBool,
    /// As this process last set it.
    pub starts_at_login: Mutex<Option<bool>>,
}

impl Shell {
    pub fn load() -> Self {
        Self { preferences: Preferences::load(), ..Self::default() }
    }

    pub fn context(&self) -> Result<Context> {
        let mut kept = locked(&self.context);
        let known = kept.take().map_or_else(Context::for_user, Ok)?;
        let mut context = kept.insert(known).clone();
        context.verify_hashes = self.preferences.choices().verify_hashes;
        context.password = self.password.clone();
        for (zip, code_page) in locked(&self.code_pages).iter() {
            context.set_code_page(Some(zip), code_page)?;
        }
        Ok(context)
    }

    pub fn settings_changed(&self) {
        *locked(&self.context) = None;
    }
}
