use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::{DeflateEncoder, GzDecoder, ZlibEncoder};
use flate2::write::GzEncoder;
use proptest::prelude::*;
use tempfile::tempdir;

use super::*;
use crate::formats::testing::{any_tree, contents_of, flipped, noise, seeded, tree_of};
use crate::formats::text::tests::resaved;
use crate::model::{Digest, ErrorCode, Job, Label, Result, Tree};

const HEAD: &str = "format: snug\nversion: 1\n";

fn written(tree: &Tree, store: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(tree, &Label::now("two\nlines", "me"), store, &mut bytes, &Job::new()).unwrap();
    bytes
}

fn parsed(bytes: impl Into<Vec<u8>>, store: &Path) -> Result<Tree> {
    parse(bytes.into(), store, &Job::new()).map(|manifest| manifest.snapshot.tree)
}

fn listed(yaml: &str) -> Result<Tree> {
    parsed(format!("{HEAD}{yaml}"), Path::new("no store"))
}

fn all_of(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

fn object_path(store: &Path, hash: &str) -> PathBuf {
    store.join(&hash[..2]).join(&hash[2..4]).join(hash)
}

fn example() -> Tree {
    tree_of(&[("a/é", b"one"), ("copy", b"one"), ("two", b"two")])
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_entry_comes_back(tree in any_tree(prop::collection::vec(0..2u8, 0..3))) {
        let store = tempdir().unwrap();
        let bytes = written(&tree, store.path());
        prop_assert!(sniff(&bytes));
        let snapshot = parse(bytes, store.path(), &Job::new()).unwrap().snapshot;
        let hashed = tree.hashed(&Job::new()).unwrap();
        prop_assert_eq!(snapshot.tree.entries(), hashed.entries());
        prop_assert_eq!(contents_of(&snapshot.tree).unwrap(), contents_of(&tree).unwrap());
        prop_assert_eq!(snapshot.label.message, "two\nlines");
    }
}

#[test]
fn dotted_aliases_and_repeated_merges_read() {
    let tree = listed(
        r#"
hashes:
  abc123: &big  # a comment with an 'odd quote and a *star
    hash: "abc123..."
    size: 500
defaults: &base {owner: &me dev, filePerms: "0600", dirPerms: "0750"}
entries:
  - type: directory
    path: "lib"
    permissions: *base.dirPerms
    <<: *base
  - {type: file, path: 1.10, <<: *big, <<: *base, group: *me}
"#,
    );
    let tree = tree.unwrap();
    let [file, folder] = tree.entries() else { panic!("{tree:?}") };
    assert_eq!(
        (file.path.as_str(), file.size, file.mode, folder.mode),
        ("1.10", 500, Some(0o600), Some(0o750))
    );
    assert_eq!(file.owner.as_ref().unwrap().group.as_deref(), Some("dev"));
    assert_eq!(tree.read(file).unwrap_err().code(), ErrorCode::MissingContents);
}

#[test]
fn every_style_of_scalar_keeps_its_text() {
    for (spelling, path) in [
        ("it's *a &b !c [d", "it's *a &b !c [d"),
        ("2024 long\n    *name - \"x", "2024 long *name - \"x"),
        ("'a ''*b''\n    &c # d'", "a '*b' &c # d"),
        ("\"a\\\" *b\\\n    c\"", "a\" *bc"),
        ("|-\n    *a\n    - \"b", "*a\n- \"b"),
        ("!!str 0x1F # hex", "0x1F"),
        ("True", "True"),
    ] {
        let padding: String = (0..9).map(|number| format!("- {{type: fifo, path: ~{number}}}\n")).collect();
        let tree = listed(&format!("entries:\n- path: {spelling}\n  type: directory\n{padding}")).unwrap();
        assert_eq!((tree.entries()[0].path.as_str(), tree.entries().len()), (path, 10));
    }
}

#[test]
fn every_envelope_and_encoding_reads() {
    let store = tempdir().unwrap();
    let yaml = all_of(GzDecoder::new(&*written(&example(), store.path())));
    let mut lzfse = Vec::new();
    lzfse_rust::encode_bytes(&yaml, &mut lzfse).unwrap();
    let zlib = all_of(ZlibEncoder::new(&*yaml, Compression::fast()));
    let deflate = all_of(DeflateEncoder::new(&*yaml, Compression::fast()));
    let text = String::from_utf8(yaml).unwrap();
    let indented = format!("---\n  {}\n...\n", text.replace('\n', "\n  "));
    for bytes in resaved(&text).into_iter().chain([lzfse, zlib, deflate, indented.into()]) {
        assert!(sniff(&bytes));
        assert_eq!(
            contents_of(&parsed(bytes, store.path()).unwrap()).unwrap(),
            contents_of(&example()).unwrap()
        );
    }
    assert!(!sniff(b"version: 1\nentries:\n- name: chart\n") && !sniff(b"It says\nformat: snug\n"));
}

#[test]
fn embedded_files_and_other_hashes_read() {
    for (algorithm, hash) in
        [("md5", "900150983cd24fb0d6963f7d28e17f72"), ("sha1", "a9993e364706816aba3e25717850c26c9cd0d89d")]
    {
        let yaml =
            format!("entries:\n- {{type: file, path: a, hash: {hash}}}\nhashAlgorithm: {algorithm}\n{HEAD}");
        let with = |data: &[u8]| {
            let length = (hash.len() as u32).to_le_bytes();
            let parts =
                [yaml.as_bytes(), &1u32.to_le_bytes(), &length, hash.as_bytes(), &3u64.to_le_bytes(), data];
            contents_of(&parsed(parts.concat(), Path::new("no store"))?)
        };
        assert_eq!(with(b"abc").unwrap()["a"], b"abc");
        assert!(with(b"abd").unwrap_err().message().ends_with("does not match its hash"));
        assert!(with(b"ab").unwrap_err().message().contains("cut short"));
    }
}

#[test]
fn a_damaged_object_is_refused_and_then_replaced() {
    let store = tempdir().unwrap();
    let large = noise(5 << 20);
    for (contents, is_hashed) in [(&b"one"[..], false), (b"one", true), (&large, false)] {
        let tree = tree_of(&[("a", contents)]);
        let tree = if is_hashed { tree.hashed(&Job::new()).unwrap() } else { tree };
        let stored = parsed(written(&tree, store.path()), store.path()).unwrap();
        fs::write(object_path(store.path(), &Digest::of(contents).to_string()), vec![0; contents.len()])
            .unwrap();
        assert_eq!(contents_of(&stored).unwrap_err().code(), ErrorCode::Damaged);
        written(&tree, store.path());
        assert!(contents_of(&stored).unwrap()["a"] == contents);
    }
}

#[test]
fn the_bytes_that_were_read_are_recorded_and_a_lying_size_is_refused() {
    let store = tempdir().unwrap();
    let grown = tree_of(&[("a", b"one")]).mapped(|entry| entry.size = 1);
    let yaml = String::from_utf8(all_of(GzDecoder::new(&*written(&grown, store.path())))).unwrap();
    for lie in ["size: 2", "size: 999999"] {
        let error = contents_of(&parsed(yaml.replace("size: 3", lie), store.path()).unwrap()).unwrap_err();
        assert!(error.message().ends_with("is not of the size that the archive states"));
    }
}

#[test]
fn a_failure_at_any_step_leaves_only_whole_objects_and_no_manifest() {
    let names: Vec<String> = (0..33).map(|number| number.to_string()).collect();
    let many: Vec<_> = names.iter().map(|name| (name.as_str(), name.as_bytes())).collect();
    for (tree, stride) in [(example(), 1), (tree_of(&many), 17)] {
        for failing in (0..).step_by(stride) {
            let (store, mut out, mut steps) = (tempdir().unwrap(), Vec::new(), 0..);
            let job = Job::on_write_step(move || match steps.next() == Some(failing) {
                true => Err(io::ErrorKind::StorageFull.into()),
                false => Ok(()),
            });
            if write(&tree, &Label::default(), store.path(), &mut out, &job).is_ok() {
                assert_eq!(
                    contents_of(&parsed(out, store.path()).unwrap()).unwrap(),
                    contents_of(&tree).unwrap()
                );
                break;
            }
            assert!(out.is_empty());
            let found = ignore::WalkBuilder::new(store.path()).standard_filters(false).build().flatten();
            for file in found.filter(|found| found.path().is_file()) {
                assert_eq!(
                    file.path(),
                    object_path(store.path(), &Digest::of(&fs::read(file.path()).unwrap()).to_string())
                );
            }
        }
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    let padding = "- {type: directory, path: a}\n".repeat(30);
    for (yaml, message) in [
        (
            "- {type: file, path: b, hash: ../../etc/passwd}",
            "entry 31 (“b”): “../../etc/passwd” is not a hash",
        ),
        ("- {type: file, path: b}", "entry 31 (“b”): it has no hash"),
        ("- {type: directory, path: /b}", "entry 31 (“/b”): the path “/b” is absolute"),
        ("- {type: fifo, path: b, permissions: 999}", "entry 31 (“b”): “999” is not a mode in octal"),
        ("- *lost", "line 34: the alias “lost” has no anchor"),
        ("- path: \"cut", "line 34: a quotation has no end, so the YAML may be cut short"),
        ("- a: b: c", "line 34: the YAML is not valid: mapping values are not allowed in this context"),
        ("version: 2", "is Snug version “2”, and this release reads only 1"),
    ] {
        assert_eq!(listed(&format!("entries:\n{padding}{yaml}\n")).unwrap_err().message(), message);
    }
    assert_eq!(parsed("name: app\n", Path::new("")).unwrap_err().code(), ErrorCode::NotAnArchive);
}

#[test]
fn no_changed_byte_and_no_cut_gives_wrong_contents() {
    let store = tempdir().unwrap();
    let bytes = written(&example(), store.path());
    for tree in flipped(&bytes).flat_map(|damaged| parsed(damaged, store.path())) {
        assert_eq!(contents_of(&tree).unwrap(), contents_of(&example()).unwrap());
    }
    assert!((0..bytes.len()).all(|length| parsed(&bytes[..length], store.path()).is_err()));
}

#[test]
fn bombs_are_refused_or_never_expanded() {
    let level =
        |level: usize| format!("l{}: &l{} [{}]\n", level + 1, level + 1, format!("*l{level},").repeat(9));
    let laughs = |levels| format!("l0: &l0 ha\n{}entries: []\n", (0..levels).map(level).collect::<String>());
    assert!(listed(&laughs(40)).unwrap().entries().is_empty());
    assert!(listed(&laughs(100)).unwrap_err().message().ends_with("nested too deeply"));
    assert!(listed(&format!("a: {}", "[".repeat(100))).unwrap_err().message().ends_with("nested too deeply"));
    assert_eq!(listed(&format!("a: [{}]", "{},".repeat(600_000))).unwrap_err().code(), ErrorCode::TooLarge);

    let long = format!("a: &a {}\n", "x".repeat(1 << 20));
    assert!(listed(&format!("{long}b: {{? *a : 1}}")).unwrap_err().message().contains("a key is too long"));
    assert_eq!(listed(&(long + &"message: *a\n".repeat(999))).unwrap_err().code(), ErrorCode::TooLarge);
    let deep = |number| format!("- {{type: fifo, path: {number}/{}}}\n", "folder./".repeat(500));
    let deep: String = (0..200).map(deep).collect();
    assert_eq!(listed(&format!("entries:\n{deep}")).unwrap_err().code(), ErrorCode::TooLarge);

    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    (0..200).for_each(|_| encoder.write_all(&[b' '; 1 << 20]).unwrap());
    assert_eq!(parsed(encoder.finish().unwrap(), Path::new("")).unwrap_err().code(), ErrorCode::TooLarge);
}

#[test]
fn a_file_states_its_own_hash() {
    let store = tempdir().unwrap();
    let text = String::from_utf8(all_of(GzDecoder::new(&*written(&example(), store.path())))).unwrap();
    assert!(text.contains(&format!("path: \"two\"\n    hash: \"{}\"\n", Digest::of(b"two"))), "{text}");
}

#[test]
fn a_short_hash_is_resolved_through_the_registry() {
    let store = tempdir().unwrap();
    written(&example(), store.path());
    let whole = Digest::of(b"two").to_string();
    let short = &whole[..12];
    for (key, on_entry) in [(short, short.to_owned()), (&whole, format!("{short}...")), ("lib", "lib".into())]
    {
        let yaml = format!(
            "{HEAD}hashes:\n  \"{key}\": {{hash: \"{whole}\", size: 3}}\n\
             entries:\n  - {{type: file, path: a, hash: \"{on_entry}\"}}\n"
        );
        assert_eq!(contents_of(&parsed(yaml, store.path()).unwrap()).unwrap()["a"], b"two", "{key}");
    }
}
