//! What a commit writes.

use serde_json::json;

use crate::formats::testing::noise;
use crate::model::Digest;
use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files, path};
use crate::*;

fn prose(lines: std::ops::Range<u32>) -> String {
    lines.map(|line| format!("line number {line} of the text\n")).collect()
}

#[test]
fn the_layout_is_the_specifications() {
    let sandbox = Sandbox::with_history(
        "a.jcf",
        &[&[("a.txt", "one two"), ("same", "x"), ("gone", "bye")], &[("a.txt", "one 2")]],
    );
    sandbox.remove("p/gone");
    sandbox.commit("a.jcf");
    assert_eq!(&sandbox.read("a.jcf")[30..55], b"mimetypeapplication/x-jcf");
    let (manifest, members) = (sandbox.manifest("a.jcf"), sandbox.members("a.jcf"));
    let [first, second, third] = manifest["versionHistory"].as_array().unwrap().as_slice() else { panic!() };
    let patch = format!(
        ".store/deltas/{}_{}.patch",
        first["id"].as_str().unwrap(),
        &Digest::of(b"a.txt").to_string()[..16]
    );
    assert_eq!(second["fileStates"]["a.txt"]["contentRef"], json!(patch));
    assert_eq!(members[&patch], b"@@ -1,5 +1,7 @@\n one \n-2\n+two\n");
    assert!(
        second["fileStates"]["same"].get("hash").or(second["fileStates"]["same"].get("changeType")).is_none()
    );
    assert_eq!(third["fileStates"]["gone"]["deleted"], json!(true));
    assert_eq!(members[&format!(".store/blobs/{}", Digest::of(b"bye"))], b"bye");
    assert_eq!((&manifest["formatVersion"], &manifest["refs"]["head"]), (&json!("1.0.0"), &third["id"]));
    assert_eq!(members["content/a.txt"], b"one 2");
}

#[test]
fn a_binary_is_stored_once_even_when_it_returns() {
    let (sandbox, picture) = (Sandbox::new(), noise(50_000));
    sandbox.write("p/logo.png", &picture);
    sandbox.create("a.jcf");
    assert_eq!(sandbox.count_members("a.jcf", ".store/blobs/"), 0);
    for bytes in [b"\0other", picture.as_slice()] {
        sandbox.write("p/logo.png", bytes);
        sandbox.commit("a.jcf");
    }
    assert!(sandbox.read("a.jcf").len() < 60_000);
    assert_eq!(sandbox.versions("a.jcf")[0]["logo.png"], picture);
}

#[test]
fn fifty_patches_in_a_row_are_followed_by_a_blob() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "0")]]);
    for edit in 1..=51 {
        sandbox.write("p/a.txt", prose(0..edit));
        sandbox.commit("a.jcf");
        assert_eq!(sandbox.count_members("a.jcf", ".store/blobs/"), usize::from(edit >= 50));
    }
    assert_eq!(sandbox.versions("a.jcf")[0], files([("a.txt", "0")]));
}

#[test]
fn a_file_renamed_and_edited_at_once_keeps_its_history() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("old.md", &prose(0..20)), ("other", "x")], &[("other", "y")]]);
    sandbox.remove("p/old.md");
    sandbox.write("p/docs/new.md", prose(2..22));
    assert_eq!(sandbox.commit("a.jcf").version.unwrap().message, "Rename old.md to docs/new.md");
    let events = file_history(&sandbox.open("a.jcf"), &path("docs/new.md"), None, &sandbox.job).unwrap();
    let events: Vec<_> = events.iter().map(|event| (event.version.number, event.change.kind)).collect();
    assert_eq!(events, [(3, ChangeKind::Renamed), (1, ChangeKind::Added)]);
    assert_eq!(sandbox.manifest("a.jcf")["renameLog"][0]["fromPath"], json!("old.md"));
}

#[test]
fn nothing_changed_adds_no_version_in_any_format() {
    for name in WITH_CONTENTS.into_iter().chain(["a.ultra"]) {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1"), ("sub/b.txt", "2")]]);
        let before = sandbox.read(name);
        assert!(sandbox.commit(name).version.is_none(), "{name}");
        assert_eq!(sandbox.read(name), before);
    }
}

#[test]
fn a_format_without_history_keeps_numbered_files() {
    for (name, kept) in
        [("a.snug", "a.v1.snug"), ("a.codebase.json", "a.codebase.v1.json"), ("a.zip", "a.v1.zip")]
    {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1")], &[("a.txt", "22")]]);
        assert!(sandbox.at(kept).is_file());
        sandbox.convert(name, "all.jcf");
        for archive in [name, "all.jcf"] {
            assert_eq!(sandbox.versions(archive), [files([("a.txt", "1")]), files([("a.txt", "22")])]);
        }
    }
}

