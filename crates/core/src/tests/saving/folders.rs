//! Ordinary folders that have tripped other archivers.

use std::ffi::OsStr;
use std::fs::{self, Permissions};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use filetime::FileTime;

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files};
use crate::*;

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.at(name), Permissions::from_mode(mode)).unwrap();
}

fn names(skipped: &[Skipped], reason: SkipReason) -> Vec<&str> {
    skipped.iter().filter(|skipped| skipped.reason == reason).map(|skipped| skipped.path.as_str()).collect()
}

#[test]
fn modes_times_links_and_empty_folders_survive_a_chain_of_formats() {
    let sandbox = Sandbox::new();
    let times = [
        ("old", -86_400, 5),
        ("epoch", 0, 0),
        ("far", 4_400_000_000, 999_999_999),
        ("locked/run.sh", 1_700_000_000, 123),
        ("locked", 1_600_000_000, 7),
    ];
    times[..4].iter().for_each(|(name, ..)| sandbox.write(&format!("p/{name}"), name));
    fs::create_dir(sandbox.at("p/void")).unwrap();
    symlink("..", sandbox.at("p/locked/loop")).unwrap();
    symlink("nowhere", sandbox.at("p/dangling")).unwrap();
    for (name, seconds, nanoseconds) in times {
        filetime::set_file_mtime(
            sandbox.at(&format!("p/{name}")),
            FileTime::from_unix_time(seconds, nanoseconds),
        )
        .unwrap();
    }
    [("p/locked/run.sh", 0o750), ("p/old", 0o400), ("p/locked", 0o555)]
        .iter()
        .for_each(|(name, mode)| set_mode(&sandbox, name, *mode));
    sandbox.create("a.jcf");
    [("a.jcf", "b.snug"), ("b.snug", "c.babel"), ("c.babel", "d.jcf")]
        .iter()
        .for_each(|(from, to)| drop(sandbox.convert(from, to)));
    sandbox.try_extract("d.jcf", "o", false).unwrap();
    for name in ["old", "epoch", "far", "locked", "locked/run.sh", "locked/loop", "void", "dangling"] {
        let facts = |folder: &str| {
            let (path, found) =
                (sandbox.at(folder).join(name), sandbox.at(folder).join(name).symlink_metadata().unwrap());
            (found.mode(), found.mtime(), found.mtime_nsec(), fs::read_link(path).ok())
        };
        assert_eq!(facts("o"), facts("p"), "{name}");
    }
    ["p/locked", "o/locked"].iter().for_each(|name| set_mode(&sandbox, name, 0o755));
}

