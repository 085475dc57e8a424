//! Creating, committing and converting.

mod commits;
mod compact;
mod conversions;
pub(super) mod extending;
// Modes, owners, pipes and links as Unix has them.
#[cfg(unix)]
mod folders;
mod histories;
mod large;
mod saver;
