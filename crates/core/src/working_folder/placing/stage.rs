//! Writes a tree into a staging folder, where nothing of the user's can be harmed.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use filetime::FileTime;
use foldhash::HashSet;
use rayon::prelude::*;

use crate::disk::{self, StagingFolder, flush, platform};
use crate::model::{Entry, Error, IoContext, Job, Kind, RelPath, Result, SkipReason, Skipped, Tree};

/// A tree on disk whose every file is whole and checked. Dropping it removes it.
pub(crate) struct Staged {
    pub(super) folder: StagingFolder,
    /// What was written, parents first.
    pub entries: Vec<Entry>,
    /// What was not, and why.
    pub failed: Vec<Skipped>,
    pub first_failure: Option<Error>,
}

enum Failure {
    Name(&'static str),
    Contents(Error),
}

/// Counts as a write step, and names the user's folder when it fails.
struct StagedFile<'a>(&'a File, &'a Job, &'a Path);

impl Write for StagedFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(self.1.write_step().and_then(|()| self.0.write(bytes)).at(self.2)?)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn file_time(entry: &Entry) -> Option<FileTime> {
    let nanoseconds = entry.modified?.as_nanosecond();
    Some(FileTime::from_unix_time(
        nanoseconds.div_euclid(1_000_000_000) as i64,
        nanoseconds.rem_euclid(1_000_000_000) as u32,
    ))
}

impl Staged {
    /// Stages `tree` inside `place`, for a destination that errors call `shown`. With `durable`, each
    /// file is flushed to disk.
    pub fn write(tree: &Tree, place: &Path, shown: &Path, durable: bool, job: &Job) -> Result<Self> {
        let folder = job.write_step().and_then(|()| StagingFolder::inside(place)).at(shown)?;
        job.begin("Writing files", tree.total_bytes());
        // Folders go level by level. Links go last, so that nothing is ever written through one.
        let wave = |entry: &Entry| match entry.kind {
            Kind::Directory => entry.path.ancestors().count(),
            Kind::File => usize::MAX - 1,
            _ => usize::MAX,
        };
        let mut ordered: Vec<&Entry> = tree.entries().iter().collect();
        ordered.sort_by_cached_key(|entry| wave(entry));
        let mut staged = Self { folder, entries: Vec::new(), failed: Vec::new(), first_failure: None };
        let mut unwritten: HashSet<&str> = HashSet::default();
        for entries in ordered.chunk_by(|a, b| wave(a) == wave(b)) {
            let outcomes = entries.par_iter().with_max_len(64).map(|entry| {
                if !unwritten.is_empty() && entry.path.ancestors().any(|folder| unwritten.contains(folder)) {
                    return Ok(Some(Failure::Name("its folder could not be made")));
                }
                write_entry(tree, entry, staged.folder.path(), shown, durable, job)
            });
            for (entry, failure) in entries.iter().zip(outcomes.collect::<Result<Vec<_>>>()?) {
                match failure {
                    None => staged.entries.push((*entry).clone()),
                    Some(failure) => {
                        unwritten.insert(entry.path.as_str());
                        staged.note(&entry.path, failure);
                    }
                }
            }
        }
        staged.entries.sort_by(|a, b| a.path.cmp(&b.path));
        staged.failed.sort();
        Ok(staged)
    }

    /// Notes a path that was not even tried, as the disk takes it for another that is in place.
    pub fn note_shadowed(&mut self, path: &RelPath) {
        self.note(path, Failure::Name(platform::TAKEN_FOR_ANOTHER));
    }

    fn note(&mut self, path: &RelPath, failure: Failure) {
        self.failed.push(match failure {
            Failure::Name(why) => Skipped::new(path, SkipReason::BadName, why),
            Failure::Contents(error) => {
                let skipped = Skipped::new(path, SkipReason::Unreadable, error.message());
                self.first_failure.get_or_insert(error);
                skipped
            }
        });
    }
}

fn write_entry(
    tree: &Tree,
    entry: &Entry,
    root: &Path,
    shown: &Path,
    durable: bool,
    job: &Job,
) -> Result<Option<Failure>> {
    job.check()?;
    if let Some(fault) = platform::windows_name_fault(entry.path.name()).filter(|_| cfg!(windows)) {
        return Ok(Some(Failure::Name(fault)));
    }
    let path = entry.path.on_disk(root);
    let created = job.write_step().and(Ok(entry.kind)).and_then(|kind| match (kind, &entry.target) {
        (Kind::File, _) => platform::create_file(&path, entry.mode).map(Some),
        (Kind::Directory, _) => platform::create_folder(&path, entry.mode).map(|()| None),
        (_, target) => platform::make_link(target.as_deref().unwrap_or_default(), &path).map(|()| None),
    });
    let file = match created {
        Ok(Some(file)) => file,
        Ok(None) => {
            if let Some(time) = file_time(entry).filter(|_| entry.kind == Kind::Symlink) {
                let _ = filetime::set_symlink_file_times(&path, time, time);
            }
            return Ok(None);
        }
        Err(_)
            if entry.kind != Kind::File
                && !entry.is_directory()
                && entry.target.as_deref().unwrap_or_default().is_empty() =>
        {
            return Ok(Some(Failure::Name("the archive does not say what it points to")));
        }
        Err(error) => {
            let fault = platform::creation_fault(&error, entry.kind == Kind::Symlink, cfg!(windows));
            return fault.map(|fault| Some(Failure::Name(fault))).ok_or(error).at(entry.path.on_disk(shown));
        }
    };
    match tree.copy(entry, &mut StagedFile(&file, job, shown), job) {
        Ok(_) => {}
        Err(error) if error.spoils_one_file() => {
            drop(file);
            return disk::remove_file(&path).at(shown).map(|()| Some(Failure::Contents(error)));
        }
        Err(error) => return Err(error),
    }
    // Disks such as FAT have no modes and only some times, which is no reason to withhold the file.
    if let Some(mode) = entry.mode {
        let safe = platform::safe_mode(mode, false);
        if safe != mode {
            job.warn(format!("{}: its set-user or set-group bit was not restored", entry.path));
        }
        let _ = platform::permissions(safe).map(|permissions| file.set_permissions(permissions));
    }
    let _ = filetime::set_file_handle_times(&file, None, file_time(entry));
    if durable {
        flush(&file, shown, job)?;
    }
    Ok(None)
}
