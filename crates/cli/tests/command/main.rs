//! The command, run as a user runs it.

#![cfg(test)]

mod documents;
mod everyday;
mod formats;
mod place;
#[cfg(unix)]
mod unix;
mod watching;
#[cfg(windows)]
mod windows;
