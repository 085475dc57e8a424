use serde::{Deserialize, Serialize};

/// Why a document cannot be read, worded to follow its name and a colon.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Error {
    /// It is cut short, or breaks the rules of its format.
    #[error("it is damaged ({0})")]
    Damaged(String),
    /// It is encrypted.
    #[error("it is protected by a password")]
    Password,
    /// It is past a limit on size, nesting, time or memory.
    #[error("it is too large to read ({0})")]
    TooLarge(String),
    /// It is of another kind than its name says, and not one that can be read.
    #[error("it is {0}, which Sheaf cannot read")]
    Unsupported(String),
}

/// The result of reading a document.
pub type Result<T> = std::result::Result<T, Error>;
