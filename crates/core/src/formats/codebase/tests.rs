use std::collections::BTreeMap;
use std::fs;

use md5::{Digest as _, Md5};
use proptest::prelude::*;
use serde_json::{Value, json};

use super::read::Bundle;
use super::*;
use crate::formats::testing::{any_tree, contents_of, flipped, seeded, tree_of};
use crate::formats::text::tests::{resaved, utf16};
use crate::model::{ErrorCode, Job, Label, Result, SkipReason, Tree};

fn written(tree: &Tree) -> (String, String) {
    let (job, mut main, mut index) = (Job::new(), Vec::new(), Vec::new());
    let projected = project(tree, Mode::Code, false, true, &job).unwrap().tree;
    let label = &Label::now("why", "me");
    let heading = Heading { mode: Mode::Code, normalized: false, label, folder_name: "app" };
    write(&projected, heading, &mut main, &mut index, &|_, _| {}, &job).unwrap();
    (String::from_utf8(main).unwrap(), String::from_utf8(index).unwrap())
}

fn parsed(bytes: impl Into<Vec<u8>>) -> Result<Bundle> {
    parse(bytes.into(), true, &Job::new())
}

fn texts(bundle: &Bundle) -> BTreeMap<String, String> {
    let contents = contents_of(&bundle.snapshot.tree).unwrap();
    contents.into_iter().map(|(path, bytes)| (path, String::from_utf8(bytes).unwrap())).collect()
}

fn files(pairs: &[(&str, &str)]) -> BTreeMap<String, String> {
    pairs.iter().map(|(path, text)| (path.to_string(), text.to_string())).collect()
}

fn md5(text: &str) -> String {
    hex::encode(Md5::digest(text))
}

fn snapshot(files: &[(&str, &str)]) -> String {
    let section = |(path, text): &(&str, &str)| {
        format!("### {path}\nMetadatos: Lenguaje: text, Hash MD5: {}\n\n```text\n{text}\n```\n\n", md5(text))
    };
    let sections: String = files.iter().map(section).collect();
    format!("# Snapshot de Codebase\n**Total de archivos:** {}\n\n{sections}", files.len())
}

fn example() -> Tree {
    tree_of(&[("src/é.py", b"a = 1  \r\n\r\n\r\nb = 2"), ("empty", b"")])
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn every_text_file_comes_back(tree in any_tree("(\u{feff}|\r\n|\n|```|[ -~\té日🦀]){0,40}".prop_map(Vec::from))) {
        let (main, index) = written(&tree);
        prop_assert!(sniff(main.as_bytes()) && sniff(index.as_bytes()));
        let (bundle, listed) = (parsed(main).unwrap().snapshot, parsed(index).unwrap().snapshot.tree);
        prop_assert_eq!(contents_of(&bundle.tree).unwrap(), contents_of(&tree).unwrap());
        prop_assert_eq!((bundle.label.message.as_str(), bundle.warnings.len()), ("why", 0));
        let unhashed = bundle.tree.mapped(|entry| entry.hash = None);
        let listed = listed.mapped(|entry| entry.indexed = None);
        prop_assert_eq!(listed.entries(), unhashed.entries());
    }

    #[test]
    fn a_snapshot_survives_fences_and_snapshots_inside(text in "(\n|```|### a|x){0,12}") {
        let inner = snapshot(&[("inner", &text), ("other", "o")]);
        let pairs = [("a.md", text.as_str()), ("old.bl", &inner), ("z", "")];
        prop_assert_eq!(texts(&parsed(snapshot(&pairs)).unwrap()), files(&pairs));
    }
}

#[test]
fn the_index_has_the_specified_figures() {
    let (main, index) = written(&example());
    let (main, index): (Value, Value) = (main.parse().unwrap(), index.parse().unwrap());
    let stored = main["files"][1]["c"].as_str().unwrap().len() - 3;
    let row = &index["by_directory"]["src"]["files"][0];
    assert_eq!(row, &index["all_files"][1]);
    assert_eq!(
        [&row["l"], &row["s"], &row["cs"], &row["loc"]],
        [&json!("python"), &json!(18), &json!(stored), &json!(2)]
    );
    assert_eq!(
        format!("{:.2}", row["ratio"].as_f64().unwrap()),
        format!("{:.2}", 100.0 - stored as f64 / 0.18)
    );
    assert_eq!(index["by_directory"]["."]["file_count"], 1);
}

