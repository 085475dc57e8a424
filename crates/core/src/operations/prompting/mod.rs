//! Handing an archive to an AI model.

mod documents;
pub(crate) mod layout;
pub(crate) mod prompt;
pub(crate) mod secrets;
pub(crate) mod tokens;
