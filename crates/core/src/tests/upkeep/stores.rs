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

// The S3 server is built on Unix only.
#[cfg(unix)]
#[test]
fn a_bucket_is_a_store_too_and_takes_no_damage() {
    let (server, mut sandbox) = (crate::bucket::test_server::Server::new(), two_versions());
    server.admit(&mut sandbox.context);
    let large = "more than one part ".repeat(500_000);
    sandbox.write("p/large", &large);
    sandbox.commit("a.snug");
    let versions = sandbox.versions("a.snug");
    let transfer = |direction| {
        let done = transfer_objects(&sandbox.open("a.snug"), direction, &server.place("store"), &sandbox.job);
        done.map(|done| (done.copied, done.present, done.missing.len())).unwrap()
    };
    sandbox.write(&object("home/store", &large), large.replace("part", "trap"));
    assert_eq!(transfer(Direction::Push), (2, 0, 1));
    assert_eq!(server.objects().len(), 2);
    sandbox.write(&object("home/store", &large), &large);
    assert_eq!(transfer(Direction::Push), (1, 2, 0));

    sandbox.remove("home/store");
    std::fs::write(server.file(&object("store", "one")), "eno").unwrap();
    assert_eq!(transfer(Direction::Pull), (2, 0, 1));
    std::fs::write(server.file(&object("store", "one")), "one").unwrap();
    assert_eq!(transfer(Direction::Pull), (1, 2, 0));
    assert!(sandbox.versions("a.snug") == versions);
}
