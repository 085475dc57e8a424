//! Hands a file to its format's reader.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::disk::encryption::{OnDamage, starts_as_age};
use crate::disk::{ArchiveFile, Section, Stamp};
use crate::formats::container::{self, ZipReader};
use crate::formats::jcf::{Jcf, is_jcf};
use crate::formats::{
    Format, Snapshot, WriteOptions, babel, codebase, has_encrypted_name, head_of, snug, starts_as_jcf, ultra,
    zip,
};
use crate::model::{
    Contents, Entry, Error, ErrorCode, IoContext, Job, Kind, Label, Reader, RelPath, Result, Tree,
};
use crate::user::{Context, Unlocked, unlock};

pub(super) enum Body {
    Jcf(Box<Jcf>),
    Single(Box<Single>),
}

/// One file of a format without history.
pub(super) struct Single {
    pub snapshot: Snapshot,
    pub has_contents: bool,
    pub options: WriteOptions,
    pub format_version: String,
    /// The file, if its contents are still to be read from it.
    pub file: Option<ArchiveFile>,
    pub doubts: zip::Doubts,
}

pub(super) struct Opened {
    pub path: PathBuf,
    pub format: Format,
    pub stamp: Stamp,
    pub body: Body,
    /// What opened a JCF that is encrypted.
    pub password: Option<String>,
}

impl Single {
    fn new(snapshot: Snapshot, format_version: &str) -> Self {
        Self {
            snapshot,
            has_contents: true,
            options: WriteOptions::default(),
            format_version: format_version.into(),
            file: None,
            doubts: zip::Doubts::default(),
        }
    }

    fn of_tree(tree: Tree) -> Self {
        Self::new(Snapshot { tree, label: Label::default(), warnings: Vec::new() }, "")
    }
}

/// Reads `path`, which is `archive` itself or one of its numbered files.
pub(super) fn open(path: &Path, archive: &Path, context: &Context, job: &Job) -> Result<Opened> {
    const ATTEMPTS: u32 = 4;
    let stamp = || std::fs::metadata(path).ok().map(|metadata| Stamp::of(&metadata));
    // A save that ends just now covers the directory, or replaces the file, that is being read.
    for _ in 1..ATTEMPTS {
        let before = stamp();
        match open_once(path, archive, context, job) {
            Err(error) if error.code() != ErrorCode::Cancelled && stamp() != before => {}
            outcome => return outcome,
        }
    }
    open_once(path, archive, context, job)
}

