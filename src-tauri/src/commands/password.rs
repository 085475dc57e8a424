//! Passwords: giving one, choosing one, and having the keyring remember it.

use std::path::Path;

use serde::Deserialize;
use sheaf_core::{Context, Result};
use ts_rs::TS;

use crate::background::saver;
use crate::bridge::Call;
use crate::places::{Place, PlaceId};

pub fn add_password(call: &Call, password: String) -> Result<()> {
    call.shell.password.add(password);
    Ok(())
}

/// The password that an archive is to get.
#[derive(Deserialize, TS)]
pub struct NewPassword {
    text: String,
    remember: bool,
}

/// Runs `write` with the password that the user chose. `archive` finds the new file in its report.
pub fn with_new_password<T>(
    call: &Call,
    password: Option<NewPassword>,
    write: impl FnOnce(&Context) -> Result<T>,
    archive: impl FnOnce(&T) -> &Path,
) -> Result<T> {
    let mut context = call.context()?;
    let Some(NewPassword { text, remember }) = password else { return write(&context) };
    context.password.choose_with(move |_| Ok(text.clone()));
    let written = write(&context)?;
    if let Err(error) = sheaf_core::remember_password(archive(&written), remember, &context) {
        call.warn(format!("the password is remembered only until you quit: {error}"));
    }
    Ok(written)
}

#[derive(Deserialize, TS)]
pub struct PasswordChange {
    archive: PlaceId,
    /// `None` takes the password off.
    password: Option<NewPassword>,
}

/// Gives the archive under the name that it has afterwards.
pub fn set_password(call: &Call, change: PasswordChange) -> Result<Place> {
    let (old, is_wanted) = (call.archive_path(change.archive)?, change.password.is_some());
    let set = |context: &Context| sheaf_core::set_password(&old, is_wanted, context, call.writing_job(false));
    let new = with_new_password(call, change.password, set, |path| path.as_path())?;
    if new != old {
        let _ =
            call.shell.preferences.update(|remembered| remembered.recents.retain(|recent| *recent != old));
    }
    saver::refresh(call.app);
    Ok(call.shell.places.grant(&new))
}

pub fn is_password_remembered(call: &Call, archive: PlaceId) -> Result<bool> {
    Ok(sheaf_core::is_password_remembered(&call.archive_path(archive)?, &call.context()?))
}

#[derive(Deserialize, TS)]
pub struct Remembering {
    archive: PlaceId,
    remember: bool,
}

pub fn remember_password(call: &Call, request: Remembering) -> Result<()> {
    sheaf_core::remember_password(&call.archive_path(request.archive)?, request.remember, &call.context()?)
}
