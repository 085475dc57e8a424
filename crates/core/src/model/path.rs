use std::borrow::Borrow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Error, ErrorCode, Result, limits};

/// What follows a dot and is longer than this is prose, not a type.
const LONGEST_EXTENSION: usize = 16;

/// A `/`-separated path inside an archive, which cannot hold `..` or a root.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(type = "string"))]
#[serde(try_from = "String")]
pub struct RelPath(Arc<str>);

/// Over a few bytes, this is faster than the search that `rsplit_once` sets up.
fn split_last(path: &str) -> Option<(&str, &str)> {
    let slash = path.bytes().rposition(|byte| byte == b'/')?;
    Some((&path[..slash], &path[slash + 1..]))
}

impl RelPath {
    /// Checks a path, dropping `.` parts and repeated or trailing slashes.
    pub fn new(text: &str) -> Result<Self> {
        let refuse = |why: &str| {
            let shown: String = text.chars().take(200).collect();
            Err(Error::new(ErrorCode::UnsafePath, format!("the path “{shown}” {why}")))
        };
        if text.len() > limits::PATH_BYTES {
            return refuse("is too long");
        }
        if text.starts_with('/') {
            return refuse("is absolute");
        }
        if text.contains('\0') {
            return refuse("has a NUL character");
        }
        let (mut depth, mut tidy) = (0, true);
        for part in text.as_bytes().split(|&byte| byte == b'/') {
            match part {
                b".." => return refuse("leads out of the folder"),
                b"" | b"." => tidy = false,
                _ => depth += 1,
            }
        }
        match depth {
            0 => refuse("names no file"),
            _ if depth > limits::PATH_DEPTH => refuse("is nested too deeply"),
            _ if tidy => Ok(Self(text.into())),
            _ => {
                let parts: Vec<_> = text.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
                Ok(Self(parts.join("/").into()))
            }
        }
    }

    /// The path as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The last part.
    pub fn name(&self) -> &str {
        split_last(&self.0).map_or(&self.0, |(_, name)| name)
    }

    /// Whether this is `other` or lies inside it.
    pub fn is_within(&self, other: &RelPath) -> bool {
        self.0.strip_prefix(other.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    pub(crate) fn is_within_any(&self, others: &[RelPath]) -> bool {
        others.iter().any(|other| self.is_within(other))
    }

    pub(crate) fn parent(&self) -> Option<RelPath> {
        self.ancestors().next().map(|parent| Self(parent.into()))
    }

    /// The folders above this path, nearest first.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &str> {
        let above = |path| split_last(path).map(|(folder, _)| folder);
        std::iter::successors(above(&self.0), move |folder| above(folder))
    }

    /// The path of `name` inside `folder`, or at the top.
    pub(crate) fn under(folder: Option<&RelPath>, name: &str) -> Result<RelPath> {
        match folder {
            Some(folder) => Self::new(&[folder.as_str(), "/", name].concat()),
            None => Self::new(name),
        }
    }

    /// The extension in lower case, or nothing.
    pub(crate) fn extension(&self) -> String {
        match self.name().rsplit_once('.') {
            Some((stem, extension)) if !stem.is_empty() => extension.to_ascii_lowercase(),
            _ => String::new(),
        }
    }

    /// `Plan (note).docx` for `Plan.docx`. The stem is cut short to keep the name within `most_bytes`.
    pub(crate) fn with_note(&self, note: &str, most_bytes: usize) -> Result<RelPath> {
        let name = self.name();
        let dot = name.rfind('.').filter(|&dot| dot > 0 && name.len() - dot <= LONGEST_EXTENSION);
        let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
        let ending = format!(" ({note}){extension}");
        let stem = &stem[..stem.floor_char_boundary(most_bytes.saturating_sub(ending.len()))];
        Self::under(self.parent().as_ref(), &format!("{stem}{ending}"))
    }

    pub(crate) fn on_disk(&self, root: &Path) -> PathBuf {
        let mut path = PathBuf::with_capacity(root.as_os_str().len() + self.0.len() + 1);
        path.push(root);
        // Windows would take these for a drive, a stream or more parts, and so leave the folder.
        // With a character that it forbids instead, such a path names nothing.
        if cfg!(windows) {
            path.extend(self.0.replace([':', '\\'], "|").split('/'));
        } else {
            path.push(self.as_str());
        }
        path
    }
}

impl TryFrom<String> for RelPath {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        Self::new(&text)
    }
}

/// Reads a path as a person types it: on Windows, a backslash also separates its parts.
impl std::str::FromStr for RelPath {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if !cfg!(windows) {
            return Self::new(text);
        }
        if Path::new(text).has_root() {
            let message = format!("the path “{text}” is absolute; give it from the top of the archive");
            return Err(Error::new(ErrorCode::UnsafePath, message));
        }
        Self::new(&text.replace('\\', "/"))
    }
}

impl Borrow<str> for RelPath {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for RelPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl fmt::Debug for RelPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_what_could_leave_the_folder() {
        for text in ["", ".", "/etc/passwd", "../x", "a/../../x", "a/..", "a\0b", &"a/".repeat(600)] {
            assert_eq!(RelPath::new(text).unwrap_err().code(), ErrorCode::UnsafePath, "{text:?}");
        }
    }

    #[test]
    fn tidies_harmless_spellings() {
        assert_eq!(RelPath::new("./a//b/").unwrap().as_str(), "a/b");
        assert_eq!(RelPath::new("..a/b..").unwrap().as_str(), "..a/b..");
    }

    #[test]
    fn a_name_with_a_note_keeps_its_type_and_fits() {
        let noted = |text: &str| RelPath::new(text).unwrap().with_note("kept", 20).unwrap().to_string();
        assert_eq!(noted("a.b/plan.docx"), "a.b/plan (kept).docx");
        assert_eq!(noted(".env"), ".env (kept)");
        assert_eq!(noted("ЖЖЖЖЖЖЖЖ.txt"), "ЖЖЖЖ (kept).txt");
    }

    #[test]
    fn a_shared_prefix_is_not_a_parent() {
        let path = |text| RelPath::new(text).unwrap();
        assert!(path("src/a").is_within(&path("src")));
        assert!(!path("src2/a").is_within(&path("src")));
    }
}
