//! Finds the files that another program will not let go of, before anything is changed.

use std::io;
use std::path::Path;

use crate::disk;
use crate::model::{Error, ErrorCode, RelPath, Result};

const NAMED_FILES: usize = 5;

/// Fails unless each of these that exists could be deleted or replaced now.
pub(crate) fn refuse_held<'a>(root: &Path, paths: impl Iterator<Item = &'a RelPath>) -> Result<()> {
    let mut held = Vec::new();
    for path in paths {
        let on_disk = path.on_disk(root);
        if is_locked_in_finder(&on_disk) {
            return Err(Error::new(ErrorCode::Io, "is locked")
                .at(on_disk)
                .with_hint("Nothing was changed. Unlock it in Finder's Get Info, then try again."));
        }
        // One wait is enough for a virus scanner to finish with all of them.
        match disk::wait_until_free(&on_disk, held.is_empty()) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                return Err(Error::new(ErrorCode::Io, "you do not have permission to replace it")
                    .at(on_disk)
                    .with_hint("Nothing was changed."));
            }
            Err(error) if disk::is_held(&error) => held.push(path),
            _ => {}
        }
    }
    match held.as_slice() {
        [] => Ok(()),
        [only] => Err(open_elsewhere(only.name()).at(only.on_disk(root))),
        several => {
            let names: Vec<&str> = several.iter().take(NAMED_FILES).map(|path| path.name()).collect();
            let others = if several.len() > NAMED_FILES { " and the others" } else { "" };
            let message = format!("has {} files that are open in other programs", several.len());
            let hint = format!("Close {}{others}, then try again.", names.join(", "));
            Err(Error::new(ErrorCode::Busy, message).at(root).with_hint(hint))
        }
    }
}

pub(super) fn open_elsewhere(name: &str) -> Error {
    Error::new(ErrorCode::Busy, "is open in another program")
        .with_hint(format!("Close {name}, then try again."))
}

#[cfg(target_os = "macos")]
fn is_locked_in_finder(path: &Path) -> bool {
    use std::os::macos::fs::MetadataExt;
    path.symlink_metadata().is_ok_and(|found| found.st_flags() & libc::UF_IMMUTABLE != 0)
}

#[cfg(not(target_os = "macos"))]
fn is_locked_in_finder(_: &Path) -> bool {
    false
}
