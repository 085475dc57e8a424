//! What marks a manifest, and the words that it uses.

use crate::formats::text;
use crate::model::{Error, ErrorCode, Kind, Special};

/// What an entry's `type` may say. The special files are named as FileSystemKit names them.
pub(super) const TYPES: [(&str, Kind, Option<Special>); 7] = [
    ("file", Kind::File, None),
    ("directory", Kind::Directory, None),
    ("symlink", Kind::Symlink, None),
    ("fifo", Kind::Other, Some(Special::Pipe)),
    ("socket", Kind::Other, Some(Special::Socket)),
    ("block-device", Kind::Other, Some(Special::BlockDevice)),
    ("character-device", Kind::Other, Some(Special::CharacterDevice)),
];

pub(super) fn not_a_manifest() -> Error {
    Error::new(ErrorCode::NotAnArchive, "is not a Snug archive: it does not say “format: snug”")
}

pub(super) fn starts_like_manifest(head: &[u8]) -> bool {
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
