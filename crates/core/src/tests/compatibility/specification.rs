//! What the JCF specification asks of a manifest, and what another reader relies on.

use serde_json::json;

use crate::model::{Digest, Label};
use crate::tests::sandbox::{Sandbox, files};
use crate::*;

fn sample() -> Sandbox {
    Sandbox::with_history("a.jcf", &[&[("a.txt", "one"), ("b.txt", "bye"), ("logo.png", "\0png")]])
}

fn findings(sandbox: &Sandbox) -> Vec<String> {
    let findings = verify(&sandbox.open("a.jcf"), &sandbox.job).unwrap().findings;
    findings.into_iter().map(|finding| finding.message).collect()
}

#[test]
fn a_current_binary_may_be_held_as_a_blob_alone() {
    let sandbox = sample();
    sandbox.rezip("a.jcf", |members| {
        let logo = members.remove("content/logo.png").unwrap();
        members.insert(format!(".store/blobs/{}", Digest::of(&logo)), logo);
    });
    assert!(!sandbox.open("a.jcf").has_unsaved_content());
    sandbox.try_extract("a.jcf", "out", false).unwrap();
    assert_eq!(sandbox.folder("out"), sandbox.folder("p"));
    sandbox.amend("a.jcf", Amendment::Tag { version: "1".into(), name: "first".into() });
    assert_eq!(sandbox.members("a.jcf")["content/logo.png"], b"\0png");
}

#[test]
fn a_listed_file_that_content_lacks_is_named_and_the_next_save_brings_it_back() {
    let sandbox = sample();
    sandbox.rezip("a.jcf", |members| {
        members.remove("content/b.txt").unwrap();
        members.extend(files([("content/c.txt", "added")]));
    });
    assert_eq!(sandbox.try_extract("a.jcf", "out", false).unwrap().failed[0].path, "b.txt");
    sandbox.amend("a.jcf", Amendment::Tag { version: "1".into(), name: "first".into() });
    assert!(sandbox.job.take_warnings().concat().contains("b.txt"));
    sandbox.commit("a.jcf");
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
}

#[test]
fn a_file_renamed_in_a_zip_program_is_said_to_be_gone() {
    let sandbox = sample();
    sandbox.rezip("a.jcf", |members| {
        let text = members.remove("content/b.txt").unwrap();
        members.insert("content/c.txt".into(), text);
    });
    assert_eq!(sandbox.try_extract("a.jcf", "out", false).unwrap().failed, []);
    assert!(sandbox.job.take_warnings().concat().contains("took b.txt out"));
}

#[test]
fn the_marker_of_a_deleted_text_names_its_blob() {
    let sandbox = sample();
    sandbox.remove("p/b.txt");
    sandbox.commit("a.jcf");
    let marker = &sandbox.manifest("a.jcf")["versionHistory"][1]["fileStates"]["b.txt"];
    assert_eq!(sandbox.members("a.jcf")[marker["contentRef"].as_str().unwrap()], b"bye");
}

#[test]
fn saves_keep_the_minor_version_and_renew_the_time_of_what_they_change() {
    let (sandbox, then) = (sample(), json!("2020-01-01T10:00:00.000Z"));
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["formatVersion"] = json!("1.1.0");
        manifest["fileMap"]["a.txt"]["created_at"] = then.clone();
        manifest["fileMap"]["a.txt"]["modified_at"] = then.clone();
        manifest["fileMap"]["b.txt"]["modified_at"] = then.clone();
    });
    for text in ["two", "three"] {
        sandbox.write("p/a.txt", text);
        let time = filetime::FileTime::from_unix_time(1_700_000_000, 0);
        filetime::set_file_mtime(sandbox.at("p/a.txt"), time).unwrap();
        sandbox.commit("a.jcf");
    }
    let manifest = sandbox.manifest("a.jcf");
    assert_eq!(manifest["formatVersion"], "1.1.0");
    assert_eq!(manifest["fileMap"]["a.txt"]["modified_at"], "2023-11-14T22:13:20Z");
    assert_eq!(manifest["fileMap"]["a.txt"]["created_at"], then);
    assert_eq!(manifest["fileMap"]["b.txt"]["modified_at"], then);
    assert_eq!(manifest["fileMap"]["logo.png"]["mime"], "image/png");
    assert!(manifest["fileMap"]["logo.png"]["created_at"].is_string());
}

#[test]
fn a_check_mentions_missing_metadata_and_a_wrong_current_hash() {
    let sandbox = sample();
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["metadata"].as_object_mut().unwrap().remove("application");
        manifest["fileMap"]["logo.png"]["currentHash"] = json!("1".repeat(64));
    });
    let found = findings(&sandbox).concat();
    assert!(found.contains("metadata.application") && found.contains("currentHash of logo.png"), "{found}");
    sandbox.write("p/a.txt", "two");
    sandbox.commit("a.jcf");
    assert_eq!(findings(&sandbox), [""; 0]);
}

#[test]
fn an_address_and_the_mark_of_an_automatic_version_are_written_and_read_again() {
    for compact in [false, true] {
        let sandbox = sample();
        sandbox.amend("a.jcf", Amendment::Compact { enabled: compact });
        let label = Label { automatic: true, ..Label::now("m", "tester <tester@example.org>") };
        let archive = sandbox.open("a.jcf");
        let tree = formats::testing::tree_of(&[("a.txt", b"two")]);
        let target = archive.as_target(&sandbox.job);
        let add = |draft: &mut formats::jcf::Draft<'_>| draft.add_last_version(&tree, label, &[]);
        target
            .write_jcf(archive.history().rewritable().ok(), archive::AfterWriting::PutInPlace, add)
            .unwrap();
        sandbox.amend("a.jcf", Amendment::Compact { enabled: false });
        assert_eq!(sandbox.manifest("a.jcf")["versionHistory"][1]["email"], "tester@example.org");
        sandbox.rezip("a.jcf", |members| members.retain(|name, _| !name.starts_with(".store/sheaf/")));
        let archive = sandbox.open("a.jcf");
        let records = &archive.history().rewritable().unwrap().history.records;
        assert!(!records[0].label.automatic && records[1].label.automatic);
    }
}
