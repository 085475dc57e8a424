//! Codebase and Docbase: text files as gzip in JSON, with an index. `docs/formats/codebase.md` describes them.

mod json;
mod language;
mod markdown;
mod project;
mod read;
mod stored;
#[cfg(test)]
mod tests;
mod write;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

pub(crate) use language::language_of;
pub(crate) use project::{project, readable_text};
#[cfg(any(test, fuzzing))]
pub(crate) use read::parse;
pub(crate) use read::read;
pub(crate) use write::{Heading, OnPacked, Packed, write};

use super::text;

const INDEX_SUFFIX: &str = "_index";
/// Marks the files whose hashes are known to be of what is stored.
const GENERATOR: &str = "Sheaf";
const GZIP_PREFIX: &str = "gz:";

/// Which files a bundle takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Every text file.
    Code,
    /// Documents only.
    Docs,
}

impl Mode {
    fn name(self) -> &'static str {
        match self {
            Self::Code => "codebase",
            Self::Docs => "docbase",
        }
    }
}

/// The most that all files of a bundle of this size may unpack to.
fn contents_limit(bundle_bytes: u64) -> u64 {
    (1 << 30) + 32 * bundle_bytes
}

/// Whether a file starts like a bundle of any version, or like an index.
pub(crate) fn sniff(head: &[u8]) -> bool {
    static SIGNS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let signs = [
            r#""format"\s*:\s*"(?:code|doc)base_compressed""#,
            r#""_index_version"\s*:"#,
            r#""(?:all_)?files"\s*:\s*\[\s*\{\s*"[plhc]"\s*:\s*(?:"|null)"#,
            r#"^\{\s*"base"\s*:\s*"[^"]*"\s*,\s*"meta"\s*:"#,
        ];
        Regex::new(&signs.join("|")).ok()
    });
    let head = text::head_text(head);
    let head = head.trim_start();
    markdown::is_snapshot(head) || head.starts_with('{') && SIGNS.as_ref().is_some_and(|s| s.is_match(head))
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

fn main_path(index: &Path) -> Option<PathBuf> {
    let mut name = index.file_name()?.to_str()?.to_owned();
    let at = name.to_ascii_lowercase().rfind(INDEX_SUFFIX)?;
    name.replace_range(at..at + INDEX_SUFFIX.len(), "");
    Some(index.with_file_name(name))
}
