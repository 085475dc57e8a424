//! What belongs to the user rather than to an archive: their settings and their choice of program.

mod bucket_access;
mod context;
mod default_app;
pub(crate) mod keyring;
mod own_files;
mod programs;
mod unlocking;

pub(crate) use bucket_access::BucketKeys;
pub use context::{Context, Settings};
pub use default_app::{is_default_app, set_default_app, set_login_start};
pub(crate) use own_files::save_json;
pub(crate) use unlocking::{PASSWORD_NOT_KEPT, Unlocked, find_password, is_private, open_plain, unlock};
pub use unlocking::{is_password_remembered, remember_password};
