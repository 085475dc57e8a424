use std::io;
use std::path::Path;

use serde::Serialize;

/// The result of anything in the engine.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of a failure, for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ErrorCode {
    /// The system refused a read or a write.
    Io,
    /// A file, folder, version or name does not exist.
    NotFound,
    /// The work would replace something.
    Exists,
    /// The file is in none of Sheaf's formats.
    NotAnArchive,
    /// The file is cut short, altered or self-contradictory.
    Damaged,
    /// The format, or this release, cannot do what was asked.
    Unsupported,
    /// The contents are encrypted.
    Encrypted,
    /// An archive names contents that it, or its store, lacks.
    MissingContents,
    /// A path could lead outside its folder.
    UnsafePath,
    /// A documented limit is passed.
    TooLarge,
    /// The archive has no linked folder.
    NotLinked,
    /// The linked folder is gone.
    LinkMissing,
    /// The linked folder is suddenly empty, as when its disk is unplugged.
    LinkEmpty,
    /// Another writer holds the archive.
    Busy,
    /// Another program changed the archive while it was being rewritten.
    ChangedMeanwhile,
    /// A file changed while it was being saved.
    SourceChanged,
    /// The request makes no sense.
    InvalidRequest,
    /// The job was cancelled.
    Cancelled,
    /// A bucket, or the disk of a second copy, cannot be reached now.
    Unreachable,
    /// A bucket's keys are missing, or it refuses them.
    KeysNeeded,
    /// The second copy has versions that the archive lacks.
    CopyIsAhead,
}

/// A failure: what happened, to which file, and what to do about it.
#[derive(Clone, Debug, Serialize, thiserror::Error)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(rename = "EngineError"))]
#[error("{}{message}", path.as_ref().map(|path| format!("{path}: ")).unwrap_or_default())]
pub struct Error {
    code: ErrorCode,
    path: Option<String>,
    message: String,
    hint: Option<String>,
}

impl Error {
    /// Makes an error whose `message` reads well after "path: ".
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, path: None, message: message.into(), hint: None }
    }

    /// Names the file concerned, unless a more precise one is named already.
    #[must_use]
    pub fn at(mut self, path: impl AsRef<Path>) -> Self {
        if self.code != ErrorCode::Cancelled {
            self.path.get_or_insert_with(|| path.as_ref().display().to_string());
        }
        self
    }

    /// Adds what the user can do.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// The kind of failure.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// The file concerned, as it is shown.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }

    /// What happened, without the path.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What the user can do.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    pub(crate) fn damaged(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::Damaged, message)
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::InvalidRequest, message)
    }

    pub(crate) fn exists(path: &Path) -> Self {
        Self::new(ErrorCode::Exists, "exists already")
            .at(path)
            .with_hint("Choose another name, or replace it.")
    }

    pub(crate) fn changed_while_read() -> Self {
        Self::new(ErrorCode::SourceChanged, "changed while it was being read")
            .with_hint("Nothing was written. Try again when the file is at rest.")
    }

    /// Whether the fault lies in one file's stored contents, so that others may still be read.
    pub(crate) fn spoils_one_file(&self) -> bool {
        use ErrorCode::{Damaged, Encrypted, MissingContents, TooLarge, Unsupported};
        matches!(self.code, Damaged | MissingContents | Encrypted | TooLarge | Unsupported)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let error = match error.downcast::<Error>() {
            Ok(ours) => return ours,
            Err(other) => other,
        };
        let (code, message, hint) = match error.kind() {
            io::ErrorKind::NotFound => (ErrorCode::NotFound, "no such file or folder".into(), None),
            io::ErrorKind::PermissionDenied => (ErrorCode::Io, "permission denied".into(), None),
            io::ErrorKind::ReadOnlyFilesystem => {
                (ErrorCode::Io, "this place is read-only".into(), Some("Work on a copy in another folder."))
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                (ErrorCode::Io, "the disk is full".into(), Some("Free some space and try again."))
            }
            io::ErrorKind::UnexpectedEof => (ErrorCode::Damaged, "the data is cut short".into(), None),
            _ => (ErrorCode::Io, error.to_string(), None),
        };
        Self { code, path: None, message, hint: hint.map(String::from) }
    }
}

/// Lets an error cross a `Read` or a `Write` and come out whole.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        io::Error::other(error)
    }
}

/// Attaches the file concerned to a failure.
pub(crate) trait IoContext<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T>;
}

impl<T, E: Into<Error>> IoContext<T> for std::result::Result<T, E> {
    fn at(self, path: impl AsRef<Path>) -> Result<T> {
        self.map_err(|error| error.into().at(path))
    }
}
