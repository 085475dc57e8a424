use std::fs;
use std::io::{Read, Write};
use std::sync::mpsc;

use hyper::Method;

use super::test_server::{KEY_ID, Reply, SECRET, Server};
use super::*;
use crate::disk::{ArchiveFile, Output, Replacement, Section};
use crate::model::{Digest, ErrorCode, Job, Result};
use crate::user::Context;

/// Bytes that neither repeat nor shrink.
fn noise(seed: u8, size: usize) -> Vec<u8> {
    (0..size / 32).flat_map(|count| Digest::of(format!("{seed} {count}").as_bytes()).0).collect()
}

fn open_with(server: &Server, job: &Job, prepare: impl FnOnce(&mut Context)) -> Result<Bucket> {
    let mut context = Context::new("tester", "store", "data");
    prepare(&mut context);
    Bucket::open(&Address::of_place(&server.place("my copies/ä.jcf"), &context)?.unwrap(), &context, job)
}

fn open(server: &Server) -> Bucket {
    open_with(server, &Job::new(), |context| server.admit(context)).unwrap()
}

fn send(bucket: &Bucket, bytes: &[u8]) -> Result<u64> {
    upload(bucket, Published::read(bucket)?.as_ref(), bytes, "about".into())
}

fn fetch_beside(bucket: &Bucket, similar: Option<&ArchiveFile>) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let out = download(bucket, similar, || Replacement::begin(&folder.path().join("out"), &Job::new()))?;
    let mut bytes = Vec::new();
    Section::new(&out.written()?, 0, u64::MAX).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn holds(bucket: &Bucket, expected: &[u8]) -> bool {
    fetch_beside(bucket, None).unwrap() == expected
}

fn stored_bytes(server: &Server) -> usize {
    server.objects().values().map(Vec::len).sum()
}

fn largest_object(server: &Server) -> std::path::PathBuf {
    server.file(server.objects().iter().max_by_key(|(_, bytes)| bytes.len()).unwrap().0)
}

#[test]
fn bytes_that_only_moved_are_neither_sent_nor_fetched_again() {
    let (server, old) = (Server::new(), noise(1, 8 << 20));
    let bucket = open(&server);
    assert!(send(&bucket, &old).unwrap() >= 8 << 20);
    assert_eq!(send(&bucket, &old).unwrap(), 0);
    let new = [b"one more line", old.as_slice()].concat();
    assert!(send(&bucket, &new).unwrap() < 2 << 20);
    assert!(stored_bytes(&server) < new.len() + 10_000, "the first piece and the index were replaced");

    let mut similar = tempfile::tempfile().unwrap();
    similar.write_all(&old).unwrap();
    server.take_requests();
    assert!(fetch_beside(&bucket, Some(&ArchiveFile::of_temporary(similar).unwrap())).unwrap() == new);
    assert_eq!(server.take_requests().len(), 3, "the pointer, the index and one piece");
}

#[test]
fn an_upload_resumes_after_the_server_was_killed() {
    let (mut server, old, new) = (Server::new(), noise(1, 1 << 20), noise(2, 8 << 20));
    let bucket = open(&server);
    send(&bucket, &old).unwrap();
    let (midway, reached) = mpsc::channel();
    let mut puts = 0;
    server.set_rule(move |method, _| {
        puts += usize::from(method == Method::PUT);
        if puts < 8 {
            return Reply::Serve;
        }
        let _ = midway.send(());
        Reply::HangUp
    });
    std::thread::scope(|scope| {
        let sending = scope.spawn(|| send(&bucket, &new));
        reached.recv().unwrap();
        server.kill();
        assert!(sending.join().unwrap().is_err());
    });
    server.set_rule(|_, _| Reply::Serve);
    server.start();
    let bucket = open(&server);
    assert!(holds(&bucket, &old));
    let arrived = stored_bytes(&server) - old.len();
    assert!(arrived > 1 << 20);
    assert!(send(&bucket, &new).unwrap() < (new.len() - arrived + 10_000) as u64);
    assert!(holds(&bucket, &new));
}

#[test]
fn of_two_racing_writers_one_wins_whole() {
    let server = Server::new();
    let bucket = open(&server);
    for round in 0..4 {
        let earlier = Published::read(&bucket).unwrap();
        let shared = noise(round, 1 << 20);
        let files = [10, 20].map(|seed| [shared.clone(), noise(round + seed, 200_000)].concat());
        let race = |file: &Vec<u8>| upload(&bucket, earlier.as_ref(), file.as_slice(), "about".into());
        let outcomes = std::thread::scope(|scope| {
            files.each_ref().map(|file| scope.spawn(|| race(file))).map(|writer| writer.join().unwrap())
        });
        let winner = outcomes.iter().position(Result::is_ok).unwrap();
        assert_eq!(outcomes[1 - winner].as_ref().unwrap_err().code(), ErrorCode::ChangedMeanwhile);
        assert!(holds(&bucket, &files[winner]));
    }
    send(&bucket, b"small").unwrap();
    assert_eq!(server.objects().len(), 3, "the losers' pieces are gone too");
}

