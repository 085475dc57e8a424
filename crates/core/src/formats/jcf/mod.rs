//! JCF: a ZIP with the newest files and every earlier version. `docs/formats/jcf.md` describes it.
//!
//! Every dialect is read into one [`History`], in which each file's contents are named by SHA-256.
//! Imports point one way: `checking`, `writing`, `reading`, `manifest`, `contents`, `deltas`,
//! `history`, `layout`.

mod checking;
mod contents;
mod deltas;
mod history;
mod layout;
mod manifest;
mod reading;
mod writing;

pub(crate) use checking::{OtherCopy, recover};
#[cfg(any(test, fuzzing))]
pub(crate) use contents::patch;
pub(crate) use history::{History, State};
pub(crate) use layout::{Role, is_jcf};
pub(crate) use reading::Jcf;
pub(crate) use writing::Draft;
