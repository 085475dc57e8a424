//! Which folder an archive came from. It is kept in the user's data folder, since archives travel.

mod baseline;
mod finding;
mod keeping;
mod linking;
mod nearby;
mod record;
mod sealing;

pub(crate) use baseline::{Baseline, Obstacle};
pub use keeping::Keeping;
pub use linking::{Link, link, linked_archives, set_link, update_keeping};
pub(crate) use linking::{
    anchor_at_head, folder_name, link_new, link_of, move_link, probable_link, update_link,
};
pub use nearby::find_moved_folder;
pub use record::InterruptedRestore;
pub(crate) use record::{LinkRecord, real_path};
