use std::io::{Cursor, Read, Write};

use proptest::prelude::*;

use super::{chunks, document};
use crate::formats::testing::{noise, seeded};
use crate::model::{Job, Reader, Result};

fn by_chunks(base: &[u8], target: &[u8]) -> Vec<u8> {
    fn reader(bytes: &[u8]) -> Result<Reader<'_>> {
        Ok(Box::new(bytes))
    }
    let mut difference = Vec::new();
    let length = chunks::write(&|| reader(base), &|| reader(target), u64::MAX, &mut difference, &Job::new());
    assert_eq!(length.unwrap(), Some(difference.len() as u64));
    let mut applied = Vec::new();
    chunks::Applied::new(Box::new(base), Box::new(difference.as_slice())).read_to_end(&mut applied).unwrap();
    assert!(applied == target);
    difference
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn chunks_follow_any_insertions_and_deletions(
        edits in prop::collection::vec((0..1_500_000usize, 0..700_000usize, 0..700_000usize), 0..4),
    ) {
        let all = noise(2_200_000);
        let (base, fresh) = all.split_at(1_500_000);
        let mut target = base.to_vec();
        for (at, removed, added) in edits {
            let at = at.min(target.len());
            let rest = target.split_off(at);
            target.extend(&fresh[..added]);
            target.extend(rest.get(removed..).unwrap_or_default());
        }
        by_chunks(base, &target);
        by_chunks(&target, base);
    }
}

#[test]
fn a_few_bytes_cost_far_less_than_the_chunks_that_hold_them() {
    let base = noise(2_000_000);
    let mut target = base.clone();
    target.insert(100, 7);
    target[1_000_000] ^= 1;
    assert!(by_chunks(&base, &target).len() < 1000);
    by_chunks(&[], &target);
    by_chunks(&base, &[]);
}

#[test]
fn a_document_closes_to_its_own_bytes_however_it_was_written_or_cut() {
    let text: String = (0..3000).map(|number| format!("<p>Sentence {number}.</p>")).collect();
    for level in [1, 6, 9] {
        let mut bytes = Vec::new();
        let mut zip = zip::ZipWriter::new_stream(Cursor::new(&mut bytes));
        for (name, contents) in [("text.xml", text.as_bytes()), ("empty", b""), ("picture", &noise(5000))] {
            let options = zip::write::SimpleFileOptions::default().compression_level(Some(level));
            zip.start_file(name, options).unwrap();
            zip.write_all(contents).unwrap();
        }
        zip.finish().unwrap();
        assert!(memchr::memmem::find(&document::open_up(&bytes), text.as_bytes()).is_some(), "level {level}");
        for length in [bytes.len(), bytes.len() / 2, 500, 33, 4] {
            let cut = &bytes[..length];
            assert!(
                document::close(&document::open_up(cut)).unwrap() == cut,
                "level {level}, {length} bytes"
            );
        }
    }
}
