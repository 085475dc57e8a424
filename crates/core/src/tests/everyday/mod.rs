//! Untidy folders, several computers, and files that are busy, moved or someone else's.

mod forgetting;
mod leaving_out;
mod links;
mod moved_on;
mod other_peoples_files;
mod shorthand;
mod two_computers;
mod unreadable;
#[cfg(windows)]
mod windows;
