//! Which versions a copy holds: enough to tell, without fetching it, whether replacing it would lose any.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::archive::Archive;
use crate::formats::jcf::{History, State};
use crate::model::{Digest, Error, ErrorCode, IoContext, Result, counted};

/// It names no file, since it is not encrypted with its archive.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Holdings {
    pub is_encrypted: bool,
    versions: Vec<HeldVersion>,
    /// The ids of the ancestors that were thinned away, which may be all that it shares with another copy.
    thinned: Vec<String>,
    /// Differs between two copies of which one has forgotten a file.
    forgotten: Option<Digest>,
}

#[derive(Debug, Serialize, Deserialize)]
struct HeldVersion {
    id: String,
    /// Some programs number their versions, so an id alone may be any archive's.
    time: String,
    files: usize,
}

/// The history of an archive that can have copies.
pub(super) fn history_of(archive: &Archive) -> Result<&History> {
    Ok(&archive.history().rewritable().at(archive.path())?.history)
}

/// Either may know the other only by versions that it has dropped.
pub(super) fn are_related(one: &Archive, other: &Archive) -> Result<bool> {
    Ok(Holdings::of(one)?.is_related_to(history_of(other)?)
        || Holdings::of(other)?.is_related_to(history_of(one)?))
}

fn is_file(state: Option<&State>) -> bool {
    state.is_some_and(|state| state.entry.is_file())
}

impl Holdings {
    pub fn of(archive: &Archive) -> Result<Self> {
        let history = history_of(archive)?;
        let mut versions: Vec<HeldVersion> = Vec::new();
        for record in &history.records {
            let inherited = record.parent.map_or(0, |parent| versions[parent].files);
            let came = record.deltas.iter().filter(|delta| is_file(delta.after.as_deref())).count();
            let went = record.deltas.iter().filter(|delta| is_file(delta.before.as_deref())).count();
            versions.push(HeldVersion {
                id: record.id.clone(),
                time: record.label.timestamp(),
                files: (inherited + came).saturating_sub(went),
            });
        }
        let removed = history.removed();
        Ok(Self {
            is_encrypted: archive.has_password(),
            versions,
            thinned: removed.ancestors(),
            forgotten: removed.fingerprint(),
        })
    }

    /// Whether this is a copy of the archive that has `history`, however far each has gone since.
    pub fn is_related_to(&self, history: &History) -> bool {
        let (positions, removed) = (history.positions(), history.removed());
        let is_known = |id: &String| positions.contains_key(id.as_str()) || removed.has_version(id);
        self.versions_new_to(history) < self.versions.len() || self.thinned.iter().any(is_known)
    }

    fn files_by_version(&self) -> HashMap<&str, usize> {
        self.versions.iter().map(|held| (held.id.as_str(), held.files)).collect()
    }

    /// Whether it has every version that `other` has.
    pub fn covers(&self, other: &Self) -> bool {
        let here = self.files_by_version();
        other.versions.iter().all(|held| here.contains_key(held.id.as_str()))
    }

    /// How many of its versions `history` lacks, other than those that were dropped from it.
    pub fn versions_new_to(&self, history: &History) -> usize {
        let (positions, removed) = (history.positions(), history.removed());
        let is_new = |held: &&HeldVersion| match positions.get(held.id.as_str()) {
            Some(&index) => history.records[index].label.timestamp() != held.time,
            None => !removed.has_version(&held.id),
        };
        self.versions.iter().filter(is_new).count()
    }

    /// Fails if writing the archive, whose holdings are `ours`, over this copy would lose something.
    pub fn allow_replacing_by(&self, ours: &Self, history: &History) -> Result<()> {
        if !self.versions.is_empty() && !self.is_related_to(history) {
            return Err(Error::new(ErrorCode::Exists, "is another archive, and not a copy of this one")
                .with_hint("Choose another place."));
        }
        if self.is_encrypted != ours.is_encrypted {
            return Err(Error::new(
                ErrorCode::Exists,
                "only one of this copy and the archive has a password",
            )
            .with_hint("Choose another place."));
        }
        let new = self.versions_new_to(history);
        if new > 0 {
            return Err(Error::new(
                ErrorCode::CopyIsAhead,
                format!("has {} that the archive lacks", counted(new, "version")),
            )
            .with_hint("Nothing was replaced. Combine the archive with its second copy first."));
        }
        // A repair that lost files leaves an archive which verifies.
        let here = ours.files_by_version();
        let has_more =
            |held: &HeldVersion| here.get(held.id.as_str()).is_some_and(|&files| files < held.files);
        let were_forgotten = ours.forgotten.is_some() && ours.forgotten != self.forgotten;
        if !were_forgotten && self.versions.iter().any(has_more) {
            return Err(Error::new(ErrorCode::MissingContents, "has files that the archive has lost")
                .with_hint("Nothing was replaced. Fetch this copy and combine the archive into it, or choose another place."));
        }
        Ok(())
    }
}
