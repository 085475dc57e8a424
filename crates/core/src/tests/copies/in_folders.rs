//! A second copy in a folder.

use std::fs;
use std::time::{Duration, Instant};

use crate::operations::copies::backup::keep_second_copy_current;
use crate::tests::sandbox::{Sandbox, path};
use crate::*;

fn back_up(sandbox: &Sandbox, archive: &str, place: Option<&str>) -> Result<u64> {
    let place = place.map(|place| sandbox.at(place));
    Ok(backup(&sandbox.at(archive), place.as_deref(), &sandbox.context, &sandbox.job)?.sent_bytes)
}

fn refusal(sandbox: &Sandbox, archive: &str, place: Option<&str>) -> ErrorCode {
    back_up(sandbox, archive, place).unwrap_err().code()
}

fn keep_current(sandbox: &Sandbox) -> Result<()> {
    keep_second_copy_current(&sandbox.at("a.jcf"), &sandbox.context, &sandbox.job)
}

fn state(sandbox: &Sandbox, archive: &str) -> Option<SecondCopy> {
    second_copy(&sandbox.open(archive))
}

fn with_copy() -> Sandbox {
    let sandbox =
        Sandbox::with_history("a.jcf", &[&[("a", "one"), ("photo.jpg", "precious pixels")], &[("a", "two")]]);
    fs::create_dir(sandbox.at("usb")).unwrap();
    back_up(&sandbox, "a.jcf", Some("usb")).unwrap();
    sandbox
}

fn save(sandbox: &Sandbox, text: &str) {
    sandbox.write("p/a", text);
    sandbox.commit("a.jcf");
}

fn is_copied(sandbox: &Sandbox) -> bool {
    sandbox.read("a.jcf") == sandbox.read("usb/a.jcf")
}

fn spoil(sandbox: &Sandbox, archive: &str) {
    let mut bytes = sandbox.read(archive);
    let at = memchr::memmem::find(&bytes, b"precious").unwrap();
    bytes[at] ^= 1;
    sandbox.write(archive, bytes);
}

#[test]
fn the_copy_follows_and_catches_up_when_its_disk_returns() {
    let sandbox = with_copy();
    assert_eq!(back_up(&sandbox, "a.jcf", None).unwrap(), 0);
    sandbox.rename("usb", "unplugged");
    save(&sandbox, "three");
    assert_eq!(keep_current(&sandbox).unwrap_err().code(), ErrorCode::Unreachable);
    let waiting = state(&sandbox, "a.jcf").unwrap();
    assert!(!waiting.is_current && waiting.failure.is_some() && waiting.copied_at.is_some());
    assert!(!sandbox.at("usb").exists());

    sandbox.rename("unplugged", "usb");
    keep_current(&sandbox).unwrap();
    let done = state(&sandbox, "a.jcf").unwrap();
    assert!(done.is_current && done.failure.is_none() && is_copied(&sandbox));
    sandbox.remove("usb/a.jcf");
    keep_current(&sandbox).unwrap();
    assert!(is_copied(&sandbox) && sandbox.litter().is_empty());
}

#[test]
fn the_place_follows_a_rename_but_not_a_copy_and_can_be_dropped() {
    let sandbox = with_copy();
    sandbox.write("beside.jcf", sandbox.read("a.jcf"));
    assert!(state(&sandbox, "beside.jcf").is_none());
    sandbox.rename("a.jcf", "moved/b.jcf");
    assert!(state(&sandbox, "usb/a.jcf").is_none());
    assert!(state(&sandbox, "moved/b.jcf").unwrap().is_current);
    assert_eq!(archives_with_second_copies(&sandbox.context).len(), 1);
    stop_second_copy(&sandbox.open("moved/b.jcf")).unwrap();
    assert_eq!(refusal(&sandbox, "moved/b.jcf", None), ErrorCode::NotFound);
}

#[test]
fn damage_never_replaces_a_good_copy_and_a_damaged_copy_is_replaced() {
    let sandbox = with_copy();
    let good = sandbox.read("a.jcf");
    spoil(&sandbox, "a.jcf");
    assert_eq!(refusal(&sandbox, "a.jcf", None), ErrorCode::Damaged);
    assert!(sandbox.read("usb/a.jcf") == good);

    sandbox.write("a.jcf", &good);
    spoil(&sandbox, "usb/a.jcf");
    back_up(&sandbox, "a.jcf", None).unwrap();
    assert!(is_copied(&sandbox));
    sandbox.write("usb/a.jcf", &good[..200]);
    back_up(&sandbox, "a.jcf", None).unwrap();
    assert!(is_copied(&sandbox));
    assert!(sandbox.folder("usb").values().any(|kept| *kept == good[..200]));
}

#[test]
fn a_repair_that_lost_a_file_does_not_replace_the_copy_that_has_it() {
    let sandbox = with_copy();
    sandbox.write("elsewhere/a.jcf", sandbox.read("a.jcf"));
    spoil(&sandbox, "elsewhere/a.jcf");
    repair(&sandbox.at("elsewhere/a.jcf"), &sandbox.at("poor.jcf"), false, &sandbox.context, &sandbox.job)
        .unwrap();
    sandbox.rename("poor.jcf", "a.jcf");
    assert!(back_up(&sandbox, "a.jcf", None).is_err());
    assert!(sandbox.versions("usb/a.jcf")[0].contains_key("photo.jpg"));
}