/// The second writer brings back the very bytes that the first is about to remove.
#[test]
fn a_slow_removal_never_takes_what_a_later_writer_needs() {
    let (server, old) = (Server::new(), noise(1, 100_000));
    send(&open(&server), &old).unwrap();
    let (other, again) = (open(&server), old.clone());
    let mut done = false;
    let job = Job::on_write_step(move || {
        if !done && Published::read(&other)?.is_some_and(|now| now.pointer.generation == 2) {
            done = true;
            send(&other, &again)?;
        }
        Ok(())
    });
    send(&open_with(&server, &job, |context| server.admit(context)).unwrap(), b"other").unwrap();
    assert!(holds(&open(&server), &old));
}

#[test]
fn a_reader_follows_a_writer_that_removes_its_pieces() {
    let server = Server::new();
    let bucket = open(&server);
    send(&bucket, b"old").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let overtaken = || {
        send(&bucket, b"newer")?;
        Replacement::begin(&folder.path().join("out"), &Job::new())
    };
    assert_eq!(download(&bucket, None, overtaken).unwrap().file().metadata().unwrap().len(), 5);
}

#[test]
fn listings_are_read_to_their_last_page_and_only_pieces_are_removed() {
    let server = Server::new();
    let bucket = open(&server);
    send(&bucket, b"first").unwrap();
    let pieces = server.file("my copies/ä.jcf/pieces");
    for count in 0..1_010u32 {
        fs::write(pieces.join(format!("0-notes-{count}")), "").unwrap();
    }
    server.take_requests();
    send(&bucket, b"second").unwrap();
    assert!(server.take_requests().iter().any(|request| request.contains("continuation-token")));
    assert_eq!(server.objects().len(), 1_010 + 3);
}

#[test]
fn passing_failures_are_ridden_out_and_a_lost_answer_is_no_conflict() {
    let server = Server::new();
    let (mut count, mut lost) = (0, false);
    server.set_rule(move |method, target| {
        count += 1;
        if method == Method::PUT && target.ends_with("pointer.json") && !std::mem::replace(&mut lost, true) {
            return Reply::ServeAndFail;
        }
        if count % 3 == 0 { Reply::Status(500) } else { Reply::Serve }
    });
    let bucket = open(&server);
    send(&bucket, b"contents").unwrap();
    assert!(holds(&bucket, b"contents"));
}

#[test]
fn damage_is_noticed_and_a_lost_piece_is_sent_again() {
    let (server, file) = (Server::new(), noise(1, 100_000));
    let bucket = open(&server);
    send(&bucket, &file).unwrap();
    let piece = largest_object(&server);
    let mut bytes = fs::read(&piece).unwrap();
    bytes[500] ^= 1;
    fs::write(&piece, bytes).unwrap();
    assert_eq!(fetch_beside(&bucket, None).unwrap_err().code(), ErrorCode::Damaged);
    fs::remove_file(&piece).unwrap();
    assert_eq!(fetch_beside(&bucket, None).unwrap_err().code(), ErrorCode::Damaged);
    send(&bucket, &file).unwrap();
    assert!(holds(&bucket, &file));

    for (pointer, code) in [("{", ErrorCode::Damaged), (r#"{"format":2}"#, ErrorCode::Unsupported)] {
        fs::write(server.file("my copies/ä.jcf/pointer.json"), pointer).unwrap();
        assert_eq!(send(&bucket, &file).unwrap_err().code(), code);
    }
}

#[test]
fn without_keys_nothing_is_sent_and_no_message_has_a_key() {
    let (server, job) = (Server::new(), Job::new());
    assert_eq!(open_with(&server, &job, |_| {}).err().unwrap().code(), ErrorCode::KeysNeeded);
    assert!(open_with(&server, &job, |context| context.set_bucket_keys("a\nb", SECRET)).is_err());
    assert_eq!(server.take_requests(), [""; 0]);

    let mut shown = String::new();
    let bucket = open_with(&server, &job, |context| {
        context.set_bucket_keys(KEY_ID, "mistaken");
        shown = format!("{context:?}");
    });
    let error = send(&bucket.unwrap(), b"contents").unwrap_err();
    assert_eq!(error.code(), ErrorCode::KeysNeeded);
    shown += &format!("{error:?}");
    assert!(!shown.contains(KEY_ID) && !shown.contains("mistaken"), "{shown}");
}

#[test]
fn each_refusal_has_its_own_error_and_no_redirect_is_followed() {
    let (server, elsewhere) = (Server::new(), Server::new());
    let bucket = open(&server);
    let failure = || send(&bucket, b"contents").unwrap_err();
    let url = elsewhere.endpoint();
    server.set_rule(move |_, _| Reply::RedirectTo(url.clone()));
    assert!(failure().message().contains("no redirect"));
    assert_eq!(elsewhere.take_requests(), [""; 0]);

    server.set_rule(|_, _| Reply::IgnoreConditions);
    assert!(failure().message().contains("no conditional writes"));
    server.set_rule(|_, _| Reply::HangUp);
    assert_eq!(failure().code(), ErrorCode::Unreachable);
    server.set_rule(|_, _| Reply::Serve);
    fs::remove_dir_all(server.file("")).unwrap();
    assert_eq!(failure().message(), "there is no such bucket");
}
