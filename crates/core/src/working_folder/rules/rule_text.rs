//! Reads the lines of ignore files as their writers meant them.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::formats::text::{decode_lossy, decode_whole};
use crate::model::{Job, composed};

/// What a backslash can keep from having a meaning of its own.
const ESCAPABLE: &str = "\\#!*?[]{} ";

/// One of git's files. It takes braces literally.
pub(super) fn git_rules(bytes: &[u8]) -> Gitignore {
    compiled(lines_of(bytes).iter().map(|line| with_literal_braces(line)))
}

/// The `.sheafignore` in `folder`, into which paths may have been pasted from Windows.
pub(super) fn sheaf_rules(bytes: &[u8], folder: &Path, job: &Job) -> Gitignore {
    let mut rules = Vec::new();
    for line in lines_of(bytes) {
        // Explorer's "Copy as path" adds the quotes.
        let pasted = line.trim().trim_matches('"');
        if !is_full_windows_path(pasted) {
            let windows_path = with_slashes(&line);
            rules.push(line);
            rules.extend(windows_path);
        } else if let Some(inside) = below(folder, pasted) {
            rules.push(inside);
        } else {
            let file = folder.join(".sheafignore");
            job.warn(format!("{}: “{pasted}” is not inside its folder, so it has no effect", file.display()));
        }
    }
    compiled(rules.into_iter())
}

/// A rule read as a Windows path, if it may be one. It counts beside the rule as written.
pub(super) fn with_slashes(rule: &str) -> Option<String> {
    let starts_with_escape =
        rule.strip_prefix('\\').is_some_and(|rest| rest.starts_with(|c| ESCAPABLE.contains(c)));
    if !rule.contains('\\') || starts_with_escape || rule.starts_with('/') {
        return None;
    }
    let slashed = rule.replace('\\', "/");
    Some(slashed.strip_prefix("./").map_or(slashed.clone(), |rest| format!("/{rest}")))
}

fn lines_of(bytes: &[u8]) -> Vec<String> {
    let text = decode_whole(bytes).map_or_else(|| decode_lossy(bytes), |(text, _)| text);
    composed(text.trim_start_matches('\u{feff}')).lines().map(String::from).collect()
}

/// Like git, it passes over a line that it cannot parse.
fn compiled(rules: impl Iterator<Item = String>) -> Gitignore {
    let mut builder = GitignoreBuilder::new(".");
    for rule in rules {
        let _ = builder.add_line(None, &rule);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

fn with_literal_braces(rule: &str) -> String {
    let mut literal = String::new();
    let mut is_escaped = false;
    for letter in rule.chars() {
        if matches!(letter, '{' | '}') && !is_escaped {
            literal.push('\\');
        }
        literal.push(letter);
        is_escaped = letter == '\\' && !is_escaped;
    }
    literal
}

fn is_full_windows_path(line: &str) -> bool {
    line.starts_with("\\\\") || line.get(1..3) == Some(":\\")
}

/// The rule for a full path, if it lies in `folder`.
fn below(folder: &Path, full_path: &str) -> Option<String> {
    let folder = folder.to_str()?;
    let (start, rest) = full_path.split_at_checked(folder.len())?;
    let is_inside = start.to_lowercase() == folder.to_lowercase() && rest.starts_with('\\');
    is_inside.then(|| rest.replace('\\', "/"))
}
