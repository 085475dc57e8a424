use serde::Serialize;

/// Why a path was left out, or not kept exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum SkipReason {
    /// An ignore rule or a filter excludes it.
    Ignored,
    /// It is the archive itself, or one of its companion files.
    OwnFile,
    /// The format cannot hold it.
    NotHeld,
    /// It is kept, but converted on the way.
    Altered,
    /// Its name cannot be stored or written.
    BadName,
    /// It cannot be read just now, or its stored contents are missing or damaged.
    Unreadable,
    /// It is another archive with a linked folder, which keeps its own history.
    LinkedArchive,
}

/// A path that was left out or altered; a folder stands for all that is in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Skipped {
    /// The path, as it is shown.
    pub path: String,
    /// The kind of reason.
    pub reason: SkipReason,
    /// The reason in words, such as "a named pipe".
    pub detail: String,
}

impl Skipped {
    pub(crate) fn new(path: impl ToString, reason: SkipReason, detail: impl Into<String>) -> Self {
        Self { path: path.to_string(), reason, detail: detail.into() }
    }
}
