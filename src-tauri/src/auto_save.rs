//! Saves a version of a linked folder once it has been quiet, whether or not its archive is on show.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use sheaf_core::{CommitRequest, ErrorCode, Result};
use tauri::{AppHandle, Manager};

use crate::events::Event;
use crate::lock::locked;
use crate::shell::Shell;
use crate::watch::{Plan, Watch};

/// A folder that is never quiet, such as one with a growing log, is saved after this many quiet periods.
const PATIENCE: u32 = 10;

/// Brings the watches in line with the preferences and the links.
pub fn restart(app: &AppHandle) {
    let shell = app.state::<Shell>();
    let remembered = shell.preferences.get();
    let quiet = Duration::from_secs(remembered.choices.quiet_seconds.max(1).into());
    let watches = remembered.auto_save.into_iter().filter_map(|archive| {
        let folder = sheaf_core::link(&archive, &shell.context().ok()?)?.folder;
        let plan = Plan { folder: Some(folder), file: None, quiet, patience: quiet * PATIENCE };
        let (app, was_failing) = (app.clone(), AtomicBool::new(false));
        Some(Watch::start(plan, move || {
            let failure =
                save(&app.state(), &archive).err().filter(|error| error.code() != ErrorCode::Cancelled);
            // An unplugged disk is reported once, not at every attempt.
            let is_news = !was_failing.swap(failure.is_some(), Relaxed);
            if let Some(error) = failure.filter(|_| is_news) {
                let name = archive.file_name().unwrap_or_default().to_string_lossy().into_owned();
                Event::AutoSaveFailed { name, error }.send(&app);
            }
        }))
    });
    *locked(&shell.auto_savers) = watches.collect();
}

fn save(shell: &Shell, archive: &Path) -> Result<()> {
    let context = shell.context()?;
    // A half-restored folder is not the user's work.
    if sheaf_core::link(archive, &context).is_some_and(|link| link.interrupted_restore.is_some()) {
        return Ok(());
    }
    let mut request = CommitRequest::default();
    request.archive = archive.to_owned();
    let running = shell.jobs.start(None);
    running.mark_writing();
    sheaf_core::commit(&request, &context, running.job()).map(drop)
}
