//! Changes what a JCF says of its versions and of itself. No version's files change.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::archive::{AfterWriting, Archive, Config};
use crate::formats::jcf::History;
use crate::model::{Error, ErrorCode, Job, Result};
use crate::user::Context;

/// One such change.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(tag = "action", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Amendment {
    /// Tags a version. A tag names one version.
    Tag {
        /// The version.
        version: String,
        /// The tag.
        name: String,
    },
    /// Removes a tag.
    Untag {
        /// The tag.
        name: String,
    },
    /// Replaces a version's message. An automatic version is then no longer one.
    Message {
        /// The version.
        version: String,
        /// The new message.
        message: String,
    },
    /// Sets those of the archive's own facts that are given.
    Describe {
        /// What the archive is.
        description: Option<String>,
        /// Whose it is.
        author: Option<String>,
        /// Its tags.
        tags: Option<Vec<String>>,
    },
    /// Names a version, so that a line of work can start there.
    CreateRef {
        /// The ref.
        name: String,
        /// The version.
        version: String,
    },
    /// Removes a ref. Its versions stay.
    DeleteRef {
        /// The ref.
        name: String,
    },
    /// Replaces the archive's settings.
    Configure {
        /// The new settings.
        config: Config,
    },
    /// Converts between format 1.0.0 and the compact 3.0.0, without loss.
    Compact {
        /// Whether to be compact.
        enabled: bool,
    },
    /// Starts or stops writing the manifest's `_checksum`.
    Checksum {
        /// Whether to write it.
        enabled: bool,
    },
}

/// Applies an amendment.
pub fn amend(archive: &Path, amendment: &Amendment, context: &Context, job: &Job) -> Result<()> {
    let (archive, _lock) = Archive::open_to_change(archive, false, context, job)?;
    let jcf = Some(archive.history().rewritable()?);
    archive
        .as_target(job)
        .write_jcf(jcf, AfterWriting::PutInPlace, |draft| apply(amendment, &archive, &mut draft.history))
        .map(drop)
}

fn apply(amendment: &Amendment, archive: &Archive, history: &mut History) -> Result<()> {
    let missing = |what: &str, name: &str| Error::new(ErrorCode::NotFound, format!("has no {what} “{name}”"));
    match amendment {
        Amendment::Tag { version, name } => {
            let index = archive.index_of(version)?;
            if !history.records[index].tags.contains(name) {
                check_new_name(name, history)?;
                history.records[index].tags.push(name.clone());
                history.records[index].touch();
            }
        }
        Amendment::Untag { name } => {
            let mut tagged =
                history.records.iter_mut().filter(|record| record.tags.contains(name)).peekable();
            tagged.peek().ok_or_else(|| missing("tag", name))?;
            for record in tagged {
                record.tags.retain(|tag| tag != name);
                record.touch();
            }
        }
        Amendment::Message { version, message } => {
            let record = &mut history.records[archive.index_of(version)?];
            record.label.message.clone_from(message);
            record.label.automatic = false;
            record.touch();
        }
        Amendment::Describe { description, author, tags } => {
            if author.as_ref().is_some_and(|author| author.trim().is_empty()) {
                return Err(Error::invalid("an archive's author cannot be empty"));
            }
            let texts = [("description", description), ("author", author)]
                .map(|(key, text)| (key, text.clone().map(Value::from)));
            let given = texts.into_iter().chain([("tags", tags.clone().map(Value::from))]);
            history.metadata.extend(given.filter_map(|(key, value)| Some((key.into(), value?))));
        }
        Amendment::CreateRef { name, version } => {
            check_new_name(name, history)?;
            history.refs.insert(name.clone(), archive.index_of(version)?);
        }
        Amendment::DeleteRef { name } => {
            history.refs.remove(name).ok_or_else(|| missing("ref", name))?;
            history.current_ref.take_if(|current| current == name);
        }
        Amendment::Configure { config } => configure(config, history)?,
        Amendment::Compact { enabled } => history.choose_compact(*enabled),
        Amendment::Checksum { enabled } => history.checksum = *enabled,
    }
    Ok(())
}

/// A name must not be mistakable for another way of naming a version.
fn check_new_name(name: &str, history: &History) -> Result<()> {
    let is_short_number = name.len() < 4 && name.bytes().all(|byte| byte.is_ascii_digit());
    let is_on_timeline = name.parse().is_ok_and(|number: usize| number <= history.records.len());
    if is_short_number
        || is_on_timeline
        || name.trim() != name
        || name.contains(|c: char| c == '~' || c.is_control())
        || name.eq_ignore_ascii_case("head")
    {
        return Err(Error::invalid(format!("“{name}” cannot be a tag or a ref"))
            .with_hint("Avoid version numbers, HEAD, “~”, and spaces at the ends."));
    }
    let holder = history
        .records
        .iter()
        .position(|record| record.id == name || record.tags.iter().any(|tag| tag == name));
    match holder.or(history.refs.get(name).copied()) {
        Some(index) => {
            Err(Error::new(ErrorCode::Exists, format!("“{name}” already names version {}", index + 1)))
        }
        None if history.unknown_refs.contains_key(name) => {
            Err(Error::new(ErrorCode::Exists, format!("“{name}” is in use by another program")))
        }
        None => Ok(()),
    }
}

fn configure(config: &Config, history: &mut History) -> Result<()> {
    if config.compression_level.is_some_and(|level| level > 9)
        || config.max_history_size.is_some_and(|size| !size.is_finite() || size < 0.0)
    {
        return Err(Error::invalid(
            "the compression level goes from 0 to 9, and the history's size from 0 up",
        ));
    }
    let settings = [
        ("autoGC", config.auto_gc.then_some(Value::from(true))),
        ("compressionLevel", config.compression_level.map(Value::from)),
        ("maxHistorySize", config.max_history_size.map(Value::from)),
    ];
    for (key, value) in settings {
        match value {
            Some(value) => history.config.insert(key.into(), value),
            None => history.config.shift_remove(key),
        };
    }
    Ok(())
}
