//! The oldest form: one Markdown file with a heading, a hash and a fenced block for each file.
//!
//! Its fences are not escaped, so a file may hold what looks like its own end, or a whole other snapshot.
//! Where there is a choice, the MD5 decides.

use md5::{Digest as _, Md5};

use super::document::{Document, Listed, has_drive};
use super::layout::Mode;
use super::stored::Stored;
use crate::formats::text::{excerpt, line_at};
use crate::model::{Error, Result};

const TITLE: &str = "# Snapshot de Codebase";
const COUNT: &str = "**Total de archivos:**";
const HEADING: &str = "\n### ";
const DETAILS: &str = "Metadatos: Lenguaje:";
const FENCE: &str = "```";

pub(super) fn is_snapshot(text: &str) -> bool {
    text.trim_start().starts_with(TITLE)
}

/// What may be the start of a file.
struct Heading<'a> {
    start: usize,
    path: &'a str,
    md5: &'a str,
    /// Where the line after its opening fence starts.
    body: Option<usize>,
}

fn heading_at(text: &str, start: usize) -> Option<Heading<'_>> {
    let (path, rest) = text[start + HEADING.len()..].split_once('\n')?;
    let details = rest.strip_prefix(DETAILS)?;
    let (details, rest) = details.split_once('\n').unwrap_or((details, ""));
    let md5 = details.rsplit_once("MD5:").map_or("", |(_, md5)| md5.trim());
    let body = rest.trim_start().strip_prefix(FENCE).and_then(|fenced| fenced.split_once('\n'));
    Some(Heading { start, path: path.trim(), md5, body: body.map(|(_, body)| text.len() - body.len()) })
}

/// Where the contents end, if `text` ends in a closing fence.
fn before_fence(text: &str) -> Option<usize> {
    Some(text.trim_end().strip_suffix(FENCE)?.strip_suffix('\n')?.len())
}

pub(super) fn parse(text: &str) -> Result<Document> {
    let headings: Vec<_> = text.match_indices(HEADING).filter_map(|(at, _)| heading_at(text, at)).collect();
    let boundaries = headings.iter().map(|heading| heading.start).chain([text.len()]);
    // Each place where a file could end, and the heading that would follow it.
    let ends: Vec<(usize, usize)> =
        boundaries.enumerate().filter_map(|(next, at)| Some((before_fence(&text[..at])?, next))).collect();
    // A file that matches nowhere costs a pass over all the rest, so such passes are rationed.
    let mut allowance = 16 * text.len();
    let (mut files, mut next) = (Vec::new(), 0);
    while let Some(heading) = headings.get(next) {
        let fault = |what: &str| {
            let line = line_at(text.as_bytes(), heading.start + 1);
            Error::damaged(format!("line {line}: {} {what}", excerpt(heading.path)))
        };
        let body = heading.body.ok_or_else(|| fault("has no opening fence"))?;
        let choices = &ends[ends.partition_point(|(end, _)| *end < body)..];
        let first =
            choices.first().ok_or_else(|| fault("has no closing fence, so the file may be cut short"))?;
        let (mut hasher, mut hashed) = (Md5::new(), body);
        let mut affordable = choices.iter().map_while(|choice| {
            if choice != first {
                allowance = allowance.checked_sub(choice.0 - hashed)?;
            }
            hasher.update(&text[hashed..choice.0]);
            hashed = choice.0;
            Some((choice, hex::encode(hasher.clone().finalize()).eq_ignore_ascii_case(heading.md5)))
        });
        let (end, following) = *affordable.find(|(_, matches)| *matches).map_or(first, |(choice, _)| choice);
        let stored = Some(Stored::new(text, text[body..end].into(), false));
        files.push(Listed {
            path: heading.path.into(),
            md5: Some(heading.md5.into()),
            indexed: None,
            stored,
        });
        next = following;
    }
    let preface = &text[..headings.first().map_or(text.len(), |heading| heading.start)];
    let stated_files = preface.lines().find_map(|line| line.strip_prefix(COUNT)?.trim().parse().ok());
    if files.is_empty() && stated_files != Some(0) {
        return Err(Error::damaged("is a snapshot without files, so it may be cut short"));
    }
    drop_windows_root(&mut files);
    Ok(Document { files, stated_files, ..Document::new(Mode::Code, "1.0".into()) })
}

/// A snapshot of chosen files names them in full, as in `C:/work/app/src\a.ts`.
fn drop_windows_root(files: &mut [Listed]) {
    let paths: Vec<String> = files.iter().map(|file| file.path.replace('\\', "/")).collect();
    let Some(first) = paths.first().filter(|first| has_drive(first)) else { return };
    let mut root = first.rfind('/').map_or(0, |slash| slash + 1);
    for path in &paths {
        let shared = first.bytes().zip(path.bytes()).take(root).take_while(|(a, b)| a == b).count();
        root = first.as_bytes()[..shared].iter().rposition(|byte| *byte == b'/').map_or(0, |slash| slash + 1);
    }
    for (file, path) in files.iter_mut().zip(&paths) {
        file.path = path[root..].to_owned();
    }
}