#[test]
fn a_copy_that_is_ahead_stays_but_thinning_and_forgetting_reach_it() {
    let sandbox = with_copy();
    let older = sandbox.read("a.jcf");
    save(&sandbox, "three");
    keep_current(&sandbox).unwrap();
    let newer = sandbox.read("a.jcf");
    sandbox.write("a.jcf", older);
    assert_eq!(refusal(&sandbox, "a.jcf", None), ErrorCode::CopyIsAhead);
    assert!(state(&sandbox, "a.jcf").unwrap().is_ahead && sandbox.read("usb/a.jcf") == newer);

    sandbox.write("a.jcf", newer);
    sandbox.clean("a.jcf", Cleanup::Forget { path: path("photo.jpg") });
    keep_current(&sandbox).unwrap();
    assert!(is_copied(&sandbox));
    save(&sandbox, "four");
    sandbox.clean("a.jcf", Cleanup::KeepLast { count: 1 });
    keep_current(&sandbox).unwrap();
    assert!(is_copied(&sandbox));
}

#[test]
fn a_wrong_place_is_refused_and_the_right_one_is_still_remembered() {
    let sandbox = with_copy();
    fs::create_dir(sandbox.at("taken")).unwrap();
    sandbox.create("taken/a.jcf");
    sandbox.write("notes/a.jcf", "not an archive");
    assert_eq!(refusal(&sandbox, "a.jcf", Some("taken")), ErrorCode::Exists);
    assert_eq!(refusal(&sandbox, "a.jcf", Some("notes")), ErrorCode::NotAnArchive);
    assert_eq!(refusal(&sandbox, "a.jcf", Some("typo")), ErrorCode::NotFound);
    assert_eq!(refusal(&sandbox, "a.jcf", Some("")), ErrorCode::InvalidRequest);
    assert_eq!(refusal(&sandbox, "a.jcf", Some("p")), ErrorCode::InvalidRequest);
    assert!(state(&sandbox, "a.jcf").unwrap().place.contains("usb"));
}

#[test]
fn an_interrupted_copy_leaves_the_earlier_one() {
    let sandbox = with_copy();
    let earlier = sandbox.read("usb/a.jcf");
    save(&sandbox, "three");
    for allowed in 0.. {
        let mut steps = 0;
        let job = Job::on_write_step(move || {
            steps += 1;
            if steps > allowed { Err(std::io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        });
        if backup(&sandbox.at("a.jcf"), None, &sandbox.context, &job).is_ok() {
            assert!(allowed > 2 && is_copied(&sandbox));
            break;
        }
        assert!(sandbox.read("usb/a.jcf") == earlier && sandbox.litter().is_empty());
    }
}

#[test]
fn a_fetch_replaces_nothing_and_remembers_the_place() {
    let sandbox = with_copy();
    let fetch = |output: &str| fetch(&sandbox.at("usb"), &sandbox.at(output), &sandbox.context, &sandbox.job);
    assert_eq!(fetch("a.jcf").unwrap_err().code(), ErrorCode::Exists);
    fetch("back.jcf").unwrap();
    assert!(
        sandbox.read("back.jcf") == sandbox.read("a.jcf") && state(&sandbox, "back.jcf").unwrap().is_current
    );
}

#[test]
fn a_repair_mends_from_the_second_copy_or_from_one_that_is_named() {
    let sandbox = with_copy();
    sandbox.remove("p/photo.jpg");
    save(&sandbox, "three");
    let expected = sandbox.versions("a.jcf");
    spoil(&sandbox, "a.jcf");
    let (damaged, context, job) = (sandbox.at("a.jcf"), &sandbox.context, &sandbox.job);
    assert_eq!(repair(&damaged, &sandbox.at("one.jcf"), false, context, job).unwrap().lost, []);

    sandbox.rename("usb", "unplugged");
    assert_eq!(repair(&damaged, &sandbox.at("poor.jcf"), false, context, job).unwrap().lost.len(), 1);
    let other = sandbox.at("unplugged/a.jcf");
    assert!(repair_with(&damaged, Some(&other), &other, true, context, job).is_err());
    repair_with(&damaged, Some(&other), &sandbox.at("two.jcf"), false, context, job).unwrap();
    assert_eq!((sandbox.versions("one.jcf"), sandbox.versions("two.jcf")), (expected.clone(), expected));
}

#[test]
fn an_archive_that_has_lost_its_list_of_versions_takes_the_copys() {
    let sandbox = with_copy();
    save(&sandbox, "three, and only here");
    let (expected, whole) = (sandbox.versions("a.jcf"), sandbox.read("a.jcf"));
    let end = memchr::memmem::find(&whole, b".store/").unwrap();
    sandbox.write("a.jcf", &whole[..end]);
    sandbox.remove("p");
    repair(&sandbox.at("a.jcf"), &sandbox.at("mended.jcf"), false, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!((sandbox.versions("mended.jcf"), sandbox.faults("mended.jcf")), (expected, vec![]));
}

#[test]
fn the_saver_keeps_the_copy_current_without_saving_the_folder() {
    let sandbox = with_copy();
    let request = SaverRequest { quiet: Duration::from_millis(50), ..SaverRequest::default() };
    let _saver = Saver::start(&request, &sandbox.context, drop).unwrap();
    save(&sandbox, "three");
    sandbox.write("p/a", "unsaved");
    let start = Instant::now();
    while !state(&sandbox, "a.jcf").unwrap().is_current {
        assert!(start.elapsed() < Duration::from_secs(120), "the copy never followed");
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(is_copied(&sandbox) && sandbox.versions("a.jcf").len() == 3);
}
