//! Makes Sheaf the current user's program for its files, where no installer has.

mod freedesktop;
mod login;
#[cfg(windows)]
mod windows;

use std::path::Path;

pub use login::set_login_start;

use crate::model::{Error, ErrorCode, Result};

/// Whether the current user has made Sheaf their program for `.jcf`; none where only an installer can.
pub fn is_default_app() -> Option<bool> {
    match std::env::consts::OS {
        "macos" => None,
        #[cfg(windows)]
        "windows" => Some(windows::is_registered()),
        _ => Some(freedesktop::Places::of_user()?.is_registered()),
    }
}

/// Registers `program`, which is `sheaf-desktop`, for the current user; or with none, undoes that.
pub fn set_default_app(program: Option<&Path>) -> Result<()> {
    let text = |program: &'_ Path| {
        let text = program.to_str().filter(|text| program.is_absolute() && !text.contains(char::is_control));
        text.map(String::from).ok_or_else(|| Error::invalid("this path cannot be registered").at(program))
    };
    let program = program.map(text).transpose()?;
    match (std::env::consts::OS, freedesktop::Places::of_user()) {
        #[cfg(windows)]
        ("windows", _) => windows::set(program.as_deref()),
        ("macos", _) | (_, None) => {
            Err(Error::new(ErrorCode::Unsupported, "here only an installed Sheaf can be the default"))
        }
        (_, Some(places)) => places.set(program.as_deref()),
    }
}
