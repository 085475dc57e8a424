use serde_json::{Value, json};

use crate::place::{Place, Said};

fn keys(value: &Value) -> String {
    value.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ")
}

/// Programs depend on these names: a field may be added here, and never removed.
#[test]
fn json_reports_keep_their_fields() {
    let place = Place::with_history();
    place.write("p/b.txt", "new");
    let reports = [
        ("log a.jcf", "/0", "id number parent joined timestamp author message automatic tags refs counts"),
        ("ls a.jcf", "/0", "path type size mode target modified hash owner"),
        ("status a.jcf", "", "source changes skipped behind versionsVanished"),
        ("diff a.jcf", "/0", "kind path old new"),
        ("commit a.jcf", "", "version changes skipped secrets behind"),
        ("restore a.jcf 1", "", "folder changes unsaved savedAs keptAside version undo skipped uncovered"),
        ("extract a.jcf -o o", "", "output files bytes replaced failed linked"),
        (
            "convert a.jcf -o a.snug",
            "",
            "output format files bytes archiveBytes versions skipped losses secrets tokens",
        ),
        ("verify a.jcf", "", "files versions findings"),
        ("info a.jcf", "", "summary newestBytes historyBytes manifestBytes otherBytes compactBytes largest"),
        ("search a.jcf first", "/hits/0", "kind version number path deleted line excerpt versions"),
        ("tag a.jcf sent", "/0", "name version number current"),
        ("gc a.jcf --yes", "", "droppedVersions forgotten affectedVersions bytesBefore bytesAfter related"),
        ("repair a.jcf -o b.jcf", "", "output files versions lost notes"),
        ("link a.jcf", "", "folder filter interruptedRestore keeping"),
        ("tokens a.jcf", "/files/0", "path language size lines plain bundled"),
        ("prompt a.jcf", "", "parts tokens files skipped secrets"),
        ("store status a.snug", "", "store objects storedBytes savedBytes missing"),
        ("store push a.snug shared", "", "copied bytes present missing"),
    ];
    for (arguments, pointer, expected) in reports {
        assert_eq!(keys(place.json(arguments).pointer(pointer).unwrap()), expected, "{arguments}");
    }
    let failure: Value = serde_json::from_str(&place.run("log none.jcf --json", 1).out).unwrap();
    assert_eq!(
        (&failure["error"]["code"], &failure["error"]["path"]),
        (&json!("notFound"), &json!("none.jcf"))
    );
}

#[test]
fn exit_codes_tell_success_failure_and_wrong_usage_apart() {
    let place = Place::with_history();
    assert_eq!(place.run("commit a.jcf", 0).out, "Nothing changed, so no version was added.\n");
    assert_eq!(place.run("create gone -o b.jcf", 1).err, "error: gone: no such file or folder\n");
    assert_eq!(
        place.run("create p -o a.jcf", 1).err,
        "error: a.jcf: exists already\nhint: Commit to it to add a version, or choose another name. Replacing it drops its 2 versions.\n"
    );
    assert_eq!(place.run("cat a.jcf b.txt", 1).err, "error: b.txt: is not in this version\n");
    for wrong in ["", "create p", "frobnicate", "thin a.jcf", "cat a.jcf ../x"] {
        place.run(wrong, 2);
    }
}

#[test]
fn a_moved_folder_is_linked_again_with_its_filters_and_catches_up() {
    let place = Place::with_history();
    place.run("link a.jcf --exclude *.log", 0);
    place.write("new.txt", "new");
    place.run("add a.jcf new.txt", 0);
    std::fs::rename(place.at("p"), place.at("renamed")).unwrap();
    assert!(place.run("commit a.jcf", 1).err.contains("renamed now"));
    assert_eq!(place.json("link a.jcf renamed")["filter"]["exclude"], json!(["*.log"]));
    assert!(place.run("status a.jcf", 0).err.contains("1 change that the folder lacks"));
    place.run("restore a.jcf --catch-up", 0);
    assert_eq!(place.read("renamed/new.txt"), b"new");
    ["a.txt", "new.txt"]
        .iter()
        .for_each(|name| std::fs::remove_file(place.at("renamed").join(name)).unwrap());
    assert!(place.run("commit a.jcf", 1).err.contains("--allow-empty"));
    place.run("commit a.jcf --allow-empty", 0);
}

