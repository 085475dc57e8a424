//! Each command turns its flags into a request, and the engine's report into lines.

pub mod babel;
pub mod copies;
pub mod looking;
pub mod prompting;
pub mod restoring;
pub mod saving;
pub mod upkeep;
pub mod user;
