//! What a restore never deletes or replaces.

use crate::tests::sandbox::{Sandbox, files, path};
use crate::*;

#[test]
fn another_folder_only_gains_files_and_nothing_is_recorded() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("b.txt", "b")], &[("a.txt", "2")]]);
    sandbox.write("Desktop/passport.jpg", "private");
    sandbox.write("Desktop/a.txt", "someone's");
    let before = sandbox.read("a.jcf");
    let run = |paths| {
        let request =
            RestoreRequest { to: Some(sandbox.at("Desktop")), paths, ..sandbox.restoration("a.jcf", "1") };
        restore(&request, &sandbox.context, &sandbox.job).unwrap().kept_aside
    };
    assert_eq!(
        (run(vec![path("a.txt")]), sandbox.at("Desktop/b.txt").exists()),
        (vec!["a (kept).txt".into()], false)
    );
    assert!(run(vec![]).is_empty());
    let all =
        files([("passport.jpg", "private"), ("a.txt", "1"), ("a (kept).txt", "someone's"), ("b.txt", "b")]);
    assert_eq!((sandbox.folder("Desktop"), sandbox.read("a.jcf")), (all, before));
    assert!(sandbox.is_linked_to("a.jcf", "p"));
}

#[test]
fn archives_in_the_folder_are_neither_saved_nor_touched() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("a.txt", "1"), ("a.jcf", "namesake"), ("b.jcf", "another")]]);
    sandbox.remove("p/a.jcf");
    sandbox.remove("p/b.jcf");
    sandbox.rename("a.jcf", "p/a.jcf");
    sandbox.create("p/b.jcf");
    sandbox.write("p/a.txt", "2");
    let skipped = sandbox.save("p/a.jcf").skipped;
    assert!(skipped.iter().any(|left| left.path == "b.jcf" && left.reason == SkipReason::LinkedArchive));
    let other = sandbox.read("p/b.jcf");
    assert_eq!(sandbox.restore("p/a.jcf", "1").skipped.len(), 2);
    assert_eq!((sandbox.read("p/b.jcf"), sandbox.names("p/a.jcf")), (other, vec!["a.txt".into()]));
    assert_eq!(sandbox.folder("p").into_keys().collect::<Vec<_>>(), ["a.jcf", "a.txt", "b.jcf"]);
}

#[test]
fn an_ignored_file_in_the_way_stays_as_it_is() {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("out.log", "old"), ("same.log", "s"), ("build", "a file")]]);
    sandbox.remove("p/build");
    for (name, text) in [("p/.gitignore", "*.log\nbuild/\n"), ("p/out.log", "mine"), ("p/build/x", "built")] {
        sandbox.write(name, text);
    }
    let restored = sandbox.restore("a.jcf", "1");
    assert_eq!(restored.skipped.iter().map(|left| &left.path).collect::<Vec<_>>(), ["build", "out.log"]);
    assert_eq!(restored.uncovered, ["build", "out.log", "same.log"].map(path));
    assert_eq!(sandbox.folder("p"), files([("out.log", "mine"), ("same.log", "s"), ("build/x", "built")]));
}

#[test]
fn a_file_that_the_restored_rules_ignore_is_not_deleted() {
    let sandbox = Sandbox::with_history(
        "a.jcf",
        &[&[("a.txt", "1"), ("data/big.csv", "data")], &[(".sheafignore", "*.csv")]],
    );
    let before = sandbox.folder("p");
    sandbox.restore("a.jcf", "1");
    sandbox.restore("a.jcf", "2");
    let status = sandbox.status("a.jcf");
    assert_eq!((sandbox.folder("p"), status.changes.len(), status.behind), (before, 0, 0));
}

#[test]
fn a_file_that_arrives_under_this_computers_exclusions_is_not_deleted_from_the_archive() {
    let sandbox = Sandbox::new();
    sandbox.write("p/a.txt", "1");
    let mut request = sandbox.creation("a.jcf");
    request.filter.exclude.push("*.mp4".into());
    create(&request, &sandbox.context, &sandbox.job).unwrap();
    sandbox.write("clip.mp4", "film");
    let add = Edit::Add { sources: vec![sandbox.at("clip.mp4")], under: None };
    edit(&sandbox.at("a.jcf"), &add, "", &sandbox.context, &sandbox.job).unwrap();
    sandbox.catch_up("a.jcf");
    sandbox.write("p/a.txt", "2");
    sandbox.save("a.jcf");
    assert_eq!(
        (sandbox.names("a.jcf"), sandbox.status("a.jcf").behind),
        (vec!["a.txt".into(), "clip.mp4".into()], 0)
    );
}

/// An edit through a memory map can leave a file's stamp as it was. A remembered hash that is
/// wrong for its stamp is the same thing.
#[cfg(unix)] // Elsewhere no hash may be remembered for so new a file.
#[test]
fn an_edit_that_the_stamp_hides_is_saved_before_a_restore() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("data.db", "zero")], &[("data.db", "once")]]);
    sandbox.write("p/data.db", "last");
    let (saved, hidden) = (model::Digest::of(b"once").0, model::Digest::of(b"last").0);
    let (name, mut cache, at) = loop {
        sandbox.status("a.jcf");
        let (name, cache) = sandbox.folder("home/data/hashes").pop_first().unwrap();
        match memchr::memmem::find(&cache, &hidden) {
            Some(at) => break (name, cache, at),
            None => std::thread::sleep(std::time::Duration::from_millis(20)),
        }
    };
    cache[at..at + saved.len()].copy_from_slice(&saved);
    cache.truncate(cache.len() - 4);
    cache.extend(crc32fast::hash(&cache).to_le_bytes());
    sandbox.write(&format!("home/data/hashes/{name}"), cache);
    assert!(sandbox.status("a.jcf").changes.is_empty());
    sandbox.restore("a.jcf", "1");
    assert_eq!(sandbox.versions("a.jcf")[2], files([("data.db", "last")]));
}

#[test]
fn a_name_made_for_keeping_fits_the_disk() {
    let name = format!("{}.txt", "n".repeat(251));
    let sandbox = Sandbox::with_history("a.jcf", &[&[(&name, "saved")]]);
    sandbox.write(&format!("other/{name}"), "someone's");
    let request = RestoreRequest { to: Some(sandbox.at("other")), ..sandbox.restoration("a.jcf", "1") };
    let kept = restore(&request, &sandbox.context, &sandbox.job).unwrap().kept_aside;
    assert_eq!(sandbox.folder("other"), files([(&name, "saved"), (&kept[0], "someone's")]));
}
