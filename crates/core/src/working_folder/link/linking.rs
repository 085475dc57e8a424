//! Makes, reads and changes links.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::baseline::Baseline;
use super::finding::{find, read_identity, renamed_nearby};
use super::keeping::Keeping;
use super::record::{FileId, Filed, InterruptedRestore, LinkRecord, Links, folder_inode, real_path};
use crate::archive::{Archive, Identity};
use crate::disk::{self, canonicalize};
use crate::model::{Error, ErrorCode, IoContext, Job, Result};
use crate::user::Context;
use crate::working_folder::rules::Filter;

/// An archive's linked folder: the default for commit, status and restore.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Link {
    /// The folder, or the single file.
    #[serde(serialize_with = "crate::model::shown_path")]
    #[cfg_attr(feature = "ts", ts(type = "string"))]
    pub folder: PathBuf,
    /// What is taken from it.
    pub filter: Filter,
    /// A restore that began to change the folder and did not end.
    pub interrupted_restore: Option<InterruptedRestore>,
    /// How the folder is looked after with nobody at the window.
    pub keeping: Keeping,
}

impl From<LinkRecord> for Link {
    fn from(record: LinkRecord) -> Self {
        let LinkRecord { folder, filter, interrupted_restore, keeping, .. } = record;
        Self { folder, filter, interrupted_restore, keeping }
    }
}

/// The archive's link, if it has one. It follows an archive that was renamed or moved.
pub fn link(archive: &Path, context: &Context) -> Option<Link> {
    let archive = canonicalize(archive).ok()?;
    current_record(&archive, context, || read_identity(&archive, context)).map(Link::from)
}

/// The link of an open archive. One that is sealed under an earlier password does not count, or a save
/// would take the files that it leaves out.
pub(crate) fn link_of(archive: &Archive) -> Option<LinkRecord> {
    current_record(&real_path(archive.path()), archive.context(), || Some(archive.history().identity()))
        .filter(|record| !record.is_locked())
}

/// The link under an archive's path, which may turn out to be another archive's.
pub(crate) fn probable_link(archive: &Path, context: &Context) -> Option<LinkRecord> {
    Some(Links(context).at(&real_path(archive))?.record)
}

/// Finds a link, and stores where its archive now is, so that the next search is short.
fn current_record(
    archive: &Path,
    context: &Context,
    identity: impl FnOnce() -> Option<Identity>,
) -> Option<LinkRecord> {
    let (links, file_id) = (Links(context), FileId::of(archive));
    let mut is_unreadable = false;
    let Filed { file, record } = find(archive, links, || {
        let found = identity();
        is_unreadable = found.is_none();
        found
    })?;
    let mut record = record.unsealed(context);
    let has_moved = links.at(archive).is_none_or(|filed| filed.file != file);
    // A file that could not be read may yet turn out to be another archive.
    if has_moved || (record.identity.is_some() && record.archive_file != file_id && !is_unreadable) {
        let as_found = fs::read(&file).ok();
        record.archive_file = file_id;
        // Only a saving of time, so it gives way to any failure and to any other writer.
        if let Ok(_lock) = links.lock()
            && links.at(archive).is_none_or(|now| has_moved || now.record.identity == record.identity)
            && fs::read(&file).ok() == as_found
        {
            let _ = links.store(&record, Some(&file));
        }
    }
    Some(record)
}

/// Every link with its archive's last known path, also where the archive or the folder is absent.
pub fn linked_archives(context: &Context) -> Vec<(PathBuf, Link)> {
    let links = Links(context);
    let mut listed = Vec::new();
    for filed in links.all() {
        let is_in_place = filed.record.archive_file == FileId::of(&filed.record.archive);
        let renamed = if is_in_place { None } else { renamed_nearby(&filed.record) };
        if let Some(followed) = renamed.and_then(|archive| Some((archive.clone(), link(&archive, context)?)))
        {
            listed.push(followed);
        } else if !links.is_set_aside(&filed) {
            listed.push((filed.record.archive.clone(), filed.record.into()));
        }
    }
    listed.sort_by(|a, b| a.0.cmp(&b.0));
    listed.dedup_by(|a, b| a.0 == b.0);
    listed
}

