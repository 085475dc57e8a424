use std::fs::{self, File};
use std::io::{self, BufRead, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::NamedTempFile;

use super::access::keep_access;
use super::early_flush::EarlyFlush;
use super::output::{Output, changed_meanwhile};
use super::take_over::{rename_over, rename_to_new};
use crate::disk::archive_file::ArchiveFile;
use crate::disk::encryption::{Scratch, encryptor_for};
use crate::disk::flush::{flush, sync_folder};
use crate::disk::platform::folder_of;
use crate::disk::positioned::write_all_at;
use crate::disk::real_path::canonicalize;
use crate::disk::section::Section;
use crate::disk::stamp::Stamp;
use crate::disk::temporary;
use crate::model::{Error, IoContext, Job, Result};

/// What to do about a file that is already at the destination.
#[derive(Clone, Copy, Debug)]
pub(crate) enum WhenPresent {
    Refuse,
    Replace,
    /// Replace it only if it is still the file that was read.
    ReplaceUnchanged(Stamp),
}

/// A file being written beside its destination, which it takes over whole or not at all.
///
/// Every writer goes through this. Dropping it leaves the disk as it was.
pub(crate) struct Replacement {
    temporary: NamedTempFile,
    destination: PathBuf,
    length: u64,
    encrypting: Option<Encrypting>,
    early_flush: EarlyFlush,
    job: Job,
}

/// What is written goes to the scratch file, and from there to the new file at the commit.
struct Encrypting {
    scratch: Arc<Scratch>,
    password: String,
}

impl Replacement {
    pub fn begin(destination: &Path, job: &Job) -> Result<Self> {
        // Renaming over a link would cut it from the file that it points to.
        let destination = match destination.is_symlink() {
            true => canonicalize(destination).at(destination)?,
            false => destination.to_owned(),
        };
        let folder = folder_of(&destination);
        if let Err(error) = fs::metadata(folder) {
            return Err(Error::from(error).at(folder));
        }
        job.write_step().at(&destination)?;
        let temporary = temporary::temporary_file_in(folder).at(&destination)?;
        // Before any byte is written, so that a private archive is never readable by others.
        keep_access(&destination, &temporary);
        let early_flush = EarlyFlush::default();
        Ok(Self { temporary, destination, length: 0, encrypting: None, early_flush, job: job.clone() })
    }

    /// The same, and with a password the file is encrypted. No plain byte reaches the disk.
    pub fn begin_with(password: Option<&str>, destination: &Path, job: &Job) -> Result<Self> {
        let mut replacement = Self::begin(destination, job)?;
        if let Some(password) = password {
            let scratch = Scratch::inside(folder_of(&replacement.destination)).at(destination)?;
            replacement.encrypting =
                Some(Encrypting { scratch: Arc::new(scratch), password: password.into() });
        }
        Ok(replacement)
    }

    /// Fills the new file from the scratch file, if there is one.
    fn encrypt(&mut self) -> Result<()> {
        let Some(Encrypting { scratch, password }) = self.encrypting.take() else { return Ok(()) };
        let (plain, job) = (ArchiveFile::of(scratch, self.length, self.written()?.stamp()), self.job.clone());
        job.begin("Encrypting", plain.length());
        self.length = 0;
        let mut out = encryptor_for(&password)?.wrap_output(BufWriter::with_capacity(256 << 10, self))?;
        let mut section = Section::new(&plain, 0, plain.length());
        while let piece @ [_, ..] = section.fill_buf()? {
            let count = piece.len();
            out.write_all(piece)?;
            section.consume(count);
            job.advance(count as u64)?;
        }
        Ok(out.finish()?.flush()?)
    }

    /// The new file itself, for setting its time or mode.
    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    /// Makes the file durable, then renames it into place.
    pub fn commit(mut self, when_present: WhenPresent) -> Result<()> {
        self.encrypt().map_err(|error| error.at(&self.destination))?;
        let Self { temporary, destination, early_flush, job, .. } = self;
        early_flush.finish().at(&destination)?;
        flush(temporary.as_file(), &destination, &job)?;
        job.check()?;
        job.write_step().at(&destination)?;
        if let WhenPresent::ReplaceUnchanged(expected) = when_present {
            let found = fs::metadata(&destination).ok().map(|metadata| Stamp::of(&metadata));
            if found.is_none_or(|found| !found.same_bytes(&expected)) {
                return Err(changed_meanwhile(&destination));
            }
        }
        match when_present {
            WhenPresent::Refuse => rename_to_new(temporary, &destination)?,
            _ => rename_over(temporary, &destination)?,
        }
        sync_folder(folder_of(&destination), &job);
        Ok(())
    }
}

impl Output for Replacement {
    fn written(&self) -> Result<ArchiveFile> {
        let file = self.file().try_clone().and_then(ArchiveFile::of_temporary).at(&self.destination)?;
        Ok(match &self.encrypting {
            Some(encrypting) => ArchiveFile::of(encrypting.scratch.clone(), self.length, file.stamp()),
            None => file,
        })
    }

    fn write_at(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        self.job.check()?;
        self.job.write_step().at(&self.destination)?;
        let end = offset + bytes.len() as u64;
        if let Some(encrypting) = &self.encrypting {
            encrypting.scratch.write_at(bytes, offset).at(&self.destination)?;
        } else {
            write_all_at(self.file(), bytes, offset).at(&self.destination)?;
            self.early_flush.keep_up_with(self.temporary.as_file(), end);
        }
        self.length = self.length.max(end);
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_at(bytes, self.length)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a whole file through a [`Replacement`].
pub(crate) fn write_atomically<T>(
    destination: &Path,
    when_present: WhenPresent,
    job: &Job,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut replacement = Replacement::begin(destination, job)?;
    let mut buffered = BufWriter::with_capacity(256 << 10, &mut replacement);
    let value = write(&mut buffered)?;
    buffered.flush().at(destination)?;
    drop(buffered);
    replacement.commit(when_present).map(|()| value)
}
