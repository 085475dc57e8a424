//! Puts a tree into a folder on disk: first in a staging folder, then in place.

mod held;
mod place;
mod room;
mod stage;

pub(crate) use held::refuse_held;
pub(crate) use place::Placer;
pub(crate) use room::{cannot_hold, shadowed_paths};
pub(crate) use stage::Staged;
