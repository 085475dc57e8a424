//! A Snug's objects, between its own store and another.

use crate::model::Digest;
use crate::tests::sandbox::{Sandbox, files, path};
use crate::*;

fn two_versions() -> Sandbox {
    Sandbox::with_history("a.snug", &[&[("a", "one"), ("copy", "one")], &[("a", "three")]])
}

fn transfer(sandbox: &Sandbox, direction: Direction) -> Result<(u64, u64, Vec<MissingObject>)> {
    let done = transfer_objects(&sandbox.open("a.snug"), direction, &sandbox.at("shared"), &sandbox.job)?;
    Ok((done.copied, done.present, done.missing))
}

fn object(store: &str, contents: &str) -> String {
    let hash = Digest::of(contents.as_bytes()).to_string();
    format!("{store}/{}/{}/{hash}", &hash[..2], &hash[2..4])
}

#[test]
fn push_and_pull_carry_every_version_and_only_what_is_lacking() {
    let sandbox = two_versions();
    let status = || store_status(&sandbox.open("a.snug"), &sandbox.job).unwrap();
    assert_eq!((status().objects, status().stored_bytes, status().saved_bytes), (2, 8, 6));
    assert_eq!(transfer(&sandbox, Direction::Push).unwrap(), (2, 0, vec![]));
    assert_eq!(transfer(&sandbox, Direction::Push).unwrap(), (0, 2, vec![]));

    sandbox.remove("home/store");
    let missing: Vec<_> = status().missing.into_iter().map(|object| object.paths).collect();
    assert_eq!(missing, [vec![path("a")], vec![path("a"), path("copy")]]);
    assert_eq!(transfer(&sandbox, Direction::Pull).unwrap(), (2, 0, vec![]));
    let expected = [files([("a", "one"), ("copy", "one")]), files([("a", "three"), ("copy", "one")])];
    assert_eq!((sandbox.versions("a.snug"), sandbox.litter()), (expected.into(), vec![]));
}

#[test]
fn damage_is_mended_and_never_spread() {
    let sandbox = two_versions();
    sandbox.write(&object("shared", "one"), "eno");
    sandbox.write(&object("home/store", "three"), "eerht");
    let (copied, _, missing) = transfer(&sandbox, Direction::Push).unwrap();
    assert_eq!((copied, &missing[0].paths), (1, &vec![path("a")]));
    assert_eq!(sandbox.folder("shared").into_values().collect::<Vec<_>>(), [b"one"]);
}

#[test]
fn a_store_that_is_not_there_and_an_archive_without_one_are_refused() {
    let sandbox = two_versions();
    assert_eq!(transfer(&sandbox, Direction::Pull).unwrap_err().code(), ErrorCode::NotFound);
    sandbox.create("a.jcf");
    assert_eq!(
        store_status(&sandbox.open("a.jcf"), &sandbox.job).unwrap_err().code(),
        ErrorCode::Unsupported
    );
}
