//! Damage is noticed, and repair saves what is left.

use crate::formats::testing::{contents_of, flipped, noise};
use crate::tests::sandbox::{Files, Sandbox, WITH_CONTENTS, files};
use crate::*;

#[test]
#[cfg_attr(windows, ignore = "it takes minutes under Wine, and tries only a format")]
fn no_flipped_byte_gives_wrong_contents_in_silence() {
    for name in WITH_CONTENTS {
        let sandbox = Sandbox::with_history(
            name,
            &[&[("a.txt", "one"), ("b", "gone")], &[("a.txt", "two"), ("b", "")]],
        );
        let known: Vec<Vec<u8>> = sandbox.versions(name).into_iter().flat_map(Files::into_values).collect();
        for damaged in flipped(&sandbox.read(name)) {
            sandbox.write("damaged", damaged);
            let Ok(archive) = sandbox.try_open("damaged") else { continue };
            let warned = !sandbox.job.take_warnings().is_empty();
            let versions = archive.versions().iter().map(|version| Some(version.id.as_str()));
            for tree in versions.chain([None]).filter_map(|at| archive.tree(at, &sandbox.job).ok()) {
                let mut read = tree.entries().iter().filter_map(|entry| tree.read(entry).ok());
                assert!(warned || read.all(|bytes| known.contains(&bytes)), "{name}");
            }
        }
    }
}

fn repaired(sandbox: &Sandbox, damaged: &[u8]) -> Repaired {
    sandbox.write("damaged.jcf", damaged);
    let report =
        repair(&sandbox.at("damaged.jcf"), &sandbox.at("mended.jcf"), true, &sandbox.context, &sandbox.job)
            .unwrap();
    assert_eq!(sandbox.faults("mended.jcf"), [""; 0]);
    report
}

fn sample() -> Sandbox {
    let sandbox = Sandbox::new();
    (0..12).for_each(|file| {
        sandbox.write(&format!("p/dir/{file}.txt"), format!("file {file}\n").repeat(20 + file))
    });
    sandbox.write("p/photo.png", noise(900));
    sandbox.create("a.jcf");
    sandbox.write("p/dir/3.txt", "edited");
    sandbox.write("p/photo.png", noise(700));
    sandbox.commit("a.jcf");
    sandbox
}

#[test]
fn a_cut_archive_gives_every_file_whose_entry_is_whole() {
    let sandbox = sample();
    let (bytes, archive, folder) = (sandbox.read("a.jcf"), sandbox.open("a.jcf"), sandbox.folder("p"));
    let members = &archive.history().rewritable().unwrap().store.zip.members;
    for cut in (100..bytes.len()).step_by(97) {
        repaired(&sandbox, &bytes[..cut]);
        let whole = members.array_windows().filter(|[_, next]| next.header_start <= cut as u64);
        let whole = whole.filter_map(|[member, _]| member.name.strip_prefix("content/"));
        let expected: Files =
            whole.filter_map(|name| Some((name.into(), folder.get(name)?.clone()))).collect();
        assert_eq!(sandbox.versions("mended.jcf").pop(), Some(expected), "cut at {cut}");
    }
}

#[test]
fn without_its_directory_or_its_manifest_the_whole_history_is_saved() {
    let sandbox = sample();
    let (bytes, expected) = (sandbox.read("a.jcf"), sandbox.versions("a.jcf"));
    sandbox.rezip("a.jcf", |members| drop(members.remove("manifest.json")));
    assert_eq!(sandbox.try_open("a.jcf").err().unwrap().code(), ErrorCode::Damaged);
    for damaged in [&bytes[..bytes.len() - 200], &sandbox.read("a.jcf")] {
        assert_eq!(repaired(&sandbox, damaged).lost, []);
        assert_eq!(sandbox.versions("mended.jcf"), expected);
    }
}

#[test]
fn without_any_list_of_versions_the_blobs_are_saved_too() {
    let sandbox = sample();
    sandbox.rezip("a.jcf", |members| members.retain(|name, _| !name.ends_with(".json")));
    assert!(repaired(&sandbox, &sandbox.read("a.jcf")).notes.concat().contains("list of versions is lost"));
    let versions = sandbox.versions("mended.jcf");
    assert_eq!((versions[0].values().collect(), &versions[1]), (vec![&noise(900)], &sandbox.folder("p")));
}

#[test]
fn a_bad_entry_is_reported_with_its_versions_and_left_out_of_the_repair() {
    let sandbox = sample();
    let (mut bytes, mut expected) = (sandbox.read("a.jcf"), sandbox.versions("a.jcf"));
    let at = memchr::memmem::find(&bytes, b"edited").unwrap();
    bytes[at] ^= 1;
    let lost = repaired(&sandbox, &bytes).lost;
    let findings = verify(&sandbox.open("damaged.jcf"), &sandbox.job).unwrap().findings;
    assert_eq!(
        (&findings[0].files, &findings[0].versions, lost.len()),
        (&vec![lost[0].path.clone()], &vec![1, 2], 1)
    );
    expected.iter_mut().for_each(|version| drop(version.remove("dir/3.txt")));
    assert_eq!(sandbox.versions("mended.jcf"), expected);
    assert!(clean(&sandbox.at("damaged.jcf"), &Cleanup::Gc, false, &sandbox.context, &sandbox.job).is_err());
    assert_eq!(sandbox.read("damaged.jcf"), bytes);
}

#[test]
fn a_zip_stored_inside_a_cut_archive_is_not_taken_for_the_archive() {
    let sandbox = Sandbox::with_history("inner.jcf", &[&[("a.txt", "inner")]]);
    sandbox.write("p/a.txt", "outer");
    sandbox.write("p/b.zip", sandbox.read("inner.jcf"));
    sandbox.create("a.jcf");
    let bytes = sandbox.read("a.jcf");
    let inner_end = memchr::memmem::find(&bytes, b"PK\x05\x06").unwrap() + 22;
    sandbox.write("cut.jcf", &bytes[..inner_end + 10]);
    assert_eq!(sandbox.try_open("cut.jcf").err().unwrap().code(), ErrorCode::Damaged);
    repaired(&sandbox, &bytes[..inner_end - 30]);
    assert_eq!(
        contents_of(&sandbox.open("mended.jcf").tree(None, &sandbox.job).unwrap()).unwrap(),
        files([("a.txt", "outer")])
    );
}

#[test]
fn a_streamed_zip_is_repaired_from_its_descriptors() {
    for method in [zip::CompressionMethod::Stored, zip::CompressionMethod::Deflated] {
        let (sandbox, mut bytes) = (Sandbox::new(), Vec::new());
        let mut zip = zip::ZipWriter::new_stream(&mut bytes);
        for name in ["a.txt", "b.txt"] {
            zip.start_file(name, zip::write::SimpleFileOptions::default().compression_method(method))
                .unwrap();
            std::io::Write::write_all(&mut zip, name.as_bytes()).unwrap();
        }
        zip.finish().unwrap();
        repaired(&sandbox, &bytes[..bytes.len() - 30]);
        assert_eq!(sandbox.versions("mended.jcf"), [files([("a.txt", "a.txt"), ("b.txt", "b.txt")])]);
    }
}
