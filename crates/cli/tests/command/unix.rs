use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;

use serde_json::json;

use crate::place::{Place, Said};

fn set_mode(place: &Place, name: &str, mode: u32) {
    fs::set_permissions(place.at(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn git_applies_a_diff() {
    let (place, long) = (Place::new(), (0..40).map(|line| format!("line {line}\n")).collect::<String>());
    let first = [
        ("long.txt", long.as_str()),
        ("moved.txt", &long[70..]),
        ("no end", "a\nb"),
        ("gone", "x\n"),
        ("pic", "\0a"),
        ("empty", ""),
        ("tool", "#!\n"),
        ("kind", "file"),
    ];
    first.iter().for_each(|(name, text)| place.write(&format!("p/{name}"), text));
    place.run("create p -o a.jcf", 0);
    place.run("extract a.jcf -o o", 0);
    ["gone", "moved.txt", "empty", "kind"]
        .iter()
        .for_each(|name| fs::remove_file(place.at("p").join(name)).unwrap());
    let edited = long.replace("line 0\n", "").replace("line 5", "five").replace("line 39\n", "end\r\n");
    let second = [
        ("long.txt", edited.as_str()),
        ("sub/moved.txt", &long[80..]),
        ("no end", "a\nc"),
        ("pic", &"\0b".repeat(90)),
        ("new\"é\t", "n\n"),
        ("blank", ""),
    ];
    second.iter().for_each(|(name, text)| place.write(&format!("p/{name}"), text));
    set_mode(&place, "p/tool", 0o755);
    symlink("tool", place.at("p/kind")).unwrap();
    place.run("commit a.jcf", 0);
    place.write("change.diff", place.run("diff a.jcf 1 2", 0).out);
    Said::by(place.program("git", "apply ../change.diff").current_dir(place.at("o")), 0);
    Said::by(&mut place.program("diff", "-r p o"), 0);
    assert!(fs::metadata(place.at("o/tool")).unwrap().mode() & 0o100 != 0 && place.at("o/kind").is_symlink());
}

#[test]
fn escapes_in_names_and_messages_never_reach_the_terminal() {
    let place = Place::new();
    place.write("p/\u{1b}[2J\u{9b}\u{202e}name", "\0");
    Said::by(place.sheaf("create p -o a.jcf -m").arg("\u{1b}]0;title\u{7}"), 0);
    for arguments in [
        "ls a.jcf",
        "ls a.jcf --json",
        "log a.jcf",
        "info a.jcf",
        "search a.jcf name",
        "convert a.jcf -o b.codebase.json",
        "extract a.jcf -o p",
    ] {
        let output = place.sheaf(arguments).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            said.contains("1b") && !said.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{arguments}: {said:?}"
        );
    }
}

#[test]
fn the_author_comes_from_the_flag_then_the_setting_then_git_then_the_login() {
    let place = Place::with_history();
    let author = |flags: &str| {
        place
            .json(&format!("create p -o b.jcf --force {flags}"))
            .as_object()
            .map(|_| place.json("log b.jcf")[0]["author"].clone())
    };
    assert_eq!(author(""), Some(json!("login")));
    place.write("home/.gitconfig", "[user]\nname = from-git\n");
    assert_eq!(author(""), Some(json!("from-git")));
    place.run("settings --author from-settings", 0);
    assert_eq!(author(""), Some(json!("from-settings")));
    assert_eq!(author("--author from-flag"), Some(json!("from-flag")));
}

/// Permissions mean nothing to root, so root runs the command as nobody.
fn unprivileged(place: &Place, arguments: &str, code: i32) -> Said {
    if !place.at("sheaf").exists() {
        Said::by(place.program("cp", "").args([env!("CARGO_BIN_EXE_sheaf"), "sheaf"]), 0);
        if fs::metadata(place.at("sheaf")).unwrap().uid() == 0 {
            Said::by(&mut place.program("chown", "-R 65534 ."), 0);
        }
    }
    Said::by(
        place.program(place.at("sheaf"), arguments).uid(fs::metadata(place.at("sheaf")).unwrap().uid()),
        code,
    )
}

#[test]
fn an_unreadable_file_or_folder_is_named_and_the_rest_is_done() {
    for name in ["private.txt", "closed"] {
        let place = Place::with_history();
        ["p/private.txt", "p/closed/inner"].iter().for_each(|name| place.write(name, "saved"));
        place.run("commit a.jcf", 0);
        place.write("p/a.txt", "three\n");
        set_mode(&place, &format!("p/{name}"), 0);
        for arguments in ["commit a.jcf", "create p -o b.jcf", "restore a.jcf 1"] {
            let said = unprivileged(&place, arguments, 0);
            let said = said.out + &said.err;
            assert!(said.contains(name) && said.contains("permission"), "{arguments}: {said}");
        }
        set_mode(&place, &format!("p/{name}"), 0o755);
        assert_eq!(place.run("cat a.jcf a.txt --at 4", 0).out, "three\n");
        assert_eq!(place.run("cat a.jcf closed/inner --at 4", 0).out, "saved");
        assert_eq!(place.run("cat a.jcf private.txt --at 4", 0).out, "saved");
        assert!(place.at("p").join(name).exists() && place.read("p/a.txt") == b"one\n");
    }
}

#[test]
fn read_only_folders_are_extracted_and_restored_into() {
    let place = Place::new();
    place.write("p/locked/a.txt", "one");
    set_mode(&place, "p/locked", 0o555);
    unprivileged(&place, "create p -o a.jcf", 0);
    place.write("p/locked/a.txt", "two");
    unprivileged(&place, "restore a.jcf 1", 0);
    unprivileged(&place, "extract a.jcf -o o", 0);
    for folder in ["p/locked", "o/locked"] {
        assert_eq!(
            (place.read(&format!("{folder}/a.txt")), fs::metadata(place.at(folder)).unwrap().mode() & 0o777),
            (b"one".into(), 0o555)
        );
        set_mode(&place, folder, 0o755);
    }
}

#[test]
fn an_archive_in_a_read_only_place_opens_and_a_commit_says_why_it_cannot() {
    let place = Place::with_history();
    place.write("disc/a.jcf", place.read("a.jcf"));
    set_mode(&place, "disc", 0o555);
    unprivileged(&place, "extract disc/a.jcf -o o --at 1", 0);
    assert!(unprivileged(&place, "commit disc/a.jcf", 1).err.contains("disc/a.jcf: permission denied"));
    set_mode(&place, "disc", 0o755);
}
