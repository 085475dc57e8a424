use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::losses::facts_of_archive;
use super::new_archive::{Announce, NewArchive, Written};
use crate::archive::{AfterWriting, Archive};
use crate::formats::{Format, WriteOptions};
use crate::model::{Entry, Error, ErrorCode, Job, Kind, Label, Result, Tree, counted};
use crate::user::Context;
use crate::working_folder::{Filter, SourceReader, WhenChanged, folder_name, set_link};

/// What to convert, and into what.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct ConvertRequest {
    /// The source, which is left untouched.
    pub archive: PathBuf,
    /// The new archive. Its name picks the format.
    pub output: PathBuf,
    /// Takes this one version, instead of as much of the history as the format holds.
    pub at: Option<String>,
    /// For a listing, the folder that has its contents.
    pub contents: Option<PathBuf>,
    /// What to take.
    pub filter: Filter,
    /// The format's own choices.
    pub options: WriteOptions,
    /// Replaces an existing file.
    pub force: bool,
    /// Only reports what would be written and lost.
    pub dry_run: bool,
}

/// Writes an archive in another format.
pub fn convert(request: &ConvertRequest, context: &Context, job: &Job) -> Result<Written> {
    convert_announced(request, &|_| {}, context, job)
}

/// As [`convert`], and before anything is written `announce` gets the report of a dry run.
pub fn convert_announced(
    request: &ConvertRequest,
    announce: &dyn Fn(&Written),
    context: &Context,
    job: &Job,
) -> Result<Written> {
    convert_with_message(request, "", announce, context, job)
}

pub(super) fn convert_with_message(
    request: &ConvertRequest,
    message: &str,
    announce: Announce<'_>,
    context: &Context,
    job: &Job,
) -> Result<Written> {
    let source = Archive::open(&request.archive, context, job)?;
    if same_file::is_same_file(source.path(), &request.output).unwrap_or(false) {
        return Err(Error::invalid("cannot be converted onto itself").at(&request.output));
    }
    let mut output = NewArchive::new(
        &request.output,
        request.options,
        request.force,
        request.dry_run,
        announce,
        context,
        job,
    )?;
    output.all = request.filter.all;
    output.note_password_of(&source);
    let holds = output.target.format.holds();
    let whole_history = holds.history && request.at.is_none() && source.holds().contents;
    if whole_history && source.holds().history && !request.filter.has_globs() {
        let jcf = source.history().rewritable()?;
        output.describe(&source.tree(None, job)?, source.history().count());
        let (kept, asked) = (source.history().options(), request.options);
        output.target.options = WriteOptions {
            compact: kept.compact || asked.compact,
            checksum: kept.checksum || asked.checksum,
            ..kept
        };
        output.announce();
        match request.dry_run {
            true => {}
            false if output.target.options == kept => output.target.copy_jcf(jcf)?,
            false => drop(output.target.write_jcf(Some(jcf), AfterWriting::PutInPlace, |_| Ok(()))?),
        }
    } else {
        let chosen = request.at.as_deref().map(|name| source.index_of(name)).transpose()?;
        let earlier = if whole_history && !source.holds().history { source.history().count() - 1 } else { 0 };
        let mut versions = Vec::new();
        for index in (0..earlier).map(Some).chain([chosen]) {
            let tree = index.map_or_else(|| source.tree(None, job), |_| source.tree_at(index, job))?;
            let (mut tree, skipped) = request.filter.apply(&tree)?;
            if holds.contents && !source.holds().contents {
                tree = with_contents(&tree, &source, request.contents.as_deref(), job)?;
            }
            output.report.skipped.extend(skipped);
            versions.push((tree, label_of(&source, index.or(source.history().head()), job)?));
        }
        if let Some((_, label)) = versions.last_mut().filter(|_| !message.is_empty()) {
            label.message = message.into();
        }
        output.note_dropped_versions(source.history().count().saturating_sub(versions.len()));
        output.source_has = facts_of_archive(&source);
        output.source_has.messages |= !message.is_empty();
        output.write(&versions, &folder_name(&source), holds)?;
    }
    if !request.dry_run {
        // A link left by an earlier file of this name would point at an unrelated folder.
        set_link(&request.output, None, context)?;
    }
    output.finish()
}

fn label_of(source: &Archive, index: Option<usize>, job: &Job) -> Result<Label> {
    let mut label = index.map(|index| source.history().label(index, job)).transpose()?.unwrap_or_default();
    let converted = Label::now(format!("Converted from {}", source.format()), &source.context().author);
    for (field, fallback) in [(&mut label.message, converted.message), (&mut label.author, converted.author)]
    {
        if field.is_empty() {
            *field = fallback;
        }
    }
    Ok(Label { time: label.time.or(converted.time), ..label })
}

/// Gives a listing the contents of a folder that agrees with it. Sheaf never invents contents.
fn with_contents(listing: &Tree, source: &Archive, folder: Option<&Path>, job: &Job) -> Result<Tree> {
    let folder = folder.ok_or_else(|| {
        Error::new(ErrorCode::MissingContents, "is a listing, and holds no contents to convert")
            .at(source.path())
            .with_hint("Give the folder that has them (--contents FOLDER).")
    })?;
    let everything = Filter { all: true, ..Filter::default() };
    let found = SourceReader {
        archive: source.profile(),
        filter: &everything,
        when_changed: WhenChanged::Fail,
        is_plan: true,
        job,
    }
    .scan(folder)?
    .tree;
    let (mut parts, mut faults) = (Vec::new(), Vec::new());
    for listed in listing.entries() {
        let agrees =
            |entry: &&Entry| entry.kind == listed.kind && (!entry.is_file() || entry.size == listed.size);
        match found.get(listed.path.as_str()).filter(agrees) {
            Some(entry) if matches!(listed.kind, Kind::File | Kind::Symlink) => {
                if source.format() == Format::Ultra
                    && !listed.same_contents(&Entry { hash: None, ..entry.clone() })
                {
                    job.warn(format!("{}: has been touched since it was listed", listed.path));
                }
                parts.push((listed.path.clone(), &found, entry));
            }
            None if listed.is_file() || (listed.kind == Kind::Symlink && listed.target.is_none()) => {
                faults.push(listed.path.as_str())
            }
            _ => parts.push((listed.path.clone(), listing, listed)),
        }
    }
    if !faults.is_empty() {
        let (count, some) = (counted(faults.len(), "file"), faults[..faults.len().min(10)].join(", "));
        return Err(Error::new(
            ErrorCode::MissingContents,
            format!("does not match the listing: {count} missing or of another size ({some})"),
        )
        .at(folder));
    }
    // Only a listing gives a size to what is no file.
    Ok(Tree::assemble(parts)?.mapped(|entry| entry.size = if entry.is_file() { entry.size } else { 0 }))
}
