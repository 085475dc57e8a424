use jiff::Timestamp;
use serde::Serialize;

use super::Counts;

/// One saved state of a folder.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Version {
    /// Its lasting name.
    pub id: String,
    /// Its place on the timeline, from 1.
    pub number: u32,
    /// The id of the version that it follows.
    pub parent: Option<String>,
    /// The id of its second parent, if it joins two copies.
    pub joined: Option<String>,
    /// When it was saved, in RFC 3339 and UTC.
    pub timestamp: String,
    /// Who saved it.
    pub author: String,
    /// What they said of it.
    pub message: String,
    /// Whether Sheaf saved it unasked, and nobody has given it a message since.
    pub automatic: bool,
    /// Its tags.
    pub tags: Vec<String>,
    /// The named refs that point at it.
    pub refs: Vec<String>,
    /// What it changed, where that is known without reading it.
    pub counts: Option<Counts>,
}

impl Version {
    pub(crate) fn new(
        id: String,
        index: usize,
        parent: Option<String>,
        label: Label,
        counts: Option<Counts>,
    ) -> Self {
        let (number, timestamp) = (index as u32 + 1, label.timestamp());
        let Label { author, message, automatic, .. } = label;
        Self {
            id,
            number,
            parent,
            joined: None,
            timestamp,
            author,
            message,
            automatic,
            tags: Vec::new(),
            refs: Vec::new(),
            counts,
        }
    }
}

/// Who saved a version, when and why.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Label {
    pub message: String,
    pub author: String,
    pub time: Option<Timestamp>,
    /// Whether Sheaf saved it unasked.
    pub automatic: bool,
}

impl Label {
    pub fn now(message: impl Into<String>, author: &str) -> Self {
        Self {
            message: message.into(),
            author: author.to_owned(),
            time: Some(Timestamp::now()),
            automatic: false,
        }
    }

    /// The time as JavaScript's `toISOString` prints it.
    pub fn timestamp(&self) -> String {
        format!("{:.3}", self.time.unwrap_or_default())
    }
}

/// Reads an ISO 8601 time; one without a zone counts as UTC.
pub(crate) fn parse_time(text: &str) -> Option<Timestamp> {
    text.parse().ok().or_else(|| jiff::tz::Offset::UTC.to_timestamp(text.parse().ok()?).ok())
}
