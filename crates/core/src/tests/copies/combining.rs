//! Two copies of one archive, each on its own computer, combined.

use std::collections::BTreeMap;

use crate::tests::sandbox::{Files, Sandbox, files, path};
use crate::*;

const TEXT: &str = "one\ntwo\nthree\nfour\n";

/// Ann's computer and Bob's, each with `a.jcf` linked to `p`.
fn two_computers() -> (Sandbox, Sandbox) {
    let mut ann =
        Sandbox::with_history("a.jcf", &[&[("text", TEXT), ("logo.png", "\0first"), ("old/note", "old")]]);
    let mut bob = Sandbox::new();
    ann.context.author = "Ann".into();
    bob.context.author = "Bob".into();
    bob.write("a.jcf", ann.read("a.jcf"));
    bob.try_extract("a.jcf", "p", false).unwrap();
    set_link(&bob.at("a.jcf"), Some((&bob.at("p"), &Filter::default())), &bob.context).unwrap();
    (ann, bob)
}

fn save(computer: &Sandbox, edits: &[(&str, &str)]) {
    for (name, text) in edits {
        computer.write(&format!("p/{name}"), text);
    }
    computer.commit("a.jcf");
}

fn try_combine(ours: &Sandbox, theirs: &Sandbox, dry_run: bool) -> Result<Combined> {
    let request = CombineRequest { archive: ours.at("a.jcf"), other: Some(theirs.at("a.jcf")), dry_run };
    combine(&request, &ours.context, &ours.job)
}

/// Also checks what must hold after any combining.
fn combined(ours: &Sandbox, theirs: &Sandbox) -> Combined {
    let other = theirs.read("a.jcf");
    let report = try_combine(ours, theirs, false).unwrap();
    assert_eq!(ours.faults("a.jcf"), [""; 0]);
    assert!(status(&ours.open("a.jcf"), None, &ours.job).unwrap().changes.is_empty());
    let once = ours.read("a.jcf");
    try_combine(ours, theirs, false).unwrap();
    assert!(ours.read("a.jcf") == once && theirs.read("a.jcf") == other);
    report
}

fn by_id(computer: &Sandbox) -> BTreeMap<String, Files> {
    let ids = computer.open("a.jcf").versions().to_vec().into_iter().map(|version| version.id);
    ids.zip(computer.versions("a.jcf")).collect()
}

fn head(computer: &Sandbox) -> Version {
    computer.open("a.jcf").head().unwrap().clone()
}

fn tag(computer: &Sandbox, name: &str) {
    computer.amend("a.jcf", Amendment::Tag { version: "HEAD".into(), name: name.into() });
}

#[test]
fn both_sides_work_is_joined_and_the_other_then_only_catches_up() {
    let (ann, bob) = two_computers();
    ann.remove("p/old");
    save(&ann, &[("text", "ONE\ntwo\nthree\nfour\n"), ("logo.png", "\0hers")]);
    save(&bob, &[("text", "one\ntwo\nthree\nFOUR\n"), ("new", "new")]);
    save(&bob, &[("logo.png", "\0his"), ("old/note", "edited")]);
    let (hers, his, before) = (head(&ann), head(&bob), ann.read("a.jcf"));

    let plan = try_combine(&ann, &bob, true).unwrap();
    assert!(ann.read("a.jcf") == before && plan.version.is_none());
    for report in [plan, combined(&ann, &bob)] {
        assert_eq!(report.brought.iter().map(|version| &version.author).collect::<Vec<_>>(), ["Bob", "Bob"]);
        assert_eq!((report.merged, report.undeleted), (vec![path("text")], vec![path("old/note")]));
        assert_eq!(
            report.kept_twice,
            [BothKept { path: path("logo.png"), copy: path("logo (from Bob).png") }]
        );
        assert_eq!(report.undo.as_ref(), Some(&hers.id));
    }
    let both = files([
        ("text", "ONE\ntwo\nthree\nFOUR\n"),
        ("logo.png", "\0hers"),
        ("logo (from Bob).png", "\0his"),
        ("new", "new"),
        ("old/note", "edited"),
    ]);
    assert_eq!(ann.folder("p"), both);
    assert_eq!((head(&ann).parent, head(&ann).joined), (Some(hers.id.clone()), Some(his.id)));

    assert!(!combined(&bob, &ann).joins);
    assert_eq!((bob.folder("p"), by_id(&bob), head(&bob).id), (both, by_id(&ann), head(&ann).id));
    ann.restore("a.jcf", &hers.id);
    assert_eq!(ann.folder("p"), by_id(&ann)[&hers.id]);
}

