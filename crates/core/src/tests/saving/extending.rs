//! A large archive is extended in place.

use std::fs;
use std::io::{Read, Write};

use crate::formats::container::extend_small_archives;
use crate::tests::sandbox::{Files, Sandbox, path};
use crate::*;

/// Bytes that do not compress.
pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 32) as u8
    };
    std::iter::repeat_with(next).take(length).collect()
}

const PHOTO_BYTES: usize = 60_000;

/// `a.jcf`, which is mostly one photo, and counts as large.
pub fn beside_a_photo(compact: bool) -> Sandbox {
    extend_small_archives();
    let sandbox = Sandbox::new();
    sandbox.write("p/photo.jpg", noise(1, PHOTO_BYTES));
    sandbox.write("p/small.jpg", noise(2, 700));
    sandbox.write("p/notes.txt", "one");
    fs::create_dir(sandbox.at("p/empty")).unwrap();
    let mut request = sandbox.creation("a.jcf");
    request.options.compact = compact;
    create(&request, &sandbox.context, &sandbox.job).unwrap();
    sandbox
}

/// The files that a program gets from a pipe, by another ZIP reader than Sheaf's.
pub fn from_a_pipe(mut archive: &[u8]) -> Files {
    let mut files = Files::new();
    while let Some(mut entry) = zip::read::read_zipfile_from_stream(&mut archive).unwrap() {
        let name = entry.name().unwrap().to_string();
        let mut bytes = Vec::new();
        entry.read_to_end(&mut bytes).unwrap();
        if let Some(path) = name.strip_prefix("content/").filter(|path| !path.ends_with('/')) {
            assert!(files.insert(path.into(), bytes).is_none(), "{name} comes twice");
        }
    }
    files
}

/// Whether the photo is still where it was, and only a little was added.
fn was_extended(before: &[u8], after: &[u8]) -> bool {
    let differing = before.iter().zip(after).filter(|(old, new)| old != new).count();
    after.len() > before.len() && after.len() - before.len() < PHOTO_BYTES / 4 && differing < 500
}

fn has_dead_space(archive: &[u8]) -> bool {
    memchr::memmem::find(archive, b".unused/").is_some()
}

#[test]
fn edits_renames_and_deletions_are_added_and_every_reader_sees_the_newest_files() {
    for compact in [false, true] {
        let sandbox = beside_a_photo(compact);
        let mut expected = vec![sandbox.folder("p")];
        let edits: [&dyn Fn(); 3] = [
            &|| sandbox.write("p/notes.txt", "two"),
            &|| sandbox.rename("p/small.jpg", "p/moved/small.jpg"),
            &|| sandbox.remove("p/moved"),
        ];
        for edit in edits {
            edit();
            let before = sandbox.read("a.jcf");
            sandbox.commit("a.jcf");
            expected.push(sandbox.folder("p"));
            assert!(was_extended(&before, &sandbox.read("a.jcf")));
            assert_eq!(from_a_pipe(&sandbox.read("a.jcf")), sandbox.folder("p"));
        }
        assert_eq!((sandbox.versions("a.jcf"), sandbox.faults("a.jcf")), (expected, vec![]));
    }
}

#[test]
fn dead_space_stays_under_a_quarter() {
    let sandbox = beside_a_photo(false);
    let mut rewrites = 0;
    for number in 0..12 {
        sandbox.write("p/notes.txt", format!("edit {number}"));
        sandbox.commit("a.jcf");
        let bytes = sandbox.read("a.jcf");
        let live = clean(&sandbox.at("a.jcf"), &Cleanup::Gc, true, &sandbox.context, &sandbox.job).unwrap();
        assert!(live.bytes_after as usize * 4 > bytes.len() * 3, "save {number}");
        assert_eq!(from_a_pipe(&bytes), sandbox.folder("p"));
        rewrites += u32::from(!has_dead_space(&bytes));
    }
    assert!((1..6).contains(&rewrites), "{rewrites} rewrites");
    assert_eq!((sandbox.versions("a.jcf").len(), sandbox.faults("a.jcf")), (13, vec![]));
}

#[test]
fn forgetting_leaves_no_trace_in_dead_space() {
    let sandbox = beside_a_photo(false);
    sandbox.remove("p/small.jpg");
    sandbox.commit("a.jcf");
    sandbox.clean("a.jcf", Cleanup::Forget { path: path("small.jpg") });
    let bytes = sandbox.read("a.jcf");
    assert!(!has_dead_space(&bytes) && memchr::memmem::find(&bytes, &noise(2, 700)).is_none());
}

