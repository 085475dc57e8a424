//! Archives as other programs write them, built here from the specification's rules.

use serde_json::{Value, json};

use crate::formats::jcf::patch;
use crate::model::Digest;
use crate::tests::sandbox::{Files, Sandbox, files};
use crate::tests::zips::zipped;
use crate::*;

/// Each version's files as (inode, path, text): an edit of equal size, a rename with an edit, a deletion.
const STORY: [&[(&str, &str, &str)]; 4] = [
    &[("i1", "src/a.js", "😀 one"), ("i2", "old.md", "text\n"), ("i3", "gone.txt", "bye")],
    &[("i1", "src/a.js", "😀 two"), ("i2", "old.md", "text\n"), ("i3", "gone.txt", "bye")],
    &[("i1", "src/a.js", "😀 two"), ("i2", "new.md", "text\nmore\n")],
    &[("i1", "src/a.js", "😀 six"), ("i2", "new.md", "text\nmore\n")],
];

fn story() -> Vec<Files> {
    STORY
        .iter()
        .map(|version| {
            version.iter().map(|(_, path, text)| (path.to_string(), text.as_bytes().into())).collect()
        })
        .collect()
}

fn archive(versions: Vec<Value>, mut members: Files, outer: Value) -> Sandbox {
    let mut manifest = json!({ "formatVersion": "1.0.0", "metadata": {}, "fileMap": {}, "refs": { "head": "v4" }, "versionHistory": versions });
    manifest.as_object_mut().unwrap().extend(outer.as_object().unwrap().clone());
    members.extend(story()[3].iter().map(|(path, text)| (format!("content/{path}"), text.clone())));
    members.insert("manifest.json".into(), manifest.to_string().into());
    let sandbox = Sandbox::new();
    sandbox.write("a.jcf", zipped(&members));
    sandbox
}

