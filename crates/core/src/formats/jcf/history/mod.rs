//! A JCF's versions in memory, each held as its changes against its parent.

mod ancestry;
mod cursor;
mod incoming;
mod record;
mod rewrite;
mod versions;

pub(crate) use cursor::{Cursor, deltas_between};
pub(crate) use record::{Delta, Object, Part, Record, State, States, Step};
pub(crate) use versions::{History, NamedPatch};
