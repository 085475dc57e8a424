use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::convert::{ConvertRequest, convert_with_message};
use super::gather::earlier_versions;
use super::losses::{facts_of_source, kept_of_trees, losses, with_facts_of};
use super::new_archive::{Announce, NewArchive, Written};
use crate::archive::{Archive, ArchiveProfile};
use crate::formats::{Format, Holds, WriteOptions};
use crate::model::{Error, Job, Label, RelPath, Result, Tree};
use crate::user::Context;
use crate::working_folder::{
    Baseline, Filter, Source, SourceReader, WhenChanged, is_archive, link_new, name_of, retry_if_changed,
    set_link,
};

/// What to make a new archive from.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS))]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct CreateRequest {
    /// One folder, file or archive; or several, which stand side by side.
    pub sources: Vec<PathBuf>,
    /// Makes each source one version instead, in the order given. An archive brings its history.
    pub gather: bool,
    /// The new archive. Its name picks the format.
    pub output: PathBuf,
    /// The message of the (last) version.
    pub message: String,
    /// What to take.
    pub filter: Filter,
    /// The format's own choices.
    pub options: WriteOptions,
    /// Replaces an existing file.
    pub force: bool,
    /// Only reports what would be written.
    pub dry_run: bool,
}

/// Makes a new archive, and links it to its folder.
pub fn create(request: &CreateRequest, context: &Context, job: &Job) -> Result<Written> {
    create_announced(request, &|_| {}, context, job)
}

/// As [`create`], and before anything is written `announce` gets the report of a dry run. It gets
/// another if the source changes and the work starts again.
pub fn create_announced(
    request: &CreateRequest,
    announce: &dyn Fn(&Written),
    context: &Context,
    job: &Job,
) -> Result<Written> {
    match request.sources.as_slice() {
        [] => Err(Error::invalid("there is nothing to put in it").at(&request.output)),
        [archive] if !request.gather && is_archive(archive)? => {
            let CreateRequest { output, filter, options, force, dry_run, .. } = request.clone();
            let conversion = ConvertRequest {
                archive: archive.clone(),
                output,
                filter,
                options,
                force,
                dry_run,
                at: None,
                contents: None,
            };
            convert_with_message(&conversion, &request.message, announce, context, job)
        }
        _ => retry_if_changed(|when_changed| create_once(request, when_changed, announce, context, job)),
    }
}

fn create_once(
    request: &CreateRequest,
    when_changed: WhenChanged,
    announce: Announce<'_>,
    context: &Context,
    job: &Job,
) -> Result<Written> {
    let CreateRequest { sources, gather, filter, .. } = request;
    let mut output = NewArchive::new(
        &request.output,
        request.options,
        request.force,
        request.dry_run,
        announce,
        context,
        job,
    )?;
    output.all = filter.all;
    let format = output.target.format;
    let is_one_file = !gather && matches!(sources.as_slice(), [only] if only.is_file());
    let holds = if format == Format::Babel && is_one_file { Holds::ONE_FILE } else { format.holds() };
    let archive = ArchiveProfile { path: &request.output, format, holds, options: request.options, context };
    let reading = SourceReader { archive, filter, when_changed, is_plan: request.dry_run, job };
    let mut read: Vec<Source> = match sources.len() {
        2.. if !gather => vec![reading.read_loose(sources, None)?],
        _ => sources.iter().map(|source| reading.read(source)).collect::<Result<_>>()?,
    };
    output.report.skipped.extend(read.iter_mut().flat_map(|source| std::mem::take(&mut source.skipped)));
    output.source_has.messages = !request.message.is_empty();
    let mut versions = if *gather {
        gathered_versions(request, &read, archive, &mut output)?
    } else {
        read.iter()
            .map(|source| (source.tree.clone(), Label::now("First version", &context.author)))
            .collect()
    };
    if let Some((_, label)) = versions.last_mut().filter(|_| !request.message.is_empty()) {
        label.message.clone_from(&request.message);
    }
    let last = sources.last().map_or(Path::new(""), PathBuf::as_path);
    let stored = output.write(&versions, &name_of(last), holds)?;
    if !request.dry_run {
        let scan = read.last().and_then(|source| source.scan.as_ref());
        scan.zip(stored.as_ref()).inspect(|(scan, stored)| scan.remember(stored));
        let linked = match scan {
            Some(_) => {
                let identity = std::mem::take(&mut output.identity);
                let baseline = Baseline::at(identity.head);
                link_new(&request.output, last, filter, identity, baseline, context)
            }
            None => set_link(&request.output, None, context),
        };
        if let Err(error) = linked {
            job.warn(format!("the archive was not linked to its folder: {error}"));
        }
    }
    output.finish()
}