fn version(index: usize, states: Value) -> Value {
    let parent = if index == 0 { json!(null) } else { json!(format!("v{index}")) };
    json!({ "id": format!("v{}", index + 1), "parentId": parent, "timestamp": "2025-01-01T10:00:00", "message": "m", "author": "a", "fileStates": states })
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Refs {
    Absent,
    Fresh,
    Carried,
}

fn by_the_specification(newer_id: bool, hashed: bool, older_path: bool, refs: Refs) -> Sandbox {
    let (mut members, mut versions, mut carried) = (Files::new(), Vec::new(), json!({}));
    for (index, now) in STORY.iter().enumerate() {
        let (mut states, before) = (json!({}), index.checked_sub(1).map_or(&[][..], |before| STORY[before]));
        let mut store = |path: &str, from: &str, to: &str| {
            let spelt = if hashed {
                Digest::of(path.as_bytes()).to_string()[..16].into()
            } else {
                path.replace('/', "_")
            };
            let name = format!(".store/deltas/v{}_{spelt}.patch", index + usize::from(newer_id));
            members.insert(name.clone(), patch::make(from, to).into());
            if refs == Refs::Absent { json!(null) } else { json!(name) }
        };
        for (inode, path, text) in *now {
            states[path] = json!({ "inodeId": inode, "path": path, "size": text.len() });
            if let Some((_, old_path, old_text)) =
                before.iter().find(|(old, _, old_text)| old == inode && old_text != text)
            {
                carried[inode] = store(if older_path { old_path } else { path }, text, old_text);
            } else if refs != Refs::Carried {
                carried[inode] = json!(null);
            }
            states[path]["contentRef"] = carried[inode].clone();
        }
        for (inode, path, text) in
            before.iter().filter(|(old, ..)| now.iter().all(|(inode, ..)| inode != old))
        {
            states[path] = json!({ "inodeId": inode, "path": path, "size": 0, "deleted": true, "contentRef": store(path, "", text) });
        }
        versions.push(version(index, states));
    }
    archive(versions, members, json!({}))
}

fn reads_and_takes_a_commit(sandbox: &Sandbox, what: &str) {
    assert_eq!(sandbox.versions("a.jcf"), story(), "{what}");
    sandbox.write("p/src/a.js", "changed");
    sandbox.commit("a.jcf");
    let expected = [story(), vec![files([("src/a.js", "changed")])]].concat();
    assert_eq!((sandbox.versions("a.jcf"), sandbox.faults("a.jcf")), (expected, vec![]), "{what}");
    assert_eq!(&sandbox.read("a.jcf")[30..55], b"mimetypeapplication/x-jcf");
}

#[test]
fn every_naming_of_patches_is_read() {
    for bits in 0..8 {
        for refs in [Refs::Absent, Refs::Fresh, Refs::Carried] {
            let sandbox = by_the_specification(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0, refs);
            reads_and_takes_a_commit(&sandbox, &format!("{bits:03b} {refs:?}"));
        }
    }
}

#[test]
fn a_deleted_text_may_be_a_blob_named_by_its_last_state_or_by_the_marker() {
    let hash = Digest::of(b"bye");
    for (version, field, value) in
        [(1, "hash", hash.to_string()), (2, "contentRef", format!(".store/blobs/{hash}"))]
    {
        let sandbox = by_the_specification(false, false, false, Refs::Absent);
        sandbox.edit_manifest("a.jcf", |manifest| {
            manifest["versionHistory"][version]["fileStates"]["gone.txt"][field] = json!(value)
        });
        sandbox.rezip("a.jcf", |members| {
            members.remove(".store/deltas/v2_gone.txt.patch").unwrap();
            members.insert(format!(".store/blobs/{hash}"), b"bye".into());
        });
        reads_and_takes_a_commit(&sandbox, field);
    }
}

fn as_kamaros() -> Sandbox {
    let mut members = files([(".store/deltas/v2_0123.patch", "--- a unified diff")]);
    let versions = STORY.iter().enumerate().map(|(index, now)| {
        let mut states = json!({});
        for (inode, path, text) in *now {
            let hash = Digest::of(text.as_bytes()).to_string();
            members.insert(format!(".store/blobs/{hash}"), text.as_bytes().into());
            states[path] = json!({ "inode_id": if index == 1 { "" } else { inode }, "hash": hash, "contentRef": ".store/deltas/v2_0123.patch", "encrypted": false });
        }
        version(index, states)
    });
    let versions: Vec<_> = versions.collect();
    let metadata = json!({ "name": "theirs", "description": null, "created": "2025-01-01T10:00:00.123456" });
    archive(
        versions.into_iter().rev().collect(),
        members,
        json!({ "metadata": metadata, "refs": { "head": "v4", "tags": { "first": "v1" } } }),
    )
}

#[test]
fn kamaros_is_read_and_rewritten_properly() {
    let sandbox = as_kamaros();
    sandbox.rezip("a.jcf", |members| {
        members
            .remove("manifest.json")
            .into_iter()
            .for_each(|text| drop(members.insert(".store/manifest.json".into(), text)))
    });
    reads_and_takes_a_commit(&sandbox, "Kamaros");
    let manifest = sandbox.manifest("a.jcf");
    assert_eq!(
        (&manifest["metadata"]["name"], &manifest["metadata"]["created_at"]),
        (&json!("theirs"), &json!("2025-01-01T10:00:00.123Z"))
    );
    assert_eq!(
        (
            &manifest["versionHistory"][0]["tags"],
            &manifest["versionHistory"][0]["fileStates"]["old.md"]["size"]
        ),
        (&json!(["first"]), &json!(5))
    );
}

#[test]
fn missing_history_is_named_and_the_rest_is_given() {
    let sandbox = as_kamaros();
    sandbox.rezip("a.jcf", |members| members.retain(|_, bytes| bytes != b"bye"));
    let findings = verify(&sandbox.open("a.jcf"), &sandbox.job).unwrap().findings;
    assert_eq!((&findings[0].files, &findings[0].versions), (&vec!["gone.txt".into()], &vec![1, 2]));
    let request = ExtractRequest { at: Some("1".into()), output: sandbox.at("o"), ..Default::default() };
    assert_eq!(extract(&sandbox.open("a.jcf"), &request, &sandbox.job).unwrap().failed[0].path, "gone.txt");
    assert_eq!(sandbox.folder("o").into_keys().collect::<Vec<_>>(), ["old.md", "src/a.js"]);
}

#[test]
fn a_lost_patch_never_lets_the_newer_text_pass_for_the_older() {
    let sandbox = by_the_specification(false, false, false, Refs::Fresh);
    sandbox.rezip("a.jcf", |members| drop(members.remove(".store/deltas/v3_src_a.js.patch").unwrap()));
    for _ in 0..2 {
        let tree = sandbox.open("a.jcf").tree(Some("v3"), &sandbox.job).unwrap();
        assert_eq!(tree.read(tree.get("src/a.js").unwrap()).unwrap_err().code(), ErrorCode::MissingContents);
        sandbox.amend("a.jcf", Amendment::Message { version: "v1".into(), message: "taken over".into() });
        sandbox.rezip("a.jcf", |members| members.retain(|name, _| !name.starts_with(".store/sheaf/")));
    }
}

#[test]
fn encrypted_files_say_so() {
    let sandbox = as_kamaros();
    sandbox.edit_manifest("a.jcf", |manifest| manifest["fileMap"]["new.md"] = json!({ "encrypted": true }));
    assert!(sandbox.faults("a.jcf").concat().contains("new.md: is encrypted"));
    assert_eq!(sandbox.try_commit("a.jcf", &sandbox.job).unwrap_err().code(), ErrorCode::Encrypted);
}

#[test]
fn a_fault_in_the_manifest_names_its_field() {
    let cases = [
        (
            "/versionHistory/1/fileStates/old.md/size",
            json!("five"),
            r#"versionHistory[1].fileStates["old.md"].size must be a whole number"#,
        ),
        (
            "/versionHistory/2/timestamp",
            json!("soon"),
            "versionHistory[2].timestamp must be an ISO 8601 time",
        ),
        ("/versionHistory/1/id", json!("v1"), "versionHistory[1].id is used twice"),
        (
            "/versionHistory/0/parentId",
            json!("v3"),
            "versionHistory[0].parentId leads to no first version, or in a circle",
        ),
        ("/versionHistory", json!(7), "versionHistory to be a list"),
        ("/refs/head", json!("v9"), "refs.head names no version"),
        ("/metadata", json!(null), "metadata is missing"),
        ("/formatVersion", json!("one"), "formatVersion must look like 1.0.0"),
        ("/formatVersion", json!("4.1.0"), "is JCF format 4.1.0"),
    ];
    for (pointer, value, expected) in cases {
        let sandbox = by_the_specification(false, true, false, Refs::Fresh);
        sandbox.edit_manifest("a.jcf", |manifest| *manifest.pointer_mut(pointer).unwrap() = value);
        let message = sandbox.try_open("a.jcf").err().unwrap().to_string();
        assert!(message.contains(expected) && message.contains("a.jcf"), "{message}");
    }
}

#[test]
fn a_newer_minor_version_opens_and_keeps_its_fields() {
    let sandbox = by_the_specification(false, true, false, Refs::Fresh);
    sandbox.edit_manifest("a.jcf", |manifest| {
        (manifest["formatVersion"], manifest["novelty"]) = (json!("1.7.0"), json!({ "a": 1 }));
        manifest["versionHistory"][0]["extra"] = json!({ "mood": "good" });
    });
    reads_and_takes_a_commit(&sandbox, "1.7.0");
    let manifest = sandbox.manifest("a.jcf");
    assert_eq!(
        (&manifest["novelty"], &manifest["versionHistory"][0]["extra"]["mood"]),
        (&json!({ "a": 1 }), &json!("good"))
    );
}
