//! Writes a JCF: a first one, or the next state of an open one.
//!
//! New files, patches and packs are written first and one list of the versions right after them, so
//! that an archive whose end is cut off usually keeps its history. The other list comes last.

mod blobs;
mod chains;
mod documents;
mod draft;
mod estimate;
mod finish;
mod import;
mod inode_ids;
mod mend;
mod packs;
mod patches;
mod pieces;
mod placing;
mod sources;

pub(crate) use draft::Draft;
