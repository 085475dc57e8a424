//! Writes an archive over its second copy, once it is sure that this loses nothing.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::holdings::{Holdings, history_of};
use super::place::holdings_in;
use crate::archive::Archive;
use crate::bucket::{Bucket, Published, upload};
use crate::disk::{
    self, ArchiveFile, Output, Replacement, Section, Stamp, WhenPresent, WriteLock, folder_of,
};
use crate::formats::Format;
use crate::model::{Digest, Error, ErrorCode, Hasher, IoContext, Job, Result};
use crate::user::Context;

/// Nothing where there is no file, or one too damaged to open.
pub(super) fn holdings_of_file(file: &Path, context: &Context, job: &Job) -> Result<Option<Holdings>> {
    if !file.try_exists().at(file)? {
        return Ok(None);
    }
    match Archive::open(file, context, job) {
        Ok(copy) => Holdings::of(&copy).map(Some),
        Err(error) if error.code() == ErrorCode::Damaged => Ok(None),
        Err(error) => Err(error),
    }
}

/// The archive as it was at one moment. It is not locked, so that saves go on during a long copy.
pub(super) struct Original {
    pub archive: Archive,
    pub holdings: Holdings,
    file: ArchiveFile,
    pub stamp: Stamp,
    length: u64,
}

impl Original {
    pub fn open(path: &Path, context: &Context, job: &Job) -> Result<Self> {
        fs::metadata(path).at(path)?;
        // An archive on a disk that takes no lock file is not being changed either.
        let _lock = match WriteLock::take(path, job) {
            Err(error) if error.code() == ErrorCode::Io => None,
            lock => Some(lock?),
        };
        let archive = Archive::open(path, context, job)?;
        let holdings = Holdings::of(&archive)?;
        let file = ArchiveFile::open(path).at(path)?;
        if archive.is_stale() {
            return Err(Error::changed_while_read().at(path));
        }
        let stamp = file.stamp();
        let mut length = stamp.size;
        if archive.format() == Format::Jcf && !holdings.is_encrypted {
            // A save that was killed may have left bytes behind the end.
            length = archive.history().rewritable()?.store.zip.length;
        }
        Ok(Self { archive, holdings, file, stamp, length })
    }

    fn bytes(&self) -> SteadyBytes<'_> {
        SteadyBytes { section: Section::new(&self.file, 0, self.length), original: self }
    }

    pub fn may_replace(&self, copy: &Holdings) -> Result<()> {
        copy.allow_replacing_by(&self.holdings, history_of(&self.archive)?)
    }

    fn require_sound(&self, job: &Job) -> Result<()> {
        let findings = self.archive.history().verify(job).at(self.archive.path())?.findings;
        let Some(fault) = findings.iter().find(|finding| finding.is_error) else { return Ok(()) };
        Err(Error::damaged(format!("is damaged, so it was not copied: {}", fault.message))
            .at(self.archive.path())
            .with_hint("Repair it. A second copy that was made before is untouched, and can mend it."))
    }

    pub fn copy_to_bucket(&self, bucket: &Bucket, only_if_behind: bool, job: &Job) -> Result<u64> {
        let earlier = Published::read(bucket)?;
        if let Some(earlier) = &earlier {
            let copy = holdings_in(earlier).at(bucket.address.short())?;
            self.may_replace(&copy).at(bucket.address.short())?;
            if only_if_behind && copy.covers(&self.holdings) {
                return Ok(0);
            }
        }
        self.require_sound(job)?;
        job.begin("Sending", self.length);
        let about = serde_json::to_value(&self.holdings).map_err(io::Error::from)?;
        upload(bucket, earlier.as_ref(), self.bytes(), about)
    }

    pub fn copy_to_file(&self, file: &Path, only_if_behind: bool, job: &Job) -> Result<u64> {
        if !folder_of(file).is_dir() {
            return Err(Error::new(ErrorCode::Unreachable, "is not there")
                .at(folder_of(file))
                .with_hint("Connect its disk, or choose another place."));
        }
        let _lock = WriteLock::take(file, job)?;
        let found = fs::metadata(file).ok().map(|metadata| Stamp::of(&metadata));
        let present = holdings_of_file(file, self.archive.context(), job)?;
        if let Some(copy) = &present {
            self.may_replace(copy).at(file)?;
            if only_if_behind && copy.covers(&self.holdings) {
                return Ok(0);
            }
        }
        self.require_sound(job)?;
        if found.is_some_and(|found| found.size == self.length) && self.has_the_bytes_of(file, job)? {
            return Ok(0);
        }
        let mut out = Replacement::begin(file, job)?;
        job.begin("Copying", self.length.saturating_mul(2));
        let written = copy_hashing(&mut self.bytes(), &mut out, job)?;
        if copy_hashing(&mut Section::new(&out.written()?, 0, self.length), &mut io::sink(), job).at(file)?
            != written
        {
            return Err(Error::new(ErrorCode::Io, "did not read back as it was written").at(file));
        }
        match found {
            Some(stamp) if present.is_some() => out.commit(WhenPresent::ReplaceUnchanged(stamp))?,
            Some(_) => set_aside(file, job).and_then(|()| out.commit(WhenPresent::Refuse))?,
            None => out.commit(WhenPresent::Refuse)?,
        }
        Ok(self.length)
    }

    fn has_the_bytes_of(&self, file: &Path, job: &Job) -> Result<bool> {
        job.begin("Comparing", self.length.saturating_mul(2));
        let theirs = copy_hashing(&mut File::open(file).at(file)?, &mut io::sink(), job).at(file)?;
        Ok(copy_hashing(&mut self.bytes(), &mut io::sink(), job)? == theirs)
    }
}

/// Nobody can say which versions a copy holds that does not open, so it is kept for a repair.
fn set_aside(file: &Path, job: &Job) -> Result<()> {
    let mut name =
        std::ffi::OsString::from(jiff::Timestamp::now().strftime("damaged %Y-%m-%d %H.%M.%S ").to_string());
    name.push(file.file_name().unwrap_or_default());
    let aside: PathBuf = file.with_file_name(name);
    job.write_step().and_then(|()| disk::rename(file, &aside)).at(file)?;
    job.warn(format!("the second copy was damaged, and is kept as {}", aside.display()));
    Ok(())
}

pub(super) fn copy_hashing(from: &mut dyn Read, to: &mut dyn Write, job: &Job) -> Result<Digest> {
    let (mut buffer, mut hasher) = (vec![0; 1 << 20], Hasher::default());
    loop {
        let count = from.read(&mut buffer)?;
        if count == 0 {
            return Ok(hasher.finish());
        }
        hasher.update(&buffer[..count]);
        to.write_all(&buffer[..count])?;
        job.advance(count as u64)?;
    }
}

/// The archive's bytes. It fails at their end if they are not all of one moment.
struct SteadyBytes<'a> {
    section: Section<'a>,
    original: &'a Original,
}

impl Read for SteadyBytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let path = self.original.archive.path();
        let count = self.section.read(buffer).at(path)?;
        if count == 0 && self.original.archive.is_stale() {
            return Err(Error::changed_while_read().at(path).into());
        }
        Ok(count)
    }
}
