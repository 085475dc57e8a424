//! Archives with a password.

use std::io::Read;

use crate::formats::testing::noise;
use crate::tests::sandbox::{Sandbox, files};
use crate::*;

const PASSWORD: &str = "correct horse";
const SECRETS: [&str; 4] = ["diagnosis", "heron", "egret", PASSWORD];

fn choose(sandbox: &mut Sandbox, password: &'static str) {
    sandbox.context.password.choose_with(move |_| Ok(password.into()));
}

/// As a new process would, that is given only this password.
fn know_only(sandbox: &mut Sandbox, password: &str) {
    sandbox.context.password = Password::default();
    sandbox.context.password.add(password);
}

fn locked_history() -> Sandbox {
    let mut sandbox = Sandbox::new();
    choose(&mut sandbox, PASSWORD);
    sandbox.write("p/diagnosis.txt", "heron");
    sandbox.create("a.jcf.age");
    sandbox.write("p/diagnosis.txt", "egret");
    sandbox.commit("a.jcf.age");
    sandbox
}

/// The files outside the folder that give a secret away.
fn leaks(sandbox: &Sandbox) -> Vec<String> {
    let tells =
        |bytes: &[u8]| SECRETS.iter().any(|word| memchr::memmem::find(bytes, word.as_bytes()).is_some());
    let found =
        sandbox.folder("").into_iter().filter(|(name, bytes)| !name.starts_with("p/") && tells(bytes));
    found.map(|(name, _)| name).collect()
}

#[test]
fn nothing_is_left_readable_and_age_alone_gives_the_jcf() {
    let sandbox = locked_history();
    sandbox.restore("a.jcf.age", "1");
    sandbox.amend("a.jcf.age", Amendment::Compact { enabled: true });
    assert_eq!(sandbox.folder("p"), files([("diagnosis.txt", "heron")]));
    assert_eq!(sandbox.versions("a.jcf.age")[1], files([("diagnosis.txt", "egret")]));
    assert_eq!(leaks(&sandbox), [""; 0]);

    let plain =
        age::decrypt(&age::scrypt::Identity::new(PASSWORD.into()), &sandbox.read("a.jcf.age")).unwrap();
    let (mut zip, mut text) = (zip::ZipArchive::new(std::io::Cursor::new(plain)).unwrap(), String::new());
    zip.by_name("content/diagnosis.txt").unwrap().read_to_string(&mut text).unwrap();
    assert_eq!(text, "heron");
}

#[test]
fn a_link_does_not_give_away_what_it_leaves_out() {
    let mut sandbox = Sandbox::new();
    choose(&mut sandbox, PASSWORD);
    sandbox.write("p/diagnosis.txt", "heron");
    sandbox.write("p/a.txt", "a");
    let mut request = sandbox.creation("a.jcf.age");
    request.filter.exclude = vec!["diagnosis.txt".into()];
    create(&request, &sandbox.context, &sandbox.job).unwrap();
    know_only(&mut sandbox, PASSWORD);
    assert!(status(&sandbox.open("a.jcf.age"), None, &sandbox.job).unwrap().changes.is_empty());
    assert_eq!(leaks(&sandbox), [""; 0]);
}

#[test]
fn a_wrong_password_is_told_from_damage() {
    let mut sandbox = locked_history();
    let mut bytes = sandbox.read("a.jcf.age");
    *bytes.last_mut().unwrap() ^= 1;
    sandbox.write("b.jcf.age", bytes);
    assert_eq!(sandbox.try_open("b.jcf.age").err().unwrap().code(), ErrorCode::Damaged);

    know_only(&mut sandbox, "Correct horse");
    let error = sandbox.try_open("a.jcf.age").err().unwrap();
    assert_eq!(error.code(), ErrorCode::Encrypted);
    assert!(error.to_string().contains("wrong"), "{error}");
}

