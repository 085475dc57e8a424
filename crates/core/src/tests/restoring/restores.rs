//! A restore loses nothing.

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files, path};
use crate::*;

#[test]
fn unsaved_work_is_kept_and_undo_brings_it_back() {
    for name in WITH_CONTENTS {
        let sandbox =
            Sandbox::with_history(name, &[&[("a.txt", "1")], &[("a.txt", "22"), ("sub/b.txt", "b")]]);
        sandbox.write("p/new.txt", "unsaved");
        let (unsaved, first) = (sandbox.folder("p"), files([("a.txt", "1")]));
        let plan = restore(
            &RestoreRequest { dry_run: true, ..sandbox.restoration(name, "1") },
            &sandbox.context,
            &sandbox.job,
        )
        .unwrap();
        assert_eq!(
            (plan.unsaved, plan.saved_as, plan.changes.len(), sandbox.folder("p")),
            (1, Some(3), 3, unsaved.clone()),
            "{name}"
        );
        let restored = sandbox.restore(name, "1");
        assert_eq!(sandbox.versions(name)[2..], [unsaved.clone(), first.clone()], "{name}");
        assert!(sandbox.folder("p") == first && !sandbox.at("p/sub").exists(), "{name}");
        sandbox.restore(name, &restored.undo.unwrap());
        assert_eq!(sandbox.folder("p"), unsaved, "{name}");
    }
}

#[test]
fn one_file_is_restored_alone_and_undone_alone() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("sub/a.txt", "1"), ("b.txt", "1")], &[("b.txt", "2")]]);
    sandbox.remove("p/sub");
    let run = |version: &str| {
        let request =
            RestoreRequest { paths: vec![path("sub/a.txt")], ..sandbox.restoration("a.jcf", version) };
        restore(&request, &sandbox.context, &sandbox.job).unwrap()
    };
    let undo = run("1").undo.unwrap();
    assert_eq!(sandbox.folder("p"), files([("sub/a.txt", "1"), ("b.txt", "2")]));
    run(&undo);
    assert!(sandbox.folder("p") == files([("b.txt", "2")]) && !sandbox.at("p/sub").exists());
}

#[test]
fn ignored_files_outlive_a_restore_and_its_undoing() {
    let sandbox = Sandbox::with_history(
        "p/a.jcf",
        &[&[("a.txt", "1")], &[(".gitignore", ".env\n"), (".env", "secret"), (".git/HEAD", "x")]],
    );
    let undo = sandbox.restore("p/a.jcf", "1").undo.unwrap();
    sandbox.restore("p/a.jcf", &undo);
    assert_eq!((sandbox.read("p/.env"), sandbox.read("p/.git/HEAD")), (b"secret".into(), b"x".into()));
    assert!(
        sandbox.versions("p/a.jcf").iter().flatten().all(|(name, _)| name == "a.txt" || name == ".gitignore")
    );
}

#[test]
fn a_file_and_a_folder_trade_places() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("thing", "file")]]);
    sandbox.remove("p/thing");
    sandbox.write("p/thing/inner", "x");
    sandbox.commit("a.jcf");
    for (version, expected) in [("1", files([("thing", "file")])), ("2", files([("thing/inner", "x")]))] {
        assert!(sandbox.restore("a.jcf", version).kept_aside.is_empty());
        assert_eq!(sandbox.folder("p"), expected);
    }
}

#[test]
fn what_a_codebase_cannot_hold_exactly_is_left_alone() {
    let sandbox = Sandbox::with_history("a.codebase.json", &[&[("a.txt", "1")]]);
    sandbox.write("p/logo.png", b"\0\x01");
    sandbox.write("p/latin.txt", b"un caf\xe9 cr\xe8me et une cr\xeape");
    let before = sandbox.folder("p");
    sandbox.restore("a.codebase.json", "1");
    assert_eq!(sandbox.folder("p"), before);
}

#[test]
fn a_file_whose_only_good_copy_is_on_disk_is_not_replaced() {
    let sandbox = Sandbox::with_history("a.snug", &[&[("a.txt", "first")], &[("a.txt", "second")]]);
    let object = sandbox.folder("home/store").into_iter().find(|(_, bytes)| bytes == b"second").unwrap().0;
    sandbox.remove(&format!("home/store/{object}"));
    sandbox.restore("a.snug", "1");
    assert_eq!(sandbox.folder("p"), files([("a.txt", "first"), ("a (kept).txt", "second")]));
}

#[test]
fn without_a_link_the_archive_alone_changes_and_a_new_folder_becomes_the_link() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")], &[("a.txt", "2")]]);
    set_link(&sandbox.at("a.jcf"), None, &sandbox.context).unwrap();
    sandbox.restore("a.jcf", "1");
    assert_eq!(
        (sandbox.versions("a.jcf").pop(), sandbox.folder("p")),
        (Some(files([("a.txt", "1")])), files([("a.txt", "2")]))
    );
    let request = RestoreRequest { to: Some(sandbox.at("new")), ..sandbox.restoration("a.jcf", "HEAD") };
    assert_eq!(restore(&request, &sandbox.context, &sandbox.job).unwrap().unsaved, 0);
    assert_eq!(sandbox.folder("new"), files([("a.txt", "1")]));
    assert!(link(&sandbox.at("a.jcf"), &sandbox.context).unwrap().folder.ends_with("new"));
}

#[test]
fn a_single_file_is_restored_without_touching_its_neighbours() {
    for name in ["a.jcf", "other.babel"] {
        let sandbox = Sandbox::new();
        sandbox.write("p/note.txt", "1");
        sandbox.write("p/neighbour", "n");
        create(
            &CreateRequest { sources: vec![sandbox.at("p/note.txt")], ..sandbox.creation(name) },
            &sandbox.context,
            &sandbox.job,
        )
        .unwrap();
        sandbox.write("p/note.txt", "22");
        sandbox.restore(name, "1");
        assert_eq!(sandbox.folder("p"), files([("note.txt", "1"), ("neighbour", "n")]), "{name}");
        assert_eq!(sandbox.versions(name)[1].values().collect::<Vec<_>>(), [b"22"], "{name}");
    }
}

#[test]
fn extracting_replaces_nothing_unasked() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("b.txt", "1")]]);
    sandbox.write("o/b.txt", "mine");
    assert_eq!(sandbox.try_extract("a.jcf", "o", false).unwrap_err().code(), ErrorCode::Exists);
    assert_eq!(sandbox.folder("o"), files([("b.txt", "mine")]));
    assert_eq!(sandbox.try_extract("a.jcf", "o", true).unwrap().replaced, [path("b.txt")]);
    assert_eq!(sandbox.folder("o"), sandbox.folder("p"));
}

#[test]
fn a_folder_that_only_lags_behind_catches_up_without_new_versions() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("b.txt", "2")]]);
    let changes = [
        Edit::Delete { paths: vec![path("b.txt")] },
        Edit::Rename { from: path("a.txt"), to: path("c.txt") },
    ];
    for change in &changes {
        edit(&sandbox.at("a.jcf"), change, "", &sandbox.context, &sandbox.job).unwrap();
    }
    assert_eq!(sandbox.restore("a.jcf", "HEAD").unsaved, 0);
    assert_eq!((sandbox.folder("p"), sandbox.versions("a.jcf").len()), (files([("c.txt", "1")]), 3));
}
