//! The sizes at which ZIP needs its 64-bit records.

use std::io::{self, Read};
use std::sync::Arc;

use crate::archive::{AfterWriting, Target};
use crate::disk::WhenPresent;
use crate::model::{Contents, Label, Reader};
use crate::tests::sandbox::{Sandbox, path};
use crate::*;

/// Files of zeros, which need no disk.
struct Zeros;

impl Contents for Zeros {
    fn open(&self, entry: &Entry) -> Result<Reader<'_>> {
        Ok(Box::new(io::repeat(0).take(entry.size)))
    }
}

/// Saves files of these sizes, changes the archive once so that all are copied, and opens it as another program.
fn round_trip(sizes: impl Iterator<Item = u64>) -> (Sandbox, zip::ZipArchive<std::fs::File>) {
    let sandbox = Sandbox::new();
    let entries = sizes
        .enumerate()
        .map(|(index, size)| Entry { size, ..Entry::new(path(&format!("f{index}")), Kind::File) });
    let tree = Tree::new(entries.collect(), Arc::new(Zeros)).unwrap();
    let options = WriteOptions { compact: true, ..Default::default() };
    let target = Target {
        path: &sandbox.at("a.jcf"),
        format: Format::Jcf,
        options,
        password: None,
        when_present: WhenPresent::Refuse,
        context: &sandbox.context,
        job: &sandbox.job,
    };
    target
        .write_jcf(None, AfterWriting::PutInPlace, |draft| {
            draft.add_last_version(&tree, Label::now("large", "tester"), &[])
        })
        .unwrap();
    sandbox.amend("a.jcf", Amendment::Tag { version: "1".into(), name: "copied".into() });
    let zip = zip::ZipArchive::new(std::fs::File::open(sandbox.at("a.jcf")).unwrap()).unwrap();
    (sandbox, zip)
}

#[test]
fn more_than_65_535_files() {
    let (sandbox, zip) = round_trip(std::iter::repeat_n(0, 65_540));
    assert!(zip.index_for_name("content/f65539").is_some());
    assert_eq!(sandbox.open("a.jcf").summary().files, 65_540);
}

#[test]
#[cfg_attr(windows, ignore = "it takes minutes under Wine, and tries only a format")]
fn a_file_over_4_gib() {
    let size = (4 << 30) + 5;
    let (sandbox, mut zip) = round_trip([size, 3].into_iter());
    assert_eq!(zip.by_name("content/f0").unwrap().size(), size);
    assert_eq!(sandbox.faults("a.jcf"), [""; 0]);
}
