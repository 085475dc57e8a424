//! The commands that the page calls, grouped by what the user is doing.

mod app;
mod archive;
mod babel;
mod copies;
mod default_app;
mod deleted;
mod desktop;
mod documents;
mod dragging;
mod elsewhere;
mod keeping;
mod looking;
mod password;
mod prompting;
mod restoring;
mod saving;
mod searching;
mod table;
mod upkeep;

pub use table::table;
