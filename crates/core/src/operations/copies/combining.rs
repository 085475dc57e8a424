//! Works out what combining two copies brings in, and writes it.

use std::path::Path;

use super::holdings::are_related;
use super::joining::{Joined, Sides};
use crate::archive::{AfterWriting, Archive};
use crate::formats::jcf::{History, Jcf};
use crate::model::{Error, IoContext, Job, Label, RelPath, Result, Tree, are_equal};

const GATHER: &str = "To keep both in one history, gather them into a new archive.";

/// What becomes of the head.
pub(super) enum NewHead {
    /// The other copy has not gone on from where this one is.
    Same,
    /// Only the other copy has gone on, to this version.
    Theirs { id: String, tree: Tree },
    /// Both have, and a new version joins the head with this one of theirs.
    Join { id: String, author: String, joined: Joined },
}

pub(super) struct Plan {
    /// The other copy's history, without what was removed here.
    incoming: History,
    contents: Tree,
    /// This archive's history with theirs added, before the head moves.
    pub combined: History,
    pub new_names: Vec<String>,
    pub dropped_here: Vec<String>,
    pub forgotten_here: Vec<RelPath>,
    pub head: NewHead,
    /// Whether the archive has to be written.
    pub changes_anything: bool,
}

fn jcf_of(archive: &Archive) -> Result<&Jcf> {
    archive.history().rewritable().at(archive.path())
}

fn tree_in(history: &History, id: &str, jcf: &Jcf) -> Result<Option<Tree>> {
    let Some(&index) = history.positions().get(id) else { return Ok(None) };
    let entries = history.states(Some(index)).into_values().map(|state| state.entry.clone());
    Tree::new(entries.collect(), jcf.store.clone()).map(Some)
}

impl Plan {
    /// `our_tree` stands in for the archive's newest state. If it is not the head's, this side has gone on.
    pub fn new(archive: &Archive, our_tree: &Tree, other: &Archive, name: &Path, job: &Job) -> Result<Self> {
        let (ours, theirs) = (jcf_of(archive)?, jcf_of(other)?);
        if !are_related(archive, other)? {
            return Err(Error::invalid(format!(
                "is not a copy of {}: they have no version in common",
                archive.path().display()
            ))
            .at(name)
            .with_hint(GATHER));
        }
        if let Some(id) = ours.history.clashing_id(&theirs.history) {
            let message = format!("has another version than the archive under the id “{id}”");
            return Err(Error::invalid(message).at(name).with_hint(GATHER));
        }
        if theirs.checksum_fails {
            return Err(Error::damaged("its manifest does not match its checksum")
                .at(name)
                .with_hint("Repair it first."));
        }
        let mut incoming = theirs.history.clone();
        let forgotten_here = incoming.leave_out_forgotten(&ours.history).into_iter().collect();
        let head = Lines { ours, theirs, incoming: &incoming }.new_head(our_tree, job)?;
        let dropped_here = incoming.leave_out_dropped(&ours.history);
        let head = match head {
            NewHead::Theirs { id, .. } | NewHead::Join { id, .. } if dropped_here.contains(&id) => {
                NewHead::Same
            }
            head => head,
        };

        let mut combined = ours.history.clone();
        combined.add_versions_of(&incoming, None);
        let new_names = combined.take_names(&incoming);
        let removed = ours.history.removed();
        let changes_anything = combined.records.len() > ours.history.records.len()
            || !new_names.is_empty()
            || !matches!(head, NewHead::Same)
            || dropped_here.iter().any(|id| !removed.has_version(id));
        let contents = Tree::without_entries(theirs.store.clone());
        Ok(Self {
            incoming,
            contents,
            combined,
            new_names,
            dropped_here,
            forgotten_here,
            head,
            changes_anything,
        })
    }

