//! One bit rots. It is noticed, and mended wherever the good bytes still exist.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::disk::{ArchiveFile, Output, Replacement};
use crate::formats::container::{ZipReader, seek_data};
use crate::formats::jcf::{Jcf, Role, recover};
use crate::formats::testing::{contents_of, noise};
use crate::tests::sandbox::{Files, Sandbox, path};
use crate::*;

const FORMATS: [&str; 3] = ["1.0.0", "2.0.0", "3.0.0"];

impl Sandbox {
    /// Changes an archive of format 1.0.0 to another. Sheaf no longer starts one in 2.0.0.
    fn change_format(&self, archive: &str, format: &str) {
        if format == "2.0.0" {
            self.rezip(archive, |members| {
                members.insert("manifest.json".into(), members[".store/sheaf/changes.json"].clone());
                members.remove(".store/sheaf/index.json");
            });
            self.amend(archive, Amendment::Checksum { enabled: false });
        } else {
            self.amend(archive, Amendment::Compact { enabled: format == "3.0.0" });
        }
        assert_eq!(self.open(archive).summary().format_version, format);
    }

    /// Where the packed bytes of the entries that pass lie.
    fn places(&self, archive: &str, passes: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        let zip = ZipReader::open(ArchiveFile::open(&self.at(archive)).unwrap()).unwrap();
        let mut places = Vec::new();
        for member in zip.members.iter().filter(|member| passes(&member.name)) {
            let mut section = zip.section();
            seek_data(&mut section, member).unwrap();
            places.push(section.position() as usize..(section.position() + member.packed) as usize);
        }
        places
    }

    fn rot(&self, archive: &str, entry: &str) {
        let (place, mut bytes) =
            (self.places(archive, |name| name.starts_with(entry)).remove(0), self.read(archive));
        bytes[place.start.midpoint(place.end)] ^= 1;
        self.write(archive, bytes);
    }

    fn repair(&self, from: &str, to: &str) -> Repaired {
        let repaired = repair(&self.at(from), &self.at(to), false, &self.context, &self.job).unwrap();
        assert_eq!(self.faults(to), [""; 0]);
        repaired
    }
}

fn versions_of(jcf: &Jcf) -> Vec<Result<Files>> {
    (0..jcf.history.records.len()).map(|index| contents_of(&jcf.tree(Some(index))?)).collect()
}

fn every_byte_of(format: &str) {
    let first: &[_] = &[("a.txt", "the first of two drafts of this text"), ("b", "\0gone")];
    let sandbox = Sandbox::with_history(
        "a.jcf",
        &[first, &[("a.txt", "the last of two drafts of this text"), ("b", "")]],
    );
    sandbox.change_format("a.jcf", format);
    let (bytes, expected, job) = (sandbox.read("a.jcf"), sandbox.versions("a.jcf"), &sandbox.job);
    let only_copies = sandbox.places("a.jcf", |name| Role::of(name) != Role::Structure);
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << (at % 8);
        sandbox.write("damaged.jcf", damaged);
        let file = ArchiveFile::open(&sandbox.at("damaged.jcf")).unwrap();
        if let Ok(jcf) = ZipReader::open(file.clone()).and_then(|zip| Jcf::open(zip, job)) {
            let mut read = versions_of(&jcf);
            read.push(jcf.newest().and_then(|tree| contents_of(&tree)));
            assert_eq!(read.len(), 3, "byte {at}");
            for (read, expected) in read.iter().zip([&expected[0], &expected[1], &expected[1]]) {
                assert!(read.as_ref().ok().is_none_or(|files| files == expected), "byte {at}");
            }
            if read.iter().any(Result::is_err) {
                assert!(jcf.verify(job).unwrap().0.iter().any(|fault| fault.is_error), "byte {at}");
            }
        }
        let mut out = Replacement::begin(&sandbox.at("mended.jcf"), job).unwrap();
        let lost = recover(file, &[], None, "tester", &mut out, job)
            .unwrap_or_else(|error| panic!("byte {at}: {error}"))
            .lost;
        let mended = Jcf::open(ZipReader::open(out.written().unwrap()).unwrap(), job).unwrap();
        let mended: Vec<Files> = versions_of(&mended).into_iter().map(Result::unwrap).collect();
        assert_eq!(mended == expected, lost.is_empty(), "byte {at}: {lost:?}");
        assert!(
            lost.is_empty() || only_copies.iter().any(|place| place.contains(&at)),
            "byte {at}: {lost:?}"
        );
    }
}

#[test]
#[cfg_attr(windows, ignore = "it takes minutes under Wine, and tries only a format")]
fn every_byte_of_format_1() {
    every_byte_of("1.0.0");
}

#[test]
#[cfg_attr(windows, ignore = "it takes minutes under Wine, and tries only a format")]
fn every_byte_of_format_2() {
    every_byte_of("2.0.0");
}

#[test]
#[cfg_attr(windows, ignore = "it takes minutes under Wine, and tries only a format")]
fn every_byte_of_format_3() {
    every_byte_of("3.0.0");
}

