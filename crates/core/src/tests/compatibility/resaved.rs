//! Archives as people pass them on.

use crate::formats::text::tests::resaved;
use crate::tests::sandbox::{Files, Sandbox, WITH_CONTENTS, files};
use crate::tests::zips::{respelt, zipped};
use crate::*;

fn two_versions(name: &str) -> Sandbox {
    Sandbox::with_history(name, &[&[("a.txt", "one\n"), ("sub/b.txt", "b\n")], &[("a.txt", "two\n")]])
}

#[test]
fn the_name_does_not_matter() {
    for name in WITH_CONTENTS {
        let sandbox = two_versions(name);
        for copy in ["COPY.JCF", "copy (1).snug", "copy.txt", "copy"] {
            sandbox.write(copy, sandbox.read(name));
            assert_eq!(sandbox.versions(copy).pop(), Some(sandbox.folder("p")), "{name} as {copy}");
            assert_eq!(Format::detect(&sandbox.at(copy)).unwrap(), Format::from_name(name.as_ref()));
        }
    }
}

#[test]
fn a_jcf_zipped_again_reads_the_same_with_or_without_an_outer_folder() {
    for prefix in ["", "a/"] {
        let sandbox = two_versions("a.jcf");
        let expected = sandbox.versions("a.jcf");
        sandbox.rezip("a.jcf", |members| {
            members.extend(files([("content/", ""), ("content/sub/", ""), (".store/", "")]));
            *members =
                members.iter().map(|(name, bytes)| (format!("{prefix}{name}"), bytes.clone())).collect();
        });
        assert!(!sandbox.open("a.jcf").has_unsaved_content());
        sandbox.write("p/a.txt", "three\n");
        sandbox.commit("a.jcf");
        assert_eq!((&sandbox.versions("a.jcf")[..2], sandbox.faults("a.jcf")), (&expected[..], vec![]));
    }
}

#[test]
fn a_manifest_saved_by_a_text_editor_reads_the_same() {
    let sandbox = two_versions("a.jcf");
    let expected = sandbox.versions("a.jcf");
    for text in resaved(&serde_json::to_string_pretty(&sandbox.manifest("a.jcf")).unwrap()) {
        sandbox.rezip("a.jcf", |members| drop(members.insert("manifest.json".into(), text)));
        assert_eq!(sandbox.versions("a.jcf"), expected);
    }
}

#[test]
fn edits_made_in_a_zip_program_are_kept_and_never_pass_for_history() {
    let sandbox = two_versions("a.jcf");
    sandbox.rezip("a.jcf", |members| {
        members.extend(files([("content/a.txt", "owt\n"), ("content/c.txt", "added")]))
    });
    let archive = sandbox.open("a.jcf");
    assert!(archive.has_unsaved_content());
    let first = archive.tree(Some("1"), &sandbox.job).unwrap();
    assert_eq!(first.read(first.get("a.txt").unwrap()).unwrap_err().code(), ErrorCode::MissingContents);
    // The folder still has the text that was overwritten, so saving it mends the history.
    sandbox.commit("a.jcf");
    let versions = sandbox.versions("a.jcf");
    assert_eq!(
        (&versions[0]["a.txt"], &versions[2]),
        (&b"one\n".into(), &files([("a.txt", "owt\n"), ("c.txt", "added"), ("sub/b.txt", "b\n")]))
    );
}

#[test]
fn names_in_a_legacy_code_page_are_decoded() {
    let dos = b"r\x82sum\x82.txt".to_vec();
    let others = [
        (encoding_rs::IBM866, "Годовой отчёт компании.txt"),
        (encoding_rs::SHIFT_JIS, "ひらがなの報告書.txt"),
        (encoding_rs::GBK, "年度报告和财务说明.txt"),
    ];
    let cases = others.map(|(encoding, name)| (encoding.encode(name).0.into_owned(), name));
    for (raw, expected) in cases.into_iter().chain([(dos, "résumé.txt")]) {
        let (sandbox, stand_in) = (Sandbox::new(), "x".repeat(raw.len()));
        sandbox.write(
            "old.zip",
            respelt(zipped(&Files::from([(stand_in.clone(), b"1".into())])), stand_in.as_bytes(), &raw),
        );
        assert_eq!(sandbox.versions("old.zip"), [files([(expected, "1")])]);
    }
}

#[test]
fn what_is_no_archive_gets_a_message_with_its_path() {
    let sandbox = two_versions("a.jcf");
    sandbox.write("cut.jcf", &sandbox.read("a.jcf")[..300]);
    [("text.jcf", "Dear all,\n"), ("empty.jcf", ""), ("x.bin", "\0\x01")]
        .iter()
        .for_each(|(name, text)| sandbox.write(name, text));
    let cases = [
        ("cut.jcf", "cut short"),
        ("text.jcf", "not a ZIP"),
        ("empty.jcf", "is empty"),
        ("x.bin", "is not a JCF"),
        ("p", "a folder"),
        ("none.jcf", "no such"),
    ];
    for (name, cause) in cases {
        let error = sandbox.try_open(name).err().unwrap();
        assert!(error.path().unwrap().ends_with(name) && error.message().contains(cause), "{error}");
    }
}
