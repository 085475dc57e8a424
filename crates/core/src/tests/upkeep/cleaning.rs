//! Looking after a history: names, settings, clean-up and the compact form.

use serde_json::json;

use crate::formats::testing::noise;
use crate::model::Digest;
use crate::tests::sandbox::{Sandbox, files, path};
use crate::*;

fn three_versions() -> Sandbox {
    Sandbox::with_history(
        "a.jcf",
        &[&[("a.txt", "one"), ("10", "x"), ("9", "y")], &[("a.txt", "two")], &[("a.txt", "three")]],
    )
}

#[test]
fn forgotten_bytes_are_nowhere_and_do_not_come_back() {
    let sandbox = Sandbox::with_history(
        "a.jcf",
        &[
            &[("keys.txt", "hunter-one\nmore\nlines\nhere\n"), ("a.txt", "1")],
            &[("keys.txt", "hunter-two\nmore\nlines\nhere\n")],
        ],
    );
    sandbox.rename("p/keys.txt", "p/k [1].txt");
    sandbox.commit("a.jcf");
    let cleaned = sandbox.clean("a.jcf", Cleanup::Forget { path: path("keys.txt") });
    assert_eq!(
        (cleaned.forgotten, cleaned.affected_versions),
        (vec![path("k [1].txt"), path("keys.txt")], 3)
    );
    assert!(sandbox.commit("a.jcf").version.is_none() && sandbox.at("p/k [1].txt").exists());
    assert!(sandbox.members("a.jcf").values().all(|bytes| memchr::memmem::find(bytes, b"hunter").is_none()));
    assert_eq!(sandbox.count_members("a.jcf", ".store/deltas/"), 0);
}

#[test]
fn a_plan_changes_nothing_and_tells_the_space_freed() {
    let sandbox = Sandbox::new();
    sandbox.write("p/video.mp4", noise(100_000));
    sandbox.create("a.jcf");
    sandbox.write("p/video.mp4", b"\0");
    sandbox.commit("a.jcf");
    let before = sandbox.read("a.jcf");
    let plan =
        clean(&sandbox.at("a.jcf"), &Cleanup::KeepLast { count: 1 }, true, &sandbox.context, &sandbox.job)
            .unwrap();
    assert!(plan.bytes_before - plan.bytes_after > 100_000 && plan.dropped_versions.len() == 1);
    assert_eq!((sandbox.read("a.jcf"), sandbox.litter()), (before, vec![]));
}

#[test]
fn garbage_stays_until_it_is_collected() {
    for auto in [false, true] {
        let sandbox = three_versions();
        sandbox
            .amend("a.jcf", Amendment::Configure { config: Config { auto_gc: auto, ..Default::default() } });
        sandbox.rezip("a.jcf", |members| {
            members.extend([
                (format!(".store/blobs/{}", Digest::of(b"stray")), b"stray".into()),
                ("notes/mine".into(), b"kept".into()),
            ])
        });
        sandbox.write("p/a.txt", "four");
        sandbox.commit("a.jcf");
        assert_eq!(sandbox.count_members("a.jcf", ".store/blobs/"), usize::from(!auto));
        sandbox.clean("a.jcf", Cleanup::Gc);
        assert_eq!(
            (sandbox.count_members("a.jcf", ".store/blobs/"), sandbox.count_members("a.jcf", "notes/")),
            (0, 1)
        );
    }
}

#[test]
fn the_settings_are_honoured_and_no_version_is_dropped_unasked() {
    let sandbox = three_versions();
    sandbox.amend(
        "a.jcf",
        Amendment::Configure {
            config: Config { compression_level: Some(0), max_history_size: Some(0.0001), auto_gc: false },
        },
    );
    sandbox.write("p/b.txt", "plain ".repeat(1000));
    sandbox.commit("a.jcf");
    assert!(memchr::memmem::find(&sandbox.read("a.jcf"), &sandbox.read("p/b.txt")).is_some());
    assert!(sandbox.job.take_warnings().concat().contains("larger than the limit"));
    assert_eq!(sandbox.versions("a.jcf").len(), 4);
}

