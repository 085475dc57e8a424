//! What a git checkout says of its files, apart from its `.gitignore` files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::git_index::tracked_paths;

pub(super) struct Checkout {
    git_folder: PathBuf,
    /// Where several checkouts of one repository keep what they share.
    shared_folder: PathBuf,
    /// Read only once a rule names something.
    tracked: OnceLock<Vec<String>>,
}

/// The contents of a regular file; a pipe of that name would never end.
pub(super) fn read_if_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok())?
}

impl Checkout {
    /// The checkout whose top is `folder`, if there is one.
    pub fn at(folder: &Path) -> Option<Self> {
        let line_in = |file: &Path| Some(String::from_utf8(read_if_file(file)?).ok()?.trim().to_owned());
        let mut git_folder = folder.join(".git");
        if !git_folder.is_dir() {
            git_folder = folder.join(line_in(&git_folder)?.strip_prefix("gitdir: ")?);
        }
        let shared_folder = git_folder.join(line_in(&git_folder.join("commondir")).unwrap_or_default());
        Some(Self { git_folder, shared_folder, tracked: OnceLock::new() })
    }

    /// The texts of the user's own list of exclusions and of the checkout's, weakest first.
    pub fn exclusions(&self) -> Vec<Vec<u8>> {
        let files =
            [ignore::gitignore::gitconfig_excludes_path(), Some(self.shared_folder.join("info/exclude"))];
        files.iter().flatten().filter_map(|file| read_if_file(file)).collect()
    }

    /// Whether git tracks a path from the checkout's top, or anything in it.
    pub fn tracks(&self, path: &str) -> bool {
        let tracked = self.tracked.get_or_init(|| tracked_paths(&self.git_folder, &self.shared_folder));
        let first_from = |start: &str| tracked.get(tracked.partition_point(|known| known.as_str() < start));
        let inside = format!("{path}/");
        first_from(path).is_some_and(|known| known == path)
            || first_from(&inside).is_some_and(|known| known.starts_with(&inside))
    }
}
