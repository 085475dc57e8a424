//! Finds damage, and saves what is left.

mod other_copy;
mod repair;
mod verify;

pub(crate) use other_copy::OtherCopy;
pub(crate) use repair::recover;
