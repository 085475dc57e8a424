//! The archive gains or loses versions without the folder. A save undoes nobody's work.

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files, path};
use crate::*;

const START: [(&str, &str); 3] = [("a.txt", "a"), ("b.txt", "b"), ("c.txt", "c")];

#[test]
fn a_save_takes_only_the_folders_changes_and_the_folder_can_catch_up() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::with_history(name, &[&START]);
        sandbox.save_elsewhere(name, &[("a.txt", "their work"), ("b.txt", "b"), ("new.txt", "theirs")]);
        for text in ["our first", "our second edit"] {
            sandbox.write("p/b.txt", text);
            assert_eq!(sandbox.save(name).changes.len(), 1, "{name}");
        }
        sandbox.write("p/unsaved.txt", "stays");
        assert_eq!(sandbox.status(name).behind, 3, "{name}");
        assert!(sandbox.catch_up(name).kept_aside.is_empty(), "{name}");
        let all = files([
            ("a.txt", "their work"),
            ("b.txt", "our second edit"),
            ("new.txt", "theirs"),
            ("unsaved.txt", "stays"),
        ]);
        assert_eq!((sandbox.newest(name), sandbox.folder("p")), (all.clone(), all), "{name}");
        assert_eq!((sandbox.status(name).behind, sandbox.versions(name).len()), (0, 5), "{name}");
    }
}

#[test]
fn a_file_changed_on_both_sides_is_kept_twice_and_an_edit_beats_a_deletion() {
    let sandbox = Sandbox::with_history("a.jcf", &[&START]);
    sandbox.save_elsewhere("a.jcf", &[("a.txt", "theirs"), ("b.txt", "their edit")]);
    sandbox.write("p/a.txt", "ours");
    sandbox.remove("p/b.txt");
    sandbox.write("p/c.txt", "our edit");
    sandbox.save("a.jcf");
    let both = files([
        ("a.txt", "ours"),
        ("a (from laptop).txt", "theirs"),
        ("b.txt", "their edit"),
        ("c.txt", "our edit"),
    ]);
    assert_eq!(sandbox.newest("a.jcf"), both);
    assert!(sandbox.warnings().contains("a (from laptop).txt") && sandbox.save("a.jcf").version.is_none());
}

#[test]
fn a_file_on_one_side_and_a_folder_on_the_other_both_stay() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("thing/old.txt", "old")]]);
    sandbox.save_elsewhere("a.jcf", &[("thing", "now a file")]);
    sandbox.write("p/thing/new.txt", "new");
    sandbox.save("a.jcf");
    assert_eq!(
        sandbox.newest("a.jcf"),
        files([("thing/new.txt", "new"), ("thing (from laptop)", "now a file")])
    );
}

#[test]
fn changes_that_are_left_unticked_stay_the_users_own() {
    let sandbox = Sandbox::with_history("a.jcf", &[&START]);
    sandbox.save_elsewhere("a.jcf", &[("a.txt", "theirs"), ("b.txt", "b"), ("c.txt", "c")]);
    sandbox.write("p/b.txt", "ticked");
    sandbox.write("p/c.txt", "for later");
    let request =
        CommitRequest { archive: sandbox.at("a.jcf"), only: vec![path("b.txt")], ..Default::default() };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();
    sandbox.save("a.jcf");
    assert_eq!(
        sandbox.newest("a.jcf"),
        files([("a.txt", "theirs"), ("b.txt", "ticked"), ("c.txt", "for later")])
    );
}

#[test]
fn an_older_copy_that_is_put_back_is_noticed_and_the_lost_work_is_saved_again() {
    let sandbox = Sandbox::with_history("a.jcf", &[&START]);
    sandbox.copy("a.jcf", "older.jcf");
    sandbox.write("p/a.txt", "a week's work");
    sandbox.save("a.jcf");
    sandbox.copy("older.jcf", "a.jcf");
    assert!(sandbox.status("a.jcf").versions_vanished);
    sandbox.catch_up("a.jcf");
    assert!(sandbox.warnings().contains("has lost versions") && !sandbox.status("a.jcf").versions_vanished);
    assert_eq!(
        (&sandbox.newest("a.jcf")["a.txt"][..], &sandbox.read("p/a.txt")[..]),
        (&b"a week's work"[..], &b"a week's work"[..])
    );
}

#[test]
fn thinning_the_version_that_a_folder_matched_changes_nothing_for_it() {
    let sandbox = Sandbox::with_history("a.jcf", &[&START]);
    sandbox.save_elsewhere("a.jcf", &[("a.txt", "theirs"), ("b.txt", "b")]);
    sandbox.clean("a.jcf", Cleanup::KeepLast { count: 1 });
    let status = sandbox.status("a.jcf");
    assert_eq!((status.changes.len(), status.behind, status.versions_vanished), (0, 2, false));
}

#[test]
fn a_file_put_into_the_archive_with_a_zip_program_reaches_the_folder() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1")]]);
    sandbox.rezip("a.jcf", |members| drop(members.insert("content/new.txt".into(), b"new".into())));
    sandbox.restore("a.jcf", "HEAD");
    assert_eq!(sandbox.folder("p"), files([("a.txt", "1"), ("new.txt", "new")]));
    assert!(sandbox.status("a.jcf").changes.is_empty());
}

#[test]
fn a_save_that_was_stopped_before_it_reached_the_link_is_not_taken_for_anothers_work() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "one")], &[("a.txt", "two")]]);
    let links = || sandbox.folder("home/data/links");
    sandbox.write("p/a.txt", "three");
    sandbox.write("p/brief.txt", "soon deleted");
    // The link as it is when the archive begins to be written.
    let during = std::sync::Arc::new(std::sync::Mutex::new(links()));
    let (folder, seen) = (sandbox.at("home/data/links"), during.clone());
    let job = Job::on_write_step(move || {
        *seen.lock().unwrap() = crate::tests::sandbox::files_in(&folder);
        Ok(())
    });
    sandbox.try_commit("a.jcf", &job).unwrap();
    for (name, bytes) in during.lock().unwrap().iter() {
        sandbox.write(&format!("home/data/links/{name}"), bytes);
    }

    sandbox.write("p/a.txt", "four");
    sandbox.remove("p/brief.txt");
    sandbox.commit("a.jcf");
    assert_eq!(sandbox.versions("a.jcf")[3], sandbox.folder("p"));
}
