//! The paths that a git checkout tracks, from its index (`man gitformat-index`).
//!
//! Git is not asked: it may not be installed, and a checkout's settings can make it run any program.

use std::fs;
use std::path::Path;

use crate::model::composed;

const HEADER_BYTES: usize = 12;
/// An entry's times, inode, mode, owner and size.
const STAT_BYTES: usize = 40;
const SHA1_BYTES: usize = 20;
const SHA256_BYTES: usize = 32;
const HAS_MORE_FLAGS: u8 = 0x40;

/// Sorted. An index that cannot be read tracks nothing.
pub(super) fn tracked_paths(git_folder: &Path, shared_folder: &Path) -> Vec<String> {
    let settings = fs::read_to_string(shared_folder.join("config")).unwrap_or_default().to_lowercase();
    let uses_sha256 = settings.lines().any(|line| line.contains("objectformat") && line.contains("sha256"));
    let hash_bytes = if uses_sha256 { SHA256_BYTES } else { SHA1_BYTES };
    let mut paths = Vec::new();
    for file in fs::read_dir(git_folder).into_iter().flatten().flatten() {
        let name = file.file_name();
        // A split index keeps most of its entries in a second file.
        let is_index = name == "index" || name.to_string_lossy().starts_with("sharedindex.");
        if is_index && file.path().is_file() {
            paths
                .extend(paths_in(&fs::read(file.path()).unwrap_or_default(), hash_bytes).unwrap_or_default());
        }
    }
    paths.sort();
    paths
}

fn paths_in(index: &[u8], hash_bytes: usize) -> Option<Vec<String>> {
    let (header, mut rest) = index.strip_prefix(b"DIRC").and(index.split_at_checked(HEADER_BYTES))?;
    let shares_prefixes = header[7] == 4;
    let count = u32::from_be_bytes(*header.last_chunk()?);
    let mut paths = Vec::new();
    let mut name = Vec::new();
    for _ in 0..count {
        let flags_at = STAT_BYTES + hash_bytes;
        let mut name_at = flags_at + if rest.get(flags_at)? & HAS_MORE_FLAGS == 0 { 2 } else { 4 };
        let dropped = if shares_prefixes { read_varint(rest, &mut name_at)? } else { name.len() };
        name.truncate(name.len().checked_sub(dropped)?);
        let name_end = name_at + memchr::memchr(0, rest.get(name_at..)?)?;
        name.extend(&rest[name_at..name_end]);
        if name.len() > crate::model::limits::PATH_BYTES {
            return None;
        }
        paths.push(composed(&String::from_utf8_lossy(&name)).into_owned());
        let entry_bytes = if shares_prefixes { name_end + 1 } else { (name_end + 1).next_multiple_of(8) };
        rest = rest.get(entry_bytes..)?;
    }
    Some(paths)
}

fn read_varint(bytes: &[u8], at: &mut usize) -> Option<usize> {
    let mut value: usize = 0;
    loop {
        let byte = *bytes.get(*at)?;
        *at += 1;
        value |= usize::from(byte & 0x7f);
        if byte & 0x80 == 0 {
            return Some(value);
        }
        value = value.checked_add(1)?.checked_mul(0x80)?;
    }
}
