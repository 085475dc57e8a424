//! Wording that several commands share.

use std::collections::BTreeMap;

use sheaf_core::{Change, ChangeKind, Counts, Secret, SkipReason, Skipped};

use crate::console::Console;

/// More paths than this that a format cannot hold for one reason are counted, not named.
const NAMED_PER_REASON: usize = 20;

pub fn size(bytes: u64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "KB")];
    match units.into_iter().find(|(unit, _)| bytes as f64 >= *unit) {
        Some((unit, name)) => format!("{:.1} {name}", bytes as f64 / unit),
        None => format!("{bytes} B"),
    }
}

pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or_default() {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

pub fn local_time(time: Option<jiff::Timestamp>) -> String {
    let zone = jiff::tz::TimeZone::system();
    time.map_or_else(
        || format!("{:16}", "-"),
        |time| zone.to_datetime(time).strftime("%Y-%m-%d %H:%M").to_string(),
    )
}

pub fn counts(counts: Counts) -> String {
    let parts = [("+", counts.added), ("~", counts.modified), ("-", counts.deleted), (">", counts.renamed)];
    let parts =
        parts.into_iter().filter(|(_, count)| *count > 0).map(|(sign, count)| format!("{sign}{count}"));
    parts.collect::<Vec<_>>().join(" ")
}

pub fn change(change: &Change) -> String {
    match (change.kind, &change.old) {
        (ChangeKind::Renamed, Some(old)) => format!("R {} -> {}", old.path, change.path),
        (ChangeKind::Added, _) => format!("A {}", change.path),
        (ChangeKind::Deleted, _) => format!("D {}", change.path),
        _ => format!("M {}", change.path),
    }
}

/// "1-3, 7".
pub fn ranges(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        single => single.iter().map(u32::to_string).collect(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// Names all that is left out against the user's wish, and counts what their own rules leave out.
pub fn warn_of_skipped(console: &Console, skipped: &[Skipped], list_ignored: bool) {
    let mut not_held: BTreeMap<&str, usize> = BTreeMap::new();
    for path in skipped.iter().filter(|path| path.reason == SkipReason::NotHeld && !list_ignored) {
        *not_held.entry(&path.detail).or_default() += 1;
    }
    not_held.retain(|_, count| *count > NAMED_PER_REASON);
    let mut ignored = 0;
    for path in skipped {
        match path.reason {
            SkipReason::NotHeld if not_held.contains_key(path.detail.as_str()) => {}
            SkipReason::Ignored | SkipReason::OwnFile if !list_ignored => ignored += 1,
            SkipReason::Ignored | SkipReason::OwnFile => {
                console.note(format_args!("left out: {} ({})", path.path, path.detail))
            }
            SkipReason::Altered => console.warn(format_args!("{}: {}", path.path, path.detail)),
            _ => console.warn(format_args!("{} is left out: {}", path.path, path.detail)),
        }
    }
    for (detail, count) in not_held {
        console.warn(format_args!("{count} paths are left out, each {detail} (--ignored lists them)"));
    }
    if ignored > 0 {
        console.note(format_args!("{} left out (--ignored lists them)", counted(ignored, "ignored path")));
    }
}

pub fn warn_of_secrets(console: &Console, secrets: &[Secret]) {
    for secret in secrets {
        let line = secret.line.map(|line| format!(":{line}")).unwrap_or_default();
        console.warn(format_args!("{}{line} may hold a secret: {}", secret.path, secret.what));
    }
}

pub fn warn_if_behind(console: &Console, behind: u32) {
    if behind > 0 {
        let changes = counted(behind, "change");
        console.warn(format_args!(
            "the archive has {changes} that the folder lacks; restore --catch-up brings them in"
        ));
    }
}
