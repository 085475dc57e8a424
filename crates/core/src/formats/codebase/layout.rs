//! What reading and writing agree on: the two modes, the marks, and the names of the two files.

use std::path::{Path, PathBuf};

const INDEX_SUFFIX: &str = "_index";
/// Marks the files whose hashes are known to be of what is stored.
pub(super) const GENERATOR: &str = "Sheaf";
pub(super) const GZIP_PREFIX: &str = "gz:";

/// Which files a bundle takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Every text file.
    Code,
    /// Documents only.
    Docs,
}

impl Mode {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Code => "codebase",
            Self::Docs => "docbase",
        }
    }
}

/// The most that all files of a bundle of this size may unpack to.
pub(super) fn contents_limit(bundle_bytes: u64) -> u64 {
    (1 << 30) + 32 * bundle_bytes
}

/// The name with `_index` after its "codebase" or "docbase", or else before its extension.
pub(crate) fn index_path(main: &Path) -> PathBuf {
    let mut name = main.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let lower = name.to_ascii_lowercase();
    let after = |mode: Mode| lower.rfind(mode.name()).map(|at| at + mode.name().len());
    let at = after(Mode::Code).max(after(Mode::Docs)).or_else(|| lower.rfind('.')).unwrap_or(name.len());
    name.insert_str(at, INDEX_SUFFIX);
    main.with_file_name(name)
}

pub(super) fn main_path(index: &Path) -> Option<PathBuf> {
    let mut name = index.file_name()?.to_str()?.to_owned();
    let at = name.to_ascii_lowercase().rfind(INDEX_SUFFIX)?;
    name.replace_range(at..at + INDEX_SUFFIX.len(), "");
    Some(index.with_file_name(name))
}
