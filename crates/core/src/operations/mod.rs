//! What can be done to archives, each written once against trees.

pub(crate) mod amend;
pub(crate) mod clean;
pub(crate) mod commit;
pub(crate) mod convert;
pub(crate) mod create;
pub(crate) mod diff;
pub(crate) mod edit;
pub(crate) mod extract;
pub(crate) mod file_history;
pub(crate) mod info;
pub(crate) mod output;
mod overlay;
pub(crate) mod prompt;
pub(crate) mod repair;
pub(crate) mod restore;
pub(crate) mod search;
pub(crate) mod secrets;
mod source;
pub(crate) mod status;
pub(crate) mod store;
pub(crate) mod tokens;
pub(crate) mod verify;

/// "1 file", "3 files".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
