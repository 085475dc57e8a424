//! Starting and quitting, settings, recents, and following jobs.

use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};
use sheaf_core::{Format, Holds, Progress, Result, Settings};
use tauri::Manager;
use ts_rs::TS;

use crate::action::Action;
use crate::background::{lifetime, saver};
use crate::bridge::Call;
use crate::error::invalid;
use crate::places::{Place, PlaceId};
use crate::preferences::Choices;
use crate::{drag_out, menu};

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Start {
    release: String,
    choices: Choices,
    formats: Vec<FormatFacts>,
    /// What the system asked to open before the page was ready.
    waiting: Vec<Place>,
    is_paused: bool,
    drags_out: bool,
    shortcuts: Vec<menu::Shortcut>,
}

#[derive(Serialize, TS)]
pub struct FormatFacts {
    format: Format,
    extension: String,
    holds: Holds,
}

pub fn start(call: &Call, (): ()) -> Result<Start> {
    use Format::{Babel, Codebase, Docbase, Jcf, Snug, Ultra, Zip};
    let facts =
        |format: Format| FormatFacts { format, extension: format.extension().into(), holds: format.holds() };
    Ok(Start {
        release: env!("CARGO_PKG_VERSION").into(),
        choices: call.shell.preferences.choices(),
        formats: [Jcf, Codebase, Docbase, Snug, Ultra, Babel, Zip].map(facts).into(),
        waiting: call.shell.places.grant_all(&call.shell.inbox.take_waiting()),
        is_paused: call.shell.saving.is_paused.load(Relaxed),
        drags_out: drag_out::IS_SUPPORTED,
        shortcuts: menu::shortcuts(),
    })
}

pub fn forget_recent(call: &Call, place: PlaceId) -> Result<()> {
    let path = call.shell.places.path(place)?;
    call.shell.preferences.update(|remembered| remembered.recents.retain(|recent| *recent != path))
}

pub fn choose(call: &Call, choices: Choices) -> Result<()> {
    let before = call.shell.preferences.choices();
    let saved = call.shell.preferences.update(|remembered| remembered.choices = choices);
    if choices.theme != before.theme {
        call.app.set_theme(choices.theme.native());
    }
    if choices.quiet_seconds != before.quiet_seconds {
        saver::restart(call.app);
    }
    saved
}

/// The settings that the window shares with the command, as they are in effect.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SharedSettings {
    author: String,
    store: Place,
    store_is_chosen: bool,
}

pub fn settings(call: &Call, (): ()) -> Result<SharedSettings> {
    let context = call.context()?;
    Ok(SharedSettings {
        author: context.author,
        store: call.shell.places.grant(&context.store),
        store_is_chosen: Settings::load()?.store.is_some(),
    })
}

/// `null` goes back to the default.
#[derive(Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Setting {
    Author(Option<String>),
    Store(Option<PlaceId>),
}

pub fn save_settings(call: &Call, setting: Setting) -> Result<()> {
    let mut settings = Settings::load()?;
    match setting {
        Setting::Author(author) => settings.author = author,
        Setting::Store(store) => {
            settings.store = store.map(|store| call.shell.places.path(store)).transpose()?
        }
    }
    settings.save()?;
    call.shell.settings_changed();
    saver::restart(call.app);
    Ok(())
}

/// What the native frame shows of the page's state.
#[derive(Deserialize, TS)]
pub struct Frame {
    title: String,
    enabled: Vec<Action>,
}

pub fn present(call: &Call, frame: Frame) -> Result<()> {
    let app = call.app.clone();
    let apply = move || {
        // These fail only while the window is closing.
        let _ = app.get_webview_window("main").map(|window| window.set_title(&frame.title));
        let _ = menu::enable_only(&app, &frame.enabled);
    };
    call.app.run_on_main_thread(apply).map_err(invalid)
}

pub fn progress(call: &Call, job: u32) -> Result<Option<Progress>> {
    Ok(call.shell.jobs.find(job).map(|job| job.progress()))
}

pub fn cancel(call: &Call, job: u32) -> Result<()> {
    call.shell.jobs.find(job).inspect(|job| job.cancel());
    Ok(())
}

/// Without `stop_jobs`, work in progress makes the page ask first.
pub fn quit(call: &Call, stop_jobs: bool) -> Result<()> {
    if stop_jobs {
        lifetime::stop_work_and_exit(call.app);
    } else {
        lifetime::quit(call.app);
    }
    Ok(())
}