#[test]
fn an_index_alone_gives_details() {
    let tree = parsed(written(&example()).1).unwrap().snapshot.tree;
    let details = &serde_json::to_value(tree.get("src/é.py")).unwrap()["indexed"];
    assert_eq!([&details["language"], &details["lines"]], [&json!("python"), &json!(2)]);
    assert_eq!(details["md5"], md5("a = 1  \r\n\r\n\r\nb = 2"));
}

#[test]
fn all_that_is_left_out_or_altered_is_named() {
    let wide = utf16("\u{feff}wide", u16::to_le_bytes);
    let tree = tree_of(&[
        ("a.md", b"x \r\n\n\n\ty\t"),
        ("logo.png", b"\x89PNG\0"),
        ("node_modules/x/i.js", b"1"),
        ("node_modules.txt", &wide),
        ("old.c", b"/* un caf\xe9 */"),
    ]);
    let outcome = |mode, normalize| {
        let projection = project(&tree, mode, normalize, false, &Job::new()).unwrap();
        let named = projection.skipped.iter().map(|skipped| format!("{}: {}", skipped.path, skipped.detail));
        (contents_of(&projection.tree).unwrap(), named.collect::<Vec<_>>(), projection.skipped[0].reason)
    };
    let (contents, named, _) = outcome(Mode::Code, false);
    assert_eq!(contents["old.c"], "/* un café */".as_bytes());
    assert_eq!(
        named,
        [
            "logo.png: a binary file",
            "node_modules: a folder of packages or caches",
            "node_modules.txt: converted from UTF-16LE to UTF-8",
            "old.c: converted from windows-1252 to UTF-8",
        ]
    );
    let (contents, _, first_reason) = outcome(Mode::Docs, true);
    assert_eq!(contents.into_values().collect::<Vec<_>>(), [&b"x\n\n\ty"[..], b"wide"]);
    assert_eq!(first_reason, SkipReason::Altered);
}

#[test]
fn a_bundle_reads_however_it_was_saved() {
    let (main, _) = written(&example());
    let value: Value = main.parse().unwrap();
    let counted_as = |spelling| main.replace("\"total_files\": 2", &format!("\"total_files\": {spelling}"));
    for text in [
        counted_as("2.0"),
        counted_as("\"2\""),
        format!("```json\n{main}```"),
        value.to_string().replace('/', "\\/"),
        format!("{value:#}"),
        main,
    ] {
        for saved in resaved(&text) {
            assert!(sniff(&saved));
            assert_eq!(
                contents_of(&parsed(saved).unwrap().snapshot.tree).unwrap(),
                contents_of(&example()).unwrap()
            );
        }
    }
    for saved in resaved(&snapshot(&[("a", "1\n2\n")])) {
        assert!(sniff(&saved));
        assert_eq!(texts(&parsed(saved).unwrap()), files(&[("a", "1\n2\n")]));
    }
}

#[test]
fn a_wrong_md5_fails_in_our_file_and_warns_in_another() {
    let mut value: Value = written(&example()).0.parse().unwrap();
    value["files"][1]["h"] = "0".repeat(32).into();
    let tree = parsed(value.to_string()).unwrap().snapshot.tree;
    assert_eq!(contents_of(&tree).unwrap_err().to_string(), "src/é.py: its contents do not match their MD5");
    assert_eq!((tree.get("src/é.py").unwrap().size, tree.get("src/é.py").unwrap().hash), (18, None));
    assert_eq!(texts(&parse(value.to_string().into(), false, &Job::new()).unwrap()).len(), 2);

    value["meta"]["generator"].take();
    let bundle = parsed(value.to_string()).unwrap();
    assert_eq!(texts(&bundle).len(), 2);
    assert!(bundle.snapshot.warnings[0].contains("src/é.py; the usual cause"));
}

#[test]
fn the_older_forms_read() {
    let listed =
        json!([{"p": "# A heading", "h": null, "c": ""}, {"p": "a\\b.py", "h": &md5("x")[..8], "c": "x"}]);
    let bundle = parsed(json!({"base": "", "meta": {"total": 2}, "files": listed}).to_string()).unwrap();
    assert_eq!((texts(&bundle), bundle.snapshot.warnings), (files(&[("a/b.py", "x")]), vec![]));
    let chosen = snapshot(&[("C:/work/app\\a", "1"), ("C:/work/app/src\\b", "gz:2")]);
    assert_eq!(texts(&parsed(chosen).unwrap()), files(&[("a", "1"), ("src/b", "gz:2")]));
}