#[test]
fn an_archive_never_holds_itself_or_its_companions() {
    for name in WITH_CONTENTS.into_iter().chain(["a.ultra"]).map(|name| format!("p/{name}")) {
        let sandbox =
            Sandbox::with_history(&name, &[&[("a.txt", "1")], &[("a.txt", "22")], &[("a.txt", "333")]]);
        let tree = sandbox.open(&name).tree(None, &sandbox.job).unwrap();
        assert_eq!(
            tree.entries().iter().map(|entry| entry.path.as_str()).collect::<Vec<_>>(),
            ["a.txt"],
            "{name}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_cannot_be_kept_is_named_and_a_restore_leaves_it() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::new();
        let odd_name = sandbox.at("p").join(OsStr::from_bytes(b"caf\xe9"));
        fs::write(&odd_name, "x").unwrap();
        assert!(std::process::Command::new("mkfifo").arg(sandbox.at("p/pipe")).status().unwrap().success());
        sandbox.write("p/a.txt", "1");
        let skipped = sandbox.create(name).skipped;
        assert_eq!(
            (names(&skipped, SkipReason::BadName), names(&skipped, SkipReason::NotHeld)),
            (vec!["caf\u{fffd}"], vec!["pipe"]),
            "{name}"
        );
        sandbox.write("p/a.txt", "22");
        sandbox.restore(name, "1");
        assert!(odd_name.exists() && sandbox.at("p/pipe").exists());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn awkward_names_are_kept_exactly() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::new();
        for file in [
            "Readme",
            "README",
            "\u{e9}",
            "e\u{301}",
            "con",
            "C:",
            "a\\b",
            "-rf",
            " ",
            "new\nline",
            "\u{1b}[31m",
            "end.",
            ".sheaf-tmp-notes",
        ] {
            sandbox.write(&format!("p/{file}"), file);
        }
        sandbox.create(name);
        sandbox.try_extract(name, "o", false).unwrap();
        assert_eq!(sandbox.folder("o"), sandbox.folder("p"), "{name}");
    }
}

#[test]
fn a_name_that_the_disk_refuses_is_named_and_the_rest_is_written() {
    let (sandbox, long) = (Sandbox::new(), "n".repeat(300));
    sandbox
        .write("a.zip", crate::tests::zips::zipped(&files([(&format!("{long}/inner"), "1"), ("fine", "2")])));
    assert_eq!(sandbox.try_extract("a.zip", "o", false).unwrap().failed.len(), 2);
    assert_eq!(sandbox.folder("o"), files([("fine", "2")]));
}

#[test]
fn ignore_files_nest_and_all_overrides_them() {
    let sandbox = Sandbox::new();
    let ignoring = [(".gitignore", "*.log\n/top\nbuild/\n"), ("sub/.sheafignore", "!keep.log\nnote\n")];
    let others =
        ["x.log", "top", "build/a", "sub/top", "sub/keep.log", "sub/note", "note", ".git/HEAD", "big.iso"]
            .map(|name| (name, ""));
    ignoring.iter().chain(&others).for_each(|(name, text)| sandbox.write(&format!("p/{name}"), text));
    let mut request = CreateRequest { dry_run: true, ..sandbox.creation("a.jcf") };
    request.filter.exclude.push("*.iso".into());
    let skipped = create(&request, &sandbox.context, &sandbox.job).unwrap().skipped;
    assert_eq!(
        names(&skipped, SkipReason::Ignored),
        [".git", "big.iso", "build", "sub/note", "top", "x.log"]
    );
    request.filter.all = true;
    assert_eq!(create(&request, &sandbox.context, &sandbox.job).unwrap().files, 10);
}

#[test]
fn an_edit_that_keeps_size_and_time_is_seen_through_the_hash_cache() {
    let (sandbox, time) = (Sandbox::new(), FileTime::from_unix_time(1_000_000_000, 0));
    let write = |text| {
        sandbox.write("p/a.txt", text);
        filetime::set_file_mtime(sandbox.at("p/a.txt"), time).unwrap();
    };
    write("one");
    sandbox.create("a.jcf");
    // A file enters the cache only once its last change lies safely in the past.
    while sandbox
        .folder("home/data/hashes")
        .values()
        .all(|cache| !cache.windows(5).any(|part| part == b"a.txt"))
    {
        std::thread::sleep(std::time::Duration::from_millis(20));
        sandbox.commit("a.jcf");
    }
    write("two");
    sandbox.commit("a.jcf");
    assert_eq!(sandbox.versions("a.jcf").pop(), Some(files([("a.txt", "two")])));
}

#[test]
fn a_file_that_changes_vanishes_or_becomes_a_folder_while_it_is_saved_is_saved_as_it_ends_up() {
    let disturbances: [fn(&std::path::Path); 3] = [
        |file| fs::write(file, "rewritten").unwrap(),
        |file| fs::remove_file(file).unwrap(),
        |file| {
            fs::remove_file(file)
                .and_then(|()| fs::create_dir(file))
                .and_then(|()| fs::write(file.join("inner"), "x"))
                .unwrap()
        },
    ];
    for (name, disturb) in
        ["a.jcf", "a.snug", "a.zip"].into_iter().flat_map(|name| disturbances.map(|disturb| (name, disturb)))
    {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1"), ("b.txt", "1")]]);
        sandbox.write("p/a.txt", "2");
        let mut file = Some(sandbox.at("p/a.txt"));
        let job = Job::on_write_step(move || {
            file.take().inspect(|file| disturb(file));
            Ok(())
        });
        sandbox.try_commit(name, &job).unwrap();
        assert_eq!(sandbox.versions(name)[1..], [sandbox.folder("p")], "{name}");
    }
}

#[test]
fn a_file_that_never_rests_is_saved_and_named() {
    let sandbox = Sandbox::new();
    // Too large to be held in memory at one moment.
    sandbox.write("p/busy.log", vec![0; 5 << 20]);
    let log = sandbox.at("p/busy.log");
    let job = Job::on_write_step(move || {
        std::io::Write::write_all(&mut fs::File::options().append(true).open(&log)?, b"more")
    });
    create(&sandbox.creation("a.jcf"), &sandbox.context, &job).unwrap();
    assert!(job.take_warnings().concat().contains("busy.log: kept changing"));
    assert!(sandbox.read("p/busy.log").starts_with(&sandbox.versions("a.jcf")[0]["busy.log"]));
}

#[test]
fn set_id_bits_are_not_restored() {
    let sandbox = Sandbox::new();
    sandbox.write("p/tool", "x");
    set_mode(&sandbox, "p/tool", 0o4755);
    sandbox.create("a.jcf");
    sandbox.try_extract("a.jcf", "o", false).unwrap();
    assert_eq!(fs::metadata(sandbox.at("o/tool")).unwrap().mode() & 0o7777, 0o755);
    assert!(sandbox.job.take_warnings().concat().contains("tool: its set-user"));
}

#[test]
fn a_replaced_archive_keeps_its_permissions_and_a_link_to_it_stays_a_link() {
    for name in ["a.jcf", "a.snug"] {
        let sandbox = Sandbox::with_history(name, &[&[("a.txt", "1")]]);
        set_mode(&sandbox, name, 0o600);
        symlink(name, sandbox.at("shortcut")).unwrap();
        sandbox.write("p/a.txt", "2");
        sandbox.commit("shortcut");
        assert!(sandbox.at("shortcut").is_symlink());
        assert_eq!(
            (fs::metadata(sandbox.at(name)).unwrap().mode() & 0o777, sandbox.versions(name).len()),
            (0o600, 2)
        );
    }
}
