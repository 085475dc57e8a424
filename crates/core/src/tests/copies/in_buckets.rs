//! A second copy in a bucket, and two computers that share it.

use crate::bucket::test_server::{KEY_ID, Reply, SECRET, Server};
use crate::operations::copies::backup::keep_second_copy_current;
use crate::tests::sandbox::Sandbox;
use crate::*;

fn back_up(computer: &Sandbox, archive: &str, place: Option<&std::path::Path>) -> Result<BackedUp> {
    backup(&computer.at(archive), place, &computer.context, &computer.job)
}

fn first_computer(server: &Server) -> Sandbox {
    let mut computer = Sandbox::with_history("a.jcf", &[&[("a", "one")], &[("a", "two")]]);
    server.admit(&mut computer.context);
    back_up(&computer, "a.jcf", Some(&server.place("kept"))).unwrap();
    computer
}

fn new_computer(server: &Server) -> Sandbox {
    let mut computer = Sandbox::new();
    server.admit(&mut computer.context);
    computer
}

#[test]
fn a_new_computer_fetches_the_very_bytes_and_no_file_of_ours_has_a_key() {
    let server = Server::new();
    let (old, new) = (first_computer(&server), new_computer(&server));
    let fetch =
        |place: &str, output: &str| fetch(&server.place(place), &new.at(output), &new.context, &new.job);
    assert_eq!(fetch("kept", "").unwrap().archive, new.at("a.jcf"));
    assert!(new.read("a.jcf") == old.read("a.jcf"));
    assert_eq!(back_up(&new, "a.jcf", None).unwrap().sent_bytes, 0);

    old.create("other.jcf");
    assert_eq!(
        back_up(&old, "other.jcf", Some(&server.place("kept/a.jcf"))).unwrap_err().code(),
        ErrorCode::Exists
    );
    back_up(&old, "other.jcf", Some(&server.place("kept"))).unwrap();
    assert!(fetch("kept", "which.jcf").unwrap_err().message().contains("a.jcf, other.jcf"));
    fetch("kept", "other.jcf").unwrap();
    fetch("kept/a.jcf", "renamed.jcf").unwrap();
    let found = back_up(&new, "renamed.jcf", Some(&server.place("kept"))).unwrap();
    assert_eq!(found.copy.place, "s3://box/kept/a.jcf");
    assert_eq!(fetch("empty", "none.jcf").unwrap_err().code(), ErrorCode::NotFound);

    for bytes in old.folder("").values().chain(new.folder("").values()) {
        let text = String::from_utf8_lossy(bytes);
        assert!(!text.contains(KEY_ID) && !text.contains(SECRET));
    }
}

#[test]
fn the_copy_catches_up_when_the_network_returns() {
    let server = Server::new();
    let computer = first_computer(&server);
    let keep_current = || keep_second_copy_current(&computer.at("a.jcf"), &computer.context, &computer.job);
    computer.write("p/a", "three");
    computer.commit("a.jcf");
    server.set_rule(|_, _| Reply::HangUp);
    assert_eq!(keep_current().unwrap_err().code(), ErrorCode::Unreachable);
    server.set_rule(|_, _| Reply::Serve);
    keep_current().unwrap();
    server.take_requests();
    keep_current().unwrap();
    assert_eq!(server.take_requests().len(), 2, "only the pointer and the index are read");

    fetch(&server.place("kept"), &computer.at("back.jcf"), &computer.context, &computer.job).unwrap();
    assert_eq!(computer.versions("back.jcf").len(), 3);
}

#[test]
fn two_computers_share_an_archive_and_neither_overwrites_the_other() {
    let server = Server::new();
    let (first, second) = (first_computer(&server), new_computer(&server));
    fetch(&server.place("kept"), &second.at("a.jcf"), &second.context, &second.job).unwrap();
    second.try_extract("a.jcf", "p", false).unwrap();
    for (computer, name) in [(&first, "p/first"), (&second, "p/second")] {
        computer.write(name, "mine");
        computer.commit("a.jcf");
    }
    let catch_up = |computer: &Sandbox| {
        assert_eq!(back_up(computer, "a.jcf", None).unwrap_err().code(), ErrorCode::CopyIsAhead);
        let request = CombineRequest { archive: computer.at("a.jcf"), ..Default::default() };
        combine(&request, &computer.context, &computer.job).unwrap();
        back_up(computer, "a.jcf", None).unwrap();
    };
    back_up(&first, "a.jcf", None).unwrap();
    catch_up(&second);
    catch_up(&first);
    assert_eq!((first.folder("p").len(), first.litter()), (3, vec![]));
    assert_eq!(first.folder("p"), second.folder("p"));
}

/// `scripts/bench bucket` runs it.
#[test]
#[ignore = "a measurement, which needs 8 GB of disk"]
fn one_line_beside_two_gigabytes() {
    let server = Server::new();
    let computer = new_computer(&server);
    let mut noise = 1u64;
    for photo in 0..400 {
        let mut bytes = Vec::with_capacity(5_000_000);
        while bytes.len() < 5_000_000 {
            noise ^= noise << 13;
            noise ^= noise >> 7;
            noise ^= noise << 17;
            bytes.extend_from_slice(&noise.to_le_bytes());
        }
        computer.write(&format!("p/IMG_{photo}.jpg"), bytes);
    }
    for note in 0..20_000 {
        computer.write(&format!("p/notes/{note}.txt"), format!("note {note}\n"));
    }
    computer.create("a.jcf");
    back_up(&computer, "a.jcf", Some(&server.place("kept"))).unwrap();
    let sent = || back_up(&computer, "a.jcf", None).unwrap().sent_bytes;
    computer.write("p/notes/7.txt", "another line\n");
    computer.commit("a.jcf");
    let after_saving = sent();
    computer.clean("a.jcf", Cleanup::Gc);
    let after_rewriting = sent();
    println!("sent: {after_saving} {after_rewriting}");
    assert!(after_saving.max(after_rewriting) < 20_000_000);
}
