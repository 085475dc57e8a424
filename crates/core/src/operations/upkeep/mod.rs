//! Naming, checking, mending and cleaning up an archive.

pub(crate) mod amend;
pub(crate) mod by_age;
pub(crate) mod clean;
mod forget;
pub(crate) mod password;
pub(crate) mod repair;
pub(crate) mod store;
pub(crate) mod verify;
