//! Short ways to work through a link, as a user does.

use crate::formats::testing::contents_of;
use crate::tests::sandbox::{Files, Sandbox};
use crate::*;

impl Sandbox {
    pub fn try_save(&self, archive: &str) -> Result<Committed> {
        commit(&CommitRequest { archive: self.at(archive), ..Default::default() }, &self.context, &self.job)
    }

    pub fn save(&self, archive: &str) -> Committed {
        self.try_save(archive).unwrap()
    }

    pub fn catch_up(&self, archive: &str) -> Restored {
        let request = RestoreRequest { archive: self.at(archive), catch_up: true, ..Default::default() };
        restore(&request, &self.context, &self.job).unwrap()
    }

    pub fn status(&self, archive: &str) -> Status {
        status(&self.open(archive), None, &self.job).unwrap()
    }

    pub fn newest(&self, archive: &str) -> Files {
        contents_of(&self.open(archive).tree(None, &self.job).unwrap()).unwrap()
    }

    pub fn names(&self, archive: &str) -> Vec<String> {
        self.newest(archive).into_keys().collect()
    }

    pub fn copy(&self, from: &str, to: &str) {
        self.write(to, self.read(from));
    }

    pub fn link_to(&self, archive: &str, folder: &str) {
        set_link(&self.at(archive), Some((&self.at(folder), &Filter::default())), &self.context).unwrap();
    }

    pub fn is_linked_to(&self, archive: &str, folder: &str) -> bool {
        let folder = dunce::canonicalize(self.at(folder)).unwrap();
        link(&self.at(archive), &self.context).is_some_and(|link| link.folder == folder)
    }

    /// Saves a version from a folder that is not the linked one, as another computer would.
    pub fn save_elsewhere(&self, archive: &str, files: &[(&str, &str)]) {
        let other = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(other.path().join(name), text).unwrap());
        let request = CommitRequest {
            archive: self.at(archive),
            from: Some(other.path().into()),
            ..Default::default()
        };
        let mut context = self.context.clone();
        context.author = "laptop".into();
        commit(&request, &context, &self.job).unwrap();
    }

    pub fn warnings(&self) -> String {
        self.job.take_warnings().join("\n")
    }
}