#[test]
fn only_the_ticked_changes_are_saved() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("b.txt", "1"), ("old/c.txt", "moves")]]);
    sandbox.write("p/a.txt", "2");
    sandbox.write("p/b.txt", "2");
    sandbox.rename("p/old", "p/new");
    let request = CommitRequest {
        archive: sandbox.at("a.jcf"),
        only: vec![path("a.txt"), path("new/c.txt")],
        ..Default::default()
    };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(sandbox.versions("a.jcf")[1], files([("a.txt", "2"), ("b.txt", "1"), ("new/c.txt", "moves")]));
    let left = status(&sandbox.open("a.jcf"), None, &sandbox.job).unwrap().changes;
    assert_eq!(left.iter().map(|change| change.path.as_str()).collect::<Vec<_>>(), ["b.txt"]);
}

#[test]
fn files_are_added_renamed_and_deleted_without_a_folder() {
    for name in ["a.jcf", "a.snug", "a.codebase.json"] {
        let sandbox = Sandbox::with_history(name, &[&[("src/a.txt", "a"), ("b.txt", "b")]]);
        sandbox.write("loose/c.txt", "c");
        let run = |change| edit(&sandbox.at(name), &change, "", &sandbox.context, &sandbox.job);
        run(Edit::Add { sources: vec![sandbox.at("loose")], under: Some(path("src")) }).unwrap();
        run(Edit::Rename { from: path("src"), to: path("lib") }).unwrap();
        run(Edit::Delete { paths: vec![path("b.txt")] }).unwrap();
        assert_eq!(
            run(Edit::Rename { from: path("lib/a.txt"), to: path("lib/loose") }).unwrap_err().code(),
            ErrorCode::Exists
        );
        assert_eq!(sandbox.versions(name)[3..], [files([("lib/a.txt", "a"), ("lib/loose/c.txt", "c")])]);
    }
}

#[test]
fn a_missing_linked_folder_is_not_a_deletion() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.remove("p");
    let request = CommitRequest { archive: sandbox.at("a.jcf"), ..Default::default() };
    assert_eq!(commit(&request, &sandbox.context, &sandbox.job).unwrap_err().code(), ErrorCode::LinkMissing);
}

#[test]
fn versions_go_by_many_names() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a", "1")], &[("a", "2")], &[("a", "3")]]);
    sandbox.amend("a.jcf", Amendment::Tag { version: "2".into(), name: "sent".into() });
    let archive = sandbox.open("a.jcf");
    let first = archive.versions()[0].id.clone();
    for (name, number) in
        [("3", 3), ("HEAD", 3), ("HEAD~2", 1), ("sent", 2), ("sent~", 1), (&first, 1), (&first[..9], 1)]
    {
        assert_eq!(archive.resolve(name).unwrap().number, number, "{name}");
    }
    for name in ["0", "4", "HEAD~3", "", "~", "nope"] {
        assert_eq!(archive.resolve(name).unwrap_err().code(), ErrorCode::NotFound, "{name}");
    }
}

#[test]
fn search_finds_deleted_files_and_old_text() {
    let sandbox = Sandbox::with_history(
        "a.jcf",
        &[&[("Plan.md", "x"), ("a.txt", "one\nthe old PLAN\n")], &[("a.txt", "new")]],
    );
    sandbox.remove("p/Plan.md");
    sandbox.commit("a.jcf");
    let hits = search(&sandbox.open("a.jcf"), "plan", true, &sandbox.job).unwrap().hits;
    let hits: Vec<_> = hits.iter().map(|hit| (hit.kind, hit.number, hit.deleted, hit.line)).collect();
    assert_eq!(
        hits,
        [
            (HitKind::Message, 3, false, None),
            (HitKind::Name, 2, true, None),
            (HitKind::Text, 1, false, Some(2))
        ]
    );
}

#[test]
fn an_unchanged_text_costs_a_version_less_than_a_random_id_would() {
    const FILES: usize = 1000;
    let sandbox = Sandbox::new();
    for number in 0..FILES {
        sandbox.write(&format!("p/{number}.txt"), "same");
        let time = filetime::FileTime::from_unix_time(1_700_000_000, 0);
        filetime::set_file_mtime(sandbox.at(&format!("p/{number}.txt")), time).unwrap();
    }
    sandbox.create("a.jcf");
    let before = sandbox.read("a.jcf").len();
    sandbox.write("p/new.txt", "new");
    sandbox.commit("a.jcf");
    let growth = sandbox.read("a.jcf").len() - before;
    assert!(growth < FILES * size_of::<uuid::Uuid>(), "{growth}");

    let manifest = sandbox.manifest("a.jcf");
    let ids = manifest["fileMap"].as_object().unwrap().values().map(|file| file["inodeId"].as_str().unwrap());
    assert_eq!(ids.collect::<std::collections::HashSet<_>>().len(), FILES + 1);
}
