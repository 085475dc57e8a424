//! Which folder an archive came from. It is kept in the user's data folder, since archives travel.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Filter;
use crate::model::{Digest, IoContext, Result};
use crate::user::{Context, save_json};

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
}

/// The two versions between which an interrupted restore left a folder.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct InterruptedRestore {
    /// Restoring this version finishes it.
    pub target: String,
    /// Restoring this version undoes it.
    pub before: String,
    /// The paths that it was limited to, if it was.
    #[serde(default)]
    pub paths: Vec<crate::model::RelPath>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredPath {
    Text(String),
    Bytes(OsString),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct StoredLink {
    /// Only for whoever looks at the file, whose name is a hash.
    archive: String,
    folder: StoredPath,
    filter: Filter,
    interrupted_restore: Option<InterruptedRestore>,
}

fn link_file(archive: &Path, context: &Context) -> Result<PathBuf> {
    let real = dunce::canonicalize(archive).at(archive)?;
    Ok(context
        .data_folder
        .join("links")
        .join(format!("{}.json", Digest::of(real.as_os_str().as_encoded_bytes()))))
}

/// The archive's link, if it has one.
pub fn link(archive: &Path, context: &Context) -> Option<Link> {
    let stored: StoredLink =
        serde_json::from_slice(&fs::read(link_file(archive, context).ok()?).ok()?).ok()?;
    let folder = match stored.folder {
        StoredPath::Text(text) => text.into(),
        StoredPath::Bytes(bytes) => bytes.into(),
    };
    Some(Link { folder, filter: stored.filter, interrupted_restore: stored.interrupted_restore })
}

/// Links an archive to a folder, or to none.
pub fn set_link(archive: &Path, to: Option<(&Path, &Filter)>, context: &Context) -> Result<()> {
    let Some((folder, filter)) = to else {
        let file = link_file(archive, context)?;
        return if file.exists() { fs::remove_file(&file).at(&file) } else { Ok(()) };
    };
    filter.check()?;
    let folder = dunce::canonicalize(folder).at(folder)?;
    store_link(archive, Link { folder, filter: filter.clone(), interrupted_restore: None }, context)
}

pub(crate) fn store_link(archive: &Path, link: Link, context: &Context) -> Result<()> {
    let Link { folder, filter, interrupted_restore } = link;
    let folder = folder.into_os_string().into_string().map_or_else(StoredPath::Bytes, StoredPath::Text);
    let shown = dunce::canonicalize(archive).at(archive)?.display().to_string();
    save_json(
        &link_file(archive, context)?,
        &StoredLink { archive: shown, folder, filter, interrupted_restore },
    )
}

/// Records that a restore of `folder` is under way, or that none is, if that is the linked folder.
pub(crate) fn note_restore(
    archive: &Path,
    folder: &Path,
    restore: Option<InterruptedRestore>,
    context: &Context,
) -> Result<()> {
    let is_linked = |link: &Link| same_file::is_same_file(&link.folder, folder).unwrap_or(false);
    match link(archive, context)
        .filter(|link| (restore.is_some() || link.interrupted_restore.is_some()) && is_linked(link))
    {
        Some(link) => store_link(archive, Link { interrupted_restore: restore, ..link }, context),
        None => Ok(()),
    }
}

/// The name of the folder that an archive was made from, as far as that is known.
pub(crate) fn folder_name(archive: &Path, context: &Context) -> String {
    let linked = link(archive, context).map(|link| link.folder);
    let name = linked.as_deref().and_then(Path::file_name).or(archive.file_prefix());
    name.unwrap_or_default().to_string_lossy().into_owned()
}
