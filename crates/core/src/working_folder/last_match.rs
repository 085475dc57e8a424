//! Works out which state of its archive a linked folder started from.

use super::link::{Baseline, LinkRecord, update_link};
use super::working_copy::{WorkingCopy, named_as};
use crate::archive::{Archive, Identity};
use crate::model::{Entry, Error, ErrorCode, Job, Result, Tree, side_by_side};

/// How many versions back a folder with no record is recognised as lagging behind its archive.
const LAG_VERSIONS: usize = 20;
/// FAT keeps times to two seconds.
const TIME_SLACK_SECONDS: u64 = 2;

pub(super) struct LastMatch {
    pub baseline: Baseline,
    /// The version that the baseline is told against.
    pub index: Option<usize>,
    /// Whether the archive lacks versions that it had when the folder was last saved or restored.
    pub versions_vanished: bool,
}

impl LastMatch {
    pub fn of(archive: &Archive, link: &LinkRecord, working: &WorkingCopy, job: &Job) -> Result<Self> {
        let identity = archive.history().identity();
        let (Some(baseline), Some(known)) = (&link.baseline, &link.identity) else {
            return Self::guess(archive, identity, link, working, job);
        };
        if let Some(index) = unconfirmed_version(archive, link, &identity, job) {
            return Ok(Self::confirm(archive, link, identity, index));
        }
        let lacks = |version: Option<_>| version.is_some_and(|version| identity.index_of(version).is_none());
        let versions_vanished = (lacks(baseline.version) || lacks(known.head)) && !archive.is_stale();
        // Where its version is gone, the nearest earlier one stands in, so that the lost work counts as unsaved.
        let end = baseline.version.and_then(|version| known.index_of(version)).map_or(0, |index| index + 1);
        let index = known.versions[..end].iter().rev().find_map(|&version| identity.index_of(version));
        Ok(Self { baseline: baseline.clone(), index, versions_vanished })
    }

    /// Does what a save would have done last, had it not been stopped.
    fn confirm(archive: &Archive, link: &LinkRecord, identity: Identity, index: usize) -> Self {
        let baseline = Baseline::at(Some(identity.versions[index]));
        // If this cannot be stored, the version is found again next time.
        let _ = update_link(archive.path(), archive.context(), |record| {
            if record
                .unconfirmed_save
                .take_if(|time| Some(&*time) == link.unconfirmed_save.as_ref())
                .is_some()
            {
                record.baseline = Some(baseline.clone());
                record.identity = Some(identity);
            }
        });
        Self { baseline, index: Some(index), versions_vanished: false }
    }

    /// For a link that is new, or from the first release: the version that the folder is most like.
    fn guess(
        archive: &Archive,
        identity: Identity,
        link: &LinkRecord,
        working: &WorkingCopy,
        job: &Job,
    ) -> Result<Self> {
        let history = archive.history();
        let head = named_as(&working.held, archive, archive.tree_at(history.head(), job)?.hashed(job)?)?;
        if link.identity.is_none() && have_nothing_in_common(&head, &working.held) {
            let message =
                format!("shares no file with {}, which was linked under its name", link.folder.display());
            return Err(Error::new(ErrorCode::NotLinked, message)
                .at(archive.path())
                .with_hint("It may be another archive. Link it to its own folder."));
        }
        let (mut index, mut fewest) = (history.head(), differences(&head, &head, working));
        for earlier in std::iter::successors(index, |&at| history.parent(at)).skip(1).take(LAG_VERSIONS) {
            if fewest == 0 {
                break;
            }
            let Ok(tree) = archive.tree_at(Some(earlier), job).and_then(|tree| tree.hashed(job)) else {
                continue;
            };
            let count = differences(&tree, &head, working);
            if count < fewest {
                (index, fewest) = (Some(earlier), count);
            }
        }
        let baseline = Baseline::at(index.map(|index| identity.versions[index]));
        // If this cannot be stored, the same guess is made next time.
        let _ = update_link(archive.path(), archive.context(), |record| {
            if record.baseline.is_none() && !working.is_empty() {
                record.baseline = Some(baseline.clone());
                record.identity = Some(identity);
            }
        });
        Ok(Self { baseline, index, versions_vanished: false })
    }
}

/// The version of a save that reached the archive, and was stopped before it reached the link.
fn unconfirmed_version(
    archive: &Archive,
    link: &LinkRecord,
    identity: &Identity,
    job: &Job,
) -> Option<usize> {
    let (time, known) = (link.unconfirmed_save.as_ref()?, link.identity.as_ref()?);
    let is_new = |index: &usize| known.index_of(identity.versions[*index]).is_none();
    let has_time =
        |index: &usize| archive.history().label(*index, job).is_ok_and(|label| label.timestamp() == *time);
    (0..identity.versions.len()).filter(is_new).find(has_time)
}

fn have_nothing_in_common(version: &Tree, folder: &Tree) -> bool {
    let contents: foldhash::HashSet<_> =
        folder.files().filter(|file| file.size > 0).filter_map(|file| file.hash).collect();
    let is_shared = |file: &Entry| {
        folder.get(file.path.as_str()).is_some() || file.hash.is_some_and(|hash| contents.contains(&hash))
    };
    version.files().next().is_some() && folder.files().next().is_some() && !version.files().any(is_shared)
}

/// How many files speak against the folder having started from `version`. A file that its user typed
/// back to what it once was has a new time, and does not speak for an earlier version.
fn differences(version: &Tree, head: &Tree, working: &WorkingCopy) -> usize {
    let seen_last_time = working.scan.as_ref().map(|scan| scan.seen_last_time());
    let was_there = |saved: &Entry| seen_last_time.as_ref().is_some_and(|seen| seen(saved));
    let is_there = |saved: &Entry, found: &Entry| {
        let is_newest = head.get(saved.path.as_str()).is_some_and(|newest| newest.same_contents(saved));
        let seconds_apart =
            saved.modified.zip(found.modified).map(|(a, b)| a.as_second().abs_diff(b.as_second()));
        saved.same_contents(found)
            && (is_newest || seconds_apart.is_some_and(|apart| apart <= TIME_SLACK_SECONDS))
    };
    let differs = |pair: &(Option<&Entry>, Option<&Entry>)| match *pair {
        (Some(saved), _) if !saved.is_file() || was_there(saved) => false,
        (Some(saved), Some(found)) => !is_there(saved, found),
        (saved, found) => saved.or(found).is_some_and(Entry::is_file),
    };
    side_by_side(version, &working.held).filter(differs).count()
}
