//! Hands a tree to its format's writer, and puts the result in place.

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use crate::disk::encryption::encrypted_length;
use crate::disk::{ArchiveFile, Output, Replacement, Section, WhenPresent};
use crate::formats::container::{InPlace, ZipReader, ZipWriter};
use crate::formats::jcf::{Draft, History, Jcf};
use crate::formats::{Format, WriteOptions, babel, codebase, snug, ultra, zip};
use crate::model::{Error, ErrorCode, IoContext, Job, Label, Result, Tree};
use crate::user::Context;

/// A file to write.
pub(crate) struct Target<'a> {
    pub path: &'a Path,
    pub format: Format,
    pub options: WriteOptions,
    /// For a JCF that is to be encrypted.
    pub password: Option<String>,
    pub when_present: WhenPresent,
    pub context: &'a Context,
    pub job: &'a Job,
}

/// What becomes of a JCF once it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AfterWriting {
    PutInPlace,
    /// For work that removes something: every version is rebuilt before the old archive is let go.
    VerifyAndPutInPlace,
    /// Only its size is wanted.
    Discard,
}

fn buffered(out: &mut Replacement, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(256 << 10, out);
    write(&mut out)?;
    Ok(out.flush()?)
}

/// Opens a JCF that has just been written, and fails unless every version of it comes back.
pub(crate) fn prove_jcf(written: ArchiveFile, job: &Job) -> Result<Jcf> {
    let jcf = Jcf::open(ZipReader::open(written)?, job)?;
    match jcf.verify(job)?.0.iter().find(|fault| fault.is_error) {
        Some(fault) => Err(Error::damaged(format!(
            "nothing was written, since the result would not verify: {}",
            fault.message
        ))
        .with_hint("Verify the archive to see all that is wrong with it.")),
        None => Ok(jcf),
    }
}

impl Target<'_> {
    /// Writes a JCF, or the Babel around one, and gives its history and the file's size.
    pub fn write_jcf(
        &self,
        base: Option<&Jcf>,
        ending: AfterWriting,
        build: impl FnOnce(&mut Draft<'_>) -> Result<()>,
    ) -> Result<(History, u64)> {
        if ending == AfterWriting::PutInPlace
            && let Some(jcf) = base.filter(|jcf| !jcf.is_mostly_manifest())
            && let Some(mut in_place) = self.in_place(jcf)?
        {
            let (history, zip) = self.draft(base, in_place.writer(), build)?;
            let members = zip.into_members()?;
            let changes_format = history.format_version != jcf.history.format_version;
            let length = if changes_format { in_place.rewrite(&members) } else { in_place.commit(members) };
            return Ok((history, length.at(self.path)?));
        }
        let mut out = self.replacement()?;
        let (history, zip) = self.draft(base, ZipWriter::new(&mut out), build)?;
        let mut length = zip.finish().at(self.path)?;
        if ending == AfterWriting::VerifyAndPutInPlace {
            prove_jcf(out.written()?, self.job).at(self.path)?;
        }
        if self.format == Format::Babel {
            let mut pages = Replacement::begin(self.path, self.job)?;
            self.encode(&mut Section::new(&out.written()?, 0, length), length, &mut pages)?;
            (length, out) = (pages.written()?.length(), pages);
        }
        if self.password.is_some() {
            length = encrypted_length(length);
        }
        if ending != AfterWriting::Discard {
            out.commit(self.when_present)?;
        }
        Ok((history, length))
    }

    fn replacement(&self) -> Result<Replacement> {
        Replacement::begin_with(self.password.as_deref(), self.path, self.job)
    }

    /// Gives the history, and the ZIP with all but its directory.
    fn draft<'z>(
        &'z self,
        base: Option<&'z Jcf>,
        zip: ZipWriter<'z>,
        build: impl FnOnce(&mut Draft<'_>) -> Result<()>,
    ) -> Result<(History, ZipWriter<'z>)> {
        let mut draft = match base {
            Some(base) => Draft::after(base, &self.context.author, zip, self.job).at(self.path)?,
            None => Draft::first(zip, self.job)?,
        };
        (draft.history.compact, draft.history.checksum) = (self.options.compact, self.options.checksum);
        build(&mut draft).at(self.path)?;
        draft.finish(&self.context.author).at(self.path)
    }

    /// A way to extend `base`, if it is this very file and large. Getting it tidies up after an
    /// interrupted save.
    pub(super) fn in_place<'b>(&'b self, base: &'b Jcf) -> Result<Option<InPlace<'b>>> {
        let is_plain_jcf = self.format == Format::Jcf && self.password.is_none();
        if !is_plain_jcf || !matches!(self.when_present, WhenPresent::ReplaceUnchanged(_)) {
            return Ok(None);
        }
        InPlace::begin(&base.store.zip, self.path, self.job)
    }

    /// Writes a JCF exactly as it is, or as Babel.
    pub fn copy_jcf(&self, jcf: &Jcf) -> Result<()> {
        let (mut out, container) = (self.replacement()?, &jcf.store.zip);
        match self.format {
            Format::Babel => self.encode(&mut container.section(), container.length, &mut out)?,
            _ => buffered(&mut out, |out| Ok(io::copy(&mut container.section(), out).map(drop)?))?,
        }
        container.check_not_extended()?;
        out.commit(self.when_present)
    }

    fn encode(&self, bytes: &mut dyn Read, length: u64, out: &mut Replacement) -> Result<()> {
        self.job.begin("Encoding", length);
        buffered(out, |out| babel::encode_pages(bytes, out, self.job))
    }

    /// Writes one projected tree in a format without history. `keep_earlier` runs once the new file
    /// is ready, just before it takes the old one's place.
    pub fn write_single(
        &self,
        tree: &Tree,
        label: &Label,
        folder_name: &str,
        on_packed: codebase::OnPacked<'_>,
        keep_earlier: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let (mut out, job) = (Replacement::begin(self.path, self.job)?, self.job);
        let mut index = None;
        match (self.format, self.format.bundle_mode()) {
            (_, Some(mode)) => {
                let index = index.insert(Replacement::begin(&codebase::index_path(self.path), job)?);
                let heading =
                    codebase::Heading { mode, normalized: self.options.normalize, label, folder_name };
                buffered(&mut out, |main| {
                    buffered(index, |index| codebase::write(tree, heading, main, index, on_packed, job))
                })?;
            }
            (Format::Snug, _) => {
                buffered(&mut out, |out| snug::write(tree, label, &self.context.store, out, job))?
            }
            (Format::Ultra, _) => buffered(&mut out, |out| ultra::write(tree, self.options.wrap, out, job))?,
            (Format::Babel, _) => {
                let [file] = tree.entries() else {
                    return Err(Error::new(
                        ErrorCode::Unsupported,
                        "holds a single file, and cannot take a folder",
                    )
                    .at(self.path)
                    .with_hint("Make a new Babel file from the folder."));
                };
                self.encode(&mut tree.open(file)?, file.size, &mut out)?;
            }
            _ => zip::write(tree, &mut out, job)?,
        }
        keep_earlier()?;
        out.commit(self.when_present)?;
        // The main file is the archive. Its index only describes it, so a failure now undoes nothing.
        let _finishing = job.beyond_cancelling();
        if let Some(Err(error)) = index.map(|index| index.commit(WhenPresent::Replace)) {
            job.warn(format!("the index was not written: {error}"));
        }
        Ok(())
    }
}
