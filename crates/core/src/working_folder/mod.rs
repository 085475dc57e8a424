//! The folder that a user works in: its link to an archive, the rules for what is taken from it,
//! scanning it, setting it against the archive, putting files into it, and watching it.

mod last_match;
mod link;
mod own_files;
mod placing;
mod reconciled;
mod rules;
mod scan;
mod source;
mod watch;
mod working_copy;

pub(crate) use link::{
    Baseline, Obstacle, anchor_at_head, folder_name, link_new, link_of, move_link, probable_link, real_path,
    update_link,
};
pub use link::{
    InterruptedRestore, Keeping, Link, find_moved_folder, link, linked_archives, set_link, update_keeping,
};
pub(crate) use own_files::OwnFiles;
pub(crate) use placing::{Placer, Staged, cannot_hold, refuse_held, shadowed_paths};
pub(crate) use reconciled::{Reconciled, note_match, note_saving};
pub use rules::Filter;
pub(crate) use rules::{Rules, is_litter};
pub(crate) use scan::{Scan, WhenChanged, forget_hashes};
pub(crate) use source::{Source, SourceReader, is_archive, name_of, retry_if_changed};
pub use watch::Watch;
pub(crate) use watch::WatchPlan;
pub(crate) use working_copy::{Origin, WorkingCopy, named_as};
