//! Archives made to do harm.

use serde_json::json;

use crate::tests::sandbox::{Sandbox, files};
use crate::tests::zips::{respelt, zipped};
use crate::*;

#[test]
fn no_path_leaves_the_target() {
    for name in ["../outside", "/tmp/outside", "a/../../outside"] {
        let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
        sandbox.write("plain.zip", zipped(&files([(name, "x")])));
        sandbox.write("content.jcf", sandbox.read("a.jcf"));
        sandbox.rezip("content.jcf", |members| drop(members.insert(format!("content/{name}"), b"x".into())));
        sandbox.edit_manifest("a.jcf", |manifest| {
            manifest["versionHistory"][0]["fileStates"][name] = json!({ "size": 0 })
        });
        // A plain ZIP loses a leading slash instead.
        for archive in ["plain.zip", "content.jcf", "a.jcf"].into_iter().skip(name.starts_with('/').into()) {
            let error = sandbox.try_extract(archive, "deep/o", false).unwrap_err();
            assert!(error.code() == ErrorCode::UnsafePath && error.message().contains("outside"), "{error}");
        }
        assert!(!sandbox.at("deep").exists());
    }
}

#[test]
fn a_file_below_a_link_is_refused() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("door/x", "1")], &[("a.txt", "1")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["versionHistory"][0]["extra"]["sheaf"] = json!({ "links": { "door": { "target": ".." } } })
    });
    let request = ExtractRequest { at: Some("1".into()), output: sandbox.at("o"), ..Default::default() };
    assert!(
        extract(&sandbox.open("a.jcf"), &request, &sandbox.job)
            .unwrap_err()
            .message()
            .contains("both as a folder and as a file or link")
    );
    assert!(!sandbox.at("x").exists());
}

#[cfg(unix)]
#[test]
fn a_link_in_the_target_is_never_written_through() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("door/x", "1"), ("file", "1")]]);
    sandbox.write("elsewhere/file", "mine");
    std::fs::create_dir(sandbox.at("o")).unwrap();
    std::os::unix::fs::symlink(sandbox.at("elsewhere"), sandbox.at("o/door")).unwrap();
    std::os::unix::fs::symlink(sandbox.at("elsewhere/file"), sandbox.at("o/file")).unwrap();
    assert_eq!(sandbox.try_extract("a.jcf", "o", false).unwrap_err().code(), ErrorCode::Exists);
    sandbox.try_extract("a.jcf", "o", true).unwrap();
    assert_eq!(
        (sandbox.folder("elsewhere"), sandbox.folder("o")),
        (files([("file", "mine")]), sandbox.folder("p"))
    );
}

#[test]
fn a_restore_does_not_plant_files_in_git() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), (".git/config", "mine")]]);
    sandbox.rezip("a.jcf", |members| {
        members.extend(files([("content/.git/config", "theirs"), ("content/.git/hooks/pre-commit", "harm")]))
    });
    sandbox.amend("a.jcf", Amendment::Checksum { enabled: false });
    sandbox.restore("a.jcf", "2");
    assert_eq!(sandbox.folder("p"), files([("a.txt", "1"), (".git/config", "mine")]));
}

#[test]
fn a_jcf_with_a_repeated_entry_is_refused() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("first", "1"), ("other", "2")]]);
    sandbox.write("same.jcf", respelt(sandbox.read("a.jcf"), b"content/other", b"content/first"));
    sandbox.write("same.zip", respelt(zipped(&sandbox.members("a.jcf")), b"content/other", b"content/first"));
    for name in ["same.jcf", "same.zip"] {
        assert_eq!(sandbox.try_open(name).err().unwrap().code(), ErrorCode::Damaged, "{name}");
    }
}

#[test]
fn a_hash_that_is_a_path_is_refused() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["versionHistory"][0]["fileStates"]["a.txt"]["hash"] = json!("../../etc/passwd")
    });
    assert!(sandbox.try_open("a.jcf").err().unwrap().message().contains("hash must be a SHA-256"));
}

#[test]
fn a_version_id_never_becomes_a_path_in_the_zip() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        (manifest["versionHistory"][0]["id"], manifest["refs"]["head"]) = (json!("../../x"), json!("../../x"))
    });
    sandbox.write("p/a.txt", "2");
    sandbox.commit("a.jcf");
    assert!(sandbox.members("a.jcf").keys().all(|name| !name.contains("..")));
    assert_eq!(sandbox.versions("a.jcf")[0], files([("a.txt", "1")]));
}

#[test]
fn sizes_that_lie_are_caught() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")], &[("b.txt", "2")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["versionHistory"][0]["fileStates"]["a.txt"]["size"] = json!(u64::MAX - 1)
    });
    assert!(sandbox.faults("a.jcf").concat().contains("has 1 bytes, and the manifest says"));
    let zeros = zipped(&[("zeros".into(), vec![0; 0x12_3456])].into());
    sandbox.write("small.zip", respelt(zeros, &[0x56, 0x34, 0x12, 0], &[9, 0, 0, 0]));
    assert!(
        sandbox.try_extract("small.zip", "o", false).unwrap_err().message().contains("longer than declared")
    );
    assert!(!sandbox.at("o").exists());
}

#[test]
fn a_manifest_bomb_is_refused_unread() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.rezip("a.jcf", |members| drop(members.insert("manifest.json".into(), vec![b' '; 40 << 20])));
    assert_eq!(sandbox.try_open("a.jcf").err().unwrap().code(), ErrorCode::TooLarge);
}

#[test]
fn deep_paths_cannot_multiply_into_gigabytes_of_folders() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        for top in 0..200 {
            manifest["versionHistory"][0]["fileStates"][format!("{top}/{}x", "1234567/".repeat(500))] =
                json!({ "size": 0 });
        }
    });
    assert_eq!(sandbox.try_open("a.jcf").err().unwrap().code(), ErrorCode::TooLarge);
}

#[test]
fn a_cache_that_contradicts_the_manifest_is_a_fault() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["versionHistory"][0]["message"] = json!("what others see")
    });
    sandbox.rezip("a.jcf", |members| {
        let mut index: serde_json::Value =
            serde_json::from_slice(&members[".store/sheaf/index.json"]).unwrap();
        let manifest = &members["manifest.json"];
        (index["manifest"]["crc"], index["manifest"]["size"]) =
            (json!(crc32fast::hash(manifest)), json!(manifest.len()));
        members.insert(".store/sheaf/index.json".into(), index.to_string().into());
    });
    assert_eq!(sandbox.faults("a.jcf"), ["the manifest and the cached list of changes disagree"]);
}
