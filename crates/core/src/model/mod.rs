//! The terms that every other module shares: paths, trees, versions, changes, errors and jobs.

mod differences;
mod digest;
mod entry;
mod error;
mod job;
pub(crate) mod limits;
mod path;
mod skipped;
mod spelling;
mod tree;
mod version;
mod wording;

pub use differences::change::{Change, ChangeKind, Counts};
pub use differences::compare::compare;
pub(crate) use differences::compare::{are_equal, side_by_side};
pub(crate) use differences::merge::{KeptTwice, merge};
pub(crate) use differences::overlay::overlay;
pub(crate) use digest::{CheckedReader, Digest, Hasher};
pub use entry::{Entry, Kind};
pub(crate) use entry::{Indexed, Owner, Special};
pub(crate) use error::IoContext;
pub use error::{Error, ErrorCode, Result};
pub use job::{Job, Progress};
pub use path::RelPath;
pub use skipped::{SkipReason, Skipped};
pub(crate) use spelling::{as_typed, caseless, composed};
pub use tree::Tree;
pub(crate) use tree::{Contents, NoContents, Reader, add_implied_folders, count_implied_folder};
pub use version::Version;
pub(crate) use version::{Label, parse_time};
pub(crate) use wording::{counted, shown_optional_path, shown_path};
