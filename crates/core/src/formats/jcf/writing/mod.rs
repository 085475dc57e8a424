//! Writes a JCF: a first one, or the next state of an open one.
//!
//! New files and patches are written first and the list of changes right after them, so that an
//! archive whose end is cut off usually keeps its history.

mod blobs;
mod documents;
mod draft;
mod finish;
mod import;
mod patches;
mod sources;

pub(crate) use draft::Draft;