#[test]
fn a_commit_on_a_ref_forks_the_history() {
    let sandbox = three_versions();
    sandbox.amend("a.jcf", Amendment::CreateRef { name: "idea".into(), version: "1".into() });
    switch(&sandbox.at("a.jcf"), "idea", false, &sandbox.context, &sandbox.job).unwrap();
    sandbox.write("p/a.txt", "uno");
    let forked = sandbox.commit("a.jcf").version.unwrap();
    let archive = sandbox.open("a.jcf");
    assert_eq!((forked.parent.as_ref(), forked.refs), (Some(&archive.versions()[0].id), vec!["idea".into()]));
    assert_eq!(archive.resolve("main").unwrap().number, 3);
    switch(&sandbox.at("a.jcf"), "main", false, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(sandbox.read("p/a.txt"), b"three");
}

#[test]
fn a_name_that_could_mislead_is_refused() {
    let sandbox = three_versions();
    sandbox.amend("a.jcf", Amendment::Tag { version: "1".into(), name: "2024".into() });
    for name in ["2", "HEAD", "a~1", "", " x", "2024"] {
        let amendment = Amendment::Tag { version: "3".into(), name: name.into() };
        assert!(amend(&sandbox.at("a.jcf"), &amendment, &sandbox.context, &sandbox.job).is_err(), "{name:?}");
    }
}

#[test]
fn an_old_message_and_the_description_can_be_changed() {
    let sandbox = three_versions();
    sandbox.amend("a.jcf", Amendment::Message { version: "2".into(), message: "better".into() });
    sandbox.amend(
        "a.jcf",
        Amendment::Describe { description: Some("notes".into()), author: None, tags: Some(vec!["t".into()]) },
    );
    let manifest = sandbox.manifest("a.jcf");
    assert_eq!(
        (&manifest["versionHistory"][1]["message"], &manifest["metadata"]["tags"]),
        (&json!("better"), &json!(["t"]))
    );
    assert_eq!(sandbox.open("a.jcf").summary().description, "notes");
}

#[test]
fn the_checksum_is_kept_current_and_catches_an_edit() {
    let sandbox = three_versions();
    sandbox.amend("a.jcf", Amendment::Checksum { enabled: true });
    sandbox.write("p/a.txt", "four");
    sandbox.commit("a.jcf");
    let pretty = serde_json::to_vec_pretty(&sandbox.manifest("a.jcf")).unwrap();
    sandbox.rezip("a.jcf", |members| drop(members.insert("manifest.json".into(), pretty)));
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
    sandbox.edit_manifest("a.jcf", |manifest| manifest["versionHistory"][0]["message"] = json!("forged"));
    assert_eq!(sandbox.faults("a.jcf"), ["the manifest does not match its _checksum"]);
}

#[test]
fn compacting_and_back_loses_nothing() {
    let sandbox = three_versions();
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["theirs"] = json!([1]);
        manifest["fileMap"]["a.txt"]["mime"] = json!("text/plain");
        manifest["versionHistory"][0]["email"] = json!("me@example.org");
        manifest["versionHistory"][1]["fileStates"]["a.txt"]["extra"]["colour"] = json!("red");
    });
    let comparable = || {
        let mut manifest = sandbox.manifest("a.jcf");
        manifest["metadata"]["last_modified"].take();
        manifest
    };
    let before = comparable();
    sandbox.amend("a.jcf", Amendment::Compact { enabled: true });
    assert_eq!(
        (&sandbox.manifest("a.jcf")["formatVersion"], &sandbox.members("a.jcf")["content/a.txt"]),
        (&json!("3.0.0"), &b"three".into())
    );
    sandbox.amend("a.jcf", Amendment::Compact { enabled: false });
    assert_eq!(comparable(), before);
    assert_eq!(sandbox.versions("a.jcf")[0], files([("a.txt", "one"), ("10", "x"), ("9", "y")]));
}

#[test]
fn the_shares_add_up_to_the_file() {
    let sandbox = three_versions();
    let info = info(&sandbox.open("a.jcf"), &sandbox.job).unwrap();
    assert_eq!(
        info.newest_bytes + info.history_bytes + info.manifest_bytes + info.other_bytes,
        sandbox.read("a.jcf").len() as u64
    );
    assert_eq!((info.newest_bytes, info.largest[0].path.as_str(), info.largest[0].size), (7, "a.txt", 5));
}
