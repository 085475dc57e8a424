use serde::{Deserialize, Serialize};

use super::{Archive, Body};
use crate::formats::Format;
use crate::formats::jcf::Role;
use crate::model::Entry;

/// Compacting is worth suggesting once the manifest is this large, and a quarter of the file.
const LARGE_MANIFEST_BYTES: u64 = 1 << 20;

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
}

impl Archive {
    /// Facts that need no further reading.
    pub fn summary(&self) -> Summary {
        let add = |(files, bytes): (u64, u64), file: &Entry| (files + 1, bytes.saturating_add(file.size));
        let (files, bytes) = match &self.body {
            Body::Jcf(jcf) => jcf.newest_files().fold((0, 0), add),
            Body::Single(single) => single.snapshot.tree.files().fold((0, 0), add),
        };
        let history = self.jcf().map(|jcf| &jcf.history);
        let metadata = |name| history.and_then(|history| history.metadata.get(name));
        let text = |name| metadata(name).and_then(|value| value.as_str()).map(String::from);
        let config = history.map(|history| Config {
            compression_level: history.compression_level(),
            auto_gc: history.auto_gc(),
            max_history_size: history.max_history_size(),
        });
        let [newest, earlier, manifest, _] = self.shares();
        let (format_version, author) = match &self.body {
            Body::Jcf(jcf) => (jcf.history.format_version.clone(), text("author").unwrap_or_default()),
            Body::Single(single) => (single.format_version.clone(), single.snapshot.label.author.clone()),
        };
        let (options, config) = (self.options(), config.unwrap_or_default());
        Summary {
            format: self.format,
            format_version,
            archive_bytes: self.stamp.size,
            versions: self.version_count() as u32,
            files,
            bytes,
            description: text("description").unwrap_or_default(),
            author,
            tags: metadata("tags")
                .and_then(|tags| serde_json::from_value(tags.clone()).ok())
                .unwrap_or_default(),
            current_ref: history.and_then(|history| history.current_ref.clone()),
            compact: options.compact,
            checksum: options.checksum,
            suggest_compact: !options.compact
                && self.version_count() > 2
                && manifest > LARGE_MANIFEST_BYTES.max((newest + earlier) / 3),
            over_history_limit: config
                .max_history_size
                .is_some_and(|limit| (earlier + manifest) as f64 > limit * 1e6),
            config,
        }
    }

    /// The stored bytes of the newest version, the earlier ones, the manifest, and everything else.
    pub(crate) fn shares(&self) -> [u64; 4] {
        let Some(jcf) = self.jcf() else {
            let earlier = self.earlier.iter().filter_map(|(_, path)| std::fs::metadata(path).ok());
            return [self.stamp.size, earlier.map(|metadata| metadata.len()).sum(), 0, 0];
        };
        let mut shares = [0; 4];
        for member in &jcf.store.zip.members {
            match Role::of(&member.name) {
                Role::Content => shares[0] += member.packed,
                Role::Blob(_) | Role::Delta => shares[1] += member.packed,
                Role::Structure => shares[2] += member.packed,
                Role::Unknown => {}
            }
        }
        shares[3] = self.stamp.size.saturating_sub(shares.iter().sum());
        shares
    }
}
