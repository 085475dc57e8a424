//! What differs between trees, and putting one tree's changes into another.

pub(super) mod change;
pub(super) mod compare;
pub(super) mod merge;
pub(super) mod overlay;
