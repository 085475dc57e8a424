use std::borrow::Cow;
use std::io;
use std::path::Path;
use std::sync::Arc;

use flate2::read::ZlibDecoder;
use foldhash::HashMap;
use jiff::Timestamp;

use super::layout::{
    END_OF_ENTRIES, END_OF_ENTRY, END_OF_FOLDER, KEY, MARK, SEPARATORS, Totals, WRAPPER_MARK, split_mark,
};
use super::record::{Record, Unknown};
use crate::formats::bounded::{self, Budget, Buffer};
use crate::formats::{Snapshot, text};
use crate::model::{Entry, Error, ErrorCode, Job, Kind, Label, NoContents, Owner, RelPath, Result, Tree};

/// The visible stand-ins for the separators, in the same order.
const GLYPHS: [char; 4] = ['␜', '␝', '␞', '␟'];

/// A listing as it was read.
pub(crate) struct Listing {
    pub snapshot: Snapshot,
    /// Whether it was inside the `COMPRESSED_V1` wrapper.
    pub wrapped: bool,
}

pub(crate) fn read(path: &Path, job: &Job) -> Result<Listing> {
    parse(bounded::read_file(path)?, job)
}

pub(crate) fn parse(bytes: Vec<u8>, job: &Job) -> Result<Listing> {
    let budget = Budget::for_archive(bytes.len());
    let mut text = text::archive_text(bytes)?;
    let wrapper = after_mark(&text, WRAPPER_MARK)?;
    let wrapped = wrapper.is_some();
    if let Some(digits) = wrapper {
        text = text::archive_text(unwrap(&text, digits, job)?)?;
    }
    text = text::with_unix_line_ends(text);
    if !text.contains(SEPARATORS) {
        for (glyph, separator) in GLYPHS.into_iter().zip(SEPARATORS) {
            text = text.replace(glyph, separator.encode_utf8(&mut [0; 4]));
        }
    }
    Ok(Listing { snapshot: parse_listing(&text, budget, job)?, wrapped })
}

fn after_mark<'a>(text: &'a str, mark: &str) -> Result<Option<&'a str>> {
    match split_mark(text.trim_start(), mark) {
        None => Ok(None),
        Some(("1", rest)) => Ok(Some(rest)),
        Some((version, _)) => Err(Error::new(
            ErrorCode::Unsupported,
            format!("is {mark}{version}, and this release reads only {mark}1"),
        )),
    }
}

/// The line of `text` in which its tail `rest` starts.
fn line_of(text: &str, rest: &str) -> usize {
    text::line_at(text.as_bytes(), text.len() - rest.len())
}

fn unwrap(text: &str, digits: &str, job: &Job) -> Result<Vec<u8>> {
    let is_foreign = |character: char| !character.is_ascii_hexdigit() && !character.is_ascii_whitespace();
    if let Some((at, foreign)) = digits.match_indices(is_foreign).next() {
        let line = line_of(text, &digits[at..]);
        return Err(Error::damaged(format!("line {line}: “{}” is not a hex digit", foreign.escape_debug())));
    }
    let packed = hex::decode(digits.split_ascii_whitespace().collect::<String>())
        .map_err(|_| Error::damaged("is cut short: its wrapper has an odd number of hex digits"))?;
    let mut unpacked = Buffer::new(bounded::unpacked_limit(packed.len()), job);
    io::copy(&mut ZlibDecoder::new(packed.as_slice()), &mut unpacked)
        .map_err(|error| bounded::unpacking_error("zlib", error))?;
    Ok(unpacked.bytes)
}

fn parse_listing(text: &str, budget: Budget, job: &Job) -> Result<Snapshot> {
    let mut rest = after_mark(text, MARK)?.ok_or_else(|| {
        Error::new(ErrorCode::NotAnArchive, "is not an Ultra listing: it does not start with “ULTRA_V1:”")
    })?;
    let placed = |rest: &str, error: Error| {
        Error::new(error.code(), format!("line {}: {}", line_of(text, rest), error.message()))
    };
    rest = rest.trim_start();
    if rest.starts_with("KEY:") && !KEY.starts_with(rest) {
        let other_key = || placed(rest, Error::damaged(format!("the key is not “{KEY}”")));
        rest = rest.strip_prefix(KEY).ok_or_else(other_key)?;
    }
    let cut =
        |how: &str| Error::damaged(format!("is cut short in line {}: {how}", line_of(text.trim_end(), "")));
    let mut levels = Levels::new(budget);
    loop {
        job.check()?;
        rest = rest.trim_start();
        let end = rest.find([END_OF_ENTRY, END_OF_FOLDER, END_OF_ENTRIES]);
        let end = end.ok_or_else(|| cut("the listing has no end"))?;
        let (record, separator) = (&rest[..end], char::from(rest.as_bytes()[end]));
        match (separator, record) {
            (END_OF_ENTRY, _) => levels.add(record),
            (END_OF_FOLDER, "") => levels.close(),
            (_, "") => break,
            _ => Err(Error::damaged(format!("the entry {} has no end", text::excerpt(record)))),
        }
        .map_err(|error| placed(rest, error))?;
        levels.totals.hash(record, separator);
        rest = &rest[end + 1..];
    }
    let digest = rest[1..].trim_start().strip_prefix("DIGEST:").ok_or_else(|| cut("it has no DIGEST"))?;
    let warnings = check_digest(digest, levels.totals);
    Ok(Snapshot { tree: Tree::new(levels.entries, Arc::new(NoContents))?, label: Label::default(), warnings })
}

