//! A JCF's versions in memory, each held as its changes against its parent.

mod ancestry;
mod awaited;
mod cursor;
mod incoming;
mod packs;
mod record;
mod rewrite;
mod versions;

pub(crate) use cursor::{Cursor, deltas_between};
pub(crate) use packs::{Encoding, Pack, Piece, VersionList};
pub(crate) use record::{Delta, ListPlace, Object, Part, Record, State, States, Step};
pub(crate) use versions::{Form, History, NamedPatch};
