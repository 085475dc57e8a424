//! Snug: a YAML manifest whose contents live in a store. `docs/formats/snug.md` describes it.

mod dialect;
mod envelope;
mod object;
mod read;
mod store;
#[cfg(test)]
mod tests;
mod write;
mod yaml;

pub(crate) use object::{Object, Objects};
#[cfg(any(test, fuzzing))]
pub(crate) use read::parse;
pub(crate) use read::{Manifest, read};
pub(crate) use store::{Deposit, Store};
pub(crate) use write::write;

use super::text;
use crate::model::{Kind, Special};

/// What an entry's `type` may say. The special files are named as FileSystemKit names them.
const TYPES: [(&str, Kind, Option<Special>); 7] = [
    ("file", Kind::File, None),
    ("directory", Kind::Directory, None),
    ("symlink", Kind::Symlink, None),
    ("fifo", Kind::Other, Some(Special::Pipe)),
    ("socket", Kind::Other, Some(Special::Socket)),
    ("block-device", Kind::Other, Some(Special::BlockDevice)),
    ("character-device", Kind::Other, Some(Special::CharacterDevice)),
];

/// Whether a file, once unpacked, starts like a manifest.
pub(crate) fn sniff(head: &[u8]) -> bool {
    starts_like_manifest(head) || envelope::holds_manifest(head)
}

fn starts_like_manifest(head: &[u8]) -> bool {
    const KEYS: [&str; 7] =
        ["format", "version", "hashAlgorithm", "hashes", "metadata", "defaults", "entries"];
    fn pair(line: &str) -> Option<(&str, &str)> {
        let is_padding = |character: char| character.is_whitespace() || "\"'{-".contains(character);
        let (key, value) = line.split_once(':')?;
        let word = value.trim_start_matches(is_padding).split(|c: char| !c.is_alphanumeric()).next()?;
        Some((key.trim_matches(is_padding), word))
    }
    let head = text::head_text(head);
    let is_content = |line: &&str| !matches!(*line, "" | "---" | "{") && !line.starts_with(['#', '%']);
    let first = head.lines().map(str::trim).find(is_content).and_then(pair);
    let pairs = || head.lines().filter_map(pair);
    let has = |key| pairs().any(|(found, _)| found == key);
    // A writer that sorts its keys puts `format` after the entries, which may be far down.
    first.is_some_and(|(key, _)| KEYS.contains(&key))
        && (pairs().any(|pair| pair == ("format", "snug"))
            || has("entries") && has("path") && has("hash") && pairs().any(|pair| pair == ("type", "file")))
}
