//! Creating, committing and converting.

mod commits;
mod conversions;
// Modes, owners, pipes and links as Unix has them.
#[cfg(unix)]
mod folders;
mod histories;
mod large;
