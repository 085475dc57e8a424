//! What a repair takes from another copy of the archive.

use std::collections::BTreeMap;
use std::path::Path;

use foldhash::HashSet;

use crate::formats::jcf::history::History;
use crate::formats::jcf::reading::Jcf;
use crate::formats::jcf::writing::Draft;
use crate::model::{Digest, Entry, Kind, RelPath, Result, Tree, overlay};

pub(crate) struct OtherCopy<'a> {
    pub jcf: &'a Jcf,
    pub name: &'a Path,
}

impl OtherCopy<'_> {
    /// The contents of all its versions, as files called after their hashes.
    pub(super) fn contents(&self) -> Result<Tree> {
        let files = self.jcf.history.all_states().map(|state| &state.entry).filter(|entry| entry.is_file());
        let sizes: BTreeMap<Digest, u64> = files.filter_map(|file| Some((file.hash?, file.size))).collect();
        let mut entries = Vec::new();
        for (hash, size) in sizes {
            let path = RelPath::new(&hash.to_string())?;
            entries.push(Entry { size, hash: Some(hash), ..Entry::new(path, Kind::File) });
        }
        Tree::new(entries, self.jcf.store.clone())
    }

    /// With the list of versions gone, only a file in common tells that the two belong together.
    pub(super) fn shares_a_file_with(&self, survivors: &Tree) -> bool {
        let paths: HashSet<&RelPath> = self.jcf.history.all_states().map(|state| &state.entry.path).collect();
        let mut files = survivors.files().peekable();
        files.peek().is_none() || files.any(|file| paths.contains(&file.path))
    }

    /// Gives the draft this copy's history. Returns its newest files with the `survivors` laid over them.
    pub(super) fn lend_history(&self, draft: &mut Draft<'_>, survivors: &Tree) -> Result<Option<Tree>> {
        draft.go_on_with(self.jcf, self.name)?;
        let newest = self.jcf.tree(self.jcf.history.head)?;
        let is_new =
            |file: &&Entry| !newest.get(file.path.as_str()).is_some_and(|had| had.same_contents(file));
        let paths: Vec<RelPath> = survivors.files().filter(is_new).map(|file| file.path.clone()).collect();
        if paths.is_empty() {
            return Ok(None);
        }
        overlay(&newest, survivors, &paths).map(Some)
    }

    /// Whether it is a copy of the archive that has `history`, and has gone further.
    pub(super) fn is_ahead_of(&self, history: &History) -> bool {
        let (positions, removed) = (history.positions(), history.removed());
        let ids = || self.jcf.history.records.iter().map(|record| record.id.as_str());
        ids().any(|id| positions.contains_key(id))
            && ids().any(|id| !positions.contains_key(id) && !removed.has_version(id))
    }
}
