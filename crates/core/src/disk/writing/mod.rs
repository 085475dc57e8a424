//! The ways in which a file gets new contents, whole or not at all.

mod access;
mod early_flush;
mod extension;
mod output;
mod replace;
mod take_over;

pub(crate) use extension::Extension;
pub(crate) use output::Output;
pub(crate) use replace::{Replacement, WhenPresent, write_atomically};
