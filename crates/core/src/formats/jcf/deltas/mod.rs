//! The three ways in which format 3.0.0 stores one file as its difference from another.

pub(crate) mod chunks;
pub(crate) mod document;
pub(crate) mod frame;
#[cfg(test)]
mod tests;
