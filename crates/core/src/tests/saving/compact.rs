//! Compact history stores differences, and gives every version back byte for byte.

use std::io::{Cursor, Write};

use crate::formats::testing::noise;
use crate::tests::sandbox::{Files, Sandbox, path};
use crate::*;

fn prose(sentences: usize) -> Vec<String> {
    let words =
        ["the", "survey", "shows", "that", "rivers", "of", "north", "carry", "less", "silt", "each", "year"];
    let sentence = |picks: &[u8]| {
        picks.iter().map(|&pick| words[usize::from(pick) % words.len()]).collect::<Vec<_>>().join(" ")
    };
    noise(sentences * 12).chunks(12).map(sentence).collect()
}

/// A ZIP as a word processor writes one: deflated text, and a picture.
fn document(sentences: &[String], picture_bytes: usize) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in
        [("text.xml", sentences.join("</p><p>").into_bytes()), ("picture", noise(picture_bytes))]
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Saves what `edit` makes of the folder, `count` times, and gives the bytes that each save added.
fn growth(sandbox: &Sandbox, count: usize, mut edit: impl FnMut(usize)) -> usize {
    edit(0);
    sandbox.create("a.jcf");
    sandbox.amend("a.jcf", Amendment::Compact { enabled: true });
    let (first, mut expected) = (sandbox.read("a.jcf").len(), vec![sandbox.folder("p")]);
    for save in 1..=count {
        edit(save);
        sandbox.commit("a.jcf");
        expected.push(sandbox.folder("p"));
    }
    assert!(sandbox.versions("a.jcf") == expected);
    sandbox.read("a.jcf").len().saturating_sub(first) / count
}

fn pieces(sandbox: &Sandbox) -> Vec<serde_json::Value> {
    let manifest = sandbox.manifest("a.jcf");
    let packs = manifest["historyPacks"].as_array().unwrap();
    packs.iter().flat_map(|pack| pack["pieces"].as_array().unwrap().clone()).collect()
}

#[test]
fn a_changed_sentence_in_a_document_costs_little_also_under_a_new_name() {
    let (sandbox, mut text) = (Sandbox::new(), prose(4000));
    let each = growth(&sandbox, 4, |save| {
        text[save * 7].push_str(" in a new draft");
        if save == 3 {
            sandbox.remove("p/Thesis 0.docx");
        }
        sandbox.write(&format!("p/Thesis {}.docx", save / 3), document(&text, 20_000));
    });
    assert!(each < 6000, "{each} bytes a save");
    assert!(pieces(&sandbox).iter().all(|piece| piece[1] == "document"));
}

#[test]
fn a_large_file_goes_by_chunks_also_when_it_shrinks_below_that_size() {
    let (sandbox, mut rows) = (Sandbox::new(), noise(8_500_000));
    growth(&sandbox, 3, |save| {
        rows[save * 1_000_000] ^= 1;
        rows.insert(5_000_000, 1);
        sandbox.write("p/rows.png", &rows[..if save < 2 { rows.len() } else { 8_380_000 }]);
    });
    let (pieces, stored) = (pieces(&sandbox), sandbox.read("a.jcf").len());
    assert_eq!(
        pieces.iter().map(|piece| piece[1].as_str().unwrap()).collect::<Vec<_>>(),
        ["chunks", "chunks", "bytes"]
    );
    assert!(stored < 8_550_000, "{stored} bytes");
}

#[test]
fn a_file_with_no_good_difference_is_kept_whole() {
    let (sandbox, photos) = (Sandbox::new(), noise(2_400_000));
    growth(&sandbox, 1, |save| sandbox.write("p/photo.jpg", &photos[save * 1_200_000..][..1_200_000]));
    assert_eq!((pieces(&sandbox).len(), sandbox.count_members("a.jcf", ".store/blobs/")), (0, 1));
}

