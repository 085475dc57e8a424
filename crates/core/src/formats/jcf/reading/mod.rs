//! Opens a JCF of any dialect.

mod content_folder;
mod open;

pub(crate) use open::{Jcf, manifest_member};