#[test]
fn none_is_written_without_a_chosen_password() {
    let mut sandbox = Sandbox::with_history("a.jcf", &[&[("a.txt", "a")]]);
    know_only(&mut sandbox, "that of another archive");
    assert!(convert(&sandbox.conversion("a.jcf", "b.jcf.age"), &sandbox.context, &sandbox.job).is_err());
    assert!(!sandbox.at("b.jcf.age").exists());
}

#[test]
fn a_conversion_says_that_the_password_is_lost() {
    let sandbox = locked_history();
    assert!(sandbox.convert("a.jcf.age", "b.jcf").losses.iter().any(|loss| loss.contains("password")));
    assert_eq!(sandbox.convert("b.jcf", "c.jcf.age").losses, [""; 0]);
    assert_eq!(sandbox.versions("c.jcf.age"), sandbox.versions("a.jcf.age"));
}

#[test]
fn a_password_is_set_and_removed_and_the_link_follows() {
    let mut sandbox = Sandbox::with_history("a.jcf", &[&[("diagnosis.txt", "heron")]]);
    let plain = sandbox.read("a.jcf");
    choose(&mut sandbox, PASSWORD);
    let locked = set_password(&sandbox.at("a.jcf"), true, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(locked, sandbox.at("a.jcf.age"));
    assert_eq!(leaks(&sandbox), [""; 0]);
    assert!(link(&locked, &sandbox.context).is_some());

    let open = set_password(&locked, false, &sandbox.context, &sandbox.job).unwrap();
    assert!(sandbox.read("a.jcf") == plain && !locked.exists());
    assert!(link(&open, &sandbox.context).is_some());
}

#[test]
fn the_second_copy_is_encrypted_and_takes_a_new_password() {
    let mut sandbox = locked_history();
    let archive = sandbox.at("a.jcf.age");
    std::fs::create_dir(sandbox.at("stick")).unwrap();
    backup(&archive, Some(&sandbox.at("stick")), &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(leaks(&sandbox), [""; 0]);

    choose(&mut sandbox, "battery staple");
    set_password(&archive, true, &sandbox.context, &sandbox.job).unwrap();
    know_only(&mut sandbox, "battery staple");
    assert_eq!(sandbox.versions("stick/a.jcf.age").len(), 2);
    know_only(&mut sandbox, PASSWORD);
    assert!(sandbox.try_open("a.jcf.age").is_err() && sandbox.try_open("stick/a.jcf.age").is_err());
}

#[test]
fn two_encrypted_copies_are_combined() {
    let sandbox = locked_history();
    sandbox.write("b.jcf.age", sandbox.read("a.jcf.age"));
    sandbox.write("p/new.txt", "new");
    sandbox.commit("b.jcf.age");
    sandbox.remove("p/new.txt");
    let other = Some(sandbox.at("b.jcf.age"));
    let request = CombineRequest { archive: sandbox.at("a.jcf.age"), other, dry_run: false };
    combine(&request, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(sandbox.versions("a.jcf.age"), sandbox.versions("b.jcf.age"));
    assert_eq!(leaks(&sandbox), [""; 0]);
}

#[test]
fn a_repair_mends_a_damaged_chunk_and_keeps_the_password() {
    let mut sandbox = locked_history();
    sandbox.write("p/large.bin", noise(600_000));
    sandbox.commit("a.jcf.age");
    let versions = sandbox.versions("a.jcf.age");
    let mut bytes = sandbox.read("a.jcf.age");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    sandbox.write("a.jcf.age", bytes);
    assert!(!sandbox.faults("a.jcf.age").is_empty());

    know_only(&mut sandbox, PASSWORD);
    let output = sandbox.at("b.jcf.age");
    let repaired = repair(&sandbox.at("a.jcf.age"), &output, false, &sandbox.context, &sandbox.job).unwrap();
    assert!(repaired.lost.is_empty(), "{:?}", repaired.lost);
    assert!(sandbox.versions("b.jcf.age") == versions);
    assert_eq!(leaks(&sandbox), [""; 0]);
}
