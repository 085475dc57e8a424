use foldhash::HashMap;
use serde::Serialize;

use crate::archive::{Archive, Summary};
use crate::model::{Job, RelPath, Result};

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
    /// The earlier versions: blobs and patches, or numbered files.
    pub history_bytes: u64,
    /// The manifest.
    pub manifest_bytes: u64,
    /// ZIP headers, other programs' entries, and Babel's encoding.
    pub other_bytes: u64,
    /// The largest files of any version in the file, largest first.
    pub largest: Vec<LargeFile>,
}

/// Tells where an archive's bytes are.
pub fn info(archive: &Archive, job: &Job) -> Result<Info> {
    let newest = archive.tree(None, job)?;
    let earlier =
        archive.jcf().into_iter().flat_map(|jcf| jcf.history.all_states()).map(|state| &state.entry);
    let mut sizes: HashMap<&RelPath, u64> = HashMap::default();
    for entry in earlier.filter(|entry| entry.is_file()).chain(newest.files()) {
        sizes.entry(&entry.path).and_modify(|size| *size = entry.size.max(*size)).or_insert(entry.size);
    }
    let mut sizes: Vec<_> = sizes.into_iter().collect();
    sizes.sort_unstable_by_key(|&(path, size)| (std::cmp::Reverse(size), path));
    let describe = |(path, size): (&RelPath, u64)| LargeFile {
        path: path.clone(),
        size,
        in_newest: newest.get(path.as_str()).is_some(),
    };
    let largest = sizes.into_iter().take(LARGEST).map(describe).collect();
    let [newest_bytes, history_bytes, manifest_bytes, other_bytes] = archive.shares();
    Ok(Info { summary: archive.summary(), newest_bytes, history_bytes, manifest_bytes, other_bytes, largest })
}