#[test]
fn a_hard_linked_backup_does_not_change() {
    let sandbox = beside_a_photo(false);
    fs::hard_link(sandbox.at("a.jcf"), sandbox.at("backup.jcf")).unwrap();
    let before = sandbox.read("backup.jcf");
    sandbox.write("p/notes.txt", "two");
    sandbox.commit("a.jcf");
    assert!(sandbox.read("backup.jcf") == before);
    assert_eq!(sandbox.versions("a.jcf").len(), 2);
}

#[test]
fn an_open_archive_stays_as_it_was_through_a_save() {
    let sandbox = beside_a_photo(false);
    let (archive, first) = (sandbox.open("a.jcf"), sandbox.folder("p"));
    sandbox.write("p/notes.txt", "two");
    sandbox.remove("p/small.jpg");
    sandbox.commit("a.jcf");
    assert!(archive.is_stale());
    assert_eq!(formats::testing::contents_of(&archive.tree(None, &sandbox.job).unwrap()).unwrap(), first);
    assert!(verify(&archive, &sandbox.job).unwrap().findings.is_empty());
    let copied = archive.history().rewritable().unwrap().store.zip.check_not_extended();
    assert_eq!(copied.unwrap_err().code(), ErrorCode::ChangedMeanwhile);
}

#[test]
fn a_cut_copy_is_damaged_and_never_an_earlier_state() {
    let sandbox = beside_a_photo(false);
    let first_length = sandbox.read("a.jcf").len();
    sandbox.write("p/notes.txt", "two");
    sandbox.commit("a.jcf");
    let bytes = sandbox.read("a.jcf");
    for length in [first_length, first_length + 100, bytes.len() - 30] {
        sandbox.write("cut.jcf", &bytes[..length]);
        assert_eq!(sandbox.try_open("cut.jcf").err().map(|error| error.code()), Some(ErrorCode::Damaged));
    }
    repair(&sandbox.at("cut.jcf"), &sandbox.at("whole.jcf"), false, &sandbox.context, &sandbox.job).unwrap();
    assert_eq!(sandbox.versions("whole.jcf"), sandbox.versions("a.jcf"));
}

#[test]
fn an_archive_stored_in_a_torn_tail_is_not_taken_for_the_archive() {
    let sandbox = beside_a_photo(false);
    let first = sandbox.versions("a.jcf");
    let inner = Sandbox::with_history("b.jcf", &[&[("other.txt", "1")]]).read("b.jcf");
    let before = sandbox.read("a.jcf");
    sandbox.write("p/inner.zip", &inner);
    sandbox.commit("a.jcf");
    let after = sandbox.read("a.jcf");
    let inner_end = memchr::memmem::find(&after, &inner).unwrap() + inner.len();
    sandbox.write("torn.jcf", [&before[..], &after[before.len()..inner_end]].concat());
    assert_eq!((sandbox.versions("torn.jcf"), sandbox.faults("torn.jcf")), (first, vec![]));
}

#[test]
fn a_save_with_nothing_to_save_still_tidies() {
    let sandbox = beside_a_photo(false);
    let whole = sandbox.read("a.jcf");
    let mut file = fs::File::options().append(true).open(sandbox.at("a.jcf")).unwrap();
    file.write_all(&noise(3, 70_000)).unwrap();
    drop(file);
    assert!(sandbox.commit("a.jcf").version.is_none());
    assert!(sandbox.read("a.jcf") == whole);
}

/// Unix only: Windows may refuse the other program, since the archive is open.
#[cfg(unix)]
#[test]
fn what_another_program_writes_meanwhile_is_left_alone() {
    for by_renaming in [true, false] {
        let sandbox = beside_a_photo(false);
        sandbox.write("p/notes.txt", "two");
        let (archive, synced) = (sandbox.at("a.jcf"), sandbox.at("synced"));
        let mut steps = 0;
        let job = Job::on_write_step(move || {
            steps += 1;
            if steps == 3 && by_renaming {
                fs::write(&synced, "theirs")?;
                fs::rename(&synced, &archive)?;
            } else if steps == 3 {
                fs::write(&archive, "theirs")?;
            }
            Ok(())
        });
        assert!(sandbox.try_commit("a.jcf", &job).is_err());
        assert!(sandbox.read("a.jcf") == b"theirs");
    }
}
