//! Opens a JCF of any dialect.

mod content_folder;
mod directory;
mod open;

pub(crate) use directory::correct_directory;
pub(crate) use open::{Jcf, manifest_member};
