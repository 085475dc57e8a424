//! The documents that list the versions, in every dialect.

pub(crate) mod changes;
mod dialect;
pub(crate) mod file_map;
pub(crate) mod full;
pub(crate) mod identify;
pub(crate) mod index;
mod json;
pub(crate) mod packed;
pub(crate) mod parse;
pub(crate) mod patch_names;
pub(crate) mod splice;
mod stand_ins;
