//! Makes a tree of a ZIP's entries, mending what other archivers get wrong.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::contents::Members;
use super::directory::{self, Listed};
use super::names::{self, NameHints, NameReading};
use crate::disk::ArchiveFile;
use crate::formats::text::excerpt;
use crate::formats::{Password, Snapshot};
use crate::model::{Entry, Error, IoContext, Kind, Label, RelPath, Result, Tree, limits};

/// How many repeated names are told one by one.
const NAMED_REPEATS: usize = 10;

pub(crate) struct PlainZip {
    pub snapshot: Snapshot,
    pub doubts: Doubts,
}

/// What only the user can settle.
#[derive(Clone, Default)]
pub(crate) struct Doubts {
    pub name_readings: Vec<NameReading>,
    /// A file that needs a password, if any does.
    pub encrypted_file: Option<RelPath>,
}

struct Placed {
    entry: Entry,
    /// Its place in the ZIP's directory.
    index: usize,
}

pub(crate) fn read(
    path: &Path,
    file: ArchiveFile,
    hints: NameHints<'_>,
    password: &Password,
) -> Result<PlainZip> {
    let listed = directory::list(&file)?;
    let names = names::decode(&listed, hints);
    let mut warnings = Vec::new();
    if let Some(guess) = names.readings.first().filter(|_| hints.chosen.is_none()) {
        warnings.push(guess_warning(guess));
    }
    let mut placed = place(&listed, &names.all, &mut warnings)?;
    rename_repeats(&mut placed, &mut warnings)?;

    let files = placed.iter().filter(|one| one.entry.is_file());
    let encrypted = files.clone().filter(|one| listed[one.index].entry.encrypted());
    let encrypted_file = encrypted.min_by_key(|one| one.entry.size).map(|one| one.entry.path.clone());
    let by_path = files.map(|one| (one.entry.path.clone(), one.index)).collect();
    let members = Members {
        path: path.to_owned(),
        file,
        listed,
        by_path,
        password: password.clone(),
        key: Default::default(),
    };
    for link in placed.iter_mut().filter(|one| one.entry.kind == Kind::Symlink) {
        link.entry.target = Some(link_target(&members, link.index).at(link.entry.path.as_str())?);
    }
    let tree = Tree::new(placed.into_iter().map(|one| one.entry).collect(), Arc::new(members))?;
    Ok(PlainZip {
        snapshot: Snapshot { tree, label: Label::default(), warnings },
        doubts: Doubts { name_readings: names.readings, encrypted_file },
    })
}

fn guess_warning(guess: &NameReading) -> String {
    let example = excerpt(guess.names.first().map_or("", String::as_str));
    format!(
        "it does not say which code page its names are in. The guess is {}, {}, as in {example}; \
         if that is wrong, choose another (--code-page)",
        guess.code_page, guess.label
    )
}

fn place(listed: &[Listed], names: &[String], warnings: &mut Vec<String>) -> Result<Vec<Placed>> {
    let (mut placed, mut first_rooted) = (Vec::new(), None);
    for (index, (one, name)) in listed.iter().zip(names).enumerate() {
        let (relative, kind) = (name.trim_start_matches('/'), one.kind(name));
        if kind == Kind::Directory && matches!(relative, "" | "." | "./") {
            continue;
        }
        if relative.len() < name.len() {
            first_rooted.get_or_insert(name);
        }
        let entry = Entry {
            size: if kind == Kind::File { one.entry.size() } else { 0 },
            mode: one.attributes.mode.map(|mode| open_to_owner(mode & 0o7777, kind)),
            modified: one.attributes.modified,
            ..Entry::new(RelPath::new(relative)?, kind)
        };
        if !is_finder_metadata(&entry) {
            placed.push(Placed { entry, index });
        }
    }
    if let Some(name) = first_rooted {
        warnings.push(format!("the leading “/” is dropped from names such as {}", excerpt(name)));
    }
    Ok(placed)
}

/// Some archivers give folders a file's mode, or give files none.
fn open_to_owner(mode: u32, kind: Kind) -> u32 {
    match kind {
        Kind::Directory if mode & 0o500 != 0o500 => mode | 0o700 | (mode & 0o044) >> 2,
        Kind::File if mode & 0o400 == 0 => mode | 0o600,
        _ => mode,
    }
}

/// Finder keeps each file's labels and icon as `__MACOSX/…/._NAME`.
fn is_finder_metadata(entry: &Entry) -> bool {
    entry.path.as_str().split('/').next() == Some("__MACOSX")
        && (entry.is_directory() || entry.path.name().starts_with("._") || entry.path.name() == ".DS_Store")
}

/// Numbers each file whose name is taken. A link that has entries below it is left to be refused.
fn rename_repeats(placed: &mut [Placed], warnings: &mut Vec<String>) -> Result<()> {
    let paths: Vec<RelPath> = placed.iter().map(|one| one.entry.path.clone()).collect();
    let mut folders = HashSet::default();
    for (one, path) in placed.iter().zip(&paths) {
        let own = one.entry.is_directory().then_some(path.as_str());
        for folder in own.into_iter().chain(path.ancestors()) {
            if !folders.insert(folder) {
                break;
            }
        }
    }
    let mut taken: HashSet<RelPath> = paths.iter().cloned().collect();
    let (mut last_number, mut repeats) = (HashMap::<&RelPath, u64>::default(), 0);
    for (one, path) in placed.iter_mut().zip(&paths).filter(|(one, _)| !one.entry.is_directory()) {
        let is_repeat =
            last_number.contains_key(path) || one.entry.is_file() && folders.contains(path.as_str());
        let number = last_number.entry(path).or_insert(1);
        if !is_repeat {
            continue;
        }
        while taken.contains(&one.entry.path) || folders.contains(one.entry.path.as_str()) {
            *number += 1;
            one.entry.path = numbered(path, *number)?;
        }
        taken.insert(one.entry.path.clone());
        repeats += 1;
        if repeats <= NAMED_REPEATS {
            let (old, new) = (excerpt(path.as_str()), excerpt(one.entry.path.name()));
            warnings.push(format!("it has {old} more than once; all are kept, one as {new}"));
        }
    }
    if repeats > NAMED_REPEATS {
        warnings.push(format!("{} more repeated names are numbered likewise", repeats - NAMED_REPEATS));
    }
    Ok(())
}

/// `Scan.pdf` becomes `Scan (2).pdf`.
fn numbered(path: &RelPath, number: u64) -> Result<RelPath> {
    let name = match path.name().rsplit_once('.') {
        Some((stem, extension)) if !stem.is_empty() => format!("{stem} ({number}).{extension}"),
        _ => format!("{} ({number})", path.name()),
    };
    RelPath::under(path.parent().as_ref(), &name)
}

fn link_target(members: &Members, index: usize) -> Result<String> {
    let listed = &members.listed[index];
    if listed.entry.size() > limits::PATH_BYTES as u64 {
        return Err(Error::damaged("the link's target is too long"));
    }
    let mut target = Vec::new();
    members.stream(listed)?.read_to_end(&mut target)?;
    String::from_utf8(target).map_err(|_| Error::damaged("the link's target is not UTF-8"))
}
