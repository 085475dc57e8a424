use std::io::Write;
use std::sync::Arc;

use flate2::{Compression, write::ZlibEncoder};
use proptest::prelude::*;

use super::layout::KEY;
use super::read::Listing;
use super::*;
use crate::formats::testing::{any_tree, flipped, seeded, tree_of};
use crate::formats::text::tests::resaved;
use crate::model::{ErrorCode, Job, Owner, Result, Tree};

const FILE: &str = "01a403e803e80000000a00000064";
const FOLDER: &str = "31ed03e803e80000100000000064";

fn written(tree: &Tree, wrap: bool) -> String {
    let mut bytes = Vec::new();
    write(tree, wrap, &mut bytes, &Job::new()).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn parsed(bytes: impl Into<Vec<u8>>) -> Result<Listing> {
    parse(bytes.into(), &Job::new())
}

fn listing(entries: &str) -> String {
    format!("ULTRA_V1:\n{KEY}\n{FOLDER}.\x1c\n{entries}\x1e\nDIGEST:HASH:0 F:1 D:0 S:a\n")
}

fn example() -> Tree {
    tree_of(&[("a/b/é.rs", b"12"), ("a.txt", b"1"), ("a/z", b"")])
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn every_entry_comes_back(tree in any_tree(Just(vec![])), size: u64, wrap: bool) {
        let tree = project(&tree).tree.mapped(|entry| {
            entry.size = size >> (size % 64);
            let ids = |owner: &Owner| Owner { uid: owner.uid, gid: owner.gid, ..Owner::default() };
            entry.owner = entry.owner.as_deref().map(ids).map(Arc::new);
        });
        let text = written(&tree, wrap);
        prop_assert!(sniff(text.as_bytes()));
        let Listing { snapshot, wrapped } = parsed(text).unwrap();
        prop_assert_eq!(snapshot.tree.entries(), tree.entries());
        prop_assert_eq!((wrapped, snapshot.warnings), (wrap, vec![]));
    }
}

#[test]
fn a_value_beyond_its_field_is_clamped_and_repeated() {
    let tree = tree_of(&[("big", b"")]).mapped(|entry| {
        (entry.size, entry.mode) = (1 << 32, Some(0o4755));
        entry.modified = jiff::Timestamp::from_second(-16).ok();
        entry.owner = Some(Arc::new(Owner { uid: Some(65536), gid: Some(1), ..Owner::default() }));
    });
    let text = written(&tree, false);
    let expected = "19edffff0001ffffffff00000000big\x1fuid=10000\x1fsize=100000000\x1ftime=-10\x1c";
    assert_eq!(text.lines().nth(3), Some(expected));
    assert!(text.ends_with(" F:1 D:0 S:100000000\n"));
}

#[test]
fn a_listing_reads_however_it_was_saved() {
    let (tree, plain) = (example(), written(&example(), false));
    let glyphs = plain.replace('\x1c', "␜").replace('\x1d', "␝").replace('\x1e', "␞").replace('\x1f', "␟");
    let wrapped = written(&tree, true);
    let folded = format!("{}\n{}", &wrapped[..40], wrapped[40..].to_uppercase());
    for text in [plain.replace("\x1c\n", "\x1c"), plain.replace('\n', "\n  "), glyphs, folded, plain] {
        for saved in resaved(&text) {
            assert!(sniff(&saved));
            let snapshot = parsed(saved).unwrap().snapshot;
            assert_eq!((snapshot.tree.entries(), snapshot.warnings), (tree.entries(), vec![]));
        }
    }
}

#[test]
fn a_wrong_digest_is_a_warning() {
    let snapshot = parsed(listing(&format!("{FILE}a\x1c{FILE}b\x1c"))).unwrap().snapshot;
    assert_eq!(snapshot.tree.entries().len(), 2);
    assert!(snapshot.warnings[0].ends_with("F is “1”, not 2; S is “a”, not 14"), "{:?}", snapshot.warnings);
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, message) in [
        (listing("01a4xyz\x1c"), "line 4: the entry “01a4xyz” does not start with 28 hex digits"),
        (listing(&format!("{FILE}..\x1c")), "line 4: the entry “..” is not a plain name"),
        (listing(&format!("{FILE}a\x1fname=%2fetc\x1c")), "line 4: the entry “/etc” is not a plain name"),
        (listing(&format!("9{}a\x1c", &FILE[1..])), "line 4: the entry “a” has the reserved type 9"),
        (listing("\x1d\n\x1d\n"), "line 5: a folder is closed that was never opened"),
        (listing(&format!("{FILE}a\x1c{FILE}a\x1c")), "“a” is listed twice"),
        (format!("ULTRA_V1:\n{KEY}\n{FOLDER}.\x1c\n"), "is cut short in line 3: the listing has no end"),
        ("ULTRA_V2:\n".into(), "is ULTRA_V2, and this release reads only ULTRA_V1"),
        ("COMPRESSED_V1:78\n9g".into(), "line 2: “g” is not a hex digit"),
    ] {
        assert_eq!(parsed(text).err().unwrap().message(), message);
    }
}

#[test]
fn no_change_and_no_cut_passes_unnoticed() {
    let tree = example();
    for text in [written(&tree, false), written(&tree, true)] {
        let cuts = (0..text.len() - 1).map(|length| text.as_bytes()[..length].to_vec());
        for Listing { snapshot, .. } in flipped(text.as_bytes()).flat_map(parsed) {
            assert!(!snapshot.warnings.is_empty() || snapshot.tree.entries() == tree.entries());
        }
        for Listing { snapshot, .. } in cuts.flat_map(parsed) {
            assert!(!snapshot.warnings.is_empty());
        }
    }
}

#[test]
fn bombs_are_refused() {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    (0..200).for_each(|_| encoder.write_all(&[b' '; 1 << 20]).unwrap());
    let bomb = format!("COMPRESSED_V1:{}", hex::encode(encoder.finish().unwrap()));
    assert_eq!(parsed(bomb).err().unwrap().code(), ErrorCode::TooLarge);
    let deep = listing(&format!("{FOLDER}d\x1c").repeat(600));
    assert!(parsed(deep).err().unwrap().message().ends_with("is nested too deeply"));
}

#[test]
fn a_line_end_in_a_name_stays_on_its_line() {
    let tree = tree_of(&[("a\nb\r\u{2028}c", b"")]);
    let text = written(&tree, false);
    let line = text.lines().nth(3).unwrap();
    assert!(
        line.contains("a\u{fffd}b\u{fffd}\u{fffd}c\x1fname=a%0ab%0d%e2%80%a8c") && line.ends_with('\x1c')
    );
    assert_eq!(parsed(text).unwrap().snapshot.tree.entries()[0].path, tree.entries()[0].path);
}
