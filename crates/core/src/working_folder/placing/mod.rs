//! Puts a tree into a folder on disk: first in a staging folder, then in place.

mod place;
mod room;
mod stage;

pub(crate) use place::Placer;
pub(crate) use room::cannot_hold;
pub(crate) use stage::Staged;
