//! A failure at any write leaves the old archive or the new one.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Barrier};

use crate::tests::sandbox::{Sandbox, WITH_CONTENTS, files, path};
use crate::*;

/// Wine is many times slower at files, and every format reaches the disk the way one of two does.
fn formats() -> Vec<&'static str> {
    if cfg!(windows) {
        return vec!["a.jcf", "a.snug"];
    }
    WITH_CONTENTS.into_iter().chain(["a.ultra"]).collect()
}

fn prepared(name: &str) -> Sandbox {
    let sandbox = Sandbox::with_history(
        name,
        &[&[("a.txt", "1"), ("old/b.txt", "b")], &[("a.txt", "22"), ("new/c.txt", "c")]],
    );
    sandbox.remove("p/old");
    sandbox.write("p/a.txt", "unsaved");
    sandbox
}

/// Runs `work` once for each of its write steps, on a fresh sandbox, with the disk failing from that
/// step on; `check` then learns whether it claimed success.
fn failing_at_every_step(
    name: &str,
    work: impl Fn(&Sandbox, &Job) -> Result<()>,
    check: impl Fn(&Sandbox, bool),
) {
    for step in 0.. {
        let (sandbox, reached, mut count) = (prepared(name), Arc::new(AtomicBool::new(false)), 0);
        let flag = reached.clone();
        let job = Job::on_write_step(move || {
            count += 1;
            flag.store(count > step, Relaxed);
            if count > step { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
        });
        let outcome = work(&sandbox, &job);
        outcome.as_ref().err().inspect(|error| {
            assert!(
                error.message().contains("disk is full") && error.path().is_some(),
                "{name}, step {step}: {error}"
            )
        });
        assert_eq!(sandbox.litter(), [""; 0], "{name}, step {step}");
        check(&sandbox, outcome.is_ok());
        if !reached.load(Relaxed) {
            return assert!(outcome.is_ok() && step > 2, "{name}");
        }
    }
}

#[test]
fn commit() {
    for name in formats() {
        failing_at_every_step(
            name,
            |sandbox, job| sandbox.try_commit(name, job).map(drop),
            |sandbox, done| {
                assert_eq!(
                    (sandbox.open(name).versions().len(), sandbox.faults(name)),
                    (2 + usize::from(done), vec![]),
                    "{name}"
                );
                assert_eq!(sandbox.commit(name).version.is_some(), !done);
            },
        );
    }
}

#[test]
fn create_and_convert() {
    for output in formats().into_iter().map(|name| format!("new-{name}")) {
        let check = |sandbox: &Sandbox, done: bool| {
            assert_eq!(sandbox.at(&output).exists(), done, "{output}");
            assert!(!done || sandbox.faults(&output).is_empty());
        };
        failing_at_every_step(
            "a.jcf",
            |sandbox, job| create(&sandbox.creation(&output), &sandbox.context, job).map(drop),
            check,
        );
        failing_at_every_step(
            "a.jcf",
            |sandbox, job| convert(&sandbox.conversion("a.jcf", &output), &sandbox.context, job).map(drop),
            check,
        );
    }
}

#[test]
fn clean_up() {
    for cleanup in [Cleanup::KeepLast { count: 1 }, Cleanup::Forget { path: path("old") }] {
        let work = |sandbox: &Sandbox, job: &Job| {
            clean(&sandbox.at("a.jcf"), &cleanup, false, &sandbox.context, job).map(drop)
        };
        failing_at_every_step("a.jcf", work, |sandbox, done| {
            assert_eq!(sandbox.versions("a.jcf")[0] == files([("a.txt", "1"), ("old/b.txt", "b")]), !done)
        });
    }
}

#[test]
fn extracting_into_a_new_folder() {
    let work = |sandbox: &Sandbox, job: &Job| {
        extract(
            &sandbox.open("a.jcf"),
            &ExtractRequest { output: sandbox.at("o"), ..Default::default() },
            job,
        )
        .map(drop)
    };
    failing_at_every_step("a.jcf", work, |sandbox, done| assert_eq!(sandbox.at("o").exists(), done));
}

#[test]
fn an_interrupted_restore_can_be_finished_or_undone() {
    let (unsaved, first) =
        (files([("a.txt", "unsaved"), ("new/c.txt", "c")]), files([("a.txt", "1"), ("old/b.txt", "b")]));
    let cases = [("a.jcf", true), ("a.jcf", false), ("a.snug", true), ("a.codebase.json", false)];
    for (name, finish) in cases.into_iter().take(formats().len()) {
        let work = |sandbox: &Sandbox, job: &Job| {
            restore(&sandbox.restoration(name, "1"), &sandbox.context, job).map(drop)
        };
        failing_at_every_step(name, work, |sandbox, done| {
            match link(&sandbox.at(name), &sandbox.context).unwrap().interrupted_restore {
                None => assert_eq!(&sandbox.folder("p"), if done { &first } else { &unsaved }),
                Some(note) => {
                    sandbox.restore(name, if finish { &note.target } else { &note.before });
                    assert_eq!(&sandbox.folder("p"), if finish { &first } else { &unsaved });
                    assert!(sandbox.versions(name).contains(&unsaved));
                    assert!(link(&sandbox.at(name), &sandbox.context).unwrap().interrupted_restore.is_none());
                }
            }
        });
    }
}

/// A kill runs no clean-up, so what counts is the disk as it is at each step.
#[cfg(unix)]
#[test]
fn the_disk_at_every_step_of_a_commit_holds_a_whole_archive_and_its_litter_is_cleared() {
    for name in WITH_CONTENTS {
        let (sandbox, (sender, moments)) = (prepared(name), std::sync::mpsc::channel());
        let place = sandbox.at("");
        sandbox
            .try_commit(
                name,
                &Job::on_write_step(move || {
                    sender.send(crate::tests::sandbox::files_in(&place)).map_err(io::Error::other)
                }),
            )
            .unwrap();
        let whole = sandbox.versions(name);
        for moment in moments.try_iter() {
            let after_kill = Sandbox::new();
            moment.iter().for_each(|(file, bytes)| after_kill.write(file, bytes));
            assert!([&whole[..2], &whole[..]].contains(&after_kill.versions(name).as_slice()), "{name}");
            after_kill.commit(name);
            assert_eq!(after_kill.versions(name), whole, "{name}");
            assert!(after_kill.litter().iter().all(|file| file.starts_with("home/store/")), "{name}");
        }
    }
}

#[test]
fn cancelling_at_any_step_leaves_nothing_behind() {
    let sandbox = prepared("a.jcf");
    let before = sandbox.read("a.jcf");
    for step in 0..3 {
        let (slot, mut count) = (Arc::new(std::sync::OnceLock::<Job>::new()), 0);
        let own_job = slot.clone();
        let job = slot.get_or_init(|| {
            Job::on_write_step(move || {
                count += 1;
                own_job.get().filter(|_| count > step).inspect(|job| job.cancel());
                Ok(())
            })
        });
        assert_eq!(sandbox.try_commit("a.jcf", job).unwrap_err().code(), ErrorCode::Cancelled);
        assert_eq!((sandbox.read("a.jcf"), sandbox.litter()), (before.clone(), vec![]));
    }
}

#[test]
fn an_archive_that_a_sync_program_replaced_is_not_overwritten() {
    let sandbox = prepared("a.jcf");
    sandbox.write("synced", "the other machine's copy");
    let (synced, archive, old) = (sandbox.at("synced"), sandbox.at("a.jcf"), sandbox.at("old"));
    let job = Job::on_write_step(move || {
        if synced.exists() {
            // Windows lets an open file be moved away, but not replaced.
            std::fs::rename(&archive, &old)?;
            std::fs::rename(&synced, &archive)?;
        }
        Ok(())
    });
    assert_eq!(sandbox.try_commit("a.jcf", &job).unwrap_err().code(), ErrorCode::ChangedMeanwhile);
    assert_eq!(sandbox.read("a.jcf"), b"the other machine's copy");
}

#[test]
fn writers_at_the_same_moment_lose_no_version() {
    for name in ["a.jcf", "a.snug"] {
        let (sandbox, start) = (prepared(name), Barrier::new(4));
        std::thread::scope(|scope| {
            for file in ["w", "x", "y", "z"] {
                let (sandbox, start) = (&sandbox, &start);
                scope.spawn(move || {
                    sandbox.write(file, file);
                    start.wait();
                    edit(
                        &sandbox.at(name),
                        &Edit::Add { sources: vec![sandbox.at(file)], under: None },
                        "",
                        &sandbox.context,
                        &Job::new(),
                    )
                    .unwrap();
                });
            }
        });
        let versions = sandbox.versions(name);
        assert_eq!((versions.len(), versions[5].len()), (6, 7));
    }
}