/// Links an archive to a folder, or to none.
pub fn set_link(archive: &Path, to: Option<(&Path, &Filter)>, context: &Context) -> Result<()> {
    let archive = canonicalize(archive).at(archive)?;
    let links = Links(context);
    let Some((folder, filter)) = to else {
        let own = find(&archive, links, || read_identity(&archive, context));
        return own.map_or(Ok(()), |filed| disk::remove_file(&filed.file).at(&filed.file));
    };
    filter.check()?;
    let identity = read_identity(&archive, context);
    let mut record = new_record(&archive, folder, filter, identity.clone())?;
    let _lock = links.lock()?;
    let Some(Filed { file, record: earlier }) = find(&archive, links, || identity) else {
        return links.store(&record, None);
    };
    let earlier = earlier.unsealed(context);
    record.keeping = earlier.keeping;
    // A folder that is gone is taken to have moved here, as it was.
    if earlier.baseline.is_some() && (earlier.folder == record.folder || !earlier.folder.exists()) {
        record.baseline = earlier.baseline;
        record.identity = earlier.identity;
    }
    links.store(&record, Some(&file))
}

/// Links an archive to a folder that has just been saved in it, or written from it.
pub(crate) fn link_new(
    archive: &Path,
    folder: &Path,
    filter: &Filter,
    identity: Identity,
    baseline: Baseline,
    context: &Context,
) -> Result<()> {
    let record = new_record(&real_path(archive), folder, filter, Some(identity))?;
    let _lock = Links(context).lock()?;
    Links(context).store(&LinkRecord { baseline: Some(baseline), ..record }, None)
}

fn new_record(
    archive: &Path,
    folder: &Path,
    filter: &Filter,
    identity: Option<Identity>,
) -> Result<LinkRecord> {
    Ok(LinkRecord {
        archive: archive.to_owned(),
        folder: canonicalize(folder).at(folder)?,
        filter: filter.clone(),
        interrupted_restore: None,
        keeping: Keeping::default(),
        identity,
        baseline: None,
        unconfirmed_save: None,
        archive_file: FileId::of(archive),
        folder_inode: folder_inode(folder),
        sealed: None,
    })
}

/// Gives a link to the file that has taken its archive's place, under that file's password if it has one.
pub(crate) fn move_link(record: LinkRecord, to: &Path, context: &Context) -> Result<()> {
    let (links, archive) = (Links(context), real_path(to));
    let _lock = links.lock()?;
    let from = links.at(&record.archive).map(|filed| filed.file);
    let moved = LinkRecord { archive_file: FileId::of(&archive), archive, sealed: None, ..record };
    links.store(&moved, from.as_deref())
}

/// Changes the link that has just been found for an archive, which may have been written since.
pub(crate) fn update_link(
    archive: &Path,
    context: &Context,
    change: impl FnOnce(&mut LinkRecord),
) -> Result<()> {
    let (links, real) = (Links(context), real_path(archive));
    let _lock = links.lock()?;
    let Some(Filed { file, record: before }) = links.at(&real) else {
        return Err(Error::new(ErrorCode::NotLinked, "has no linked folder").at(archive));
    };
    let before = before.unsealed(context);
    let mut record = before.clone();
    change(&mut record);
    if record.identity != before.identity {
        record.archive_file = FileId::of(&real);
        record.folder_inode = folder_inode(&record.folder).or(before.folder_inode);
    }
    if record == before { Ok(()) } else { links.store(&record, Some(&file)) }
}

/// Changes how an archive's folder is looked after. The archive itself may be absent.
pub fn update_keeping(archive: &Path, context: &Context, change: impl FnOnce(&mut Keeping)) -> Result<()> {
    if archive.exists() && link(archive, context).is_none() {
        return Err(Error::new(ErrorCode::NotLinked, "has no linked folder").at(archive));
    }
    update_link(archive, context, |record| change(&mut record.keeping))
}

/// Makes a link rely on no version but the head, before others are dropped.
pub(crate) fn anchor_at_head(archive: &Archive, job: &Job) -> Result<()> {
    let Some(baseline) = link_of(archive).and_then(|record| record.baseline) else { return Ok(()) };
    let identity = archive.history().identity();
    let Some(index) = baseline.version.and_then(|version| identity.index_of(version)) else { return Ok(()) };
    let (matched, head) =
        (archive.tree_at(Some(index), job)?, archive.tree_at(archive.history().head(), job)?);
    update_link(archive.path(), archive.context(), |record| {
        record.baseline = Some(baseline.moved(&matched, identity.head, &head));
        record.identity = Some(identity);
    })
}

/// The name of the folder that an archive was made from, as far as that is known.
pub(crate) fn folder_name(archive: &Archive) -> String {
    let linked = link_of(archive).map(|link| link.folder);
    let name = linked.as_deref().and_then(Path::file_name).or(archive.path().file_prefix());
    name.unwrap_or_default().to_string_lossy().into_owned()
}
