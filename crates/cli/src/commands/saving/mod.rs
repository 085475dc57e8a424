//! Commands that make archives and versions, and label them.

mod amend;
mod commit;
mod create;
mod watch;

pub use amend::{Message, NameKind, Names, Set};
pub use commit::{Add, Commit, Delete, Rename};
pub use create::{Convert, Create};
pub use watch::Watch;