#[test]
fn clean_up_asks_first() {
    let place = Place::with_history();
    let answer = |text: &str, code| {
        place.write("answer", text);
        Said::by(
            place.sheaf("thin a.jcf --keep-last 1").stdin(std::fs::File::open(place.at("answer")).unwrap()),
            code,
        )
    };
    let before = place.read("a.jcf");
    assert!(answer("", 1).err.contains("Would drop version 1: first"));
    assert_eq!(place.read("a.jcf"), before);
    answer("y\n", 0);
    assert_eq!(place.json("log a.jcf").as_array().unwrap().len(), 1);
    assert_eq!(place.run("gc a.jcf", 0).out, "There is nothing to remove.\n");
}

#[test]
fn refs_messages_and_settings() {
    let place = Place::with_history();
    place.run("ref a.jcf idea 1", 0);
    place.run("switch a.jcf idea", 0);
    place.run("mv a.jcf a.txt b.txt", 0);
    place.run("message a.jcf 3 renamed", 0);
    assert_eq!(place.run("ref a.jcf", 0).out, "*   3  idea\n    2  main\n");
    assert!(place.run("log a.jcf b.txt", 0).out.contains("renamed [idea] [after 1]  R a.txt -> b.txt"));
    let summary = place.json("set a.jcf --description notes --tags x,y --auto-gc true --checksum true");
    assert_eq!(
        (&summary["tags"], &summary["config"]["autoGc"], &summary["checksum"]),
        (&json!(["x", "y"]), &json!(true), &json!(true))
    );
    assert_eq!(place.json("compact a.jcf")["formatVersion"], json!("3.0.0"));
    assert_eq!(place.run("cat a.jcf a.txt --at main", 0).out, "two\n");
}

#[test]
fn secrets_are_named_and_parts_are_files() {
    let place = Place::new();
    place.write("p/.env", "TOKEN=abc\n");
    place.write("p/long.txt", "a line of words\n".repeat(300));
    assert_eq!(place.run("create p -o a.codebase.json", 0).err.matches(".env may hold a secret").count(), 1);
    let said = place.run("prompt a.codebase.json --max-tokens 1000 -o out.md", 0);
    assert!(
        said.err.contains(".env may hold a secret") && said.out.starts_with("out.1.md\nout.2.md\n"),
        "{}",
        said.out
    );
    place.run("prompt a.codebase.json --max-tokens 1000 -o out.md", 1);
}

#[test]
fn babel_adds_no_newline() {
    let place = Place::new();
    for (direction, input, output) in
        [("encode", "hello", "dbfbiz,xgj.hk"), ("decode", "dbfbiz,xgj.hk\n", "hello")]
    {
        place.write("input", input);
        let input = std::fs::File::open(place.at("input")).unwrap();
        assert_eq!(Said::by(place.sheaf(&format!("babel {direction}")).stdin(input), 0).out, output);
    }
}

#[test]
fn saving_ends_on_a_machine_with_one_core() {
    let place = Place::with_history();
    let on_one_core = |arguments: &str| {
        let mut command = assert_cmd::Command::from_std(place.sheaf(arguments));
        command.env("RAYON_NUM_THREADS", "1").timeout(std::time::Duration::from_secs(120)).assert().success();
    };
    on_one_core("create p -o b.codebase.json");
    // Which thread comes first is chance.
    for round in 0..8 {
        place.write("p/a.txt", format!("round {round}"));
        on_one_core("commit a.jcf");
    }
    assert_eq!(place.run("cat a.jcf a.txt", 0).out, "round 7");
}
