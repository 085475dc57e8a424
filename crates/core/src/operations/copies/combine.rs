//! Brings another copy's versions into an archive, and joins what both did.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::combining::{NewHead, Plan};
use super::holdings::{are_related, history_of};
use super::place::readable_copy;
use super::second_copy::{Note, no_second_copy};
use crate::archive::{Archive, version_at};
use crate::model::{Change, ErrorCode, Job, RelPath, Result, Tree, Version, compare};
use crate::operations::looking::status::status;
use crate::operations::restoring::request::RestoreRequest;
use crate::operations::restoring::restore::restore;
use crate::operations::saving::commit::{CommitRequest, commit};
use crate::user::{Context, PASSWORD_NOT_KEPT};
use crate::working_folder::link_of;

/// What to combine.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CombineRequest {
    /// The archive that takes the other's versions.
    pub archive: PathBuf,
    /// The other copy, or the folder or bucket that has it; by default the second copy. It is left untouched.
    pub other: Option<PathBuf>,
    /// Only reports the plan.
    pub dry_run: bool,
}

/// A file that both sides changed in ways that cannot be merged.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct BothKept {
    /// Its name, which ours keeps.
    pub path: RelPath,
    /// The name that the other now has.
    pub copy: RelPath,
}

/// What combining did, or in a dry run would do.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Combined {
    /// The other copy's versions that were not here.
    pub brought: Vec<Version>,
    /// Its tags and refs that were not here.
    pub names: Vec<String>,
    /// Whether both had gone on, so that a new version joins them.
    pub joins: bool,
    /// The newest version afterwards, if that is another; none in a dry run.
    pub version: Option<Version>,
    /// What changes in the newest files.
    pub changes: Vec<Change>,
    /// Texts that now have both sides' edits.
    pub merged: Vec<RelPath>,
    /// Files of which both sides' are kept.
    pub kept_twice: Vec<BothKept>,
    /// Files that stay, since one side edited what the other deleted.
    pub undeleted: Vec<RelPath>,
    /// How many of its versions stay out, since they were thinned here.
    pub left_out_versions: u32,
    /// Its files that stay out, since they were forgotten here.
    pub left_out_files: Vec<RelPath>,
    /// How many unsaved changes the linked folder had. They are saved first.
    pub unsaved: u32,
    /// The linked folder, if it follows.
    #[serde(serialize_with = "crate::model::shown_optional_path")]
    #[cfg_attr(feature = "ts", ts(type = "string | null"))]
    pub folder: Option<PathBuf>,
    /// The id of the version to restore to undo this.
    pub undo: Option<String>,
}

/// Brings in every version of another copy of the archive. If both have gone on, a new version joins them.
/// The linked folder is saved first, and follows.
pub fn combine(request: &CombineRequest, context: &Context, job: &Job) -> Result<Combined> {
    let archive = Archive::open(&request.archive, context, job)?;
    let place = match &request.other {
        Some(other) => other.clone(),
        None => Note::of(&archive).ok_or_else(|| no_second_copy(archive.path()))?.place().to_owned(),
    };
    let copy = readable_copy(&place, archive.path(), Some(history_of(&archive)?), context, job)?;
    let (other, name) = (Archive::open(&copy.path, context, job)?, Path::new(&copy.name));
    if other.has_unsaved_content() {
        job.warn(format!(
            "{}: has edits that are in no version; save them there, and combine again",
            copy.name
        ));
    }
    if other.has_password() && !archive.has_password() {
        job.warn(PASSWORD_NOT_KEPT);
    }
    let working = Working::read(&archive, job)?;
    let plan = Plan::new(&archive, &working.tree, &other, name, job)?;
    if request.dry_run {
        return report(&plan, &archive, &working, job);
    }
    let combined = if plan.changes_anything {
        let (path, moves_head) = (archive.path().to_owned(), !matches!(plan.head, NewHead::Same));
        // Some disks cannot replace a file that is open.
        let working = Working { tree: Tree::empty(), ..working };
        drop((plan, archive));
        carry_out(&path, working, moves_head, &other, name, job)?
    } else {
        report(&plan, &archive, &working, job)?
    };
    Note::note_combined(&request.archive, context)?;
    Ok(combined)
}

