//! Whatever a release has stored must open whole in every later one. The files in `tests/archives`
//! are never rewritten; a new format version adds a folder.

use std::path::Path;

use crate::tests::sandbox::{Files, Sandbox, files, files_in};
use crate::*;

fn released() -> Sandbox {
    let mut sandbox = Sandbox::new();
    let stored = files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/archives/0.1"));
    stored.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox.context.store = sandbox.at("store");
    sandbox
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
        let sandbox = released();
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
    let sandbox = released();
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
    let sandbox = released();
    let settings: Settings = serde_json::from_slice(&sandbox.read("settings.json")).unwrap();
    assert_eq!((settings.author.as_deref(), settings.store), (Some("tester"), Some("/srv/snug".into())));
    set_link(&sandbox.at("a.jcf"), Some((&sandbox.at("p"), &Filter::default())), &sandbox.context).unwrap();
    let name =
        model::Digest::of(dunce::canonicalize(sandbox.at("a.jcf")).unwrap().as_os_str().as_encoded_bytes());
    sandbox.write(&format!("home/data/links/{name}.json"), sandbox.read("link.json"));
    let link = link(&sandbox.at("a.jcf"), &sandbox.context).unwrap();
    assert_eq!((link.folder, link.filter.exclude), ("/srv/notes".into(), vec!["*.log".into()]));
}
