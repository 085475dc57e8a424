//! Chooses the automatic versions that age has made spare.

use std::collections::BTreeSet;

use foldhash::HashSet;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::archive::Archive;
use crate::model::{Change, ChangeKind, Job, RelPath, Result, Version, parse_time};
use crate::operations::looking::sweeping::sweeping_versions;
use crate::working_folder::link;

const DAY: SignedDuration = SignedDuration::from_hours(24);
const WEEK: SignedDuration = SignedDuration::from_hours(24 * 7);
const THREE_MONTHS: SignedDuration = SignedDuration::from_hours(24 * 92);

/// Leaves all of the last day, and the last version of each hour for a week, of each day for three
/// months and of each week after that. Gives the indexes of the rest.
pub(crate) fn thinned_by_age(archive: &Archive, now: Timestamp, job: &Job) -> Result<BTreeSet<usize>> {
    let versions = archive.versions();
    let mut children = vec![Vec::new(); versions.len()];
    for index in 0..versions.len() {
        if let Some(parent) = archive.history().parent(index) {
            children[parent].push(index);
        }
    }
    let protected = protected(archive, job)?;
    let zone = TimeZone::system();
    let mut spare = BTreeSet::new();
    for (index, version) in versions.iter().enumerate() {
        // The end of a line of work stays, and so does a fork.
        let [child] = children[index][..] else { continue };
        let is_named = !version.automatic || !version.tags.is_empty() || !version.refs.is_empty();
        if !is_named && !protected.contains(&index) && stands_for(&versions[child], version, now, &zone) {
            spare.insert(index);
        }
    }
    Ok(spare)
}

/// Whether `later` falls in the same hour, day or week as `version`, whichever its age calls for.
fn stands_for(later: &Version, version: &Version, now: Timestamp, zone: &TimeZone) -> bool {
    let (Some(time), Some(later)) = (parse_time(&version.timestamp), parse_time(&later.timestamp)) else {
        return false;
    };
    let age = now.duration_since(time);
    let (time, later) = (zone.to_datetime(time), zone.to_datetime(later));
    if age < DAY {
        return false;
    }
    if age < WEEK {
        return time.date() == later.date() && time.hour() == later.hour();
    }
    if age < THREE_MONTHS {
        return time.date() == later.date();
    }
    let (week, later_week) = (time.date().iso_week_date(), later.date().iso_week_date());
    week.year() == later_week.year() && week.week() == later_week.week()
}

/// The versions that stay at any age. Where the next thinning could not tell why a version is
/// here without the one after it, that one stays too.
fn protected(archive: &Archive, job: &Job) -> Result<HashSet<usize>> {
    let mut protected: HashSet<usize> = archive.history().head().into_iter().collect();
    for version in sweeping_versions(archive) {
        let index = version.number as usize - 1;
        protected.insert(index);
        protected.extend(archive.history().parent(index));
    }
    let mut used_later: HashSet<RelPath> = HashSet::default();
    for index in (0..archive.history().count()).rev() {
        job.check()?;
        let changes = archive.history().changes(index, job)?;
        for change in changes.iter().filter(|change| ends_a_file(change)) {
            protected.extend(archive.history().parent(index));
            if used_later.contains(&change.path) {
                protected.insert(index);
            }
        }
        used_later.extend(changes.into_iter().map(|change| change.path));
    }
    protected.extend(named_by_link(archive).iter().filter_map(|id| archive.index_of(id).ok()));
    Ok(protected)
}

/// A file is deleted, or a folder or a link takes its place.
fn ends_a_file(change: &Change) -> bool {
    let Some(old) = change.old.as_ref().filter(|old| !old.is_directory()) else { return false };
    change.kind == ChangeKind::Deleted || change.new.as_ref().is_some_and(|new| new.kind != old.kind)
}

fn named_by_link(archive: &Archive) -> Vec<String> {
    let Some(link) = link(archive.path(), archive.context()) else { return Vec::new() };
    let mut ids = Vec::from_iter(link.keeping.before_sweeping);
    if let Some(restore) = link.interrupted_restore {
        ids.extend([restore.target, restore.before]);
    }
    ids
}
