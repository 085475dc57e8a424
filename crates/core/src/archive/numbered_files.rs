//! The earlier versions of a format without history: `NAME.v1.snug` beside `NAME.snug`.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::disk::{Replacement, WhenPresent, folder_of};
use crate::formats::{Format, codebase};
use crate::model::{IoContext, Job, Result};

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

/// Tells whether a name beside an archive is the archive itself, its index or an earlier version.
pub(crate) fn is_companion(
    archive: &Path,
    format: Format,
    has_history: bool,
) -> impl Fn(&str) -> bool + use<> {
    let parts = split(archive);
    let index = format.bundle_mode().map(|_| split(&codebase::index_path(archive)));
    move |name| {
        let is = |(stem, extension): &(String, String)| name.strip_prefix(stem) == Some(extension);
        is(&parts) || index.as_ref().is_some_and(is) || (!has_history && number_in(name, &parts).is_some())
    }
}

/// An earlier version beside its archive.
pub(super) struct NumberedFile {
    pub number: u32,
    pub path: PathBuf,
}

/// The numbered files, oldest first.
pub(super) fn earlier_files(archive: &Path) -> Vec<NumberedFile> {
    let parts = split(archive);
    let mut earlier = Vec::new();
    for sibling in fs::read_dir(folder_of(archive)).into_iter().flatten().flatten() {
        let number = sibling.file_name().to_str().and_then(|name| number_in(name, &parts));
        if let Some(number) = number.filter(|_| sibling.path().is_file()) {
            earlier.push(NumberedFile { number, path: sibling.path() });
        }
    }
    earlier.sort_by_key(|file| file.number);
    // A commit that was killed between its two steps leaves a copy of the current file, not a version.
    earlier.pop_if(|last| same_bytes(&last.path, archive).unwrap_or(false));
    earlier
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

fn numbered_name(archive: &Path, number: u32) -> PathBuf {
    let (stem, extension) = split(archive);
    archive.with_file_name(format!("{stem}.v{number}{extension}"))
}

/// The name under which the next commit keeps the present file.
pub(super) fn next_name(archive: &Path, earlier: &[NumberedFile]) -> PathBuf {
    numbered_name(archive, earlier.last().map_or(1, |file| file.number.saturating_add(1)))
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
