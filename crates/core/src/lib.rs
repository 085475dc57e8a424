//! Sheaf's engine: a folder and its whole history in one file.
//!
//! Open an [`Archive`] to read its [`Version`]s and their [`Tree`]s. The free functions change
//! archives and folders; each completes or changes nothing. All of them block, and take a [`Job`]
//! through which another thread can follow or cancel them.
//!
//! ```
//! use sheaf_core::{Archive, Context, CreateRequest, Job, create};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let place = tempfile::tempdir()?;
//! # let place = place.path();
//! std::fs::create_dir(place.join("notes"))?;
//! std::fs::write(place.join("notes/todo.txt"), "water the plants")?;
//!
//! let (context, job) = (Context::new("me", place.join("store"), place.join("data")), Job::new());
//! let mut request = CreateRequest::default();
//! request.sources.push(place.join("notes"));
//! request.output = place.join("notes.jcf");
//! create(&request, &context, &job)?;
//!
//! let tree = Archive::open(&request.output, &context, &job)?.tree(Some("1"), &job)?;
//! assert_eq!(tree.read(&tree.entries()[0])?, b"water the plants");
//! # Ok(())
//! # }
//! ```

#![warn(missing_docs)]

mod archive;
mod bucket;
mod disk;
mod formats;
#[cfg(fuzzing)]
pub mod fuzzing;
mod model;
mod operations;
#[cfg(test)]
mod tests;
mod user;
mod working_folder;

pub use archive::{Archive, Config, Finding, Summary, Verified};
pub use bucket::remember_bucket_keys;
pub use formats::babel::{babel_decode, babel_encode};
pub use formats::text::{DecodedText, decode_text};
pub use formats::{Format, Holds, NameReading, Password, WriteOptions};
pub use model::{
    Change, ChangeKind, Counts, Entry, Error, ErrorCode, Job, Kind, Progress, RelPath, Result, SkipReason,
    Skipped, Tree, Version, compare,
};
pub use operations::copies::backup::{BackedUp, backup};
pub use operations::copies::combine::{BothKept, CombineRequest, Combined, are_copies, combine};
pub use operations::copies::conflicted::conflicted_copies;
pub use operations::copies::fetch::{Fetched, fetch};
pub use operations::copies::second_copy::{
    SecondCopy, archives_with_second_copies, second_copy, stop_second_copy,
};
pub use operations::looking::deleted::{DeletedFile, deleted_files};
pub use operations::looking::diff::unified_diff;
pub use operations::looking::file_history::{FileEvent, file_history};
pub use operations::looking::info::{Info, LargeFile, info};
pub use operations::looking::readable::{readable_diff, readable_text};
pub use operations::looking::search::{Found, Hit, HitKind, search, search_announced};
pub use operations::looking::status::{Status, status};
pub use operations::looking::sweeping::sweeping_versions;
pub use operations::prompting::layout::PromptPart;
pub use operations::prompting::prompt::{Prompt, PromptRequest, prompt};
pub use operations::prompting::secrets::{Secret, find_secrets};
pub use operations::prompting::tokens::{FileTokens, TokenTotals, Tokens, count_tokens};
pub use operations::restoring::extract::{ExtractRequest, Extracted, extract};
pub use operations::restoring::request::{RestoreRequest, Restored};
pub use operations::restoring::restore::{restore, switch};
pub use operations::saving::commit::{CommitRequest, commit};
pub use operations::saving::convert::{ConvertRequest, convert, convert_announced};
pub use operations::saving::create::{CreateRequest, create, create_announced, oldest_first};
pub use operations::saving::edit::{Edit, edit};
pub use operations::saving::new_archive::Written;
pub use operations::saving::new_version::Committed;
pub use operations::saving::saver::{Saver, SaverEvent, SaverNews, SaverRequest, saving_trouble};
pub use operations::upkeep::amend::{Amendment, amend};
pub use operations::upkeep::clean::{Cleaned, Cleanup, clean};
pub use operations::upkeep::password::set_password;
pub use operations::upkeep::repair::{Repaired, repair, repair_with};
pub use operations::upkeep::store::{
    Direction, MissingObject, StoreStatus, Transferred, store_status, transfer_objects,
};
pub use operations::upkeep::verify::verify;
pub use sheaf_documents::isolate_readers;
pub use user::{
    Context, Settings, is_default_app, is_password_remembered, remember_password, set_default_app,
    set_login_start,
};
pub use working_folder::{
    Filter, InterruptedRestore, Keeping, Link, Watch, find_moved_folder, link, linked_archives, set_link,
    update_keeping,
};