/// Five drafts of `thesis.txt`, beside a photo.
fn drafts(format: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut text: String = (0..300).map(|line| format!("line {line}\n")).collect();
    sandbox.write("p/thesis.txt", &text);
    sandbox.write("p/photo.png", noise(500));
    sandbox.create("a.jcf");
    sandbox.change_format("a.jcf", format);
    for draft in 1..5 {
        text = text.replace(&format!("line {draft}0\n"), "");
        sandbox.write("p/thesis.txt", &text);
        sandbox.commit("a.jcf");
    }
    sandbox
}

#[test]
fn a_save_never_makes_a_fault_in_the_headers_permanent() {
    let sandbox = Sandbox::with_history("a.jcf", &[&[("a", "\0old")], &[("a", "\0new")]]);
    let (bytes, expected) = (sandbox.read("a.jcf"), sandbox.versions("a.jcf"));
    let blob_name: Vec<usize> = memchr::memmem::find_iter(&bytes, b".store/blobs/").collect();
    sandbox.write("p/a", "\0newer");
    for at in (blob_name[0] - 30..blob_name[0] + 2).chain(blob_name[1] - 46..blob_name[1] + 2) {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1;
        sandbox.write("a.jcf", &damaged);
        if sandbox.try_commit("a.jcf", &sandbox.job).is_ok() {
            assert_eq!(
                (&sandbox.versions("a.jcf")[..2], sandbox.faults("a.jcf")),
                (&expected[..], vec![]),
                "byte {at}"
            );
        } else {
            assert!(sandbox.read("a.jcf") == damaged, "byte {at}");
        }
    }
}

#[test]
fn the_next_save_mends_from_the_folder_and_says_so() {
    for format in FORMATS {
        for entry in ["content/thesis.txt", "content/photo.png", "manifest.json"] {
            let sandbox = drafts(format);
            let expected = sandbox.versions("a.jcf");
            sandbox.rot("a.jcf", entry);
            sandbox.write("p/other.txt", "unrelated");
            sandbox.commit("a.jcf");
            let said = sandbox.job.take_warnings().concat();
            assert!(said.contains(entry.trim_start_matches("content/")) && said.contains("mended"), "{said}");
            assert_eq!(said.matches("mended").count(), 1, "{said}");
            sandbox.remove("p/thesis.txt");
            sandbox.commit("a.jcf");
            assert_eq!((&sandbox.versions("a.jcf")[..5], sandbox.faults("a.jcf")), (&expected[..], vec![]));
            assert_eq!(sandbox.job.take_warnings(), [""; 0]);
        }
    }
}

#[test]
fn a_save_finds_rot_anywhere_in_some_megabytes() {
    let sandbox = Sandbox::new();
    for (number, bytes) in noise(7_000_000).chunks(1_000_000).enumerate() {
        sandbox.write(&format!("p/{number}.jpg"), bytes);
    }
    sandbox.create("a.jcf");
    for number in 0..7 {
        sandbox.rot("a.jcf", &format!("content/{number}.jpg"));
        sandbox.commit("a.jcf");
        assert!(sandbox.job.take_warnings().concat().contains(&format!("{number}.jpg: it was damaged")));
    }
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
}

#[test]
fn a_save_with_nothing_to_save_mends_and_adds_no_version() {
    for format in FORMATS {
        let sandbox = drafts(format);
        let expected = sandbox.versions("a.jcf");
        sandbox.rot("a.jcf", "content/thesis.txt");
        assert!(sandbox.commit("a.jcf").version.is_none());
        assert!(sandbox.job.take_warnings().concat().contains("thesis.txt: it was damaged"));
        assert_eq!((sandbox.versions("a.jcf"), sandbox.faults("a.jcf")), (expected, vec![]));
    }
}

#[test]
fn a_save_with_nothing_to_save_tells_of_what_it_cannot_mend_and_writes_nothing() {
    let sandbox = drafts("1.0.0");
    sandbox.rot("a.jcf", ".store/deltas/");
    let before = sandbox.read("a.jcf");
    sandbox.commit("a.jcf");
    assert!(sandbox.job.take_warnings().concat().contains("no good copy was found"));
    assert!(sandbox.read("a.jcf") == before);
}

#[test]
fn a_save_mends_from_a_folder_that_is_behind_its_archive() {
    let sandbox = drafts("3.0.0");
    let deletion = Edit::Delete { paths: vec![path("photo.png")] };
    edit(&sandbox.at("a.jcf"), &deletion, "", &sandbox.context, &sandbox.job).unwrap();
    sandbox.rot("a.jcf", "content/thesis.txt");
    sandbox.write("p/other.txt", "unrelated");
    sandbox.commit("a.jcf");
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
}

