//! The message of a version that was saved without one.

use crate::model::{Change, ChangeKind, counted};

const VERBS: [(ChangeKind, &str); 4] = [
    (ChangeKind::Modified, "edit"),
    (ChangeKind::Added, "add"),
    (ChangeKind::Renamed, "rename"),
    (ChangeKind::Deleted, "delete"),
];

/// "Edit intro.md", or "Add 2 files, delete 1 file".
pub(super) fn summary_of(changes: &[Change]) -> String {
    if let [Change { kind: ChangeKind::Renamed, old: Some(old), path, .. }] = changes {
        return format!("Rename {} to {path}", old.path);
    }
    let mut phrases = Vec::new();
    for (kind, verb) in VERBS {
        let of_kind = changes.iter().filter(|change| change.kind == kind);
        let names: Vec<&str> = of_kind.map(|change| change.path.name()).collect();
        if names.is_empty() {
            continue;
        }
        if changes.len() <= 3 && names.len() <= 2 {
            phrases.push(format!("{verb} {}", names.join(" and ")));
        } else {
            phrases.push(format!("{verb} {}", counted(names.len(), "file")));
        }
    }
    capitalised(phrases.join(", "))
}

fn capitalised(mut sentence: String) -> String {
    if let Some(first_letter) = sentence.get_mut(..1) {
        first_letter.make_ascii_uppercase();
    }
    sentence
}
