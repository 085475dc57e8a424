//! A link knows its archive, and follows it.

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files};
use crate::*;

fn one_file(archive: &str) -> Sandbox {
    Sandbox::with_history(archive, &[&[("a.txt", "1")]])
}

/// Puts the first release's form of a link in place of today's.
fn with_old_link(sandbox: &Sandbox) {
    let (name, bytes) =
        sandbox.folder("home/data/links").into_iter().find(|(name, _)| name.ends_with(".json")).unwrap();
    let mut stored: serde_json::Map<String, serde_json::Value> = serde_json::from_slice(&bytes).unwrap();
    stored.retain(|key, _| ["archive", "folder", "filter", "interruptedRestore"].contains(&key.as_str()));
    sandbox.write(&format!("home/data/links/{name}"), serde_json::to_vec(&stored).unwrap());
}

fn mailed(sandbox: &Sandbox, name: &str) {
    let other = Sandbox::with_history(name, &[&[("holiday.txt", "sea")]]);
    sandbox.write(name, other.read(name));
}

#[test]
fn a_stranger_at_a_linked_path_gets_no_folder_and_the_renamed_archive_keeps_it() {
    for name in WITH_CONTENTS {
        let (sandbox, renamed) = (one_file(name), format!("old-{name}"));
        sandbox.rename(name, &renamed);
        mailed(&sandbox, name);
        assert_eq!(sandbox.try_save(name).unwrap_err().code(), ErrorCode::NotLinked, "{name}");
        sandbox.write("holiday/holiday.txt", "sea");
        sandbox.link_to(name, "holiday");
        assert!(sandbox.is_linked_to(&renamed, "p") && sandbox.is_linked_to(name, "holiday"), "{name}");
    }
}

#[test]
fn a_link_follows_a_rename_and_a_move_with_its_folder_and_a_copy_gets_none() {
    let sandbox = one_file("a.jcf");
    sandbox.copy("a.jcf", "copy.jcf");
    assert!(link(&sandbox.at("copy.jcf"), &sandbox.context).is_none());
    sandbox.rename("a.jcf", "b.jcf");
    assert!(link(&sandbox.at("copy.jcf"), &sandbox.context).is_none());
    assert!(linked_archives(&sandbox.context)[0].0.ends_with("b.jcf"));
    sandbox.amend("b.jcf", Amendment::Tag { version: "1".into(), name: "sent".into() });
    sandbox.rename("b.jcf", "c.jcf");
    assert!(sandbox.is_linked_to("c.jcf", "p"));
    sandbox.rename("c.jcf", "moved/c.jcf");
    sandbox.rename("p", "moved/p");
    sandbox.write("moved/p/a.txt", "2");
    sandbox.save("moved/c.jcf");
    assert_eq!(sandbox.newest("moved/c.jcf"), files([("a.txt", "2")]));
    assert_eq!(linked_archives(&sandbox.context).len(), 1);
}

#[test]
fn an_archive_that_leaves_its_folder_does_not_adopt_its_new_neighbours() {
    let sandbox = one_file("p/a.jcf");
    sandbox.write("Desktop/passport.jpg", "private");
    sandbox.rename("p/a.jcf", "Desktop/a.jcf");
    sandbox.remove("p");
    assert!(sandbox.try_save("Desktop/a.jcf").is_err());
    assert_eq!(sandbox.names("Desktop/a.jcf"), ["a.txt"]);
}

#[test]
fn a_copy_does_not_take_the_link_of_an_archive_on_an_unplugged_stick() {
    let sandbox = Sandbox::new();
    sandbox.write("p/a.txt", "1");
    sandbox.write("media/stick/note", "");
    sandbox.create("media/stick/a.jcf");
    sandbox.copy("media/stick/a.jcf", "copy.jcf");
    sandbox.remove("media/stick");
    assert!(link(&sandbox.at("copy.jcf"), &sandbox.context).is_none());
}

#[test]
fn a_folder_that_was_moved_is_offered_and_not_taken() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("sub/b.txt", "2")]]);
    sandbox.write("unrelated/a.txt", "1");
    sandbox.rename("p", "Documents/2026/renamed");
    assert!(find_moved_folder(&sandbox.open("a.jcf")).unwrap().ends_with("renamed"));
    let error = sandbox.try_save("a.jcf").unwrap_err();
    assert!(error.code() == ErrorCode::LinkMissing && error.hint().unwrap().contains("renamed"), "{error:?}");
}

#[test]
fn an_emptied_folder_is_saved_only_on_insisting() {
    let sandbox = one_file("a.jcf");
    sandbox.remove("p/a.txt");
    sandbox.write("p/.DS_Store", "");
    assert_eq!(sandbox.try_save("a.jcf").unwrap_err().code(), ErrorCode::LinkEmpty);
    let request = CommitRequest { archive: sandbox.at("a.jcf"), allow_empty: true, ..Default::default() };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!((sandbox.newest("a.jcf"), sandbox.save("a.jcf").changes.len()), (files([]), 0));
}

#[test]
fn extracting_links_only_a_vacant_folder_and_only_the_newest_version() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")], &[("a.txt", "2")]]);
    sandbox.copy("a.jcf", "received.jcf");
    sandbox.write("Documents/diary.txt", "private");
    let links = |output: &str, at: Option<&str>| {
        let request =
            ExtractRequest { output: sandbox.at(output), at: at.map(String::from), ..Default::default() };
        extract(&sandbox.open("received.jcf"), &request, &sandbox.job).unwrap().linked
    };
    assert_eq!(
        [links("Documents", None), links("old", Some("1")), links("new", Some("2"))],
        [false, false, true]
    );
}

#[test]
fn an_old_link_is_migrated_and_its_lagging_folder_undoes_nothing() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("b.txt", "1")]]);
    sandbox.save_elsewhere("a.jcf", &[("a.txt", "theirs"), ("b.txt", "1"), ("c.txt", "new")]);
    with_old_link(&sandbox);
    sandbox.write("p/b.txt", "ours");
    sandbox.save("a.jcf");
    assert_eq!(sandbox.newest("a.jcf"), files([("a.txt", "theirs"), ("b.txt", "ours"), ("c.txt", "new")]));
    sandbox.rename("a.jcf", "b.jcf");
    assert!(sandbox.is_linked_to("b.jcf", "p"));
}

#[test]
fn an_old_link_is_not_inherited_by_a_stranger() {
    let sandbox = one_file("a.jcf");
    with_old_link(&sandbox);
    mailed(&sandbox, "a.jcf");
    let refused = restore(&sandbox.restoration("a.jcf", "1"), &sandbox.context, &sandbox.job).unwrap_err();
    assert_eq!((refused.code(), sandbox.folder("p")), (ErrorCode::NotLinked, files([("a.txt", "1")])));
}
