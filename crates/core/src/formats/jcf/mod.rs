//! JCF: a ZIP with the newest files and every earlier version. `docs/formats/jcf.md` describes it.
//!
//! Every dialect is read into one [`History`], in which each file's contents are named by SHA-256.
//! [`Store`] finds contents by that name, and [`Draft`] writes a history out again.

mod changes_document;
mod dialect;
mod document;
mod draft;
mod full_manifest;
mod history;
mod identify;
mod index;
mod json;
mod layout;
mod open;
pub(crate) mod patch;
mod plan;
mod repair;
mod rewrite;
mod splice;
mod store;
mod supply;
mod verify;

pub(crate) use draft::Draft;
pub(crate) use history::{History, State};
pub(crate) use layout::{Role, is_jcf};
pub(crate) use open::Jcf;
pub(crate) use repair::recover;
