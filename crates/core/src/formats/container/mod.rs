//! The ZIP container that JCF and plain ZIP share.
//!
//! The `zip` crate reads directories. Writing is done here, because a commit splices ready deflate
//! streams together and reads back what it has just written, which that crate does not offer.

mod cross_check;
pub(crate) mod deflate;
mod header;
mod in_place;
mod layout;
mod member;
mod pack;
mod packed;
mod print;
mod reader;
mod salvage;
mod writer;

pub(crate) use cross_check::{disagreements, sound_reading};
pub(crate) use header::{number_at, sniff};
pub(crate) use in_place::InPlace;
#[cfg(test)]
pub(crate) use in_place::extend_small_archives;
pub(crate) use member::{Attributes, Member, Method};
pub(crate) use pack::{Stored, is_text, pack_files};
pub(crate) use packed::Packed;
pub(crate) use reader::{ZipReader, seek_data};
pub(crate) use salvage::{Salvaged, salvage};
pub(crate) use writer::ZipWriter;
