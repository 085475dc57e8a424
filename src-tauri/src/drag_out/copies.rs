//! Where dragged files wait on the disk for a file manager to copy them.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;

/// Nothing says when the other program has finished copying, which may be after Sheaf has ended.
const KEPT_FOR: Duration = Duration::from_secs(3600);

/// Not the temporary folder, which may be held in memory, or be hidden from sandboxed programs.
fn home_of_copies() -> PathBuf {
    dirs::cache_dir().unwrap_or_else(std::env::temp_dir).join("sheaf").join("dragged")
}

pub fn new_folder() -> std::io::Result<TempDir> {
    remove_old();
    fs::create_dir_all(home_of_copies())?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("drag-").tempdir_in(home_of_copies())
}

pub fn is_copy(path: &Path) -> bool {
    path.starts_with(home_of_copies())
}

pub fn remove_old() {
    for folder in fs::read_dir(home_of_copies()).into_iter().flatten().flatten() {
        let age =
            folder.metadata().and_then(|facts| facts.modified()).ok().and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > KEPT_FOR) {
            let _ = fs::remove_dir_all(folder.path());
        }
    }
}
