//! Secrets in the system's keyring: the Secret Service, Windows' Credential Manager or the macOS Keychain.
//!
//! Only a context from [`Context::for_user`] reaches it, so tests never touch a developer's own.

use ::keyring::Entry;

use super::context::Context;
use crate::model::{Error, ErrorCode, Result};

const SERVICE: &str = "Sheaf";

fn unavailable(reason: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::Unsupported, format!("the system's keyring cannot be used: {reason}"))
        .with_hint("Unlock it, or on Linux install one, such as GNOME Keyring or KWallet.")
}

fn entry(name: &str, context: &Context) -> Result<Entry> {
    if !context.has_keyring {
        return Err(unavailable("this context has none"));
    }
    Entry::new(SERVICE, name).map_err(|_| unavailable("none is running"))
}

/// Nothing if it is not there, or if there is no keyring.
pub(crate) fn remembered(name: &str, context: &Context) -> Option<String> {
    entry(name, context).ok()?.get_password().ok()
}

pub(crate) fn remember(name: &str, secret: &str, context: &Context) -> Result<()> {
    entry(name, context)?.set_password(secret).map_err(unavailable)
}

/// What is not there, or in no keyring, counts as forgotten.
pub(crate) fn forget(name: &str, context: &Context) -> Result<()> {
    if remembered(name, context).is_none() {
        return Ok(());
    }
    entry(name, context)?.delete_credential().map_err(unavailable)
}
