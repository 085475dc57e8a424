//! Lists a folder and all below it, on all cores.

use std::fs::{self, DirEntry, Metadata};
use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::contents::why_unreadable;
use super::hash_cache::Known;
use super::online_only::{ONLINE_ONLY, is_online_only, stands_in_for};
use super::owners::{Owners, special};
use crate::disk::{Stamp, canonicalize, is_temporary, platform};
use crate::model::{Entry, IoContext, Job, Kind, RelPath, Result, SkipReason, Skipped};
use crate::working_folder::own_files::OwnFiles;
use crate::working_folder::rules::{GIT_IGNORE, IgnoreRules, Rules, SHEAF_IGNORE};

pub(super) struct Walker<'a> {
    pub root: &'a Path,
    pub rules: &'a Rules,
    pub own_files: &'a OwnFiles,
    pub known: Known<'a>,
    pub owners: Owners,
    pub job: &'a Job,
}

#[derive(Default)]
pub(super) struct Listing {
    pub entries: Vec<Entry>,
    pub stamps: Vec<(RelPath, Stamp)>,
    pub skipped: Vec<Skipped>,
    /// Still to be listed, each with the rules of the folder that it is in.
    folders: Vec<(RelPath, IgnoreRules)>,
}

impl Listing {
    fn make_room(&mut self, entries: usize) {
        self.entries.reserve(entries);
        self.stamps.reserve(entries);
    }

    fn skip(&mut self, path: impl ToString, reason: SkipReason, detail: impl Into<String>) {
        self.skipped.push(Skipped::new(path, reason, detail));
    }

    /// Something that vanishes between two calls was simply not there.
    fn skip_unless_gone(&mut self, path: &RelPath, error: &io::Error) {
        if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) {
            self.skip(path, SkipReason::Unreadable, why_unreadable(error));
        }
    }
}

