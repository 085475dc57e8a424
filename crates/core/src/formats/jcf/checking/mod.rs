//! Finds damage, and saves what is left.

mod repair;
mod verify;

pub(crate) use repair::recover;
