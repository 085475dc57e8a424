//! Whatever a release has stored must open whole in every later one. The files in `tests/archives`
//! are never rewritten; a new format version adds a folder.

use std::collections::BTreeSet;
use std::path::Path;

use crate::tests::sandbox::{Files, Sandbox, files, files_in};
use crate::*;

fn released(folder: &str) -> Sandbox {
    let mut sandbox = Sandbox::new();
    let stored = files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/archives").join(folder));
    stored.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox.context.store = sandbox.at("store");
    sandbox
}

/// Puts a stored note where Sheaf looks for the one of `archive`.
fn file_note(sandbox: &Sandbox, note: &str, folder: &str, archive: &str) {
    let real = dunce::canonicalize(sandbox.at(archive)).unwrap();
    let name = model::Digest::of(real.as_os_str().as_encoded_bytes());
    sandbox.write(&format!("home/data/{folder}/{name}.json"), sandbox.read(note));
}

fn story(with_binaries: bool) -> Vec<Files> {
    let mut story = vec![
        files([
            ("notes.md", "one 😀\r\ntwo\r\n"),
            ("src/run.sh", "echo hi\n"),
            ("gone.txt", "bye\n"),
            ("dot.png", "\0first"),
        ]),
        files([("notes.md", "one 😀\r\n2\r\n"), ("src/start.sh", "echo hi\n"), ("dot.png", "\0second")]),
    ];
    story.iter_mut().for_each(|version| version.retain(|name, _| with_binaries || name != "dot.png"));
    story
}

#[test]
fn every_format_opens_whole_and_takes_a_commit() {
    for name in ["a.jcf", "compact.jcf", "a.babel", "a.snug", "a.zip", "a.codebase.json"] {
        let sandbox = released("0.1");
        let holds = sandbox.open(name).holds();
        assert_eq!((sandbox.versions(name), sandbox.faults(name)), (story(holds.binary), vec![]), "{name}");
        let tree = sandbox.open(name).tree(None, &sandbox.job).unwrap();
        if holds.modes {
            let script = tree.get("src/start.sh").unwrap();
            assert_eq!(
                (script.mode, script.modified.unwrap().as_second()),
                (Some(0o755), 1_700_000_000),
                "{name}"
            );
            assert_eq!(
                (tree.get("link").unwrap().target.as_deref(), tree.get("empty").unwrap().kind),
                (Some("notes.md"), Kind::Directory)
            );
        }
        sandbox.write("p/notes.md", "three");
        sandbox.commit(name);
        assert_eq!(
            (&sandbox.versions(name)[..2], sandbox.faults(name)),
            (&story(holds.binary)[..], vec![]),
            "{name}"
        );
        assert_eq!(sandbox.job.take_warnings(), [""; 0]);
    }
}

#[test]
fn the_other_forms_open_too() {
    let sandbox = released("0.1");
    assert_eq!(sandbox.versions("dot.png.babel"), [files([("dot.png", "\0second")])]);
    assert_eq!(sandbox.versions("a.docbase.json"), [files([("notes.md", "one 😀\r\n2\r\n")])]);
    assert_eq!(sandbox.open("a.jcf").resolve("first").unwrap().number, 1);
    let listing = sandbox.open("a.ultra");
    for (version, expected) in ["1", "2"].into_iter().zip(story(true)) {
        let tree = listing.tree(Some(version), &sandbox.job).unwrap();
        assert!(
            tree.files()
                .map(|file| (file.path.as_str(), file.size))
                .eq(expected.iter().map(|(name, bytes)| (name.as_str(), bytes.len() as u64)))
        );
    }
    assert_eq!(sandbox.job.take_warnings(), [""; 0]);
}

#[test]
fn settings_and_links_are_still_read() {
    let sandbox = released("0.1");
    let settings: Settings = serde_json::from_slice(&sandbox.read("settings.json")).unwrap();
    assert_eq!((settings.author.as_deref(), settings.store), (Some("tester"), Some("/srv/snug".into())));
    set_link(&sandbox.at("a.jcf"), Some((&sandbox.at("p"), &Filter::default())), &sandbox.context).unwrap();
    file_note(&sandbox, "link.json", "links", "a.jcf");
    let link = link(&sandbox.at("a.jcf"), &sandbox.context).unwrap();
    assert_eq!((link.folder, link.filter.exclude), ("/srv/notes".into(), vec!["*.log".into()]));
}

/// The versions of an archive as `sha256sum` lists them, each in a folder named by its number.
fn checksums(sandbox: &Sandbox, archive: &str) -> String {
    let mut listing = String::new();
    for (index, version) in sandbox.versions(archive).iter().enumerate() {
        for (name, bytes) in version {
            listing += &format!("{}  {}/{name}\n", model::Digest::of(bytes), index + 1);
        }
    }
    listing
}

#[test]
fn each_kind_of_piece_gives_its_file_back_also_after_a_commit() {
    let sandbox = released("jcf-3");
    let archive = sandbox.open("compact.jcf");
    let packs = &archive.history().rewritable().unwrap().history.packs;
    let encodings: BTreeSet<String> =
        packs.iter().flat_map(|pack| &pack.pieces).map(|piece| format!("{:?}", piece.encoding)).collect();
    assert_eq!(encodings, ["Bytes", "Chunks", "Document"].map(String::from).into());
    drop(archive);

    let expected = String::from_utf8(sandbox.read("compact.sha256")).unwrap();
    assert_eq!(checksums(&sandbox, "compact.jcf"), expected);
    sandbox.write("p/notes.md", "four");
    sandbox.commit("compact.jcf");
    let added = format!("{}  4/notes.md\n", model::Digest::of(b"four"));
    assert_eq!(checksums(&sandbox, "compact.jcf"), expected + &added);
    assert_eq!(sandbox.faults("compact.jcf"), [""; 0]);
}

#[test]
fn a_link_with_an_identity_and_a_second_copy_are_still_read() {
    let sandbox = released("jcf-3");
    file_note(&sandbox, "compact.jcf.link.json", "links", "compact.jcf");
    file_note(&sandbox, "second-copy.json", "second-copies", "compact.jcf");
    let link = link(&sandbox.at("compact.jcf"), &sandbox.context).unwrap();
    assert_eq!((link.folder, link.keeping.automatic), ("/srv/p".into(), Some(true)));
    assert!(second_copy(&sandbox.open("compact.jcf")).unwrap().place.ends_with("stick/compact.jcf"));
}

#[test]
fn an_archive_with_a_password_and_its_sealed_link_still_open() {
    let sandbox = released("jcf-3");
    sandbox.context.password.add("barley");
    assert_eq!(
        sandbox.versions("a.jcf.age"),
        [files([("notes.md", "one\n")]), files([("notes.md", "two\n")])]
    );
    file_note(&sandbox, "a.jcf.age.link.json", "links", "a.jcf.age");
    assert_eq!(link(&sandbox.at("a.jcf.age"), &sandbox.context).unwrap().filter.exclude, ["private*"]);
}