fn check_digest(digest: &str, totals: Totals) -> Vec<String> {
    let (line, after) = digest.split_once('\n').unwrap_or((digest, ""));
    let stated = |name| line.split_whitespace().find_map(|field| field.strip_prefix(name)?.strip_prefix(':'));
    let mut faults = Vec::new();
    for (name, actual) in totals.fields() {
        match stated(name) {
            Some(value)
                if value.trim_start_matches('0').eq_ignore_ascii_case(actual.trim_start_matches('0')) => {}
            Some(value) => faults.push(format!("{name} is {}, not {actual}", text::excerpt(value))),
            None => faults.push(format!("{name} is missing")),
        }
    }
    let mut warnings = Vec::new();
    if !faults.is_empty() {
        warnings.push(format!("the DIGEST does not match the entries: {}", faults.join("; ")));
    }
    if !after.trim().is_empty() {
        warnings.push("the text after the DIGEST line was ignored".to_owned());
    }
    warnings
}

/// Turns records into entries, following the folders that they open and close.
struct Levels {
    entries: Vec<Entry>,
    open: Vec<RelPath>,
    root_is_closed: bool,
    /// What the root says that every entry lacks.
    unknown: Unknown,
    owners: HashMap<(u32, u32), Arc<Owner>>,
    totals: Totals,
    budget: Budget,
}

impl Levels {
    fn new(budget: Budget) -> Self {
        Self {
            entries: Vec::new(),
            open: Vec::new(),
            root_is_closed: false,
            unknown: Unknown::default(),
            owners: HashMap::default(),
            totals: Totals::default(),
            budget,
        }
    }

    fn close(&mut self) -> Result<()> {
        if self.root_is_closed {
            return Err(Error::damaged("a folder is closed that was never opened"));
        }
        self.root_is_closed = self.open.pop().is_none();
        Ok(())
    }

    fn add(&mut self, text: &str) -> Result<()> {
        let record = Record::parse(text).map_err(|fault| Error::damaged(format!("the entry {fault}")))?;
        let refuse =
            |code, fault| Error::new(code, format!("the entry {} {fault}", text::excerpt(&record.name)));
        if self.root_is_closed {
            return Err(refuse(ErrorCode::Damaged, "comes after the root was closed"));
        }
        if record.name == "." && record.kind == Kind::Directory && self.entries.is_empty() {
            self.unknown = record.unknown;
            return Ok(());
        }
        if matches!(&*record.name, "" | "." | "..") || record.name.contains('/') {
            return Err(refuse(ErrorCode::UnsafePath, "is not a plain name"));
        }
        let path = RelPath::under(self.open.last(), &record.name)?;
        self.budget.spend(Budget::ENTRY + path.as_str().len() + text.len())?;
        let mut entry = Entry::new(path, record.kind);
        let unknown = record.unknown.combine(self.unknown, |own, shared| own || shared);
        if !unknown.time {
            let time = Timestamp::from_second(record.seconds);
            entry.modified = Some(time.map_err(|_| refuse(ErrorCode::Damaged, "has an impossible time"))?);
        }
        if !unknown.owner {
            let owner =
                || Arc::new(Owner { uid: Some(record.uid), gid: Some(record.gid), ..Owner::default() });
            entry.owner = Some(self.owners.entry((record.uid, record.gid)).or_insert_with(owner).clone());
        }
        entry.mode = (!unknown.mode).then_some(record.mode);
        entry.special = record.special;
        entry.size = record.size;
        match record.kind {
            Kind::Directory => self.open.push(entry.path.clone()),
            Kind::Symlink => entry.target = record.target.map(Cow::into_owned),
            Kind::File | Kind::Other => {}
        }
        self.totals.count(&entry);
        self.entries.push(entry);
        Ok(())
    }
}
