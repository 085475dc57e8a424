//! What only Windows does: held and read-only files, forbidden names, and one name in two cases.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;
use std::time::Duration;

use crate::disk::Stamp;
use crate::tests::sandbox::{Sandbox, files};
use crate::tests::zips::zipped;
use crate::*;

const SHARE_NOTHING: u32 = 0;
/// As Word and Excel do.
const SHARE_READING: u32 = 1;

fn two_versions() -> Sandbox {
    let first: &[_] = &[("a.txt", "1"), ("Budget.xlsx", "1"), ("z.txt", "1")];
    Sandbox::with_history(
        "a.jcf",
        &[first, &[("a.txt", "2"), ("Budget.xlsx", "2"), ("new.txt", "2"), ("z.txt", "2")]],
    )
}

fn hold(sandbox: &Sandbox, name: &str, sharing: u32) -> File {
    File::options().read(true).write(true).share_mode(sharing).open(sandbox.at(name)).unwrap()
}

#[test]
fn a_held_file_stops_a_restore_before_anything_changes() {
    for (name, sharing) in
        [("Budget.xlsx", SHARE_READING), ("Budget.xlsx", SHARE_NOTHING), ("new.txt", SHARE_READING)]
    {
        let sandbox = two_versions();
        sandbox.write("p/a.txt", "unsaved");
        let before = sandbox.folder("");
        let held = hold(&sandbox, &format!("p/{name}"), sharing);
        let error = restore(&sandbox.restoration("a.jcf", "1"), &sandbox.context, &sandbox.job).unwrap_err();
        assert_eq!(error.hint(), Some(&*format!("Close {name}, then try again.")), "{error}");
        drop(held);
        let is_users = |(name, _): &(String, Vec<u8>)| !name.starts_with("home/");
        assert!(sandbox.folder("").into_iter().filter(is_users).eq(before.into_iter().filter(is_users)));

        sandbox.restore("a.jcf", "1");
        assert_eq!(sandbox.folder("p"), sandbox.versions("a.jcf")[0]);
    }
}

#[test]
fn a_file_that_is_held_for_a_moment_is_waited_for() {
    let sandbox = two_versions();
    let held = hold(&sandbox, "p/z.txt", SHARE_READING);
    let scanner = std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(100));
        drop(held);
    });
    disk::remove_file(&sandbox.at("p/z.txt")).unwrap();
    scanner.join().unwrap();
}

#[test]
fn read_only_files_are_restored_and_keep_their_mark() {
    let sandbox = two_versions();
    let permissions = |name| fs::metadata(sandbox.at(name)).unwrap().permissions();
    for name in ["p/Budget.xlsx", "p/new.txt"] {
        let mut marked = permissions(name);
        marked.set_readonly(true);
        fs::set_permissions(sandbox.at(name), marked).unwrap();
    }
    sandbox.restore("a.jcf", "1");
    assert_eq!(sandbox.folder("p"), sandbox.versions("a.jcf")[0]);
    assert!(permissions("p/Budget.xlsx").readonly() && !permissions("p/a.txt").readonly());
}

#[test]
fn a_stamp_shows_an_edit_that_keeps_the_size_and_the_time() {
    let sandbox = two_versions();
    let path = sandbox.at("p/a.txt");
    let stamp = || Stamp::at(&path, &fs::metadata(&path).unwrap());
    let before = stamp();
    assert!(before.inode != 0 && before.changed != 0);
    assert_eq!(Stamp::of_file(&File::open(&path).unwrap()).unwrap(), before);

    let time = fs::metadata(&path).unwrap().modified().unwrap();
    std::thread::sleep(Duration::from_millis(60));
    sandbox.write("p/a.txt", "3");
    File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    assert!(stamp().same_bytes(&before) && stamp() != before);
}

#[test]
fn names_that_windows_cannot_hold_outlast_saves_and_restores() {
    let sandbox = Sandbox::new();
    let names = ["aux.txt", "a:b", r"..\outside", "C:/x", "README", "Readme", "plain"];
    for (zip, text) in [("1.zip", "1"), ("2.zip", "2")] {
        sandbox.write(zip, zipped(&files(names.map(|name| (name, text)))));
    }
    sandbox.convert("1.zip", "a.jcf");
    let request =
        CommitRequest { archive: sandbox.at("a.jcf"), from: Some(sandbox.at("2.zip")), ..Default::default() };
    commit(&request, &sandbox.context, &sandbox.job).unwrap();

    sandbox.write("p/Readme", "2");
    sandbox.write("p/plain", "3");
    sandbox.link_to("a.jcf", "p");
    assert_eq!(sandbox.save("a.jcf").changes.len(), 1);
    assert_eq!(sandbox.names("a.jcf").len(), names.len());

    assert_eq!(sandbox.restore("a.jcf", "1").kept_aside, [""; 0]);
    assert_eq!(sandbox.folder("p"), files([("Readme", "1"), ("plain", "1")]));
    assert_eq!(sandbox.newest("a.jcf"), files(names.map(|name| (name, "1"))));
    assert!(sandbox.status("a.jcf").changes.is_empty() && !sandbox.at("outside").exists());
}

#[test]
fn a_rename_to_another_case_is_a_rename() {
    let sandbox = two_versions();
    // In two steps, since Wine ignores a rename that changes only the case.
    sandbox.rename("p/new.txt", "p/between");
    sandbox.rename("p/between", "p/New.txt");
    assert_eq!(sandbox.save("a.jcf").changes[0].kind, ChangeKind::Renamed);
    sandbox.restore("a.jcf", "2");
    assert_eq!(sandbox.folder("p"), sandbox.versions("a.jcf")[1]);
}
