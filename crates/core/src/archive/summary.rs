//! What an archive says of itself.

use serde::{Deserialize, Serialize};

use crate::formats::{Format, WriteOptions};
use crate::model::Entry;

/// A JCF's own settings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Config {
    /// From 0 (stored) to 9, for files saved from now on.
    pub compression_level: Option<u32>,
    /// Whether every save also removes what no version needs.
    pub auto_gc: bool,
    /// Megabytes of history above which Sheaf warns. It never drops a version unasked.
    pub max_history_size: Option<f64>,
}

/// An archive at a glance.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    /// Its format.
    pub format: Format,
    /// The version of that format, where it has one.
    pub format_version: String,
    /// The size of the file.
    pub archive_bytes: u64,
    /// How many versions it has.
    pub versions: u32,
    /// How many files the newest version has.
    pub files: u64,
    /// Their size.
    pub bytes: u64,
    /// What the archive says of itself.
    pub description: String,
    /// The archive's author.
    pub author: String,
    /// The archive's own tags.
    pub tags: Vec<String>,
    /// The named ref that a commit moves.
    pub current_ref: Option<String>,
    /// Whether its history is compact.
    pub compact: bool,
    /// Whether its manifest carries a checksum.
    pub checksum: bool,
    /// Whether the manifest has become a large share of the file.
    pub suggest_compact: bool,
    /// Whether the history has passed `max_history_size`.
    pub over_history_limit: bool,
    /// Its settings.
    pub config: Config,
    /// Whether it is a JCF that is encrypted with a password.
    pub has_password: bool,
}

impl Summary {
    /// The summary of an archive of which only its newest files are known.
    pub(super) fn of_files<'a>(
        format: Format,
        archive_bytes: u64,
        options: WriteOptions,
        files: impl Iterator<Item = &'a Entry>,
    ) -> Self {
        let mut summary = Self {
            format,
            format_version: String::new(),
            archive_bytes,
            versions: 0,
            files: 0,
            bytes: 0,
            description: String::new(),
            author: String::new(),
            tags: Vec::new(),
            current_ref: None,
            compact: options.compact,
            checksum: options.checksum,
            suggest_compact: false,
            over_history_limit: false,
            config: Config::default(),
            has_password: false,
        };
        for file in files {
            summary.files += 1;
            summary.bytes = summary.bytes.saturating_add(file.size);
        }
        summary
    }
}

/// The bytes that each part of an archive takes on disk.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shares {
    pub newest: u64,
    pub earlier: u64,
    pub manifest: u64,
    /// ZIP headers, other programs' entries, and Babel's encoding.
    pub other: u64,
}
