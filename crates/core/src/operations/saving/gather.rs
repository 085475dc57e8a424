//! The histories of the archives that are gathered into a new one.

use foldhash::{HashMap, HashSet};

use crate::archive::Archive;
use crate::formats::Holds;
use crate::formats::jcf::Draft;
use crate::model::{Job, Label, Result, Tree, are_equal};
use crate::working_folder::Filter;

/// The versions that led to an archive's newest, oldest first, as far as the new archive `holds` them.
pub(super) fn earlier_versions(
    archive: &Archive,
    filter: &Filter,
    holds: Holds,
    job: &Job,
) -> Result<Vec<(Tree, Label)>> {
    let (history, mut earlier) = (archive.history(), Vec::new());
    if holds.history {
        for index in std::iter::successors(history.head(), |&index| history.parent(index)).skip(1) {
            let (tree, _) = filter.apply(&archive.tree_at(Some(index), job)?)?;
            earlier.push((tree, history.label(index, job)?));
        }
    }
    earlier.reverse();
    Ok(earlier)
}

struct WholeHistory {
    archive: Archive,
    /// Whether its head is the very version that it stands before, which then is not added again.
    is_enough: bool,
}

/// Whole histories, each by the position of the version that holds its newest files.
#[derive(Default)]
pub(super) struct Histories(HashMap<usize, WholeHistory>);

impl Histories {
    /// Whether an archive's versions can come in as they are, with their ids, tags and branches.
    pub fn can_take(&self, archive: &Archive, filter: &Filter, holds: Holds) -> bool {
        let Ok(new) = archive.history().rewritable() else { return false };
        let mut taken = self.0.values().filter_map(|taken| taken.archive.history().rewritable().ok());
        holds.history
            && !filter.has_globs()
            && taken.all(|taken| taken.history.clashing_id(&new.history).is_none())
    }

    pub fn add(
        &mut self,
        position: usize,
        archive: Archive,
        newest: &Tree,
        has_message: bool,
        job: &Job,
    ) -> Result<()> {
        let head = archive.tree_at(archive.history().head(), job)?;
        let is_enough = archive.head().is_some() && !has_message && are_equal(&head, newest);
        self.0.insert(position, WholeHistory { archive, is_enough });
        Ok(())
    }

    /// How many versions an archive gets from these and `given` versions.
    pub fn count_with(&self, given: usize) -> usize {
        let versions = self.0.values().flat_map(|history| history.archive.versions());
        let ids: HashSet<&str> = versions.map(|version| version.id.as_str()).collect();
        ids.len() + given - self.0.values().filter(|history| history.is_enough).count()
    }

    /// Writes the versions, and the histories before them.
    pub fn write(&self, versions: &[(Tree, Label)], draft: &mut Draft<'_>) -> Result<()> {
        for (position, (tree, label)) in versions.iter().enumerate() {
            if let Some(WholeHistory { archive, is_enough }) = self.0.get(&position) {
                draft.go_on_with(archive.history().rewritable()?, archive.path())?;
                if *is_enough {
                    continue;
                }
            }
            if position + 1 < versions.len() {
                draft.add_version(tree, label.clone())?;
            } else {
                draft.add_last_version(tree, label.clone(), &[])?;
            }
        }
        Ok(())
    }
}
