//! Runs the engine's saver, and shows what it does in the page, the tray and notifications.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use sheaf_core::{Context, Error, ErrorCode, Link, Result, Saver, SaverEvent, SaverNews, SaverRequest};
use tauri::{AppHandle, Manager};

use super::notification::notify;
use super::tray::{self, TrayState};
use crate::events::Event;
use crate::lock::locked;
use crate::shell::Shell;
use crate::window;

/// The archives that save automatically, whether or not they are there now.
pub fn automatic_archives(context: &Context) -> Vec<(PathBuf, Link)> {
    let mut archives = sheaf_core::linked_archives(context);
    archives.retain(|(_, link)| link.keeping.automatic == Some(true));
    archives
}

/// The archives that the saver has work for: saving them, or keeping their second copies.
pub fn tended_archives(context: &Context) -> BTreeSet<PathBuf> {
    let automatic = automatic_archives(context).into_iter().map(|(archive, _)| archive);
    automatic.chain(sheaf_core::archives_with_second_copies(context)).collect()
}

/// Earlier releases listed the archives that save automatically in the window's preferences.
/// One that cannot be reached now stays in the list for the next start.
pub fn adopt_old_choices(shell: &Shell) {
    let mut listed = shell.preferences.get().auto_save;
    if listed.is_empty() {
        return;
    }
    let Ok(context) = shell.context() else { return };
    listed.retain(|archive| {
        let adopted = sheaf_core::update_keeping(archive, &context, |keeping| {
            keeping.automatic.get_or_insert(true);
        });
        adopted.is_err_and(|error| error.code() != ErrorCode::NotLinked || !archive.exists())
    });
    // Adopting them a second time changes nothing.
    let _ = shell.preferences.update(|remembered| remembered.auto_save = listed);
}

/// Starts the saver under the settings as they are now, in place of any that is running.
pub fn restart(app: &AppHandle) {
    if let Err(error) = try_restart(app) {
        notify(app, "Sheaf cannot save automatically", &with_hint(&error));
    }
    show_state(app);
}

fn try_restart(app: &AppHandle) -> Result<()> {
    let shell = app.state::<Shell>();
    let mut running = locked(&shell.saving.saver);
    *running = None;
    let mut request = SaverRequest::default();
    request.quiet = Duration::from_secs(shell.preferences.choices().quiet_seconds.max(1).into());
    request.paused = shell.saving.is_paused.load(Relaxed);
    let its_app = app.clone();
    *running = Some(Saver::start(&request, &shell.context()?, move |event| hear(&its_app, event))?);
    Ok(())
}

/// To be called when a link, or how its folder is kept, has changed.
pub fn refresh(app: &AppHandle) {
    locked(&app.state::<Shell>().saving.saver).as_ref().inspect(|saver| saver.refresh());
    show_state(app);
}

pub fn set_paused(app: &AppHandle, paused: bool) {
    let saving = &app.state::<Shell>().inner().saving;
    saving.is_paused.store(paused, Relaxed);
    locked(&saving.saver).as_ref().inspect(|saver| saver.set_paused(paused));
    show_state(app);
}

fn hear(app: &AppHandle, event: SaverEvent) {
    show_state(app);
    let name = file_name(&event.archive);
    match event.news {
        SaverNews::Failed { error, is_repeat: false, .. } => {
            notify(app, &format!("Sheaf could not save into {name}"), &with_hint(&error));
        }
        SaverNews::Saved { version, sweeping: true, .. } => {
            let text = format!("{}. If that was not meant, open Sheaf and restore it.", version.message);
            notify(app, &format!("Most of the folder in {name} has changed"), &text);
        }
        SaverNews::Warned { message, .. } => notify(app, &name, &message),
        _ => {}
    }
}

/// Brings the page, the tray and the start at login in line with the links.
fn show_state(app: &AppHandle) {
    let shell = app.state::<Shell>();
    let Ok(context) = shell.context() else { return };
    // Held throughout, so that an older state is never shown after a newer one.
    let mut starts_at_login = locked(&shell.saving.starts_at_login);
    let archives = automatic_archives(&context);
    let folders = tended_archives(&context).len();
    let is_used = folders > 0;
    if starts_at_login.replace(is_used) != Some(is_used)
        && let Err(error) = set_login_start(app, is_used)
    {
        notify(app, "Sheaf could not change its start at login", &with_hint(&error));
    }

    let is_paused = shell.saving.is_paused.load(Relaxed);
    let in_trouble =
        archives.iter().filter(|(archive, link)| needs_attention(archive, link, &context)).count();
    tray::show(app, TrayState { folders, in_trouble, is_paused });
    Event::SavingChanged { is_paused }.send(app);
    if !is_used && !window::is_wanted() {
        app.exit(0);
    }
}

fn needs_attention(archive: &Path, link: &Link, context: &Context) -> bool {
    let keeping = &link.keeping;
    keeping.damaged
        || keeping.before_sweeping.is_some()
        || sheaf_core::saving_trouble(archive, context).is_some()
}

fn set_login_start(app: &AppHandle, is_used: bool) -> Result<()> {
    if !is_used {
        return sheaf_core::set_login_start(None);
    }
    sheaf_core::set_login_start(Some(&own_program(app)?))
}

/// This program as it was started, even if an update has replaced it since.
pub fn own_program(app: &AppHandle) -> std::io::Result<PathBuf> {
    // On Windows, Tauri gives a `\\?\` path, which is not started at login.
    if cfg!(windows) { std::env::current_exe() } else { tauri::process::current_binary(&app.env()) }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn with_hint(error: &Error) -> String {
    format!("{error}. {}", error.hint().unwrap_or("Sheaf keeps trying."))
}
