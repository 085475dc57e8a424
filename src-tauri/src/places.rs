//! The files and folders that the user has handed to Sheaf.
//!
//! The page never names a path. It names a place by the number that it got from a drop, a dialog or the
//! list of recents, so it can reach nothing else, and names that are not UTF-8 survive the trip.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};
use sheaf_core::{Error, ErrorCode, Format, Result};
use ts_rs::TS;

use crate::lock::locked;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct PlaceId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum PlaceKind {
    Folder,
    File,
    Missing,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct Place {
    pub id: PlaceId,
    pub name: String,
    /// The name without its extension.
    pub stem: String,
    pub path: String,
    pub parent: String,
    pub kind: PlaceKind,
    /// Set when the file is, or claims to be, an archive.
    pub format: Option<Format>,
}

/// A report, with the place that the work made. A plan has made none.
#[derive(Serialize, TS)]
pub struct Made<T> {
    pub report: T,
    pub place: Option<Place>,
}

/// A name inside a place, or beside it. An empty name is the place itself.
#[derive(Deserialize, TS)]
pub struct Destination {
    pub place: PlaceId,
    pub beside: bool,
    pub name: String,
}

#[derive(Default)]
pub struct Places(Mutex<Known>);

#[derive(Default)]
struct Known {
    paths: Vec<PathBuf>,
    ids: HashMap<PathBuf, PlaceId>,
}

impl Places {
    /// Lets the page use a path. Reads the disk, so it is not for the main thread.
    pub fn grant(&self, path: &Path) -> Place {
        let path = tidy(path);
        let kind = match path.metadata() {
            Ok(facts) if facts.is_dir() => PlaceKind::Folder,
            Ok(_) => PlaceKind::File,
            Err(_) => PlaceKind::Missing,
        };
        let format = if kind == PlaceKind::Folder { None } else { archive_format(&path) };
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        Place {
            id: self.id_of(&path),
            stem: if kind == PlaceKind::Folder { name.clone() } else { stem(&name).to_owned() },
            name,
            path: shown(&path),
            parent: path.parent().map(shown).unwrap_or_default(),
            kind,
            format,
        }
    }

    pub fn grant_all(&self, paths: &[PathBuf]) -> Vec<Place> {
        paths.iter().map(|path| self.grant(path)).collect()
    }

    pub fn path(&self, id: PlaceId) -> Result<PathBuf> {
        let path = locked(&self.0).paths.get(id.0).cloned();
        path.ok_or_else(|| Error::new(ErrorCode::InvalidRequest, "that place was never chosen"))
    }

    pub fn paths(&self, ids: &[PlaceId]) -> Result<Vec<PathBuf>> {
        ids.iter().map(|id| self.path(*id)).collect()
    }

    pub fn destination(&self, destination: &Destination) -> Result<PathBuf> {
        let place = self.path(destination.place)?;
        if destination.name.is_empty() && !destination.beside {
            return Ok(place);
        }
        let parts: Vec<_> = Path::new(&destination.name).components().collect();
        if !matches!(parts[..], [Component::Normal(only)] if only == destination.name.as_str()) {
            return Err(Error::new(ErrorCode::InvalidRequest, "that cannot be a file’s name")
                .with_hint("Type a name without slashes."));
        }
        let folder = place.parent().filter(|_| destination.beside).unwrap_or(&place);
        Ok(folder.join(&destination.name))
    }

    fn id_of(&self, path: &Path) -> PlaceId {
        let Known { paths, ids } = &mut *locked(&self.0);
        *ids.entry(path.to_owned()).or_insert_with(|| {
            paths.push(path.to_owned());
            PlaceId(paths.len() - 1)
        })
    }
}

/// One spelling for each path, so that an archive opened twice gets one tab.
pub fn tidy(path: &Path) -> PathBuf {
    // On Windows `canonicalize` gives `\\?\` paths, which other programs refuse.
    let resolved = if cfg!(windows) { None } else { path.canonicalize().ok() };
    resolved.or_else(|| std::path::absolute(path).ok()).unwrap_or_else(|| path.to_owned())
}

pub fn archive_format(path: &Path) -> Option<Format> {
    // Opening a pipe to look inside would wait for ever.
    let by_content = if path.is_file() { Format::detect(path).ok().flatten() } else { None };
    // A .docx is a ZIP too, but whoever drops one means it as a document.
    by_content.filter(|format| *format != Format::Zip).or_else(|| Format::from_name(path))
}

fn stem(name: &str) -> &str {
    let double =
        [".codebase.json", ".docbase.json", ".jcf.age"].iter().find_map(|ending| name.strip_suffix(ending));
    let stem = double.or_else(|| name.rsplit_once('.').map(|(stem, _)| stem));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// A path as people read it, with `~` for the home folder.
pub fn shown(path: &Path) -> String {
    let home = dirs::home_dir().filter(|home| cfg!(unix) && home.parent().is_some());
    match home.and_then(|home| path.strip_prefix(home).ok()) {
        Some(rest) if rest.as_os_str().is_empty() => "~".into(),
        Some(rest) => format!("~/{}", rest.display()),
        None => path.display().to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_destination_stays_in_or_beside_its_place() {
        let folder = tempfile::tempdir().unwrap();
        let places = Places::default();
        let place = places.grant(folder.path()).id;
        let root = places.path(place).unwrap();
        let resolve =
            |beside, name: &str| places.destination(&Destination { place, beside, name: name.into() });

        assert_eq!(resolve(false, "a.jcf").unwrap(), root.join("a.jcf"));
        assert_eq!(resolve(true, "a.jcf").unwrap(), root.with_file_name("a.jcf"));
        assert_eq!(resolve(false, "").unwrap(), root);
        for name in ["", ".", "..", "../a", "a/b", "/a", "a/"] {
            assert!(resolve(true, name).is_err(), "{name:?}");
        }
    }

    #[test]
    fn an_unknown_place_is_refused() {
        assert_eq!(Places::default().path(PlaceId(0)).unwrap_err().code(), ErrorCode::InvalidRequest);
    }

    #[test]
    fn stems_drop_whole_extensions() {
        assert_eq!(
            ["a.b.jcf", "a.codebase.json", "a.jcf.age", ".env", "a"].map(stem),
            ["a.b", "a", "a", ".env", "a"]
        );
    }
}