    /// The caller holds the lock.
    pub fn write(&self, archive: &Archive, name: &Path, job: &Job) -> Result<()> {
        let written =
            archive.as_target(job).write_jcf(Some(jcf_of(archive)?), AfterWriting::PutInPlace, |draft| {
                draft.import(&self.incoming, &self.contents, name)?;
                draft.history.take_names(&self.incoming);
                // What an earlier release dropped without a note would make the other copy seem ahead for ever.
                let removed = draft.history.removed();
                let unnoted: Vec<&str> = self
                    .dropped_here
                    .iter()
                    .map(String::as_str)
                    .filter(|id| !removed.has_version(id))
                    .collect();
                draft.history.note_removed(unnoted.into_iter());
                let position = |id: &str| {
                    draft
                        .history
                        .positions()
                        .get(id)
                        .copied()
                        .ok_or_else(|| Error::damaged("has lost a version"))
                };
                match &self.head {
                    NewHead::Same => {}
                    NewHead::Theirs { id, .. } => {
                        let index = position(id)?;
                        draft.move_head(Some(index));
                        draft
                            .history
                            .refs
                            .extend(draft.history.current_ref.clone().map(|name| (name, index)));
                    }
                    NewHead::Join { id, author, joined } => {
                        let label = Label::now(
                            format!("Combine with the copy from {author}"),
                            &archive.context().author,
                        );
                        let index = position(id)?;
                        draft.add_join(&joined.tree, label, index)?;
                    }
                }
                Ok(())
            });
        written.map(drop)
    }
}

/// The two copies' lines of work.
struct Lines<'a> {
    ours: &'a Jcf,
    theirs: &'a Jcf,
    /// Their history, without the files that were forgotten here.
    incoming: &'a History,
}

impl Lines<'_> {
    fn new_head(&self, our_tree: &Tree, job: &Job) -> Result<NewHead> {
        let ours = &self.ours.history;
        // They may be on another branch just now.
        let same_branch = ours.current_ref.as_ref().and_then(|name| self.incoming.refs.get(name));
        let Some(tip) = same_branch.copied().or(self.incoming.head) else { return Ok(NewHead::Same) };
        let tip = &self.incoming.records[tip];
        let our_id = ours.head.map_or("", |head| ours.records[head].id.as_str());
        let ancestry = ours.ancestry_with(self.incoming);
        if ancestry.follows(our_id, &tip.id) {
            return Ok(NewHead::Same);
        }
        let theirs = tree_in(self.incoming, &tip.id, self.theirs)?.unwrap_or_default();
        let base = self.base(&ancestry.last_shared(our_id, &tip.id))?;
        let joined =
            Sides { base, ours: our_tree.clone(), theirs: theirs.clone() }.join(&tip.label.author, job)?;
        let only_they_went_on = ancestry.follows(&tip.id, our_id) && self.ours.unsaved.is_none();
        if only_they_went_on && are_equal(&joined.tree, &theirs) {
            return Ok(NewHead::Theirs { id: tip.id.clone(), tree: theirs });
        }
        Ok(NewHead::Join { id: tip.id.clone(), author: tip.label.author.clone(), joined })
    }

    /// The newest of the versions at which the copies parted. A file that it has in only one copy was
    /// forgotten or lost in the other, which is no reason to delete it, so it counts as new.
    fn base(&self, shared: &[&str]) -> Result<Tree> {
        let records = self.ours.history.records.iter().chain(&self.incoming.records);
        let newest = records
            .filter(|record| shared.contains(&record.id.as_str()))
            .max_by_key(|record| record.label.time);
        let Some(newest) = newest else { return Ok(Tree::empty()) };
        let here = tree_in(&self.ours.history, &newest.id, self.ours)?;
        let there = tree_in(self.incoming, &newest.id, self.theirs)?;
        match (here, there) {
            (Some(here), Some(there)) => Ok(here.filtered(|entry| there.get(entry.path.as_str()).is_some())),
            (here, there) => Ok(here.or(there).unwrap_or_default()),
        }
    }
}