#[test]
fn no_chain_is_longer_than_two_hundred_links() {
    let (sandbox, mut text) = (Sandbox::new(), prose(20).concat());
    sandbox.write("p/a.txt", &text);
    sandbox.create("a.jcf");
    sandbox.amend("a.jcf", Amendment::Compact { enabled: true });
    let archive = sandbox.open("a.jcf");
    let add = |draft: &mut formats::jcf::Draft<'_>| {
        for line in 0..195 {
            text += &format!("line {line}\n");
            draft.add_version(
                &formats::testing::tree_of(&[("a.txt", text.as_bytes())]),
                model::Label::now("", "tester"),
            )?;
        }
        Ok(())
    };
    let target = archive.as_target(&sandbox.job);
    target.write_jcf(archive.history().rewritable().ok(), archive::AfterWriting::PutInPlace, add).unwrap();
    drop(archive);
    sandbox.write("p/a.txt", &text);
    assert!(sandbox.commit("a.jcf").version.is_none());
    for saves in 196..206 {
        sandbox.write("p/a.txt", format!("{text}{saves}"));
        sandbox.commit("a.jcf");
        let whole = pieces(&sandbox).iter().filter(|piece| piece[2].is_null()).count();
        assert_eq!((pieces(&sandbox).len(), whole), (saves, usize::from(saves > 200)));
    }
    assert_eq!((sandbox.faults("a.jcf"), sandbox.count_members("a.jcf", ".store/history/pack")), (vec![], 1));
}

#[test]
fn thinning_forgetting_and_undoing_work_on_packs() {
    let (sandbox, mut text) = (Sandbox::new(), prose(300));
    growth(&sandbox, 5, |save| {
        text.remove(save * 9);
        sandbox.write("p/a.docx", document(&text, 100));
        sandbox.write("p/a.txt", text.concat());
        sandbox.write("p/secret.png", &noise(600)[save * 100..][..100]);
    });
    let mut expected: Vec<Files> = sandbox.versions("a.jcf");
    let holds_secret = || memchr::memmem::find(&sandbox.read("a.jcf"), &noise(100)).is_some();
    assert!(holds_secret());
    sandbox.clean("a.jcf", Cleanup::Forget { path: path("secret.png") });
    assert!(!holds_secret());
    sandbox.clean("a.jcf", Cleanup::Drop { versions: vec!["2".into(), "4".into()] });
    expected = [0, 2, 4, 5].map(|index| expected[index].clone()).into();
    expected.iter_mut().for_each(|version| drop(version.remove("secret.png")));
    assert_eq!((pieces(&sandbox).len(), sandbox.versions("a.jcf")), (6, expected.clone()));
    sandbox.amend("a.jcf", Amendment::Compact { enabled: false });
    let stored = [".store/history/", ".store/deltas/", ".store/blobs/"]
        .map(|prefix| sandbox.count_members("a.jcf", prefix));
    assert_eq!((stored, sandbox.versions("a.jcf")), ([0, 3, 3], expected));
}

#[test]
fn full_lists_of_versions_stay_until_one_of_their_versions_changes() {
    let sandbox = Sandbox::new();
    growth(&sandbox, 2, |save| {
        (0..600).for_each(|file| {
            sandbox.write(
                &format!("p/{file}"),
                [save.min(1) as u8, file as u8, (save * usize::from(file == 0)) as u8],
            )
        })
    });
    let lists = || sandbox.manifest("a.jcf")["versionLists"].as_array().unwrap().clone();
    let before = lists();
    sandbox.amend("a.jcf", Amendment::Tag { version: "3".into(), name: "last".into() });
    assert!(before.len() > 1 && lists()[0] == before[0] && lists().last() != before.last());
    sandbox.amend("a.jcf", Amendment::Tag { version: "1".into(), name: "first".into() });
    assert_eq!(sandbox.open("a.jcf").resolve("first").unwrap().number, 1);
    assert_eq!((sandbox.open("a.jcf").resolve("last").unwrap().number, sandbox.faults("a.jcf")), (3, vec![]));
}

#[test]
fn compacting_is_offered_with_about_the_size_that_it_gives() {
    let (sandbox, mut text) = (Sandbox::new(), prose(500));
    let offer = || info(&sandbox.open("a.jcf"), &sandbox.job).unwrap().compact_bytes;
    for save in 0..5 {
        text[save].push('!');
        sandbox.write("p/a.docx", document(&text, 3_000_000));
        if save == 0 {
            drop(sandbox.create("a.jcf"))
        } else {
            drop(sandbox.commit("a.jcf"))
        }
        assert_eq!(offer().is_some(), save == 4);
    }
    let offered = offer().unwrap();
    sandbox.amend("a.jcf", Amendment::Compact { enabled: true });
    assert!(offered.abs_diff(sandbox.read("a.jcf").len() as u64) < offered / 20);
    assert_eq!(offer(), None);
}
