//! Turns a user's name for a version into that version.

use super::history::VersionHistory;
use crate::model::{Error, ErrorCode, Result};

pub(super) fn find_version(history: &dyn VersionHistory, name: &str) -> Result<usize> {
    if let Some(index) = by_whole_name(history, name) {
        return Ok(index);
    }
    let no_such_version = || unknown(format!("has no version “{name}”"));
    let (start, steps) = match name.rsplit_once('~') {
        Some((start, "")) => (start, 1),
        Some((start, steps)) => (start, steps.parse().map_err(|_| no_such_version())?),
        None => (name, 0),
    };
    let start = match by_whole_name(history, start) {
        Some(index) => Some(index),
        None => by_start_of_id(history, start)?,
    };
    std::iter::successors(start, |&index| history.parent(index)).nth(steps).ok_or_else(no_such_version)
}

fn unknown(why: String) -> Error {
    Error::new(ErrorCode::NotFound, why)
        .with_hint("Name a version by its number, id, tag or ref, or as HEAD~2.")
}

fn by_whole_name(history: &dyn VersionHistory, name: &str) -> Option<usize> {
    if let Some(index) = history.index_of_id(name) {
        return Some(index);
    }
    if name.eq_ignore_ascii_case("head") && history.head().is_some() {
        return history.head();
    }
    match name.parse::<usize>() {
        Ok(number) if number.to_string() == name && (1..=history.count()).contains(&number) => {
            Some(number - 1)
        }
        _ => history.named(name),
    }
}

fn by_start_of_id(history: &dyn VersionHistory, start: &str) -> Result<Option<usize>> {
    // A short number that is off the timeline is a slip, not the start of an id.
    if start.is_empty() || (start.len() < 4 && start.parse::<u32>().is_ok()) {
        return Ok(None);
    }
    let mut matching = (0..history.count()).filter(|&index| history.id(index).starts_with(start));
    let first = matching.next();
    if matching.next().is_some() {
        return Err(unknown(format!("has several versions that start with “{start}”")));
    }
    Ok(first)
}
