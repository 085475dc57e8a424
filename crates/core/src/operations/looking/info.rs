use foldhash::HashMap;
use serde::Serialize;

use crate::archive::{Archive, Summary};
use crate::formats::Format;
use crate::model::{Entry, Job, RelPath, Result};

const LARGEST: usize = 10;

/// A file, at the largest that it has been.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LargeFile {
    /// Its path.
    pub path: RelPath,
    /// Its size.
    pub size: u64,
    /// Whether the newest version has a file at this path.
    pub in_newest: bool,
}

/// Where an archive's bytes are.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Info {
    /// The archive at a glance.
    pub summary: Summary,
    /// The newest version, as stored.
    pub newest_bytes: u64,
    /// The earlier versions: blobs, patches and packs, or numbered files.
    pub history_bytes: u64,
    /// The manifest.
    pub manifest_bytes: u64,
    /// ZIP headers, other programs' entries, and Babel's encoding.
    pub other_bytes: u64,
    /// About how large the archive would be with compact history, where that saves a third and 10 MB.
    pub compact_bytes: Option<u64>,
    /// The largest files of any version in the file, largest first.
    pub largest: Vec<LargeFile>,
}

/// Tells where an archive's bytes are.
pub fn info(archive: &Archive, job: &Job) -> Result<Info> {
    let newest = archive.tree(None, job)?;
    let mut sizes: HashMap<RelPath, u64> = HashMap::default();
    let mut note = |file: &Entry| {
        let largest = sizes.entry(file.path.clone()).or_default();
        *largest = file.size.max(*largest);
    };
    newest.files().for_each(&mut note);
    if archive.holds().history {
        for index in 0..archive.history().count() {
            let changes = archive.history().changes(index, job)?;
            changes.iter().flat_map(|change| &change.new).filter(|entry| entry.is_file()).for_each(&mut note);
        }
    }
    let mut sizes: Vec<_> = sizes.into_iter().collect();
    sizes.sort_by_cached_key(|(path, size)| (std::cmp::Reverse(*size), path.clone()));
    let mut largest = Vec::new();
    for (path, size) in sizes.into_iter().take(LARGEST) {
        largest.push(LargeFile { in_newest: newest.get(path.as_str()).is_some(), path, size });
    }
    let compact_bytes = match archive.history().rewritable() {
        Ok(jcf) if archive.format() == Format::Jcf => jcf.worthwhile_compact_size(job)?,
        _ => None,
    };
    let shares = archive.history().shares();
    Ok(Info {
        summary: archive.summary(),
        newest_bytes: shares.newest,
        history_bytes: shares.earlier,
        manifest_bytes: shares.manifest,
        other_bytes: shares.other,
        compact_bytes,
        largest,
    })
}