#[test]
fn a_second_round_starts_from_the_join_in_every_form_of_the_archive() {
    for compact in [false, true] {
        let (ann, bob) = two_computers();
        ann.amend("a.jcf", Amendment::Compact { enabled: compact });
        save(&ann, &[("hers", "1")]);
        save(&bob, &[("text", "one\ntwo\nthree\n4\n"), ("brief", "soon gone")]);
        combined(&ann, &bob);
        bob.remove("p/brief");
        save(&bob, &[("text", "one\ntwo\nthree\nIV\n")]);
        assert_eq!(combined(&ann, &bob).kept_twice, []);
        assert_eq!(ann.read("p/text"), b"one\ntwo\nthree\nIV\n");
        assert!(!ann.at("p/brief").exists());
    }
}

#[test]
fn one_place_changed_twice_is_kept_twice_and_unsaved_work_counts() {
    let (ann, bob) = two_computers();
    save(&bob, &[("text", "his\ntwo\nthree\nfour\n")]);
    ann.write("p/text", "hers\ntwo\nthree\nfour\n");
    let plan = try_combine(&ann, &bob, true).unwrap();
    assert_eq!((plan.unsaved, plan.kept_twice.len(), plan.joins), (1, 1, true));
    let undo = combined(&ann, &bob).undo.unwrap();
    assert_eq!(ann.read("p/text"), b"hers\ntwo\nthree\nfour\n");
    assert_eq!(ann.read("p/text (from Bob)"), b"his\ntwo\nthree\nfour\n");
    assert_eq!(by_id(&ann)[&undo]["text"], ann.read("p/text"));
}

#[test]
fn an_edit_reaches_a_file_that_the_other_side_renamed() {
    let (ann, bob) = two_computers();
    ann.rename("p/logo.png", "p/art/mark.png");
    save(&ann, &[("old/note", "hers")]);
    bob.rename("p/old/note", "p/note");
    save(&bob, &[("logo.png", "\0his")]);
    combined(&ann, &bob);
    assert_eq!(ann.folder("p"), files([("art/mark.png", "\0his"), ("note", "hers"), ("text", TEXT)]));
}

#[test]
fn tags_come_along_and_one_that_is_taken_names_its_author() {
    let (ann, bob) = two_computers();
    tag(&bob, "start");
    assert_eq!(combined(&ann, &bob).names, ["start"]);
    for computer in [&ann, &bob] {
        save(computer, &[(&computer.context.author, "mine")]);
        tag(computer, "sent");
    }
    assert_eq!(combined(&ann, &bob).names, ["sent (from Bob)"]);
    assert_eq!(ann.open("a.jcf").resolve("sent (from Bob)").unwrap().id, head(&bob).id);
    assert_eq!(ann.open("a.jcf").resolve("sent").unwrap().author, "Ann");
}

#[test]
fn what_was_thinned_or_forgotten_here_stays_out_and_is_named() {
    let (ann, bob) = two_computers();
    save(&ann, &[("secret/key", "hunter2"), ("text", "1\ntwo\nthree\nfour\n")]);
    combined(&bob, &ann);
    save(&bob, &[("secret/key", "hunter3"), ("his", "new")]);
    ann.remove("p/secret");
    save(&ann, &[("text", "I\ntwo\nthree\nfour\n")]);
    ann.clean("a.jcf", Cleanup::Forget { path: path("secret") });
    ann.clean("a.jcf", Cleanup::KeepLast { count: 1 });

    let report = combined(&ann, &bob);
    assert_eq!((report.left_out_versions, report.brought.len()), (2, 1));
    assert!(report.left_out_files.contains(&path("secret/key")) && report.kept_twice.is_empty());
    assert!(by_id(&ann).values().all(|version| !version.contains_key("secret/key")));
    assert_eq!((ann.read("p/his"), ann.read("p/text")), (b"new".into(), b"I\ntwo\nthree\nfour\n".into()));
}

