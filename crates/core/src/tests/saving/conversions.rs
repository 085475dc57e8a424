//! Any format into any other.

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files};
use crate::tests::zips::zipped;
use crate::*;

#[test]
fn every_direction_keeps_the_files_and_the_source() {
    let sandbox = Sandbox::new();
    [("p/src/ñ 日本.rs", "// 🦀\r\n"), ("p/empty", ""), ("p/a b #c.md", "# t\n")]
        .iter()
        .for_each(|(name, text)| sandbox.write(name, text));
    let names: Vec<&str> = WITH_CONTENTS.into_iter().chain(["a.ultra"]).collect();
    for source in &names {
        sandbox.create(source);
        let before = sandbox.read(source);
        for target in names.iter().map(|target| format!("from-{source}-{target}")) {
            let request =
                ConvertRequest { contents: Some(sandbox.at("p")), ..sandbox.conversion(source, &target) };
            convert(&request, &sandbox.context, &sandbox.job).unwrap();
            let changes =
                status(&sandbox.open(&target), Some(&sandbox.at("p")), &sandbox.job).unwrap().changes;
            // A listing made from a bundle has no times, so it cannot vouch for any file.
            assert!(
                changes.is_empty() || (source.ends_with(".json") && target.ends_with(".ultra")),
                "{target}: {changes:?}"
            );
            assert!(
                target.ends_with(".ultra") || sandbox.versions(&target) == [sandbox.folder("p")],
                "{target}"
            );
        }
        assert_eq!(sandbox.read(source), before);
    }
}

#[test]
fn a_write_announces_its_plan_while_nothing_is_written() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("logo.png", "\0"), (".env", "TOKEN=abc")]]);
    let (context, job) = (&sandbox.context, &sandbox.job);
    for ending in ["codebase.json", "snug", "ultra", "babel", "jcf"] {
        let heard = std::cell::RefCell::new(Vec::new());
        let announce = |plan: &Written| {
            assert!(!plan.output.exists(), "{ending}");
            heard.borrow_mut().push(format!("{plan:?}"));
        };
        let creation = sandbox.creation(&format!("made.{ending}"));
        let conversion = sandbox.conversion("a.jcf", &format!("converted.{ending}"));
        let plans = [
            create(&CreateRequest { dry_run: true, ..creation.clone() }, context, job),
            convert(&ConvertRequest { dry_run: true, ..conversion.clone() }, context, job),
        ];
        create_announced(&creation, &announce, context, job).unwrap();
        convert_announced(&conversion, &announce, context, job).unwrap();
        assert_eq!(heard.take(), plans.map(|plan| format!("{:?}", plan.unwrap())));
    }
}

#[test]
fn losses_are_told_before_anything_is_written() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("a.txt", "1")], &[("logo.png", "\0"), (".env", "TOKEN=abc")]]);
    let plan = convert(
        &ConvertRequest { dry_run: true, ..sandbox.conversion("a.jcf", "b.codebase.json") },
        &sandbox.context,
        &sandbox.job,
    )
    .unwrap();
    assert_eq!((plan.skipped[0].path.as_str(), plan.secrets[0].path.as_str()), ("logo.png", ".env"));
    assert!(
        plan.losses.concat().contains("1 other version")
            && plan.losses.concat().contains("times are not kept")
    );
    assert!(!sandbox.at("b.codebase.json").exists());
    assert_eq!(sandbox.convert("a.jcf", "b.babel").losses, [""; 0]);
    assert_eq!(sandbox.versions("b.babel"), sandbox.versions("a.jcf"));
}

#[test]
fn any_version_can_be_exported() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")], &[("a.txt", "2")]]);
    convert(
        &ConvertRequest { at: Some("1".into()), ..sandbox.conversion("a.jcf", "old.zip") },
        &sandbox.context,
        &sandbox.job,
    )
    .unwrap();
    assert_eq!(sandbox.members("old.zip"), files([("a.txt", "1")]));
    let again = convert(&sandbox.conversion("a.jcf", "old.zip"), &sandbox.context, &sandbox.job);
    assert_eq!(again.unwrap_err().code(), ErrorCode::Exists);
}

