//! Trees and inputs for the tests of the formats without history.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::model::{Contents, Entry, Kind, Owner, Reader, RelPath, Result, Special, Tree};

struct InMemory(foldhash::HashMap<RelPath, Vec<u8>>);

impl Contents for InMemory {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        Ok(Box::new(self.0[&entry.path].as_slice()))
    }
}

pub fn seeded(cases: u32) -> Config {
    // Wine is many times slower at files.
    let cases = if cfg!(windows) { cases.div_ceil(4) } else { cases };
    Config { cases, rng_seed: RngSeed::Fixed(29), failure_persistence: None, ..Config::default() }
}

/// The same bytes on every run, which no compressor shortens.
pub fn noise(length: usize) -> Vec<u8> {
    let blocks = (0u32..).flat_map(|block| crate::model::Digest::of(&block.to_le_bytes()).0);
    blocks.take(length).collect()
}

fn tree_with(parts: Vec<(Entry, Vec<u8>)>) -> Tree {
    let contents = parts.iter().map(|(entry, bytes)| (entry.path.clone(), bytes.clone())).collect();
    Tree::new(parts.into_iter().map(|(entry, _)| entry).collect(), Arc::new(InMemory(contents))).unwrap()
}

pub fn tree_of(files: &[(&str, &[u8])]) -> Tree {
    let file = |(path, bytes): &(&str, &[u8])| {
        let entry = Entry::new(RelPath::new(path).unwrap(), Kind::File);
        (Entry { size: bytes.len() as u64, ..entry }, bytes.to_vec())
    };
    tree_with(files.iter().map(file).collect())
}

pub fn contents_of(tree: &Tree) -> Result<BTreeMap<String, Vec<u8>>> {
    tree.files().map(|entry| Ok((entry.path.to_string(), tree.read(entry)?))).collect()
}

/// Every copy of `bytes` with one byte changed, in its lowest bit and in all.
pub fn flipped(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).flat_map(move |at| {
        [0x01, 0xff].map(|bits| {
            let mut copy = bytes.to_vec();
            copy[at] ^= bits;
            copy
        })
    })
}

/// Names that some layer of quoting could get wrong.
fn any_name() -> impl Strategy<Value = String> {
    let awkward = "(true|null|~|1\\.10|0x1f|a|a\\.txt|\\*a|&b|- c|d: #e| f |\"'|%1c|\\\\|␜|\r\n|[\x01-\x1f\u{7f}\u{85}\u{2028}\u{feff}é日🦀]){1,2}";
    prop_oneof![awkward, "[a-c]{1,2}"]
}

fn any_owner() -> impl Strategy<Value = Option<Arc<Owner>>> {
    let owner = (prop_oneof![Just(1000), any::<u32>()], proptest::option::of(any_name()));
    proptest::option::weighted(0.9, owner).prop_map(|owner| {
        owner
            .map(|(id, user)| Arc::new(Owner { uid: Some(id), gid: Some(id / 2), group: user.clone(), user }))
    })
}

/// A tree with every kind of entry, whose files hold what `contents` draws.
pub fn any_tree(contents: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Tree> {
    let time =
        (-9_000_000_000i64..9_000_000_000, 0..1_000_000_000).prop_map(|(s, n)| Timestamp::new(s, n).unwrap());
    let facts =
        (proptest::option::weighted(0.9, 0..0o10000u32), proptest::option::weighted(0.9, time), any_owner());
    let entry = (0..12usize, contents, any_name(), facts);
    let entries = prop::collection::btree_map(prop::collection::vec(any_name(), 1..4), entry, 0..12);
    entries.prop_map(|drawn| {
        let specials = [Special::Socket, Special::Pipe, Special::BlockDevice, Special::CharacterDevice];
        let mut parts = Vec::new();
        for (names, (choice, bytes, target, (mode, modified, owner))) in drawn.clone() {
            let has_children =
                drawn.keys().any(|other| other.len() > names.len() && other.starts_with(&names));
            let path = RelPath::new(&names.join("/")).unwrap();
            let base = Entry { mode, modified, owner, ..Entry::new(path, Kind::Directory) };
            let entry = match choice {
                _ if has_children => base,
                0 => base,
                1 => Entry { kind: Kind::Symlink, target: Some(target), ..base },
                2 => Entry { kind: Kind::Other, special: Some(specials[bytes.len() % 4]), ..base },
                _ => Entry { kind: Kind::File, size: bytes.len() as u64, ..base },
            };
            parts.push((entry, bytes));
        }
        tree_with(parts)
    })
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.entries().fmt(out)
    }
}
