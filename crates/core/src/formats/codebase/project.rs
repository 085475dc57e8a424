//! Chooses the files that a bundle takes, and turns each into the text that it would hold.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use encoding_rs::UTF_8;
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::language;
use super::layout::Mode;
use crate::formats::{Projection, text};
use crate::model::{
    Contents, Digest, Entry, Error, ErrorCode, IoContext, Job, Kind, Reader, RelPath, Result, SkipReason,
    Skipped, Tree, limits,
};

/// Folders that tools fill with other people's code, or with caches.
const TOOL_FOLDERS: [&str; 14] = [
    "node_modules",
    "bower_components",
    "__pycache__",
    ".venv",
    "venv",
    ".tox",
    ".mypy_cache",
    ".pytest_cache",
    ".ruff_cache",
    ".gradle",
    ".next",
    ".git",
    ".hg",
    ".svn",
];
/// How much text is kept in memory; the rest is read again when it is needed.
const CACHE_BYTES: usize = 64 << 20;
const HEAD_BYTES: u64 = 64 << 10;

#[derive(Clone, Copy)]
struct Rules {
    mode: Mode,
    normalize: bool,
    all: bool,
    /// Whether a file with damaged or missing contents is named and left out, rather than an error.
    skip_unreadable: bool,
}

/// The tree as a bundle would hold it. `all` keeps `node_modules` and its like.
pub(crate) fn project(tree: &Tree, mode: Mode, normalize: bool, all: bool, job: &Job) -> Result<Projection> {
    project_by(tree, Rules { mode, normalize, all, skip_unreadable: false }, job)
}

/// The text files of a tree that can be read, as UTF-8.
pub(crate) fn readable_text(tree: &Tree, all: bool, job: &Job) -> Result<Projection> {
    project_by(tree, Rules { mode: Mode::Code, normalize: false, all, skip_unreadable: true }, job)
}

fn project_by(tree: &Tree, rules: Rules, job: &Job) -> Result<Projection> {
    let (files, mut skipped) = choose(tree, rules);
    job.begin("Reading", files.iter().fold(0, |sum, entry| sum.saturating_add(entry.size)));
    let cached = AtomicUsize::new(0);
    let examine = |entry: &&Entry| {
        let outcome = match text_of(tree, entry, rules.normalize) {
            Err(error) if rules.skip_unreadable && error.spoils_one_file() => {
                Err(Skipped::new(&entry.path, SkipReason::Unreadable, error.message()))
            }
            outcome => outcome?.map_err(|why| Skipped::new(&entry.path, SkipReason::NotHeld, why)),
        };
        job.advance(entry.size)?;
        Ok(outcome.map(|Text { bytes, alteration }| {
            let (size, hash) = (bytes.len() as u64, Some(Digest::of(&bytes)));
            let fits = cached.fetch_add(bytes.len(), Relaxed) < CACHE_BYTES;
            (
                Entry { size, hash, ..Entry::new(entry.path.clone(), Kind::File) },
                alteration,
                fits.then_some(bytes),
            )
        }))
    };
    let (mut entries, mut cache) = (Vec::new(), HashMap::default());
    for outcome in files.par_iter().map(examine).collect::<Result<Vec<_>>>()? {
        match outcome {
            Ok((entry, alteration, bytes)) => {
                skipped.extend(alteration.map(|how| Skipped::new(&entry.path, SkipReason::Altered, how)));
                cache.extend(bytes.map(|bytes| (entry.path.clone(), bytes)));
                entries.push(entry);
            }
            Err(left_out) => skipped.push(left_out),
        }
    }
    skipped.sort();
    let contents = Projected { source: tree.clone(), normalize: rules.normalize, cache };
    Ok(Projection { tree: Tree::new(entries, Arc::new(contents))?, skipped })
}

