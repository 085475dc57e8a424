//! Making an archive, and adding versions to one.

mod change_summary;
pub(crate) mod commit;
pub(crate) mod convert;
pub(crate) mod create;
pub(crate) mod edit;
mod gather;
mod losses;
pub(crate) mod new_archive;
pub(crate) mod new_version;
pub(crate) mod saver;
