use std::path::PathBuf;

use serde::Serialize;

use crate::model::{Error, Version};

/// Something that the saver did or met.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SaverEvent {
    /// The archive concerned.
    #[serde(serialize_with = "crate::model::shown_path")]
    pub archive: PathBuf,
    /// What happened.
    #[serde(flatten)]
    pub news: SaverNews,
}

/// What happened to one archive.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "event", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[non_exhaustive]
pub enum SaverNews {
    /// Its folder is watched from now on.
    Watching,
    /// Its folder is no longer watched.
    Unwatched,
    /// A version was saved.
    #[non_exhaustive]
    Saved {
        /// The version.
        version: Version,
        /// Whether it deleted or rewrote most of the folder.
        sweeping: bool,
    },
    /// Saving failed, wholly or for some files. It is tried again without another word.
    #[non_exhaustive]
    Failed {
        /// Why.
        error: Error,
        /// Whether a saver that ran before this one has said so already.
        is_repeat: bool,
    },
    /// A failure is over.
    Recovered,
    /// Something else that the user should know, such as damage.
    #[non_exhaustive]
    Warned {
        /// What it is.
        message: String,
    },
}