#[test]
fn an_index_opens_its_main_file_or_lists_alone() {
    let (folder, (main, index)) = (tempfile::tempdir().unwrap(), written(&example()));
    for (name, index_name) in [
        (".codebase.json", ".codebase_index.json"),
        ("codebase.DocBase (1).JSON", "codebase.DocBase_index (1).JSON"),
        ("plain.json", "plain_index.json"),
    ] {
        let path = folder.path().join(name);
        assert_eq!(index_path(&path), folder.path().join(index_name));
        fs::write(index_path(&path), &index).unwrap();
        assert!(!read(&index_path(&path), true, &Job::new()).unwrap().has_contents);
        fs::write(&path, &main).unwrap();
        assert_eq!(read(&index_path(&path), true, &Job::new()).unwrap().main_file, path);
    }
}

#[test]
fn a_fault_is_named_with_its_place() {
    let with_path = |path: &str| json!({"meta": {}, "files": [{"p": path, "h": "", "c": ""}]}).to_string();
    let cut = snapshot(&[("a", "1"), ("b", "2")]);
    for (text, message) in [
        (
            r#"{"name": "app", "files": ["dist"]}"#,
            "is not a Codebase bundle: it is JSON without “_protocol”, or “meta” and “files”",
        ),
        (
            r#"{"_protocol": {"version": "3.0"}, "files": 1}"#,
            "is Codebase version “3.0”, and this release reads 1 and 2",
        ),
        ("{\"meta\": {},\n\"files\": [{\"p\": \"a\"}]}", "line 2, column 20: missing field `c`"),
        ("{\"meta\": {},\n\"files\": [", "is cut short in line 2"),
        (&with_path("..\\out"), "the path “../out” leads out of the folder"),
        (&with_path("C:\\out"), "the path “C:\\out” is absolute"),
        (&cut[..cut.len() - 4], "line 11: “b” has no closing fence, so the file may be cut short"),
    ] {
        assert_eq!(parsed(text).err().unwrap().message(), message);
    }
    assert!(!sniff(br#"{"name": "app", "files": ["dist"]}"#));
}

#[test]
fn no_changed_byte_gives_wrong_contents_unnoticed() {
    let pairs = [("a", "one\n"), ("b", "two")];
    let tree = tree_of(&pairs.map(|(path, text)| (path, text.as_bytes())));
    for text in [written(&tree).0, snapshot(&pairs)] {
        for Bundle { snapshot, .. } in flipped(text.as_bytes()).flat_map(parsed) {
            let Ok(contents) = contents_of(&snapshot.tree) else { continue };
            let mut contents: Vec<_> = contents.into_values().collect();
            contents.sort();
            assert!(!snapshot.warnings.is_empty() || contents == [&b"one\n"[..], b"two"]);
        }
    }
}

#[test]
fn a_gzip_bomb_spoils_its_file_only() {
    let path = "bomb".parse().unwrap();
    let bomb = Packed::new(&path, &vec![b' '; 65 << 20]).unwrap().json;
    let text = format!(r#"{{"meta": {{}}, "files": [{bomb}, {{"p": "ok", "h": "", "c": "1"}}]}}"#);
    let tree = parsed(text).unwrap().snapshot.tree;
    assert_eq!(tree.read(tree.get("bomb").unwrap()).unwrap_err().code(), ErrorCode::TooLarge);
    assert_eq!(tree.read(tree.get("ok").unwrap()).unwrap(), b"1");
}

#[test]
fn packed_contents_without_their_prefix_are_not_taken_for_text() {
    for prefix in ["", "gzip:"] {
        let mut value: Value = written(&example()).0.parse().unwrap();
        value["meta"]["generator"].take();
        value["files"][1]["c"] = value["files"][1]["c"].as_str().unwrap().replace("gz:", prefix).into();
        let error = contents_of(&parsed(value.to_string()).unwrap().snapshot.tree).unwrap_err();
        assert_eq!(
            error.to_string(),
            "src/é.py: its contents lack “gz:”, and as text do not match their MD5"
        );
    }
}