impl Walker<'_> {
    /// Only the root itself has to be readable.
    pub fn walk(&self) -> Result<Listing> {
        self.job.begin("Looking through the folder", 0);
        let mut found = self.list(None, &self.rules.around_root()).at(self.root)?;
        while !found.folders.is_empty() {
            let level = std::mem::take(&mut found.folders);
            let listings: Vec<_> =
                level.par_iter().map(|(folder, rules)| self.list(Some(folder), rules)).collect();
            self.job.advance(level.len() as u64)?;
            found.make_room(listings.iter().flatten().map(|listing| listing.entries.len()).sum());
            for ((folder, _), listing) in level.iter().zip(listings) {
                match listing {
                    Ok(listing) => {
                        found.entries.extend(listing.entries);
                        found.stamps.extend(listing.stamps);
                        found.skipped.extend(listing.skipped);
                        found.folders.extend(listing.folders);
                    }
                    Err(error) => found.skip(folder, SkipReason::Unreadable, why_unreadable(&error)),
                }
            }
        }
        Ok(found)
    }

    fn list(&self, folder: Option<&RelPath>, above: &IgnoreRules) -> io::Result<Listing> {
        self.job.check()?;
        folder.map_or(Ok(()), |folder| self.job.read_step(folder))?;
        let here = folder.map_or_else(|| self.root.to_owned(), |folder| folder.on_disk(self.root));
        let mut children = Vec::new();
        let (mut has_git, mut ignore_files) = (false, Vec::new());
        for child in fs::read_dir(&here)? {
            let child = child?;
            let name = child.file_name();
            has_git |= name == ".git";
            if (name == GIT_IGNORE || name == SHEAF_IGNORE) && child.file_type()?.is_file() {
                ignore_files.push(name.clone());
            }
            children.push((name, child));
        }
        // Each level then comes out nearly in order, and sorting the whole tree costs little.
        children.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        let read = |name: &str| {
            ignore_files.iter().find(|file| *file == name)?;
            let file = here.join(name);
            let warn = |error: &io::Error| {
                self.job.warn(format!(
                    "{}: its rules do not count, as {}",
                    file.display(),
                    why_unreadable(error)
                ));
            };
            fs::read(&file).inspect_err(warn).ok()
        };
        let rules = self.rules.inside(folder, above, has_git, read);

        let mut listing = Listing::default();
        listing.make_room(children.len());
        for (name, child) in children.iter().filter(|(name, _)| !is_temporary(name)) {
            match RelPath::under(folder, &name.to_string_lossy()) {
                Ok(path) => self.visit(path, name.to_str().is_some(), child, &rules, &mut listing),
                Err(fault) => listing.skip(child.path().display(), SkipReason::BadName, fault.message()),
            }
        }
        Ok(listing)
    }

    fn visit(
        &self,
        path: RelPath,
        is_utf8: bool,
        child: &DirEntry,
        rules: &IgnoreRules,
        listing: &mut Listing,
    ) {
        if let Some(own) = self.own_files.claim(&path) {
            return listing.skipped.push(own);
        }
        let is_directory = child.file_type().is_ok_and(|kind| kind.is_dir());
        if let Some(why) = self.rules.refusal(rules, &path, is_directory) {
            return listing.skip(path, SkipReason::Ignored, why);
        }
        if !is_utf8 {
            return listing.skip(path, SkipReason::BadName, "its name is not UTF-8");
        }
        if let Some(Ok(absent)) =
            stands_in_for(path.name()).map(|name| RelPath::under(path.parent().as_ref(), name))
            && !absent.on_disk(self.root).exists()
        {
            return listing.skip(absent, SkipReason::Unreadable, ONLINE_ONLY);
        }
        match child.metadata() {
            Ok(metadata) => {
                if metadata.is_dir() {
                    listing.folders.push((path.clone(), rules.clone()));
                }
                self.add(path, &metadata, listing);
            }
            Err(error) => listing.skip_unless_gone(&path, &error),
        }
    }

    pub fn add(&self, path: RelPath, metadata: &Metadata, listing: &mut Listing) {
        // Before the file is opened for its stamp, since some sync programs fetch it at any opening.
        if metadata.is_file() && is_online_only(metadata) {
            return listing.skip(path, SkipReason::Unreadable, ONLINE_ONLY);
        }
        let stamp = Stamp::at(&path.on_disk(self.root), metadata);
        let mut entry = Entry::new(path, Kind::Other);
        entry.mode = platform::mode_of(metadata);
        entry.modified = jiff::Timestamp::from_nanosecond(stamp.modified).ok();
        entry.owner = self.owners.of(metadata);
        if metadata.is_file() {
            entry.kind = Kind::File;
            entry.size = stamp.size;
            entry.hash = self.known.hash(&entry.path, &stamp);
        } else if metadata.is_dir() {
            entry.kind = Kind::Directory;
        } else if metadata.is_symlink() {
            let Some(target) = self.target_of(&entry.path, listing) else { return };
            entry.kind = Kind::Symlink;
            entry.target = Some(target);
        } else {
            entry.special = special(metadata);
        }
        listing.stamps.push((entry.path.clone(), stamp));
        listing.entries.push(entry);
    }

    fn target_of(&self, link: &RelPath, listing: &mut Listing) -> Option<String> {
        let on_disk = link.on_disk(self.root);
        let target =
            fs::read_link(&on_disk).inspect_err(|error| listing.skip_unless_gone(link, error)).ok()?;
        let Some(target) = target.to_str() else {
            listing.skip(link, SkipReason::BadName, "a link whose target is not UTF-8");
            return None;
        };
        if canonicalize(&on_disk).is_ok_and(|real| !real.starts_with(self.root)) {
            let detail =
                format!("a link to {target}, outside the folder: what is there is not in the archive");
            listing.skip(link, SkipReason::Altered, detail);
        }
        Some(if cfg!(windows) { target.replace('\\', "/") } else { target.into() })
    }
}
