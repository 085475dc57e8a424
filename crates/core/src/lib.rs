//! Sheaf's engine: a folder and its whole history in one file.

mod disk;
mod formats;
mod model;
mod operations;

pub use formats::babel::{babel_decode, babel_encode};
pub use formats::text::{DecodedText, decode_text};
pub use model::{
    Change, ChangeKind, Counts, Entry, Error, ErrorCode, Job, Kind, Progress, RelPath, Result, SkipReason,
    Skipped, Tree, Version,
};
pub use operations::secrets::{Secret, find_secrets};
pub use operations::tokens::{FileTokens, Tokens, count_tokens};