/// One version for each source, after those that led to it if the source is an archive.
fn gathered_versions(
    request: &CreateRequest,
    read: &[Source],
    new: ArchiveProfile<'_>,
    output: &mut NewArchive<'_>,
) -> Result<Vec<(Tree, Label)>> {
    let (mut versions, job) = (Vec::new(), output.target.job);
    for (position, (source, path)) in read.iter().zip(&request.sources).enumerate() {
        let mut tree = source.tree.clone();
        let mut kept = kept_of_trees(new.holds);
        if source.scan.is_none() {
            let archive = Archive::open(path, new.context, job)?;
            output.note_password_of(&archive);
            if output.histories.can_take(&archive, &request.filter, new.holds) {
                kept = Holds { description: false, ..new.holds };
                let has_message = position + 1 == read.len() && !request.message.is_empty();
                output.histories.add(versions.len(), archive, &tree, has_message, job)?;
            } else {
                let earlier = earlier_versions(&archive, &request.filter, new.holds, job)?;
                output.note_dropped_versions_of(
                    path,
                    archive.history().count().saturating_sub(earlier.len() + 1),
                );
                if earlier.is_empty() {
                    tree = without_wrapping_folder(&tree, read)?;
                }
                versions.extend(earlier);
            }
        }
        output
            .note_losses(losses(with_facts_of(&source.tree, facts_of_source(path, new.context, job)?), kept));
        versions.push((tree, gathered(path, &source.tree, Label::now("", &new.context.author))));
    }
    Ok(versions)
}

fn newest_time(tree: &Tree) -> Option<jiff::Timestamp> {
    tree.files().filter_map(|entry| entry.modified).max()
}

/// An old copy is dated by its newest file.
fn gathered(source: &Path, tree: &Tree, now: Label) -> Label {
    Label { message: name_of(source), time: newest_time(tree).min(now.time).or(now.time), ..now }
}

/// A zipped folder usually has the folder's own name on top, which the copies beside it lack.
fn without_wrapping_folder(tree: &Tree, all: &[Source]) -> Result<Tree> {
    let mut tops = tree
        .entries()
        .iter()
        .filter(|entry| entry.path.ancestors().next().is_none() && entry.path.as_str() != "__MACOSX");
    let (Some(top), None) = (tops.next().filter(|top| top.is_directory()), tops.next()) else {
        return Ok(tree.clone());
    };
    let has_it_among_others = |source: &Source| {
        source.tree.get(top.path.as_str()).is_some()
            && (source.scan.is_some()
                || source.tree.entries().iter().any(|entry| {
                    !entry.path.is_within(&top.path) && !entry.path.as_str().starts_with("__MACOSX")
                }))
    };
    if all.iter().any(has_it_among_others) {
        return Ok(tree.clone());
    }
    let inside = |entry: &'_ crate::model::Entry| {
        RelPath::new(entry.path.as_str().strip_prefix(top.path.as_str())?.strip_prefix('/')?).ok()
    };
    let beside = |entry: &crate::model::Entry| (entry.path != top.path).then(|| entry.path.clone());
    Tree::assemble(
        tree.entries()
            .iter()
            .filter_map(|entry| Some((inside(entry).or_else(|| beside(entry))?, tree, entry))),
    )
}

/// Orders old copies of a folder by their newest file, and then by name.
pub fn oldest_first(sources: &[PathBuf], context: &Context, job: &Job) -> Result<Vec<PathBuf>> {
    let (filter, when_changed) = (&Filter::default(), WhenChanged::Fail);
    let reading = SourceReader {
        archive: ArchiveProfile::of_jcf(Path::new(""), context),
        filter,
        when_changed,
        is_plan: false,
        job,
    };
    let dated = sources.iter().map(|source| Ok((newest_time(&reading.read(source)?.tree), source.clone())));
    let mut dated = dated.collect::<Result<Vec<_>>>()?;
    dated.sort();
    Ok(dated.into_iter().map(|(_, source)| source).collect())
}
