//! A version, or what changed in it, as Markdown to hand to a model.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::documents;
use super::layout::{self, PromptPart, Section};
use super::secrets::{Secret, find_secrets};
use super::tokens;
use crate::archive::Archive;
use crate::formats::codebase::{language_of, readable_text};
use crate::model::{
    Change, ChangeKind, Entry, Error, ErrorCode, Job, RelPath, Result, SkipReason, Skipped, Tree, compare,
};
use crate::operations::looking::diff::unified_diff;
use crate::operations::looking::documents::packed_format_of;
use crate::working_folder::{Filter, folder_name};

/// What to give as text.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct PromptRequest {
    /// The version; without one, the newest state.
    pub at: Option<String>,
    /// Gives only what changed since this version.
    pub since: Option<String>,
    /// The files and folders to take; none means all.
    pub paths: Vec<RelPath>,
    /// What to take of those. `all` also takes `node_modules` and its like.
    pub filter: Filter,
    /// Splits the text into parts of at most this many tokens.
    pub max_tokens: Option<u64>,
}

/// An archive as text.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Prompt {
    /// The text, in one part unless a limit splits it.
    pub parts: Vec<PromptPart>,
    /// The tokens of all parts.
    pub tokens: u64,
    /// How many files it gives the text or the changes of.
    pub files: u64,
    /// What is left out, or was converted to UTF-8.
    pub skipped: Vec<Skipped>,
    /// What looks secret in the files that it gives.
    pub secrets: Vec<Secret>,
}

/// The overview, then a section for each file.
struct Body {
    sections: Vec<Section>,
    skipped: Vec<Skipped>,
    secrets: Vec<Secret>,
}

/// Gives a version as Markdown: its tree, then its texts and documents. A listing gives its tree alone.
pub fn prompt(archive: &Archive, request: &PromptRequest, job: &Job) -> Result<Prompt> {
    let tree = archive.tree(request.at.as_deref(), job)?;
    let earlier = request.since.as_deref().map(|since| archive.tree(Some(since), job)).transpose()?;
    let mut paths = Vec::new();
    for typed in &request.paths {
        let in_earlier = |error| earlier.as_ref().and_then(|tree| tree.find(typed)).ok_or(error);
        paths.push(tree.require(typed).or_else(in_earlier)?.path.clone());
    }
    let ticked: HashSet<&str> = paths.iter().map(RelPath::as_str).collect();
    let choose = |tree: &Tree| {
        request.filter.apply(&tree.filtered(|entry| ticked.is_empty() || is_in(&entry.path, &ticked)))
    };
    let (tree, mut skipped) = choose(&tree)?;
    let (all, has_contents) = (request.filter.all, archive.holds().contents);
    let gather = || match &earlier {
        Some(earlier) => changes(&choose(earlier)?.0, &tree, all, has_contents, job),
        None => whole(&tree, all, has_contents, job),
    };
    let body = rayon::join(gather, tokens::load).0?;

    let mut title = one_line(&folder_name(archive));
    if let Some(at) = &request.at {
        title += &format!(", version {}", archive.resolve(at)?.number);
    }
    if let Some(since) = &request.since {
        title += &format!(", changes since version {}", archive.resolve(since)?.number);
    }
    let files = body.sections.len() as u64 - 1;
    let parts = layout::parts(&title, body.sections, request.max_tokens, job)?;
    skipped.extend(body.skipped);
    skipped.sort();
    skipped.dedup();
    let tokens = parts.iter().map(|part| part.tokens).sum();
    Ok(Prompt { parts, tokens, files, skipped, secrets: body.secrets })
}

fn is_in(path: &RelPath, places: &HashSet<&str>) -> bool {
    places.contains(path.as_str()) || path.ancestors().any(|folder| places.contains(folder))
}

/// A name cannot be allowed to end its heading's line.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, "\u{fffd}")
}

/// The text files of a tree, and its documents as text. Text that is incomplete for damage must not pass as whole.
fn texts_of(
    tree: &Tree,
    all: bool,
    has_contents: bool,
    skipped: &mut Vec<Skipped>,
    job: &Job,
) -> Result<Tree> {
    if !has_contents {
        return Ok(Tree::empty());
    }
    let projection = readable_text(tree, all, job)?;
    if let Some(lost) = projection.skipped.iter().find(|skipped| skipped.reason == SkipReason::Unreadable) {
        return Err(Error::new(ErrorCode::MissingContents, &lost.detail)
            .at(&lost.path)
            .with_hint("Leave it out to get the rest."));
    }
    let left_out = tool_folders(&projection.skipped);
    let is_document = |entry: &&Entry| packed_format_of(entry).is_some() && !is_in(&entry.path, &left_out);
    let documents: Vec<&Entry> = tree.files().filter(is_document).collect();
    let paths: HashSet<&str> = documents.iter().map(|entry| entry.path.as_str()).collect();
    skipped.extend(projection.skipped.iter().filter(|skipped| !paths.contains(&*skipped.path)).cloned());
    if documents.is_empty() {
        return Ok(projection.tree);
    }
    let (plain, words) = (&projection.tree, &documents::as_texts(tree, &documents, skipped, job)?);
    let plain_files = plain.files().filter(|entry| !paths.contains(entry.path.as_str()));
    let plain_parts = plain_files.map(|entry| (entry.path.clone(), plain, entry));
    Tree::assemble(plain_parts.chain(words.files().map(|entry| (entry.path.clone(), words, entry))))
}

