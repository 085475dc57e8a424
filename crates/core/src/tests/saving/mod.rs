//! Creating, committing and converting.

mod commits;
mod conversions;
pub(super) mod extending;
// Modes, owners, pipes and links as Unix has them.
mod compact;
#[cfg(unix)]
mod folders;
mod histories;
mod large;
mod saver;
