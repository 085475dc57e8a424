//! The earlier versions of a format without history: `NAME.v1.snug` beside `NAME.snug`.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::identity::{Identity, Mark};
use crate::disk::{Replacement, WhenPresent, folder_of};
use crate::formats::{Format, codebase};
use crate::model::{IoContext, Job, Result};
use crate::user::{Context, save_json};

/// A name without its last extension, and that extension with its dot.
fn split(archive: &Path) -> (String, String) {
    let mut stem = archive.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let extension = stem.split_off(stem.rfind('.').unwrap_or(stem.len()));
    (stem, extension)
}

fn number_in(name: &str, (stem, extension): &(String, String)) -> Option<u32> {
    let digits = name.strip_prefix(stem)?.strip_suffix(extension)?.strip_prefix(".v")?;
    digits.parse().ok().filter(|number: &u32| number.to_string() == digits && *number < u32::MAX)
}

/// An earlier version beside its archive.
pub(super) struct NumberedFile {
    pub number: u32,
    pub path: PathBuf,
    pub mark: Mark,
}

/// The numbered files of one archive.
pub(super) struct Numbering {
    /// Oldest first.
    pub earlier: Vec<NumberedFile>,
    /// The mark of the archive itself.
    pub newest: Mark,
    /// The number that the archive gets when a commit moves it aside. No other file has it.
    pub next: u32,
}

impl Numbering {
    /// A numbered name is no proof: a user may have a `report.v1.zip` of their own, and an archive
    /// may have replaced another. So each write notes which files are its history. Without a note,
    /// as on another computer, all of them count, unless the archive is another program's ZIP.
    pub fn of(archive: &Path, context: &Context) -> Result<Self> {
        let newest = Mark::of_file(archive).at(archive)?;
        let mut earlier = with_numbered_names(archive);
        // A commit that was killed between its two steps leaves a copy of the current file, not a version.
        earlier.pop_if(|last| last.mark == newest && same_bytes(&last.path, archive).unwrap_or(false));
        let next = earlier.last().map_or(1, |last| last.number + 1);
        let note = fs::read(note_file(newest, context)).ok();
        match note.and_then(|note| serde_json::from_slice::<Vec<Mark>>(&note).ok()) {
            Some(history) => earlier.retain(|file| history.contains(&file.mark)),
            None if is_foreign_zip(archive) => earlier.clear(),
            None => {}
        }
        Ok(Self { earlier, newest, next })
    }

    pub fn marks(&self) -> Vec<Mark> {
        self.earlier.iter().map(|file| file.mark).chain([self.newest]).collect()
    }

    /// Notes that the file now at `archive` follows all of these.
    pub fn note_successor(&self, archive: &Path, context: &Context) -> Result<()> {
        let successor = Mark::of_file(archive).at(archive)?;
        save_json(&note_file(successor, context), &self.marks())?;
        if successor != self.newest {
            let _ = fs::remove_file(note_file(self.newest, context));
        }
        Ok(())
    }
}

/// Notes that a new archive has no earlier versions, whatever lies beside it, and gives its identity.
pub(crate) fn note_new_archive(archive: &Path, context: &Context, job: &Job) -> Result<Identity> {
    let mark = Mark::of_file(archive).at(archive)?;
    let note = note_file(mark, context);
    // The very same bytes may be another archive's newest version, whose history must stay its own.
    let is_needed = !note.exists() || !with_numbered_names(archive).is_empty();
    if is_needed && let Err(error) = save_json(&note, &Vec::<Mark>::new()) {
        job.warn(format!("numbered files beside the archive may be taken for its history: {error}"));
    }
    Ok(Identity::default().with_head(mark))
}

/// An archive's own file, its index, and the numbered files that are its history.
pub(crate) fn files_of(archive: &Path, format: Format, context: &Context) -> Vec<PathBuf> {
    let mut files = vec![archive.to_owned()];
    files.extend(format.bundle_mode().map(|_| codebase::index_path(archive)));
    if format != Format::Jcf
        && let Ok(numbering) = Numbering::of(archive, context)
    {
        files.extend(numbering.earlier.into_iter().map(|file| file.path));
    }
    files
}

fn note_file(archive: Mark, context: &Context) -> PathBuf {
    context.data_folder.join("numbered").join(format!("{archive}.json"))
}

fn with_numbered_names(archive: &Path) -> Vec<NumberedFile> {
    let parts = split(archive);
    let mut files = Vec::new();
    for sibling in fs::read_dir(folder_of(archive)).into_iter().flatten().flatten() {
        let path = sibling.path();
        if let Some(number) = sibling.file_name().to_str().and_then(|name| number_in(name, &parts))
            && path.is_file()
        {
            // One that cannot be read is still a version, and says so when it is asked for.
            let mark = Mark::of_file(&path).unwrap_or_else(|_| Mark::of(&path.to_string_lossy()));
            files.push(NumberedFile { number, path, mark });
        }
    }
    files.sort_by_key(|file| file.number);
    files
}

/// Sheaf flags every name as UTF-8 and sets no other flag, which other programs seldom do.
fn is_foreign_zip(archive: &Path) -> bool {
    const SHEAFS_FLAGS: [u8; 2] = [0, 8];
    let mut start = [0; 8];
    let is_read = File::open(archive).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    is_read && start.starts_with(b"PK\x03\x04") && start[6..] != SHEAFS_FLAGS
}

fn same_bytes(a: &Path, b: &Path) -> io::Result<bool> {
    if fs::metadata(a)?.len() != fs::metadata(b)?.len() {
        return Ok(false);
    }
    let (mut a, mut b) = (BufReader::new(File::open(a)?), BufReader::new(File::open(b)?));
    loop {
        let (ours, theirs) = (a.fill_buf()?, b.fill_buf()?);
        let length = ours.len().min(theirs.len());
        if length == 0 || ours[..length] != theirs[..length] {
            return Ok(ours.is_empty() && theirs.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}

pub(super) fn numbered_name(archive: &Path, number: u32) -> PathBuf {
    let (stem, extension) = split(archive);
    archive.with_file_name(format!("{stem}.v{number}{extension}"))
}

/// Copies the archive to its numbered name, with its time and permissions.
pub(super) fn keep_as(archive: &Path, number: u32, job: &Job) -> Result<PathBuf> {
    let kept = numbered_name(archive, number);
    if same_bytes(&kept, archive).unwrap_or(false) {
        return Ok(kept);
    }
    let (original, mut copy) = (File::open(archive).at(archive)?, Replacement::begin(&kept, job)?);
    let metadata = original.metadata().at(archive)?;
    let _ = copy.file().set_permissions(metadata.permissions());
    io::copy(&mut BufReader::with_capacity(256 << 10, original), &mut copy).at(archive)?;
    let _ = metadata.modified().map(|time| copy.file().set_modified(time));
    copy.commit(WhenPresent::Refuse).map(|()| kept)
}
