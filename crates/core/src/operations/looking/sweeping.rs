//! Finds the saves that deleted or rewrote most of a folder, as an accident or ransomware does.

use foldhash::HashMap;

use crate::archive::Archive;
use crate::model::Version;

/// In a very small folder, editing most of the files is an ordinary day.
const FEWEST_REWRITTEN: u32 = 5;
const FEWEST_DELETED: u32 = 2;

/// The versions that deleted or rewrote more than half of the files before them, oldest first.
pub fn sweeping_versions(archive: &Archive) -> Vec<&Version> {
    let mut files_in: HashMap<&str, u32> = HashMap::default();
    let mut sweeping = Vec::new();
    for version in archive.versions() {
        let counts = version.counts.unwrap_or_default();
        let before = version.parent.as_deref().and_then(|id| files_in.get(id)).copied().unwrap_or(0);
        files_in.insert(&version.id, (before + counts.added).saturating_sub(counts.deleted));
        if may_be_sweeping(version) && counts.deleted + counts.modified > before / 2 {
            sweeping.push(version);
        }
    }
    sweeping
}

pub(crate) fn may_be_sweeping(version: &Version) -> bool {
    let counts = version.counts.unwrap_or_default();
    counts.deleted >= FEWEST_DELETED || counts.deleted + counts.modified >= FEWEST_REWRITTEN
}