/// A file that leaves `content/` gets no new patch if an old chain leads to it.
#[test]
fn every_link_of_a_chain_counts_among_what_a_save_builds_on() {
    let sandbox = drafts("1.0.0");
    let first_draft = &sandbox.versions("a.jcf")[0]["thesis.txt"];
    sandbox.write("p/first.txt", first_draft);
    sandbox.commit("a.jcf");
    let archive = sandbox.open("a.jcf");
    let store = &archive.history().rewritable().unwrap().store;
    let members = store.members_behind([model::Digest::of(first_draft)].into_iter().collect());
    let names: BTreeSet<&str> = members.iter().map(|&index| store.zip.members[index].name.as_str()).collect();
    assert!(names.len() == 6 && names.contains("content/thesis.txt"), "{names:?}");
}

#[test]
fn a_twin_stands_in_for_a_damaged_file_that_leaves() {
    for format in FORMATS {
        for damaged in ["content/photo.png", "content/twin.png"] {
            let sandbox = drafts(format);
            sandbox.write("p/twin.png", noise(500));
            sandbox.commit("a.jcf");
            sandbox.rot("a.jcf", damaged);
            sandbox.remove("p/photo.png");
            sandbox.remove("p/twin.png");
            sandbox.commit("a.jcf");
            assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
        }
    }
}

#[test]
fn damage_that_nothing_mends_is_told_and_is_mended_when_the_file_returns() {
    for format in FORMATS {
        let sandbox = drafts(format);
        let (expected, last_draft) = (sandbox.versions("a.jcf"), sandbox.read("p/thesis.txt"));
        sandbox.rot("a.jcf", "content/thesis.txt");
        sandbox.write("p/thesis.txt", "begun again");
        sandbox.commit("a.jcf");
        assert!(
            sandbox
                .job
                .take_warnings()
                .concat()
                .contains("thesis.txt: what the archive holds of it is damaged")
        );
        sandbox.write("p/found.txt", last_draft);
        sandbox.commit("a.jcf");
        assert_eq!((&sandbox.versions("a.jcf")[..5], sandbox.faults("a.jcf")), (&expected[..], vec![]));
    }
}

#[test]
fn saves_work_through_all_of_a_large_archive() {
    let sandbox = Sandbox::new();
    for photo in 0..7u8 {
        sandbox.write(&format!("p/{photo}.jpg"), vec![photo; 10_000_000]);
    }
    sandbox.create("a.jcf");
    sandbox.rot("a.jcf", "content/1.jpg");
    sandbox.rot("a.jcf", "content/6.jpg");
    for save in 0..3 {
        assert_ne!(sandbox.faults("a.jcf"), [""; 0]);
        sandbox.write("p/notes.txt", save.to_string());
        sandbox.commit("a.jcf");
    }
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
}

#[test]
fn a_repair_mends_from_the_linked_folder_and_keeps_the_link() {
    for format in FORMATS {
        let sandbox = drafts(format);
        let expected = sandbox.versions("a.jcf");
        sandbox.rot("a.jcf", "content/thesis.txt");
        sandbox.rename("p/thesis.txt", "p/moved/renamed.txt");
        assert_eq!(sandbox.repair("a.jcf", "b.jcf").lost, []);
        assert_eq!(sandbox.versions("b.jcf"), expected);
        assert_eq!(sandbox.open("b.jcf").summary().format_version, format);
        assert!(link(&sandbox.at("b.jcf"), &sandbox.context).unwrap().folder.ends_with("p"));
    }
}

#[test]
fn versions_that_a_repair_left_out_come_back_with_their_base() {
    for format in FORMATS {
        let sandbox = drafts(format);
        let expected = sandbox.versions("a.jcf");
        sandbox.rot("a.jcf", "content/thesis.txt");
        sandbox.rename("p/thesis.txt", "elsewhere.txt");
        assert_eq!(sandbox.repair("a.jcf", "b.jcf").lost[0].path, "thesis.txt");
        sandbox.repair("b.jcf", "c.jcf");
        sandbox.write("p/other.txt", "unrelated");
        sandbox.commit("c.jcf");
        sandbox.rename("elsewhere.txt", "p/thesis.txt");
        sandbox.commit("c.jcf");
        let versions = sandbox.versions("c.jcf");
        assert_eq!((&versions[..5], sandbox.faults("c.jcf")), (&expected[..], vec![]), "{format}");
        assert!(!versions[5].contains_key("thesis.txt") && versions[6] == sandbox.folder("p"));

        sandbox.clean("b.jcf", Cleanup::Gc);
        let waiting = [".store/deltas", ".store/history/pack", ".store/sheaf/awaited"];
        assert_eq!(waiting.map(|prefix| sandbox.count_members("b.jcf", prefix)), [0; 3]);
    }
}

#[test]
fn a_bad_bit_in_a_pack_costs_only_its_own_piece() {
    let sandbox = drafts("3.0.0");
    sandbox.remove("p/photo.png");
    sandbox.commit("a.jcf");
    let mut expected = sandbox.versions("a.jcf");
    sandbox.rot("a.jcf", ".store/history/pack");
    assert_eq!(sandbox.repair("a.jcf", "b.jcf").lost[0].path, "photo.png");
    expected.iter_mut().for_each(|version| drop(version.remove("photo.png")));
    assert_eq!(sandbox.versions("b.jcf"), expected);
}
