//! What differs between systems, as functions that can be tested on any of them.

use std::fs::Metadata;
use std::io;
use std::path::Path;

pub(crate) const TAKEN_FOR_ANOTHER: &str =
    "this disk cannot tell its name from another's, by case or accents";

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Why Windows cannot have a file of this name, if it cannot.
pub(crate) fn windows_name_fault(name: &str) -> Option<&'static str> {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let numbered = |device: &str| {
        let mut rest = stem.strip_prefix(device).unwrap_or_default().chars();
        matches!((rest.next(), rest.next()), (Some('0'..='9' | '¹' | '²' | '³'), None))
    };
    if name.contains(|c: char| c < ' ' || "<>:\"\\|?*".contains(c)) {
        Some("Windows forbids a character in this name")
    } else if name.encode_utf16().count() > 255 {
        Some("Windows allows no more than 255 characters in a name")
    } else if name.ends_with(['.', ' ']) {
        Some("Windows drops a dot or a space at the end of a name")
    } else if ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&stem.as_str())
        || numbered("COM")
        || numbered("LPT")
    {
        Some("Windows keeps this name for a device")
    } else {
        None
    }
}

/// Why a failure to create a file is the fault of its name or kind alone, if it is.
pub(crate) fn creation_fault(error: &io::Error, is_link: bool, windows: bool) -> Option<&'static str> {
    const PRIVILEGE_NOT_HELD: i32 = 1314;
    match error.kind() {
        _ if windows && error.raw_os_error() == Some(PRIVILEGE_NOT_HELD) => {
            Some("Windows makes links only in Developer Mode or for an administrator")
        }
        // The staging folder starts empty and a tree has no repeats, so the disk has folded two names.
        io::ErrorKind::AlreadyExists => Some(TAKEN_FOR_ANOTHER),
        io::ErrorKind::InvalidFilename | io::ErrorKind::InvalidInput => {
            Some("this disk does not allow the name")
        }
        io::ErrorKind::PermissionDenied | io::ErrorKind::Unsupported if is_link => {
            Some("this disk cannot hold links")
        }
        _ => None,
    }
}

/// The mode to give an extracted entry: a stranger's program must not run with the user's rights.
pub(crate) fn safe_mode(mode: u32, is_directory: bool) -> u32 {
    mode & if is_directory { 0o3777 } else { 0o1777 }
}

pub(crate) fn mode_of(metadata: &Metadata) -> Option<u32> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::MetadataExt::mode(metadata) & 0o7777);
    #[cfg(not(unix))]
    return Some(metadata).and(None);
}

/// How many names a file has.
pub(crate) fn hard_links(file: &std::fs::File) -> io::Result<u64> {
    #[cfg(unix)]
    return Ok(std::os::unix::fs::MetadataExt::nlink(&file.metadata()?));
    #[cfg(windows)]
    return Ok(winapi_util::file::information(file)?.number_of_links());
}

/// The permissions for a mode, on a system that has modes.
pub(crate) fn permissions(mode: u32) -> Option<std::fs::Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(mode));
    #[cfg(not(unix))]
    return Some(mode).and(None);
}

/// Creates a new file that is never open to more users than its final mode allows.
pub(crate) fn create_file(path: &Path, mode: Option<u32>) -> io::Result<std::fs::File> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode.map_or(0o666, |mode| mode & 0o777 | 0o600));
    #[cfg(not(unix))]
    let _ = mode;
    options.write(true).create_new(true).open(path)
}

/// Creates a new folder that its owner can fill, and others can enter only if its final mode allows.
pub(crate) fn create_folder(path: &Path, mode: Option<u32>) -> io::Result<()> {
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, mode.map_or(0o777, |mode| mode & 0o777 | 0o700));
    #[cfg(not(unix))]
    let _ = mode;
    builder.recursive(false).create(path)
}

pub(crate) fn make_link(target: &str, link: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(target, link);
    #[cfg(windows)]
    {
        let target = target.replace('/', "\\");
        // A target on another machine is not looked at: that alone would send the user's login to it.
        if Path::new(&target).is_relative() && folder_of(link).join(&target).is_dir() {
            std::os::windows::fs::symlink_dir(target, link)?;
        } else {
            std::os::windows::fs::symlink_file(target, link)?;
        }
        // Wine reports success, and makes nothing.
        if link.is_symlink() { Ok(()) } else { Err(io::ErrorKind::Unsupported.into()) }
    }
}

/// Whether this user may make links at all.
pub(crate) fn can_make_links() -> bool {
    static ANSWER: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        tempfile::tempdir().is_ok_and(|folder| make_link("target", &folder.path().join("link")).is_ok())
    });
    cfg!(unix) || *ANSWER
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_windows_forbids() {
        for name in
            ["con", "NUL.txt", "com1.tar.gz", "LPT²", "aux .c", "C:", "a\\b", "why?", "end.", "end ", "a\tb"]
        {
            assert!(windows_name_fault(name).is_some(), "{name}");
        }
        for name in ["console", "com10", "a.nul", ".gitignore", "résumé (1).txt", "COM"] {
            assert_eq!(windows_name_fault(name), None, "{name}");
        }
    }

    #[test]
    fn a_name_or_link_fault_spoils_one_entry_but_a_full_disk_stops_all() {
        let fault =
            |error: io::Error, is_link, windows| creation_fault(&error, is_link, windows).unwrap_or("");
        assert!(fault(io::Error::from_raw_os_error(1314), true, true).contains("Developer Mode"));
        assert!(fault(io::ErrorKind::AlreadyExists.into(), false, false).contains("case"));
        assert!(fault(io::ErrorKind::PermissionDenied.into(), true, false).contains("links"));
        assert_eq!(fault(io::ErrorKind::PermissionDenied.into(), false, false), "");
        assert_eq!(fault(io::ErrorKind::StorageFull.into(), true, true), "");
    }

    #[test]
    fn set_id_bits_are_dropped_from_files() {
        assert_eq!((safe_mode(0o6755, false), safe_mode(0o2775, true)), (0o755, 0o2775));
    }
}
