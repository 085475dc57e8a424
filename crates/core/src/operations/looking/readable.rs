//! Files and changes as text for people, whatever program wrote them and in whatever encoding.

use std::io::Write;

use sheaf_documents::{Comparison, Document};

use super::diff::write_hunks;
use super::documents::{format_of, read_document};
use crate::formats::text::decode_whole;
use crate::model::{Change, Entry, Error, ErrorCode, Job, Result, Tree, limits};

/// A document as Markdown-like text, or a text file of any encoding as it is, in UTF-8.
pub fn readable_text(tree: &Tree, entry: &Entry) -> Result<String> {
    match format_of(entry) {
        Some(format) => Ok(read_document(tree, entry, format)?.to_text()),
        None => plain_text(tree, entry),
    }
}

fn plain_text(tree: &Tree, entry: &Entry) -> Result<String> {
    let bytes = tree.read(entry)?;
    let neither = || Error::new(ErrorCode::Unsupported, "it is neither text nor a document that Sheaf reads");
    let (text, _) = decode_whole(&bytes).ok_or_else(|| neither().at(entry.path.as_str()))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Writes `changes` between two trees for people: documents by word, cell and slide, and other text by
/// line. A file that cannot be compared is named with the reason. The form may change between releases.
pub fn readable_diff(
    old: &Tree,
    new: &Tree,
    changes: &[Change],
    out: &mut dyn Write,
    job: &Job,
) -> Result<()> {
    for (index, change) in changes.iter().enumerate() {
        job.check()?;
        let (before, after) = (Side::of(old, &change.old), Side::of(new, &change.new));
        let difference = match difference(before, after) {
            Err(error) if error.spoils_one_file() => {
                Difference::note(format!("Not compared: {}.", error.message()))
            }
            outcome => outcome?,
        };
        let gap = if index == 0 { "" } else { "\n" };
        let summary = Some(difference.summary).filter(|summary| !summary.is_empty());
        let facts: Vec<String> = [deed(change)].into_iter().chain(summary).collect();
        writeln!(out, "{gap}=== {} ({})", change.path, facts.join(", "))?;
        out.write_all(&difference.body)?;
    }
    Ok(())
}

fn deed(change: &Change) -> String {
    match (&change.old, &change.new) {
        (None, _) => "added".into(),
        (_, None) => "deleted".into(),
        (Some(old), _) if old.path != change.path => format!("renamed from {}", old.path),
        _ => "edited".into(),
    }
}

#[derive(Clone, Copy)]
struct Side<'a> {
    tree: &'a Tree,
    entry: &'a Entry,
}

impl<'a> Side<'a> {
    fn of(tree: &'a Tree, entry: &'a Option<Entry>) -> Option<Self> {
        entry.as_ref().map(|entry| Self { tree, entry })
    }

    /// Whether a comparison of documents can take it; an empty file counts as none.
    fn suits_documents(self) -> bool {
        format_of(self.entry).is_some() || (self.entry.is_file() && self.entry.size == 0)
    }

    fn document(self) -> Result<Option<Document>> {
        format_of(self.entry).map(|format| read_document(self.tree, self.entry, format)).transpose()
    }

    fn lines(self) -> Result<String> {
        if !self.entry.is_file() {
            return Ok(self.entry.target.iter().map(|target| format!("a link to {target}\n")).collect());
        }
        if format_of(self.entry).is_none() && self.entry.size > limits::TEXT_BYTES {
            return Err(Error::new(ErrorCode::TooLarge, "it is larger than 16 MiB"));
        }
        let mut text = readable_text(self.tree, self.entry)?.replace("\r\n", "\n").replace('\r', "\n");
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        Ok(text)
    }
}

#[derive(Default)]
struct Difference {
    summary: String,
    body: Vec<u8>,
}

impl Difference {
    fn note(sentence: impl Into<String>) -> Self {
        Self { summary: String::new(), body: (sentence.into() + "\n").into_bytes() }
    }
}

fn difference(old: Option<Side<'_>>, new: Option<Side<'_>>) -> Result<Difference> {
    if old.zip(new).is_some_and(|(old, new)| old.entry.same_contents(new.entry)) {
        return Ok(Difference::note("Its contents are the same."));
    }
    let sides = || old.into_iter().chain(new);
    if sides().all(Side::suits_documents) && sides().any(|side| format_of(side.entry).is_some()) {
        let read = |side: Option<Side<'_>>| side.map_or(Ok(None), Side::document);
        let (old, new) = rayon::join(|| read(old), || read(new));
        let comparison = Comparison::between(old?.as_ref(), new?.as_ref());
        return Ok(Difference { body: comparison.to_string().into_bytes(), summary: comparison.summary });
    }
    let lines = |side: Option<Side<'_>>| side.map_or(Ok(String::new()), Side::lines);
    let (before, after) = (lines(old)?, lines(new)?);
    if before == after && !after.is_empty() {
        return Ok(Difference::note("Only its encoding or its line ends changed."));
    }
    let mut difference = Difference::default();
    write_hunks(before.as_bytes(), after.as_bytes(), &mut difference.body)?;
    Ok(difference)
}
