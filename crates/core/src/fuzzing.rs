//! The entry points of the targets in `fuzz/`. Each takes any bytes, and panics only on a broken promise.

#![allow(clippy::expect_used)]

use std::io::{self, Write};
use std::path::Path;

use crate::formats::jcf::patch::{self, Unit};
use crate::formats::{babel, codebase, snug, text, ultra};
use crate::model::{Digest, Job, Tree};
use crate::{Archive, Context};

/// Separates the parts of an input. It is in no UTF-8 text.
const SEPARATOR: u8 = 0xff;

/// A file that reads without an error has the hash that its entry states.
fn read_through(tree: &Tree) {
    for entry in tree.files().take(50) {
        if let (Ok(bytes), Some(hash)) = (tree.read(entry), entry.hash) {
            assert_eq!(Digest::of(&bytes), hash, "{}", entry.path);
        }
    }
}

/// A Snug manifest, bare or compressed.
pub fn snug(bytes: &[u8]) {
    snug::sniff(bytes);
    if let Ok(manifest) = snug::parse(bytes.to_vec(), Path::new("no such store"), &Job::new()) {
        read_through(&manifest.snapshot.tree);
    }
}

/// An Ultra listing. What reads is written again, and must read the same.
pub fn ultra(bytes: &[u8]) {
    let (job, mut written) = (Job::new(), Vec::new());
    ultra::sniff(bytes);
    let Ok(listing) = ultra::parse(bytes.to_vec(), &job) else { return };
    ultra::write(&listing.snapshot.tree, false, &mut written, &job).expect("a listing can be written");
    let again = ultra::parse(written, &job).expect("a written listing reads").snapshot;
    assert_eq!((again.tree.entries(), again.warnings), (listing.snapshot.tree.entries(), Vec::new()));
}

/// Babel text, and the same bytes as something to encode.
pub fn babel(bytes: &[u8]) {
    let (job, mut pages, mut decoded) = (Job::new(), Vec::new(), Vec::new());
    babel::sniff(bytes);
    let _ = babel::babel_decode(&String::from_utf8_lossy(bytes));
    let _ = babel::decode_pages(&mut &*bytes, &mut io::sink(), &job);
    babel::encode_pages(&mut &*bytes, &mut pages, &job).expect("any bytes encode");
    babel::decode_pages(&mut &*pages, &mut decoded, &job).expect("written pages read");
    assert_eq!(decoded, bytes);
}

/// A bundle in any form, or an index.
pub fn codebase(bytes: &[u8]) {
    codebase::sniff(bytes);
    text::decode_text(bytes);
    if let Ok(bundle) = codebase::parse(bytes.to_vec(), true, &Job::new()) {
        read_through(&bundle.snapshot.tree);
    }
}

/// What follows the title of a Markdown snapshot.
pub fn markdown_snapshot(bytes: &[u8]) {
    codebase(&[b"# Snapshot de Codebase\n", bytes].concat());
}

/// A patch and its base; and the same two as texts, whose patch must lead from one to the other.
pub fn patch(bytes: &[u8]) {
    let mut parts = bytes.splitn(2, |byte| *byte == SEPARATOR);
    let (first, second) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    for unit in Unit::ALL {
        patch::apply(first, second, unit);
    }
    if let (Ok(source), Ok(target)) = (str::from_utf8(first), str::from_utf8(second)) {
        let made = patch::make(source, target);
        assert_eq!(patch::apply(made.as_bytes(), first, Unit::Utf16).as_deref(), Some(second));
    }
}

fn context_in(folder: &Path) -> Context {
    Context::new("fuzzer", folder.join("store"), folder.join("data"))
}

/// A JCF's manifest, then further entries, each a line with its name and then its bytes.
/// The ZIP around them is sound, so a change gets past its checksums.
pub fn jcf_manifest(bytes: &[u8]) {
    let mut parts = bytes.split(|byte| *byte == SEPARATOR);
    let first =
        [("mimetype", &b"application/x-jcf"[..]), ("manifest.json", parts.next().unwrap_or_default())];
    let named = parts.filter_map(|part| {
        let end = memchr::memchr(b'\n', part)?;
        Some((str::from_utf8(&part[..end]).ok()?, &part[end + 1..]))
    });
    let mut zip = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, contents) in first.into_iter().chain(named) {
        if zip.start_file(name, stored).is_ok() {
            zip.write_all(contents).expect("memory takes any bytes");
        }
    }
    repair(&zip.finish().expect("a ZIP in memory").into_inner());
}

/// A damaged JCF, which is read and then repaired. What a repair writes must open and verify.
pub fn repair(bytes: &[u8]) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let (input, output) = (folder.path().join("input.jcf"), folder.path().join("output.jcf"));
    let (context, job) = (context_in(folder.path()), Job::new());
    std::fs::write(&input, bytes).expect("a scratch file");
    if let Ok(archive) = Archive::open(&input, &context, &job) {
        for version in archive.versions() {
            let _ = archive.changes(&version.id, &job);
            archive.tree(Some(&version.id), &job).iter().for_each(read_through);
        }
        let _ = crate::verify(&archive, &job);
    }
    if crate::repair(&input, &output, false, &context, &job).is_ok() {
        let repaired = Archive::open(&output, &context, &job).expect("a repaired archive opens");
        let verified = crate::verify(&repaired, &job).expect("a repaired archive can be verified");
        assert!(verified.findings.iter().all(|finding| !finding.is_error), "{:?}", verified.findings);
    }
}
