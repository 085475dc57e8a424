//! What can be done to archives, each written once against trees.

pub(crate) mod secrets;
pub(crate) mod tokens;