#[test]
fn what_the_other_side_forgot_is_not_deleted_here() {
    let (ann, bob) = two_computers();
    bob.clean("a.jcf", Cleanup::Forget { path: path("logo.png") });
    bob.remove("p/logo.png");
    save(&bob, &[("his", "new")]);
    combined(&ann, &bob);
    assert!(ann.at("p/logo.png").exists() && ann.at("p/his").exists());
}

#[test]
fn a_join_outlives_the_thinning_of_either_side() {
    let (ann, bob) = two_computers();
    save(&ann, &[("hers", "1")]);
    save(&bob, &[("text", "1\n")]);
    let earlier = head(&bob).id;
    save(&bob, &[("text", "2\n")]);
    combined(&ann, &bob);
    ann.clean("a.jcf", Cleanup::Drop { versions: vec![head(&bob).id] });
    assert_eq!(head(&ann).joined, Some(earlier));
    ann.clean("a.jcf", Cleanup::KeepLast { count: 1 });
    assert_eq!(head(&ann).joined, None);
    save(&bob, &[("text", "3\n")]);
    assert_eq!((combined(&ann, &bob).kept_twice, ann.read("p/text")), (vec![], b"3\n".into()));
}

#[test]
fn a_stranger_and_a_damaged_copy_are_refused_and_change_nothing() {
    let (ann, bob) = two_computers();
    let before = ann.read("a.jcf");
    let stranger = Sandbox::with_history("a.jcf", &[&[("text", TEXT)]]);
    assert_eq!(try_combine(&ann, &stranger, false).unwrap_err().code(), ErrorCode::InvalidRequest);

    save(&bob, &[("photo.jpg", "precious pixels")]);
    let mut bytes = bob.read("a.jcf");
    let at = memchr::memmem::find(&bytes, b"precious").unwrap();
    bytes[at] ^= 1;
    bob.write("a.jcf", bytes);
    let error = try_combine(&ann, &bob, false).unwrap_err();
    assert_eq!((error.code(), error.path()), (ErrorCode::Damaged, bob.at("a.jcf").to_str()));
    assert!(ann.read("a.jcf") == before && ann.litter().is_empty());
}

#[test]
fn a_conflicted_copy_is_offered_until_it_is_combined() {
    let (ann, bob) = two_computers();
    ann.write("a (older).jcf", bob.read("a.jcf"));
    save(&bob, &[("his", "new")]);
    ann.write("a (Bob's conflicted copy).jcf", bob.read("a.jcf"));
    ann.write("another.jcf", bob.read("a.jcf"));
    ann.write("a 2.jcf", "not an archive");
    let found = || conflicted_copies(&ann.open("a.jcf"), &ann.job).unwrap();
    assert_eq!(found(), [ann.at("a (Bob's conflicted copy).jcf")]);
    combined(&ann, &bob);
    assert!(found().is_empty());
}

#[test]
fn gathering_keeps_each_history_once_and_in_one_line() {
    let (ann, bob) = two_computers();
    save(&bob, &[("his", "new")]);
    tag(&bob, "sent");
    let other = Sandbox::with_history("a.snug", &[&[("x", "1")], &[("x", "2")]]);
    let stranger = Sandbox::with_history("a.jcf", &[&[("y", "1"), ("key", "hush")], &[("y", "2")]]);
    let sources =
        vec![other.at("a.snug"), ann.at("a.jcf"), bob.at("a.jcf"), stranger.at("a.jcf"), ann.at("p")];
    let request = CreateRequest { sources, gather: true, ..other.creation("all.jcf") };
    assert_eq!(create(&request, &other.context, &other.job).unwrap().versions, 7);
    let expected =
        [other.versions("a.snug"), bob.versions("a.jcf"), stranger.versions("a.jcf"), vec![ann.folder("p")]];
    assert_eq!((other.versions("all.jcf"), other.faults("all.jcf")), (expected.concat(), vec![]));
    let all = other.open("all.jcf");
    assert_eq!(all.resolve("sent").unwrap().id, head(&bob).id);
    assert_eq!(all.resolve("HEAD~6").unwrap().number, 1);

    let filter = Filter { exclude: vec!["key".into()], ..Filter::default() };
    let request = CreateRequest {
        sources: vec![stranger.at("a.jcf")],
        filter,
        output: other.at("less.jcf"),
        ..request
    };
    create(&request, &other.context, &other.job).unwrap();
    assert_eq!(other.versions("less.jcf"), [files([("y", "1")]), files([("y", "2")])]);
}
