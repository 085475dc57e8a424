//! The one spelling of a path by which Sheaf knows a file.

use std::io;
use std::path::{Path, PathBuf};

/// An existing path made absolute, with its links followed, and spelt as other programs take it.
pub(crate) fn canonicalize(path: &Path) -> io::Result<PathBuf> {
    resolve(path, cfg!(windows), |path| dunce::canonicalize(path))
}

fn resolve(path: &Path, windows: bool, ask_system: fn(&Path) -> io::Result<PathBuf>) -> io::Result<PathBuf> {
    match ask_system(path) {
        Ok(real) if windows => Ok(plain_share(&real).unwrap_or(real)),
        // The drivers of some RAM disks, cloud drives and encrypted volumes cannot name an open file.
        Err(_) if windows && path.exists() && !path.is_symlink() => std::path::absolute(path),
        outcome => outcome,
    }
}

/// `\\?\UNC\server\share` as `\\server\share`, where both mean the same.
fn plain_share(path: &Path) -> Option<PathBuf> {
    const MAX_PATH: usize = 260;
    let rest = path.to_str()?.strip_prefix(r"\\?\UNC\")?;
    let is_plain = rest.split('\\').all(|name| super::platform::windows_name_fault(name).is_none());
    (is_plain && rest.len() + 2 < MAX_PATH).then(|| format!(r"\\{rest}").into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drive_that_cannot_name_its_files_is_still_used() {
        let folder = tempfile::tempdir().unwrap();
        let refuse = |_: &Path| Err(io::Error::from_raw_os_error(1));
        assert_eq!(resolve(&folder.path().join("."), true, refuse).unwrap(), folder.path());
        assert!(resolve(&folder.path().join("missing"), true, refuse).is_err());
    }

    #[test]
    fn a_share_is_spelt_as_people_type_it() {
        let plain = |path: &str| plain_share(Path::new(path)).map(|path| path.display().to_string());
        assert_eq!(plain(r"\\?\UNC\nas\home\a.jcf").as_deref(), Some(r"\\nas\home\a.jcf"));
        assert_eq!((plain(r"\\?\UNC\nas\home\end."), plain(r"C:\a.jcf")), (None, None));
    }
}