fn open_once(path: &Path, archive: &Path, context: &Context, job: &Job) -> Result<Opened> {
    if !std::fs::metadata(path)?.is_file() {
        let what = if path.is_dir() { "a folder" } else { "a pipe or a device" };
        return Err(Error::new(ErrorCode::NotAnArchive, format!("is {what}, not an archive")));
    }
    let file = ArchiveFile::open(path)?;
    let (mut stamp, head, mut path) = (file.stamp(), head_of(&file)?, path.to_owned());
    let not_an_archive = |what: &str| Error::new(ErrorCode::NotAnArchive, what);
    if head.is_empty() {
        return Err(not_an_archive("is empty").with_hint("It may not have been copied or downloaded whole."));
    }
    // With that name and no known start, it is the start that is damaged.
    if starts_as_age(&head) || (has_encrypted_name(&path) && Format::sniff(&head).is_none()) {
        let Unlocked { file, password } = unlock(&file, &path, OnDamage::Fail, context)?;
        let body = Body::Jcf(Box::new(decrypted_jcf(file, job)?));
        return Ok(Opened { path, format: Format::Jcf, stamp, body, password });
    }
    // Where the content shows no format, the reader that the name suggests can best say what is wrong.
    let Some(mut format) = Format::sniff(&head).or(Format::from_name(archive)) else {
        let unknown = || not_an_archive("is not a JCF, ZIP, Codebase, Snug, Ultra or Babel file");
        return Err(zip::part_of_split_zip(archive, &file).unwrap_or_else(unknown));
    };
    let single = match format {
        Format::Jcf | Format::Zip => {
            match ZipReader::open(file.clone()) {
                Ok(mut container) => {
                    if is_jcf(&mut container) || starts_as_jcf(&head) {
                        let body = Body::Jcf(Box::new(Jcf::open(container, job)?));
                        return Ok(Opened { path, format: Format::Jcf, stamp, body, password: None });
                    }
                }
                Err(_) if !starts_as_jcf(&head) && zip::only_repeats_names(&file) => {}
                Err(error) => {
                    let not_a_zip = not_an_archive(&format!("is not a {format} file: it is not a ZIP"));
                    let error = if container::sniff(&head) { error } else { not_a_zip };
                    return Err(zip::part_of_split_zip(archive, &file).unwrap_or(error));
                }
            }
            format = Format::Zip;
            let plain = zip::read(&path, file.clone(), context.name_hints(archive), &context.password)?;
            Single { file: Some(file), doubts: plain.doubts, ..Single::new(plain.snapshot, "") }
        }
        Format::Babel => {
            let decoded = decode_to_scratch(&file, job)?;
            match jcf_inside(&decoded)? {
                Some(container) => {
                    let body = Body::Jcf(Box::new(Jcf::open(container, job)?));
                    return Ok(Opened { path, format, stamp, body, password: None });
                }
                None => Single::of_tree(one_file(decoded, archive)?),
            }
        }
        Format::Codebase | Format::Docbase => {
            let bundle = codebase::read(&path, context.verify_hashes, job)?;
            if bundle.main_file != path {
                (stamp, path) = (Stamp::of(&std::fs::metadata(&bundle.main_file)?), bundle.main_file);
            }
            format = if bundle.mode == codebase::Mode::Docs { Format::Docbase } else { Format::Codebase };
            let options = WriteOptions { normalize: bundle.normalized, ..WriteOptions::default() };
            Single {
                has_contents: bundle.has_contents,
                options,
                ..Single::new(bundle.snapshot, &bundle.protocol_version)
            }
        }
        Format::Snug => Single::new(snug::read(&path, &context.store, job)?.snapshot, "1"),
        Format::Ultra => {
            let listing = ultra::read(&path, job)?;
            let options = WriteOptions { wrap: listing.wrapped, ..WriteOptions::default() };
            Single { has_contents: false, options, ..Single::new(listing.snapshot, "1") }
        }
    };
    let mut single = Box::new(single);
    single.snapshot.label.time =
        single.snapshot.label.time.or(jiff::Timestamp::from_nanosecond(stamp.modified).ok());
    Ok(Opened { path, format, stamp, body: Body::Single(single), password: None })
}

fn decrypted_jcf(plain: ArchiveFile, job: &Job) -> Result<Jcf> {
    let not_a_jcf = || {
        Error::new(ErrorCode::NotAnArchive, "is encrypted, but what it holds is not a JCF")
            .with_hint("Decrypt it with age first.")
    };
    // A damaged start spoils only the files that are there.
    let head = head_of(&plain).ok();
    if head.as_ref().is_some_and(|head| !head.is_empty() && !container::sniff(head)) {
        return Err(not_a_jcf());
    }
    let mut container = ZipReader::open(plain)?;
    if !is_jcf(&mut container) && head.is_some_and(|head| !starts_as_jcf(&head)) {
        return Err(not_a_jcf());
    }
    Jcf::open(container, job)
}

fn decode_to_scratch(file: &ArchiveFile, job: &Job) -> Result<ArchiveFile> {
    let scratch = tempfile::tempfile().at(std::env::temp_dir())?;
    let mut out = BufWriter::with_capacity(256 << 10, &scratch);
    job.begin("Decoding", file.length());
    babel::decode_pages(&mut Section::new(file, 0, file.length()), &mut out, job)?;
    out.flush().at(std::env::temp_dir())?;
    drop(out);
    Ok(ArchiveFile::of_temporary(scratch)?)
}

fn jcf_inside(decoded: &ArchiveFile) -> Result<Option<ZipReader>> {
    let head = head_of(decoded)?;
    if !container::sniff(&head) {
        return Ok(None);
    }
    // A cut JCF opens as a plain file, which can be extracted and then repaired.
    let container = ZipReader::open(decoded.clone()).ok();
    Ok(container.and_then(|mut container| is_jcf(&mut container).then_some(container)))
}

struct OneFile(ArchiveFile);

impl Contents for OneFile {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        Ok(Box::new(Section::new(&self.0, 0, entry.size)))
    }
}

/// `photo.png.babel` holds `photo.png`.
fn one_file(decoded: ArchiveFile, archive: &Path) -> Result<Tree> {
    let stem = archive.file_stem().unwrap_or_default().to_string_lossy();
    let path = RelPath::new(&stem).or_else(|_| RelPath::new("decoded"))?;
    let entry = Entry { size: decoded.length(), ..Entry::new(path, Kind::File) };
    Tree::new(vec![entry], Arc::new(OneFile(decoded)))
}
