//! Getting versions back into folders.

mod apply;
mod elsewhere;
pub(crate) mod extract;
mod new_folder;
mod plan;
pub(crate) mod request;
pub(crate) mod restore;
mod wanted;