/// The files that are worth reading, and what is left out for its name or kind.
fn choose(tree: &Tree, rules: Rules) -> (Vec<&Entry>, Vec<Skipped>) {
    let parents: HashSet<&str> = tree.entries().iter().filter_map(|e| e.path.ancestors().next()).collect();
    let (mut files, mut skipped, mut closed) = (Vec::new(), Vec::new(), HashSet::default());
    for entry in tree.entries() {
        let path = entry.path.as_str();
        if entry.path.ancestors().next().is_some_and(|parent| closed.contains(parent)) {
            closed.insert(path);
            continue;
        }
        let (reason, detail) = match entry.kind {
            Kind::Directory if !rules.all && TOOL_FOLDERS.contains(&entry.path.name()) => {
                closed.insert(path);
                (SkipReason::Ignored, "a folder of packages or caches")
            }
            Kind::Directory if parents.contains(path) => continue,
            Kind::Directory => (SkipReason::NotHeld, "an empty folder"),
            Kind::Symlink => (SkipReason::NotHeld, "a symbolic link"),
            Kind::Other => (SkipReason::NotHeld, "a pipe, socket or device"),
            Kind::File if rules.mode == Mode::Docs && !language::is_document(&entry.path) => {
                (SkipReason::NotHeld, "not a document")
            }
            Kind::File => {
                files.push(entry);
                continue;
            }
        };
        skipped.push(Skipped::new(path, reason, detail));
    }
    (files, skipped)
}

struct Text {
    bytes: Vec<u8>,
    alteration: Option<String>,
}

/// A file's text, or why it has none.
fn text_of(tree: &Tree, entry: &Entry, normalize: bool) -> Result<std::result::Result<Text, &'static str>> {
    const BINARY: &str = "a binary file";
    let mut reader = tree.open(entry)?;
    let mut bytes = Vec::with_capacity(entry.size.min(HEAD_BYTES) as usize + 1);
    reader.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes).at(entry.path.as_str())?;
    if text::starts_as_binary(&bytes) {
        return Ok(Err(BINARY));
    }
    if bytes.len() as u64 == HEAD_BYTES && entry.size <= limits::TEXT_BYTES {
        bytes.reserve_exact(entry.size.saturating_sub(HEAD_BYTES) as usize + 1);
        reader.take(limits::TEXT_BYTES + 1 - HEAD_BYTES).read_to_end(&mut bytes).at(entry.path.as_str())?;
    }
    if entry.size.max(bytes.len() as u64) > limits::TEXT_BYTES {
        return Ok(Err("larger than 16 MiB"));
    }
    let Some((mut text, encoding)) = text::decode_whole(&bytes) else { return Ok(Err(BINARY)) };
    let mut alterations = Vec::new();
    if encoding != UTF_8 {
        alterations.push(format!("converted from {} to UTF-8", encoding.name()));
    }
    if let Some(tidy) = normalize.then(|| normalized(&text)).filter(|tidy| *tidy != text) {
        alterations.push("white space normalised".to_owned());
        text = tidy.into();
    }
    let alteration = (!alterations.is_empty()).then(|| alterations.join(", "));
    Ok(Ok(match text {
        Cow::Owned(text) => Text { bytes: text.into_bytes(), alteration },
        Cow::Borrowed(_) => Text { bytes, alteration },
    }))
}

/// Line ends become LF, trailing blanks go, and a run of blank lines becomes one.
pub(super) fn normalized(text: &str) -> String {
    let (mut out, mut after_blank) = (String::with_capacity(text.len()), false);
    for line in text.replace("\r\n", "\n").split_inclusive(['\n', '\r']) {
        let content = line.trim_end_matches(['\n', '\r', ' ', '\t']);
        if !(content.is_empty() && after_blank) {
            out.extend([content, if line.ends_with(['\n', '\r']) { "\n" } else { "" }]);
        }
        after_blank = content.is_empty();
    }
    out
}

struct Projected {
    source: Tree,
    normalize: bool,
    cache: HashMap<RelPath, Vec<u8>>,
}

impl Contents for Projected {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        if let Some(bytes) = self.cache.get(&entry.path) {
            return Ok(Box::new(bytes.as_slice()));
        }
        let original =
            self.source.get(entry.path.as_str()).ok_or(io::Error::from(io::ErrorKind::NotFound))?;
        match text_of(&self.source, original, self.normalize)? {
            Ok(text) if entry.hash.is_none_or(|hash| hash == Digest::of(&text.bytes)) => {
                Ok(Box::new(Cursor::new(text.bytes)))
            }
            _ => Err(Error::new(ErrorCode::ChangedMeanwhile, "changed while it was being read")
                .with_hint("Try again.")),
        }
    }
}
