//! Turns a user's name for a version into that version.

use super::Archive;
use crate::model::{Error, ErrorCode, Result};

impl Archive {
    pub(crate) fn index_of(&self, name: &str) -> Result<usize> {
        let unknown = |why: String| {
            Error::new(ErrorCode::NotFound, why)
                .at(&self.path)
                .with_hint("Name a version by its number, id, tag or ref, or as HEAD~2.")
        };
        if let Some(index) = self.exactly(name) {
            return Ok(index);
        }
        let (start, steps) = match name.rsplit_once('~') {
            Some((start, "")) => (start, Some(1)),
            Some((start, steps)) => (start, steps.parse::<usize>().ok()),
            None => (name, Some(0)),
        };
        let mut by_prefix = (0..self.version_count()).filter(|&index| self.id_at(index).starts_with(start));
        // A short number that is off the timeline is a slip, not the start of an id.
        let is_prefix = !start.is_empty() && (start.len() >= 4 || start.parse::<u32>().is_err());
        let start = match (self.exactly(start), by_prefix.next(), by_prefix.next()) {
            (Some(index), ..) => Some(index),
            (None, Some(index), None) if is_prefix => Some(index),
            (None, Some(_), Some(_)) if is_prefix => {
                return Err(unknown(format!("has several versions that start with “{start}”")));
            }
            _ => None,
        };
        let found =
            steps.and_then(|steps| std::iter::successors(start, |&index| self.parent_of(index)).nth(steps));
        found.ok_or_else(|| unknown(format!("has no version “{name}”")))
    }

    fn exactly(&self, name: &str) -> Option<usize> {
        let history = self.jcf().map(|jcf| &jcf.history);
        let number =
            || name.parse::<usize>().ok().filter(|number| number.to_string() == name)?.checked_sub(1);
        (0..self.version_count())
            .find(|&index| self.id_at(index) == name)
            .or_else(|| name.eq_ignore_ascii_case("head").then(|| self.head_index())?)
            .or_else(|| number().filter(|&index| index < self.version_count()))
            .or_else(|| history?.refs.get(name).copied())
            .or_else(|| history?.records.iter().rposition(|record| record.tags.iter().any(|tag| tag == name)))
    }
}
