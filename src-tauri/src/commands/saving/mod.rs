//! Making archives and versions.

mod commit;
mod create;

pub use commit::{amend, commit, edit};
pub use create::{convert, create, oldest_first, suggest_name};