fn tool_folders(skipped: &[Skipped]) -> HashSet<&str> {
    skipped
        .iter()
        .filter(|skipped| skipped.reason == SkipReason::Ignored)
        .map(|skipped| &*skipped.path)
        .collect()
}

fn file_section(texts: &Tree, entry: &Entry) -> Result<Section> {
    let text = String::from_utf8_lossy(&texts.read(entry)?).trim_start_matches('\u{feff}').to_owned();
    let language = if packed_format_of(entry).is_some() { "markdown" } else { language_of(&entry.path) };
    Ok(Section { heading: one_line(entry.path.as_str()), language, text })
}

fn whole(tree: &Tree, all: bool, has_contents: bool, job: &Job) -> Result<Body> {
    let mut skipped = Vec::new();
    let texts = texts_of(tree, all, has_contents, &mut skipped, job)?;
    let left_out = tool_folders(&skipped);
    let mut entries: Vec<&Entry> =
        tree.entries().iter().filter(|entry| !is_in(&entry.path, &left_out)).collect();
    entries.sort_by(|a, b| a.path.as_str().split('/').cmp(b.path.as_str().split('/')));
    let line = |entry: &&Entry| {
        let suffix = match &entry.target {
            Some(target) => format!(" -> {}", one_line(target)),
            None if entry.is_directory() => "/".into(),
            None if has_contents && texts.get(entry.path.as_str()).is_none() => " (not shown)".into(),
            None => String::new(),
        };
        format!("{}{}{suffix}\n", "  ".repeat(entry.path.ancestors().count()), one_line(entry.path.name()))
    };
    let mut sections =
        vec![Section { heading: "Files".into(), language: "text", text: entries.iter().map(line).collect() }];
    for entry in
        entries.iter().filter_map(|entry| texts.get(entry.path.as_str())).filter(|entry| entry.is_file())
    {
        job.check()?;
        sections.push(file_section(&texts, entry)?);
    }
    Ok(Body { sections, secrets: find_secrets(&texts, job)?, skipped })
}

/// Names every change, then gives added files whole and edited ones as diffs.
fn changes(old: &Tree, new: &Tree, all: bool, has_contents: bool, job: &Job) -> Result<Body> {
    let mut changes = compare(old, new, job)?;
    let has_news = |change: &&Change| match (&change.old, &change.new) {
        (Some(old), Some(new)) => !old.same_contents(new),
        (_, new) => new.is_some(),
    };
    let mut skipped = Vec::new();
    let mut side = |tree: &Tree, pick: fn(&Change) -> &Option<Entry>| {
        let paths: HashSet<_> =
            changes.iter().filter(has_news).flat_map(pick).map(|entry| &entry.path).collect();
        texts_of(&tree.filtered(|entry| paths.contains(&entry.path)), all, has_contents, &mut skipped, job)
    };
    let (old, new) = (side(old, |change| &change.old)?, side(new, |change| &change.new)?);
    let left_out = tool_folders(&skipped);
    changes.retain(|change| !is_in(&change.path, &left_out));

    let mut sections = vec![Section {
        heading: "Changes".into(),
        language: "text",
        text: changes.iter().map(summary).collect(),
    }];
    let mut diffed = HashSet::default();
    for change in &changes {
        let text_in = |tree: &Tree, entry: &Option<Entry>| {
            tree.get(entry.as_ref()?.path.as_str()).filter(|e| e.is_file()).cloned()
        };
        match (text_in(&old, &change.old), text_in(&new, &change.new)) {
            (None, Some(added)) => sections.push(file_section(&new, &added)?),
            (Some(before), Some(after)) => {
                diffed.insert(before.path.clone());
                let mut diff = Vec::new();
                unified_diff(
                    &old,
                    &new,
                    Change::between(Some(before), Some(after)).as_slice(),
                    false,
                    &mut diff,
                    job,
                )?;
                let (heading, text) =
                    (one_line(change.path.as_str()), String::from_utf8_lossy(&diff).into_owned());
                sections.push(Section { heading, language: "diff", text });
            }
            (_, None) => {}
        }
    }
    // A diff shows removed lines too, so a secret that was just taken out is in it.
    let mut secrets = find_secrets(&new, job)?;
    let known: HashSet<_> = secrets.iter().map(|secret| (secret.path.clone(), secret.what.clone())).collect();
    let removed = find_secrets(&old.filtered(|entry| diffed.contains(&entry.path)), job)?.into_iter();
    let removed = removed.filter(|secret| !known.contains(&(secret.path.clone(), secret.what.clone())));
    secrets.extend(
        removed.map(|secret| Secret { what: format!("{}, in the earlier version", secret.what), ..secret }),
    );
    Ok(Body { sections, skipped, secrets })
}

fn summary(change: &Change) -> String {
    let path = one_line(change.path.as_str());
    match (change.kind, &change.old) {
        (ChangeKind::Renamed, Some(old)) => format!("renamed {} -> {path}\n", one_line(old.path.as_str())),
        (ChangeKind::Added, _) => format!("added {path}\n"),
        (ChangeKind::Deleted, _) => format!("deleted {path}\n"),
        _ => format!("modified {path}\n"),
    }
}