#[test]
fn contents_are_never_invented_for_a_listing() {
    let sandbox = Sandbox::with_history("a.ultra", &[&[("a.txt", "1")]]);
    sandbox.write("p/a.txt", "longer");
    for contents in [None, Some(sandbox.at("p"))] {
        let outcome = convert(
            &ConvertRequest { contents, ..sandbox.conversion("a.ultra", "a.jcf") },
            &sandbox.context,
            &sandbox.job,
        );
        assert!(outcome.unwrap_err().code() == ErrorCode::MissingContents && !sandbox.at("a.jcf").exists());
    }
}

#[test]
fn old_copies_are_gathered_oldest_first() {
    let sandbox = Sandbox::new();
    sandbox.write("zipped.zip", zipped(&files([("report/a.txt", "first")])));
    for (copy, seconds) in [("final", 1_700_000_000), ("draft", 1_600_000_000)] {
        sandbox.write(&format!("{copy}/a.txt"), copy);
        filetime::set_file_mtime(
            sandbox.at(copy).join("a.txt"),
            filetime::FileTime::from_unix_time(seconds, 0),
        )
        .unwrap();
    }
    let sources = oldest_first(
        &["final", "zipped.zip", "draft"].map(|copy| sandbox.at(copy)),
        &sandbox.context,
        &sandbox.job,
    )
    .unwrap();
    create(
        &CreateRequest { sources, gather: true, ..sandbox.creation("a.jcf") },
        &sandbox.context,
        &sandbox.job,
    )
    .unwrap();
    assert_eq!(sandbox.versions("a.jcf"), ["first", "draft", "final"].map(|text| files([("a.txt", text)])));
    assert_eq!(sandbox.open("a.jcf").versions()[1].timestamp, "2020-09-13T12:26:40.000Z");
}

#[test]
fn a_document_that_is_a_zip_inside_is_saved_as_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("letter.docx", zipped(&files([("word/document.xml", "<p/>")])));
    for name in ["a.jcf", "letter.docx.babel"] {
        create(
            &CreateRequest { sources: vec![sandbox.at("letter.docx")], ..sandbox.creation(name) },
            &sandbox.context,
            &sandbox.job,
        )
        .unwrap();
        assert_eq!(sandbox.versions(name), [[("letter.docx".into(), sandbox.read("letter.docx"))].into()]);
    }
}

#[test]
fn names_messages_and_owners_are_not_lost_in_silence() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    let told = |from: &str, to: &str| sandbox.convert(from, to).losses.concat();
    assert!(!told("a.jcf", "plain.snug").contains("not kept"));

    sandbox.edit_manifest("a.jcf", |manifest| {
        manifest["metadata"]["description"] = "Mine".into();
        manifest["versionHistory"][0]["tags"] = serde_json::json!(["final"]);
        manifest["refs"]["draft"] = manifest["refs"]["head"].clone();
    });
    let to_snug = told("a.jcf", "b.snug");
    assert!(["Tags", "refs", "description"].iter().all(|word| to_snug.contains(word)), "{to_snug}");
    assert!(!to_snug.contains("message") && told("a.jcf", "b.zip").contains("message"));
    let one_version = ConvertRequest { at: Some("1".into()), ..sandbox.conversion("a.jcf", "one.jcf") };
    assert!(convert(&one_version, &sandbox.context, &sandbox.job).unwrap().losses.concat().contains("Tags"));

    sandbox
        .write("o.snug", "format: snug\nversion: 1\nentries:\n  - {type: directory, path: d, owner: ann}\n");
    assert!(told("o.snug", "o.ultra").contains("names of owners"));
    assert_eq!(told("o.snug", "o.jcf"), "Owners and groups are not kept.");

    sandbox.write("p/a.txt", "22");
    sandbox.job.take_warnings();
    let (archive, from) = (sandbox.at("b.zip"), Some(sandbox.at("p")));
    let request = CommitRequest { archive, from, message: "Why".into(), ..Default::default() };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(sandbox.job.take_warnings(), ["The version's message and author are not kept."]);
}
