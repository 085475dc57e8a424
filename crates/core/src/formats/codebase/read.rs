use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;

use super::document::{Listed, has_drive};
use super::layout::{Mode, contents_limit, main_path};
use super::stored::{Examined, Facts};
use super::{json, markdown};
use crate::formats::bounded::{self, too_large};
use crate::formats::{Snapshot, text};
use crate::model::{Entry, Error, ErrorCode, IoContext, Job, Kind, NoContents, RelPath, Result, Tree};

/// A bundle as it was read.
pub(crate) struct Bundle {
    pub snapshot: Snapshot,
    pub mode: Mode,
    pub normalized: bool,
    /// False for an index alone.
    pub has_contents: bool,
    /// The file that was read, which for an index is its main file if that is there.
    pub main_file: PathBuf,
    pub protocol_version: String,
}

/// Reads a bundle, or an index. A damaged file in it is listed, and fails when it is opened.
pub(crate) fn read(path: &Path, verify_hashes: bool, job: &Job) -> Result<Bundle> {
    let read_one = |path: &Path| {
        let bundle = parse(bounded::read_file(path)?, verify_hashes, job)?;
        Ok::<_, Error>(Bundle { main_file: path.to_owned(), ..bundle })
    };
    let bundle = read_one(path)?;
    match main_path(path).filter(|main| !bundle.has_contents && main.is_file()) {
        Some(main) => read_one(&main).at(&main),
        None => Ok(bundle),
    }
}

pub(crate) fn parse(bytes: Vec<u8>, verify_hashes: bool, job: &Job) -> Result<Bundle> {
    let mut text = text::archive_text(bytes)?;
    let mut document = match text.trim_start().chars().next() {
        None => return Err(json::not_a_bundle("it is empty")),
        Some('{') => json::parse(&text)?,
        _ if markdown::is_snapshot(&text) => {
            text = text::with_unix_line_ends(text);
            markdown::parse(&text)?
        }
        _ => return Err(json::not_a_bundle("it is neither a JSON object nor a Markdown snapshot")),
    };
    let (files, mut warnings) = (std::mem::take(&mut document.files), Vec::new());
    if let Some(stated) = document.stated_files.filter(|stated| *stated != files.len()) {
        warnings.push(format!("it says that it has {stated} files, but has {}", files.len()));
    }
    let entry = |file: &Listed| {
        let (size, indexed) = file.indexed.clone().unzip();
        Ok(Entry {
            size: size.unwrap_or(0),
            indexed,
            ..Entry::new(path_of(&file.path, document.is_from_sheaf)?, Kind::File)
        })
    };
    let mut entries = files.iter().map(entry).collect::<Result<Vec<_>>>()?;
    let tree = if document.is_index {
        Tree::new(entries, Arc::new(NoContents))?
    } else {
        let check = match (verify_hashes, document.is_from_sheaf) {
            (false, _) => HashCheck::Off,
            (true, false) => HashCheck::Warn,
            (true, true) => HashCheck::Fail,
        };
        let contents = examine(text, files, &mut entries, check, &mut warnings, job)?;
        Tree::new(entries, Arc::new(contents))?
    };
    Ok(Bundle {
        snapshot: Snapshot { tree, label: document.label, warnings },
        mode: document.mode,
        normalized: document.normalized,
        has_contents: !document.is_index,
        main_file: PathBuf::new(),
        protocol_version: document.version,
    })
}

/// Another program's backslash is a Windows separator; Sheaf's is part of a name.
fn path_of(text: &str, is_from_sheaf: bool) -> Result<RelPath> {
    match text.replace('\\', "/") {
        _ if is_from_sheaf => RelPath::new(text),
        path if has_drive(&path) => {
            Err(Error::new(ErrorCode::UnsafePath, format!("the path {} is absolute", text::excerpt(text))))
        }
        path => RelPath::new(&path),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum HashCheck {
    Off,
    Warn,
    Fail,
}

/// The first JSON form keeps eight digits of a hash.
fn matches_md5(stated: Option<&str>, facts: &Facts, check: HashCheck) -> bool {
    match (stated, check) {
        (_, HashCheck::Off) | (None, HashCheck::Warn) => true,
        (Some(stated), HashCheck::Warn) if stated.len() == 8 => facts.md5[..8].eq_ignore_ascii_case(stated),
        (stated, _) => stated.is_some_and(|stated| facts.md5.eq_ignore_ascii_case(stated)),
    }
}

/// Unpacks every file once, for its size and hashes.
fn examine(
    bundle: String,
    files: Vec<Listed>,
    entries: &mut [Entry],
    check: HashCheck,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<Examined> {
    job.begin("Reading", files.len() as u64);
    let (unpacked, limit) = (AtomicU64::new(0), contents_limit(bundle.len() as u64));
    let advance = |bytes: u64| match unpacked.fetch_add(bytes, Relaxed) + bytes > limit {
        true => Err(too_large(format!("unpacks to more than {} MiB, the limit for its size", limit >> 20))),
        false => job.check(),
    };
    let examine_one = |file: Listed| {
        let stored = file.stored.ok_or_else(|| Error::damaged("has no contents"))?;
        let facts = stored.examine(&bundle, &advance);
        advance(0).and(job.advance(1)).map(|()| (file.md5, stored, facts))
    };
    let examined = files.into_par_iter().map(examine_one).collect::<Result<Vec<_>>>()?;
    let (mut files, mut doubtful) = (HashMap::default(), Vec::new());
    for (entry, (md5, stored, facts)) in entries.iter_mut().zip(examined) {
        let outcome = facts.and_then(|facts| {
            entry.size = facts.size;
            match (matches_md5(md5.as_deref(), &facts, check), check) {
                (true, _) => {}
                (false, HashCheck::Fail) => {
                    return Err(Error::damaged("its contents do not match their MD5")
                        .with_hint("To read it all the same, turn the check of hashes off (--no-verify)."));
                }
                (false, _) if stored.looks_packed(&bundle) => {
                    return Err(Error::damaged(
                        "its contents lack “gz:”, and as text do not match their MD5",
                    )
                    .with_hint("If they are gzip in base64, put “gz:” before them in the bundle."));
                }
                (false, _) => doubtful.push(entry.path.clone()),
            }
            entry.hash = Some(facts.sha256);
            Ok(stored)
        });
        files.insert(entry.path.clone(), outcome);
    }
    warnings.extend(doubt(&doubtful));
    Ok(Examined { bundle, files })
}

fn doubt(paths: &[RelPath]) -> Option<String> {
    const NAMED: usize = 10;
    let mut names = paths.iter().take(NAMED).map(RelPath::as_str).collect::<Vec<_>>().join(", ");
    if paths.len() > NAMED {
        names += &format!(" and {} more", paths.len() - NAMED);
    }
    (!paths.is_empty()).then(|| {
        format!(
            "the MD5 does not match for {names}; the usual cause is that the bundle's writer took it \
             before normalising white space"
        )
    })
}
