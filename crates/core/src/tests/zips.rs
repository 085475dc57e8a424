//! ZIPs read and written by the `zip` crate, as another program would.

use std::io::{Cursor, Read, Write};

use serde_json::Value;

use super::sandbox::{Files, Sandbox};

pub fn unzip(bytes: &[u8]) -> Files {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let member = |index| {
        let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().into_owned(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(member).collect()
}

pub fn zipped(members: &Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, zip::write::SimpleFileOptions::default().system(zip::System::Unix)).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Replaces every occurrence of a name by another of the same length, which no ZIP writer would allow.
pub fn respelt(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    while let Some(at) = memchr::memmem::find(&bytes, from) {
        bytes[at..at + from.len()].copy_from_slice(to);
    }
    bytes
}

impl Sandbox {
    pub fn members(&self, archive: &str) -> Files {
        unzip(&self.read(archive))
    }

    pub fn rezip(&self, archive: &str, change: impl FnOnce(&mut Files)) {
        let mut members = self.members(archive);
        change(&mut members);
        self.write(archive, zipped(&members));
    }

    pub fn manifest(&self, archive: &str) -> Value {
        serde_json::from_slice(&self.members(archive)["manifest.json"]).unwrap()
    }

    pub fn edit_manifest(&self, archive: &str, change: impl FnOnce(&mut Value)) {
        let mut manifest = self.manifest(archive);
        change(&mut manifest);
        self.rezip(archive, |members| {
            drop(members.insert("manifest.json".into(), manifest.to_string().into()))
        });
    }

    pub fn count_members(&self, archive: &str, prefix: &str) -> usize {
        self.members(archive).keys().filter(|name| name.starts_with(prefix)).count()
    }
}