/// Whether two archives are copies of one, however far each has gone since, so that they can be combined.
pub fn are_copies(one: &Archive, other: &Archive) -> bool {
    are_related(one, other).unwrap_or(false)
}

/// The newest files as the user knows them: the linked folder's, if it has unsaved changes.
struct Working {
    tree: Tree,
    unsaved: u32,
    folder: Option<PathBuf>,
}

impl Working {
    fn read(archive: &Archive, job: &Job) -> Result<Self> {
        let saved = Self { tree: archive.tree(None, job)?, unsaved: 0, folder: None };
        let Some(link) = link_of(archive) else { return Ok(saved) };
        match status(archive, None, job) {
            // Where an older copy was put back, what seems unsaved is what the other copy is about to bring.
            Ok(status) if status.changes.is_empty() || status.versions_vanished => {
                Ok(Self { folder: Some(link.folder), ..saved })
            }
            Ok(status) => Ok(Self {
                tree: status.tree.hashed(job)?,
                unsaved: status.changes.len() as u32,
                folder: Some(link.folder),
            }),
            Err(error) if error.code() != ErrorCode::Cancelled => {
                job.warn(format!("the linked folder does not follow: {error}"));
                Ok(saved)
            }
            Err(error) => Err(error),
        }
    }
}

fn carry_out(
    path: &Path,
    working: Working,
    moves_head: bool,
    other: &Archive,
    name: &Path,
    job: &Job,
) -> Result<Combined> {
    let context = other.context();
    if moves_head && working.unsaved > 0 {
        let message = "Unsaved changes before combining".into();
        commit(&CommitRequest { archive: path.to_owned(), message, ..Default::default() }, context, job)?;
    }
    let mut combined = {
        let (archive, _lock) = Archive::open_to_change(path, false, context, job)?;
        let working = Working { tree: archive.tree(None, job)?, ..working };
        let plan = Plan::new(&archive, &working.tree, other, name, job)?;
        let combined = report(&plan, &archive, &working, job)?;
        plan.write(&archive, name, job)?;
        combined
    };
    if combined.undo.is_none() {
        return Ok(combined);
    }
    // The versions are in. A folder that cannot follow now is only behind, and can catch up later.
    let _finishing = job.beyond_cancelling();
    combined.version = Archive::open(path, context, job)?.head().cloned();
    let catch_up = RestoreRequest { archive: path.to_owned(), catch_up: true, ..Default::default() };
    if combined.folder.is_some()
        && let Err(error) = restore(&catch_up, context, job)
    {
        job.warn(format!("the copies are combined, but the linked folder has not followed: {error}"));
        combined.folder = None;
    }
    Ok(combined)
}

fn report(plan: &Plan, archive: &Archive, working: &Working, job: &Job) -> Result<Combined> {
    let new = archive.history().count()..plan.combined.records.len();
    let mut report = Combined {
        brought: new.map(|index| version_at(&plan.combined, index)).collect(),
        names: plan.new_names.clone(),
        left_out_versions: plan.dropped_here.len() as u32,
        left_out_files: plan.forgotten_here.clone(),
        ..Combined::default()
    };
    let tree = match &plan.head {
        NewHead::Same => return Ok(report),
        NewHead::Theirs { tree, .. } => tree,
        NewHead::Join { joined, .. } => {
            report.joins = true;
            report.merged.clone_from(&joined.merged);
            report.undeleted.clone_from(&joined.undeleted);
            let both = joined.kept_twice.iter().cloned();
            report.kept_twice = both.map(|twice| BothKept { path: twice.path, copy: twice.copy }).collect();
            &joined.tree
        }
    };
    report.changes = compare(&working.tree, tree, job)?;
    report.unsaved = working.unsaved;
    report.folder.clone_from(&working.folder);
    report.undo = archive.head().map(|head| head.id.clone());
    Ok(report)
}
