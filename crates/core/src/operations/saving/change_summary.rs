//! The message of a version that was saved without one.

use sheaf_documents::{Comparison, Format};

use crate::model::{Change, ChangeKind, Entry, Tree, counted};
use crate::operations::looking::documents::{format_of, read_document};

const VERBS: [(ChangeKind, &str); 4] = [
    (ChangeKind::Modified, "edit"),
    (ChangeKind::Added, "add"),
    (ChangeKind::Renamed, "rename"),
    (ChangeKind::Deleted, "delete"),
];

/// "Edit intro.md", "Edit Chapter 1.docx (+120 −8 words)", or "Add 2 files, delete 1 file".
pub(super) fn summary_of(changes: &[Change], old: &Tree, new: &Tree) -> String {
    if let [Change { kind: ChangeKind::Renamed, old: Some(old), path, .. }] = changes {
        return format!("Rename {} to {path}", old.path);
    }
    let mut phrases = Vec::new();
    for (kind, verb) in VERBS {
        let of_kind: Vec<&Change> = changes.iter().filter(|change| change.kind == kind).collect();
        if of_kind.is_empty() {
            continue;
        }
        if changes.len() <= 3 && of_kind.len() <= 2 {
            let names: Vec<String> = of_kind.iter().map(|change| name_and_extent(change, old, new)).collect();
            phrases.push(format!("{verb} {}", names.join(" and ")));
        } else {
            phrases.push(format!("{verb} {}", counted(of_kind.len(), "file")));
        }
    }
    capitalised(phrases.join(", "))
}

fn name_and_extent(change: &Change, old: &Tree, new: &Tree) -> String {
    match extent(change, old, new).filter(|extent| !extent.is_empty()) {
        Some(extent) => format!("{} ({extent})", change.path.name()),
        None => change.path.name().into(),
    }
}

/// How much of a document was edited. Nothing that goes wrong here may stop a save.
fn extent(change: &Change, old: &Tree, new: &Tree) -> Option<String> {
    let read = |tree: &Tree, entry: &Entry| {
        let format = format_of(entry).filter(|format| entry.size <= quickly_read_bytes(*format))?;
        read_document(tree, entry, format).ok()
    };
    let (before, after) = change.old.as_ref().zip(change.new.as_ref())?;
    let (after, before) = (read(new, after)?, read(old, before)?);
    Some(Comparison::between(Some(&before), Some(&after)).summary)
}

/// A large text or presentation is mostly pictures, which are not unpacked; a large spreadsheet is all cells.
fn quickly_read_bytes(format: Format) -> u64 {
    match format {
        Format::Docx | Format::Odt | Format::Rtf | Format::Pptx | Format::Odp => 8 << 20,
        _ => 256 << 10,
    }
}

fn capitalised(mut sentence: String) -> String {
    if let Some(first_letter) = sentence.get_mut(..1) {
        first_letter.make_ascii_uppercase();
    }
    sentence
}
