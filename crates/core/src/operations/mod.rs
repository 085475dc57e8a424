//! What can be done to archives, grouped by what the user is doing. Each is written once, against trees.

pub(crate) mod copies;
pub(crate) mod looking;
pub(crate) mod prompting;
pub(crate) mod restoring;
pub(crate) mod saving;
pub(crate) mod upkeep;
