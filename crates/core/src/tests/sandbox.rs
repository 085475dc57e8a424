//! A temporary place with a folder `p`, and short ways to run operations in it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::*;

pub type Files = BTreeMap<String, Vec<u8>>;

/// One name of each format that holds the contents of text files.
pub const WITH_CONTENTS: [&str; 5] = ["a.jcf", "a.snug", "a.codebase.json", "a.babel", "a.zip"];

pub struct Sandbox {
    place: tempfile::TempDir,
    pub context: Context,
    pub job: Job,
}

pub fn files<const N: usize>(files: [(&str, &str); N]) -> Files {
    files.into_iter().map(|(path, text)| (path.into(), text.into())).collect()
}

pub fn path(text: &str) -> RelPath {
    RelPath::new(text).unwrap()
}

/// The regular files under a folder, read without any of the engine's code.
pub fn files_in(folder: &Path) -> Files {
    let mut found = Files::new();
    for child in fs::read_dir(folder).unwrap().map(std::result::Result::unwrap) {
        let (name, kind) = (child.file_name().to_string_lossy().into_owned(), child.file_type().unwrap());
        if kind.is_dir() {
            found.extend(
                files_in(&child.path()).into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)),
            );
        } else if kind.is_file() {
            found.insert(name, fs::read(child.path()).unwrap());
        }
    }
    found
}

/// Windows refuses to move or replace what a running saver is reading just then.
fn once_free(attempt: impl Fn() -> std::io::Result<()>) {
    disk::retry(Duration::from_secs(60), disk::is_held, attempt).unwrap();
}

impl Sandbox {
    pub fn new() -> Self {
        let place = tempfile::tempdir().unwrap();
        let context = Context::new("tester", place.path().join("home/store"), place.path().join("home/data"));
        fs::create_dir(place.path().join("p")).unwrap();
        Self { place, context, job: Job::new() }
    }

    /// An archive with one version for each set of edits to `p`.
    pub fn with_history(archive: &str, steps: &[&[(&str, &str)]]) -> Self {
        let sandbox = Self::new();
        for (index, step) in steps.iter().enumerate() {
            step.iter().for_each(|(name, text)| sandbox.write(&format!("p/{name}"), text));
            if index == 0 { drop(sandbox.create(archive)) } else { drop(sandbox.commit(archive)) }
        }
        sandbox
    }

    pub fn at(&self, name: &str) -> PathBuf {
        self.place.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.at(name).parent().unwrap()).unwrap();
        fs::write(self.at(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.at(name)).unwrap()
    }

    pub fn remove(&self, name: &str) {
        once_free(|| fs::remove_file(self.at(name)).or_else(|_| fs::remove_dir_all(self.at(name))));
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::create_dir_all(self.at(to).parent().unwrap()).unwrap();
        once_free(|| fs::rename(self.at(from), self.at(to)));
    }

    pub fn folder(&self, name: &str) -> Files {
        files_in(&self.at(name))
    }

    pub fn creation(&self, archive: &str) -> CreateRequest {
        CreateRequest { sources: vec![self.at("p")], output: self.at(archive), ..Default::default() }
    }

    pub fn create(&self, archive: &str) -> Written {
        create(&self.creation(archive), &self.context, &self.job).unwrap()
    }

    pub fn try_commit(&self, archive: &str, job: &Job) -> Result<Committed> {
        let request =
            CommitRequest { archive: self.at(archive), from: Some(self.at("p")), ..Default::default() };
        commit(&request, &self.context, job)
    }

    pub fn commit(&self, archive: &str) -> Committed {
        self.try_commit(archive, &self.job).unwrap()
    }

    pub fn restoration(&self, archive: &str, version: &str) -> RestoreRequest {
        RestoreRequest { archive: self.at(archive), version: version.into(), ..Default::default() }
    }

    pub fn restore(&self, archive: &str, version: &str) -> Restored {
        restore(&self.restoration(archive, version), &self.context, &self.job).unwrap()
    }

    pub fn conversion(&self, from: &str, to: &str) -> ConvertRequest {
        ConvertRequest { archive: self.at(from), output: self.at(to), ..Default::default() }
    }

    pub fn convert(&self, from: &str, to: &str) -> Written {
        convert(&self.conversion(from, to), &self.context, &self.job).unwrap()
    }

    pub fn amend(&self, archive: &str, amendment: Amendment) {
        amend(&self.at(archive), &amendment, &self.context, &self.job).unwrap();
    }

    pub fn clean(&self, archive: &str, cleanup: Cleanup) -> Cleaned {
        clean(&self.at(archive), &cleanup, false, &self.context, &self.job).unwrap()
    }

    pub fn try_open(&self, archive: &str) -> Result<Archive> {
        Archive::open(&self.at(archive), &self.context, &self.job)
    }

    pub fn open(&self, archive: &str) -> Archive {
        self.try_open(archive).unwrap()
    }

    pub fn try_extract(&self, archive: &str, output: &str, force: bool) -> Result<Extracted> {
        let request = ExtractRequest { output: self.at(output), force, ..Default::default() };
        extract(&self.try_open(archive)?, &request, &self.job)
    }

    /// The files of every version, oldest first.
    pub fn versions(&self, archive: &str) -> Vec<Files> {
        let archive = self.open(archive);
        let files = |version: &Version| {
            formats::testing::contents_of(&archive.tree(Some(&version.id), &self.job).unwrap()).unwrap()
        };
        archive.versions().iter().map(files).collect()
    }

    /// The messages of the errors that a check finds.
    pub fn faults(&self, archive: &str) -> Vec<String> {
        let findings = verify(&self.open(archive), &self.job).unwrap().findings;
        findings.into_iter().filter(|finding| finding.is_error).map(|finding| finding.message).collect()
    }

    /// Temporary files anywhere in the sandbox.
    pub fn litter(&self) -> Vec<String> {
        self.folder("").into_keys().filter(|name| name.contains(".sheaf-tmp-")).collect()
    }
}
